"""Joins the page to the daemon: a snapshot goes out after each hop, and messages come in through the hub."""

import logging
import time
from concurrent.futures import Future
from typing import Any

from .. import __version__
from ..alerts.extension import AlertsExtension
from ..core import GazeboxError, Profile
from ..core.board import BUTTON, RINGS, SWITCH, TONES
from ..core.calibration.report import Report
from ..core.choosing.menu import HOME
from ..core.choosing.menus.choices import ChoiceMenu
from ..core.choosing.menus.keys import KeyMenu
from ..core.common.compat import Array, Json
from ..core.signal.quality import ADVICE
from ..languages import language_of
from ..link.electrodes import leading
from ..sim import SimBoard
from ..speller.extension import SpellerExtension
from ..speller.settings import SpellerSettings
from ..station.events import StationEvent
from ..station.extension import Extension, Hub
from ..station.settings import FLICKER_WARNING
from . import _timing, findings
from ._display import Display
from ._puppet import MOVES, Puppet
from ._recent import Recent
from ._sound import Sound
from .carer.commands import Carer
from .carer.editing import EDITS, Editor
from .carer.keys import KeyCalibration
from .carer.led import Led
from .carer.scope import Scope
from .laptop import MESSAGES, WARNING, Laptop
from .serving.client import Snapshot
from .serving.server import Server
from .settings import ScreenSettings

_LEAST_INTERVAL_S = 0.08  # between snapshots with no news, when a simulation runs fast

logger = logging.getLogger("gazeboxd")


