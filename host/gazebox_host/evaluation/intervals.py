"""Estimates with 95 % confidence intervals. Written out, as a plain install has no scipy.

They treat trials as independent, and say nothing of another day or another person.
"""

import math
from collections.abc import Sequence
from statistics import NormalDist, median
from typing import NamedTuple

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2
_Z = NormalDist().inv_cdf(1 - _TAIL)


class Estimate(NamedTuple):
    """The bounds are None where there are too few data to give any."""

    value: float
    low: float | None
    high: float | None


def share(part: int, whole: int) -> Estimate | None:
    """Wilson's score interval."""
    if not whole:
        return None
    centre = (part + _Z**2 / 2) / (whole + _Z**2)
    reach = _Z * math.sqrt(part * (whole - part) / whole + _Z**2 / 4) / (whole + _Z**2)
    return Estimate(part / whole, max(0.0, centre - reach), min(1.0, centre + reach))


def hourly(count: int, seconds: float) -> Estimate | None:
    """The exact Poisson interval."""
    if seconds <= 0:
        return None
    hours = seconds / 3600
    low = _poisson_mean(count - 1, 1 - _TAIL) if count else 0.0
    return Estimate(count / hours, low / hours, _poisson_mean(count, _TAIL) / hours)


def _poisson_mean(count: int, chance: float) -> float:
    """The mean at which `count` or fewer events have this chance."""
    low, high = 0.0, count + 10 * math.sqrt(count) + 10
    for _ in range(50):
        mean = (low + high) / 2
        found = sum(math.exp(n * math.log(mean) - mean - math.lgamma(n + 1)) for n in range(count + 1))
        low, high = (mean, high) if found > chance else (low, mean)
    return mean


def middle(values: Sequence[float]) -> Estimate | None:
    """The median, between the two order statistics that enclose it. That takes six values."""
    if not values:
        return None
    rising, count = sorted(values), len(values)
    rank, ways = 0, 1
    while ways / 2**count <= _TAIL:
        rank += 1
        ways += math.comb(count, rank)
    return Estimate(median(rising), *((rising[rank - 1], rising[-rank]) if rank else (None, None)))
