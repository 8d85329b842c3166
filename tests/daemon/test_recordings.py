import edfio
import numpy as np
import pytest

from gazebox.core import GazeboxError, Profile
from gazebox.formats.edf_writer import EdfWriter
from gazebox.sim import Patient, SimBoard
from support.needs import gazebox
from support.station import Ward

CONTINUOUS = "[recording]\ncontinuous = true\nmax_mb = 5\n"
SITES = ("Oz", "O2", "O1", "POz", "PO7", "PO8", "Pz", "Cz")


def test_a_calibration_by_the_button_is_stored_and_its_recording_calibrates_on_the_host(tmp_path):
    ward = Ward(tmp_path / "state")
    ward.press(seconds=3.5)
    report = ward.run(180, until=("calibrated",))
    ward.run(1)
    assert Ward(ward.state).station.get_profile() == ward.box.profile.dumps()
    (listed,) = ward.station.list_recordings()
    pulled = tmp_path / "pulled.edf"
    pulled.write_bytes(
        b"".join(
            ward.station.read_recording(listed["name"], n, 9000) for n in range(0, listed["bytes"], 9000)
        )
    )
    start = ward.logged("calibration_step")[0]["t"] - 0.25
    steps = [(e["t"] - start, e["seconds"], e["annotation"]) for e in ward.logged("calibration_step")[1:]]
    assert [tuple(mark) for mark in edfio.read_edf(pulled).annotations][1 : len(steps) + 1] == steps
    done = gazebox("calibrate", pulled, "-o", tmp_path / "profile.json")
    assert done.returncode == 0, done.stderr
    profile = Profile.loads((tmp_path / "profile.json").read_text())
    assert profile.report["verdict"] == report["verdict"] == "good"
    assert profile.report.keys() == ward.box.profile.report.keys()


def test_a_recording_cut_by_the_power_is_readable(tmp_path):
    ward = Ward(tmp_path, CONTINUOUS)
    ward.operate("fan")
    ward.run(4.5)
    with pytest.warns(UserWarning):
        edf = edfio.read_edf(next(tmp_path.glob("recordings/eeg-*")))
    assert edf.num_data_records == 5
    assert [tuple(mark) for mark in edf.annotations] == [(0.5, None, "switch fan")]


def test_a_recording_cut_in_its_first_second_is_cleared_away(tmp_path):
    for seconds in (1, 0, 0):
        (ward := Ward(tmp_path, CONTINUOUS)).run(seconds)
    assert [listed["name"][:10] for listed in ward.station.list_recordings()] == ["eeg-000001", "eeg-000003"]


def test_an_amplifier_with_a_large_offset_is_not_clipped(tmp_path):
    class Offset(SimBoard):
        def read(self):
            return super().read() + 40_000

    ward = Ward(tmp_path, CONTINUOUS, board=Offset())
    ward.run(5)
    ward.close()
    assert 2 < np.std(edfio.read_edf(next(tmp_path.glob("recordings/*"))).signals[0].data) < 50


def test_old_continuous_recordings_go_before_calibrations_and_strangers_stay(tmp_path):
    (folder := tmp_path / "recordings").mkdir()
    old = ["calibration-000000-1.edf", "eeg-000000-1.edf", "eeg-000000-2.edf", "eeg-000000-3.edf", "mine.edf"]
    for name in old:
        (folder / name).write_bytes(bytes(1_000_000))
    names = [listed["name"] for listed in Ward(tmp_path, CONTINUOUS).station.list_recordings()]
    assert names == [old[0], old[3], "eeg-000001-00000000.edf", "mine.edf"]


def test_recording_says_when_it_fails_and_resumes_by_itself(tmp_path):
    (tmp_path / "recordings").write_text("in the way")
    ward = Ward(tmp_path, CONTINUOUS)
    assert "not recorded" in ward.notices()["recording"]
    (tmp_path / "recordings").unlink()
    ward.run(62)
    assert (ward.notices(), len(ward.station.list_recordings())) == ({}, 1)


@pytest.mark.parametrize(
    "name", ["../settings.toml", "../outside.edf", "/etc/hostname", "", None, ["a"], "a\0.edf"]
)
def test_only_a_listed_recording_can_be_read(tmp_path, name):
    ward = Ward(tmp_path, CONTINUOUS)
    (tmp_path / "outside.edf").write_text("private")
    with pytest.raises(GazeboxError, match="no recording"):
        ward.station.read_recording(name, 0, 100)


class Headset(SimBoard):
    """Eight electrodes, each with an offset of its own."""

    def __init__(self):
        super().__init__(Patient("strong", 1, SITES))

    def read(self):
        samples = super().read()
        return samples + 9000 * np.arange(samples.shape[1])


def test_every_electrode_is_kept_and_another_set_starts_another_file(tmp_path):
    ward = Ward(tmp_path, CONTINUOUS)
    ward.run(1.5)
    ward.station.board = Headset()
    ward.run(630)  # with eight electrodes, the smallest limit has no room for an hour
    ward.close()
    files = [edfio.read_edf(path) for path in sorted(tmp_path.glob("recordings/*"))]
    assert [(len(edf.signals), edf.duration) for edf in files] == [(1, 2), (8, 625), (8, 5)]
    assert files[1].labels == tuple(f"EEG {site}" for site in SITES)
    assert all(5 < np.std(signal.data) < 15 for signal in files[1].signals)
    assert sum(path.stat().st_size for path in tmp_path.glob("recordings/*")) < 5e6


def test_a_header_of_eight_electrodes_with_no_second_is_cleared_away(tmp_path):
    (tmp_path / "recordings").mkdir()
    for seconds in (0, 1):
        with EdfWriter(tmp_path / f"recordings/eeg-{seconds}.edf", electrodes=SITES) as writer:
            writer.write(np.ones((200 * seconds, 8)))
    assert [listed["name"] for listed in Ward(tmp_path).station.list_recordings()] == ["eeg-1.edf"]


def test_looks_and_cues_are_marked_where_the_lamps_start(tmp_path):
    class Watched(SimBoard):
        def flicker(self, frequencies, seconds):
            lit_at.extend([self._samples / 200] * any(frequencies))
            super().flicker(frequencies, seconds)

    lit_at = []
    ward = Ward(tmp_path, CONTINUOUS, board=Watched(Patient("strong", 1)))
    ward.press(seconds=3.5)
    ward.run(300, until=("calibrated",))
    calibrating = len(lit_at)
    assert ward.ask(1)
    ward.run(15)
    ward.board.press("switch", True)
    ward.run(1)
    ward.close()
    calibration, continuous = (edfio.read_edf(path) for path in sorted(tmp_path.glob("recordings/*")))
    start = ward.logged("calibration_step")[0]["t"] - 0.25
    looks = [start + mark.onset for mark in calibration.annotations if mark.text.startswith("look")]
    assert len(looks) >= 4 and all(min(abs(np.subtract(lit_at, onset))) < 0.001 for onset in looks)
    assert [mark.onset for mark in continuous.annotations if mark.text == "cue"] == lit_at[calibrating:] != []


def test_a_recording_that_ends_before_its_first_sample_leaves_no_file(tmp_path):
    board = SimBoard()
    board.read = lambda: np.zeros(0)
    ward = Ward(tmp_path, "recording.continuous = true", board=board)
    assert list(tmp_path.glob("recordings/*"))
    ward.close()
    assert not list(tmp_path.glob("recordings/*"))
