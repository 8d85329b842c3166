"""The three warning inputs, and the switch of the contact check's current."""

from collections.abc import Callable

from ..core.board import BATTERY, CONTACT, DEAD_BOX, MAINS_LOST
from .gpio.libraries import Library
from .pins import Pins


class PiSensors:
    """Each input is pulled towards its warning, so a cut wire warns. `unread` counts the waiting samples."""

    def __init__(self, pins: Pins, library: Library, unread: Callable[[], int]) -> None:
        self._library, self._unread, self._check = library, unread, pins.contact_check
        inputs = (
            (MAINS_LOST, pins.mains_ok, True),
            (BATTERY, pins.battery_ok, False),
            (DEAD_BOX, pins.alarm_armed, True),
        )
        self._inputs = [(name, pin, warns_high) for name, pin, warns_high in inputs if pin]
        self.fitted = [name for name, _, _ in self._inputs] + ([CONTACT] if self._check else [])
        for _, pin, warns_high in self._inputs:
            (library.claim_pulled_up if warns_high else library.claim_pulled_down)(pin)
        if self._check:
            library.claim_output(self._check, True)

    def troubles(self) -> list[str]:
        return [name for name, pin, warns_high in self._inputs if self._library.read(pin) == warns_high]

    def test_current(self, on: bool) -> int:
        if self._check:
            self._library.write(self._check, not on)
        return self._unread()

    def close(self) -> None:
        self.test_current(False)
