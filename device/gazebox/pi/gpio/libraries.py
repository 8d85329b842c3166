"""lgpio and RPi.GPIO behind one small face. Each claims an output at its level and leaves it there."""

import contextlib
import tempfile
from typing import Any, Protocol

from ...workers.chip import header_chip
from ...workers.pipe import Problem
from ..pins import where
from .errors import HardwareError, need


class Library(Protocol):
    def claim_output(self, pin: int, high: bool) -> None: ...
    def claim_pulled_up(self, pin: int) -> None: ...
    def claim_pulled_down(self, pin: int) -> None: ...
    def read(self, pin: int) -> bool: ...
    def write(self, pin: int, high: bool) -> None: ...
    def pulse(self, pin: int, hz: float, duty: float) -> None: ...
    def close(self) -> None: ...


class Lgpio:
    def __init__(self, lgpio: Any, chip: int) -> None:
        self._lgpio = lgpio
        try:
            self._handle = lgpio.gpiochip_open(chip)
        except lgpio.error as error:
            raise HardwareError(
                f"lgpio cannot open gpiochip{chip}; run as a member of the gpio group"
            ) from error

    def claim_output(self, pin: int, high: bool) -> None:
        self._claim(self._lgpio.gpio_claim_output, pin, int(high))

    def claim_pulled_up(self, pin: int) -> None:
        self._claim(self._lgpio.gpio_claim_input, pin, self._lgpio.SET_PULL_UP)

    def claim_pulled_down(self, pin: int) -> None:
        self._claim(self._lgpio.gpio_claim_input, pin, self._lgpio.SET_PULL_DOWN)

    def read(self, pin: int) -> bool:
        return bool(self._lgpio.gpio_read(self._handle, pin))

    def write(self, pin: int, high: bool) -> None:
        self._lgpio.gpio_write(self._handle, pin, int(high))

    def pulse(self, pin: int, hz: float, duty: float) -> None:
        if duty:
            self._lgpio.tx_pwm(self._handle, pin, hz, duty * 100)
            return
        with contextlib.suppress(self._lgpio.error):  # stopping is an error if nothing is running
            self._lgpio.tx_pwm(self._handle, pin, 0, 0)
        self.write(pin, False)  # it stops at whichever level it had reached

    def close(self) -> None:
        self._lgpio.gpiochip_close(self._handle)

    def _claim(self, claim: Any, pin: int, how: int) -> None:
        try:
            claim(self._handle, pin, how)
        except self._lgpio.error as error:
            raise HardwareError(
                f"cannot claim {where(pin)}: {error}; stop what is using it (`sudo systemctl stop gazeboxd`)"
            ) from error


class RpiGpio:
    def __init__(self, gpio: Any) -> None:
        self._gpio = gpio
        self._pulses: dict[int, Any] = {}
        gpio.setmode(gpio.BCM)
        gpio.setwarnings(False)

    def claim_output(self, pin: int, high: bool) -> None:
        self._claim(pin, self._gpio.OUT, initial=int(high))

    def claim_pulled_up(self, pin: int) -> None:
        self._claim(pin, self._gpio.IN, pull_up_down=self._gpio.PUD_UP)

    def claim_pulled_down(self, pin: int) -> None:
        self._claim(pin, self._gpio.IN, pull_up_down=self._gpio.PUD_DOWN)

    def read(self, pin: int) -> bool:
        return bool(self._gpio.input(pin))

    def write(self, pin: int, high: bool) -> None:
        self._gpio.output(pin, int(high))

    def pulse(self, pin: int, hz: float, duty: float) -> None:
        if pin not in self._pulses:  # started once: every start makes a thread
            self._pulses[pin] = self._gpio.PWM(pin, hz)
            self._pulses[pin].start(0)
        self._pulses[pin].ChangeFrequency(hz)
        self._pulses[pin].ChangeDutyCycle(duty * 100)

    def close(self) -> None:
        """No `cleanup`, which would let every output float."""
        while self._pulses:
            pin, pulses = self._pulses.popitem()
            pulses.stop()
            self.write(pin, False)

    def _claim(self, pin: int, direction: int, **how: int) -> None:
        try:
            self._gpio.setup(pin, direction, **how)
        except Exception as error:  # rpi-lgpio, which stands in for it on new systems, raises lgpio's own
            raise HardwareError(
                f'RPi.GPIO cannot claim {where(pin)}: {error}; set pins.library = "lgpio"'
            ) from error


def open_library(name: str) -> Library:
    try:
        chip = header_chip(need("gpiod"))
    except Problem as problem:
        raise HardwareError(str(problem)) from None
    # Importing lgpio makes a pipe in the working directory, and fails if it cannot.
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        if name == "lgpio":
            return Lgpio(need("lgpio"), int(chip.rpartition("gpiochip")[2]))
        try:
            return RpiGpio(need("RPi.GPIO"))
        except (HardwareError, RuntimeError) as error:
            raise HardwareError(
                "RPi.GPIO is missing or does not know this Pi; "
                'run `sudo apt install python3-rpi-lgpio`, or set pins.library = "lgpio"'
            ) from error
