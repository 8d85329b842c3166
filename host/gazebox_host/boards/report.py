"""Tells a therapist what an import made, and what it left out."""

from collections import Counter
from collections.abc import Iterator

from gazebox.core import Box
from gazebox.core.choosing.menus.keys import KeyMenu
from gazebox.core.settings import MENU

from ._board import base_language
from .menus import Conversion, Why, shortened
from .settings import Imported

_EXAMPLES = 8


def report(conversion: Conversion, imported: Imported, whole: bool) -> Iterator[str]:
    """Lines. Unless it is to be `whole`, only the first few things under each reason are named."""
    settings = imported.configuration.settings
    phrases = sum(bool(key.say) for keys in imported.menus.values() for key in keys)
    earlier = ", in place of the earlier import" if imported.replaced else ""
    yield f"{_count(len(imported.menus), 'board')} with {_count(phrases, 'phrase')}{earlier}:"
    menus = {menu.name: menu for menu in Box(settings).menus if isinstance(menu, KeyMenu)}
    for menu in (menus[name] for name in imported.names.values()):
        yield f"  {menu.name}: {_count(len(menu.keys), 'key')} on {_count(menu.view()['pages'], 'page')}"
    if settings.scans:
        yield "The box scans, so it offers the keys in turn."
    elif menus[imported.target.menu].on_lamps:
        yield "The keys use the lamps, and the box reads them out. --flicker screen puts more on a page."
    else:
        yield "The keys flicker on the screen."
    yield ""
    yield from _left_out(conversion, imported, whole)
    yield ""
    yield from _target(imported)


def warnings(conversion: Conversion, imported: Imported) -> Iterator[str]:
    settings = imported.configuration.settings
    yield from conversion.source.warnings[:_EXAMPLES]
    ours = conversion.language.code
    for code in sorted({base_language(board.language) for board in imported.menus} - {ours, ""}):
        yield (
            f"a board says that its language is {shortened(code)!r}, and the box speaks {ours!r}; "
            "if the board is right, set speller.language"
        )
    if not (imported.has_screen or settings.scans or settings.menus[imported.target.menu].on_lamps):
        yield "the boards will not open without the bedside page, which is off; set screen.port"
    yield from (line for line in settings.warnings() if line not in imported.earlier_warnings)


def _left_out(conversion: Conversion, imported: Imported, whole: bool) -> Iterator[str]:
    found: dict[Why, Counter[str]] = {why: Counter() for why in Why}
    for why, what in conversion.left_out(imported.menus):
        found[why][what] += 1
    shown = [b for board in imported.menus for b in board.buttons if b.placed and not b.hidden]
    pictures, sounds = sum(b.picture for b in shown), sum(b.sound for b in shown)
    yield "Left out:" if pictures or sounds or any(found.values()) else "Nothing was left out."
    if pictures:
        yield f"  Pictures (keys show words): {pictures}"
    if sounds:
        yield f"  Recorded sounds (the box's own voice says the words): {sounds}"
    for why, things in found.items():
        if things:
            yield f"  {why.value}: {things.total()}"
            named = list(things.items())[: None if whole else _EXAMPLES]
            yield from (f"    {what}" + (f", {times} times" if times > 1 else "") for what, times in named)
            if len(things) > len(named):
                yield f"    and {things.total() - sum(times for _, times in named)} more, which --all names"


def _target(imported: Imported) -> Iterator[str]:
    target, was = imported.target, imported.was
    opens = f'"{target.name}" (lamp {target.output + 1}, {target.hz:g} Hz) opens the first board'
    if was is None:
        yield f"The new target {opens}."
        if not imported.configuration.settings.scans:
            yield "No other frequency changed. Calibrate again, so that the box learns the new one."
    else:
        same = was.action == MENU and was.menu == target.menu
        yield f"The target {opens}" + ("." if same else f', in place of "{was.name}".')
        yield "No frequency changed, so the calibration holds."


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
