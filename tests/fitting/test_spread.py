"""The intervals behind the published figures."""

import numpy as np
import pytest

from fitting import spread


def test_a_share_of_six_unlike_people_encloses_the_truth_about_as_often_as_it_says():
    rng, enclosed = np.random.default_rng(1), 0
    for _ in range(400):
        _, low, high = spread.share([(hits, 24) for hits in rng.binomial(24, rng.beta(3, 2, 6))])
        enclosed += low <= 60 <= high
    assert 0.93 <= enclosed / 400 <= 0.99


def test_people_who_differ_widen_the_interval():
    assert spread.written(spread.share([(12, 24)] * 6)) == "50.0 (42–58)"
    _, low, high = spread.share([(2, 24), (22, 24)] * 3)
    assert low < 15 and high > 85


def test_none_is_not_never():
    assert spread.share([(0, 20)] * 5) == pytest.approx((0, 0, 3.62), abs=0.01)
    assert spread.written(spread.hourly(0, 3600)) == "0.0 (0–3.7)"


def test_one_person_says_nothing_of_others():
    assert spread.share([(9, 10), (0, 0)]) == (90, 0, 100)


def test_a_product_takes_in_the_doubt_of_both_parts():
    assert spread.both((50, 50, 50), (60, 40, 80)) == pytest.approx((30, 20, 40))
    value, low, high = spread.both((50, 40, 60), (60, 40, 80))
    assert value == 30 and 16 < low < 20 and 40 < high < 48


def test_a_median_resamples_whole_people():
    assert spread.median([[1.0] * 50, [2.0] * 50, [3.0] * 50, []]) == (2, 1, 3)


def test_a_ratio_is_of_the_sums():
    assert spread.ratio([(1, 1), (9, 3)]) == (2.5, 1, 3)
