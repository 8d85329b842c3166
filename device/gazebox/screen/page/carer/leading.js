// The carer's cards for a yes/no question and for practice.

import { $, element, setList, setText } from "../dom.js";
import { ANSWERS, named, quoted, sentence } from "../wording.js";

const BADGES = { yes: ["good", "Yes"], no: ["bad", "No"], none: ["", "No answer"], bad_signal: ["weak", "Bad signal"], called: ["weak", "Called"], interrupted: ["", "Interrupted"] };
const TRENDS = { better: "good", worse: "weak" };
const ANSWER_SHOWN_S = 600; // an old answer must not pass for a new one
const SHOWN_DAYS = 14;

export class Leading {
  constructor(command) {
    $("ask").onsubmit = async (event) => {
      event.preventDefault();
      if (await command("ask", { text: $("ask-text").value })) $("ask-text").value = "";
    };
    $("practise").onclick = () => command("practise");
    $("stop-question").onclick = $("stop-practice").onclick = () => command("stop");
  }

  render({ status, led }) {
    const { leading } = status;
    $("ask-start").disabled = $("practise").disabled = Boolean(leading);
    renderQuestion(leading?.what === "question" && leading, led.answer && status.t - led.answer.t < ANSWER_SHOWN_S && led.answer);
    renderPractice(leading?.what === "practice" && leading, led);
  }
}

function renderQuestion(asking, last) {
  const [tone, words] = asking ? ["", "Asking…"] : last ? BADGES[last.answer] : ["", ""];
  $("ask-badge").hidden = !words;
  $("ask-badge").dataset.tone = tone;
  setText($("ask-badge"), words);
  $("stop-question").hidden = !asking;
  const { text } = asking || last || {};
  const outcome = !asking && last && sentence(ANSWERS[last.answer] + (last.reason ? `: ${last.reason}` : ""));
  const waiting = asking?.phase === "wake" && "Waiting for the patient to wake the box.";
  setText($("ask-result"), [text && quoted(text), outcome, waiting].filter(Boolean).join(" "));
}

function renderPractice(practice, { practised, progress }) {
  $("stop-practice").hidden = !practice;
  const now = practice && practice.phase !== "over" && `Try ${practice.number} of ${practice.of}: ${named(practice.target)}.`;
  setText($("practice-result"), now || (!practice && practised ? sentence(practised) : ""));
  $("practice-badge").hidden = !progress.days.length;
  $("practice-badge").dataset.tone = TRENDS[progress.trend] ?? "";
  setText($("practice-badge"), named(progress.trend));
  setText($("practice-trend"), progress.words);
  setList($("practice-days"), progress.days.slice(-SHOWN_DAYS).reverse(), ({ day, whole, tries }) => {
    const bar = element("span", "meter", element("i"));
    bar.firstChild.style.transform = `scaleX(${whole / tries})`;
    return element("li", "", element("span", "quiet", day), bar, element("span", "", `${whole} of ${tries}`));
  });
}
