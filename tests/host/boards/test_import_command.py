"""`gazebox import-board`: from a therapist's file to settings that the box takes."""

import os
import re
import tomllib

import pytest

from gazebox.daemon.settings import TomlDialect
from gazebox.formats.settings_file import LARGEST_SETTINGS_BYTES
from gazebox.station.folder import Folder
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer
from support.host.boards import EXAMPLE, board, link, obf, obz
from support.link import printed, refusal, run

MINE = """# Room 4
[[targets]]
name = "fan"  # by the window
hz = 6.6
at_start = "last"

[[targets]]
name = "tv"
hz = 7.4
action = "menu"

# Never remove this one.
[[targets]]
name = "call"
hz = 14.2
action = "call"

[menus.tv]
flicker = "screen"
keys = [{ say = "Too loud" }]  # his own words

[screen]
port = 8080
"""


@pytest.fixture
def state(tmp_path):
    (tmp_path / "state").mkdir()
    (tmp_path / "state/settings.toml").write_text(MINE)
    return tmp_path / "state"


def imported(file, state, *words):
    return printed(None, "import-board", file, "--state", state, *words)


def text_in(state):
    return (state / "settings.toml").read_text()


def as_the_box_reads(state):
    store = SettingsStore(Folder(str(state)), Writer(), TomlDialect(real=True))
    assert store.damage is None
    return store


def phrases(state):
    menus = as_the_box_reads(state).current.settings.menus
    return {name: [key.say for key in menu.keys if key.say] for name, menu in menus.items()}


def test_a_new_file_has_all_of_the_old_one_and_a_target_for_the_board(state, tmp_path):
    source, new = state / "settings.toml", tmp_path / "new.toml"
    source.chmod(0o600)
    said = printed(None, "import-board", EXAMPLE, "--settings", source, "-o", new)
    lines = iter(new.read_text().splitlines())
    assert all(line in lines for line in MINE.splitlines() if line), "each line is there, in its order"
    assert text_in(state) == MINE and new.stat().st_mode == source.stat().st_mode
    table = tomllib.loads(new.read_text())
    assert table["targets"][:3] == tomllib.loads(MINE)["targets"]
    assert (
        f'The new target "talk" (lamp 4, {table["targets"][3]["hz"]:g} Hz)' in said
        and "Calibrate again" in said
    )
    assert list(table["menus"]) == ["tv", "talk", "Comfort", "Visitors"]
    assert table["menus"]["talk"]["keys"][1:4] == [
        {"say": "No"},
        {"say": "I am in pain", "label": "Pain"},
        {"menu": "Comfort"},
    ]
    assert "talk: 6 keys on 1 page\n" in said and "Comfort: 8 keys on 2 pages" in said
    assert "(the box has its own way back): 1\n    Back (Comfort)" in said


def test_taking_over_a_lamp_changes_no_frequency_and_can_be_repeated(state):
    said, once = imported(EXAMPLE, state, "--instead-of", "fan"), text_in(state)
    targets = as_the_box_reads(state).current.settings.targets
    assert [(target.name, target.hz) for target in targets] == [("talk", 6.6), ("tv", 7.4), ("call", 14.2)]
    assert 'in place of "fan"' in said and "the calibration holds" in said
    imported(EXAMPLE, state, "--instead-of", "fan")
    assert text_in(state) == once and (state / "settings.before-import.toml").read_text() == MINE


def test_a_second_import_replaces_the_first_and_keeps_what_was_set_since(state, tmp_path):
    imported(EXAMPLE, state)
    store = as_the_box_reads(state)
    changes = [("menus.talk.settle_s", 4), ("menus.talk.keys.1.urgent", True), ("targets.4.name", "chat")]
    data = store.edited([*changes, ("menus.talk.keys.7", {"target": "fan"}), ("sound.volume", 0.5)])[0]
    (state / "settings.toml").write_bytes(data.replace(b"[sound]", b"# He naps.\n[sound]"))
    said = imported(obz(tmp_path, board("New", "Yes", link("TV")), board("TV", "News")), state)
    assert "in place of the earlier import" in said and 'The target "chat"' in said
    assert phrases(state) == {"tv": ["Too loud"], "talk": ["Yes"], "TV 2": ["News"]}
    current = as_the_box_reads(state).current
    talk = current.settings.menus["talk"]
    assert (talk.settle_s, talk.keys[0].urgent, current.volume) == (4, True, 0.5)
    assert talk.keys[-1].target == "fan"
    assert "# He naps.\n[sound]" in text_in(state) and len(current.settings.targets) == 4


def test_two_sets_live_side_by_side(state, tmp_path):
    imported(obf(tmp_path, board("A", "One")), state)
    imported(obf(tmp_path, board("B", "Two")), state, "--name", "family", "--flicker", "lamps")
    imported(obf(tmp_path, board("C", "Three")), state)
    assert phrases(state) == {"tv": ["Too loud"], "talk": ["Three"], "family": ["Two"]}
    menus = as_the_box_reads(state).current.settings.menus
    assert (menus["talk"].on_lamps, menus["family"].on_lamps) == (False, True)


