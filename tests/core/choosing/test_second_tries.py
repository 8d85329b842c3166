"""A patient whom the box has just missed. Simulated, so this tests logic, not accuracy."""

import numpy as np
import pytest

from gazebox.core.signal.signal import Signal
from gazebox.core.waking.gate import WAKE
from gazebox.core.waking.gesture.bands import band_powers
from gazebox.core.waking.gesture.gate import GestureGate
from gazebox.sim import Patient, SimBoard
from support.journeys import bedside, calibrated_profile, only


def vain_try(side, pause_s=5):
    side.press("switch")
    side.run(7, until=("timeout",))
    side.run(pause_s)


def head_start(side):
    """Each lamp's evidence as a look begins."""
    side.press("switch")
    return side.box._looks.detector._log_prior


def test_a_second_look_soon_after_a_miss_needs_less_and_a_late_one_does_not():
    side = bedside()
    vain_try(side)
    assert min(head_start(side)) > 0.2
    side.run(6 + 45)
    assert head_start(side) == [0] * 4


def test_three_vain_tries_offer_the_call_alone_and_it_needs_a_confirming_look():
    side = bedside()
    vain_try(side), vain_try(side), vain_try(side, pause_s=2)
    (struggling,) = only("struggling", side.events)
    assert (struggling["tries"], struggling["offered"]) == (3, True)
    assert side.board.lamps == [0, 0, 0, 13]
    side.patient.gaze = 3
    assert side.run(6, until=("confirm", "select"))["event"] == "confirm" and not side.board.ring
    assert side.run(8, until=("select",))["target"] == "call" and side.board.ring == "call"
    side.press()
    side.press("switch")
    assert side.board.lamps == [6, 7, 8, 13]


def test_an_offer_that_is_not_taken_calls_nobody():
    side = bedside()
    for _ in range(3):
        vain_try(side)
    side.run(20)
    assert only("struggling", side.events) and not only("switch", side.events) and side.box.state == "idle"


def test_with_no_call_target_the_carer_is_still_told():
    side = bedside(targets=[{"hz": 7}, {"hz": 13}])
    for _ in range(3):
        vain_try(side, pause_s=2)
    assert [event["offered"] for event in only("struggling", side.events)] == [False] and not side.board.lamps


@pytest.mark.parametrize("between", ["a pick", "a minute", "dozing"])
def test_tries_are_in_a_row_only_if_nothing_comes_between(between):
    side = bedside()
    vain_try(side), vain_try(side)
    if between == "a pick":
        assert side.ask(1)
    elif between == "a minute":
        side.run(60)
    else:
        side.box._methods.gate._drowsiness._lately = 3.0
        side.run(1)
    vain_try(side)
    assert not only("struggling", side.events)


def test_a_cue_is_not_a_try():
    side = bedside()
    for _ in range(4):
        side.do(side.box.cue())
        assert side.box._looks.detector._log_prior == [0] * 4
        side.run(8)
    assert len(only("timeout", side.events)) == 4 and not only("struggling", side.events)


def test_a_faint_closure_wakes_more_often_just_after_a_miss():
    def wakes(seed, closed_s, missed, model):
        board, signal, gate = SimBoard(Patient("strong", seed)), Signal(), GestureGate(model, "normal")
        board.patient._brain.alpha_hz = calibrated_profile().report["alpha_hz"]
        for hop in range(4 * 24):
            board.patient.eyes_closed = 4 * 16 <= hop < 4 * (16 + closed_s)
            if missed and hop == 4 * 12:
                gate.expect_retry()
            signal.push(board.read())
            if gate.take(band_powers(signal)) == WAKE:
                return True
        return False

    cases = [(seed, closed_s) for seed in range(10) for closed_s in (1.0, 1.25, 1.5, 1.75, 2.0)]
    model = calibrated_profile().gate_model
    first, second = (np.array([wakes(*case, missed, model) for case in cases]) for missed in (False, True))
    assert second.sum() > first.sum() and np.all(second >= first)
