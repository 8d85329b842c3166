"""What gazeboxd can be asked to do. Each returns the exit status."""

import contextlib
import json
import os
import sys
import textwrap
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from urllib.parse import urlsplit

from ..alerts.extension import try_each
from ..core import GazeboxError, Settings, SettingsError
from ..core.common.compat import Json
from ..core.methods import Methods
from ..formats.settings_file import read_profile
from ..pi.gpio.libraries import Library, open_library
from ..pi.safe_state import make_safe
from ..pi.self_test.walk import run_self_test
from ..pi.settings import PiSettings
from ..sim import Patient, SimBoard
from ..sim.traced_board import TracedBoard
from ..station.profiles import CURRENT
from ..station.settings import FLICKER_KEY, FLICKER_WARNING
from ..station.settings_store import SettingsStore
from ..station.values import AMPLIFIER, Values
from ..station.writer import Writer
from ._assembly import assemble, pi_settings_of
from ._disk import BackgroundWriter, SyncedFolder, locked, make_state_folder
from ._run import Pace, Signals, run
from ._system import Systemd
from .settings import TomlDialect


def serve(arguments: Namespace) -> int:
    signals, board = Signals(), _simulated_board(arguments) if arguments.simulate else None
    make_state_folder(arguments.state)
    with locked(arguments.state):
        store = _store(arguments, BackgroundWriter())
        daemon = assemble(store, board, serial=arguments.serial, http=arguments.http)
        port = urlsplit(getattr(daemon.extensions.get("screen"), "url", "")).port
        systemd = Systemd()
        systemd.be_patient(False)
        again = run(daemon, signals, systemd, Pace(arguments.speed or 1) if board else None)
    if again:
        # In place, so that systemd and a shell keep their process, and an open page finds its port.
        same_port = ["--http", str(port)] if arguments.http == 0 and port else []
        os.execv(sys.executable, [sys.executable, *sys.orig_argv[1:], *same_port])
    return 0


def check(arguments: Namespace) -> int:
    if not arguments.state.is_dir():
        raise GazeboxError(f"there is no folder {arguments.state}; check --state")
    current = _sound_store(arguments).current
    path = arguments.state / CURRENT
    profile = read_profile(path) if path.exists() else None
    for warning in Methods(current.settings, profile).warnings:
        print("warning:", warning)
    if not current.may_run:
        print("warning: real lamps stay dark until you run gazeboxd --acknowledge-flicker")
    print("The settings and the profile are sound." if profile else "The settings are sound. No profile yet.")
    return 0


def acknowledge_flicker(arguments: Namespace) -> int:
    make_state_folder(arguments.state)
    store = _sound_store(arguments)
    print(textwrap.fill(FLICKER_WARNING, 78))
    store.store(*store.edited([(FLICKER_KEY, True)])[:2])
    print(f"\nAcknowledged: the lamps may now flicker. To undo this, set {FLICKER_KEY} to false.")
    return 0


def _try_alerts(arguments: Namespace) -> int:
    """It takes no lock, so that the box can go on running."""
    outcomes = try_each(_sound_store(arguments).current.table)
    for _, line in outcomes:
        print(line)
    return 0 if all(accepted for accepted, _ in outcomes) else 1


def self_test(arguments: Namespace, walk: Callable[[PiSettings, Settings], bool] | None = None) -> int:
    with locked(arguments.state):
        store = _sound_store(arguments)
        walk = walk or partial(run_self_test, keep=partial(_keep_amplifier, store))
        return 0 if walk(pi_settings_of(store), store.current.settings) else 1


def safe_state(arguments: Namespace, opener: Callable[[str], Library] = open_library) -> int:
    with locked(arguments.state):
        store = _store(arguments, Writer())
        store.fall_back("it may have been edited since the box started")
        make_safe(pi_settings_of(store), store.current.settings, opener)
    return 0


def _keep_amplifier(store: SettingsStore, table: Json) -> str | None:
    Values(store.folder, store.writer).remember(AMPLIFIER, table)
    store.writer.flush(wait=True)
    return store.writer.problem()


def _simulated_board(arguments: Namespace) -> SimBoard:
    patient = Patient(arguments.responder or "typical", arguments.seed or 0, arguments.electrodes or ())
    if arguments.trace is None:
        return SimBoard(patient)
    try:  # unbuffered, so that a kill loses nothing
        file = open(arguments.trace, "ab", buffering=0)  # noqa: SIM115 (it lasts as long as the process)
    except OSError as error:
        raise GazeboxError(
            f"cannot write --trace {arguments.trace} ({error.strerror}); name another"
        ) from None

    def trace(change: Json) -> None:
        with contextlib.suppress(OSError):  # a full disk never stops the box
            file.write(json.dumps(change).encode() + b"\n")

    return TracedBoard(patient, trace)


def _store(arguments: Namespace, writer: Writer) -> SettingsStore:
    return SettingsStore(SyncedFolder(str(arguments.state)), writer, TomlDialect(real=not arguments.simulate))


def _sound_store(arguments: Namespace) -> SettingsStore:
    store = _store(arguments, Writer())
    if store.damage:
        raise SettingsError(f"{arguments.state / store.name}: {store.damage}")
    return store


TASKS: dict[str | None, Callable[[Namespace], int]] = {
    None: serve,
    "check": check,
    "acknowledge-flicker": acknowledge_flicker,
    "test-alerts": _try_alerts,
    "self-test": self_test,
    "safe-state": safe_state,
}
