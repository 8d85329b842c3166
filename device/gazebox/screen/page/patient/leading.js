// What the patient is told during a practice or a carer's question. A scan gives its own prompts, once it has begun.

import { isChoosing, scans } from "../wording.js";
import { called, t } from "./language.js";

const ANSWERED = { yes: ["done", "You answered yes"], no: ["done", "You answered no"], none: ["wait", "No answer was taken"], bad_signal: ["warning", "No answer was taken"], interrupted: ["wait", "Stopped"] };

/** [icon, title] for how either has just ended. */
export const ENDINGS = {
  answer: (e) => ANSWERED[e.answer],
  practised: (e) => (e.stopped ? ["wait", "Stopped"] : ["done", t("{whole} of {tries} tries worked", e)]),
};

/** "Yes" or "No" for a target whose lamp a question borrows. */
export const meaningOf = ({ leading }, name) => (name === leading?.yes ? "Yes" : name === leading?.no ? "No" : null);

/** The target whose lamp is lit steadily, to show it. */
export const shownBy = ({ leading }) => ({ yes_lamp: leading?.yes, no_lamp: leading?.no })[leading?.phase];

/** `offer` is the scan's prompt, while there is one. */
export const leadingPrompt = (status, offer) => (status.leading.what === "question" ? asking : cuedTry)(status, offer);

function cuedTry(status, offer) {
  const { number, of, target, phase, last } = status.leading;
  const name = called(target);
  const say = (tone, icon, title, detail) => ({ tone, icon, title, detail, meter: { name: "Tries", share: (number - 1) / of } });
  const result = !last ? "" : last.chose === last.wanted ? t("That was right.") : last.chose ? t("That chose {name}.", { name: called(last.chose) }) : t("That chose nothing.");
  if (phase === "over") return say("idle", "done", "That was the last try", result);
  if (phase === "open") return say("idle", "eye", t("Next, choose {name}", { name }), `${result} ${t("Try {number} of {of}. Keep your eyes open for now.", { number, of })}`.trim());
  const then = t(scans(status) ? "Then wait for {name}." : "Then look at {name}.", { name });
  if (phase === "wake") return say("idle", "power", "Use your switch or wake lamp", then);
  if (phase === "close") return say("idle", "closed", "Close your eyes", `${t("Open them when you hear the tone.")} ${then}`);
  if (phase === "reopen") return say("awake", "eye", "Now open your eyes", then);
  if (offer) return say(offer.tone, offer.icon, offer.title, `${t("You want {name}.", { name })} ${t(offer.detail)}`);
  return scans(status) ? say("awake", "wait", "Wait for your choice", "") : say("awake", "eye", t("Look at {name}", { name }), "Watch the centre of its lamp.");
}

function asking(status, offer) {
  const { text, phase, confirming } = status.leading;
  if (offer) return { ...offer, detail: `${text} ${t(offer.detail)}`.trim() };
  const say = (icon, detail) => ({ tone: "awake", icon, title: text || "Yes or no?", detail, meter: null });
  if (phase === "wake" && !isChoosing(status)) return say("closed", "To answer, wake the box as you always do.");
  if (phase !== "answer" && isChoosing(status)) return say("call", "Only the call is on offer for now.");
  if (scans(status)) return say("wait", "The call is offered first, then yes and no.");
  if (phase !== "answer") return say("wait", "The lamps will flicker in a moment.");
  return say("eye", confirming ? "Look at your answer again, to confirm it." : "Look at the lamp of your answer. For none, look away.");
}
