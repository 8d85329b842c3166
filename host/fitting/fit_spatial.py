"""Derives the thresholds for several electrodes, and measures them leaving each person out.

python -m fitting.fit_spatial FOLDER

FOLDER holds truth-wider.json and its recordings.

The thresholds let a set share of rests choose a lamp at each sensitivity, and let several electrodes wake
falsely no more often than one. The methods' other constants were chosen with everyone in view.
"""

import json
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gazebox.core.choosing.spatial.detector import SpatialDetector
from gazebox.core.choosing.spatial.learner import SpatialLearner
from gazebox.core.common.compat import Array, Json
from gazebox.core.common.learning import REST
from gazebox.core.common.time import HOP_S, hops
from gazebox.core.waking.gate import WAKE, Gate
from gazebox.core.waking.gesture.spatial import SpatialGate, SpatialGateLearner
from gazebox_host import labels, playback
from gazebox_host.recordings import open_recording

from .fit_detector import summary
from .gate_corpus import wake_delays

# The share of rests, with the lamps flickering, that may pick one.
REST_PICKS = {"cautious": 0.01, "normal": 0.02, "eager": 0.06}
# False wakes an hour, in the worse idle state: what one electrode gives.
FALSE_WAKES = 7.7
_RELIEFS = (0.5, 0.55, 0.6, 0.65, 0.7, 0.8)

Trials = Sequence[tuple[float, float | None]]  # each cue, and the frequency looked at


class Trace(NamedTuple):
    """A look's strength and leader after each hop, which give its outcome at any threshold."""

    lamp: int | None
    seconds: list[float]
    strengths: list[float]
    leaders: list[int]

    def outcome(self, threshold: float) -> tuple[int | None, int | None, float]:
        hop = int(np.argmax(np.array(self.strengths) >= threshold))
        return self.lamp, self.leaders[hop] if self.strengths[hop] >= threshold else None, self.seconds[hop]


def _play(path: Path, trials: Trials = (), window_s: float = 0.0) -> Iterator[playback.Hop]:
    """With no trials, the stretches are the recording's own labels."""
    recording = open_recording(path, channels="all")
    found = [labels.Stretch(cue, cue + window_s, labels.LOOK if hz else REST, hz) for cue, hz in trials]
    return playback.labelled(
        recording.box_samples(), found or labels.stretches(recording), recording.electrodes
    )


def _teach(played: Iterator[playback.Hop], lamps: list[float]) -> Json | None:
    learner, current = None, None
    for hop, (stretch, signal) in enumerate(played):
        learner = learner or SpatialLearner(lamps, signal.labels)
        if stretch is not current:
            current = stretch
            learner.begin(playback.label_of(stretch, lamps))
            learner.lit(hop * HOP_S - stretch.start if stretch else 0.0)
        learner.step(signal)
    assert learner
    learner.begin(None)
    return learner.model()


def _traces(played: Iterator[playback.Hop], lamps: list[float], model: Json | None) -> list[Trace]:
    detector, current, traces = SpatialDetector(lamps, model, "normal"), None, []
    for hop, (stretch, signal) in enumerate(played):
        if stretch and stretch is not current:
            detector.start()
            detector.lit(hop * HOP_S - stretch.start)
            traces.append(Trace(labels.target_index(stretch.hz, lamps), [], [], []))
        current = stretch
        if not stretch:
            detector.watch(signal)
            continue
        detector.step(signal)
        traces[-1].seconds.append((hop + 1) * HOP_S - stretch.start)
        traces[-1].strengths.append(detector.strength)
        traces[-1].leaders.append(int(np.argmax(detector.probabilities())))
    return traces


def looks_of(corpus: Path, truth: Json) -> tuple[list[Trace], list[Trace]]:
    """The test after learning from the calibration, and the other way round."""
    home, lamps, test = corpus / truth["person"], truth["targets"], truth["tests"][0]
    one = partial(_play, home / "calibration.edf")
    other = partial(_play, home / test["file"], test["trials"], truth.get("window_s", 6.0))
    return _traces(other(), lamps, _teach(one(), lamps)), _traces(one(), lamps, _teach(other(), lamps))


