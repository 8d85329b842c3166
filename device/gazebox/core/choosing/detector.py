"""The interface that every detector shares."""

from ..common.compat import Json, Sequence
from ..common.learning import Learner
from ..signal.signal import Signal


class Detector:
    """Is shown every hop: through `watch` while the lamps are dark, through `step` after `start`.

    `model` is what the class's learner returned, or None. A damaged one raises ProfileError.
    `evidence` holds each target's progress toward being chosen, from 0 to 1.
    """

    needs_model = False  # true where the method has no default, and picks nothing until calibrated
    undoable: Sequence[int] = ()  # set before `start`: targets whose pick does nothing that cannot be undone

    def __init__(self, frequencies: Sequence[float], model: Json | None, sensitivity: str) -> None:
        self.frequencies = list(frequencies)
        self.evidence = [0.0] * len(frequencies)
        self.sensitivity = sensitivity
        self.adopt(model)

    @classmethod
    def learner(cls, frequencies: Sequence[float]) -> Learner:
        return Learner()

    @classmethod
    def shortest_s(cls) -> float:
        """A shorter look could never pick anything."""
        return 0.0

    def adopt(self, model: Json | None) -> None:
        """Use this model from the next look on."""

    def watch(self, signal: Signal) -> None:
        """Take a hop of background."""

    def start(self, prior: Sequence[float] | None = None) -> None:
        """The lamps begin to flicker. `prior` says how likely each target is; a detector may ignore it."""
        self.evidence = [0.0] * len(self.frequencies)

    def lit(self, seconds: float) -> None:
        """After `start`, where it is known: how long the lamps have flickered when the next hop begins."""

    def step(self, signal: Signal) -> int | None:
        """Take a hop of the look. Returns the chosen target's index, once there is one."""
        raise NotImplementedError

    def probabilities(self) -> list[float]:
        """How likely each target is, given that one is looked at."""
        total = sum(self.evidence)
        return [share / total if total else 1 / len(self.evidence) for share in self.evidence]
