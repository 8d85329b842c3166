"""A simulated patient uses an imported board, through the real detector, box and daemon."""

import pytest

from support.host.boards import EXAMPLE
from support.link import printed
from support.room import Room, example


@pytest.mark.parametrize("flicker", ["screen", "lamps"])
def test_a_link_and_a_page_turn_lead_to_a_phrase_and_to_the_call(tmp_path, flicker):
    old, new = tmp_path / "old.toml", tmp_path / "new.toml"
    old.write_text(example("speller") + "speech = false\n")
    said = printed(None, "import-board", EXAMPLE, "--settings", old, "-o", new, "--flicker", flicker)
    with Room(tmp_path, new.read_text()) as room:

        def view():
            return next(menu for menu in room.box.menus if menu.name == room.box.status()["menu"]).view()

        def pick(label):
            for _ in range(view()["pages"]):
                labels = [key["label"] for key in view()["targets"]]
                assert "call" in labels and {"Back", "Leave"} & set(labels)
                room.look(labels.index(label if label in labels else "More"))
                if label in labels:
                    return
            raise AssertionError(f"no page has {label}")

        room.speller.set_screen_ready(True)
        room.enter("talk")
        pick("Comfort")
        pick("Window")
        assert view()["page"] > 1 and f"Comfort: 8 keys on {view()['pages']} pages" in said
        assert [event["text"] for event in room.seen("speak")] == ["Please open the window"]
        # With speech off and no screen, any phrase rings, or it would reach nobody.
        assert (room.board.ring == "call") == (flicker == "lamps")
        room.daemon.do(room.box.acknowledge())
        pick("call")
        assert room.board.ring is None  # after a phrase it takes a second look
        pick("call")
        assert room.board.ring == "call" and {event["target"] for event in room.seen("switch")} == {"call"}

        if flicker == "screen":
            room.daemon.do(room.box.acknowledge())
            room.enter("talk")
            pick("Pain")
            assert room.board.ring == "call" and room.box.status()["call_texts"] == ["I am in pain"]
