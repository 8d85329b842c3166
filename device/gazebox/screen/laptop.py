"""What the page needs of a laptop on which it stands in for the lamps, the button and the buzzer."""

from collections.abc import Callable
from typing import Any

from ..core import Board
from ..core.common.compat import Json
from ..pi.speech import Speaker
from ..station.extension import Extension
from ..station.settings import FLICKER_WARNING

MESSAGES = ("present", "try_out", "get_report", "quit")
WARNING = FLICKER_WARNING.replace("This box flickers lamps", "Lamps on this screen will flicker").replace(
    "press the button, cover the lamps", "press Escape, shut the lid"
)


class Laptop(Extension):
    """With a `headset` on a real head, a look counts only while the page draws it."""

    board: Board
    clock: Callable[[], float]
    headset: bool
    voice: Speaker

    @property
    def names_offers(self) -> bool:
        """A scan's offers are spoken, so the page need not count them in tones."""
        raise NotImplementedError

    def timing(self) -> Json:
        """The last flicker's `start` in Unix seconds and the `pace` of the headset's clock, if known."""
        raise NotImplementedError

    def view(self) -> Json:
        raise NotImplementedError

    def obey(self, client: int, kind: str, fields: Json) -> Any:
        """Any message of a page, for those that concern it. Only MESSAGES have an answer."""
        raise NotImplementedError
