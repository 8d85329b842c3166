"""A carer checks the electrodes, by the button and from a laptop, on an amplifier that has been measured."""

import numpy as np
import pytest

from gazebox.core import GazeboxError
from gazebox.core.board import SWITCH
from gazebox.pi.pins import Pins
from support.devices.sensed_board import OPEN, PINS, SensedBoard, store_measured
from support.link import printed, refusal, run
from support.station import Ward, turning


def measured_ward(state, kohm=10, settings=None, lag_hops=0, **options):
    store_measured(state)
    ward = Ward(state, settings, board=SensedBoard(lag_hops), **options)
    ward.run(2)
    ward.board.front_end.kohm = kohm
    return ward


def tones(ward):
    return [event["name"] for event in ward.events if event["event"] == "tone"]


def check(ward, baseline=False):
    ward.station.check_contact(baseline)
    return ward.run(20, until=("contact",))


@pytest.mark.parametrize(
    ("kohm", "verdict", "tone"),
    [
        (20, "good", "switched"),
        (100, "poor", "weak"),
        (200, "poor", "weak"),
        (1000, "off", "failed"),
        (OPEN, "off", "failed"),
    ],
)
def test_good_poor_and_off_are_told_apart_through_hum_and_raise_no_alarm(tmp_path, kohm, verdict, tone):
    ward = measured_ward(tmp_path, kohm)
    ward.patient.mains_uv = 60
    found = check(ward)
    assert found["verdict"] == verdict and not ward.board.testing
    assert found["kohm"] == (None if verdict == "off" else pytest.approx(kohm, abs=15))
    ward.run(2)
    assert tones(ward) == [tone] and not ward.logged("fault")
    assert ward.station.status()["contact"]["verdict"] == ward.logged("contact")[0]["verdict"] == verdict


@pytest.mark.parametrize("lag_hops", [0, 8])
def test_neither_tone_nor_blip_gets_past_the_station_even_if_samples_come_late(tmp_path, lag_hops):
    ward = measured_ward(tmp_path, 200, "box.wake_lamp_hz = 11", lag_hops)
    ward.board.noise_uv = 3
    ward.run(3)
    ward.station.check_contact()
    assert ward.board.testing and not ward.board.wake_lamp_hz
    passed = np.concatenate([ward.station.turn()[1] for _ in range(40)])
    assert np.nanmax(abs(passed)) < 15 and np.isnan(passed).sum() == 600 + 100 * lag_hops
    assert ward.station.status()["contact"]["verdict"] == "poor" and ward.board.wake_lamp_hz == 11


def test_a_calibration_starts_with_it_and_poor_contact_is_the_verdicts_first_cause(tmp_path):
    ward = measured_ward(tmp_path, 200)
    ward.press(3.25)
    began = next(event["t"] for event in ward.events if event["event"] == "calibration_step")
    report = ward.run(180, until=("calibrated",))
    assert tones(ward)[:3] == ["calibrate", "weak", "open_eyes"] and report["t"] - began < 180
    assert report["verdict"] == "weak" and [cause["cause"] for cause in report["causes"]] == ["contact"]
    assert "contact is poor" in ward.box.profile.report["causes"][0]["advice"]


def test_a_dry_electrode_fails_the_calibration_before_anything_flickers(tmp_path):
    ward = measured_ward(tmp_path, 1000)
    ward.press(3.25)
    report = ward.run(5, until=("calibrated",))
    assert report["verdict"] == "failed" and "off or dry" in report["causes"][0]["advice"]
    assert tones(ward) == ["calibrate", "failed"] and ward.box.state == "idle"


def test_a_press_during_the_check_stops_the_calibration_and_the_current(tmp_path):
    ward = measured_ward(tmp_path)
    ward.press(3.25)
    assert ward.board.testing
    ward.press()
    assert not ward.board.testing and ward.box.state == "idle"
    ward.run(2)
    assert not ward.box.deaf and ward.station.status()["signal"]["uv"] < 50


