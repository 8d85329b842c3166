"""Turns a marker column or trigger channel into annotations."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .channels import find, listing
from .recording import MOST_ANNOTATIONS, Annotation, RecordingError, missing_before, shown

Rows = NDArray[np.int64]

_MARKER_NAME = re.compile(
    r"((event|stim\w*)[ _]?)?"
    r"(markers?|events?|labels?|triggers?|trig|trg|ttl|sti|annotations?|stim|stimulus|condition)"
    r"[ _]?(\d*|channel|code|id|value|valueint)|trial_type|status",
    re.IGNORECASE,
)
_NOTHING = {"", "0", "nan", "n/a", "na", "#n/a", "null", "none", "-"}
_JOINED = re.compile(r"\d{1,20}(?: ?[:;|+] ?\d{1,20})+")
_STIMULATIONS = re.compile(r"\d{3,20}(?::\d{3,20})+")  # OpenViBE's, which no time of day resembles


def is_marker(label: str) -> bool:
    return bool(_MARKER_NAME.fullmatch(label))


class Markers:
    """Reads `--marker`: a column, names for its codes, or both ("Trigger:1=rest,2=look 7")."""

    def __init__(self, option: str | None) -> None:
        self.column = (option or "").strip()
        self._names: dict[str, str] = {}
        if "=" in self.column:
            column, _, first_code = self.column.partition("=")[0].rpartition(":")
            pairs = f"{first_code}={self.column.partition('=')[2]}"
            self.column = column.strip()
            for pair in re.split(r"[,;](?=[^,;=]*=)", pairs):
                code, _, name = pair.partition("=")
                if not code.strip() or not name.strip():
                    raise RecordingError(f"--marker has '{shown(pair)}'; write it like '1=rest,2=look 7'")
                self._names[_code(code)] = name.strip()
        self._changes: list[tuple[int, list[str]]] = []
        self._moments: list[tuple[int, str]] = []
        self.count = 0

    def locate(self, labels: Sequence[str], required: bool) -> int | None:
        """The column that was asked for, or else the first whose name says that it holds markers."""
        if self.column:
            index = find(self.column, labels)
        else:
            index = next((index for index, label in enumerate(labels) if is_marker(label)), None)
        if index is None and required:
            raise RecordingError(
                f"it has no marker column {shown(self.column)}".strip()
                + f"; name one with --marker: {listing(labels)}"
            )
        return index

    def add(self, values: NDArray[Any]) -> None:
        """The next rows of the column, as numbers or as text."""
        if len(values):
            for row in (0, *(np.flatnonzero(values[1:] != values[:-1]) + 1)):
                texts = self.labels(str(values[row]))
                if not self._changes or texts != self._changes[-1][1]:
                    self._changes.append((self.count + int(row), texts))
        self.count += len(values)
        self.check_count(len(self._changes) // 2)

    def add_moment(self, row: int, value: str) -> None:
        """A marker that came just before this row, and not in the column."""
        self._moments += [(row, text) for text in self.labels(value)]
        self.check_count(len(self._moments))

    @staticmethod
    def check_count(count: int) -> None:
        if count > MOST_ANNOTATIONS:
            raise RecordingError(
                f"it has over {MOST_ANNOTATIONS:,} markers; name another column with --marker"
            )

    def name_of(self, value: str) -> str | None:
        """What `--marker` calls this code, if anything."""
        return self._names.get(_code(value))

    def labels(self, value: str) -> list[str]:
        return [text for code in self._codes(value.strip()) if (text := self.label(code))]

    def _codes(self, cell: str) -> list[str]:
        """Codes may share a cell, as 33025:32779 do. 12:30 is one label, unless `--marker` names a part."""
        if _JOINED.fullmatch(cell) and not self.name_of(cell):
            parts = re.split("[:;|+]", cell)
            if _STIMULATIONS.fullmatch(cell) or any(map(self.name_of, parts)):
                return parts
        return [cell]

    def label(self, value: str) -> str:
        code = _code(value)
        return self._names.get(code, "" if code.casefold() in _NOTHING else code)

    def annotations(self, rate_hz: float, gaps: Sequence[tuple[int, int]] = ()) -> list[Annotation]:
        """`gaps` are (row, samples missing before it)."""
        missing = missing_before(gaps)
        return self.placed(rate_hz, lambda rows: rows + missing(rows), self.count)

    def placed(self, rate_hz: float, places: Callable[[Rows], Rows], count: int) -> list[Annotation]:
        """A value held over several rows lasts that long. `places` numbers the samples of `count` rows."""
        ends = [row for row, _ in self._changes[1:]] + [self.count]
        spans = [(row, end - 1, text) for (row, texts), end in zip(self._changes, ends) for text in texts]
        spans += [(row, row, text) for row, text in self._moments]
        rows = np.array([span[:2] for span in spans], np.int64).clip(max=count - 1)
        return [
            Annotation(
                first / rate_hz, round((last + 1 - first) / rate_hz, 6) if last > first else None, text
            )
            for (first, last), (_, _, text) in zip(places(rows.ravel()).reshape(-1, 2).tolist(), spans)
        ]


class Unread:
    """Counts the markers of a column or channel that is not the one being read."""

    def __init__(self, name: str) -> None:
        self._name, self._count = name, 0
        self._last: object = None

    def add(self, values: NDArray[Any]) -> None:
        if len(values):
            changed = np.concatenate(([values[0] != self._last], values[1:] != values[:-1]))
            self._count += sum(_code(str(value)).casefold() not in _NOTHING for value in values[changed])
            self._last = values[-1]

    def say(self, notes: list[str]) -> None:
        if self._count:
            notes.append(
                f"markers passed over in {shown(self._name, 60)}: {self._count} (--marker reads them)"
            )


def _code(value: str) -> str:
    """One spelling for 2, 2.0, 2,00 and Mind Monitor's /Marker/2."""
    value = " ".join(value.replace("\0", " ").split()).removeprefix("/Marker/")
    try:
        return f"{float(value.replace(',', '.')) + 0.0:.12g}"
    except ValueError:
        return value
