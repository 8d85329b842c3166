"""The screen's own calibration: what it learns, what ends it, and when what it stored is used."""

import random

import pytest

from gazebox.core import GazeboxError, Profile
from gazebox.sim import Patient
from support.journeys import only
from support.page.screen import KEYS_HZ, SEED, AtTheScreen, Keys, by_the_button, with_the_screen

CAP = ("Oz", "POz")
LOOKS = [0, 1, 2, 3] * 2


def stored(profile):
    return profile.table["screen"]["sets"][0]


def report_of(side):
    return side.box.screen_reports()[0][1]


def seconds(looks):
    return sum(seconds for _, seconds in looks)


def test_a_steady_screen_teaches_phase_and_leaves_the_lamps_calibration_alone():
    table = with_the_screen().table
    report = table.pop("screen")["sets"][0]["report"]
    assert (report["verdict"], report["phase"]) == ("good", True) and table == by_the_button().table


def test_a_screen_with_coarse_timers_is_calibrated_without_phase():
    jitter = random.Random(1)
    side = AtTheScreen(by_the_button(), error=lambda: jitter.uniform(-0.05, 0.05))
    report = side.calibrate_screen()
    assert report["verdict"] != "failed" and not report["phase"]
    assert "phase" not in stored(side.box.profile)["model"]
    assert not [event for event in only("lamps", side.events) if any(event["hz"])]


def test_a_true_report_hastens_picks_and_a_false_or_late_one_makes_none_worse():
    def looks(**screen):
        return AtTheScreen(with_the_screen(), **screen).look_at(LOOKS)

    def first(**screen):  # later looks meet other EEG, once any has ended at another time
        return AtTheScreen(with_the_screen(), **screen).look_at([2])[0]

    told, untold = looks(), looks(reports_in=None)
    assert [key for key, _ in told] == [key for key, _ in untold] == LOOKS
    assert seconds(told) < 0.9 * seconds(untold)
    for screen in ({"error": lambda: 0.04}, {"error": lambda: -1.5}, {"reports_in": 4}):
        key, took = first(**screen)
        assert key == 2 and took <= first(reports_in=None)[1]


def test_keys_use_several_electrodes_with_and_without_their_own_calibration():
    for profile in (by_the_button(CAP), with_the_screen(CAP)):
        side = AtTheScreen(profile, Patient("typical", SEED, CAP))
        assert type(side.box._methods.detectors["spell"].free).__name__ == "SpatialDetector"
        assert [key for key, _ in side.look_at(range(4))] == [0, 1, 2, 3]
    assert report_of(side)["together"] and report_of(side)["phase"]


def test_the_lamps_phase_is_never_taken_for_the_screens():
    profile = by_the_button()
    assert "phase" in profile.detector_model
    assert AtTheScreen(profile, menus=[Keys(profile.lamps_hz)]).box._methods.detectors["spell"].locked is None


def test_menus_on_some_of_the_keys_need_no_calibration_of_their_own():
    menus = [Keys(KEYS_HZ[:0:-1]), Keys(name="all"), Keys(name="alike")]
    side = AtTheScreen(with_the_screen(), menus=menus)
    detectors = side.box._methods.detectors
    assert [menu.name for menu, _ in side.box.screen_reports()] == ["all"]
    assert detectors["all"] is detectors["alike"] and detectors["spell"].locked
    assert [key for key, _ in side.look_at(range(3))] == [0, 1, 2]


@pytest.mark.parametrize("keys", [2, 6, 9])
def test_it_keeps_the_call_away_for_under_three_minutes(keys):
    side = AtTheScreen(by_the_button(), menus=[Keys([6 + key for key in range(keys)])])
    side.box.calibrate_screen("spell")
    side.run(10)
    assert 10 / side.box.status()["calibration"]["progress"] < 180


@pytest.mark.parametrize(
    ("mishap", "cause"),
    [
        (lambda side: side.board.press("button", True), "interrupted"),
        (lambda side: setattr(side.keys, "in_sight", False), "interrupted"),
        (lambda side: setattr(side.board, "stalled", True), "gap"),
        (lambda side: setattr(side.patient, "response_uv", 0), "no_response"),
    ],
)
def test_a_failure_names_its_cause_and_changes_nothing(mishap, cause):
    side = AtTheScreen(with_the_screen())
    side.do(side.box.calibrate_screen("spell"))
    side.run(7)
    mishap(side)
    report = side.run(180, until=("screen_calibrated",))
    assert (report["verdict"], report["causes"][0]["cause"]) == ("failed", cause)
    assert "lamp" not in report["causes"][0]["advice"] and side.board.last_tone == "failed"
    assert side.box.profile.dumps() == with_the_screen().dumps() and side.box.state != "calibrating"


def test_a_refusal_says_why():
    with pytest.raises(GazeboxError, match="calibrate the box first"):
        AtTheScreen(None).box.calibrate_screen("spell")
    side = AtTheScreen(by_the_button())
    with pytest.raises(GazeboxError, match="no menu named 'home'"):
        side.box.calibrate_screen("home")
    side.box.calibrate()
    with pytest.raises(GazeboxError, match="is calibrating"):
        side.box.calibrate_screen("spell")
    side.keys.in_sight = False
    with pytest.raises(GazeboxError, match="allow flicker"):
        side.box.calibrate_screen("spell")


def test_it_outlives_the_buttons_calibration():
    side = AtTheScreen(with_the_screen())
    side.run(1)  # or it would meet the very same EEG as the first
    assert side.calibrate()["verdict"] != "failed"
    assert side.box.profile.detector_model != by_the_button().detector_model
    assert report_of(side) == stored(with_the_screen())["report"] and not side.box.warnings()


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda screen: screen["sets"][0].update(hz=[6, 7, 8, 9]), "other keys, at 6, 7, 8, 9 Hz"),
        (lambda screen: screen["sets"][0].update(electrodes=["Oz"]), "other electrodes (Oz)"),
        (lambda screen: screen.update(version=2), "newer"),
        (lambda screen: screen.update(sets=7), "damaged"),
        (lambda screen: screen.update(sets=[None]), "damaged"),
        (lambda screen: screen["sets"][0].pop("report"), "damaged"),
        (lambda screen: screen["sets"][0]["model"]["phase"]["real"].pop(), "damaged"),
        (lambda screen: screen["sets"][0]["model"].update(patterns=[]), "damaged"),
    ],
)
def test_one_that_does_not_fit_is_named_and_passed_over(change, said):
    table = with_the_screen().table
    change(table["screen"])
    side = AtTheScreen(Profile(table))
    [warning] = side.box.warnings()
    assert said in warning and report_of(side) is None and side.box.status()["verdict"]
    assert side.box._methods.detectors["spell"].locked is None
