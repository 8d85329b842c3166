"""Measures the box's own amplifier: its noise, and the test tone by which it tells the electrodes' contact.

The board passes a few nanoamperes between the electrodes at 3/8 of the sample rate. Two resistors are in
that path too, so joined leads give a baseline, and the skin adds to it in proportion.

The tone cannot tell the two electrodes apart, and says nothing of the ground electrode. The limits on it come
from the circuit's SPICE model. The noise is measured because a noisy amplifier with nothing at its input
would otherwise pass for EEG.
"""

import math

from ..common.compat import Array, Callable, Json, np, shift_in
from ..common.options import is_number
from ..common.time import HOP, RATE, hops
from .filters import InputFilter
from .quality import FLAT_UV

GOOD, POOR, OFF, UNKNOWN = "good", "poor", "off", "unknown"
LOWEST_BASELINE_UV, HIGHEST_BASELINE_UV = 20.0, 45.0
MOST_NOISE_UV = 5.0
NOISE_HOPS = hops(8)

_VERSION = 1
_TONE_TURN = 2 * math.pi * 3 / 8
_BLIP_HOPS = hops(1)  # switching the current either way makes one
_TRYING_HOPS = hops(3)
_BASELINE_KOHM = 320
_LEAST_RATIO, _POOR_RATIO, _OFF_RATIO = 0.85, 1.16, 2.5
_FLAT_MARGIN = 1.5
_QUIETEST_EEG_UV = 1.5


class Measured:
    """With the leads joined, at one `full_scale_uv`. A board with no contact check has no `baseline_uv`."""

    def __init__(self, full_scale_uv: float, noise_uv: float, baseline_uv: float | None) -> None:
        self.full_scale_uv, self.noise_uv, self.baseline_uv = full_scale_uv, noise_uv, baseline_uv

    def table(self) -> Json:
        return {
            "version": _VERSION,
            "full_scale_uv": abs(self.full_scale_uv),
            "noise_uv": self.noise_uv,
            "baseline_uv": self.baseline_uv,
        }

    def flat_uv(self) -> float:
        """Above the noise, but never so far that quiet EEG on top of that noise would count as flat."""
        with_eeg = math.sqrt(self.noise_uv**2 + _QUIETEST_EEG_UV**2)
        return max(FLAT_UV, min(_FLAT_MARGIN * self.noise_uv, with_eeg))


def measured_from(table: Json, full_scale_uv: float) -> Measured | None:
    """None if it is damaged, from a newer gazebox, or was taken at another gain."""
    scale, baseline = abs(full_scale_uv), table.get("baseline_uv")
    if (
        table.get("version") == _VERSION
        and is_number(table.get("full_scale_uv"), 0.999 * scale, 1.001 * scale)
        and is_number(table.get("noise_uv"), 0, MOST_NOISE_UV)
        and (baseline is None or is_number(baseline, LOWEST_BASELINE_UV, HIGHEST_BASELINE_UV))
    ):
        return Measured(scale, table["noise_uv"], baseline)
    return None


class NoiseMeter:
    """Takes hops, and measures each as `Quality` does."""

    def __init__(self) -> None:
        self.hops = 0
        self._filter = InputFilter()
        self._levels: list[float] = []

    def take(self, hop: Array) -> None:
        self.hops += 1
        if np.all(np.isfinite(hop)):
            filtered = self._filter.run(hop)
            self._levels.append(math.sqrt(np.dot(filtered, filtered) / HOP))
        else:
            self._filter.restart()

    def noise_uv(self) -> float | None:
        """The median, or None if most hops had lost samples."""
        count = len(self._levels)
        return sorted(self._levels)[count // 2] if 2 * count > self.hops else None


class ToneMeter:
    """Switches the test current on. Give it every hop until it is `over`: none of them is EEG.

    Once the current is no longer `on`, `tone_uv` is the amplitude, or None if no second was whole and within
    the converter's range; `railed` tells which. `switch` is `Sensors.test_current`.
    """

    def __init__(self, switch: "Callable[[bool], int]", full_scale_uv: float) -> None:
        self.tone_uv: float | None = None
        self.railed = False
        self._switch, self._limit_uv = switch, 0.9 * abs(full_scale_uv)
        self._second: Array = np.zeros(RATE)
        self._filled = self._tried_hops = 0
        self._turn(True)

    def over(self) -> bool:
        return not (self.on or self._blind_hops)

    def stop(self) -> None:
        if self.on:
            self._turn(False)

    def take(self, hop: Array) -> None:
        if self._blind_hops:
            self._blind_hops -= 1
            return
        whole = bool(np.all(np.isfinite(hop)))
        clipped = whole and bool(np.max(abs(hop)) > self._limit_uv)
        self.railed = self.railed or clipped
        self._filled = self._filled + HOP if whole and not clipped else 0
        self._tried_hops += 1
        shift_in(self._second, hop)
        if self._filled == RATE:  # which holds whole cycles of the tone and of either mains
            turns = np.arange(RATE) * _TONE_TURN
            power = np.dot(self._second, np.cos(turns)) ** 2 + np.dot(self._second, np.sin(turns)) ** 2
            self.tone_uv, self.railed = 2 * math.sqrt(power) / RATE, False
        if self._filled == RATE or self._tried_hops == _TRYING_HOPS:
            self.stop()

    def _turn(self, on: bool) -> None:
        self.on = on
        self._blind_hops = _BLIP_HOPS + math.ceil(self._switch(on) / HOP)


def judge_contact(tone_uv: float, baseline_uv: float) -> tuple[str, int | None]:
    """The verdict, and the two electrodes' kΩ together. A tone below the baseline is a fault in the check."""
    ratio = tone_uv / baseline_uv
    if ratio < _LEAST_RATIO:
        return UNKNOWN, None
    verdict = GOOD if ratio < _POOR_RATIO else POOR if ratio < _OFF_RATIO else OFF
    return verdict, None if verdict == OFF else max(0, round(_BASELINE_KOHM * (ratio - 1)))
