// The patient's view: the prompt, the appliance tiles, and the keys of a menu.

import { $, element, setList, setMeter, setText } from "../dom.js";
import { icon, iconOf, setIcon } from "../icons.js";
import { called, directionOf, t } from "./language.js";
import { meaningOf, shownBy } from "./leading.js";
import { delivery, promptFor } from "./prompt.js";
import { callOnOffer, isChoosing, named, question, scans } from "../wording.js";

const FULL_SIZE_LETTERS = 8;
const FULL_SIZE_PROMPT = 25;
const LETTER_EM = 0.63; // what the style sheet allows for one, less a margin
const RULER = document.createElement("canvas").getContext("2d");
const YES = { rest: "Yes, rest", withdraw: "Yes, cancel" }; // on the tile whose lamp a question borrows
const MOST_LISTED = 6; // symbols of a group; more are shown as a range

export function renderPatient(state, screen) {
  const prompt = promptFor(state, screen);
  renderPrompt({ ...prompt, title: t(prompt.title), detail: t(prompt.detail ?? "") });
  setText($("stop"), t("Stop"));
  setText($("claim"), t("Use this screen"));
  const menu = state?.menu;
  $("stop").hidden = !state || !(isChoosing(state.status) || state.status.calibration);
  $("stop").hidden &&= !state?.status.leading;
  $("claim").hidden = !(state?.has_keys && screen.mode && !state.holder && (menu || state.speller?.screen_ready));
  $("tiles").hidden = Boolean(menu);
  $("keys").hidden = !menu;
  $("patient").classList.toggle("menu", Boolean(menu));
  if (!state) return;
  renderWriting(state);
  if (menu) renderKeys(state.status, state.laptop && !scans(state.status) ? { ...menu, on: "screen" } : menu, state.lamps[state.status.menu]);
  else renderTiles(state);
  const targets = $(menu ? "keys" : "tiles");
  targets.dataset.count = targets.children.length;
  [...targets.children].forEach((target, index) => {
    setMeter(target.querySelector(".meter"), state.status.evidence[index] ?? 0);
    target.classList.toggle("gazed", state.patient?.gaze === index);
  });
}

function renderPrompt({ tone, icon, title, detail, meter }) {
  $("prompt").dataset.tone = tone;
  setIcon($("prompt-icon"), icon);
  setText($("prompt-title"), title);
  $("prompt-title").style.setProperty("--fit", promptFit(title));
  setText($("prompt-detail"), detail);
  $("prompt-meter").hidden = !meter;
  if (!meter) return;
  $("prompt-meter").setAttribute("aria-label", t(meter.name));
  setMeter($("prompt-meter"), meter.share);
}

/** A carer's question may be long, and is easier to read on two or three lines than on one. */
function promptFit({ length }) {
  const line = FULL_SIZE_PROMPT / length;
  return Math.max(Math.min(1, line), Math.min(0.6, 1.8 * line), Math.min(0.45, 2.7 * line));
}

function renderWriting({ status, speller }) {
  const spelling = status.menu === "spell";
  const text = speller?.text ?? "";
  $("writing").hidden = !spelling && !(text && status.menu === "home");
  $("writing").dataset.spoken = !text && spelling ? delivery({ status, speller }) : "";
  $("writing").dir = directionOf(text);
  setText($("written"), text);
}

