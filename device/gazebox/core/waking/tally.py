"""Adds up a gate's evidence for closed eyes while lamps come and go. Loaded only once a menu can be paused.

To a gate, a strong response at 9 or 11 Hz looks like alpha. But a response is one sharp line at a lamp's
frequency, and alpha wanders. So a look that holds such a line is no evidence, nor is the second after it.
"""

from ..common.compat import Array, Sequence, np, shift_in
from ..common.time import HOP, RATE, hops
from ..signal.signal import HISTORY, Signal
from ..signal.spectrum import bin_of, harmonics, periodogram

NEEDED = {"cautious": 3.4, "normal": 1.2, "eager": 0.45}  # `make bench-speller-pause` tries others
_STRANGENESS_WEIGHT = 5.0  # unasked pauses gather where the signal is like neither state
_WINDOW_HOPS = hops(6)
_USUAL = -0.2  # a hop's evidence with open eyes, which stands in where there is none
_FADING_HOPS = hops(1)
_FADED = -0.5

_SIZE = 512  # of every second sample, to spare a Pico's heap
_AROUND = bin_of(3, 2 * _SIZE)
_HARMONICS, _HIGHEST_HZ = 3, 24.0  # closed eyes raise nothing faster
# A line's share of the power around it. Alpha is sharper over a short time, so then it takes more.
_SHARE, _MORE_AT_1_S, _MOST_SHARE = 0.25, 0.5, 0.6


def holds_line(lit: Array, frequencies: Sequence[float]) -> bool:
    """Whether the signal has a response that is strong enough to fool a gate."""
    power = periodogram(lit[::2], _SIZE)
    width = 2 * _SIZE / len(lit)  # in bins, of a pure line
    share = min(_SHARE + _MORE_AT_1_S * RATE / len(lit), _MOST_SHARE)
    for hz in frequencies:
        for line in harmonics(hz, _HARMONICS, _HIGHEST_HZ):
            at = bin_of(line, 2 * _SIZE)
            around = power[max(at - _AROUND, 0) : at + _AROUND + 1]
            if line <= _HIGHEST_HZ and power[at] * width > share * np.sum(around):
                return True
    return False


class Tally:
    """`after_response` counts the hops of darkness since a look that held a line; it is 0 otherwise."""

    def __init__(self, sensitivity: str) -> None:
        self.after_response = 0
        self._needed = NEEDED[sensitivity]
        self._evidence: Array = np.zeros(_WINDOW_HOPS) + _USUAL
        self._lamps: Sequence[float] = ()
        self._lit_hops = 0

    @property
    def faded(self) -> bool:
        """What could have been alpha has gone with the light."""
        count = min(self.after_response - _FADING_HOPS, _WINDOW_HOPS)
        return count > 0 and bool(np.sum(self._evidence[-count:]) < _FADED)

    def step(self, signal: Signal, lamps: Sequence[float], glimpse: tuple[float, float] | None) -> bool:
        """Take a hop in which `lamps` flickered. True if the eyes have been closed."""
        if lamps:
            self.after_response = 0
        elif self.after_response:
            self.after_response += 1
        elif self._responds(signal):
            count, self.after_response = min(self._lit_hops, _WINDOW_HOPS), 1
            self._evidence[-count:] = np.minimum(self._evidence[-count:], _USUAL)
        self._lamps, self._lit_hops = lamps, self._lit_hops + 1 if lamps else 0
        evidence, strangeness = glimpse or (_USUAL, 0.0)
        if 0 < self.after_response <= _FADING_HOPS:
            evidence = min(evidence, _USUAL)
        shift_in(self._evidence, np.array([evidence]))
        enough = np.sum(self._evidence) > self._needed + _STRANGENESS_WEIGHT * strangeness
        return bool(glimpse and enough) and not self._responds(signal)

    def _responds(self, signal: Signal) -> bool:
        count = min(self._lit_hops * HOP, HISTORY)
        return count > 0 and holds_line(signal.recent(count), self._lamps)
