"""Puts converted boards into the text of a settings file, with a target that opens them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gazebox.core import Settings, SettingsError
from gazebox.core.choosing.menus.settings import (
    FEWEST_PLACES,
    LAMPS,
    LONGEST_NAME,
    MOST_MENUS,
    RESERVED_NAMES,
    SCREEN,
)
from gazebox.core.common.compat import Json
from gazebox.core.settings import CALL, HIGHEST_HZ, MENU, MOST_TARGETS, Target
from gazebox.daemon.editing.targets import HIGHEST_ON_SCREEN_HZ, spare_hz
from gazebox.daemon.settings import TomlDialect
from gazebox.formats.settings_file import LARGEST_SETTINGS_BYTES, check_size, parse_settings
from gazebox.screen.settings import ScreenSettings
from gazebox.station.settings import Configuration
from gazebox.station.targets import outputs_for

from ._board import Board, text_of
from ._tables import with_tables, without_tables
from .menus import Conversion, Key, Menus, numbered

_DIALECT = TomlDialect(real=False)
# The file must not end up so full that no other setting can be added.
_SPARE_BYTES, _SPARE_ITEMS = 2000, "\n[spare]\nitems = [" + "0," * 50 + "]\n"
_LAPTOP_HEADING = "# Settings for `gazebox try`"  # whose page is always on, so the file does not say so
_INSTEAD = "give the board the lamp of another target with --instead-of NAME"


@dataclass
class Wanted:
    """`lit_hz` are frequencies that a calibration has picked, of which a new target keeps clear."""

    name: str
    instead_of: str | None = None
    flicker: str | None = None
    lit_hz: Sequence[float] = ()


@dataclass
class Imported:
    """`was` is the target that had the lamp of `target`, if any. `names` are those of the boards' menus."""

    text: str
    configuration: Configuration
    target: Target
    was: Target | None
    replaced: int
    menus: Menus
    names: dict[Board, str]
    earlier_warnings: list[str]
    has_screen: bool


def checked(text: str, name: str = "the new settings file") -> Configuration:
    """As the box reads it."""
    return Configuration(parse_settings(text, name), _DIALECT)


def import_into(text: str, conversion: Conversion, wanted: Wanted) -> Imported:
    before = checked(text)
    was = _target_to_use(before.settings, wanted)
    again = was is not None and was.action == MENU and wanted.name in (was.name, was.menu)
    first = was.menu if was and again else wanted.name
    text, earlier = without_tables(text, first)
    others = set(before.table.get("menus", {})) - set(earlier)
    if first in others:
        raise SettingsError(
            f"the menu {first!r} was not imported, and is kept; give the board another --name"
        )
    if not again:
        text = _with_target(text, before, was, wanted)
    has_screen = text.startswith(_LAPTOP_HEADING) or bool(ScreenSettings(before.table).port)
    lamps = len(before.settings.targets) + (was is None)
    flicker = wanted.flicker or (
        None if earlier else SCREEN if has_screen or lamps < FEWEST_PLACES else LAMPS
    )

    def attempt(count: int) -> tuple[str, Menus, dict[Board, str]]:
        menus = conversion.nearest(count)
        taken = {name.casefold() for name in (*RESERVED_NAMES, *others, first)}
        names = dict.fromkeys(list(menus)[:1], first)
        for board in list(menus)[1 : MOST_MENUS + 1]:
            names[board] = numbered(text_of(board.name.replace(".", " ")) or "board", taken)
        fits = len(menus) + len(others) <= MOST_MENUS
        return with_tables(text, _tables(menus, names, earlier, flicker)) if fits else "", menus, names

    fitting = bisect_left(range(1, conversion.count + 1), True, key=lambda n: not _has_room(attempt(n)[0]))
    new, menus, names = attempt(fitting)
    if not menus:
        raise SettingsError("the settings file has no room for a board; remove some of its menus or comments")
    try:
        after = checked(new)
        if _has_its_pins(before):
            Configuration(after.table, TomlDialect(real=True))
    except SettingsError as error:
        hint = f"; or {_INSTEAD}" if was is None and "pins" in str(error) else ""
        raise SettingsError(
            f"the box would refuse the result, so nothing was written: {error}{hint}"
        ) from None
    target = next(target for target in after.settings.targets if target.menu == first)
    return Imported(
        new, after, target, was, len(earlier), menus, names, before.settings.warnings(), has_screen
    )


