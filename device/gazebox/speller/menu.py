"""What both layouts of the speller add to a menu: groups of symbols, and the care lists."""

from ..core.choosing.menus.choices import ChoiceMenu
from ..core.common.compat import Json
from ._care import CareLists
from .choices import GROUP, Choice
from .settings import SpellSettings


class WritingMenu(ChoiceMenu):
    def __init__(self, name: str, settings: SpellSettings) -> None:
        super().__init__(name, settings)
        self.lists = CareLists()

    def say(self, text: str, urgent: bool | None = None) -> None:
        """The page shows what is written, even where the lamps flicker."""
        if text:
            self.appliances.say(text, self.is_urgent(text) if urgent is None else urgent, shown=True)

    def is_urgent(self, text: str) -> bool:
        return self.lists.is_urgent(text)

    def _shown(self, choice: Choice, hz: float) -> Json:
        shown = super()._shown(choice, hz)
        return shown | {"symbols": list(choice.value)} if choice.kind == GROUP else shown
