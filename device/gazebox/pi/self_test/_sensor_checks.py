"""The self-test's steps for the contact check and the warning inputs."""

from collections.abc import Callable
from typing import NamedTuple

from ...core.board import BATTERY, DEAD_BOX, MAINS_LOST
from ...core.signal.amplifier import HIGHEST_BASELINE_UV, LOWEST_BASELINE_UV, ToneMeter
from ..board import PiBoard
from ..pins import Pins, where


class Input(NamedTuple):
    """What the builder does to make it warn, and to end that."""

    name: str
    key: str
    provoke: str
    restore: str


INPUTS = (
    Input(BATTERY, "battery_ok", "Switch the amplifier off", "Switch the amplifier on"),
    Input(MAINS_LOST, "mains_ok", "Unplug the backup supply from the mains", "Plug the backup supply in"),
    Input(DEAD_BOX, "alarm_armed", "Switch the dead-box alarm off", "Switch the dead-box alarm on"),
)


def measure_baseline(board: PiBoard, pins: Pins) -> tuple[float | None, str]:
    """With the leads joined: the test tone if it is as it should be, and what was found."""
    assert board.sensors and board.full_scale_uv
    meter = ToneMeter(board.sensors.test_current, board.full_scale_uv)
    while not meter.over():
        meter.take(board.read())
    if meter.tone_uv is None:
        return None, "samples were lost or at their limit while the test current was on; run it again"
    found = f"{meter.tone_uv:.1f} µV of test tone"
    if meter.tone_uv < LOWEST_BASELINE_UV:
        return None, f"{found}, too little; check the wire from {where(pins.contact_check)}, and source.gain"
    if meter.tone_uv > HIGHEST_BASELINE_UV:
        return None, f"{found}, too much; check that the leads are joined, and source.gain"
    return meter.tone_uv, found


def try_input(board: PiBoard, pins: Pins, each: Input, have_done: Callable[[str], None]) -> str | None:
    """What is wrong with it, if anything. It ends as the box needs it."""
    assert board.sensors
    have_done(each.provoke)
    warned = each.name in board.sensors.troubles()
    have_done(each.restore)
    still = each.name in board.sensors.troubles()
    if warned and not still:
        return None
    pin = where(getattr(pins, each.key))
    if warned:
        batteries = "" if each.name == MAINS_LOST else ", and that the batteries are fresh"
        return f"always warns; check the wire to {pin}{batteries}"
    return f"is inverted; check what drives {pin}" if still else f"never warns; look for a short at {pin}"
