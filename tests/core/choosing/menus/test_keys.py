"""Menus on a bare box, which has no screen and no extension."""

import random

import pytest

from gazebox.core import Box, GazeboxError, Settings
from gazebox.core.choosing.menu import HOME
from gazebox.sim import Bedside, Patient
from support.journeys import only

TV, CALL = {"name": "tv", "hz": 8, "action": "menu"}, {"name": "call", "hz": 13, "action": "call"}
FOUR = [{"name": "fan", "hz": 6}, CALL, TV, {"name": "water", "hz": 7, "action": "say", "say": "Thirsty"}]
FIVE = [*FOUR, {"name": "lamp", "hz": 14.6}]
UP, DOWN = ({"name": name, "action": "pulse", "repeat": 3} for name in ("up", "down"))
OUTCOMES = ("pick", "select", "confirm", "unconfirmed", "left")


class Viewer(Bedside):
    def __init__(self, keys, targets=FIVE, menus=None, **box):
        table = {"targets": targets, "menus": {"tv": {"keys": keys}} | (menus or {}), "box": box}
        super().__init__(Box(Settings(table)), Patient("strong", 1))
        self.run(10)

    def labels(self):
        [menu] = [menu for menu in self.box.menus if menu.name == self.box.status()["menu"]]
        return [key["label"] for key in menu.view()["targets"]]

    def look(self, *labels):
        """The gaze stays where it is afterwards."""
        for label in labels:
            at_home = self.box.status()["menu"] == HOME
            names = [target.name for target in self.box.settings.targets] if at_home else self.labels()
            self.patient.gaze = names.index(label)
            if self.box.state == "idle":
                self.do(self.box.press("switch", True))
            assert self.run(15, until=OUTCOMES), label

    def answer(self, *labels):
        """By the switch, in a scan: the pick and then its confirmation."""
        for label in labels:
            if self.box.state == "idle":
                self.press("switch")
            for _ in range(2):
                while self.run(10, until=("offer",))["target"] != label:
                    pass
                self.run(0.75)
                self.press("switch")
            self.run(1.5)

    def switched(self):
        return [event["target"] for event in only("switch", self.events)]


def test_the_call_keeps_its_lamp_and_the_way_out_takes_the_one_that_opened_the_menu():
    side = Viewer([{"name": "power"}, {"menu": "sound"}], menus={"sound": {"keys": [UP]}})
    side.look("tv")
    assert side.labels() == ["power", "call", "Leave", "sound", ""]
    assert only("keys", side.events)[-1]["text"] == "1, power. 3, Leave. 4, sound."
    assert only("tone", side.events)[-1]["name"] == "menu"
    side.look("sound")
    assert side.labels() == ["up", "call", "", "Back", ""]
    side.look("Back", "power")
    assert side.box.state == "idle" and not only("relay", side.events)
    assert side.box.status()["appliances"][0] == {"name": "power", "hz": 0, "action": "toggle", "on": True}
    side.look("tv", "call")
    assert side.board.ring == "call"


@pytest.mark.parametrize(
    "path", [["tv"], ["tv", "sound"], ["tv", "More"], ["tv", "sound", "up"], ["tv", "Hi"]]
)
@pytest.mark.parametrize("targets", [FOUR, FIVE], ids=["four lamps", "five"])
def test_a_gaze_that_lingers_does_nothing_more_and_the_flicker_ends(path, targets):
    first = {"say": "Hi"} if "Hi" in path else {"menu": "sound"}
    keys = [first, *({"name": name} for name in "abc")]
    side = Viewer(keys, targets, {"sound": {"keys": [UP, DOWN]}}, sensitivity="cautious")
    side.look(*path)
    before = side.switched(), only("speak", side.events)
    while side.box.state != "idle":
        assert side.run(10, until=("state",)) and side.box.status()["t"] < 90
    assert (side.switched(), only("speak", side.events)) == before


def test_a_response_that_never_fades_does_not_press_again():
    side = Viewer([UP])
    side.look("tv", "up")
    while side.box.state != "idle":
        side.patient.see(side.box.settings.frequencies)
        side.run(0.25)
    assert side.switched() == ["up"]


def test_a_repeated_key_moves_between_two_lamps_up_to_its_bound():
    side = Viewer([UP, DOWN])
    side.look("tv", "up")
    assert side.labels() == ["", "call", "Leave", "down", "up"]
    assert only("keys", side.events)[-1]["text"] == "5, up."
    side.run(5, until=("look",))
    assert side.board.lamps[0] == 0
    side.look("up")
    assert side.labels() == ["up", "call", "Leave", "down", ""]
    side.look("down")
    assert side.switched() == ["up", "up"]
    side.look("down", "up")
    side.run(2)
    assert side.switched() == ["up", "up", "down", "up"] and side.box.state == "idle"
    assert len(only("released", side.events)) == 4


def test_with_no_lamp_to_spare_back_lights_the_key_again():
    side = Viewer([UP | {"output": 3}, DOWN], FOUR)
    side.look("tv", "up")
    assert side.labels() == ["", "call", "Back", "down"]
    side.look("Back", "up")
    assert [(e["index"], e["on"]) for e in only("relay", side.events)] == [(2, True), (2, False), (2, True)]


def test_the_lamps_keep_their_calibration_and_phase_in_a_menu():
    side = Viewer([UP], FOUR)
    assert side.calibrate()["phase"]
    home, own = (side.box._methods.detectors[name] for name in (HOME, "tv"))
    assert own.sensitivity == "cautious" and list(own._snr) == list(home._snr)
    side.look("tv")
    side.run(5, until=("look",))
    assert own._lines.lit_s is not None


