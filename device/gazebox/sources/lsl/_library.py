"""Loads pylsl, in a process that is there for nothing else."""

import os
import sys
from typing import Any

from ...workers.pipe import Problem

SEARCH_S = 1.0


def load() -> Any:
    """liblsl chatters on standard error. Turning that off by its own means would hide the user's settings."""
    sys.stderr = open(os.dup(2), "w")  # noqa: SIM115
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
    try:
        import pylsl
    except RuntimeError as error:
        raise Problem("pylsl cannot load liblsl on this computer; see docs/builder/setting-up.md") from error
    return pylsl
