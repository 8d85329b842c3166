"""Records every calibration, and on request everything, to EDF+ files of bounded total size."""

import contextlib
import os
from collections import deque
from collections.abc import Callable
from datetime import datetime
from functools import partial

import numpy as np

from ..core import RATE, GazeboxError
from ..core.common.compat import Array, Json
from ..formats.edf_writer import EdfWriter, is_empty, second_bytes
from ..formats.offsets import RANGE_UV, Offsets
from ..station.events import StationEvent
from ..station.folder import reason
from ..station.recordings import ENDING, FOLDER
from ..station.station import Station
from .settings import RecordingSettings

CALIBRATION, CONTINUOUS = "calibration", "eeg"

_FILE_S = 3600
_LARGEST_SHARE = 0.42  # of the limit, so that two files always fit
_OVERHEAD = 25 / 24  # for the header, and annotations that outlast the samples
_SPARE_BYTES = 17_900_000  # beyond a whole file: recordings never take the room that the profile and log need
_SURELY_NOT_EMPTY_BYTES = 20_000
_SYNC_SAMPLES = 10 * RATE
_RETRY_SAMPLES = 60 * RATE
_LONGEST_BACKLOG = 600  # steps, each of a second
_STEPS_AT_ONCE = 10  # so that a call to be stored waits for one sync at most
_MARKED = ("wake", "select", "switch", "timeout", "fault", "recovered")

Mark = tuple[float, float | None, str]  # uptime, seconds and text of an annotation


class Take:
    """One file. The loop sets it up; its methods run wherever the disk is written."""

    def __init__(
        self,
        kind: str,
        run: int,
        first_sample: int,
        time: int | None,
        electrodes: tuple[str, ...],
        limit_bytes: int,
    ) -> None:
        self.name = f"{FOLDER}/{kind}-{run:06}-{first_sample // RATE:08}{ENDING}"
        self.first_sample, self.electrodes = first_sample, electrodes
        channels = len(electrodes) or 1
        seconds = min(_FILE_S, int(_LARGEST_SHARE * limit_bytes / second_bytes(channels)))
        self.most_samples = seconds * RATE
        self.most_bytes = round(seconds * second_bytes(channels) * _OVERHEAD)
        self.failure: str | None = None
        self.held: list[tuple[Array, list[Mark]]] = []  # the loop's own: hops short of a whole record
        self._start = datetime.fromtimestamp(time) if time else None
        self._file: EdfWriter | None = None
        self._unsynced = 0
        self._offsets = Offsets(channels)

    @property
    def is_open(self) -> bool:
        return self._file is not None

    def open(self, path: str) -> None:
        while os.path.exists(path):  # two within one second
            path = path.removesuffix(ENDING) + "b" + ENDING
        self._file = EdfWriter(path, start=self._start, range_uv=RANGE_UV, electrodes=self.electrodes)
        self._path = path

    def write(self, samples: Array, marks: list[Mark]) -> None:
        if self._file is None or self.failure:
            return
        for t, seconds, text in marks:
            self._file.annotate(t - self.first_sample / RATE, seconds, text)
        self._file.write(self._offsets.removed(samples))
        self._unsynced += len(samples)
        if self._unsynced >= _SYNC_SAMPLES:
            self._unsynced = 0
            self._file.sync()

    def close(self) -> None:
        if self._file:
            self._file.close()
            if is_empty(self._path):  # it ended before its first sample, and other programs could not open it
                os.remove(self._path)


