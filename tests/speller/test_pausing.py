"""Closing the eyes pauses a menu; a response to flicker near alpha does not."""

import pytest

from gazebox.core import Box, Settings
from gazebox.core.choosing.detector import Detector
from gazebox.core.choosing.menu import Menu
from gazebox.core.waking.gate import READY, WAKE, Gate
from gazebox.sim import Bedside
from support.journeys import only
from support.room import Room, example

ON_LAMPS = example("speller").replace('flicker = "screen"', 'flicker = "lamps"') + "speech = false\n"


def paused(room):
    room.enter("spell")
    room.look(0)
    room.look(0)
    room.run(1)
    room.events.clear()
    room.patient.eyes_closed = True
    assert room.run(12, until=("paused",))
    return room.speller.view()["text"]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_closed_eyes_pause_and_the_next_wake_goes_on(tmp_path, seed):
    with Room(tmp_path, ON_LAMPS, seed) as room:
        text = paused(room)
        room.run(1)
        room.patient.eyes_closed = False
        assert not room.run(15, until=("wake", "lamps"))
        assert not room.seen("pick") and not room.board.lamps and room.box.status()["paused"] == "spell"
        for _ in range(3):
            room.patient.ask(0)
            if look := room.run(15, until=("look",)):
                break
        assert look["menu"] == "spell" and room.speller.view()["text"] == text


def test_after_a_long_pause_a_wake_opens_the_appliances(tmp_path):
    with Room(tmp_path, ON_LAMPS) as room:
        paused(room)
        assert not room.run(125, until=("wake", "lamps"))
        room.daemon.do(room.box.press("switch", True))
        assert room.run(1, until=("look",))["menu"] == "home"


@pytest.mark.parametrize("lamp", [1, 2])
def test_a_very_strong_response_at_9_or_11_hz_is_a_choice(tmp_path, lamp):
    with Room(tmp_path, ON_LAMPS) as room:
        room.enter("spell")
        room.patient._brain.response_uv = 20
        for _ in range(3):
            assert room.look(lamp)["hz"] == 7 + 2 * lamp
        assert not room.seen("paused")


class Scripted(Detector, Gate):
    """Stands in for both, so that a test says what each sees."""

    def __init__(self):
        super().__init__([9.0, 11.0], None, "normal")
        self.closed, self.answer = 0.0, None

    def step(self, signal):
        answer, self.answer = self.answer, None
        return answer


class Notepad(Menu):
    name, frequencies, pausable = "spell", (9.0, 11.0), True

    def picked(self, index, probabilities):
        self.outbox.emit({"event": "pick", "index": index})
        return self.name


@pytest.fixture
def scene():
    box = Box(Settings({"targets": [{"hz": 8, "action": "spell"}]}), menus=[Notepad()])
    side, gate, detector = Bedside(box), Scripted(), Scripted()
    box._methods.gate, box._methods.detectors = gate, {"home": detector, "spell": detector}
    side.run(2)
    side.do(box.cue())
    detector.answer = 0
    side.run(5, until=("look",))
    assert side.board.lamps == [9, 11]
    return side, gate, detector


def test_a_pick_with_eyes_that_seem_closed_waits_for_the_dark_to_tell(scene):
    side, gate, detector = scene
    gate.closed, detector.answer = 1.0, 1
    assert not side.run(1, until=("pick",)) and not side.board.lamps
    gate.closed = 0.0
    assert side.run(1, until=("pick",))["index"] == 1


def test_that_pick_is_dropped_if_they_stay_closed(scene):
    side, gate, detector = scene
    gate.closed, detector.answer = 1.0, 1
    assert side.run(5, until=("pick", "look", "paused"))["event"] == "paused"
    gate.closed = 0.0
    side.run(5)
    side.do(side.box.press("switch", True))
    side.run(10)
    assert not only("pick", side.events)


def test_a_lamp_that_fools_the_gate_interrupts_only_one_look(scene):
    side, gate, _ = scene
    gate.closed, gate.answer = 1.0, READY
    side.run(0.25)
    assert not side.board.lamps
    gate.closed = 0.0
    side.run(3, until=("look",))
    gate.closed, gate.answer = 1.0, READY
    side.run(4)
    assert side.board.lamps


def test_closed_eyes_pause_a_look_without_waiting_for_the_dark(scene):
    side, gate, _ = scene
    gate.glimpse = 0.8, 0.5
    assert side.run(3, until=("look", "paused"))["event"] == "paused"
    assert not side.board.lamps


def test_a_belief_that_the_evidence_does_not_bear_out_pauses_only_if_it_lasts(scene):
    side, gate, _ = scene
    gate.glimpse = 0.0, 0.5
    side.run(4)
    gate.closed, gate.answer = 1.0, READY
    assert not side.run(7, until=("look", "paused"))
    assert side.run(2, until=("paused",))


def test_after_a_pause_in_which_the_gate_never_believed_its_wake_is_passed_over(scene):
    side, gate, _ = scene
    gate.glimpse = 0.8, 0.5
    assert side.run(3, until=("paused",))
    side.run(1)
    gate.answer = WAKE
    assert not side.run(5, until=("wake",))
    gate.answer = WAKE
    assert side.run(1, until=("look",))["menu"] == "spell"
