"""The care words and phrases that a carer edits."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

from ..core import GazeboxError
from ..core.settings import LONGEST_PHRASE
from ..languages import ENGLISH, Language
from .writing.alphabet import tidied, words_in

MOST_WORDS, MOST_PHRASES, LONGEST_WORD = 500, 100, 30

_ACCENTS = dict.fromkeys(range(0x300, 0x370))


@dataclass(frozen=True)
class CareLists:
    """`earlier` are the lists of the other languages that this box has used."""

    words: tuple[str, ...] = field(default_factory=lambda: ENGLISH.words)
    phrases: tuple[str, ...] = field(default_factory=lambda: ENGLISH.phrases)
    urgent: tuple[str, ...] = field(default_factory=lambda: ENGLISH.urgent)  # of the phrases
    language: Language = ENGLISH
    earlier: Sequence["CareLists"] = field(default=(), compare=False)

    @classmethod
    def shipped(cls, language: Language) -> "CareLists":
        return cls(language.words, language.phrases, language.urgent, language)

    @classmethod
    def checked(
        cls, words: Any, phrases: Any, urgent: Any = None, before: "CareLists | None" = None
    ) -> "CareLists":
        """Blank lines and repeats are dropped. Raises GazeboxError.

        They are in the language of those `before`. With no `urgent`, each phrase is as urgent as it was.
        """
        before = before or cls()
        words = _tidy(words, "word", MOST_WORDS, LONGEST_WORD)
        phrases = _tidy(phrases, "phrase", MOST_PHRASES, LONGEST_PHRASE)
        if urgent is None:
            urgent = list(filter(before.is_urgent, phrases))
        marked = {text.lower() for text in _tidy(urgent, "urgent phrase", MOST_PHRASES, LONGEST_PHRASE)}
        if strays := marked - {phrase.lower() for phrase in phrases}:
            raise GazeboxError(f"the urgent phrase {min(strays)!r} is not among the phrases; add it there")
        urgent = tuple(phrase for phrase in phrases if phrase.lower() in marked)
        lists = cls(words, phrases, urgent, before.language, before.earlier)
        for word in lists.words:
            if " " in word:
                raise GazeboxError(f"the care word {word!r} is several words; move it to the phrases")
        return lists

    def is_urgent(self, text: str) -> bool:
        """The carer's mark decides for a listed phrase. Any other text is urgent if it holds an urgent one.

        A shipped phrase counts even where the list lacks it. A listed single word must be the whole text.
        What rang in an earlier language rings still, as a key or the unspoken text may be from then.
        Its cries do not, as "pain" is bread in French.
        """
        return self._holds_urgent(text) or self._is_cry(text)

    def _holds_urgent(self, text: str) -> bool:
        gist = partial(_gist, language=self.language)
        said, listed = gist(text), set(map(gist, self.phrases))
        urgent = set(map(gist, self.urgent))
        if said in listed:
            return said in urgent
        ordinary = listed - urgent
        shipped = self._in_force([*self.language.urgent, *self.language.table("care").get("also_urgent", ())])
        sought = [words for words in urgent if " " in words] + [
            words for words in shipped if not any(f"{other} ".startswith(f"{words} ") for other in ordinary)
        ]
        return any(_holds(said, words) for words in sought) or any(
            lists._holds_urgent(text) for lists in self.earlier
        )

    def _is_cry(self, text: str) -> bool:
        """Such as "help me, please", but not "thanks for your help"."""
        gist, care = partial(_gist, language=self.language), self.language.table("care")
        said, cries = gist(text), self._in_force(care.get("cries", ()))
        if said in map(gist, self.phrases) or not any(_holds(said, cry) for cry in cries):
            return False
        known = sorted([*cries, *map(gist, care["urging"])], key=len, reverse=True)
        return bool(re.fullmatch(f"(?:(?:{'|'.join(map(re.escape, known))}) )+", f"{said} "))

    def _in_force(self, wordings: Sequence[str]) -> list[str]:
        """Their gists, but for the parts of a shipped urgent phrase that the carer has unticked."""
        gist = partial(_gist, language=self.language)
        ordinary = set(map(gist, self.phrases)) - set(map(gist, self.urgent))
        unticked = ordinary.intersection(map(gist, self.language.urgent))
        return [words for words in map(gist, wordings) if not any(_holds(each, words) for each in unticked)]


def _holds(text: str, words: str) -> bool:
    return f" {words} " in f" {text} "


@lru_cache(8 * MOST_PHRASES)  # every view of a page of phrases asks again
def _gist(text: str, language: Language) -> str:
    """The words alone, however they were cased, accented, punctuated or shortened."""
    bare = unicodedata.normalize("NFD", tidied(text).casefold()).translate(_ACCENTS)
    care = language.table("care")
    if negation := care.get("negation"):  # as one word with the next, "no tengo dolor" holds no "tengo dolor"
        bare = re.sub(rf"\b{negation} +(?!{negation}\b)", negation, bare)
    padded = " " + " ".join(words_in(bare.replace("-", " "))) + " "
    for short, full in care.get("same_as", {}).items():
        padded = padded.replace(f" {short} ", f" {full} ")
    return padded.strip() or text


def is_plain(text: str) -> bool:
    return not any(unicodedata.category(char) in ("Cc", "Cs") for char in text)


def _tidy(entries: Any, what: str, most: int, longest: int) -> tuple[str, ...]:
    if not isinstance(entries, list | tuple) or not all(isinstance(entry, str) for entry in entries):
        raise GazeboxError(f"the care {what}s are not a list of text; give one {what} a line")
    kept: dict[str, str] = {}
    for entry in entries:
        text = " ".join(tidied(entry).split())
        if len(text) > longest or not is_plain(text):
            raise GazeboxError(
                f"the care {what} {text[:30]!r} must be plain text of up to {longest} characters"
            )
        if text:
            kept.setdefault(text.lower(), text)
        if len(kept) > most:
            raise GazeboxError(f"there are more than {most} care {what}s; remove some")
    return tuple(kept.values())
