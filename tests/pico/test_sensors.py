"""A Pico on the boards with every optional wire."""

import math

import numpy as np
import pytest

from pico import _pins
from support.devices.sensed_board import FrontEnd
from support.pico.rig import Pico

GPIO = _pins.OPTIONAL


class Electrodes:
    """Stands for the patient, with joined leads until it has `eeg_uv`."""

    def __init__(self, pico):
        self.front_end, self.eeg_uv = FrontEnd(), 0.0
        self.front_end.kohm = 0
        self._pico, self._samples, self._chance = pico, 0, np.random.default_rng(0)
        self.see = self.hear = lambda _: None

    def tick(self):
        on = any(e[1:3] == ["claim", GPIO["contact_check"]] for e in self._pico.log) and not self._pico.level(
            GPIO["contact_check"]
        )
        added = [self.front_end.microvolts((self._samples + n) / 200, on) for n in range(10)]
        self._samples += 10
        return self._chance.normal(0, math.hypot(0.6, self.eeg_uv), 10) + added


def station(pico, command):
    pico.do(f"bench.firmware.running.station.{command}")


def toggles(pico, act):
    logged = len(pico.log)
    act()
    return sum(entry[1:3] == ["pin", GPIO["alive"]] for entry in pico.log[logged:])


def test_the_builder_sets_the_pins_and_measures_and_the_carer_is_warned_and_checks(bundle, flash):
    with Pico(bundle, flash) as pico:
        pico.patient = leads = Electrodes(pico)
        pico.power_up()
        assert not [name for name in pico.value("list(sys.modules)") if "sens" in name]
        pico.do("chip.levels.update({26: 1, 27: 0, 28: 0})")
        station(pico, f"set_setting('pins', {dict.fromkeys(GPIO, True)})")
        station(pico, "restart()")
        pico.run(1)
        pico.do("bench._overhear(bench.firmware.running.station)")
        station(pico, "check_contact(True)")
        assert pico.run(15, until=("contact",))["verdict"] == "measured"

        leads.eeg_uv, leads.front_end.kohm = 5, 200
        pico.run(5)
        station(pico, "check_contact()")
        assert pico.run(6, until=("contact",))["kohm"] == pytest.approx(200, abs=20)

        pico.do("chip.levels[27] = 1")
        assert pico.run(4, until=("notice",))["name"] == "mains"
        since = pico.now_us
        assert toggles(pico, lambda: pico.run(6)) == pytest.approx(300, abs=15)
        assert pico.pitches(since).count(2048) == 2 and pico.level(_pins.FAULT)

        pico.do("chip.watchdog_due = None; chip.advance(5_100_000)")
        assert toggles(pico, lambda: pico.do("chip.advance(1_000_000)")) == 0
        assert pico.console == []
