"""The daemon on the Pi's real drivers, over models of the hardware."""

import pytest

from gazebox.core import GazeboxError
from gazebox.core.signal.amplifier import Measured
from gazebox.daemon import tasks
from gazebox.daemon._assembly import assemble, pi_settings_of
from gazebox.daemon._disk import SyncedFolder, locked
from gazebox.daemon.arguments import parse
from gazebox.daemon.settings import TomlDialect
from gazebox.daemon.tasks import safe_state, self_test
from gazebox.pi.board import Hardware, open_board
from gazebox.pi.gpio.libraries import Lgpio
from gazebox.pi.gpio.steady_pins import SteadyFactory
from gazebox.sources.unwired import UnwiredBoard
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer
from support.devices.pi_models import PI_4, FakeLgpio, Header, worker_command
from support.devices.sensed_board import FULL_SCALE_UV, SensedBoard
from support.station import Ward

FAN = 17
SETTINGS = """
safety.flicker_acknowledged = true
pins.relays_active_low = true
targets = [{name = "fan", hz = 6, at_start = "last", at_stop = "keep"}]
"""


def test_a_kept_relay_does_not_move_across_a_restart_even_with_damaged_settings(tmp_path):
    header, file = Header(), tmp_path / "settings.toml"
    hardware = Hardware(
        lambda _: SteadyFactory(Lgpio(FakeLgpio(header, ()), 0), PI_4),
        sources={"ads1252": worker_command("adc")},
        lamps=worker_command("lamps", tmp_path / "lamps"),
    )

    def run(*names):
        store = SettingsStore(SyncedFolder(str(tmp_path)), Writer(), TomlDialect(real=True))
        daemon = assemble(
            store,
            open_board=lambda on: open_board(pi_settings_of(store), store.current.settings, on, hardware),
        )
        try:
            for name in names:
                daemon.do(daemon.box.operate(name))
            daemon.turn()
        finally:
            daemon.close()

    file.write_text(SETTINGS)
    run("fan")
    file.write_text(SETTINGS[:50])
    run()
    assert header.history[FAN] == [1, 0]


def test_with_no_usable_settings_no_pin_is_claimed_and_the_box_can_still_be_mended(tmp_path):
    ward = Ward(tmp_path, "[pins\nrelays = [12, 13, 16, 24]", real=True, open_board=None)
    assert isinstance(ward.station.board, UnwiredBoard)
    assert ward.station.status()["fault"]["cause"] == "locked"
    ward.station.set_setting("safety.flicker_acknowledged", True)
    assert "settings" not in ward.notices()


def test_safe_state_uses_the_pins_that_the_box_ran_on_and_spares_a_kept_relay(tmp_path):
    Ward(tmp_path, SETTINGS + "pins.fault = 14", real=True).station.set_setting("pins.fault", 15)
    header = Header()
    arguments = parse(["--state", str(tmp_path), "--safe-state"])
    assert safe_state(arguments, lambda _: Lgpio(FakeLgpio(header, ()), 0)) == 0
    assert [header.level(pin) for pin in (14, 15, 26, 12, 27, FAN)] == [0, None, None, 0, 1, None]


@pytest.mark.parametrize(("passes", "status"), [(True, 0), (False, 1)])
def test_the_self_test_gets_the_users_wiring_and_sets_the_exit_status(tmp_path, passes, status):
    (tmp_path / "settings.toml").write_text(SETTINGS)
    given = []

    def walk(pi_settings, settings):
        given.append((pi_settings.pins.relays_active_low, settings.frequencies))
        return passes

    assert self_test(parse(["--state", str(tmp_path), "--self-test"]), walk) == status
    assert given == [(True, [6])]


@pytest.mark.parametrize("task", [self_test, safe_state])
def test_neither_touches_the_pins_of_a_running_daemon(tmp_path, task):
    with locked(tmp_path), pytest.raises(GazeboxError, match=r"systemctl stop gazeboxd\)"):
        task(parse(["--state", str(tmp_path)]), lambda *_: pytest.fail("it opened the pins"))


def test_what_the_self_test_measures_is_stored_for_the_box(tmp_path, monkeypatch):
    table = Measured(FULL_SCALE_UV, 1.2, 28.0).table()
    monkeypatch.setattr(tasks, "run_self_test", lambda *_, keep: not keep(table))
    assert self_test(parse(["--state", str(tmp_path), "--self-test"])) == 0
    board = SensedBoard()
    board.noise_uv = 1.2
    ward = Ward(tmp_path, board=board)
    assert not ward.notices() and ward.run(12, until=("fault",))["cause"] == "flat"
