"""Real gpiozero devices, over models of the two libraries that record every level a pin takes."""

import pytest

from gazebox.core import GazeboxError, Settings
from gazebox.core.board import RINGS, TONES
from gazebox.pi._panel import Panel
from gazebox.pi._relays import Relays
from gazebox.pi.gpio.libraries import Lgpio, RpiGpio
from gazebox.pi.gpio.steady_pins import SteadyFactory
from gazebox.pi.pins import Pins
from gazebox.pi.safe_state import make_safe
from gazebox.pi.settings import PiSettings
from support.devices.pi_models import PI_4, FakeLgpio, FakeRpiGpio, Header

PINS = Pins()
FAN_IS_KEPT = Settings({"targets": [{"hz": 6, "at_start": "last", "at_stop": "keep"}, {"hz": 7}]})


@pytest.fixture
def header():
    return Header()


@pytest.fixture(params=["lgpio", "RPi.GPIO"])
def opener(request, header):
    if request.param == "lgpio":
        return lambda name="": Lgpio(FakeLgpio(header), 0)
    return lambda name="": RpiGpio(FakeRpiGpio(header))


@pytest.fixture
def panel(opener):
    panel = Panel(PINS, SteadyFactory(opener(), PI_4), 0.0)
    panel.now = 0.0
    return panel


def let_pass(panel, seconds, fed=True):
    for _ in range(round(seconds * 100)):
        panel.now += 0.01
        if fed:
            panel.feed(panel.now)
        panel.tick(panel.now)


def heard(header):
    pitches, header.pitches = [pitch for pitch in header.pitches if pitch], []
    return pitches


def pitches(notes):
    return [pitch for pitch, _ in notes if pitch]


@pytest.mark.parametrize("active_low", [False, True])
def test_no_relay_blips_through_a_start_a_crash_and_a_restart(header, opener, active_low):
    settings = PiSettings({"pins": {"relays_active_low": active_low}})
    off, on = int(active_low), int(not active_low)
    Relays(settings.pins, SteadyFactory(opener(), PI_4), {0: True, 1: True, 2: False})
    make_safe(settings, FAN_IS_KEPT, opener)
    factory = SteadyFactory(opener(), PI_4)
    Relays(settings.pins, factory, {0: True, 1: False, 2: False})
    factory.close()
    assert [header.history[pin] for pin in settings.pins.relays] == [[on], [on, off], [off], [off]]


@pytest.mark.parametrize("active_low", [False, True])
def test_after_a_crash_lamps_are_darkened_and_the_fault_raised(header, opener, active_low):
    for pin in (PINS.fault, PINS.buzzer, PINS.status):
        header.drive(pin, 1)
    make_safe(PiSettings({"pins": {"lamps_active_low": active_low, "wake_lamp": 14}}), Settings(), opener)
    assert {header.level(pin) for pin in (PINS.fault, PINS.buzzer, PINS.status)} == {0}
    assert {header.level(pin) for pin in [*PINS.lamps, 14]} == {int(active_low)}


def test_one_busy_pin_does_not_keep_the_rest_unsafe(header):
    with pytest.raises(GazeboxError, match=r"GPIO 12 \(header pin 32\): GPIO busy"):
        make_safe(PiSettings(), Settings(), lambda name: Lgpio(FakeLgpio(header, busy=[12]), 0))
    assert {header.level(pin) for pin in [PINS.fault, *PINS.lamps[1:], *PINS.relays]} == {0}


def test_the_fault_output_says_all_is_well_only_while_the_box_does(header, panel):
    let_pass(panel, 1)
    assert header.history[PINS.fault] == [0]
    panel.show("idle", None, False)
    let_pass(panel, 4.9, fed=False)
    assert header.level(PINS.fault) == 1 and not heard(header)
    let_pass(panel, 1, fed=False)
    assert header.level(PINS.fault) == 0 and heard(header) == pitches(RINGS["alarm"])
    let_pass(panel, 1)
    panel.close()
    assert header.history[PINS.fault] == [0, 1, 0, 1, 0]
    assert header.level(PINS.buzzer) == 0


def test_a_tone_cuts_into_a_ring_which_then_goes_on_until_stopped(header, panel):
    panel.show("call", "call", False)
    let_pass(panel, 0.2)
    panel.tone("switched")
    panel.tone("ready")
    let_pass(panel, 2.6)
    ring = pitches(RINGS["call"])
    assert heard(header) == [ring[0], *pitches(TONES["switched"] + TONES["ready"]), *ring, ring[0]]
    panel.show("idle", None, False)
    let_pass(panel, 0.02)
    assert header.level(PINS.buzzer) == 0
    let_pass(panel, 3)
    assert not heard(header)


def test_the_status_lamp_blinks_its_pattern(header, panel):
    panel.show("fault", None, True)
    let_pass(panel, 1.9)
    assert header.history[PINS.status] == [0, 1] * 4 + [0]


def test_a_bouncing_press_is_one_press_and_a_spike_is_none(header, panel):
    for pin, seconds in [
        (5, 0.01),
        (0, 0.01),
        (5, 0.01),
        (0, 0.01),
        (5, 0.2),
        (0, 0.01),
        (5, 0.01),
        (0, 0.1),
    ]:
        header.grounded = {pin}
        let_pass(panel, seconds)
    assert panel.presses() == [("button", True), ("button", False)]
    for pin, seconds in [(6, 0.02), (0, 0.1), (6, 0.1)]:
        header.grounded = {pin}
        let_pass(panel, seconds)
    assert panel.presses() == [("switch", True)]


def test_volume_lowers_a_tone_and_never_a_ring(panel, monkeypatch):
    library, duties = panel._buzzer.pin._library, {}
    monkeypatch.setattr(library, "pulse", lambda pin, hz, duty: duty and duties.update({hz: duty}))
    panel.volume(0.5)
    for ring in RINGS:
        panel.show("call", ring, False)
        panel.tone("ready")
        let_pass(panel, 2)
    assert duties == pytest.approx({587: 1 / 6, 2110: 0.5, 2048: 0.5})
