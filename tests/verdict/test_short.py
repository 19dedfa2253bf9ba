"""A few random samples comply with some period by chance."""

import numpy as np
import pytest

import periodicity

pytestmark = pytest.mark.filterwarnings("ignore::periodicity.TransientWarning")


def test_a_flickering_last_digit_has_no_period():
    x = 7.123456 + 4e-7 * np.array([2, 1, 0, 0, 1, 1, 0, 1, 1, 1])
    assert periodicity.test(x).status == "aperiodic"
    assert periodicity.test(x, near=None).periodic


@pytest.mark.parametrize("transient", [None, "auto"])
@pytest.mark.parametrize("levels", [3, 4, 1000])
def test_random_levels_are_seldom_periodic_at_any_length(levels, transient):
    rng = np.random.default_rng(0)

    def share(count, n):
        x = rng.integers(0, levels, (count, n))
        return np.mean(periodicity.test(x, transient=transient).period > 0)

    for n in range(5, 34):
        # The true share reaches 0.9%, so a small sample can exceed 1%. A large one then decides.
        assert share(40_000 // n, n) < 0.01 or share(200_000, n) < 0.01, n


@pytest.mark.parametrize("pattern", [[0, 1], [0, 0, 1], [2, 0, 1], [1, 1, 0, 2]])
def test_a_short_pattern_that_repeats_exactly_is_periodic(pattern):
    for n in range(max(8, 2 * len(pattern) + 1), 30):
        result = periodicity.test(np.resize(pattern, n))
        assert (result.status, result.period) == ("periodic", len(pattern))
