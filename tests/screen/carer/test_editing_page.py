"""A carer changes targets, phrases and quiet hours in Chromium, alone and while another does."""

import signal
import tomllib

from playwright.sync_api import expect

from support.page.visitor import Visitor, visit


def names(visitor):
    return [target["name"] for target in visitor.status["targets"]]


def save(visitor, what, status):
    visitor.press(f"Save {what}")
    expect(visitor.page.locator(status)).to_have_text("Saved.")


def test_the_carer_renames_removes_and_adds_a_target(browser, tmp_path):
    with visit(browser, tmp_path, path="#carer") as carer:
        page = carer.page
        page.get_by_role("switch", name="Fan").click()
        page.get_by_label("Name of Fan").fill("<b>Heater")
        save(carer, "targets", "#targets-saved")
        expect(page.get_by_role("switch", name="<b>Heater")).to_be_checked()
        carer.press("Remove Spell")
        carer.press("Add a target")
        page.get_by_label("Name of the new target").fill("radio")
        save(carer, "targets", "#targets-saved")
        expect(page.get_by_role("switch", name="Radio")).to_be_visible()
        assert sorted(names(carer)) == ["<b>Heater", "TV", "call", "keypad", "lamp", "radio"]


def test_a_change_that_needs_a_restart_offers_one_and_typing_outlives_it(browser, tmp_path):
    with visit(browser, tmp_path, path="#carer") as carer:
        page, run, file = carer.page, carer.status["run"], tmp_path / "settings.toml"
        page.get_by_label("Name of Fan").fill("heater")
        assert page.locator("#restart-card").is_hidden()
        file.write_text(file.read_text().replace("size = 0.28", "size = 0.25"))
        carer.daemon.process.send_signal(signal.SIGHUP)
        carer.press("Restart the box")
        carer.until(lambda: carer.status["run"] == run + 1)
        expect(page.locator("#restart-card")).to_be_hidden()
        save(carer, "targets", "#targets-saved")
        carer.until(lambda: names(carer)[0] == "heater")


def test_the_only_call_goes_only_after_a_question(browser, tmp_path):
    with visit(browser, tmp_path, "version = 1\n", path="#carer", calibrated=False) as carer:
        page = carer.page
        carer.press("Remove Call")
        carer.press("Save targets")
        carer.press("Keep the call")
        expect(page.locator("#targets-saved")).to_have_text("Not saved: the call is still there.")
        carer.press("Save targets")
        expect(page.locator("#sure")).to_be_visible()
        assert "call" in names(carer)
        carer.press("Remove it all the same")
        carer.until(lambda: "call" not in names(carer))


def test_the_tiles_keep_their_lamps_numbers_and_a_new_speller_works_after_the_restart(browser, tmp_path):
    with visit(browser, tmp_path, "version = 1\n", calibrated=False) as carer:
        page = carer.page
        carer.press("without flicker")
        carer.go("Carer")
        carer.press("Remove Fan")
        save(carer, "targets", "#targets-saved")
        carer.go("Patient")
        expect(page.locator(".tile .lamp")).to_have_text(["2", "3", "4"])
        carer.ask_for("TV")
        carer.go("Carer")
        carer.press("Add a target")
        page.get_by_label("Name of the new target").fill("write")
        page.get_by_label("What the new target does").select_option("spell")
        save(carer, "targets", "#targets-saved")
        carer.press("Restart now")
        expect(page.locator("#speller-card")).to_be_visible()


def test_quiet_hours_are_added_refused_when_empty_and_removed(browser, tmp_path):
    def stored():
        return tomllib.loads((tmp_path / "settings.toml").read_text())["quiet"]["hours"]

    with visit(browser, tmp_path, path="#carer", calibrated=False) as carer:
        page = carer.page
        carer.press("Add hours")
        expect(page.locator("#quiet-problem")).to_contain_text("Quiet hours cannot apply")
        page.get_by_label("From", exact=True).fill("06:30")
        carer.press("Save hours")
        expect(page.locator("#quiet-saved")).to_contain_text("Not saved: ")
        page.get_by_label("From", exact=True).fill("23:15")
        save(carer, "hours", "#quiet-saved")
        assert stored() == ["23:15-06:30"]
        carer.press("Remove these hours")
        save(carer, "hours", "#quiet-saved")
        assert stored() == []
        expect(page.locator("#quiet-problem")).to_be_hidden()


def test_two_carers_edit_at_once_and_neither_loses_anything_unawares(browser, tmp_path):
    with visit(browser, tmp_path, path="#carer") as first, browser.new_context() as elsewhere:
        second = Visitor(elsewhere.new_page(), first.daemon, "#carer")
        second.page.locator("#phrases").fill("Open the window")
        second.page.get_by_label("Name of Lamp").fill("light")
        first.page.locator("#phrases").fill("Read to me")
        save(first, "lists", "#saved")
        first.page.get_by_label("Name of Fan").fill("heater")
        save(first, "targets", "#targets-saved")

        expect(second.page.locator("#lists .clash")).to_contain_text("Added: “Read to me”.")
        expect(second.page.locator("#targets .clash")).to_contain_text("The box now has: Heater, Lamp")
        second.press("Save lists")
        expect(second.page.locator("#saved")).to_contain_text("someone else has changed this meanwhile")
        expect(second.page.locator("#phrases")).to_have_value("Open the window")
        second.page.locator("#lists").get_by_role("button", name="Drop my changes").click()
        expect(second.page.locator("#phrases")).to_have_value("Read to me")
        second.press("Save mine instead")
        expect(first.page.get_by_label("Name of Light")).to_have_value("light")
        first.until(lambda: names(first)[:2] == ["fan", "light"])
