"""Learns a person's discriminant from eyes open and eyes closed, and tests it on signal it has not seen.

If it separates the two states less well than the population's discriminant, the profile gets the
population's, with the person's baseline.
"""

import math

from ...common.compat import Array, Json, np
from ...common.learning import EYES_CLOSED, EYES_OPEN
from ...common.time import hops
from ...signal.signal import Signal
from ..gate import GateLearner
from .bands import BANDS, band_powers
from .contrast import SMOOTHING, discriminant

_REACTION_HOPS = hops(1)
_TURN_HOPS = hops(4)  # the two halves take turns this long, so that they share little but the person
_LEAST_HOPS = hops(1)
_MOST_HOPS = hops(600)  # of one state; more would add nothing but rounding error


class _Half:
    """The mean with eyes open and with eyes closed, and the squares about them, by Welford's method."""

    def __init__(self) -> None:
        self.counts = [0, 0]
        self.means: list[Array] = [np.zeros(BANDS), np.zeros(BANDS)]
        self.squares: Array = np.zeros((BANDS, BANDS))

    def add(self, state: int, bands: Array) -> None:
        self.counts[state] += 1
        count = self.counts[state]
        offset = bands - self.means[state]
        self.means[state] = self.means[state] + offset / count
        self.squares += offset.reshape((BANDS, 1)) * (offset * (1 - 1 / count))

    def change(self) -> Array:
        change: Array = self.means[1] - self.means[0]
        return change

    def scatter(self) -> Array:
        return self.squares / sum(self.counts)

    def separation(self, model: Json) -> float:
        """How many standard deviations apart the model puts this half's two states."""
        weights = np.array(model["weights"])
        variance = np.dot(weights, np.dot(self.scatter(), weights))
        return float(np.dot(weights, self.change())) / math.sqrt(max(variance, 0.01))


class GestureLearner(GateLearner):
    def __init__(self, population: Json) -> None:
        self._population = population
        self._halves = (_Half(), _Half())
        self._whole = _Half()
        self._smooth: Array = np.zeros(BANDS)
        self.begin(None)

    def begin(self, label: int | str | None) -> None:
        self._state = 0 if label == EYES_OPEN else 1 if label == EYES_CLOSED else None
        self._age = 0

    def step(self, signal: Signal) -> None:
        if self._state is not None:
            self.take(band_powers(signal))

    def take(self, bands: Array | None) -> None:
        state = self._state
        if bands is None or state is None or self._whole.counts[state] >= _MOST_HOPS:
            return
        self._age += 1
        self._smooth = self._smooth + (bands - self._smooth) * max(SMOOTHING, 1 / max(self._age - 2, 1))
        if self._age > _REACTION_HOPS:
            self._halves[self._whole.counts[state] // _TURN_HOPS % 2].add(state, self._smooth)
            self._whole.add(state, self._smooth)

    def model(self) -> Json | None:
        if not self._enough():
            return None
        own, default = self.separations()
        if own >= default:
            model = discriminant(self._population, self._whole.change(), self._whole.scatter())
        else:
            model = discriminant(self._population)
        model["open"] = self._whole.means[0].tolist()
        rounded: Json = {key: [round(v, 4) for v in model[key]] for key in ("open", "change", "weights")}
        rounded["gap"] = round(model["gap"], 4)
        return rounded

    def wake_rate(self) -> float | None:
        return (
            expected_wake_rate(max(self.separations()), self._population["halfway"])
            if self._enough()
            else None
        )

    def separations(self) -> tuple[float, float]:
        """Of the person's own discriminant, learned on one half and tried on the other; of the default."""
        own = default = 0.0
        usual = discriminant(self._population)
        for taught, tried in (self._halves, (self._halves[1], self._halves[0])):
            own += tried.separation(discriminant(self._population, taught.change(), taught.scatter())) / 2
            default += tried.separation(usual) / 2
        return own, default

    def _enough(self) -> bool:
        return min(self._halves[1].counts) >= _LEAST_HOPS


def expected_wake_rate(separation: float, halfway: float) -> float:
    rise = (max(separation, 0.0) / halfway) ** 2
    return rise / (1 + rise)
