"""Someone calibrates, evaluates and reports from recordings of several electrodes."""

import json
import re

import numpy as np
import pytest

from gazebox.formats.edf_writer import EdfWriter
from gazebox_host import best_pair
from gazebox_host.recordings import open_recording
from support.host.pages import report
from support.host.sittings import record, sitting
from support.link import printed, refusal, run
from support.needs import SHARED

SITES = ["Oz", "POz", "PO7", "PO8"]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("caps")
    caps = {"taught": SITES, "shuffled": ["PO8", "Pz", "PO7", "Oz", "POz"], "fewer": ["POz", "Oz"]}
    made = {
        name: record(folder / f"{name}.edf", sitting(rounds=2), seed, electrodes=labels)
        for seed, (name, labels) in enumerate(caps.items())
    }
    made["profile"] = folder / "profile.json"
    made["told"] = printed(None, "calibrate", made["taught"], "--channels", "all", "-o", made["profile"])
    return made


def drowned(folder, labels, tasks, noise_uv=150):
    """The brain is in the second column alone, under noise that the third shares."""
    clean = open_recording(record(folder / "clean.edf", tasks))
    brain, rng = np.concatenate(list(clean.box_samples())), np.random.default_rng(0)
    shared, own = (np.convolve(rng.normal(0, noise_uv, len(brain)), np.ones(8) / 8, "same") for _ in "ab")
    with EdfWriter(folder / "drowned.edf", electrodes=labels) as file:
        for annotation in clean.annotations:
            file.annotate(*annotation)
        file.write(np.column_stack((own / 3 + brain / 4, shared / 3 + brain, shared / 3)))
    return folder / "drowned.edf"


def evaluated(*words):
    return json.loads(printed(None, "evaluate", *words, "--json"))


def test_calibrate_gives_each_part_a_verdict_and_a_range(files):
    told = files["told"]

    assert re.search(r"^Looking: good; \d+ to \d+ % of looks should choose the right lamp$", told, re.M)
    assert re.search(r"^Waking: good; \d+ to \d+ % of eye closures", told, re.M)
    assert re.search(r"^Electrodes: .*PO7.* together", told, re.M) and "right in 2 of 2 looks" in told
    assert "For a one-channel box: no pair clearly beats Oz and the recording's reference." in told


@pytest.mark.parametrize(
    ("labels", "channel"),
    [(["Oz", "POz", "PO8"], "POz-PO8"), (["Oz-Cz", "POz-Cz", "PO8-Cz"], "POz-Cz-PO8-Cz")],
)
def test_the_pair_that_cancels_the_noise_is_named_and_does_as_promised(labels, channel, tmp_path):
    path, profile = drowned(tmp_path, labels, sitting()), tmp_path / "p.json"

    told = printed(None, "calibrate", path, "--channels", "all", "-o", profile)

    assert f"put the electrodes at POz and PO8 (--channel {channel})" in told
    low, high = map(int, re.search(r"(\d+) to (\d+) more in 100 looks", told).groups())
    [result] = evaluated(path, "--calibration", path, "--channel", channel)["detectors"]
    [default] = evaluated(path, "--channel", labels[0])["detectors"]
    assert 30 < low < 100 * (result["right"]["value"] - default["right"]["value"]) and low < high <= 100


def test_with_only_the_eyes_the_pair_is_chosen_by_alpha_and_the_report_names_it(tmp_path):
    path = drowned(tmp_path, ["Oz", "POz", "PO8"], [("eyes_open", 30), ("eyes_closed", 30)], 250)

    text, _ = report(tmp_path, path, "--channels", "all")

    assert "|Put the electrodes at POz and PO8" in text and "closures should wake it. Looking was not" in text
    assert "|Verdict: weak|" in text and "|Looking|not tested|" in text


def test_only_columns_that_share_a_site_make_a_pair():
    labels = ["O2-Cz", "O1-Cz", "O2-Fz", "ch-1", "ch-2"]

    pairs = [str(pair) for pair in best_pair.candidates(labels, range(5))]

    assert pairs[0] == "O2 and Cz" and pairs[5:] == ["O2 and O1", "Cz and Fz", "ch-1 and ch-2"]


def test_a_loose_electrode_is_named_and_is_neither_advised_nor_beaten(tmp_path):
    path = record(tmp_path / "a.edf", sitting(rounds=2), electrodes=["Oz", "O1", "POz"], loose=["Oz"])

    told = printed(None, "calibrate", path, "--channels", "all", "-o", tmp_path / "p.json")

    assert "Left out: Oz, for poor contact\nTry next: move the electrodes" in told
    assert told.count(" Oz") == 1 and "O1 and the recording's reference" in told


@pytest.mark.corpus
def test_a_real_person_who_is_poor_at_oz_is_sent_to_a_pair(tmp_path):
    taught = SHARED / "eeg/cap-01/calibration.edf"

    told = printed(None, "calibrate", taught, "--channels", "all", "-o", tmp_path / "p.json")

    assert "put the electrodes at O2 and POz" in told


def test_evaluate_finds_the_calibrations_electrodes_by_label_among_others_and_in_any_order(files):
    scored = files["shuffled"], "--calibration", files["taught"]

    study = evaluated(*scored, "--channels", "all")
    by_profile = evaluated(files["shuffled"], "--profile", files["profile"])
    text = printed(None, "evaluate", *scored, "--channels", "po7,OZ,po8,poz")

    [result] = study["detectors"]
    assert sorted(study["electrodes"]) == sorted(by_profile["electrodes"]) == sorted(SITES)
    assert result["counts"]["tp"] >= 7 and result["counts"]["wrong"] == 0
    assert by_profile["detectors"][0]["confusion"] == result["confusion"]
    assert (result["verdict"], result["report"]["together"]) == ("good", True)
    assert "Calibration of sequential: good\n  Looking: good; " in text and " together" in text


def test_electrodes_that_a_file_lacks_get_one_message_that_lists_those_present(files, tmp_path):
    fewer, page = files["fewer"], ("-o", tmp_path / "page.html")
    cases = [
        ("evaluate", fewer, "--calibration", files["taught"], "--channels", "all"),
        ("evaluate", fewer, "--profile", files["profile"]),
        ("evaluate", fewer, "--profile", files["profile"], "--channels", "all"),
        ("evaluate", fewer, "--channels", "Oz,PO7"),
        ("report", fewer, "--profile", files["profile"], *page),
        ("report", fewer, "--channels", "Oz,PO7", *page),
    ]
    for words in cases:
        lacking, _, present = refusal(run(None, *words)).rpartition(" has ")

        assert "PO7" in lacking and "POz" in present and "PO7" not in present, words


def test_the_reports_of_a_recording_and_of_its_profile_name_the_electrodes(files, tmp_path):
    text, _ = report(tmp_path, files["shuffled"], "--profile", files["profile"])
    assert "|Each electrode alone|" in text and "|PO7|" in text and "|Pz|" not in text

    text, _ = report(tmp_path, files["profile"])
    assert "|Choosing a lamp|sequential|a spatial model of " in text and "|Looking|good|" in text
