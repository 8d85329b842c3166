import re
import tomllib

import pytest

from gazebox.core import Settings
from gazebox.core.settings import collisions
from gazebox.daemon.settings import RecordingSettings, TomlDialect
from gazebox.station.folder import Folder
from gazebox.station.settings import Configuration, Dialect
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer
from support.journeys import calibrated_profile
from support.needs import ROOT
from support.station import Ward

DIALECT = TomlDialect(real=True)


def meaning(text):
    found = Configuration(tomllib.loads(text), DIALECT)
    core = vars(found.settings) | {"targets": [vars(target) for target in found.settings.targets]}
    return vars(found) | {"table": vars(RecordingSettings(found.table)), "settings": core}


def test_the_commented_keys_of_the_default_file_are_the_defaults_and_all_documented():
    text = DIALECT.default().decode()
    uncommented, count = re.subn(r"(?m)^# (?=\w+ = )", "", text)
    assert count > 10
    assert meaning(uncommented) == meaning(text)
    page = (ROOT / "docs/reference/settings.md").read_text()
    assert [key for key in re.findall(r"(?m)^(\w+) = ", uncommented) if key not in page] == []
    assert [table for table in DIALECT.tables if f"[{table}]" not in text or f"## {table}" not in page] == []


@pytest.mark.parametrize("dialect", [DIALECT, Dialect()])
def test_only_a_new_box_gets_the_new_frequencies(dialect, tmp_path):
    def frequencies():
        return SettingsStore(Folder(str(tmp_path)), Writer(), dialect).current.settings.frequencies

    assert frequencies() == [6.6, 7.4, 13.6, 14.2]
    (tmp_path / "profile.json").write_text(calibrated_profile().dumps())
    assert frequencies() == Settings().frequencies == [6, 7, 8, 13]


def test_a_new_box_flickers_nothing_from_15_to_25_hz_and_no_harmonics_collide():
    table = tomllib.loads(DIALECT.default().decode())
    for lamps in (
        [target["hz"] for target in table["targets"]],
        table["speller"]["hz"],
        table["keypad"]["hz"],
    ):
        assert max(lamps) < 15 and collisions(lamps) == []
    example = tomllib.loads((ROOT / "examples/screen.toml").read_text())  # which the page's tests measure
    for menu in ("speller", "keypad"):
        assert table[menu].items() <= example[menu].items()


def test_the_settings_shown_hold_every_default_and_can_be_set_again(tmp_path):
    station = Ward(tmp_path, "[mqtt]\nname = 'ward'").station
    shown = station.get_settings()
    assert (shown["recording"]["continuous"], shown["pins"]["buzzer"]) == (False, 24)
    assert (shown["mqtt"]["name"], shown["mqtt"]["port"], shown["targets"][0]["confirm"]) == (
        "ward",
        1883,
        False,
    )
    assert station.store.current.table == {"mqtt": {"name": "ward"}}
    for table in DIALECT.tables:
        station.set_setting(table, shown[table])
    assert station.get_settings() == shown
