"""Makes another maker's stream fit for the box: gaps bridged or marked, 200 S/s, and a steady time."""

import math
from collections import deque
from fractions import Fraction

from ..core import RATE
from ..core.common.compat import Array, np
from ..formats.resample import Resampler
from ..workers.pipe import Message
from ._bridge import Bridge
from ._stream_clock import StreamClock

LOWEST_RATE = 100

_RUN = 24  # samples; too many for live EEG to repeat by chance, even at 10 bits
_MEMORY_S = 120
_MOST_REMEMBERED = 120_000
_DECIMALS = 4  # far below any amplifier's noise, and the pipe then holds twice as long a burst


class Repeats:
    """Spots a run of samples that has been seen before. A flat or railed run is left for the box to name.

    Before resampling a repeat is exact, so this is quicker and remembers longer than the core's `Loops`,
    which must serve files and a Pico too.
    """

    def __init__(self, memory: int) -> None:
        self._memory = memory
        self._run: deque[float] = deque(maxlen=_RUN)
        self._recent: set[int] = set()
        self._older: set[int] = set()

    def seen(self, value: float) -> bool:
        self._run.append(value)
        if len(set(self._run)) < _RUN // 4:
            return False
        key = hash(tuple(self._run))
        found = key in self._recent or key in self._older
        self._recent.add(key)
        if len(self._recent) >= self._memory:
            self._older, self._recent = self._recent, set()
        return found


class Stream:
    """`counter_step` is how far the board's packet counter moves in a sample; 0 if that is not known."""

    def __init__(self, rate_hz: float, counter_step: int = 0, wraps_at: int = 256) -> None:
        step = Fraction(rate_hz).limit_denominator(10_000) / RATE
        self._resampler = None if step == 1 else Resampler(step)
        self._counter_step, self._wraps_at = counter_step, wraps_at
        self._last_counter = math.nan
        self._repeats = Repeats(min(round(_MEMORY_S * rate_hz), _MOST_REMEMBERED))
        self._bridge = Bridge(rate_hz)
        self._clock = StreamClock()
        self._counts = {"bridged": 0, "dropped": 0, "repeated": 0}

    def report(self, values: Array, counters: Array | None, now: float) -> Message:
        """`values` are one or more samples in µV: flat, or with a column for each electrode."""
        rows = values.reshape(len(values), -1)
        gap = [math.nan] * rows.shape[1]
        numbers = [math.nan] * len(rows) if counters is None else counters.tolist()
        marked: list[list[float]] = []
        for row, counter in zip(rows.tolist(), numbers):
            steps = self._steps_to(counter)
            # Only all electrodes together repeat: one that is flat or swings between its rails is no loop.
            repeated = self._repeats.seen(hash(tuple(row))) or steps == 0
            missing, row = max(steps - 1, 0), gap if repeated else row
            bridged = self._bridge.to(row, missing)
            marked += [*(bridged or [gap] * missing), row]
            self._counts["bridged" if bridged else "dropped"] += missing
            self._counts["repeated"] += repeated
        samples = np.array(marked) if values.ndim > 1 else np.array(marked)[:, 0]
        if self._resampler:
            samples = self._resampler.run(samples)
        report: Message = {}
        if len(samples):
            counted = counters is not None and self._counter_step > 0
            report = {"t": self._clock.stamp(len(samples), now, counted), "period": self._clock.period}
            report |= {"slew_s": self._clock.slew_s, "uv": samples.round(_DECIMALS).tolist()}
        counts = {**self._counts, "resyncs": self._clock.jumps}
        return {**report, "counts": counts, "seen_hz": 1 / self._clock.period}

    def _steps_to(self, counter: float) -> int:
        last, self._last_counter = self._last_counter, counter
        if not self._counter_step or not math.isfinite(counter - last):
            return 1
        return math.ceil((counter - last) % self._wraps_at / self._counter_step)
