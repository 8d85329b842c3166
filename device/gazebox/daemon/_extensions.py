"""Keeps the extensions running. One that cannot start, or fails, is reported and then tried again.

Each try takes the settings and files as they are then, so mending the cause is enough.
"""

import logging
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial

from ..core import RATE, GazeboxError
from ..core.choosing.menu import Menu
from ..core.common.compat import Array
from ..core.states import CALIBRATING, READY, STATES
from ..station.events import StationEvent
from ..station.extension import Extension, Hub
from ..station.settings import Configuration
from ..station.station import Station

_FIRST_WAIT = 10 * RATE  # samples, between tries to start
_LONGEST_WAIT = 600 * RATE  # for one that starts but keeps failing; also how long it must last to be trusted

logger = logging.getLogger("gazeboxd")


@dataclass
class Recipe:
    """`build` may be slow, and may run on another thread. It returns None if the settings want none.

    The extension is built anew when one that it `uses` comes or goes. `serves` names the targets whose picks
    fail while it is off. One that was not wanted at the start is built once it is `called_for`.
    """

    build: Callable[[], Extension | None]
    uses: Sequence[str] = ()
    serves: Callable[[], Sequence[str]] = tuple
    called_for: Callable[[], bool] = bool


@dataclass
class _Slot:
    recipe: Recipe
    built: Extension | None = None
    built_with: list[Extension | None] = field(default_factory=list)
    building: Future[Extension | None] | None = None
    building_for: Configuration | None = None
    problem: str | None = None
    changed_at: int = 0  # when it last started or failed
    wait: int = _FIRST_WAIT
    drops: int = 0  # in a row


