"""Does a minute's trial rank electrodes as later use does? python -m fitting.checks.sites FOLDER.

Each electrode of a cap stands for a site. It prints the constants of core/calibration/sites.py too.

Those constants are fitted to the people who are scored. Nobody moved an electrode in these recordings, and
the eyes' part of the score is not checked against later waking.
"""

import json
import sys
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

import numpy as np

from gazebox.core import Box, Settings
from gazebox.core.calibration import sites
from gazebox.core.calibration.trainer import Trainer
from gazebox.core.common.compat import Array, Json
from gazebox.core.common.learning import EYES_CLOSED, EYES_OPEN
from gazebox.core.common.time import hops
from gazebox.core.waking.gesture.gate import GestureGate
from gazebox.core.waking.gesture.learner import GestureLearner
from gazebox_host import labels, playback
from gazebox_host.recordings import open_recording

from ..gate_corpus import FRESH_HOPS, read_people

_WINDOW_S = 6.0


def trial_strengths(settings: Settings, samples: Array, found: Sequence[labels.Stretch]) -> list[float]:
    """In dB, for each trial's worth of looks in a calibration. No two trials share a look."""
    looks = [stretch for stretch in found if stretch.kind == labels.LOOK]
    trainers = [Trainer(settings, settings.frequencies) for _ in range(len(looks) // sites.LOOKS)]
    owners = dict(zip(map(id, looks), (trainer for trainer in trainers for _ in range(sites.LOOKS))))
    current, age = None, 0
    for stretch, signal in playback.labelled([samples], looks):
        current, age = stretch, age + 1 if stretch is current else 0
        if stretch and id(stretch) in owners and age < hops(sites.LOOK_S):
            survey = owners[id(stretch)].survey
            if not age:
                survey.begin(stretch.hz)
            survey.step(signal, None)
    return [sites.strength_db(trainer) or 0.0 for trainer in trainers]


def measure(home: Path, truth: Json) -> tuple[Array, Array]:
    """Each electrode's strengths in trials, and its later hit rate after a whole calibration."""
    settings = Settings({"targets": [{"hz": hz} for hz in truth["targets"]]})
    taught, *tests = (
        open_recording(home / name, channels="all")
        for name in ["calibration.edf", *(test["file"] for test in truth["tests"])]
    )
    found = labels.stretches(taught)
    calibration, *later = (np.concatenate(list(each.box_samples())) for each in (taught, *tests))
    strengths, rates = [], []
    for column in range(calibration.shape[1]):
        strengths.append(trial_strengths(settings, calibration[:, column], found))
        profile, hits = playback.train(settings, [calibration[:, column]], found)[1], []
        for samples, test in zip(later, truth["tests"]):
            cues = [cue for cue, _ in test["trials"]]
            events = playback.replay(Box(settings, profile, cued=True), [samples[:, column]], cues)
            picks = [(e["t"], e["hz"]) for e in events if e["event"] == "select"]
            hits += [
                any(cue < t <= cue + _WINDOW_S and picked == hz for t, picked in picks)
                for cue, hz in test["trials"]
                if hz
            ]
        rates.append(np.mean(hits))
    return np.array(strengths), np.array(rates)


def waking_doubt(folder: Path) -> float:
    """How far the forecast's log odds differ between trials at one site."""
    variances, length = [], hops(sites.EYES_S)
    for person in read_people(folder):
        rates = []
        for start in range(0, FRESH_HOPS, length):
            learner = GestureGate.learner()
            assert isinstance(learner, GestureLearner)
            for label, recording in ((EYES_CLOSED, person.closed), (EYES_OPEN, person.open)):
                learner.begin(label)
                for bands in recording[start : start + length]:
                    learner.take(bands)
            rates.append(learner.wake_rate() or 0.0)
        mean = float(np.mean(rates))
        variances.append(np.var(rates, ddof=1) / (mean * (1 - mean)) ** 2)
    return float(np.sqrt(np.median(variances)))


def main(folder: Path) -> None:
    truths = [t for t in json.loads((folder / "truth-wider.json").read_text()) if t["group"] == "electrodes"]
    people = [measure(folder / truth["person"], truth) for truth in truths]
    strengths = np.concatenate([each.mean(axis=1) for each, _ in people])
    rates = np.clip(np.concatenate([each for _, each in people]), 0.03, 0.97)
    slope, offset = np.polyfit(strengths, np.log(rates / (1 - rates)), 1)
    # Whatever moves every electrode at once counts too, as on the box the sites are tried in turn.
    spread = np.sqrt(np.mean([each.var(axis=1, ddof=1).mean() for each, _ in people]))
    print(f"HALFWAY_DB {-offset / slope:.1f}, ODDS_A_DB {slope:.2f}, LOOKING_DOUBT {spread * slope:.2f}")
    print(f"WAKING_DOUBT {waking_doubt(folder):.2f}")

    pairs, gains = [], []
    for truth, (each, later) in zip(truths, people):
        # The two sites of a pair are judged on different looks.
        for (a, b), (first, second) in (
            (pair, turns) for pair in combinations(range(len(later)), 2) for turns in ((0, 1), (1, 0))
        ):
            one, other = (
                sites.Site([(sites.look_chance(db), sites.LOOKING_DOUBT)])
                for db in (each[a, first], each[b, second])
            )
            gain = (later[a] - later[b]) * np.sign(one.score - other.score)
            pairs.append((one.beats(other) or other.beats(one), gain))
        ranks = [np.argsort(np.argsort(values)) for values in (each[:, 0], later)]
        gains.append(
            (later[each[:, 0].argmax()], later.mean(), later.max(), np.corrcoef(ranks[0], ranks[1])[0, 1])
        )
        print(
            "{}: named {:.0%}, average {:.0%}, best {:.0%}; ranks agree {:.2f}".format(
                truth["person"], *gains[-1]
            )
        )
    print(
        "mean: named {:.0%}, average {:.0%}, best {:.0%}; ranks agree {:.2f}".format(*np.mean(gains, axis=0))
    )
    for clear in (True, False):
        chosen = np.array([gain for is_clear, gain in pairs if is_clear == clear])
        print(
            f"{'clear' if clear else 'no clear'} difference in {len(chosen)} pairs: the higher score "
            f"did better in {np.mean(chosen > 0):.0%} and worse in {np.mean(chosen < 0):.0%}; "
            f"gain {100 * chosen.mean():.0f} points"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
