import json
from typing import Annotated, Any

import typer

from ..options import link

app = typer.Typer()

_STEPS = {
    "close": "close the eyes",
    "reopen": "open the eyes",
    "wake": "wake the box",
    "choose": "choose it",
}


@app.command()
def practice(
    history: Annotated[
        bool, typer.Option("--history", help="Show how it has gone so far, with no new exercise.")
    ] = False,
    as_json: link.AsJson = False,
    port: link.Port = None,
) -> None:
    """Lead the patient through a few cued tries, and show whether they are getting better.

    It takes about three minutes and switches nothing. Exit status 3 means that it was cut short.
    """
    from gazebox.core import GazeboxError
    from gazebox.screen.carer import progress
    from gazebox.screen.carer.outcomes import practice_words

    from ...box_setup import warn
    from ...link import leading
    from ...terminal import plain
    from ..files.calibrate import NOTHING_USABLE

    result: Any = None
    with link.connect(port) as box:
        if "practice" not in box.status["features"]:
            raise GazeboxError("this box is too old for practice; upgrade gazebox on it")
        if not history:
            result = leading.run(box, "practise", (lambda _: None) if as_json else _show)
        table = box.ask("practices")
    if table["newer"]:
        warn("the history is from a newer gazebox, so it is neither shown nor added to; upgrade the box")
    found = progress.progress(progress.practices_in(table))
    if as_json:
        print(json.dumps({"result": result} | found))
    else:
        if result:
            words = plain(practice_words(result))
            print(f"\n{words[0].upper()}{words[1:]}.\n")
        rows = [progress.DAY_HEADS, *map(progress.day_row, found["days"])] if found["days"] else []
        for day, *cells in rows:
            print(day.ljust(max(len(row[0]) for row in rows)), *(cell.rjust(9) for cell in cells))
        print(found["words"])
    if result and result["stopped"]:
        raise typer.Exit(NOTHING_USABLE)


def _show(progress: dict[str, Any]) -> None:
    from ...terminal import plain

    phase = progress["phase"]
    if phase in _STEPS:
        print(f"  {_STEPS[phase]}", flush=True)
    else:
        last = progress["last"]
        if last:
            result = "right" if last["chose"] == last["wanted"] else f"chose {last['chose'] or 'nothing'}"
            print(plain(f"  {result}" + (", and did not wake the box" if last["woke"] is False else "")))
        if phase == "open":
            print(plain(f"Try {progress['number']} of {progress['of']}: {progress['target']}"), flush=True)
