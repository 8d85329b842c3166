import json
import sys
from typing import Annotated, Any

import typer

from ..options import link

app = typer.Typer()


@app.command()
def ask(
    question: Annotated[
        list[str] | None,
        typer.Argument(metavar="[QUESTION]", help="Shown and spoken. Leave it out if you ask aloud."),
    ] = None,
    as_json: link.AsJson = False,
    port: link.Port = None,
) -> None:
    """Ask the patient a question, and wait for yes or no.

    Nothing is switched, and the patient can call throughout. Exit status 3 means that it was not answered.
    """
    from gazebox.core import GazeboxError
    from gazebox.screen.carer.outcomes import answer_words

    from ...link import leading
    from ...terminal import plain
    from ..files.calibrate import NOTHING_USABLE

    told: set[str] = set()

    def show(progress: dict[str, Any]) -> None:
        words = {
            "yes_lamp": f"The lamp of {progress['yes']} means yes, and that of {progress['no']} means no.",
            "wake": "Waiting for the patient to wake the box.",
            "answer": "Waiting for the answer.",
        }.get(progress["phase"])
        if words and words not in told and not as_json:
            told.add(words)
            print(plain(words), file=sys.stderr, flush=True)

    with link.connect(port) as box:
        if "ask" not in box.status["features"]:
            raise GazeboxError("this box is too old to ask a question; upgrade gazebox on it")
        result: Any = leading.run(box, "ask", show, text=" ".join(question or ()))
    words = plain(answer_words(result))
    print(json.dumps(result) if as_json else f"{words[0].upper()}{words[1:]}.")
    if result["answer"] not in ("yes", "no"):
        raise typer.Exit(NOTHING_USABLE)
