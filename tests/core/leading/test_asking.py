"""A carer's question ends in yes, in no, or in a reason why not. It switches nothing."""

import pytest

from gazebox.core import Box, GazeboxError, Settings
from support.journeys import bedside, calibrated_profile, only, presses_with_the_last_held

YES, NO, CALL = 0, 1, 3


def asked(**box):
    side = bedside(profile=calibrated_profile(), **box)
    side.do(side.box.ask())
    return side


def answer_of(side):
    return side.run(120, until=("answer",))["answer"]


@pytest.mark.parametrize(("lamp", "answer"), [(YES, "yes"), (NO, "no")])
def test_with_no_screen_the_lamps_are_shown_first_and_the_answer_has_its_own_lamp_and_tone(lamp, answer):
    side = bedside(profile=calibrated_profile())
    presses_with_the_last_held(side, 2)
    side.run(15, until=("lamps",))
    assert [e["index"] for e in only("steady_lamp", side.events) if e["index"] is not None] == [YES, NO]
    assert [e["name"] for e in only("tone", side.events)] == ["question", "yes", "no", "ready"]
    assert side.board.lamps == [6, 7, 0, 13]
    side.patient.gaze = lamp
    assert answer_of(side) == side.board.last_tone == answer and side.board.steady == lamp
    assert len(only("look", side.events)) == 2 and not only("switch", side.events)
    side.patient.gaze = None
    side.run(10)
    assert side.ask(2) and side.board.relays[:4] == [False, False, True, False]


@pytest.mark.parametrize("gaze", [None, 2])
def test_looking_at_neither_is_no_answer(gaze):
    side = asked()
    side.patient.gaze = gaze
    assert answer_of(side) == "none" and side.board.last_tone == "failed" and side.board.steady is None
    assert len(only("look", side.events)) == 3 and not only("struggling", side.events)


@pytest.mark.parametrize("second", [None, NO])
def test_one_look_is_not_enough(second):
    side = asked()
    side.patient.gaze = YES
    assert side.run(20, until=("confirm",))
    side.patient.gaze = second
    assert answer_of(side) == "none"


@pytest.mark.parametrize("early", [False, True])
def test_the_call_is_on_offer_even_while_the_lamps_are_being_shown(early):
    side = asked()
    side.patient.gaze = CALL
    if early:
        side.press("switch")
        assert side.board.lamps == [0, 0, 0, 13]
    assert answer_of(side) == "called" and side.board.ring == "call"


def test_a_bad_signal_and_an_interruption_are_told_apart_from_silence():
    side = asked()
    side.patient.electrode_loose = True
    assert answer_of(side) == "bad_signal" and not only("lamps", side.events)
    side = asked()
    side.run(15, until=("lamps",))
    side.press()
    assert [event["answer"] for event in only("answer", side.events)] == ["interrupted"]
    assert not side.board.lamps


def test_a_signal_that_is_bad_too_briefly_for_the_alarm_is_still_blamed():
    side = asked()
    side.run(15, until=("lamps",))
    side.board.stalled = True
    side.run(6.5)
    side.board.stalled = False
    assert answer_of(side) == "bad_signal" and not only("fault", side.events)


def test_closed_eyes_get_no_flicker():
    side = asked()
    side.patient.eyes_closed, side.patient.hear = True, lambda _: None
    assert answer_of(side) == "none" and not only("lamps", side.events)


def test_a_resting_patient_wakes_the_box_to_answer_and_then_rests_on():
    side = bedside(profile=calibrated_profile())
    side.do(side.box.rest() + side.box.ask())
    side.run(14)
    assert not only("lamps", side.events)
    side.patient.ask(NO)
    assert answer_of(side) == "no" and side.board.steady == NO and side.box.state == "resting"


def test_in_a_scan_by_the_eyes_the_call_comes_first_and_the_answer_is_confirmed():
    side = asked(choose="scan")
    side.patient.obey(False, NO)
    assert answer_of(side) == "no" and not only("lamps", side.events)
    offers = [(event["target"], event["again"]) for event in only("offer", side.events)]
    assert offers == [("call", False), ("Yes", False), ("No", False), ("No", True)]


