"""Names each target that a scan offers: aloud if that works, and else by its tones."""

from collections.abc import Callable, Sequence

from .speech import Speech

_CUT_SHORT = "speech does not end before the next offer; check the loudspeaker, or shorten the targets' names"


class Announcer:
    """`count` plays a turn's tones, and `pip` one short note. With no `command` it never speaks."""

    def __init__(
        self, command: Sequence[str] | None, count: Callable[[int, str], None], pip: Callable[[], None]
    ) -> None:
        self._command, self._count, self._pip = command, count, pip
        self.volume = 1.0
        self._speech: Speech | None = None  # its thread starts at the first offer
        self._unheard: tuple[int, str] | None = None  # the offer, while only speech has named it
        self._cut_short = self._prompted = False

    @property
    def problem(self) -> str | None:
        failure = self._speech.problem if self._speech else None
        return failure or (_CUT_SHORT if self._cut_short else None)

    def offer(self, turn: int, name: str) -> None:
        """Speech that has failed is tried all the same, beside the tones, so that it can come back."""
        if self._command:
            self._speech = self._speech or Speech(self._command)
            self._cut_short, self._prompted = self._speech.speaking and not self._prompted, False
            self._speech.interrupt()
        if self._speech and not self.problem:
            self._unheard = turn, name
            self._pip()  # no program can tell that a loudspeaker is unplugged
        else:
            self._unheard = None
            self._count(turn, name)
        if self._speech:
            self._speech.volume = self.volume
            self._speech.say(name)

    def say(self, text: str) -> None:
        """A prompt, which has a tone of its own. It is no problem if an offer cuts it short."""
        if self._command:
            self._prompted = True
            self._speech = self._speech or Speech(self._command)
            self._speech.interrupt()
            self._speech.volume = self.volume
            self._speech.say(text)

    def poll(self) -> None:
        if self._unheard and self.problem:
            self._count(*self._unheard)
            self._unheard = None

    def withdraw(self) -> None:
        self._unheard = None

    def close(self) -> None:
        if self._speech:
            self._speech.close()
