"""Which page flickers for the patient, and whether it really does.

A look counts only while that page keeps reporting that it draws it. Silence spoils the look before the
detector can have decided on it, and longer silence pauses the menu.

One screen is the patient's: the first to offer, and later the one that was claimed or picked on. Another
stands in only while that one is away, and never takes over a menu that is open.

The screen's calibration keeps to the same rules, and ends where a look would be spoiled or a menu paused.

On a laptop the page draws the targets' lamps too, by the same rules.
"""

import time
from collections.abc import Callable
from typing import NamedTuple

from ..core import GazeboxError
from ..core.common.compat import Json
from ..core.on_screen.guide import OUT_OF_SIGHT
from ..speller.extension import SpellerExtension
from ..station.events import StationEvent
from ..station.extension import Hub
from ._timing import Onset
from .laptop import Laptop

FLICKER, STILL = "flicker", "still"

_LOOK_SILENCE_S = 0.9
_PAGE_SILENCE_S = 3.0
_SPOILED_BEFORE_NOTICE = 3
_SPOILED_IN_CALIBRATION = 2  # in a row, to end it; one look that was not seen only weakens the verdict
_STUMBLED = "the screen did not show the flicker steadily; close other programs, and turn off power saving"
_ADVICE = {
    "frames": "the screen keeps dropping frames, so choices on it fail; close its other apps",
    "slow": "the screen draws too few frames a second for these targets; turn off its power saving",
    "silent": "the screen keeps losing touch with the box, so choices on it fail; check its network",
}


class _Offer(NamedTuple):
    """`screen` is the browser's own name, which outlives a connection, or else the client's number."""

    mode: str
    at: float
    screen: str | int


