"""A menu is a set of flickering choices and what picking one does. The appliances are the home menu."""

from ..acting.appliances import Appliances
from ..common.compat import Sequence
from ..events import Outbox

HOME = "home"


class Menu:
    """`picked` and `missed` return the name of the menu to look at next, or None to go back to idle."""

    name = HOME
    frequencies: Sequence[float] = ()
    on_lamps = True  # else a screen flickers it, on the `look` event
    home_lamps = False  # it takes the home menu's frequencies and detector, and so its calibration
    always_cautious = False  # whatever the box's sensitivity
    pausable = False  # by closing the eyes
    spoiled = False  # set it to end the look under way with no choice
    settle_s = 1.5  # darkness before each look, for the last response to fade and the gaze to move
    last_pick: int | None = None

    def attach(self, outbox: Outbox, appliances: Appliances) -> None:
        self.outbox = outbox
        self.appliances = appliances

    def shown(self) -> bool:
        """False keeps the menu shut, and holds it in the dark for a while if it is open."""
        return True

    def come_from(self, other: "Menu") -> None:
        """Before `open`, unless the person is back after a pause."""

    def lit(self) -> Sequence[float]:
        """What flickers in the next look. 0 is dark."""
        return self.frequencies

    def open(self) -> bool:
        """The person arrives, by a wake or from another menu. False refuses them."""
        return True

    def prior(self) -> Sequence[float] | None:
        return None

    def undoable(self) -> Sequence[int]:
        """The places whose pick says, switches and calls nothing, and can be taken back."""
        return ()

    def picked(self, index: int, probabilities: Sequence[float]) -> str | None:
        raise NotImplementedError

    def missed(self, probabilities: Sequence[float] | None) -> str | None:
        """A look ended with no choice. `probabilities` is None if its evidence is worth nothing."""
        return None
