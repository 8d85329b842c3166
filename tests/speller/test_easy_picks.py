"""A pick that only changes the draft needs less evidence than one that says or does something."""

import pytest

from benchmarks.speller.__main__ import _speller
from gazebox.core.choosing.sequential.detector import SequentialDetector
from gazebox.core.signal.signal import Signal
from support.room import Room


def test_only_letters_words_and_back_are_undoable():
    menu, even = _speller("predictive", 6), [1 / 6] * 6
    assert menu.undoable() == [0, 1, 2, 3, 4]
    menu.picked(0, even)
    assert menu.choices()[5].label == "Back" and 5 in menu.undoable()
    menu.picked(5, even)
    menu.picked(5, even)
    assert menu.view()["page"] == "commands" and not menu.undoable()


@pytest.mark.parametrize(
    ("sensitivity", "undoable", "pick"), [("normal", [0], 0), ("normal", [1], None), ("cautious", [0], None)]
)
def test_evidence_just_short_of_the_threshold_picks_only_what_can_be_undone(sensitivity, undoable, pick):
    detector = SequentialDetector([7, 9], None, sensitivity)
    ratios = [detector.threshold - 0.1, -9.0]
    detector.weigh, detector.undoable = lambda _: (ratios, ratios, True, 0.0), undoable
    detector.start()
    assert detector.step(Signal()) == pick


def test_the_home_menu_is_not_eased_by_a_speller_that_shares_its_detector(tmp_path):
    targets = [f'{{ name = "{hz}", hz = {hz} }}' for hz in (6, 7, 8)] + [
        '{ name = "spell", hz = 13, action = "spell" }'
    ]
    with Room(
        tmp_path, f'targets = [{", ".join(targets)}]\nspeller = {{ flicker = "lamps", speech = false }}'
    ) as room:
        detector = room.box._methods.detectors["home"]
        room.enter("spell")
        room.run(3, until=("look",))
        assert detector.undoable
        room.box.stop("washing")
        room.box.press("switch", True)
        assert room.box.state == "choosing" and not detector.undoable
