"""Reads a carer's file of words: a list with or without counts, a spreadsheet's export, or plain prose."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from ...core import SettingsError
from ...formats.text import read_text
from .alphabet import JOINERS, MOST_LETTERS, is_letter, letters_of, lowered, tidied

MOST_BYTES, MOST_WORDS, LONGEST_WORD = 1_000_000, 50_000, 30

# What Windows and its spreadsheets mean by "ANSI" or "CSV" where each language is spoken.
_CODE_PAGES = {
    "cp1250": "bs cs hr hu pl ro sk sl sq",
    "cp1251": "be bg kk ky mk mn ru sr uk",
    "cp1253": "el",
    "cp1254": "az tr",
    "cp1255": "he yi",
    "cp1256": "ar fa ur",
    "cp1257": "et lt lv",
    "cp1258": "vi",
    "cp874": "th",
}
_ALPHABET = re.compile(r'^"?alphabet\s*:(.*)', re.IGNORECASE | re.MULTILINE)
_NUMBER = re.compile(r"\d+(?:[., \u00a0\u202f']\d{3}(?!\d))*(?:[.,]\d+)?(?:[eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[., \u00a0\u202f']\d{3})+")
_FIELDS = re.compile(r"[\t;|]|,(?=\D)|(?<=\D),")
_HEADINGS = {"word", "words", "count", "counts", "frequency", "rank"}
_RANKED = 100  # with no counts, the first word is twice as likely as this one


@dataclass(frozen=True)
class WordList:
    """`shares` are by the word in lower case, and `written` has those with capitals."""

    shares: dict[str, float]
    written: dict[str, str]
    alphabet: str = ""  # if the file gave its letters in order


def read_word_list(path: Path, code: str) -> WordList:
    """Raises SettingsError. `code` is the language's, which says what a file that is not Unicode holds."""
    page = next((page for page, codes in _CODE_PAGES.items() if code in codes.split()), None)
    text = tidied(read_text(path, "word list", MOST_BYTES, SettingsError, page))
    alphabet = "".join(dict.fromkeys(filter(is_letter, lowered("".join(_ALPHABET.findall(text))))))
    gaps = {ord(char): " " for char in set(text) if not (is_letter(char) or char in JOINERS)}
    lines = [line for line in _ALPHABET.sub("", text).splitlines() if not line.lstrip('" \t').startswith("#")]
    rows = [(words, line) for line in lines if (words := _words(line.translate(gaps)))]
    if rows and _HEADINGS.issuperset(map(lowered, rows[0][0])) and _number(rows[0][1]) is None:
        del rows[0]
    counts = _counts(rows)
    shares: Counter[str] = Counter()
    written: dict[str, str] = {}
    for word, count in counts:
        key = lowered(word)
        shares[key] += count  # type: ignore[assignment]
        if written.get(key) != key:  # a word that is ever in lower case only began a sentence
            written[key] = word
    _check(path, list(shares), alphabet, text)
    written = {key: word for key, word in written.items() if word != key}
    total = sum(shares.values())
    # Capitals on nearly every word are a spreadsheet's doing, and say nothing.
    names = written if len(written) < 0.9 * len(shares) else {}
    return WordList({word: share / total for word, share in shares.items()}, names, alphabet)


def _words(line: str) -> list[str]:
    found = (word.strip("-'") for word in line.split())
    return [word for word in found if len(word) <= LONGEST_WORD and any(map(is_letter, word))]


def _counts(rows: list[tuple[list[str], str]]) -> list[tuple[str, float]]:
    """Where most lines have a count, several words before the first are a title, and a sum is no word."""
    numbers = [_number(line) for _, line in rows]
    given = [number for number in numbers if number is not None]
    if 2 * len(given) < len(rows) or not given:
        words = [word for found, _ in rows for word in found]
        in_order = len(set(words)) > 0.9 * len(words)  # a list, as prose repeats itself
        return [(word, 1 / (_RANKED + rank) if in_order else 1.0) for rank, word in enumerate(words)]
    start = next(n for n, (words, _) in enumerate(rows) if numbers[n] is not None or len(words) == 1)
    if len(given) > 2 and given[-1] == sum(given[:-1]) and given[:3] != [1, 2, 3]:
        rows = rows[:-1]
    if len(given) > 2 and given == [given[0] + step for step in range(len(given))]:  # the lines' numbers
        return [(words[0], 1 / (_RANKED + rank)) for rank, (words, _) in enumerate(rows[start:])]
    least = min((number for number in given if number), default=1.0)
    return [(words[0], number or least) for (words, _), number in zip(rows[start:], numbers[start:])]


def _number(line: str) -> float | None:
    """The last one on the line, as a rank may come first."""
    found = [number for field in _FIELDS.split(line) for number in _NUMBER.findall(field)]
    if not found:
        return None
    digits = re.sub(r"\D", "", found[-1]) if _THOUSANDS.fullmatch(found[-1]) else found[-1].replace(",", ".")
    try:
        return min(float(digits), 1e15)
    except ValueError:
        return None


def _check(path: Path, words: list[str], alphabet: str, text: str) -> None:
    if text.count("?") > len(text) / 3:
        raise SettingsError(f"the word list {path} lost its letters when it was saved; save it as UTF-8")
    if not words:
        raise SettingsError(f"the word list {path} holds no words; give one word a line")
    if len(words) > MOST_WORDS:
        raise SettingsError(f"the word list {path} has over {MOST_WORDS:,} words; keep the commonest")
    if len({*letters_of(words), *alphabet}) > MOST_LETTERS:
        raise SettingsError(
            f"the word list {path} uses over {MOST_LETTERS} different letters; give words of one alphabet"
        )
