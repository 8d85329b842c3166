"""Places a page's frames among the box's samples.

The page reads `now` over its socket, and so can say when a look's first frame was by that clock. The source
dates its samples by the same one. A display's steady delay is left to calibration, as part of the response.
"""

from time import monotonic

from ..core import RATE
from ..station.extension import Hub

_MOST_DOUBT_S = 0.008  # an error of this much undoes what phase gains
_LONGEST_FRAME_S = 0.04
_LATEST_S = 2.0  # a headset's radio can keep the box nearly a second behind


def now() -> float:
    return monotonic()


class Onset:
    """Of the look that has just begun. `pace` turns the samples' Hz into those of `now`."""

    def __init__(self, hub: Hub) -> None:
        self._hub, self._t = hub, hub.status()["t"]
        self._began_at, period = hub.sample_clock() or (now(), 1 / RATE)
        self.pace = 1 / (period * RATE)
        self._told = False

    def report(self, at: float, doubt: float) -> float | None:
        """Tells the box, and returns, how long the keys will have flickered at the next sample.

        A report that is vague, repeated or impossible is passed over, and the look goes on without phase.
        """
        if self._told or not 0 <= doubt <= _MOST_DOUBT_S:
            return None
        # A frame is stamped as it begins, which may be just before the page hears of the look.
        if not self._began_at - _LONGEST_FRAME_S <= at <= min(now() + doubt, self._began_at + _LATEST_S):
            return None
        self._told = True
        lit_s = self._hub.status()["t"] - self._t - (at - self._began_at) * self.pace
        self._hub.box.lit(lit_s)
        return lit_s
