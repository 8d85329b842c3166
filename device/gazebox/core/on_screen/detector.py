"""Uses the phase that a screen reports, without ever depending on it."""

from collections.abc import Sequence

from ..choosing import detector_class
from ..choosing.detector import Detector
from ..choosing.sequential.detector import SequentialDetector
from ..common.compat import Json
from ..common.time import HOP_S
from ..signal.signal import Signal

_OF_PHASE = ("phase", "onset")


def without_phase(model: Json) -> Json:
    return {key: value for key, value in model.items() if key not in _OF_PHASE}


def sequential(frequencies: Sequence[float], model: Json | None, sensitivity: str) -> SequentialDetector:
    made = detector_class("sequential", bool(model and "patterns" in model))(frequencies, model, sensitivity)
    assert isinstance(made, SequentialDetector)
    return made


class ScreenDetector(Detector):
    """`lit` may come at any hop of the look, or never.

    `free` hears the whole look and is never told, so no report can delay its pick. `locked` is there if the
    model has a phase. It joins in once it is told and the flicker has begun, and may pick sooner.
    """

    def adopt(self, model: Json | None) -> None:
        self.free = sequential(self.frequencies, model and without_phase(model), self.sensitivity)
        self.locked = None
        if model and "phase" in model:
            self.locked = sequential(self.frequencies, model, self.sensitivity)
        self.start()

    def watch(self, signal: Signal) -> None:
        self.free.watch(signal)
        if self.locked:
            self.locked.watch(signal)

    def start(self, prior: Sequence[float] | None = None) -> None:
        super().start(prior)
        self.free.undoable = self.undoable
        self.free.start(prior)
        self._prior, self._joined, self._leading = prior, False, self.free
        self._lit_s: float | None = None

    def lit(self, seconds: float) -> None:
        self._lit_s = seconds

    def step(self, signal: Signal) -> int | None:
        pick, self._leading = self.free.step(signal), self.free
        self.evidence = self.free.evidence
        if pick is not None or not self.locked or self._lit_s is None:
            return pick
        if self._lit_s <= -HOP_S / 2:
            self._lit_s += HOP_S
            return None
        if not self._joined:
            self._joined = True
            self.locked.undoable = self.undoable
            self.locked.start(self._prior)
            self.locked.join(self._lit_s)
        pick = self.locked.step(signal)
        self.evidence = [max(both) for both in zip(self.evidence, self.locked.evidence)]
        if pick is not None:
            self._leading = self.locked
        return pick

    def probabilities(self) -> list[float]:
        return self._leading.probabilities()
