"""The voice of every menu and phrase. What it has taken on and then fails to say rings the call."""

from collections.abc import Callable

from ..pi.speech import Speaker
from ..station.extension import Hub
from .settings import SpellerSettings

ON, OFF = "on", "off"

_LETTERS_A_WORD = 5
_OWED_S = 30  # speech that has not failed by then has been heard


class SpokenVoice:
    """The core's `Voice`. It is OFF until it has `speech`, from the start or by `use`."""

    def __init__(
        self, settings: SpellerSettings, speech: Speaker | None, is_urgent: Callable[[str], bool]
    ) -> None:
        self._settings, self._is_urgent = settings, is_urgent
        self._speech = speech if settings.speech else None
        self._problem: str | None = None
        self._owed: dict[str, float] = {}  # when each phrase that no screen shows was taken on

    def start(self, hub: Hub) -> None:
        self._hub = hub

    def use(self, speech: Speaker) -> None:
        self._speech = speech

    def on_hop(self) -> None:
        if self._speech and self._speech.problem != self._problem:
            self._problem = self._speech.problem
            self._hub.notice("speech", self._problem)
        if self._owed:
            self._ring_for_unspoken()

    def close(self) -> None:
        if self._speech:
            self._speech.close()

    @property
    def state(self) -> str:
        return OFF if not self._speech else "failed" if self._speech.problem else ON

    def say(self, text: str) -> None:
        if self._speech:
            self._speech.say(text)

    def undertakes(self, text: str) -> bool:
        if self.state == ON:
            self._owed[text] = self._hub.status()["t"]
        return self.state == ON

    def seconds_for(self, text: str) -> float:
        seconds = 60 * len(text) / (_LETTERS_A_WORD * self._settings.words_per_minute)
        return seconds if self.state == ON else 0.0

    def translate(self, label: str) -> str:
        return self._settings.language.translate(label)

    def is_urgent(self, text: str) -> bool:
        return self._is_urgent(text)

    def _ring_for_unspoken(self) -> None:
        now = self._hub.status()["t"]
        self._owed = {text: at for text, at in self._owed.items() if now - at < _OWED_S}
        if self.state != ON:
            owed, self._owed = self._owed, {}
            for text in owed:
                self._hub.do(self._hub.box.ring(text))
