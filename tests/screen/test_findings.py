"""A report is put into words, whichever release made it and however it was damaged."""

import json

import pytest

from gazebox.core import Profile, Settings
from gazebox.screen import findings
from gazebox_host import wording
from gazebox_host.reports.profile_page import profile_page
from support.station import profile_text

LAMP = {"hz": 6, "looks": 3, "hit_rate": 1.0, "strength_db": 9.0, "responds": True}
OLD = {"verdict": "good", "causes": [], "targets": [LAMP] * 4, "hit_rate": 0.75, "wake_rate": None}
NEW = OLD | {
    "verdict": "weak",
    "causes": [{"cause": "electrode", "label": "<b>", "advice": "one had poor contact; re-seat it"}],
    "next": {"step": "site", "advice": "move them"},
    "looking": "good",
    "waking": "weak",
    "hit_range": [0.57, 0.87],
    "wake_rate": 0.5,
    "wake_range": [0.23, 0.77],
    "phase": True,
    "electrodes": [{"label": "POz", "hit_rate": 0.7}, {"label": "Oz", "hit_rate": 0.5}],
    "together": False,
}
JUNK = [None, "x", 7, True, [], {}, [1], [2, 1], ["a", "b"], [[0], {}], [{"label": 1}], {"advice": []}]


def test_a_report_is_told_part_by_part():
    assert dict(findings.rows(NEW)) == {
        "Looking": "good; 57 to 87 % of looks should choose the right lamp",
        "Waking": "weak; 23 to 77 % of eye closures should wake the box",
        "Phase": "used, as the response keeps in step with the flicker",
        "Electrodes": "POz alone for looking",
        "Left out": "<b>, for poor contact",
    }
    assert wording.describe({"event": "calibrated"} | NEW).endswith("re-seat it; try next: move them")


def test_an_old_report_gets_ranges_and_its_untested_part_is_not_called_good():
    assert findings.headline(OLD) == "good, but waking was not tested"
    assert findings.rows(OLD) == [findings.rows(NEW)[0], ("Waking", "not tested")]
    assert wording.describe_report(OLD)[0] == "Verdict: good, but waking was not tested"
    silent = OLD | {"verdict": "weak", "targets": [LAMP | {"responds": False}], "hit_rate": 0, "wake_rate": 1}
    assert [part.verdict for part in findings.parts(silent)] == ["failed", "good"]


def test_a_box_that_scans_is_good_without_looking():
    report = NEW | {"verdict": "good", "looking": "not_needed", "hit_rate": None, "hit_range": None}

    assert findings.headline(report) == "good"
    assert findings.rows(report)[0] == ("Looking", "not needed, as the box scans")


def test_whether_looking_matters_follows_the_box_and_not_the_profile():
    of_eyes = NEW | {"verdict": "good", "looking": "not_needed", "hit_rate": None, "hit_range": None}

    assert findings.headline(findings.as_used(of_eyes, scans=False)) == "good, but looking was not tested"
    assert "flicker" not in str(findings.rows(findings.as_used(NEW, scans=True)))
    assert findings.as_used(NEW, scans=False) == NEW


def test_a_calibration_that_was_cut_short_has_no_parts():
    report = {"verdict": "failed", "causes": [], "next": {"step": "site", "advice": "move them"}}

    assert wording.describe_failure(report, ["it is flat"]) == "it is flat. Try next: move them"


@pytest.mark.parametrize("field", sorted(NEW.keys() - {"verdict"}))
def test_a_damaged_field_crashes_nothing_and_labels_stay_text(field):
    for junk in JUNK:
        report = NEW | {"targets": [LAMP | {"strength_db": None}]} | {field: junk}
        profile = Profile(json.loads(profile_text(1)) | {"report": report})

        page = profile_page("p.json", profile, Settings()).encode().decode()

        assert "Verdict: weak" in page and "<b>," not in page and "None" not in page
        assert all(isinstance(words, str) for _, words in findings.rows(profile.report, profile))
