"""Brings any rate to the box's, causally: an output at time t uses no input after t.

A Kaiser-windowed sinc, evaluated at each output's own fraction of an input step. Being causal, it delays the
signal by half its length: 33 ms from 145 S/s up, and 80 ms at worst.

Written here because scipy's resamplers look ahead and take a signal whole, and the box carries no scipy.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import reduce

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..core import RATE

Samples = NDArray[np.float64]

_FLAT_TO_HZ = 45.0
_NARROWEST_SLOPE_HZ = 23.0  # keeps the delay short near 100 S/s, where images then land above 55 Hz
_REJECTION_DB = 60.0
_MOST_PHASES = 512
_RAIL_S = 0.012  # an extreme held this long is an amplifier's limit, not a peak
_PIECE = 4096


def to_box_rate(chunks: Iterable[Samples], rate_hz: float) -> Iterator[Samples]:
    step = Fraction(rate_hz).limit_denominator(10_000) / RATE
    if step == 1:
        yield from chunks
        return
    resampler = Resampler(step)
    for chunk in chunks:
        if len(chunk) and resampler.stays_in_gap(chunk):
            yield resampler.skip(chunk)
            continue
        for start in range(0, len(chunk), _PIECE):
            yield resampler.run(chunk[start : start + _PIECE])


class Resampler:
    def __init__(self, step: Fraction) -> None:
        self._inputs, self._outputs = step.numerator, step.denominator
        rate_hz = float(step * RATE)
        self._kernels, self._delay = _kernels(rate_hz, min(self._outputs, _MOST_PHASES))
        self._rail_samples = max(3, round(_RAIL_S * rate_hz))
        self._earlier: Samples | None = None
        self._next = 0  # where the next output falls in the next chunk, in 1/outputs of a sample

    def run(self, chunk: Samples) -> Samples:
        """Flat, or a column for each electrode. A column comes out exactly as it would alone."""
        phases, taps = self._kernels.shape
        rows = np.atleast_2d(chunk.T)
        if self._earlier is None:  # as if the electrode's offset had always been there
            self._earlier = np.repeat(rows[:, :1], taps - 1, axis=1)
        signal = np.ascontiguousarray(np.concatenate((self._earlier, rows), axis=1))
        self._earlier = signal[:, len(chunk) :]
        end = len(chunk) * self._outputs
        newest, part = np.divmod(np.arange(self._next, end, self._inputs), self._outputs)
        self._next += len(newest) * self._inputs - end
        windows = sliding_window_view(signal, taps, axis=1).swapaxes(0, 1)[newest]
        result: Samples = np.einsum("icj,ij->ic", windows, self._kernels[part * phases // self._outputs])
        for column in np.flatnonzero(self._may_be_railed(signal)):
            centres = taps - 1 - self._delay + part / self._outputs
            self._keep_rails(result[:, column], windows[:, column], centres)
        return result if chunk.ndim > 1 else result[:, 0]

    def stays_in_gap(self, chunk: Samples) -> bool:
        return self._earlier is not None and bool(np.isnan(self._earlier).all() and np.isnan(chunk).all())

    def skip(self, chunk: Samples) -> Samples:
        """In place of `run`, within a gap: one of days must not take minutes."""
        end = len(chunk) * self._outputs
        count = len(range(self._next, end, self._inputs))
        self._next += count * self._inputs - end
        return np.full((count, *chunk.shape[1:]), np.nan)

    def _may_be_railed(self, signal: Samples) -> NDArray[np.bool_]:
        """Does a row hold any value for as long as a rail does? Most never do, and skip the costly search."""
        same = signal[:, 1:] == signal[:, :-1]
        runs = sliding_window_view(same, self._rail_samples - 1, axis=1).transpose(2, 0, 1)
        return np.asarray(reduce(np.logical_and, runs).any(axis=1))

    def _keep_rails(self, result: Samples, windows: Samples, centres: Samples) -> None:
        """Ringing would make a clipped stretch look like live signal, and hide it from the quality check."""
        rows = np.arange(len(result))
        before = centres.astype(int)
        for extreme, limit in ((windows.max(axis=1), np.minimum), (windows.min(axis=1), np.maximum)):
            there = windows == extreme[:, None]
            starts = there.shape[1] - self._rail_samples + 1
            held = np.logical_and.reduce([there[:, k : k + starts] for k in range(self._rail_samples)])
            railed = held.any(axis=1)
            limit(result, extreme, out=result, where=railed)
            np.copyto(result, extreme, where=railed & there[rows, before] & there[rows, before + 1])


def _kernels(rate_hz: float, phases: int) -> tuple[Samples, float]:
    """One row of weights for each phase, oldest sample first, and their delay in input samples."""
    slope_hz = max(min(RATE / 2, rate_hz - _FLAT_TO_HZ) - _FLAT_TO_HZ, _NARROWEST_SLOPE_HZ)
    cutoff = (_FLAT_TO_HZ + slope_hz / 2) / rate_hz
    taps = math.ceil((_REJECTION_DB - 7.95) / (14.36 * slope_hz) * rate_hz)  # Kaiser's two formulas
    beta = 0.1102 * (_REJECTION_DB - 8.7)
    delay = taps / 2
    offset = np.arange(taps)[::-1] + np.arange(phases)[:, None] / phases - delay
    weights = np.sinc(2 * cutoff * offset) * np.i0(beta * np.sqrt(1 - (offset / delay) ** 2))
    return weights / weights.sum(axis=1, keepdims=True), delay
