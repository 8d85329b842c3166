"""Keeps a connection to the broker on a thread of its own, so that the box never waits for it.

State is retained, and published afresh on every connection. A parcel (a command or a notice) is sent now
or never: only after the broker has just answered, and never again on a later connection.

Only a broker that hangs between that answer and the parcel can act late.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from ._session import Access, Lost, Session

T = TypeVar("T")

ONLINE, OFFLINE = "online", "offline"
PATIENCE_S = 3.0

_PROOF_EVERY_S = 2.0  # with the patience, this bounds how late an incoming command can be
_FIRST_RETRY_S, _LONGEST_RETRY_S = 0.5, 15.0
_MOST_WAITING = 256


@dataclass(frozen=True, eq=False)
class Parcel:
    topic: str
    payload: str
    retained: bool = False  # an incoming one that the broker kept from before this connection
    made_at: float = field(default_factory=time.monotonic)


class Courier:
    """No method but `close` blocks. Assign `retained` a new dict to change it. `problem` may be None."""

    def __init__(
        self, access: Access, availability: str, subscriptions: list[str], patience_s: float
    ) -> None:
        self.retained: dict[str, str] = {}
        self.published: dict[str, str] = {}  # the last `retained` that the broker is known to have
        self.connected = False
        self.problem: str | None = None
        self._access, self._availability, self._subscriptions = access, availability, subscriptions
        self._patience_s = patience_s
        self._outgoing: deque[Parcel] = deque(maxlen=_MOST_WAITING)
        self._delivered: deque[Parcel] = deque(maxlen=_MOST_WAITING)
        self._incoming: deque[Parcel] = deque(maxlen=_MOST_WAITING)
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="mqtt", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def send(self, parcel: Parcel) -> bool:
        """False if it is dropped at once. Once the broker has it, it appears in `delivered`."""
        if connected := self.connected:
            self._outgoing.append(parcel)
        return connected

    def delivered(self) -> list[Parcel]:
        return list(_drain(self._delivered))

    def incoming(self) -> list[Parcel]:
        return list(_drain(self._incoming))

    def fresh(self, parcel: Parcel) -> bool:
        return not parcel.retained and time.monotonic() - parcel.made_at <= self._patience_s

    def close(self) -> None:
        self._closing.set()
        self._thread.join(self._patience_s if self.connected else 0)

    def _run(self) -> None:
        retry_s = _FIRST_RETRY_S
        while not self._closing.is_set():
            began = time.monotonic()
            session = None
            try:
                session = Session(
                    self._access, (self._availability, OFFLINE), self._receive, self._patience_s
                )
                self._serve(session)
            except Lost as lost:
                self.problem = str(lost)
            except Exception as error:  # paho raises all kinds at a malformed packet; the thread must live
                self.problem = f"cannot be understood ({type(error).__name__}); check mqtt.host and mqtt.port"
            self.connected = False
            if session:
                session.abort()
            retry_s = _FIRST_RETRY_S if time.monotonic() - began > _LONGEST_RETRY_S else retry_s
            self._closing.wait(retry_s)
            retry_s = min(2 * retry_s, _LONGEST_RETRY_S)

    def _serve(self, session: Session) -> None:
        session.open(self._subscriptions)
        self._outgoing.clear()
        self.published = {}
        self._update(session)
        self.connected, self.problem = True, None
        session.publish(self._availability, ONLINE, retain=True)
        proved_at = time.monotonic()
        while not self._closing.is_set():
            session.poll()
            self._deliver(session)
            if self.retained != self.published or time.monotonic() - proved_at > _PROOF_EVERY_S:
                self._update(session)
                proved_at = time.monotonic()
        self._deliver(session)
        session.publish(self._availability, OFFLINE, retain=True)
        session.prove()

    def _update(self, session: Session) -> None:
        retained = self.retained
        for topic, payload in retained.items():
            if self.published.get(topic) != payload:
                session.publish(topic, payload, retain=True)
        session.prove()
        self.published = retained

    def _deliver(self, session: Session) -> None:
        if self._outgoing:
            session.prove()  # a broker that has hung would act on the parcels whenever it came to
            parcels = [parcel for parcel in _drain(self._outgoing) if self.fresh(parcel)]
            for parcel in parcels:
                session.publish(parcel.topic, parcel.payload)
            session.prove()
            self._delivered.extend(parcels)

    def _receive(self, topic: str, payload: str, retained: bool) -> None:
        self._incoming.append(Parcel(topic, payload, retained))


def _drain(waiting: deque[T]) -> Iterator[T]:
    for _ in range(len(waiting)):
        yield waiting.popleft()
