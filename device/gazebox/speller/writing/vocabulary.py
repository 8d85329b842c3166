"""Decides what can be written, from the language, the carer's file of words and the care lists."""

import functools
import string
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...core import SettingsError
from ...languages import ENGLISH, Language
from ..choices import SPACE
from ._lexicon import Lexicon, matcher
from ._libraries import counted
from ._word_list import WordList, read_word_list
from .alphabet import MOST_LETTERS, Alphabet, letters_of, lowered, words_in
from .prediction import Predictor

_FILE_SHARE = 0.25  # beside the language's own words' 1
_FOREIGN_SHARE = 0.8  # of a carer's words, for their alphabet to replace the language's
_FEWEST_LETTERS = 15  # that can pass for an alphabet
_GUESSED_NOUN = 4  # letters; a shorter word that was not counted is mostly an abbreviation


class Vocabulary:
    """Raises GazeboxError if the language's library cannot be read, or if `strict`, the `word_list`."""

    def __init__(
        self, language: Language = ENGLISH, word_list: Path | None = None, strict: bool = True
    ) -> None:
        self.language = language
        self._rules = rules = language.table("writing")
        self._families = [*rules.get("letters", "").split(), *rules.get("joiners", "")]
        self._unread: str | None = None
        try:
            self._file = read_word_list(word_list, language.code) if word_list else WordList({}, {})
        except SettingsError as error:
            if strict:
                raise
            self._file = WordList({}, {})
            self._unread = f"{error}, and restart the box; until then the speller goes without those words"
        self._file_letters = letters_of(self._file.shares)
        self._replaced = not language.shipped or self._is_foreign(list(self._file.shares))
        writable = set(self._file_letters)
        own = {word: share for word, share in self._file.shares.items() if writable.issuperset(word)}
        self._own = Lexicon(own if self._replaced else {}, self._file.written, {})
        if self._replaced:
            self._common = self._own
        else:
            self._common = (
                _lexicon(language, own, self._file.written) if own else _shipped_lexicon(language.code)
            )

    def shortage(self, words: Sequence[str], phrases: Sequence[str]) -> str | None:
        """What to tell a carer whose file cannot be read, or whose words are too few to show an alphabet."""
        if self._unread:
            return self._unread
        if self._replaced and len(self._own_alphabet([*words, *phrases]).symbols) <= _FEWEST_LETTERS:
            return (
                f"the speller has too few words in the language {self.language.tag} to know its letters; "
                "add care words on the page, or name a file of words in speller.word_list"
            )
        return None

    def predictor(self, words: Sequence[str], phrases: Sequence[str], said: Iterable[str] = ()) -> Predictor:
        """`words` and `phrases` are the care lists, and `said` the earlier messages."""
        listed = words_in(SPACE.join(words))
        if not (self._replaced or self._is_foreign(listed)):
            others = [*self._file_letters, *letters_of(listed)][:MOST_LETTERS]
            alphabet = Alphabet([SPACE, *self._families], others)
            return Predictor(self._common, alphabet, self._rules, words, phrases, said, self._file.shares)
        shipped = {*self.language.words, *self.language.phrases}
        words, own_phrases = ([text for text in texts if text not in shipped] for texts in (words, phrases))
        alphabet = self._own_alphabet([*words, *own_phrases])
        if alphabet.symbols == SPACE:
            alphabet = Alphabet([SPACE, *string.ascii_lowercase])
        return Predictor(self._own, alphabet, {}, words, own_phrases, said, listed_phrases=phrases)

    def _own_alphabet(self, texts: Sequence[str]) -> Alphabet:
        letters = [*self._file_letters, *letters_of(words_in(SPACE.join(texts)))]
        return Alphabet([SPACE, *self._file.alphabet], list(dict.fromkeys(letters))[:MOST_LETTERS])

    def _is_foreign(self, words: Sequence[str]) -> bool:
        letters = set(self._rules.get("letters", ""))
        foreign = [word for word in words if letters.isdisjoint(word)]
        return len(foreign) >= _FOREIGN_SHARE * len(words) and len(letters_of(foreign)) >= _FEWEST_LETTERS


@functools.lru_cache(1)  # a box that restarts in place need not count again
def _shipped_lexicon(code: str) -> Lexicon:
    return _lexicon(Language(code), {}, {})


def _lexicon(language: Language, own: dict[str, float], own_written: dict[str, str]) -> Lexicon:
    rules, found = language.table("writing"), counted(language)
    writable = set(rules["letters"] + rules["joiners"])
    shares = {word: share for word, share in found.shares.items() if writable.issuperset(word)}
    written = {word: text for word, text in own_written.items() if word not in shares}
    if "noun_endings" in rules:
        is_noun, is_other = matcher(rules["noun_endings"]), matcher(rules["other_endings"])
        written |= {
            word: word.capitalize()
            for word in shares
            if is_noun(word)
            or (word in found.uncounted and len(word) >= _GUESSED_NOUN and not is_other(word))
        }
    written |= {lowered(word): word for word in rules.get("capitals", "").split()}
    scale = _FILE_SHARE * sum(shares.values())
    for word, share in own.items():
        shares[word] = shares.get(word, 0.0) + scale * share
    return Lexicon(shares, written, language.table("offensive"))
