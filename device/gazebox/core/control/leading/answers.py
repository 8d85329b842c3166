"""Yes, no and the call: the menu that takes the home menu's place during a question.

A wrong answer is worse than none, so an answer takes two looks that agree. So does the call, as it would
otherwise have each of several looks in which to ring by chance.
"""

from ...choosing.menu import HOME, Menu
from ...common.compat import Sequence
from ...settings import CALL, Target

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal

YES, NO = "yes", "no"
LABELS = {YES: "Yes", NO: "No"}  # as the languages' files know them

_MOST_MISSES = 2


class Answers(Menu):
    """`lamps` has the target whose lamp each meaning borrows. Until `armed`, it offers only the call."""

    home_lamps = pausable = True  # so closed eyes keep the next look from starting

    def __init__(self, targets: Sequence[Target]) -> None:
        places = sorted(range(len(targets)), key=lambda n: targets[n].output)
        self.lamps = dict(zip((YES, NO), [n for n in places if targets[n].action != CALL]))
        self.lamps.update(zip((CALL,), [n for n, target in enumerate(targets) if target.action == CALL]))
        self.armed = self.disagreed = False
        self.given: str | None = None
        self.awaited: str | None = None
        self._misses = 0

    def offered(self) -> list[str]:
        return ([CALL] if CALL in self.lamps else []) + ([YES, NO] if self.armed else [])

    def label(self, meaning: str) -> str:
        return LABELS.get(meaning) or self.appliances.targets[self.lamps[CALL]].name

    def open(self) -> bool:
        self.awaited, self.disagreed, self._misses = None, False, 0
        return True

    def lit(self) -> Sequence[float]:
        lit = [self.lamps[meaning] for meaning in self.offered()]
        return [hz if n in lit else 0.0 for n, hz in enumerate(self.frequencies)]

    def prior(self) -> Sequence[float]:
        """No lamp is helped by there being fewer."""
        return [1 / len(self.frequencies) if hz else 0.0 for hz in self.lit()]

    def picked(self, index: int, probabilities: Sequence[float]) -> str | None:
        found = [meaning for meaning in self.offered() if self.lamps[meaning] == index]
        if not found:
            return self.missed(None)
        meaning = found[0]
        if meaning == self.awaited:
            self.give(meaning)
            return None
        if self.awaited and meaning != CALL:
            self.disagreed = True
            self.tell("unconfirmed", meaning)
            return None
        self.awaited = meaning
        self.tell("confirm", meaning)
        return HOME

    def missed(self, probabilities: Sequence[float] | None) -> str | None:
        self._misses += 1
        return HOME if (self.armed or self.awaited) and self._misses <= _MOST_MISSES else None

    def give(self, meaning: str) -> None:
        self.given = meaning
        if meaning == CALL:
            self.tell("select", CALL)
            self.appliances.operate(self.lamps[CALL], "gaze")

    def tell(self, what: 'Literal["confirm", "unconfirmed", "select"]', meaning: str) -> None:
        hz = self.frequencies[self.lamps[meaning]] if meaning in self.lamps else 0.0
        self.outbox.emit({"event": what, "hz": hz, "target": self.label(meaning)})
        if what != "unconfirmed":
            self.outbox.tone("confirm" if what == "confirm" else "switched")
