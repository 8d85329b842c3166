"""How quiet the gate is by night and by day, and whether it still hears someone who has just woken.

python -m fitting.checks.sleep FOLDER_WITH_TRUTH_JSON

It fits the weights of depth, and scores the sleepers both with the shipped weights and with weights fitted
without them. Nearly all the light and dreaming sleep is one person's, so expect the second figure, or worse,
over a whole night. For waking after sleep, ten minutes of sleep are scaled and joined to each waking person.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from gazebox.core.common.compat import Array, Json
from gazebox.core.common.time import HOP_S, hops
from gazebox.core.waking.gate import READY, WAKE
from gazebox.core.waking.gesture import drowsiness
from gazebox.core.waking.gesture.bands import BANDS
from gazebox.core.waking.gesture.contrast import discriminant
from gazebox.core.waking.gesture.gate import GestureGate
from gazebox.core.waking.gesture.population import POPULATION

from ..gate_corpus import Hops, Person, answers, read_bands, read_people, wake_delays

# Delta, theta, alpha, spindles, beta, fast beta. The sleep recordings have a line at 22 Hz, so not that band.
_GROUPS = ((0, 1), (2, 3), (4, 5, 6), (7, 8), (9, 10), (12, 13, 14))
_AVERAGES = np.array([[(band in group) / len(group) for band in range(BANDS)] for group in _GROUPS])
_SHAPE = _AVERAGES - _AVERAGES.mean(axis=0)
_EMPHASIS = {"awake": 1.5, "W": 0.1, "N1": 2.0, "N2": 0.6, "N3": 0.1, "R": 2.0}  # the plentiful count less
_RIDGE = 33.0
_EVEN_DEPTH = 1.5  # where the shipped weights find sleep as likely as not
_EPOCH_HOPS, _SLEEP_HOPS = hops(30), hops(600)


@dataclass
class Idle:
    name: str
    hops: Hops
    stretches: list[tuple[float, float, str]]

    def stage(self, seconds: float) -> str | None:
        return next((stage for start, length, stage in self.stretches if 0 <= seconds - start < length), None)


def read_idle(folder: Path) -> list[Idle]:
    return [
        Idle(truth["person"], read_bands(folder / truth["person"] / run["file"]), run["stretches"])
        for truth in json.loads((folder / "truth-wider.json").read_text())
        for run in truth.get("idle", [])
    ]


def _mean(recording: Hops) -> Array:
    mean: Array = np.mean([bands for bands in recording if bands is not None] or [np.full(BANDS, np.nan)], 0)
    return mean


def epochs(people: Sequence[Person], idle: Sequence[Idle]) -> list[tuple[str, str, Array]]:
    """The person, the stage and the spectrum's shape over half a minute, every 5 s."""
    awake = [Idle(p.name, run, [(0, np.inf, "awake")]) for p in people for run in (p.open, p.gestures)]
    found = [
        (run.name, stage, _SHAPE @ _mean(run.hops[end - _EPOCH_HOPS : end]))
        for run in awake + list(idle)
        for end in range(_EPOCH_HOPS, len(run.hops), hops(5))
        if (stage := run.stage(end * HOP_S))
    ]
    return [epoch for epoch in found if np.isfinite(epoch[2]).all()]


def fit_depth(rows: Sequence[tuple[str, str, Array]]) -> tuple[Array, float]:
    """Logistic regression of sleep on shape: a weight a band, and the depth at which the odds are even."""
    shapes = np.array([[*shape, -1.0] for _, _, shape in rows])
    signs = np.array([-1 if stage in ("awake", "W") else 1 for _, stage, _ in rows])
    emphasis = np.array([_EMPHASIS[stage] for _, stage, _ in rows])

    def loss(weights: Array) -> tuple[float, Array]:
        margins, shrunk = signs * (shapes @ weights), np.append(weights[:-1], 0)
        slope = _RIDGE * shrunk - (emphasis * signs * expit(-margins)) @ shapes
        return emphasis @ np.logaddexp(0, -margins) + _RIDGE * shrunk @ shrunk / 2, slope

    best = minimize(loss, np.zeros(shapes.shape[1]), jac=True).x
    return best[:-1] @ _SHAPE, float(best[-1])


