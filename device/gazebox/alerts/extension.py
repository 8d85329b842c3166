"""Tells a carer's phone what the box is ringing about, and tells the box when it cannot."""

import time
from typing import Literal, TypedDict

from ..core import GazeboxError
from ..core.common.compat import Array, Json
from ..station.events import StationEvent
from ..station.extension import Extension, Hub
from ._messages import BOX, URGENT, Message, trial
from ._sender import Attempt, Sender, Timing
from ._service import Service
from ._watch import Watch
from .settings import AlertsSettings

_TEST_SHOWN_S = 60


class ServiceStatus(TypedDict):
    label: str
    problem: str | None
    test: Literal["sending", "sent", "failed"] | None


class AlertsExtension(Extension):
    """Apprise is loaded here, before the board opens, as that takes too long for a running loop."""

    def __init__(self, table: Json, timing: Timing | None = None) -> None:
        self._settings = AlertsSettings(table)
        self._timing = timing or Timing()
        self._senders = [Sender(service, self._timing) for service in _services(self._settings)]
        self._usable = [sender for sender in self._senders if not sender.service.refusal]
        if not self._usable:
            raise GazeboxError(self._senders[0].service.refusal)
        self._watch = Watch(self._settings)
        self._test: Message | None = None
        self._test_ended_at: float | None = None

    def start(self, hub: Hub) -> None:
        self._hub = hub
        for sender in self._usable:
            sender.start()

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        status = self._hub.status()
        for message in self._watch.step(status, events):
            self._post(message)
        services = self.status()
        for number, service in enumerate(services, 1):
            self._hub.notice(f"alerts-{number}", service["problem"])
        self._report_test(services, status["t"])

    def stop(self) -> None:
        for sender in self._usable:
            sender.close()
        status = self._hub.status()
        what = "The box has stopped" if "alerts" in status["features"] else "The box's alerts have failed"
        unanswered = " A call is still unanswered." if status["calling"] else ""
        last = Message(BOX, URGENT, "Stopped", f"{what}, so no call will reach this phone.{unanswered}")
        deadline = time.monotonic() + self._timing.farewell_s
        attempts = [(sender.problem, Attempt(sender.service, last)) for sender in self._usable]
        for down, attempt in attempts:
            if not down:
                attempt.problem(deadline)

    def send_test(self) -> None:
        """Call it on the main loop. The outcome comes in `status`, and for a minute as a notice."""
        if all(service["test"] != "sending" for service in self.status()):
            self._test, self._test_ended_at = trial(), None
            self._hub.notice("alerts-test", None)
            self._post(self._test)

    def status(self) -> list[ServiceStatus]:
        """One for each address, with no secrets. "sent" means that the service took it, and no more."""
        return [self._status_of(sender) for sender in self._senders]

    def _status_of(self, sender: Sender) -> ServiceStatus:
        service, tested, problem = sender.service, sender.tested, sender.problem
        status = ServiceStatus(label=service.label, problem=service.refusal, test=None)
        if problem:
            status["problem"] = f"alerts are not reaching a phone: {_complaint(service, problem)}"
        if self._test and service.refusal:
            status["test"] = "failed"
        elif tested and tested[0] is self._test:
            status["test"] = "failed" if tested[1] else "sent"
        elif self._test:
            status["test"] = "sending"
        return status

    def _post(self, message: Message) -> None:
        for sender in self._usable:
            sender.post(message)

    def _report_test(self, services: list[ServiceStatus], now: float) -> None:
        if self._test_ended_at is not None:
            if now - self._test_ended_at > _TEST_SHOWN_S:
                self._hub.notice("alerts-test", None)
        elif self._test and all(service["test"] != "sending" for service in services):
            self._test_ended_at = now
            outcomes = ", ".join(f"{service['label']} {service['test']}" for service in services)
            self._hub.notice("alerts-test", f"test alert: {outcomes}")


def try_each(table: Json) -> list[tuple[bool, str]]:
    """Sends a test with no box running, and waits. For each address: whether it was accepted, and a line."""
    services = _services(AlertsSettings(table))
    deadline = time.monotonic() + Timing().patience_s
    attempts = [None if service.refusal else Attempt(service, trial()) for service in services]
    outcomes = []
    for service, attempt in zip(services, attempts):
        problem = attempt.problem(deadline) if attempt else None
        complaint = _complaint(service, problem) if problem else service.refusal
        outcomes.append((not complaint, complaint or f"{service.label} accepted the test; check the phone"))
    return outcomes


def _services(settings: AlertsSettings) -> list[Service]:
    if not settings.enabled:
        raise GazeboxError("alerts are off; set alerts.urls, as docs/builder/setting-up.md describes")
    return [Service(number, url, settings.name) for number, url in enumerate(settings.urls, 1)]


def _complaint(service: Service, problem: str) -> str:
    return f"{service.label} {problem}; check the network and alerts.urls"
