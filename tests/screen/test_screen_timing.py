"""From a page's report of its first frame to the detector, and the screen's calibration in the daemon."""

import json
import math
from types import SimpleNamespace

import pytest

from gazebox.core import Profile
from gazebox.screen import _timing
from gazebox.screen._display import Display
from support.page.screen import KEYS_HZ, by_the_button, with_the_screen
from support.room import Room

PAGE, OTHER = 1, 2
SETTINGS = f"""
targets = [{{ name = "call", hz = 13, action = "call" }}, {{ name = "keys", hz = 7, action = "spell" }}]
speller = {{ hz = {KEYS_HZ}, speech = false }}
safety = {{ flicker_acknowledged = true }}
"""


class Ward:
    """The box is 0.4 s behind its samples, as with a headset, and their clock is 0.2 % slow."""

    def __init__(self, room):
        self.room, self.now, self.told = room, 100.0, []
        self.source = room.board.source = SimpleNamespace(unread_at=self.now - 0.4, period=0.00501)
        self.display = Display(room.daemon, room.speller, simulated=False, clock=lambda: self.now)

    def turn(self, drawing=True):
        look = self.display.look
        self.display.report(PAGE, "flicker", look["id"] if look and drawing else None)
        self.now += 0.2505
        self.source.unread_at += 0.2505
        self.display.follow(self.room.turn())

    def until_lit(self):
        self.turn()
        self.room.daemon.do(self.room.box.calibrate_screen("spell"))
        while not self.display.look:
            self.turn()
        return self.display.look


@pytest.fixture
def ward(tmp_path, monkeypatch):
    (tmp_path / "profile.json").write_text(by_the_button().dumps())
    with Room(tmp_path, SETTINGS) as room:
        ward = Ward(room)
        monkeypatch.setattr(_timing, "monotonic", lambda: ward.now)
        monkeypatch.setattr(room.box, "lit", ward.told.append)
        yield ward


def test_a_first_frame_is_placed_among_the_samples_once(ward):
    look, frame = ward.until_lit(), ward.now + 0.03
    ward.turn()
    for client, number, at, doubt in [
        (OTHER, look["id"], frame, 0.001),
        (PAGE, look["id"] - 1, frame, 0.001),
        (PAGE, look["id"], frame, 0.05),
        *((PAGE, look["id"], at, 0.001) for at in (frame - 1, frame + 1, math.nan, math.inf, 10**400)),
    ]:
        ward.display.lit(client, number, at, doubt)
    assert not ward.told
    for at in (frame, frame + 0.01):
        ward.display.lit(PAGE, look["id"], at, 0.001)
    assert ward.told == [pytest.approx(0.25 - 0.43 / 1.002)] and look["pace"] == pytest.approx(1 / 1.002)


def test_a_page_that_stops_drawing_ends_the_calibration(ward):
    ward.until_lit()
    for _ in range(6):
        ward.turn(drawing=False)
    [ending] = ward.room.seen("screen_calibrated")
    assert "losing touch" in ending["causes"][0]["advice"] and not ward.display.look


def test_it_is_kept_through_upload_restart_and_download(tmp_path):
    with Room(tmp_path, SETTINGS) as room:
        room.daemon.station.put_profile(with_the_screen().dumps())
    with Room(tmp_path, SETTINGS) as room:
        assert room.box.screen_reports()[0][1]["phase"]
        assert json.loads(room.daemon.station.get_profile()) == with_the_screen().table


def test_it_does_not_make_a_new_target_pass_for_calibrated(tmp_path):
    (tmp_path / "profile.json").write_text(by_the_button().dumps())
    with Room(tmp_path, SETTINGS.replace("hz = 13", "hz = 14")) as room:
        learned = Profile(room.box.profile.table | {"screen": with_the_screen().table["screen"]})
        room.daemon.do(room.box.configure(room.box.settings, learned) + room.box.operate("call"))
        assert "call" in room.notices["calibration"]
        assert json.loads(room.daemon.station.get_profile()) == with_the_screen().table