@pytest.mark.parametrize(("wanted", "answer"), [("Yes", "yes"), ("help", "called"), (None, "none")])
def test_a_switch_needs_neither_a_signal_nor_lamps_for_yes_and_no(wanted, answer):
    side = bedside(targets=[{"name": "help", "hz": 7, "action": "call"}], choose="scan", gate="none")
    side.board.stalled = True
    side.do(side.box.ask())
    while (event := side.run(10, until=("offer", "answer")))["event"] == "offer":
        if event["target"] == wanted:
            side.run(0.75)
            side.press("switch")
    assert event["answer"] == answer


def test_two_presses_that_answer_a_call_still_calibrate():
    side = bedside()
    side.do(side.box.operate("call"))
    presses_with_the_last_held(side, 2)
    assert side.box.state == "calibrating" and not only("asked", side.events)


def test_what_cannot_be_asked_is_refused_and_changes_nothing():
    box = Box(Settings({"targets": [{"hz": 6}, {"hz": 7, "action": "call"}]}))
    with pytest.raises(GazeboxError, match="two lamps beside the call's"):
        box.ask()
    with pytest.raises(GazeboxError, match="200 characters"):
        Box().ask("x" * 201)
    assert box.status()["leading"] is None


def by_habit(side, lamp, closed_s=5):
    """Closes the eyes, opens them and looks, whatever the box plays meanwhile."""
    side.patient.hear, side.patient.eyes_closed = lambda _: None, True
    side.run(closed_s)
    side.patient.eyes_closed, side.patient.gaze = False, lamp


@pytest.mark.parametrize(("lamp", "answer"), [(YES, "yes"), (CALL, "called")])
def test_a_patient_who_closes_their_eyes_first_as_ever_is_still_heard(lamp, answer):
    side = asked()
    side.run(13)
    by_habit(side, lamp, 6)
    assert only("paused", side.events) and not only("answer", side.events)
    assert answer_of(side) == answer and not side.board.relays[YES]


def test_a_wake_that_is_under_way_as_time_runs_out_answers_and_switches_nothing():
    side = bedside(profile=calibrated_profile())
    side.do(side.box.rest() + side.box.ask())
    side.run(27)
    by_habit(side, YES)
    assert answer_of(side) == "yes" and not only("switch", side.events)


@pytest.mark.parametrize("what", ["ask", "practise"])
@pytest.mark.parametrize("closed_s", [2, 4.5])
def test_eyes_that_closed_before_it_was_stopped_do_not_open_on_a_real_choice(what, closed_s):
    side = bedside(profile=calibrated_profile())
    side.do(getattr(side.box, what)())
    side.patient.obey = lambda *_: None
    side.patient.hear, side.patient.eyes_closed = lambda _: None, True
    side.run(closed_s)
    side.press()
    by_habit(side, YES, 5 - closed_s)
    side.run(15)
    assert not only("wake", side.events) and side.box.state == "idle"
    by_habit(side, YES)
    assert side.run(15, until=("switch",))


@pytest.mark.parametrize("loose", [False, True])
def test_every_ending_without_an_answer_starts_with_the_falling_notes(loose):
    side = asked()
    side.patient.electrode_loose = loose
    side.run(12)
    side.press()
    [answer] = only("answer", side.events)
    tones = [event["name"] for event in only("tone", side.events[side.events.index(answer) :])]
    assert tones == (["failed", "weak"] if loose else ["failed"])


@pytest.mark.parametrize("taps", [0, 1, 2])
def test_a_carer_who_taps_and_then_holds_until_the_rising_notes_gets_a_calibration(taps):
    side = bedside(profile=calibrated_profile())
    for _ in range(taps):
        side.press()
        side.run(0.25)
    side.press(seconds=7.25)
    side.run(1)
    status = side.box.status()
    assert (status["state"], status["leading"], status["rest_by"]) == ("calibrating", None, None)
    assert [event["name"] for event in only("tone", side.events)].count("calibrate") == 1
    assert not only("look", side.events)
