"""95 % intervals that allow for people, who differ far more than one person's trials do."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import stats

from gazebox_host.evaluation import intervals
from gazebox_host.evaluation.intervals import CONFIDENCE

Span = tuple[float, float, float]  # the estimate, and its bounds

_TAIL = (1 - CONFIDENCE) / 2
_DRAWS = 2000


def share(people: Sequence[tuple[float, float]]) -> Span:
    """The pooled percentage, from each person's part and whole.

    The interval is Clopper and Pearson's, for as many independent trials as would scatter like these people,
    and fewer again where the people are few. Resampling six people would give too narrow a one, and none at
    all round a count of zero.
    """
    parts, wholes = np.array([person for person in people if person[1]], float).T
    count, trials, value = len(parts), wholes.sum(), parts.sum() / wholes.sum()
    if count < 2:
        return 100 * value, 0.0, 100.0
    variance = count / (count - 1) * np.sum((parts - value * wholes) ** 2) / trials**2
    if variance:
        few = (stats.norm.ppf(_TAIL) / stats.t.ppf(_TAIL, count - 1)) ** 2
        trials = min(trials, few * value * (1 - value) / variance)
    hits, misses = value * trials, (1 - value) * trials
    low = stats.beta.ppf(_TAIL, hits, misses + 1) if hits else 0.0
    high = stats.beta.ppf(1 - _TAIL, hits + 1, misses) if misses else 1.0
    return 100 * value, 100 * low, 100 * high


def both(first: Span, second: Span) -> Span:
    """The chance of two independent things. Their bounds' distances, in logarithms, add as squares."""
    value, low, high = (one * other / 100 for one, other in zip(first, second))
    if not low:
        return value, low, high
    down, up = (math.hypot(*(math.log(span[end] / span[0]) for span in (first, second))) for end in (1, 2))
    return value, value * math.exp(-down), value * math.exp(up)


def median(people: Sequence[Sequence[float]]) -> Span:
    """Of everyone's values together, with bounds from resampling whole people."""
    own, rng = [values for values in people if len(values)], np.random.default_rng(0)
    draws = rng.integers(len(own), size=(_DRAWS, len(own)))
    medians = [np.median(np.concatenate([own[n] for n in draw])) for draw in draws]
    low, high = np.quantile(medians, (_TAIL, 1 - _TAIL))
    return float(np.median(np.concatenate(own))), low, high


def ratio(pairs: Sequence[tuple[float, float]]) -> Span:
    """Of two sums, with bounds from resampling the pairs."""
    table = np.array(pairs, float)
    tops, bottoms = np.random.default_rng(0).choice(table, (_DRAWS, len(table))).sum(axis=1).T
    low, high = np.quantile(tops / bottoms, (_TAIL, 1 - _TAIL))
    return table[:, 0].sum() / table[:, 1].sum(), low, high


def hourly(count: int, seconds: float) -> Span:
    """Exact, if the events are independent."""
    found = intervals.hourly(count, seconds)
    assert found and found.low is not None and found.high is not None
    return found.value, found.low, found.high


def written(span: Span, places: int = 1) -> str:
    """As in 62.4 (35–85). A bound of ten or more needs no decimals."""
    low, high = (f"{bound:.{places if 0 < bound < 10 else 0}f}" for bound in span[1:])
    return f"{span[0]:.{places}f} ({low}–{high})"


def counted(people: Sequence[tuple[float, float]]) -> str:
    """A share with its counts, for a benchmark's output."""
    part, whole = (sum(column) for column in zip(*people))
    return f"{part} of {whole}, {written(share(people))} %"
