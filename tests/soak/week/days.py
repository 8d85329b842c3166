"""How the box is set up on each day. A longer run goes round again."""

from typing import NamedTuple

from ..room import CAP

QUIET_HOURS = "00:00-08:00"  # the last third of a day, which starts at eight


class Day(NamedTuple):
    choose: str
    electrodes: tuple = ()
    quiet: bool = False


WEEK = (
    Day("look"),
    Day("scan"),
    Day("look", CAP, quiet=True),
    Day("look", quiet=True),
    Day("scan", CAP, quiet=True),
    Day("look"),
    Day("look"),
)
