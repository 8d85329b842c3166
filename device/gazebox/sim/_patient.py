"""A simulated patient, who sees the lamps, hears the tones and acts on them."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ..core.common.compat import Array
from ..core.common.time import RATE
from ..core.errors import GazeboxError
from ._brain import TICK, TICK_S, Brain
from ._scalp import Scalp
from ._sleep import Sleep

# Amplitudes in µV of eyes-closed alpha, and of the response to a lamp.
RESPONDERS = {"strong": (22.0, 3.5), "typical": (15.0, 2.2), "weak": (4.0, 0.7)}
WAKE_LAMP = 99  # as a value of `gaze`

_REACTION_S = 0.5
_GIVE_UP_S = 7.0
_RAIL_UV = 615.0
_SWAY_HZ = 0.7
_NOISY_UV = 60.0


@lru_cache(maxsize=16)
def _wave(hz: float, turns: float, radians: float) -> Array:
    wave: Array = np.sin(2 * np.pi * (turns + hz * np.arange(TICK) / RATE) + radians)
    return wave


class Patient:
    """Set `eyes_closed` and `gaze` (a lamp's index, or None) to play the patient, or call `ask`.

    `clenching`, `electrode_loose`, `mains_uv` and `mains_hz` spoil the signal. The same seed and the
    same treatment give the same samples.

    With `electrodes`, samples have a column for each, and the labels put in `loose` or `noisy` are spoiled.
    `lag_s` delays the response to flicker. Without `keeps_phase`, each look has a phase of its own.
    """

    def __init__(self, responder: str = "typical", seed: int = 0, electrodes: Sequence[str] = ()) -> None:
        if responder not in RESPONDERS:
            raise GazeboxError(f"there is no {responder!r} responder; choose one of {', '.join(RESPONDERS)}")
        self.eyes_closed = self.clenching = self.electrode_loose = False
        self.gaze: int | None = None
        self.mains_uv, self.mains_hz = 4.0, 50.0
        self.electrodes = tuple(electrodes)
        self.loose: set[str] = set()
        self.noisy: set[str] = set()
        self.lag_s, self.keeps_phase = 0.0, True
        self._rng = np.random.default_rng(seed)
        # Each with chance of its own, so that using one leaves the rest of the EEG as it was.
        self._phases, self._noise, scalp = (np.random.default_rng([seed, n]) for n in (1, 2, 3))
        self._scalp = Scalp(electrodes, scalp) if electrodes else None
        self._stray_turns = 0.0
        self._brain = Brain(self._rng, *RESPONDERS[responder])
        self._ticks, self._lit_tick = 0, 0.0
        self._next_eyes: tuple[float, bool] | None = None  # the tick at which they close or open
        self._asking = False
        self._following = False  # a calibration's prompts: look at whichever lamp is lit alone
        self._lamps: Sequence[float] = ()

    @property
    def response_uv(self) -> float:
        """The size of the response to flicker where it is largest; 0 is none."""
        return self._brain.response_uv

    @response_uv.setter
    def response_uv(self, microvolts: float) -> None:
        self._brain.response_uv = microvolts

    @property
    def sleep(self) -> Sleep | None:
        """None while awake."""
        return self._brain.sleep

    def fall_asleep(self) -> None:
        """Until `wake_up`, the eyes stay closed and no tone is heard."""
        self._relax()
        self.eyes_closed, self._brain.sleep = True, Sleep(self._rng)

    def wake_up(self) -> None:
        self.eyes_closed, self._brain.sleep = False, None

    def ask(self, lamp: int) -> None:
        """Close the eyes until the soft tone, open them, and look at this lamp or answer its offers."""
        self.wake_up()
        self._asking, self._following = True, False
        self.eyes_closed, self.gaze = True, lamp
        self._move_eyes(_GIVE_UP_S, False)

    def obey(self, eyes_closed: bool, lamp: int | None) -> None:
        """Follow a spoken cue: move the eyes, and want this lamp or none."""
        self._asking, self._following, self.gaze = lamp is not None, False, lamp
        self._move_eyes(_REACTION_S, eyes_closed)

    def hear(self, tone: str) -> None:
        if self.sleep:
            return
        if tone == "ready" and self._asking:
            self._move_eyes(2 * _REACTION_S, False)
        elif tone in ("close_eyes", "open_eyes"):
            self._move_eyes(_REACTION_S, tone == "close_eyes")
        elif tone == "look":
            self._following = True
        elif tone in ("calibrate", "rest", "good", "weak", "failed") or (tone == "switched" and self._asking):
            self._relax()

    def consider(self, lamp: int | None) -> None:
        """A scan offers this lamp's target, or none."""
        if self._asking and not self.sleep:
            self._move_eyes(2 * _REACTION_S, lamp is not None and lamp == self.gaze)

    def see(self, frequencies: Sequence[float], lit_s: float = 0.0) -> None:
        """These lamps, or targets on a screen, began to flicker `lit_s` ago. An empty list is darkness."""
        self._lamps, self._lit_tick = frequencies, self._ticks - lit_s / TICK_S
        self._stray_turns = self._phases.random()
        if self._following and any(frequencies):
            self.gaze = next(index for index, hz in enumerate(frequencies) if hz)

    def _relax(self) -> None:
        self._next_eyes = self.gaze = None
        self.eyes_closed = self._following = self._asking = False

    def _move_eyes(self, delay_s: float, closed: bool) -> None:
        self._next_eyes = self._ticks + delay_s / TICK_S, closed

    def tick(self, wake_lamp_hz: float = 0.0) -> Array:
        """The next twentieth of a second of EEG."""
        if self._next_eyes and self._next_eyes[0] <= self._ticks:
            self.eyes_closed, self._next_eyes = self._next_eyes[1], None
        flicker = self._flicker(wake_lamp_hz)
        if self._scalp:
            eeg = self._scalp.spread(self._brain.parts(self.eyes_closed, flicker)).T  # a row each, for now
        else:
            eeg = self._brain.tick(self.eyes_closed, flicker)
        hum = _wave(self.mains_hz, self.mains_hz * self._ticks * TICK / RATE % 1, 0.5)
        eeg += self.mains_uv * hum
        if self.clenching:
            eeg += 45 * np.diff(self._rng.standard_normal((*eeg.shape[:-1], TICK + 1)))
        if self.electrode_loose:
            eeg += self._looseness(hum)
        for row, label in enumerate(self.electrodes):
            if label in self.loose and not self.electrode_loose:
                eeg[row] += self._looseness(hum)
            if label in self.noisy:
                eeg[row] += _NOISY_UV * self._noise.standard_normal(TICK)
        self._ticks += 1
        clipped: Array = np.minimum(np.maximum(eeg.T, -_RAIL_UV), _RAIL_UV)  # np.clip takes thrice as long
        return clipped

    def _looseness(self, hum: Array) -> Array:
        swing: Array = 450 * hum + 500 * _wave(_SWAY_HZ, _SWAY_HZ * self._ticks * TICK_S % 1, 0.0)
        return swing

    def _flicker(self, wake_lamp_hz: float) -> tuple[float, float] | None:
        if self.gaze is None:
            return None
        if self.gaze < len(self._lamps) and (hz := self._lamps[self.gaze]):
            turns = hz * (self._ticks - self._lit_tick) * TICK_S - hz * self.lag_s
            if turns < 0:
                return None
            return hz, (turns if self.keeps_phase else turns + self._stray_turns) % 1
        if wake_lamp_hz and self.gaze == WAKE_LAMP:
            return wake_lamp_hz, (wake_lamp_hz * self._ticks * TICK_S - wake_lamp_hz * self.lag_s) % 1
        return None
