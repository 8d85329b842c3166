"""The patient's view in another language."""

from gazebox.speller.writing.draft import Place
from support.page.stepper import stepped_visit
from support.page.visitor import PATIENT, PHONE

LINES = """(labels) => labels.map((label) => {
  const range = document.createRange();
  range.selectNodeContents(label);
  return range.getClientRects().length;
})"""


def test_the_patient_reads_german_and_hebrew_runs_from_the_right(browser, tmp_path):
    settings = PATIENT.replace("[speller]", '[speller]\nlanguage = "de"').replace(
        '"spell", hz', '"Клавиши", hz'
    )
    with stepped_visit(browser, tmp_path, settings, PHONE) as visitor:
        page = visitor.page
        visitor.press("without flicker")
        visitor.run(5)
        visitor.reads("Zum Start: Augen schließen")
        assert page.locator(".tile").first.text_content() == "1VentilatorAus"
        assert page.locator(".tile .label").evaluate_all(LINES) == [1] * 6  # no word is cut in two
        assert [page.get_attribute(part, "lang") for part in ("html", "#prompt", "#carer")] == [
            "de",
            "de",
            "en",
        ]

        visitor.daemon.submit(lambda: visitor.daemon.do(visitor.daemon.box.operate("call")))
        visitor.reads("Hilfe wird gerufen.", "#alert")

        visitor.daemon.extensions["speller"]._draft.move(Place("שלום " * 40))
        visitor.run(1)
        visitor.reads("שלום", "#written")
        text, frame = (page.locator(part).bounding_box() for part in ("#written", "#writing"))
        assert frame["x"] <= text["x"] and text["width"] > frame["width"]  # its end, on the left, is in view
