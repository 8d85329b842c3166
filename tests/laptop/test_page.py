"""The try-out in Chromium, on a box whose time moves only when the test says."""

import contextlib
import math
import time

from gazebox.daemon import laptop
from gazebox.laptop.extension import HEADSET, SIMULATED, Computer
from gazebox.laptop.journey import Journey
from gazebox.sim import Patient
from gazebox_host.try_out.sitting import keeper
from support.laptop import WornBoard
from support.needs import ROOT
from support.page.stepper import HeldBoard, Stepper
from support.page.visitor import TABLET

STEADY_FRAMES = (ROOT / "tests/screen/frames.js").read_text()
VOICE = """
window.said = [];
const voices = [{ lang: "en-US", localService: false, default: true }, { lang: "en-GB", localService: true }];
window.SpeechSynthesisUtterance = class { constructor(text) { this.text = text; } };
Object.defineProperty(window, "speechSynthesis", {
  value: { getVoices: () => voices, cancel() {}, speak: ({ text, voice }) => said.push([text, voice.lang]) },
});
"""
COUNT_BEEPS = """
window.beeps = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { beeps += 1; start.call(this, at); };
"""
# Each frame's time by the wall clock, and what each tile's light showed in it.
WATCH_LIGHTS = """
window.shown = [];
const request = requestAnimationFrame;
window.requestAnimationFrame = (draw) => request((ms) => {
  draw(ms);
  const lights = [...document.querySelectorAll(".tile .light")].map((light) => Number(light.style.opacity));
  if (lights.some(Boolean)) shown.push([(ms + Date.now() - performance.now()) / 1000, lights]);
});
"""


@contextlib.contextmanager
def trying(browser, folder, kind, board, step="welcome"):
    """The computer's clock stands still too, so a slow machine's page is never taken for lost."""
    asked, errors = [], []
    computer = Computer(list, lambda: asked.append("quit"), (), asked.append, lambda: 0.0)
    journey = Journey(keeper(folder / "reports", "a test"), step)
    daemon, _ = laptop.start(laptop.Eeg(kind, "a test", lambda _: board), folder, 0, None, journey, computer)
    with browser.new_page(viewport=TABLET) as page:
        page.on("pageerror", errors.append)
        page.add_init_script(STEADY_FRAMES + VOICE + COUNT_BEEPS + WATCH_LIGHTS)
        with Stepper(page, daemon, board) as visitor:
            visitor.asked, visitor.laptop = asked, daemon.extensions["laptop"]
            yield visitor
    assert not errors


def count_the_beeps(visitor, wrong=False):
    page = visitor.page
    page.evaluate("beeps = 0")
    visitor.press("Play the beeps")
    heard = page.evaluate("beeps")
    assert heard in (2, 3, 4)
    visitor.press(f"{2 + (heard - 1) % 3 if wrong else heard} beeps")


def test_the_whole_journey_by_looking(browser, tmp_path, audit):
    with trying(browser, tmp_path, SIMULATED, HeldBoard(Patient("strong", 1, ("Oz", "O1")))) as visitor:
        page = visitor.page

        def look_over():
            audit(page, themes=("day",))

        visitor.reads("Lamps on this screen will flicker", "#try-out")
        visitor.reads("press Escape, shut the lid and call emergency services", "#try-out")
        assert "A laptop is no call bell" in page.inner_text("#try-out")
        look_over()
        visitor.press("allow flicker")
        count_the_beeps(visitor, wrong=True)
        visitor.reads("Turn the volume up, unplug", "#beep-advice")
        count_the_beeps(visitor)
        visitor.until(page.locator("#after-contact").is_visible)
        assert page.locator("#after-contact").is_disabled()
        visitor.patient.loose = {"O1"}
        visitor.run(5)
        visitor.reads("OzGood", "#try-electrodes")
        visitor.reads("O1PoorIt picks up mains hum.", "#try-electrodes")
        look_over()
        visitor.patient.loose = set()
        visitor.run(60)
        page.reload()
        visitor.press("Go on")
        visitor.press("Start the calibration")
        visitor.reads("checking the signal")
        visitor.until(lambda: visitor.laptop.voice.by_page)
        visitor.run(30, until={"step": "eyes_closed"})
        visitor.reads("Close your eyes until the high tone")
        visitor.until(lambda: ["Close your eyes.", "en-GB"] in page.evaluate("said"))
        visitor.run(180, until={"event": "calibrated"})
        visitor.press("Start the tries")
        visitor.reads("Next, choose FanTry 1 of 8.")
        visitor.reads("Fan", ".tile.wanted")
        look_over()
        visitor.run(30, until={"event": "rehearsed"})
        visitor.reads("Next, choose LampThat was right.")
        visitor.run(150)
        visitor.reads("gazebox should work well by looking", "#answer")
        look_over()
        with page.expect_download() as download:
            visitor.press("Save the report")
        assert download.value.path().read_bytes() == next((tmp_path / "reports").iterdir()).read_bytes()

        visitor.press("Go on using it")
        visitor.reads("Close your eyes to begin")
        visitor.run(10)
        visitor.patient.ask(2)
        visitor.run(20, until={"event": "select", "target": "spell"})
        visitor.until(page.locator("#keys").is_visible)


