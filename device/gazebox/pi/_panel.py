"""The button, accessibility switch, buzzer, status lamp and fault output, served by one thread."""

import math
import threading
import time
from collections import deque
from collections.abc import Sequence
from typing import Any

from ..core.board import BUTTON, LIGHTS, RINGS, SWITCH, TONES
from .gpio.errors import HardwareError, need
from .pins import Pins

HANG_S = 5.0

_TICK_S = 0.01  # inputs are polled, as RPi.GPIO cannot see edges on current kernels
_DEBOUNCE_S = 0.025
_MOST_TONES = 4


class Contact:
    def __init__(self, name: str, device: Any) -> None:
        self.name, self.down = name, False
        self._device = device
        self._differs_since = math.inf

    def changed(self, now: float) -> bool:
        if bool(self._device.is_active) == self.down:
            self._differs_since = math.inf
            return False
        self._differs_since = min(self._differs_since, now)
        if now - self._differs_since < _DEBOUNCE_S:
            return False
        self.down, self._differs_since = not self.down, math.inf
        return True


class Panel:
    """Raises the alarm by itself while `broken` is set, or once `feed` has not run for HANG_S.

    `alive` changes at every tick, which keeps the dead-box alarm quiet. A hang or a failure stops it.
    """

    def __init__(self, pins: Pins, factory: Any, now: float) -> None:
        gpiozero = need("gpiozero")
        self.broken = False
        self.feigning_death = False  # for the self-test
        self._alive = pins.alive and gpiozero.OutputDevice(pins.alive, pin_factory=factory)
        self._all_well = pins.fault and gpiozero.OutputDevice(pins.fault, pin_factory=factory)
        self._status = pins.status and gpiozero.OutputDevice(pins.status, pin_factory=factory)
        self._buzzer = gpiozero.PWMOutputDevice(pins.buzzer, pin_factory=factory)
        self._contacts = [
            Contact(name, gpiozero.InputDevice(pin, pull_up=True, pin_factory=factory))
            for name, pin in ((BUTTON, pins.button), (SWITCH, pins.switch))
            if pin
        ]
        self._edges: deque[tuple[str, bool]] = deque(maxlen=100)
        self._tones: deque[Sequence[tuple[float, float]]] = deque(maxlen=_MOST_TONES)
        self._asked: tuple[str, str | None, bool] = (
            "idle",
            None,
            True,
        )  # a fault until the box says otherwise
        self._fed_at = now
        self._light, self._light_since = "", now
        self._ring: str | None = None  # the ring that `_notes` is playing
        self._notes: deque[tuple[float, float]] = deque()
        self._note_ends = now
        self._pitch = self._duty = 0.0
        self._tone_duty = 0.5
        self._written: dict[Any, bool] = {}
        self._failure: Exception | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="panel", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def feed(self, now: float) -> None:
        if self._failure:
            raise HardwareError(f"the button and buzzer failed ({self._failure}); restart the box")
        self._fed_at = now

    def presses(self) -> list[tuple[str, bool]]:
        return [self._edges.popleft() for _ in range(len(self._edges))]

    def tone(self, name: str) -> None:
        self._tones.append(TONES[name])

    def volume(self, share: float) -> None:
        """A square wave's fundamental goes as the sine of pi times its duty."""
        self._tone_duty = math.asin(share) / math.pi

    def show(self, light: str, ring: str | None, fault: bool) -> None:
        self._asked = (light, ring, fault)

    def tick(self, now: float) -> None:
        light, ring, fault = self._asked
        hung = now - self._fed_at > HANG_S
        if self.broken or hung:
            light, ring, fault = "fault", ring or "alarm", True
        self._write(self._all_well, not fault)
        if light != self._light:
            self._light, self._light_since = light, now
        on_s, off_s = LIGHTS[light]
        self._write(self._status, (now - self._light_since) % (on_s + off_s) < on_s)
        self._play(ring, now)
        self._edges.extend((contact.name, contact.down) for contact in self._contacts if contact.changed(now))
        if not (hung or self.feigning_death):
            self._write(self._alive, not self._written.get(self._alive))

    def close(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join()
        self._write(self._all_well, False)
        self._write(self._alive, False)
        self._write(self._status, False)
        self._sound(0)

    def _run(self) -> None:
        try:
            while not self._stopping.wait(_TICK_S):
                self.tick(time.monotonic())
        except Exception as error:
            self._failure = error

    def _write(self, device: Any, on: bool) -> None:
        if device and self._written.get(device) != on:
            device.value = self._written[device] = on

    def _play(self, ring: str | None, now: float) -> None:
        if self._ring and (self._tones or ring != self._ring):
            self._notes.clear()
            self._note_ends = now
        if now < self._note_ends:
            return
        if not self._notes:
            self._ring = None if self._tones else ring
            self._notes.extend(self._tones.popleft() if self._tones else RINGS[ring] if ring else ())
        pitch, seconds = self._notes.popleft() if self._notes else (0, 0)
        self._sound(pitch)
        self._note_ends = now + seconds

    def _sound(self, pitch: float) -> None:
        duty = 0 if not pitch else 0.5 if self._ring else self._tone_duty
        if (pitch, duty) != (self._pitch, self._duty):
            if pitch:
                self._buzzer.frequency = pitch
            self._buzzer.value = duty
            self._pitch, self._duty = pitch, duty