def threshold(traces: Sequence[Trace], share: float) -> float:
    peaks = [max(*trace.strengths, 0) for trace in traces if trace.lamp is None]
    return round(float(np.quantile(peaks, 1 - share)), 2)


def wakes_of(corpus: Path, truth: Json) -> Array:
    """A row for each relief: closures that woke, closures, then false wakes and hours, open and closed."""
    home, learner, current = corpus / truth["person"], None, None
    for stretch, signal in _play(home / "calibration.edf"):
        learner = learner or SpatialGateLearner(signal.labels)
        if stretch is not current:
            learner.begin(playback.label_of(current := stretch, ()))
        learner.step(signal)
    model = learner.model() if learner else None
    gestures, opened, closed = (
        _wakes(home / f"{name}.edf", model) for name in ("gestures", "open", "closed")
    )
    woke = [np.isfinite(wake_delays(found, truth["closures"])).sum() for found in gestures]
    hours = truth["open_s"] / 3600, truth["closed_s"] / 3600
    rows = zip(woke, map(len, opened), map(len, closed))
    return np.array([(w, len(truth["closures"]), o, hours[0], c, hours[1]) for w, o, c in rows])


def _wakes(path: Path, model: Json | None) -> list[list[tuple[float, str]]]:
    gates = [SpatialGate(model, "normal", relief=relief) for relief in _RELIEFS]
    found: list[list[tuple[float, str]]] = [[] for _ in gates]
    for hop, (_, signal) in enumerate(_play(path), 1):
        for gate, own in zip(gates, found):
            flicker_ends = hops(own[-1][0] + Gate.choose_s) if own else 0
            if own and hop == flicker_ends:  # nothing was picked
                gate.expect_retry()
            elif hop > flicker_ends and gate.step(signal) == WAKE:
                own.append((hop * HOP_S, WAKE))
    return found


def _best_relief(counts: Array) -> int:
    rates = np.maximum(counts[:, 2] / counts[:, 3], counts[:, 4] / counts[:, 5])
    return int(np.flatnonzero(rates <= max(FALSE_WAKES, rates[0]))[-1])


def main(corpus: Path) -> None:
    truths = json.loads((corpus / "truth-wider.json").read_text())
    lookers = [truth for truth in truths if truth["group"] in ("electrodes", "phase-electrodes")]
    with ProcessPoolExecutor() as pool:
        looks = list(pool.map(partial(looks_of, corpus), lookers))
        wakes = list(
            pool.map(partial(wakes_of, corpus), [t for t in truths if t["group"] == "gate-electrodes"])
        )
    people = [truth["person"].rstrip("abc") for truth in lookers]  # one person may have several sets of lamps

    def without(person: str | None) -> list[Trace]:
        return [each for name, (there, back) in zip(people, looks) if name != person for each in there + back]

    print("THRESHOLDS =", {level: threshold(without(None), share) for level, share in REST_PICKS.items()})
    for level, share in REST_PICKS.items():
        for group in ("electrodes", "phase-electrodes"):
            outcomes = [
                trace.outcome(threshold(without(person), share))
                for truth, person, (there, _) in zip(lookers, people, looks)
                for trace in there * (truth["group"] == group)
            ]
            print(f"  {level}, {group}, each person left out: {summary(outcomes)}")
    everyone = np.sum(wakes, axis=0)
    print("SPATIAL_RELIEF =", _RELIEFS[_best_relief(everyone)])
    left_out = np.sum([own[_best_relief(everyone - own)] for own in wakes], axis=0)
    for name, (woke, closures, *idle) in [*zip(_RELIEFS, everyone), ("each person left out", left_out)]:
        rates = f"{idle[0] / idle[1]:.1f} with open eyes, {idle[2] / idle[3]:.1f} with closed"
        print(f"  {name}: woke {woke / closures:.1%}; false wakes an hour: {rates}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
