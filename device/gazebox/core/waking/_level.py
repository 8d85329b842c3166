"""Punsawad and Wongsawat's gate: alpha above three quarters of its calibrated peak (equation 9).

The paper leaves open whether the peak is a maximum over time too. We take it so: the highest line from 9 to
11 Hz in any 2 s window with closed eyes. The paper has no check on its calibration, so `wake_rate` is ours.
"""

from ..common.compat import Array, Json, np
from ..common.learning import EYES_CLOSED, EYES_OPEN, numbers
from ..common.time import HOP, RATE, hops
from ..signal.signal import Signal
from ..signal.spectrum import bin_of, hamming, periodogram
from ..signal.windows import STRICTNESS, Windows
from .gate import WAKE, Gate, GateLearner

_LENGTH = 2 * RATE
_SIZE = 1024
_TAPER = hamming(_LENGTH)
_SHARE_OF_PEAK = 0.75
_WINDOWS_PER_CLOSURE = hops(3) + 1  # as many as fit in a closure of 5 s
_MOST_CLOSURES = 64


def _alpha(window: Array) -> float:
    return float(np.max(periodogram(window, _SIZE, _TAPER)[bin_of(9, _SIZE) : bin_of(11, _SIZE) + 1]))


class LevelLearner(GateLearner):
    def __init__(self) -> None:
        self._windows = Windows(_LENGTH, HOP)
        self._highest = 0.0
        self._peaks: dict[str, list[float]] = {EYES_OPEN: [], EYES_CLOSED: []}
        self.begin(None)

    def begin(self, label: int | str | None) -> None:
        self._label = str(label)
        self._levels: list[float] = []
        self._windows.restart()

    def step(self, signal: Signal) -> None:
        window = self._windows.take(signal)
        if window is None or self._label not in self._peaks:
            return
        self._levels.append(_alpha(window))
        if self._label == EYES_CLOSED:
            self._highest = max(self._highest, self._levels[-1])
        if len(self._levels) == _WINDOWS_PER_CLOSURE:
            self._peaks[self._label] = self._peaks[self._label][1 - _MOST_CLOSURES :] + [max(self._levels)]
            self._levels = []

    def model(self) -> Json | None:
        return {"peak": [self._highest]} if self._highest else None

    def wake_rate(self) -> float | None:
        """Closures that pass the level. None do on purpose if open eyes pass it as often."""
        if not all(self._peaks.values()):
            return None
        level = _SHARE_OF_PEAK * self._highest
        closed, opened = [
            sum(peak > level for peak in self._peaks[label]) / len(self._peaks[label])
            for label in (EYES_CLOSED, EYES_OPEN)
        ]
        return closed if closed > opened else 0.0


class LevelGate(Gate):
    choose_s = 4.0
    needs_model = True

    def __init__(self, model: Json | None, sensitivity: str) -> None:
        super().__init__(model, sensitivity)
        peak = 0.0 if model is None else numbers(model, "peak", 1, 1e-12, 1e9)[0]
        self._level = STRICTNESS[sensitivity] * _SHARE_OF_PEAK * peak
        self._windows = Windows(_LENGTH, HOP)

    @classmethod
    def learner(cls) -> GateLearner:
        return LevelLearner()

    def resume(self) -> None:
        self.closed = 0.0
        self._windows.restart()

    def step(self, signal: Signal) -> str | None:
        window = self._windows.take(signal)
        share = _alpha(window) / self._level if self._level and window is not None else 0.0
        self.closed = min(1.0, share)
        return WAKE if share > 1 else None
