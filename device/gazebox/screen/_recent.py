"""What the page shows of past events, as the status holds none of it."""

from collections import deque

from ..core.calibration.report import Report
from ..core.common.compat import Json
from ..station.events import StationEvent

_RECENT_EVENTS = 30
_UNSHOWN = ("signal", "calibration_step", "screen_step", "clock")
_FLEETING = ("pick", "select")  # kept only while newest, or a spelled word would push out a call
_STRUGGLE_SHOWN_S = 1800


class Recent:
    def __init__(self) -> None:
        self.events: deque[StationEvent] = deque(maxlen=_RECENT_EVENTS)
        self.offer: Json | None = None  # a scan's latest, until the scan or its round is over
        self.site: StationEvent | None = None  # how the last trial of a site ended
        self.failure: Report | None = None  # of the last calibration; it left no profile to hold its report
        self._struggle: StationEvent | None = None  # until the patient gets through

    def note(self, event: StationEvent) -> None:
        if "seq" in event and event["event"] not in _UNSHOWN:
            if self.events and self.events[-1]["event"] in _FLEETING:
                self.events.pop()
            self.events.append(event)
        if event["event"] == "offer":
            self.offer = {"target": event["target"], "again": event["again"], "answered": False}
        elif event["event"] == "steady_lamp" and event["index"] is None and self.offer:
            self.offer = self.offer | {"answered": True}
        elif event["event"] in ("state", "timeout", "question"):
            self.offer = None
        elif event["event"] in ("site", "site_failed"):
            self.site = event
        elif event["event"] == "calibrated":
            self.failure, self.site = event if event["verdict"] == "failed" else None, None
        elif event["event"] == "profile":
            self.failure = self.site = None
        elif event["event"] in ("struggling", "select"):
            self._struggle = event if event["event"] == "struggling" else None

    def struggle(self, now: float) -> StationEvent | None:
        struggle = self._struggle
        return struggle if struggle and now - struggle["t"] < _STRUGGLE_SHOWN_S else None
