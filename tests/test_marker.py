from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from periodicity import examples, marker_test

SINE = np.sin(np.arange(2000) / 3)


def pulses(intervals, heights=1.0):
    """Return a series whose upward crossings, at exact zeros, are `intervals` apart."""
    crossings = 1 + np.cumsum([0, *intervals])
    x = np.full(crossings[-1] + 3, -1.0)
    x[crossings] = 0
    x[crossings + 1] = heights
    return x


def test_sine_is_periodic_with_its_period():
    result = marker_test(SINE, dt=0.5)
    assert result.periodic is True
    assert result.period_lower < 3 * np.pi < result.period_upper
    assert result.period == pytest.approx(3 * np.pi, rel=1e-5)


@pytest.mark.parametrize("signal", [examples.rising_amplitude, examples.rising_period])
def test_drift_in_either_direction_is_detected(signal):
    x = signal(1e-4, 2000)
    assert marker_test(x).periodic is False
    assert marker_test(x[::-1]).periodic is False


def test_bounds_are_two_standard_errors_from_the_mean():
    # The intervals have the mean 6 and the variance 4/5.
    result = marker_test(pulses([5, 7, 6, 6, 7, 5]))
    margin = 2 * np.sqrt(0.8 / 6)
    assert astuple(result) == pytest.approx((True, 6, 6 - margin, 6 + margin))


def test_crossings_are_interpolated():
    assert marker_test([-1, 3, -3, 1]).period == 2.75 - 0.25


def test_touching_zero_is_no_crossing_and_zeros_count_at_their_middle():
    assert marker_test([-1, 1, -1, 0, -1, 0, 0, 0, 9, 0, 1]).period == 6 - 0.5


def test_alpha_is_the_level_of_kendalls_test():
    # One swap among six intervals: the exact two-sided p-value is 12/720.
    x = pulses([5, 6, 8, 7, 9, 10])
    assert not marker_test(x, alpha=0.017).periodic
    assert marker_test(x, alpha=0.016).periodic


@pytest.mark.parametrize("cycle", [[-1, 1], [-0.1, 0.7, 0.3], [-1, 0, 1, 1, 0]])
def test_exactly_tied_events_are_periodic(cycle):
    period = len(cycle)
    assert astuple(marker_test(np.tile(cycle, 500))) == (True, period, period, period)


def test_tied_intervals_do_not_hide_rising_maxima():
    assert not marker_test(pulses([5] * 9, heights=np.arange(1, 11))).periodic


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        ([], (False, np.nan, np.nan, np.nan)),
        ([0] * 50, (False, np.nan, np.nan, np.nan)),
        (SINE + 2, (False, np.nan, np.nan, np.nan)),
        (pulses([]), (False, np.nan, np.nan, np.nan)),
        (pulses([5]), (False, 5, np.nan, np.nan)),
        (pulses([5] * 4), (False, 5, 5, 5)),
        (pulses([5] * 5), (True, 5, 5, 5)),
    ],
)
def test_too_few_events(x, expected):
    assert_array_equal(astuple(marker_test(x)), expected)


def test_a_stricter_level_needs_more_events():
    assert not marker_test(pulses([5] * 5), alpha=0.01).periodic


@pytest.mark.parametrize("bad", [np.nan, np.inf, np.ma.masked])
def test_broken_series_leaves_the_others_alone(bad):
    x = np.ma.array([SINE, SINE])
    x[0, 1000] = bad
    result = marker_test(x)
    assert_array_equal(result.periodic, [False, True])
    assert_array_equal(result.period, [np.nan, marker_test(SINE).period])


def test_padding_is_trimmed():
    padded = np.pad(SINE, (3, 7), constant_values=np.nan)
    assert astuple(marker_test(padded)) == astuple(marker_test(SINE))


def test_small_integers_do_not_overflow():
    assert marker_test(np.array([-100, 100, -30, 90], dtype=np.int8)).period == 2.25 - 0.5


def test_sweep_along_any_axis():
    x = examples.rising_period([[0], [1e-4]], 500, period=[10, 12, 14])
    result = marker_test(np.moveaxis(x, -1, 1), axis=1)
    for index in np.ndindex(2, 3):
        assert tuple(field[index] for field in astuple(result)) == astuple(marker_test(x[index]))
    assert marker_test(np.empty((0, 9))).period.shape == (0,)


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("x", [1j, 2], TypeError),
        ("x", 3.0, ValueError),
        ("axis", 1, ValueError),
        ("dt", 0, ValueError),
        ("dt", "1", TypeError),
        ("alpha", 1, ValueError),
        ("alpha", np.nan, ValueError),
    ],
)
def test_wrong_argument_is_named(name, value, error):
    with pytest.raises(error, match=rf"\b{name}\b"):
        marker_test(**{"x": SINE, name: value})
