"""A call made by mistake can be withdrawn, and a second try to call never withdraws it."""

import pytest

from gazebox.core import Box
from support.journeys import bedside, only


def ringing(text="", **box):
    side = bedside(gate="none", **box)
    side.box._appliances.call(text, "gaze")
    side.run(1)
    side.press("switch")
    return side


@pytest.mark.parametrize(
    ("text", "lamps", "withdrawn"),
    [
        ("", (3, 0, 1), True),
        ("", (3, 3), False),
        ("", (3, 0, 0), False),
        ("", (3, 0, 3), False),
        ("I cannot breathe", (3, 0, 1, None), False),
        ("I cannot breathe", (3, 0, 1, 0), True),
    ],
)
def test_on_lamps_it_takes_the_call_and_then_other_lamps_in_turn(text, lamps, withdrawn):
    side = ringing(text)
    for side.patient.gaze in lamps:
        side.run(9, until=("question", "withdrawn", "declined"))
    assert (side.box.state, side.board.ring) == ("idle", None if withdrawn else "call")
    assert side.board.relays[:4] == [False, False, False, not withdrawn]
    assert [event["texts"] for event in only("withdrawn", side.events)] == [[text] * bool(text)] * withdrawn


@pytest.mark.parametrize(
    ("text", "answers", "withdrawn"),
    [
        ("", ["call"] * 4, False),
        ("", ["call"] * 2 + ["cancel the call"], False),
        ("", ["call"] * 2 + ["cancel the call"] * 2, True),
        ("pain", ["call"] * 2 + ["cancel the call"] * 2, False),
        ("pain", ["call"] * 2 + ["cancel the call"] * 3, True),
    ],
)
def test_in_a_scan_it_is_offered_after_the_call_and_confirmed(text, answers, withdrawn):
    side = ringing(text, choose="scan")
    for name in answers:
        while side.run(10, until=("offer",))["target"] != name:
            pass
        side.run(0.75)
        side.press("switch")
    side.run(10)
    assert (side.box.state, side.board.ring) == ("idle", None if withdrawn else "call")


def test_texts_ring_with_no_call_target_are_bounded_and_last_until_acknowledged():
    box = bedside(targets=[{"hz": 6}]).box
    for text in "abcdefghii":
        box._appliances.call(text, "gaze")
    again = Box(box.settings, memory=box.memory())
    assert again.status()["call_texts"] == list("bcdefghi") and again.feed([])[-1]["ring"] == "call"
    again.acknowledge()
    assert again.memory() == {"on": [], "calling": False}
