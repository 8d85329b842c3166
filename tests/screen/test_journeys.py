"""A visitor plays the patient and the carer, in Chromium, through the real daemon and detector."""

import json
import threading

from playwright.sync_api import expect

from gazebox.daemon._assembly import assemble
from gazebox.daemon._run import Pace
from gazebox.daemon.settings import TomlDialect
from gazebox.sim import SimBoard
from gazebox.station.folder import Folder
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer
from support.page.visitor import PATIENT, PHONE, visit

MARKUP = "<img src=x onerror=alert(1)> & <b>"


def test_the_carer_calibrates_and_the_patient_switches_the_lamp(browser, tmp_path):
    with visit(browser, tmp_path, speed=100, path="#carer", calibrated=False) as carer:
        page = carer.page
        expect(page.locator("#verdict")).to_have_text("Not calibrated")
        carer.press("Calibrate")
        expect(page.locator("#verdict")).to_have_text("Good")
        expect(page.locator("#responses li")).to_have_count(6)
    with visit(browser, tmp_path, calibrated=False) as patient:
        page = patient.page
        patient.decline_flicker()
        assert patient.status["verdict"] == "good"
        expect(page.locator("footer")).to_contain_text("Simulated patient")
        expect(patient.tile("Lamp")).to_contain_text("Off")
        patient.ask_for("Lamp")
        expect(patient.tile("Lamp")).to_contain_text("On")
        patient.go("Carer")
        expect(page.locator("#events")).to_contain_text("Lamp switched on by the patient")
        page.get_by_role("switch", name="Lamp", checked=True).click()
        expect(page.locator("#events")).to_contain_text("Lamp switched off by hand")

        patient.press("Calibrate")
        expect(page.locator("#calibration-step")).to_contain_text("Close your eyes")
        assert 0 < int(page.locator("#calibration-meter").get_attribute("aria-valuenow")) < 100
        patient.press("Stop calibration")
        expect(page.locator("#calibrated")).to_contain_text("The earlier calibration stays in force")
        expect(page.locator("#causes")).to_contain_text("Stop was pressed")


def test_a_word_with_a_mistake_is_spelled_without_flicker_and_outlives_a_restart(browser, tmp_path):
    with visit(browser, tmp_path) as patient:
        page, written = patient.page, patient.page.locator("#written")
        patient.decline_flicker()
        patient.enter("Spell")
        patient.write("h")
        patient.write("u")
        expect(written).to_have_text("hu")
        patient.until(lambda: patient.state["look"])
        assert patient.lights() == [0] * 6
        patient.choose("Menu")
        patient.choose("Delete")
        expect(written).to_have_text("h")
        patient.write("i")
        expect(written).to_have_text("hi")

        patient.daemon.stop()
        expect(page.locator("#alert")).to_contain_text("No connection")
        patient.go("Carer")
        patient.press("Calibrate")
        expect(page.locator("#refusal")).to_contain_text("no connection")
        patient.daemon.start()
        expect(page.locator("#message")).to_have_text("hi")
        expect(page.locator("#alert")).to_be_hidden()
        assert not patient.status["calibration"]


