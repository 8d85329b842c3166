"""EDF, EDF+ and BDF, read a few records at a time.

Written here because edfio loads a BDF file whole, and gives a discontinuous file's records no times.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gazebox.formats.edf_writer import GAP_LABEL, PADDING_LABEL, ZERO_IS_A_GAP
from gazebox.formats.resample import Samples
from gazebox.formats.text import decode, open_file

from ..channels import Choice, names
from ..electrodes import choose_each
from ..markers import Markers
from ..recording import (
    LONGEST_S,
    MOST_ANNOTATIONS,
    SLOWEST_HZ,
    Annotation,
    Recording,
    RecordingError,
    Request,
    shown,
    with_gaps,
)
from ..units import MICROVOLTS, odd_size, settle_unit, unit_named
from ._losses import RecordTimes, counted_loss, is_counter
from .header import Header, SignalHeader, read_header
from .triggers import add_port, count_codes, is_status, passed_over, pulses_as_moments

Records = NDArray[np.uint8]

_READ_BYTES = 1 << 20
_SAMPLES_A_TRIGGER = 20
_TIMED_LIST = re.compile(rb"([+-]\d{1,12}(?:\.\d*)?)(?:\x15(\d{1,12}(?:\.\d*)?)?)?\x14([^\0]*)")


def read_edf(request: Request) -> Recording:
    with open_file(request.path, "recording", RecordingError) as file:
        header = read_header(file, request.notes)
    signals = [signal for signal in header.signals if signal.samples and not signal.holds_annotations]
    if not signals:
        raise RecordingError("it has annotations but no signal; give it as --events beside the EEG's file")
    if header.record_s <= 0:
        raise RecordingError("its header is damaged (records last no time); export it again")
    labels = [signal.label for signal in signals]
    usable = [
        index
        for index, signal in enumerate(signals)
        if signal.samples / header.record_s >= SLOWEST_HZ - 1e-6
        and (unit_named(signal.unit) or not signal.unit)
    ]
    if request.whole and not request.unit:
        usable = [index for index in usable if signals[index].unit] or usable
    groups = [(signal.samples, bool(signal.unit or request.unit)) for signal in signals]
    choices = choose_each(request, labels, usable, groups)
    _check_rates(choices, signals)
    used = list(dict.fromkeys(index for choice in choices for index in choice.indices))
    chosen = [signals[index] for index in used]
    own_hz = round(chosen[0].samples / header.record_s, 9)
    rate_hz = request.settle_rate(own_hz)
    length = header.records * chosen[0].samples
    if length / rate_hz > LONGEST_S:
        raise RecordingError.too_long(length / rate_hz)
    units = [settle_unit(request, signal.label, signal.unit) for signal in chosen]
    scales = [np.multiply(signal.scale(), MICROVOLTS[unit]) for signal, unit in zip(chosen, units)]
    annotations, pauses = _timeline(request, header)
    gaps = _gaps(pauses, chosen[0].samples, own_hz)
    for signal in signals:
        if is_counter(signal.label) and signal.samples == chosen[0].samples:
            rows = length - signal.samples  # the last record may be filled up with zeros
            request.notes += counted_loss(signal.label, _values(request.path, header, signal), rows, gaps)
    length = _without_padding(annotations, length + sum(count for _, count in gaps), own_hz)
    markers = Markers(request.marker)
    annotations = [label._replace(text=markers.name_of(label.text) or label.text) for label in annotations]
    annotations += _triggers(request, header, signals, pauses, bool(annotations))
    stretch = own_hz / rate_hz  # a corrected rate moves the labels with their samples
    annotations = [Annotation(at * stretch, span and span * stretch, text) for at, span, text in annotations]

    def stored_samples() -> Iterator[Samples]:
        for records in _records(request.path, header):
            read = {
                at: _microvolts(records, header, signal, scale)
                for at, signal, scale in zip(used, chosen, scales)
            }
            sides = ([read[at] for at in choice.indices] for choice in choices)
            yield request.join([side[0] - side[1] if len(side) > 1 else side[0] for side in sides])

    def own_samples() -> Iterator[Samples]:
        left = length
        for chunk in with_gaps(stored_samples(), gaps):
            if left > 0:
                yield chunk[:left]
            left -= len(chunk)

    if not request.unit and (doubt := odd_size(next(stored_samples()), rate_hz, units[0])):
        request.notes.append(doubt)
    channel, electrodes = names(request, choices)
    return Recording(
        header.format,
        channel,
        labels,
        units[0],
        rate_hz,
        length,
        own_samples,
        annotations,
        electrodes=electrodes,
        start=header.start,
    )


def _without_padding(annotations: list[Annotation], length: int, rate_hz: float) -> int:
    """The true length of a file whose last record was filled up. The label that says so is taken out."""
    for label in annotations:
        if label.text == PADDING_LABEL:
            first, end = (round(at * rate_hz) for at in (label.onset, label.onset + (label.duration or 0)))
            if 0 < first < length <= end:
                annotations.remove(label)
                return first
    return length


def _check_rates(choices: list[Choice], signals: list[SignalHeader]) -> None:
    for choice in choices:
        first, second = (signals[choice.indices[side]].samples for side in (0, -1))
        if first != second:
            raise RecordingError(f"the two sides of {shown(choice.name)} have different rates; choose others")
        if first != signals[choices[0].indices[0]].samples:
            pair = f"{shown(choices[0].name)} and {shown(choice.name)}"
            raise RecordingError(f"{pair} have different rates; choose electrodes of one rate")


def read_annotations(path: Path) -> list[Annotation]:
    """For a file that holds the labels of another, as hypnograms do."""
    with open_file(path, "events table", RecordingError) as file:
        header = read_header(file, [])
    header.discontinuous = False
    return _timeline(Request(path), header)[0]


def _records(path: Path, header: Header) -> Iterator[Records]:
    at_once = max(1, _READ_BYTES // header.record_bytes)
    with open_file(path, "recording", RecordingError) as file:
        file.seek(header.header_bytes)
        for first in range(0, header.records, at_once):
            size = min(at_once, header.records - first) * header.record_bytes
            try:
                data = file.read(size)
            except OSError:
                data = b""
            if len(data) < size:
                raise RecordingError(f"{path} shrank or went away while it was being read; copy it again")
            yield np.frombuffer(data, np.uint8).reshape(-1, header.record_bytes)


def _digital(records: Records, header: Header, signal: SignalHeader) -> NDArray[np.int32]:
    parts = records[:, signal.span].reshape(-1, header.sample_bytes)
    words = np.zeros((len(parts), 4), np.uint8)
    words[:, 4 - header.sample_bytes :] = parts  # at the top, so that shifting down extends the sign
    digital: NDArray[np.int32] = words.view("<i4").ravel() >> (32 - 8 * header.sample_bytes)
    return digital


def _values(path: Path, header: Header, signal: SignalHeader) -> Iterator[Samples]:
    gain, offset = signal.scale()
    for records in _records(path, header):
        yield _digital(records, header, signal) * gain + offset


def _microvolts(records: Records, header: Header, signal: SignalHeader, scale: Samples) -> Samples:
    digital = _digital(records, header, signal)
    samples: Samples = digital * scale[0] + scale[1]
    if signal.transducer == ZERO_IS_A_GAP:
        samples[digital == 0] = np.nan
    return samples


def _timeline(request: Request, header: Header) -> tuple[list[Annotation], list[tuple[int, float]]]:
    """The annotations, and each pause as (the record after it, the seconds of all pauses so far)."""
    spans = [signal.span for signal in header.signals if signal.holds_annotations]
    if not spans:
        if header.discontinuous:
            raise RecordingError("it is discontinuous, but its records have no times; export it again")
        return [], []
    annotations: list[Annotation] = []
    ours = any(signal.transducer == ZERO_IS_A_GAP for signal in header.signals)
    half_sample_s = header.record_s / max(signal.samples for signal in header.signals) / 2
    times = RecordTimes(header.record_s, max(half_sample_s, 0.001), discontinuous=header.discontinuous)
    origin = 0.0
    if header.discontinuous:
        _check_span(request.path, header, spans[0])
    every_record = (record for records in _records(request.path, header) for record in records)
    for number, record in enumerate(every_record):
        lists = _TIMED_LIST.findall(b"\0".join(record[span].tobytes().rstrip(b"\0") for span in spans))
        start = float(lists[0][0]) if lists and lists[0][2][:1] in (b"\x14", b"") else None
        if number == 0:
            origin = start or 0.0
        else:
            late = None if start is None else start - origin - number * header.record_s
            if not times.add(number, late) and header.discontinuous:
                raise RecordingError(f"record {number + 1} has no time or is out of order; export it again")
        for onset, duration, texts in lists:
            for text in filter(None, map(str.strip, decode(texts).split("\x14"))):
                if not (ours and text == GAP_LABEL):
                    lasting = float(duration) if duration else None
                    annotations.append(Annotation(round(float(onset) - origin, 9), lasting, text))
        if len(annotations) > MOST_ANNOTATIONS:
            raise RecordingError(f"it has over {MOST_ANNOTATIONS:,} annotations; split it into shorter files")
        if number % 1024 == 1023:
            request.progress(number / header.records)
    return annotations, times.pauses(header.records, request.notes)


def _check_span(path: Path, header: Header, span: slice) -> None:
    """From the first record and the last, so that a long file is not read through only to be refused."""
    times = []
    with open_file(path, "recording", RecordingError) as file:
        for record in (0, header.records - 1):
            file.seek(header.header_bytes + record * header.record_bytes + span.start)
            if stamp := _TIMED_LIST.match(file.read(span.stop - span.start)):
                times.append(float(stamp[1]))
    if times and times[-1] - times[0] > LONGEST_S:
        raise RecordingError.too_long(times[-1] - times[0])


def _gaps(pauses: list[tuple[int, float]], samples_a_record: int, rate_hz: float) -> list[tuple[int, int]]:
    missing = np.diff([0, *(round(seconds * rate_hz) for _, seconds in pauses)])
    return [(record * samples_a_record, int(count)) for (record, _), count in zip(pauses, missing) if count]


def _triggers(
    request: Request,
    header: Header,
    signals: list[SignalHeader],
    pauses: list[tuple[int, float]],
    annotated: bool,
) -> list[Annotation]:
    """Only on request: in sleep files a channel called "Event marker" is often analogue."""
    markers, labels = Markers(request.marker), [signal.label for signal in signals]
    index = markers.locate(labels, request.needs_markers and bool(markers.column or not annotated))
    if index is None:
        return []
    signal = signals[index]

    def blocks() -> Iterator[NDArray[np.int64]]:
        return (_digital(part, header, signal).astype(np.int64) for part in _records(request.path, header))

    if not request.marker:
        count = count_codes(signal.label, blocks)
        # A copy has no such channel, so it takes the labels of one that plainly holds triggers.
        if not (request.whole and 0 < count * _SAMPLES_A_TRIGGER <= header.records * signal.samples):
            request.notes += passed_over(signal.label, count)
            return []
    if header.sample_bytes == 3 and is_status(signal.label):
        request.notes += add_port(markers, blocks)
    else:
        for values in _values(request.path, header, signal):
            markers.add(np.rint(values))
    rate_hz = signal.samples / header.record_s
    return pulses_as_moments(markers.annotations(rate_hz, _gaps(pauses, signal.samples, rate_hz)))