class Display:
    """The `holder` is the client that may flicker. `look` is the on-screen look under way."""

    def __init__(
        self,
        hub: Hub,
        speller: SpellerExtension | None,
        simulated: bool,
        clock: Callable[[], float] = time.monotonic,
        laptop: Laptop | None = None,
    ) -> None:
        self._laptop = laptop
        self.holder: int | None = None
        self.look: Json | None = None
        self._hub, self._speller, self._simulated, self._clock = hub, speller, simulated, clock
        self._offers: dict[int, _Offer] = {}  # by client
        self._patients: str | int | None = None
        self._last_held: str | int | None = None
        self._looks = self._spoiled_in_a_row = 0
        self._drawn_at = 0.0
        self._spoiled = False
        self._onset: Onset | None = None  # of keys; a laptop's lamps keep the box's own phase

    def report(self, client: int, mode: str | None, look: int | None, screen: str = "") -> None:
        if mode == FLICKER or (mode == STILL and self._simulated):
            self._offers[client] = _Offer(mode, self._clock(), screen or client)
        else:
            self._offers.pop(client, None)
        self._elect()
        if self._is_current(client, look):
            self._drawn_at = self._clock()

    def claim(self, client: int) -> None:
        if client not in self._offers:
            raise GazeboxError("this screen may not flicker; allow it under Carer, This screen")
        self._patients = self._last_held = self._offers[client].screen
        self._hand_to(client)
        self._elect()

    def leave(self, client: int) -> None:
        """A page with no name cannot be known again, so nothing is kept for it."""
        self._patients = None if self._patients == client else self._patients
        self._last_held = None if self._last_held == client else self._last_held
        self.report(client, None, None)

    def spoil(self, client: int, look: int, why: str) -> None:
        if self._is_current(client, look):
            self._spoil(why)

    def lit(self, client: int, look: int, at: float, doubt: float) -> float | None:
        """If the report is believed, returns how long the keys will have flickered at the next sample."""
        if self._is_current(client, look) and self._onset and not self._spoiled:
            return self._onset.report(at, doubt)
        return None

    def follow(self, events: list[StationEvent]) -> None:
        for event in events:
            darkened = event["event"] == "lamps" and not any(event["hz"]) and self._draws_lamps
            darkened |= event["event"] == "screen_step" and not event["hz"]
            if (event["event"] == "state" or darkened) and self.look:
                self.look = None
                if not self._spoiled:
                    self._spoiled_in_a_row = 0
                    self._hub.notice("screen-flicker", None)
            elif event["event"] == "pick" and event["menu"] in self._menus:
                self._patients = self._last_held
            elif (
                (event["event"] == "look" or event["event"] == "screen_step")
                and event["menu"] in self._menus
                and not darkened
            ):
                self._begin(event["t"], event["menu"], event["hz"], event["seconds"])
            elif event["event"] == "lamps" and any(event["hz"]) and self._laptop:
                more = {"lamps": True} | self._laptop.timing()
                self._begin(event["t"], self._hub.status()["menu"], event["hz"], event["seconds"], more)
        self._elect()
        if self.look and self._clock() - self._drawn_at > _LOOK_SILENCE_S:
            self._spoil("silent")

    @property
    def _menus(self) -> list[str]:
        """Those that flicker on the screen. The settings can change them at any time."""
        return [menu.name for menu in self._hub.box.menus if not menu.on_lamps]

    @property
    def _draws_lamps(self) -> bool:
        return self.look is not None and "lamps" in self.look

    @property
    def _calibrates_keys(self) -> bool:
        return "menu" in (self._hub.status()["calibration"] or {})

    def _begin(self, t: float, menu: str, hz: list[float], seconds: float, lamps: Json | None = None) -> None:
        self._onset = None if lamps else Onset(self._hub)
        more = {"pace": self._onset.pace} if self._onset else lamps or {}
        self._looks += 1
        self.look = {"id": self._looks, "t": t, "menu": menu, "hz": hz, "seconds": seconds} | more
        self._drawn_at, self._spoiled = self._clock(), False

    def _is_current(self, client: int, look: int | None) -> bool:
        return client == self.holder and self.look is not None and self.look["id"] == look

    def _spoil(self, why: str) -> None:
        if self._spoiled or (self._draws_lamps and not (self._laptop and self._laptop.headset)):
            return
        self._spoiled = True
        self._spoiled_in_a_row += 1
        advice = _ADVICE.get(why, _ADVICE["frames"])
        if self._spoiled_in_a_row >= _SPOILED_BEFORE_NOTICE:
            self._hub.notice("screen-flicker", advice)
        if self._calibrates_keys:  # what was learned from a look that nobody saw cannot be taken back
            self._hub.do(self._hub.box.stop(advice))
        elif not self._draws_lamps:
            if self._speller:
                self._speller.spoil_look()
        elif not self._hub.status()["calibration"]:
            self._hub.do(self._hub.box.spoil(_STUMBLED))
        elif self._spoiled_in_a_row >= _SPOILED_IN_CALIBRATION:
            self._spoiled_in_a_row = 0
            self._hub.do(self._hub.box.stop(advice))

    def _elect(self) -> None:
        recent = self._clock() - _PAGE_SILENCE_S
        self._offers = {client: offer for client, offer in self._offers.items() if offer.at > recent}
        if not self._offers:
            return self._hand_to(None)
        status = self._hub.status()
        allowed = status["flicker_acknowledged"]
        willing = {c: offer.screen for c, offer in self._offers.items() if allowed or offer.mode == STILL}
        if (status["menu"] in self._menus or self._calibrates_keys) and self._last_held is not None:
            willing = {client: screen for client, screen in willing.items() if screen == self._last_held}
        holder = min(willing, key=lambda c: (willing[c] != self._patients, c != self.holder), default=None)
        if holder is not None:
            self._last_held = willing[holder]
            self._patients = willing[holder] if self._patients is None else self._patients
        return self._hand_to(holder)

    def _hand_to(self, holder: int | None) -> None:
        if holder != self.holder and self._draws_lamps:
            self._spoil("silent")
        if holder != self.holder and self._calibrates_keys:
            self._hub.do(self._hub.box.stop(OUT_OF_SIGHT))
        if holder != self.holder and self._speller:
            self._spoiled = True
            self._speller.set_screen_ready(False)  # a look cannot move from one screen to another
            self._speller.set_screen_ready(holder is not None)
        self.holder = holder
