"""`gazebox try` from end to end, in real time: Chromium, a model Cyton with a poor radio, and real EEG.

    make bench-try-out ARGS='CORPUS/eeg/cap-03 /tmp/pictures'      by looking
    make bench-try-out ARGS='CORPUS/eeg/eyes3-01 /tmp/pictures'    by scanning

The person's recordings are spliced as the page prompts, and only what the page shows is followed. The `cap`
people have no recording with closed eyes, so theirs never wake the box. Splices are no measure of accuracy.
"""

import itertools
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import expect, sync_playwright
from scipy.signal import butter, resample_poly, sosfiltfilt

from gazebox_host.recordings import open_recording
from support.devices.cyton import RATE, CytonModel
from support.needs import BIN, chromium
from support.page.visitor import QUIET

OPEN, CLOSED = "open", "closed"
LAMPS = {"Fan": 13, "Lamp": 17, "Call": 21}
TARGETS = """targets = [
    { name = "fan", hz = 13 }, { name = "lamp", hz = 17 }, { name = "call", hz = 21, action = "call" },
]"""
SEEN = """() => ({
  title: document.querySelector("#prompt-title").textContent,
  detail: document.querySelector("#prompt-detail").textContent,
  flickering: [...document.querySelectorAll(".tile")]
    .filter((tile) => Number(tile.querySelector(".light")?.style.opacity) > 0)
    .map((tile) => tile.querySelector(".label").textContent),
  over: !document.querySelector("#try-out").hidden,
})"""
REACTION_S, FADE = 0.4, RATE // 10


def _read(path):
    recording = open_recording(path, channels="all")
    samples = resample_poly(np.concatenate(list(recording.own_samples())), RATE, round(recording.rate_hz))
    return sosfiltfilt(butter(2, 1, "high", fs=RATE, output="sos"), samples, axis=0), recording


def _without_end(samples):
    """Reversed and negated in turn, and a little changed in size, or the box would rightly see a loop."""
    for turn in itertools.count():
        yield from samples[:: (-1) ** turn] * (-1) ** (turn // 2) * (1 + 0.02 * turn)


class Person:
    """Set `doing` to OPEN, CLOSED or a lamp's frequency."""

    def __init__(self, folder):
        samples, recording = _read(folder / "calibration.edf")
        self.labels, self.looks = recording.electrodes, {}
        for onset, seconds, text in recording.annotations:
            if text.startswith("look"):
                stretch = samples[round(onset * RATE) : round((onset + seconds + 0.5) * RATE)]
                self.looks.setdefault(float(text.split()[1]), []).append(stretch)
        if self.looks:
            first_look = min(onset for onset, _, text in recording.annotations if text.startswith("look"))
            resting = _without_end(samples[RATE : round((first_look - 1) * RATE)])
            self._states = {OPEN: resting, CLOSED: resting}
        else:
            self._states = {name: _without_end(_read(folder / f"{name}.edf")[0]) for name in (OPEN, CLOSED)}
        self.doing = self._did = OPEN
        self._now, self._before, self._age = self._states[OPEN], None, FADE

    def __call__(self, count):
        if self.doing != self._did:
            self._did, self._before, self._age = self.doing, self._now, 0
            self._now = self._states.get(self._did) or self._look(self._did)
        rows = np.zeros((count, 8))
        for row in rows:
            sample, self._age = next(self._now), self._age + 1
            if self._age < FADE and self._before is not self._now:
                angle = np.pi / 2 * self._age / FADE
                sample = np.sin(angle) * sample + np.cos(angle) * next(self._before)
            row[: len(sample)] = sample + 9000
        return rows

    def _look(self, hz):
        self.looks[hz].append(stretch := self.looks[hz].pop(0))
        return itertools.chain(stretch, self._states[OPEN])


def _follow(page, person, picture):
    """Does as the patient's view says, until the try-out's own view is back."""
    expect(page.locator("#patient")).to_be_visible()
    eyes = OPEN
    while not (seen := page.evaluate(SEEN))["over"]:
        title = seen["title"]
        wanted = re.match(r"You want (\w+)", seen["detail"])
        closing = title.startswith("Close your eyes") or bool(wanted and title.startswith(f"{wanted[1]}?"))
        if (CLOSED if closing else OPEN) != eyes:
            eyes = CLOSED if closing else OPEN
            threading.Timer(REACTION_S, setattr, (person, "doing", eyes)).start()
        name = title.removeprefix("Look at ")
        if name in seen["flickering"]:
            person.doing = LAMPS[name]
        elif name not in LAMPS and person.doing in LAMPS.values():
            person.doing = OPEN
        if not seen["flickering"] and title.startswith("Next"):  # a picture costs frames
            picture("try")
        page.wait_for_timeout(40)
    person.doing = OPEN


def _lead(page, person, pictures):
    taken = set()

    def picture(name):
        if name not in taken:
            taken.add(name)
            page.screenshot(path=pictures / f"{name}.png")

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    expect(page.locator("#try-warning")).to_contain_text("seizure")
    picture("welcome")
    press("I understand: allow flicker" if person.looks else "No flicker: try scanning")
    for count in itertools.cycle((2, 3, 4)):  # there are no ears here, so it guesses
        press("Play the beeps")
        press(f"{count} beeps")
        if not page.locator("#beep-advice").text_content():
            break
    expect(page.locator("#try-electrodes .badge")).to_have_text(["Good"] * len(person.labels))
    picture("contact")
    press("Go on")
    press("Start the calibration")
    _follow(page, person, picture)
    picture("calibrated")
    press("Start the tries")
    _follow(page, person, picture)
    picture("answer")
    with page.expect_download() as download:
        press("Save the report")
    download.value.save_as(pictures / "report.html")
    print(page.locator('[data-step="answer"]').inner_text())


def main(folder, pictures):
    person, pictures = Person(Path(folder)), Path(pictures)
    pictures.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as scratch,
        CytonModel(Path(scratch, "dongle"), person, loss=0.01, burst_s=0.5) as cyton,
        sync_playwright() as playwright,
    ):
        if person.looks:  # the recordings' own frequencies
            Path(scratch, "settings.toml").write_text(TARGETS)
        labels = ",".join(label.partition("-")[0] for label in person.labels)
        words = ["--cyton", cyton.port, "--labels", labels, "--state", scratch, "--http", "0", "--no-browser"]
        with subprocess.Popen([BIN / "gazebox", "try", *words], stdout=subprocess.PIPE, text=True) as box:
            try:
                browser = playwright.chromium.launch(executable_path=chromium(), args=QUIET)
                page, began = browser.new_page(viewport={"width": 1280, "height": 720}), time.monotonic()
                page.goto(box.stdout.readline().split()[-1])
                _lead(page, person, pictures)
                print(f"It took {(time.monotonic() - began) / 60:.1f} minutes, with no time for reading.")
            finally:
                box.send_signal(signal.SIGINT)


if __name__ == "__main__":
    main(*sys.argv[1:])
