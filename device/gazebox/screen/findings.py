"""A calibration's report in a carer's words, the same on the bedside page and in the host tool.

A stored report may be from an earlier release, which judged no part by itself, or damaged in any field.
"""

import math
from typing import Any, NamedTuple

from ..core import Profile
from ..core.calibration.report import Report
from ..core.calibration.verdict import FAILED, GOOD, UNTESTED, WEAK
from ..core.common.options import is_number

_DEVIATIONS = 1.28  # these two as in the verdict, for a report that has no range of its own
_WAKE_WORTH = 4
_GOOD_RATE = 0.6
_OF_LAMPS = ("no_response", "weak_response", "mistakes", "off_frequency", UNTESTED)
_NOT_NEEDED = "not_needed"  # looking, where the box scans


class Part(NamedTuple):
    """Looking or waking. `span` is the likely range of its rate, and `counts` what that is a share of."""

    name: str
    verdict: str
    span: str | None
    counts: str

    def __str__(self) -> str:
        if self.verdict == UNTESTED:
            return "not tested"
        if self.verdict == _NOT_NEEDED:
            return "not needed, as the box scans"
        return f"{self.verdict}; {self.span} {self.counts}" if self.span else self.verdict


def as_used(report: Report, scans: bool) -> Report:
    """A profile outlives a change of `box.choose`, and whether looking matters changes with that."""
    used = report.copy()
    if scans and "hit_rate" in report:
        used.update({"looking": _NOT_NEEDED, "hit_rate": None, "hit_range": None, "targets": []})
    elif not scans and report.get("looking") == _NOT_NEEDED:
        used["looking"] = UNTESTED
    return used


def parts(report: Report) -> list[Part]:
    """Empty for a calibration that was cut short."""
    if report["verdict"] == FAILED and "hit_rate" not in report:
        return []
    lamps = report.get("targets", [])
    looks = sum(lamp["looks"] for lamp in lamps if is_number(lamp.get("looks"), 0, 1e9))
    causes = [cause.get("cause") for cause in report.get("causes", [])]
    of_lamps = any(cause in causes for cause in _OF_LAMPS)
    silent = bool(lamps) and not any(lamp.get("responds") for lamp in lamps)
    looking = _judged(report.get("looking"), report.get("hit_rate"), silent, of_lamps)
    waking = _judged(report.get("waking"), report.get("wake_rate"), "no_alpha" in causes, False)
    hits = _span(report.get("hit_range"), report.get("hit_rate"), looks)
    wakes = _span(report.get("wake_range"), report.get("wake_rate"), _WAKE_WORTH)
    return [
        Part(
            "Looking", looking, None if looking == UNTESTED else hits, "of looks should choose the right lamp"
        ),
        Part("Waking", waking, None if waking == UNTESTED else wakes, "of eye closures should wake the box"),
    ]


def headline(report: Report) -> str:
    """The verdict, but never a bare "good" while a part was not tested."""
    untested = [part.name.lower() for part in parts(report) if part.verdict == UNTESTED]
    if report["verdict"] != GOOD or not untested:
        return report["verdict"]
    return "not tested" if len(untested) > 1 else f"good, but {untested[0]} was not tested"


def next_step(report: Report) -> str | None:
    step = report.get("next")
    advice = step.get("advice") if isinstance(step, dict) else None
    return advice if isinstance(advice, str) and advice else None


def rows(report: Report, profile: Profile | None = None) -> list[tuple[str, str]]:
    """Titles and words for the parts, lamps, phase and electrodes. `profile` is the report's own."""
    found = parts(report)
    told = [(part.name, str(part)) for part in found]
    if seen := [lamp for lamp in report.get("targets", []) if is_number(lamp.get("seen_hz"), 1, 100)]:
        told.append(
            ("Seen at", ", ".join(f"{lamp['seen_hz']:.2f} Hz for {lamp['hz']:g} Hz" for lamp in seen))
        )
    looked = bool(found) and found[0].verdict in (GOOD, WEAK)
    if looked and report.get("phase") is True:
        told.append(("Phase", "used, as the response keeps in step with the flicker"))
    elif looked and report.get("phase") is False:
        told.append(("Phase", "not used"))
    if (labels := list(electrodes(report))) and report["verdict"] != FAILED:
        told.append(("Electrodes", _use(report, profile, labels, looked)))
    named = [cause.get("label") for cause in report.get("causes", []) if cause.get("cause") == "electrode"]
    if left_out := [label for label in named if isinstance(label, str)]:
        told.append(("Left out", ", ".join(left_out) + ", for poor contact"))
    return told


def electrodes(report: Report) -> dict[str, float | None]:
    """The sound ones, best first, each with the share of looks that it got right alone."""
    stored: Any = report.get("electrodes")
    tables = [row for row in stored if isinstance(row, dict)] if isinstance(stored, list) else []
    return {
        row["label"]: row["hit_rate"] if is_number(row.get("hit_rate"), 0, 1) else None
        for row in tables
        if isinstance(row.get("label"), str)
    }


def tally(rate: Any, looks: Any) -> str | None:
    """A lamp has too few looks for a percentage."""
    known = is_number(rate, 0, 1) and is_number(looks, 1, 1e9)
    return f"{round(rate * looks)} of {looks:g}" if known else None


def _judged(stored: Any, rate: Any, failed: bool, faulted: bool) -> str:
    if not is_number(rate, 0, 1):
        return _NOT_NEEDED if stored == _NOT_NEEDED else UNTESTED
    if stored in (GOOD, WEAK, FAILED, UNTESTED):
        return str(stored)
    return FAILED if failed else WEAK if faulted or rate < _GOOD_RATE else GOOD


def _span(stored: Any, rate: Any, count: float) -> str | None:
    if isinstance(stored, list) and len(stored) == 2 and is_number(stored[0], 0, 1):
        low, high = stored
        if is_number(high, low, 1):
            return _percents(low, high)
    if not is_number(rate, 0, 1) or count < 1:
        return None
    return likely(rate, count)


def likely(rate: float, count: float) -> str:
    """Wilson's interval for a share of so many."""
    doubt = _DEVIATIONS**2 / count
    middle, reach = rate + doubt / 2, math.sqrt(doubt * (rate * (1 - rate) + doubt / 4))
    return _percents(abs(middle - reach) / (1 + doubt), (middle + reach) / (1 + doubt))


def _percents(low: float, high: float) -> str:
    return f"{100 * low:.0f} to {100 * high:.0f} %"


def _use(report: Report, profile: Profile | None, labels: list[str], looked: bool) -> str:
    """Only the profile tells how the eyes are read."""
    if len(labels) == 1:
        return f"{labels[0]} alone"

    def used(model: Any) -> str:
        sound = [label for label in labels if model and label in model["electrodes"]]
        return f"{', '.join(sound)} together" if len(sound) > 1 else f"{(sound or labels)[0]} alone"

    if profile is None:
        lamps = used(report.get("together") is True and {"electrodes": labels})
        return f"{lamps} for looking" if looked else ", ".join(labels)
    lamps, eyes = used(profile.spatial_detector), used(profile.spatial_gate)
    if report.get("looking") == _NOT_NEEDED:
        return eyes
    if bool(profile.spatial_detector) == bool(profile.spatial_gate) and lamps == eyes:
        return lamps if profile.spatial_detector else f"{lamps}, the best of {len(labels)}"
    return f"{lamps} for looking; {eyes} for waking"
