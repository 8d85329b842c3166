"""The `[alerts]` table. It is off until `urls` is set."""

import re
from typing import Any

from ..core.common.compat import Json
from ..core.common.options import Options
from ..core.errors import SettingsError
from ..formats.settings_file import parse_settings

ALERTS_TABLES = ("alerts",)

_MOST_URLS = 8
_URL = re.compile(r"[A-Za-z0-9]{1,32}://\S{1,2000}")


class AlertsSettings:
    """`table` is the whole settings file. Only Apprise can tell whether it knows each of the `urls`."""

    def __init__(self, table: Json) -> None:
        options = Options(table.get("alerts", {}), "alerts")
        #: Up to eight Apprise addresses. Without any, alerts are off.
        self.urls = _urls(options.raw("urls", []))
        self.enabled = bool(self.urls)
        #: What each title starts with.
        self.name = options.text("name", "gazebox", 40).strip()
        if not self.name or "://" in self.name:
            raise options.refuse("name", "a few words that tell the carer which box this is")
        #: The seconds between repeats of a call or an alarm.
        self.repeat_s = options.integer("repeat_s", 60, 15, 3600)
        #: The hours between "Still running" messages, or 0 for none.
        self.heartbeat_h = options.integer("heartbeat_h", 0, 0, 168)
        options.finish()


def _urls(value: Any) -> list[str]:
    """Never `Options.refuse`, which would print them."""
    if isinstance(value, str):  # `gazebox config set` passes any secret on as text, even a list
        try:
            value = parse_settings(f"urls = {value}")["urls"] if value.startswith("[") else value.split()
        except SettingsError:
            value = None
    if not isinstance(value, list) or len(value) > _MOST_URLS:
        raise SettingsError(f"setting alerts.urls must list up to {_MOST_URLS} addresses, each in quotes")
    for number, url in enumerate(value, 1):
        if not isinstance(url, str) or not _URL.fullmatch(url) or not url.isprintable():
            raise SettingsError(
                f"setting alerts.urls.{number} is not an address; make it one that starts with "
                "the service, such as ntfy:// or pover://, and has no spaces"
            )
    return list(value)
