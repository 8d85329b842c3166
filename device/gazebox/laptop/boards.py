"""A laptop's boards: EEG from a headset or a recording. The page shows the outputs, from the box's events."""

import time
from collections.abc import Iterator, Sequence

import numpy as np

from ..core import RATE
from ..core.board import PATTERNS
from ..core.common.compat import Array, Json
from ..core.common.time import HOP
from ..sources.source import Source
from ..sources.unwired import UnwiredBoard


class PageBoard(UnwiredBoard):
    patterns = PATTERNS

    def __init__(self) -> None:
        self.timing: Json = {}
        self._edges: list[tuple[str, bool]] = []

    def press(self, name: str, down: bool) -> None:
        self._edges.append((name, down))

    def presses(self) -> list[tuple[str, bool]]:
        edges, self._edges = self._edges, []
        return edges


class HeadsetBoard(PageBoard):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self.source = source
        self.electrodes = source.electrodes

    def read(self) -> Array:
        samples = self.source.read()
        self.electrodes = self.source.electrodes
        return samples

    def flicker(self, frequencies: Sequence[float], seconds: float) -> None:
        """The page hears of it late, so `timing` says when phase zero was, by the clock that both read."""
        start = time.time() - (time.monotonic() - self.source.unread_at)
        self.timing = {"start": start, "pace": 1 / (self.source.period * RATE)}

    def counters(self) -> dict[str, int]:
        return {**self.source.counters(), "restarts": self.source.worker.restarts}

    def problems(self) -> list[str]:
        problem = self.source.worker.problem
        return [problem] if problem else []

    def close(self) -> None:
        self.source.worker.close()


class RecordingBoard(PageBoard):
    """`chunks` are at 200 S/s. A hop comes at once, as from a simulated board, and is lost after the end."""

    def __init__(self, chunks: Iterator[Array], electrodes: Sequence[str]) -> None:
        super().__init__()
        self.electrodes = tuple(electrodes)
        self._chunks = chunks
        self._gap = np.full((HOP, len(electrodes)) if electrodes else HOP, np.nan)
        self._left: Array = self._gap[:0]
        self._ended = False

    def read(self) -> Array:
        while len(self._left) < HOP:
            chunk = next(self._chunks, self._gap)
            self._ended = chunk is self._gap
            self._left = np.concatenate((self._left, chunk))
        hop, self._left = self._left[:HOP], self._left[HOP:]
        return hop

    def counters(self) -> dict[str, int]:
        return {}

    def problems(self) -> list[str]:
        return (
            ["the recording has ended, so the box has no signal; stop it with Ctrl-C"] if self._ended else []
        )
