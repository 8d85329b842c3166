"""The relays, each claimed straight at its level."""

from collections.abc import Mapping
from typing import Any

from ..core import Settings
from .gpio.errors import need
from .pins import Pins


def kept_at_stop(settings: Settings) -> set[int]:
    return {target.output for target in settings.targets if target.at_stop == "keep"}


class Relays:
    def __init__(self, pins: Pins, factory: Any, levels: Mapping[int, bool]) -> None:
        output = need("gpiozero").OutputDevice
        self._devices = {
            index: output(
                pin, active_high=not pins.relays_active_low, initial_value=levels[index], pin_factory=factory
            )
            for index, pin in enumerate(pins.relays)
            if pin and index in levels
        }

    def set(self, index: int, on: bool) -> None:
        """A target without a relay may still act by other means."""
        if index in self._devices:
            self._devices[index].value = on
