"""Boards as their programs save them give the menus that their authors meant."""

import json
import struct
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gazebox.core import GazeboxError
from gazebox.languages import Language
from gazebox_host.boards import _files, reading
from gazebox_host.boards.menus import Why, convert
from gazebox_host.boards.reading import read_boards
from support.host.boards import board, entries, link, obf, obz, zipped

HOME, FOOD = (
    board("Start", "Yes", link("Food")),
    board("Food", {"label": "Tea", "vocalization": "Tea, please"}),
)
BOTH = {"Start": ["Yes", "Food > Food"], "Food": ["Tea: Tea, please"]}


def made(path, language="en", first=None):
    """Each board's keys in a few words, and what was left out."""
    conversion = convert(read_boards(path, language, first), Language(language))
    menus, left_out = conversion.nearest(conversion.count), {}
    for why, what in conversion.left_out(menus):
        left_out.setdefault(why, []).append(what)
    return {each.name: list(map(in_words, keys)) for each, keys in menus.items()}, left_out


def in_words(key):
    if key.opens:
        return f"{key.label} > {key.opens.name}"
    return (key.say if key.label == key.say else f"{key.label}: {key.say}") + "!" * key.urgent


def keys_of(folder, *buttons, language="en", **fields):
    menus, left_out = made(obf(folder, board("B", *buttons, **fields)), language)
    return menus.get("B"), left_out


