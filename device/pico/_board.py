"""The Pico as a Board, and its part of the settings."""

import time

import machine
from machine import Pin

from gazebox.core import Board, GazeboxError, Settings, SettingsError
from gazebox.core.board import PATTERNS
from gazebox.core.common.compat import Array, Callable, Json, Sequence
from gazebox.core.common.learning import load_class
from gazebox.core.common.options import Options
from gazebox.core.common.time import HOP
from gazebox.core.settings import MENU_ACTIONS
from gazebox.station.settings import Dialect
from gazebox.station.settings_store import SettingsStore

from . import _pins
from ._ads1252 import Ads1252
from ._lamp import Lamp
from ._panel import Panel
from ._programs import SYSTEM_HZ

_MOST_LOG_KB = 512
_OVERDUE_MS = 1000
_STEADY_HZ = 4000  # far too fast to see, and so a steady lamp too goes dark if the processor stops
_TOO_LARGE = ("cca", "fbcca")  # their references take 19 kB a lamp, three times over while calibrating


class PicoDialect(Dialect):
    tables = ("source", "pins")

    def local_minute(self, seconds: int) -> int | None:
        return None

    def check(self, table: Json, settings: Settings) -> None:
        full_scale_uv(table)
        wired(table)
        Options(table).table("log").integer("max_kb", self.log_kb, 32, _MOST_LOG_KB)
        if len(settings.targets) > len(_pins.LAMPS):
            raise SettingsError(f"a Pico has {len(_pins.LAMPS)} lamps; keep to that many targets")
        if max(settings.outputs) >= len(_pins.LAMPS):
            raise SettingsError(f"a Pico has {len(_pins.LAMPS)} lamps; give no target a higher output")
        if settings.detector in _TOO_LARGE:
            raise SettingsError(f"a Pico has too little memory for {settings.detector}; use sequential")
        if any(target.action in MENU_ACTIONS for target in settings.targets):
            raise SettingsError("a Pico has no screen to spell on; use toggle, pulse, say or call")


def full_scale_uv(table: Json) -> float:
    source = Options(table).table("source")
    scale = source.number("reference_v", 2.5, 0.5, 5) * 1e6 / source.number("gain", 4060, 1, 100_000)
    inverted = source.flag("inverted", False)
    source.finish()
    return -scale if inverted else scale


def wired(table: Json) -> list[str]:
    """The optional pins, whose GPIOs are fixed, that are set to true."""
    pins = Options(table).table("pins")
    keys = [key for key in _pins.OPTIONAL if pins.flag(key, False)]
    pins.finish()
    return keys


class PicoBoard(Board):
    """`idle` is called while `read` waits, and at least once. It says whether it had anything to do."""

    patterns = PATTERNS

    def __init__(
        self, store: SettingsStore, relays_at_start: Sequence[bool], idle: "Callable[[], bool]"
    ) -> None:
        machine.freq(SYSTEM_HZ)
        self._store, self._idle = store, idle
        self._held: Sequence[int] | None = None  # relays, and only for a restart
        self._panel = Panel()
        gpios = _pins.LAMPS + (_pins.WAKE_LAMP,)
        self._lamps = [Lamp(index + 1, gpio) for index, gpio in enumerate(gpios)]
        self.adc = Ads1252(full_scale_uv(store.current.table))
        self._sense()
        self.read_at = time.ticks_ms()
        levels = list(relays_at_start) + [False] * len(_pins.RELAYS)
        self._relays = [Pin(gpio, Pin.OUT, value=on) for gpio, on in zip(_pins.RELAYS, levels)]

    def read(self) -> Array:
        """The reader sends a word a frame even from a dead ADC, so silence is a fault in the Pico."""
        for lamp in self._lamps:
            lamp.feed()
        since = time.ticks_ms()
        self._idle()
        while self.adc.waiting() < HOP:
            if time.ticks_diff(time.ticks_ms(), since) > _OVERDUE_MS and self.adc.waiting() < HOP:
                raise GazeboxError("the ADC's reader has stopped")
            if not self._idle():
                time.sleep_ms(5)
        self.read_at = time.ticks_ms()
        if time.ticks_diff(self.read_at, self._panel.ticked_at) > 4 * _OVERDUE_MS:
            raise GazeboxError("the button and buzzer have stopped")
        return self.adc.take()

    def presses(self) -> list[tuple[str, bool]]:
        return self._panel.presses()

    def flicker(self, frequencies: Sequence[float], seconds: float) -> None:
        """Phase zero is the next sample's instant, however long the box took to decide."""
        for lamp in self._lamps[:-1]:
            lamp.darken()
        if any(frequencies):
            zero_at = self.adc.unread_at()
            for lamp, hz in zip(self._lamps[:-1], frequencies):
                if hz:
                    lamp.start(hz, zero_at, seconds)

    def steady_lamp(self, index: int | None, seconds: float) -> None:
        self.flicker([] if index is None else [0] * index + [_STEADY_HZ], seconds)

    def wake_lamp(self, hz: float) -> None:
        self._lamps[-1].darken()
        if hz:
            self._lamps[-1].start(hz, self.adc.unread_at(), None)

    def relay(self, index: int, on: bool) -> None:
        self._relays[index].value(on)

    def tone(self, name: str) -> None:
        self._panel.tone(name)

    def volume(self, share: float) -> None:
        self._panel.volume(share)

    def panel(self, light: str, ring: str | None, fault: bool) -> None:
        self._panel.show(light, ring, fault)

    def resume(self, store: SettingsStore, relays_at_start: Sequence[bool]) -> None:
        """After a `hold` and a `close`."""
        self._store = store
        self.adc.scale(full_scale_uv(store.current.table))
        self._sense()
        for relay, on in zip(self._relays, list(relays_at_start) + [False] * len(self._relays)):
            relay.value(on)

    def hold(self, relays: Sequence[int]) -> None:
        self._held = relays

    def close(self) -> None:
        held, self._held = self._held, None
        if held is None:
            self._panel.close()
        if self.sensors:
            self.sensors.close()
        for lamp in self._lamps:
            lamp.darken()
        for target in self._store.current.settings.targets:
            if target.at_stop != "keep" and target.output not in (held or ()):
                self._relays[target.output].value(0)
        if held is None:
            self.adc.close()

    def _sense(self) -> None:
        table = self._store.current.table
        self.full_scale_uv, keys = full_scale_uv(table), wired(table)
        self.sensors = load_class("pico", "_sensors.PicoSensors")(keys, self.adc.waiting) if keys else None
