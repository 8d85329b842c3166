"""Joins the box to an MQTT broker: state and notices out, commands to plugs, and commands in if allowed."""

import json

from ..core import Settings
from ..core.board import WARNINGS
from ..core.common.compat import Array, Json
from ..core.settings import CALL, PULSE
from ..station.events import StationEvent
from ..station.extension import Extension, Hub
from ._courier import PATIENCE_S, Courier, Parcel
from ._plugs import Plugs
from ._session import Access
from ._topics import OFF, ON, PRESS, Topics, appliances
from .settings import MqttSettings

_STORE, _VERSION = "mqtt-topics", 1
_UNPLUGGED = "these keys have no plug or relay, so they switch nothing unless Home Assistant follows them"


class MqttExtension(Extension):
    """Does nothing unless the settings name a host. `patience_s` is the longest wait for the broker."""

    def __init__(self, table: Json, settings: Settings, patience_s: float = PATIENCE_S) -> None:
        self._settings = MqttSettings(table)
        self._topics = Topics(self._settings)
        self._patience_s = patience_s
        self._courier: Courier | None = None
        self._problem: str | None = None
        self._described: object = None
        self._discovery: dict[str, str] = {}
        self._owned: set[str] = set()  # topics on which the broker may hold something of ours

    def start(self, hub: Hub) -> None:
        settings = self._settings
        if not settings.enabled:
            return
        self._hub = hub
        subscriptions = [plug.state_topic for plug in settings.plugs if plug.state_topic]
        subscriptions += self._topics.commands if settings.accept_commands else []
        courier = Courier(Access(settings), self._topics.availability, subscriptions, self._patience_s)
        self._plugs = Plugs(settings.plugs, courier, hub, 2 * self._patience_s)
        self._owned = _stored_topics(hub.recall(_STORE))
        self._publish_state(courier)
        self._courier = courier
        courier.start()

    def out_of_reach(self) -> list[str]:
        if not self._courier or self._courier.connected:
            return []
        return self._plugs.targets() + self._unplugged()

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        if not (courier := self._courier):
            return
        self._plugs.pass_on(events)
        for event in events:
            if notice := _notice(event):
                courier.send(Parcel(self._topics.notice, json.dumps(notice)))
        incoming = courier.incoming()
        self._plugs.follow(incoming)
        if self._settings.accept_commands:
            for topic, payload in {p.topic: p.payload for p in incoming if courier.fresh(p)}.items():
                self._obey(topic, payload)
        self._publish_state(courier)
        if courier.problem != self._problem:
            self._problem = problem = courier.problem
            broker = f"{self._settings.host}:{self._settings.port}"
            self._hub.notice("mqtt", problem and f"the MQTT broker at {broker} {problem}")

    def stop(self) -> None:
        courier, self._courier = self._courier, None
        if courier:
            self._plugs.end_pulses()
            courier.close()

    def _unplugged(self) -> list[str]:
        plugged = self._plugs.targets()
        return [t.name for t in self._hub.box.settings.further if t.output < 0 and t.name not in plugged]

    def _obey(self, topic: str, payload: str) -> None:
        box = self._hub.box
        if (topic, payload) == (self._topics.acknowledge, PRESS):
            self._hub.do(box.acknowledge())
        for target in appliances(box.status()):
            known = (PRESS,) if target["action"] == PULSE else (ON, OFF)
            if topic == self._topics.command(target["name"]) and payload in known:
                self._hub.do(box.operate(target["name"], payload != OFF))

    def _publish_state(self, courier: Courier) -> None:
        """An empty payload clears what an earlier run or earlier settings left, entities included."""
        status = self._hub.status()
        if self._hub.box.settings is not self._described:
            self._described, self._discovery = self._hub.box.settings, self._topics.discovery(status)
            unplugged = ", ".join(self._unplugged())
            self._hub.notice("unplugged", f"{_UNPLUGGED}: {unplugged}" if unplugged else None)
        current = self._discovery | self._topics.states(status)
        left = {topic for topic in self._owned - set(current) if courier.published.get(topic) != ""}
        if left | set(current) != self._owned:
            self._owned = left | set(current)
            self._hub.remember(_STORE, {"version": _VERSION, "topics": sorted(self._owned)})
        courier.retained = dict.fromkeys(left, "") | current


def _stored_topics(stored: Json | None) -> set[str]:
    topics = stored.get("topics") if stored and stored.get("version") == _VERSION else None
    if not isinstance(topics, list):
        return set()
    return {topic for topic in topics if isinstance(topic, str) and topic and not {"+", "#"} & set(topic)}


def _notice(event: StationEvent) -> Json | None:
    if event["event"] == "switch" and event["action"] == CALL:
        return {"notice": "call", "text": "the patient is calling"}
    if event["event"] == "fault":
        return {"notice": event["event"], "text": event["advice"], "cause": event["cause"]}
    if event["event"] == "recovered":
        return {"notice": event["event"], "text": "the alarm is over"}
    if event["event"] == "notice" and event["name"] in WARNINGS and event["text"]:
        return {"notice": "warning", "text": event["text"], "cause": event["name"]}
    if event["event"] == "acknowledged":
        return {"notice": event["event"], "text": f"the {event['what']} was acknowledged"}
    return None
