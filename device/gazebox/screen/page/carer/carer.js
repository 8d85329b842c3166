// The carer's view, but for the plots, the calibration and the care lists.

import { $, element, setList, setText } from "../dom.js";
import { icon, iconOf } from "../icons.js";
import { askingInVain, bySwitchAlone, contact, describe, menuName, named, sentence } from "../wording.js";

const DOING = { idle: "Waiting", ready: "Waking", scanning: "Scanning", calibrating: "Calibrating", fault: "Alarm", resting: "Resting", electrodes_off: "Electrodes off" };
const WARNINGS = ["mains", "battery", "dead_box"];
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });

export const noticesOf = ({ status, struggling }) => [
  ...(struggling ? [askingInVain(struggling)] : []),
  ...Object.values(status.notices),
  ...status.warnings,
];

export class CarerView {
  #times = new Map();

  constructor(command) {
    this.command = command;
    for (const button of $("sensitivity").children) {
      button.onclick = () => command("sensitivity", { value: button.value });
    }
    $("check-contact").onclick = () => command("check_contact");
    $("quiet-warning").onclick = () => command("acknowledge");
    $("speak").onclick = () => command("speak_text");
    $("clear").onclick = () => command("clear_text");
  }

  render({ status, events, speller, struggling, scope, sound }, hello) {
    const notices = noticesOf({ status, struggling });
    $("notices-card").hidden = !notices.length;
    setList($("notices"), notices, (text) => element("li", "", sentence(text)));
    // While something rings, the same message would answer that instead.
    $("quiet-warning").hidden = Boolean(sound.ring) || !WARNINGS.some((name) => name in status.notices);
    this.#renderContactCheck(status);
    const [tone, words, detail] = contact(status, hello.advice, scope?.electrode);
    $("contact").dataset.tone = tone;
    setText($("contact"), words);
    setText($("contact-detail"), detail);
    $("trace").hidden = $("spectrum").hidden = bySwitchAlone(status);
    const choosing = status.menu === "home" ? "Choosing" : `In the ${menuName(status.menu)}`;
    const doing = status.calibration?.trial ? "Trying a site" : (DOING[status.state] ?? choosing);
    setText($("doing"), status.state === "scanning" && status.offered ? `Offering ${named(status.offered)}` : doing);
    for (const button of $("sensitivity").children) {
      button.setAttribute("aria-pressed", button.value === status.sensitivity);
    }
    this.#renderSwitches([...status.targets, ...(status.appliances ?? [])].filter(({ action }) => ["toggle", "pulse", "call"].includes(action)));
    this.#renderEvents(events, status.t);
    $("speller-card").hidden = !speller?.spell && !speller?.keypad;
    $("draft").hidden = !speller?.spell;
    $("speak").disabled = speller?.voice === "off";
    const said = speller?.spoken ? `Last written: “${speller.spoken}”` : "Nothing written yet.";
    setText($("message"), speller?.text || said);
    $("message").classList.toggle("quiet", !speller?.text);
  }

  #renderContactCheck(status) {
    const fitted = status.features.includes("contact");
    $("contact-check").hidden = bySwitchAlone(status) || !(fitted || status.device === "pi");
    $("check-contact").hidden = !fitted;
    const untried = fitted ? "The patient cannot call with their eyes for the 3 seconds of a check." : "This box has no contact check.";
    setText($("contact-result"), status.contact ? sentence(status.contact.advice) : untried);
  }

  #renderSwitches(targets) {
    const shapes = targets.map(({ name, action }) => ({ name, action }));
    setList($("switches"), shapes, (target) => {
      const button = element("button", "", icon(iconOf(target)), element("span", "name", named(target.name)));
      const state = button.appendChild(element("span", "state"));
      if (target.action === "toggle") {
        button.setAttribute("role", "switch");
        state.setAttribute("aria-hidden", "true");
      }
      button.onclick = () => this.command("operate", { name: target.name, on: !button.matches(".on") });
      return element("li", "", button);
    });
    $("switches").querySelectorAll("button").forEach((button, index) => {
      const { action, on } = targets[index];
      const words = { toggle: ["Off", "On"], pulse: ["Press", "On"], call: ["Ring", "Ringing"] }[action];
      setText(button.lastChild, words[Number(on)]);
      button.classList.toggle("on", on);
      if (action === "toggle") button.setAttribute("aria-checked", on);
    });
  }

  /** The box may have no clock, so an event is dated by its age, once. */
  #renderEvents(events, now) {
    const key = ({ run, seq }) => `${run}.${seq}`;
    const dated = (event) => this.#times.get(key(event)) ?? CLOCK.format(Date.now() - 1000 * (now - event.t));
    this.#times = new Map(events.map((event) => [key(event), dated(event)]));
    const rows = events.map((event) => [dated(event), describe(event)]).filter(([, text]) => text);
    setList($("events"), rows.reverse(), ([time, text]) =>
      element("li", "", element("span", "quiet", time), element("span", "", text)),
    );
  }
}
