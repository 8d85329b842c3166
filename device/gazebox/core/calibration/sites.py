"""Short trials of electrode sites, and which of a series was best. It is loaded at the first trial.

A score multiplies the forecast of waking, a forecast of picking from the response's strength, and the share
of good signal. A trial is short, so a site is called best only if it leads every other by more than chance
would.
"""

import math

from ..acting.outputs import Outputs
from ..common.compat import Sequence
from ..common.learning import EYES_CLOSED, EYES_OPEN
from ..common.time import RATE, hops
from ..events import Outbox
from ..profile import Profile
from ..settings import Settings
from ..signal.signal import Signal
from ..states import CALIBRATING, ELECTRODES_OFF, FAULT
from .guide import EYES, LOOK, Guide, Step
from .report import Progress, Report
from .trainer import Trainer
from .verdict import FAILED, GOOD, WEAK, nothing_to_learn

LOOKS, LOOK_S, EYES_S = 6, 5.0, 10.0
# host/fitting/checks/sites.py prints these: the strength at which half of the looks pick, the log odds that
# each dB adds, and the standard deviations of the two forecasts' log odds from one trial to the next.
HALFWAY_DB, ODDS_A_DB = 4.9, 0.69
LOOKING_DOUBT, WAKING_DOUBT = 0.96, 0.82
MOST_TRIALS = 12  # nobody counts more beeps

_CLEAR_DEVIATIONS = 1.64
_SERIES_SAMPLES = 30 * 60 * RATE  # since its last trial
_BEEP_HOPS, _GAP_HOPS = hops(0.5), hops(1.5)


class Site:
    """`score` is the chance that a first try works, roughly, and `doubt` its standard deviation."""

    def __init__(self, parts: Sequence[tuple[float, float]], usable: float = 1.0) -> None:
        """Each part is a chance, and the doubt of its log odds."""
        self.score, variance = usable, 0.0
        for chance, doubt in parts:
            self.score *= chance
            variance += ((1 - chance) * doubt) ** 2
        self.doubt = max(self.score * math.sqrt(variance), 0.02)

    def beats(self, other: "Site") -> bool:
        return self.score - other.score > _CLEAR_DEVIATIONS * math.sqrt(self.doubt**2 + other.doubt**2)


def look_chance(decibels: float) -> float:
    return 1 / (1 + math.exp(ODDS_A_DB * (HALFWAY_DB - decibels)))


def strength_db(trainer: Trainer) -> float | None:
    strengths = [trainer.survey.strength(hz) for hz in trainer.frequencies]
    decibels = [10 * math.log10(max(strength, 1)) for strength in strengths if strength is not None]
    return sum(decibels) / len(decibels) if decibels else None


class Series:
    def __init__(self, outbox: Outbox, outputs: Outputs) -> None:
        self.sites: list[Site] = []
        self._outbox, self._outputs = outbox, outputs
        self._last_at = 0

    def refusal(self, settings: Settings, state: str, advice: str, electrodes: Sequence[str]) -> str | None:
        """`advice` is the alarm's."""
        if not settings.needs_signal:
            return nothing_to_learn()["causes"][0]["advice"]
        if electrodes:
            return "this box has several electrodes, and calibration ranks them; calibrate instead"
        if state == CALIBRATING:
            return "the box is already calibrating; wait for it or stop it"
        if state == ELECTRODES_OFF:
            return "the electrodes are off; put them on first"
        return "the box cannot try a site now: " + advice if state == FAULT else None

    def trial(self, settings: Settings, frequencies: Sequence[float], first: bool) -> Guide:
        now = self._outbox.samples
        if first or now - self._last_at > _SERIES_SAMPLES or len(self.sites) == MOST_TRIALS:
            self.sites = []
        self._last_at = now
        return _Trial(self, Trainer(settings, frequencies), self._outbox, self._outputs)

    def fail(self, cause: str, advice: str) -> None:
        self._outbox.emit({"event": "site_failed", "cause": cause, "advice": advice})
        self._outputs.tone(FAILED)


class _Trial(Guide):
    """Beeps its own number first. At the end it plays good or weak, and beeps the number of the best."""

    def __init__(self, series: Series, trainer: Trainer, outbox: Outbox, outputs: Outputs) -> None:
        self._series = series
        self._number = len(series.sites) + 1
        self._beeps, self._beep_in = self._number, _BEEP_HOPS
        self._scored = False
        super().__init__(trainer, outbox, outputs)

    def script(self) -> list[Step]:
        steps = super().script()
        steps[0].tone = None  # the calibration's opening would be taken for one
        steps[0].hops = max(steps[0].hops, self._number * _BEEP_HOPS + _GAP_HOPS)
        return steps

    def tasks(self) -> list[Step]:
        settings, lamps = self._trainer.settings, len(self._trainer.frequencies)
        if settings.scans:
            return [Step(name, seconds, tone) for name, seconds, tone in EYES]
        eyes = [Step(EYES_CLOSED, EYES_S, "close_eyes"), Step(EYES_OPEN, EYES_S, "open_eyes")]
        looks = [Step(LOOK, LOOK_S, "look", index % lamps) for index in range(LOOKS)]
        return looks if settings.gate == "none" else eyes + looks

    def progress(self, step: Step) -> Progress:
        progress = super().progress(step)
        progress["trial"] = self._number
        return progress

    def step(self, signal: Signal) -> tuple[Report, Profile | None] | None:
        self._beep_in -= 1
        if self._beeps and not self._beep_in:
            self._beeps, self._beep_in = self._beeps - 1, _BEEP_HOPS
            self._outputs.tone("look")
        if self._scored:
            return None if self._beeps else ({"verdict": GOOD, "causes": []}, None)
        outcome = super().step(signal)
        return None if self._scored else outcome

    def finish(self) -> tuple[Report, Profile | None]:
        trainer, sites = self._trainer, self._series.sites
        report, _ = trainer.finish()
        decibels, waking = strength_db(trainer), trainer.wake_rate()
        if waking is None and trainer.settings.gate != "none":
            waking = 0.0  # too little of the eyes' signal was usable
        parts = [] if waking is None else [(waking, WAKING_DOUBT)]
        parts += [] if decibels is None else [(look_chance(decibels), LOOKING_DOUBT)]
        usable = 1 - sum(trainer.survey.troubles.values()) / trainer.survey.hops
        sites.append(Site(parts, usable))
        scores = [site.score for site in sites]
        best = scores.index(max(scores))
        rivals = [n + 1 for n, site in enumerate(sites) if n != best and not sites[best].beats(site)]
        self._outbox.emit(
            {
                "event": "site",
                "trial": self._number,
                "scores": [round(100 * score) for score in scores],
                "best": best + 1,
                "rivals": rivals,
                "wake_rate": None if waking is None else round(waking, 2),
                "strength_db": None if decibels is None else round(decibels, 1),
                "usable": round(usable, 2),
            }
        )
        self._outputs.darken()
        self._outputs.tone(WEAK if rivals else GOOD)
        self._scored, self._beeps, self._beep_in = True, best + 1, _GAP_HOPS
        return report, None

    def announce(self, report: Report) -> None:
        """A trial that was cut short takes no number."""
        if not self._scored:
            self._series.fail(report["causes"][0]["cause"], report["causes"][0]["advice"])
