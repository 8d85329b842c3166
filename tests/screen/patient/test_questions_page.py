"""The patient is asked whether to cancel the call, or to rest."""

from support.page.stepper import stepped_visit
from support.page.visitor import PATIENT

BY_SWITCH = '[box]\nchoose = "scan"\ngate = "none"\n'


def ring(visitor):
    visitor.page.get_by_role("link", name="Carer").click()
    visitor.press("Ring")
    visitor.reads("Calling the carer", "#alert")
    visitor.page.get_by_role("link", name="Patient").click()


def test_by_the_lamps_a_guarded_call_is_chosen_again_and_withdrawn(browser, tmp_path):
    settings = PATIENT.replace('action = "call"', 'action = "call", confirm = true') + 'gate = "none"\n'
    with stepped_visit(browser, tmp_path, settings, calibrated=False) as visitor:
        page, patient = visitor.page, visitor.patient
        visitor.press("without flicker")
        ring(visitor)
        visitor.press("Patient's switch")
        visitor.reads("Look at your choice")
        patient.gaze = 3
        visitor.run(15, until={"event": "confirm"})
        visitor.reads("Call? Look again to confirm")
        visitor.run(17, until={"event": "question"})
        visitor.run(2, until={"event": "look"})
        visitor.reads("Cancel the call?If so, look at lamp 1. If not, look away.")
        visitor.until(
            lambda: page.locator(".tile.lit .state").all_text_contents() == ["Yes, cancel", "Calling"]
        )
        patient.gaze = 0
        visitor.run(15, until={"event": "question"})
        visitor.reads("To confirm, now look at lamp 2.")
        patient.gaze = 1
        visitor.run(17, until={"event": "withdrawn"})
        visitor.reads("Your call was cancelled")
        assert page.locator("#alert").is_hidden()
        assert not any(target["on"] for target in visitor.daemon.status()["targets"])


def test_in_a_scan_the_call_comes_first_and_cancelling_is_confirmed(browser, tmp_path):
    with stepped_visit(browser, tmp_path, BY_SWITCH, calibrated=False) as visitor:

        def answer(target, again, words):
            visitor.run(15, until={"event": "offer", "target": target, "again": again})
            visitor.reads(words)
            visitor.run(0.5)
            visitor.board.press("switch", True)
            visitor.board.press("switch", False)

        ring(visitor)
        visitor.page.keyboard.press("s")
        visitor.reads("Wait for your choice")
        answer("call", False, "Call?")
        answer("call", True, "Call? Confirm it")
        visitor.run(5, until={"event": "question"})
        visitor.reads("The call is offered first.")
        answer("cancel the call", False, "Cancel the call?Press your switch.")
        answer("cancel the call", True, "Cancel the call? Confirm it")
        visitor.run(5, until={"event": "withdrawn"})
        visitor.reads("Your call was cancelled")


def test_two_closures_that_choose_nothing_ask_whether_to_rest(browser, tmp_path):
    with stepped_visit(browser, tmp_path, PATIENT.replace("choose_s = 15", "choose_s = 8")) as visitor:
        visitor.press("without flicker")
        visitor.run(10)
        for _ in range(2):
            visitor.patient.eyes_closed = True
            visitor.run(8, until={"state": "ready"})
            visitor.patient.eyes_closed = False
            visitor.run(15, until={"event": "timeout"})
        visitor.reads("Do you want to rest?If so, look at lamp 1.")
        visitor.reads("FanYes, rest", ".tile")
        visitor.patient.gaze = 0
        visitor.run(12, until={"event": "question", "target": "lamp"})
        visitor.reads("To confirm, now look at lamp 2.")
        visitor.patient.gaze = 1
        visitor.run(12, until={"state": "resting"})
        visitor.reads("Resting", "#prompt-title")


def test_a_switch_that_failed_is_shown_to_both(browser, tmp_path):
    with stepped_visit(browser, tmp_path, BY_SWITCH, calibrated=False) as visitor:
        box = visitor.daemon.box
        box.out_of_reach(lambda: ["fan"])
        visitor.daemon.do(box.operate("fan"))
        visitor.run(0.5)
        visitor.reads("Fan did not switch on")
        visitor.page.get_by_role("link", name="Carer").click()
        visitor.reads("Fan did not switch on", "#events")
