"""Derives the sequential detector's population constants, and measures it leaving each person out.

python -m fitting.fit_detector FOLDER_WITH_TRUTH_JSON

Each sensitivity's threshold is the one at which a set share of idle 6 s stretches chooses a lamp. The
detector's design and smoothing widths were chosen with everyone in view, so leaving people out flatters it.
"""

import copy
import json
import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

import numpy as np

from gazebox.core import Settings
from gazebox.core.choosing.sequential.detector import SequentialDetector
from gazebox.core.choosing.sequential.frames import Frames
from gazebox.core.choosing.sequential.learner import SequentialLearner, usual_snr
from gazebox.core.choosing.sequential.lines import HARMONICS
from gazebox.core.common.compat import Array, Json
from gazebox.core.common.learning import REST
from gazebox.core.common.time import HOP_S, hops
from gazebox.core.signal.signal import Signal
from gazebox.core.waking.gate import Gate
from gazebox_host import labels, playback
from gazebox_host.recordings import open_recording

# The share of looks at nothing that may pick a lamp. Times false wakes, it gives false switches.
FALSE_PICKS = {"cautious": 0.02, "normal": 0.04, "eager": 0.10}
_LOOK_HOPS = hops(Gate.choose_s)
_WARM_UP_S = 10


@dataclass
class Hop:
    """Stands in for a Signal, so that a recording's frames are worked out only once."""

    frames: Frames

    def follower(self, kind: type) -> Frames:
        return self.frames


@dataclass
class Look:
    lamp: int | None
    cue_s: float
    signals: list[Signal]


@dataclass
class Person:
    group: str
    lamps: list[float]
    sessions: list[list[Look]] = field(default_factory=list)


@dataclass
class Trace:
    """A look's strength and leading lamp after each hop, which give its outcome at any threshold."""

    look: Look
    strengths: Array
    leaders: list[int]

    def pick(self, threshold: float) -> tuple[int | None, float]:
        hop = int(np.argmax(self.strengths >= threshold))
        seconds = (hop + 1) * HOP_S - self.look.cue_s % HOP_S
        return self.leaders[hop] if self.strengths[hop] >= threshold else None, seconds


def read_looks(path: Path, lamps: list[float], trials: list[list[float]] | None) -> list[Look]:
    """With no trials given they are the recording's labels, or else one look at nothing after another."""
    recording = open_recording(path)
    taped = [
        cast(Signal, Hop(copy.copy(signal.follower(Frames))))
        for _, signal in playback.labelled(recording.box_samples(), [])
    ]
    labelled = [(trial.start, trial.hz) for trial in labels.trials(labels.stretches(recording))]
    idle = [(start, None) for start in range(_WARM_UP_S, int(recording.seconds) - 6, 6)]
    return [
        Look(labels.target_index(hz, lamps), cue, taped[int(cue / HOP_S) :][:_LOOK_HOPS])
        for cue, hz in trials or labelled or idle
    ]


def read_people(corpus: Path) -> Iterator[Person]:
    for truth in json.loads((corpus / "truth.json").read_text()):
        person = Person(truth["group"], truth.get("targets", Settings().frequencies))
        files = [(test["file"], test["trials"]) for test in truth.get("tests", [])]
        extra = {"calibrated": ["calibration.edf"], "gate": ["open.edf", "closed.edf"]}.get(person.group, [])
        for name, trials in files + [(name, None) for name in extra]:
            person.sessions.append(read_looks(corpus / truth["person"] / name, person.lamps, trials))
        yield person


def teach(lamps: list[float], looks: Sequence[Look], snr: Sequence[float]) -> SequentialLearner:
    learner = SequentialLearner(lamps, snr)
    for look in looks:
        learner.begin(REST if look.lamp is None else look.lamp)
        for signal in look.signals:
            learner.step(signal)
    learner.begin(None)
    return learner


def personal_snr(person: Person) -> Array:
    ones = [1.0] * HARMONICS
    learner = teach(person.lamps, [look for session in person.sessions for look in session], ones)
    counted = usual_snr(person.lamps, ones)
    gained, looks = (
        (each * counted).reshape(-1, HARMONICS).sum(0) for each in (learner.gained, learner.looks)
    )
    snr: Array = gained / np.where(looks, looks, np.nan)
    return snr


