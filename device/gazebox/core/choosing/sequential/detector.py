"""The default detector: weighs each lamp against "nobody is looking", and stops once it is sure enough.

A response keeps its phase and noise does not, so a look is added up coherently from its start. The evidence
is a log-likelihood ratio with heavy-tailed noise, in which each harmonic counts as far as this person shows
it. Strong responders therefore finish early. A burst at a lamp's own frequency that fills the first second or
two of a look, as a sleep spindle can, may still pass for a response.
"""

import math

from ...common.compat import Array, Json, Sequence, np
from ...common.learning import Learner, numbers
from ...common.time import HOP_S, hops
from ...signal.signal import Signal
from ...signal.spectrum import bin_of
from ..detector import Detector
from ._population import THRESHOLDS
from ._strays import Strays
from .frames import BINS, SIZE, Frames
from .learner import MOST_FLOOR, MOST_SNR, SequentialLearner, usual_snr
from .lines import HARMONICS, Lines
from .phase import Phase

# Screens and other people's amplifiers do not share the lamps' clock.
_CLOCK_ERRORS = (-0.004, -0.002, 0.0, 0.002, 0.004)
_CLOCK_ODDS = (0.14, 0.11, 0.5, 0.11, 0.14)
_TAIL = 30.0  # the noise is known only roughly: as well as from this many measurements
_LEAD = 1.5
_BLURRED_LEAD, _BLURRED_HOPS = 6.0, hops(1.5)  # more at first, as lines 1 Hz apart take a second to separate
_LOCKED_FRAMES = hops(0.5)  # the fewest, for evidence with phase
_EARLY_MARGIN = 0.8  # an early pick needs this much more, as waiting would still cost little
_EARLY_HOPS = hops(6)
_USUAL_LAMPS = 4  # more give noise more chances, and fewer give it fewer
_MOST_RELIEF = 0.12
_PRIOR_LIMITS = (0.2, 2.0)  # in even shares; too little to pick a lamp without a response
_USUAL_ALPHA = 0.8  # log of the alpha band over its flanks, with open eyes
_BANDS = [(bin_of(low, SIZE), bin_of(high, SIZE) + 1) for low, high in ((4, 5.5), (8.5, 12), (15.5, 23))]


