"""axe-core finds nothing on any view, by day or night, on a tablet or a phone."""

import signal

from playwright.sync_api import expect

from support.page.visitor import PATIENT, Visitor, visit

SLOW = PATIENT.replace("misses = 6", "misses = 6\nsettle_s = 10")  # so that a menu outlasts its audit


def test_the_warning_the_tiles_a_calibration_a_fault_and_a_lost_connection(browser, tmp_path, audit):
    with visit(browser, tmp_path, speed=3) as visitor:
        page = visitor.page
        expect(page.locator("#warning")).to_be_visible()
        audit(page)
        visitor.decline_flicker()
        audit(page)
        visitor.go("Carer")
        visitor.press("Calibrate")
        expect(page.locator("#calibrating")).to_be_visible()
        audit(page)
        visitor.go("Patient")
        audit(page)
        visitor.press("Loose electrode")
        expect(page.locator("#alert")).to_be_visible()
        audit(page)
        visitor.daemon.stop()
        expect(page.locator("#alert")).to_contain_text("No connection")
        audit(page)


def test_the_keypad_a_call_the_messages_and_the_speller(browser, tmp_path, audit):
    with visit(browser, tmp_path, SLOW, speed=4) as visitor:
        page = visitor.page
        visitor.decline_flicker()
        visitor.enter("Keypad")
        visitor.choose("I am in pain")
        audit(page)
        visitor.go("Carer")
        expect(page.locator("#messages")).to_contain_text("I am in pain")
        audit(page)
        visitor.go("Patient")
        visitor.press("Carer's button")
        visitor.enter("Spell")
        audit(page)


def test_rest_electrodes_off_the_forms_a_clash_and_the_question_about_the_call(browser, tmp_path, audit):
    with visit(browser, tmp_path, speed=3) as visitor, browser.new_context() as elsewhere:
        page = visitor.page
        visitor.decline_flicker()
        visitor.go("Carer")
        file = tmp_path / "settings.toml"
        file.write_text(file.read_text().replace("size = 0.28", "size = 0.25"))
        visitor.daemon.process.send_signal(signal.SIGHUP)
        expect(page.locator("#restart-card")).to_be_visible()
        for name in ("Start rest", "Suspend the alarm", "Add hours", "Remove Call", "Add a target"):
            visitor.press(name)
        other = Visitor(elsewhere.new_page(), visitor.daemon, "#carer")
        other.press("Add hours")
        other.press("Save hours")
        expect(page.locator("#quiet .clash")).to_be_visible()
        other.page.close()
        audit(page)
        page.get_by_label("Name of the new target").fill("radio")
        visitor.press("Save targets")
        expect(page.locator("#sure")).to_be_visible()
        audit(page)
        visitor.press("Keep the call")
        visitor.go("Patient")
        expect(page.locator("#prompt-title")).to_have_text("Resting")
        audit(page)


def test_a_scan(browser, tmp_path, audit):
    with visit(browser, tmp_path, '[box]\nchoose = "scan"\n', speed=2, calibrated=False) as visitor:
        visitor.press("Patient's switch")
        expect(visitor.page.locator(".offered")).to_be_visible()
        audit(visitor.page)


def test_the_form_that_asks_for_the_token(browser, tmp_path, audit):
    settings = PATIENT.replace("[screen]", '[screen]\ntoken = "a-long-enough-token_0123"')
    with visit(browser, tmp_path, settings) as visitor:
        audit(visitor.page, [visitor.page.locator("html").get_attribute("data-theme")])
