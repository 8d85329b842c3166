"""Notices a stalled stream that plays a stretch again, which would pass for the steadiest response of all.

Once resampled, a loop's passes fall on different instants, so their samples differ. The heights at which
the smoothed slope turns do not, and there are only about 33 a second to remember.

Its first pass, and the first turns of its second, count as signal. A tone with next to no noise, as from a
signal generator, is a loop too.
"""

from ..common.compat import Array, np, shift_in
from ..common.time import HOP, hops

_TURNS = 1200  # 20 s of the busiest signal
_RUN = 10  # turns that must match, which take about a third of a second
_REACH, _WIDTH = 12, 3  # in samples. The slope is then mostly of 4 to 20 Hz, with neither offset nor mains
_STEPS_A_UV = 160
_SPAN = 1 << 15  # heights wrap round, so that they and their differences fit int16
# Resampling moves a height by under 0.2 % of the largest, and runs of real EEG differ by over 2 %.
# A strong response repeats every few turns, so the slack is mostly a share of what it leaves unexplained.
_SHARE_OF_UNREST, _SHARE_OF_HEIGHT = 0.01, 0.001
_CYCLE_TURNS = 10  # the most in one cycle of a response, with its harmonics
_HOLD_HOPS = hops(1)  # a slight turn may show in one pass and not in the next


class Loops:
    def __init__(self) -> None:
        away = np.arange(-_REACH, _REACH + 1) / _WIDTH
        kernel = away * np.exp(away * away * -0.5)
        self._kernel = kernel * (_STEPS_A_UV / np.dot(kernel, away))
        self._samples: Array = np.zeros(HOP + 2 * _REACH + 4)
        self._heights: Array = np.zeros(_TURNS, dtype=np.int16)
        self._hold_hops = 0

    def hears_again(self, raw: Array) -> bool:
        """Is shown every readable hop."""
        self._hold_hops = max(0, self._hold_hops - 1)
        heights = self._new_heights(raw)
        if heights:
            shift_in(self._heights, np.array(heights, dtype=np.int16))
            if self._run_recurs():
                self._hold_hops = _HOLD_HOPS
        return self._hold_hops > 0

    def _run_recurs(self) -> bool:
        heights = self._heights
        largest = max([abs(height - _SPAN // 2) for height in heights[-_RUN:].tolist()])
        if not recurs(heights, _RUN, int(largest * (_SHARE_OF_UNREST + _SHARE_OF_HEIGHT)) + 1):
            return False
        recent = heights[-_RUN - _CYCLE_TURNS :].tolist()
        unrest = max(
            [
                min([abs(earlier - recent[n + _CYCLE_TURNS]) for earlier in recent[n : n + _CYCLE_TURNS : 2]])
                for n in range(_RUN)
            ]
        )
        return recurs(heights, _RUN, int(unrest * _SHARE_OF_UNREST + largest * _SHARE_OF_HEIGHT) + 1)

    def _new_heights(self, raw: Array) -> list[int]:
        shift_in(self._samples, raw)
        slope = np.convolve(self._samples, self._kernel)[2 * _REACH : -2 * _REACH]
        steps = slope[2:-1] - slope[1:-2]
        heights = []
        for start in np.nonzero(steps[1:] * steps[:-1] < 0)[0].tolist():
            # The quartic through five samples, where the parabola through the middle three has its top.
            first, before, top, after, last = slope[start : start + 5].tolist()
            rise, bend = after - before, after - top + (before - top)
            at = rise / bend * -0.5
            third, fourth = last - first - 2 * rise, last + first - 2 * top - 4 * bend
            height = top + at * (rise / 4 + (at * at - 1) * (third + at * fourth / 2) / 12)
            heights.append((int(height) + _SPAN // 2) % _SPAN)
        return heights


def recurs(values: Array, count: int, slack: float) -> bool:
    """Whether the last `count` values have come before, each to within `slack`."""
    run, ends = values[-count:], values[count - 1 : -1]
    first, last = run[:: count - 1].tolist()
    for start in np.nonzero((ends >= last - slack) & (ends <= last + slack))[0].tolist():
        if abs(values[start] - first) <= slack and np.max(abs(values[start : start + count] - run)) <= slack:
            return True
    return False
