"""What must hold for any series."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import periodicity
from tests.effort import examples

SEEDS = st.integers(0, 2**32)


def bare(x, **options):
    result = periodicity.test(x, near=None, **options)
    return result.status, result.peaks, result.fractions.tolist()


@examples(300)
@given(st.floats(12, 300), st.floats(4, 40), st.floats(0, 1), st.sampled_from([0, 1e-6, 1e-2]))
def test_the_true_period_is_in_the_interval(period, repeats, harmonic, noise):
    angle = 2 * np.pi * np.arange(int(period * repeats)) / period
    # A weak harmonic skews the wave. A strong one adds a peak that every period resolves.
    x = np.sin(angle) + (0.3 * harmonic if harmonic < 0.5 else 1 + harmonic) * np.sin(2 * angle)
    x += np.random.default_rng(0).uniform(0, noise, x.size)
    result = periodicity.test(x, sigma=noise + 1e-12, near=None)
    assert result.period_lower <= period <= result.period_upper
    assert result.peaks == (1 if harmonic < 0.5 else 2)


@examples(300)
@given(SEEDS, st.integers(10, 2000), st.sampled_from([0, 1, 3, None]), st.integers(-200, 200))
def test_symmetries(seed, n, sigma, exponent):
    rng = np.random.default_rng(seed)
    x = np.round(30 * np.sin(np.arange(n) / rng.uniform(0.4, n / 10)) + rng.random(n) * seed % 4)
    assume(np.ptp(x) > 3)
    expected = bare(x, sigma=sigma)
    assert bare(-x, sigma=sigma) == expected
    assert bare(x[::-1], sigma=sigma) == expected
    assert bare(x * 2.0**exponent, sigma=sigma and sigma * 2.0**exponent) == expected


@pytest.mark.parametrize("period", [7.389056099, 287.1234567])
def test_ten_million_samples_do_not_overflow(period):
    result = periodicity.test(np.sin(2 * np.pi * np.arange(10**7) / period))
    p, q, r, s = result.fractions.tolist()
    assert result.status == "periodic"
    assert Fraction(p, q) < period <= Fraction(r, s)
    assert (r / s - p / q) * 10**7 / period < 1  # less than a sample over all the repeats


@pytest.mark.parametrize("scale", [1.7e308, 1e-310])
def test_extreme_magnitudes(scale, path):
    x = np.sin(np.arange(500) / 3)
    assert bare(x * scale) == bare(x)


@pytest.mark.parametrize(
    ("x", "period"),
    [(np.sin(2 * np.pi * np.arange(1000) / 100), 100), ([0, 1] * 20, 2), ([1, 2, 4] * 500, 3)],
)
def test_whole_number_periods_are_exact(x, period):
    assert periodicity.test(x).period == period


def test_other_periods_are_the_midpoint():
    result = periodicity.test(np.sin(2 * np.pi * np.arange(250) / 100.01), sigma=1e-4, near=None)
    assert result.period_lower <= 100 <= result.period_upper
    assert result.period == (result.period_lower + result.period_upper) / 2


@pytest.mark.parametrize("turns", [-1, 0, 1, 2])
def test_whole_turns_make_no_difference_to_an_angle_that_is_opposite_its_swing(turns):
    angle = np.tile([0.0, 5, 10, 5, 0, -5, -10, -5], 40)
    angle[:2] = 180, 90
    expected = periodicity.test(angle, wrap=360, transient="auto")
    angle[0] += 360 * turns
    found = periodicity.test(angle, wrap=360, transient="auto")
    assert found.period == 8
    assert found.allowance == pytest.approx(expected.allowance, rel=1e-3)