def test_declining_leads_to_scanning_where_the_space_bar_is_the_switch(browser, tmp_path):
    board = WornBoard(Patient("strong", 1))
    with trying(browser, tmp_path, HEADSET, board) as visitor:
        page = visitor.page
        visitor.press("try scanning")
        visitor.press("Go on without sound")
        visitor.until(page.locator("#after-contact").is_visible)
        visitor.run(3)
        visitor.press("Go on")
        visitor.reads("one minute, and nothing flickers", "#try-out [data-way]:visible")
        visitor.press("Skip the rest")
        visitor.reads("A laptop is no call bell", "footer")
        assert not page.locator(".light").count()
        page.keyboard.press("Space")
        visitor.reads("Wait for your choice")
        visitor.press("Stop")
        page.get_by_role("link", name="Carer").click()
        visitor.reads("sound was not heard", "#notices")
        page.get_by_role("switch", name="Fan").click()
        page.keyboard.press("Space")  # with the focus on the fan's switch
        visitor.until(page.locator("#patient").is_visible)
        assert visitor.daemon.status()["targets"][0]["on"]
        page.keyboard.press("Escape")
        visitor.reads("Stopped")
        page.get_by_role("link", name="Carer").click()
        visitor.press("Stop gazebox")
        visitor.press("Stop it")
        visitor.until(lambda: visitor.asked == ["quit"])


def test_a_wake_from_behind_the_carers_view_and_a_dialog_keeps_its_look(browser, tmp_path):
    with trying(browser, tmp_path, HEADSET, WornBoard(Patient("strong", 1)), "use") as visitor:
        page, display = visitor.page, visitor.daemon.extensions["screen"]._display
        visitor.press("allow flicker")
        page.get_by_role("link", name="Carer").click()
        visitor.press("Flicker warning")
        visitor.until(lambda: visitor.laptop._pages.flickers)
        assert display.holder
        page.keyboard.press("Space")
        visitor.until(lambda: page.evaluate("shown.length"))
        assert page.locator("#patient").is_visible() and page.locator("#warning").is_hidden()


def test_only_the_cued_tile_flickers_and_at_the_phase_that_the_box_gave(browser, tmp_path):
    board = WornBoard(Patient("strong", 1))
    with trying(browser, tmp_path, HEADSET, board, "use") as visitor:
        page = visitor.page
        board.timing = {"start": time.time(), "pace": 1.01}
        visitor.press("allow flicker")
        visitor.until(
            lambda: visitor.daemon.extensions["screen"]._display.holder and visitor.laptop._pages.flickers
        )
        visitor.daemon.submit(visitor.daemon.station.calibrate).result()
        visitor.run(90, until={"event": "calibration_step", "lamp": 0})
        visitor.until(lambda: page.evaluate("shown.length") >= 5)
        frames = page.evaluate("shown")
    for at, (fan, *others) in frames:
        light = ((fan + 0.055) / 1.055) ** 2.4 if fan > 0.04045 else fan / 12.92
        wanted = 0.5 + 0.5 * math.sin(2 * math.pi * 6.6 * 1.01 * (at - board.timing["start"]))
        assert abs(light - wanted) < 0.1 and not any(others)  # which is 5 ms
