import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bbs_engine.wording import DOWN, UP, bounded, bounded_share, percent


def ends(words):
    return [float(end.replace(",", "")) for end in re.search(r"\((\S+?)%? to (\S+?)%?\)", words).groups()]


@given(st.lists(st.floats(1e-8, 1e14), min_size=3, max_size=3).map(sorted))
def test_the_bounds_in_a_sentence_hold_the_computed_ones(three):
    lower, value, upper = three
    low, high = ends(bounded(value, lower, upper))
    assert 0.9 * lower < low <= lower * (1 + 1e-8) and upper * (1 - 1e-8) <= high < 1.11 * upper


@given(st.lists(st.floats(1e-9, 1 - 1e-9), min_size=3, max_size=3).map(sorted))
def test_the_bounds_on_a_share_hold_the_computed_ones_and_stay_below_certainty(three):
    lower, value, upper = three
    low, high = ends(bounded_share(value, lower, upper))
    assert 0 < low <= 100 * lower * (1 + 1e-8) and 100 * upper * (1 - 1e-8) <= high < 100


@pytest.mark.parametrize(
    ("words", "by_hand"),
    [
        (bounded_share(0.9974, 0.98764, 0.99953), "99.74% (98.7% to 99.953%)"),
        (bounded_share(math.nan, 0.8996, math.nan), "at least 89.9%"),
        (bounded(3000, 1960, math.inf, "hours"), "3,000 hours (at least 1,900)"),
        (percent(0.3 * 3, 3, DOWN), "90.0%"),
        (percent(0.1 + 0.2, 2, UP), "30%"),
    ],
)
def test_rounding_is_outwards_and_ignores_floating_point_noise(words, by_hand):
    assert words == by_hand
