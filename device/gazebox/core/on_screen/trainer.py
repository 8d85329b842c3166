"""Learns a set of keys as `Trainer` learns the lamps, on the electrodes of the profile in force."""

from collections.abc import Sequence
from copy import copy

from ..calibration.report import Report
from ..calibration.spatial import held_out_score
from ..calibration.trainer import Trainer
from ..calibration.verdict import FAILED, Findings, judge
from ..choosing.spatial.learner import SpatialLearner
from ..settings import Settings
from ..signal.signal import Signal
from .models import Calibrated

_STRONGER = "raise the keys' contrast and then their size, or put the screen 60 cm away"
_ADVICE = {
    "weak_response": f"responses are weak; {_STRONGER}",
    "mistakes": "wrong keys were chosen; put the screen 60 cm away, or set sensitivity to cautious",
}


class ScreenTrainer(Trainer):
    def __init__(self, settings: Settings, frequencies: Sequence[float], electrodes: Sequence[str]) -> None:
        settings = copy(settings)
        settings.gate = "none"  # the eyes are the button's to calibrate
        self._electrodes = list(electrodes)
        self._together = SpatialLearner(frequencies, electrodes, onset=False) if electrodes[1:] else None
        super().__init__(settings, frequencies)

    def begin(self, label: int | str | None, lit_s: float | None = None) -> None:
        super().begin(label, lit_s)
        if self._together:
            self._together.begin(label)
            if lit_s is not None:
                self._together.lit(lit_s)

    def step(self, signal: Signal) -> None:
        if self._together:
            self._together.step(signal)
        super().step(signal)

    def learned(self) -> Calibrated:
        """In place of `finish`. It is not to be used if its verdict is failed."""
        self.begin(None)
        (score, model), electrodes = self.looking(), self._electrodes[:1]
        if self._together and (spatial := self._together.model()):
            together = held_out_score(self._together, self.settings.sensitivity)
            if not together.worse_than(score):
                score, model, electrodes = together, spatial, spatial["electrodes"]
        report = judge(self.settings, self.frequencies, Findings(score, self.survey, None, model), True)
        report["together"] = len(electrodes) > 1
        return Calibrated(self.frequencies, electrodes, model, _of_keys(report))


def _of_keys(report: Report) -> Report:
    """The verdict's advice is about lamps."""
    deaf = [str(number) for number, key in enumerate(report["targets"], 1) if not key["responds"]]
    which = "any key" if report["verdict"] == FAILED else "key " + ", ".join(deaf)
    advice = _ADVICE | {"no_response": f"no response to {which}; {_STRONGER}"}
    causes = {each["cause"]: advice.get(each["cause"], each["advice"]) for each in report["causes"]}
    report["causes"] = [{"cause": cause, "advice": words} for cause, words in causes.items()]
    report["next"] = None
    return report
