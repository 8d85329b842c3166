// The flicker's maths. Each frame samples a sinusoid at its own timestamp, so the frequency does not
// depend on the refresh rate, and a late frame does not shift the phase. Frames that are lost after the
// browser has handed them over cannot be seen from here, nor can a display's own delay.

const MOST_LOST_PER_SECOND = 2;
const FRAMES_PER_CYCLE = 2.2; // nearer to 2, a target beats with its own alias
const FRAMES_REMEMBERED = 61;
const FRAMES_TO_JUDGE = 8;

/** Light given off, from 0 to 1. It starts by rising through the middle, in phase with the box's lamps. */
export const luminance = (hz, seconds, contrast = 1) => 0.5 + 0.5 * contrast * Math.sin(2 * Math.PI * hz * seconds);

/** The sRGB value that gives this much light. Without it a display would add false harmonics. */
export const encode = (light) => (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

/** Learns the refresh rate from frame timestamps, and tells when frames are too few to flicker by. */
export class FrameWatch {
  #last = null;
  #intervals = [];
  #losses = [];

  /** Frames lost before a look are no fault of that look. */
  forgive() {
    this.#losses = [];
  }

  add(ms) {
    const interval = ms - (this.#last ?? ms);
    this.#last = ms;
    if (interval <= 0) return;
    this.#intervals = [...this.#intervals, interval].slice(-FRAMES_REMEMBERED);
    this.#losses = this.#losses.filter(({ at }) => ms - at < 1000);
    const count = Math.round(interval / this.#usualInterval()) - 1;
    if (count > 0) this.#losses.push({ at: ms, count });
  }

  /** "frames", "slow" or null. */
  trouble(highestHz) {
    if (this.#losses.reduce((sum, { count }) => sum + count, 0) > MOST_LOST_PER_SECOND) return "frames";
    const known = this.#intervals.length >= FRAMES_TO_JUDGE;
    return known && 1000 / this.#usualInterval() < FRAMES_PER_CYCLE * highestHz ? "slow" : null;
  }

  #usualInterval() {
    return [...this.#intervals].sort((a, b) => a - b)[(this.#intervals.length - 1) >> 1];
  }
}
