// The photosensitivity warning. A screen flickers only if both the box and this browser have acknowledged it.

import { $, setText } from "../dom.js";
import { prefer, preference } from "../preferences.js";
import { scans } from "../wording.js";

const EFFECTS = {
  simulated: "The speller and keypad flicker on this screen. The demo works just as well without.",
  laptop: "The targets flicker on this screen. Without flicker, the box offers them in turn instead.",
  real: "Allow it only on the patient's own screen. That also lets the box's lamps flicker.",
};
const CHOICES = {
  flicker: "The keys may flicker here, in the patient's view.",
  still: "This screen never flickers. The simulated patient responds as if it did.",
  null: "This screen never flickers, so the patient cannot use the on-screen speller or keypad here.",
};
const SCANS = "This box scans, so neither its lamps nor this screen ever flicker.";

export class Consent {
  #offered = false;
  #setsTheWay = false; // on a laptop, the answer also decides between looking and scanning

  constructor(command) {
    this.command = command;
    $("allow").onclick = () => this.allow();
    $("decline").onclick = () => this.decline();
    $("warning").oncancel = () => this.#setsTheWay || this.decline();
    $("review-flicker").onclick = () => $("warning").showModal();
  }

  async allow() {
    const asked = this.#setsTheWay ? this.command("try_out", { action: "look" }) : this.command("acknowledge_flicker");
    if (await asked) this.#choose("allowed");
  }

  decline() {
    this.#choose("declined");
    if (this.#setsTheWay) this.command("try_out", { action: "scan" });
  }

  #choose(choice) {
    prefer("flicker", choice);
    $("warning").close();
  }

  /** "flicker", "still" (for a simulated patient only) or null. */
  mode({ status, patient, laptop }) {
    if (($("warning").open && !this.#setsTheWay) || scans(status)) return null;
    if (laptop?.step === "welcome") return null; // the last answer may have been someone else's
    if (preference("flicker") === "allowed" && status.flicker_acknowledged) return "flicker";
    return patient || laptop?.source.kind === "recording" ? "still" : null;
  }

  render(state, hello, forPatient) {
    const { status, patient, laptop } = state;
    this.#setsTheWay = Boolean(laptop) && laptop.source.kind !== "recording";
    setText($("warning-text"), hello.warning);
    setText($("warning-effect"), EFFECTS[this.#setsTheWay ? "laptop" : patient || laptop ? "simulated" : "real"]);
    setText($("flicker-choice"), scans(status) ? SCANS : CHOICES[this.mode(state)]);
    $("review-flicker").parentNode.hidden = laptop ? laptop.step !== "use" : scans(status);
    if (laptop && (laptop.step !== "use" || scans(status))) return;
    if (scans(status)) {
      // Nothing is remembered, so that a box that goes back to looking asks then.
      $("warning").close();
      this.#offered = false;
      return;
    }
    const choice = preference("flicker");
    const unasked = status.flicker_acknowledged ? state.has_keys && !choice : choice !== "declined";
    const needed = this.#setsTheWay ? this.mode(state) !== "flicker" : unasked;
    if (needed && forPatient && !this.#offered && !$("warning").open) {
      this.#offered = true;
      $("warning").showModal();
    }
  }
}
