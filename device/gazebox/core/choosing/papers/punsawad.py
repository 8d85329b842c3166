"""Punsawad and Wongsawat: the strongest of three harmonics, over the person's baseline (equations 1 to 8).

"Minimal-Assisted SSVEP-based Brain-Computer Interface Device". Our readings of what it leaves open:

- Welch's segment is the whole 2 s block under a Hamming window, as shorter ones blur lamps 1 Hz apart. A
  baseline averages such segments, overlapping by half.
- The band-pass is `butter(4, [5, 40])`, run forward over each block. Harmonics above it are left out.
- Equations 6 to 8 test the mean of a line and its two neighbours, not the line alone. The threshold then
  makes their test redundant.
- Blocks do not overlap, so the paper's 4 s of flicker give a wake two chances.
- The baselines come from all the signal with open eyes, where the paper takes 15 s.
"""

from ...common.compat import Array, Json, Sequence, np
from ...common.learning import EYES_OPEN, REST, Learner, numbers
from ...common.time import RATE
from ...signal.butterworth import BandPass
from ...signal.signal import Signal
from ...signal.spectrum import hamming, harmonics, line_power
from ...signal.windows import Windows
from ..windowed import WindowedDetector

_LENGTH = 2 * RATE
_LOW_HZ, _HIGH_HZ = 5.0, 40.0
_NEIGHBOUR_HZ = 0.25  # the paper's r
_TAPER = hamming(_LENGTH)
_TAPER = _TAPER * (_LENGTH / np.dot(_TAPER, _TAPER)) ** 0.5  # so that powers stay in µV²/Hz


def _harmonic_powers(window: Array, frequencies: Sequence[float]) -> list[Array]:
    """For each target, the mean density at each harmonic and its two neighbours."""
    tapered = BandPass(_LOW_HZ, _HIGH_HZ).run(window) * _TAPER

    def around(hz: float) -> float:
        return sum(line_power(tapered, hz + side * _NEIGHBOUR_HZ) for side in (-1, 0, 1)) / 3

    return [np.array([around(line) for line in harmonics(hz, 3, _HIGH_HZ)]) for hz in frequencies]


class BaselineLearner(Learner):
    """Welch's average over open eyes, as in the paper; over rest, where a recording has no open eyes."""

    def __init__(self, frequencies: Sequence[float]) -> None:
        self._frequencies = frequencies
        self._windows = Windows(_LENGTH, _LENGTH // 2)
        self._sums: dict[str, tuple[int, list[Array]]] = {}
        self._label: str | None = None

    def begin(self, label: int | str | None) -> None:
        self._label = str(label) if label in (EYES_OPEN, REST) else None
        self._windows.restart()

    def step(self, signal: Signal) -> None:
        window = self._windows.take(signal)
        if self._label and window is not None:
            powers = _harmonic_powers(window, self._frequencies)
            count, sums = self._sums.get(self._label, (0, [0 * power for power in powers]))
            self._sums[self._label] = count + 1, [total + power for total, power in zip(sums, powers)]

    def model(self) -> Json | None:
        if not self._sums:
            return None
        count, sums = self._sums[EYES_OPEN if EYES_OPEN in self._sums else REST]
        return {"baselines": [float(np.max(total)) / count for total in sums]}


class PunsawadDetector(WindowedDetector):
    needs_model = True
    length = stride = _LENGTH

    @classmethod
    def learner(cls, frequencies: Sequence[float]) -> Learner:
        return BaselineLearner(frequencies)

    def adopt(self, model: Json | None) -> None:
        count = len(self.frequencies)
        self._baselines = None if model is None else numbers(model, "baselines", count, 1e-12, 1e9)

    def judge(self, window: Array) -> tuple[list[float], float] | None:
        if self._baselines is None:
            return None
        powers = _harmonic_powers(window, self.frequencies)
        features = [max(0.0, float(np.max(power)) - base) for power, base in zip(powers, self._baselines)]
        return features, self.strictness * sum(self._baselines) / len(self._baselines)
