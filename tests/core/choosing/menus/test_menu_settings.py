"""The `[menus]` table."""

import pytest

from gazebox.core import Settings, SettingsError
from gazebox.core.choosing.menus.settings import CAUTIOUS

TV, CALL = {"name": "tv", "hz": 8, "action": "menu"}, {"name": "call", "hz": 13, "action": "call"}
TARGETS = [{"name": "fan", "hz": 6}, {"name": "lamp", "hz": 7}, TV, CALL]
YES = {"say": "Yes"}


@pytest.mark.parametrize(
    ("menus", "cause"),
    [
        (None, "target 'tv' opens the menu 'tv', which is not under"),
        ([], "menus must hold"),
        ({"tv": {"keys": []}}, "menus.tv.keys must list 1 to 200"),
        ({"tv": {"keys": [{"menu": "sound"}]}}, "opens the menu 'sound'"),
        ({"tv": {"keys": [{"target": "oven"}]}}, "menus.tv.keys.1.target"),
        ({"tv": {"keys": [{"say": "Yes", "leave": True}]}}, "only one"),
        ({"tv": {"keys": [{"name": "fan"}]}}, "two appliances are named 'fan'"),
        ({"tv": {"keys": [{"name": "bell", "action": "call"}]}}, "toggle, pulse"),
        ({"tv": {"keys": [{"name": "power", "output": 1}]}}, "both have relay 1"),
        ({"tv": {"keys": [{"name": "power", "repeat": 3}]}}, "only a pulse"),
        ({"tv": {"keys": [{"name": "up", "action": "pulse", "pulse_s": 60, "repeat": 3}]}}, "up to 10 s"),
        ({"tv": {"keys": [{"name": "up", "action": "pulse", "repeat": 21}]}}, "1 to 20"),
        ({"tv": {"keys": [YES], "hz": [7, 9, 11, 13]}}, "the lamps keep their own"),
        ({"tv": {"keys": [YES], "flicker": "screen", "hz": [7, 9, 11]}}, "4 to 9"),
        ({"tv": {"keys": [YES]}, "home": {"keys": [YES]}}, "cannot be named 'home'"),
        ({"tv": {"keys": [YES]}, "a.b": {"keys": [YES]}}, "no full stop"),
        ({"tv": {"keys": [YES]}, "unused": {"keys": [YES], "mises": 2}}, "menus.unused.mises"),
    ],
)
def test_a_fault_is_refused_by_name(menus, cause):
    with pytest.raises(SettingsError, match=cause):
        Settings({"targets": TARGETS} | ({} if menus is None else {"menus": menus}))


def test_three_lamps_cannot_page_but_a_scan_can():
    table = {"targets": TARGETS[1:], "menus": {"tv": {"keys": [YES, {"say": "No"}]}}}
    with pytest.raises(SettingsError, match="does not fit 3 lamps"):
        Settings(table)
    assert Settings(table | {"box": {"choose": "scan"}}).menus


def test_a_menu_is_cautious_by_default_and_hands_its_own_values_down():
    menus = {"tv": {"flicker": "screen", "misses": 5, "keys": [{"menu": "more"}]}, "more": {"keys": [YES]}}
    more = Settings({"targets": TARGETS, "menus": menus}).menus["more"]
    assert (more.on_lamps, more.misses, more.size, more.contrast) == (False, 5, 0.28, 0.6)
    assert more.frequencies == CAUTIOUS["hz"] and max(more.frequencies) < 15
