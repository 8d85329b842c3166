"""The demo on a terminal: the story scrolls by above a live panel of the box."""

import time
from typing import Self

from rich.console import Console, Group
from rich.live import Live
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from gazebox.core.common.time import HOP_S
from gazebox.core.events import Event
from gazebox.core.states import CALIBRATING, CHOOSING, ELECTRODES_OFF, SCANNING, SETTLING, STATES
from gazebox.core.status import Status
from gazebox.sim import Bedside

from ..wording import describe_step
from .story import open_menu
from .views import words

_CALIBRATION_HASTE = 4
_BAR_WIDTH = 28
_STYLES = {"fault": "bold red", "switch": "bold green", "calibrated": "bold green"}


class LiveView:
    def __init__(self, speed: float) -> None:
        self._speed = speed
        self._live = Live(console=Console(), refresh_per_second=12)

    def __enter__(self) -> Self:
        self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def say(self, seconds: float, text: str) -> None:
        self._print(seconds, Text(text, "bold"))

    def show(self, bedside: Bedside, events: list[Event]) -> None:
        for event in events:
            if line := words(event, bedside):
                self._print(event["t"], Text(f"    box: {line}", _STYLES.get(event["event"], "cyan")))
        speed = self._speed * (_CALIBRATION_HASTE if bedside.box.state == CALIBRATING else 1)
        self._live.update(_panel(bedside, speed))
        time.sleep(HOP_S / speed)

    def _print(self, seconds: float, text: Text) -> None:
        row = Table.grid(padding=(0, 2))
        row.add_column(style="dim", no_wrap=True)
        row.add_row(f"{seconds:4.0f} s", text)
        self._live.console.print(row)


def _panel(bedside: Bedside, speed: float) -> Panel:
    status, board = bedside.box.status(), bedside.board
    scans = bedside.box.settings.scans
    unused = (ELECTRODES_OFF, *((CHOOSING, SETTLING) if scans else (SCANNING,)))
    reached = [state for state in STATES if state not in unused]
    states = Text(" ").join(
        Text(f" {state} ", "bold reverse" if state == status["state"] else "dim") for state in reached
    )
    rows = Table.grid(padding=(0, 2))
    for width in (12, 11, _BAR_WIDTH, 9):
        rows.add_column(width=width, no_wrap=True)
    rows.add_row("eyes closed", "", _bar(status["eyes_closed"]), "")
    for index, (target, meaning) in enumerate(zip(status["targets"], _meanings(bedside))):
        evidence = status["evidence"][index] if index < len(status["evidence"]) else 0.0
        lit = index == board.steady or (index < len(board.lamps) and board.lamps[index])
        how = ("offered" if lit else "") if scans else f"{target['hz']:g} Hz"
        lamp = Text(f"{'●' if lit else '○'} {how}", "yellow" if lit else "dim")
        relay = Text("relay ON", "bold green") if board.relays[index] else Text("relay off", "dim")
        switches = meaning == target["name"] and target["action"] != "menu"
        rows.add_row(meaning, lamp, _bar(evidence), relay if switches else "")
    title = f"gazebox, with a simulated patient, at {speed:g} × real time"
    return Panel(Group(states, "", rows, "", _footer(status, board.ring)), title=title, expand=False)


def _meanings(bedside: Bedside) -> list[str]:
    """Of each lamp, which a menu or a question borrows."""
    box, menu = bedside.box, open_menu(bedside.box)
    names, asked = [target.name for target in box.settings.targets], box.status()["leading"]
    if box.settings.scans and (menu or asked):
        return [box.status()["offered"] or "" if n == bedside.board.steady else "" for n in range(len(names))]
    if asked:
        return [{asked["yes"]: "Yes", asked["no"]: "No", "call": "call"}.get(name, "") for name in names]
    return [choice.label for choice in menu.choices()] if menu else names


def _bar(share: float) -> Text:
    filled = round(share * _BAR_WIDTH)
    return Text.assemble(("█" * filled, "cyan"), ("·" * (_BAR_WIDTH - filled), "dim"))


def _footer(status: Status, ring: str | None) -> Text:
    trouble = status["signal"]["trouble"]
    footer = Text(f"signal: {trouble or 'good'}", "red" if trouble else "green")
    if calibration := status["calibration"]:
        footer.append(
            f"   calibration {calibration['progress']:.0%}: {describe_step(calibration)}", "default"
        )
    if ring:
        footer.append(f"   buzzer: {ring}", "bold red")
    return footer
