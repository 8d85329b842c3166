"""The text being written, what has been said, and the way back from every change."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from ..choices import SPACE

LONGEST_TEXT = 1000
MOST_MESSAGES = 50
_MOST_SPELLED = 500

_UNDO_DEPTH = 200


@dataclass(frozen=True)
class Place:
    """Where the writer is: the text, the groups opened since its last symbol, and the words passed over."""

    text: str = ""
    groups: tuple[str, ...] = ()
    passed: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Step:
    """A move away from `place`, with the target that made it and what the detector believed, if one did."""

    place: Place
    index: int | None = None
    probabilities: Sequence[float] = ()

    @property
    def doubt(self) -> float:
        return 0.0 if self.index is None else 1 - self.probabilities[self.index]


class Draft:
    """`spelled` are the offensive words that the person has written, which may be suggested from then on."""

    def __init__(self, text: str = "", said: Sequence[str] = (), spelled: Sequence[str] = ()) -> None:
        self.spelled = tuple(spelled)
        self.place = Place(text)
        self.said = deque(said, MOST_MESSAGES)
        self._steps: deque[Step] = deque(maxlen=_UNDO_DEPTH)
        self._unsent: str | None = None

    @property
    def text(self) -> str:
        return self.place.text

    @property
    def last_step(self) -> Step:
        """What `undo` would return to. Text from an earlier run goes a symbol at a time."""
        return self._steps[-1] if self._steps else Step(Place(self.text[:-1]))

    def move(self, place: Place, index: int | None = None, probabilities: Sequence[float] = ()) -> bool:
        """False if the text would be too long."""
        if len(place.text) > LONGEST_TEXT:
            return False
        if place != self.place:
            self._steps.append(Step(self.place, index, probabilities))
            self.place, self._unsent = place, None
        return True

    def undo(self) -> Step:
        step = self.last_step
        if self._steps:
            self._steps.pop()
        if self._unsent and self.said:
            self.said.pop()
        self.place, self._unsent = step.place, None
        return step

    def remember(self, words: Sequence[str]) -> None:
        self.spelled = tuple(dict.fromkeys([*self.spelled, *words]))[-_MOST_SPELLED:]

    def delete_word(self) -> None:
        kept, space, _ = self.text.rstrip().rpartition(SPACE)
        self.move(Place(kept + space))

    def clear(self) -> None:
        self.close_groups()
        self.move(Place())

    def close_groups(self) -> None:
        while self.place.groups:
            self.undo()

    def message(self) -> str:
        """The text, or the last thing said if there is none."""
        return self.text.strip() or (self.said[-1] if self.said else "")

    def send(self) -> str:
        """Move the text to what has been said. Undoing this takes it back, so that it is not learned."""
        message = self.message()
        if self.text.strip():
            self.clear()
            self.said.append(message)
            self._unsent = message
        return message
