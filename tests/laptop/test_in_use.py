"""In daily use the page is all of the patient's controls, so the box must know when it is gone."""

import os
import sys
import wave

import numpy as np
import pytest

from gazebox.core import GazeboxError, SettingsError
from gazebox.daemon import laptop
from gazebox.daemon._run import _report
from gazebox.laptop._bell import Bell
from gazebox.laptop.awake import kept_awake
from gazebox.laptop.boards import HeadsetBoard, RecordingBoard
from gazebox.sim import Patient
from support.daemon import free_port, wait_until
from support.laptop import PAGE, Desk


@pytest.fixture
def desk(tmp_path):
    with Desk(tmp_path, Patient("strong", 1), step="use") as desk:
        desk.act("look")
        desk.run(15)
        yield desk


def press_the_switch_and_look_at(desk, lamp):
    desk.patient.gaze = lamp
    desk.send("switch", down=True)
    desk.send("switch", down=False)
    desk.run(8)


def test_the_speller_opens_from_its_tile(desk):
    press_the_switch_and_look_at(desk, 2)
    assert desk.status["menu"] == "spell"


@pytest.mark.parametrize("fault", ["blank", "frames", "closed"])
def test_a_look_that_the_page_did_not_show_picks_nothing_whatever_the_eeg_says(desk, fault):
    see = desk.patient.see
    desk.patient.see = lambda _: see(desk.box.settings.frequencies)
    desk.patient.see([])
    desk.drawing, desk.patient.gaze = fault != "blank", 0
    desk.send("switch", down=True)
    desk.run(0.25)
    if fault == "frames":
        desk.send("spoil", look=1, why="frames")
    elif fault == "closed":
        desk.page = None
        desk.send("leave")
    desk.run(8)
    assert desk.seen("stopped") and not desk.seen("select")


def test_a_scan_that_no_page_shows_offers_nothing(desk):
    desk.act("scan")
    desk.run(15)
    desk.page["visible"] = False
    desk.patient.ask(3)
    desk.run(9)
    assert desk.seen("wake") and not desk.seen("offer")


@pytest.mark.parametrize("page", [None, {"visible": False}])
def test_a_lost_page_rings_the_laptops_own_bell_and_is_opened_again_once(desk, page):
    there, lost_at = desk.page, desk.now
    desk.page = page and there | page
    assert desk.run(30, lambda: desk.rung)
    assert desk.rung == ["alarm"] and 10 <= desk.now - lost_at < 15
    desk.daemon.change_setting("sound.volume", 0.5)
    desk.run(5)
    assert "page is closed or hidden" in desk.status["fault"]["advice"] and len(desk.opened) == 1
    desk.page = there
    desk.run(1)
    assert not desk.status["fault"] and desk.status["state"] == "idle"


def test_a_reload_raises_nothing(desk):
    there, desk.page = desk.page, None
    desk.send("leave")
    desk.run(5)
    desk.page = there
    desk.run(20)
    assert not desk.seen("fault") and not desk.rung


def test_a_browser_that_may_not_flicker_is_no_lamp(desk):
    desk.page["flickers"] = False
    desk.run(11)
    assert "may not flicker" in desk.status["fault"]["advice"] and not desk.opened


def test_a_call_rings_the_bell_only_while_the_page_is_mute(desk):
    desk.send("operate", name="call", on=True)
    desk.run(2)
    assert not desk.rung
    desk.page["audible"] = False
    desk.run(1)
    assert set(desk.rung) == {"call"} and "click" in desk.status["notices"]["sound"]


def test_with_no_page_yet_it_waits_and_raises_no_alarm(tmp_path):
    with Desk(tmp_path) as desk:
        desk.page = None
        desk.run(30)
        assert not desk.status["fault"] and "no page is in view" in desk.status["notices"]["page"]


def test_a_button_that_was_down_when_its_page_went_does_not_start_a_calibration(desk):
    desk.send("button", down=True)
    desk.run(1)
    desk.laptop.obey(PAGE, "leave", {})
    desk.run(5)
    assert not desk.seen("calibration_step") and not desk.seen("calibrated")


def test_a_recording_reaches_no_plug_and_no_phone(tmp_path):
    port = free_port()
    settings = f'[mqtt]\nhost = "127.0.0.1"\nport = {port}\n[alerts]\nurls = ["json://127.0.0.1:{port}/"]\n'
    with Desk(tmp_path, settings=settings, eeg=laptop.recording("night.edf", iter([]), ())) as desk:
        assert not {"mqtt", "alerts"} & set(desk.status["features"])
    with Desk(tmp_path) as desk:
        assert {"mqtt", "alerts"} <= set(desk.status["features"])


