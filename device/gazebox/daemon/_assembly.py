"""Puts a daemon together from its settings: the board, the station and the extensions that are asked for."""

import importlib
import importlib.util
import time
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlsplit

from ..alerts.settings import AlertsSettings
from ..core import Board, GazeboxError, SettingsError
from ..core.settings import CALL, KEYPAD, MENU, SAY, SPELL
from ..languages import language_of
from ..mqtt.settings import MqttSettings
from ..pi.board import Hardware
from ..pi.board import open_board as open_pi
from ..pi.pins import USB_HOST
from ..pi.settings import PiSettings
from ..pi.speech import espeak_command
from ..screen.laptop import Laptop
from ..screen.settings import ScreenSettings
from ..sim import SimBoard
from ..sources.unwired import UnwiredBoard
from ..speller.settings import SpellerSettings
from ..station.extension import Extension
from ..station.settings_store import SettingsStore
from ..station.station import Station
from ..workers.installing import how_to_install
from ._daemon import Daemon
from ._extensions import Extensions, Recipe, called
from ._system import Systemd, trusted_time

# Each extension's class, and the extra and the library that it needs.
_EXTENSIONS = {
    "link": ("LinkExtension", None),
    "speller": ("SpellerExtension", ("screen", "spellchecker")),
    "screen": ("ScreenExtension", ("screen", "aiohttp")),
    "mqtt": ("MqttExtension", ("mqtt", "paho")),
    "alerts": ("AlertsExtension", ("alerts", "apprise")),
}


def assemble(
    store: SettingsStore,
    board: SimBoard | None = None,
    *,
    serial: str | None = None,
    http: int | None = None,
    clock: Callable[[], int | None] | None = None,
    open_board: Callable[[list[bool]], Board] | None = None,
    laptop: Laptop | None = None,
) -> Daemon:
    """Simulates on `board` if one is given. Else it runs on the `laptop`, or `open_board` opens the Pi's.

    A simulation refuses to start without a part that was asked for. A real box, on which someone depends,
    goes on without it, says so, and keeps trying it.
    """
    if board and store.guessed:
        raise SettingsError(f"{store.folder.path(store.name)}: {store.damage}")
    build = partial(_assemble, store, board, serial, http, clock, open_board, laptop)
    try:
        return build()
    except GazeboxError as error:
        if board or laptop or not store.fall_back(f"the board would not start with it: {error}"):
            raise
    return build()


def _assemble(
    store: SettingsStore,
    board: SimBoard | None,
    serial: str | None,
    http: int | None,
    clock: Callable[[], int | None] | None,
    open_board: Callable[[list[bool]], Board] | None,
    laptop: Laptop | None,
) -> Daemon:
    extensions = Extensions(strict=board is not None, required=("screen", "link") if laptop else ())
    port = http if http is not None else ScreenSettings(store.current.table).port or None
    extensions.prepare("speller", _speller(store, port is not None, laptop, simulated=board is not None))
    outward = not laptop or laptop.headset  # a recording or a made-up patient must reach no plug or phone
    if outward:
        extensions.prepare("alerts", _alerts(store))
    if laptop:  # before the page, which shows what it has made of each hop
        extensions.prepare("laptop", Recipe(lambda: laptop))
    if port is not None:
        extensions.prepare("screen", _screen(store, port, board, laptop, extensions))
    if outward:
        extensions.prepare("mqtt", _mqtt(store))
    unwired = laptop.board if laptop else board  # it is open already, and has no pins
    several = PiSettings(store.current.table).source.channels
    station = Station(
        store,
        open_board or (_with_relays(unwired) if unwired else _pi_opener(store)),
        menus=extensions.menus(),
        clock=clock or ((lambda: int(time.time())) if unwired else trusted_time),
        real_lamps=unwired is None,
        device="laptop" if laptop else "simulator" if board else "pi",
        electrodes=unwired.electrodes if unwired else None if several else (),
    )
    daemon = Daemon(station, extensions)
    try:
        if serial and not ("ttyGS" in serial and PiSettings(store.current.table).pins.usb == USB_HOST):
            extensions.prepare("link", _link(station, serial, unwired is not None, extensions))
        extensions.start(daemon, station)
    except BaseException:
        daemon.close("failed to start")
        raise
    return daemon


