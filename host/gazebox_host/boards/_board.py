"""One board's JSON, as the programs that export it really write it, made into plain values."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

from gazebox.core.common.compat import Json

# CoughDrop keeps actions where the spoken text goes, joined by &&.
_ACTION = re.compile(r":[a-z][a-z_-]+(\(.*\))?|\+\S{1,12}(?<!\d\d)")
_JOINERS = "\u200c\u200d"  # Persian, Indic scripts and emoji need these
_LONGEST_TEXT = 2000


@dataclass(frozen=True)
class Link:
    path: str
    id: str
    name: str
    urls: tuple[str, ...]


@dataclass
class Button:
    """`speech` is empty unless the button has a spoken text of its own."""

    label: str
    speech: str
    actions: list[str]
    link: Link | None
    picture: bool
    sound: bool
    hidden: bool
    placed: bool = True
    opens: "Board | None" = field(default=None, repr=False)


@dataclass(eq=False)
class Board:
    """`buttons` are in reading order. `language` is that of their text, and empty if it is not known."""

    file: str
    id: str
    name: str
    urls: tuple[str, ...]
    language: str
    buttons: list[Button]


def is_board(table: Any) -> bool:
    return isinstance(table, dict) and isinstance(table.get("buttons"), list | dict)


def board_of(table: Json, file: str, language: str) -> Board:
    """Its text is in `language` wherever the board has a translation."""
    own = text_of(table.get("locale") or table.get("default_locale"))
    wanted = _in_language(table.get("strings"), language)
    strings = _in_language(table.get("strings"), own) | wanted
    listed = tables_in(table["buttons"])
    translated = wanted or any(_in_language(entry.get("translations"), language) for entry in listed)
    shown, rest = _in_reading_order(listed, table.get("grid"))
    buttons = [_button(entry, strings, language) for entry in shown + rest]
    for button in buttons[len(shown) :]:
        button.placed = False
    stem = file.rpartition("/")[2].rpartition(".")[0]
    name = _translated(table.get("name"), strings) or text_of(stem) or "board"
    return Board(file, id_of(table.get("id")), name, _urls(table), language if translated else own, buttons)


def tables_in(value: Any) -> list[Json]:
    """From a list, which may have holes, or from a table by id."""
    if isinstance(value, dict):
        return [{"id": key} | entry for key, entry in value.items() if isinstance(entry, dict)]
    return [entry for entry in value if isinstance(entry, dict)] if isinstance(value, list) else []


def id_of(value: Any) -> str:
    """1, 1.0 and "1" are the same id."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value).strip() if type(value) in (str, int, float) else ""


def text_of(value: Any) -> str:
    """One line, with nothing unseen that a terminal, a page or a voice would obey."""
    text = id_of(value)[:_LONGEST_TEXT]
    if not text.isprintable():
        text = "".join(map(_visible, text))
    return unicodedata.normalize("NFC", " ".join(text.split())).strip(_JOINERS + " ")


def base_language(tag: str) -> str:
    return re.split(r"[-_+]", tag.lower())[0]


def _visible(char: str) -> str:
    kind = unicodedata.category(char)
    return " " if kind == "Cc" else "" if kind in ("Cf", "Cs") and char not in _JOINERS else char


def _in_language(by_locale: Any, language: str) -> Json:
    """The exact locale wins over the bare language, and that over another country's."""
    if not isinstance(by_locale, dict) or not language:
        return {}
    exact, base = language.lower().replace("_", "-"), base_language(language)
    tags = [tag for tag, entry in by_locale.items() if base_language(tag) == base and isinstance(entry, dict)]
    tags.sort(key=lambda tag: (tag.lower().replace("_", "-") == exact, tag.lower() == base))
    return {key: text for tag in tags for key, text in by_locale[tag].items()}


def _translated(value: Any, strings: Json) -> str:
    return (text_of(strings.get(value)) if isinstance(value, str) else "") or text_of(value)


def _in_reading_order(listed: list[Json], grid: Any) -> tuple[list[Json], list[Json]]:
    """Those that the board shows, and those to which it gives no place."""
    order = grid.get("order") if isinstance(grid, dict) else None
    rows = [row if isinstance(row, list) else [row] for row in order] if isinstance(order, list) else []
    cells = dict.fromkeys(id_of(cell) for row in rows for cell in row)
    places = {cell: place for place, cell in enumerate(cells) if cell}
    shown = sorted((b for b in listed if id_of(b.get("id")) in places), key=lambda b: places[id_of(b["id"])])
    rest = [entry for entry in listed if id_of(entry.get("id")) not in places]
    free = sorted(filter(_has_position, rest), key=lambda entry: (entry["top"], entry["left"]))
    rest = [entry for entry in rest if not _has_position(entry)]
    return (shown + free, rest) if shown else (free + rest, [])


def _has_position(entry: Json) -> bool:
    return all(type(entry.get(side)) in (int, float) for side in ("top", "left"))


def _button(entry: Json, strings: Json, language: str) -> Button:
    # A translated label with no spoken text of its own is not to be spoken in the old language.
    translation = _in_language(entry.get("translations"), language)
    words = translation if text_of(translation.get("label")) else entry
    label, speech = (_translated(words.get(key), strings) for key in ("label", "vocalization"))
    several = entry.get("actions")
    actions = list(map(text_of, several if isinstance(several, list) and several else [entry.get("action")]))
    parts = [part.strip() for part in speech.split("&&")]
    if disguised := [part for part in parts if _ACTION.fullmatch(part)]:
        actions, speech = actions + disguised, " ".join(part for part in parts if part not in disguised)
    link = None if _is_true(entry.get("ext_coughdrop_link_disabled")) else _link(entry.get("load_board"))
    if entry.get("url") and not link:
        actions.append("a web page")
    picture, sound = (bool(id_of(entry.get(key))) for key in ("image_id", "sound_id"))
    actions = list(dict.fromkeys(filter(None, actions)))
    return Button(label, speech, actions, link, picture, sound, _is_true(entry.get("hidden")))


def _link(table: Any) -> Link | None:
    if not isinstance(table, dict):
        table = {"path": table, "id": table}
    link = Link(id_of(table.get("path")), id_of(table.get("id")), text_of(table.get("name")), _urls(table))
    return link if link.path or link.id or link.name or link.urls else None


def _urls(table: Json) -> tuple[str, ...]:
    urls = (id_of(table.get(key)).split("://")[-1].rstrip("/") for key in ("url", "data_url"))
    return tuple(filter(None, urls))


def _is_true(value: Any) -> bool:
    return str(value).lower() in ("true", "1")
