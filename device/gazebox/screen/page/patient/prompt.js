// What the box is waiting for, said to the patient. A whole title or detail is translated as it is drawn.

import { bySwitchAlone, calibrationStep, callOnOffer, menuName, named, question, quoted, scans, switched, unswitched } from "../wording.js";
import { called, t } from "./language.js";
import { ENDINGS, leadingPrompt } from "./leading.js";

const NEWS_S = 5;
const TROUBLES = {
  frames: "The screen stumbled, so that look did not count.",
  slow: "This screen draws too slowly to flicker. Turn off its power saving.",
  silent: "The connection stumbled, so that look did not count.",
};
const QUESTIONS = { rest: "Do you want to rest?", withdraw: "Cancel the call?" };
const VERDICTS = { good: "Calibration went well", weak: "Calibration was weak", failed: "Calibration failed" };

// [icon, title] for what has just happened.
const NEWS = {
  ...ENDINGS,
  switch: (e) => ["done", switched(e, t)],
  speak: (e) => ["say", quoted(e.text)],
  unswitched: (e) => ["warning", unswitched(e, t)],
  followed: (e) => ["wait", t(e.on ? "{name} is on" : "{name} is off", { name: called(e.target) })],
  acknowledged: (e) => e.what === "call" && ["done", "Your call was answered"],
  withdrawn: () => ["done", "Your call was cancelled"],
  declined: (e) => ["wait", e.what === "rest" ? "You did not choose to rest" : "Your call is still ringing"],
  refused: (e) => e.what === "rest" && ["warning", "The box cannot rest now"],
  timeout: () => ["wait", "Nothing was chosen"],
  unconfirmed: () => ["wait", "Nothing was switched"],
  stopped: (e) => ["wait", e.reason.startsWith("the screen did not") ? "The screen stumbled" : "Stopped"],
  unavailable: (e) => ["warning", t("The {menu} cannot open", { menu: t(menuName(e.menu)) })],
  site: () => ["done", "The site was scored"],
  site_failed: () => ["warning", "The site was not scored"],
  screen_calibrated: (e) => NEWS.calibrated({ verdict: e.verdict }),
  calibrated: (e) => {
    const partly = e.verdict === "good" && [e.looking, e.waking].includes("untested");
    return [e.verdict === "good" ? "done" : "warning", partly ? "Calibration is partly done" : VERDICTS[e.verdict]];
  },
};

const say = (tone, icon, title, detail = "", meter = null) => ({ tone, icon, title, detail, meter });

/** `screen` has this screen's `mode` and the last look's `trouble`. */
export function promptFor(state, screen) {
  if (!state) return say("bad", "wait", "Waiting for the box", "This screen is out of date.");
  const { status } = state;
  // Some faults leave the box trying, and the patient still needs its prompts.
  if (status.state === "fault") return say("bad", "warning", "The box cannot listen", whoKnows(state));
  if (status.fault && ["idle", "resting"].includes(status.state)) {
    return say("bad", "warning", "The box may not hear you", whoKnows(state));
  }
  if (status.state === "electrodes_off") return say("bad", "warning", "The electrodes are off", "You cannot call with your eyes.");
  if (status.state === "resting") {
    const byEyes = "Close and open your eyes twice in a row to begin. A switch works too.";
    return say("idle", "moon", "Resting", status.gate === "none" ? "Press your switch to begin." : byEyes);
  }
  if (status.leading) return leadingPrompt(status, status.state === "scanning" && scanning(state));
  if (status.calibration) {
    const { trial, progress } = status.calibration;
    const meter = { name: trial ? "Trial" : "Calibration", share: progress };
    return say("awake", ...calibrationStep(status, state.laptop, t), trial ? t("Trying electrode site {trial}", { trial }) : "Calibrating", meter);
  }
  if (status.state === "ready") {
    return say("awake", "eye", "Now open your eyes", scans(status) ? "Then wait for your choice." : "Then look at your choice.");
  }
  if (status.state === "scanning") return scanning(state);
  return status.state === "idle" ? waiting(state) : choosing(state, screen);
}

function whoKnows({ status, sound }) {
  if (status.calling) return "Your call is still ringing.";
  return sound.ring ? "It is alerting your carer." : "The alarm has been silenced.";
}

/** What became of the last message. Nothing here can know that it was heard, so that is never claimed. */
export function delivery({ status, speller }) {
  const last = speller?.messages.unread.at(-1);
  if (!last) return "";
  const ringing = status.call_texts.some((text) => last.text.startsWith(text)) && last.urgent;
  const fate = ringing ? "Calling your carer" : "Kept for your carer";
  return `${speller.voice === "on" ? "" : t("Not spoken.")} ${t(fate)}: ${quoted(last.text)}`.trim();
}

