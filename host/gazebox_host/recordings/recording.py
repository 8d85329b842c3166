"""What every reader is asked, and what it gives back."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gazebox.core import GazeboxError
from gazebox.formats.resample import Samples, to_box_rate

CHUNK = 1 << 15
SLOWEST_HZ, FASTEST_HZ = 100, 32768
LONGEST_S = 7 * 24 * 3600
MOST_ROWS = 30_000_000  # of the formats whose chosen channel is held in memory
MOST_ANNOTATIONS = 500_000
MOST_ELECTRODES = 16
ALL = "all"


class RecordingError(GazeboxError):
    """A recording, or the table of its events, cannot be read as it is."""

    @classmethod
    def too_long(cls, seconds: float) -> "RecordingError":
        return cls(f"it spans {seconds / 86400:.4g} days with its gaps, and the limit is 7; split it up")

    @classmethod
    def epoched(cls) -> "RecordingError":
        return cls("it is cut into epochs or averaged; give the continuous recording that it was made from")

    @classmethod
    def too_many_rows(cls) -> "RecordingError":
        return cls(f"it has over {MOST_ROWS:,} samples, the limit for its format; split it or save it as EDF")


class Annotation(NamedTuple):
    """Seconds from the first sample. A moment has no duration."""

    onset: float
    duration: float | None
    text: str


@dataclass
class Request:
    """The user's options. Readers add what they assumed to `notes`, and report the share read so far."""

    path: Path
    channel: str | None = None
    rate: float | None = None
    unit: str | None = None
    marker: str | None = None
    needs_markers: bool = False
    notes: list[str] = field(default_factory=list)
    progress: Callable[[float], None] = lambda share: None
    channels: str | list[str] | None = None
    """ALL, or what each electrode is called."""
    asker: str = "--channels"
    whole: bool = False
    """For a copy: ALL is every channel that may be EEG, however many, in the file's order."""
    nth_rate: int = 0
    rates: int = 1
    """With `whole`, the channels of only one rate are read, and the reader says here how many there are."""
    events: Path | None = None

    def join(self, columns: Sequence[Samples]) -> Samples:
        """Flat for `channel`; for `channels` a column each, even if there is only one."""
        return columns[0] if self.channels is None else np.column_stack(columns)

    def settle_rate(self, own_hz: float | None) -> float:
        """The rate to use: the user's if given, else the file's, and within the limits."""
        rate = own_hz if self.rate is None else self.rate
        if rate is None:
            raise RecordingError("it has no sample rate and no usable time column; give one, as --rate 250")
        if own_hz and abs(rate / own_hz - 1) > 0.005:
            self.notes.append(f"using --rate {rate:g}, though the file shows {own_hz:.5g} S/s")
        if not SLOWEST_HZ <= round(rate, 6) <= FASTEST_HZ:
            raise RecordingError(
                f"a rate of {rate:.5g} S/s is outside {SLOWEST_HZ} to {FASTEST_HZ} S/s; "
                "choose another --channel, or give the true --rate"
            )
        return float(rate)


@dataclass
class Recording:
    """One channel as flat arrays, or `electrodes` as a column each.

    `unit` is what the file's numbers are in; every sample handed out is in µV.
    """

    format: str
    channel: str
    channels: list[str]
    unit: str
    rate_hz: float
    length: int
    own_samples: Callable[[], Iterator[Samples]]
    """Chunks at `rate_hz`, `length` samples in all, with gaps as NaN."""
    annotations: list[Annotation]
    notes: list[str] = field(default_factory=list)
    electrodes: list[str] = field(default_factory=list)
    start: datetime | None = None
    first_sample: int = 0
    """The first sample's number, from which MNE's events files count."""
    rates: int = 1

    @property
    def seconds(self) -> float:
        return self.length / self.rate_hz

    def box_samples(self) -> Iterator[Samples]:
        """Chunks of any length at 200 S/s, with gaps as NaN. Each call starts from the beginning."""
        return to_box_rate(self.own_samples(), self.rate_hz)


def with_gaps(chunks: Iterable[Samples], gaps: Iterable[tuple[int, int]]) -> Iterator[Samples]:
    """Put NaN in. Each gap is (the stored sample that follows it, how many are missing), in order."""
    waiting, done = deque(gaps), 0
    for chunk in chunks:
        while waiting and waiting[0][0] < done + len(chunk):
            row, missing = waiting.popleft()
            if row > done:
                yield chunk[: row - done]
            chunk, done = chunk[row - done :], row
            for start in range(0, missing, CHUNK):
                yield np.full((min(CHUNK, missing - start), *chunk.shape[1:]), np.nan)
        done += len(chunk)
        yield chunk


def missing_before(gaps: Sequence[tuple[int, int]]) -> Callable[[ArrayLike], NDArray[np.int64]]:
    """A function from stored rows to how many samples are missing before each."""
    rows = np.array([row for row, _ in gaps], np.int64)
    totals = np.cumsum([0, *(count for _, count in gaps)])
    return lambda wanted: totals[np.searchsorted(rows, wanted, "right")]


def shown(text: str, longest: int = 40) -> str:
    """A file's own words, safe to put in a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[: longest + 1])
    return text if len(text) <= longest else text[: longest - 1] + "…"
