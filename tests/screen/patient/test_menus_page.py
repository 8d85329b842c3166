"""Menus and phrases on the page, in Chromium."""

import tomllib

from playwright.sync_api import expect

from support.page.stepper import stepped_visit
from support.room import example

SETTINGS = example("television").partition("[mqtt]")[0].replace('"pulse" }', '"pulse", output = 5 }', 1)
SETTINGS = SETTINGS.partition("[menus.channel]")[0].replace(
    '    { menu = "channel", label = "Channel" },\n', ""
)
SETTINGS += """[menus.volume]
keys = [{ name = "louder", action = "pulse", repeat = 5, output = 6 }, { target = "fan" },
    { say = "WAKE MUM NOW" }]
[safety]
flicker_acknowledged = true
[speller]
speech = false
"""
WIDE = "WAKE MUM NOW"
CLIPPED = "[...document.querySelectorAll('.plate')].some((each) => each.scrollHeight > each.clientHeight + 3)"


def test_the_patient_sees_what_the_lamps_mean_and_the_carer_edits_a_phrase(browser, tmp_path):
    with stepped_visit(browser, tmp_path, SETTINGS, calibrated=False) as visit:
        page, patient = visit.page, visit.patient
        patient.response_uv = 5
        visit.run(10)
        visit.board.press("switch", True)
        for lamp, event in ((4, "select"), (1, "pick"), (0, "switch")):
            patient.gaze = lamp
            visit.run(20, until={"event": event})
        visit.reads("To leave, look at “Back”. Louder pressed.")
        expect(page.locator(".key .label")).to_have_text(["", "Back", "Fan", "Call", WIDE, "Louder"])
        assert not page.evaluate(CLIPPED)
        expect(page.locator(".key .lamp")).to_have_text(list("123456"))
        page.get_by_role("link", name="Carer").click()
        expect(page.get_by_role("button", name="Louder")).to_be_visible()
        page.get_by_label("Phrase of Water").fill("Tea, please")
        page.get_by_label("Name of TV").fill("telly")
        visit.press("Save targets")
        visit.reads("Saved.", "#targets-saved")
        telly, water = tomllib.loads((tmp_path / "settings.toml").read_text())["targets"][4:]
        assert (telly["menu"], water["say"]) == ("tv", "Tea, please") and "urgent" not in water
