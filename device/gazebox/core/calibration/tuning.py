"""Finds a response that is not at its lamp's frequency, as when a timer or the sample rate is wrong.

Not for a Pico, whose lamps and samples share one crystal.

It searches widely, and only where the lamps did badly. It changes the advice but not the verdict, so that no
profile is fitted to a wrong frequency.
"""

from ..common.compat import Array, Sequence, np
from ..common.time import RATE
from ..settings import HIGHEST_HZ
from .report import Cause, Report

_OFF_FREQUENCY = "off_frequency"

_OF_LAMPS = ("no_response", "weak_response", "mistakes")
_MOST_STRETCHES = 24  # of each kind
_SIZE = 8192
_HZ = np.arange(_SIZE // 2 + 1) * (RATE / _SIZE)
_RATIOS = np.arange(740, 1341) / 1000  # 256 S/s taken for 200, or the reverse, is within these
_TRUE = abs(_RATIOS - 1) < 0.0065  # the detector allows for nearly so much
_ALONE = abs(_RATIOS - 1) < 0.15  # further off, one lamp's response could be anything
_LOWEST_HZ = 3.5
_SNRS = np.array([0.0, 1.0, 3.0, 9.0])[:, None]  # that a harmonic may have in one look, all equally likely
_TAIL = 12.0  # so that a burst of alpha counts for little, however large
_MOST_BY_THIRD = 6.0  # a screen's frames add lines of their own up there
_SURE, _HELPS = 9.0, 1.5  # log odds


class Tuning:
    """Keeps one electrode's looks by their lamp's frequency, and what is no look under None."""

    def __init__(self) -> None:
        self._stretches: dict[float | None, list[Array]] = {}

    def keep(self, hz: float | None, samples: Array) -> None:
        kept = self._stretches.setdefault(hz, [])
        if len(kept) < _MOST_STRETCHES and 2 * np.count_nonzero(samples) > len(samples):
            kept.append(samples.copy())

    def explain(self, report: Report, others: "Sequence[Tuning]" = ()) -> None:
        """Where the lamps did badly, puts any frequency that one of these electrodes saw into the report."""
        if not any(cause["cause"] in _OF_LAMPS for cause in report["causes"]):
            return
        lamps = [target["hz"] for target in report["targets"] if target["looks"]]
        _, ratios, shared = max((each.find(lamps) for each in (self, *others)), key=lambda found: found[0])
        if ratios:
            _tell(report, ratios, shared)

    def find(self, lamps: Sequence[float]) -> tuple[float, dict[float, float], bool]:
        """How sure it is, the ratio of real to set frequency for each lamp that is off, and if all are."""
        evidence = {hz: self._evidence(hz) for hz in lamps if self._stretches.get(hz)}
        if len(evidence) > 1:
            sureness, best = _peak(np.sum(list(evidence.values()), axis=0), _RATIOS > 0)
            helping = sum(each[best] - each[_TRUE].max() > _HELPS for each in evidence.values())
            agree = all(each[_ALONE].max() - each[best] < _SURE for each in evidence.values())
            if sureness > _SURE and agree and helping >= max(2, len(evidence) / 2):
                return sureness, dict.fromkeys(evidence, float(_RATIOS[best])), True
        peaks = {hz: _peak(each, _ALONE) for hz, each in evidence.items() if len(self._stretches[hz]) > 1}
        off = {hz: peak for hz, peak in peaks.items() if peak[0] > _SURE}
        ratios = {hz: float(_RATIOS[best]) for hz, (_, best) in off.items()}
        return sum(sureness for sureness, _ in off.values()), ratios, False

    def _evidence(self, hz: float) -> Array:
        """For each ratio, the log odds of a response there against none."""
        looks = _spectra(self._stretches[hz])
        elsewhere = [each for key, kept in self._stretches.items() if key != hz for each in kept]
        floor = _around(looks.mean(axis=0))
        if elsewhere:  # alpha and interference are peaks too, but they stay when the eyes move on
            usual = _spectra(elsewhere).mean(axis=0)
            usual = usual * np.maximum(1, floor / _around(usual))
            floor = np.maximum(floor, np.maximum(usual, np.convolve(usual, np.hanning(41) / 20, "same")))
        excess = (_TAIL * np.log1p(looks / floor / _TAIL)).sum(axis=0)
        evidence: Array = np.zeros(len(_RATIOS))
        for harmonic in (1, 2, 3):
            lines = hz * harmonic * _RATIOS
            odds = np.interp(lines, _HZ, excess) * _SNRS / (1 + _SNRS) - len(looks) * np.log1p(_SNRS)
            heard = (lines >= _LOWEST_HZ) & (lines <= HIGHEST_HZ)
            own = heard * (np.logaddexp.reduce(odds) - np.log(len(_SNRS)))
            evidence += own / (1 + np.maximum(own, 0) / _MOST_BY_THIRD) if harmonic == 3 else own
        return evidence


def _spectra(stretches: Sequence[Array]) -> Array:
    return np.array([abs(np.fft.rfft(each, _SIZE)) ** 2 / np.count_nonzero(each) for each in stretches])


def _around(power: Array) -> Array:
    """The median within 1.5 Hz."""
    coarse = power[::10]
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(coarse, 6, "edge"), 13)
    around: Array = np.interp(_HZ, _HZ[::10], np.median(windows, axis=1)) + 1e-9
    return around


def _peak(evidence: Array, allowed: Array) -> tuple[float, int]:
    """How sure the best ratio is, and its index. A response at the set frequency counts doubly against it."""
    best = int(np.argmax(np.where(allowed, evidence, -np.inf)))
    return float(evidence[best] - 2 * max(0.0, evidence[_TRUE].max())), best


def _tell(report: Report, ratios: dict[float, float], shared: bool) -> None:
    """A lamp that is off its frequency seems to evoke nothing, but it is not dark or out of view."""
    for target in report["targets"]:
        if target["hz"] in ratios:
            target["seen_hz"] = round(target["hz"] * ratios[target["hz"]], 2)
    if shared:
        seen = ", ".join(f"{hz * ratio:.2f} Hz for {hz:g}" for hz, ratio in ratios.items())
        told = [f"the lamps all run about {_off(max(ratios.values()))} ({seen}), or the sample rate is wrong"]
        mend = "check the lamps' timer or the screen's refresh rate, and the amplifier's sample rate"
    else:
        told = [f"the {hz:g} Hz lamp runs at {hz * by:.2f} Hz, {_off(by)}" for hz, by in ratios.items()]
        mend = "check that lamp's timer and wiring, or set its target to the frequency that was seen"
    explained = tuple(f"no response to the {hz:g} Hz" for hz in ratios) + ("responses are weak",)
    causes: list[Cause] = [{"cause": _OFF_FREQUENCY, "advice": advice} for advice in told]
    report["causes"] = causes + [
        each for each in report["causes"] if not each["advice"].startswith(explained)
    ]
    report["next"] = {"step": "timing", "advice": mend + ", then calibrate again"}


def _off(ratio: float) -> str:
    return f"{abs(ratio - 1) * 100:.1f} % {'fast' if ratio > 1 else 'slow'}"
