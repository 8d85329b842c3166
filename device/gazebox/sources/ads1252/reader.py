"""The ADS1252's reader, run as a real-time worker.

The chip has no buffer: a conversion must be clocked out between 12 and 360 CLK after DRDY falls. A word is
believed only if the whole transfer lay inside that window, by the kernel's timestamps, and the line then
stayed low. Other frames are counted and not sent; the daemon sees the hole from the times of the rest.

The frame's timing is taken from the data sheets of its siblings, the ADS1251 (SBAS184D) and ADS1253
(SBAS199B). The counters are `late` for a frame not read inside its window, `garbled` for a word after which
the line was not low, `stuck` for words of all zeros in a row, and `resyncs` for resets of the chip.
"""

import time
from collections.abc import Callable
from typing import Any

from ...workers.chip import request_lines
from ...workers.pipe import Link, Message, Problem, work
from ._pwm_clock import start_clock
from .frame_clock import NOMINAL_PERIOD, FrameClock

CLK_PER_FRAME = 384
FULL_SCALE = 1 << 23

_OPENS, _CLOSES = 12 / CLK_PER_FRAME, 360 / CLK_PER_FRAME  # in frames after DRDY
_OPEN_MARGIN, _CLOSE_MARGIN = 30e-6, 300e-6
_TAIL = 0x7F  # the datasheet promises a low line after "more than 24" clocks, so bit 25 is not judged
_IDLE_LOW, _IDLE_HIGH = 0, 2  # SPI modes
_RESET_FRAMES = 8  # 4 to 19 reset the chip; more only power it down until SCLK falls
_PATIENCE_FRAMES = 10
_SEARCH_S = 1.0
_REPORT_S = 0.1
_EDGE_BUFFER = 1024
_PRIORITY = 40
_GOOD_ENOUGH = 0.0045  # just over half a step of the PWM, whose counter may run at only 10 MHz
_MOST_FINE_TRIMS = 3


