"""One lamp on one state machine, counting the same crystal as the ADC.

PWM cannot serve, as it goes no slower than 7.4 Hz.
"""

import time
from array import array

import rp2
from machine import Pin

from ._programs import HALF_OVERHEAD, SYSTEM_HZ, flasher

TYPE_CHECKING = False
if TYPE_CHECKING:
    from _mpy_shed.time_mp import _TicksUs

_ALLOWANCE = SYSTEM_HZ * 3 // 2  # cycles of flicker that the state machine is given in advance
_NEARLY_OUT = SYSTEM_HZ // 200
_CYCLES_IN_5_US = SYSTEM_HZ // 200_000
_FIFO_WORDS = 8


class Lamp:
    """Goes dark within 2 s of the last `feed`, with no help from the processor."""

    def __init__(self, machine_id: int, gpio: int) -> None:
        self._pin = Pin(gpio)
        self._machine = rp2.StateMachine(machine_id)
        self._opening = array("I", (0, 0, 0))
        self._half, self._at = 0, time.ticks_us()
        self._ahead = 0  # cycles from `_at` to the end of the flashes allowed so far
        self._left: int | None = 0  # flashes still to allow; None is no end
        self._reset()

    def start(self, hz: float, zero_at: "_TicksUs", seconds: float | None) -> None:
        """Flicker as if it had first lit at `zero_at`, a `ticks_us` in the past."""
        self._half = round(SYSTEM_HZ / 2 / hz)
        self._left = None if seconds is None else int(seconds * hz + 0.5)
        self._at, self._ahead = zero_at, 0
        self.feed()

    def darken(self) -> None:
        if self._half:
            self._half = 0
            self._reset()

    def feed(self) -> None:
        if not self._half or self._left == 0:
            return
        self._catch_up()
        if self._ahead < _NEARLY_OUT:
            self._join()
        period = 2 * self._half
        flashes = (_ALLOWANCE - self._ahead) // period
        if self._left is not None:
            flashes = min(flashes, self._left)
        if flashes > 0 and self._machine.tx_fifo() < _FIFO_WORDS:
            self._machine.put(flashes - 1)
            self._ahead += flashes * period + 1
            self._spend(flashes)
        self._machine.active(1)

    def _join(self) -> None:
        """Take up the flicker where it would be by now. Nothing from here to the start allocates."""
        self._reset()
        self._catch_up()
        half, words = self._half, self._opening
        missed = (half - self._ahead) // (2 * half)
        self._spend(missed)
        self._ahead += missed * 2 * half
        words[0] = half - HALF_OVERHEAD
        words[1] = max(self._ahead, 0)
        words[2] = max(half + min(self._ahead, 0) - HALF_OVERHEAD, 0)
        self._machine.put(words)

    def _spend(self, flashes: int) -> None:
        if self._left is not None:
            self._left = max(self._left - flashes, 0)

    def _catch_up(self) -> None:
        steps = time.ticks_diff(time.ticks_us(), self._at) // 5
        self._at = time.ticks_add(self._at, 5 * steps)
        self._ahead -= steps * _CYCLES_IN_5_US

    def _reset(self) -> None:
        """Stops the state machine, empties its FIFO and drives the pin low."""
        self._machine.init(flasher, set_base=self._pin)
