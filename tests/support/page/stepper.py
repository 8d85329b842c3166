"""The bedside page of a box whose time moves only when the test says, so no prompt is missed."""

import contextlib
import threading
import time

import numpy as np

from gazebox.core.common.time import hops
from gazebox.daemon._assembly import assemble
from gazebox.daemon.settings import TomlDialect
from gazebox.screen._demo import RESPONDER
from gazebox.sim import Patient, SimBoard
from gazebox.station.folder import Folder
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer

from .visitor import TABLET, demo_profile


def no_samples(board):
    return np.zeros((0, len(board.electrodes)) if board.electrodes else 0)


class HeldBoard(SimBoard):
    held = True

    def read(self):
        return no_samples(self) if self.held else super().read()


@contextlib.contextmanager
def stepped_visit(browser, folder, settings, viewport=TABLET, calibrated=True):
    (folder / "settings.toml").write_text(settings)
    if calibrated:
        (folder / "profile.json").write_text(demo_profile())
    board = HeldBoard(Patient(RESPONDER))
    daemon = assemble(SettingsStore(Folder(str(folder)), Writer(), TomlDialect(real=False)), board, http=0)
    with browser.new_page(viewport=viewport) as page, Stepper(page, daemon, board) as stepper:
        yield stepper


class Stepper:
    """While the box's time stands still, a thread keeps it talking to the page. It closes the daemon."""

    def __init__(self, page, daemon, board):
        self.page, self.daemon, self.board, self.patient = page, daemon, board, board.patient
        self._turning, self._done = threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._idle)

    def __enter__(self):
        self.board.held = True
        self._thread.start()
        self.page.set_default_timeout(60_000)
        self.page.goto(self.daemon.extensions["screen"].url)
        return self

    def __exit__(self, *_):
        self._done.set()
        self._thread.join()
        self.daemon.close()

    def run(self, seconds, until=None):
        """Let the box's time pass, and stop at an event with the fields of `until`, which must come."""
        with self._turning:
            self.board.held = False
            turns = (self.daemon.turn()[0] for _ in range(hops(seconds)))
            came = any(until and event | until == event for events in turns for event in events)
            self.board.held = True
        assert came or not until, f"{until} did not come"

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, f"gave up waiting at: {self.page.inner_text('body')}"
            self.page.wait_for_timeout(20)

    def reads(self, words, selector="#prompt"):
        self.until(lambda: any(words in text for text in self.page.locator(selector).all_text_contents()))

    def press(self, name):
        self.page.locator("body:not(.offline)").get_by_role("button", name=name).click()

    def _idle(self):
        while not self._done.wait(0.04):
            with self._turning:
                self.daemon.turn()