def _speller(store: SettingsStore, has_page: bool, laptop: Laptop | None, simulated: bool) -> Recipe:
    """It is also the voice of phrases and menus, for which it needs no library and no restart."""

    def has(*actions: str) -> bool:
        return any(target.action in actions for target in store.current.settings.targets)

    def build() -> Extension | None:
        arguments = (
            store.current.table,
            store.current.settings,
            laptop and laptop.voice,
            store.folder.path(""),
            simulated,
        )
        if has_page or has(SPELL, KEYPAD):
            return _build("speller", *arguments)
        return _load("speller", *arguments) if has(SAY, MENU) else None

    return Recipe(build, called_for=lambda: has(SAY, MENU) and not has(SPELL, KEYPAD))


def _alerts(store: SettingsStore) -> Recipe:
    def build() -> Extension | None:
        table = store.current.table
        return _build("alerts", table) if AlertsSettings(table).enabled else None

    def calls() -> list[str]:
        return [target.name for target in store.current.settings.targets if target.action == CALL] or [CALL]

    return Recipe(build, serves=calls)


def _screen(
    store: SettingsStore, port: int, board: SimBoard | None, laptop: Laptop | None, extensions: Extensions
) -> Recipe:
    last = None

    def build() -> Extension:
        nonlocal last, port
        port = port or urlsplit(getattr(last, "url", "")).port or 0  # an open page looks for it there
        speller, alerts = extensions.get("speller"), extensions.get("alerts")
        last = _build("screen", store.current.table, port, speller, board, alerts=alerts, laptop=laptop)
        return last

    return Recipe(build, uses=("speller", "alerts"))


def _mqtt(store: SettingsStore) -> Recipe:
    def build() -> Extension | None:
        current = store.current
        return (
            _build("mqtt", current.table, current.settings) if MqttSettings(current.table).enabled else None
        )

    return Recipe(build, serves=lambda: [plug.target for plug in MqttSettings(store.current.table).plugs])


def _link(station: Station, serial: str, simulate: bool, extensions: Extensions) -> Recipe:
    def send_test() -> None:
        alerts: Any = extensions.get("alerts")  # the link asks only while they run
        alerts.send_test()

    return Recipe(lambda: _build("link", station, serial, simulate, send_test, Systemd().hold))


def _build(name: str, *arguments: Any, **keywords: Any) -> Extension:
    needs = _EXTENSIONS[name][1]
    if needs and importlib.util.find_spec(needs[1]) is None:
        raise GazeboxError(f"the {called(name)} needs {needs[1]}; {how_to_install(needs[1], needs[0])}")
    return _load(name, *arguments, **keywords)


def _load(name: str, *arguments: Any, **keywords: Any) -> Extension:
    kind = getattr(importlib.import_module(f"gazebox.{name}.extension"), _EXTENSIONS[name][0])
    built: Extension = kind(*arguments, **keywords)
    return built


def _with_relays(board: Board) -> Callable[[list[bool]], Board]:
    def opened(relays: list[bool]) -> Board:
        for index, on in enumerate(relays):
            board.relay(index, on)
        return board

    return opened


def pi_settings_of(store: SettingsStore) -> PiSettings:
    if store.guessed:
        raise SettingsError(f"no pin was touched, as {store.name} cannot be used: {store.damage}")
    return PiSettings(store.current.table)


def _pi_opener(store: SettingsStore) -> Callable[[list[bool]], Board]:
    if store.guessed:
        return lambda _: UnwiredBoard()  # what is a lamp or the buzzer by default may be a relay here
    voice = SpellerSettings(store.current.table)
    speech = espeak_command(voice.voice, voice.words_per_minute) if voice.speech else None
    hardware = Hardware(speech=speech, language=language_of(store.current.table))
    return lambda relays: open_pi(pi_settings_of(store), store.current.settings, relays, hardware)
