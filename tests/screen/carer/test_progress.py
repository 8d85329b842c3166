"""The trend of practice claims no more than its numbers bear."""

import pytest

from gazebox.screen.carer.progress import practices_in, progress, trend_of


@pytest.mark.parametrize(
    ("worked", "trend"),
    [
        ([0, 0, 8, 8, 8], "too early to tell"),
        ([3, 4, 3, 5, 6, 5], "too early to tell"),
        ([2, 3, 2, 3, 2, 7, 6, 7, 8, 7], "better"),
        ([7, 6, 7, 8, 7, 2, 3, 2, 3, 2], "worse"),
        (
            [0, 0, 4, 0, 8, 8, 8, 3, 8, 8],
            "too early to tell",
        ),  # the same totals, from days that differ widely
        ([5, 6] * 8, "about the same"),
        ([8] * 6, "about the same"),
    ],
)
def test_the_trend(worked, trend):
    found, words = trend_of([(count, 8) for count in worked])
    assert found == trend and words.lower().startswith(trend)


def practice(**more):
    counts = {"tries": 8, "woke": 8, "right": 6, "wrong": 1, "whole": 6}
    return {"time": None, "run": 1, "t": 0, "way": "look", "seconds": 2.0} | counts | more


def test_many_practices_in_one_day_are_one_day_and_a_box_with_no_clock_counts_its_own():
    found = progress([practice(t=600 * n) for n in range(9)] + [practice(t=90_000), practice(run=2)])
    days = [(day["day"], day["tries"]) for day in found["days"]]
    assert days == [("run 1, day 1", 72), ("run 1, day 2", 8), ("run 2, day 1", 8)]


def test_another_way_of_choosing_and_damaged_rows_are_left_out():
    damaged = [practice(tries=0), practice(whole=9), practice(right="6"), practice(t=None), {}]
    kept = practice(way="scan", time=1e99, woke="x", seconds=[])
    found = progress([practice(run=2), kept, *damaged, *practices_in({"fields": ["way"], "rows": [7, []]})])
    assert found["way"] == "scan" and [(day["tries"], day["woke"]) for day in found["days"]] == [(8, None)]
