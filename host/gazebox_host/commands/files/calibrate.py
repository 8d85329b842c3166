from pathlib import Path
from typing import Annotated

import typer

from ..options import link, method
from ..options import recording as source

NOTHING_USABLE = 3

app = typer.Typer()


@app.command()
def calibrate(
    context: typer.Context,
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]", readable=False, help="A recording. Without one, the box calibrates."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="PROFILE", help="The profile to write from FILE.")
    ] = None,
    targets: method.Targets = None,
    channel: source.Channel = None,
    channels: source.Channels = None,
    detector: method.Detector = None,
    gate: method.Gate = None,
    choose: method.Choose = None,
    sensitivity: method.Sensitivity = None,
    settings: method.SettingsFile = None,
    search: Annotated[
        bool, typer.Option("--search", help="Find this person's best frequencies from all that were tried.")
    ] = False,
    rate: source.Rate = None,
    unit: source.Unit = None,
    events: source.Events = None,
    marker: source.Marker = None,
    window: source.Window = None,
    port: link.Port = None,
) -> None:
    """Learn a profile from a labelled recording, or on the box.

    The labels are eyes_open, eyes_closed, rest and look <Hz>. With no FILE the box runs its guided
    calibration, and only --port and --search apply. Exit status 3 means that nothing was usable.
    """
    from gazebox.core import GazeboxError

    if file is None:
        _calibrate_the_box(context, port, search)
        return
    if output is None:
        raise GazeboxError("say where the profile goes: add -o PROFILE")
    if _was_typed(context, "port"):
        raise GazeboxError(
            "give a FILE or a --port, not both; `gazebox profile upload` sends a profile to a box"
        )

    from gazebox.core.settings import NO_SEARCH

    from ... import box_setup, file_calibration, saving

    saving.check_destination(output, file)
    if search and box_setup.build_settings(settings, targets, choose=choose).scans:
        raise GazeboxError(NO_SEARCH)
    recording = source.load(file, channel, rate, unit, events, marker, channels, window=window)
    methods = {"detector": detector, "gate": gate, "choose": choose, "sensitivity": sensitivity}
    if not file_calibration.calibrate(recording, output, settings, targets, search, methods):
        raise typer.Exit(NOTHING_USABLE)


def _calibrate_the_box(context: typer.Context, port: str | None, search: bool) -> None:
    from gazebox.core import GazeboxError

    from ...link import calibration

    # Someone who only forgot the FILE must not set lamps flickering at a bedside.
    for option in context.command.params:
        if option.name not in ("port", "search") and _was_typed(context, str(option.name)):
            raise GazeboxError(
                f"{option.opts[0]} needs a FILE; name one, or leave it out to calibrate on the box"
            )
    with link.connect(port) as box:
        if not calibration.run(box, search):
            raise typer.Exit(NOTHING_USABLE)


def _was_typed(context: typer.Context, name: str) -> bool:
    origin = context.get_parameter_source(name)
    return origin is not None and origin.name == "COMMANDLINE"
