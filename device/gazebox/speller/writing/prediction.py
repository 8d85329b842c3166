"""Which word, and so which symbol, is likely to come next."""

import functools
import re
import string
from collections import ChainMap, Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..choices import SPACE
from ._lexicon import Lexicon
from .alphabet import Alphabet, lowered, words_in

_STOPS = ".,?!"
_SCRIPT_STOPS = {"α": ".,;!", "ا": ".،؟!", "क": "।,?!", "ক": "।,?!"}  # by a letter of the script
_JOINED = re.compile(r"(.+['-])(.*)")
_VOWELS = "aàâeéèêhiîoôœuy"  # which alone follow an elision

# Shares of the probability of a word, beside the common words' 1.
_CARE_SHARE = 0.08
_PHRASE_SHARE = 0.1  # for each letter of the finished words that a phrase begins with
_SURE_LETTERS = 10
_OWN_WORD = 0.0005  # for each use in a phrase or an earlier message
_OWN_PAIR = 0.04  # for each use after the same word
_MOST_PAIR_SHARE = 0.6
_UNKNOWN_SHARE = 0.03
_HYPHENATED = 0.02  # of a word's uses


@dataclass(frozen=True)
class Completion:
    """`text` replaces the word that has been begun. `symbol` is what one would spell next to get there."""

    text: str
    symbol: str
    weight: float


@dataclass(frozen=True)
class Forecast:
    """`symbols` holds each next symbol's weight, apart from that of the `completions`."""

    symbols: Mapping[str, float]
    completions: Sequence[Completion]


class Predictor:
    """Common words, the care lists, and the words and word pairs of what this person has said.

    `rules` is the `writing` table of a language's file. The `approved` words are offered even if offensive.
    `listed_phrases` are for the list of phrases, if it has more than can be spelled.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        alphabet: Alphabet,
        rules: Mapping[str, Any],
        words: Sequence[str],
        phrases: Sequence[str],
        said: Iterable[str],
        approved: Iterable[str] = (),
        listed_phrases: Sequence[str] = (),
    ) -> None:
        self.alphabet, self.phrases = alphabet, listed_phrases or phrases
        self._lexicon, self._rules, self._phrases = lexicon, rules, phrases
        self._openers: str = rules.get("openers", "")
        self._stops = next((s for letter, s in _SCRIPT_STOPS.items() if letter in alphabet.symbols), _STOPS)
        self.signs = Alphabet([*self._stops, *self._openers, *string.digits])
        care = {lowered(word): word for word in words}
        self._written = ChainMap(care, lexicon.written)  # type: ignore[arg-type]
        self._own = defaultdict(float, dict.fromkeys(care, _CARE_SHARE / max(len(words), 40)))
        self._pairs: defaultdict[str, Counter[str]] = defaultdict(Counter)
        # What was said before the language changed must not bring its letters back.
        self._writable = set(alphabet.symbols + string.digits + lowered("".join([*words, *phrases])))
        for message in (*phrases, *said):
            found = words_in(message)
            for before, word in zip(["", *found], found):
                if self._writable.issuperset(word):
                    self._own[word] += _OWN_WORD
                    self._pairs[before][word] += 1
        self._approved = {*approved, *self._own}
        self.forecast = functools.lru_cache(8)(self._forecast)

    def begun(self, text: str) -> str:
        """The unfinished word at the end of the text."""
        return text.rpartition(SPACE)[2].lstrip(self._openers)

    def with_word(self, text: str, word: str) -> str:
        return text.removesuffix(self.begun(text)) + word + SPACE

    def with_symbol(self, text: str, symbol: str) -> str:
        """A word that this finishes gets its capital, as the speller has no Shift."""
        if symbol != SPACE and symbol not in self._stops:
            return text + symbol
        if word := self.begun(text):
            text = text.removesuffix(word) + self._written.get(word, word)
        if symbol == SPACE:
            return text + SPACE
        return text.rstrip() + SPACE * (symbol in self._rules.get("spaced", "")) + symbol + SPACE

    def offensive_in(self, text: str) -> list[str]:
        return [part for word in words_in(text) for part in self._lexicon.offensive_parts(word)]

    def _forecast(self, text: str, spelled: tuple[str, ...] = ()) -> Forecast:
        """`spelled` are the offensive words that the person has written."""
        prefix = lowered(self.begun(text))
        words, symbols = self._common(prefix, self._approved.union(spelled) if spelled else self._approved)
        again = {word: _OWN_WORD for word in spelled if self._writable.issuperset(word)}
        for source in (self._own, again, self._following(text), self._phrase_ends(text)):
            words.update({word: share for word, share in source.items() if lowered(word).startswith(prefix)})
        unknown = _UNKNOWN_SHARE * (words.total() + sum(symbols.values())) or 1.0
        for symbol, share in self._lexicon.next_letters(prefix, self.alphabet.symbols).items():
            symbols[symbol] += unknown * share * (symbol != SPACE or bool(prefix))
        completions = [
            Completion(self._written.get(word, word), (lowered(word) + SPACE)[len(prefix)], share)
            for word, share in words.most_common()
        ]
        for completion in completions:  # a phrase may bring a letter of its own
            symbols.setdefault(completion.symbol, 0.0)
        if not prefix:
            del symbols[SPACE]
        return Forecast(symbols, completions)

    def _common(self, prefix: str, allowed: Container[str]) -> tuple[Counter[str], dict[str, float]]:
        """After a hyphen or an elision, as in "l'eau", any word may begin anew."""
        lexicon = self._lexicon
        words: Counter[str] = Counter()
        symbols = dict.fromkeys(self.alphabet.symbols, 0.0)
        starts = [("", prefix, 1.0)]
        if (joined := _JOINED.fullmatch(prefix)) and not lexicon.offensive_parts(joined[1]):
            head, tail = joined.groups()
            share = _HYPHENATED * lexicon.share(head[:-1]) if head[-1] == "-" else lexicon.share(head)
            starts += [(head, tail, share)] if share else []
            usual = self._rules.get("after_hyphen", "").split() if share and head[-1] == "-" else []
            words.update({head + end: share / n for n, end in enumerate(usual, 1) if end.startswith(tail)})
        for head, tail, scale in starts:
            for symbol in symbols:
                if not head.endswith("'") or (tail + symbol)[0] in _VOWELS:
                    found, rest = lexicon.starting(tail, symbol, allowed)
                    words.update({head + word: scale * share for word, share in found.items()})
                    symbols[symbol] += scale * rest
        if "-" in symbols:
            symbols["-"] += _HYPHENATED * lexicon.share(prefix)
        return words, symbols

    def _following(self, text: str) -> dict[str, float]:
        finished = words_in(text.rpartition(SPACE)[0])
        seen = self._pairs.get(finished[-1] if finished else "", Counter())
        each = min(_OWN_PAIR, _MOST_PAIR_SHARE / max(1, seen.total()))
        return {word: each * count for word, count in seen.items()}

    def _phrase_ends(self, text: str) -> dict[str, float]:
        """The rest of each phrase that the text begins, once that is more than one word."""
        done, start = len(text) - len(self.begun(text)), lowered(text)
        ends = [phrase[done:] for phrase in self._phrases if lowered(phrase).startswith(start)]
        share = _PHRASE_SHARE * max(1, min(done, _SURE_LETTERS)) / (len(ends if done else self._phrases) + 1)
        return {end: share for end in ends if SPACE in end}
