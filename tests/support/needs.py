"""What tests may need from outside the project."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SHARED = Path(os.environ.get("GAZEBOX_SHARED", ROOT.parent / "shared"))
BIN = Path(sys.executable).parent


def program(name):
    """The path of a system program; skips the test, naming it, where it is missing."""
    return shutil.which(name) or pytest.skip(f"needs the system program {name}")


def chromium():
    """The headless shell is the same browser with no window code, and takes a third less time."""
    return shutil.which("chromium-headless-shell") or program("chromium")


def gazebox(*words, **options):
    """Run the real command."""
    command = [BIN / "gazebox", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)
