"""The default speller: alphabetical ranges and whole words, sized by how likely they are.

The last target is never given to the language model. It is Back inside a group or a list, and Menu
otherwise, which opens the commands. So Delete, Speak and the call are always a few fixed looks away.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...core.common.compat import Json
from ...core.settings import CALL
from ..choices import BACK, BLANK, COMMAND, GROUP, LEAVE, PHRASE, SPACE, TARGET, WORD, Choice
from ..menu import WritingMenu
from ..settings import FEWEST_TARGETS, PREDICTIVE, SPELL, SpellSettings
from ._layout import deepest, lay_out
from .draft import Draft, Place
from .prediction import Forecast, Predictor

DELETE, SPEAK, PHRASES, SIGNS = "Delete", "Speak", "Phrases", "123 . ?"
DELETE_WORD, CLEAR, MENU, MORE = "Delete word", "Clear", "Menu", "More"

_LAST_SHARE = 0.08  # the last target's, before any doubt about the last pick
_MOST_DOUBT = 0.4
_TAKEN_BACK = 0.1  # what is left of the belief in a pick that was undone


class Speller(WritingMenu):
    always_confirms = (
        True  # the call is beside Delete, so one stray pick would ring every few dozen sentences
    )

    def __init__(self, settings: SpellSettings, draft: Draft, predictor: Predictor) -> None:
        super().__init__(SPELL, settings)
        self.draft, self.predictor = draft, predictor
        self._list: str | None = None  # MENU or PHRASES, while one is open
        self._skipped = 0  # entries of that list on earlier pages
        self._laid_out: tuple[object, list[Choice]] = None, []

    def view(self) -> Json:
        letters = GROUP if self.draft.place.groups else "letters"
        page = {MENU: "commands", PHRASES: "phrases", None: letters}[self._list]
        words = [choice.label for choice in self.choices() if choice.kind == WORD]
        return super().view() | {"layout": PREDICTIVE, "page": page, "completions": words}

    def open(self) -> bool:
        self._show(None)
        self.draft.close_groups()
        return super().open() and len(self.frequencies) >= FEWEST_TARGETS

    def choices(self) -> list[Choice]:
        slots = max(len(self.frequencies), FEWEST_TARGETS) - 1
        found = self._page_of_list(slots) if self._list else self._letters(slots)
        if self._list:
            last = Choice(BACK, "Back")
        else:
            share = _LAST_SHARE + min(self.draft.last_step.doubt, _MOST_DOUBT)
            kind, label = (BACK, "Back") if self.draft.place.groups else (COMMAND, MENU)
            last = Choice(kind, label, label, share / (1 - share))
        return found + [Choice(BLANK, "", weight=0.0)] * (slots - len(found)) + [last]

    def undoable(self) -> list[int]:
        """Not Menu, so that noise is no likelier to reach Speak or the call."""
        choices = [] if self._list else self.choices()
        return [index for index, choice in enumerate(choices) if choice.kind not in (COMMAND, BLANK)]

    def take(self, choice: Choice, index: int, probabilities: Sequence[float]) -> str | None:
        if choice.kind == COMMAND:
            return self._obey(choice.value)
        if self._list:
            self._show(None)
        elif choice.kind == BACK:
            self._undo()
        elif not self.draft.move(self._after(choice), index, probabilities):
            self.tone("failed")
        else:
            self.draft.remember(self.predictor.offensive_in(self.draft.text.rpartition(SPACE)[0]))
        return self.name

    def _letters(self, slots: int) -> list[Choice]:
        place, predictor = self.draft.place, self.predictor
        key = place, slots, predictor
        if key != self._laid_out[0]:
            if place.groups[:1] == (predictor.signs.symbols,):
                alphabet, forecast = predictor.signs, Forecast(dict.fromkeys(place.groups[0], 1.0), ())
            else:
                alphabet, forecast = predictor.alphabet, predictor.forecast(place.text, self.draft.spelled)
            group = place.groups[-1] if place.groups else "".join(forecast.symbols)
            looks = deepest(len(forecast.symbols), slots) - len(place.groups)
            self._laid_out = key, lay_out(forecast, alphabet, group, place.passed, slots, looks)
        return self._laid_out[1]

    def _after(self, choice: Choice) -> Place:
        place = self.draft.place
        passed = place.passed | {other.value for other in self.choices() if other.kind == WORD}
        if choice.kind == GROUP:
            return replace(place, groups=(*place.groups, choice.value), passed=passed)
        if choice.kind == WORD:
            return Place(self.predictor.with_word(place.text, choice.value))
        text = self.predictor.with_symbol(place.text, choice.value)
        return Place(text, passed=frozenset() if text.endswith(SPACE) else passed)

    def _page_of_list(self, slots: int) -> list[Choice]:
        entries = (
            self._commands() if self._list == MENU else [Choice(PHRASE, p, p) for p in self.predictor.phrases]
        )
        entries = entries[self._skipped :]
        return entries if len(entries) <= slots else [*entries[: slots - 1], Choice(COMMAND, MORE, MORE)]

    def _commands(self) -> list[Choice]:
        """Always in the same places, whatever the text."""
        step = self.draft.last_step
        restores = len(step.place.text) > len(self.draft.text)
        delete = Choice(COMMAND, "Undo" if restores else DELETE, DELETE, 2 + 4 * step.doubt)
        calls = [Choice(TARGET, t.name, t.name) for t in self.appliances.targets if t.action == CALL]
        call = calls[0] if calls else Choice(TARGET, CALL)
        others = (SPEAK, PHRASES, SIGNS, DELETE_WORD, CLEAR, LEAVE)
        return [delete, call, *(Choice(COMMAND, name, name) for name in others)]

    def _obey(self, command: str) -> str | None:
        if command == MORE:
            self._skipped += len(self.frequencies) - 2
            return self.name
        self._show(command if command in (MENU, PHRASES) else None)
        if command == DELETE:
            self._undo()
        elif command == SPEAK:
            self.draft.remember(self.predictor.offensive_in(self.draft.text))
            self.say(self.draft.send())
        elif command == SIGNS:
            self.draft.move(replace(self.draft.place, groups=(self.predictor.signs.symbols,)))
        elif command == DELETE_WORD:
            self.draft.delete_word()
        elif command == CLEAR:
            self.draft.clear()
        return self.leave() if command == LEAVE else self.name

    def _show(self, name: str | None) -> None:
        self._list, self._skipped = name, 0

    def _undo(self) -> None:
        """The same choices come back, and the detector's runner-up is now the likeliest of them."""
        step = self.draft.undo()
        if len(step.probabilities) == len(self.frequencies):
            self.hint = [
                share * (_TAKEN_BACK * step.doubt if index == step.index else 1)
                for index, share in enumerate(step.probabilities)
            ]
