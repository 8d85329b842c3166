"""The box's own topics: what each holds, and how Home Assistant discovers them."""

import json
import re
import zlib
from functools import lru_cache

from .. import __version__
from ..core.board import BATTERY, DEAD_BOX, MAINS_LOST
from ..core.settings import PULSE, TOGGLE
from ..core.status import Status, TargetStatus
from ..station.status import StationStatus
from .settings import MqttSettings

ON, OFF, PRESS = "ON", "OFF", "PRESS"

_WARNINGS = {MAINS_LOST: "Mains lost", BATTERY: "Amplifier battery low", DEAD_BOX: "Dead-box alarm off"}


@lru_cache(maxsize=512)  # asked for on every hop
def slug(name: str) -> str:
    """A name as one topic level and as a Home Assistant id. Names that differ keep differing."""
    plain = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")
    return name if plain == name else f"{plain}-{zlib.crc32(name.encode()):08x}".lstrip("-")


class Topics:
    def __init__(self, settings: MqttSettings) -> None:
        self._settings = settings
        self._base = base = settings.base
        self.availability = f"{base}/availability"
        self.notice = f"{base}/notice"
        self.acknowledge = f"{base}/acknowledge"
        self.commands = [f"{base}/appliance/+/set", self.acknowledge]

    def command(self, name: str) -> str:
        return f"{self._appliance(name)}/set"

    def states(self, status: StationStatus) -> dict[str, str]:
        fault = status["fault"]
        warnings = {self._warning(name): ON if name in status["notices"] else OFF for name in _sensed(status)}
        return {
            f"{self._base}/state": status["state"],
            f"{self._base}/call": ON if status["calling"] else OFF,
            f"{self._base}/fault": ON if fault else OFF,
            f"{self._base}/advice": fault["advice"][:255] if fault else "all is well",
            **warnings,
        } | {f"{self._appliance(t['name'])}/state": ON if t["on"] else OFF for t in appliances(status)}

    def discovery(self, status: StationStatus) -> dict[str, str]:
        """Appliances are only sensors unless the box accepts commands."""
        if not self._settings.discovery:
            return {}
        base, controlled = self._base, self._settings.accept_commands
        found = [
            self._entity("binary_sensor", "call", name="Call", state_topic=f"{base}/call"),
            self._entity(
                "binary_sensor", "fault", name="Fault", state_topic=f"{base}/fault", device_class="problem"
            ),
            self._entity("sensor", "state", name="State", state_topic=f"{base}/state"),
            self._entity("sensor", "advice", name="Advice", state_topic=f"{base}/advice"),
        ]
        for name in _sensed(status):
            fields = {"name": _WARNINGS[name], "state_topic": self._warning(name), "device_class": "problem"}
            found.append(self._entity("binary_sensor", f"warning_{name}", **fields))
        if controlled:
            found.append(
                self._entity("button", "acknowledge", name="Acknowledge", command_topic=self.acknowledge)
            )
        for target in appliances(status):
            name = target["name"]
            state, command = (
                {"state_topic": f"{self._appliance(name)}/state"},
                {"command_topic": self.command(name)},
            )
            if not controlled:
                component, topics = "binary_sensor", state
            elif target["action"] == TOGGLE:
                component, topics = "switch", state | command
            else:
                component, topics = "button", command
            found.append(self._entity(component, f"appliance_{slug(name)}", name=name, **topics))
        return dict(found)

    def _appliance(self, name: str) -> str:
        return f"{self._base}/appliance/{slug(name)}"

    def _warning(self, name: str) -> str:
        return f"{self._base}/warning/{name}"

    def _entity(self, component: str, key: str, **fields: str) -> tuple[str, str]:
        box = self._settings.name
        node = f"gazebox_{box}"
        config = fields | {
            "unique_id": f"{node}_{key}",
            "availability_topic": self.availability,
            "device": {
                "identifiers": [node],
                "name": f"gazebox {box}",
                "model": "gazebox",
                "sw_version": __version__,
            },
        }
        return f"{self._settings.discovery_prefix}/{component}/{node}/{key}/config", json.dumps(config)


def _sensed(status: StationStatus) -> list[str]:
    return [name for name in _WARNINGS if name in status["features"]]


def appliances(status: Status) -> list[TargetStatus]:
    targets = [target for target in status["targets"] if target["action"] in (TOGGLE, PULSE)]
    return targets + status.get("appliances", [])
