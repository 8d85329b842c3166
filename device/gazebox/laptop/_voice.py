"""Speaks cues, offers and the patient's messages: in the browser's voice if it has one, else by espeak-ng."""

import shutil
from collections import deque
from collections.abc import Sequence

from ..core.common.compat import Json
from ..pi.speech import Speech
from ._pages import Pages

_NO_VOICE = (
    "nothing is spoken, as the browser has no voice of its own in this language; "
    "install espeak-ng, or use another browser"
)


class Voice:
    """`lines` are the last few for the page to speak. With no `command` it is silent."""

    def __init__(self, pages: Pages, command: Sequence[str] | None) -> None:
        self.lines: deque[Json] = deque(maxlen=4)
        self._pages, self._wanted = pages, command is not None
        self._program = Speech(command) if command and shutil.which(command[0]) else None
        self._count = 0

    @property
    def problem(self) -> str | None:
        if self._pages.speaks or not self._pages.audible:  # until then it is not known what the page can do
            return None
        return self._program.problem if self._program else _NO_VOICE

    @property
    def by_page(self) -> bool:
        return self._wanted and self._pages.speaks

    def say(self, text: str, at_once: bool = False) -> None:
        """A cue is said `at_once`, as it is no use late."""
        if self.by_page:
            self._count += 1
            self.lines.append({"id": self._count, "text": text, "at_once": at_once})
        elif self._program:
            if at_once:
                self._program.interrupt()
            self._program.say(text)

    def close(self) -> None:
        if self._program:
            self._program.close()
