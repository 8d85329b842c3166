"""The daemon in this process, with its peers on loopback and time in the harness's hands."""

import heapq
import itertools
import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np

from gazebox.alerts._sender import Timing
from gazebox.daemon._assembly import assemble
from gazebox.daemon.settings import TomlDialect
from gazebox.sim import Patient
from gazebox.sim._scalp import Scalp
from gazebox.sim.traced_board import TracedBoard
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer
from support.broker import Broker
from support.daemon import free_port

from ..audit import Audit
from ..findings import Findings
from ..phone import Phone
from ..room import settings_text
from .observer.witness import Witness

LOG_KB = 256
_EPOCH = 1_800_000_000  # eight in the morning
_DAY_S = 86_400
_LULL_HOPS = 4  # the box hears every sample still, and the loop around it turns less often
# The sender waits in real time, which the box outruns some hundreds of times.
_RETRIES = Timing(first_retry_s=0.02, urgent_retry_s=0.2, longest_retry_s=0.4)


class Wearer(Patient):
    def wear(self, electrodes):
        """The same head under other electrodes. None is the box's own single channel."""
        self.electrodes, self._scalp = electrodes, Scalp(electrodes, self._noise) if electrodes else None


class Loudspeaker:
    """In place of espeak-ng."""

    def __init__(self):
        self.problem, self.said = None, []

    def say(self, text):
        if not self.problem:
            self.said.append(text)

    def close(self):
        pass


class HeldBoard(TracedBoard):
    """It delivers `hops` quarters of a second at a time, which may be none."""

    hops = 1

    def read(self):
        hops = [TracedBoard.read(self) for _ in range(self.hops)]
        return np.concatenate(hops or [np.zeros((0, len(self.electrodes)) if self.electrodes else 0)])


class Bed:
    """Actors are generators that yield the seconds until their next step.

    The wall clock goes round once in `day_s`, so that a short day has its quiet hours too.
    """

    def __init__(self, scratch, disk, seed, responder, day_s):
        self._day_s, self._stand_ins = day_s, ExitStack()
        self.disk, self.seed, self.findings = disk, seed, Findings()
        self.now, self.clock_error = 0.0, 0
        self.may_hurry = lambda: False
        self.disk_was_full = False  # since the last audit
        self.on_decision, self.on_events = lambda name: None, []
        self.witness = Witness(self.findings, lambda name: self.on_decision(name))
        self.audit = Audit(disk.state, self.findings)
        self.patient = Wearer(responder, seed)
        self.board = HeldBoard(self.patient, self.witness.see)
        self.serial, self.http, self.broker = str(scratch / "tty"), free_port(), Broker(scratch)
        mqtt = f'mqtt = {{host = "127.0.0.1", port = {self.broker.port}, accept_commands = true}}'
        self.phone, self.loudspeaker = self._stand_ins.enter_context(closing(Phone())), Loudspeaker()
        more = f'{mqtt}\n{self.phone.settings}\nbox.choose = "look"\nquiet = {{hours = [], utc_offset_h = 0}}'
        (disk.state / "settings.toml").write_text(settings_text(LOG_KB, 60, more))
        hosts_time = SimpleNamespace(**vars(time) | {"time": self._true_time})
        for name, stand_in in {
            "gazebox.alerts.extension.Timing": lambda: _RETRIES,
            "gazebox.speller.extension.Speech": lambda _: self.loudspeaker,
            "gazebox_host.link.transport.connection.time": hosts_time,
        }.items():
            self._stand_ins.enter_context(patch(name, stand_in))
        store = SettingsStore(disk.folder, Writer(), TomlDialect(real=False))
        self.daemon = assemble(store, self.board, serial=self.serial, http=self.http, clock=self.clock)
        self.extensions = dict(self.daemon.extensions)  # one that is dropped comes back as another
        self._actors, self._order = [], itertools.count()
        self._peer = ThreadPoolExecutor(1)

    def chance(self, name):
        """Each actor has its own, so that a change to one leaves the others' luck alone."""
        return random.Random(f"{self.seed} {name}")

    def start(self, actor, after=0):
        heapq.heappush(self._actors, (self.now + after, next(self._order), actor))

    def run(self, seconds):
        end = self.now + seconds
        while self.now < end:
            while self._actors and self._actors[0][0] <= self.now:
                actor = heapq.heappop(self._actors)[2]
                if (wait := next(actor, None)) is not None:
                    self.start(actor, wait)
            self.board.hops = _LULL_HOPS if self.may_hurry() and self.witness.is_calm() else 1
            self.turn()

    def turn(self):
        events, samples = self.daemon.turn()
        self.now += samples / 200
        self.findings.when = f"at {self.now} s"
        self.witness.judge(self.now, events)
        if events:
            for listener in self.on_events:
                listener(events)

    def meanwhile(self, work, *arguments):
        """A peer's work, in real time."""
        future = self._peer.submit(work, *arguments)
        self.hold_until(future.done)
        if self.findings.require("served", not future.exception(), repr(future.exception())):
            return future.result()
        return None

    def hold_until(self, done):
        """The loop turns but no samples come, so a seed repeats its run."""
        self.board.hops = 0
        began = time.monotonic()
        while not done():
            self.turn()
            time.sleep(min(0.004 + (time.monotonic() - began) / 10, 0.05))
        self.turn()

    def close(self):
        with self._stand_ins:
            self.daemon.close()
            self._peer.shutdown()

    def clock(self):
        return None if self.clock_error is None else self._true_time() + self.clock_error

    def _true_time(self):
        return _EPOCH + int(self.now * _DAY_S / self._day_s)
