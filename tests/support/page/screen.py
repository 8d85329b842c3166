"""A simulated screen of four keys, and a patient who responds to the frames that it really shows."""

import functools
import random

from gazebox.core import Box, Profile, Settings
from gazebox.core.choosing.menu import Menu
from gazebox.core.common.time import HOP_S
from gazebox.sim import Bedside, Patient

SEED = 4  # one person throughout, as each has a phase of their own
KEYS_HZ = [7.7, 8.9, 12.3, 14.2]
TARGETS = [{"name": "call", "hz": 13, "action": "call"}, {"name": "keys", "hz": 7, "action": "spell"}]


class Keys(Menu):
    on_lamps, in_sight = False, True

    def __init__(self, frequencies=KEYS_HZ, name="spell"):
        self.frequencies, self.name = frequencies, name

    def shown(self):
        return self.in_sight

    def picked(self, index, probabilities):
        self.outbox.emit({"event": "pick", "key": index})
        return self.name

    def missed(self, probabilities):
        return self.name


class AtTheScreen(Bedside):
    """The keys light 20 to 120 ms into a look. After `reports_in` hops the screen says so, `error()` off."""

    def __init__(self, profile, patient=None, menus=None, error=lambda: 0.0, reports_in=1):
        self.keys = menus[0] if menus else Keys()
        patient = patient or Patient("typical", SEED)
        box = Box(
            Settings({"targets": TARGETS}), profile, menus=menus or [self.keys], electrodes=patient.electrodes
        )
        super().__init__(box, patient, self._show)
        self.error, self.reports_in = error, reports_in
        self._delays, self._delay_s, self._age = random.Random(0), None, 0

    def calibrate_screen(self):
        self.do(self.box.calibrate_screen(self.keys.name))
        return self.run(180, until=("screen_calibrated",))

    def look_at(self, keys):
        """Opens the menu. Returns each look's pick, or None, and its seconds."""
        self.run(10)
        self.patient.gaze = 1
        self.do(self.box.press("switch", True) + self.box.press("switch", False))
        assert self.run(7, until=("select",))["target"] == "keys"
        found = []
        for self.patient.gaze in keys:
            began = self.run(3, until=("look",))["t"]
            ended = self.run(7, until=("pick", "timeout"))
            found.append((ended.get("key"), ended["t"] - began))
        return found

    def _show(self, events):
        self._age += 1
        if self._delay_s is not None and self._age == self.reports_in:
            self.box.lit(self._age * HOP_S - self._delay_s + self.error())
        for event in events:
            if event["event"] == "state" or event.get("menu") == self.keys.name:
                self._age, self._delay_s = 0, self._delays.uniform(0.02, 0.12) if event.get("hz") else None
                self.patient.see(event.get("hz", []), -(self._delay_s or 0))
            if event["event"] == "screen_step":
                self.patient.gaze = self.box.status()["calibration"]["key"]


@functools.cache
def _stored(electrodes, screen):
    patient = Patient("typical", SEED, electrodes)
    side = AtTheScreen(by_the_button(electrodes) if screen else None, patient)
    assert (side.calibrate_screen() if screen else side.calibrate())["verdict"] != "failed"
    return side.box.profile.dumps()


def by_the_button(electrodes=()):
    return Profile.loads(_stored(electrodes, False))


def with_the_screen(electrodes=()):
    return Profile.loads(_stored(electrodes, True))
