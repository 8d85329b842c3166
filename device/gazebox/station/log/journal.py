"""Decides what goes into the log, and keeps the notices: problems that do not stop the box."""

from ...core.common.compat import Any, Sequence
from ...core.common.time import RATE
from ...core.status import SignalStatus
from ..events import Note, StationEvent
from ._summary import SignalSummary
from .files import Log
from .timeline import Clock

# These only move an output, or say again what another event has said.
_UNLOGGED = (
    "lamps",
    "steady_lamp",
    "offer",
    "prompt",
    "wake_lamp",
    "relay",
    "tone",
    "panel",
    "state",
    "look",
    "keys",
    "released",
)


class Journal:
    """Events pass through here. Those that are logged come out with `run`, `seq` and perhaps `time`."""

    def __init__(self, log: Log, clock: Clock) -> None:
        self.log, self.clock = log, clock
        self.notices: dict[str, str] = {}
        self.samples = 0
        self._summary = SignalSummary()
        self._events: list[StationEvent] = []

    @property
    def uptime(self) -> float:
        return self.samples / RATE

    def add(self, events: Sequence[StationEvent]) -> None:
        for event in events:
            logged = event["event"] not in _UNLOGGED
            self._events.append(self.log.add(event, self.clock.at(event["t"])) if logged else event)

    def note(self, event: Note) -> None:
        stamped: Any = {"t": self.uptime}  # first, as in the core's events
        stamped.update(event)
        self.add([stamped])

    def notice(self, name: str, text: str | None) -> None:
        if text != self.notices.get(name):
            if text is None:
                del self.notices[name]
            else:
                self.notices[name] = text
            self.note({"event": "notice", "name": name, "text": text})

    def watch(self, signal: SignalStatus, samples: int, summary_s: float) -> None:
        self._summary.add(signal, samples)
        if self._summary.samples >= summary_s * RATE:
            self.sum_up()

    def sum_up(self) -> None:
        if self._summary.samples:
            self.note(self._summary.event())
            self._summary = SignalSummary()

    def take(self) -> list[StationEvent]:
        events, self._events = self._events, []
        return events
