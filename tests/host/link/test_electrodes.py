"""A laptop is plugged into a box that has several electrodes."""

import json
import threading

import numpy as np

from gazebox.core import Profile
from gazebox.core.profile import LARGEST_BYTES
from gazebox.sim import Patient, SimBoard
from gazebox_host.link import connect
from gazebox_host.link.live import Watcher
from gazebox_host.link.words import status_rows
from gazebox_host.recordings import open_recording
from support.daemon import wait_until
from support.host.sittings import record, sitting
from support.link import printed, refusal, run
from support.live_box import SITES, live_box


class Unnamed(SimBoard):
    """An amplifier that has not connected yet."""

    def read(self):
        self.electrodes = None
        return np.full(50, np.nan)


def test_record_keeps_every_electrode_and_marks_each_start_of_the_lamps(tmp_path):
    with live_box(tmp_path) as box:
        box.patient.noisy = {"PO7"}
        done = threading.Event()

        def keep_waking():
            while not done.wait(0.05):
                box.submit(lambda: box.do(box.box.press("switch", True)) if box.box.state == "idle" else None)
                box.patient.gaze = 0

        waker = threading.Thread(target=keep_waking)
        waker.start()
        try:
            printed(box.port, "record", "-o", tmp_path / "all.edf", "--seconds", 20)
        finally:
            done.set()
            waker.join()

    recording = open_recording(tmp_path / "all.edf", channels=SITES)
    levels = np.concatenate(list(recording.box_samples()))[:4000].std(axis=0)
    assert recording.seconds >= 20 and levels[2] > 55 and max(levels[[0, 1, 3]]) < 35
    wakes, cues = ({a.onset for a in recording.annotations if a.text == text} for text in ("wake", "cue"))
    assert wakes and wakes <= cues


def test_a_loose_electrode_is_named_and_a_host_that_wants_one_channel_gets_a_working_one(tmp_path):
    with live_box(tmp_path) as box:
        box.patient.loose = {"Oz"}
        wait_until(lambda: "Left out  electrode Oz " in printed(box.port, "status"))
        assert printed(box.port, "status").count("electrode Oz") == 1
        assert "left out: Oz" in printed(box.port, "monitor", "--seconds", 2)
        assert "so the box goes on without it; refix it" in printed(box.port, "logs")
        with connect(box.port) as link:
            plain, whole = (next(iter(Watcher(link, wanted))) for wanted in (False, True))
            older = {key: value for key, value in link.status.items() if key != "left_out"}

    assert plain.samples.shape == (50,) and not plain.columns and plain.samples.std() < 50
    assert list(whole.columns) == SITES and whole.columns["Oz"].std() > 100
    assert whole.samples.tolist() == whole.columns["POz"].tolist()
    assert "Left out" not in dict(status_rows(older))


def test_until_the_amplifier_names_its_electrodes_monitor_works_and_record_says_why_not(tmp_path):
    with live_box(tmp_path, board=Unnamed(Patient()), http=0) as box:
        assert "signal gap" in printed(box.port, "monitor", "--seconds", 2)
        assert "not yet named" in refusal(run(box.port, "record", "-o", tmp_path / "a.edf"))
        assert {"link", "screen"} <= set(box.extensions) and not (tmp_path / "a.edf").exists()


def test_the_largest_profile_goes_up_and_down_and_one_for_other_electrodes_is_refused(tmp_path):
    ours, theirs, back = (tmp_path / f"{name}.json" for name in ("ours", "theirs", "back"))
    taught = record(tmp_path / "a.edf", sitting(rounds=2), electrodes=SITES)
    assert run(None, "calibrate", taught, "--channels", "all", "-o", ours).returncode == 0
    table = json.loads(ours.read_text()) | {"padding": ""}
    table["padding"] = "x" * (LARGEST_BYTES - len(Profile(table).dumps()))
    ours.write_text(json.dumps(table))
    theirs.write_text(json.dumps(table | {"padding": ""}).replace('"PO8"', '"Cz"'))

    with live_box(tmp_path) as box:
        printed(box.port, "profile", "upload", ours)
        why = refusal(run(box.port, "profile", "upload", theirs))
        printed(box.port, "profile", "download", "-o", back)

    assert table["version"] == 2 and json.loads(back.read_text()) == table
    assert "needs Cz" in why and "Oz, POz, PO7, PO8" in why


def test_calibrating_on_the_box_tells_the_parts_and_the_electrodes(tmp_path):
    with live_box(tmp_path, speed=400) as box:
        box.patient.loose = {"PO7"}
        told = printed(box.port, "calibrate")

    assert "Verdict: weak\nLooking: good; " in told and "\nWaking: good; " in told
    assert "\nLeft out: PO7, for poor contact\nTry next: move the electrodes" in told
    assert " together" in told
