import json
import shutil

import pytest

from support.host.sittings import record, sitting
from support.needs import gazebox


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sittings")
    return [record(folder / f"{seed}.edf", sitting(rounds=2), seed) for seed in (1, 2)]


def evaluated(*words):
    done = gazebox("evaluate", *words, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr


def test_detectors_are_calibrated_on_one_recording_and_compared_on_another(files):
    names = ("--detector", "cca,friganovic", "--detector", "ansari")
    study, warnings = evaluated(files[1], "--calibration", files[0], *names)

    cca, friganovic, ansari = study["detectors"]
    assert (study["held_out"], study["targets_hz"], warnings) == (True, [6, 7, 8, 13], "")
    assert [(r["counts"]["looks"], r["counts"]["rests"]) for r in study["detectors"]] == [(8, 3)] * 3
    assert cca["counts"]["tp"] >= 6 and ansari["counts"]["tp"] >= 4
    assert (friganovic["counts"]["tn"], ansari["decide_s"]["value"]) == (0, 2)
    assert (cca["counts"]["open_s"], cca["counts"]["closed_s"]) == (20, 20)


def test_the_table_shows_the_same_figures(files):
    [result] = evaluated(*files, "--detector", "cca")[0]["detectors"]

    text = " ".join(gazebox("evaluate", *files, "--detector", "cca").stdout.split())

    right = "{:.0f} ({:.0f}-{:.0f})".format(*(100 * n for n in result["right"].values()))
    assert "Looks: 16. Rests: 6." in text
    assert "cca {tp} {fp} {tn} {fn} ".format(**result["counts"]) + right in text
    assert "13 Hz {} {} {} {} {} rest".format(*result["confusion"][3]) in text


def test_scoring_on_a_copy_of_the_calibration_is_called_out(files, tmp_path):
    copy = shutil.copy(files[0], tmp_path / "copy.edf")

    done = gazebox("evaluate", copy, "--calibration", files[0], "--detector", "cca")

    assert "Scored on its own calibration" in done.stdout and "is also the calibration" in done.stderr


def test_a_profile_serves_its_own_detector_and_the_others_say_that_they_lack_one(files, tmp_path):
    profile = tmp_path / "profile.json"
    gazebox("calibrate", files[0], "-o", profile, "--detector", "ansari")

    study, warnings = evaluated(files[1], "--profile", profile, "--detector", "ansari,punsawad")

    assert [result["counts"]["tp"] > 0 for result in study["detectors"]] == [True, False]
    assert study["held_out"] is None and "fair only if" in warnings and "punsawad chooses nothing" in warnings


def test_a_failed_calibration_misses_everything(files, tmp_path):
    loose = record(tmp_path / "loose.edf", [("loose", 20)])

    study, warnings = evaluated(files[0], "--calibration", loose)

    [result] = study["detectors"]
    assert (result["verdict"], result["counts"]["fn"], result["false_switches_per_h"]) == ("failed", 8, None)
    assert "misses everything" in warnings


def test_time_in_alarm_is_not_credited_as_quiet(tmp_path):
    night = record(tmp_path / "night.edf", [("eyes_open", 20), ("loose", 60)])

    counts = evaluated(night)[0]["detectors"][0]["counts"]

    assert counts["alarm_s"] > 40 and counts["open_s"] + counts["alarm_s"] == 80


def test_labels_can_come_from_a_table_and_those_that_cannot_be_scored_are_named(tmp_path):
    table = tmp_path / "events.csv"
    table.write_text("onset,duration,label\n1,6,look 6\n8,6,look 9\n15,6,cue\n")
    bare = record(tmp_path / "bare.edf", [("", 22)])

    study, warnings = evaluated(bare, "--events", table, "--targets", "6,7")

    assert study["detectors"][0]["counts"]["looks"] == 1
    assert "looks at 9 Hz were passed over" in warnings and "1 cue labels" in warnings


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "has no label"),
        (["--detector", "cca,best"], "no detector 'best'"),
        (["--calibration", "a", "--profile", "b"], "give one of them"),
        (["other.edf", "--events", "a"], "labels one recording"),
    ],
)
def test_bad_input_gets_one_line(words, message, tmp_path):
    done = gazebox("evaluate", record(tmp_path / "bare.edf", [("", 5)]), *words)

    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert message in done.stderr
