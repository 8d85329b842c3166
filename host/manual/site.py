"""The manual as a site. Its pages link across the project, so those parts are copied together first."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from . import commands, settings

ROOT = Path(__file__).parents[2]
REFERENCES = {
    ROOT / "docs/reference/commands.md": commands.page,
    ROOT / "docs/reference/settings.md": settings.page,
}


def build(folder: Path) -> bool:
    """False after a dead link, or a page that mkdocs.yml leaves out."""
    with tempfile.TemporaryDirectory() as scratch:
        pages = Path(scratch, "pages")
        for name in ("docs", "examples", "hardware"):
            shutil.copytree(ROOT / name, pages / name, ignore=shutil.ignore_patterns("__pycache__"))
        for name in ("README.md", "LICENSE"):
            shutil.copy(ROOT / name, pages)
        shutil.copy(ROOT / "mkdocs.yml", scratch)
        command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", str(folder.resolve())]
        return subprocess.run(command, cwd=scratch).returncode == 0
