"""`gazebox import-board`: a therapist's communication boards, as menus in a settings file."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


class Flicker(StrEnum):
    SCREEN = "screen"
    LAMPS = "lamps"


@app.command("import-board")
def import_board(
    file: Annotated[Path, typer.Argument(metavar="FILE", readable=False, help="An .obf or .obz file.")],
    state: Annotated[
        Path | None,
        typer.Option(
            "--state",
            metavar="DIR",
            readable=False,
            help="Add it to this folder's settings, and keep a copy.",
        ),
    ] = None,
    settings: Annotated[
        Path | None,
        typer.Option(
            "--settings", metavar="FILE", readable=False, help="Start from these. Default: a new box's."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="NEW.toml", help="The settings file to write.")
    ] = None,
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="The target that opens it.")] = "talk",
    instead_of: Annotated[
        str | None,
        typer.Option("--instead-of", metavar="TARGET", help="Take over this target's lamp, and add none."),
    ] = None,
    first: Annotated[
        str | None, typer.Option("--first", metavar="BOARD", help="Start from this board, by its name or id.")
    ] = None,
    flicker: Annotated[
        Flicker | None, typer.Option("--flicker", help="Where the keys flicker. Default: the screen, if any.")
    ] = None,
    whole: Annotated[bool, typer.Option("--all", help="Name everything that is left out.")] = False,
) -> None:
    """Make menus of communication boards in Open Board Format.

    With neither --state nor -o, it only shows what they would become.
    """
    from gazebox.core import GazeboxError, SettingsError
    from gazebox.core.settings import CALL
    from gazebox.languages import language_of

    from ...boards import menus, place, reading, report
    from ...boards.settings import Wanted, checked, import_into
    from ...box_setup import warn
    from ...terminal import plain

    where = place.Place(file, settings, output, state)
    text = where.read()
    try:
        before = checked(text, "it")
    except SettingsError as error:
        raise SettingsError(f"{where.source}: {error}") from None
    language = language_of(before.table)
    calls = [target.name for target in before.settings.targets if target.action == CALL]
    conversion = menus.convert(reading.read_boards(file, language.tag, first), language, calls)
    if not conversion.nearest(conversion.count):
        whys = dict.fromkeys(why.value for why, _ in conversion.left_out({}) if why is not menus.Why.EMPTY)
        hint = "; ".join(whys) or "Its buttons have no labels"
        raise GazeboxError(f"{file} has no phrase that the box can say, so nothing was written. {hint}")
    wanted = Wanted(name, instead_of, flicker and flicker.value, where.lit_hz())
    imported = import_into(text, conversion, wanted)
    lines = list(report.report(conversion, imported, whole))
    if where.output:
        where.write(imported.text)
    print(*map(plain, lines), sep="\n")
    if state:
        print(plain(f"Wrote {where.output}. Start `gazebox try --state` on its folder, or restart the box."))
    else:
        print(
            plain(f"Wrote {output}." if output else "Nothing was written: give --state DIR, or -o NEW.toml.")
        )
    for line in report.warnings(conversion, imported):
        warn(plain(line))
