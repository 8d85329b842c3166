// The patient's language. The carer's view stays in English.

import { $ } from "../dom.js";
import { english, named } from "../wording.js";

const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;

let wording = new Map();

/** From the box's `hello`. A language with no file has only its letters and words, so its prompts are English. */
export function setLanguage({ tag, wording: words }) {
  wording = new Map(Object.entries(words));
  document.documentElement.lang = tag;
  for (const part of document.body.children) if (part !== $("patient")) part.lang = "en";
  for (const part of [$("prompt"), $("tiles")]) part.lang = wording.size ? tag : "en";
}

/** The English is the key, and stands where the language's file has nothing. */
export const t = (text, values) => english(wording.get(text) ?? text, values);

/** A target's name. Those of a new box are translated, until the carer renames them. */
export const called = (name) => named(t(name));

export const directionOf = (text) => (RIGHT_TO_LEFT.test(text) ? "rtl" : "ltr");
