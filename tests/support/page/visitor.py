"""Someone at the bedside page of a simulated gazeboxd, in Chromium."""

import contextlib
import functools
import json
import re
import signal
import time

from playwright.sync_api import expect

from gazebox.screen._demo import RESPONDER, rehearsed_profile

from ..daemon import Gazeboxd, free_port
from ..needs import ROOT

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
QUIET += ["--disable-gpu", "--mute-audio"]
TABLET, PHONE = {"width": 1180, "height": 820}, {"width": 390, "height": 780}
DEMO = (ROOT / "examples/screen.toml").read_text()
# Long looks and many of them, so that a slow machine has time to point.
PATIENT = DEMO.replace("misses = 5", "speech = false\nmisses = 6").replace("[keypad]", "[keypad]\nmisses = 6")
PATIENT += '\n[box]\nchoose_s = 15\nsensitivity = "cautious"\n'

_PICKS = ("pick", "speak", "switch")

expect.set_options(timeout=60_000)


@functools.cache
def demo_profile():
    return rehearsed_profile(ROOT / "examples/screen.toml")


def url_of(daemon):
    return re.findall(r"the bedside page is at (\S+)", daemon.output())[-1]


@contextlib.contextmanager
def visit(browser, folder, settings=PATIENT, speed=6, viewport=TABLET, path="", calibrated=True, **options):
    if calibrated:
        (folder / "profile.json").write_text(demo_profile())
    words = "--http", free_port(), "--speed", speed, "--responder", RESPONDER
    with (
        Gazeboxd(folder, *words, settings=settings) as daemon,
        browser.new_context(viewport=viewport, **options) as context,
    ):
        context.add_init_script(path=ROOT / "tests/screen/frames.js")
        visitor = Visitor(context.new_page(), daemon, path)
        yield visitor
        assert not visitor.errors
        assert all(url.startswith(url_of(daemon)) for url in visitor.requests)
        assert "Traceback" not in daemon.output(), daemon.output()


class Visitor:
    """`state` is the last that the page was sent."""

    def __init__(self, page, daemon, path=""):
        self.page, self.daemon = page, daemon
        self.state, self.errors, self.requests = None, [], []
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.errors.append(error))
        page.on("console", lambda line: "Policy" in line.text and self.errors.append(line.text))
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("websocket", lambda socket: socket.on("framereceived", self._receive))
        page.goto(url_of(daemon) + path)

    def _receive(self, text):
        message = json.loads(text)
        self.state = message if message["type"] == "state" else self.state

    @property
    def status(self):
        return self.until(lambda: self.state)["status"]

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not (value := condition()):
            assert time.monotonic() < deadline, f"gave up waiting; the last state was {self.state}"
            self.page.wait_for_timeout(15)
        return value

    def within(self, seconds, condition):
        """Whether it came true in so many of the box's seconds."""
        end = self.status["t"] + seconds
        self.until(lambda: condition() or self.status["t"] > end)
        return condition()

    def lie(self, seconds):
        self.within(seconds, lambda: False)

    def press(self, name):
        self.page.get_by_role("button", name=name).click()

    def go(self, view):
        self.page.get_by_role("link", name=view).click()

    def allow_flicker(self):
        self.press("allow flicker")
        self.until(lambda: self.status["flicker_acknowledged"] and self.state["holder"])

    def decline_flicker(self):
        self.press("without flicker")
        self.until(lambda: self.status and self.state["holder"])

    def point_at(self, target):
        """Twice over, as a hand would: the page hears only a pointer that moves."""
        box = target.bounding_box()
        if box:
            for share in (0.45, 0.5):
                self.page.mouse.move(box["x"] + box["width"] * share, box["y"] + box["height"] / 2)

    def tile(self, name):
        return self.page.locator(".tile", has=self.page.get_by_text(name, exact=True))

    def ask_for(self, name, close=None, reopen=None, look=None):
        """Close the eyes until the box is ready, open them and look at a tile. A miss is tried again."""
        before = len(self.daemon.events("select"))
        for _ in range(6):
            self.until(lambda: self.status["state"] == "idle")
            self.lie(5)
            (look or self.point_at)(self.tile(name))
            close() if close else self.page.keyboard.down("Space")
            self.within(8, lambda: self.status["state"] == "ready")
            reopen() if reopen else self.page.keyboard.up("Space")
            if self.within(20, lambda: self.daemon.events("select")[before:]):
                assert self.daemon.events("select")[before]["target"].lower() == name.lower()
                return
        raise AssertionError(f"could not choose {name}")

    def enter(self, name):
        self.ask_for(name)
        self.until(lambda: self.status["menu"] == name.lower())
        expect(self.page.locator("#keys")).to_be_visible()

    def keys(self):
        return self.state["speller"][self.status["menu"]]["targets"]

    def choose(self, wanted):
        """Look at the key with this label, the group with this letter, or else Back, until it is picked."""
        keys, last = self.keys(), self.state["events"][-1]["seq"]
        found = [n for n, key in enumerate(keys) if wanted in (key["label"], *key.get("symbols", ()))]
        key = self.page.locator(".key").nth(found[0] if found else len(keys) - 1)

        def picked():
            return any(e["seq"] > last and e["event"] in _PICKS for e in self.state["events"])

        self.point_at(key)
        self.until(picked)

    def write(self, letter):
        before = self.state["speller"]["text"]
        while self.state["speller"]["text"] == before:
            self.choose(letter)

    @contextlib.contextmanager
    def frozen_box(self):
        """To the page this is a network that went silent: nothing arrives, and nothing closes."""
        self.daemon.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.daemon.process.send_signal(signal.SIGCONT)

    def lights(self):
        return self.page.evaluate(
            "[...document.querySelectorAll('.light')].map(l => +getComputedStyle(l).opacity)"
        )
