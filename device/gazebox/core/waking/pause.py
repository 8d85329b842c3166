"""Decides that closed eyes pause a menu, and keeps their opening from being a wake.

A `Tally` of the gate's evidence decides most pauses. Besides, eyes that seem closed put the lamps out, as a
response to flicker fades within a second of darkness and alpha does not. Those that stay so pause too.
"""

from ..common.compat import Sequence
from ..common.learning import CORE, load_class
from ..common.time import hops
from ..signal.signal import Signal
from .gate import READY, Gate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .tally import Tally

_LIKELY = 0.5
_OPEN_HOPS = 2
_DARK_HOPS = hops(2)
_DARK_UNPROMPTED_HOPS = hops(4)  # eyes that closed before the gate had seen them open bring no READY
_DARK_UNPROVEN_HOPS = hops(8)  # the gate's belief lingers, so it must last if the tally disagrees
_REOPENED_HOPS = hops(2)
_PAUSE_HOPS = hops(120)  # after this a wake opens the home menu again


class Eyes:
    """`asked` is true from the gate's READY until the eyes are seen open. `shut` is a reason to pause."""

    def __init__(self, gate: Gate) -> None:
        self.asked = self.shut = False
        self.gate = gate
        self._open_hops = _OPEN_HOPS
        self._dark_hops = 0
        self._tally: Tally | None = None  # not every gate gives evidence

    @property
    def open(self) -> bool:
        return self._open_hops >= _OPEN_HOPS

    @property
    def reopened(self) -> bool:
        """They have been open for so long that the gate's answer to their opening has passed."""
        return self._open_hops >= _REOPENED_HOPS

    def follow(self, signal: Signal) -> None:
        """Take a hop by the gate's own belief."""
        if self.gate.step(signal) == READY:
            self.asked, self._open_hops = True, 0
        elif self.gate.closed > _LIKELY:
            self._open_hops = 0
        elif not signal.trouble:
            self._open_hops += 1
        self.asked = self.asked and not self.open

    def step(self, signal: Signal, lamps: Sequence[float]) -> None:
        """Take a hop of a menu, in which these frequencies flickered."""
        self.follow(signal)
        glimpse = self.gate.glimpse
        if glimpse and not self._tally:
            self._tally = load_class(CORE, "waking.tally.Tally")(self.gate.sensitivity)
        tally = self._tally
        sure = tally is not None and tally.step(signal, lamps, glimpse)
        if tally and glimpse and tally.faded:  # the gate would take seconds more to get over the response
            self.asked, self._open_hops = False, max(self._open_hops, _OPEN_HOPS)
        self._dark_hops = 0 if lamps or self.open else self._dark_hops + 1
        self.shut = sure or self._dark_hops >= self._enough_dark_hops()
        if self.shut:
            self._open_hops = 0

    def _enough_dark_hops(self) -> int:
        if not self._tally:
            return _DARK_HOPS if self.asked else _DARK_UNPROMPTED_HOPS
        # Alpha at a lamp's own frequency is struck from the tally, so there darkness has to tell.
        return _DARK_HOPS if self.asked and self._tally.after_response else _DARK_UNPROVEN_HOPS


class Pause:
    """The `menu` that closed eyes have paused, if any, and those eyes while they are `reopening`."""

    def __init__(self, menu: str | None = None, eyes: Eyes | None = None) -> None:
        self.menu, self.reopening = menu, eyes
        self._hops_left = _PAUSE_HOPS

    def step(self, signal: Signal) -> bool:
        """Take a hop of waiting. True while the eyes have yet to reopen, as that is no wake."""
        self._hops_left = max(0, self._hops_left - 1)
        if not self._hops_left:
            self.menu = self.reopening = None
        eyes = self.reopening
        if eyes:
            eyes.follow(signal)
            if eyes.reopened:
                self.reopening = None
                eyes.gate.resume()
        return self.reopening is not None
