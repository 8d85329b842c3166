"""The text, the care lists and the unread messages, as they are kept between runs."""

import json
import re
from dataclasses import asdict, replace
from typing import Any

from ..core import GazeboxError
from ..core.common.compat import Json
from ..languages import ENGLISH, Language
from ..station.extension import Hub
from ._care import CareLists, is_plain
from ._inbox import MOST_MESSAGES, Inbox, Message
from .writing.draft import LONGEST_TEXT, Draft

_TEXT, _LISTS, _MESSAGES = "speller-text", "speller-lists", "speller-messages"
_LANGUAGES = "speller-languages"
# All are read, and the last is written. The lists' two are alike, and the first release reads only 1.
_VERSIONS = {_TEXT: (1,), _LISTS: (2, 1), _MESSAGES: (1,), _LANGUAGES: (1,)}
_MOST_LANGUAGES = 8
_MOST_SAID_BYTES = 150_000  # of a stored value's 256 kB, as JSON takes six for a Cyrillic letter
_CODE = re.compile("[a-z]{2,3}")


class Store:
    """What cannot be read is set aside under another name, with a notice, before anything replaces it."""

    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._saved: tuple[str, list[str], list[str]] = "", [], []

    def draft(self) -> Draft:
        stored = self._recall(_TEXT)
        if stored is not None:
            text, said, spelled = stored.get("text"), stored.get("said"), stored.get("spelled", [])
            if _are_texts([text]) and _are_texts(said) and _are_texts(spelled):
                self._saved = stored["text"], stored["said"], spelled
            else:
                self._set_aside(_TEXT, stored)
        return Draft(*self._saved)

    def lists(self, language: Language) -> CareLists:
        """Each language has its own, so a change of language and back loses none."""
        earlier = [self._lists(Language(code)) for code in self._used(language) if code != language.code]
        return replace(self._lists(language), earlier=earlier)

    def inbox(self) -> Inbox:
        stored = self._recall(_MESSAGES)
        if stored is not None:
            unread, last_id, dropped = stored.get("unread"), stored.get("last_id"), stored.get("dropped")
            counted = type(last_id) is int and type(dropped) is int
            if counted and isinstance(unread, list) and all(map(_is_message, unread)):
                messages = [Message(**message) for message in unread[-MOST_MESSAGES:]]
                return Inbox(messages, stored["last_id"], stored["dropped"])
            self._set_aside(_MESSAGES, stored)
        return Inbox()

    def keep_inbox(self, inbox: Inbox) -> None:
        unread = [asdict(message) for message in inbox.messages]
        self._keep(_MESSAGES, {"unread": unread, "last_id": inbox.last_id, "dropped": inbox.dropped})

    def keep_draft(self, draft: Draft) -> None:
        """Writes only after a change."""
        if (now := (draft.text, list(draft.said), list(draft.spelled))) != self._saved:
            self._saved = now
            said = now[1]
            while len(json.dumps(said)) > _MOST_SAID_BYTES:
                said = said[1:]
            self._keep(_TEXT, {"text": now[0], "said": said, "spelled": now[2]})

    def keep_lists(self, lists: CareLists) -> None:
        value = {"words": list(lists.words), "phrases": list(lists.phrases), "urgent": list(lists.urgent)}
        self._keep(_lists_name(lists.language), value)

    def _lists(self, language: Language) -> CareLists:
        name, shipped = _lists_name(language), CareLists.shipped(language)
        stored = self._recall(name)
        if stored is not None:
            urgent = stored.get("urgent")  # with no marks, phrases are as urgent as the shipped ones
            try:
                return CareLists.checked(stored.get("words"), stored.get("phrases"), urgent, shipped)
            except GazeboxError:
                self._set_aside(name, stored)
        return shipped

    def _used(self, language: Language) -> list[str]:
        """The codes of English and of every language since, which now take in this one."""
        stored, codes = self._recall(_LANGUAGES), []
        if stored is not None:
            if _are_texts(stored.get("codes")) and all(map(_CODE.fullmatch, stored["codes"])):
                codes = stored["codes"][-_MOST_LANGUAGES:]
            else:
                self._set_aside(_LANGUAGES, stored)
        if language.code not in (ENGLISH.code, *codes):
            self._keep(_LANGUAGES, {"codes": [*codes, language.code]})
        return [ENGLISH.code, *codes]

    def _keep(self, name: str, value: Json) -> None:
        self._hub.remember(name, {"version": _versions(name)[-1]} | value)
        self._hub.notice(name, None)

    def _recall(self, name: str) -> Json | None:
        stored = self._hub.recall(name)
        if stored is not None and stored.get("version") not in _versions(name):
            self._set_aside(name, stored)
            return None
        return stored

    def _set_aside(self, name: str, stored: Json) -> None:
        self._hub.remember(f"{name}-unread", stored)
        self._hub.notice(
            name, f"the stored {name} is damaged or from a newer gazebox; it is kept as {name}-unread"
        )


def _lists_name(language: Language) -> str:
    return _LISTS if language.code == ENGLISH.code else f"{_LISTS}-{language.code}"


def _versions(name: str) -> tuple[int, ...]:
    return _VERSIONS[_LISTS if name.startswith(_LISTS) else name]


def _is_message(value: Any) -> bool:
    kinds = {"id": (int,), "text": (str,), "time": (int, type(None)), "urgent": (bool,), "times": (int,)}
    return (
        isinstance(value, dict)
        and value.keys() == kinds.keys()
        and all(type(value[name]) in kinds[name] for name in kinds)
        and len(value["text"]) <= LONGEST_TEXT
    )


def _are_texts(values: object) -> bool:
    return isinstance(values, list) and all(
        isinstance(value, str) and len(value) <= LONGEST_TEXT and is_plain(value) for value in values
    )
