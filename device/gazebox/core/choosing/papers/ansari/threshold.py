"""Ansari, Singla and Singh's threshold method: more power than a gazed-at target has on average.

We read the paper's "any frequency and its harmonic" as the sum of the two, and the largest sum wins. Its
"average peak power" is that sum while the person gazes at the target in calibration, averaged over targets.
"""

from ....common.compat import Array, Json, Sequence
from ....common.learning import Learner, numbers
from ...windowed import WindowedDetector
from ._features import LENGTH, WindowLearner, densities


class ThresholdLearner(WindowLearner):
    def __init__(self, frequencies: Sequence[float]) -> None:
        super().__init__(frequencies)
        self._sums = [0.0] * len(frequencies)
        self._counts = [0] * len(frequencies)

    def learn(self, window: Array, label: int | str | None) -> None:
        if isinstance(label, int):
            self._sums[label] += sum(densities(window, [self.frequencies[label]])[0])
            self._counts[label] += 1

    def model(self) -> Json | None:
        means = [total / count for total, count in zip(self._sums, self._counts) if count]
        return {"threshold": [sum(means) / len(means)]} if means else None


class AnsariThresholdDetector(WindowedDetector):
    needs_model = True
    length = stride = LENGTH

    @classmethod
    def learner(cls, frequencies: Sequence[float]) -> Learner:
        return ThresholdLearner(frequencies)

    def adopt(self, model: Json | None) -> None:
        self._threshold = None if model is None else numbers(model, "threshold", 1, 1e-12, 1e9)[0]

    def judge(self, window: Array) -> tuple[list[float], float] | None:
        if self._threshold is None:
            return None
        return [sum(pair) for pair in densities(window, self.frequencies)], self.strictness * self._threshold
