"""Gets messages to one service on a thread of its own, so that neither the box nor another service waits.

Only the newest message on each topic is kept, so nothing piles up while a service is down.

An answered call therefore does not ring later. A send that was given up on may still arrive, so a very slow
service can deliver a message twice or out of order.
"""

import threading
import time
from dataclasses import dataclass

from ._messages import ALARM, BOX, CALL, QUIET, TEST, URGENT, Message
from ._service import Service

_MOST_HUNG = 4


@dataclass(frozen=True)
class Timing:
    patience_s: float = 20.0  # for one send
    first_retry_s: float = 1.0
    urgent_retry_s: float = 15.0  # the longest wait while something urgent is unsent
    longest_retry_s: float = 120.0
    stale_s: float = 600.0  # for news; a call or an alarm waits until it is over
    farewell_s: float = 1.5


class Attempt(threading.Thread):
    """One send, which can be given up on: a socket's timeout bounds neither a name look-up nor a trickle."""

    def __init__(self, service: Service, message: Message) -> None:
        super().__init__(name="alert", daemon=True)
        self._service, self._message = service, message
        self._accepted = False
        self.start()

    def run(self) -> None:
        self._accepted = self._service.send(self._message)

    def problem(self, deadline: float) -> str | None:
        """Waits for it. None if the service accepted the message."""
        self.join(max(0.0, deadline - time.monotonic()))
        if self.is_alive():
            return "does not answer"
        return None if self._accepted else "cannot be reached or refused the message"


class Sender:
    """No method blocks. `problem` is that of the last send, and `tested` the last test with its problem."""

    def __init__(self, service: Service, timing: Timing) -> None:
        self.service = service
        self.problem: str | None = None
        self.tested: tuple[Message, str | None] | None = None
        self._timing = timing
        self._waiting: dict[str, tuple[Message, float]] = {}
        self._hung: list[Attempt] = []
        self._lock, self._news = threading.Lock(), threading.Event()
        self._closed = False

    def start(self) -> None:
        threading.Thread(target=self._run, name="alerts", daemon=True).start()

    def post(self, message: Message) -> None:
        with self._lock:
            self._waiting[message.topic] = message, time.monotonic()
        self._news.set()

    def close(self) -> None:
        self._closed = True
        self._news.set()

    def _run(self) -> None:
        timing = self._timing
        retry_s = timing.first_retry_s
        while True:
            self._news.clear()
            if self._closed:
                return
            if not (message := self._next()):
                self._news.wait()
                continue
            self.problem = problem = self._try(message)
            self._settle(message, problem)
            if problem:
                longest_s = timing.urgent_retry_s if message.level == URGENT else timing.longest_retry_s
                self._news.wait(min(retry_s, longest_s))
            retry_s = min(2 * retry_s, timing.longest_retry_s) if problem else timing.first_retry_s

    def _next(self) -> Message | None:
        with self._lock:
            oldest = time.monotonic() - self._timing.stale_s
            self._waiting = {
                topic: (message, at)
                for topic, (message, at) in self._waiting.items()
                if at > oldest or (message.level == URGENT and topic in (CALL, ALARM, TEST))
            }
            waiting = [message for message, _ in self._waiting.values()]
        if not waiting and self.problem:  # only a message that gets through can end the notice
            return Message(BOX, QUIET, "Alerts work again", "Some earlier alerts may not have reached you.")
        # A test is tried only once, and must not wait for ever behind a call that keeps failing.
        return min(waiting, key=lambda m: (m.level, m.topic != TEST, m.topic != CALL), default=None)

    def _try(self, message: Message) -> str | None:
        self._hung = [attempt for attempt in self._hung if attempt.is_alive()]
        if len(self._hung) >= _MOST_HUNG:
            return "does not answer"
        try:
            attempt = Attempt(self.service, message)
        except RuntimeError:
            return "cannot be tried, as the box is short of memory"
        self._hung.append(attempt)
        return attempt.problem(time.monotonic() + self._timing.patience_s)

    def _settle(self, message: Message, problem: str | None) -> None:
        if message.topic == TEST:
            self.tested = message, problem
        if not problem or message.topic == TEST:
            with self._lock:
                if message.topic in self._waiting and self._waiting[message.topic][0] is message:
                    del self._waiting[message.topic]
