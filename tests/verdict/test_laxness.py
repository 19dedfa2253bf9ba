"""Few repeats and coarse sampling, where the criterion lets false periods pass."""

import numpy as np
import pytest

import periodicity

from .signals import alternating, logistic, phases, sine, spikes, square


@pytest.mark.parametrize("length", [200, 1000])
def test_banded_chaos_is_not_periodic(length):
    r = np.linspace(3.585, 3.675, 100)
    chaotic = ~periodicity.test(logistic(r, 2000, 5000), discrete=True, near=None).periodic
    x = logistic(r[chaotic], 4 * length).reshape(-1, length)
    assert periodicity.test(x, transient="auto", near=None).periodic.mean() > 0.4
    assert not periodicity.test(x, transient="auto").periodic.any()
    assert periodicity.test(logistic(3.63, length, 2000), transient="auto").period == 6


def test_fading_alternation_of_two_samples_is_no_doubling():
    x = logistic(np.linspace(3.445, 3.448, 10), 2000)
    assert (periodicity.test(x, transient="auto", near=None).period > 3).all()
    np.testing.assert_allclose(periodicity.test(x, transient="auto").period, 2, rtol=2e-3)


def test_coarse_noisy_sines_get_no_multiple():
    rng = np.random.default_rng(0)
    cycles = rng.uniform(3.5, 8, 200)
    x = sine(np.arange(200) / cycles[:, None]) + 0.04 * rng.normal(size=(200, 200))
    assert (periodicity.test(x, near=None).period > 1.5 * cycles).sum() > 100
    assert not (periodicity.test(x).period > 1.5 * cycles).any()
    # About one in 300 gets no period even so.
    periods = periodicity.test(x, near=0.1).period
    found = np.isfinite(periods)
    assert found.mean() > 0.97
    np.testing.assert_allclose(periods[found], cycles[found], rtol=0.02)


@pytest.mark.parametrize("detuning", [2e-5, 1e-4])
def test_torus_near_a_resonance_needs_an_allowance_for_its_drift(detuning):
    u = phases(23.71, 35)
    state = np.stack([sine(u), sine(u * (4 / 7 + detuning / 2))])
    assert periodicity.test(state, joint=True, near=None).periodic
    result = periodicity.test(state, joint=True)
    assert result.status == "nearly_periodic"
    assert result.period == pytest.approx(7 * 23.71, rel=1e-3)
    assert periodicity.test(state, joint=True, sigma=result.allowance).periodic
    assert periodicity.test(np.stack([sine(u), sine(u * 4 / 7)]), joint=True).periodic


def test_false_interval_does_not_hide_the_true_one():
    rng = np.random.default_rng(0)
    cycles = rng.uniform(5, 8, 200)
    u = np.arange(800) / cycles[:, None]
    x = sine(u) * (1 + 0.03 * sine(u / 20 + rng.random((200, 1))))
    first = periodicity.test(x, near=None).period / cycles
    hidden = (first > 1.5) & (first < 19.5)
    assert hidden.sum() > 10
    result = periodicity.test(x[hidden])
    assert result.periodic.mean() > 0.9
    found = result.period / cycles[hidden]
    np.testing.assert_allclose(found[result.periodic], 20, rtol=2e-3)


def test_tiny_split_that_the_criterion_overlooks():
    u = phases(61.803, 12)
    x = sine(u) + 5e-6 * sine(u / 2 + 0.2)
    assert periodicity.test(x, near=None).peaks == 1
    assert periodicity.test(x).period == pytest.approx(2 * 61.803, rel=2e-3)


@pytest.mark.parametrize("seed", range(5))
def test_many_repeats_of_random_values_with_a_tiny_split(seed):
    rng = np.random.default_rng(seed)
    period = np.tile(rng.normal(size=81), 4) + 1e-4 * rng.normal(size=324)
    result = periodicity.test(np.tile(period, 200))
    assert (result.status, result.period) == ("periodic", 324)


