"""A carer asks a question and starts a practice from the page."""

from support.page.stepper import stepped_visit
from support.page.visitor import PATIENT

QUESTION = "<b>Tea</b> & cake?"


def test_a_written_question_is_answered_and_a_practice_is_cued_and_kept(browser, tmp_path):
    with stepped_visit(browser, tmp_path, PATIENT) as visitor:
        page = visitor.page

        def view(name):
            page.get_by_role("link", name=name).click()

        visitor.press("without flicker")
        visitor.run(5)
        view("Carer")
        page.fill("#ask-text", QUESTION)
        visitor.press("Ask for yes or no")
        visitor.reads("Asking", "#ask-badge")
        view("Patient")
        visitor.run(20, until={"event": "look"})
        visitor.reads(QUESTION + "Look at the lamp of your answer")
        assert page.locator(".tile.lit .label").all_text_contents() == ["Yes", "No", "Call"]
        visitor.patient.gaze = 1
        visitor.run(30, until={"event": "answer", "answer": "no"})
        visitor.reads("You answered no")
        view("Carer")
        visitor.reads(f"“{QUESTION}” The answer is no.", "#ask-result")

        visitor.press("Practise")
        visitor.reads("Try 1 of 8", "#practice-result")
        view("Patient")
        visitor.run(9, until={"event": "prompt", "step": "close"})
        visitor.reads("Close your eyes")
        assert page.locator(".tile.wanted").count() == 1
        visitor.run(30, until={"event": "tried"})
        visitor.press("Stop")
        view("Carer")
        visitor.reads("cut short", "#practice-result")
        visitor.reads("1 of 1", "#practice-days")
        visitor.reads("Too early to tell", "#practice-badge")