def test_a_guarded_key_keeps_its_second_look():
    side = Viewer([{"name": "bed", "confirm": True}, {"target": "fan"}])
    side.look("tv", "bed", "fan")
    assert only("unconfirmed", side.events) and not side.switched()
    side.look("bed", "bed")
    assert side.switched() == ["bed"]


@pytest.mark.parametrize("key", ["fan", "Hi", "call"])
def test_after_a_look_with_no_choice_whatever_acts_needs_a_second_look(key):
    side = Viewer([{"say": "Hi"}, {"target": "fan"}])
    side.look("tv")
    side.patient.gaze = None
    assert side.run(10, until=("timeout",))
    side.patient.gaze = side.labels().index(key)
    assert side.run(10, until=OUTCOMES)["event"] == "confirm"
    assert side.run(10, until=OUTCOMES)["event"] in ("select", "pick")


@pytest.mark.parametrize("first", ["Hi", "up"])
def test_so_does_the_call_once_the_patient_has_had_their_wish(first):
    side = Viewer([{"say": "Hi"}, UP])
    side.look("tv", first)
    side.do(side.box.acknowledge())  # with no voice, the phrase rang
    side.look("call")
    assert side.board.ring is None
    side.look("call")
    assert side.board.ring == "call"


@pytest.mark.parametrize("target", ["tv", "water"])
def test_a_rehearsal_opens_and_says_nothing(target):
    side = Viewer([UP])
    side.do(side.box.rehearse(True))
    side.patient.gaze = [each["name"] for each in FIVE].index(target)
    side.do(side.box.cue())
    assert side.run(8, until=("rehearsed",))["target"] == target
    assert side.box.state == "idle" and not only("speak", side.events) and not side.switched()


def test_with_no_voice_a_phrase_rings_the_call_with_its_words():
    side = Viewer([UP])
    side.look("water")
    assert only("speak", side.events)[0]["text"] == "Thirsty"
    assert side.board.ring == "call" and side.box.status()["call_texts"] == ["Thirsty"]


def test_a_carer_operates_a_key_but_does_not_speak_for_the_patient():
    box = Viewer([UP]).box
    assert only("switch", box.operate("up"))[0]["by"] == "carer"
    for name in ("water", "tv"):
        with pytest.raises(GazeboxError, match="no appliance"):
            box.operate(name)


def test_a_box_with_no_call_target_can_still_call_from_a_menu():
    side = Viewer([UP], [each for each in FIVE if each is not CALL])
    side.look("tv", "call")
    assert side.board.ring == "call"


@pytest.mark.parametrize("flicker", ["lamps", "screen"])
def test_on_any_walk_each_page_can_call_and_leave_and_the_last_place_is_harmless(flicker):
    chance, names = random.Random(1), ["tv", *"абв"]
    menus = {
        name: {
            "keys": [{"menu": other} for other in chance.sample(names, 4)]
            + [{"say": f"{name} {n}"} for n in range(2 * names.index(name))]
        }
        for name in names
    }
    menus["tv"]["flicker"] = flicker
    box = Box(Settings({"targets": FIVE, "menus": menus}))
    assert len(set(box._methods.detectors.values())) == 2
    by_name, home, said = {menu.name: menu for menu in box.menus}, box._looks.menu, set()
    menu, name, home.last_pick = home, None, 2
    for _ in range(4000):
        following = by_name[name or "tv"]
        if following is not menu or not name:
            following.come_from(menu if name else home)
            following.open()
        menu, keys = following, following.view()["targets"]
        assert sum(key.get("leaves", False) for key in keys) == 1
        [call] = [place for place, key in enumerate(keys) if key.get("target") == "call"]
        assert call == 1 or flicker == "screen"
        assert menu.last_pick is None or keys[menu.last_pick]["kind"] not in ("phrase", "target")
        place = chance.choice([n for n, key in enumerate(keys) if key["kind"] not in ("blank", "target")])
        name = menu.picked(place, ())
        if menu.confirming is not None:
            name = menu.picked(place, ())
        said |= {event["text"] for event in only("speak", box._outbox.take())}
    assert said == {key["say"] for menu in menus.values() for key in menu["keys"] if "say" in key}


def test_a_scan_offers_the_call_first_repeats_and_never_flickers():
    side = Viewer([{"menu": "sound"}], FOUR, {"sound": {"keys": [DOWN, UP]}}, choose="scan", gate="none")
    side.answer("tv", "sound", "up")
    start = len(side.events)
    side.answer("up")
    assert [e["target"] for e in only("offer", side.events[start:])] == ["call", "up", "up"]
    side.answer("Back")
    assert side.box.status()["menu"] == "tv"
    assert side.run(30, until=("left",)) and side.box.state == "idle"
    side.answer("water")
    assert side.switched() == ["up", "up", "call"] and not only("lamps", side.events)


def test_in_a_scan_a_guarded_key_is_confirmed_twice_and_a_long_menu_has_pages():
    keys = [*({"say": str(n)} for n in range(8)), {"name": "bed", "confirm": True}]
    side = Viewer(keys, FOUR, choose="scan", gate="none")
    side.answer("tv", "More", "bed")
    assert not side.switched() and side.box.status()["offered"] == "bed"
    side.run(0.5)
    side.press("switch")
    side.run(2)
    assert side.switched() == ["bed"] and side.box.state == "idle"
