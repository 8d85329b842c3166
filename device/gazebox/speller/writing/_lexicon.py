"""A language's words: how common each is, how it is written, and whether it may be suggested."""

import bisect
import fnmatch
import re
from collections import Counter
from collections.abc import Callable, Container, Mapping

import numpy as np

from ..choices import SPACE

_WORDS_A_SYMBOL = 8  # the likeliest ones; rarer words count only toward their next symbol
_LETTER_SAMPLE, _CONTEXT_SAMPLE = 2000, 25_000  # of the likeliest words
_LONGEST_CONTEXT = 4  # letters
_SURE_COUNT = 4  # sightings of a context, for it to weigh as much as the shorter ones
_JOINT = re.compile("['-]")


def matcher(patterns: str) -> Callable[[str], object]:
    """Whether a word fits any of these patterns, which are as for file names."""
    return re.compile("|".join(map(fnmatch.translate, patterns.split())) or "(?!)").match


class Lexicon:
    """`written` has the words with capitals. `offensive` is that table of a language's file."""

    def __init__(
        self, shares: Mapping[str, float], written: Mapping[str, str], offensive: Mapping[str, str]
    ) -> None:
        self.written = written
        self._words = sorted(shares)
        self._shares = np.array([shares[word] for word in self._words], float)
        self._shares /= self._shares.sum() or 1
        likeliest = [
            self._words[index] for index in np.argsort(-self._shares, kind="stable")[:_CONTEXT_SAMPLE]
        ]
        self._text = SPACE.join(["", *likeliest, ""])
        self._letter_counts = Counter(SPACE.join(likeliest[:_LETTER_SAMPLE]))
        self._rude, self._harmless = (matcher(offensive.get(name, "")) for name in ("words", "but"))

    def offensive_parts(self, word: str) -> list[str]:
        return [part for part in _JOINT.split(word) if self._rude(part) and not self._harmless(part)]

    def share(self, word: str) -> float:
        index = bisect.bisect_left(self._words, word)
        return float(self._shares[index]) if self._words[index : index + 1] == [word] else 0.0

    def next_letters(self, prefix: str, symbols: str) -> dict[str, float]:
        """For a word that is not here: what follows its last few letters in those that are."""
        counts = {symbol: self._letter_counts[symbol] + 1 for symbol in symbols}
        total = sum(counts.values())
        shares = {symbol: count / total for symbol, count in counts.items()}
        for length in range(2, min(_LONGEST_CONTEXT, len(prefix) + 1) + 1):
            seen = Counter(re.findall(re.escape((SPACE + prefix)[-length:]) + "(?=(.))", self._text))
            total = seen.total() + _SURE_COUNT
            shares = {
                symbol: (seen[symbol] + _SURE_COUNT * share) / total for symbol, share in shares.items()
            }
        return shares

    def starting(self, prefix: str, symbol: str, allowed: Container[str]) -> tuple[dict[str, float], float]:
        """The likeliest words that go on with this symbol, and the share of all the others that do.

        An offensive word that is not `allowed` is among the others, so its letters are no harder to reach.
        """
        start = bisect.bisect_left(self._words, prefix + symbol.strip())
        end = bisect.bisect_left(self._words, prefix + chr(ord(symbol) + 1))
        shares = self._shares[start:end]
        best = np.argsort(-shares, kind="stable")[:_WORDS_A_SYMBOL]
        words = {
            word: float(shares[index])
            for index in best
            if not (word := self._words[start + index]).endswith("'")
            and (word in allowed or all(part in allowed for part in self.offensive_parts(word)))
        }
        return words, max(0.0, float(shares.sum()) - sum(words.values()))
