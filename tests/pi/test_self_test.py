"""A builder runs the self-test on a box wired rightly, then wrongly. The ADC is the driver on the model."""

import math
import random
import time
from types import SimpleNamespace

import pytest

from gazebox.core import GazeboxError, Settings
from gazebox.pi._sensors import PiSensors
from gazebox.pi.gpio.libraries import Lgpio
from gazebox.pi.self_test.walk import WARNING, run_self_test
from gazebox.pi.settings import PiSettings
from support.devices.pi_models import Bench, FakeLgpio, Header
from support.devices.sensed_board import PINS, WIRED, FrontEnd, all_is_well


def noise(rms, hum=0.0, offset=0.0):
    chance = random.Random(0)
    return lambda t: offset + chance.gauss(0, rms) + hum * math.sin(2 * math.pi * 50 * t)


class Workbench:
    """The board, and a builder who answers from what its outputs do."""

    def __init__(self, microvolts=None, clock_hz=76_800, wiring=(), **faults):
        bench = Bench(microvolts or noise(1), clock_hz=clock_hz)
        vars(bench.wiring).update(wiring)
        self.source, self.counters = bench.source, bench.source.counters
        self.lamp_wires, self.relay_wires = ["1", "2", "3", "4"], ["1", "2", "3", "4"]
        self.button_wire, self.relays_inverted, self.consents = "button", False, "y"
        vars(self).update(faults)
        self.said, self.flickered, self.on, self.edges = [], [], set(), []
        self.blinking, self.closed, self.measuring = [], False, 0

    def read(self):
        if self.measuring:
            self.measuring -= 1
            return self.source.read()
        time.sleep(0)
        if self.said[-1] == "Press and release the button." and self.button_wire:
            self.edges = [(self.button_wire, True), (self.button_wire, False)]
        return [0.0]

    def presses(self):
        edges, self.edges = self.edges, []
        return edges

    def flicker(self, frequencies, seconds):
        self.blinking = [n for n, hz in enumerate(frequencies) if hz]
        if max(frequencies, default=0) >= 1:
            assert WARNING in self.said
            self.flickered.append(frequencies)

    def steady_lamp(self, index, seconds):
        self.blinking = [] if index is None else [index]

    def offer(self, turn, name):
        self.spoken = name

    def relay(self, index, on):
        (self.on.add if on else self.on.discard)(index)

    def panel(self, light, ring, fault):
        self.ring, self.fault = ring, fault

    def problems(self):
        return []

    def starting(self):
        return False

    def close(self):
        self.closed = True

    def say(self, line):
        self.said.append(line)
        self.measuring = 40 if line.startswith("Measuring") else 0

    def answer(self, question):
        if question.startswith("Which lamp"):
            return self.lamp_wires[self.blinking[0]]
        if question.startswith("Which relay"):
            (index,) = self.on
            return self.relay_wires[index]
        if "Flicker all" in question or "Go on?" in question:
            return self.consents
        seen = {
            "any lamp": lambda: self.blinking,
            "any relay": lambda: self.relays_inverted,
            "buzzer": lambda: self.ring,
            "show a fault": lambda: self.fault,
            "all is well": lambda: not self.fault,
            "accessibility": lambda: False,
        }
        return "Y" if next((look() for words, look in seen.items() if words in question), True) else " no"

    def run(self, **box):
        return run_self_test(PiSettings(), Settings({"box": box}), self.answer, self.say, lambda *_: self)

    def faults(self):
        return [line for line in self.said if "FAULT" in line]


def test_a_good_box_passes():
    box = Workbench()
    assert box.run() and box.closed and not box.on
    assert box.flickered == [[6, 7, 8, 13]]
    assert "  ok    ADC rate: 200.00 S/s, 0 of 1600 lost" in box.said
    (line,) = (line for line in box.said if "ADC noise" in line)
    assert float(line.split()[3]) == pytest.approx(math.sqrt(39 / 100), rel=0.1)


def test_a_box_that_scans_is_tested_with_steady_lamps_and_speech():
    box = Workbench(lamp_wires=["1", "2", "4", "3"], flicker=None)
    assert not box.run(choose="scan") and WARNING not in box.said
    assert [fault.split(":")[0].strip() for fault in box.faults()] == ["FAULT lamp 3", "FAULT lamp 4"]
    assert box.spoken == "fan"


def test_nothing_flickers_or_switches_without_consent():
    box = Workbench(consents="n", relay_wires=None)
    assert box.run() and not box.flickered
    assert box.said[-1] == "Not tested: flicker, relays."


@pytest.mark.parametrize(
    ("box", "words"),
    [
        ({"wiring": {"line_stuck_at": 0}}, "no DRDY edges"),
        ({"wiring": {"miso_stuck_at": 1}}, "every bit reads 1; check DOUT to GPIO 9 (header pin 21)"),
        ({"wiring": {"sclk_cut": True}}, "check SCLK from GPIO 11 (header pin 23)"),
        ({"clock_hz": 38_400}, "frames come at 100.0 S/s"),
        ({"microvolts": noise(1, offset=700)}, "at its limit"),
        ({"microvolts": noise(20)}, "noisy"),
        ({"microvolts": noise(0.01, offset=5)}, "too quiet"),
        ({"microvolts": noise(1, hum=40)}, "twist the leads"),
    ],
)
def test_an_amplifier_fault_is_named(box, words):
    box = Workbench(**box)
    assert not box.run()
    (fault,) = box.faults()
    assert words in fault


