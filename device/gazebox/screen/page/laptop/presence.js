// Tells a laptop's box what this page can do, and speaks for it.

import { preference } from "../preferences.js";

const REPORT_MS = 1000;

/** Only a voice on this machine: the others would send the patient's words to their maker.
 * Another language's voice will do for English alone, as it may pass over letters that it does not know. */
function localVoice(language) {
  const voices = window.speechSynthesis?.getVoices().filter((voice) => voice.localService) ?? [];
  const tagOf = ({ lang }) => lang.toLowerCase().replace("_", "-");
  const [tag, code] = [language.toLowerCase(), language.split("-")[0]];
  const regional = voices.filter((voice) => tagOf(voice) === tag);
  const fitting = regional.length ? regional : voices.filter((voice) => tagOf(voice).split("-")[0] === code);
  return fitting.find((voice) => voice.default) ?? fitting[0] ?? (code === "en" ? voices[0] : undefined);
}

export class Presence {
  language = "en";
  #wanted = false;
  #spoken = null; // the id of the last line
  #voiceFailed = false;

  constructor(sound, send) {
    [this.sound, this.send] = [sound, send];
    setInterval(() => this.#report(), REPORT_MS);
    document.addEventListener("visibilitychange", () => this.#report());
  }

  /** A line from before this page connected is not spoken. */
  follow(state) {
    const arrived = !this.#wanted;
    this.#wanted = Boolean(state?.laptop);
    const lines = state?.laptop?.speech ?? [];
    if (arrived) this.#report();
    else if (!document.hidden) lines.filter(({ id }) => id > this.#spoken).forEach((line) => this.#speak(line));
    this.#spoken = lines.at(-1)?.id ?? 0;
  }

  #speak({ text, at_once: atOnce }) {
    const voice = localVoice(this.language);
    if (!voice) return;
    if (atOnce) speechSynthesis.cancel();
    const utterance = Object.assign(new SpeechSynthesisUtterance(text), { voice, lang: voice.lang });
    utterance.onerror = ({ error }) => (this.#voiceFailed ||= !["canceled", "interrupted"].includes(error));
    speechSynthesis.speak(utterance);
  }

  #report() {
    if (!this.#wanted) return;
    this.send("present", {
      visible: !document.hidden,
      audible: this.sound.audible,
      speaks: Boolean(localVoice(this.language)) && !this.#voiceFailed,
      flickers: preference("flicker") === "allowed",
    });
  }
}
