// The banner over both views: a lost connection, a call or a fault.

import { $, setText } from "./dom.js";
import { setIcon } from "./icons.js";
import { t } from "./patient/language.js";
import { minutes, quoted, sentence } from "./wording.js";

/** `lost` is null until a connection has failed, and then the box's reason, if it gave one. A laptop's box may
 * have been told to `quit`, and its page is `mute` until it is clicked. */
export function renderAlert(state, lost, { quit, mute, forPatient }) {
  let alert = alertFor(state, lost);
  if (!state && quit) alert = ["power", "gazebox has stopped.", "You can close this page."];
  else if (state && mute && !alert.length) alert = ["sound", "The sound is off.", "Click anywhere on this page to turn it on."];
  const [icon, title, detail, action] = alert;
  $("alert").hidden = !title;
  document.title = title ? `${title} gazebox` : "gazebox";
  if (!title) return;
  setIcon($("alert-icon"), icon);
  const heading = forPatient ? t(title) : title; // in a menu, this alone shows that the call rings
  setText($("alert-title"), heading);
  $("alert-title").lang = heading === title ? "en" : document.documentElement.lang;
  setText($("alert-detail"), detail);
  setText($("acknowledge"), action || "");
  $("acknowledge").hidden = !action;
}

function alertFor(state, lost) {
  if (!state) {
    const why = lost ? sentence(lost) : "Calls will not show here. Trying again.";
    return lost === null ? [] : ["warning", "No connection to the box.", why];
  }
  const { calling, call_texts: texts, fault } = state.status;
  const offS = state.status.electrodes_off_s;
  const off = offS ? `The alarm is back within ${minutes(offS)}.` : "";
  const headset = state.laptop && fault?.cause === "gap" && state.status.notices.board; // which knows better
  const advice = fault ? sentence(headset || fault.advice) : off && `Electrodes off. ${off}`;
  if (calling) return ["call", "Calling the carer.", [...texts.map(quoted), advice].join(" ").trim(), "Answer call"];
  if (!fault && off) {
    const already = state.status.state === "electrodes_off";
    return ["warning", `${already ? "Electrodes off:" : "Once the electrodes are off,"} the patient cannot call with their eyes.`, off];
  }
  // While the try-out leads up to the electrodes, it tells of their contact itself.
  if (!fault || ["welcome", "sound", "contact"].includes(state.laptop?.step)) return [];
  if (state.laptop && state.laptop.step !== "use") return ["warning", "The box cannot listen.", advice];
  const title = state.status.state === "fault" ? "The patient cannot call." : "The patient may be unable to call.";
  return ["warning", title, advice, state.sound.ring && "Silence alarm"];
}
