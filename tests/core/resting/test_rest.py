"""Rest, and the electrodes off: the box leaves people alone, and the patient can always get back to it."""

import json

import pytest

from gazebox.core import Box, GazeboxError, Profile, Settings
from gazebox.sim import Bedside, Patient
from support.journeys import bedside, calibrated_profile, only, presses_with_the_last_held

CALL = {"name": "call", "hz": 13, "action": "call"}


def calibrated(**box):
    return bedside(seed=2, profile=calibrated_profile(), **box)


def close_eyes(side, then_s=5, until=()):
    side.patient.eyes_closed = True
    side.run(5)
    side.patient.eyes_closed = False
    return side.run(then_s, until)


def rests(side):
    return [(event["on"], event["by"]) for event in only("rest", side.events)]


def test_one_closure_leaves_a_resting_box_silent_and_dark_and_two_let_the_patient_call():
    side = calibrated(wake_lamp_hz=15)
    side.do(side.box.rest(True))
    assert (side.box.status()["state"], side.board.light, side.board.wake_lamp_hz) == (
        "resting",
        "resting",
        0,
    )
    side.events.clear()
    close_eyes(side, 45)
    close_eyes(side)
    assert side.events == []
    assert close_eyes(side, until=("wake",))
    side.patient.gaze = 3
    assert side.run(6, until=("switch",))["action"] == "call" and rests(side) == [(False, "patient")]


def test_the_switch_a_pending_call_and_the_alarm_all_work_in_rest():
    side = calibrated()
    side.do(side.box.rest(True) + side.box.operate("call"))
    assert (side.box.state, side.board.ring) == ("resting", "call")
    side.press()
    side.patient.electrode_loose = True
    assert side.run(10, until=("fault",)) and side.board.ring == "alarm"
    side.patient.electrode_loose = False
    assert side.run(10, until=("recovered",)) and side.box.state == "resting"
    side.press("switch")
    assert side.box.state == "choosing" and side.box.status()["rest_by"] is None


def test_rest_is_refused_aloud_to_whoever_could_not_leave_it_until_they_show_a_switch():
    table = json.loads(calibrated_profile().dumps())
    table["report"]["wake_rate"] = 0.4
    for side in (bedside(), bedside(profile=Profile(table)), bedside(gate="none", wake_lamp_hz=15)):
        with pytest.raises(GazeboxError, match="might not be able to leave rest"):
            side.box.rest(True)
        presses_with_the_last_held(side, 3)
        assert (side.box.state, side.board.last_tone) == ("idle", "failed")
        assert only("refused", side.events)[0]["what"] == "rest"
        side.press("switch")
        side.run(0.25)  # in which it is let go
        side.do(side.box.rest(True))
        assert side.box.state == "resting"


def test_rest_ends_with_the_profile_that_allowed_it_and_with_a_restart():
    side = calibrated()
    side.do(side.box.rest(True))
    assert Box(None, calibrated_profile(), memory=side.box.memory()).state == "idle"
    side.do(side.box.configure(Settings(), None))
    assert side.box.state == "idle" and rests(side)[-1] == (False, "settings")


def test_the_patient_picks_a_rest_target_which_moves_no_relay():
    side = bedside(targets=[{"name": "sleep", "hz": 7, "action": "rest"}, CALL], gate="none")
    side.patient.gaze = 0
    side.press("switch")
    side.run(6)
    assert side.box.state == "resting" and rests(side) == [(True, "patient")]
    assert not only("relay", side.events) and not only("switch", side.events)


@pytest.mark.parametrize(("lamps", "state"), [((0, 1), "resting"), ((0, 0), "idle"), ((None,), "idle")])
def test_two_closures_in_a_row_offer_rest_on_a_box_with_no_spare_lamp(lamps, state):
    side = calibrated()
    assert close_eyes(side, 12, until=("timeout",))
    assert close_eyes(side, 12, until=("question",))["what"] == "rest"
    for side.patient.gaze in lamps:
        side.run(9, until=("question", "rest", "declined"))
    assert side.box.state == state and not only("switch", side.events)


def test_two_closures_in_a_row_offer_rest_in_a_scan():
    side = calibrated(choose="scan")
    assert close_eyes(side, 40, until=("timeout",))
    assert close_eyes(side, 40, until=("question",))
    for _ in range(2):
        while side.run(10, until=("offer",))["target"] != "rest":
            pass
        side.run(1)
        side.patient.eyes_closed = True
        side.run(6, until=("tone",))
        side.run(1)
        side.patient.eyes_closed = False
    assert side.run(5, until=("rest",)) and side.box.state == "resting"


def test_the_button_alone_starts_and_ends_rest_but_not_while_it_answers_a_call():
    side = calibrated()
    side.do(side.box.operate("call"))
    for state in ("idle", "resting", "idle"):
        presses_with_the_last_held(side, 3)
        assert side.box.state == state
    assert len(only("refused", side.events)) == 1 and not only("calibration_step", side.events)


def test_a_wash_raises_no_alarm_the_switch_still_calls_and_good_signal_rearms_it():
    side = bedside()
    presses_with_the_last_held(side, 4)
    side.run(60)  # the electrodes are still on, which is no return of the signal
    assert side.box.status()["electrodes_off_s"] == pytest.approx(1738, abs=1)
    side.patient.electrode_loose = True
    side.run(30)
    assert (side.box.state, side.board.light) == ("electrodes_off", "electrodes_off")
    assert (side.board.ring, side.board.fault) == (None, False)
    side.press("switch")
    assert side.board.ring == "call" and side.board.relays[3]
    side.press()
    side.patient.electrode_loose = False
    assert side.run(5, until=("rearmed",))["by"] == "signal" and side.board.light == "idle"
    assert not only("fault", side.events)
    side.patient.electrode_loose = True
    assert side.run(10, until=("fault",))


def test_forgotten_electrodes_alarm_when_the_time_is_up_and_an_old_board_blinks_fast_meanwhile():
    side = bedside()
    side.board.patterns, side.board.stalled = (), True
    side.run(10)
    side.do(side.box.electrodes_off(1))
    assert not side.run(59.5, until=("fault",))
    assert (side.board.light, side.board.ring, side.board.fault) == ("fault", None, False)
    assert side.run(0.5, until=("fault",)) and (side.board.ring, side.board.fault) == ("alarm", True)


def test_electrodes_off_is_bounded_and_hides_no_other_fault():
    side = Bedside(Box(), Patient())
    for minutes in (121, -1, 0.001, float("nan"), True, "5"):
        with pytest.raises(GazeboxError, match="1 to 120 minutes"):
            side.box.electrodes_off(minutes)
    side.do(side.box.lock("why") + side.box.electrodes_off(5))
    assert (side.board.light, side.board.ring, side.board.fault) == ("fault", "alarm", True)