def _target_to_use(settings: Settings, wanted: Wanted) -> Target | None:
    name, by_name = wanted.name, {target.name: target for target in settings.targets}
    if name != text_of(name) or not 0 < len(name) <= LONGEST_NAME or "." in name or name in RESERVED_NAMES:
        raise SettingsError(
            f"--name is {name[:60]!r}; use up to {LONGEST_NAME} characters with no full stop, "
            "and none of " + ", ".join(RESERVED_NAMES)
        )
    opener = by_name.get(name) or next((t for t in settings.targets if t.menu == name), None)
    if opener and opener.action == MENU and wanted.instead_of not in by_name.keys() - {opener.name}:
        return opener  # if this is the same command again, the other target has given way already
    if opener and opener.name != wanted.instead_of:
        raise SettingsError(f"there is a target named {opener.name!r} already; give the board another --name")
    if wanted.instead_of is None:
        return None
    spare = [target.name for target in settings.targets if target.action != CALL]
    if wanted.instead_of not in spare:
        raise SettingsError(f"--instead-of is {wanted.instead_of[:60]!r}; make it one of {', '.join(spare)}")
    return by_name[wanted.instead_of]


def _with_target(text: str, before: Configuration, was: Target | None, wanted: Wanted) -> str:
    """No other target's frequency, lamp or relay changes."""
    settings, changes = before.settings, list[tuple[str, Any]]()
    entries = before.table.get("targets")
    if entries is None:
        entries = [{"name": t.name, "hz": t.hz, "action": t.action} for t in settings.targets]
        changes.append(("targets", entries))
    entry: Json = {"name": wanted.name, "action": MENU, "menu": wanted.name}
    if was:
        place = settings.targets.index(was)
        stale = dict.fromkeys(entries[place].keys() - {"hz", "output"})
        changes += [(f"targets.{place + 1}.{key}", value) for key, value in (stale | entry).items()]
    else:
        highest = HIGHEST_ON_SCREEN_HZ if text.startswith(_LAPTOP_HEADING) else HIGHEST_HZ
        hz = spare_hz([*settings.frequencies, *wanted.lit_hz, settings.wake_lamp_hz], highest)
        if hz is None or len(entries) == MOST_TARGETS:
            raise SettingsError(f"the box has no room for another target; {_INSTEAD}")
        entry = {"name": wanted.name, "hz": hz} | entry
        output = outputs_for(entries, [*entries, entry], [*range(len(entries)), None])[-1]
        number = len(entries) + 1
        changes.append((f"targets.{number}", entry if output == number else entry | {"output": output}))
    return _DIALECT.edit(text.encode(), changes).decode()


def _tables(
    menus: Menus, names: dict[Board, str], earlier: dict[str, Json], flicker: str | None
) -> dict[str, Json]:
    """What was added to an earlier import stays: how it flickers, urgent marks, and appliances' keys."""
    marks = {
        k["say"]: k["urgent"] for m in earlier.values() for k in m["keys"] if {"say", "urgent"} <= set(k)
    }

    def entry(key: Key) -> Json:
        kind, value = ("menu", names[key.opens]) if key.opens else ("say", key.say)
        urgent = marks.get(key.say, key.urgent or None)
        fields = {kind: value, "label": None if key.label == value else key.label, "urgent": urgent}
        return {field: value for field, value in fields.items() if value is not None}

    tables: dict[str, Json] = {}
    for board, keys in menus.items():
        table = dict(earlier.get(names[board], {}))
        if flicker:
            table.pop("flicker", None)
        if flicker == LAMPS:
            table.pop("hz", None)
        if flicker and not tables:  # the others take it from the first
            table["flicker"] = flicker
        by_hand = [key for key in table.get("keys", ()) if not {"say", "menu"} & set(key)]
        tables[names[board]] = table | {"keys": [*map(entry, keys), *by_hand]}
    return tables


def _has_room(text: str) -> bool:
    if not text or len(text.encode()) > LARGEST_SETTINGS_BYTES - _SPARE_BYTES:
        return False
    try:
        check_size(text + _SPARE_ITEMS, "it")
    except SettingsError:
        return False
    return True


def _has_its_pins(configuration: Configuration) -> bool:
    """A laptop's file may have more targets than a Pi has lamps and relays."""
    try:
        Configuration(configuration.table, TomlDialect(real=True))
    except SettingsError:
        return False
    return True