FILES = entries(HOME, FOOD)
PACKINGS = {
    "plain": FILES,
    "in a top folder": {f"My set/{name}": each for name, each in FILES.items()},
    "backslashes": {name.replace("/", "\\"): each for name, each in FILES.items()},
    "another case": {name.upper(): each for name, each in FILES.items()},
    "litter": FILES
    | {"__MACOSX/boards/._food.obf": b"\0\5", ".DS_Store": b"\0", "x/y.json": [], "boards/": b""},
    "no manifest": {"boards/food.obf": FOOD, "boards/start.obf": HOME},
    "no manifest, in a top folder": {"a/boards/food.obf": FOOD, "a/boards/start.obf": HOME},
    "no root": FILES | {"manifest.json": {"paths": FILES["manifest.json"]["paths"]}},
    "the root by id": FILES | {"manifest.json": FILES["manifest.json"] | {"root": "start"}},
    "a leading slash": FILES | {"manifest.json": {"root": "/boards/start.obf"}},
    "pictures": FILES
    | {"images//symbols/a.png": b"\x89PNG", "boards/food.obf": FOOD | {"images": [{"path": "/a.png"}]}},
    **{
        encoding: {name: json.dumps(each).encode(encoding) for name, each in FILES.items()}
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be")
    },
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_however_a_set_is_packed_it_gives_the_same_menus(tmp_path, packing):
    assert made(zipped(tmp_path / "set.obz", PACKINGS[packing])) == (BOTH, {})


def test_the_content_decides_and_not_the_name(tmp_path):
    assert made(zipped(tmp_path / "set.obf", FILES))[0] == BOTH
    assert made(obf(tmp_path, FOOD).rename(tmp_path / "food.obz"))[0] == {"Food": BOTH["Food"]}


@pytest.mark.parametrize(
    "how",
    [
        {"id": 7},
        {"id": "7", "path": "moved.obf"},
        {"name": "food"},
        {"url": "http://boards.invalid/food/"},
        {"data_url": "https://boards.invalid/api/7"},
        {"path": "7.obf"},
        {"path": ".\\boards\\7.obf"},
        {"path": "../boards/7.obf"},
    ],
    ids=str,
)
def test_a_link_finds_its_board(tmp_path, how):
    food = FOOD | {"id": 7, "url": "https://boards.invalid/food", "data_url": "https://boards.invalid/api/7"}
    assert made(obz(tmp_path, board("Start", "Yes", link("Food", **how)), food)) == (BOTH, {})


def test_a_loose_board_reaches_those_beside_it_and_no_others(tmp_path):
    (tmp_path / "set").mkdir()
    obf(tmp_path, board("Secret", "Private"))
    obf(tmp_path / "set", FOOD)
    obf(tmp_path / "set", board("Unrelated", "No"))
    away = [link("Up", path="../secret.obf"), link("Far", path=str(tmp_path / "secret.obf"))]
    web = link("Web", url="https://boards.invalid/1")
    found = made(obf(tmp_path / "set", board("Start", "Yes", link("Food"), *away, web)))
    assert found == (BOTH, {Why.MISSING: ["Up (Start)", "Far (Start)", "Web (Start)"]})


def test_cycles_stay_and_dead_ends_go(tmp_path):
    back = {"label": "Top", "action": ":home"}
    files = entries(
        board("Start", link("Letters"), link("Food"), link("Torn"), back),
        board("Food", "Tea", link("Start"), back),
        board("Letters", {"label": "a", "action": "+a"}, back),
        board("Island", "Alone"),
    )
    path = zipped(tmp_path / "set.obz", files | {"boards/torn.obf": b'{"buttons": [\n'})
    menus, left_out = made(path)
    assert menus == {"Start": ["Food > Food"], "Food": ["Tea", "Start > Start", "Top > Start"]}
    assert left_out == {
        Why.DAMAGED: ["boards/torn.obf is not whole JSON (at line 2)"],
        Why.UNREACHED: ["Island"],
        Why.MISSING: ["Torn (Start)"],
        Why.BACK: ["Top (Start)"],
        Why.EMPTY: ["Letters"],
        Why.WRITING: ["a (Letters)"],
    }
    assert made(path, first="island")[0] == {"Island": ["Alone"]}


@pytest.mark.parametrize(
    ("grid", "order", "unplaced"),
    [
        ({"order": [[3, None], None, ["2", 1.0, "9", 3], []]}, "cba", None),
        ({"order": ["2", "1", "3"]}, "bac", None),
        ({"rows": 1, "columns": 1, "order": [["3", "1"]]}, "ca", ["b (B)"]),
        ({"order": [[None]]}, "abc", None),
        (None, "abc", None),
    ],
)
def test_the_grid_gives_the_order(tmp_path, grid, order, unplaced):
    keys, left_out = keys_of(tmp_path, "a", {"id": 2, "label": "b"}, "c", grid=grid)
    assert (keys, left_out.get(Why.UNPLACED)) == (list(order), unplaced)


def test_freely_placed_buttons_are_read_from_the_top_left(tmp_path):
    buttons = [
        {"label": label, "top": top, "left": left}
        for label, top, left in (("c", 0.5, 0), ("b", 0, 0.5), ("a", 0, 0))
    ]
    assert keys_of(tmp_path, *buttons, grid=None)[0] == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("button", "keys", "why"),
    [
        ({"label": 5}, ["5"], None),
        ({"vocalization": "Hello", "image_id": 1}, ["Hello"], None),
        ({"label": "Hi", "vocalization": " ", "sound_id": 1, "hidden": False}, ["Hi"], None),
        ({"label": "a\r\nb\x1b\u202e\ud800 e\u0301"}, ["a b é"], None),
        ({"label": "می\u200cخواهم"}, ["می\u200cخواهم"], None),
        ({"label": "Ring", "vocalization": "+441632960000"}, ["Ring: +441632960000"], None),
        ({"label": "Yes", "vocalization": "Yes, please"}, ["Yes, please"], None),
        ({"label": "yes"}, ["yes 2: yes"], None),
        ({"label": "w" * 120}, ["w" * 120], None),
        ({"label": "more"}, ["“more”: more"], None),
        ({"label": "Back", "vocalization": "My back aches"}, ["My back aches"], None),
        ({"label": "Call"}, ["“Call”: Call!"], None),
        ({"label": ""}, [], None),
        ({"label": "Yes"}, [], Why.TWIN),
        ({"label": "w" * 41, "vocalization": "Hi"}, ["w" * 39 + "…: Hi"], Why.LABEL),
        ({"label": "Story", "vocalization": "w" * 121}, [], Why.TOO_LONG),
        ({"label": "Rude", "hidden": True}, [], Why.HIDDEN),
        ({"image_id": "1"}, [], Why.WORDLESS),
        ({"sound_id": "1"}, [], Why.WORDLESS),
        ({"label": "Back", "action": ":back"}, [], Why.BACK),
        ({"label": "Clear", "action": ":clear", "actions": [":clear", ":speak"]}, [], Why.WRITING),
        ({"label": "s", "vocalization": "+s"}, [], Why.WRITING),
        ({"label": "Hi", "vocalization": "Hello && :speak"}, ["Hi: Hello"], Why.WRITING),
        ({"label": "Flip", "action": ":ext_app_flip"}, [], Why.ACTION),
        ({"label": "Video", "url": "https://video.invalid"}, [], Why.ACTION),
        (link("Drink", id="9") | {"vocalization": "A drink"}, ["Drink: A drink"], Why.MISSING),
        (link("Drink", id="9") | {"ext_coughdrop_link_disabled": True}, ["Drink"], None),
        ({"label": "I am in pain", "vocalization": "It hurts"}, ["I am in pain: It hurts!"], None),
        ({"label": "I can’t breathe", "vocalization": "Air"}, ["I can’t breathe: Air!"], None),
        ({"label": "I am choking", "action": ":ext_app_alarm"}, ["I am choking"], Why.ACTION),
        ({"label": "I am in pain", "vocalization": "w" * 121}, ["I am in pain"], Why.TOO_LONG),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_a_button_becomes(tmp_path, button, keys, why):
    found, left_out = keys_of(tmp_path, "Yes", button)
    assert (found, list(left_out)) == (["Yes", *keys], [why] if why else [])


def test_a_link_that_also_speaks_gives_two_keys(tmp_path):
    start = board(
        "Start", link("Food") | {"vocalization": "I am hungry"}, link("Food") | {"label": "I am in pain"}
    )
    assert made(obz(tmp_path, start, FOOD))[0]["Start"] == [
        "I am hungry",
        "Food > Food",
        "I am in pain",
        "I am in pain 2 > Food",
    ]


@pytest.mark.parametrize(
    ("language", "keys"),
    [
        ("en", ["time", "Tea: Tea, please"]),
        ("pt-BR", ["hora", "Chá"]),
        ("pt", ["tempo", "Chá"]),
        ("ru", ["time", "Tea: Tea, please"]),
    ],
)
def test_the_boxs_language_is_taken_where_the_board_has_it(tmp_path, language, keys):
    strings = {"en": {":time": "time"}, "pt_BR": {":time": "hora"}, "pt": {":time": "tempo"}}
    tea = {"label": "Tea", "vocalization": "Tea, please", "translations": {"pt": {"label": "Chá"}}}
    assert keys_of(tmp_path, ":time", tea, language=language, locale="en-GB", strings=strings)[0] == keys


def test_a_phrase_that_is_urgent_in_the_boards_own_language_is_marked(tmp_path):
    phrase = Language("de").urgent[0]
    assert keys_of(tmp_path, phrase, locale="de_DE")[0] == [phrase + "!"]


def refused(path, cause):
    with pytest.raises(GazeboxError, match=cause):
        read_boards(path)


def as_link(name):
    entry = zipfile.ZipInfo(name)
    entry.external_attr = 0o120777 << 16
    return entry


@pytest.mark.parametrize(
    "extra",
    [
        *({name: b"x"} for name in ("../x.png", "a/../../x.obf", "..\\x.obf", "/x.obf", "C:\\x.obf")),
        {as_link("boards/x.obf"): b"../../x.obf"},
        {"manifest.json": {"root": "../start.obf"}},
        {"manifest.json": {"paths": {"boards": {"1": "/elsewhere/x.obf"}}}},
        {"manifest.json": {"paths": {"images": {"1": "../x.png"}}}},
        {"boards/food.obf": board("Food", link("Out", path="../../x.obf"))},
        {"boards/food.obf": FOOD | {"sounds": [{"path": "../../x.mp3"}]}},
    ],
)
def test_a_zip_that_names_a_path_outside_itself_is_refused(tmp_path, extra):
    refused(zipped(tmp_path / "set.obz", FILES | extra), "outside itself")
    assert [path.name for path in tmp_path.iterdir()] == ["set.obz"]


@pytest.mark.parametrize(
    ("module", "limit", "value", "cause"),
    [
        (_files, "LARGEST_ZIP_BYTES", 100, "it is over"),
        (_files, "LARGEST_UNPACKED_BYTES", 100, "unpacks to over"),
        (_files, "MOST_ENTRIES", 2, "too many files"),
        (_files, "_LARGEST_INDEX_BYTES", 100, "too many files"),
        (_files, "MOST_BOARDS", 1, "over 1 boards"),
        (_files, "LARGEST_BOARD_BYTES", 200, "start.obf is over"),
        (_files, "LARGEST_READ_BYTES", 500, "in all"),
        (reading, "MOST_VALUES", 20, "over 20 values"),
        (reading, "MOST_BUTTONS", 2, "over 2 buttons"),
    ],
)
def test_each_limit_refuses(tmp_path, monkeypatch, module, limit, value, cause):
    monkeypatch.setattr(module, limit, value)
    refused(obz(tmp_path, HOME, FOOD), "too large.*" + cause)


def test_pictures_are_not_read(tmp_path, monkeypatch):
    monkeypatch.setattr(_files, "LARGEST_READ_BYTES", 5000)
    assert made(zipped(tmp_path / "set.obz", FILES | {"images/photo.jpg": bytes(100_000)}))[0] == BOTH


def with_index_field(path, offset, form, value):
    """Rewrites one field of the last entry in the zip's index."""
    data = bytearray(path.read_bytes())
    struct.pack_into(form, data, data.rindex(b"PK\1\2") + offset, value)
    path.write_bytes(data)
    return path


def test_a_zip_that_cannot_be_trusted_is_refused(tmp_path):
    path = tmp_path / "set.obz"
    refused(with_index_field(zipped(path, FILES), 8, "<H", 1), "encrypted")
    refused(
        with_index_field(zipped(path, {"a.obf": b" " * 1_000_000}), 24, "<I", 10), "not what the zip says"
    )
    refused(zipped(path, FILES, zipfile.ZIP_BZIP2), "unusual method")
    refused(zipped(path, {"word/document.xml": b"<a/>"}), "holds no board")
    refused(zipped(path, FILES | {"boards/start.obf": b"{"}), "first board.*not whole JSON")
    path.write_bytes(zipped(path, FILES).read_bytes()[:-30])
    refused(path, "damaged or incomplete")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\0\1\2", "not text"),
        (b"<html>", "not whole JSON"),
        (b"[1]", "not a board"),
        (b"[" * 99_999, "too deep"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_board_is_refused(tmp_path, data, cause):
    (tmp_path / "a.obf").write_bytes(data)
    refused(tmp_path / "a.obf", cause)


FIELDS = [
    "id",
    "label",
    "vocalization",
    "action",
    "actions",
    "load_board",
    "path",
    "translations",
    "en",
    "order",
    "top",
    "left",
    "hidden",
    "url",
]
ANYTHING = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers(0, 3)
    | st.sampled_from(["1", "a", ":home", "", "\0"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(FIELDS), inner, max_size=4),
    max_leaves=6,
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.dictionaries(st.sampled_from(FIELDS), ANYTHING, max_size=5), ANYTHING)
def test_a_field_of_the_wrong_kind_costs_no_other_button(tmp_path_factory, button, odd):
    fields = dict.fromkeys(("strings", "locale", "images", "url"), odd)
    table = board("B", "Yes", button, **fields, grid=None)
    files = {"manifest.json": {"root": "b.obf", "paths": odd}, "b.obf": table}
    assert any(
        "Yes" in key for key in made(zipped(tmp_path_factory.getbasetemp() / "odd.obz", files))[0]["B"]
    )
