// The box's events and measurements, in a carer's words.

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const INITIALS = /(?<![\p{L}\d])(tv|dvd|cd|pc|ac|led|usb|cpap)(?!\p{L})/gu;
/** A target's name. One with any capital is as the carer wants it. */
export const named = (name) =>
  name === name.toLowerCase() ? capital(name.replace(INITIALS, (letters) => letters.toUpperCase())) : name;
/** Fills in each {name}. The patient's view has `t` in its place, which translates first. */
export const english = (text, values) => (values ? text.replace(/\{(\w+)\}/g, (_, name) => values[name]) : text);
export const quoted = (text) => `“${text}”`;
export const sentence = (text) => capital(text) + (/[.?!]$/.test(text) ? "" : ".");

export const scans = (status) => status.choose === "scan";
/** Such a box has no electrodes, so their signal is nobody's concern. */
export const bySwitchAlone = (status) => scans(status) && status.gate === "none";

/** Rounded up, so that time which is left never reads as none. */
export const minutes = (seconds) => `${Math.ceil(seconds / 60)} min`;
export const wayOutOfRest = (status, whose) =>
  status.gate === "none" ? `press ${whose} switch` : `close and open ${whose} eyes twice in a row`;

const MENUS = { spell: "speller", keypad: "keypad" };
export const menuName = (menu) => (Object.hasOwn(MENUS, menu) ? MENUS[menu] : `${named(menu)} menu`);
/** The keys of the menu that is open, if any. */
export const openMenu = (state) => state?.menu ?? state?.speller?.[state.status.menu];

const WAKERS = { eyes: "the eyes", switch: "the switch", lamp: "the wake lamp" };

const REST_BY = { patient: "as the patient asked", carer: "as a carer asked", quiet: "with the quiet hours" };
const REARMED_BY = { time: ", as the time ran out", signal: ", as the electrodes are back on" };
const ASKED = { rest: "rest", withdraw: "cancel the call" };
export const ANSWERS = { yes: "The answer is yes", no: "The answer is no", none: "No answer", bad_signal: "No answer, as the signal was bad", called: "The patient called instead", interrupted: "The question was interrupted" };
const PICKED = { group: "a group of letters", symbol: "a letter", back: "Back" };

export function switched({ target, action, on }, t = english) {
  if (action === "call") return "Called the carer";
  return t(action === "pulse" ? "{name} pressed" : on ? "{name} switched on" : "{name} switched off", { name: named(t(target)) });
}

export function unswitched({ target, action, on }, t = english) {
  if (action === "call" && on) return "The call rings at the box, but was not passed on";
  const failed = action === "pulse" && on ? "{name} did not answer" : on ? "{name} did not switch on" : "{name} did not switch off";
  return t(failed, { name: named(t(target)) });
}

function settingChanged({ key, value, renamed = {} }) {
  const changes = Object.entries(renamed).map(([old, name]) => `${named(old)} was ${name ? `renamed ${named(name)}` : "removed"}`);
  if (changes.length) return changes.join("; ");
  if (key.startsWith("targets")) return "The targets were changed";
  if (key === "quiet.hours") return value?.length ? `Quiet hours set to ${value.join(", ")}` : "Quiet hours turned off";
  if (key === "sound.volume") return `Volume set to ${Math.round(100 * (value ?? 1))} %`;
  if (key === "safety.flicker_acknowledged" && value) return "The flicker warning was acknowledged";
  return value === null ? `Setting removed: ${key}` : `Setting changed: ${key} is now ${JSON.stringify(value)}`;
}

