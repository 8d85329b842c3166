"""Whatever a box logs reads as plain words, on the host and on the page."""

import ast
import re

import pytest

from gazebox.station.log.journal import _UNLOGGED
from gazebox_host.link.monitor import Monitor
from gazebox_host.link.words import event_words, status_rows
from support.needs import ROOT
from support.station import Ward

SAMPLES = {"str": "x", "float": 1.0, "int": 1, "bool": True, "list[int]": [1], "list[str]": ["x"]}
INHERITED = {"Cause": {"cause": "x", "advice": "x"}, "Progress": {"step": "eyes_open", "lamp": None}}


def typed_events():
    """One of each name, with its required fields. The types exist only for mypy, so the source is read."""
    for package in ("core", "station"):
        tree = ast.parse((ROOT / "device/gazebox" / package / "events.py").read_text())
        for kind in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)):
            types = {n.target.id: n.annotation for n in kind.body if isinstance(n, ast.AnnAssign)}
            names = [n.value for n in ast.walk(types.pop("event", ast.Pass())) if isinstance(n, ast.Constant)]
            spelled = {key: ast.unparse(annotation) for key, annotation in types.items()}
            fields = {key: SAMPLES.get(text) for key, text in spelled.items() if "NotRequired" not in text}
            for base in kind.bases:
                fields |= INHERITED.get(base.id, {})
            yield from ({"event": name} | fields for name in names if name not in _UNLOGGED)


LOGGED = {event["event"]: event for event in typed_events()}


def test_the_events_of_the_core_and_of_the_station_are_all_found():
    assert {"timeout", "withdrawn", "spoiled", "forgot", "setting"} <= LOGGED.keys()


@pytest.mark.parametrize("name", LOGGED)
def test_every_logged_event_has_words(name):
    words = event_words(LOGGED[name])
    assert words != name and not re.search(r"[=_{}]|None", words), words


def test_the_page_has_words_for_every_logged_event_but_those_that_it_leaves_out():
    table = (ROOT / "device/gazebox/screen/page/wording.js").read_text().split("const EVENTS = {")[1]
    known = set(re.findall(r"^  (\w+):", table.split("\n};")[0], re.MULTILINE))
    assert LOGGED.keys() - known == {"signal", "calibration_step", "clock"}


def test_a_wash_and_an_urgent_call_as_the_log_the_status_and_the_monitor_tell_them(tmp_path):
    ward = Ward(tmp_path)
    station = ward.station
    station.do(station.box.electrodes_off(20))
    station.box._appliances.call("I am in pain", "gaze")
    events, samples = station.turn()
    monitor = Monitor()
    monitor.take(samples, events)
    rows = dict(status_rows(station.status()))
    station.close()

    assert monitor.news == [
        "electrodes off for up to 20 min; the patient cannot call with their eyes",
        "calling the carer: I am in pain",
    ]
    assert rows["URGENT"] == "I am in pain"
    assert rows["NO ALARM"].endswith("can call only by a switch; the alarm is back within 20 min")


def test_the_status_of_a_box_from_before_rest_has_the_same_rows(tmp_path):
    station = Ward(tmp_path).station
    status = station.status()
    station.close()
    new = ("call_texts", "rest_by", "can_rest", "electrodes_off_s", "restart_needed")
    old = {key: value for key, value in status.items() if key not in new}

    assert list(status_rows(old)) == list(status_rows(status))
    assert Monitor().line(old) == Monitor().line(status) and Monitor().panel(old)
