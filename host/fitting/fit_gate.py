"""Derives the gesture gate's population constants, and measures it leaving each person out.

python -m fitting.fit_gate FOLDER_WITH_TRUTH_JSON

It prints the figures, then the table that belongs in core/waking/gesture/population.py.

Each sensitivity's threshold allows a set rate of false wakes in the worse of the two idle states. The model's
form, the fit's starting values and the constants outside population.py were chosen with everyone in view. The
figures leave out the demands of sleep and the discount for muscle noise, which fitting.score takes in.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import optimize, signal, special

from gazebox.core.common.compat import Array, Json
from gazebox.core.common.time import HOP_S, hops
from gazebox.core.waking.gesture.contrast import SMOOTHING, Contrast
from gazebox.core.waking.gesture.course import Course
from gazebox.core.waking.gesture.learner import expected_wake_rate

from .gate_corpus import FRESH_HOPS, REOPEN_S, Closures, Hops, Person, read_people, splice
from .gate_figures import print_figures

# An hour of the worse idle state may hold at most this many READY tones, and this many wakes.
BUDGETS = {"cautious": (20, 3.5), "normal": (40, 8.0), "eager": (60, 15.0)}
# Where each fit starts, and how far it may be expected to move. Chances are logs or log odds, a hop.
PRIOR = {
    "middle": (1.5, 0.3),
    "middle_per_gap": (0.6, 0.15),
    "slope": (0.22, 0.05),
    "closure_weight": (1.2, 0.3),
    "resting_weight": (0.95, 0.3),
    "fades": (-4.0, 0.7),
    "returns": (-3.5, 0.7),
    "burst_0": (-1.7, 0.5),
    "burst_6": (-2.0, 0.5),
    "burst_12": (-4.4, 0.7),
    "end_12": (-4.5, 0.5),
    "end_16": (-2.5, 0.5),
    "end_22": (-1.8, 0.5),
    "strangeness_weight": (2.5, 1.0),
}
_OPEN, _CLOSED, _SPLICED = range(3)
_SPLICINGS = 4
_PRIOR_WEIGHT = 0.7
_BLOCK = hops(6)


def spectra(people: Sequence[Person]) -> Json:
    """How closing the eyes changes the band powers, and how a second's average scatters within a state."""
    changes, scatters = [], []
    for person in people:
        opened, closed = (
            np.array([bands for bands in state if bands is not None])
            for state in (person.open, person.closed[:FRESH_HOPS])
        )
        changes.append(closed.mean(0) - opened.mean(0))
        for state in (opened, closed):
            scatters.append(
                np.cov(signal.lfilter([SMOOTHING], [1, SMOOTHING - 1], state - state.mean(0), 0).T)
            )
    return {
        "change": np.mean(changes, 0).round(3).tolist(),
        "scatter_thousandths": np.round(1000 * np.mean(scatters, 0)).astype(int).tolist(),
    }


@dataclass
class Scored:
    """One recording as the course sees it: hops without evidence are left out."""

    kind: int
    gap: float
    scores: Array
    strangeness: Array
    wake_spans: list[Array]


def score(kind: int, recording: Hops, closures: Closures, contrast: Contrast) -> Scored:
    rows = []
    for hop, bands in enumerate(recording):
        if bands is not None and (value := contrast.score(bands)) is not None:
            rows.append(((hop + 1) * HOP_S, value, contrast.strangeness()))
    seconds, scores, strangeness = np.array(rows).T
    spans = [np.searchsorted(seconds, [sum(c), sum(c) + REOPEN_S], "right") for c in closures]
    return Scored(kind, contrast.gap, scores, strangeness, spans)


def score_person(person: Person, population: Json, rng: np.random.Generator) -> list[Scored]:
    model = person.learn(population).model()
    recordings: list[tuple[int, Hops, Closures]] = [(_OPEN, person.open, []), (_CLOSED, person.closed, [])]
    recordings += [(_SPLICED, *splice(person, rng)) for _ in range(_SPLICINGS)]
    return [score(*recording, Contrast(model, population)) for recording in recordings]


