// Flickers the keys, or on a laptop the tiles, for one look at a time, and keeps telling the box that it does.

import { screenName } from "./preferences.js";
import { FrameWatch, encode, luminance } from "./waveform.js";
import { openMenu } from "./wording.js";

const REPORT_MS = 200;
const BOX_SILENCE_MS = 1000;

export class Flicker {
  /** Why the last look was given up, or null. */
  trouble = null;
  #mode = null;
  #look = null;
  #lastId = null;
  #watch = null; // while frames are being asked for
  #request;
  #deadline;
  #silence;
  #drewAt = -Infinity;
  #peak = 1;
  #contrast = 1;

  /** `keys` and `tiles` hold an element of class "light" for each target that can flicker. `clock` is a BoxClock. */
  constructor(keys, send, tiles, clock) {
    [this.keys, this.tiles, this.clock] = [keys, tiles, clock];
    this.send = send;
    setInterval(() => this.#mode && this.#report(), REPORT_MS);
  }

  /** `mode` is "flicker", "still" or null. `state` is the box's latest, or null without a connection. */
  update(mode, state, peak) {
    const changed = mode !== this.#mode;
    this.#mode = mode;
    this.#peak = peak;
    const { holder, laptop } = state ?? {};
    const menu = openMenu(state);
    const open = mode && holder && (laptop || menu?.on === "screen");
    if (open) this.#contrast = menu?.contrast ?? 1;
    const look = open ? state.look : null;
    if (changed || look?.id !== this.#look?.id) this.#darken();
    if (!open) this.trouble = null;
    if (!state) this.#lastId = null;
    // Frames are watched between looks too, so that the refresh rate is known when one starts.
    this.#watchFrames(open && mode === "flicker");
    if (look && look.id !== this.#lastId) this.#begin(look, state);
    if (mode !== "flicker") this.clock?.forget();
    if (changed) this.#report();
  }

  /** The box has just been heard from. */
  heard({ holder, screen } = {}) {
    if (this.#mode === "flicker" && holder && screen.sets.length) this.clock.measure();
    clearTimeout(this.#silence);
    this.#silence = setTimeout(() => this.#spoil("silent"), BOX_SILENCE_MS);
  }

  #begin({ id, t, menu, hz, seconds, start, pace = 1, lamps }, { status, lamps: numbers }) {
    const targets = menu === "home" ? this.tiles : this.keys;
    const lights = targets.querySelectorAll(".light");
    const lampOf = (index) => (lamps && numbers[menu] ? numbers[menu][index] - 1 : index);
    this.#look = {
      id,
      targets,
      lights,
      hz: Array.from(lights, (_, index) => pace * (hz[lampOf(index)] ?? 0)),
      // With a `start` the phase is the box's own, however late this page hears of it.
      start: start ? 1000 * start - (Date.now() - performance.now()) : null,
      drawn: false,
      lamps,
      // A few lost frames only weaken a calibration's look, and no choice hangs on it.
      forgiving: Boolean(status.calibration),
    };
    this.#lastId = id;
    this.trouble = null;
    this.#deadline = setTimeout(() => this.#darken(), 1000 * (seconds - (status.t - t)));
    targets.dataset.look = this.#mode;
    if (this.#mode === "still") this.#report();
  }

  #watchFrames(wanted) {
    if (Boolean(wanted) === Boolean(this.#watch)) return;
    this.#watch = wanted ? new FrameWatch() : null;
    if (wanted) this.#request = requestAnimationFrame((ms) => this.#frame(ms));
    else cancelAnimationFrame(this.#request);
  }

  #frame(ms) {
    this.#request = requestAnimationFrame((next) => this.#frame(next));
    this.#watch.add(ms);
    const look = this.#look;
    if (!look) return;
    const first = !look.drawn;
    look.drawn = true;
    look.start ??= ms;
    if (first || look.forgiving) this.#watch.forgive();
    const trouble = this.#watch.trouble(Math.max(...look.hz));
    if (trouble) return this.#spoil(trouble);
    look.lights.forEach((light, index) => {
      if (!look.hz[index]) return;
      // White over black: opacity is the sRGB value, and changing it needs no repaint.
      const level = luminance(look.hz[index], (ms - look.start) / 1000, this.#contrast);
      light.style.opacity = encode(this.#peak * level);
    });
    this.#drewAt = performance.now();
    if (!first) return;
    this.#report();
    const placed = !look.lamps && this.clock?.place(ms);
    if (placed) this.send("lit", { look: look.id, ...placed });
  }

  #spoil(why) {
    if (!this.#look) return;
    this.send("spoil", { look: this.#look.id, why });
    this.trouble = why;
    this.#darken();
  }

  #darken() {
    clearTimeout(this.#deadline);
    this.#look?.lights.forEach((light) => (light.style.opacity = 0));
    delete this.#look?.targets.dataset.look;
    this.#look = null;
  }

  #report() {
    const drawing = this.#mode === "still" || performance.now() - this.#drewAt < REPORT_MS;
    const look = drawing && this.#look ? this.#look.id : null;
    this.send("display", { mode: this.#mode, look, screen: screenName() });
  }
}