@pytest.mark.parametrize("cycle", [23.163, 30.598, 62.162])
def test_sawtooth_with_a_small_split(cycle):
    u = phases(cycle, 44)
    result = periodicity.test(u % 1 * (1 + 0.003 * alternating(u)) + 0.2 * square(u))
    assert result.status == "periodic"
    assert result.period == pytest.approx(2 * cycle, rel=2e-3)


@pytest.mark.parametrize("shape", [spikes, lambda u: abs(u % 1 - 0.5)], ids=["spikes", "triangle"])
def test_split_that_the_criterion_overlooks_at_sharp_features(shape):
    cycles = np.random.default_rng(0).uniform(20, 40, 1000)
    u = np.arange(800) / cycles[:, None]
    x = shape(u) * (1 + 0.002 * sine(u / 2 + 0.1))
    hidden = periodicity.test(x, near=None).peaks == 1
    assert hidden.sum() > 100
    doubled = np.isclose(periodicity.test(x).period, 2 * cycles, rtol=2e-3)
    assert doubled[hidden].mean() > 0.7


@pytest.mark.parametrize("cycle", [24.7, 64.08, 191.3])
def test_split_below_the_error_of_the_period(cycle):
    u = phases(cycle, 14)
    x = sine(u) + 1e-7 * sine(u / 2 + 0.2)
    assert periodicity.test(x, near=None).peaks == 1
    assert periodicity.test(x).period == pytest.approx(2 * cycle, rel=2e-3)


@pytest.mark.parametrize("shape", [square, lambda u: np.round(30 * sine(u)), lambda u: u % 1])
def test_sampling_that_alternates_is_no_split(shape):
    cycles = np.arange(8.25, 60, 0.25)
    x = shape(0.37 + np.arange(700) / cycles[:, None])
    np.testing.assert_allclose(periodicity.test(x).period, cycles, rtol=0.01)


def test_fading_split_of_sharp_spikes_is_no_doubling():
    cycles = np.random.default_rng(0).uniform(16, 30, 300)
    u = np.arange(4000) / cycles[:, None]
    x = spikes(u, 0.08) * (1 + 0.004 * np.exp(-np.arange(4000) / 15_000) * sine(u / 2 + 0.25))
    doubled = periodicity.test(x, near=None).peaks > 1
    assert doubled.mean() > 0.95
    result = periodicity.test(x[doubled])
    assert np.mean((result.status == "nearly_periodic") & (result.peaks == 1)) > 0.95


@pytest.mark.parametrize("ratio", [1 / 2, 2 / 3, 1 / 4])
def test_torus_near_a_low_resonance_is_not_periodic(ratio):
    u = phases(13.51, 30)
    state = np.stack([sine(u), sine(u * (ratio + 2e-5))])
    assert periodicity.test(state, joint=True, near=None).periodic
    assert periodicity.test(state, joint=True).status == "nearly_periodic"


def test_member_with_jumps_fakes_no_drift():
    u = phases(61.803, 100)
    assert periodicity.test(np.stack([square(u), sine(u / 5)]), joint=True).periodic


def test_growing_coarse_sines_seldom_get_a_multiple():
    cycles = np.random.default_rng(0).uniform(2.5, 4, 500)
    x = sine(np.arange(300) / cycles[:, None]) * np.linspace(1, 1.15, 300)
    assert (periodicity.test(x, near=None).period > 1.5 * cycles).sum() > 200
    result = periodicity.test(x)
    assert (result.period > 1.5 * cycles)[result.periodic].sum() <= 2
    # About one in 400 keeps twice or three times its period.
    assert np.isclose(periodicity.test(x, near=0.1).period, cycles, rtol=0.02).mean() > 0.98


@pytest.mark.parametrize("r", [2.99, 2.998, 3.448, 3.449])
def test_map_that_is_still_settling_is_not_periodic(r):
    x = logistic(r, 400)
    assert periodicity.test(x, transient="auto", near=None).periodic
    assert not periodicity.test(x, transient="auto").periodic
