"""Puts the box together on a laptop, and runs it there, for `gazebox try`."""

import logging
import os
import socket
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from urllib.parse import urlsplit

from ..core import GazeboxError, Settings, SettingsError
from ..core.common.compat import Array, Json
from ..core.common.options import Options
from ..languages import language_of
from ..laptop.awake import kept_awake
from ..laptop.boards import HeadsetBoard, PageBoard, RecordingBoard
from ..laptop.extension import HEADSET, RECORDING, SIMULATED, Computer, LaptopExtension
from ..laptop.journey import USE, WELCOME, Journey, Keep
from ..pi.speech import espeak_command
from ..screen.browser import show
from ..screen.settings import ScreenSettings
from ..sim import Patient, SimBoard
from ..sources.opening import open_source
from ..sources.settings import ALL, HEADSET_KEYS, SourceSettings
from ..speller.settings import SpellerSettings
from ..station.settings_store import SettingsStore
from ._assembly import assemble
from ._daemon import Daemon
from ._disk import BackgroundWriter, SyncedFolder, locked, make_state_folder
from ._run import Pace, Signals, run
from ._system import Systemd
from .settings import TomlDialect

_USUAL_PORT = 8765  # the same each time, as a browser keeps its choices by the address
_CHOICES = ("channel", "channels")
_SIMULATED_SITES = ("Oz", "O1", "O2", "POz")


class LaptopDialect(TomlDialect):
    def __init__(self) -> None:
        super().__init__(real=False)

    def default(self) -> bytes:
        return resources.files("gazebox.laptop").joinpath("settings.toml").read_bytes()

    def check(self, table: Json, settings: Settings) -> None:
        super().check(table, settings)
        if settings.wake_lamp_hz:
            raise SettingsError("a laptop has no wake lamp; remove box.wake_lamp_hz, and wake it by a switch")


@dataclass
class Eeg:
    """Where it comes from. `board` opens it, at each start."""

    kind: str
    name: str
    board: Callable[[SettingsStore], PageBoard | SimBoard]


def headset(name: str, source: Json) -> Eeg:
    """`source` holds keys of that table. They are stored, so next time the same headset needs only naming."""

    def board(store: SettingsStore) -> PageBoard:
        stored = store.current.table.get("source", {})
        same = all(stored.get(key) == source.get(key) for key in ("kind", "board", "stream"))
        replaced = HEADSET_KEYS if not same else _CHOICES if source.keys() & _CHOICES else ()
        whole = {key: value for key, value in stored.items() if key not in replaced} | source
        whole = whole if whole.keys() & _CHOICES else whole | {"channels": ALL}
        if whole != stored:
            changes = [(f"source.{key}", whole.get(key)) for key in stored | whole]
            store.store(*store.edited(changes)[:2])
        return HeadsetBoard(open_source(SourceSettings(Options(whole, "source")), {}))

    return Eeg(HEADSET, name, board)


def recording(name: str, chunks: Iterator[Array], electrodes: Sequence[str]) -> Eeg:
    board = RecordingBoard(chunks, electrodes)  # one for every start, so that a restart does not rewind it
    return Eeg(RECORDING, name, lambda _: board)


def simulated() -> Eeg:
    def board(store: SettingsStore) -> SimBoard:
        if "source" in store.current.table:
            raise GazeboxError(
                f"{store.folder.root} is a real person's folder, whose calibration the simulated patient "
                "would replace; name another --state, or leave it out"
            )
        return SimBoard(Patient("strong", 0, _SIMULATED_SITES))

    return Eeg(SIMULATED, "the simulated patient", board)


def serve(
    eeg: Eeg,
    state: Path,
    http: int | None,
    serial: str | None,
    browser: bool,
    keep: Keep,
    tell: Callable[[str], None],
) -> None:
    """Until it is stopped. `tell` is given the page's address, once it answers."""
    if serial and os.name != "posix":
        raise GazeboxError("--serial needs a pseudo-terminal, which Windows lacks; leave it out")
    logging.basicConfig(format="gazebox: %(message)s")
    signals, journey, url = Signals(), Journey(keep, USE if eeg.kind == RECORDING else WELCOME), ""

    def open_page() -> None:
        if browser:
            show(url)

    make_state_folder(state)
    with locked(state), kept_awake() as problems:
        computer = Computer(open_page, lambda: setattr(signals, "stop", "asked"), problems)
        while True:
            daemon, laptop = start(eeg, state, urlsplit(url).port or http, serial, journey, computer)
            with closing(laptop.voice):
                if not url:
                    url = getattr(daemon.extensions["screen"], "url")  # noqa: B009 (it is typed as any extension)
                    tell(url)
                    open_page()
                if not run(daemon, signals, Systemd({}), None if eeg.kind == HEADSET else Pace(1)):
                    return


def start(
    eeg: Eeg, state: Path, http: int | None, serial: str | None, journey: Journey, computer: Computer
) -> tuple[Daemon, LaptopExtension]:
    """Someone is at the keyboard, so a fault in the settings, the page or the link is refused at once."""
    store = SettingsStore(SyncedFolder(str(state)), BackgroundWriter(), LaptopDialect())
    if store.damage:
        raise SettingsError(f"{state / store.name}: {store.damage}")
    board, table = eeg.board(store), store.current.table
    voice = SpellerSettings(table)
    speech = espeak_command(voice.voice, voice.words_per_minute) if voice.speech else None
    laptop = LaptopExtension(board, eeg.kind, eeg.name, journey, computer, speech, language_of(table))
    port = http if http is not None else ScreenSettings(table).port or _usual_port()
    try:
        daemon = assemble(
            store, board if isinstance(board, SimBoard) else None, serial=serial, http=port, laptop=laptop
        )
    except BaseException:
        board.close()
        raise
    return daemon, laptop


def _usual_port() -> int:
    """Or 0, for any, if it is taken."""
    try:
        socket.create_server(("127.0.0.1", _USUAL_PORT)).close()
    except OSError:
        return 0
    return _USUAL_PORT
