"""Practice cues a few tries, switches nothing, keeps the call, and always ends."""

import pytest

from gazebox.core import Box, GazeboxError, Settings
from support.journeys import bedside, calibrated_profile, only, presses_with_the_last_held

CALL = 3


def practising(**box):
    side = bedside(profile=calibrated_profile(), **box)
    side.do(side.box.practise())
    return side


def ignore_the_cues(side):
    side.board.prompt = side.patient.hear = lambda _: None


def test_by_the_button_alone_each_try_is_cued_woken_for_and_chosen_and_nothing_switches():
    side = bedside(profile=calibrated_profile())
    presses_with_the_last_held(side, 5)
    result = side.run(300, until=("practised",))
    assert (result["tries"], result["woke"], result["whole"], result["stopped"]) == (8, 8, 8, None)
    cued = [event["index"] for event in only("steady_lamp", side.events) if event["index"] is not None]
    assert cued == [0, 1, 2, 0, 1, 2, 0, 1]
    assert not only("switch", side.events) and not only("select", side.events) and not any(side.board.relays)
    assert side.board.last_tone == "good" and side.box.status()["leading"] is None
    side.run(10)
    assert side.ask(1) and side.board.relays[1]


def test_a_scan_names_each_target_as_it_will_offer_it_and_never_flickers():
    side = practising(choose="scan")
    result = side.run(400, until=("practised",))
    assert (result["way"], result["tries"], result["right"]) == ("scan", 6, 6)
    turns = {event["target"]: event["turn"] for event in only("offer", side.events)}
    named = [event for event in only("prompt", side.events) if event["step"] == "open"]
    assert len(named) == 6 and all(event["turn"] == turns[event["text"]] for event in named)
    assert not only("lamps", side.events) and not only("switch", side.events)


def test_a_patient_who_does_nothing_is_not_left_in_it_and_is_not_taken_to_be_struggling():
    side = practising(sensitivity="cautious")
    ignore_the_cues(side)
    result = side.run(360, until=("practised",))
    assert (result["tries"], result["woke"], result["right"], result["seconds"]) == (8, 0, 0, None)
    assert side.board.last_tone == "weak" and not only("struggling", side.events)


def test_closed_eyes_get_no_flicker_and_end_it():
    side = practising()
    ignore_the_cues(side)
    side.patient.eyes_closed = True
    assert "eyes closed" in side.run(90, until=("practised",))["stopped"]
    assert not only("lamps", side.events)


@pytest.mark.parametrize("after_s", [1, 8])
def test_the_call_rings_after_a_second_look_whether_or_not_it_was_time_to_choose(after_s):
    side = practising(gate="none")
    ignore_the_cues(side)
    side.run(after_s)
    side.patient.gaze = CALL
    side.press("switch")
    assert side.run(20, until=("practised",))["stopped"] == "the patient called"
    assert len(only("confirm", side.events)) == 1 and side.board.ring == "call"


@pytest.mark.parametrize(
    ("why", "mishap"),
    [
        ("button", lambda side: side.press()),
        ("electrode", lambda side: setattr(side.patient, "electrode_loose", True)),
        ("calibration", lambda side: side.do(side.box.calibrate())),
        ("contact", lambda side: side.do(side.box.deafen(True))),
        ("settings", lambda side: side.do(side.box.configure(Settings(), None))),
    ],
)
def test_it_ends_and_says_why(why, mishap):
    side = practising()
    side.run(3)
    mishap(side)
    side.run(12)
    assert [why in event["stopped"] for event in only("practised", side.events)] == [True]
    assert side.box.status()["leading"] is None and side.board.steady is None


def test_what_stands_in_its_way_is_named():
    with pytest.raises(GazeboxError, match="only target is the call"):
        Box(Settings({"targets": [{"hz": 7, "action": "call"}]})).practise()
    box = Box(profile=calibrated_profile())
    for obstacle, words in ((box.rest, "resting"), (lambda: box.rest(False) + box.practise(), "in use")):
        obstacle()
        with pytest.raises(GazeboxError, match=words):
            box.practise()
    with pytest.raises(GazeboxError, match="answer the call"):
        Box(memory={"calling": True}).practise()
