"""Notices sleep. An arousal from it looks just like the wake gesture, but what came before does not.

Depth needs no waking signal to compare with, so it works in a box that starts during sleep. Dreaming looks
nearly awake, and counts as sleep only when it follows deeper sleep.
"""

from ...common.compat import Array, Json, np
from ...common.learning import numbers
from ...common.time import hops
from .bands import BANDS

# Theta (3 to 6 Hz) over beta (above 20 Hz), so that the amplifier's gain cancels.
_SLOWNESS = np.array([0.0] + [1 / 3] * 3 + [0.0] * (BANDS - 7) + [-1 / 3] * 3)
_MEMORY_HOPS = hops(30)
_MOST_A_HOP = 3.0
_DOZING = 0.65  # in log power, so slowing has about doubled

# Mostly delta and spindles over fast beta, from host/fitting/checks/sleep.py. The weights add up to zero.
_DEPTH = np.array([1.2, 1.2, -0.45, -0.45, -0.1, -0.1, -0.1, 0.5, 0.5, -0.15, -0.15, 0, -0.63, -0.63, -0.64])
_ALERT, _AWAKE, _ASLEEP = -1.0, 0.6, 2.3  # dreaming lies between the last two, so what came before decides
_DEEPEST = 4.0  # or waking from deep sleep would take long to show
_DOUBTED = 0.65  # slowing beyond this asks more of a gesture
_OWN_MARGIN = 1.0
_SETTLED_HOPS = hops(15)
_DREAM_HOPS = hops(2400)
_MOST_DOUBT, _DEEP_DOUBT, _DOUBT_A_SLOWING = 3.0, 0.6, 3.0  # log odds


class Drowsiness:
    """Slowing counts from the calibration, or else from the first half minute. Depth needs neither."""

    def __init__(self, model: Json | None) -> None:
        self._awake = self._lately = self._depth = self._allowance = 0.0
        self._seen = self.sleep_hops = 0
        self.slow = False
        if model is not None:
            opened = np.array(numbers(model, "open", BANDS, -50, 50))
            self._awake, own = float(np.dot(_SLOWNESS, opened)), float(np.dot(_DEPTH, opened))
            # An injured brain can be as slow awake as a healthy one is asleep.
            self._allowance = max(0.0, own + _OWN_MARGIN - _AWAKE)
            self._depth = own - self._allowance
            self._seen = _MEMORY_HOPS

    def dozing(self, bands: Array) -> bool:
        rise = float(np.dot(_SLOWNESS, bands)) - self._awake
        if self._seen < _MEMORY_HOPS:
            self._seen += 1
            self._awake += rise / self._seen
        else:
            self._lately += (max(-_MOST_A_HOP, min(rise, _MOST_A_HOP)) - self._lately) / _MEMORY_HOPS
        depth = float(np.dot(_DEPTH, bands)) - self._allowance
        self._depth = depth = min(self._depth + (depth - self._depth) / self._seen, _DEEPEST)
        if depth > _ASLEEP and self._seen >= _SETTLED_HOPS:
            self.sleep_hops = _DREAM_HOPS
        elif self.sleep_hops:
            self.sleep_hops = self.sleep_hops - 1 if depth > _AWAKE else 0
        self.slow = depth > _AWAKE
        return self._lately > _DOZING or self.slow

    def doubt(self, repeated: bool = False) -> float:
        """The log odds that a gesture needs beyond the usual. Never so many that nobody could call."""
        if repeated:
            return _DEEP_DOUBT if self._depth > _ASLEEP else 0.0
        if self.sleep_hops:
            return _MOST_DOUBT
        if self._depth < _ALERT:  # muscles that relax pass for slowing too
            return 0.0
        return max(0.0, min((self._lately - _DOUBTED) * _DOUBT_A_SLOWING, _MOST_DOUBT))