def test_a_box_with_no_screen_and_the_usual_targets_keeps_them_and_uses_its_lamps(state):
    (state / "settings.toml").write_text("version = 1\n")
    assert "Comfort: 8 keys on 4 pages" in imported(EXAMPLE, state)
    assert as_the_box_reads(state).current.settings.frequencies[:4] == [6, 7, 8, 13]


def test_a_new_folder_starts_from_a_laptops_settings_and_a_look_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "Nothing was written" in printed(None, "import-board", EXAMPLE) and not os.listdir()
    imported(EXAMPLE, tmp_path / "new")
    settings = as_the_box_reads(tmp_path / "new").current.settings
    assert [target.name for target in settings.targets] == ["fan", "lamp", "spell", "call", "talk"]
    assert not settings.menus["talk"].on_lamps and max(settings.frequencies) < 15


def test_text_stays_text(state, tmp_path):
    odd = ['"] \\u0041 # {x}', "[red]<b>&amp;</b>", "'''\\", "$(date) 😀"]
    name = '[b]"a.b"\x1b[2J\n[box]'
    links = [link(title, id=title.lower()) for title in (name, "home")]
    said = imported(obz(tmp_path, board("Top", *links), board(name, *odd), board("home", "Hi")), state)
    shown = '[b]"a b" [2J [box]'
    assert phrases(state) == {"tv": ["Too loud"], "talk": [], shown: odd, "home 2": ["Hi"]}
    assert shown in said and "\x1b" not in said
    imported(EXAMPLE, state)
    assert shown not in phrases(state)


@pytest.mark.parametrize(
    ("width", "letter"), [(1, "a"), (110, "語")], ids=["too many keys", "too many bytes"]
)
def test_the_nearest_boards_are_kept_and_room_is_left(state, tmp_path, width, letter):
    def full(name, *links):
        return board(
            name, *links, *(f"{letter * width} {number}" for number in range(140 if width == 1 else 80))
        )

    boards = [
        board("Top", link("A"), link("B"), link("C")),
        full("A", link("Deep")),
        full("Deep"),
        full("B"),
        full("C"),
    ]
    said = imported(obz(tmp_path, *boards), state)
    kept = phrases(state)
    assert "Deep" not in kept and len(kept["A"]) == len(kept["B"]) > len(kept.get("C", []))
    assert "has no room (the nearest came first)" in said and "\n    Deep\n" in said
    data, _, _ = as_the_box_reads(state).edited([("quiet.hours", ["22:00-06:30"])])
    assert len(data) < LARGEST_SETTINGS_BYTES


def test_more_boards_or_keys_than_menus_can_have_are_named(state, tmp_path, monkeypatch):
    said = imported(obf(tmp_path, board("Long", *map(str, range(212)))), state)
    assert len(phrases(state)["talk"]) == 200 and "207 (Long)\n    and 4 more" in said
    monkeypatch.setattr("gazebox_host.boards.settings.MOST_MENUS", 4)
    names = [f"B{number}" for number in range(12)]
    boards = [board("Top", *map(link, names)), *(board(name, "Yes") for name in names)]
    assert "\n    B11\n" in imported(obz(tmp_path, *boards), state, "--all")
    assert list(phrases(state)) == ["tv", "talk", "B0", "B1"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--name", "tv"], "was not imported"),
        (["--name", "fan"], "named 'fan' already"),
        (["--name", "a.b"], "no full stop"),
        (["--instead-of", "call"], "one of fan, tv"),
        (["--first", "Lunch"], "one of Bedside, Comfort, Visitors"),
        (["--instead-of", "fan", "--flicker", "lamps"], "would refuse the result.*does not fit 3 lamps"),
        (["-o", "x.toml"], "leave out"),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_a_refusal_changes_nothing(state, words, cause):
    assert re.search(cause, refusal(run(None, "import-board", EXAMPLE, "--state", state, *words)))
    assert os.listdir(state) == ["settings.toml"] and text_in(state) == MINE


def test_what_would_harm_a_box_or_a_file_is_refused(state, tmp_path):
    source = state / "settings.toml"

    def why(*words):
        return refusal(run(None, "import-board", *words))

    assert "also the input" in why(EXAMPLE, "--settings", source, "-o", source)
    assert "exists" in why(EXAMPLE, "-o", source)
    assert "give them a label" in why(obf(tmp_path, board("Mute", {"image_id": "1"})), "--state", state)
    assert text_in(state) == MINE
    source.write_text(MINE + "[pins]\nlamps = [12, 13, 16]\n")
    assert "--instead-of" in why(EXAMPLE, "--state", state)
    source.write_text(MINE + "[pin]\n")
    assert f"{source}: unknown setting 'pin'" in why(EXAMPLE, "--state", state)


def test_it_warns_of_what_would_keep_the_board_from_use(state, tmp_path):
    (state / "settings.toml").write_text("[[targets]]\nhz = 7\n")
    done = run(None, "import-board", obf(tmp_path, board("B", "Ja", locale="de")), "--state", state)
    assert done.returncode == 0
    assert all(words in done.stderr for words in ("speller.language", "screen.port"))
