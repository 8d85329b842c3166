"""A gpiozero pin factory that cannot blip a relay.

gpiozero's own pins start as floating inputs, drive an output low before giving it its level, and float again
when closed. These are untouched until they are claimed at their level, and keep it when closed.
"""

from typing import Any

from gpiozero.pins.local import get_pi_revision
from gpiozero.pins.pi import PiFactory, PiPin

from .libraries import Library


class SteadyFactory(PiFactory):  # type: ignore[misc]
    def __init__(self, library: Library, revision: int | None = None) -> None:
        super().__init__()
        self.library = library
        self.pin_class = SteadyPin
        self._revision = revision

    def close(self) -> None:
        super().close()
        self.library.close()

    def _get_revision(self) -> int:
        return self._revision or int(get_pi_revision())


class SteadyPin(PiPin):  # type: ignore[misc]
    def __init__(self, factory: SteadyFactory, info: Any) -> None:
        super().__init__(factory, info)
        self._library = factory.library
        self._function: str | None = None
        self._hz: float | None = None
        self._duty = 0.0

    def output_with_state(self, state: float) -> None:
        self._library.claim_output(self._number, bool(state))
        self._function = "output"

    def _get_function(self) -> str | None:
        return self._function

    def _set_function(self, value: str) -> None:
        if value == "output":
            self.output_with_state(False)
        else:
            self._library.claim_pulled_up(self._number)
            self._function = "input"

    def _get_pull(self) -> str:
        return "up" if self._function == "input" else "floating"

    def _get_state(self) -> float:
        return self._duty if self._hz else self._library.read(self._number)

    def _set_state(self, value: float) -> None:
        if self._hz:
            self._duty = value
            self._library.pulse(self._number, self._hz, value)
        else:
            self._library.write(self._number, bool(value))

    def _get_frequency(self) -> float | None:
        return self._hz

    def _set_frequency(self, value: float | None) -> None:
        """Takes effect with the next state."""
        self._hz = value
