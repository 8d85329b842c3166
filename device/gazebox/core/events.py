"""Events are plain dicts, stamped with the sample count in seconds."""

from .common.time import RATE

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

    from .calibration.report import Cause, Progress, Report

    class Stamps(TypedDict, total=False):
        """The outbox adds `t`, and the log the rest."""

        t: float
        run: int
        seq: int
        time: int

    class _Bare(Stamps):
        event: Literal["timeout"]

    class _Recovered(Stamps):
        event: Literal["recovered"]
        suspended: NotRequired[bool]  # nothing is mended: the carer has said that the electrodes are off

    class _Rest(Stamps):
        event: Literal["rest"]
        on: bool
        by: str

    class _ElectrodesOff(Stamps):
        event: Literal["electrodes_off"]
        seconds: float

    class _Rearmed(Stamps):
        event: Literal["rearmed"]
        by: str

    class _Refused(Stamps):
        event: Literal["refused"]
        what: str
        advice: str

    class _Question(Stamps):
        event: Literal["question"]
        what: str
        target: str | None

    class _Declined(Stamps):
        event: Literal["declined"]
        what: str

    class _Withdrawn(Stamps):
        event: Literal["withdrawn"]
        texts: list[str]

    class _State(Stamps):
        event: Literal["state"]
        state: str

    class _Wake(Stamps):
        event: Literal["wake"]
        by: str

    class _Look(Stamps):
        event: Literal["look"]
        menu: str
        hz: list[float]
        seconds: float

    class _Offer(Stamps):
        event: Literal["offer"]
        target: str
        turn: int
        again: bool

    class _Choice(Stamps):
        event: Literal["confirm", "unconfirmed", "select", "rehearsed"]
        hz: float
        target: str

    class Switch(Stamps):
        event: Literal["switch"]
        target: str
        action: str
        on: bool
        by: str
        text: NotRequired[str]

    class _Unswitched(Stamps):
        event: Literal["unswitched"]
        target: str
        action: str
        on: bool  # what was asked for

    class _Followed(Stamps):
        event: Literal["followed"]
        target: str
        on: bool

    class _Stopped(Stamps):
        event: Literal["stopped"]
        reason: str

    class _Fault(Stamps, Cause):
        event: Literal["fault"]

    class _Electrode(Stamps):
        event: Literal["electrode"]
        label: str
        cause: str | None
        advice: str

    class _Struggling(Stamps):
        event: Literal["struggling"]
        tries: int
        offered: bool

    class _Acknowledged(Stamps):
        event: Literal["acknowledged"]
        what: str

    class _CalibrationStep(Stamps, Progress):
        event: Literal["calibration_step"]
        seconds: float
        annotation: str | None

    class _Calibrated(Stamps, Report):
        event: Literal["calibrated"]

    class _ScreenStep(Stamps):
        """`hz` is empty while the keys are dark."""

        event: Literal["screen_step"]
        menu: str
        hz: list[float]
        seconds: float

    class _ScreenCalibrated(Stamps, Report):
        event: Literal["screen_calibrated"]
        menu: str

    class _Site(Stamps):
        """Trials count from 1. `rivals` are those that the best is not clearly better than."""

        event: Literal["site"]
        trial: int
        scores: list[int]
        best: int
        rivals: list[int]
        wake_rate: float | None
        strength_db: float | None
        usable: float

    class _SiteFailed(Stamps, Cause):
        event: Literal["site_failed"]

    class _Practice(Stamps):
        event: Literal["practice"]
        tries: int

    class _Tried(Stamps):
        event: Literal["tried"]
        wanted: str
        woke: bool | None  # None if the patient was not asked to wake the box
        chose: str | None
        seconds: float

    class Practised(Stamps):
        event: Literal["practised"]
        way: str
        tries: int
        woke: int | None
        right: int
        wrong: int
        whole: int  # tries in which the wake and the choice both worked
        seconds: float | None
        stopped: str | None
        rehearsal: bool

    class _Asked(Stamps):
        event: Literal["asked"]
        text: str

    class Answered(Stamps):
        event: Literal["answer"]
        answer: str
        reason: str | None
        text: str

    class Prompt(Stamps):
        event: Literal["prompt"]
        step: str
        text: str
        lamp: int | None
        turn: int | None

    class _Pick(Stamps):
        event: Literal["pick"]
        menu: str
        hz: float
        kind: str

    class _InMenu(Stamps):
        event: Literal["paused", "left", "spoiled", "unavailable"]
        menu: str

    class _Speak(Stamps):
        event: Literal["speak"]
        text: str

    class _Keys(Stamps):
        """`text` names the lamps whose meaning has just changed."""

        event: Literal["keys"]
        menu: str
        text: str

    class _Released(Stamps):
        """In place of `relay`, as an appliance that has none goes off."""

        event: Literal["released"]
        target: str

    class _Lamps(Stamps):
        event: Literal["lamps"]
        hz: list[float]
        seconds: float

    class _SteadyLamp(Stamps):
        event: Literal["steady_lamp"]
        index: int | None
        seconds: float

    class _WakeLamp(Stamps):
        event: Literal["wake_lamp"]
        hz: float

    class _Relay(Stamps):
        event: Literal["relay"]
        index: int
        target: str
        on: bool

    class _Tone(Stamps):
        event: Literal["tone"]
        name: str

    class Panel(Stamps):
        event: Literal["panel"]
        light: str
        ring: str | None
        fault: bool
        pattern: NotRequired[str]

    _Decision: TypeAlias = _Bare | _State | _Wake | _Look | _Choice | Switch | _Stopped | _Pick | _InMenu
    _ForTheCarer: TypeAlias = (
        _Fault | _Electrode | _Struggling | _Acknowledged | _CalibrationStep | _Calibrated | _Speak
    )
    _Output: TypeAlias = (
        _Lamps | _SteadyLamp | _Offer | _WakeLamp | _Relay | _Tone | Panel | _Keys | _Released
    )
    _Respite: TypeAlias = _Rest | _ElectrodesOff | _Rearmed | _Refused | _Question | _Declined | _Withdrawn
    _Outcome: TypeAlias = (
        _Recovered | _Site | _SiteFailed | _Unswitched | _Followed | _ScreenStep | _ScreenCalibrated
    )
    _Led: TypeAlias = _Practice | _Tried | Practised | _Asked | Answered | Prompt
    Event: TypeAlias = _Decision | _ForTheCarer | _Respite | _Outcome | _Led | _Output

else:
    Answered = Event = Panel = Practised = Prompt = Switch = dict


class Outbox:
    def __init__(self) -> None:
        self.samples = 0
        self._events: list[Event] = []
        self.copies: list[Event] | None = None  # for whoever follows the events from inside the box

    def emit(self, event: Event) -> None:
        stamped: Any = {"t": self.samples / RATE}  # first, where a reader of the log looks for it
        stamped.update(event)
        self._events.append(stamped)
        if self.copies is not None:
            self.copies.append(stamped)

    def tone(self, name: str) -> None:
        """A failure silences the tone for success that the same pick has just earned."""
        success: Any = {"t": self.samples / RATE, "event": "tone", "name": "switched"}
        if name == "failed" and success in self._events:
            self._events.remove(success)
        self.emit({"event": "tone", "name": name})

    def take(self) -> list[Event]:
        events, self._events = self._events, []
        return events
