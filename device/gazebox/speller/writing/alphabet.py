"""The symbols that can be written, their order, and how a range of them is named."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from ..choices import SPACE

MOST_LETTERS = 120
JOINERS = "'-׳\u200c\u200d"  # no letters, but inside words: the last two shape Persian and Indic letters

_MOST_LISTED = 3  # letters in a row; more become a range
_MINOR_SCRIPT = 0.2  # of the main one's letters; less is a stray "OK" or "TV"
_SHOWN_AS = {SPACE: "␣", "\u200c": "¦", "\u200d": "⁀"}


def lowered(text: str) -> str:
    """As long as the text, and with its ß, unlike `casefold`."""
    return text.replace("İ", "i").lower()


def tidied(text: str) -> str:
    """One form for what keyboards type in several: accents, curly apostrophes, marks of direction."""
    text = text.translate(
        {0x2019: "'", 0x2010: "-", 0x2011: "-"} | dict.fromkeys((0xAD, 0x200E, 0x200F, 0xFEFF))
    )
    return unicodedata.normalize("NFC", text)


def words_in(text: str) -> list[str]:
    """In lower case. A regular expression's \\w would cut Hindi at every vowel sign."""
    kept = (char if is_letter(char) or char.isdigit() or char in JOINERS else SPACE for char in lowered(text))
    return [word for part in "".join(kept).split() if (word := part.strip("-"))]


def is_letter(char: str) -> bool:
    return unicodedata.category(char)[0] in "LM"


def letters_of(words: Iterable[str]) -> list[str]:
    """The letters and joiners that these words use in their main script, the commonest first."""
    used = Counter(char for word in words for char in word if is_letter(char) or char in JOINERS)
    scripts: Counter[str] = Counter()
    for char, count in used.items():
        scripts[_script(char)] += count
    least = _MINOR_SCRIPT * max(scripts.values(), default=0)
    return [
        char
        for char, _ in used.most_common()
        if char in JOINERS or _script(char) == "COMBINING" or scripts[_script(char)] >= least
    ]


class Alphabet:
    """`families` are in order, each a letter and its accented forms. `others` join their base's."""

    def __init__(self, families: Sequence[str], others: Iterable[str] = ()) -> None:
        self._families = list(families)
        for char in sorted(
            set(others) - set("".join(families)), key=lambda char: (_base(char) != char, char)
        ):
            self._add(char)
        self.symbols = "".join(self._families)
        self._places = {char: place for place, family in enumerate(self._families) for char in family}

    def label(self, symbols: str) -> str:
        runs: list[str] = []
        for symbol in symbols:
            if runs and self._adjoin(runs[-1][-1], symbol):
                runs[-1] += symbol
            else:
                runs.append(symbol)
        return SPACE.join(map(self._name, runs))

    def may_part(self, before: str, after: str) -> bool:
        """Nobody knows whether ê comes before è, so no range may end between them."""
        place = self._places.get(before)
        return place is None or place != self._places.get(after) or self._families[place][0] == before

    def _adjoin(self, before: str, after: str) -> bool:
        if not all(char in self._places and (is_letter(char) or char.isdigit()) for char in (before, after)):
            return False
        alike = _script(before) == _script(after) and _is_mark(before) == _is_mark(after)
        return alike and self._places[after] - self._places[before] in (0, 1)

    def _name(self, run: str) -> str:
        last = self._families[self._places[run[-1]]][0] if run[-1] in self._places else run[-1]
        if len(run) <= _MOST_LISTED or last not in run[1:]:
            return SPACE.join(map(shown, run))
        return f"{shown(run[0])}–{shown(last)}"

    def _add(self, char: str) -> None:
        for place, family in enumerate(self._families):
            if _base(char) in family:
                self._families[place] += char
                return
        letters = [place for place, family in enumerate(self._families) if family not in JOINERS]
        self._families.insert(len(self._families) if char in JOINERS else max(letters, default=-1) + 1, char)


def shown(symbol: str) -> str:
    """A combining mark gets a dotted circle to sit on."""
    return "◌" + symbol if _is_mark(symbol) else _SHOWN_AS.get(symbol, symbol)


def _is_mark(char: str) -> bool:
    return unicodedata.category(char)[0] == "M"


def _script(char: str) -> str:
    return unicodedata.name(char, "").partition(SPACE)[0]


def _base(char: str) -> str:
    """e for é, l for ł, and σ for ς. Unicode's names know more of these than its decompositions do."""
    name = unicodedata.name(char, "").partition(" WITH ")[0].replace(" FINAL", "").replace(" DOTLESS", "")
    try:
        return unicodedata.lookup(name)
    except KeyError:
        return char
