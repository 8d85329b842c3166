"""The Raspberry Pi as a Board."""

import contextlib
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..core import RATE, Board, Settings
from ..core.board import PATTERNS
from ..core.common.compat import Array
from ..core.events import Prompt
from ..languages import ENGLISH, Language
from ..languages.prompts import spoken
from ..sources.opening import WORKERS, open_source
from ..sources.settings import ADS1252
from ..workers.worker import Worker, command_for
from ._announcer import Announcer
from ._flicker import STEADY
from ._panel import Panel
from ._relays import Relays, kept_at_stop
from ._sensors import PiSensors
from .gpio.errors import need
from .gpio.libraries import open_library
from .settings import PiSettings
from .speech import espeak_command


def open_factory(library: str) -> Any:
    opened = open_library(library)
    need("gpiozero")
    from .gpio.steady_pins import SteadyFactory

    return SteadyFactory(opened)


@dataclass
class Hardware:
    """Where the drivers meet the machine. Tests put models here."""

    factory: Callable[[str], Any] = open_factory
    sources: Mapping[str, Sequence[str]] = field(default_factory=lambda: WORKERS)
    lamps: Sequence[str] = field(default_factory=lambda: command_for(f"{__package__}._flicker"))
    speech: Sequence[str] | None = field(default_factory=lambda: espeak_command("en", 150))
    language: Language = ENGLISH


class PiBoard(Board):
    """A source or lamp driver that fails is retried for ever; meanwhile the box is in fault, not dead."""

    patterns = PATTERNS

    def __init__(
        self, pi_settings: PiSettings, settings: Settings, relays_at_start: Sequence[bool], hardware: Hardware
    ) -> None:
        pins = pi_settings.pins
        pins.check_enough_for(settings)
        self.lamp_count = len(pins.lamps)
        self._has_wake_lamp = bool(pins.wake_lamp)
        self._wake_hz, self._language = 0.0, hardware.language
        self._since_flicker = 0  # samples
        with contextlib.ExitStack() as closing:
            factory = hardware.factory(pins.library)
            closing.callback(factory.close)
            self._panel = Panel(pins, factory, time.monotonic())
            closing.callback(self._panel.close)
            self._announcer = Announcer(hardware.speech, super().offer, lambda: self.tone("look"))
            closing.callback(self._announcer.close)
            lamps = {
                "pins": pins.all_lamps(),
                "active_low": pins.lamps_active_low,
                "brightness": pi_settings.brightness,
            }
            adc_pins = {"drdy": pins.drdy, "adc_clock": pins.adc_clock}
            self.source = open_source(pi_settings.source, adc_pins, hardware.sources)
            closing.callback(self.source.worker.close)
            self.electrodes = self.source.electrodes
            if pi_settings.source.kind == ADS1252:
                self.full_scale_uv = abs(pi_settings.source.full_scale_uv)
            sensors = PiSensors(pins, factory.library, self._unread)
            closing.callback(sensors.close)
            self.sensors = sensors if sensors.fitted else None
            self._lamps = Worker("lamps", hardware.lamps, lamps, start_s=20)
            closing.callback(self._lamps.close)
            # Last, so that a start that fails never moves a relay.
            levels = dict.fromkeys(range(len(pins.relays)), False) | dict(enumerate(relays_at_start))
            self._relays = Relays(pins, factory, levels)
            self._kept = kept_at_stop(settings)
            for index in levels:
                closing.callback(self._release, index)
            closing.callback(self._panel.close)  # again, to raise the fault before waiting for any worker
            self._panel.start()
            self._closing = closing.pop_all()

    def read(self) -> Array:
        self._keep_alive()
        samples = self.source.read()
        self._since_flicker += len(samples)
        self.electrodes = self.source.electrodes
        self._keep_alive()
        self._announcer.poll()
        return samples

    def presses(self) -> list[tuple[str, bool]]:
        return self._panel.presses()

    def flicker(self, frequencies: Sequence[float], seconds: float) -> None:
        """Phase zero is the next sample's instant, however long the box took to decide."""
        hz = [float(hz) for hz in frequencies[: self.lamp_count]]
        self._since_flicker = 0
        self._lamps.send({"hz": hz, "start": self.source.unread_at, "seconds": float(seconds)})

    def steady_lamp(self, index: int | None, seconds: float) -> None:
        self._announcer.withdraw()
        self.flicker([] if index is None else [0.0] * index + [STEADY], seconds)

    def offer(self, turn: int, name: str) -> None:
        self._announcer.offer(turn, self._language.translate(name))

    def prompt(self, prompt: Prompt) -> None:
        words = spoken(prompt, self._language)
        if prompt["turn"] is not None:
            self._announcer.offer(prompt["turn"], words)
        elif words:
            self._announcer.say(words)

    def wake_lamp(self, hz: float) -> None:
        self._wake_hz = float(hz) if self._has_wake_lamp else 0.0
        self._lamps.send({"wake_hz": self._wake_hz})

    def relay(self, index: int, on: bool) -> None:
        self._relays.set(index, on)

    def tone(self, name: str) -> None:
        self._panel.tone(name)

    def volume(self, share: float) -> None:
        self._panel.volume(share)
        self._announcer.volume = share

    def panel(self, light: str, ring: str | None, fault: bool) -> None:
        self._panel.show(light, ring, fault)

    def feign_death(self, on: bool) -> None:
        """Holds `alive` still, to try the dead-box alarm."""
        self._panel.feigning_death = on

    def counters(self) -> dict[str, int]:
        """Since the start. `lost` counts every NaN; `late` and the source's other counts say why."""
        return {**self.source.counters(), "restarts": self.source.worker.restarts + self._lamps.restarts}

    def problems(self) -> list[str]:
        """Why a driver or speech is not working, a line for each."""
        return [part.problem for part in (self.source.worker, self._lamps, self._announcer) if part.problem]

    def starting(self) -> bool:
        return any(not (worker.running or worker.problem) for worker in (self.source.worker, self._lamps))

    def hold(self, relays: Sequence[int]) -> None:
        self._kept |= set(relays)

    def close(self) -> None:
        self._closing.close()

    def _release(self, index: int) -> None:
        if index not in self._kept:
            self._relays.set(index, False)

    def _unread(self) -> int:
        return max(0, math.ceil((time.monotonic() - self.source.unread_at) / self.source.period))

    def _keep_alive(self) -> None:
        now = time.monotonic()
        self._panel.feed(now)
        self._lamps.receive(0)
        pace = 1 / (self.source.period * RATE)
        start = self.source.unread_at - self._since_flicker * self.source.period
        self._lamps.send({"sent": now, "pace": pace, "start": start, "wake_hz": self._wake_hz})
        self._panel.broken = self._lamps.problem is not None


def open_board(
    pi_settings: PiSettings, settings: Settings, relays_at_start: list[bool], hardware: Hardware | None = None
) -> PiBoard:
    return PiBoard(pi_settings, settings, relays_at_start, hardware or Hardware())