class Extensions:
    """`prepare` each, `start` them, and then call `on_hop` every turn.

    The first two raise if one that is `required` fails, or any at all if `strict`.
    """

    def __init__(self, strict: bool, required: Sequence[str] = ()) -> None:
        self.running: dict[str, Extension] = {}
        self._strict, self._required = strict, required
        self._slots: dict[str, _Slot] = {}

    def prepare(self, name: str, recipe: Recipe) -> None:
        self._slots[name] = _Slot(recipe)
        self._attempt(name, lambda: self._build(name))

    def get(self, name: str) -> Extension | None:
        return self._slots[name].built if name in self._slots else None

    def menus(self) -> list[Menu]:
        return [menu for slot in self._slots.values() if slot.built for menu in slot.built.menus()]

    def start(self, hub: Hub, station: Station) -> None:
        self._hub, self._station = hub, station
        for name in self._slots:
            self._attempt(name, partial(self._start, name))
        self._strict, self._required = False, ()
        for name, slot in self._slots.items():
            if slot.problem:
                hub.notice(name, slot.problem)
        if any(slot.problem for slot in self._slots.values()):
            self._sound_failure()
        station.box.out_of_reach(self._out_of_reach)
        station.keep_message = self._keep_message
        self._offer_menus()

    def add(self, name: str, extension: Extension) -> None:
        """One that is built already. Raises GazeboxError if it cannot start."""
        extension.start(self._hub)
        self._slots[name] = _Slot(Recipe(lambda: extension), extension)
        self._admit(name, extension)

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        for name, extension in list(self.running.items()):
            try:
                extension.on_hop(events, samples)
            except Exception as error:
                self._drop(name, error, any(event["event"] in ("select", "pick") for event in events))
        for name, slot in self._slots.items():
            if slot.problem:
                self._retry(name)
            elif slot.built and slot.built_with != self._used_by(slot):
                self._stop(name)
                self._revive(name, partial(self._build, name))
            elif not slot.built and slot.recipe.called_for():
                self._revive(name, partial(self._build, name))
        self._offer_menus()

    def close(self) -> None:
        for name in reversed(list(self.running)):
            self._stop(name)

    def _keep_message(self, text: str) -> None:
        for name, extension in list(self.running.items()):
            try:
                extension.keep_message(text)
            except Exception as error:
                self._drop(name, error, True)

    def _used_by(self, slot: _Slot) -> list[Extension | None]:
        return [self.get(name) for name in slot.recipe.uses]

    def _build(self, name: str) -> None:
        slot = self._slots[name]
        slot.built_with = self._used_by(slot)
        slot.built = slot.recipe.build()

    def _start(self, name: str) -> None:
        if extension := self._slots[name].built:
            extension.start(self._hub)
            self._admit(name, extension)

    def _admit(self, name: str, extension: Extension) -> None:
        self.running[name] = extension
        if name not in self._station.features:
            self._station.features.append(name)

    def _attempt(self, name: str, step: Callable[[], None]) -> bool:
        try:
            step()
        except Exception as error:
            if self._strict or name in self._required:
                raise
            slot = self._slots[name]
            why = error if isinstance(error, GazeboxError) else type(error).__name__
            problem = f"the {called(name)} is off: {why}"
            if problem != slot.problem and not isinstance(error, GazeboxError):
                logger.exception("the %s failed", name)
            slot.built, slot.problem = None, problem
            return False
        return True

    def _retry(self, name: str) -> None:
        """Building may load a library for seconds, which the loop cannot spare."""
        slot, state = self._slots[name], self._station.box.state
        current = self._station.store.current
        if not slot.building or (slot.building.done() and slot.building_for is not current):
            if self._station.journal.samples >= slot.changed_at + slot.wait:
                slot.built_with, slot.building = self._used_by(slot), _in_background(slot.recipe.build)
                slot.building_for = current
        elif slot.building.done() and not (STATES[state].in_menu or state in (READY, CALIBRATING)):
            building, slot.building = slot.building, None  # not sooner, as new menus would end the choice
            self._revive(name, lambda: setattr(slot, "built", building.result()))

    def _revive(self, name: str, build: Callable[[], None]) -> None:
        slot = self._slots[name]
        slot.changed_at = self._station.journal.samples
        if self._attempt(name, build) and self._attempt(name, lambda: self._start(name)):
            slot.problem = None
        else:
            slot.wait = _FIRST_WAIT
        if not slot.built and name in self._station.features:
            self._station.features.remove(name)
        self._hub.notice(name, slot.problem)

    def _drop(self, name: str, error: Exception, at_a_pick: bool) -> None:
        logger.error("the %s failed", name, exc_info=error)
        slot, now = self._slots[name], self._station.journal.samples
        slot.drops = slot.drops + 1 if now - slot.changed_at < _LONGEST_WAIT else 1
        slot.changed_at, slot.wait = now, min(_FIRST_WAIT * 2 ** min(slot.drops - 1, 10), _LONGEST_WAIT)
        slot.problem = (
            f"the {called(name)} failed ({type(error).__name__}) and is off; "
            "the box will try it again, and its journal says more"
        )
        self._hub.notice(name, slot.problem)
        if slot.drops == 1 or at_a_pick:  # one that keeps failing must not keep the patient awake
            self._sound_failure()
        self._station.features.remove(name)
        self._stop(name)

    def _stop(self, name: str) -> None:
        self._slots[name].built = None
        try:
            self.running.pop(name).stop()
        except Exception:
            logger.exception("the %s did not stop cleanly", name)

    def _sound_failure(self) -> None:
        self._hub.do([{"t": self._station.journal.uptime, "event": "tone", "name": "failed"}])

    def _out_of_reach(self) -> list[str]:
        off = [name for slot in self._slots.values() if slot.problem for name in slot.recipe.serves()]
        return off + [name for extension in self.running.values() for name in extension.out_of_reach()]

    def _offer_menus(self) -> None:
        if self._station.box.state != CALIBRATING:  # which new menus would end, and in which none can open
            self._station.offer(self.menus())


def called(name: str) -> str:
    """An extension's name as it reads in "the … is off"."""
    return {"alerts": "alert sender", "mqtt": "MQTT connection"}.get(name, name)


def _in_background(build: Callable[[], Extension | None]) -> Future[Extension | None]:
    future: Future[Extension | None] = Future()

    def run() -> None:
        try:
            future.set_result(build())
        except Exception as error:
            future.set_exception(error)

    try:
        threading.Thread(target=run, name="extension", daemon=True).start()
    except RuntimeError as error:  # short of memory
        future.set_exception(error)
    return future
