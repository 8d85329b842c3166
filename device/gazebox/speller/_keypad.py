"""Wahnoun's keypad: up to nine keys on the screen, each bound to a target, a phrase or leaving."""

from collections.abc import Sequence

from ..core.settings import KEYPAD
from .choices import COMMAND, LEAVE, PHRASE, TARGET, Choice
from .menu import ChoiceMenu
from .settings import Key, KeypadSettings


class Keypad(ChoiceMenu):
    always_cautious = True  # a pick speaks or switches at once

    def __init__(self, settings: KeypadSettings) -> None:
        super().__init__(KEYPAD, settings)
        self._keys = [_choice(key) for key in settings.keys]

    def choices(self) -> list[Choice]:
        return self._keys

    def take(self, choice: Choice, index: int, probabilities: Sequence[float]) -> str | None:
        return self.leave() if choice.kind == COMMAND else self.name


def _choice(key: Key) -> Choice:
    if key.leave:
        return Choice(COMMAND, key.label, LEAVE)
    return Choice(TARGET if key.target else PHRASE, key.label, key.target or key.say, urgent=key.urgent)
