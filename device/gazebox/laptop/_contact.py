"""Each electrode's contact, judged from the last few seconds of its signal."""

import re
from collections import Counter, deque
from collections.abc import Sequence
from statistics import median

from ..core.common.compat import Array, Json
from ..core.common.time import hops
from ..core.signal.electrodes import SYMPTOMS, Electrodes
from ..core.signal.quality import FLAT, GAP, MAINS, NOTABLE_MAINS_UV, RAILED, REPEATED

GOOD, POOR, OFF = "good", "poor", "off"

_WINDOW_HOPS, _FEWEST_HOPS = hops(4), hops(2)
_MOST_TROUBLE = 0.25  # leaves room for a blink
_DEAD = (GAP, FLAT, RAILED, REPEATED)
_OVER_VISION = re.compile(r"\b(?:O|PO|I)(?:z|\d+)\b", re.IGNORECASE)
_ON_THE_SCALP = re.compile(r"\b(?:Fp|AF|F|FC|FT|C|T|CP|TP|P)(?:z|\d+)\b", re.IGNORECASE)

Hop = list[tuple[str | None, float, float]]


class Contact:
    def __init__(self) -> None:
        self._signal = Electrodes(["EEG"])
        self._hops: deque[Hop] = deque(maxlen=_WINDOW_HOPS)

    def take(self, samples: Array, labels: Sequence[str]) -> None:
        """One hop. A source of one channel has no `labels`."""
        labels = list(labels) or ["EEG"]
        if labels != self._signal.labels:
            self._signal = Electrodes(labels)
            self._hops.clear()
        if len(samples):
            self._signal.push(samples.reshape(len(samples), -1))
            self._hops.append(self._signal.each())

    def electrodes(self) -> list[Json]:
        """Empty while there is too little signal to judge by."""
        if len(self._hops) < _FEWEST_HOPS or all(trouble == GAP for trouble, _, _ in self._hops[-1]):
            return []
        return [_judge(label, [hop[n] for hop in self._hops]) for n, label in enumerate(self._signal.labels)]


def advice(electrodes: Sequence[Json]) -> tuple[str, str]:
    """How ready they are for a calibration, and what to do."""
    usable = [each["label"] for each in electrodes if each["contact"] == GOOD]
    if not electrodes:
        return OFF, "No signal has come yet. Check that the headset is switched on."
    if not usable:
        return (
            OFF,
            "No electrode has good contact. Check the reference and the ground first, as all share them.",
        )
    if all(_ON_THE_SCALP.search(label) and not _OVER_VISION.search(label) for label in usable):
        return (
            POOR,
            "No electrode at the very back of the head has good contact, so the response will be weak.",
        )
    if len(usable) < len(electrodes):
        return POOR, "Part the hair and refix those that are not good, or go on: the box leaves them out."
    return GOOD, "The contact is good."


def _judge(label: str, window: Hop) -> Json:
    troubles = Counter(trouble for trouble, _, _ in window if trouble)
    hum_uv = median(hum for _, _, hum in window)
    cause = MAINS if hum_uv > NOTABLE_MAINS_UV else None
    if troubles.total() > _MOST_TROUBLE * len(window):
        cause = troubles.most_common(1)[0][0]
    dead = 2 * sum(troubles[name] for name in _DEAD) > len(window)
    return {
        "label": label,
        "contact": OFF if dead else POOR if cause else GOOD,
        "why": cause and f"It {SYMPTOMS[cause]}.",
        "uv": round(median(level for _, level, _ in window)),
    }
