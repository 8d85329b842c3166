from typing import Annotated

import typer

from ..options import method

app = typer.Typer()


@app.command()
def demo(
    as_json: method.JsonLines = False,
    responder: Annotated[
        str, typer.Option(help="The simulated patient: strong, typical or weak.")
    ] = "typical",
    choose: method.Choose = None,
    seed: Annotated[int, typer.Option(min=0, help="Another number gives another patient.")] = 1,
    speed: Annotated[
        float, typer.Option(min=0.1, help="Times real time, on a terminal. Calibration runs faster still.")
    ] = 4.0,
) -> None:
    """Watch a simulated patient calibrate and use the box."""
    import sys

    from gazebox.sim import Patient

    from ...demo import story, views

    patient, settings = Patient(responder, seed), story.settings(choose)
    if as_json:
        story.play(patient, views.JsonView(), settings)
    elif sys.stdout.isatty():
        from ...demo.live import LiveView

        with LiveView(speed) as view:
            story.play(patient, view, settings)
    else:
        story.play(patient, views.PlainView(), settings)