class Ads1252:
    """`spi` is an open SpiDev, `edges` a gpiod request for falling edges, `clock` the time module.

    `trim` corrects the chip's clock, given its measured rate over the wanted one, or returns False.
    """

    def __init__(
        self,
        spi: Any,
        edges: Any,
        uv_per_count: float,
        clock: Any = time,
        trim: Callable[[float], bool] = lambda ratio: False,
    ) -> None:
        self._trim, self._fine_trims = trim, 0
        self.counts = {"late": 0, "garbled": 0, "stuck": 0, "resyncs": 0}
        self.frames = FrameClock()
        self._spi, self._edges, self._clock = spi, edges, clock
        self._uv_per_count = uv_per_count
        self._clocked_until = 0.0
        self._was_zero = False
        self._reset_chip()

    def poll(self) -> Message:
        """Waits for one frame at most. The report has "uv" only if a frame was read in good order."""
        report: Message = {}
        edge = self._newest_frame()
        if self._trimmed():
            edge = None
            self._reset_chip()
        code = None if edge is None else self._read(edge)
        if code is not None:
            report = {"t": self.frames.ready, "period": self.frames.period, "uv": [code * self._uv_per_count]}
        elif edge is None and self._clock.monotonic() > self._give_up_at:
            self.counts["resyncs"] += 1
            self._reset_chip()
        return {**report, "counts": dict(self.counts), "seen_hz": self.frames.seen_hz}

    def _trimmed(self) -> bool:
        """A clock that can be followed is not worth losing frames over again and again."""
        ratio, self.frames.steady_hz = self.frames.steady_hz * NOMINAL_PERIOD, 0.0
        if not ratio or abs(ratio - 1) <= _GOOD_ENOUGH:
            return False
        self._fine_trims += self.frames.locked
        return not (self.frames.locked and self._fine_trims > _MOST_FINE_TRIMS) and self._trim(ratio)

    def _newest_frame(self) -> float | None:
        newest = None
        was_locked = self.frames.locked
        for edge in self._falling_edges(_REPORT_S):
            if self.frames.is_frame(edge):
                self.counts["late"] += newest is not None
                newest = edge
        if newest is not None or self.frames.locked != was_locked:
            self._give_up_at = self._clock.monotonic() + _PATIENCE_FRAMES * self.frames.period
        return newest

    def _falling_edges(self, timeout_s: float) -> list[float]:
        edges: list[float] = []
        while len(edges) < _EDGE_BUFFER and self._edges.wait_edge_events(0 if edges else timeout_s):
            edges += [event.timestamp_ns / 1e9 for event in self._edges.read_edge_events()]
        return edges

    def _read(self, edge: float) -> int | None:
        period = self.frames.period
        earliest_drdy, latest_drdy = sorted((edge, self.frames.ready))
        deadline = earliest_drdy + _CLOSES * period - _CLOSE_MARGIN
        wait = latest_drdy + _OPENS * period + _OPEN_MARGIN - self._clock.monotonic()
        if wait > 0:
            self._clock.sleep(wait)
        # A transfer that strayed into this frame has used up its bits: the rest would read as a tidy zero.
        if self._clocked_until > earliest_drdy or self._clock.monotonic() > deadline:
            return self._reject("late")
        word = bytes(self._spi.readbytes(4))
        self._clocked_until = self._clock.monotonic()
        if self._clocked_until > deadline:
            return self._reject("late")
        if word[3] & _TAIL:
            return self._reject("garbled")
        code = int.from_bytes(word[:3], "big", signed=True)
        was_zero, self._was_zero = self._was_zero, code == 0
        return self._reject("stuck") if was_zero and code == 0 else code

    def _reject(self, why: str) -> int | None:
        self.counts[why] += 1
        return None

    def _reset_chip(self) -> None:
        """Holds SCLK high by idling in mode 2. The controller takes a new mode only with a transfer."""
        for mode, frames in ((_IDLE_HIGH, _RESET_FRAMES), (_IDLE_LOW, 1)):
            self._spi.mode = mode
            self._spi.readbytes(1)
            self._clock.sleep(frames * NOMINAL_PERIOD)
        self._falling_edges(0)
        self.frames.unlock()
        self._give_up_at = self._clock.monotonic() + _SEARCH_S


def open_ads1252(
    config: Message, spidev: Any, gpiod: Any, trim: Callable[[float], bool] = lambda ratio: False
) -> Ads1252:
    spi = spidev.SpiDev()
    try:
        spi.open(0, 0)
    except OSError as error:
        raise Problem(
            f"cannot open /dev/spidev0.0 ({error.strerror}); run `make flash` and reboot"
        ) from error
    spi.max_speed_hz = config["spi_hz"]
    falling = gpiod.LineSettings(
        direction=gpiod.line.Direction.INPUT,
        edge_detection=gpiod.line.Edge.FALLING,
        bias=gpiod.line.Bias.PULL_DOWN,  # a loose wire is then silent, not noise
        event_clock=gpiod.line.Clock.MONOTONIC,
    )
    edges = request_lines(gpiod, [config["drdy"]], falling, event_buffer_size=_EDGE_BUFFER)
    return Ads1252(spi, edges, config["full_scale_uv"] / FULL_SCALE, trim=trim)


def serve(link: Link, reader: Ads1252) -> None:
    report_at = 0.0
    while True:
        report = reader.poll()
        now = time.monotonic()
        if "uv" in report or now > report_at:
            link.send(report)
            report_at = now + _REPORT_S


def _job(link: Link, config: Message) -> None:
    import gpiod
    import spidev

    clock = start_clock(config["adc_clock"], CLK_PER_FRAME / NOMINAL_PERIOD)
    serve(link, open_ads1252(config, spidev, gpiod, clock.trim))


if __name__ == "__main__":
    work(_job, _PRIORITY)
