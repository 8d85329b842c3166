"""The box of `gazebox try`, turned by the test, with a simulated patient who sees only what a page draws."""

import numpy as np

from gazebox.core.common.time import hops
from gazebox.daemon import laptop
from gazebox.laptop.boards import PageBoard
from gazebox.laptop.extension import HEADSET, Computer
from gazebox.laptop.journey import Journey
from gazebox.sim import Patient
from gazebox_host.try_out.sitting import keeper

from .journeys import only
from .page.stepper import no_samples

PAGE = 1000  # a client's number that no browser has


class WornBoard(PageBoard):
    def __init__(self, patient):
        super().__init__()
        self.patient, self.electrodes, self.held = patient, patient.electrodes, False

    def read(self):
        return no_samples(self) if self.held else np.concatenate([self.patient.tick() for _ in range(5)])

    def tone(self, name):
        self.patient.hear(name)

    def offer(self, turn, name):
        """It is spoken, not counted."""

    def steady_lamp(self, index, seconds):
        self.patient.consider(index)


class Desk:
    """`page` is what the open page reports of itself, or None. With `drawing` off it shows no flicker."""

    def __init__(self, folder, patient=None, settings=None, step="welcome", eeg=None):
        self.patient = patient or Patient("strong", 1, ("Oz", "O1"))
        self.board = WornBoard(self.patient)
        self.page = {"visible": True, "audible": True, "speaks": True, "flickers": True}
        self.drawing = True
        self.now, self.events, self.spoken, self.rung, self.opened = 0.0, [], [], [], []
        if settings:
            (folder / "settings.toml").write_text(settings)
        self.journey = Journey(keeper(folder / "reports", "a test"), step)
        computer = Computer(
            lambda: self.opened.append(self.now), self.quit, (), self.rung.append, lambda: self.now
        )
        eeg = eeg or laptop.Eeg(HEADSET, "a test", lambda _: self.board)
        self.daemon, self.laptop = laptop.start(eeg, folder, 0, None, self.journey, computer)
        self.box, self._screen = self.daemon.box, self.daemon.extensions["screen"]
        self._look = self._tries = None
        self._said = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.daemon.close()
        self.laptop.voice.close()

    def quit(self):
        raise AssertionError("nobody asked it to stop")

    @property
    def view(self):
        return self.laptop.view()

    @property
    def status(self):
        return self.daemon.status()

    def seen(self, kind):
        return only(kind, self.events)

    def send(self, kind, **fields):
        return self._screen._obey(PAGE, kind, fields)

    def act(self, *actions):
        for action in actions:
            self.send("try_out", action=action)
            self.run(0.25)

    def run(self, seconds, until=lambda: False):
        for _ in range(hops(seconds)):
            self._be_the_page()
            self.now += 0.25
            self.events += self.daemon.turn()[0]
            self._be_the_patient()
            if until():
                return True
        return False

    def calibrate(self, way):
        self.act(way, "heard")
        self.run(3)
        self.act("next", "start")
        assert self.run(200, lambda: not self.status["calibration"])
        self.run(0.25)

    def do_the_tries(self):
        self.act("start")
        assert self.run(600, lambda: not self.view["tries"])
        return self.view["answer"]

    def _be_the_page(self):
        if self.page:
            look = self._screen._display.look
            self.send("present", **self.page)
            flickers = self.page["visible"] and self.page["flickers"]
            drawn = look["id"] if look and self.drawing else None
            self.send("display", mode="flicker" if flickers else None, look=drawn)

    def _be_the_patient(self):
        view, look = self.view, self._screen._display.look
        if look is not self._look:
            self._look = look
            self.patient.see(look["hz"] if look and self.drawing else [])
        self.spoken += [line["text"] for line in view["speech"] if line["id"] > self._said]
        self._said = view["speech"][-1]["id"] if view["speech"] else 0
        tries = view["tries"] and (view["tries"]["phase"], view["tries"]["target"])
        if tries and tries != self._tries:
            lamp = [target.name for target in self.box.settings.targets].index(tries[1])
            self.patient.obey(tries[0] == "close", None if tries[0] == "open" else lamp)
        self._tries = tries
