"""What names a target elsewhere, the menus' keys and the MQTT plugs, follows a change to the targets."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from ...core.choosing.menu import Menu
from ...core.choosing.menus.choices import BLANK, TARGET, Choice
from ...core.choosing.menus.keys import KeyMenu
from ...core.common.compat import Json
from ...core.settings import CALL, KEYPAD, MENU
from ...station.keys import put
from ...station.targets import name_of

_KEYPAD_KEYS = "keypad.keys"


def following(table: Json, renamed: Json) -> tuple[list[tuple[str, Any]], str | None]:
    """The changes for a file whose targets are the new ones already, and a text for what they remove."""
    targets = _entries(table, "targets")
    calls = [name_of(entry) for _, entry in targets if entry.get("action") == CALL]
    before = {new: old for old, new in renamed.items()}
    changes: list[tuple[str, Any]] = [  # one that opened the menu of its old name goes on opening that
        (f"targets.{number}.menu", before[name_of(entry)])
        for number, entry in targets
        if entry.get("action") == MENU and "menu" not in entry and name_of(entry) in before
    ]
    lost = []
    for path, entries, called in _lists(table):
        names = [str(entry.get("target", "")).strip() for _, entry in entries]
        on_keypad, left = path == _KEYPAD_KEYS, len(entries)
        cannot_call = on_keypad and calls and not any(renamed.get(n, n) in calls for n in names)
        for (number, _), name in reversed(list(zip(entries, names))):
            if name not in renamed:
                continue
            if renamed[name]:
                changes.append((f"{path}.{number}.target", renamed[name]))
            elif cannot_call:  # the keypad must be able to call, and this key is free
                changes.append((f"{path}.{number}", {"target": calls[0]}))
                lost.append(f"the {called} for {name} is now for {calls[0]}")
                cannot_call = False
            else:
                left -= 1
                emptied = not left and path.startswith("menus.")
                changes.append((f"{path}.{number}", {"leave": True} if emptied else None))
                if on_keypad and isinstance(table[KEYPAD].get("hz"), list):
                    changes.append((f"{KEYPAD}.hz.{number}", None))
                lost.append(f"the {called} for {name} was removed with it")
    return changes, "; ".join(lost) or None


def with_names(table: Json, renamed: Json) -> Json:
    """A copy in which the renamed targets have their new names throughout."""
    renamed, table = {old: new for old, new in renamed.items() if new}, deepcopy(table)
    for _, entry in _entries(table, "targets"):
        if entry.get("action") == MENU:
            entry.setdefault("menu", name_of(entry))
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


def _lists(table: Json) -> list[tuple[str, list[tuple[int, Json]], str]]:
    """Each list whose entries may name a target: its dotted key, the entries, and what one is called."""
    menus = table["menus"] if isinstance(table.get("menus"), dict) else {}
    return [
        (_KEYPAD_KEYS, _entries(table.get(KEYPAD), "keys"), "keypad key"),
        *(
            (f"menus.{name}.keys", _entries(menu, "keys"), f"{name} menu's key")
            for name, menu in menus.items()
        ),
        ("mqtt.plugs", _entries(table.get("mqtt"), "plugs"), "MQTT plug"),
    ]
