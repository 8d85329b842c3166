"""Finds, in a recording of several electrodes, where a one-channel box should have its two.

A calibration is slow, so all pairs are ranked in one pass, and only the default and the top few are
calibrated. A pair is named if the whole range of its gain is above zero for looking or for waking, and it
costs little in the other.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gazebox.core import Settings
from gazebox.core.calibration.report import Report
from gazebox.core.calibration.verdict import FAILED
from gazebox.core.common.compat import Array

from . import _pair_ranking, playback
from .labels import Stretch
from .progress import with_progress
from .recordings import Recording, RecordingError
from .recordings.channels import choose, is_electrode
from .recordings.recording import Request

_REFERENCE = "the recording's reference"
_TRIED = 2
_LUCK = 0.1  # of a rate: what two equal channels often differ by


class Pair(NamedTuple):
    """One column of the recording, or the first less the second. `channel` is what `--channel` takes."""

    sites: tuple[str, str]
    columns: tuple[int, ...]
    channel: str

    def __str__(self) -> str:
        return " and ".join(self.sites)

    def of(self, chunk: Array) -> Array:
        first, *second = self.columns
        return chunk[:, first] - chunk[:, second[0]] if second else chunk[:, first]


class Gain(NamedTuple):
    """In shares of the looks, or of the closures."""

    low: float
    likely: float
    high: float


class Advice(NamedTuple):
    """`pair` is None if none clearly beats `default`. A gain is None for a part that was not tested."""

    default: Pair
    pair: Pair | None = None
    looking: Gain | None = None
    waking: Gain | None = None


def find(
    recording: Recording, found: Sequence[Stretch], settings: Settings, lamps: Sequence[float], report: Report
) -> Advice | None:
    """`report` is of all the electrodes. None where it failed, or fewer than two of them were sound."""
    labels = recording.electrodes
    sound = [labels.index(row["label"]) for row in report.get("electrodes", [])]
    if len(sound) < 2 or report["verdict"] == FAILED:
        return None
    pairs = list(candidates(labels, sorted(sound)))
    default = _default([pair for pair in pairs if len(pair.columns) == 1])
    weights = np.zeros((len(pairs), len(labels)))
    for row, pair in zip(weights, pairs):
        row[list(pair.columns)] = (1, -1)[: len(pair.columns)]
    scores = _pair_ranking.scores(with_progress(recording), found, lamps, labels, weights)
    ranked = [
        pairs[n] for n in np.argsort(-scores, kind="stable") if scores[n] > scores[pairs.index(default)]
    ]

    def calibrated(pair: Pair) -> Report:
        return playback.train(settings, map(pair.of, with_progress(recording)), found, lamps)[0]

    before = calibrated(default) if ranked else report
    for pair in ranked[:_TRIED]:
        after = calibrated(pair)
        looking = _gain(after["hit_rate"], after["hit_range"], before["hit_rate"], before["hit_range"])
        waking = _gain(after["wake_rate"], after["wake_range"], before["wake_rate"], before["wake_range"])
        gains = [gain for gain in (looking, waking) if gain]
        harmless = all(gain.likely >= -_LUCK for gain in gains) and _errs(after) <= _errs(before)
        if harmless and after["verdict"] != FAILED and any(gain.low > 0 for gain in gains):
            return Advice(default, pair, looking, waking)
    return Advice(default)


def describe(advice: Advice) -> str:
    default, pair, looking, waking = advice
    if pair is None:
        return f"no pair clearly beats {default}."
    parts = ((looking, "looks should choose the right lamp"), (waking, "eye closures should wake it"))
    gains = [_gain_words(gain, what) for gain, what in parts if gain]
    untested = "" if looking and waking else f" {'Waking' if looking else 'Looking'} was not tested."
    return (
        f"put the electrodes at {pair} (--channel {pair.channel}). "
        f"Compared with {default}, {', and '.join(gains)}.{untested}"
    )


def candidates(labels: Sequence[str], columns: Sequence[int]) -> Iterator[Pair]:
    """Each column as it is, and the difference of any two that share a site, which then drops out."""
    sites = [_sites(label) for label in labels]
    for n in columns:
        yield Pair(sites[n], (n,), labels[n])
    for a, b in combinations(columns, 2):
        for end in (0, 1):
            if sites[a][1 - end] == sites[b][1 - end]:
                yield Pair((sites[a][end], sites[b][end]), (a, b), f"{labels[a]}-{labels[b]}")


def _sites(label: str) -> tuple[str, str]:
    first, _, second = label.partition("-")
    return (first, second) if second and is_electrode(first) else (label, _REFERENCE)


def _default(alone: Sequence[Pair]) -> Pair:
    """The channel that `calibrate` would take by itself."""
    try:
        return alone[choose(Request(Path()), [pair.channel for pair in alone]).indices[0]]
    except RecordingError:
        return alone[0]


def _gain(
    after: float | None,
    after_range: list[float] | None,
    before: float | None,
    before_range: list[float] | None,
) -> Gain | None:
    """Newcombe's interval for a difference, from the two calibrations' own.

    Its low end is lowered, as the best of many pairs owes some of its score to luck.
    """
    if after is None or before is None or not after_range or not before_range:
        return None
    likely = after - before
    return Gain(
        likely - math.hypot(after - after_range[0], before_range[1] - before) - _LUCK,
        likely,
        likely + math.hypot(after_range[1] - after, before - before_range[0]),
    )


def _errs(report: Report) -> bool:
    return any(cause["cause"] == "mistakes" for cause in report["causes"])


def _gain_words(gain: Gain, what: str) -> str:
    low, high = round(100 * gain.low), round(100 * gain.high)
    span = f"{low} to {high} more" if low >= 0 else f"from {-low} fewer to {max(high, 0)} more"
    return f"{span} in 100 {what}"