def test_it_never_gets_in_the_way_of_a_choice_or_a_call(tmp_path):
    ward = measured_ward(tmp_path)
    ward.station.check_contact()
    ward.board.press(SWITCH, True)
    ward.patient.gaze = 3
    assert ward.run(1, until=("contact",))["verdict"] == "unknown"
    assert ward.box.state == "choosing" and not ward.board.testing
    with pytest.raises(GazeboxError, match="in use"):
        ward.station.check_contact()
    assert ward.run(15, until=("switch",))["action"] == "call"
    with pytest.raises(GazeboxError, match="answer the call first"):
        ward.station.check_contact()


def test_a_cut_wire_is_never_good_and_neither_is_a_dead_amplifier(tmp_path):
    ward = measured_ward(tmp_path)
    ward.board.front_end.baseline_uv = 0
    assert check(ward)["verdict"] == "unknown" and "no test tone" in ward.notices()["amplifier"]
    assert ward.board.light == "fault" and not ward.board.fault
    ward.board.front_end.baseline_uv = 30.9
    assert check(ward)["verdict"] == "good" and not ward.notices()
    ward.board.stalled = True
    assert check(ward)["verdict"] == "unknown" and ward.run(10, until=("fault",))


@pytest.mark.parametrize("noise_uv", [1.0, 1.8, 2.8])
def test_a_dead_input_on_a_noisy_board_passes_as_eeg_only_until_it_is_measured(tmp_path, noise_uv):
    def start(noise_uv):
        board = SensedBoard(pins=Pins())
        board.noise_uv = noise_uv
        return Ward(tmp_path, board=board)

    ward = start(noise_uv)
    assert not ward.run(20, until=("fault",))
    assert check(ward, baseline=True)["verdict"] == "measured"
    ward.close()
    ward = start(noise_uv)
    assert ward.run(20, until=("fault",))["cause"] == "flat"
    ward.board.noise_uv = None
    assert ward.run(5, until=("recovered",)) and not ward.run(20, until=("fault",))


@pytest.mark.parametrize("pins", [PINS, Pins()])
def test_a_patient_is_not_taken_for_joined_leads(tmp_path, pins):
    ward = Ward(tmp_path, board=SensedBoard(pins=pins))
    assert "join the three leads" in check(ward, baseline=True)["advice"]
    assert not (tmp_path / "values/amplifier.json").exists()


@pytest.mark.parametrize(
    "damage", [{"version": 2}, {"full_scale_uv": 1200}, {"noise_uv": "1"}, {"baseline_uv": 0}]
)
def test_a_measurement_that_does_not_apply_is_named_and_not_used(tmp_path, damage):
    store_measured(tmp_path, **{"noise_uv": 4} | damage)
    board = SensedBoard()
    board.noise_uv = 2
    ward = Ward(tmp_path, board=board)
    assert "run the self-test" in ward.notices()["amplifier"] and not ward.run(10, until=("fault",))
    with pytest.raises(GazeboxError, match="no baseline"):
        ward.station.check_contact()


def test_a_headset_takes_no_threshold_from_the_boxs_own_amplifier(tmp_path):
    store_measured(tmp_path, noise_uv=4)
    board = SensedBoard(pins=Pins())
    board.full_scale_uv, board.noise_uv = None, 2
    ward = Ward(tmp_path, board=board)
    assert not ward.run(10, until=("fault",)) and not ward.notices()


def test_from_a_laptop_the_builder_measures_and_the_carer_checks(tmp_path):
    port, board = tmp_path / "tty", SensedBoard()
    board.noise_uv, board.front_end.kohm, board.front_end.baseline_uv = 0.6, 0, 24
    with turning(Ward(tmp_path / "state", board=board, serial=str(port))):
        assert "run the self-test" in refusal(run(port, "contact"))
        assert printed(port, "contact", "--baseline").startswith("The amplifier's noise is 0.5")
        board.noise_uv, board.front_end.kohm = None, 10
        assert printed(port, "contact").startswith("The electrodes' contact is good")
        board.front_end.kohm = 200
        assert run(port, "contact").returncode == 3 and "contact is poor" in printed(port, "status")


def test_a_box_without_the_pin_says_so(tmp_path):
    port = tmp_path / "tty"
    ward = Ward(tmp_path / "state", serial=str(port))
    with pytest.raises(GazeboxError, match="no contact check"):
        ward.station.check_contact()
    with turning(ward):
        assert "no contact check" in refusal(run(port, "contact"))
        assert "own amplifier" in refusal(run(port, "contact", "--baseline"))
