"""Joins a laptop's parts to the running box."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..core import GazeboxError
from ..core.board import BUTTON, SWITCH
from ..core.calibration.report import Progress
from ..core.common.compat import Array, Json
from ..core.states import STATES
from ..languages import Language
from ..languages.prompts import spoken
from ..screen.held import Held
from ..screen.laptop import Laptop
from ..sim import SimBoard
from ..station.events import StationEvent
from ..station.extension import Hub
from ..station.status import StationStatus
from ._bell import Bell
from ._pages import Pages
from ._voice import Voice
from ._watch import Watch
from .boards import PageBoard
from .journey import USE, WELCOME, Journey

HEADSET, RECORDING, SIMULATED = "headset", "recording", "simulated"

_CALIBRATION_CUES = {
    "signal_check": "Keep still.",
    "eyes_open": "Eyes open.",
    "eyes_closed": "Close your eyes.",
    "rest": "Look at the words.",
}
_UNHEARD = "the sound was not heard, so a call may go unheard too; turn it up, and press Check the sound"
_BORROWED = "the calibration in use is from an earlier try-out, perhaps of someone else; calibrate again"
_MUTE = "the page makes no sound until it is clicked; click anywhere on it"
_BROWSER_S = 20  # for it to open
_NO_PAGE = "no page is in view, so the try-out is waiting; open the address that was printed"


@dataclass
class Computer:
    """What the box asks of the machine that it runs on. Tests put their own here."""

    open_page: Callable[[], None]
    quit: Callable[[], None]
    problems: Sequence[str] = ()
    ring: Callable[[str], None] = field(default_factory=lambda: Bell().ring)
    clock: Callable[[], float] = time.monotonic


class LaptopExtension(Laptop):
    """`kind` and `name` say where the EEG comes from. `speech` is the command for a browser with no voice."""

    board: PageBoard | SimBoard

    def __init__(
        self,
        board: PageBoard | SimBoard,
        kind: str,
        name: str,
        journey: Journey,
        computer: Computer,
        speech: Sequence[str] | None,
        language: Language,
    ) -> None:
        self.headset = kind == HEADSET
        self.board, self._language = board, language
        self.clock, self._journey, self._computer = computer.clock, journey, computer
        self._source = {"kind": kind, "name": name}
        self._pages = Pages(computer.clock)
        self._watch = Watch(self._pages, computer.open_page)
        self.voice: Voice = Voice(self._pages, speech)
        self._held = Held(board.press)
        self._ring: str | None = None
        self._calibration_cue: str | None = None

    @property
    def names_offers(self) -> bool:
        return self.voice.by_page

    def start(self, hub: Hub) -> None:
        self._hub = self._journey.hub = hub
        self._journey.interrupt("the box restarted")
        hub.do(hub.box.rehearse(self._journey.step != USE))
        hub.notice("laptop", "; ".join(self._computer.problems) or None)

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        hub, journey = self._hub, self._journey
        in_use = journey.step == USE
        self._journey.follow(events, samples)
        status = hub.status()
        obstacle = self._watch.obstacle(status) if self.headset else None
        stopped = self._keep_from_choosing(status, obstacle)
        if len(samples):
            self._watch.step(hub, obstacle if in_use else None)
        for event in events:
            if event["event"] == "panel":
                self._ring = event["ring"]
            elif event["event"] == "offer":
                self.voice.say(self._language.translate(event["target"]), at_once=True)
            elif event["event"] == "prompt" and (words := spoken(event, self._language)):
                self.voice.say(words, at_once=True)
        self._lead_calibration(None if stopped else status["calibration"])
        # Nobody depends on the box yet while the electrodes are being put on.
        if self._ring and not self._pages.audible and self.headset and (in_use or self._ring == "call"):
            self._computer.ring(self._ring)
        mute = self._pages.visible and not self._pages.audible
        hub.notice("sound", _UNHEARD if not journey.heard else _MUTE if in_use and mute else None)
        hub.notice("person", _BORROWED if in_use and journey.borrows_a_profile else None)
        waited = status["t"] > _BROWSER_S
        hub.notice("page", _NO_PAGE if waited and not (in_use or self._pages.visible) else None)

    def timing(self) -> Json:
        return self.board.timing if isinstance(self.board, PageBoard) else {}

    def view(self) -> Json:
        return self._journey.view() | {"source": self._source, "speech": list(self.voice.lines)}

    def obey(self, client: int, kind: str, fields: Json) -> Any:
        if kind == "present":
            self._pages.report(client, **fields)
        elif kind == "try_out":
            self._journey.act(fields["action"])
        elif kind == "stop":
            self._journey.interrupt("Stop was pressed")
        elif kind == "quit":
            self._computer.quit()
        elif kind == "get_report":
            if not (report := self._journey.report):
                raise GazeboxError("there is no report yet; it comes at the end of the try-out")
            return {"name": report.name, "html": report.html}
        elif kind == "leave":
            self._pages.leave(client)
            self._held.leave(client)
        elif kind in (BUTTON, SWITCH) and isinstance(self.board, PageBoard):
            self._held.press(client, kind, fields["down"])
        return None

    def _keep_from_choosing(self, status: StationStatus, obstacle: str | None) -> bool:
        """An offer that nobody saw or heard must not be taken for answered. True if it stopped something."""
        hub = self._hub
        if obstacle:
            self._journey.interrupt(obstacle)
        choosing = STATES[status["state"]].in_menu and status["menu"] == "home"
        if obstacle and (choosing or status["calibration"] or status["leading"]):
            hub.do(hub.box.stop(obstacle))
        elif status["calibration"] and self._journey.step == WELCOME:
            hub.do(hub.box.stop("the flicker warning comes first"))
        elif status["leading"] and not (self._journey.step == USE or self._journey.tries):
            hub.do(hub.box.stop("the try-out comes first"))
        elif choosing and not self._journey.may_wake:
            hub.do(hub.box.spoil("it was not yet time to choose"))
        else:
            return False
        return True

    def _lead_calibration(self, progress: Progress | None) -> None:
        """Each step is spoken as the pause before it begins."""
        cue, translate = "", self._language.translate
        if progress and progress["lamp"] is not None:
            name = self._hub.box.settings.targets[progress["lamp"]].name
            cue = translate("Look at {name}.", name=translate(name))
        elif progress:
            cue = translate(_CALIBRATION_CUES.get(progress["step"], ""))
        if cue and cue != self._calibration_cue:
            self.voice.say(cue, at_once=True)
        self._calibration_cue = cue
