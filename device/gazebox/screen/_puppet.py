"""Lets a visitor play the simulated patient. Only the EEG changes: the real gate and detector do the rest."""

from collections.abc import Callable

from ..core.board import BUTTON, SWITCH
from ..core.common.compat import Json
from ..core.common.time import hops
from ..core.settings import MOST_TARGETS
from ..sim import SimBoard
from ..station.events import StationEvent
from ..station.extension import Hub
from .held import Held

MOVES = ("eyes", "gaze", "button", "switch", "electrode")

_REACTION_HOPS = hops(0.75)


class Puppet:
    """While calibrating, the patient follows the box's tones and not the visitor.

    In a scan, the patient answers the offers of the target that is pointed at.
    """

    def __init__(self, hub: Hub, board: SimBoard, lamps: Callable[[], Json]) -> None:
        self._lamps = lamps
        self._hub, self._board, self._patient = hub, board, board.patient
        self._seen_look: Json | None = None
        self._menu = hub.status()["menu"]
        self._held = Held(board.press)
        self._answering = self._eyes_held = False
        self._reacts_in = 0
        self._player: int | None = None

    def play(self, client: int, move: str, fields: Json) -> None:
        self._player = client
        if move in (BUTTON, SWITCH):
            self._held.press(client, move, **fields)
        else:
            getattr(self, "_" + move)(**fields)

    def leave(self, client: int) -> None:
        self._held.leave(client)
        if client == self._player:
            self._eyes(False)
            self._gaze(self._menu, None)

    def see_frames(self, lit_s: float) -> None:
        """The page has said when the keys really lit, and the patient responds to that."""
        if self._seen_look:
            self._see(self._seen_look["hz"], lit_s)

    def _see(self, frequencies: list[float], lit_s: float = 0.0) -> None:
        self._patient.see(frequencies, lit_s)
        progress = self._hub.status()["calibration"]
        if progress and "key" in progress:
            self._patient.gaze = progress["key"]

    def follow(self, events: list[StationEvent], look: Json | None, time_passed: bool) -> None:
        if look is not self._seen_look:
            self._seen_look = look
            self._see(look["hz"] if look else self._board.lamps)
        if events:
            menu = self._hub.status()["menu"]
            # A pointer that rests on a target would otherwise choose whatever comes next in its place.
            if menu != self._menu or any(event["event"] in ("pick", "select") for event in events):
                self._patient.gaze = None
            self._menu = menu
        if time_passed:
            self._answer_offers()

    def _answer_offers(self) -> None:
        wanted = self._board.steady is not None and self._board.steady == self._patient.gaze
        if wanted != self._answering:
            self._answering, self._reacts_in = wanted, _REACTION_HOPS
        elif self._reacts_in:
            self._reacts_in -= 1
            if self._reacts_in:
                return
            if self._hub.box.settings.needs_signal:
                self._eyes(self._eyes_held, wanted)
            elif wanted:
                self._board.press(SWITCH, True)
                self._board.press(SWITCH, False)

    def view(self) -> Json:
        patient, lamps = self._patient, self._lamp_of_each()
        gaze = lamps.index(patient.gaze) if patient.gaze in lamps else None
        return {"eyes_closed": patient.eyes_closed, "gaze": gaze, "loose": patient.electrode_loose}

    def _lamp_of_each(self) -> list[int]:
        """The page points at a tile or key, and the patient looks at a lamp."""
        return [number - 1 for number in self._lamps().get(self._menu, ())] or list(range(MOST_TARGETS))

    @property
    def _free(self) -> bool:
        return not self._hub.status()["calibration"]

    def _eyes(self, closed: bool, to_answer: bool = False) -> None:
        self._eyes_held = closed
        if self._free:
            self._patient.eyes_closed = closed or to_answer

    def _gaze(self, menu: str, index: int | None) -> None:
        if self._free and menu == self._menu:
            lamps = self._lamp_of_each()
            self._patient.gaze = lamps[index] if index is not None and 0 <= index < len(lamps) else None

    def _electrode(self, loose: bool) -> None:
        self._patient.electrode_loose = loose