class Recorder:
    def __init__(self, station: Station) -> None:
        self._station, self._folder = station, station.store.folder
        self._takes: dict[str, Take] = {}
        self._steps: deque[tuple[Take, Callable[[], None]]] = deque()
        self._newest: Take | None = None
        self._resume_at = 0
        self._table: Json | None = None
        self._electrodes: tuple[str, ...] = ()
        station.store.writer.keep("empty recordings", self._remove_empty)

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        table, now = self._station.store.current.table, self._station.journal.samples
        if table is not self._table:
            self._table, self._settings = table, RecordingSettings(table)
        first = now - len(samples)
        self._follow_electrodes(first)
        self._follow_calibration(events, samples, first)
        take = self._takes.get(CONTINUOUS)
        if take and take.failure:
            self._resume_at = now + _RETRY_SAMPLES
        if take and (
            take.failure or first - take.first_sample >= take.most_samples or not self._settings.continuous
        ):
            self._end(CONTINUOUS)
        known = self._station.board.electrodes is not None  # until then there is nothing but gaps
        if self._settings.continuous and now >= self._resume_at and known:
            marks: list[Mark] = [(e["t"], None, _words(e)) for e in events if e["event"] in _MARKED]
            if CALIBRATION not in self._takes:
                marks += [(e["t"], None, "cue") for e in events if e["event"] == "lamps" and any(e["hz"])]
            self._write(self._takes.get(CONTINUOUS) or self._begin(CONTINUOUS, first), samples, marks)
        if self._steps:
            self._station.store.writer.keep(FOLDER, partial(self._catch_up, _STEPS_AT_ONCE))
        if self._newest and (self._newest.failure or self._newest.is_open):
            failure = self._newest.failure
            self._station.notice("recording", failure and f"the EEG was not recorded: {failure}")

    def close(self) -> None:
        for kind in list(self._takes):
            self._end(kind)
        self._station.store.writer.keep(FOLDER, partial(self._catch_up, len(self._steps)))

    def _follow_electrodes(self, first: int) -> None:
        electrodes = tuple(self._station.board.electrodes or ())
        if electrodes != self._electrodes:
            self._electrodes = electrodes
            for kind in list(self._takes):
                self._end(kind)
                if kind == CALIBRATION:
                    self._begin(kind, first)

    def _follow_calibration(self, events: list[StationEvent], samples: Array, first: int) -> None:
        marks: list[Mark] = []
        for event in events:
            if event["event"] == "calibration_step" and "trial" not in event:
                if CALIBRATION not in self._takes:
                    self._begin(CALIBRATION, first)
                marks.append((event["t"], event["seconds"], event["annotation"] or event["step"]))
            elif event["event"] == "calibrated" and CALIBRATION in self._takes:
                marks.append((event["t"], None, "verdict " + event["verdict"]))
                self._write(self._takes[CALIBRATION], samples, marks)
                self._end(CALIBRATION)
                marks = []
        if CALIBRATION in self._takes:
            self._write(self._takes[CALIBRATION], samples, marks)

    def _begin(self, kind: str, first: int) -> Take:
        journal = self._station.journal
        time, limit_bytes = journal.clock.at(first / RATE), self._settings.limit_bytes
        take = Take(kind, journal.log.run, first, time, self._electrodes, limit_bytes)
        self._takes[kind] = self._newest = take
        if len(self._steps) < _LONGEST_BACKLOG:
            self._steps.append((take, partial(self._open, take, limit_bytes)))
        return take

    def _write(self, take: Take, samples: Array, marks: list[Mark]) -> None:
        if len(samples) or marks:
            take.held.append((np.array(samples, float), marks))
        if sum(len(part) for part, _ in take.held) >= RATE:
            self._hand_over(take)

    def _hand_over(self, take: Take) -> None:
        held, take.held = take.held, []
        if len(self._steps) >= _LONGEST_BACKLOG:
            take.failure = "the disk is too slow; check it"
        if held and not take.failure:
            samples = np.concatenate([part for part, _ in held])
            marks = [mark for _, some in held for mark in some]
            self._steps.append((take, partial(take.write, samples, marks)))

    def _end(self, kind: str) -> None:
        take = self._takes.pop(kind)
        self._hand_over(take)
        self._steps.append((take, take.close))

    def _catch_up(self, most: int) -> None:
        for _ in range(min(most, len(self._steps))):
            take, step = self._steps[0]
            try:
                step()
            except (OSError, GazeboxError) as error:
                cause = (
                    error.__context__ or error
                )  # without the file's name, so that the notice stays the same
                why = f"{reason(cause)}; check the disk" if isinstance(cause, OSError) else str(error)
                take.failure = take.failure or why
            self._steps.popleft()

    def _open(self, take: Take, limit_bytes: int) -> None:
        """First makes room: continuous recordings go before calibrations, and the oldest first."""
        folder = self._folder
        folder.make_room_for(take.name)
        in_use = {other.name: other.most_bytes for other in list(self._takes.values())}
        ours = self._ours()
        sizes = {name: in_use.get(name) or folder.size(name) or 0 for name in ours}
        excess = sum(sizes.values()) + take.most_bytes - limit_bytes
        for name in ours:
            crowded = name.startswith(f"{FOLDER}/{CONTINUOUS}-") and self._is_crowded(take)
            if name not in in_use and (excess > 0 or crowded):
                folder.remove(name)
                excess -= sizes[name]
        if self._is_crowded(take):
            raise GazeboxError("the disk is nearly full; free some space")
        take.open(folder.path(take.name))

    def _remove_empty(self) -> None:
        """A power cut in a recording's first second leaves a header and nothing else."""
        with contextlib.suppress(OSError):
            for name in self._ours():
                size = self._folder.size(name) or 0
                if size < _SURELY_NOT_EMPTY_BYTES and is_empty(self._folder.path(name)):
                    self._folder.remove(name)

    def _ours(self) -> list[str]:
        names = self._folder.names(FOLDER, ENDING)
        return [
            f"{FOLDER}/{n}" for kind in (CONTINUOUS, CALIBRATION) for n in names if n.startswith(kind + "-")
        ]

    def _is_crowded(self, take: Take) -> bool:
        return self._folder.free_bytes() < _SPARE_BYTES + take.most_bytes


def _words(event: StationEvent) -> str:
    return " ".join(str(event.get(key)) for key in ("event", "target", "cause") if key in event)
