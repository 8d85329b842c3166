// What the box is waiting for, said to the patient.

import { bySwitchAlone, calibrationStep, callOnOffer, capital, menuName, named, question, quoted, scans, switched, unswitched, wayOutOfRest } from "../wording.js";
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
  switch: (e) => ["done", switched(e)],
  unswitched: (e) => ["warning", unswitched(e)],
  followed: (e) => ["wait", `${named(e.target)} is ${e.on ? "on" : "off"}`],
  acknowledged: (e) => e.what === "call" && ["done", "Your call was answered"],
  withdrawn: () => ["done", "Your call was cancelled"],
  declined: (e) => ["wait", e.what === "rest" ? "You did not choose to rest" : "Your call is still ringing"],
  refused: (e) => e.what === "rest" && ["warning", "The box cannot rest now"],
  timeout: () => ["wait", "Nothing was chosen"],
  unconfirmed: () => ["wait", "Nothing was switched"],
  stopped: (e) => ["wait", e.reason.startsWith("the screen did not") ? "The screen stumbled" : "Stopped"],
  unavailable: (e) => ["warning", `The ${menuName(e.menu)} cannot open`],
  site: () => ["done", "The site was scored"],
  site_failed: () => ["warning", "The site was not scored"],
  screen_calibrated: (e) => NEWS.calibrated({ verdict: e.verdict }),
  calibrated: (e) => {
    const partly = e.verdict === "good" && [e.looking, e.waking].includes("untested");
    return [e.verdict === "good" ? "done" : "warning", partly ? "Calibration is partly done" : VERDICTS[e.verdict]];
  },
};

const say = (tone, icon, title, detail = "", meter = null) => ({ tone, icon, title, detail, meter });

/** `screen` has this screen's `mode`, the last look's `trouble`, and the menus that are `pausable`. */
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
    const orSwitch = status.gate === "none" ? "" : " A switch works too.";
    return say("idle", "moon", "Resting", `${capital(wayOutOfRest(status, "your"))} to begin.${orSwitch}`);
  }
  if (status.leading) return leadingPrompt(status, status.state === "scanning" && scanning(state));
  if (status.calibration) {
    const { trial, progress } = status.calibration;
    const meter = { name: trial ? "Trial" : "Calibration", share: progress };
    return say("awake", ...calibrationStep(status, state.laptop), trial ? `Trying electrode site ${trial}` : "Calibrating", meter);
  }
  if (status.state === "ready") {
    return say("awake", "eye", "Now open your eyes", `Then ${scans(status) ? "wait for" : "look at"} your choice.`);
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
  const last = speller.messages.unread.at(-1);
  if (!last) return "";
  const ringing = status.call_texts.some((text) => last.text.startsWith(text)) && last.urgent;
  const fate = ringing ? "Calling your carer" : "Kept for your carer";
  return `${speller.voice === "on" ? "" : "Not spoken. "}${fate}: ${quoted(last.text)}`;
}

function waiting({ status, events }) {
  const byEyes = status.gate !== "none";
  const how = byEyes ? "Close your eyes" : scans(status) ? "Press your switch" : "Use your switch or wake lamp";
  // Less than an even chance is noise, and a bar that twitched with it would distract.
  const eyes = byEyes ? { name: "Eyes closed", share: Math.max(0, 2 * status.eyes_closed - 1) } : null;
  if (status.paused) return say("idle", "closed", "Paused", `${how} again to carry on.`, eyes);
  const last = events.filter((event) => status.t - event.t < NEWS_S && event.event in NEWS).at(-1);
  const stale = last?.event === "declined" && last.what === "withdraw" && !status.calling;
  const news = last && !stale && NEWS[last.event](last);
  if (news) return say(news[0] === "done" ? "good" : "idle", ...news, `${how} to begin again.`, eyes);
  if (status.signal.trouble && !bySwitchAlone(status)) {
    return say("idle", "wait", "Waiting for a clear signal", status.signal.trouble === "movement" ? "Lie still." : "", eyes);
  }
  return say("idle", "closed", `${how} to begin`, byEyes ? "Open them when you hear the tone." : "", eyes);
}

/** The banner keeps one colour throughout, as a box that scans must not flash. */
function scanning({ status, events, offer }) {
  const byEyes = !bySwitchAlone(status);
  const bySwitch = !byEyes || events.findLast(({ event }) => event === "wake")?.by === "switch";
  const act = bySwitch ? "Press your switch" : "Close your eyes";
  const needsHelp = callOnOffer({ status, events }) >= 0;
  const asked = question({ status, events });
  const callFirst = status.targets.some(({ action }) => action === "call") ? "The call is offered first. Let it pass." : "";
  if (!offer && asked) return say("awake", "wait", QUESTIONS[asked.what], callFirst);
  if (!offer && needsHelp) return say("awake", "call", "Do you need help?", "The call is offered next.");
  if (!offer) return say("awake", "wait", "Wait for your choice", "Each is offered in turn.");
  if (offer.answered) return say("awake", "eye", bySwitch ? "Let go of your switch" : "Now open your eyes");
  const [icon, name] = [bySwitch ? "power" : "closed", named(offer.target)];
  const how = `${act}${bySwitch ? "" : " until the beep"}. If not, do nothing.`;
  if (offer.again) return say("awake", icon, `${name}? Confirm it`, how);
  if (asked && !status.targets.some((target) => target.name === offer.target && target.action === "call")) {
    return say("awake", icon, QUESTIONS[asked.what], how);
  }
  return needsHelp ? say("awake", "call", "Do you need help?", how) : say("awake", icon, `${name}?`, how);
}

function choosing({ status, events, speller, holder }, { mode, trouble, pausable }) {
  const menu = speller?.[status.menu];
  const last = events.findLast(({ event }) => ["wake", "confirm", "question", "pick", "speak"].includes(event));
  const confirming = menu ? menu.targets[menu.confirming]?.label : last?.event === "confirm" && last.target;
  if (confirming) return say("awake", "eye", `${named(confirming)}? Look again to confirm`);
  const asked = question({ status, events });
  if (asked) {
    const lamp = status.targets.find(({ name }) => name === asked.target)?.lamp;
    return say("awake", "eye", QUESTIONS[asked.what], `${asked.again ? "To confirm, now" : "If so,"} look at lamp ${lamp}. If not, look away.`);
  }
  const call = callOnOffer({ status, events });
  if (call >= 0) return say("awake", "call", "Do you need help?", `To call, look at lamp ${status.targets[call].lamp}. If not, look away.`);
  if (!menu) return say("awake", "eye", "Look at your choice", "Watch its flickering lamp, or look away to cancel.");
  if (menu.on === "screen" && !speller.screen_ready) return say("idle", "wait", "Paused", "The keys are out of sight.");
  let detail = pausable.includes(status.menu) && status.gate !== "none" ? "Close your eyes to pause." : "";
  if (status.menu === "keypad") {
    const exit = menu.targets.find(({ leaves }) => leaves);
    const wayOut = exit ? `To leave, look at ${quoted(exit.label)}.` : "To leave, look away until it closes.";
    detail = `${wayOut} ${(last?.event === "speak" && delivery({ status, speller })) || detail}`;
  }
  if (menu.on === "screen" && !holder) detail = "Another screen is showing the flicker.";
  else if (menu.on === "screen" && mode === "still") detail += " Flicker is off.";
  if (status.state === "settling") return say("idle", "wait", "Find your next key", TROUBLES[trouble] ?? detail);
  return say("awake", "eye", menu.on === "lamps" ? "Look at your key's lamp" : "Look at your key's centre", detail);
}
