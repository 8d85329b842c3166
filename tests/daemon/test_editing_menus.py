"""A carer edits targets that say a phrase, open a menu, or are a menu's keys."""

import tomllib

import pytest

from gazebox.daemon.editing.targets import spare_hz
from support.station import Ward

SETTINGS = """
targets = [
    { name = "fan", hz = 6 },
    { name = "water", hz = 7, action = "say", urgent = true },
    { name = "tv", hz = 8, action = "menu" },
    { name = "lamp", hz = 14.5 },
    { name = "call", hz = 13, action = "call" },
]
[speller]
speech = false
[menus.tv]
keys = [{ target = "fan" }, { menu = "air" }]  # two
[menus.air]
keys = [{ target = "fan" }]
"""


def edit(ward, **changes):
    """By each target's name, what to change in its row. None removes it."""
    listed = [
        (row | {"was": row["name"]}, changes.get(row["name"], {})) for row in ward.daemon.targets()["targets"]
    ]
    return ward.daemon.edit_targets([row | change for row, change in listed if change is not None])


def stored(folder):
    return tomllib.loads((folder / "settings.toml").read_text())


def test_saving_unchanged_rows_changes_nothing(tmp_path):
    edit(Ward(tmp_path, SETTINGS))
    assert (tmp_path / "settings.toml").read_text() == SETTINGS


@pytest.mark.parametrize("by", ["page", "host"])
def test_a_rename_keeps_the_menu_and_its_keys(tmp_path, by):
    ward = Ward(tmp_path, SETTINGS)
    if by == "page":
        edit(ward, fan={"name": "breeze"}, tv={"name": "telly"})
    else:
        ward.station.set_setting("targets.1.name", "breeze")
        ward.station.set_setting("targets.3.name", "telly")
    assert ward.box.settings.targets[2].menu == "tv" and not ward.daemon.status()["restart_needed"]
    assert [menu["keys"][0] for menu in stored(tmp_path)["menus"].values()] == [{"target": "breeze"}] * 2


def test_a_phrase_outlives_a_rename_and_goes_with_its_action(tmp_path):
    ward = Ward(tmp_path, SETTINGS)
    edit(ward, water={"name": "drink"}, lamp={"action": "menu", "menu": "air"})
    drink, _, lamp = ward.box.settings.targets[1:4]
    assert (drink.say, drink.urgent, lamp.menu) == ("water", True, "air")
    edit(ward, drink={"action": "toggle"}, tv={"action": "say", "say": "Hello"})
    assert stored(tmp_path)["targets"][1:3] == [
        {"name": "drink", "hz": 7, "action": "toggle"},
        {"name": "tv", "hz": 8, "action": "say", "say": "Hello"},
    ]


def test_a_removed_target_takes_its_keys_along_and_no_menu_is_lost(tmp_path):
    ward = Ward(tmp_path, SETTINGS)
    edit(ward, fan=None)
    assert "the tv menu's key for fan was removed" in ward.notices()["targets"]
    edit(ward, tv=None)
    assert stored(tmp_path)["menus"] == {
        "tv": {"keys": [{"menu": "air"}]},
        "air": {"keys": [{"leave": True}]},
    }


@pytest.mark.parametrize(("action", "table"), [("keypad", "keypad"), ("spell", "speller")])
def test_a_screen_menu_that_is_added_to_an_old_file_is_cautious(tmp_path, action, table):
    edit(Ward(tmp_path, SETTINGS), lamp={"action": action})
    written = stored(tmp_path)[table]
    assert max(written["hz"]) < 15 and (written["size"], written["contrast"]) == (0.28, 0.6)


def test_a_screen_is_offered_no_fast_frequency():
    in_use = [6.6, 7.4, 13.6, 14.2]
    assert spare_hz(in_use) == 26 and spare_hz(in_use, 15) < 15
