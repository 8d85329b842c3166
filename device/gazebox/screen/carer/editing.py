"""What a carer edits in a form. A save names the revision that it began from, so none undoes another."""

import hashlib
import json
from typing import Any

from ...core import GazeboxError
from ...core.common.compat import Json
from ...speller.extension import SpellerExtension
from ...station.extension import Hub

EDITS = ("get_lists", "set_lists", "get_targets", "set_targets", "get_quiet_hours", "set_quiet_hours")

_EDITED = ("name", "hz", "action", "confirm", "say", "urgent", "menu")


class Editor:
    """Each method in EDITS is a message's type, and runs on the main loop."""

    def __init__(self, hub: Hub, speller: SpellerExtension | None) -> None:
        self._hub, self._speller = hub, speller

    def revisions(self) -> Json:
        """A page that sees one change fetches that form again."""
        return {
            "lists": self.get_lists()["revision"] if self._speller else None,
            "targets": self.get_targets()["revision"],
            "quiet_hours": self.get_quiet_hours()["revision"],
        }

    def get_lists(self) -> Json:
        speller = needed(self._speller)
        lists = speller.lists() | speller.marks()
        return lists | {"revision": _revision(lists)}

    def set_lists(
        self, words: list[str], phrases: list[str], urgent: list[str] | None = None, base: str | None = None
    ) -> Json:
        if base is not None:
            _check(base, self.get_lists())
        needed(self._speller).set_lists(words, phrases, urgent)
        return self.get_lists()

    def get_targets(self) -> Json:
        view = {key: value for key, value in self._hub.targets().items() if key != "quiet_hours"}
        return view | {"revision": _revision([[row[key] for key in _EDITED] for row in view["targets"]])}

    def set_targets(self, rows: list[Any], base: str, confirmed: bool) -> Json:
        _check(base, self.get_targets())
        self._hub.edit_targets(rows, confirmed)
        return self.get_targets()

    def get_quiet_hours(self) -> Json:
        hours = self._hub.targets()["quiet_hours"]
        return {"hours": hours, "revision": _revision(hours)}

    def set_quiet_hours(self, hours: list[Any], base: str) -> Json:
        _check(base, self.get_quiet_hours())
        self._hub.change_setting("quiet.hours", hours)
        return self.get_quiet_hours()


def needed(speller: SpellerExtension | None) -> SpellerExtension:
    if speller is None:
        raise GazeboxError("the speller is off; see the notices for why")
    return speller


def _revision(content: Any) -> str:
    """Of the content itself, so that it holds across a restart and sees an edit of the file by hand."""
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]


def _check(base: str, current: Json) -> None:
    if base != current["revision"]:
        raise GazeboxError("someone else has changed this meanwhile")
