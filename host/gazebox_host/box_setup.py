"""Builds the core's settings from a settings file, a profile and command-line options."""

import sys
from collections.abc import Sequence
from pathlib import Path

from gazebox.core import Profile, Settings, SettingsError
from gazebox.core.common.compat import Json
from gazebox.core.settings import HIGHEST_HZ, LOWEST_HZ, MOST_TARGETS, core_tables
from gazebox.formats.settings_file import read_settings_table


def warn(message: str) -> None:
    print("warning:", message, file=sys.stderr)


def parse_targets(text: str) -> list[float]:
    try:
        frequencies = [float(word) for word in text.split(",")]
    except ValueError:
        raise SettingsError(f"--targets is {text!r}; give frequencies in Hz, as in 13,17,21") from None
    if len(frequencies) > MOST_TARGETS or not all(LOWEST_HZ <= hz <= HIGHEST_HZ for hz in frequencies):
        limits = f"1 to {MOST_TARGETS} frequencies from {LOWEST_HZ:g} to {HIGHEST_HZ:g} Hz"
        raise SettingsError(f"--targets is {text!r}; give {limits}")
    return frequencies


def build_settings(
    file: Path | None,
    targets: str | None,
    *,
    profile: Profile | None = None,
    likely_targets: Sequence[float] = (),
    **options: str | None,
) -> Settings:
    """Options (keys of `[box]`) win over the file, the file over the profile, and that over the defaults."""
    whole = read_settings_table(file) if file else {}
    named = _checked(whole) if whole else Settings()
    table: Json = core_tables(whole)
    box = {"detector": profile.detector, "gate": profile.gate} if profile else {}
    table["box"] = box | table.get("box", {}) | {key: value for key, value in options.items() if value}
    frequencies = parse_targets(targets) if targets is not None else None
    if frequencies is None and "targets" not in table:
        frequencies = profile.targets_hz if profile else list(likely_targets)
    if frequencies and frequencies != named.frequencies:
        table["targets"] = [{"hz": hz, "name": f"{hz:g} Hz"} for hz in frequencies]
        table.pop("menus", None)  # nothing leads to them now
    return Settings(table)


def _checked(whole: Json) -> Settings:
    """Refuses whatever the box itself would refuse."""
    from gazebox.daemon.settings import TomlDialect  # late: it brings every part's settings
    from gazebox.station.settings import Configuration

    return Configuration(whole, TomlDialect(real=False)).settings
