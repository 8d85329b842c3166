"""Labels from an XDF file's streams of markers.

They are moved onto the EEG's clock by the offsets that the recorder stored. An amplifier's constant delay
cannot be seen, and stays in.
"""

import re
from typing import Any

import numpy as np

from gazebox.formats.resample import Samples

from ..markers import Markers
from ..recording import MOST_ANNOTATIONS, Annotation, shown
from ..timing.timeline import Timeline
from ._survey import Stream

_MARKING = re.compile(r"marker|event|trig|stim|\bcues?\b|annot", re.IGNORECASE)
_SLOWEST_SIGNAL_HZ = 0.9
_SLOWEST_LINE_HZ = 10


def holds_markers(stream: Stream, eeg_s: float) -> bool:
    """By what it says of itself, or by being text, or one number now and then. It may declare any rate."""
    if stream.rows > MOST_ANNOTATIONS and not _is_line(stream, eeg_s):
        return False
    if stream.form == "string":
        return True
    if stream.kind.casefold() == "eeg":
        return False
    if _MARKING.search(stream.kind) or (len(stream.labels) == 1 and _MARKING.search(stream.name)):
        return True
    rare = stream.rows < _SLOWEST_SIGNAL_HZ * eeg_s < 0.1 * stream.rate_hz * eeg_s
    return len(stream.labels) == 1 and (not stream.rate_hz or rare)


def _is_line(stream: Stream, eeg_s: float) -> bool:
    """A trigger line is sampled throughout, and then only its changes are markers."""
    return stream.rate_hz >= _SLOWEST_LINE_HZ and stream.rows > 0.5 * stream.rate_hz * eeg_s


class MarkerStream:
    def __init__(self, stream: Stream, markers: Markers, eeg_s: float) -> None:
        self.stream, self._markers = stream, markers
        self._is_line = _is_line(stream, eeg_s)
        self._last_value: Any = None
        self._last_stamp = -np.inf
        self._values: list[list[str]] = []

    def keep(self, values: Any, stamps: Samples) -> Samples:
        """Takes a chunk, and gives back the times of the rows that matter."""
        rows = np.array(values, object if self.stream.form == "string" else None)
        if self.stream.rate_hz and len(rows):
            same = np.concatenate(
                ([np.all(rows[0] == self._last_value)], (rows[1:] == rows[:-1]).all(axis=1))
            )
            if not self._is_line:
                same &= np.diff(stamps, prepend=self._last_stamp) < min(1.5 / self.stream.rate_hz, 0.05)
            self._last_value, self._last_stamp = rows[-1], stamps[-1]
            rows, stamps = rows[~same], stamps[~same]
        if self._is_full():
            return stamps[:0]
        self._values += [[text for cell in row for text in self._markers.labels(str(cell))] for row in rows]
        return stamps

    def annotations(
        self, stamps: Samples, eeg: Stream, timeline: Timeline, notes: list[str]
    ) -> list[Annotation]:
        """`stamps` are those that were kept, now on the recorder's clock."""
        name, seconds = shown(self.stream.name), timeline.length / timeline.rate_hz
        if self._is_full():
            notes.append(f"stream {name} is passed over, as it has over {MOST_ANNOTATIONS:,} markers")
            return []
        if not self._is_line and (blank := self._values.count([])):
            notes.append(f"markers of stream {name} that are 0 or empty are passed over: {blank}")
        onsets = timeline.onsets(stamps)
        lengths = np.diff(onsets, append=seconds).round(6) * self._is_line
        found = [
            Annotation(onset, length if length > 1.5 / (self.stream.rate_hz or 1) else None, text)
            for onset, length, texts in zip(onsets.tolist(), lengths.tolist(), self._values)
            for text in texts
        ]
        early = -0.1  # a cue sent as the recording starts can beat its first sample
        inside = [one._replace(onset=max(one.onset, 0.0)) for one in found if early <= one.onset <= seconds]
        unsynchronised = not (self.stream.offsets and eeg.offsets)
        cause = (
            "the file has no clock offsets to line them up" if unsynchronised else "its offsets do not fit"
        )
        if found and (not inside or (unsynchronised and 2 * len(inside) < len(found))):
            notes.append(
                f"all {len(found)} markers of stream {name} are passed over: the first falls at "
                f"{found[0].onset:.6g} s of {seconds:.6g}, so its clock seems to differ from the EEG's, and "
                f"{cause}; record again with LabRecorder, or give the labels' times with --events"
            )
            return []
        if len(inside) < len(found):
            notes.append(
                f"{len(found) - len(inside)} of {len(found)} markers of stream {name} fall outside the EEG "
                "and are passed over" + f"; its clock may differ, and {cause}" * unsynchronised
            )
        elif found and unsynchronised and self.stream.host != eeg.host:
            notes.append(f"the markers of stream {name} may be misplaced: it had another clock, and {cause}")
        return inside

    def _is_full(self) -> bool:
        return len(self._values) > MOST_ANNOTATIONS
