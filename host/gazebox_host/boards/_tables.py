"""The imported menus as text in a settings file. A comment on each heading says whose they are."""

import json
import re
import tomllib

from gazebox.core import SettingsError
from gazebox.core.common.compat import Json
from gazebox.formats.settings_file import parse_settings

_BARE = re.compile(r"[A-Za-z0-9_-]+")
_HEADING = re.compile(r"\s*\[")


def with_tables(text: str, menus: dict[str, Json]) -> str:
    """Each key has a line to itself, for whoever edits them."""
    lines = [text.rstrip("\n")]
    for name, table in menus.items():
        lines += [
            "",
            f"[menus.{name if _BARE.fullmatch(name) else _value(name)}]  {_mark(next(iter(menus)))}",
        ]
        lines += [f"{key} = {_value(value)}" for key, value in table.items() if key != "keys"]
        pairs = (
            ", ".join(f"{field} = {_value(value)}" for field, value in key.items()) for key in table["keys"]
        )
        lines += ["keys = [", *(f"    {{ {each} }}," for each in pairs), "]"]
    return "\n".join(lines) + "\n"


def without_tables(text: str, first: str) -> tuple[str, dict[str, Json]]:
    """The file less the import whose first menu this is, and that import's menus. Other comments stay."""
    whole, names, inside = parse_settings(text), [], False
    kept: list[str] = []
    for line in text.split("\n"):
        if _HEADING.match(line):
            name = _imported_name(line, first)
            inside = name in whole.get("menus", {})
            if inside:
                names.append(name)
                kept = kept[:-1] if kept and not kept[-1].strip() else kept
        if not inside or not line.strip() or line.lstrip().startswith("#"):
            kept.append(line)
    cut, menus = "\n".join(kept), {name: whole["menus"].pop(name) for name in names if name}
    if menus and {"menus": {}} | parse_settings(cut) != whole:
        raise SettingsError(
            f"the menus imported for {first!r} have been rearranged; delete them by hand first"
        )
    return cut, menus


def _imported_name(heading: str, first: str) -> str | None:
    try:
        menus = tomllib.loads(heading).get("menus") if heading.rstrip().endswith(_mark(first)) else None
    except ValueError:
        return None
    return next(iter(menus), None) if isinstance(menus, dict) else None


def _mark(first: str) -> str:
    return f"# imported for {_value(first)}"


def _value(value: object) -> str:
    """JSON's text, numbers and lists are also TOML's."""
    return json.dumps(value, ensure_ascii=False)
