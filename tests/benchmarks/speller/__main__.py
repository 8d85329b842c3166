"""Looks a character and correct characters a minute, by a simulated writer on the real menus.

make bench-speller ARGS='[--corpus FOLDER] [--half held-out]'
"""

import argparse
import functools
import random
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gazebox.core import Settings
from gazebox.core.acting.appliances import Appliances
from gazebox.core.events import Outbox
from gazebox.languages import Language
from gazebox.speller.settings import ANSARI, PREDICTIVE, SpellerSettings
from gazebox.speller.writing.ansari import AnsariSpeller
from gazebox.speller.writing.draft import Draft
from gazebox.speller.writing.prediction import Predictor
from gazebox.speller.writing.speller import Speller
from gazebox.speller.writing.vocabulary import Vocabulary

from .outcomes import NONE, RIGHT, WRONG, Outcome, by_person
from .writer import Writer

FLAWLESS = [Outcome(RIGHT, 2.0)]
PAPER = [Outcome(RIGHT, 2.0)] * 189 + [Outcome(WRONG, 2.0)] * 11  # 94.5 % in 2 s
LAYOUTS = ((ANSARI, 6), (PREDICTIVE, 4), (PREDICTIVE, 5), (PREDICTIVE, 6), (PREDICTIVE, 9))

_REENTRY_S = 15.0  # assumed for the wake gesture and the look at the speller's target
_GIVE_UP_LOOKS = 12  # a character


@dataclass
class Tally:
    characters: int = 0
    looks: int = 0
    seconds: float = 0.0
    settling_s: float = 0.0
    mishaps: Counter[str] = field(default_factory=Counter)

    @property
    def looks_a_character(self) -> float:
        return self.looks / self.characters

    def rate(self, settling: bool) -> float:
        return 60 * self.characters / (self.seconds + settling * self.settling_s)


def sentences(half: str, code: str = "en") -> list[str]:
    name = "sentences.txt" if code == "en" else f"sentences-{code}.txt"
    lines = Path(__file__).with_name(name).read_text("utf-8").splitlines()
    found = [line for line in lines if not line.startswith("#")]
    return {"tuning": found[::2], "held-out": found[1::2]}[half]


def measure(
    layout: str, targets: int, texts: Sequence[str], outcomes: Sequence[Outcome], code: str = "en"
) -> Tally:
    """Every sentence meets a new speller, so nothing is learned from the benchmark."""
    rng, tally = random.Random(0), Tally()
    settings = SpellerSettings(
        {"speller": {"layout": layout, "hz": [7 + 2 * n for n in range(targets)]}}
    ).spell
    for text in texts:
        draft = Draft()
        menu = (
            AnsariSpeller(settings, draft) if layout == ANSARI else Speller(settings, draft, _predictor(code))
        )
        outbox = Outbox()
        menu.attach(outbox, Appliances(Settings().targets, outbox, {}))
        _write(Writer(text, layout == ANSARI), menu, outcomes, rng, tally)
        tally.mishaps["calls"] += sum(event["event"] == "switch" for event in outbox.take())
    return tally


@functools.cache
def _predictor(code: str) -> Predictor:
    language = Language(code)
    predictor = Vocabulary(language).predictor(language.words, language.phrases)
    predictor.forecast = functools.cache(predictor.forecast)  # the same texts come round many times
    return predictor


def _write(
    writer: Writer,
    menu: Speller | AnsariSpeller,
    outcomes: Sequence[Outcome],
    rng: random.Random,
    tally: Tally,
) -> None:
    count, draft = len(menu.frequencies), menu.draft
    for _ in range(_GIVE_UP_LOOKS * len(writer.goal)):
        index, outcome = writer.aim(draft.text, menu.view()), rng.choice(outcomes)
        if outcome.kind == WRONG:
            index = (index + rng.randrange(1, count)) % count
        tally.looks += 1
        tally.seconds += outcome.seconds
        tally.settling_s += menu.settle_s
        stays = menu.missed(None) if outcome.kind == NONE else menu.picked(index, [1 / count] * count)
        if writer.done(draft.text, draft.said[-1] if draft.said else ""):
            tally.characters += len(writer.goal)
            return
        if not stays:
            tally.seconds += _REENTRY_S
            menu.open()
    text = draft.text.lower()
    tally.characters += max(n for n in range(len(text) + 1) if writer.goal.startswith(text[:n]))
    tally.mishaps["unfinished"] += 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, help="a folder of real EEG, with its truth.json")
    parser.add_argument("--half", choices=("tuning", "held-out"), default="held-out")
    arguments = parser.parse_args()
    texts = sentences(arguments.half)
    print(f"{len(texts)} sentences, {sum(map(len, texts))} characters; rates are without / with settling")
    for layout, targets in LAYOUTS:
        flawless, paper = (
            measure(layout, targets, texts, FLAWLESS),
            measure(layout, targets, texts * 10, PAPER),
        )
        print(
            f"{layout:10} {targets} targets: {flawless.looks_a_character:.2f} looks a character; "
            f"at 2 s and 94.5 %: {paper.looks_a_character:.2f} looks, "
            f"{paper.rate(False):.1f} / {paper.rate(True):.1f} a minute, "
            f"{paper.mishaps['calls']} unmeant calls in {10 * len(texts)} sentences"
        )
    if arguments.corpus:
        _report_corpus(by_person(arguments.corpus), texts)


def _report_corpus(people: dict[str, list[Outcome]], texts: list[str]) -> None:
    kinds = Counter(outcome.kind for outcomes in people.values() for outcome in outcomes)
    print(
        f"{len(people)} people: " + ", ".join(f"{n / kinds.total():.0%} {kind}" for kind, n in kinds.items())
    )
    for layout, targets in ((ANSARI, 6), (PREDICTIVE, 4), (PREDICTIVE, 6)):
        tallies = [measure(layout, targets, texts, outcomes) for outcomes in people.values()]
        bare, settled = ([tally.rate(settling) for tally in tallies] for settling in (False, True))
        mishaps = sum((tally.mishaps for tally in tallies), Counter[str]())
        print(
            f"{layout:10} {targets} targets: median {statistics.median(bare):.1f} / "
            f"{statistics.median(settled):.1f} a minute, range {min(bare):.1f} to {max(bare):.1f} / "
            f"{min(settled):.1f} to {max(settled):.1f}; {mishaps['unfinished']} unfinished and "
            f"{mishaps['calls']} unmeant calls in {len(people) * len(texts)} sentences"
        )


if __name__ == "__main__":
    main()
