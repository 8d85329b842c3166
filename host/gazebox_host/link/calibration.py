"""Runs the box's own guided calibration, and tells how it goes."""

import sys
import time

from gazebox.core import GazeboxError, Profile
from gazebox.core.calibration.report import Progress, Report

from ..box_setup import warn
from ..terminal import plain
from ..wording import describe_failure, describe_report, describe_step
from . import profiles
from ._stopping import stopped_by_ctrl_c
from .transport.connection import Connection
from .words import scans

_POLL_S = 0.2


def run(box: Connection, search: bool) -> bool:
    """Whether it gave a profile. Ctrl-C stops the calibration; a pulled cable does not."""
    box.need("calibrate")
    with stopped_by_ctrl_c(box):
        box.ask("calibrate", search=search)
        guides = "tones" if scans(box.status) else "tones and lamps"
        print(f"Calibrating. Follow the box's {guides}; Ctrl-C stops it.", flush=True)
        report = _follow(box)
    causes = [plain(cause["advice"]) for cause in report.get("causes", [])]
    if report["verdict"] == "failed":
        why = describe_failure(report, causes)
        print("gazebox: calibration failed, so the profile is unchanged:", why, file=sys.stderr)
        return False
    print("\n".join(describe_report(report, _profile(box) if "electrodes" in report else None)))
    for cause in causes:
        warn(cause)
    return True


def _profile(box: Connection) -> Profile | None:
    """It says which electrodes wake the box. The verdict must be told even if it cannot be had."""
    try:
        return Profile.loads(profiles.download(box).decode())
    except GazeboxError:
        return None


def _follow(box: Connection) -> Report:
    shown = None
    while True:
        reply = box.ask("calibration")
        progress: Progress | None = reply["progress"]
        report: Report | None = reply["report"]
        if report and not progress:
            return report
        if progress and describe_step(progress) != shown:
            shown = describe_step(progress)
            print(f"{progress['progress']:4.0%}  {plain(shown)}", flush=True)
        time.sleep(_POLL_S)
