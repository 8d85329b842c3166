"""Calibrates several electrodes: each alone, as a one-channel box would, and together. Not for a Pico."""

import math

from ..choosing.spatial.learner import SpatialLearner
from ..common.compat import Json, Sequence
from ..profile import VERSION, Profile
from ..settings import Settings
from ..signal.electrodes import Electrodes
from ..signal.signal import Signal
from ..waking.gesture.spatial import SpatialGateLearner
from ._trial import Contender, Score
from .report import Cause, Report
from .trainer import Trainer
from .verdict import FAILED, Findings, judge, share

_MOST_TROUBLE = 0.3  # of the time


class _Alone:
    def __init__(self, label: str, trainer: Trainer) -> None:
        self.label, self.trainer, self.signal = label, trainer, Signal()
        self.left_out_hops = 0

    def is_sound(self) -> bool:
        survey = self.trainer.survey
        return max(self.left_out_hops, sum(survey.troubles.values())) <= _MOST_TROUBLE * survey.hops

    def merit(self) -> float:
        """Picks are few, so the response's strength, in dB, counts too. With no looks, the order stays."""
        strengths = [self.trainer.survey.strength(hz) for hz in self.trainer.frequencies]
        decibels = [10 * math.log10(max(strength, 1)) for strength in strengths if strength is not None]
        return self.trainer.looking()[0].merit() + sum(decibels) / max(len(decibels), 1)


class SpatialTrainer(Trainer):
    """Its own `survey` is of whichever electrode leads, and serves the guide's signal check and search."""

    def __init__(self, settings: Settings, frequencies: Sequence[float], labels: Sequence[str]) -> None:
        self._labels = labels
        self._alone = [_Alone(label, Trainer(settings, frequencies)) for label in labels]
        self._eyes = SpatialGateLearner(labels)
        super().__init__(settings, frequencies)

    def aim_at(self, frequencies: Sequence[float]) -> None:
        super().aim_at(frequencies)
        self._lamps = SpatialLearner(frequencies, self._labels)
        for each in self._alone:
            each.trainer.aim_at(frequencies)

    def begin(self, label: int | str | None, lit_s: float | None = None) -> None:
        for each in self._alone:
            each.trainer.begin(label, lit_s)
        super().begin(label, lit_s)
        self._eyes.begin(label)
        self._lamps.begin(label)
        if lit_s is not None:
            self._lamps.lit(lit_s)

    def step(self, signal: Signal) -> None:
        assert isinstance(signal, Electrodes)
        left_out = signal.left_out()
        for column, each in enumerate(self._alone):
            each.left_out_hops += each.label in left_out
            each.signal.push(signal.raw[:, column])
            each.trainer.step(each.signal)
        self._eyes.step(signal)
        self._lamps.step(signal)
        super().step(signal)

    def finish(self, need_lamps: bool = False) -> tuple[Report, Profile | None]:
        self.begin(None)
        sound = [each for each in self._alone if each.is_sound()] or self._alone
        ranked = sorted(sound, key=lambda each: -each.merit())
        best = ranked[0].trainer
        score, model = best.looking()
        lamps = self._lamps.model() if self.settings.detector == "sequential" else None
        if lamps:
            together = held_out_score(self._lamps, self.settings.sensitivity)
            if any(together.worse_than(each.trainer.looking()[0]) for each in ranked):
                lamps = None
            else:
                score, model = together, lamps
        eyes = self._eyes.model() if self.settings.gate == "gesture" else None
        findings = Findings(score, best.survey, self._eyes.wake_rate() if eyes else best.wake_rate(), model)
        findings.causes = [_poor_contact(each.label) for each in self._alone if each not in sound]
        report = judge(self.settings, self.frequencies, findings, need_lamps)
        # With no response at the set frequencies, the ranking says nothing of which electrode sees best.
        first, *others = (each.trainer.survey.tuning for each in ranked if each.trainer.survey.tuning)
        first.explain(report, others)
        lamps = lamps if report["looking"] != FAILED else None
        report["electrodes"] = [{"label": each.label, "hit_rate": _hit_rate(each.trainer)} for each in ranked]
        report["together"] = lamps is not None
        if report["verdict"] == FAILED:
            return report, None
        table: Json = best.table(report) | {"version": VERSION, "electrodes": _in_use(ranked, lamps, eyes)}
        table["detector"]["spatial"], table["gate"]["spatial"] = lamps, eyes
        return report, Profile(table)


def held_out_score(learner: SpatialLearner, sensitivity: str) -> Score:
    score, untroubled = Score(len(learner.frequencies)), Signal()
    for trial, detector in learner.held_out(sensitivity):
        contender = Contender(detector)
        contender.score = score
        contender.start(trial.lit_s)
        for _ in trial.hops:
            contender.step(untroubled)
        contender.end(trial.label)
    return score


def _in_use(ranked: Sequence[_Alone], *models: Json | None) -> list[str]:
    modelled = [label for model in models if model for label in model["electrodes"]]
    return list(dict.fromkeys([each.label for each in ranked] + modelled))


def _hit_rate(trainer: Trainer) -> float | None:
    score = trainer.looking()[0]
    return share(sum(score.right), sum(score.looks))


def _poor_contact(label: str) -> Cause:
    return {
        "cause": "electrode",
        "label": label,
        "advice": f"electrode {label} had poor contact and was left out; refix it",
    }
