"""What names a target elsewhere, the keypad's keys and the MQTT plugs, follows a change to the targets."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from ...core.choosing.menu import Menu
from ...core.choosing.menus.choices import BLANK, TARGET, Choice
from ...core.choosing.menus.keys import KeyMenu
from ...core.common.compat import Json
from ...core.settings import CALL, KEYPAD
from ...station.keys import put
from ...station.targets import name_of

_LISTS = (("keypad", "keys", "keypad key"), ("mqtt", "plugs", "MQTT plug"))


def following(table: Json, renamed: Json) -> tuple[list[tuple[str, Any]], str | None]:
    """The changes for a file whose targets are the new ones already, and a text for what they remove."""
    calls = [name_of(entry) for _, entry in _entries(table, "targets") if entry.get("action") == CALL]
    changes: list[tuple[str, Any]] = []
    lost = []
    for part, key, called in _LISTS:
        entries = _entries(table.get(part), key)
        names = [str(entry.get("target", "")).strip() for _, entry in entries]
        cannot_call = part == KEYPAD and calls and not any(renamed.get(n, n) in calls for n in names)
        for (number, _), name in reversed(list(zip(entries, names))):
            if name not in renamed:
                continue
            if renamed[name]:
                changes.append((f"{part}.{key}.{number}.target", renamed[name]))
            elif cannot_call:  # the keypad must be able to call, and this key is free
                changes.append((f"{part}.{key}.{number}", {"target": calls[0]}))
                lost.append(f"the {called} for {name} is now for {calls[0]}")
                cannot_call = False
            else:
                changes.append((f"{part}.{key}.{number}", None))
                if part == KEYPAD and isinstance(table[part].get("hz"), list):
                    changes.append((f"{part}.hz.{number}", None))
                lost.append(f"the {called} for {name} was removed with it")
    return changes, "; ".join(lost) or None


def with_names(table: Json, renamed: Json) -> Json:
    """A copy in which the renamed targets have their new names throughout."""
    renamed, table = {old: new for old, new in renamed.items() if new}, deepcopy(table)
    for key, value in following(table, renamed)[0]:
        put(table, key, value)
    for _, entry in _entries(table, "targets"):
        entry["name"] = renamed.get(name_of(entry), name_of(entry))
    return table


def relabel(menus: Sequence[Menu], renamed: Json) -> None:
    """The running keypad. A removed target's key is blank until a restart lays the keys out again."""
    for menu in menus:
        if isinstance(menu, KeyMenu):
            menu.keys = [_relabelled(key, renamed) for key in menu.keys]


def _relabelled(key: Choice, renamed: Json) -> Choice:
    if key.kind != TARGET or key.value not in renamed:
        return key
    name = renamed[key.value]
    label = name if key.label == key.value else key.label
    return Choice(TARGET, label, name, repeat=key.repeat) if name else Choice(BLANK, "")


def _entries(table: Any, key: str) -> list[tuple[int, Json]]:
    """Numbered from 1. The file has not been checked yet."""
    entries = table.get(key) if isinstance(table, dict) else None
    listed = entries if isinstance(entries, list) else []
    return [(number, entry) for number, entry in enumerate(listed, 1) if isinstance(entry, dict)]
