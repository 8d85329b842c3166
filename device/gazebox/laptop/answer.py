"""How well the box would work for this person, in plain words, from a calibration and the tries after it."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from ..core.calibration.report import Cause, Report
from ..core.calibration.verdict import FAILED, GOOD, WEAK
from ..core.settings import LOOK, SCAN
from ..screen import findings

WAYS = {LOOK: "looking", SCAN: "scanning"}

_WELL, _WITH_PATIENCE = 0.75, 0.4  # of first tries
_MOST_WRONG = 0.2
# The calibration's own advice speaks of lamp boards and settings, which a laptop's user does not have.
_CLEARER = "sit an arm's length from the screen, and keep glare off it"
_ADVICE = {
    "no_response": f"some lamps drew no response; {_CLEARER}",
    "weak_response": f"the response to flicker is weak; {_CLEARER}",
    "mistakes": "wrong lamps were chosen; make the window larger, and look at a lamp's centre",
    "no_alpha": "closing the eyes did not show in the signal; refix the electrodes, or use a switch",
    "weak_alpha": "closing the eyes shows only weakly, so some closures will be missed; a switch would help",
}


class Try(NamedTuple):
    """`woke` is None if the eyes were not asked to. `seconds` run from the wake."""

    wanted: str
    woke: bool | None
    chose: str | None
    seconds: float


class Outcome(NamedTuple):
    """Of one way to choose. `electrodes` says which of them the calibration uses."""

    way: str
    report: Report
    electrodes: str | None = None
    tries: Sequence[Try] = ()

    @property
    def right(self) -> list[Try]:
        return [each for each in self.tries if each.chose == each.wanted]

    @property
    def wrong(self) -> int:
        return sum(each.chose not in (None, each.wanted) for each in self.tries)

    @property
    def whole(self) -> int:
        """The tries in which the eyes woke the box, and the choice was right."""
        return sum(bool(each.woke) for each in self.right)

    @property
    def grade(self) -> int:
        """3 works well, 2 with patience, 1 with a switch to wake it, and 0 not reliably."""
        count = len(self.tries)
        if not count or self.wrong > _MOST_WRONG * count:
            return 0
        if self.whole >= _WELL * count and not self.wrong:
            return 3
        return 2 if self.whole >= _WITH_PATIENCE * count else 1 if 2 * len(self.right) >= count else 0


class Answer(NamedTuple):
    """`way` is the one to go on with, if any worked. `mood` is a verdict's word."""

    mood: str
    way: str | None
    headline: str
    lead: str
    facts: list[tuple[str, str]]
    advice: list[str]
    outcomes: list[Outcome]


def advice_for(cause: Cause) -> str:
    return _ADVICE.get(cause["cause"], cause["advice"])


def answer(outcomes: Sequence[Outcome]) -> Answer:
    """Of two ways that do as well, looking is the quicker."""
    best = max(outcomes, key=lambda each: (each.grade, bool(each.tries), each.way == LOOK))
    way, count = WAYS[best.way], len(best.tries)
    headline = (
        f"gazebox did not work reliably by {' or '.join(WAYS[each.way] for each in outcomes)}",
        f"gazebox should work by {way}, with a switch to wake it",
        f"gazebox should work by {way}, with patience",
        f"gazebox should work well by {way}",
    )[best.grade]
    lead = "The calibration found too little to go on, so there were no tries."
    if count:
        succeeded = len(best.right) if best.grade == 1 else best.whole
        lead = "Once the box was awake, " if best.grade == 1 else ""
        lead += (
            f"{succeeded} of {count} first tries succeeded. "
            f"That is few to judge by: on such a day, expect {findings.likely(succeeded / count, count)}."
        )
    facts = [fact for each in outcomes for fact in _facts(each)]
    if best.electrodes and best.grade:
        facts.append(("Electrodes", best.electrodes))
    mood = GOOD if best.grade == 3 else WEAK if best.grade else FAILED
    chosen = best.way if best.grade else None
    return Answer(mood, chosen, headline, lead, facts, _advice(best, outcomes), list(outcomes))


def _facts(outcome: Outcome) -> list[tuple[str, str]]:
    title, tries, right = WAYS[outcome.way].capitalize(), outcome.tries, outcome.right
    if not tries:
        return [(title, "the calibration failed")]
    choosing = f"{len(right)} of {len(tries)} right, {outcome.wrong} wrong"
    choosing += f"; a right choice took about {median(each.seconds for each in right):.0f} s" if right else ""
    waking = f"{sum(bool(each.woke) for each in tries)} of {len(tries)} eye closures woke the box"
    asked = tries[0].woke is not None
    return [(title, f"{choosing}; {waking if asked else 'waking by the eyes was not tried'}")]


def _advice(best: Outcome, outcomes: Sequence[Outcome]) -> list[str]:
    advice = [advice_for(cause) for cause in best.report["causes"] if best.grade < 3]
    untried = all(each.way != SCAN and each.report.get("waking") != FAILED for each in outcomes)
    if not best.grade and untried:
        advice.append("try scanning, which needs no response to flicker")
    if not best.grade:
        advice.append("refix the electrodes at the back of the head, and try again on another day")
        advice.append("someone who can press any switch can scan by that alone, with no EEG")
    return list(dict.fromkeys(advice))