@contextmanager
def fitted(fit: tuple[Array, float] | None) -> Iterator[None]:
    weights, even = fit or (drowsiness._DEPTH, _EVEN_DEPTH)
    names = ("_ALERT", "_AWAKE", "_ASLEEP", "_DEEPEST")
    levels = {name: getattr(drowsiness, name) + even - _EVEN_DEPTH for name in names}
    with patch.multiple(drowsiness, _DEPTH=weights, **levels):
        yield


def disturbances(run: Idle, model: Json | None = None) -> Counter[str]:
    found = answers(GestureGate(model, "normal"), run.hops)
    counts = Counter(answer for seconds, answer in found if run.stage(seconds))
    return counts + Counter(seconds=int(sum(length for _, length, _ in run.stretches)))


def scaled(sleep: Hops, person: Person) -> Hops:
    """As if through this person's electrodes, with a little more power than awake."""
    gain = np.mean(_mean(person.open) - _mean(sleep)) + 0.3
    return [None if bands is None else bands + gain for bands in sleep]


def heard(person: Person, model: Json | None, sleep: Hops) -> list[bool]:
    """Which closures wake the box. After any sleep, the first comes a minute after its end."""
    before = scaled(sleep, person) + person.open[: hops(60 - person.closures[0][0])] if sleep else []
    closures = [(onset + len(before) * HOP_S, length) for onset, length in person.closures]
    found = answers(GestureGate(model, "normal"), before + person.gestures)
    return list(np.isfinite(wake_delays(found, closures)))


def _rates(counts: Counter[str]) -> str:
    hours = counts["seconds"] / 3600
    return f"{counts[READY] / hours:.2f} tones, {counts[WAKE] / hours:.2f} wakes an hour"


def print_figures(people: Sequence[Person], idle: Sequence[Idle], fits: Json) -> None:
    totals: dict[str, Counter[str]] = {}
    for run in idle:
        with fitted(fits.get(run.name)):
            counts = disturbances(run)
        for key in (run.name, run.name.split("-")[0]):
            totals[key] = totals.get(key, Counter()) + counts
    for key in ("night", "day"):
        worst = max((c for n, c in totals.items() if key in n), key=lambda c: c[READY] / c["seconds"])
        print(f"{key}: {_rates(totals[key])}; the worst, {_rates(worst)}")
    nights = [run for run in idle if run.name.startswith("night")]
    sleeps = [r.hops[:_SLEEP_HOPS] for r in nights if all(r.stage(s) for s in range(0, 600, 30))]
    models = [person.learn(POPULATION).model() for person in people]
    for label, chosen in (("a profile", models), ("no profile", [None] * len(people))):
        plain, after = [], []
        for number, (person, model) in enumerate(zip(people, chosen)):
            with fitted(fits.get(person.name)):
                plain += heard(person, model, [])
                after.append(heard(person, model, sleeps[number % len(sleeps)]))
        first, every = np.mean([each[0] for each in after]), np.mean(np.concatenate(after))
        print(f"{label}: woke {np.mean(plain):.1%}; after sleep {every:.1%}, the first closure {first:.0%}")
    borrowed: Counter[str] = Counter()
    for number, run in enumerate(nights):
        whose = number % len(people)
        with fitted(fits.get(run.name)):
            sleep = Idle(run.name, scaled(run.hops, people[whose]), run.stretches)
            borrowed += disturbances(sleep, models[whose])
    print(f"night, with a waking person's profile: {_rates(borrowed)}")
    own: Counter[str] = Counter()
    for run in nights:
        if run.stretches[0][0] >= 60:  # it begins awake
            with fitted(fits.get(run.name)):
                own += disturbances(run, discriminant(POPULATION) | {"open": _mean(run.hops[:240]).tolist()})
    print(f"night, {own['seconds'] / 3600:.1f} h with the sleeper's own waking baseline: {_rates(own)}")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    people, idle = read_people(Path(sys.argv[1])), read_idle(Path(sys.argv[1]))
    rows = epochs(people, idle)
    weights, even = fit_depth(rows)
    print(f"weights {weights.round(2).tolist()}, even at {even:.2f}\nAs shipped")
    print_figures(people, idle, {})
    print("Leaving each person out")
    names = {name for name, _, _ in rows}
    print_figures(people, idle, {name: fit_depth([row for row in rows if row[0] != name]) for name in names})


if __name__ == "__main__":
    main()
