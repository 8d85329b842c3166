"""Gives each stored row its place on the sample clock, from a packet counter and a column of times.

Everything waits on disk and is worked through a block at a time.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from gazebox.formats.resample import Samples

from ..recording import CHUNK, LONGEST_S, RecordingError, Request
from ..spool import Spool
from ._clock import read_clock
from ._jumps import CATCH_UP, Clock, Rows, least_ahead
from ._rates import TimeColumn, usual_rate
from ._settle import settle_rate
from ._stretch import Stretch, mend
from .counter import PacketCounter, is_unbroken

_BLOCK = 1 << 16
_MARGIN = 1 << 13
_SURE_PAUSE_S = 2.0
_MANY_SKIPS = 8
_FEW_ARRIVALS = 600  # too few bursts to contradict a stated rate by a little


def check_span(first: Samples, last: Samples, heading: str) -> None:
    """Refuses a recording for its length from its first and last times, before the rest is read."""
    first, last = (times[np.isfinite(times)] for times in (first, last))
    if len(first) > 8 and len(last) > 2 and first[-2] > first[1]:
        start = float(np.median(first))
        period = float(first[-2] - first[1]) / (len(first) - 3)
        seconds = (float(np.median(last)) - start) * TimeColumn(heading, start).seconds(period)
        if seconds > LONGEST_S and TimeColumn(heading, start).unit(period) and period < seconds:
            raise RecordingError.too_long(seconds)


class Timeline:
    """Fill `times` and the `counter`, if there are any, with a value for each row. Then `settle`."""

    def __init__(self, request: Request, heading: str = "seconds") -> None:
        self._request, self._heading = request, heading
        self.times = Spool()
        self.counter: PacketCounter | None = None
        self.rate_hz = 0.0
        self.length = 0
        self._places = Spool(np.int64)
        self._clock: Clock | None = None

    def settle(self, signal: Spool, stated_hz: float | None, *, surely: bool = True) -> None:
        """A rate that the file does not `surely` state gives way to the times."""
        request, self._rows = self._request, len(signal)
        if self.counter and not self.counter.usable:
            request.notes.append("the packet counter is erratic, so it was not used to find lost samples")
            self.counter = None
        timed = self._mend_times()
        column = TimeColumn(self._heading, float(self.times.read(0, 1)[0]) if timed else 0.0)
        if timed and not (stated_hz and surely) and (by_rows := self._made_up_clock(column)):
            request.notes.append("the packet counter skips where the times do not; trusting the counter")
            self.rate_hz = settle_rate(request, None, by_rows, column, counted=True)
            self._place_rows()
            return
        clock = self._read_clock(signal, column, request.rate or stated_hz) if timed else None
        if clock and stated_hz:
            thin = not self.counter and column.rate_hz(clock.period) < 0.8 * stated_hz
            if not (clock.steady or clock.lossy or thin) and self._rows < _FEW_ARRIVALS:
                clock = None
            elif not surely and _contradicts(clock, column, stated_hz):
                request.notes.append(f"the title's {stated_hz:g} Hz does not fit the times, and is not used")
                stated_hz = None
        self._clock = clock
        counted = bool(self.counter and self.counter.turn)
        self.rate_hz = settle_rate(request, stated_hz, clock, column, counted=counted)
        self._place_rows()

    def places(self, rows: Rows) -> Rows:
        """The sample numbers of these stored rows."""
        found = np.zeros(len(rows), np.int64)
        for block in np.unique(rows // _BLOCK).tolist():
            inside = rows // _BLOCK == block
            found[inside] = self._places.read(block * _BLOCK, (block + 1) * _BLOCK)[rows[inside] % _BLOCK]
        return found

    def onsets(self, stamps: Samples) -> Samples:
        """Moments on the times' own clock, which is in seconds, as seconds from the first sample.

        Each is counted from the promptest rows near it, so that neither the wait for a burst nor an
        amplifier's fast or slow clock moves it.
        """
        clock = self._clock or Clock(1 / self.rate_hz)
        found: Samples = np.full(len(stamps), np.nan)
        waiting = np.isfinite(stamps)
        for start, stop, core in self._windows():
            times = self.times.read(start, stop)
            inside = waiting & (stamps <= (times[core].max() if stop < self._rows else np.inf))
            if inside.any():
                places = self._places.read(start, stop)
                rows = np.searchsorted(np.maximum.accumulate(times), stamps[inside]).clip(max=len(times) - 1)
                late = _promptest(clock.lateness(times, places), rows, clock.steady)
                found[inside] = (stamps[inside] + clock.writing - times[0]) / clock.period + places[0] - late
                waiting &= ~inside
        found /= self.rate_hz
        return found.round(6)

    def with_gaps(self, chunks: Iterable[Samples]) -> Iterator[Samples]:
        """The stored rows, with NaN for what is missing between them."""
        row = done = 0
        for chunk in chunks:
            places = self._places.read(row, row + len(chunk))
            row += len(chunk)
            while done <= places[-1]:
                count = min(CHUNK, int(places[-1]) + 1 - done)
                first, last = np.searchsorted(places, (done, done + count))
                filled = np.full((count, *chunk.shape[1:]), np.nan)
                filled[places[first:last] - done] = chunk[first:last]
                done += count
                yield filled

    def _windows(self) -> Iterator[tuple[int, int, slice]]:
        """Blocks with a margin on each side: their first row, their end, and the part that is their own."""
        for own in range(0, self._rows, _BLOCK):
            start = max(own - _MARGIN, 0)
            yield start, min(own + _BLOCK + _MARGIN, self._rows), slice(own - start, own - start + _BLOCK)

    def _mend_times(self) -> bool:
        if len(self.times) < 8:
            return False
        for start, stop, core in self._windows():
            mended = mend(self.times.read(start, stop))
            if mended is None:
                self._request.notes.append("a long stretch has no times, so they were not used")
                return False
            self.times.write(start + core.start, mended[core])
        return True

    def _made_up_clock(self, column: TimeColumn) -> Clock | None:
        """Some programs make up the times from the rate and the row's number, whatever was lost."""
        times = self.times.read(0, _BLOCK)
        lost = self._counted(0, len(times))
        if np.count_nonzero(lost) < _MANY_SKIPS or not is_unbroken(times):
            return None
        period = float(np.diff(times).mean())
        rows_hz = column.rate_hz(period)
        smoothed = usual_rate(rows_hz * (1 + lost.mean()), 0.001)  # true times, spread over the losses
        return Clock(period, steady=True) if usual_rate(rows_hz, 0.001) and not smoothed else None

    def _counted(self, start: int, stop: int) -> Rows:
        return self.counter.lost(start, stop) if self.counter else np.zeros(stop - start, np.int64)

    def _read_clock(self, signal: Spool, column: TimeColumn, expected_hz: float | None) -> Clock | None:
        """Of a long recording, the middle one of a few stretches."""
        clocks = []
        starts = np.linspace(0, max(self._rows - _BLOCK, 0), 1 if self._rows <= _BLOCK else 5).astype(int)
        for start in starts.tolist():
            stop = min(start + _BLOCK, self._rows)
            places = np.cumsum(self._counted(start, stop) + 1) - 1
            samples = signal.read(start, stop).astype(float)
            turn = self.counter.turn if self.counter else None
            stretch = Stretch(self.times.read(start, stop), places, samples, column, expected_hz, turn)
            clocks.append(read_clock(stretch))
        found = sorted(filter(None, clocks), key=lambda clock: clock.period)
        return found[(len(found) - 1) // 2] if found else None

    def _place_rows(self) -> None:
        gaps = 0
        for start, stop, core in self._windows():
            missing = self._counted(start, stop)
            if self._clock:
                places = np.cumsum(missing + 1) - 1 + start
                self._add_jumps(missing, *self._clock.gaps(self.times.read(start, stop), places))
            missing = missing[core]
            places = self.length + np.cumsum(missing + 1) - 1
            self._places.add(places)
            self.length = int(places[-1]) + 1
            gaps += int(np.count_nonzero(missing))
            if self.length > LONGEST_S * self.rate_hz:
                raise RecordingError.too_long(self.length / self.rate_hz)
        lost = self.length - self._rows
        if gaps:
            self._request.notes.append(
                f"samples are missing: {lost / self.rate_hz:.6g} s in all "
                f"({100 * lost / self.length:.1f} %), gaps: {gaps}"
            )

    def _add_jumps(self, missing: Rows, rows: Rows, counts: Rows) -> None:
        """Adds what the times show to what the counter does."""
        assert self._clock
        notes, long = self._request.notes, abs(counts) > _SURE_PAUSE_S * self.rate_hz
        turn = self.counter.turn if self.counter else None
        if not turn:
            believed = (counts > 0) & (long | (not self.counter or self._clock.steady or self._clock.lossy))
            missing[rows[believed]] += counts[believed]
            if len(joins := rows[counts < 0]):
                notes.append("the times go back, as if recordings were joined; each join counts as a gap")
                missing[joins] = missing[joins].clip(min=1)
            return
        # The counter cannot tell n lost samples from n and some whole turns; the times can.
        skips = np.flatnonzero(missing)
        telling = long | (abs(counts) > turn / 2)
        for row, count, is_long in zip(rows[telling], counts[telling], long[telling]):
            turns = round(count / turn) * turn
            near = skips[abs(skips - row).argmin()] if len(skips) else None
            if near is not None and abs(near - row) < self.rate_hz:
                missing[near] += max(turns, 0)
            elif turns > 0 and abs(count - turns) < (0.02 if self._clock.steady else 0.1) * turn:
                missing[row] += turns
            elif is_long:
                notes.append("the times jump where the packet counter does not; trusting the counter")


def _contradicts(clock: Clock, column: TimeColumn, rate_hz: float) -> bool:
    """Loss can make the times show less than the rate, but hardly another usual one."""
    if not column.unit(clock.period):
        return False
    shown_hz = column.rate_hz(clock.period)
    sound = not clock.wanders and bool(usual_rate(shown_hz, 0.003))
    return shown_hz > 1.03 * rate_hz or (sound and shown_hz < 0.97 * rate_hz)


def _promptest(late: Samples, rows: Rows, steady: bool) -> Samples:
    """The lateness that each of these rows would have had with no wait."""
    ahead, behind = least_ahead(late, CATCH_UP)[rows], least_ahead(late[::-1], CATCH_UP)[::-1][rows]
    # Where the two sides disagree, the clock was set or latency changed, and the row's own side counts.
    least = np.where(abs(ahead - behind) < 3, np.minimum(ahead, behind), np.maximum(ahead, behind))
    unfinished = (rows < CATCH_UP) | (rows >= len(late) - CATCH_UP)
    least = np.where(unfinished, np.minimum(ahead, behind), least)
    return np.where(steady & (late[rows] - least < 3), late[rows], least)
