"""Gives each key a place on a page, beside the call, the way out and More."""

from ...common.compat import Sequence
from .choices import BLANK, COMMAND, Choice

MORE = "More"
NOTHING = Choice(BLANK, "")


def count_pages(keys: int, places: int) -> int:
    return 1 if keys <= places - 2 else -(-keys // (places - 3))


def lay_out(keys: Sequence[Choice], places: int, page: int, kept: dict[int, Choice]) -> list[Choice]:
    """`kept` are the call and the way out, by their places. More is in the same place on every page."""
    laid = [kept.get(place, NOTHING) for place in range(places)]
    free = [place for place in range(places) if place not in kept]
    if len(keys) > len(free):
        laid[free.pop()] = Choice(COMMAND, MORE, MORE)
    for place, key in zip(free, keys[page * len(free) :]):
        laid[place] = key
    return laid
