"""The demo's output where there is no terminal to draw on."""

import json
from typing import Protocol

from gazebox.core.events import Event
from gazebox.sim import Bedside

from ..wording import describe


class View(Protocol):
    def say(self, seconds: float, text: str) -> None:
        """Tell what the people do."""

    def show(self, bedside: Bedside, events: list[Event]) -> None:
        """Show a quarter of a second of the box."""


def words(event: Event, bedside: Bedside) -> str | None:
    """With what the box would say aloud."""
    if event["event"] == "keys":
        return f'names its lamps: "{event["text"]}"'
    if event["event"] == "speak":
        return f'says "{event["text"]}"'
    return describe(event, not bedside.box.settings.scans)


class JsonView:
    def say(self, seconds: float, text: str) -> None:
        print(json.dumps({"t": seconds, "event": "story", "text": text}))

    def show(self, bedside: Bedside, events: list[Event]) -> None:
        for event in events:
            print(json.dumps(event))


class PlainView:
    def say(self, seconds: float, text: str) -> None:
        print(f"{seconds:6.1f} s  {text}")

    def show(self, bedside: Bedside, events: list[Event]) -> None:
        for event in events:
            if line := words(event, bedside):
                print(f"{event['t']:6.1f} s      box: {line}")
