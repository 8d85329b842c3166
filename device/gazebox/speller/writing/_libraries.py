"""How common a language's words are, by pyspellchecker and wordfreq.

The first counts film subtitles, which are nearer to talk. But it lacks Spanish verb forms, French elisions,
Russian's в, с and к, and counts for most German nouns. The second has those, but writes ß as ss.
"""

import contextlib
import gzip
import heapq
import importlib.util
import json
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...core import GazeboxError
from ...languages import Language
from ...workers.installing import how_to_install

_COMMON_WORDS = 30_000
_UNCOUNTED = 50  # what pyspellchecker gives a word that only its dictionary has
_CHUNK_CHARACTERS = 200_000
_LAST_ENTRY = re.compile(r".*\d(?=,)", re.DOTALL)

_SUBTITLES_SHARE = 0.4  # of a word that both know
_ALONE_SHARE = 0.45  # of a word that only wordfreq counted
_FIRST_JOINED = 1e-3  # the share of the first of the file's `joined`; the nth has an nth of it
_LISTED_ELISIONS = 0.6  # of an elided word's uses
_FLATTENING = 0.85  # written language overrates its small words, such as "of" and "in"


@dataclass
class Counted:
    """The `uncounted` are real words of which the subtitles have no count."""

    shares: dict[str, float]
    uncounted: set[str] = field(default_factory=set)


def counted(language: Language) -> Counted:
    rules = language.table("writing")
    if "from_wordfreq" not in rules:
        return Counted(_subtitles(language.code, {})[0])
    general = _general(language.code, rules["from_wordfreq"])
    subtitles, spellings = _subtitles(language.code, general)
    found = Counted({word: _SUBTITLES_SHARE * share for word, share in subtitles.items()})
    for word, share in general.items():
        for spelling in spellings.get(word, (word,)):
            known = spelling in subtitles
            weight = 1 - _SUBTITLES_SHARE if known else _ALONE_SHARE
            found.shares[spelling] = found.shares.get(spelling, 0.0) + weight * share
            if word in spellings and not known:
                found.uncounted.add(spelling)
    _join(found.shares, general, rules)
    found.shares = {
        word: share**_FLATTENING
        for word, share in found.shares.items()
        if len(word) > 1 or word in rules["short"]
    }
    return found


def _join(shares: dict[str, float], general: dict[str, float], rules: dict[str, Any]) -> None:
    """Both libraries cut words at a hyphen or an elision. An entry such as "l'" stands for its other uses."""
    for rank, word in enumerate(rules.get("joined", "").split(), 1):
        shares[word] = _FIRST_JOINED / rank
    for head, listed in rules.get("elided", {}).items():
        share, tails = general.get(head, 0.0), listed.split()
        shares.pop(head, None)
        shares[f"{head}'"] = (1 - _LISTED_ELISIONS) * share
        total = sum(1 / rank for rank in range(1, len(tails) + 1))
        for rank, tail in enumerate(tails, 1):
            shares[f"{head}'{tail}"] = _LISTED_ELISIONS * share / (rank * total)


def _general(code: str, count: int) -> dict[str, float]:
    """The file is a header, then a list of words for each hundredth of a power of ten, from a share of 1.

    wordfreq's own functions would hold all of Russian's 700,000 words at once.
    """
    path = _folder_of("wordfreq") / "data" / f"large_{code}.msgpack.gz"
    import msgpack

    shares: dict[str, float] = {}
    with _reading(path, "wordfreq"), gzip.open(path) as file:
        bands = msgpack.Unpacker(file)
        length = bands.read_array_header()
        if bands.unpack() != {"format": "cB", "version": 1}:
            raise ValueError
        for band in range(length - 1):
            shares |= dict.fromkeys(bands.unpack(), 10 ** (-band / 100))
            if len(shares) >= count:
                break
    return shares


def _subtitles(code: str, general: dict[str, float]) -> tuple[dict[str, float], dict[str, list[str]]]:
    """The commonest words' shares, and how the dictionary spells each of the `general` words."""
    counts: dict[str, int] = {}
    spellings: dict[str, list[str]] = {}
    for part in _parts(_folder_of("spellchecker") / "resources" / f"{code}.json.gz"):
        for word, count in part.items():
            if count > _UNCOUNTED:
                counts[word] = count
            if (folded := word.replace("ß", "ss")) in general:
                spellings.setdefault(folded, []).append(word)
        if len(counts) > 2 * _COMMON_WORDS:
            counts = _commonest(counts)
    counts = _commonest(counts)
    total = sum(counts.values())
    return {word: count / total for word, count in counts.items()}, spellings


def _commonest(counts: dict[str, int]) -> dict[str, int]:
    return {word: counts[word] for word in heapq.nlargest(_COMMON_WORDS, counts, key=counts.__getitem__)}


def _parts(path: Path) -> Iterator[dict[str, int]]:
    """One JSON object, in pieces: `SpellChecker` would hold all of Portuguese's 400,000 words at once."""
    with _reading(path, "spellchecker"), gzip.open(path, "rt", encoding="utf-8") as file:
        text = file.read(_CHUNK_CHARACTERS)
        while more := file.read(_CHUNK_CHARACTERS):
            if whole := _LAST_ENTRY.match(text):
                yield json.loads(whole.group() + "}")
                text = "{" + text[whole.end() + 1 :]
            text += more
        yield json.loads(text)


@contextlib.contextmanager
def _reading(path: Path, library: str) -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, ValueError, zlib.error):
        raise GazeboxError(
            f"the dictionary {path} cannot be read; {how_to_install(library, 'screen')}"
        ) from None


def _folder_of(library: str) -> Path:
    found = importlib.util.find_spec(library)
    if not (found and found.origin):
        raise GazeboxError(f"word completion needs {library}; {how_to_install(library, 'screen')}")
    return Path(found.origin).parent
