"""Shares the targets among alphabetical ranges and whole words, so that each look says the most."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from ..choices import GROUP, SYMBOL, WORD, Choice
from .alphabet import Alphabet, shown
from .prediction import Completion, Forecast

_MOST_WORDS = 3  # more cannot be read while the lamps rest
_PASSED_OVER = 0.02  # what is left of a word's weight once it was offered and not taken
_LEAST_WORD_SHARE = 0.002
_MOST_LISTED = 6  # symbols of a group that the page shows one by one
_UNCLEAR_CUT = 10.0  # more than any layout's entropy, so it is made only to keep within `looks`


def deepest(symbol_count: int, slots: int) -> int:
    """The most looks that any symbol may take, however unlikely it is."""
    return max(3, math.ceil(math.log(2 * symbol_count, slots)))


def lay_out(
    forecast: Forecast, alphabet: Alphabet, group: str, passed: Collection[str], slots: int, looks: int
) -> list[Choice]:
    """Ranges in order, then words. Every symbol of `group` can be written within `looks`."""
    weights = np.array([forecast.symbols.get(symbol, 0.0) + 1e-12 for symbol in group])
    words: list[Completion] = []
    for completion in forecast.completions:
        if completion.symbol in group:
            fresh = completion.text not in passed
            weights[group.index(completion.symbol)] += completion.weight * (1 if fresh else _PASSED_OVER)
            if fresh and len(words) < _MOST_WORDS:
                words.append(completion)
    total = float(weights.sum())
    words = [word for word in words if word.weight >= _LEAST_WORD_SHARE * total]
    widest = max(slots ** (looks - 1), math.ceil(len(group) / slots))
    fewest = max(math.ceil(len(group) / widest), min(2, len(group)))
    layouts = [
        _with_words(words[:count], alphabet, group, weights / total, total, slots - count, widest)
        for count in range(min(len(words), slots - fewest) + 1)
    ]
    return max(layouts, key=lambda choices: sum(_information(choice.weight) for choice in choices))


def _with_words(
    words: Sequence[Completion],
    alphabet: Alphabet,
    group: str,
    shares: np.ndarray,
    total: float,
    ranges: int,
    widest: int,
) -> list[Choice]:
    for word in words:
        shares[group.index(word.symbol)] -= word.weight / total
    clear = [len(group) <= _MOST_LISTED or alphabet.may_part(*pair) for pair in pairwise(group)]
    costs = np.where([True, *clear, True], 0.0, _UNCLEAR_CUT)
    cuts = _cuts(np.maximum(shares, 0), costs, min(ranges, len(group)), widest)
    return [_range(alphabet, group[start:end], float(shares[start:end].sum())) for start, end in cuts] + [
        Choice(WORD, word.text, word.text, word.weight / total) for word in words
    ]


def _range(alphabet: Alphabet, symbols: str, weight: float) -> Choice:
    if len(symbols) == 1:
        return Choice(SYMBOL, shown(symbols), symbols, weight)
    return Choice(GROUP, alphabet.label(symbols), symbols, weight)


def _cuts(shares: np.ndarray, costs: np.ndarray, count: int, widest: int) -> list[tuple[int, int]]:
    """The `count` adjoining ranges with the greatest entropy, by dynamic programming."""
    edges = np.concatenate(([0.0], np.cumsum(shares)))
    places = np.arange(len(edges))
    width = places - places[:, None]
    share = np.maximum(edges - edges[:, None], 1e-15)
    gain = np.where((width > 0) & (width <= widest), -share * np.log(share) - costs, -np.inf)
    best, starts = gain[0], [np.zeros(len(edges), int)]
    for _ in range(count - 1):
        totals = best[:, None] + gain
        best = totals.max(axis=0)
        starts.append(totals.argmax(axis=0))
    cuts, end = [], len(shares)
    for start in reversed(starts):
        cuts.append((int(start[end]), end))
        end = int(start[end])
    return cuts[::-1]


def _information(share: float) -> float:
    return -share * math.log(share) if share > 0 else 0.0
