"""The reference of settings, from watching the box read them.

A key's default and range are the arguments with which it is read. Its meaning is the `#:` comment above the
statement that reads it.
"""

import inspect
import json
import linecache
import re
import tomllib
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partialmethod
from itertools import groupby
from typing import Any
from unittest.mock import patch

from gazebox.core.common.options import Options
from gazebox.daemon.settings import TomlDialect
from gazebox.station.settings import Configuration

_HEAD = """# Settings

<!-- `make docs` writes this page from the code that reads the settings. -->

A box keeps these in `settings.toml`, and [`gazebox config`](../builder/setting-up.md) changes them.
The value in brackets holds where a key is left out. A new box's file sets gentler flicker.
`version = 1` at the top gives the file's format.
A file that lists no targets has a fan, a lamp, a TV and the call, at 6, 7, 8 and 13 Hz.
"""
# One entry in each list of tables, and the least that makes every key be read.
_ONE_OF_EACH = """
targets = [{ hz = 6 }, { hz = 7, action = "say" }, { name = "tv", hz = 8, action = "menu" }, { hz = 13 }]
menus.tv.keys = [{ name = "power", action = "pulse" }]
quiet = { hours = ["22:00-06:00"], utc_offset_h = 0 }
mqtt = { host = "localhost", plugs = [{ target = "power", topic = "tv" }] }
"""
_RANGES: dict[str, Callable[..., str]] = {
    "number": lambda low, high: f"From {low:,.12g} to {high:,.12g}.",
    "integer": lambda low, high: f"From {low:,} to {high:,}.",
    "choice": lambda allowed: "One of " + ", ".join(f"`{each}`" for each in allowed) + ".",
}
_OWN_DEFAULT = "By default"  # in a comment, where the default depends on other keys


@dataclass
class Key:
    table: str
    name: str
    meaning: str = ""
    default: Any = None
    values: str = ""


def page() -> str:
    lines, found = [_HEAD], keys()
    parts = list(dict.fromkeys(key.table.split(".")[0] for key in found))
    tables = sorted({key.table for key in found}, key=lambda table: (parts.index(table.split(".")[0]), table))
    first_in: dict[str, str] = {}
    for key in sorted(found, key=lambda key: tables.index(key.table)):
        if key.meaning and first_in.setdefault(key.meaning, key.table) != key.table:
            key.meaning, key.values = f"The same as in `{first_in[key.meaning]}`.", ""
    for table in tables:
        lines += [f"## {table}", ""]
        in_table = (key for key in found if key.table == table)
        for meaning, group in groupby(in_table, lambda key: key.meaning):
            lines.append(_line(list(group), meaning))
        lines.append("")
    return "\n".join(lines)


def keys() -> list[Key]:
    """Every key that holds a value, in the order in which they are read."""
    found: dict[tuple[str, str], Key] = {}
    with ExitStack() as patches:
        for kind in ("raw", "flag", "text", *_RANGES):
            watcher = partialmethod(_watch, found, kind, getattr(Options, kind))
            patches.enter_context(patch.object(Options, kind, watcher))
        Configuration(tomllib.loads(_ONE_OF_EACH), TomlDialect(real=False))
    tables = {table for table, _ in found}
    return [key for key in found.values() if key.table and f"{key.table}.{key.name}" not in tables]


def _watch(
    options: Options, found: dict[tuple[str, str], Key], kind: str, read: Any, name: str, *more: Any
) -> Any:
    table = re.sub(r"\.\d+", "", options._prefix).rstrip(".").replace("menus.tv", "menus.NAME")
    key = found.setdefault((table, name), Key(table, name))
    key.meaning = key.meaning or _comment()
    if more and key.default is None:
        key.default = more[0]
    if kind in _RANGES:
        key.values = _RANGES[kind](*more[1:])
    return read(options, name, *more)


def _comment() -> str:
    """Above the nearest of the calls that led here that has one."""
    frame = inspect.currentframe()
    while frame:
        lines: list[str] = []
        path, number = frame.f_code.co_filename, frame.f_lineno - 1
        while "gazebox" in path and (line := linecache.getline(path, number).strip()).startswith("#:"):
            lines.insert(0, line[2:].strip())
            number -= 1
        if lines:
            return " ".join(lines)
        frame = frame.f_back
    return ""


def _line(group: list[Key], meaning: str) -> str:
    if not meaning:
        raise ValueError(f"{group[0].table}.{group[0].name} needs a #: comment above the line that reads it")
    names = []
    for key in group:
        shown = key.default not in (None, "", []) and _OWN_DEFAULT not in meaning
        names.append(f"`{key.name}`" + (f" (`{json.dumps(key.default)}`)" if shown else ""))
    values = group[0].values if len({key.values for key in group}) == 1 else ""
    return f"- {', '.join(names)}: {meaning} {values}".rstrip()
