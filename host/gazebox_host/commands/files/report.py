from pathlib import Path
from typing import Annotated

import typer

from ..options import method
from ..options import recording as source

app = typer.Typer()


@app.command()
def report(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            readable=False,
            help="A calibration's recording, a profile, or a log: its files or a box's state folder.",
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="HTML", help="The page to write. Default: NAME-report.html."),
    ] = None,
    profile: method.ProfileFile = None,
    targets: method.Targets = None,
    channel: source.Channel = None,
    channels: source.Channels = None,
    detector: method.Detector = None,
    gate: method.Gate = None,
    choose: method.Choose = None,
    sensitivity: method.Sensitivity = None,
    settings: method.SettingsFile = None,
    rate: source.Rate = None,
    unit: source.Unit = None,
    events: source.Events = None,
    marker: source.Marker = None,
    window: source.Window = None,
) -> None:
    """Write one HTML page, with plots, on a calibration, a profile or a log."""
    from gazebox.core import GazeboxError
    from gazebox.core.settings import HIGHEST_HZ, LOWEST_HZ
    from gazebox.formats.settings_file import read_profile

    from ... import labels, saving
    from ...box_setup import build_settings, warn
    from ...file_calibration import likely_targets
    from ...reports import log_reading
    from ...reports.calibration_page import calibration_page
    from ...reports.profile_page import profile_page
    from ...reports.use.log_page import log_page

    file, name = files[0], files[0].absolute().name
    output = output or Path(f"{Path(name).stem}-report.html")
    saving.check_destination(output, *files, *filter(None, (profile, settings, events)))
    others = [path for path in files if not log_reading.is_log(path)]
    if not others:
        log = log_reading.read_log(files)
        for note in log.notes:
            warn(note)
        page = log_page(name if len(files) == 1 else f"{name} and {len(files) - 1} more", log)
    elif len(files) > 1:
        raise GazeboxError(f"{others[0]} is not a log, and only logs can be joined; name it alone")
    elif log_reading.head_of(file).startswith("{"):
        held = read_profile(file)
        page = profile_page(name, held, build_settings(settings, targets, profile=held))
    else:
        learned = read_profile(profile) if profile else None
        recording = source.load(file, channel, rate, unit, events, marker, channels, learned, window=window)
        tried = labels.looked_at(labels.stretches(recording))
        likely = likely_targets([hz for hz in tried if LOWEST_HZ <= hz <= HIGHEST_HZ])
        options = {"detector": detector, "gate": gate, "choose": choose, "sensitivity": sensitivity}
        chosen = build_settings(settings, targets, profile=learned, likely_targets=likely, **options)
        if learned:
            learned.check_targets(chosen.frequencies)
        page = calibration_page(name, recording, chosen, learned.lamps_hz if learned else chosen.frequencies)
    saving.save(output, page.encode())
    print(f"Wrote {output}")