function waiting({ status, events }) {
  const byEyes = status.gate !== "none";
  const act = t(byEyes ? "Close your eyes" : scans(status) ? "Press your switch" : "Use your switch or wake lamp");
  // Less than an even chance is noise, and a bar that twitched with it would distract.
  const eyes = byEyes ? { name: "Eyes closed", share: Math.max(0, 2 * status.eyes_closed - 1) } : null;
  if (status.paused) return say("idle", "closed", "Paused", t("{act} again to carry on.", { act }), eyes);
  const last = events.filter((event) => status.t - event.t < NEWS_S && event.event in NEWS).at(-1);
  const stale = last?.event === "declined" && last.what === "withdraw" && !status.calling;
  const news = last && !stale && NEWS[last.event](last);
  if (news) return say(news[0] === "done" ? "good" : "idle", ...news, t("{act} to begin again.", { act }), eyes);
  if (status.signal.trouble && !bySwitchAlone(status)) {
    return say("idle", "wait", "Waiting for a clear signal", status.signal.trouble === "movement" ? "Lie still." : "", eyes);
  }
  return say("idle", "closed", t("{act} to begin", { act }), byEyes ? "Open them when you hear the tone." : "", eyes);
}

/** The banner keeps one colour throughout, as a box that scans must not flash. */
function scanning({ status, events, offer }) {
  const byEyes = !bySwitchAlone(status);
  const bySwitch = !byEyes || events.findLast(({ event }) => event === "wake")?.by === "switch";
  const needsHelp = callOnOffer({ status, events }) >= 0;
  const asked = question({ status, events });
  const callFirst = status.targets.some(({ action }) => action === "call") ? "The call is offered first. Let it pass." : "";
  if (!offer && asked) return say("awake", "wait", QUESTIONS[asked.what], callFirst);
  if (!offer && needsHelp) return say("awake", "call", "Do you need help?", "The call is offered next.");
  if (!offer) return say("awake", "wait", "Wait for your choice", "Each is offered in turn.");
  if (offer.answered) return say("awake", "eye", bySwitch ? "Let go of your switch" : "Now open your eyes");
  const [icon, name] = [bySwitch ? "power" : "closed", called(offer.target)];
  const how = bySwitch ? "Press your switch. If not, do nothing." : "Close your eyes until the tone. If not, do nothing.";
  if (offer.again) return say("awake", icon, t("{name}? Confirm it", { name }), how);
  if (asked && !status.targets.some((target) => target.name === offer.target && target.action === "call")) {
    return say("awake", icon, QUESTIONS[asked.what], how);
  }
  return needsHelp ? say("awake", "call", "Do you need help?", how) : say("awake", icon, t("{name}?", { name }), how);
}

function choosing({ status, events, speller, holder, menu }, { mode, trouble }) {
  const last = events.findLast(({ event, action }) => ["wake", "confirm", "question", "pick", "speak"].includes(event) || (menu && action === "pulse"));
  const confirming = menu ? menu.targets[menu.confirming]?.label : last?.event === "confirm" && t(last.target);
  if (confirming) return say("awake", "eye", t("{name}? Look again to confirm", { name: named(confirming) }));
  const asked = question({ status, events });
  if (asked) {
    const lamp = status.targets.find(({ name }) => name === asked.target)?.lamp;
    const how = asked.again ? "To confirm, now look at lamp {lamp}. If not, look away." : "If so, look at lamp {lamp}. If not, look away.";
    return say("awake", "eye", QUESTIONS[asked.what], t(how, { lamp }));
  }
  const call = callOnOffer({ status, events });
  if (call >= 0) return say("awake", "call", "Do you need help?", t("To call, look at lamp {lamp}. If not, look away.", status.targets[call]));
  if (!menu) return say("awake", "eye", "Look at your choice", "Watch its flickering lamp, or look away to cancel.");
  if (menu.on === "screen" && !speller?.screen_ready) return say("idle", "wait", "Paused", "The keys are out of sight.");
  let detail = menu.pausable && status.gate !== "none" ? t("Close your eyes to pause.") : "";
  if (status.menu !== "spell") {
    const exit = menu.targets.find(({ leaves }) => leaves);
    const wayOut = exit ? t("To leave, look at {key}.", { key: quoted(exit.label) }) : t("To leave, look away until it closes.");
    const pressed = last?.action && `${NEWS[last.event](last)[1]}.`;
    detail = `${wayOut} ${(last?.event === "speak" ? delivery({ status, speller }) : pressed) || detail}`;
  }
  if (menu.on === "screen" && !holder) detail = "Another screen is showing the flicker.";
  else if (menu.on === "screen" && mode === "still") detail += ` ${t("Flicker is off.")}`;
  if (status.state === "settling") return say("idle", "wait", "Find your next key", TROUBLES[trouble] ?? detail);
  return say("awake", "eye", menu.on === "lamps" ? "Look at your key's lamp" : "Look at your key's centre", detail);
}
