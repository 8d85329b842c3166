"""An ADS1252 at its pins, with the frame timing of its data sheet and its siblings' (SBAS184, SBAS199).

A frame is 384 CLK: DOUT is high for 24, low for 6 and high for 6, then shows the sign bit. Each falling SCLK
brings the next bit, and after the 24th the line stays low. SCLK held high for 4 frames resets the chip, and
for 20 powers it down. Times are in seconds and must not go backwards.
"""

import math
from collections.abc import Callable

FRAME_CLK = 384
FULL_SCALE = 1 << 23

_DRDY_FALLS, _DRDY_RISES, _DATA_STARTS = 24, 30, 36
_RESET_CLK, _POWER_DOWN_CLK = 1537, 7681
_AFTER_RESET_CLK, _AFTER_POWER_DOWN_CLK = 2042.5, 2318.5
_BITS = 24


class Ads1252Model:
    """`volts` gives the input at a time. `violations` has the time of every SCLK edge outside the window."""

    def __init__(
        self,
        volts: Callable[[float], float],
        clock_hz: float = 76_800,
        reference_v: float = 2.5,
        start_s: float = 0.0,
    ) -> None:
        self.violations: list[float] = []
        self.resets = 0
        self._volts, self._reference_v = volts, reference_v
        self._clock_hz = clock_hz
        self._origin_s = start_s  # when frame 0 begins
        self._now = start_s
        self._high_since: float | None = None
        self._shifted = (-1, 0)  # a frame, and how many bits have left it
        self._converted = (-1, 0)  # a frame, and its code
        self._falls: list[float] = []

    def dout(self, at: float) -> bool:
        if self._in_reset(at) or at < self._origin_s:
            return True
        frame, clk = self._position(at)
        if clk < _DATA_STARTS:
            return not _DRDY_FALLS <= clk < _DRDY_RISES
        shifted = self._shifted[1] if self._shifted[0] == frame else 0
        return shifted < _BITS and bool(self._code(frame) >> (_BITS - 1 - shifted) & 1)

    def sclk(self, at: float, high: bool) -> None:
        if high == (self._high_since is not None):
            return
        self._run_to(at)
        if self._high_since is not None and self._in_reset(at):
            asleep = (at - self._high_since) * self._clock_hz >= _POWER_DOWN_CLK
            self._origin_s = at + (_AFTER_POWER_DOWN_CLK if asleep else _AFTER_RESET_CLK) / self._clock_hz
            self._high_since, self._shifted, self._converted = None, (-1, 0), (-1, 0)
            self.resets += 1
            return
        self._high_since = at if high else None
        frame, clk = self._position(at)
        if frame < 0 or clk < _DATA_STARTS:
            self.violations.append(at)
        elif not high:
            was_high = self.dout(at)
            self._shifted = (frame, self._shifted[1] + 1 if self._shifted[0] == frame else 1)
            if was_high and not self.dout(at):
                self._falls.append(at)

    def falling_edges(self, until: float) -> list[float]:
        """DOUT's falling edges since the last call: DRDY, a sign bit of 0, and data bits."""
        self._run_to(until)
        falls, self._falls = self._falls, []
        return falls

    def next_drdy(self, after: float) -> float:
        frame = max(math.floor((self._clk(after) - _DRDY_FALLS) / FRAME_CLK + 1e-9) + 1, 0)
        return self._time(frame, _DRDY_FALLS)

    def retune(self, at: float, clock_hz: float) -> None:
        self._run_to(at)
        self._origin_s = at - self._clk(at) / clock_hz
        self._clock_hz = clock_hz

    def _run_to(self, until: float) -> None:
        for frame in range(max(self._position(self._now)[0], 0), self._position(until)[0] + 1):
            for clk in (_DRDY_FALLS, _DATA_STARTS):
                at = self._time(frame, clk)
                passed = self._now < at <= until and not self._in_reset(at)
                if passed and (clk == _DRDY_FALLS or self._code(frame) >= 0):
                    self._falls.append(at)
        self._now = max(self._now, until)

    def _code(self, frame: int) -> int:
        if self._converted[0] != frame:
            code = round(self._volts(self._time(frame, _DRDY_FALLS)) / self._reference_v * FULL_SCALE)
            self._converted = (frame, max(-FULL_SCALE, min(code, FULL_SCALE - 1)))
        return self._converted[1]

    def _in_reset(self, at: float) -> bool:
        return self._high_since is not None and (at - self._high_since) * self._clock_hz >= _RESET_CLK

    def _clk(self, at: float) -> float:
        return (at - self._origin_s) * self._clock_hz

    def _position(self, at: float) -> tuple[int, float]:
        frame, clk = divmod(self._clk(at), FRAME_CLK)
        return int(frame), clk

    def _time(self, frame: int, clk: float) -> float:
        return self._origin_s + (frame * FRAME_CLK + clk) / self._clock_hz
