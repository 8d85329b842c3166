"""The targets as a carer edits them: a whole list at a time."""

from typing import Any

from ...core import SettingsError
from ...core.common.compat import Json
from ...core.common.options import is_number
from ...core.settings import (
    CALL,
    HIGHEST_HZ,
    KEYPAD,
    MENU,
    MOST_TARGETS,
    PULSE,
    REST,
    SAY,
    SPELL,
    TOGGLE,
    collisions,
    too_close,
)
from ...pi.settings import PiSettings
from ...station.station import Station
from ...station.targets import name_of, outputs_for, renames

_DEFAULTS = {"action": TOGGLE, "confirm": False}
# In tenths of a hertz, the best first. Not alpha (8 to 13), not 15 to 25, and the slow waves of sleep last.
_SPARE_TENTHS = (*range(140, 150), *range(139, 130, -1), *range(260, 400, 5), *range(79, 49, -1))
_APART_HZ = 0.5
HIGHEST_ON_SCREEN_HZ = 15  # where the band that provokes seizures starts; a screen cannot go clear above it
_ONLY_FOR = {TOGGLE: ("at_start", "at_stop"), SAY: ("say", "urgent"), MENU: ("menu",)}


def describe(station: Station) -> Json:
    settings, table = station.box.settings, station.store.current.table
    device = station.about["device"]
    real = device == "pi"
    pins = PiSettings(table).pins
    relays = pins.relays if real else [] if device == "laptop" else [1] * MOST_TARGETS
    menus = list(table.get("menus", {}))
    return {
        "targets": [
            {
                "name": t.name,
                "hz": t.hz,
                "action": t.action,
                "confirm": t.confirm,
                "say": t.say,
                "urgent": t.urgent,
                "menu": t.menu if t.action == MENU else "",
                "lamp": t.output + 1,
                "relay": t.output + 1 if t.output < len(relays) and relays[t.output] else None,
            }
            for t in settings.targets
        ],
        "room": (len(pins.lamps) if real else MOST_TARGETS) - len(settings.targets),
        "spare_hz": _spare_hz_of(station),
        "actions": [
            TOGGLE,
            PULSE,
            CALL,
            SAY,
            *([MENU] if menus else []),
            *([] if settings.scans else [SPELL]),
            KEYPAD,
            REST,
        ],
        "menus": menus,
        "quiet_hours": list(table.get("quiet", {}).get("hours", [])),
    }


def edit(station: Station, rows: Any, confirmed: bool) -> bool:
    if not isinstance(rows, list) or not 1 <= len(rows) <= MOST_TARGETS:
        raise SettingsError(f"there must be 1 to {MOST_TARGETS} targets")
    old = station.store.targets()
    if not isinstance(old, list) or not all(isinstance(entry, dict) for entry in old):
        raise SettingsError(f"the targets in {station.store.name} are damaged; mend that file first")
    origins = _origins(old, rows)
    new = [_entry({} if origin is None else old[origin], row) for row, origin in zip(rows, origins)]
    for number, (entry, output) in enumerate(zip(new, outputs_for(old, new, origins)), 1):
        if output != number:
            entry["output"] = output
    _refuse_twins_of_picked(station, new)
    names = [name_of(entry) for entry in new]
    station.change(_changes(old, new, origins), renames(old, new, origins), "targets", names, confirmed)
    return station.status()["restart_needed"]


def _refuse_twins_of_picked(station: Station, new: list[Json]) -> None:
    """A search may have moved a lamp. A new one on top of it would cost the whole calibration."""
    lit = dict(zip(station.box.settings.frequencies, (t["hz"] for t in station.box.status()["targets"])))
    wanted = [entry["hz"] for entry in new if is_number(entry["hz"], 0, 1000)]
    twins = too_close([lit.get(hz, hz) for hz in wanted])
    if twins and not too_close(wanted):
        raise SettingsError(f"calibration has moved a lamp, and {twins}; choose another frequency")


def _origins(old: list[Json], rows: list[Any]) -> list[int | None]:
    names: list[str] = [name_of(entry) for entry in old]
    origins: list[int | None] = []
    for row in rows:
        if not isinstance(row, dict) or row.get("name") is None or row.get("hz") is None:
            raise SettingsError("each target needs a name and a frequency")
        was = row.get("was")
        if was is not None and (was not in names or names.index(was) in origins):
            raise SettingsError("the targets have changed meanwhile; look at them again, and repeat the edit")
        origins.append(None if was is None else names.index(was))
    return origins


def _entry(old: Json, row: Json) -> Json:
    """Keys that a row does not have stay, and a default is not written out."""
    entry = old | {"name": row["name"], "hz": row["hz"]}
    for key, default in _DEFAULTS.items():
        if row.get(key) not in (None, old.get(key, default)):
            entry[key] = row[key]
    for key in ("say", "menu"):  # which are the target's name unless they are written out
        meant = row.get(key) or old.get(key) or (name_of(old) if old.get("action") == key else None)
        if meant and (key in old or meant != row["name"] or (old and name_of(old) != row["name"])):
            entry[key] = meant
    if "urgent" in row:
        entry["urgent"] = row["urgent"]
    foreign = [
        key for action, keys in _ONLY_FOR.items() if action != entry.get("action", TOGGLE) for key in keys
    ]
    return {key: value for key, value in entry.items() if key not in foreign and value is not None}


def _changes(old: list[Json], new: list[Json], origins: list[int | None]) -> list[tuple[str, Any]]:
    """Key by key, so that the file's comments stay. New entries first, as the list must never be empty."""
    kept = [entry for n, entry in enumerate(old) if n in origins]
    added = new[len(kept) :]
    changes: list[tuple[str, Any]] = [(f"targets.{n}", entry) for n, entry in enumerate(added, len(old) + 1)]
    changes += [(f"targets.{n + 1}", None) for n in reversed(range(len(old))) if n not in origins]
    for n, (before, after) in enumerate(zip(kept, new), 1):
        changes += [
            (f"targets.{n}.{key}", after.get(key))
            for key in before | after
            if before.get(key) != after.get(key)
        ]
    return changes


def _spare_hz_of(station: Station) -> float | None:
    """Clear of the settings' frequencies, of any that calibration picked instead, and of the wake lamp."""
    settings = station.box.settings
    lit = [target["hz"] for target in station.box.status()["targets"]]
    highest = HIGHEST_ON_SCREEN_HZ if station.about["device"] == "laptop" else HIGHEST_HZ
    return spare_hz([*settings.frequencies, *lit, settings.wake_lamp_hz], highest)


def spare_hz(in_use: list[float], highest: float = HIGHEST_HZ) -> float | None:
    """The best frequency for one more lamp. A 0 among those `in_use` is a lamp that is not there."""
    taken = sorted(set(in_use) - {0.0})
    known = len(collisions(taken))
    spare = [tenths / 10 for tenths in _SPARE_TENTHS if tenths / 10 < highest]
    free = [each for each in spare if not any(too_close([each, hz]) for hz in taken)]
    return min(
        free,
        key=lambda hz: (len(collisions([*taken, hz])) - known, any(abs(hz - t) < _APART_HZ for t in taken)),
        default=None,
    )