const EVENTS = {
  start: (e) => (e.clean ? "The box started" : "The box started again after a crash or power cut"),
  stop: () => "The box stopped",
  forgot: () => "The box lost its record of calls and appliances",
  wake: (e) => `Woken by ${WAKERS[e.by] ?? e.by}`,
  switch: (e) => `${switched(e)} by ${e.by === "gaze" ? "the patient" : "hand"}${e.text ? `: ${quoted(e.text)}` : ""}`,
  unswitched: (e) => unswitched(e),
  followed: (e) => `${named(e.target)} reports that it is ${e.on ? "on" : "off"}`,
  select: (e) => `Chose ${named(e.target)}`,
  rehearsed: (e) => `Chose ${named(e.target)} in a try, so nothing was switched`,
  practice: () => "Practice began",
  tried: (e) => `Practice: wanted ${named(e.wanted)}, and chose ${e.chose ? named(e.chose) : "nothing"}`,
  practised: (e) => `Practice ${e.stopped ? `was cut short (${e.stopped})` : "ended"}: ${e.whole} of ${e.tries} tries worked`,
  asked: (e) => (e.text ? `A carer asked ${quoted(e.text)}` : "A carer asked a question"),
  answer: (e) => `${ANSWERS[e.answer]}${e.reason ? `: ${e.reason}` : ""}`,
  pick: (e) => `Chose ${PICKED[e.kind] ?? `a ${e.kind}`} in the ${menuName(e.menu)}`,
  confirm: (e) => `Asked to confirm ${named(e.target)}`,
  unconfirmed: () => "Not confirmed, so nothing was switched",
  timeout: () => "No choice was made",
  spoiled: () => "The screen stumbled, so a look was not counted",
  stopped: (e) => `Choice stopped: ${e.reason}`,
  unavailable: (e) => `Could not open the ${menuName(e.menu)}`,
  paused: (e) => `Paused the ${menuName(e.menu)}`,
  left: (e) => `Left the ${menuName(e.menu)}`,
  speak: (e) => `Message: ${quoted(e.text)}`,
  acknowledged: (e) => ({ call: "Call answered", warning: "Warning quieted" })[e.what] ?? "Alarm silenced",
  contact: (e) => capital(e.advice),
  electrode: (e) => capital(e.advice),
  struggling: (e) => `${e.tries} tries in a row chose nothing${e.offered ? ", so the call was offered" : ""}`,
  fault: (e) => `Alarm: ${e.advice}`,
  recovered: (e) => !e.suspended && "Working again",
  rest: (e) => `Rest ${e.on ? "began" : "ended"} ${REST_BY[e.by] ?? ""}`.trim(),
  electrodes_off: (e) => `Electrodes off for up to ${minutes(e.seconds)}`,
  rearmed: (e) => `The signal alarm is armed again${REARMED_BY[e.by] ?? ""}`,
  refused: (e) => `Refused: ${e.advice}`,
  question: (e) => `Asked whether to ${ASKED[e.what]}`,
  declined: (e) => `The patient did not choose to ${ASKED[e.what]}`,
  withdrawn: (e) => ["The patient cancelled the call", ...e.texts.map(quoted)].join(" "),
  calibrated: (e) => `Calibration ended: ${e.verdict}${e.waking === "untested" ? " (waking was not tested)" : ""}`,
  screen_step: (e) => `Calibrating the screen: the keys ${e.hz.length ? "flicker" : "are dark"}`,
  screen_calibrated: (e) => `Calibration of the ${menuName(e.menu)}'s keys ended: ${e.verdict}`,
  site: (e) => `Site ${e.trial} scored ${e.scores.at(-1)} of 100`,
  site_failed: (e) => `The site was not scored: ${e.advice}`,
  profile: () => "The profile was replaced",
  setting: (e) => settingChanged(e),
  reloaded: () => "The settings were read again",
  notice: (e) => e.name !== "electrodes" && e.text && capital(e.text), // those have their own event
};

export const askingInVain = ({ tries }) =>
  `the patient seems to be asking for something: ${tries} tries in a row chose nothing; go and ask`;

