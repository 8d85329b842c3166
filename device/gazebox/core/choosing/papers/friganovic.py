"""Friganović, Medved and Cifrek: three harmonics in the spectrum of the autocorrelation (equations 2 and 3).

That spectrum is the periodogram (the Wiener–Khinchin theorem), and its mean follows from the power of
the block, so neither the lags nor the other frequencies need computing.

"Brain-computer Interface Based on Steady-state Visual Evoked Potentials", doi:10.1109/MIPRO.2016.7522174. Our
readings of what it leaves open:

- Its "Butterworth filter of the 4th order" is `butter(4, [4, 30])`, as its MATLAB would have it, run forward
  over each block.
- The autocorrelation is the plain sum over all lags.
- The mean is of the whole spectrum, 0 to 100 Hz at the paper's own 200 S/s. Most of that is stop band, so
  resting EEG nearly always passes.
"""

from ...common.compat import Array, np
from ...common.time import RATE
from ...signal.butterworth import BandPass
from ...signal.spectrum import harmonics, line_power
from ..windowed import WindowedDetector

_LOW_HZ, _HIGH_HZ = 4.0, 30.0


class FriganovicDetector(WindowedDetector):
    length = 4 * RATE
    stride = RATE // 2

    def judge(self, window: Array) -> tuple[list[float], float]:
        block = BandPass(_LOW_HZ, _HIGH_HZ).run(window)
        sums = [
            sum(line_power(block, line) for line in harmonics(hz, 3, RATE / 2)) for hz in self.frequencies
        ]
        return sums, self.strictness * float(np.dot(block, block)) / len(block) / (RATE / 2)