class ScreenExtension(Extension):
    """Port 0 takes any free one. `board` is given only when simulating."""

    def __init__(
        self,
        table: Json,
        port: int,
        speller: SpellerExtension | None,
        board: SimBoard | None,
        alerts: AlertsExtension | None = None,
        laptop: Laptop | None = None,
    ) -> None:
        self._laptop, self._language = laptop, _language_for_page(table)
        self._settings, self._port = ScreenSettings(table), port
        self._speller, self._board, self._alerts = speller, board, alerts
        self._scope = Scope()
        self._recent = Recent()
        self._sound = Sound()
        self._published_at = 0.0
        self._stored: Json | None = None  # what the state says of the settings, until they may have changed

    def start(self, hub: Hub) -> None:
        self._hub = hub
        self._carer = Carer(hub, self._speller, self._alerts)
        self._editor = Editor(hub, self._speller)
        self._keys, self._led = KeyCalibration(hub), Led(hub)
        unseen = self._board is not None or bool(self._laptop and not self._laptop.headset)
        clock = self._laptop.clock if self._laptop else time.monotonic
        self._display = Display(hub, self._speller, unseen, clock, self._laptop)
        self._puppet = Puppet(hub, self._board, self._lamps) if self._board else None
        hello = {
            "version": __version__,
            "warning": WARNING if self._laptop else FLICKER_WARNING,
            "advice": ADVICE,
            "pausable": [menu.name for menu in self._speller.menus() if menu.pausable]
            if self._speller
            else [],
            "tones": TONES,
            "rings": RINGS,
            "language": self._language,
        }
        self._server = Server(self._settings, self._port, hello, self._submit, _timing.now)
        self.url = self._server.url
        logger.info("the bedside page is at %s", self.url)

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        if not self._server.alive:
            raise RuntimeError("the page's server has stopped")
        if samples.ndim > 1:
            column = leading(self._hub.box)
            self._scope = self._scope.after(samples, column, self._hub.box.electrodes[column])
        else:
            self._scope = self._scope.after(samples)
        for event in events:
            self._recent.note(event)
            self._led.note(event)
            if event["event"] in ("setting", "reloaded"):
                self._stored = None
        self._sound.follow(events, bool(self._laptop and self._laptop.names_offers))
        self._display.follow(events)
        self._keys.follow(events)
        if self._puppet:
            look = self._display.look  # the simulated patient sees the lamps on its own board
            self._puppet.follow(events, None if look and "lamps" in look else look, len(samples) > 0)
        now = time.monotonic()
        if self._server.watched and (events or now - self._published_at >= _LEAST_INTERVAL_S):
            self._published_at = now
            self._server.publish(Snapshot(self._state(), self._display.holder, self._scope))

    def stop(self) -> None:
        if self._speller:
            self._speller.set_screen_ready(False)
        self._server.stop()

    def _state(self) -> Json:
        profile, status, recent = self._hub.box.profile, self._hub.status(), self._recent
        report = recent.failure or (profile.report if profile else None)
        report = report and findings.as_used(report, self._hub.box.settings.scans)
        self._stored = self._stored or {"revisions": self._editor.revisions(), "volume": status["volume"]}
        return {
            "status": status,
            "speller": self._speller and self._speller.view(),
            "menu": menu.view() if (menu := self._open_menu()) else None,
            "has_keys": any(isinstance(each, ChoiceMenu) and each.on_screen for each in self._hub.box.menus),
            "lamps": self._lamps(),
            "look": self._display.look,
            "screen": self._keys.view(status["calibration"]),
            "offer": recent.offer,
            "site": recent.site,
            "led": self._led.view,
            "report": report,
            "findings": _findings(report, None if recent.failure else profile) if report else None,
            "struggling": recent.struggle(status["t"]),
            "events": list(recent.events),
            "sound": self._sound.view | {"volume": self._stored["volume"]},
            "revisions": self._stored["revisions"],
            "alerts": self._alerts.status() if self._alerts and "alerts" in status["features"] else None,
            "patient": self._puppet and self._puppet.view(),
            "laptop": self._laptop and self._laptop.view(),
        }

    def _lamps(self) -> Json:
        """For each menu that uses the targets' lamps, their numbers. A removed target leaves a gap."""
        numbers = [output + 1 for output in self._hub.box.settings.outputs]
        lamps = dict.fromkeys(
            [HOME, *(menu.name for menu in self._hub.box.menus if menu.home_lamps)], numbers
        )
        if isinstance(menu := self._open_menu(), KeyMenu) and menu.scanning:
            places = [menu.lamp_in_scan(place) for place in range(len(menu.choices()))]
            lamps[menu.name] = [0 if index is None else numbers[index] for index in places]
        return lamps

    def _open_menu(self) -> ChoiceMenu | None:
        name = self._hub.status()["menu"]
        return next((m for m in self._hub.box.menus if m.name == name and isinstance(m, ChoiceMenu)), None)

    def _submit(self, client: int, kind: str, fields: Json) -> Future[Any]:
        return self._hub.submit(lambda: self._obey(client, kind, fields))

    def _obey(self, client: int, kind: str, fields: Json) -> Any:
        """`kind` and `fields` have passed `parse`, but for "leave", which the server sends."""
        answer = self._laptop and self._laptop.obey(client, kind, fields)
        if kind in MESSAGES and not self._laptop:
            raise GazeboxError(f"{kind} is only for gazebox try")
        if kind in MESSAGES or (kind in (BUTTON, SWITCH) and self._laptop and not self._puppet):
            return answer
        if kind == "display":
            self._display.report(client, **fields)
        elif kind == "spoil":
            self._display.spoil(client, **fields)
        elif kind == "lit":
            lit_s = self._display.lit(client, **fields)
            if self._puppet and lit_s is not None:
                self._puppet.see_frames(lit_s)
        elif kind == "claim":
            self._display.claim(client)
        elif kind == "leave":
            self._display.leave(client)
            if self._puppet:
                self._puppet.leave(client)
        elif kind in EDITS:
            self._stored = None
            return getattr(self._editor, kind)(**fields)
        elif kind not in MOVES:
            return getattr(self._carer, kind)(**fields)
        elif self._puppet:
            self._puppet.play(client, kind, fields)
        else:
            raise GazeboxError("this is a real patient; only gazeboxd --simulate can be played")
        return None


def _language_for_page(table: Json) -> Json:
    language = language_of(table)
    return {
        "tag": language.tag,
        "spoken": language.spoken_by(SpellerSettings(table).voice),
        "wording": language.wording,
    }


def _findings(report: Report, profile: Profile | None) -> Json:
    return {
        "headline": findings.headline(report),
        "rows": findings.rows(report, profile),
        "lamps": [
            findings.tally(lamp.get("hit_rate"), lamp.get("looks")) for lamp in report.get("targets", [])
        ],
        "next": findings.next_step(report),
    }
