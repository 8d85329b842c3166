"""Finds the channel that the user means, or the one nearest the visual cortex."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ._sites import OCCIPITAL, rank, site_and_reference, words
from .recording import RecordingError, Request, shown

_ELSEWHERE = re.compile(r"(fp|af|f|fc|ft|c|cp|t|tp|p)(z|\d\d?)")
_MOST_LISTED = 40


class Choice(NamedTuple):
    """One channel's index, or two to subtract."""

    name: str
    indices: tuple[int, ...]


def names(request: Request, choices: Sequence[Choice]) -> tuple[str, list[str]]:
    """A Recording's `channel` and `electrodes`."""
    each = [choice.name for choice in choices]
    return ", ".join(each), [] if request.channels is None else each


def choose(request: Request, labels: Sequence[str], usable: Sequence[int] | None = None) -> Choice:
    """`usable` are the channels that could be EEG, where the file tells."""
    if request.channel is not None:
        wanted = request.channel.strip()
        if choice := named(wanted, labels):
            return choice
        raise RecordingError(f"it has no channel '{shown(wanted)}'; choose from {listing(labels)}")
    candidates = list(usable or range(len(labels)))
    best = min(candidates, key=lambda index: rank(labels[index]))
    name = labels[best]
    occipital = rank(name) < rank("")
    if len(candidates) > 1 and not occipital:
        raise RecordingError(
            "no label shows an occipital channel (Oz, O1, O2); choose one with --channel, "
            f"by name or number: {listing(labels)}"
        )
    if len(labels) > 1:
        request.notes.append(f"using channel {shown(name)}, of {len(labels)} (--channel chooses another)")
    if not occipital and any(_ELSEWHERE.fullmatch(word) for word in words(name)):
        request.notes.append(f"{shown(name)} is not over the visual cortex, so responses will be weak")
    return Choice(name, (best,))


def find(wanted: str, labels: Sequence[str]) -> int | None:
    """By exact label, then in any case, then without decoration ("EEG O2-REF" is O2), then by number."""
    for form in (str, str.casefold, _bare):
        matches = [index for index, label in enumerate(labels) if form(label) == form(wanted) != ""]
        if len(matches) > 1:
            raise RecordingError(
                f"several channels are called {shown(wanted)}; use a number: {listing(labels)}"
            )
        if matches:
            return matches[0]
    number = re.fullmatch(r"(?:ch(?:annel)?\s*)?([0-9]{1,5})", wanted, re.IGNORECASE)
    return int(number[1]) - 1 if number and 1 <= int(number[1]) <= len(labels) else None


def is_electrode(label: str) -> bool:
    found = words(label)
    return 0 < len(found) <= 2 and all(word in OCCIPITAL or _ELSEWHERE.fullmatch(word) for word in found)


def listing(labels: Sequence[str], most: int = _MOST_LISTED) -> str:
    some = [f"{number} = {shown(label)}" for number, label in enumerate(labels[:most], 1)]
    return ", ".join(some) + (f" and {len(labels) - len(some)} more" if len(labels) > len(some) else "")


def named(wanted: str, labels: Sequence[str], option: str = "--channel") -> Choice | None:
    if (index := _electrode(wanted, labels)[0]) is not None:
        return Choice(labels[index], (index,))
    for minus in re.finditer("[-−–]", wanted):
        first, reference = _electrode(wanted[: minus.start()].strip(), labels)
        second, other_reference = _electrode(wanted[minus.end() :].strip(), labels)
        if first is not None and second is not None and reference == other_reference:  # so it cancels
            if first == second:
                raise RecordingError(f"{option} {shown(wanted)} takes a channel from itself; name two")
            return Choice(f"{labels[first]}-{labels[second]}", (first, second))
    return None


def _electrode(wanted: str, labels: Sequence[str]) -> tuple[int | None, str]:
    """As `find`, or else the one label that has this site against a reference; and that unasked reference."""
    if (index := find(wanted, labels)) is not None:
        return index, ""
    pairs = enumerate(map(site_and_reference, labels))
    matches = [(index, reference) for index, (site, reference) in pairs if [site] == words(wanted)]
    if len(matches) > 1:
        some = ", ".join(shown(labels[index]) for index, _ in matches[:_MOST_LISTED])
        raise RecordingError(f"{shown(wanted)} is there against several references; choose one of {some}")
    return matches[0] if matches else (None, "")


def _bare(label: str) -> str:
    """Letters and digits alone, except that "1-2" must stay apart from "12"."""
    sign = "-" if label.startswith("-") else ""
    return sign + re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words(label)))
