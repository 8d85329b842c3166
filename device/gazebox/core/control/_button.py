"""What the carer asks for with the one button, beyond the acknowledgement that every press is."""

from ..board import HOLD_S
from ..common.time import hops

SITE_PRESSES = 5  # in quick succession, start the trial of a site
# In quick succession, with the last one held:
ASK_PRESSES, REST_PRESSES, OFF_PRESSES, PRACTICE_PRESSES = 2, 3, 4, 5

_BURST_HOPS = hops(1.25)  # a longer gap ends a succession
_HELD_ON_HOPS = hops(4)  # beyond a hold: the carer is still waiting for the calibration's notes


class Button:
    """`presses` counts the succession. One in which a press answered or stopped something is `anxious`."""

    def __init__(self) -> None:
        self.presses, self.anxious = 0, False
        self._hold_hops = self._burst_hops = 0

    def edge(self, down: bool, busy: bool) -> None:
        self._hold_hops = hops(HOLD_S) + _HELD_ON_HOPS if down else 0
        if down:
            if not self._burst_hops:
                self.presses, self.anxious = 0, False
            self.presses += 1
            self.anxious = self.anxious or busy
            self._burst_hops = _BURST_HOPS

    def step(self) -> str | None:
        """Returns "held", "held_on" or "site" in the hop that completes it."""
        left, ended = self._hold_hops, self._burst_hops == 1
        self._hold_hops, self._burst_hops = max(0, self._hold_hops - 1), max(0, self._burst_hops - 1)
        if ended and not (self._hold_hops or self.anxious) and self.presses >= SITE_PRESSES:
            return "site"
        return "held" if left == _HELD_ON_HOPS + 1 else "held_on" if left == 1 else None
