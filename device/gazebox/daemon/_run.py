"""Runs a daemon until a signal stops it.

systemd's watchdog is fed only after samples have been processed. A dead amplifier's gaps count, as the box
must stay up to sound its alarm.
"""

import math
import os
import signal
import time

from ..core import RATE
from ..station.events import StationEvent
from ..station.running.loop import RESTART
from ..station.station import Station
from ._daemon import Daemon
from ._extensions import logger
from ._system import Systemd

_CHORES_SAMPLES = 2 * RATE
_LONGEST_LAG_S = 1.0
_FAREWELL_S = 0.5  # before a restart, for the answer to reach whoever asked


class Signals:
    """Only sets flags, so that no turn is cut in half."""

    def __init__(self) -> None:
        self.stop: str | None = None
        self.reload = False
        self._in_terminal = os.isatty(2)  # where SIGHUP means that its window was closed
        for name in ("SIGTERM", "SIGINT", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):  # the last two differ between Unix and Windows
                signal.signal(getattr(signal, name), self._note)

    def _note(self, number: int, _: object) -> None:
        name = signal.Signals(number).name
        if name == "SIGHUP" and not self._in_terminal:
            self.reload = True
        else:
            self.stop = name


class Pace:
    """Holds a simulation to `speed` times real time. After a stall it goes on from there, without a rush."""

    def __init__(self, speed: float) -> None:
        self._rate = RATE * speed
        self._due = time.monotonic()

    def wait(self, samples: int) -> None:
        now = time.monotonic()
        self._due = max(self._due + samples / self._rate, now - _LONGEST_LAG_S)
        time.sleep(max(0.0, self._due - now))


def run(daemon: Daemon, signals: Signals, systemd: Systemd, pace: Pace | None) -> bool:
    """However this ends, the board is closed: lamps dark, fault output raised. True asks for a restart."""
    station, reason, chores_at = daemon.station, "crash", 0
    restart_at = math.inf
    try:
        systemd.tell("READY=1")
        logger.info("running, with its state in %s", station.store.folder.root)
        while not signals.stop and time.monotonic() < restart_at:
            events, samples = daemon.turn()
            _report(events)
            if samples:
                systemd.feed_watchdog()
            if signals.reload:
                signals.reload = False
                station.reload_settings()
            if station.journal.samples >= chores_at:
                chores_at = station.journal.samples + _CHORES_SAMPLES
                _do_chores(station)
            if station.restart_asked:
                restart_at = min(restart_at, time.monotonic() + _FAREWELL_S)
            if pace:
                pace.wait(samples)
        reason = signals.stop or RESTART
    finally:
        if reason == RESTART:  # systemd must not see a stop, after which it would release the relays
            systemd.be_patient(True)
        else:
            systemd.tell("STOPPING=1")
        daemon.close(reason)
    return reason == RESTART and not signals.stop


def _do_chores(station: Station) -> None:
    fault = station.box.status()["fault"]
    if fault and fault["cause"] == "locked":  # whoever mends the file should not need to restart as well
        station.reload_settings()
    board = station.board
    if hasattr(board, "problems") and hasattr(board, "counters"):
        station.notice("board", "; ".join(board.problems()) or None)
        station.about["counters"] = board.counters()


def _report(events: list[StationEvent]) -> None:
    for event in events:
        if event["event"] == "fault":
            logger.warning("fault: %s", event["advice"])
        elif event["event"] == "electrode" and event["cause"]:
            logger.warning("%s", event["advice"])
        elif event["event"] == "notice" and event["text"] and event["name"] != "electrodes":  # all of them
            logger.warning("%s", event["text"])
