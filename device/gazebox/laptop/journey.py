"""The steps through which the page leads a newcomer, from the flicker warning to everyday use.

Until the last step the box only rehearses, so it switches nothing and rings no call.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..core import GazeboxError
from ..core.calibration.report import Report
from ..core.calibration.verdict import FAILED, UNTESTED
from ..core.common.compat import Array, Json
from ..core.control.leading.practice import OPEN
from ..core.events import Practised
from ..core.settings import LOOK, SCAN
from ..screen import findings
from ..station.events import StationEvent
from ..station.extension import Hub
from ..station.settings import FLICKER_KEY
from . import _contact
from .answer import Answer, Outcome, Try, advice_for, answer

WELCOME, SOUND, CONTACT, CALIBRATION = "welcome", "sound", "contact", "calibration"
TRIES, ANSWER, USE = "tries", "answer", "use"

# For each step, what its buttons may ask for, and the method of `Journey` that does it.
_ACTIONS = {
    WELCOME: {"look": "_allow", "scan": "_decline", "resume": "_resume"},
    SOUND: {"heard": "_heard", "unheard": "_unheard"},
    CONTACT: {"next": "_after_contact", "switch": "_by_switch"},
    CALIBRATION: {
        "start": "_calibrate",
        "contact": "_recheck",
        "scan": "_scan_instead",
        "answer": "_conclude",
        "use": "_use",
    },
    TRIES: {"start": "_try", "contact": "_recheck", "use": "_use"},
    ANSWER: {"use": "_use", "scan": "_scan_instead", "switch": "_by_switch", "again": "_again"},
    USE: {"again": "_again", "sound": "_resume", "look": "_allow", "scan": "_decline"},
}


class Kept(NamedTuple):
    """A report. `place` is where it was saved, or else `problem` says why it was not."""

    name: str
    html: str
    place: str | None
    problem: str | None = None


Keep = Callable[[Answer, Sequence[Json]], Kept]  # given the electrodes' contact too


class Journey:
    """It outlives a restart of the box, so `hub` is set anew at each start."""

    hub: Hub

    def __init__(self, keep: Keep, step: str = WELCOME) -> None:
        self.step = step
        self.heard = True
        self._tries: list[Try] | None = None  # so far, while they are under way
        self.report: Kept | None = None
        self._keep = keep
        self._contact = _contact.Contact()
        self._electrodes: list[Json] = []  # their contact when calibration began
        self._outcomes: dict[str, Outcome] = {}
        self._answer: Answer | None = None
        self._troubles: list[str] = []
        self._resuming = False
        self._earlier_profile = False  # there was one when this person began, and they have made none

    @property
    def borrows_a_profile(self) -> bool:
        box = self.hub.box
        return self._earlier_profile and box.profile is not None and box.settings.needs_signal

    @property
    def tries(self) -> Json | None:
        """How far they have got."""
        return None if self._tries is None else self.hub.box.status()["leading"]

    @property
    def may_wake(self) -> bool:
        return self.step == USE or (self.tries or {}).get("phase", OPEN) != OPEN

    def act(self, action: str) -> None:
        method = _ACTIONS[self.step].get(action)
        if method is None or self._tries is not None or self.hub.status()["calibration"]:
            raise GazeboxError("the try-out has moved on meanwhile; go on from what the page shows now")
        getattr(self, method)()
        self.hub.do(self.hub.box.rehearse(self.step != USE))

    def interrupt(self, why: str) -> None:
        if self._tries is not None:
            self._tries, self._troubles = None, [f"the tries were cut short: {why}"]
            self.hub.do(self.hub.box.stop(why))

    def follow(self, events: Sequence[StationEvent], samples: Array) -> None:
        if self.step in (SOUND, CONTACT, CALIBRATION):
            self._contact.take(samples, self.hub.box.electrodes)
        for event in events:
            if event["event"] == "profile" or (event["event"] == "calibrated" and event["verdict"] != FAILED):
                self._earlier_profile = False
            if event["event"] == "calibrated" and self.step in (CALIBRATION, TRIES):
                self._calibrated(event)
            elif event["event"] == "tried" and self._tries is not None:
                self._tries.append(Try(event["wanted"], event["woke"], event["chose"], event["seconds"]))
            elif event["event"] == "practised" and self._tries is not None:
                self._tried(self._tries, event)

    def view(self) -> Json:
        electrodes = self._contact.electrodes() if self.step == CONTACT else []
        readiness, advice = _contact.advice(electrodes)
        shown = self._answer if self.step == ANSWER else None
        return {
            "step": self.step,
            "resuming": self._resuming,
            "contact": {"electrodes": electrodes, "readiness": readiness, "advice": advice},
            "troubles": self._troubles,
            "tried": list(self._outcomes),
            "tries": self.tries,
            "answer": shown and shown._replace(outcomes=[])._asdict(),
            "report": self.report and {"place": self.report.place, "problem": self.report.problem},
        }

    @property
    def _way(self) -> str:
        return self.hub.box.settings.choose

    def _go(self, step: str, troubles: Sequence[str] = ()) -> None:
        self.step, self._troubles = step, list(troubles)

    def _choose_by(self, way: str) -> None:
        if way != self._way:
            self.hub.change_setting("box.choose", way)

    def _allow(self) -> None:
        if not self.hub.status()["flicker_acknowledged"]:
            self.hub.change_setting(FLICKER_KEY, True)
        self._begin(LOOK)

    def _decline(self) -> None:
        self._begin(SCAN)
        if self.hub.status()["flicker_acknowledged"]:  # that may have been for someone else
            self.hub.change_setting(FLICKER_KEY, False)

    def _begin(self, way: str) -> None:
        if self.step == WELCOME and not self.hub.box.settings.needs_signal:
            self.hub.change_setting("box.gate", None)
        self._choose_by(way)
        if self.step == WELCOME:
            self._earlier_profile = self.hub.box.profile is not None
            self._go(SOUND)

    def _by_switch(self) -> None:
        self._choose_by(SCAN)
        self.hub.change_setting("box.gate", "none")
        self._go(USE)

    def _resume(self) -> None:
        self._resuming = True
        self._go(SOUND)

    def _heard(self) -> None:
        self.heard = True
        if self.hub.box.settings.needs_signal:
            self._go(CONTACT)
        else:
            self._use()

    def _unheard(self) -> None:
        self._heard()
        self.heard = False

    def _after_contact(self) -> None:
        self._go(USE if self._resuming else CALIBRATION)

    def _recheck(self) -> None:
        self._go(CONTACT)

    def _calibrate(self) -> None:
        self._electrodes, self._troubles = self._contact.electrodes(), []
        self.hub.do(self.hub.box.calibrate())

    def _calibrated(self, report: Report) -> None:
        troubles = list(dict.fromkeys(advice_for(cause) for cause in report["causes"]))
        if not findings.parts(report):
            self._go(CALIBRATION, [f"the calibration was cut short: {trouble}" for trouble in troubles])
        elif report["verdict"] == FAILED:
            self._outcomes[self._way] = Outcome(self._way, report)
            self._go(CALIBRATION, troubles)
        else:
            self._note_calibration(report)

    def _note_calibration(self, report: Report) -> None:
        used = findings.as_used(report, self._way == SCAN)
        electrodes = dict(findings.rows(used, self.hub.box.profile)).get("Electrodes")
        self._outcomes[self._way] = Outcome(self._way, used, electrodes)
        self._go(TRIES)

    def _scan_instead(self) -> None:
        """A calibration for looking has learned the eyes already."""
        looked = self._outcomes.get(LOOK)
        self._choose_by(SCAN)
        if looked and looked.tries and _eyes_work(looked.report):
            self._note_calibration(looked.report)
        else:
            self._go(CALIBRATION)

    def _try(self) -> None:
        by_eyes = self.hub.box.settings.gate != "none" and _eyes_work(self._outcomes[self._way].report)
        self.hub.do(self.hub.box.practise(by_eyes))
        self._tries, self._troubles = [], []

    def _tried(self, tries: list[Try], result: Practised) -> None:
        if result["stopped"]:
            self.interrupt(result["stopped"])
        else:
            self._tries = None
            self._outcomes[self._way] = self._outcomes[self._way]._replace(tries=tries)
            self._conclude()

    def _conclude(self) -> None:
        ended = [each for each in self._outcomes.values() if each.tries or each.report["verdict"] == FAILED]
        if not ended:
            raise GazeboxError("there is no answer yet; calibrate first")
        self._answer = answer(ended)
        self.report = self._keep(self._answer, self._electrodes)
        self._go(ANSWER)

    def _use(self) -> None:
        if self.step == ANSWER and self._answer and self._answer.way:
            self._choose_by(self._answer.way)
        self._go(USE)

    def _again(self) -> None:
        self._outcomes, self._resuming = {}, False
        self._go(WELCOME)


def _eyes_work(report: Report) -> bool:
    return report.get("waking") not in (FAILED, UNTESTED)
