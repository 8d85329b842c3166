"""The page of a box that scans, or tries a site."""

from playwright.sync_api import expect

from gazebox.screen._sound import Sound
from support.live_box import live_box
from support.page.stepper import stepped_visit
from support.page.visitor import PHONE, visit

SCANS = '[box]\nchoose = "scan"\n'


def test_an_offer_is_counted_in_tones_after_the_beeps_that_ask_to_confirm_it():
    sound = Sound()

    sound.follow([{"event": "tone", "name": "confirm"}, {"event": "offer", "target": "tv", "turn": 5}])
    sound.follow([])

    assert (sound.view["count"], sound.view["tones"]) == (1, ["confirm", "open_eyes", "look"])


def test_the_carer_calibrates_and_the_patient_answers_by_the_eyes_with_no_flicker_warning(browser, tmp_path):
    with visit(browser, tmp_path, SCANS, speed=50, path="#carer", calibrated=False) as carer:
        expect(carer.page.locator("#calibration-summary")).to_contain_text("a minute, with no flicker")
        expect(carer.page.locator("#search")).to_be_hidden()
        expect(carer.page.locator("#review-flicker")).to_be_hidden()
        carer.press("Calibrate")
        expect(carer.page.locator("#verdict")).to_have_text("Good")
    with visit(browser, tmp_path, SCANS, calibrated=False) as patient:
        patient.ask_for("Call")
        expect(patient.page.locator("#alert")).to_contain_text("Calling the carer")
        assert not patient.status["flicker_acknowledged"] and patient.page.locator("#warning").is_hidden()


def test_a_switch_alone_picks_and_confirms_and_stop_ends_a_scan(browser, tmp_path):
    settings = SCANS + 'gate = "none"\n'
    with stepped_visit(browser, tmp_path, settings, viewport=PHONE, calibrated=False) as visitor:
        page = visitor.page
        visitor.reads("Press your switch to begin")
        visitor.press("Patient's switch")
        visitor.until(lambda: visitor.daemon.box.state == "scanning")
        visitor.run(2, until={"event": "offer"})
        visitor.reads("Call?Press your switch. If not, do nothing.")
        expect(page.locator(".tile.offered .label")).to_have_text(["Call"])
        visitor.press("Stop")
        visitor.reads("Stopped")
        expect(page.locator(".tile.lit")).to_have_count(0)
        page.keyboard.press("1")
        page.keyboard.press("s")
        visitor.until(lambda: visitor.daemon.box.state == "scanning")
        visitor.run(15, until={"event": "offer", "again": True})
        visitor.reads("Fan? Confirm it")
        visitor.run(5, until={"event": "switch"})
        visitor.reads("FanOn", ".tile")
        page.get_by_role("link", name="Carer").click()
        visitor.reads("Not needed", "#contact")


def test_a_trial_is_not_called_a_calibration_and_its_result_stays(browser, tmp_path):
    with live_box(tmp_path, (), speed=15, http=0) as box, browser.new_page() as page:
        page.goto(box.extensions["screen"].url + "#carer")
        expect(page.locator("#verdict")).to_have_text("Not calibrated")
        box.submit(lambda: box.do(box.box.try_site())).result()
        expect(page.locator("#verdict")).to_have_text("Trying site 1")
        expect(page.locator("#site")).to_contain_text("Scores out of 100: site 1, ")
        expect(page.locator("#verdict")).to_have_text("Not calibrated")
        box.submit(lambda: box.do(box.box.try_site())).result()
        page.get_by_role("button", name="Stop the trial").click()
        expect(page.locator("#site")).to_contain_text("not scored: Stop was pressed")
