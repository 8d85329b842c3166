"""Dates the samples of a board that has a clock of its own, by when they arrive.

The dates include the link's shortest delay, which cannot be seen. Calibration takes it for part of the
response.
"""

import math
from collections import deque
from statistics import median

from ..core import RATE
from .ads1252.frame_clock import TOLERANCE

_MEMORY_S = 120
_FEWEST_SECONDS = 10
_RECENT_S = 5
_ADRIFT_S = 0.1
_LONGEST_DELAY_S = 0.6  # a whole second of samples as late as this means a loss that the counter hid
_SLEW_S = 0.00025  # for each sample


class StreamClock:
    """Follows the board's clock by each second's promptest delivery, as a radio only ever adds delay."""

    def __init__(self) -> None:
        self.period = 1 / RATE
        self.jumps = 0
        self.slew_s = 0.0  # how far the last stamp was eased; the samples before it still join on
        self._last_at = math.nan
        self._count = 0
        self._promptest: deque[tuple[int, float]] = deque(maxlen=_MEMORY_S)
        self._best = (math.inf, 0, 0.0)  # this second's least lag, with its count and time
        self._second_ends = math.inf
        self._late_seconds: list[float] = []
        self._owed = 0.0

    def stamp(self, count: int, now: float, counted: bool) -> float:
        """The time of the first of `count` samples that have just arrived.

        If the stream is `counted`, its losses are known, so lateness is at first put down to the link.
        """
        if not self._count:
            self._last_at = now - count * self.period
        self.slew_s = max(-count * _SLEW_S, min(self._owed, count * _SLEW_S))
        self._owed -= self.slew_s
        self._count += count
        self._last_at += count * self.period + self.slew_s
        self._best = min(self._best, (now - self._last_at, self._count, now))
        self._second_ends = min(self._second_ends, now + 1)
        if self._best[0] < -_ADRIFT_S or now > self._second_ends:
            self._end_second(counted)
        return self._last_at - (count - 1) * self.period

    def _end_second(self, counted: bool) -> None:
        lag, count, at = self._best
        self._best, self._second_ends = (math.inf, 0, 0.0), math.inf
        if abs(lag) <= _ADRIFT_S:
            self._late_seconds.clear()
            self._learn_period(count, at)
            self._owed = min(self._lag_of(*point) for point in list(self._promptest)[-_RECENT_S:])
            return
        self._late_seconds.append(lag)
        if not (counted and 0 < lag < _LONGEST_DELAY_S):
            self._jump(lag)
        elif len(self._late_seconds) == _RECENT_S:
            self._jump(min(self._late_seconds))

    def _lag_of(self, count: int, at: float) -> float:
        return at - self._last_at + (self._count - count) * self.period

    def _jump(self, seconds: float) -> None:
        self._last_at += seconds
        self.jumps += 1
        self._promptest.clear()
        self._late_seconds.clear()
        self._owed = 0.0

    def _learn_period(self, count: int, at: float) -> None:
        self._promptest.append((count, at))
        points = list(self._promptest)
        if len(points) >= _FEWEST_SECONDS:
            pairs = zip(points, points[len(points) // 2 :])
            period = median((later - then) / (more - fewer) for (fewer, then), (more, later) in pairs)
            self.period = max((1 - TOLERANCE) / RATE, min(period, (1 + TOLERANCE) / RATE))
