"""A simulated board: lamps, relays, button and buzzer, with a simulated patient on its electrodes."""

from collections.abc import Sequence

import numpy as np

from ..core.board import PATTERNS, Board
from ..core.common.compat import Array
from ..core.common.time import HOP, RATE
from ..core.events import Prompt
from ..core.settings import MOST_TARGETS
from ._brain import TICK
from ._patient import Patient


class SimBoard(Board):
    """Its outputs are attributes to look at. Set `stalled` to make the ADC deliver nothing but gaps."""

    patterns = PATTERNS

    def __init__(self, patient: Patient | None = None) -> None:
        self.patient = patient or Patient()
        self.electrodes = self.patient.electrodes
        self.lamps: list[float] = []
        self.steady: int | None = None  # the lamp that is lit with no flicker
        self.spoken: str | None = None
        self.wake_lamp_hz = 0.0
        self.relays = [False] * MOST_TARGETS
        self.last_tone: str | None = None
        self.tone_volume = 1.0
        self.light: str | None = None
        self.ring: str | None = None
        self.fault = True  # as on the real board, until the box says that all is well
        self.stalled = False
        self._samples = self._dark_at = 0
        self._edges: list[tuple[str, bool]] = []

    def press(self, name: str, down: bool) -> None:
        """Move the "button" or the accessibility "switch"."""
        self._edges.append((name, down))

    def read(self) -> Array:
        """One hop, at once: whoever wants real time does the waiting."""
        if self.lamps and self._samples > self._dark_at:
            self.flicker([], 0)
        if self.steady is not None and self._samples > self._dark_at:
            self.steady_lamp(None, 0)
        self.electrodes = self.patient.electrodes  # a test may have put another patient in the bed
        samples = np.concatenate([self.patient.tick(self.wake_lamp_hz) for _ in range(HOP // TICK)])
        self._samples += HOP
        return np.full(samples.shape, np.nan) if self.stalled else samples

    def presses(self) -> list[tuple[str, bool]]:
        edges, self._edges = self._edges, []
        return edges

    def flicker(self, frequencies: Sequence[float], seconds: float) -> None:
        self.lamps = list(frequencies)
        self._dark_at = self._samples + round(seconds * RATE)
        self.patient.see(self.lamps)

    def steady_lamp(self, index: int | None, seconds: float) -> None:
        self.steady, self._dark_at = index, self._samples + round(seconds * RATE)
        self.patient.consider(index)

    def offer(self, turn: int, name: str) -> None:
        self.spoken = name

    def prompt(self, prompt: Prompt) -> None:
        """The patient follows a practice by themselves."""
        step = prompt["step"]
        if step in ("open", "close", "reopen", "choose", "over"):
            self.patient.obey(step == "close", None if step in ("open", "over") else prompt["lamp"])

    def wake_lamp(self, hz: float) -> None:
        self.wake_lamp_hz = hz

    def relay(self, index: int, on: bool) -> None:
        self.relays[index] = on

    def tone(self, name: str) -> None:
        self.last_tone = name
        self.patient.hear(name)

    def volume(self, share: float) -> None:
        self.tone_volume = share

    def panel(self, light: str, ring: str | None, fault: bool) -> None:
        self.light, self.ring, self.fault = light, ring, fault

    def close(self) -> None:
        self.flicker([], 0)
        self.steady = None
        self.wake_lamp_hz, self.light, self.ring, self.fault = 0.0, None, None, True
