"""Reads and edits the settings file, and reads profiles.

Nothing else parses a whole settings file. This uses tomlkit, which keeps a file's comments through an edit,
and imports it late, as most commands read no settings.
"""

import re
from collections.abc import Callable
from pathlib import Path

from ..core.common.compat import Json
from ..core.errors import ProfileError, SettingsError
from ..core.profile import LARGEST_BYTES, Profile
from .text import read_text

LARGEST_SETTINGS_BYTES = 64_000
DEEPEST = 8
_MOST_ITEMS = 1000

# Strings and comments whole, even if they never end, and the marks that give a file its shape.
_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?(?:"{3,5}|\\?\Z)|"(?:\\.|[^"\\\n])*"?'''
    r"""|'''.*?(?:'{3,5}|\Z)|'[^'\n]*'?|#[^\n]*|[][{}.=,\n]""",
    re.DOTALL,
)


def read_settings_table(path: Path) -> Json:
    text = read_text(path, "settings file", LARGEST_SETTINGS_BYTES, SettingsError)
    return parse_settings(text, f"the settings file {path}")


def parse_settings(text: str, name: str = "it") -> Json:
    """Plain values. `name` is what a refusal calls the text."""
    check_size(text, name)
    import tomlkit
    from tomlkit.exceptions import KeyAlreadyPresent, TOMLKitError

    try:
        return tomlkit.parse(text).unwrap()
    except (TOMLKitError, ValueError, RecursionError) as error:
        cause = error.__cause__ or error
        unplaced = isinstance(cause, KeyAlreadyPresent) or not hasattr(error, "line")
        why = f"{str(cause).rstrip('.')}{_line_of_fault(text)}" if unplaced else str(error)
        why = re.sub(r"://\S+", "://(hidden)", why)  # it quotes keys, and an alert's address is a secret
        raise SettingsError(f"{name} is not valid TOML: {why}; mend that line") from None


def check_size(text: str, name: str) -> None:
    """tomlkit's time grows with the square of a file's keys and of their depth, so they are counted first."""
    items = dots = depth = 0
    for token in _TOKEN.finditer(text):
        mark = token[0]
        if mark[0] not in "\"'#":
            items += mark in ".=,[{"
            dots = dots + 1 if mark == "." else 0
            depth += (mark in "[{") - (mark in "]}" and depth > 0)
        if max(dots + 1, depth) > DEEPEST:
            line = text.count("\n", 0, token.start()) + 1
            raise SettingsError(
                f"{name} is not valid TOML: settings nest at most {DEEPEST} deep, and go deeper "
                f"at line {line}; mend that line"
            )
        if items > _MOST_ITEMS:
            raise SettingsError(f"{name} has over {_MOST_ITEMS:,} keys and values; is it the right file?")


def _line_of_fault(text: str) -> str:
    """For a key that is given twice, tomlkit names a later line or none. The standard library knows which."""
    import tomllib

    try:
        tomllib.loads(text + "\n")
    except ValueError as error:
        if line := re.search(r"\(at line (\d+), column \d+\)$", str(error)):
            return f" at line {line[1]}"
    return ""


def edit_settings(text: str, key: str, change: Callable[[Json], object]) -> bytes:
    """The file after `change` has altered `key` in its tables."""
    import tomlkit

    document = tomlkit.parse(text)
    try:
        change(document)
        return tomlkit.dumps(document).encode()
    except (tomlkit.exceptions.TOMLKitError, TypeError, ValueError, RecursionError):
        raise SettingsError(f"setting {key} cannot hold that kind of value; give another") from None


def read_profile(path: Path) -> Profile:
    text = read_text(path, "profile", 4 * LARGEST_BYTES, ProfileError)  # room for UTF-32
    try:
        return Profile.loads(text)
    except ProfileError as error:
        raise ProfileError(f"{path}: {error}") from None
