"""Finds the frequency at which a lamp really flickered, from the response that it evoked.

Power is summed over looks and harmonics, in units of the background, for each trial error in the frequency.
That sum is a log-likelihood, so its peak is the estimate and its fall from the peak says how sure that is.

The box's own search (core/calibration/tuning.py) is coarse and wide, and runs only where lamps failed. This
one is fine and narrow: it also finds an error too small to fail a calibration, and can vouch for a lamp.
"""

from collections.abc import Sequence

import numpy as np

from gazebox.core import RATE
from gazebox.core.common.compat import Array
from gazebox.core.settings import HIGHEST_HZ
from gazebox.core.signal.spectrum import harmonics

from .session import HZ, Session, spectrum

_ERRORS = np.arange(-200, 201) / 5000  # up to 4 % either way
_EXACT = len(_ERRORS) // 2
_SMALLEST_ERROR = 0.003
_SURE = 10.0  # the log-likelihood by which the peak must beat the set frequency
_CLEAR_DEVIATIONS = 7.0


class Scan:
    """`looks` has a row of evidence for each look, summed over `terms` spectral lines in all."""

    def __init__(self, looks: Sequence[Array], terms: int) -> None:
        self.looks, self.terms = looks, terms
        self.evidence: Array = sum(looks, np.zeros(len(_ERRORS)))
        self.best = int(np.argmax(self.evidence))

    @property
    def error(self) -> float | None:
        """As a share of the set frequency. None where no line stands clear."""
        if not 0 < self.best < len(_ERRORS) - 1:
            return None
        background = min(self.terms, float(np.median(self.evidence)))
        clear = self.evidence[self.best] > background * (1 + _CLEAR_DEVIATIONS / np.sqrt(self.terms))
        return float(_ERRORS[self.best]) if clear else None

    @property
    def is_true(self) -> bool:
        return self.error is not None and abs(self.error) < _SMALLEST_ERROR

    @property
    def is_off(self) -> bool:
        """A burst of alpha in one look can seem a line, so the strongest look is left out."""
        gains = sorted(look[self.best] - look[_EXACT] for look in self.looks)
        return abs(self.error or 0) >= _SMALLEST_ERROR and bool(sum(gains[:-1]) > _SURE)


def scan(session: Session, lamp: int, hz: float) -> Scan:
    looks, elsewhere = session.pieces[lamp], session.elsewhere(lamp)
    if not looks:
        return Scan([], 0)
    evidence, lines = np.zeros((len(looks), len(_ERRORS))), harmonics(hz, 3, HIGHEST_HZ)
    own = spectrum(looks, 4)
    # Alpha is a peak too, but one that is also there when the eyes are elsewhere.
    other = spectrum(elsewhere, 2) if elsewhere else np.zeros(len(HZ))
    seconds = np.arange(max(map(len, looks))) / RATE
    for line in lines:
        tried = line * (1 + _ERRORS)
        floor = max(np.median(own[abs(HZ - line) < 1.5]), np.max(np.interp(tried, HZ, other)))
        waves = np.exp(-2j * np.pi * np.outer(tried, seconds))
        for row, look in zip(evidence, looks):
            row += abs(waves[:, : len(look)] @ look) ** 2 * 2 / (RATE * len(look)) / floor
    return Scan(list(evidence), len(looks) * len(lines))


def shared_error(scans: Sequence[Scan]) -> float | None:
    """The error that all lamps have in common, as from one clock. None if they have none."""
    together = Scan([look for s in scans for look in s.looks], sum(s.terms for s in scans))
    at_best = [(s, s.evidence[together.best]) for s in scans]
    agree = all(s.error is None or s.evidence[s.best] - evidence < _SURE for s, evidence in at_best)
    helping = sum(evidence - s.evidence[_EXACT] > 1 for s, evidence in at_best)
    return together.error if together.is_off and agree and helping > len(scans) / 2 >= 1 else None


def advice(lamps: Sequence[float], scans: Sequence[Scan]) -> list[str]:
    shared = shared_error(scans)
    if shared is not None:
        return [
            f"the lamps all run about {_off(shared)}, so a clock is wrong; "
            "check the screen's refresh rate or the lamps' timer, and the recording's sample rate"
        ]
    return [
        f"the {hz:g} Hz lamp runs at {hz * (1 + found.error):.2f} Hz, {_off(found.error)}; "
        "mend its timer, or set the target to that frequency and calibrate again"
        for hz, found in zip(lamps, scans)
        if found.is_off and found.error
    ]


def _off(error: float) -> str:
    return f"{abs(error) * 100:.1f} % {'fast' if error > 0 else 'slow'}"
