"""Looks a character and correct characters a minute, by a simulated writer on the real menus.

make bench-speller ARGS='[--corpus FOLDER] [--cache FOLDER] [--half held-out]'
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

from .outcomes import RIGHT, WRONG, Look, Outcome, by_person
from .people import BUTTON, KEYS, MISLED, NOTHING, OWN, UNTOLD, People
from .replays import RealLook
from .writer import Writer

FLAWLESS = [Outcome(RIGHT, 2.0)]
PAPER = [Outcome(RIGHT, 2.0)] * 189 + [Outcome(WRONG, 2.0)] * 11  # 94.5 % in 2 s
LAYOUTS = ((ANSARI, 6), (PREDICTIVE, 4), (PREDICTIVE, 5), (PREDICTIVE, 6), (PREDICTIVE, 9))

_FREE, _LOCKED, _ONE_CHANNEL = ("electrodes",), ("phase-electrodes",), ("calibrated", "uncalibrated")
_REPLAYS = (
    *((_FREE, knowing) for knowing in (OWN, NOTHING)),
    *((_LOCKED, knowing) for knowing in (OWN, UNTOLD, MISLED, BUTTON, NOTHING)),
    (_ONE_CHANNEL, OWN),
)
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
    layout: str, targets: int, texts: Sequence[str], outcomes: Sequence[Look], code: str = "en"
) -> Tally:
    """Every sentence meets a new speller, so nothing is learned from the benchmark."""
    rng, tally = random.Random(0), Tally()
    for text in texts:
        menu = _speller(layout, targets, code)
        _write(Writer(text, layout == ANSARI), menu, outcomes, rng, tally)
        tally.mishaps["calls"] += sum(event["event"] == "switch" for event in menu.outbox.take())
    return tally


def _speller(layout: str, targets: int, code: str = "en") -> Speller | AnsariSpeller:
    table = {"speller": {"layout": layout, "hz": [7 + 2 * n for n in range(targets)]}}
    settings, draft, outbox = SpellerSettings(table).spell, Draft(), Outbox()
    menu = AnsariSpeller(settings, draft) if layout == ANSARI else Speller(settings, draft, _predictor(code))
    menu.attach(outbox, Appliances(Settings().targets, outbox, {}))
    return menu


@functools.cache
def _predictor(code: str) -> Predictor:
    language = Language(code)
    predictor = Vocabulary(language).predictor(language.words, language.phrases)
    predictor.forecast = functools.cache(predictor.forecast)  # the same texts come round many times
    return predictor


def _write(
    writer: Writer,
    menu: Speller | AnsariSpeller,
    outcomes: Sequence[Look],
    rng: random.Random,
    tally: Tally,
) -> None:
    draft = menu.draft
    for _ in range(_GIVE_UP_LOOKS * len(writer.goal)):
        index = writer.aim(draft.text, menu.view())
        key, seconds, probabilities = rng.choice(outcomes).play(index, menu, rng)
        tally.mishaps["no choice" if key is None else "wrong"] += key != index
        tally.looks += 1
        tally.seconds += seconds
        tally.settling_s += menu.settle_s
        stays = menu.missed(probabilities) if key is None else menu.picked(key, probabilities or ())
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
    parser.add_argument("--cache", type=Path, help="keeps the replays; empty it if the detectors change")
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
        _report_replays(People(arguments.corpus, arguments.cache), texts)


def _report_replays(people: People, texts: list[str]) -> None:
    print(f"The speller's own detector on {KEYS} keys; medians, with 95 % intervals by resampling people")
    pooled: list[Tally] = []
    for groups, knowing in _REPLAYS:
        looks = people.looks(groups, knowing)
        tallies = [
            measure(PREDICTIVE, KEYS, texts, [look for look in own if look.line is not None])
            for own in looks.values()
        ]
        pooled += tallies if knowing == OWN and groups != _ONE_CHANNEL else []
        rests = [look for own in looks.values() for look in own if look.line is None]
        print(f"{' and '.join(groups)}, {knowing}: {_summary(tallies)}; {_rest_picks(rests)}", flush=True)
    print(f"electrodes and phase-electrodes, {OWN}: {_summary(pooled)}")


def _summary(tallies: Sequence[Tally]) -> str:
    rng, rates = random.Random(0), []
    for settling in (False, True):
        each = [tally.rate(settling) for tally in tallies]
        medians = sorted(statistics.median(rng.choices(each, k=len(each))) for _ in range(2000))
        rates.append(f"{statistics.median(each):.1f} ({medians[50]:.1f} to {medians[-51]:.1f})")
    mishaps = sum((tally.mishaps for tally in tallies), Counter[str]())
    wrong, none = (
        statistics.mean(tally.mishaps[kind] / tally.looks for tally in tallies)
        for kind in ("wrong", "no choice")
    )
    return (
        f"{len(tallies)} people, {' / '.join(rates)} a minute, "
        f"slowest {min(tally.rate(False) for tally in tallies):.1f}; {wrong:.1%} wrong, {none:.1%} none, "
        f"{mishaps['unfinished']} unfinished, {mishaps['calls']} unmeant calls"
    )


def _rest_picks(rests: Sequence[RealLook]) -> str:
    menu, rng = _speller(PREDICTIVE, KEYS), random.Random(0)
    picks = sum(rest.play(rng.randrange(KEYS), menu, rng).key is not None for rest in rests)
    return f"{picks} of {len(rests)} rests pick a key"


def _report_corpus(people: dict[str, list[Outcome]], texts: list[str]) -> None:
    kinds = Counter(outcome.kind for outcomes in people.values() for outcome in outcomes)
    print(
        f"One channel, as `gazebox replay --cued` decides, {len(people)} people: "
        + ", ".join(f"{n / kinds.total():.0%} {kind}" for kind, n in kinds.items())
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
