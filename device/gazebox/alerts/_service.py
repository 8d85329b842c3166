"""One address, and all that is known about Apprise. Nothing that Apprise says is passed on.

Its log lines and exceptions quote hosts, topics and tokens, even with its `secure_logging`.
"""

import logging
import re
import warnings
from typing import Any

from ..core import GazeboxError
from ..workers.installing import how_to_install
from ._messages import URGENT, Message

_TALKATIVE = ("apprise", "urllib3", "requests", "requests_oauthlib", "oauthlib")
_KINDS = ("failure", "info", "info")  # this and the next are by level
_PRIORITIES = {
    "ntfy": ("priority=max", "priority=default", "priority=low"),
    # Not Pushover's "emergency", which would go on ringing after the call is answered at the box.
    "Pushover": ("priority=high", "priority=normal", "priority=moderate"),
    "Gotify": ("priority=high", "priority=normal", "priority=low"),
    "Telegram": ("silent=no", "silent=no", "silent=yes"),
}


class Service:
    """`label` names it without its secrets. If Apprise cannot use the address, `refusal` says so."""

    def __init__(self, number: int, url: str, box_name: str) -> None:
        self._apprise, self._url, self._box_name = _library(), url, box_name
        plugin = self._plugin(url)
        self._name = "unknown" if plugin is None else str(plugin.service_name)
        self.label = f"address {number} ({self._name})"
        self.refusal: str | None = None
        if plugin is None:
            self.refusal = (
                f"Apprise cannot use alerts.urls.{number}; check it against docs/builder/setting-up.md"
            )

    def send(self, message: Message) -> bool:
        """Whether the service accepted it. It blocks, perhaps for ever, and may run on several threads."""
        try:
            plugin = self._plugin(self.url_for(message.level))
            plugin.optional = False  # or `?optional=yes` would report a failure as a success
            sender = self._apprise.Apprise(asset=plugin.asset)
            sender.add(plugin)
            title, body = _one_line(f"{self._box_name}: {message.title}"), _one_line(message.body)
            # Told that it is text, Apprise escapes it for a service that takes HTML or Markdown.
            return bool(sender.notify(body, title, _KINDS[message.level], self._apprise.NotifyFormat.TEXT))
        except Exception:
            return False

    def url_for(self, level: int) -> str:
        """A priority in the address is the user's, for what is urgent. Of two, Apprise takes the last."""
        if self._name not in _PRIORITIES:
            return self._url
        option = _PRIORITIES[self._name][level]
        if level == URGENT and re.search(f"[?&]{option.partition('=')[0]}=", self._url, re.IGNORECASE):
            return self._url
        return self._url + ("&" if "?" in self._url else "?") + option

    def _plugin(self, url: str) -> Any:
        # With a timeout or `async_mode`, Apprise sends from a thread pool, which Python waits for at exit.
        asset = self._apprise.AppriseAsset(async_mode=False, service_timeout=0, interpret_emojis=False)
        try:
            return self._apprise.Apprise.instantiate(url, asset=asset)
        except Exception:
            return None


def _library() -> Any:
    for name in _TALKATIVE:
        logger = logging.getLogger(name)
        logger.propagate, logger.handlers = False, [logging.NullHandler()]
    try:
        import apprise
    except ImportError:
        raise GazeboxError(f"alerts need Apprise; {how_to_install('apprise', 'alerts')}") from None
    warnings.filterwarnings("ignore", module="urllib3")  # `?verify=no` would print the host
    return apprise


def _one_line(text: str) -> str:
    # The joiners are kept, as Persian and Indic spelling needs them.
    return "".join(char if char.isprintable() or char in "\u200c\u200d" else " " for char in text)
