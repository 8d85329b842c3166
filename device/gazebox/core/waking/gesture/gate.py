"""The default gate: eyes open, closed for a few seconds, then open again.

Each hop's `bands` become one score in `contrast`, and `course` follows the scores through time. The odds of a
held closure sound the tone, and those of a completed one wake the box. Both count for less while the spectrum
resembles neither calibrated state, since false wakes gather in such stretches, and while `drowsiness` sees
sleep. A hop that is no evidence leaves the model standing still.

Alpha that fades a few seconds into a rest looks the same as opening the eyes, so it can wake the box.
"""

from ...common.compat import Array, Json
from ...common.time import hops
from ...signal.signal import Signal
from ..gate import CANCEL, READY, WAKE, Gate, GateLearner
from .bands import band_powers
from .contrast import Contrast
from .course import Course
from .drowsiness import Drowsiness
from .learner import GestureLearner
from .population import POPULATION

_BLIND_HOPS = hops(1.5)  # without evidence for longer, the eyes may have done anything
_OVERSTAY_HOPS = hops(10)  # from READY; the course nearly always gives up sooner
_GIVEN_UP = 0.02
_NO_ODDS = -99.0
_RETRY_HOPS = hops(20)  # someone who was missed tries again within this
_RETRY_RELIEF = 0.25  # log odds; false wakes come in clusters too, so more would add to them
_REPEAT_HOPS = hops(18)  # from the end of a doubted gesture to the end of the next
_DOZING_TONE, _UNCALIBRATED_TONE = 1.0, 0.15  # log odds; a wake needs no tone, so the tone can ask for more
_AWAKE, _UNKNOWN, _RESTING = 0.02, 0.4, 0.99  # chances that the eyes are closed


class GestureGate(Gate):
    """A gesture that only its ending makes clear brings WAKE with no READY before it."""

    def __init__(self, model: Json | None, sensitivity: str, population: Json = POPULATION) -> None:
        super().__init__(model, sensitivity)
        self._contrast = Contrast(model, population)
        self._course = Course(population["timing"], self._contrast.gap)
        self._drowsiness = Drowsiness(model)
        self._ready_odds, self._wake_odds = population["thresholds"][sensitivity]
        self._blind_hops = 0
        self._ready_hops = self._repeat_hops = 0
        self._retry_hops, self._calibrated = 0, model is not None
        self._woke = False
        self._odds = _NO_ODDS
        self.resume()

    @classmethod
    def learner(cls) -> GateLearner:
        return GestureLearner(POPULATION)

    def resume(self) -> None:
        self._restart(_AWAKE if self._woke else _UNKNOWN)
        self.closed = 0.0

    def expect_retry(self) -> None:
        if self._calibrated:  # else dozing cannot be told well enough
            self._retry_hops = _RETRY_HOPS

    def step(self, signal: Signal) -> str | None:
        return self.take(band_powers(signal))

    def glance(self, signal: Signal) -> float | None:
        return self._weigh(band_powers(signal))

    def _weigh(self, bands: Array | None) -> float | None:
        score = None if bands is None else self._score(bands)
        return None if score is None else float(self._course.evidence(score))

    def take(self, bands: Array | None) -> str | None:
        score = None if bands is None else self._score(bands)
        self._retry_hops = 0 if self.dozing else max(0, self._retry_hops - 1)
        self._repeat_hops = max(0, self._repeat_hops - 1)
        if score is None:
            self.glimpse = None
            self._blind_hops = min(self._blind_hops + 1, _BLIND_HOPS)
            if self._blind_hops < _BLIND_HOPS:
                return None
            return self._abandon(max(self.closed * _RESTING, _UNKNOWN))
        self._blind_hops, self._woke = 0, False
        course, strangeness, drowsiness = self._course, self._strangeness(), self._drowsiness
        course.step(score)
        self.glimpse = float(course.evidence(score)), strangeness
        self.closed = course.closed()
        before, odds = self._odds, course.completed(strangeness) if self.closed < 0.5 else _NO_ODDS
        self._odds = odds
        # A second try gets the benefit of the doubt only once its odds have stopped rising.
        nearly = self._retry_hops and _NO_ODDS < odds < before and before > self._wake_odds - _RETRY_RELIEF
        if odds > self._wake_odds + drowsiness.doubt(self._repeat_hops > 0) or nearly:
            self._woke, self._retry_hops, self._repeat_hops = True, 0, 0
            self.resume()
            return WAKE
        if odds < before and before > self._wake_odds:  # enough from someone awake, who will now try again
            self._repeat_hops = _REPEAT_HOPS
            return self._abandon(_AWAKE)
        if not self._ready_hops:
            needed = self._ready_odds + drowsiness.doubt() + (0 if self._calibrated else _UNCALIBRATED_TONE)
            needed += _DOZING_TONE if drowsiness.slow else 0
            if not drowsiness.sleep_hops and course.held(strangeness) > needed and course.ripe():
                self._ready_hops = 1
                return READY
            return None
        self._ready_hops += 1
        if self._ready_hops > _OVERSTAY_HOPS:
            return self._abandon(_RESTING)
        if course.under_way() < _GIVEN_UP:
            self._ready_hops = 0
            if self.closed < 0.5:  # the tone came and the eyes opened, and yet it was not enough
                self.expect_retry()
            return CANCEL
        return None

    def _score(self, bands: Array) -> float | None:
        if self._has_woken(bands):
            self._contrast.forget_sleep()
        return self._contrast.score(bands)

    def _has_woken(self, bands: Array) -> bool:
        slept = self._drowsiness.sleep_hops
        self.dozing = self._drowsiness.dozing(bands)
        return bool(slept and not self._drowsiness.sleep_hops)

    def _strangeness(self) -> float:
        return self._contrast.strangeness()

    def _abandon(self, resting: float) -> str | None:
        answer = CANCEL if self._ready_hops else None
        self._restart(resting)
        return answer

    def _restart(self, resting: float) -> None:
        self._course.restart(resting)
        self._odds = _NO_ODDS
        self._ready_hops = 0
