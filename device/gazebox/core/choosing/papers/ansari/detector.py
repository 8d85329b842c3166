"""Ansari, Singla and Singh's network method: a small network reads the density at two harmonics.

Our readings of what the paper leaves open:

- The network has ten tanh units and softmax outputs, and its inputs are standardised logarithms.
- It learns by gradient descent with momentum and weight decay on cross-entropy, from fixed first weights.
- Its 500 examples are this person's latest, shared evenly among the outputs. The paper pools ten people.
- The paper's cued trials never look at nothing, so we add an output that rest teaches. With no rest in the
  calibration the network picks at every wake, as the paper's does.
"""

import math

from ....common.compat import Any, Array, Json, Sequence, np
from ....common.learning import REST, Learner, numbers
from ...windowed import WindowedDetector
from ._features import LENGTH, WindowLearner, densities
from ._network import Network, rounded

_MOST_EXAMPLES = 500  # where the paper's accuracy levels off
_PASSES_PER_EXAMPLE = 4
_LEAST_SPREAD = 0.1
_CAUTIOUS_OUTPUT = 0.8


def _features(window: Array, frequencies: Sequence[float]) -> Array:
    return np.array([math.log(power + 1e-9) for pair in densities(window, frequencies) for power in pair])


class NetworkLearner(WindowLearner):
    """Trains a little after each new example, so that no hop is slow. The last output stands for rest."""

    def __init__(self, frequencies: Sequence[float]) -> None:
        super().__init__(frequencies)
        self._examples: list[Array | None] = [None] * (len(frequencies) + 1)  # of each class, a row each
        self._network = Network(2 * len(frequencies), len(self._examples))
        self._scaling: tuple[Array, Array] | None = None

    def learn(self, window: Array, label: int | str | None) -> None:
        if isinstance(label, int) or label == REST:
            column = label if isinstance(label, int) else -1
            kept, new = self._examples[column], _features(window, self.frequencies)
            new = new.reshape((1, len(new)))
            kept = new if kept is None else np.concatenate((kept, new), axis=0)
            self._examples[column] = kept[1:] if len(kept) > _MOST_EXAMPLES // len(self._examples) else kept
            classes = [(column, kept) for column, kept in enumerate(self._examples) if kept is not None]
            if len(classes) >= max(2, len(self.frequencies) + (self._examples[-1] is not None)):
                self._train(classes)

    def _train(self, classes: list[tuple[int, Array]]) -> None:
        """A class at a time, as a Pico has no room for all the examples in one array."""
        count = sum([len(kept) for _, kept in classes])
        centre: Any = sum([np.sum(kept, axis=0) for _, kept in classes])
        centre = centre / count
        squares: Any = sum([np.sum((kept - centre) ** 2, axis=0) for _, kept in classes])
        spread = np.sqrt(squares / count) + _LEAST_SPREAD
        self._scaling = centre, spread
        for _ in range(_PASSES_PER_EXAMPLE):
            slopes: list[Any] = [0.0, 0.0]
            for column, kept in classes:  # each weighs the same, however many examples it has
                wanted = np.zeros((len(kept), len(self._examples)))
                wanted[:, column] = 1 / (len(classes) * len(kept))
                more = self._network.gradients((kept - centre) / spread, wanted, 1 / len(classes))
                slopes = [each + slope for each, slope in zip(more, slopes)]
            self._network.descend(slopes)

    def model(self) -> Json | None:
        if self._scaling is None:
            return None
        model = self._network.stored()
        model["centre"], model["spread"] = rounded(self._scaling[0]), rounded(self._scaling[1])
        return model


class AnsariDetector(WindowedDetector):
    needs_model = True
    length = stride = LENGTH

    @classmethod
    def learner(cls, frequencies: Sequence[float]) -> Learner:
        return NetworkLearner(frequencies)

    def adopt(self, model: Json | None) -> None:
        self._network = None
        if model is not None:
            inputs = 2 * len(self.frequencies)
            self._centre = np.array(numbers(model, "centre", inputs, -50, 50))
            self._spread = np.array(numbers(model, "spread", inputs, _LEAST_SPREAD / 2, 50))
            self._network = Network(inputs, len(self.frequencies) + 1, model)

    def judge(self, window: Array) -> tuple[list[float], float] | None:
        if self._network is None:
            return None
        inputs = (_features(window, self.frequencies) - self._centre) / self._spread
        outputs = [float(share) for share in self._network.outputs(inputs.reshape((1, len(inputs))))[0]]
        rest = outputs.pop()
        return outputs, _CAUTIOUS_OUTPUT if self.sensitivity == "cautious" else self.strictness * rest
