"""The daemon's loop, one turn at a time, and the hub through which extensions reach it."""

import queue
import time
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar

from ..core import RATE, GazeboxError
from ..core.common.compat import Json
from ..core.events import Event
from ..station.events import StationEvent
from ..station.extension import Extension
from ..station.station import Station
from ..station.status import StationStatus
from ._disk import need_room
from ._extensions import Extensions, logger
from ._recorder import Recorder
from .editing import targets
from .editing.references import relabel

T = TypeVar("T")

_MOST_WAITING = 1000
_ROOM_SAMPLES = 10 * RATE
_WORK_S = 0.25  # of each turn, at most, before the samples come first


class Daemon:
    """A `Hub`. It never sleeps, so it runs as fast as its board delivers samples."""

    def __init__(self, station: Station, extensions: Extensions) -> None:
        self.station, self.box = station, station.box
        self._extensions, self.extensions = extensions, extensions.running
        self._recorder = Recorder(station)
        self._work: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = queue.SimpleQueue()
        self._closed = False
        self._check_room_at = 0
        station.features.append("recordings")

    def add(self, name: str, extension: Extension) -> None:
        """Starts it. Raises GazeboxError if it cannot."""
        self._extensions.add(name, extension)

    def turn(self) -> tuple[list[StationEvent], int]:
        """Returns the events, and how many samples were processed."""
        deadline = time.monotonic() + _WORK_S
        for _ in range(self._work.qsize()):
            self._carry_out(*self._work.get())
            if time.monotonic() > deadline:
                break
        self._watch_the_disk()
        events, samples = self.station.turn()
        self._recorder.on_hop(events, samples)
        for event in events:
            if event["event"] == "setting" and "renamed" in event:
                relabel(self._extensions.menus(), event["renamed"])
        self._extensions.on_hop(events, samples)
        return events, len(samples)

    def close(self, reason: str = "asked") -> None:
        """The board is made safe first, as an extension may take its time."""
        self._closed = True
        self._recorder.close()
        try:
            self.station.close(reason)
        finally:
            while not self._work.empty():
                _refuse(self._work.get()[1], "the box is stopping; try again when it is back")
            self._extensions.close()
            self.station.store.writer.close()

    def submit(self, work: Callable[[], T]) -> Future[T]:
        future: Future[T] = Future()
        if self._closed or self._work.qsize() >= _MOST_WAITING:
            _refuse(future, "the box is busy or stopping; try again")
        else:
            self._work.put((work, future))
        return future

    def do(self, events: list[Event]) -> None:
        self.station.do(events)

    def status(self) -> StationStatus:
        return self.station.status()

    def sample_clock(self) -> tuple[float, float] | None:
        source = getattr(self.station.board, "source", None)
        return (source.unread_at, source.period) if source else None

    def notice(self, name: str, text: str | None) -> None:
        self.station.notice(name, text)

    def change_setting(self, key: str, value: Any, confirmed: bool = False) -> None:
        self.station.set_setting(key, value, confirmed)

    def targets(self) -> Json:
        return targets.describe(self.station)

    def edit_targets(self, rows: list[Json], confirmed: bool = False) -> bool:
        return targets.edit(self.station, rows, confirmed)

    def check_contact(self) -> None:
        self.station.check_contact()

    def restart(self) -> None:
        self.station.restart()

    def recall(self, name: str) -> Json | None:
        return self.station.values.recall(name)

    def remember(self, name: str, value: Json) -> None:
        self.station.values.remember(name, value)

    def _watch_the_disk(self) -> None:
        """A quiet box writes so little that it could take hours to find its disk full."""
        store, now = self.station.store, self.station.journal.samples
        if now >= self._check_room_at:
            self._check_room_at = now + _ROOM_SAMPLES
            store.writer.keep("room", partial(need_room, store.folder))

    def _carry_out(self, work: Callable[[], Any], future: Future[Any]) -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except Exception as error:
                if not isinstance(error, GazeboxError):
                    logger.exception("a request failed")
                future.set_exception(error)


def _refuse(future: Future[Any], why: str) -> None:
    if future.set_running_or_notify_cancel():
        future.set_exception(GazeboxError(why))