def test_the_keypad_speaks_and_calls_on_a_phone_by_touch(browser, tmp_path):
    with visit(browser, tmp_path, viewport=PHONE, has_touch=True) as patient:
        page = patient.page
        patient.allow_flicker()
        fingers, eyes = page.context.new_cdp_session(page), page.locator("#eyes").bounding_box()

        def touch(kind, *points):
            return lambda: fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        hold = touch("touchStart", {"x": eyes["x"] + 20, "y": eyes["y"] + 20})
        patient.ask_for("Keypad", hold, touch("touchEnd"), lambda tile: tile.tap())
        expect(page.locator(".key")).to_have_count(9)
        patient.until(lambda: patient.status["menu"] == "keypad")
        patient.choose("Turn me")
        patient.daemon.wait_for("speak", text="Please turn me onto my other side")
        patient.choose("call")
        expect(page.locator("#alert")).to_contain_text("Calling the carer")
        patient.press("Carer's button")
        expect(page.locator("#alert")).to_be_hidden()
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_the_carer_sees_a_fault_and_changes_settings_and_text_stays_text(browser, tmp_path):
    settings = PATIENT.replace('"fan"', json.dumps(MARKUP))
    with visit(browser, tmp_path, settings, path="#carer") as carer:
        page = carer.page
        expect(page.locator("#contact")).to_have_text("Good contact")
        picture = page.locator("#trace").evaluate("canvas => canvas.toDataURL()")
        carer.until(lambda: page.locator("#trace").evaluate("canvas => canvas.toDataURL()") != picture)
        page.get_by_role("switch", name=MARKUP).click()
        expect(page.locator("#events")).to_contain_text(MARKUP + " switched on")
        carer.press("Eager")
        expect(page.get_by_role("button", name="Eager", pressed=True)).to_be_visible()
        assert 'sensitivity = "eager"' in (tmp_path / "settings.toml").read_text()

        page.get_by_label("Care words").fill("two words")
        carer.press("Save lists")
        expect(page.locator("#saved")).to_contain_text("move it to the phrases")
        page.get_by_label("Care words").fill("Zoë\n\nbaclofen")
        page.get_by_label("Phrases").fill(MARKUP)
        carer.press("Save lists")
        expect(page.locator("#saved")).to_have_text("Saved.")
        page.reload()
        expect(page.get_by_label("Care words")).to_have_value("Zoë\nbaclofen")

        carer.press("Loose electrode")
        expect(page.locator("#alert")).to_contain_text("The patient cannot call")
        expect(page.locator("#contact")).to_have_attribute("data-tone", "bad")
        carer.press("Calibrate")
        expect(page.locator("#refusal")).to_contain_text("Calibration must wait")
        carer.press("Silence alarm")
        carer.daemon.wait_for("acknowledged", what="alarm")
        carer.go("Patient")
        expect(page.locator(".tile").first).to_contain_text(MARKUP)
        assert page.locator("img").count() == 0


CONTRAST = """() => {
  const parts = (colour) => colour.match(/[\\d.]+/g).map(Number);
  const light = (colour) => parts(colour).slice(0, 3).reduce((sum, value, n) =>
    sum + [0.2126, 0.7152, 0.0722][n] * ((value / 255 + 0.055) / 1.055) ** 2.4, 0.05);
  const behind = (node, colour = getComputedStyle(node).backgroundColor) =>
    parts(colour)[3] === 0 ? behind(node.parentElement) : colour;
  return [...document.body.querySelectorAll("*")]
    .filter((node) => node.checkVisibility() && [...node.childNodes].some((child) => child.data?.trim()))
    .map((node) => [light(getComputedStyle(node).color) / light(behind(node)), node.textContent])
    .map(([ratio, text]) => [Math.max(ratio, 1 / ratio), text]);
}"""


def test_a_real_box_asks_for_its_token_cannot_be_played_and_is_legible_day_and_night(browser, tmp_path):
    token = "a-long-enough-token_0123"
    (tmp_path / "settings.toml").write_text(PATIENT.replace("[screen]", f'[screen]\ntoken = "{token}"'))
    store = SettingsStore(Folder(str(tmp_path)), Writer(), TomlDialect(False))
    daemon, done = assemble(store, http=0, open_board=lambda relays: SimBoard()), threading.Event()

    def run(pace):
        while not done.is_set():
            pace.wait(daemon.turn()[1])

    loop = threading.Thread(target=run, args=(Pace(2),))
    loop.start()
    try:
        with browser.new_page() as page:
            page.goto(daemon.extensions["screen"].url)
            page.get_by_label("screen.token").fill(token)
            page.keyboard.press("Enter")
            expect(page.locator("#alert")).to_contain_text("flicker warning has not been acknowledged")
            page.get_by_role("button", name="allow flicker").click()
            expect(page.locator("#prompt")).to_contain_text("Close your eyes to begin")
            expect(page.locator("footer")).to_have_count(0)
            refusal = page.evaluate("""() => new Promise((resolve) => {
              const socket = new WebSocket(`ws://${location.host}/socket`);
              socket.onopen = () => socket.send('{"v": 1, "type": "button", "id": 1, "down": true}');
              socket.onmessage = ({ data }) => JSON.parse(data).id && resolve(JSON.parse(data).error);
            })""")
            assert "real patient" in refusal

            for name in ("lamp", "call"):
                daemon.submit(lambda name=name: daemon.do(daemon.box.operate(name)))
            expect(page.locator("#alert")).to_contain_text("Calling")
            for theme in ("day", "night"):
                expect(page.locator("html")).to_have_attribute("data-theme", theme)
                for view, shown in (("Patient", ".tile"), ("Carer", "#switches button")):
                    page.get_by_role("link", name=view).click()
                    expect(page.locator(shown).first).to_be_visible()
                    assert min(page.evaluate(CONTRAST))[0] >= 4.5
                page.get_by_role("button", name="Night").click()
    finally:
        done.set()
        loop.join()
        daemon.close()
