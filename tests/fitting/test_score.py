"""The score command reads its reference values from the page of figures, and notices a step back."""

import json
import sys
from collections import Counter

import pytest

from fitting import score, tables, tallies
from fitting.tallies import Tally

PAGE = """
## Choosing

| | People | Right, % | Wrong, % | Stray choices, % | Seconds |
|---|--:|--:|--:|--:|--:|
| One channel, `eager` | 2 | 99.0 (1–100) | 0.0 (0–9) | 0.0 (0–9) | 1.00 (1–2) |
| One channel | 2 | 60.0 (1–99) | 1.0 (0–9) | 2.0 (0–9) | 2.50 (2–3) |
"""


def steps_back(right=60, wrong=1, delays=(2.5,), page=PAGE):
    people = [Tally(Counter(looks=100, right=right, wrong=wrong, rests=50, rest_picks=1), list(delays))] * 2
    return score.report(lambda *_: people, lambda row: row is tables.TABLES[1].rows[0], page)


def test_the_page_has_a_figure_for_each_allowance():
    page = tables.PAGE.read_text(encoding="utf-8")
    for table in tables.TABLES:
        for row in table.rows:
            for column in row.allowances or ():
                assert tables.figure(tables.documented(page, table, row)[column]) is not None


@pytest.mark.parametrize("change", [{}, {"right": 59}, {"right": 80, "wrong": 0}, {"delays": [2.75]}])
def test_a_gain_or_a_loss_within_the_allowance_passes(change):
    assert steps_back(**change) == []


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"right": 58}, "Right, % is 58.0"),
        ({"wrong": 2}, "Wrong, % is 2.0"),
        ({"delays": [2.8]}, "Seconds is 2.80"),
        ({"delays": []}, "Seconds is –"),
    ],
)
def test_a_step_back_is_named(change, said):
    (step,) = steps_back(**change)
    assert step.startswith(f"Choosing, One channel: {said}")


def test_a_row_that_the_page_lacks_is_no_pass():
    with pytest.raises(LookupError, match="no row One channel under Choosing"):
        steps_back(page=PAGE.replace("## Choosing", "## Waking"))


def test_one_persons_sets_of_targets_count_as_one_person(tmp_path):
    entries = [[name, {"looks": 8}, [1.0]] for name in ("locked-01a", "locked-01b", "locked-03a")]
    (tmp_path / "phase.json").write_text(json.dumps(entries))
    assert [one.counts["looks"] for one in tallies.measure(tmp_path, "phase", [], tmp_path)] == [16, 8]


def test_a_folder_without_the_scoreboard_is_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["score", str(tmp_path)])
    with pytest.raises(SystemExit, match="2"):
        score.main()
    assert "has no scoreboard.py" in capsys.readouterr().err