def test_crossed_dead_and_inverted_wires_are_named():
    box = Workbench(lamp_wires=["2", "1", "3", "none"], relays_inverted=True, button_wire="switch")
    assert not box.run()
    assert [line.removeprefix("  FAULT ") for line in box.faults()] == [
        "lamp 1: GPIO 12 (header pin 32) drives lamp 2; move that wire to lamp 1",
        "lamp 2: GPIO 13 (header pin 33) drives lamp 1; move that wire to lamp 2",
        "lamp 4: does nothing; check the wire from GPIO 19 (header pin 35), its driver and its supply",
        "relays: on when they should be off; check pins.relays_active_low",
        "button: is on GPIO 6 (header pin 31); move it to GPIO 5 (header pin 29)",
    ]


def test_a_shorted_relay_and_a_dead_button_are_named():
    box = Workbench(relay_wires=["1", "2", "several", "4"], button_wire=None)
    assert not box.run()
    relay, button = box.faults()
    assert "relay 3" in relay and "short at GPIO 22" in relay and "no press seen" in button


def test_without_a_terminal_it_stops_safely():
    def no_terminal(question):
        raise EOFError

    box = Workbench()
    box.answer = no_terminal
    with pytest.raises(GazeboxError, match="terminal"):
        box.run()
    assert box.closed


def test_each_of_several_electrodes_is_judged_by_name():
    box = Workbench()
    one = box.source
    box.source = SimpleNamespace(electrodes=("O2", "O1", "P7"), worker=one.worker, seen_hz=200)
    box.source.read = lambda: one.read()[:, None] * [1, 30, math.nan]
    assert not box.run()
    assert [line.split(":")[0] for line in box.faults()] == ["  FAULT O1 noise", "  FAULT P7 noise"]


class SensedWorkbench(Workbench):
    """The boards with every optional wire. The `stuck` inputs stay as they are, whatever the builder does."""

    full_scale_uv = WIRED.source.full_scale_uv

    def __init__(self, noise_uv=0.8, baseline_uv=27.0, stuck=(), alarm_sounds=lambda dead: dead):
        self.header, front_end, hiss = Header(), FrontEnd(baseline_uv), noise(noise_uv)
        front_end.kohm = 0
        self.sensors = PiSensors(PINS, Lgpio(FakeLgpio(self.header), 0), lambda: 0)
        super().__init__(
            lambda t: hiss(t) + front_end.microvolts(t, not self.header.level(PINS.contact_check))
        )
        self.stuck, self.alarm_sounds, self.dead, self.kept = stuck, alarm_sounds, False, []
        all_is_well(self.header)

    def say(self, line):
        super().say(line)
        self.measuring = 12 if "ADC noise" in line else self.measuring

    def feign_death(self, on):
        self.dead = on

    def answer(self, question):
        for words, pin, wires in (
            ("amplifier o", PINS.battery_ok, self.header.raised),
            ("backup supply", PINS.mains_ok, self.header.grounded),
            ("the dead-box alarm o", PINS.alarm_armed, self.header.grounded),
        ):
            if words in question and pin not in self.stuck:
                (wires.discard if " off" in question or "Unplug" in question else wires.add)(pin)
        if "endless tone" in question:
            return "y" if self.alarm_sounds(self.dead) else "n"
        return super().answer(question)

    def run(self):
        return run_self_test(WIRED, Settings(), self.answer, self.say, lambda *_: self, self.kept.append)

    def wake_lamp(self, hz):
        pass


def test_a_good_box_with_every_wire_passes_and_its_amplifier_is_measured():
    box = SensedWorkbench()
    assert box.run() and not box.dead and box.header.level(PINS.contact_check) == 1
    (kept,) = box.kept
    assert kept["baseline_uv"] == pytest.approx(27, abs=0.5) and kept["noise_uv"] == pytest.approx(
        0.75, abs=0.1
    )
    assert {f"  ok    {name}" for name in ("battery_ok", "mains_ok", "alarm_armed", "dead-box alarm")} <= set(
        box.said
    )


@pytest.mark.parametrize(
    ("box", "words"),
    [
        ({"noise_uv": 0.2}, "too quiet to be real"),
        ({"baseline_uv": 0}, "too little; check the wire from GPIO 3 (header pin 5)"),
        ({"stuck": [PINS.mains_ok]}, "mains_ok: never warns; look for a short at GPIO 2"),
        ({"alarm_sounds": lambda dead: True}, "never stops; check the wire from GPIO 7"),
        ({"alarm_sounds": lambda dead: False}, "dead-box alarm: stays silent"),
    ],
)
def test_a_fault_in_an_optional_wire_is_named(box, words):
    box = SensedWorkbench(**box)
    assert not box.run()
    (fault,) = box.faults()
    assert words in fault and bool(box.kept) == ("quiet" not in words)
