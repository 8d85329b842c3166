"""What the patient says, as the patient and the carer see it in Chromium."""

from playwright.sync_api import expect

from support.page.visitor import PATIENT, Visitor, visit


def test_the_carer_marks_a_phrase_urgent_and_finds_the_messages_after_a_restart(browser, tmp_path):
    with visit(browser, tmp_path, PATIENT.replace('"TV"', '"tv"').replace('"fan"', '"iPad"')) as patient:
        page = patient.page
        patient.decline_flicker()
        expect(page.locator(".tile .label")).to_have_text(["iPad", "Lamp", "TV", "Call", "Spell", "Keypad"])
        patient.go("Carer")
        expect(page.get_by_role("checkbox", name="I cannot breathe well")).to_be_checked()
        page.get_by_role("checkbox", name="Yes", exact=True).check()
        patient.press("Save lists")
        expect(page.locator("#saved")).to_have_text("Saved.")
        patient.go("Patient")
        patient.enter("Keypad")
        expect(page.locator("#prompt")).to_contain_text("To leave, look at “Leave”.")
        patient.choose("No")
        expect(page.locator("#prompt")).to_contain_text("Not spoken. Kept for your carer: “No”")
        patient.choose("Yes")
        expect(page.locator("#alert")).to_contain_text("Calling the carer. “Yes”")

        patient.daemon.stop()
        expect(page.locator("#alert")).to_contain_text("No connection")
        patient.daemon.start()
        expect(page.locator("#alert")).to_contain_text("Calling the carer. “Yes”")
        patient.press("Answer call")
        expect(page.locator("#notice-count")).to_have_text("2")
        patient.go("Carer")
        expect(page.locator("#messages strong")).to_have_text(["Yes", "No"])
        expect(page.locator("#messages .quiet").last).to_contain_text(":")
        patient.press("Mark as read")
        expect(page.locator("#messages-card")).to_be_hidden()


def test_the_patient_is_not_told_of_an_alarm_that_was_silenced(browser, tmp_path):
    with visit(browser, tmp_path) as patient:
        patient.decline_flicker()
        patient.press("Loose electrode")
        expect(patient.page.locator("#prompt-detail")).to_have_text("It is alerting your carer.")
        patient.press("Silence alarm")
        expect(patient.page.locator("#prompt-detail")).to_have_text("The alarm has been silenced.")


def test_a_second_page_and_a_look_at_the_carers_view_leave_the_keypad_working(browser, tmp_path):
    with visit(browser, tmp_path, speed=4) as patient, browser.new_context() as elsewhere:
        patient.decline_flicker()
        second = Visitor(elsewhere.new_page(), patient.daemon)
        second.press("without flicker")
        expect(second.page.get_by_role("button", name="Use this screen")).to_be_visible()
        patient.enter("Keypad")
        patient.go("Carer")
        expect(second.page.locator("#prompt-title")).to_have_text("Paused")
        patient.go("Patient")
        patient.choose("Yes")
        assert not second.state["holder"] and not patient.daemon.events("stopped")
