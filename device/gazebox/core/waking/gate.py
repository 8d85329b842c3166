"""The interface that every gate shares."""

from ..common.compat import Json
from ..common.learning import Learner
from ..signal.signal import Signal

READY, WAKE, CANCEL = "ready", "wake", "cancel"


class GateLearner(Learner):
    def wake_rate(self) -> float | None:
        """The share of this person's eye closures that should wake the box; None if it cannot be told."""
        return None


class Gate:
    """Is shown every hop while the lamps are dark. This one never wakes, for people who use a switch.

    `model` is what the class's learner returned, or None. A damaged one raises ProfileError.
    `closed` is the belief that the eyes are closed, from 0 to 1. While `dozing`, a pick needs a second look.
    `glimpse` is what the last `step` saw, if anything: the evidence that `glance` would have given, and how
    far the recent signal is from both open and closed eyes.
    """

    needs_model = False  # true where the method has no default, and never wakes until calibrated
    choose_s = 6.0  # how long the lamps flicker after a wake, unless the settings say otherwise
    glimpse: tuple[float, float] | None = None

    def __init__(self, model: Json | None, sensitivity: str) -> None:
        self.closed = 0.0
        self.dozing = False
        self.sensitivity = sensitivity

    @classmethod
    def learner(cls) -> GateLearner:
        return GateLearner()

    def step(self, signal: Signal) -> str | None:
        """Returns READY when the eyes have been closed for long enough, then WAKE or CANCEL."""
        return None

    def glance(self, signal: Signal) -> float | None:
        """In place of `step`: this hop's evidence for closed eyes, from -1 to 1, or None if it has none."""
        return None

    def expect_retry(self) -> None:
        """A try has just come to nothing. A gate may ask a little less of the next, if it comes soon."""

    def resume(self) -> None:
        """Hops were withheld (flicker, calibration, a fault): forget any gesture that was under way."""
