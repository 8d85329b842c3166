"""Where the settings come from and go to: a file and a new one, or a box's state folder."""

import contextlib
import os
import stat
from importlib import resources
from pathlib import Path

from gazebox.core import GazeboxError, ProfileError, SettingsError
from gazebox.formats.settings_file import LARGEST_SETTINGS_BYTES, read_profile
from gazebox.formats.text import read_text
from gazebox.station.profiles import CURRENT

from ..saving import check_destination, save

SETTINGS, BEFORE = "settings.toml", "settings.before-import.toml"


class Place:
    """`source` is None for a first start's settings, and `output` if nothing is to be written."""

    def __init__(self, board: Path, settings: Path | None, output: Path | None, state: Path | None) -> None:
        self.source, self.output, self.state = settings, output, state
        if state:
            if settings or output:
                raise GazeboxError("--state changes that folder's own settings; leave out --settings and -o")
            self.output = state / SETTINGS
            used = any(os.path.exists(state / name) for name in (SETTINGS, "settings.good.toml", CURRENT))
            self.source = self.output if used else None
            if os.path.isfile(state):
                raise GazeboxError(f"--state {state} is a file; name a folder, or use --settings and -o")
            if os.path.exists(state) and not os.access(state, os.R_OK | os.W_OK | os.X_OK):
                raise GazeboxError(
                    f"this user may not change {state}; run as its owner, or on a Pi with sudo"
                )
        elif output:
            check_destination(output, board, *filter(None, [settings]))
            if output.suffix.lower() != ".toml":
                raise GazeboxError(f"{output} would be a settings file; make its name end in .toml")
            if output.is_file() and not settings:
                raise GazeboxError(f"{output} exists; give it as --settings to add to it, and -o a new name")

    def read(self) -> str:
        if self.source:
            return read_text(self.source, "settings file", LARGEST_SETTINGS_BYTES, SettingsError)
        # A box writes its own at its first start, so a folder without any is for `gazebox try`.
        return (
            resources.files("gazebox.laptop" if self.state else "gazebox.daemon")
            .joinpath(SETTINGS)
            .read_text("utf-8")
        )

    def lit_hz(self) -> list[float]:
        with contextlib.suppress(ProfileError):
            if self.state:
                return read_profile(self.state / CURRENT).lamps_hz
        return []

    def write(self, text: str) -> None:
        assert self.output
        if self.state:
            try:
                self.state.mkdir(parents=True, exist_ok=True)
                old = self.source and self.source.read_bytes()
            except OSError as error:
                raise GazeboxError(f"cannot use {self.state} ({error.strerror}); name another") from None
            if old == text.encode():
                return  # and the copy stays that of the last change
            if old:
                self._save(self.state / BEFORE, old)
        self._save(self.output, text.encode())

    def _save(self, path: Path, data: bytes) -> None:
        """It may hold passwords, so it is as private as its source. It stays the daemon's under sudo."""
        if not self.source or (path.exists() and not path.is_file()):
            return save(path, data)
        like, mask = self.source.stat(), os.umask(0o077)
        try:
            save(path, data)
        finally:
            os.umask(mask)
        with contextlib.suppress(OSError):  # FAT has neither modes nor owners
            path.chmod(stat.S_IMODE(like.st_mode) | stat.S_IWUSR)
            if self.state and hasattr(os, "chown"):
                os.chown(path, like.st_uid, like.st_gid)
        return None
