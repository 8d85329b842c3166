"""The five optional wires on a Pi: at boot, while it runs and after it dies."""

import pytest

from gazebox.core import Settings, SettingsError
from gazebox.pi._panel import HANG_S, Panel
from gazebox.pi._sensors import PiSensors
from gazebox.pi.board import Hardware, open_board
from gazebox.pi.boot_config import boot_lines
from gazebox.pi.gpio.libraries import Lgpio, RpiGpio
from gazebox.pi.gpio.steady_pins import SteadyFactory
from gazebox.pi.pins import Pins
from gazebox.pi.safe_state import make_safe
from gazebox.pi.settings import PiSettings
from support.devices.pi_models import PI_4, FakeLgpio, FakeRpiGpio, Header, wait_for, worker_command
from support.devices.sensed_board import PINS, WIRED, all_is_well


@pytest.fixture
def header():
    return Header()


@pytest.fixture(params=["lgpio", "RPi.GPIO"])
def library(request, header):
    return Lgpio(FakeLgpio(header), 0) if request.param == "lgpio" else RpiGpio(FakeRpiGpio(header))


def test_alive_changes_through_a_fault_that_the_box_can_announce_and_stops_in_a_hang(header, library):
    panel = Panel(PINS, SteadyFactory(library, PI_4), 0.0)
    panel.show("fault", "alarm", True)
    panel.broken = True

    def changes(start_s):
        before = len(header.history[PINS.alive])
        for tick in range(100):
            panel.tick(start_s + tick / 100)
        return len(header.history[PINS.alive]) - before

    assert changes(0) == 100 and changes(HANG_S + 1) == 0
    panel.feed(10)
    assert changes(10) == 100


def test_a_cut_wire_warns_and_the_test_current_never_blips(header, library):
    sensors = PiSensors(PINS, library, lambda: 0)
    assert sensors.troubles() == ["mains", "battery", "dead_box"]
    all_is_well(header)
    assert sensors.troubles() == [] and header.history[PINS.contact_check] == [1]


def test_after_a_crash_in_a_check_the_test_current_is_off(header, library):
    PiSensors(PINS, library, lambda: 0).test_current(True)
    make_safe(WIRED, Settings(), lambda name: library)
    assert header.history[PINS.contact_check] == [1, 0, 1] and header.level(PINS.alive) == 0


@pytest.mark.parametrize("wired", [True, False])
def test_the_whole_board_uses_them_only_if_they_are_set(header, tmp_path, wired):
    factory = SteadyFactory(Lgpio(FakeLgpio(header), 0), PI_4)
    lamps = worker_command("lamps", tmp_path / "lamps")
    hardware = Hardware(lambda name: factory, {"ads1252": worker_command("adc")}, lamps, None)
    board = open_board(WIRED if wired else PiSettings(), Settings(), [], hardware)
    try:
        if wired:
            wait_for(lambda: len(header.history[PINS.alive]) > 10, board.read)
            assert board.sensors.test_current(True) >= 0
    finally:
        board.close()
    levels = [header.level(pin) for pin in (PINS.contact_check, PINS.alive)]
    assert levels == ([1, 0] if wired else [None, None]) and bool(board.sensors) == wired


def test_the_boot_settings_free_their_pins_and_those_of_an_older_box_stay_as_they_were():
    added = [line for line in boot_lines(PINS) if line not in boot_lines(Pins())]
    assert added == [
        *("dtparam=i2c_arm=off", "enable_uart=0", "[pi5]", "dtparam=uart0=off", "dtoverlay=spi0-0cs"),
        *("gpio=4,7,12,13,15,16,17,19,20,21,22,23,24,26,27=op,dl,pd", "gpio=3=op,dh,pu"),
    ]
    lines = boot_lines(PINS)
    assert lines[lines.index("dtparam=uart0=off") + 1] == "[all]"


def test_a_headset_has_no_battery_wire():
    with pytest.raises(SettingsError, match=r"pins.battery_ok is for the box's own amplifier"):
        PiSettings({"pins": {"battery_ok": 14}, "source": {"kind": "brainflow"}})