class SequentialDetector(Detector):
    """`strength` is the leading lamp's evidence, less every margin: it is picked at `threshold`.

    At normal sensitivity, a pick that can be undone is made as at eager.
    """

    thresholds = THRESHOLDS
    fewest_frames = hops(1.25)
    lead_without_phase = 0.0

    def __init__(self, frequencies: Sequence[float], model: Json | None, sensitivity: str) -> None:
        super().__init__(frequencies, model, sensitivity)
        self.threshold = self.thresholds[sensitivity]
        self._lines = self._new_lines(_CLOCK_ERRORS)
        self._strays = Strays(self._new_lines((0.0,)))
        self._clock_odds = np.array([_CLOCK_ODDS])
        lamps = range(len(frequencies))
        self._lamp_of_line = np.array(
            [[float(row == lamp) for lamp in lamps] for row in lamps for _ in range(HARMONICS)]
        )
        self._crowd_margin = max(-_MOST_RELIEF, math.log(len(frequencies) / _USUAL_LAMPS))
        self.start()

    @classmethod
    def learner(cls, frequencies: Sequence[float]) -> Learner:
        return SequentialLearner(frequencies)

    def adopt(self, model: Json | None) -> None:
        count = len(self.frequencies) * HARMONICS
        self._snr, self._learned_floor = usual_snr(self.frequencies), np.ones(count)
        self._phase = Phase(model["phase"], count) if model and "phase" in model else None
        if model is not None:
            self._snr = np.array(numbers(model, "snr", count, 0, MOST_SNR))
            self._learned_floor = np.array(numbers(model, "floor", count, 1, MOST_FLOOR))

    def watch(self, signal: Signal) -> None:
        self._hear(self._strays.lines, signal)
        self._strays.watch()

    def start(self, prior: Sequence[float] | None = None) -> None:
        super().start(prior)
        count = len(self.frequencies)
        low, high = _PRIOR_LIMITS
        self._log_prior = [
            math.log(min(max(share * count, low), high)) for share in prior or [1 / count] * count
        ]
        self._scores = self._log_prior
        ease = self.thresholds["normal"] - self.thresholds["eager"] if self.sensitivity == "normal" else 0.0
        self._ease = [ease if lamp in self.undoable else 0.0 for lamp in range(count)]
        self.strength = -math.inf
        self._hops = 0
        self._power: Array = np.zeros(BINS)
        self._lines.start()
        self._strays.interrupt()
        self._floor = np.maximum(self._learned_floor, self._strays.floor())
        if self._phase:
            self._phase.start()

    def lit(self, seconds: float) -> None:
        if self._phase:
            self._lines.lit_s = seconds

    def join(self, seconds: float) -> None:
        """In place of `lit`, if the look's first hops were missed."""
        self.lit(seconds)
        self._hops = max(0, round(seconds / HOP_S))

    def step(self, signal: Signal) -> int | None:
        self._hops += 1
        self.strength = -math.inf
        weighed = self.weigh(signal)
        return self._decide(*weighed) if weighed else None

    def weigh(self, signal: Signal) -> tuple[list[float], list[float], bool, float] | None:
        """What the look says so far, whatever the prior, or None if this hop is no evidence.

        That is each lamp's evidence, the same without phase, whether it may be acted on, and the margin.
        """
        if not self._hear(self._lines, signal):
            return None
        self._power = self._power + self._spectrum(signal)
        power, seconds = self._lines.measure()
        power, seconds = power / self._floor, seconds / self._floor
        ratios = free = self._without_phase(power, seconds)
        ripe = self._lines.frames >= self.fewest_frames
        haste = _EARLY_MARGIN * max(0, 1 - self._hops / _EARLY_HOPS)
        if self._phase and self._lines.lit_s is not None:
            # A model with phase is sharper, so noise too can reach it sooner.
            locked = [ratio - haste for ratio in self._with_phase(self._phase, seconds)]
            ratios = self._phase.blend(locked, free, ripe)
            ripe = self._lines.frames >= _LOCKED_FRAMES
        return ratios, free, ripe, haste + self._crowd_margin + self._alpha_margin()

    def _decide(self, ratios: list[float], free: list[float], ripe: bool, margin: float) -> int | None:
        self._scores = scores = [ratio + prior for ratio, prior in zip(ratios, self._log_prior)]
        self.evidence = [
            min(max(ratio, 0.0) / max(self.threshold + margin - prior - ease, 0.1), 1.0)
            for ratio, prior, ease in zip(ratios, self._log_prior, self._ease)
        ]
        runner_up, best = sorted(scores + [-math.inf])[-2:]
        leader = scores.index(best)
        # After a drift in timing, a neighbour's phase can fit better. So phase hastens, but never overrules.
        lead = _LEAD + _BLURRED_LEAD * max(0, 1 - self._hops / _BLURRED_HOPS)
        if ripe and best - runner_up >= lead and (ratios is free or self._leads(leader, free)):
            self.strength = best - margin + self._ease[leader]
        return leader if self.strength >= self.threshold else None

    def probabilities(self) -> list[float]:
        odds = [math.exp(score - max(self._scores)) for score in self._scores]
        return [each / sum(odds) for each in odds]

    def _leads(self, lamp: int, free: list[float]) -> bool:
        others = free[:lamp] + free[lamp + 1 :]
        return all(free[lamp] - other >= self.lead_without_phase for other in others)

    def _new_lines(self, clock_errors: Sequence[float]) -> Lines:
        return Lines(self.frequencies, clock_errors)

    def _hear(self, lines: Lines, signal: Signal) -> bool:
        return lines.add(signal.follower(Frames))

    def _spectrum(self, signal: Signal) -> Array:
        frames: Frames = signal.follower(Frames)
        return frames.power

    def _without_phase(self, power: Array, seconds: Array) -> list[float]:
        """For each lamp: responses of random size and phase at its harmonics, against noise alone."""
        by_clock = np.dot(_log_ratio(power, power, self._snr * seconds), self._lamp_of_line)
        peak = float(np.max(by_clock))
        odds = np.dot(self._clock_odds, np.exp(by_clock - peak))[0]
        return [math.log(lamp + 1e-30) + peak for lamp in odds.tolist()]

    def _with_phase(self, phase: Phase, seconds: Array) -> list[float]:
        """Likewise, for responses near the size and phase that calibration found."""
        real, imag, more = self._lines.response()
        seconds = seconds * more
        power = (real * real + imag * imag) * seconds
        real, imag = real - phase.real, imag - phase.imag
        each = _log_ratio(power, (real * real + imag * imag) * seconds, phase.spread * seconds)
        by_lamp: list[float] = np.dot(each.reshape((1, len(each))), self._lamp_of_line)[0].tolist()
        return by_lamp

    def _alpha_margin(self) -> float:
        """Strong alpha suggests closed eyes, and it mimics a response: ask for more."""
        power = self._power[: _BANDS[-1][1]].tolist()
        below, alpha, above = [math.log(sum(power[low:high]) / (high - low)) for low, high in _BANDS]
        return max(0.0, alpha - (below + above) / 2 - _USUAL_ALPHA)


def _log_ratio(power: Array, misfit: Array, spread: Array) -> Array:
    """For each line, in units of its noise: its `power`, and what an expected response leaves of that."""
    each: Array = (_TAIL + 1) * np.log((power + _TAIL) / (misfit / (1 + spread) + _TAIL)) - np.log(1 + spread)
    return each
