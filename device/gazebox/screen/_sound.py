"""What the page plays: the buzzer's tones, and a scan's offers as a board with no speech counts them."""

from ..core.board import Board
from ..core.common.compat import Json
from ..station.events import StationEvent


class Sound(Board):
    """`view["tones"]` holds all of one hop's, since a confirmation's beeps and its offer come together."""

    def __init__(self) -> None:
        self.view: Json = {"count": 0, "tone": None, "tones": [], "ring": None}
        self._tones: list[str] = []

    def tone(self, name: str) -> None:
        self._tones.append(name)

    def follow(self, events: list[StationEvent], offers_are_spoken: bool = False) -> None:
        self._tones = []
        for event in events:
            if event["event"] == "tone":
                self.tone(event["name"])
            elif event["event"] == "offer" and offers_are_spoken:
                self.tone("look")
            elif event["event"] == "offer":
                self.offer(event["turn"], event["target"])
            elif event["event"] == "prompt" and not offers_are_spoken:
                self.prompt(event)
            elif event["event"] == "panel":
                self.view = self.view | {"ring": event["ring"]}
        if tones := self._tones:
            self.view = self.view | {"count": self.view["count"] + 1, "tone": tones[-1], "tones": tones}
