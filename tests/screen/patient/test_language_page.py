"""The patient's view in another language."""

from gazebox.speller.writing.draft import Place
from support.page.stepper import stepped_visit
from support.page.visitor import PATIENT


def test_the_patient_reads_german_and_hebrew_runs_from_the_right(browser, tmp_path):
    with stepped_visit(
        browser, tmp_path, PATIENT.replace("[speller]", '[speller]\nlanguage = "de"')
    ) as visitor:
        page = visitor.page
        visitor.press("without flicker")
        visitor.run(5)
        visitor.reads("Zum Start: Augen schließen")
        assert page.locator(".tile").first.text_content() == "1VentilatorAus"
        assert [page.get_attribute(part, "lang") for part in ("html", "#prompt", "#carer")] == [
            "de",
            "de",
            "en",
        ]

        visitor.daemon.extensions["speller"]._draft.move(Place("שלום " * 40))
        visitor.run(1)
        visitor.reads("שלום", "#written")
        text, frame = (page.locator(part).bounding_box() for part in ("#written", "#writing"))
        assert frame["x"] <= text["x"] and text["width"] > frame["width"]  # its end, on the left, is in view
