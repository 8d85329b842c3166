"""Sends each plug its commands, and tells the box what became of them and what state the plug is in.

A report changes what the box believes, and so what the next toggle sends. It never causes a command.

Of a plug with no state topic the box knows only that the broker read the command. A toggle whose command
fails goes back, so that the next pick asks for the same again. Its relay stays where the pick put it, and
goes back if the retry fails too, so a wired appliance still toggles while its plug is dead.
"""

import json
import time
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..core.settings import PULSE, TOGGLE
from ..station.events import StationEvent
from ..station.extension import Hub
from ._courier import Courier, Parcel
from ._topics import OFF, ON
from .settings import Plug

_STORE, _VERSION = "mqtt-plugs", 1


@dataclass
class _Followed:
    """`known` is what the plug last reported, or what the broker last took for one that cannot report."""

    plug: Plug
    notice: str
    target: str | None  # None once it has been removed
    known: bool
    believed: bool  # the same, but for a command that is on its way
    missed: bool | None = None  # what its last command asked for in vain
    awaited: dict[bool, Parcel] = field(default_factory=dict)


class Plugs:
    """A command fails if it has no answer in `wait_s`."""

    def __init__(self, plugs: list[Plug], courier: Courier, hub: Hub, wait_s: float) -> None:
        self._courier, self._hub, self._wait_s = courier, hub, wait_s
        status = hub.box.status()
        states = {target["name"]: target["on"] for target in status["targets"] + status.get("appliances", [])}
        stored, toggles = self._recall(), self._having(TOGGLE)
        self._plugs = []
        for number, plug in enumerate(plugs, 1):
            on = states.get(plug.target, False)
            on = stored.get(plug.topic, on) if plug.target in toggles else on
            self._plugs.append(_Followed(plug, f"mqtt-plug-{number}", plug.target, on, on))
            hub.notice(self._plugs[-1].notice, None)
        self._stored: dict[str, bool] | None = stored or None
        self._tell_states()

    def targets(self) -> list[str]:
        return [each.target for each in self._plugs if each.target]

    def pass_on(self, events: list[StationEvent]) -> None:
        """A toggle follows only what somebody asked for; a pulse or a call also ends with its relay."""
        toggles = self._having(TOGGLE)
        for place, event in enumerate(events):
            if event["event"] == "switch":
                self._switch(
                    event["target"], event["on"], _failed_at_once(event["target"], events[place + 1 :])
                )
            elif event["event"] == "setting" and "renamed" in event:
                self._rename(event["renamed"])
            elif (event["event"] == "released" or (event["event"] == "relay" and not event["on"])) and event[
                "target"
            ] not in toggles:
                self._switch(event["target"], False)

    def follow(self, incoming: list[Parcel]) -> None:
        delivered = self._courier.delivered()
        failures: dict[tuple[str | None, bool], None] = {}
        for each in self._plugs:
            for report in incoming:
                if report.topic == each.plug.state_topic:
                    self._hear(each, report)
            for on, parcel in list(each.awaited.items()):
                if parcel in delivered and not each.plug.state_topic:
                    each.known = on
                    self._succeed(each, on)
                elif time.monotonic() - parcel.made_at > self._wait_s:
                    silent = "the plug" if each.plug.state_topic and self._courier.connected else "the broker"
                    if self._fail(each, on, f"{silent} did not answer"):
                        failures[each.target, on] = None
        for target, on in failures:
            self._tell_failure(target, on)
        self._tell_states()
        self._remember()

    def end_pulses(self) -> None:
        pulses = self._having(PULSE)
        for each in self._plugs:
            if each.target in pulses and each.believed and False in each.plug.payloads:
                self._courier.send(Parcel(each.plug.topic, each.plug.payloads[False]))

    def _having(self, action: str) -> list[str]:
        return [target.name for target in self._hub.box.settings.appliances if target.action == action]

    def _switch(self, target: str, on: bool, told: bool = False) -> None:
        """If the patient was `told` that a toggle or a pulse failed, it must not happen after all."""
        toggles = target in self._having(TOGGLE)
        withheld = told and (toggles or target in self._having(PULSE))
        news = False
        for each in [each for each in self._plugs if each.target == target]:
            if toggles:  # but a pulse's `off` must not hide that its `on` was lost
                each.awaited.clear()
            each.believed = on
            if on not in each.plug.payloads:
                continue
            each.awaited[on] = parcel = Parcel(each.plug.topic, each.plug.payloads[on])
            if withheld or not self._courier.send(parcel):
                news |= self._fail(each, on, "the broker is not connected")
        if news and not told:
            self._tell_failure(target, on)

    def _rename(self, renamed: Mapping[str, str | None]) -> None:
        for name in {each.target for each in self._plugs if each.target and each.believed}:
            if renamed.get(name, name) is None:  # as with its relay: nothing could switch it off later
                self._switch(name, False)
        for each in self._plugs:
            each.target = each.target and renamed.get(each.target, each.target)

    def _hear(self, each: _Followed, report: Parcel) -> None:
        on = _state_in(report.payload, each.plug, each.believed)
        if on is None:
            return
        changed, each.known = on != each.known, on
        asked_at = max((parcel.made_at for parcel in each.awaited.values()), default=0.0)
        if each.awaited and (report.retained or report.made_at <= asked_at):
            if on in each.awaited and not report.retained and report.made_at > each.awaited[on].made_at:
                self._succeed(each, on)
            return  # it says nothing of the newest command
        if each.target in self._having(TOGGLE):
            each.believed = on
        if on in each.awaited or (changed and not each.awaited):  # late, or by hand: either way it is back
            self._succeed(each, on)

    def _succeed(self, each: _Followed, on: bool) -> None:
        each.awaited.pop(on, None)
        each.missed = None
        self._hub.notice(each.notice, None)

    def _fail(self, each: _Followed, on: bool, cause: str) -> bool:
        """Returns whether the patient should hear of it. The end of a pulse that never began is no news."""
        del each.awaited[on]
        if each.target in self._having(TOGGLE):
            each.believed = each.known
        elif each.missed and not on:
            return False
        each.missed = on
        wanted = f"{each.target or each.plug.target} may not have switched {'on' if on else 'off'}"
        self._hub.notice(each.notice, f"{wanted}: {cause}; check it, as the command will not be sent again")
        return True

    def _is_on(self, target: str) -> bool:
        """Whether any of its plugs is. A failed one would bar the rest, so it counts only if all failed."""
        plugs = [each for each in self._plugs if each.target == target]
        return any(each.believed for each in [each for each in plugs if each.missed is None] or plugs)

    def _tell_failure(self, target: str | None, wanted: bool) -> None:
        if target:
            self._hub.do(self._hub.box.follow(target, self._is_on(target), wanted))

    def _tell_states(self) -> None:
        for target in set(self.targets()).intersection(self._having(TOGGLE)):
            self._hub.do(self._hub.box.follow(target, self._is_on(target)))

    def _recall(self) -> dict[str, bool]:
        stored = self._hub.recall(_STORE)
        states = stored.get("on") if stored and stored.get("version") == _VERSION else None
        return {topic: on is True for topic, on in states.items()} if isinstance(states, dict) else {}

    def _remember(self) -> None:
        """A plug keeps its state while the box restarts, and few say what that is until it changes."""
        toggles = self._having(TOGGLE)
        states = {each.plug.topic: each.known for each in self._plugs if each.target in toggles}
        if (states or None) != self._stored:
            self._stored = states or None
            self._hub.remember(_STORE, {"version": _VERSION, "on": states})


def _failed_at_once(target: str, later: list[StationEvent]) -> bool:
    """Whether the box, knowing the target to be out of reach, undid its switch."""
    for event in later:
        if (event["event"] == "switch" or event["event"] == "unswitched") and event["target"] == target:
            return event["event"] == "unswitched"
    return False


def _state_in(text: str, plug: Plug, expected: bool) -> bool | None:
    """Tasmota reports ON or {"POWER": "ON"}, and Zigbee2MQTT {"state": "ON", …}. Others echo the command."""
    for on in (expected, not expected):
        if text == plug.payloads.get(on):
            return on
    try:
        report = json.loads(text)
    except (ValueError, RecursionError):
        report = None
    state = report.get("state", report.get("POWER")) if isinstance(report, dict) else text
    return {ON: True, OFF: False}.get(str(state).upper())