class Batch:
    """Runs the gate's own Course over many recordings at once. Arrays are hops by recordings."""

    def __init__(self, recordings: Sequence[Scored]) -> None:
        self.kinds = np.array([r.kind for r in recordings])
        self.gaps = np.array([r.gap for r in recordings])
        lengths = np.array([len(r.scores) for r in recordings])
        size = -(-lengths.max() // _BLOCK) * _BLOCK
        self.real = np.arange(size)[:, None] < lengths
        self.scores = np.stack([np.resize(r.scores, size) for r in recordings], 1)
        self.strangeness = np.stack([np.resize(r.strangeness, size) for r in recordings], 1)
        spans = [(n, *span) for n, r in enumerate(recordings) for span in r.wake_spans]
        self.columns, first, last = np.array(spans).T
        self.rows = np.minimum(first + np.arange(hops(REOPEN_S))[:, None], last - 1)

    def odds(self, timing: Json, question: str = "completed") -> Array:
        course, rows = Course(timing, self.gaps, self.gaps.shape), []
        for scores, strangeness in zip(self.scores, self.strangeness):
            course.step(scores)
            rows.append(getattr(course, question)(strangeness))
        return np.where(self.real, rows, -30)

    def errors(self, odds: Array, threshold: float) -> Array:
        """Bounded, since some idle alpha is a gesture in all but intent and some closures bring no alpha."""
        idle = odds[:, self.kinds != _SPLICED]
        false = special.expit(idle.reshape(-1, _BLOCK, idle.shape[1]).max(1) - threshold)
        missed = special.expit(threshold - odds[self.rows, self.columns].max(0))
        return np.concatenate((false.ravel(), missed * 0.6))

    def threshold(self, odds: Array, per_hour: float) -> float:
        limits = []
        for kind in (_OPEN, _CLOSED):
            joined = odds[:, self.kinds == kind].T.ravel()
            peaks = np.sort(joined[signal.find_peaks(joined, distance=_BLOCK)[0]])[::-1]
            allowed = per_hour * self.real[:, self.kinds == kind].sum() * HOP_S / 3600
            limits.append(np.interp(allowed - 0.5, np.arange(len(peaks)), peaks))
        return round(float(max(limits)), 2)


def fit_course(recordings: Sequence[Scored]) -> Json:
    batch = Batch(recordings)
    start, spread = np.array(list(PRIOR.values())).T

    def timing(moves: Array) -> Json:
        return dict(zip(PRIOR, (start + spread * moves[1:]).tolist()))

    def errors(moves: Array) -> Array:
        return np.concatenate(
            (batch.errors(batch.odds(timing(moves)), moves[0] - 3), _PRIOR_WEIGHT * moves[1:])
        )

    moves = optimize.least_squares(errors, np.zeros(len(PRIOR) + 1), max_nfev=4).x
    best = {name: round(value, 3) for name, value in timing(moves).items()}
    held, completed = batch.odds(best, "held"), batch.odds(best)
    thresholds = {
        name: [batch.threshold(held, tones), batch.threshold(completed, wakes)]
        for name, (tones, wakes) in BUDGETS.items()
    }
    woke = completed[batch.rows, batch.columns].max(0) > thresholds["normal"][1]
    owners = batch.columns // (_SPLICINGS + 2)
    rates = np.bincount(owners, woke) / np.bincount(owners)
    return {"timing": best, "thresholds": thresholds, "woke": rates}


def derive(people: Sequence[Person], scored: Sequence[list[Scored]]) -> Json:
    population = spectra(people) | fit_course([recording for own in scored for recording in own])
    separations = [max(person.learn(population).separations()) for person in people]
    woke = population.pop("woke")

    def errors(halfway: Array) -> Array:
        errors: Array = np.array([expected_wake_rate(s, halfway[0]) for s in separations]) - woke
        return errors

    halfway = optimize.least_squares(errors, [2.0], bounds=(0.1, 10)).x[0]
    return population | {"halfway": round(float(halfway), 2)}


def main(folder: Path) -> None:
    people, rng = read_people(folder), np.random.default_rng(0)
    others = [people[:n] + people[n + 1 :] for n in range(len(people))]
    scored = [score_person(person, spectra(rest), rng) for person, rest in zip(people, others)]
    print_figures(people, [derive(rest, scored[:n] + scored[n + 1 :]) for n, rest in enumerate(others)])
    print(f"\nPOPULATION: Json = {derive(people, scored)}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
