"""A carer with no screen meets each warning, while the patient goes on calling."""

from itertools import groupby
from unittest import mock

import pytest

from gazebox.alerts._watch import Watch
from gazebox.alerts.settings import AlertsSettings
from gazebox.core.board import SWITCH
from gazebox.mqtt._topics import Topics
from gazebox.mqtt.extension import _notice
from gazebox.mqtt.settings import MqttSettings
from gazebox.station.sensing import _warnings
from gazebox.station.sensing._warnings import Warnings
from support.devices.sensed_board import PINS, SensedBoard, all_is_well, store_measured
from support.station import Ward, profile_text

MINUTE_S = 4
WIRES = {"mains": PINS.mains_ok, "battery": PINS.battery_ok, "dead_box": PINS.alarm_armed}


@pytest.fixture
def ward(tmp_path, monkeypatch):
    monkeypatch.setattr(_warnings, "_MINUTE_HOPS", 4 * MINUTE_S)
    store_measured(tmp_path)
    (tmp_path / "profile.json").write_text(profile_text())
    ward = Ward(tmp_path, board=SensedBoard())
    ward.run(6)
    return ward


def cut(ward, *names):
    for name in names:
        ward.board.header.grounded.discard(WIRES[name])
        ward.board.header.raised.discard(WIRES[name])


def chirps(ward, seconds):
    """How many there are in each group that a listener would hear."""
    start = len(ward.events)
    ward.run(seconds)
    times = [e["t"] for e in ward.events[start:] if e["event"] == "tone" and e["name"] == "chirp"]
    return [len(list(group)) for _, group in groupby(enumerate(times), lambda each: each[1] - each[0])]


def blinks(ward, seconds):
    ward.board.lights.clear()
    ward.run(seconds)
    seen = "".join({"awake": "*", "dark": " "}[light] for light in ward.board.lights)
    return {group.count("**") for group in seen.split(" " * 8)[1:-1]}


@pytest.mark.parametrize(("name", "count"), [("mains", 2), ("battery", 3), ("dead_box", 4)])
def test_each_warning_has_its_count_and_the_patient_can_still_call(ward, name, count):
    cut(ward, name)
    assert chirps(ward, 10) == [count] and blinks(ward, 15) == {count}
    assert list(ward.notices()) == [name] and [e["name"] for e in ward.logged("notice")] == [name]
    assert ward.ask(3)["action"] == "call" and ward.board.ring == "call"
    ward.press()
    all_is_well(ward.board.header)
    ward.run(4)
    assert not ward.notices() and ward.board.light == "idle"
    assert not any(e["fault"] for e in ward.events if e["event"] == "panel")


def test_several_are_told_in_turn_and_a_blip_is_not(ward):
    cut(ward, *WIRES)
    ward.run(2.5)
    all_is_well(ward.board.header)
    assert chirps(ward, 5) == [] and not ward.logged("notice")
    cut(ward, *WIRES)
    assert chirps(ward, 22) == [2, 3, 4] and blinks(ward, 25) == {2, 3, 4}


def test_it_repeats_until_a_press_quiets_it_and_then_comes_back(ward):
    cut(ward, "mains")
    assert chirps(ward, 7 * MINUTE_S) == [2, 2]
    ward.press()
    assert chirps(ward, 29 * MINUTE_S) == [] and "mains" in ward.notices()
    assert [e["what"] for e in ward.logged("acknowledged")] == ["warning"]
    cut(ward, "battery")
    assert sorted(chirps(ward, 5 * MINUTE_S)) == [2, 3]


def test_it_waits_for_a_call_and_the_press_that_answers_the_call_does_not_quiet_it(ward):
    cut(ward, "mains")
    assert chirps(ward, 6) == [2]
    ward.operate("call")
    assert chirps(ward, 6 * MINUTE_S) == []
    ward.press()
    assert chirps(ward, 8) == [2]


def test_it_gives_way_to_a_choice_and_is_then_told_whole(ward):
    cut(ward, "dead_box")
    assert chirps(ward, 3.5) == [1]
    ward.board.press(SWITCH, True)
    ward.board.press(SWITCH, False)
    assert chirps(ward, 6) == [] and chirps(ward, 12) == [4]


def test_it_does_not_chirp_at_closed_eyes_that_wait_for_the_soft_tone(ward):
    ward.run(15)
    ward.patient.ask(0)
    cut(ward, "mains")
    ward.run(30, until=("switch",))
    assert [e["name"] for e in ward.events if e["event"] == "tone"] == ["ready", "switched"]


def test_at_rest_the_battery_waits_the_alarms_switch_is_told_once_and_a_lasting_power_cut_goes_on(ward):
    ward.daemon.do(ward.box.rest())
    cut(ward, *WIRES)
    assert chirps(ward, 5 * MINUTE_S) == [4] and len(ward.notices()) == 3
    assert chirps(ward, 3 * MINUTE_S) == [2] and blinks(ward, 25) == {2, 3, 4}
    assert set(chirps(ward, 10 * MINUTE_S)) <= {1, 2}
    ward.daemon.do(ward.box.rest(False))
    assert {3, 4} <= set(chirps(ward, 25))


def test_an_amplifier_that_is_off_is_an_alarm_and_no_low_battery(ward):
    ward.board.stalled = True
    cut(ward, "battery")
    assert chirps(ward, 12) == [] and ward.board.ring == "alarm" and not ward.notices()


def test_the_phone_and_the_broker_are_told(ward):
    watch, topics = Watch(AlertsSettings({})), Topics(MqttSettings({}))

    def told(seconds):
        ward.run(seconds)
        return [message.body for message in watch.step(ward.station.status(), [])]

    cut(ward, "mains")
    assert told(4)[0].startswith("The box still rings, but mains power is lost")
    states = topics.states(ward.station.status())
    assert [states[f"gazebox/bedside/warning/{name}"] for name in WIRES] == ["ON", "OFF", "OFF"]
    assert states["gazebox/bedside/fault"] == "OFF"
    assert sum("/warning_" in topic for topic in topics.discovery(ward.station.status())) == 3
    assert [notice["cause"] for notice in map(_notice, ward.events) if notice] == ["mains"]
    cut(ward, "battery")
    assert told(4) == [] and "batteries are low" in told(61)[0]
    all_is_well(ward.board.header)
    assert told(4) == ["What needed attention works again."]


@pytest.mark.parametrize(("closed_s", "open_s"), [(10, 4), (25, 1), (1, 4)])
def test_drowsy_eyes_that_open_now_and_then_cannot_put_a_warning_off_for_ever(closed_s, open_s):
    warnings, chirps = Warnings(mock.Mock()), 0
    for hop in range(4 * 45):
        warnings.sense(["mains"], True)
        closed = hop / 4 % (closed_s + open_s) < closed_s
        chirps += warnings.chirps({"state": "idle", "eyes_closed": float(closed), "rest_by": None}, False)
    assert chirps == 2
