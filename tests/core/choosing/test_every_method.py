"""What the box expects of any detector."""

import functools
import json

import numpy as np
import pytest

from gazebox.core import Box, ProfileError, Settings
from gazebox.core.choosing import detector_class
from gazebox_host.box_setup import build_settings
from support.journeys import only, whole_day
from support.looks import PlainSignal, first_answer, noise, taught, tones
from support.needs import ROOT
from support.pico.parity import nearly, run_on_both

LAMPS = [6, 7, 8, 13]
CALIBRATED = ["punsawad", "ansari", "ansari-threshold"]
METHODS = [*CALIBRATED, "wahnoun", "friganovic", "cca", "fbcca"]


def look(index, uv=6):
    return noise(6, seed=index) + tones(6, (LAMPS[index], uv), (2 * LAMPS[index], uv / 2))


@functools.cache
def model(name):
    lessons = [("rest", noise(12, seed=9))] + [(index, look(index, 4)) for index in range(4)] * 3
    return taught(detector_class(name).learner(LAMPS), *lessons).model()


def started(name, sensitivity="normal"):
    detector = detector_class(name)(LAMPS, model(name), sensitivity)
    detector.start()
    return detector


@pytest.mark.parametrize("sensitivity", ["cautious", "normal", "eager"])
@pytest.mark.parametrize("name", METHODS)
def test_a_clear_response_is_picked_and_shows_in_the_evidence(name, sensitivity):
    for index in range(4):
        detector = started(name, sensitivity)

        assert first_answer(detector, look(index))[0] == index
        assert max(detector.evidence) == detector.evidence[index] == 1
        assert min(detector.evidence) >= 0


@pytest.mark.parametrize("name", METHODS)
def test_nothing_from_before_the_start_counts(name):
    used, fresh, signal = started(name), started(name), PlainSignal()
    for hop in signal.hops(look(0, 50)):
        used.step(hop)
    used.start()

    assert first_answer(used, look(2), signal) == first_answer(fresh, look(2))
    assert used.evidence == fresh.evidence


@pytest.mark.parametrize("name", METHODS)
def test_nothing_from_before_trouble_counts(name):
    index, seconds = first_answer(started(name), look(2))
    spoiled = np.concatenate((look(0, 50)[:350], np.full(50, np.nan), look(2)))

    assert first_answer(started(name), spoiled) == (index, seconds + 2)


@pytest.mark.parametrize("name", CALIBRATED)
def test_with_no_calibration_the_box_warns_and_picks_nothing(name):
    box = Box(Settings({"box": {"detector": name}}), cued=True)

    events = box.cue() + box.feed(look(1))

    assert f"{name} chooses nothing until it is calibrated" in box.warnings()
    assert only("timeout", events) and not only("select", events)


@pytest.mark.parametrize("name", CALIBRATED)
def test_a_damaged_model_is_refused(name):
    for key, values in model(name).items():
        for damage in (None, "x", values[1:], [*values[1:], float("nan")], [1e30] * len(values)):
            with pytest.raises(ProfileError, match=key):
                detector_class(name)(LAMPS, model(name) | {key: damage}, "normal")


@pytest.mark.parametrize("name", METHODS)
def test_micropython_calibrates_and_picks_as_cpython_does(name, tmp_path):
    calibration, commands, events = whole_day()
    hops = round(only("calibrated", events)[0]["t"] * 4) + 8 if name in CALIBRATED else 0
    commands = {hop: words for hop, words in commands.items() if hop < hops} | {hops + 8: [["cue"]]}
    samples = np.concatenate((calibration[: 50 * hops], noise(2), look(1, 8)))
    box = {"detector": name, "gate": "level" if name == "punsawad" else "none"}

    ours, small = run_on_both(samples, tmp_path, commands=commands, settings={"box": box})

    assert only("select", ours[0])[-1]["hz"] == 7
    assert small[0] == nearly(ours[0])
    if name in CALIBRATED:
        assert ours[1].detector_model
        assert json.loads(small[1].dumps()) == nearly(json.loads(ours[1].dumps()), 1e-3)


@pytest.mark.parametrize(
    ("paper", "lamps"),
    [
        ("punsawad", [6, 7, 8, 13]),
        ("wahnoun", [5, 7.08, 7.727, 8.927, 11.087, 12.14, 12.75, 17, 21.25]),
        ("friganovic", [6, 7, 8]),
        ("ansari", [7, 9, 11, 13, 15, 17]),
    ],
)
def test_each_papers_example_sets_up_its_method_and_lamps(paper, lamps):
    settings = Box(build_settings(ROOT / "examples" / f"{paper}.toml", None)).settings

    assert (settings.detector, sorted(settings.frequencies)) == (paper, lamps)


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.toml")), ids=lambda path: path.name)
def test_every_example_runs(path):
    box = Box(build_settings(path, None))

    assert only("wake", box.press("switch", True) + box.feed(noise(5)))