def population_snr(people: Sequence[Array]) -> list[float]:
    """Everyone's balance of harmonics, at the strength of the lower quartile: the strong need no help."""
    mean = np.nanmean(people, axis=0)
    strengths = [np.nansum(snr) / np.sum(mean[np.isfinite(snr)]) for snr in people]
    return [round(max(float(snr), 0.01), 2) for snr in mean * np.quantile(strengths, 0.25)]


def trace(lamps: list[float], looks: Sequence[Look], model: Json, dark: bool = False) -> Iterator[Trace]:
    detector = watcher = SequentialDetector(lamps, model, "normal")
    for look in looks:
        if dark:  # as if the box had watched all that came before, and woke only now
            detector = copy.deepcopy(watcher)
            for signal in look.signals:
                watcher.watch(signal)
        detector.start()
        strengths, leaders = [], []
        for signal in look.signals:
            detector.step(signal)
            strengths.append(detector.strength)
            leaders.append(int(np.argmax(detector.probabilities())))
        yield Trace(look, np.array(strengths), leaders)


def traces(person: Person, snr: Sequence[float]) -> dict[str, list[Trace]]:
    """By row of the report. A calibrated person is tested on each session after learning from the other."""
    lamps, sessions = person.lamps, person.sessions
    usual = SequentialLearner(lamps, snr).usual_model()
    if person.group == "gate":
        return {
            name: list(trace(lamps, looks, usual, True)) for name, looks in zip(("open", "closed"), sessions)
        }
    rows = {"uncalibrated": list(trace(lamps, sessions[0], usual))}
    if person.group == "calibrated":
        models = [teach(lamps, looks, snr).model() or usual for looks in reversed(sessions)]
        test, back = (list(trace(lamps, looks, model)) for looks, model in zip(sessions, models))
        plain = rows["uncalibrated"] + list(trace(lamps, sessions[1], usual))
        rows = {"calibrated": test, "calibrated, both ways": test + back, "the same, no profile": plain}
    return rows


def threshold(idle: Sequence[Trace], budget: float) -> float:
    return round(float(np.quantile([max(each.strengths.max(), 0) for each in idle], 1 - budget)), 2)


def summary(outcomes: Sequence[tuple[int | None, int | None, float]]) -> str:
    looks = [(lamp, pick, seconds) for lamp, pick, seconds in outcomes if lamp is not None]
    rests = [pick is not None for lamp, pick, _ in outcomes if lamp is None]
    right = [seconds for lamp, pick, seconds in looks if pick == lamp]
    wrong = sum(pick not in (None, lamp) for lamp, pick, _ in looks)
    parts = [f"false picks {np.mean(rests):.1%} of {len(rests)}"] if rests else []
    if looks:
        median = np.median(right) if right else math.nan
        parts.insert(
            0, f"right {len(right) / len(looks):.1%}, wrong {wrong / len(looks):.1%} of {len(looks)}"
        )
        parts.insert(1, f"median {median:.2f} s")
    return "; ".join(parts)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    people = list(read_people(Path(sys.argv[1])))
    snrs = {n: personal_snr(person) for n, person in enumerate(people) if person.group != "gate"}
    rows = [
        traces(person, population_snr([snr for other, snr in snrs.items() if other != n]))
        for n, person in enumerate(people)
    ]
    idle = [row.get("open", []) + row.get("closed", []) for row in rows]

    def idle_without(left_out: int | None) -> list[Trace]:
        return [each for n, own in enumerate(idle) if n != left_out for each in own]

    print("SNR =", tuple(population_snr(list(snrs.values()))))
    print(
        "THRESHOLDS =", {level: threshold(idle_without(None), share) for level, share in FALSE_PICKS.items()}
    )
    for level, budget in FALSE_PICKS.items():
        print(f"\n{level}, each person with constants from the others")
        outcomes: dict[str, list[tuple[int | None, int | None, float]]] = {}
        for n, row in enumerate(rows):
            held_out = threshold(idle_without(n), budget)
            for name, found in row.items():
                outcomes.setdefault(name, []).extend((each.look.lamp, *each.pick(held_out)) for each in found)
        for name, results in outcomes.items():
            print(f"  {name:22} {summary(results)}")


if __name__ == "__main__":
    main()
