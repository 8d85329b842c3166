"""Ansari's speller as published: five groups of six symbols and Delete, two looks a character."""

import string
from collections.abc import Sequence

from ...core.common.compat import Json
from ..choices import COMMAND, GROUP, SPACE, SYMBOL, Choice, of_symbols
from ..menu import WritingMenu
from ..settings import ANSARI, SPELL, SpellSettings
from .draft import LONGEST_TEXT, Draft, Place

DASH = "-"
_SYMBOLS = string.ascii_uppercase + DASH + "!&*"
_FRONT = [of_symbols(_SYMBOLS[start : start + 6]) for start in range(0, 30, 6)] + [Choice(COMMAND, "Delete")]


class AnsariSpeller(WritingMenu):
    """The layout has no Back, Speak or space. A dash parts words, and leaving speaks the new ones."""

    def __init__(self, settings: SpellSettings, draft: Draft) -> None:
        super().__init__(SPELL, settings)
        self.draft = draft
        self._group = ""
        self._unspoken = 0  # symbols at the end of the text

    def view(self) -> Json:
        return super().view() | {
            "layout": ANSARI,
            "page": GROUP if self._group else "letters",
            "completions": [],
        }

    def open(self) -> bool:
        self._group = ""
        return super().open() and len(self.frequencies) == len(_FRONT)

    def choices(self) -> list[Choice]:
        return [of_symbols(symbol) for symbol in self._group] or _FRONT

    def prior(self) -> None:
        return None

    def take(self, choice: Choice, index: int, probabilities: Sequence[float]) -> str | None:
        self._group = choice.value if choice.kind == GROUP else ""
        text = self.draft.text
        if choice.kind == SYMBOL:
            text = (text + choice.value)[-LONGEST_TEXT:]  # the patient cannot clear it, so the oldest goes
            self.draft.move(Place(text))
            self._unspoken += 1
        elif choice.kind == COMMAND and text:
            self.draft.move(Place(text[:-1]))
            self._unspoken = max(0, self._unspoken - 1)
        elif choice.kind == COMMAND and len(self.draft.last_step.place.text) > 1:
            self.draft.undo()  # brings back a text that the carer cleared
        return self.name

    def leave(self) -> str | None:
        text = self.draft.text
        if self._unspoken:
            start = text.rfind(DASH, 0, max(0, len(text) - self._unspoken)) + 1
            # In lower case, or short words would be read out as initials.
            self.say(text[start:].lower().replace(DASH, SPACE).strip())
        self._unspoken = 0
        return super().leave()
