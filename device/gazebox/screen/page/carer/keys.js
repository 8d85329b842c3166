// The screen's own calibration: a row for each set of keys, with its verdict and its button.

import { $, element, setList } from "../dom.js";
import { menuName, sentence } from "../wording.js";

const PATIENCE_MS = 3000; // for this page to become the patient's screen

/** While the keys are calibrated, the page draws their menu as if it were open. */
export function openCalibratedKeys(state) {
  const { keys } = state.screen;
  if (!keys) return;
  state.status.menu = state.status.calibration.menu;
  state.menu = keys;
}

export class KeyCalibration {
  #ready = false;
  #waiting = null;

  constructor(command) {
    this.command = command;
  }

  /** Takes every state, in either view. */
  follow({ speller }) {
    this.#ready = Boolean(speller?.screen_ready);
    if (this.#ready) this.#waiting?.();
  }

  render({ screen, status }) {
    $("keys-card").hidden = !screen.sets.length;
    const sets = screen.sets.map((set) => ({ ...set, busy: Boolean(status.calibration) }));
    setList($("key-sets"), sets, ({ menu, report, failure, busy }) => {
      const button = element("button", "", `Learn the ${menuName(menu)}'s keys`);
      button.disabled = busy;
      button.onclick = () => this.#start(menu);
      const lines = [...(failure ? [failed(failure, report)] : []), ...inForce(report)];
      return element("li", "", ...lines.map((line) => element("p", "", line)), element("div", "row", button));
    });
  }

  /** With no other screen showing the patient's view, this one does. If it may not, the box says why. */
  async #start(menu) {
    if (!this.#ready) {
      location.hash = "#patient";
      await new Promise((resolve) => setTimeout((this.#waiting = resolve), PATIENCE_MS));
    }
    this.command("calibrate_screen", { menu });
  }
}

const advice = ({ causes }) => causes.map((cause) => sentence(cause.advice));
const failed = (failure, report) =>
  ["The last try failed.", ...advice(failure), report ? "The earlier calibration stays in force." : ""].join(" ").trim();

function inForce(report) {
  if (!report) return ["Not calibrated."];
  const found = `${report.verdict === "good" ? "Good" : "Weak"}: ${Math.round(100 * report.hit_rate)} % of looks were recognised`;
  const phase = report.phase ? "The flicker's timing is steady, which speeds up choices." : "The flicker's timing is not steady enough to use.";
  return [`${found}${report.together ? ", on several electrodes" : ""}. ${phase}`, ...advice(report)];
}