def test_a_headsets_options_are_remembered_and_its_folder_is_kept_from_the_simulated_patient(
    tmp_path, monkeypatch
):
    opened = []
    monkeypatch.setattr(laptop, "open_source", lambda source, _: opened.append(source))
    monkeypatch.setattr(laptop, "HeadsetBoard", lambda _: RecordingBoard(iter([]), ()))
    cyton = {"kind": "cyton", "serial_port": "COM3"}
    again = ({"labels": "Oz,O1", "channel": "O1"}, {"serial_port": "COM4"}, {"channels": "all"})
    for source in (*(cyton | more for more in again), {"kind": "lsl", "stream": "cap"}):
        with Desk(tmp_path, eeg=laptop.headset("a test", source)):
            pass
    worn = ["Oz", "O1"]
    assert [(each.labels, each.channels) for each in opened] == [
        (worn, None),
        (worn, None),
        (worn, "all"),
        ([], "all"),
    ]
    with pytest.raises(GazeboxError, match="real person's folder"):
        Desk(tmp_path, eeg=laptop.simulated())


def test_another_headset_replaces_only_the_headsets_keys(tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(laptop, "open_source", lambda source, _: opened.append(source))
    monkeypatch.setattr(laptop, "HeadsetBoard", lambda _: RecordingBoard(iter([]), ()))
    stored = '[source]\nkind = "cyton"\nserial_port = "COM3"\nlabels = "Oz"\ngain = 2000\n'
    with Desk(tmp_path, settings=stored, eeg=laptop.headset("a test", {"kind": "lsl", "stream": "cap"})):
        assert (opened[0].gain, opened[0].labels, opened[0].connection["serial_port"]) == (2000, [], "")


def test_the_terminal_names_each_electrode_once_as_it_is_left_out(tmp_path, caplog):
    with Desk(tmp_path, Patient("strong", 1, ("Oz", "O1", "O2"))) as desk:
        for label in ("O1", "O2"):
            desk.patient.loose.add(label)
            desk.run(12)
        _report(desk.events)
    assert [sum(label in line for line in caplog.messages) for label in ("O1", "O2")] == [1, 1]


def test_a_wake_lamp_and_damaged_settings_are_refused(tmp_path):
    for settings, why in (("[box]\nwake_lamp_hz = 11", "no wake lamp"), ("[box", "settings.toml")):
        with pytest.raises(SettingsError, match=why):
            Desk(tmp_path, settings=settings)


def test_the_bell_tries_each_player_until_one_works(tmp_path, monkeypatch):
    for name, script in (
        ("pw-play", "exit 1"),
        ("aplay", f'/bin/cp "$1" {tmp_path}/a; /bin/mv {tmp_path}/a {tmp_path}/rung'),
    ):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", os.fspath(tmp_path))
    Bell().ring("alarm")
    wait_until((tmp_path / "rung").exists)
    with wave.open(str(tmp_path / "rung")) as file:
        samples = np.frombuffer(file.readframes(file.getframerate()), "<i2")
    assert abs(np.argmax(abs(np.fft.rfft(samples))) - 2048) < 5


def test_a_laptop_that_cannot_be_kept_awake_is_owned_up_to(monkeypatch):
    monkeypatch.setenv("WAKEPY_FAKE_SUCCESS", "1")
    with kept_awake() as problems:
        assert not problems
    monkeypatch.setenv("WAKEPY_FORCE_FAILURE", "1")
    with kept_awake() as problems:
        assert "would not be kept awake" in problems[0]
    monkeypatch.setitem(sys.modules, "wakepy", None)
    with kept_awake() as problems:
        assert "try extra" in problems[0]


def test_a_recording_plays_whole_and_then_says_that_it_has_ended():
    samples = np.arange(260.0).reshape(130, 2)
    board = RecordingBoard(iter([samples[:7], samples[7:]]), ["O1", "O2"])
    hops = [board.read(), board.read()]
    assert not board.problems()
    played = np.concatenate([*hops, board.read(), board.read()])
    assert (played[:130] == samples).all() and np.isnan(played[130:]).all() and "ended" in board.problems()[0]


def test_the_page_is_told_when_phase_zero_was_by_the_wall_clock(monkeypatch):
    class LateSource:
        electrodes, unread_at, period = (), 99.6, 1 / 201

    monkeypatch.setattr(
        "gazebox.laptop.boards.time", type("Clock", (), {"time": lambda: 5000, "monotonic": lambda: 100})
    )
    board = HeadsetBoard(LateSource())
    board.flicker([7.4], 6)
    assert board.timing == pytest.approx({"start": 4999.6, "pace": 1.005})
