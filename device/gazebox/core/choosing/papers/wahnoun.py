"""Wahnoun and colleagues: the strongest frequency (D1), if ten times the mean (D2), twice running (D3).

"A Real-Time Brain-Computer Interface Based on Steady-State Visual Evoked Potentials". Our readings of what it
leaves open:

- Of its three bin sizes we take 1024 ms, that of its table of results. Bins do not overlap.
- Its bank of filters is one unwindowed Fourier line at each target, with no harmonics.
- The mean of "all frequencies" is of the whole spectrum, as none of nine targets can have ten times the mean
  of the nine.
- That spectrum ends at 100 Hz. The paper's ends at 500 Hz, which lowers the mean, but it names no high-pass,
  and drift raises it. A mean to 500 Hz would let most rests through here, where the paper found D2 strict.
  How often this detector picks rests on that one reading.
"""

from ...common.compat import Array, np
from ...common.time import RATE
from ...signal.spectrum import line_power
from ..windowed import WindowedDetector

_TIMES_THE_MEAN = 10


class WahnounDetector(WindowedDetector):
    length = stride = round(1.024 * RATE)
    windows_needed = 2
    _previous: int | None = None

    def judge(self, window: Array) -> tuple[list[float], float]:
        mean_density = float(np.dot(window, window)) / len(window) / (RATE / 2)  # by Parseval's theorem
        powers = [line_power(window, hz) for hz in self.frequencies]
        return powers, self.strictness * _TIMES_THE_MEAN * mean_density

    def forget(self) -> None:
        super().forget()
        self._previous = None

    def decide(self, window: Array) -> int | None:
        previous, self._previous = self._previous, super().decide(window)
        if previous is not None and previous == self._previous:
            return previous
        self.evidence = [share / 2 for share in self.evidence]  # one window is half the way
        return None
