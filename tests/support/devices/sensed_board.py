"""The boards with every optional wire: a model of what they add to the signal, and a box that has them."""

import json
import math
import tomllib

import numpy as np

from gazebox.core.common.time import HOP
from gazebox.pi._sensors import PiSensors
from gazebox.pi.gpio.libraries import Lgpio
from gazebox.pi.settings import PiSettings
from gazebox.sim import Patient, SimBoard

from ..needs import ROOT
from .pi_models import FakeLgpio, Header

WIRED = PiSettings(tomllib.loads((ROOT / "examples/driver-board.toml").read_text()))
PINS, FULL_SCALE_UV = WIRED.pins, WIRED.source.full_scale_uv
# The tone against that of joined leads, by kΩ, from the circuit's SPICE model.
RATIOS = {0: 1.0, 10: 1.032, 20: 1.064, 100: 1.317, 200: 1.62, 1000: 3.49, 4000: 5.2}
OPEN = 8000


class FrontEnd:
    """Adds the test tone while the current is on, and a blip that clips at each of its ends."""

    def __init__(self, baseline_uv=30.9):
        self.baseline_uv, self.kohm = baseline_uv, 10
        self._on, self._switched_s = False, -math.inf

    def microvolts(self, t, on):
        if on != self._on:
            self._on, self._switched_s = on, t
        if self.kohm == OPEN:
            return 2 * FULL_SCALE_UV
        blip = 700 * math.exp((self._switched_s - t) / 0.12)
        return blip + on * self.baseline_uv * RATIOS[self.kohm] * math.sin(2 * math.pi * 75 * t + 1)


def all_is_well(header):
    header.grounded |= {PINS.mains_ok, PINS.alarm_armed}
    header.raised.add(PINS.battery_ok)


def store_measured(state, **changes):
    table = {"version": 1, "full_scale_uv": FULL_SCALE_UV, "noise_uv": 0.5, "baseline_uv": 30.9} | changes
    (state / "values").mkdir(parents=True, exist_ok=True)
    (state / "values/amplifier.json").write_text(
        json.dumps({"format": "gazebox-value", "version": 1, "value": table})
    )


class SensedBoard(SimBoard):
    """The Pi's real sensors on a model of the header. Samples reach the box `lag_hops` late.

    With `noise_uv` set, there is nothing at the input but that. `lights` has the status lamp at each hop.
    """

    full_scale_uv = FULL_SCALE_UV

    def __init__(self, lag_hops=0, pins=PINS):
        super().__init__(Patient("strong", 1))
        self.header, self.front_end, self.noise_uv, self.lights = Header(), FrontEnd(), None, []
        all_is_well(self.header)
        sensors = PiSensors(pins, Lgpio(FakeLgpio(self.header), 0), lambda: HOP * lag_hops)
        self.sensors = sensors if sensors.fitted else None
        self._chance = np.random.default_rng(0)
        self._late = [self._converted() for _ in range(lag_hops)]

    @property
    def testing(self):
        return self.header.level(PINS.contact_check) == 0

    def read(self):
        self.lights.append(self.light)
        self._late.append(self._converted())
        return self._late.pop(0)

    def _converted(self):
        times = (self._samples + np.arange(HOP)) / 200
        hop = super().read()
        if self.noise_uv is not None:
            hop = self._chance.normal(0, self.noise_uv, HOP)
        added = [self.front_end.microvolts(t, self.testing) for t in times]
        return np.clip(hop + added, -FULL_SCALE_UV, FULL_SCALE_UV)
