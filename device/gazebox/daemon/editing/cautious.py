"""A speller or keypad that is added now gets small, faint, slow lights, whatever the file's age.

A key that is left out keeps the meaning that it had in the first release, so they are written down.
"""

from typing import Any

from ...core.choosing.menus.settings import CAUTIOUS, LAMPS
from ...core.common.compat import Json
from ...core.settings import KEYPAD, SPELL

_TABLES: dict[str, tuple[str, Json]] = {
    SPELL: ("speller", CAUTIOUS | {"hz": [6.6, 7.7, 8.9, 11.1, 12.3, 14.2]}),
    KEYPAD: ("keypad", CAUTIOUS),
}


def for_new_menus(old: Json, new: Json) -> list[tuple[str, Any]]:
    """The changes to make to `new`. Neither has been checked yet."""
    changes = []
    for action, (name, values) in _TABLES.items():
        table = new.get(name, {})
        added = _leads_to(new, action) and not _leads_to(old, action)
        if added and isinstance(table, dict) and table.get("flicker") != LAMPS:
            changes += [(f"{name}.{key}", value) for key, value in values.items() if key not in table]
    return changes


def _leads_to(table: Json, action: str) -> bool:
    targets = table.get("targets")
    return isinstance(targets, list) and any(
        isinstance(t, dict) and t.get("action") == action for t in targets
    )
