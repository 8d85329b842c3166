"""Signal quality: names what makes a hop unfit to be evidence."""

import math

from ..common.compat import Array, np, shift_in
from ..common.time import HOP, RATE
from ._loops import Loops, recurs
from .filters import MAINS_HZ
from .spectrum import hann

GAP, FLAT, RAILED, REPEATED, MAINS, MOVEMENT = "gap", "flat", "railed", "repeated", "mains", "movement"

ADVICE = {
    GAP: "samples are missing; check the amplifier's batteries and its lead to the box",
    FLAT: "the signal is flat; check that the amplifier is on and no electrode is off or bridged by paste",
    RAILED: "the signal is at its limit; an electrode is probably off",
    REPEATED: "the same samples keep arriving; restart the amplifier",
    MAINS: "mains hum swamps the signal; refix the electrodes and move power leads away",
    MOVEMENT: "movement swamps the signal; check for a loose electrode or a pulling lead",
}

IMPOSSIBLE_UV = 1e6  # beyond any amplifier; also keeps squares finite in float32
FLAT_UV = 0.7  # shorted electrodes leave about 0.4 of amplifier noise; real EEG stays above 1.5
SAME_UV = 0.01
RAIL_SHARE_OF_SPAN = 0.002
RAILED_SAMPLES = 15
MAINS_UV = 150.0
NOTABLE_MAINS_UV = 40.0  # no trouble yet, but a sign of poor contact
MOVEMENT_UV = 120.0

_MEMORY = 7 * HOP  # a hop that is sent again within this is caught at once, and a longer loop a little later


class Quality:
    """Judges each hop. `mains_uv` and `level_uv` are the RMS values of the last one."""

    def __init__(self) -> None:
        self.mains_uv = 0.0
        self.level_uv = 0.0
        self.flat_uv = FLAT_UV  # higher for an amplifier that was measured to be noisier
        self._earlier: Array = np.zeros(_MEMORY)
        self._loops = Loops()
        steps = np.arange(HOP) * (2 * math.pi / RATE)
        window = hann(HOP) * (math.sqrt(8) / HOP)
        self.mains_waves = np.array(
            [wave(steps * hz) * window for hz in MAINS_HZ for wave in (np.cos, np.sin)]
        )

    def unreadable(self, raw: Array) -> str | None:
        """Trouble that must not even reach the filter."""
        if not np.all(np.isfinite(raw)):
            return GAP
        return RAILED if np.max(abs(raw)) > IMPOSSIBLE_UV else None

    def judge(self, raw: Array, filtered: Array) -> str | None:
        rising = np.sort(raw, axis=0).tolist()
        low, high = rising[0], rising[-1]
        hum = np.dot(self.mains_waves, raw - (low + high) / 2)
        self.mains_uv = math.sqrt(np.dot(hum, hum))
        self.level_uv = math.sqrt(np.dot(filtered, filtered) / HOP)
        shift_in(self._earlier, raw)
        looped = self._loops.hears_again(raw)
        margin = (high - low) * RAIL_SHARE_OF_SPAN
        if high - low < FLAT_UV:
            return FLAT
        if self.mains_uv > MAINS_UV:
            return MAINS
        if sum([not low + margin < value < high - margin for value in rising]) >= RAILED_SAMPLES:
            return RAILED
        if looped or recurs(self._earlier, HOP, SAME_UV):
            return REPEATED
        if self.level_uv < self.flat_uv:
            return FLAT
        return MOVEMENT if self.level_uv > MOVEMENT_UV else None
