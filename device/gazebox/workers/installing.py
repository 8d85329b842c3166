"""What to tell someone whose computer lacks a library. A flashed Pi has no checkout and no pip."""

from pathlib import Path

_FROM_APT = {"lgpio": "python3-lgpio", "spidev": "python3-spidev"}  # PyPI lacks wheels for a Pi's Python
_NOT_FLASHED = ("brainflow",)
_FLASHED = "/opt/gazebox/releases/" in Path(__file__).resolve().as_posix()


def how_to_install(module: str, extra: str) -> str:
    """A clause to follow "X is missing; "."""
    if package := _FROM_APT.get(module.lstrip("_")):
        seen = "" if _FLASHED else ", and use a venv made with --system-site-packages"
        return f"run `sudo apt install {package}`{seen}"
    if not _FLASHED:
        return f"install the {extra} extra: pip install '.[{extra}]'"
    if extra in _NOT_FLASHED:
        return "`make flash` does not bring it, so see docs/builder/setting-up.md"
    return "run `make flash` again"