/** What a series of trials has found so far, from its last `site` or `site_failed`. */
export function siteResult(event) {
  if (event.event === "site_failed") return sentence(describe(event));
  const { scores, best, rivals } = event;
  const scored = `Scores out of 100: ${scores.map((score, index) => `site ${index + 1}, ${score}`).join("; ")}.`;
  if (scores.length === 1) return `${scored} Move the back electrode, and press the box's button five times to compare.`;
  if (!rivals.length) return `${scored} Site ${best} is the best so far. Put the electrode there, then calibrate.`;
  const alike = new Intl.ListFormat("en-GB").format([best, ...rivals].sort((a, b) => a - b).map(String));
  return `${scored} There is no clear difference between sites ${alike}. Choose by comfort, then calibrate.`;
}

/** Nothing for an event that a carer need not read. */
export const describe = (event) => EVENTS[event.event]?.(event);

const TROUBLES = {
  gap: "No signal",
  flat: "Flat signal",
  railed: "Electrode off",
  repeated: "Amplifier stuck",
  mains: "Too much hum",
  movement: "Movement",
};
const NOTABLE_HUM_UV = 40; // where calibration starts to complain

/** [tone, words, detail]. `shown` is the electrode whose trace is drawn, where there are several. */
export function contact(status, advice, shown) {
  const { signal, fault, left_out: leftOut } = status;
  if (bySwitchAlone(status)) return ["", "Not needed", "This box scans by the switch alone, so it uses no electrodes."];
  const trouble = fault?.cause in TROUBLES ? fault.cause : signal.trouble;
  if (trouble) return ["bad", TROUBLES[trouble], sentence(advice[trouble])];
  const levels = `${shown ? `Showing ${shown}: ` : ""}EEG ${Math.round(signal.uv)} µV, mains hum ${Math.round(signal.mains_uv)} µV.`;
  const labels = Object.keys(leftOut);
  if (labels.length) return ["weak", "Partial contact", `${levels} Left out: ${labels.join(", ")}.`];
  if (["poor", "off"].includes(status.contact?.verdict)) return ["weak", "Poor contact", `${levels} Refix the electrodes, and check again.`];
  if (signal.mains_uv > NOTABLE_HUM_UV) return ["weak", "Fair contact", `${levels} Refix the electrodes.`];
  return ["good", "Good contact", levels];
}

export const isChoosing = ({ state }) => ["choosing", "settling", "scanning"].includes(state);

/** The index of the call's lamp while it is offered alone, after several vain tries. Else -1. */
export function callOnOffer({ status, events }) {
  const last = events.findLast(({ event }) => event === "wake" || event === "struggling");
  const offered = last?.offered && status.menu === "home" && isChoosing(status);
  return offered ? status.targets.findIndex(({ action }) => action === "call") : -1;
}

/** The `question` event that the box is waiting on an answer to, if any. It is asked `again` to confirm a yes. */
export function question({ status, events }) {
  const last = events.findLast(({ event }) => ["wake", "question", "declined", "confirm"].includes(event));
  if (last?.event !== "question" || !isChoosing(status)) return null;
  const before = events.slice(0, events.indexOf(last)).findLast(({ event }) => event === "wake" || event === "question");
  return { ...last, again: before?.event === "question" };
}

/** [icon, what the patient should do] */
export function calibrationStep({ calibration: { step, lamp, progress }, targets }, laptop, t = english) {
  const name = targets[lamp] && named(t(targets[lamp].name));
  if (progress >= 1) return ["done", "That is all: you can relax"]; // a trial goes on to beep its result
  if (laptop && lamp !== null) return ["eye", t("Look at {name}", { name })];
  if (laptop && step === "rest") return ["eye", "Look at these words"];
  if (lamp !== null) return ["eye", t("Look at lamp {lamp}: {name}", { lamp: targets[lamp].lamp, name })];
  if (step === "key") return ["eye", "Look at the marked key's centre"];
  if (step === "away") return ["eye", "Look at these words"];
  if (step === "eyes_closed") return ["closed", "Close your eyes until the high tone"];
  if (step === "eyes_open") return ["eye", "Keep your eyes open and relax"];
  if (step === "rest") return ["eye", "Look away from the lamps"];
  return ["wait", "Lie still: checking the signal"];
}
