"""demo, calibrate and replay, run as a user runs them."""

import json

import numpy as np
import pytest
from edfio import Edf, EdfAnnotation, EdfSignal, read_edf
from scipy.signal import resample_poly

from support.journeys import only, whole_day
from support.needs import gazebox


def write_edf(path, samples, labels=()):
    """At 256 S/s, so that the resampler is part of the test."""
    data = resample_poly(np.nan_to_num(samples[: len(samples) // 200 * 200]), 32, 25)
    signal = EdfSignal(data, 256, label="Oz", physical_dimension="uV", physical_range=(-2000, 2000))
    Edf([signal], annotations=[EdfAnnotation(*label) for label in labels]).write(path)
    return path


def events_of(done):
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def labels():
    steps = only("calibration_step", whole_day()[2])
    return [(step["t"], step["seconds"], step["annotation"]) for step in steps if step["annotation"]]


@pytest.fixture(scope="module")
def day(tmp_path_factory):
    return write_edf(tmp_path_factory.mktemp("day") / "day.edf", whole_day()[0], labels())


@pytest.fixture(scope="module")
def profile(day):
    path = day.with_name("profile.json")
    done = gazebox("calibrate", day, "-o", path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "Verdict: good" in done.stdout
    return path


def test_the_demo_tells_its_story():
    events = events_of(gazebox("demo", "--json"))
    assert "simulated" in events[0]["text"]
    told = [e.get("target", e["event"]) for e in events if e["event"] in ("calibrated", "switch", "fault")]
    assert told == ["calibrated", "lamp", "fault", "call"]
    assert [event["t"] for event in events] == sorted(event["t"] for event in events)
    assert [event["text"] for event in only("speak", events)] == ["I am thirsty"]
    assert [event["answer"] for event in only("answer", events)] == ["yes"]
    assert [event["by"] for event in only("rest", events)] == ["carer", "patient"]
    assert "lamp switched on" in gazebox("demo").stdout


def test_a_recording_calibrates_and_then_switches_as_the_box_did(day, profile):
    events = events_of(gazebox("replay", day, "--profile", profile, "--json"))
    assert [event["hz"] for event in only("select", events)] == [7, 13]
    assert "wakes 2, switches 2, alarms 1" in gazebox("replay", day, "--profile", profile).stdout


def test_cued_replay_chooses_at_each_look_and_rest_and_never_by_the_gate(day, profile):
    events = events_of(gazebox("replay", day, "--profile", profile, "--cued", "--json"))
    trials = [(onset, text) for onset, _, text in labels() if not text.startswith("eyes")]
    assert [event["t"] for event in only("wake", events)] == [onset for onset, _ in trials]
    picks = [f"look {event['hz']:g}" for event in only("select", events)]
    assert picks == [text for _, text in trials if text != "rest"]


def test_a_replay_of_cued_trials_that_chooses_nothing_suggests_cued(day, profile):
    assert "add --cued" in gazebox("replay", day, "--gate", "none").stderr
    assert "add --cued" not in gazebox("replay", day, "--gate", "none", "--cued").stderr
    assert "add --cued" not in gazebox("replay", day, "--profile", profile).stderr


def test_a_shorter_file_gives_the_same_events_up_to_its_end(day, tmp_path):
    short = read_edf(day)
    short.slice_between_seconds(0, 100)
    short.write(tmp_path / "short.edf")
    whole, cut = (events_of(gazebox("replay", f, "--cued", "--json")) for f in (day, tmp_path / "short.edf"))
    assert only("select", cut) and cut == [event for event in whole if event["t"] <= 100]


def test_eyes_alone_make_a_profile_that_keeps_the_default_detector(tmp_path):
    eyes = write_edf(tmp_path / "eyes.edf", whole_day()[0][: 62 * 200], labels()[:3])
    assert gazebox("calibrate", eyes, "-o", tmp_path / "p.json").returncode == 0
    written = json.loads((tmp_path / "p.json").read_text())
    assert written["gate"]["model"] and written["detector"]["model"] is None


def test_labels_are_read_in_any_spelling_and_name_the_targets(tmp_path):
    respelled = [(onset, length, text.upper().replace(" 7", "_7,0 Hz")) for onset, length, text in labels()]
    file = write_edf(tmp_path / "a.edf", whole_day()[0], respelled)
    done = gazebox("calibrate", file, "-o", tmp_path / "p.json", "--targets", "7,13,9")
    assert done.returncode == 0 and "Verdict: weak" in done.stdout
    assert (
        "9 Hz lamp was never looked at" in done.stderr and "looks at 6, 8 Hz were passed over" in done.stderr
    )


def test_a_search_picks_from_the_frequencies_tried(day, tmp_path):
    done = gazebox("calibrate", day, "-o", tmp_path / "p.json", "--targets", "20,30", "--search")
    assert done.returncode == 0, done.stderr
    assert set(json.loads((tmp_path / "p.json").read_text())["lamps_hz"]) < {6, 7, 8, 13}


def test_the_first_papers_four_second_looks_calibrate_too(day, tmp_path):
    done = gazebox("calibrate", day, "-o", tmp_path / "p.json", "--detector", "punsawad", "--gate", "level")
    assert done.returncode == 0 and "dB" in done.stdout


@pytest.mark.parametrize("labelled", [False, True])
def test_nothing_usable_exits_3_and_keeps_the_old_profile(tmp_path, labelled):
    noise = np.random.default_rng(0).normal(0, 8, 180 * 200)
    file = write_edf(tmp_path / "noise.edf", noise, labels() if labelled else [])
    (tmp_path / "p.json").write_text("old")
    done = gazebox("calibrate", file, "-o", tmp_path / "p.json")
    assert (done.returncode, (tmp_path / "p.json").read_text()) == (3, "old")
    assert done.stderr.count("\n") == 1 and "nothing usable" in done.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("replay missing.edf", "does not exist"),
        ("replay empty.edf", "empty"),
        ("replay cut.edf", "cut"),
        ("replay day.edf --profile cut.json", "damaged"),
        ("replay day.edf --profile day.edf", "profile"),
        ("replay day.edf --profile profile.json --targets 13,17,21", "made for targets 6, 7, 8, 13 Hz"),
        ("replay day.edf --targets 7,x", "--targets"),
        ("replay day.edf --targets 7,7", "7 Hz"),
        ("replay day.edf --detector magic", "one of ansari"),
        ("replay day.edf --settings typo.toml", "unknown setting 'bx'"),
        ("calibrate day.edf -o day.edf", "also the input"),
        ("calibrate day.edf -o nowhere/p.json", "does not exist"),
    ],
)
def test_bad_input_gets_one_line_that_names_the_cause(day, profile, words, cause):
    folder = day.parent
    (folder / "empty.edf").touch()
    (folder / "cut.edf").write_bytes(day.read_bytes()[:5000])
    (folder / "cut.json").write_text(profile.read_text()[:200])
    (folder / "typo.toml").write_text("[bx]\nsensitivity = 'cautious'\n")
    done = gazebox(*words.split(), cwd=folder)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr
