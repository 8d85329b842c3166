"""The Pi's settings file: TOML, with a table for each optional part."""

from collections.abc import Sequence
from functools import partial
from importlib import resources
from typing import Any

from ..alerts.settings import ALERTS_TABLES, AlertsSettings
from ..core import Settings, SettingsError
from ..core.common.compat import Json
from ..core.common.options import Options
from ..core.settings import KEYPAD, SPELL, core_tables
from ..formats.settings_file import edit_settings, parse_settings
from ..formats.text import encoding_of, whole_text
from ..mqtt.settings import MQTT_TABLES, MqttSettings
from ..pi.settings import PI_TABLES, PiSettings
from ..screen.settings import SCREEN_TABLES, ScreenSettings
from ..speller.settings import SPELLER_TABLES, SpellerSettings
from ..station.keys import put
from ..station.settings import Dialect
from .editing.cautious import for_new_menus
from .editing.references import following, with_names
from .editing.removal import without_entry


class RecordingSettings:
    def __init__(self, table: Json) -> None:
        options = Options(table).table("recording")
        #: Whether to record all the EEG, at 2 MB an hour. Calibrations are always recorded.
        self.continuous = options.flag("continuous", False)
        #: The recordings' size, beyond which the oldest go.
        self.limit_bytes = 1_000_000 * options.integer("max_mb", 500, 5, 1_000_000)
        options.finish()


class _Filling(dict[str, Any]):
    """A table that keeps each default that it is read with, so that no default is written down twice."""

    def get(self, key: str, default: Any = None) -> Any:
        if key not in self and default is not None:
            self[key] = _filling(default)
        return super().get(key)


def _filling(value: Any) -> Any:
    if isinstance(value, dict):
        return _Filling({key: _filling(item) for key, item in value.items()})
    return [_filling(item) for item in value] if isinstance(value, list) else value


_PARTS = (RecordingSettings, SpellerSettings, MqttSettings, AlertsSettings, ScreenSettings, PiSettings)


def _set_up_for(table: Json) -> tuple[object, ...]:
    """What the board and the menus take from the targets once, at the start."""
    targets, speller = Settings(core_tables(table)).targets, SpellerSettings(table)
    return (
        {target.output for target in targets if target.at_stop == "keep"},
        {target.action for target in targets if target.action in (SPELL, KEYPAD)},
        [key.target for key in speller.keypad.keys] if speller.keypad.used else None,
        len(targets) if speller.spell.used and speller.spell.home_lamps else None,
    )


class TomlDialect(Dialect):
    """Checks every table, even of a part that is off. Only `real` pins must suffice for the targets."""

    ending = ".toml"
    tables = ("recording", *PI_TABLES, *SPELLER_TABLES, *MQTT_TABLES, *ALERTS_TABLES, *SCREEN_TABLES)
    live = ("version", "box", "targets", "menus", "safety", "log", "recording")
    log_kb = 16_000
    bare = b"version = 1\n"

    def __init__(self, real: bool) -> None:
        self._real = real

    def default(self) -> bytes:
        return resources.files(__package__).joinpath("settings.toml").read_bytes()

    def decode(self, data: bytes) -> str:
        encoding = encoding_of(data)
        if encoding is None:
            raise ValueError("not text")
        return whole_text(data, encoding)

    def parse(self, data: bytes) -> Json:
        try:
            text = self.decode(data)
        except ValueError:
            raise SettingsError("it is empty or not text; save it again as plain text") from None
        return parse_settings(text)

    def edit(self, data: bytes, changes: Sequence[tuple[str, Any]]) -> bytes:
        edited = self._edit(data, changes)
        if any(str(key).startswith("targets") for key, _ in changes):
            return self._edit(edited, for_new_menus(self.parse(data), self.parse(edited)))
        return edited

    def _edit(self, data: bytes, changes: Sequence[tuple[str, Any]]) -> bytes:
        for key, value in changes:
            text = self.decode(data)
            cut = without_entry(text, key) if value is None and isinstance(key, str) else None
            data = cut.encode() if cut else edit_settings(text, key, partial(put, key=key, value=value))
        return data

    def follow(self, data: bytes, renamed: Json) -> tuple[bytes, str | None]:
        changes, lost = following(self.parse(data), renamed)
        return self._edit(data, changes), lost

    def awaiting_restart(self, old: Json, new: Json) -> list[str]:
        behind = ["targets"] if _set_up_for(old) != _set_up_for(new) else []
        return sorted(super().awaiting_restart(old, new) + behind)

    def with_names(self, table: Json, renamed: Json) -> Json:
        targets = Settings(core_tables(table)).targets
        listed = {"targets": [{"name": t.name, "hz": t.hz, "action": t.action} for t in targets]}
        copy = with_names(listed | table, renamed)
        try:
            _set_up_for(copy)
        except SettingsError:  # it took the name of a target that was removed, so a restart is due anyway
            return table
        return copy

    def with_defaults(self, table: Json) -> Json:
        filled: Json = _filling(table)
        for part in _PARTS:
            part(filled)
        return filled

    def check(self, table: Json, settings: Settings) -> None:
        for part in _PARTS:
            part(table)
        if self._real:
            PiSettings(table).pins.check_enough_for(settings)
