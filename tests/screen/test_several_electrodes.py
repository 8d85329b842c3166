"""The page of a box that has several electrodes, and of a patient who asks in vain."""

import numpy as np
from playwright.sync_api import expect

from gazebox.screen.carer.scope import Scope
from support.daemon import logged, wait_until
from support.live_box import live_box

expect.set_options(timeout=60_000)


def test_the_trace_is_of_one_electrode_throughout_and_outlives_a_change_of_amplifier():
    rows = np.tile([[1.0, 5000], [-1, 5004]], (250, 1))

    scope = Scope().after(np.full(50, np.nan)).after(rows, 0, "Oz").after(rows, 1, "POz")

    assert (scope.view["electrode"], set(scope.view["uv"])) == ("POz", {-2, 2})
    assert set(scope.after(np.full(50, np.nan)).view["uv"]) == {None}


def test_the_carer_sees_a_working_electrode_and_is_told_of_the_loose_one(browser, tmp_path):
    with live_box(tmp_path, ["<i>", "Oz", "POz"], speed=100, http=0) as box, browser.new_page() as page:
        page.goto(box.extensions["screen"].url + "#carer")
        expect(page.locator("#contact-detail")).to_contain_text("Showing <i>:")
        box.patient.loose = {"<i>"}
        expect(page.locator("#notices")).to_contain_text("Electrode <i> ")
        expect(page.locator("#contact-detail")).to_contain_text("Showing Oz:")
        expect(page.locator("#contact")).to_have_text("Partial contact")
        page.get_by_role("button", name="Calibrate").click()
        expect(page.locator("#findings")).to_contain_text("Left out<i>, for poor contact")
        expect(page.locator("#findings")).to_contain_text("% of looks should choose the right lamp")
        expect(page.locator("#next-step")).to_contain_text("Try next: move the electrodes")


def test_after_vain_tries_the_patient_is_offered_the_call_alone_and_the_carer_is_told(browser, tmp_path):
    with live_box(tmp_path, (), http=0, slow_at="struggling") as box, browser.new_page() as page:
        page.goto(box.extensions["screen"].url)
        page.get_by_role("button", name="without flicker").click()

        def try_again():
            if box.box.state == "idle":
                box.do(box.box.press("switch", True))
            return logged(tmp_path / "state", "struggling")

        wait_until(lambda: box.submit(try_again).result())  # a chance pick begins the count afresh
        expect(page.locator("#prompt")).to_contain_text("To call, look at lamp 4")
        expect(page.locator(".tile.lit .label")).to_have_text(["Call"])
        page.get_by_role("link", name="Carer").click()
        expect(page.locator("#notices")).to_contain_text("asking for something: 3 tries in a row")
        expect(page.locator("#events")).to_contain_text("so the call was offered")
