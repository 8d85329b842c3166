"""When an on-screen look counts, on a clock that the test turns."""

import pytest

from gazebox.screen._display import Display
from support.page.visitor import DEMO
from support.room import Room

TABLET, PHONE, RELOADED = 1, 2, 3
SCREENS = {TABLET: "tablet", PHONE: "phone", RELOADED: "tablet"}


class Ward:
    """The simulated patient always sees the flicker, so only the display's rules can stop a pick."""

    def __init__(self, room):
        self.room, self.now, self.others = room, 0.0, []
        self.display = Display(room.daemon, room.speller, simulated=False, clock=lambda: self.now)

    def run(self, seconds, page=TABLET, drawing=True):
        for _ in range(4 * seconds):
            look = self.display.look
            if page:
                self.display.report(page, "flicker", look["id"] if look and drawing else None, SCREENS[page])
            for other in self.others:
                self.display.report(other, "flicker", None, SCREENS[other])
            self.now += 0.25
            self.display.follow(self.room.turn())


@pytest.fixture
def ward(tmp_path):
    settings = DEMO.replace("misses = 5", "speech = false").replace("[keypad]", "[keypad]\nmisses = 6")
    with Room(tmp_path, settings + "\n[safety]\nflicker_acknowledged = true") as room:
        ward = Ward(room)
        ward.run(1)
        room.enter("keypad")
        room.patient.gaze = 3
        yield ward


def test_a_look_that_is_drawn_counts(ward):
    ward.run(12)
    assert ward.room.seen("speak") and not ward.room.seen("spoiled")


def test_a_look_with_dropped_frames_picks_nothing(ward):
    for _ in range(12):
        if ward.display.look:
            ward.display.spoil(TABLET, ward.display.look["id"], "frames")
        ward.run(1)
    assert not ward.room.seen("speak") and "dropping frames" in ward.room.notices["screen-flicker"]


def test_a_page_that_answers_but_does_not_draw_picks_nothing_and_the_carer_is_told(ward):
    ward.run(12, drawing=False)
    assert not ward.room.seen("speak") and "screen-flicker" in ward.room.notices
    ward.run(10)
    assert ward.room.seen("speak") and not ward.room.notices


def test_a_connection_that_dies_silently_picks_nothing_and_the_menu_goes_on_when_it_is_back(ward):
    ward.run(20, page=None)
    assert not ward.room.seen("speak") and ward.room.seen("paused") and ward.display.holder is None
    ward.display.leave(TABLET)
    ward.room.patient.gaze = 3
    ward.run(12, page=RELOADED)
    assert ward.room.seen("speak")[0]["text"] == "Yes"


def test_a_second_page_changes_nothing(ward):
    ward.others = [PHONE]
    ward.run(12)
    ward.others = []
    ward.display.leave(PHONE)
    ward.run(4)
    assert ward.display.holder == TABLET and ward.room.seen("speak")
    assert not ward.room.seen("spoiled") and not ward.room.seen("paused")


def test_an_open_menu_waits_for_its_own_screen_unless_another_is_claimed(ward):
    ward.display.report(TABLET, None, None, "tablet")
    ward.run(20, page=PHONE)
    assert ward.display.holder is None and not ward.room.seen("speak")
    ward.display.claim(PHONE)
    ward.room.patient.gaze = 3
    ward.others = [TABLET]
    ward.run(12, page=PHONE)
    assert ward.display.holder == PHONE and ward.room.seen("speak")


def test_a_phone_that_stood_in_gives_way_to_the_patients_screen(ward):
    ward.room.daemon.do(ward.room.box.stop("washing"))
    ward.run(5, page=PHONE)
    assert ward.display.holder == PHONE
    ward.others = [PHONE]
    ward.run(1, page=RELOADED)
    assert ward.display.holder == RELOADED


def test_a_real_patient_has_no_still_mode_and_no_flicker_before_the_warning(ward):
    ward.display.report(TABLET, "still", None)
    assert ward.display.holder is None
    ward.room.daemon.change_setting("safety.flicker_acknowledged", False)
    ward.display.report(TABLET, "flicker", None)
    assert ward.display.holder is None and not ward.room.speller.view()["screen_ready"]
