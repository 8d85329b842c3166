"""Puts the outputs in their declared state after the daemon has ended, however it ended.

A Pi's kernel leaves an output at its last level when its process dies. That spares the relays a blip, but
would leave the fault output saying that all is well.
"""

from collections.abc import Callable

from ..core import Settings
from ._relays import kept_at_stop
from .gpio.errors import HardwareError
from .gpio.libraries import Library, open_library
from .pins import Pins
from .settings import PiSettings


def off_levels(pins: Pins) -> dict[int, bool]:
    """Whether each output is high when it is off, the most urgent first."""
    levels = {pins.fault: False, pins.contact_check: True}
    levels |= dict.fromkeys(pins.all_lamps(), pins.lamps_active_low)
    levels |= dict.fromkeys(pins.relays, pins.relays_active_low)
    levels |= {pins.buzzer: False, pins.status: False, pins.alive: False}
    return {pin: high for pin, high in levels.items() if pin}


def make_safe(
    pi_settings: PiSettings, settings: Settings, opener: Callable[[str], Library] = open_library
) -> None:
    """A kept relay is not touched. A pin that cannot be claimed does not hold up the others."""
    pins = pi_settings.pins
    kept = {pin for index, pin in enumerate(pins.relays) if index in kept_at_stop(settings)}
    library = opener(pins.library)
    failures = []
    for pin, high in off_levels(pins).items():
        try:
            if pin not in kept:
                library.claim_output(pin, high)
        except HardwareError as error:
            failures.append(error)
    library.close()
    if failures:
        raise failures[0]
