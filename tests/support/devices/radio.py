"""A Cyton's radio link in simulated time, into the real parser, Stream and Source."""

import math
import random
from collections import deque

import numpy as np

from gazebox.sources.cyton._packets import Packets
from gazebox.sources.opening import RADIO_GRACE_S
from gazebox.sources.source import Source
from gazebox.sources.stream import Stream

from .cyton import RATE, packet
from .pi_models import Clock

POLL_S = 0.02


def at_random(share, seed=0, run=1):
    """Loses this share of packets, `run` at a time."""
    chance, lost = random.Random(seed), set()

    def lose(number):
        if chance.random() < share / run:
            lost.update(range(number, number + run))
        return number in lost

    return lose


def in_bursts(seconds):
    return lambda taken: math.ceil(taken / seconds) * seconds


class Radio:
    """Stands in for a Worker. `rows` are µV at 250 S/s, in up to 8 columns.

    `lose` says whether a packet, by its number, goes missing. `deliver` gives the time at which a sample
    taken at some time reaches the computer, before a few ms of jitter. Both count from `began`, on `clock`.
    """

    restarts = 0

    def __init__(self, rows, lose=lambda number: False, deliver=lambda taken: taken, ratio=1.0, seed=0):
        self.clock = Clock()
        self.began, self._rate = self.clock.now, RATE * ratio
        self._labels = [f"E{n}" for n in range(rows.shape[1])]
        self._reports = deque(self._work(rows, lose, deliver, random.Random(seed)))
        self.source = Source(self, RADIO_GRACE_S, self.clock, several=True)

    def play(self, seconds):
        """The box's samples; and for each hop, when its first sample is dated and when it was handed out."""
        hops, times = [], []
        while (dated := self.source.unread_at - self.began) < seconds:
            hop = self.source.read()
            hops.append(hop if hop.ndim > 1 else np.full((len(hop), len(self._labels)), np.nan))
            times.append((dated, self.clock.now - self.began))
        return np.concatenate(hops), *np.array(times).T

    def receive(self, timeout_s):
        due = self._reports[0][0] if self._reports else math.inf
        self.clock.sleep(max(min(timeout_s, due - self.clock.now), 0))
        arrived = []
        while self._reports and self._reports[0][0] <= self.clock.now:
            arrived.append(self._reports.popleft()[1])
        return arrived

    def _work(self, rows, lose, deliver, chance):
        packets, stream, now = Packets(), Stream(RATE, 1), 0.0
        pins = np.pad(rows, ((0, 0), (0, 8 - rows.shape[1])))
        flying = deque((deliver(n / self._rate), packet(n, row)) for n, row in enumerate(pins) if not lose(n))
        while flying:
            now, data = max(now + POLL_S, flying[0][0]), b""
            while flying and flying[0][0] <= now:
                data += flying.popleft()[1]
            values, counters = packets.feed(data)
            now += chance.expovariate(1 / 0.002)
            if len(values):
                report = stream.report(values[:, : rows.shape[1]], counters, self.began + now)
                yield self.began + now, {**report, "electrodes": self._labels}