function renderTiles(box) {
  const { targets, state, calibration, calling, choose, leading } = box.status;
  const asking = leading?.what === "question";
  const [loneCall, offer, asked] = [callOnOffer(box), box.offer, question(box)];
  const asLamps = Boolean(box.laptop) && choose === "look";
  $("tiles").classList.toggle("lamps", asLamps);
  const shapes = targets.map(({ name, action, lamp }) => ({ name, title: called(name), action, lamp, asLamps, meaning: meaningOf(box.status, name) }));
  setList($("tiles"), shapes, (target) => {
    const words = element("span", "words", label(target.meaning ? t(target.meaning) : target.title), element("span", "state"));
    const face = element("span", "face", target.meaning ? "" : icon(iconOf(target)), words);
    return element("li", "tile", lamp(target.lamp), face, asLamps ? spot() : "", evidence(target.name));
  });
  targets.forEach(({ name, action, on }, index) => {
    const tile = $("tiles").children[index];
    const menu = choose === "scan" ? "Needs flicker" : "";
    const words = { toggle: on ? "On" : "Off", pulse: on ? "On" : "", call: calling ? "Calling" : "", spell: menu };
    const meaning = meaningOf(box.status, name);
    const aside = asking && !meaning && action !== "call";
    tile.classList.toggle("aside", aside);
    setText(tile.querySelector(".state"), t(meaning ? "" : name === asked?.target ? YES[asked.what] : (words[action] ?? "")));
    tile.dataset.action = action;
    tile.classList.toggle("on", action === "call" ? calling : on && !asking);
    const among = asked ? action === "call" || name === asked.target : loneCall < 0 || loneCall === index;
    const flickers = state === "choosing" && among && !aside;
    const offered = offer?.target === (meaning ?? name) || shownBy(box.status) === name;
    tile.classList.toggle("offered", offered);
    tile.classList.toggle("wanted", calibration ? asLamps && calibration.lamp === index : leading?.target === name);
    tile.classList.toggle("lit", flickers || offered || (calibration?.lamp === index && calibration.progress < 1));
  });
}

function renderKeys(status, { targets, on, confirming, size }, lamps) {
  $("keys").style.setProperty("--size", size);
  $("keys").dataset.on = on;
  setList($("keys"), targets, (target, index) => {
    const name = keyLabel(target);
    const foot = element("span", "foot", element("span", "state"), evidence(name.textContent));
    const key = element("li", "key", spot(), element("span", "plate", name), foot, on === "lamps" && lamps?.[index] !== 0 ? lamp(lamps?.[index] ?? index + 1) : "");
    key.dataset.kind = target.kind;
    return key;
  });
  targets.forEach(({ target, urgent, kind, label: text }, index) => {
    const key = $("keys").children[index];
    const appliance = [...status.targets, ...(status.appliances ?? [])].find(({ name, action }) => name === target && action === "toggle");
    setText(key.querySelector(".state"), t(appliance ? (appliance.on ? "On" : "Off") : urgent ? "Rings the call" : ""));
    key.classList.toggle("on", Boolean(appliance?.on || urgent));
    key.classList.toggle("awaited", confirming === index || text === status.offered);
    key.classList.toggle("lit", (status.state === "choosing" && kind !== "blank") || text === status.offered);
  });
}

function keyLabel({ kind, label: text, symbols }) {
  if (kind !== "group" && kind !== "symbol") return label(kind === "target" ? named(text) : text);
  const parts = symbols?.length <= MOST_LISTED ? symbols : text.split(" ");
  const part = (each) => (["␣", " "].includes(each) ? element("small", "", t("space")) : element("b", "", visible(each)));
  const made = element("span", "label", ...parts.flatMap((each) => [" ", part(each)]).slice(1));
  return Object.assign(made, { dir: directionOf(text) });
}

/** Longer text is set smaller, so that it stays inside its target. */
function label(text) {
  const made = Object.assign(element("span", "label", text), { dir: directionOf(text) });
  const longestWord = Math.max(...text.split(" ").map(widthOf));
  const fit = Math.min(1, Math.sqrt(FULL_SIZE_LETTERS / text.length), FULL_SIZE_LETTERS / longestWord);
  made.style.setProperty("--fit", fit);
  made.style.setProperty("--letters", widthOf(text));
  made.style.setProperty("--word", longestWord);
  return made;
}

/** In letters. Capitals and wide scripts count for more than one each. */
function widthOf(text) {
  RULER.font = `700 100px ${getComputedStyle(document.body).fontFamily}`;
  return Math.max(1, text.length, RULER.measureText(text).width / 100 / LETTER_EM);
}

/** A combining mark gets a dotted circle to sit on, and an unseen joiner a sign. */
const visible = (symbol) => symbol.replace(/^\p{M}/u, "◌$&").replace("\u200c", "¦").replace("\u200d", "⁀");
const spot = () => element("span", "spot", element("span", "light"));
const lamp = (number) => element("span", "lamp", String(number));

function evidence(name) {
  const meter = element("span", "meter", element("i"));
  meter.setAttribute("role", "progressbar");
  meter.setAttribute("aria-label", t("Evidence for {name}", { name }));
  return meter;
}
