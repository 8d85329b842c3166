"""Phrases and menus with the daemon's voice, and the keypad as one of the menus."""

import pytest

from gazebox.speller import extension
from support.room import Room, example
from support.station import Ward

SETTINGS = """
targets = [
    { name = "water", hz = 6, action = "say", say = "I am thirsty" },
    { name = "I am in pain", hz = 7, action = "say" },
    { name = "talk", hz = 8, action = "menu" },
    { name = "call", hz = 13, action = "call" },
]
[menus.talk]
keys = [{ say = "Yes" }, { menu = "board" }]
[menus.board]
flicker = "screen"
keys = [{ say = "No" }]
"""
KEYPAD = example("keypad").partition("[keypad]")[0] + "[speller]\nspeech = false\n[keypad]\n"


class Voice:
    def __init__(self):
        self.said, self.problem = [], None

    def say(self, text):
        self.said.append(text)

    def close(self):
        pass


@pytest.fixture
def voice(monkeypatch):
    voice = Voice()
    monkeypatch.setattr(extension, "Speech", lambda *_, **__: voice)
    return voice


def test_a_phrase_is_spoken_and_kept_and_rings_only_if_urgent(tmp_path, voice):
    with Room(tmp_path, SETTINGS) as room:
        room.enter("water")
        room.run(40)
        voice.problem = "it broke later"
        room.run(1)
        assert voice.said == ["I am thirsty"] and room.board.ring is None
        voice.problem = None
        room.enter("I am in pain")
        assert room.box.status()["call_texts"] == ["I am in pain"]
        assert [each["urgent"] for each in room.speller.view()["messages"]["unread"]] == [False, True]


@pytest.mark.parametrize("when", ["off", "before", "during"])
def test_a_phrase_that_cannot_be_spoken_rings(tmp_path, voice, when):
    with Room(tmp_path, SETTINGS + ("[speller]\nspeech = false" if when == "off" else "")) as room:
        voice.problem = "no loudspeaker" if when == "before" else None
        room.enter("water")
        voice.problem = "no loudspeaker"
        room.run(0.5)
        assert room.board.ring == "call" and room.box.status()["call_texts"] == ["I am thirsty"]
        assert len(room.seen("switch")) == 1


def test_the_lamps_are_named_before_they_flicker_and_a_screen_menu_needs_its_screen(tmp_path, voice):
    with Room(tmp_path, SETTINGS) as room:
        room.enter("talk")
        assert voice.said == ["1, Yes. 2, board. 3, Leave."]
        assert not room.run(3.5, until=("look",))
        room.look("board")
        assert room.seen("unavailable") and "speller-screen" in room.notices
        room.speller.set_screen_ready(True)
        room.daemon.change_setting("menus.board.keys.1.say", "Never")
        room.enter("talk")
        room.look("board")
        room.look("Never")
        assert voice.said[-1] == "Never" and not room.daemon.status()["restart_needed"]


def test_a_first_phrase_gets_its_voice_with_no_restart(tmp_path, voice):
    with Room(tmp_path, 'targets = [{ name = "tea", hz = 6 }, { hz = 13, action = "call" }]') as room:
        assert room.speller is None
        room.daemon.change_setting("targets.1.action", "say")
        room.enter("tea")
        assert voice.said == ["tea"] and room.board.ring is None


def test_a_keypad_gains_a_way_out_on_a_cautious_frequency(tmp_path):
    with Room(tmp_path, KEYPAD + 'keys = [{ target = "call" }, { say = "Yes" }]') as room:
        keys = [(key["label"], key["hz"]) for key in room.speller.view()["keypad"]["targets"]]
        assert keys == [("call", 11.087), ("Yes", 21.25), ("Leave", 6.6)]


def test_the_view_needs_neither_flicker_nor_a_box_that_has_taken_the_menus_up(tmp_path):
    with Room(tmp_path, example("speller") + "speech = false\n") as room:
        late = extension.SpellerExtension(room.daemon.station.store.current.table, room.box.settings)
        late.start(room.daemon)
        assert late.view()["spell"] is None
        room.daemon.change_setting("box.choose", "scan")
    stored = (tmp_path / "settings.toml").read_text()
    (tmp_path / "again").mkdir()
    (tmp_path / "again/settings.toml").write_text(stored)
    assert Ward(tmp_path / "again").daemon.extensions["speller"].view()["spell"]["targets"]


def test_a_keypad_can_be_scanned_with_no_screen(tmp_path):
    with Room(tmp_path, KEYPAD) as room:
        room.daemon.change_setting("box.gate", "none")
        room.daemon.change_setting("box.choose", "scan")
        room.daemon.do(room.box.press("switch", True))
        for label in ("keypad", "keypad", "Yes", "Yes"):
            while room.run(10, until=("offer",))["target"] != label:
                pass
            room.run(0.75)
            room.daemon.do(room.box.press("switch", True))
        assert room.run(3, until=("speak",))["text"] == "Yes" and not room.seen("look")
        assert room.box.status()["call_texts"] == ["Yes"]


def test_the_speller_offers_the_call_on_a_box_where_no_target_is_one(tmp_path, voice):
    targets = 'targets = [{ name = "fan", hz = 6 }, { name = "spell", hz = 8, action = "spell" }]'
    with Room(tmp_path, targets) as room:
        room.speller.set_screen_ready(True)
        room.enter("spell")
        room.look("Menu")
        assert room.look("call")["event"] == "confirm" and not room.box.status()["calling"]
        room.look("call")
        assert room.box.status()["calling"]


def test_a_phrase_is_on_the_disk_before_its_tone(tmp_path, voice):
    ward, stored = Ward(tmp_path, SETTINGS), []
    ward.board.tone = lambda name: stored.append((tmp_path / "values/speller-messages.json").exists())
    ward.patient.gaze = 0
    ward.run(10)
    ward.daemon.do(ward.box.cue())
    assert ward.run(7, until=("speak",)) and stored[-1]


def test_a_new_notice_reaches_the_status_lamp_while_a_menu_is_open(tmp_path, voice):
    ward = Ward(tmp_path, SETTINGS)
    ward.daemon.notice("mqtt", "the broker is down")
    ward.run(10)
    ward.patient.gaze = 2
    ward.daemon.do(ward.box.cue())
    assert ward.run(7, until=("keys",)) and ward.board.light == "awake"
    ward.daemon.notice("alerts-1", "alerts are not reaching a phone")
    ward.run(0.25)
    assert ward.board.light == "fault" and ward.box.status()["menu"] == "talk"
