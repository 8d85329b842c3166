"""The references are what the code says today, and the manual builds into a site that can be searched."""

import json
import linecache
import tomllib

import pytest

from gazebox.daemon.settings import TomlDialect
from manual import commands, settings, site


@pytest.mark.parametrize("path", site.REFERENCES, ids=lambda path: path.name)
def test_a_reference_is_current(path):
    assert path.read_text(encoding="utf-8") == site.REFERENCES[path](), "run make docs"


def test_the_settings_reference_has_every_key_that_a_box_shows():
    listed = {(key.table, key.name) for key in settings.keys()}  # noqa: SIM118 (it is a module)
    dialect = TomlDialect(real=False)
    shown = dialect.with_defaults(tomllib.loads(dialect.default().decode()))
    tables = {name: table for name, table in shown.items() if isinstance(table, dict)}
    keys = {(name, key) for name, table in tables.items() for key in table if key not in ("keys", "plugs")}
    assert len(keys) > 50 and keys - listed == set()
    assert "- `pulse_s` (`1.0`): The seconds that a pulse lasts. From 0.25 to 3,600." in settings.page()


def test_a_setting_with_no_meaning_is_refused(monkeypatch):
    read = linecache.getline
    monkeypatch.setattr(linecache, "getline", lambda *place: read(*place).replace("#: A passive", "# A"))
    with pytest.raises(ValueError, match=r"pins\.buzzer needs a #: comment"):
        settings.page()


def test_the_commands_reference_has_both_programs():
    page = commands.page()
    assert all(words in page for words in ("gazebox config set KEY VALUE", "`--cued`", "`--self-test`"))


def test_the_site_builds_with_no_dead_link_and_can_be_searched(tmp_path):
    assert site.build(tmp_path)
    entries = json.loads((tmp_path / "search/search_index.json").read_text())["docs"]
    assert any("steady-state" in each["text"] and "glossary" in each["location"] for each in entries)
    assert (tmp_path / "docs/images/screen.png").exists()
