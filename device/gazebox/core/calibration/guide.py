"""The one-button calibration: leads the person through it by tones and lamps alone."""

from ..acting.outputs import Outputs
from ..common.compat import Any
from ..common.learning import EYES_CLOSED, EYES_OPEN, REST
from ..common.time import HOP_S, hops
from ..events import Outbox
from ..profile import Profile
from ..signal.quality import ADVICE
from ..signal.signal import Signal
from .report import Cause, Progress, Report
from .search import CANDIDATES_HZ, best_set
from .trainer import Trainer
from .verdict import failure

CHECK, PAUSE, LOOK, TRY = "signal_check", "pause", "look", "try"

_REACTION_S = 1.25
_LOOK_S = 6.0
_TRY_S = 5.0
_TRIALS = 16  # looks and rests that fit in three minutes
EYES = ((EYES_OPEN, 15.0, "open_eyes"), (EYES_CLOSED, 20.0, "close_eyes"), (EYES_OPEN, 15.0, "open_eyes"))


class Step:
    """`index` counts the targets for LOOK, and the candidates for TRY. A task's `tone` precedes it."""

    def __init__(self, name: str, seconds: float, tone: str | None = None, index: int = 0) -> None:
        self.name, self.hops, self.tone, self.index = name, hops(seconds), tone, index


def announce(report: Report, outbox: Outbox, outputs: Outputs) -> None:
    event: Any = {"event": "calibrated"}  # MicroPython has no {**report}
    event.update(report)
    outbox.emit(event)
    outputs.tone(report["verdict"])


class Guide:
    """`earlier` is the profile in force. A shorter guide has other `tasks`, and its own way to `finish`."""

    def __init__(
        self,
        trainer: Trainer,
        outbox: Outbox,
        outputs: Outputs,
        search: bool = False,
        earlier: Profile | None = None,
    ) -> None:
        self._trainer, self._outbox, self._outputs = trainer, outbox, outputs
        self._searching, self.earlier = search, earlier
        self._steps = self.script()
        self._total_hops = sum(step.hops for step in self._steps)
        self._done_hops = 0
        self._enter(self._steps.pop(0))

    def tasks(self) -> list[Step]:
        targets = len(self._trainer.frequencies)
        tasks = [Step(name, seconds, tone) for name, seconds, tone in EYES]
        if self._searching:
            tasks += [Step(TRY, _TRY_S, "look", index) for index in range(len(CANDIDATES_HZ))] * 2
        rounds = max(1, min(4, (_TRIALS - 3) // targets))
        tasks += [Step(LOOK, _LOOK_S, "look", index) for index in range(targets)] * rounds
        return tasks + [Step(REST, _LOOK_S, "rest")] * min(4, _TRIALS - rounds * targets)

    def script(self) -> list[Step]:
        steps = [Step(CHECK, 4.0, "calibrate")]
        pauses: dict[str | None, Step] = {}  # shared, to spare a Pico's heap
        for task in self.tasks():
            steps += [pauses.setdefault(task.tone, Step(PAUSE, _REACTION_S, task.tone)), task]
        return steps

    def finish(self) -> tuple[Report, Profile | None]:
        return self._trainer.finish(need_lamps=True)

    def release(self) -> None:
        """Frees what it has learned. After this it can only `announce`."""
        self._trainer = self._steps = None  # type: ignore[assignment]

    def announce(self, report: Report) -> None:
        announce(report, self._outbox, self._outputs)

    def lit(self, seconds: float) -> None:
        """A screen's report, as for `Detector.lit`. Lamps need none."""

    def add_cause(self, cause: Cause) -> None:
        self._trainer.survey.causes.append(cause)

    def status(self) -> Progress:
        """During a pause, `step` and `lamp` already tell what comes next."""
        return self.progress(self._steps[0] if self._step.name == PAUSE else self._step)

    def progress(self, step: Step) -> Progress:
        return {"step": step.name, "lamp": self._lamp(step), "progress": self._done_hops / self._total_hops}

    def step(self, signal: Signal) -> tuple[Report, Profile | None] | None:
        """Returns the report and any profile once it is over."""
        self._trainer.step(signal)
        self._done_hops += 1
        self._hops_left -= 1
        if self._hops_left:
            return None
        survey = self._trainer.survey
        if self._step.name == CHECK and 2 * sum(survey.troubles.values()) > survey.hops:
            cause = max(sorted(survey.troubles), key=lambda name: survey.troubles[name])
            return failure(cause, ADVICE[cause]), None
        if not self._steps:
            report, profile = self.finish()
            if profile and self.earlier:
                profile.keep_screen_of(self.earlier)
            return report, profile
        step = self._steps.pop(0)
        if self._searching and step.name == LOOK:
            self._searching = False
            self._trainer.aim_at(
                best_set(survey, CANDIDATES_HZ, self._trainer.settings) or self._trainer.frequencies
            )
        self._trainer.begin(step.index if step.name == LOOK else step.name if _is_label(step) else None, 0.0)
        if step.name == TRY:
            survey.begin(CANDIDATES_HZ[step.index])
        self._enter(step)
        return None

    def _lamp(self, step: Step) -> int | None:
        return step.index % len(self._trainer.frequencies) if step.name in (LOOK, TRY) else None

    def _enter(self, step: Step) -> None:
        self._step, self._hops_left = step, step.hops
        seconds, frequencies, lamp = step.hops * HOP_S, self._trainer.frequencies, self._lamp(step)
        self._outputs.darken()
        if step.tone and step.name in (CHECK, PAUSE):
            self._outputs.tone(step.tone)
        if step.name == PAUSE:
            return
        annotation = step.name if _is_label(step) else None
        if lamp is not None:
            hz = CANDIDATES_HZ[step.index] if step.name == TRY else frequencies[lamp]
            annotation = f"{step.name} {hz:g}"
            self._outputs.flicker([0.0] * lamp + [hz], seconds)
        elif step.name == REST:
            self._outputs.flicker(frequencies, seconds)
        event: Any = {"event": "calibration_step", "seconds": seconds, "annotation": annotation}
        event.update(self.progress(step))
        self._outbox.emit(event)


def _is_label(step: Step) -> bool:
    return step.name in (EYES_OPEN, EYES_CLOSED, REST)
