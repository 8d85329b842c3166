"""`gazebox practice` and `gazebox ask`, what the box keeps of them, and the report."""

import json

import pytest

from gazebox.sim import Patient
from gazebox.station.running.history import MOST_ROWS, History
from gazebox_host.reports.log_reading import read_log
from gazebox_host.reports.use.log_page import log_page
from gazebox_host.reports.use.usage import sum_up
from support.link import printed, refusal, run
from support.page.stepper import HeldBoard
from support.station import Ward, profile_text, turning

RESULT = {"t": 1, "run": 1, "way": "look", "tries": 8, "right": 8, "wrong": 0, "whole": 8, "rehearsal": False}


@pytest.fixture
def ward(tmp_path):
    """Its time passes only while it leads the patient, so a slow host changes nothing."""
    board = HeldBoard(Patient("strong", 1))
    ward = Ward(tmp_path / "state", serial=str(tmp_path / "tty"), board=board)
    ward.station.put_profile(profile_text())
    turn = ward.run

    def run_while_leading(seconds):
        for _ in range(100):
            board.held = not ward.box.status()["leading"]
            turn(seconds)
            if board.held:
                break

    ward.run = run_while_leading
    return ward


def test_a_practice_is_shown_kept_over_a_restart_and_reported_apart_from_use(ward):
    with turning(ward):
        assert "no practice yet" in printed(None, "practice", "--history")
        done = json.loads(printed(None, "practice", "--json"))
        shown = printed(None, "practice", "--history")
    assert done["result"]["tries"] == done["days"][0]["tries"] == 8 and done["trend"] == "too early to tell"
    assert f"{done['result']['whole']} of 8" in shown and len(ward.logged("practised")) == 1
    assert len(Ward(ward.state).station.history().rows) == 1
    log = read_log([ward.state])
    usage = sum_up(log.events)
    assert ward.logged("wake") and not usage.total("wakes") and not usage.total("no_choice")
    assert b"Too early to tell" in log_page("a log", log).encode()


def test_a_question_stays_text_and_no_answer_has_its_own_exit_status(ward):
    with turning(ward):
        unanswered = run(None, "ask", "Tea?")
        ward.patient.gaze = 1
        answer = json.loads(printed(None, "ask", "--json", "<b>Cold</b>,\n", "or not?"))
        assert "shorten it" in refusal(run(None, "ask", "why " * 60))
        for feature in ("ask", "practice"):
            ward.station.features.remove(feature)
            assert "too old" in refusal(run(None, feature))
    assert (unanswered.returncode, unanswered.stdout) == (3, "No answer.\n")
    assert (answer["answer"], answer["text"]) == ("no", "<b>Cold</b>, or not?")
    usage = sum_up(read_log([ward.state]).events)
    assert usage.answers == {"none": 1, "no": 1} and not usage.total("wakes")


def test_a_restart_ends_a_practice_and_keeps_its_tries(tmp_path):
    ward = Ward(tmp_path)
    ward.station.do(ward.box.practise())
    assert ward.run(60, until=("tried",))
    ward.close()
    again = Ward(tmp_path)
    assert again.box.status()["leading"] is None and len(again.station.history().rows) == 1


def test_the_history_is_bounded_and_one_from_a_newer_release_is_left_alone(tmp_path):
    hub = Ward(tmp_path).daemon
    hub.remember("practice", {"version": 1, "rows": [[n] for n in range(MOST_ROWS)]})
    History(hub).add(RESULT)
    History(hub).add(RESULT | {"rehearsal": True})
    assert len(History(hub).rows) == MOST_ROWS and History(hub).rows[0] == [1]
    hub.remember("practice", {"version": 2, "days": []})
    History(hub).add(RESULT)
    assert hub.recall("practice") == {"version": 2, "days": []} and History(hub).newer
