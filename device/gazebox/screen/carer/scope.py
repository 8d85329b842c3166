"""The last few seconds of EEG, as the carer's trace and spectrum."""

from functools import cached_property

import numpy as np

from ...core import RATE
from ...core.common.compat import Array, Json

_SAMPLES = 5 * RATE
_SEGMENT = 2 * RATE
_STEP_HZ = RATE / _SEGMENT
_HIGHEST_HZ = 64  # so that either mains frequency shows
_LARGEST_UV = 1e6


class Scope:
    """Never changes, so the server's thread can work out `view` while the main loop moves on."""

    def __init__(self, samples: Array | None = None, column: int = 0, label: str | None = None) -> None:
        self._samples = np.full((_SAMPLES, 1), np.nan) if samples is None else samples
        self._column, self._label = column, label

    def after(self, samples: Array, column: int = 0, label: str | None = None) -> "Scope":
        """Every electrode is kept, so that the trace has no step when another `column` takes over."""
        rows = samples[:, None] if samples.ndim == 1 else samples
        fits = rows.shape[1] == self._samples.shape[1]
        earlier = self._samples if fits else np.full((_SAMPLES, rows.shape[1]), np.nan)
        return Scope(np.concatenate((earlier, rows))[-_SAMPLES:], column, label)

    @cached_property
    def view(self) -> Json:
        """`uv` is the trace less its offset, with None for a lost sample. `db` is in dB re 1 µV²/Hz."""
        samples = self._samples[:, self._column]
        known = np.abs(samples) < _LARGEST_UV
        offset = samples[known].mean() if known.any() else 0.0
        trace = np.where(known, samples - offset, 0.0)
        window = np.hanning(_SEGMENT)
        segments = np.lib.stride_tricks.sliding_window_view(trace, _SEGMENT)[:: _SEGMENT // 4]
        spectra = np.fft.rfft((segments - segments.mean(axis=1, keepdims=True)) * window)
        density = 2 * np.mean(np.abs(spectra) ** 2, axis=0) / (RATE * np.sum(window**2))
        return {
            "rate": RATE,
            "electrode": self._label,
            "uv": [uv if good else None for uv, good in zip(trace.round(1).tolist(), known)],
            "step_hz": _STEP_HZ,
            "db": (10 * np.log10(density[: int(_HIGHEST_HZ / _STEP_HZ) + 1] + 1e-6)).round(1).tolist(),
        }
