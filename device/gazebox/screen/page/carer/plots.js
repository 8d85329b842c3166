// The carer's live trace and spectrum.

import { $ } from "../dom.js";
import { scans } from "../wording.js";

const RANGES_UV = [50, 100, 200, 500, 1000, 5000];
const [LOWEST_DB, HIGHEST_DB] = [-20, 30];
const ALPHA_HZ = [8, 12];
const MARGIN = { left: 68, right: 16, top: 18, bottom: 22 };

export function renderPlots({ scope, status, menu }) {
  if (!scope) return;
  drawTrace(scope);
  drawSpectrum(scope, scans(status) ? [] : (menu ?? status).targets);
}

function drawTrace({ uv, rate }) {
  const largest = Math.max(...uv.map(Math.abs));
  const range = RANGES_UV.find((each) => 1.2 * each >= largest) ?? largest;
  const seconds = uv.length / rate;
  const plot = new Plot($("trace"), [-seconds, 0], [-1.2 * range, 1.2 * range]);
  for (const level of [-range, 0, range]) plot.level(level, level ? `${Math.round(level)} µV` : "0");
  for (let second = -seconds; second <= 0; second++) plot.tick(second, second ? `${second} s` : "now");
  plot.curve(uv, (index) => index / rate - seconds);
}

function drawSpectrum({ db, step_hz }, targets) {
  const highest = (db.length - 1) * step_hz;
  const plot = new Plot($("spectrum"), [0, highest], [LOWEST_DB, HIGHEST_DB]);
  plot.band(...ALPHA_HZ, "alpha");
  for (const level of [-20, 0, 20]) plot.level(level, `${level} dB`);
  for (let hz = 0; hz <= highest; hz += 10) plot.tick(hz, hz === 60 ? "60 Hz" : `${hz}`);
  for (const { hz } of targets) plot.mark(hz);
  plot.curve(db.map((level) => Math.min(Math.max(level, LOWEST_DB), HIGHEST_DB)), (index) => index * step_hz);
}

class Plot {
  constructor(canvas, [x0, x1], [y0, y1]) {
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    const style = getComputedStyle(canvas);
    this.colour = (name) => style.getPropertyValue(`--${name}`);
    this.pen = canvas.getContext("2d");
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `12px ${style.fontFamily}`;
    this.pen.textBaseline = "middle";
    this.pen.lineJoin = "round";
    this.right = width - MARGIN.right;
    this.bottom = height - MARGIN.bottom;
    this.x = (x) => MARGIN.left + ((x - x0) / (x1 - x0)) * (this.right - MARGIN.left);
    this.y = (y) => this.bottom - ((y - y0) / (y1 - y0)) * (this.bottom - MARGIN.top);
  }

  level(y, text) {
    this.#fill("line", MARGIN.left, this.y(y), this.right - MARGIN.left, 1);
    this.#write(text, MARGIN.left - 6, this.y(y), "right");
  }

  tick(x, text) {
    this.#write(text, this.x(x), this.bottom + 13, "center");
  }

  mark(x) {
    this.#fill("mark", this.x(x) - 1, this.bottom - 10, 2, 10);
  }

  band(from, to, text) {
    this.#fill("page", this.x(from), MARGIN.top, this.x(to) - this.x(from), this.bottom - MARGIN.top);
    this.#write(text, this.x((from + to) / 2), MARGIN.top - 9, "center");
  }

  /** A null leaves a gap. */
  curve(values, xOf) {
    const { pen } = this;
    pen.beginPath();
    values.forEach((y, index) => {
      if (y !== null) pen[(values[index - 1] ?? null) === null ? "moveTo" : "lineTo"](this.x(xOf(index)), this.y(y));
    });
    pen.strokeStyle = this.colour("accent");
    pen.lineWidth = 1.4;
    pen.stroke();
  }

  #fill(colour, ...box) {
    this.pen.fillStyle = this.colour(colour);
    this.pen.fillRect(...box);
  }

  #write(text, x, y, align) {
    this.pen.fillStyle = this.colour("quiet");
    this.pen.textAlign = align;
    this.pen.fillText(text.replace("-", "−"), x, y);
  }
}
