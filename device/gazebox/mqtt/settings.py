"""The `[mqtt]` table. It is off until `host` is set."""

import re

from ..core.common.compat import Json
from ..core.common.options import Options
from ..core.errors import SettingsError
from ..core.settings import TOGGLE, Settings, core_tables

MQTT_TABLES = ("mqtt",)

_HOST = re.compile(r"([\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*|", re.ASCII)
_NAME = re.compile(r"[A-Za-z0-9_-]+")
_LONGEST_PASSWORD = 200
_MOST_PLUGS = 100


class Plug:
    """A wireless appliance that follows a target. With a `state_topic`, it must report that it did."""

    def __init__(self, options: Options, actions: dict[str, str]) -> None:
        #: The target or appliance that this plug follows.
        self.target = options.text("target", None, 40).strip()
        if self.target not in actions:
            raise options.refuse("target", "one of " + ", ".join(actions)[:400])
        #: The plug's command topic.
        self.topic = _topic(options, "topic", None)
        #: What switches it on.
        self.payloads = {True: options.text("on", "ON")}
        #: What switches it off. With `false`, a pulse sends nothing as it ends, as suits a remote control.
        if options.raw("off") is not False:
            self.payloads[False] = options.text("off", "OFF")
        elif actions[self.target] == TOGGLE:
            raise options.refuse("off", "the message that switches it off, as its target is a toggle")
        #: Where it reports `ON` or `OFF`, bare or under the JSON key `state` or `POWER`.
        self.state_topic = _topic(options, "state_topic", "")
        if self.state_topic == self.topic:
            raise options.refuse("state_topic", "the topic on which the plug reports, not its command topic")
        options.finish()


class MqttSettings:
    """`table` is the whole settings file."""

    def __init__(self, table: Json) -> None:
        options = Options(table.get("mqtt", {}), "mqtt")
        #: The broker's name or address. Without it, MQTT is off.
        self.host = options.text("host", "", 253)
        if not _HOST.fullmatch(self.host):
            raise options.refuse("host", "the broker's name or address alone, with no mqtt:// or port")
        self.enabled = bool(self.host)
        self._read_security(options)
        #: The broker's port. By default it is 1883, or 8883 with TLS.
        self.port = options.integer("port", 8883 if self.tls else 1883, 1, 65535)
        #: This box's name in its topics.
        self.name = options.text("name", "bedside", 40)
        if not _NAME.fullmatch(self.name):
            raise options.refuse("name", "a word of letters, digits, - and _ that no other box has")
        #: What its topics start with.
        self.base = f"{_topic(options, 'prefix', 'gazebox')}/{self.name}"
        #: Whether it shows itself in Home Assistant.
        self.discovery = options.flag("discovery", True)
        #: Home Assistant's prefix.
        self.discovery_prefix = _topic(options, "discovery_prefix", "homeassistant")
        #: Whether anyone who can publish may switch appliances and answer calls.
        self.accept_commands = options.flag("accept_commands", False)
        core = Settings(core_tables(table))
        actions = {t.name: t.action for t in core.appliances if not (t.menu or t.say)}
        self.plugs = [Plug(entry, actions) for entry in options.tables("plugs", [], 0, _MOST_PLUGS)]
        if any(plug.topic.startswith(self.base + "/") for plug in self.plugs):
            raise SettingsError(f"a plug's topic is under the box's own {self.base}/; use the plug's topic")
        if self.plugs and not self.enabled:
            raise options.refuse("host", "the broker's name, or remove the plugs")
        if (unwired := self.without_plugs(core)) and not (self.enabled and self.discovery):
            raise SettingsError(
                f"the key {unwired[0]!r} would switch nothing; give it a plug under [mqtt], "
                "or the output of a free relay"
            )
        options.finish()

    def without_plugs(self, core: Settings) -> list[str]:
        """The appliances that have no relay either, so that only the box's own topics tell of them."""
        plugged = {plug.target for plug in self.plugs}
        return [each.name for each in core.further if each.output < 0 and each.name not in plugged]

    def _read_security(self, options: Options) -> None:
        #: The login.
        self.username = options.text("username", "")
        #: Its password, which crosses the network in the clear without TLS.
        self.password = options.raw("password", "")
        if not isinstance(self.password, str) or len(self.password) > _LONGEST_PASSWORD:
            # Not `refuse`, which would print it.
            raise SettingsError(f"setting mqtt.password must be text of up to {_LONGEST_PASSWORD} characters")
        #: A file that holds the password instead.
        self.password_file = options.text("password_file", "", 1000)
        if self.password and self.password_file:
            raise SettingsError("settings mqtt.password and mqtt.password_file are both set; remove one")
        if (self.password or self.password_file) and not self.username:
            raise options.refuse("username", "the name that goes with the password")
        #: The broker's authority, in PEM, if the system does not know it.
        self.ca_file = options.text("ca_file", "", 1000)
        #: A client certificate.
        self.cert_file = options.text("cert_file", "", 1000)
        #: That certificate's unencrypted key.
        self.key_file = options.text("key_file", "", 1000)
        if self.key_file and not self.cert_file:
            raise options.refuse("cert_file", "the certificate that goes with key_file")
        #: Whether to use TLS, which needs the right date. By default it is on if a certificate file is set.
        self.tls = options.flag("tls", bool(self.ca_file or self.cert_file))
        if not self.tls and (self.ca_file or self.cert_file):
            raise options.refuse("tls", "true, or remove the certificate files")


def _topic(options: Options, key: str, default: str | None) -> str:
    topic = options.text(key, default)
    if (not topic and default != "") or topic.startswith("$") or "+" in topic or "#" in topic:
        raise options.refuse(key, "a topic with no + or #, that does not start with $")
    return topic
