import json

import edfio
import numpy as np
import pytest

from gazebox_host.recordings import open_recording
from gazebox_host.recordings.summary import summarise
from support.host.recording_files import edf, eeg, samples, table
from support.needs import SHARED, gazebox


def summary(path, **options):
    recording = open_recording(path, **options)
    return summarise(recording, recording.box_samples())


def test_a_therapist_checks_a_file_before_calibrating(tmp_path):
    signal = eeg(seconds=20, hz=13) + 10 * np.sin(2 * np.pi * 50 * np.arange(5000) / 250)
    signal[4000:] = 0
    starts = [*range(10), *range(12, 22)]
    path = edf(
        tmp_path / "a.edf", {"Fz": signal, "O2": signal}, seconds=20, starts=starts, lists=[b"+1\x14rest\x14"]
    )
    done = gazebox("inspect", path, "--json")
    found = json.loads(done.stdout)
    assert (found["rate_hz"], found["seconds"], found["channel"]) == (250, 22, "O2")
    assert (found["annotations"], found["gaps"]) == ({"rest": 1}, [{"onset": 10, "duration": 2}])
    assert (found["peak_hz"], found["mains_hz"]) == (13, 50)
    assert found["level_uv"] == pytest.approx(14.5, abs=0.6)
    assert found["bad_causes"] == pytest.approx({"flat": 4 / 22, "gap": 2 / 22}, abs=0.015)
    assert done.stderr == "note: using channel O2, of 2 (--channel chooses another)\n"


def test_the_plain_form_shows_a_file_s_words_as_text(tmp_path):
    path = edf(tmp_path / "a.edf", {"[red]Oz": eeg()}, lists=[b"+1\x14\x1b[2Jrest\x14"])
    shown = gazebox("inspect", path).stdout
    assert "8 s at 250 S/s" in shown
    assert "[red]Oz" in shown
    assert "\x1b" not in shown


def test_a_bad_file_is_one_line_and_status_2(tmp_path):
    done = gazebox("inspect", tmp_path / "absent.edf", "--json")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_hum_is_measured_in_microvolts_rms(tmp_path):
    found = summary(edf(tmp_path / "a.edf", {"Oz": eeg(200, hz=60)}))
    assert (found["mains_hz"], found["mains_uv"]) == (60, pytest.approx(20 / 2**0.5, rel=0.03))


@pytest.mark.parametrize("signal", [np.zeros(2000), eeg()[:9]])
def test_a_dead_or_tiny_recording_still_gives_strict_json(tmp_path, signal):
    found = summary(table(tmp_path / "a.csv", signal, head=["Oz"]), rate=250)
    assert json.loads(json.dumps(found, allow_nan=False))["peak_hz"] is None


@pytest.mark.corpus
@pytest.mark.parametrize(
    ("name", "channel", "expected"),
    [
        ("openbci-gui-2018.txt", "1", {"rate_hz": 250, "seconds": 20, "peak_hz": 10, "gap_count": 0}),
        ("openbci-gui-v6.txt", "8", {"rate_hz": 250, "seconds": 10, "mains_hz": 60, "gap_count": 0}),
        ("brainflow-cyton.csv", "8", {"rate_hz": 250, "seconds": 10, "gap_seconds": 0.004}),
        ("muse-lsl.csv", "Right AUX", {"rate_hz": 256, "seconds": 20, "gap_count": 0}),
        ("short_psg.edf", None, {"rate_hz": 100, "seconds": 300, "channel": "EEG Pz-Oz"}),
        ("two-second-records.bdf", "4", {"rate_hz": 487.5, "seconds": 30}),
    ],
)
def test_real_files(name, channel, expected):
    found = summary(SHARED / "files" / name, channel=channel)
    assert {key: found[key] for key in expected} == expected


@pytest.mark.corpus
@pytest.mark.parametrize(
    "name", ["short_psg.edf", "short_psg.bdf", "test_subsecond.edf", "two-second-records.bdf"]
)
def test_real_edf_files_read_as_in_edfio(name):
    path = SHARED / "files" / name
    reference = (edfio.read_bdf if name.endswith("bdf") else edfio.read_edf)(path)
    recording = open_recording(path, channel="1")
    np.testing.assert_allclose(samples(recording), reference.signals[0].data, atol=1e-6)
    assert recording.annotations == [tuple(label) for label in reference.annotations]


@pytest.mark.corpus
@pytest.mark.parametrize(
    ("name", "lost"),
    [
        ("openbci-gui-2018.txt", 300),
        ("openbci-gui-v6.txt", 1),
        ("brainflow-cyton.csv", 60),
        ("muse-lsl.csv", 12),
    ],
)
def test_packets_taken_out_of_real_files_are_found(tmp_path, name, lost):
    lines = (SHARED / "files" / name).read_text().splitlines(keepends=True)
    (tmp_path / name).write_text("".join(lines[:1200] + lines[1200 + lost :]))
    assert open_recording(tmp_path / name, channel="1").seconds in (10, 20)
