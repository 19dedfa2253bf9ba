"""Periods of maps."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import periodicity
from periodicity._core.batch import Verdicts
from periodicity._engine.settings import Settings
from tests.effort import examples

from .signals import logistic, noise


def test_period_five_orbit():
    x = logistic(3.738914913, 1000, discard=1000)
    assert periodicity.test(x, near=None).period == pytest.approx(2.5, rel=1e-2)
    result = periodicity.test(x, discrete=True, dt=2)
    assert result.status == "periodic"
    assert result.period == result.period_lower == result.period_upper == 10
    assert tuple(result.fractions) == (5, 1, 5, 1)
    assert result.peaks == 2


def test_cascade():
    result = periodicity.test(
        logistic([2.8, 3.2, 3.5, 3.55, 4], 2000), discrete=True, transient="auto"
    )
    assert list(result.status) == ["constant", "periodic", "periodic", "periodic", "aperiodic"]
    np.testing.assert_array_equal(result.period, [1, 2, 4, 8, np.nan])
    np.testing.assert_array_equal(result.peaks, [0, 1, 2, 4, 0])
    assert (result.onset[:4] < 300).all()


def test_no_wrong_period_across_the_logistic_map():
    r = np.linspace(2.9, 4, 1500)
    x = logistic(r, 2000)
    result = periodicity.test(x, discrete=True, transient="auto")
    settled = logistic(r, 256, discard=30_000)
    closes = [
        np.abs(settled[:, lag:] - settled[:, :-lag]).max(axis=1) < 1e-9 for lag in range(1, 129)
    ]
    truth = np.where(np.any(closes, axis=0), np.argmax(closes, axis=0) + 1, np.nan)
    np.testing.assert_array_equal(result.period[result.periodic], truth[result.periodic])
    assert np.mean((result.period == truth)[truth > 1]) > 0.97


def test_fading_alternation_is_no_doubling():
    step = np.arange(1000)
    x = step % 3 + 1e-3 * (-0.9995) ** step
    assert periodicity.test(x, discrete=True, sigma=5e-4, near=None).period == 6
    result = periodicity.test(x, discrete=True, sigma=5e-4)
    assert (result.status, result.period) == ("nearly_periodic", 3)
    assert 2e-3 * 0.99 <= result.allowance <= 4e-3


def test_period_range():
    x = np.arange(100) % 2
    assert periodicity.test(x, discrete=True, max_period=2).period == 2
    assert periodicity.test(x, discrete=True, min_period=2).period == 4
    assert periodicity.test(np.arange(100) % 7, discrete=True, max_period=6).status == "aperiodic"


def test_near_that_rounds_to_the_whole_range():
    x = 5e-324 * 20 * (noise(50) > 0)
    assert periodicity.test(x, discrete=True, near=0.99).status == "aperiodic"


def test_slow_drift_is_no_repetition():
    x = np.arange(1000) % 3 + 1e-4 * np.arange(1000)
    assert periodicity.test(x, discrete=True, sigma=1e-3).status == "aperiodic"


@examples(400)
@given(
    st.lists(st.integers(0, 6), min_size=1, max_size=12),
    st.integers(10, 80),
    st.lists(st.tuples(st.integers(0, 79), st.integers(-2, 2)), max_size=5),
    st.integers(0, 2),
)
def test_least_lag_and_onset_agree_with_the_definition(pattern, n, flaws, sigma):
    def repeats(part, lag):
        return all(np.ptp(part[phase::lag]) <= sigma for phase in range(lag))

    x = np.resize(pattern, n)
    for place, size in flaws:
        x[place % n] += size
    for transient, part in ((None, x), ("auto", x[n // 2 :])):
        lags = range(1, (len(part) - 1) // 2 + 1)
        expected = next((lag for lag in lags if repeats(part, lag)), np.nan)
        result = periodicity.test(x, discrete=True, sigma=sigma, near=None, transient=transient)
        np.testing.assert_equal(result.period, expected)
        if transient and expected >= 1:
            assert result.onset == next(i for i in range(n) if repeats(x[i:], expected))


def fibonacci_word(n):
    return np.diff(np.floor(np.arange(n + 1) * (5**0.5 - 1) / 2))


def with_wrong_sample(x):
    x[len(x) * 2 // 3] += 0.5
    return x


HARD = {
    "one spike": lambda n: with_wrong_sample(np.zeros(n)),
    "one wrong sample": lambda n: with_wrong_sample(np.arange(n) % 2.0),
    "sparse pulses": lambda n: np.arange(n) % (n // 3 + 1) == n // 4,
    "random pulses": lambda n: noise(n) > 0.998,
    "Fibonacci word": fibonacci_word,
    "drift": lambda n: np.arange(n) % 3 + np.arange(n) * 0.05 / n,
    "decay": lambda n: (-0.99) ** np.arange(n),
    "noise": noise,
    "normal noise on a cycle": lambda n: (
        np.arange(n) % 2 + 1.8e-3 * np.random.default_rng(0).normal(size=n)
    ),
}


@pytest.mark.parametrize("family", HARD)
def test_work_grows_linearly(family):
    def work(n):
        job = Verdicts(
            [(HARD[family](n), None, None, None)], 0, Settings.from_options(n, discrete=True)
        )
        worker = job.worker()
        worker.run(0, 1)
        return worker.work

    assert work(200_000) < 20 * work(20_000)
    assert work(200_000) < 60 * 200_000
