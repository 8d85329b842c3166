// Joins the parts. Each state from the box is complete, so drawing never depends on the one before.

import { renderAlert } from "./alert.js";
import { offerCalibration, renderCalibration } from "./carer/calibration.js";
import { CarerView, noticesOf } from "./carer/carer.js";
import { BoxClock } from "./clock.js";
import { Connection } from "./connection.js";
import { Consent } from "./patient/consent.js";
import { Controls } from "./carer/controls.js";
import { $, setText } from "./dom.js";
import { Flicker } from "./flicker.js";
import { setIcon } from "./icons.js";
import { KeyCalibration, openCalibratedKeys } from "./carer/keys.js";
import { Presence } from "./laptop/presence.js";
import { TryOut, leads } from "./laptop/try-out.js";
import { setLanguage } from "./patient/language.js";
import { Leading } from "./carer/leading.js";
import { Lists } from "./carer/lists.js";
import { Messages, unreadOf } from "./carer/messages.js";
import { renderPatient } from "./patient/patient.js";
import { renderPlots } from "./carer/plots.js";
import { prefer, preference } from "./preferences.js";
import { QuietHours } from "./carer/quiet.js";
import { Simulation } from "./carer/simulation.js";
import { Sound } from "./sound.js";
import { Targets } from "./carer/targets.js";
import { isChoosing, sentence } from "./wording.js";

const NIGHT_PEAK = 0.35; // of full white, for the flicker
const REFUSAL_MS = 8000;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

let hello = null;
let state = null;
let lost = null;
let simulated = false;
let laptop = null; // as it last was, on a box that `gazebox try` runs
let refusalTimer;

const view = () => (location.hash === "#carer" ? "carer" : leads(state) ? "try-out" : "patient");
const isNight = () => (preference("theme") ?? (prefersDark.matches ? "night" : "day")) === "night";
// A real box has its own buzzer, and a laptop has no other.
const hasSound = () => Boolean(laptop) || (preference("sound") ?? (simulated ? "on" : "off")) === "on";
const isRehearsal = () => Boolean(laptop) && laptop.step !== "use";

const connection = new Connection({
  hello(message) {
    hello = message;
    setLanguage(hello.language);
    presence.language = hello.language.spoken;
    arrive();
  },
  state(message) {
    state = message;
    state.status.targets.forEach((target, index) => (target.lamp = state.lamps.home[index]));
    simulated = Boolean(state.patient);
    laptop = state.laptop;
    if (laptop && needsThePatientsView(state)) makeWayForThePatient();
    openCalibratedKeys(state);
    keyCalibration.follow(state);
    flicker.heard(state);
    // Nobody needs an alarm while putting electrodes on, nor a stray tone while counting beeps.
    const ring = isRehearsal() && state.sound.ring === "alarm" ? null : state.sound.ring;
    sound.follow({ ...state.sound, ring }, hello, hasSound() && laptop?.step !== "sound");
    presence.follow(state);
    render();
    send("seen", { scope: view() === "carer" && !document.hidden });
  },
  lost(reason) {
    [state, lost] = [null, reason];
    // A carer who listens for calls here must hear that they no longer can.
    presence.follow(null);
    if (hello && hasSound() && !simulated && !isRehearsal() && !tryOut.quitting) sound.repeat(hello.rings.alarm);
    render();
  },
});
const send = (type, fields) => connection.send(type, fields);
const flicker = new Flicker($("keys"), send, $("tiles"), new BoxClock(connection));
const keyCalibration = new KeyCalibration(command);
const consent = new Consent(command);
const carer = new CarerView(command);
const cards = [keyCalibration, new Messages(command), new Controls(command), new Leading(command), new Lists(connection), new Targets(connection), new QuietHours(connection)];
const simulation = new Simulation(send);
const sound = new Sound();
const presence = new Presence(sound, send);
const tryOut = new TryOut(connection, command, consent, sound);

function makeWayForThePatient() {
  if (view() === "carer") location.hash = "#patient";
  for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close();
}

/** A laptop's page is the patient's lamps, so all else gives way when they wake the box. */
function needsThePatientsView({ status, laptop: { step, source } }) {
  const waking = step === "use" && (status.state === "ready" || isChoosing(status));
  return source.kind !== "recording" && Boolean(waking || status.leading || status.calibration);
}

/** Resolves to whether the box did it. A refusal is shown. */
async function command(type, fields) {
  const refusal = await connection.ask(type, fields).then(() => "", ({ message }) => sentence(message));
  setText($("refusal"), refusal);
  $("refusal").hidden = !refusal;
  clearTimeout(refusalTimer);
  refusalTimer = setTimeout(() => ($("refusal").hidden = true), REFUSAL_MS);
  return !refusal;
}

function render() {
  const forPatient = view() === "patient";
  renderFrame();
  renderAlert(state, lost, { forPatient, quit: tryOut.quitting, mute: Boolean(laptop) && !sound.audible && !isRehearsal() });
  if (state) consent.render(state, hello, forPatient);
  if (state) tryOut.render(state, hello);
  const canShow = forPatient || (Boolean(laptop) && laptop.source.kind !== "recording");
  const mode = state && canShow && !document.hidden ? consent.mode(state) : null;
  if (forPatient) renderPatient(state, { mode, trouble: flicker.trouble });
  // A laptop's dark theme says nothing of the room, and dim lights would make the person seem to respond weakly.
  const dim = laptop ? preference("theme") === "night" : isNight();
  flicker.update(mode, state, dim ? NIGHT_PEAK : 1);
  simulation.render(state);
  if (state && view() === "carer") {
    carer.render(state, hello);
    for (const card of cards) card.render(state);
    renderCalibration(state);
    renderPlots(state);
  }
}

function renderFrame() {
  document.documentElement.dataset.theme = isNight() ? "night" : "day";
  document.body.classList.toggle("offline", !state);
  document.body.classList.toggle("learning", Boolean(state?.screen.keys));
  $("night").setAttribute("aria-pressed", isNight());
  $("sound").setAttribute("aria-pressed", hasSound());
  $("sound").hidden = Boolean(laptop);
  for (const link of document.querySelectorAll("nav a")) {
    link.setAttribute("aria-current", (link.hash === "#carer") === (view() === "carer") && "page");
  }
  for (const main of document.querySelectorAll("main")) main.hidden = main.id !== view();
  const count = state ? noticesOf(state).length + unreadOf(state).length : 0;
  $("notice-count").hidden = !count;
  setText($("notice-count"), String(count));
}

/** On a new connection, a change of view, or the tab coming back. */
function arrive() {
  // The patient cannot wake a sleeping screen. Browsers grant this on localhost and HTTPS only.
  if (view() !== "carer" && !document.hidden) navigator.wakeLock?.request("screen").catch(() => {});
  render();
}

function toggle(name, value) {
  prefer(name, value);
  render();
}

for (const holder of document.querySelectorAll("[data-icon]")) setIcon(holder, holder.dataset.icon);
offerCalibration(command);
$("night").onclick = () => toggle("theme", isNight() ? "day" : "night");
$("sound").onclick = () => toggle("sound", hasSound() ? "off" : "on");
$("acknowledge").onclick = () => command("acknowledge");
$("claim").onclick = () => command("claim");
$("stop").onclick = () => command("stop");
addEventListener("keydown", ({ key }) => {
  if (key === "Escape" && $("stop").offsetParent) command("stop");
});
addEventListener("hashchange", arrive);
document.addEventListener("visibilitychange", arrive);
render();
