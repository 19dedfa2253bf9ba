"""Nearly periodic series, false multiples, and true periods that must not be taken for them."""

import numpy as np
import pytest

import periodicity

from ..effort import only_if_thorough
from .signals import alternating, loose_run, noise, phases, roessler, run, sine, spikes, square

CYCLES = [9.37, 23.71, 50, 61.803, 187.3]


def assert_period(result, status, period):
    assert result.status == status
    assert result.period == pytest.approx(period, rel=2e-3)


@only_if_thorough
def test_roessler_at_default_tolerances():
    times = np.arange(0, 1000, 0.1)
    x = [loose_run(roessler, 3.5, (1 + 1e-12 * k, 1, 1), times)[0] for k in range(4)]
    result = periodicity.test(x, dt=0.1, transient="auto")
    np.testing.assert_allclose(result.period, 11.545, rtol=2e-3)
    np.testing.assert_array_equal(result.peaks, 2)
    # The last bits of the start decide whether a run is strictly periodic, as one in eight is.
    nearly = result.status == "nearly_periodic"
    assert nearly.any()
    np.testing.assert_array_equal(result.periodic, ~nearly)


FLAWS = {
    "noise": lambda u: sine(u) + 1e-3 * noise(u.size),
    "fading amplitude": lambda u: sine(u) * (1 + 4e-3 * np.exp(-u / 30)),
    "fading alternation": lambda u: sine(u) + 4e-3 * np.exp(-u / 300) * sine(u / 2 + 0.2),
    "slight torus": lambda u: sine(u) * (1 + 3e-3 * sine(u * (3 - 5**0.5) / 2)),
    "noisy spikes": lambda u: spikes(u, 0.1) + 1e-3 * noise(u.size),
    "noisy square wave": lambda u: square(u) + 1e-3 * noise(u.size),
    "dithered whole numbers": lambda u: np.round(400 * sine(u) + noise(u.size)).astype(int),
}


@pytest.mark.parametrize("cycle", CYCLES)
@pytest.mark.parametrize("flaw", FLAWS)
def test_small_flaws_leave_the_period_and_tell_the_allowance(flaw, cycle):
    x = FLAWS[flaw](phases(cycle, 200))
    result = periodicity.test(x)
    assert_period(result, "nearly_periodic", cycle)
    assert result.allowance <= 0.01 * np.ptp(x) * (1 + 1e-12)
    exact = periodicity.test(x, sigma=result.allowance, near=None)
    assert tuple(exact.fractions) == tuple(result.fractions)
    assert exact.peaks == result.peaks == 1
    too_strict = periodicity.test(x, sigma=result.allowance / 2.01, near=None)
    assert not too_strict.period < 1.5 * cycle


@pytest.mark.parametrize("flaw", ["noise", "fading amplitude", "fading alternation"])
def test_false_multiple_without_a_period_in_reach_is_aperiodic(flaw):
    x = FLAWS[flaw](phases(23.71, 200))
    assert periodicity.test(x, near=None).period > 1.9 * 23.71
    for near in (0, 1e-6):
        result = periodicity.test(x, near=near)
        assert result.status == "aperiodic"
        assert np.isnan(result.period)
        assert result.peaks == 0
        assert result.allowance < 1e-8


def test_near_is_a_share_of_the_range():
    x = 1000 + 5 * sine(phases(61.803, 50)) + 0.1 * noise(3090)
    assert periodicity.test(x).status == "aperiodic"
    assert_period(periodicity.test(x, near=0.05), "nearly_periodic", 61.803)
    assert_period(periodicity.test(x, sigma=0.2), "periodic", 61.803)


def test_an_allowance_just_too_small_gives_no_multiple():
    x = sine(phases(23.71, 300)) + 0.02 * np.random.default_rng(0).normal(size=7113)
    multiples = 0
    for sigma in np.linspace(0.04, 0.16, 25):
        multiples += periodicity.test(x, sigma=sigma, near=None).period > 30
        assert not periodicity.test(x, sigma=sigma).period > 30
    assert multiples > 3
    assert_period(periodicity.test(x, sigma=0.16), "periodic", 23.71)


EXACT = {
    "doubling": (2, lambda u: sine(u) + 0.01 * sine(u / 2 + 0.2)),
    "doubling in float32": (2, lambda u: np.float32(sine(u) + 0.01 * sine(u / 2 + 0.2))),
    "slow modulation": (6, lambda u: sine(u) * (1 + 0.01 * sine(u / 6))),
    "alternating amplitude": (2, lambda u: sine(u) * (1 + 0.005 * alternating(u))),
    "square wave of two heights": (2, lambda u: square(u) * (1 + 0.002 * alternating(u))),
    "square wave of two widths": (2, lambda u: square(u, 0.4 + 0.15 * alternating(u))),
    "sawtooth of two heights": (2, lambda u: u % 1 * (1 + 0.05 * alternating(u))),
    "spikes of two heights": (2, lambda u: spikes(u) * (1 + 0.02 * sine(u / 2 + 0.25))),
    "burst": (8, lambda u: square(u) * (u % 8 < 5)),
    "one pulse missing": (40, lambda u: square(u) * (u % 40 < 39)),
    "one spike higher": (90, lambda u: spikes(u + 0.5, 0.1) * (1 + 0.05 * (u % 90 < 1))),
    "slow beat": (150, lambda u: sine(u) + 0.5 * sine(u * 149 / 150)),
    "quantised": (3, lambda u: np.round(20 * sine(u) + 9 * sine(u / 3))),
}


@pytest.mark.parametrize("cycle", CYCLES)
@pytest.mark.parametrize("shape", EXACT)
def test_exactly_periodic_series_keep_their_period(shape, cycle):
    cycles, signal = EXACT[shape]
    x = signal(phases(cycle, 30 * cycles))
    result = periodicity.test(x)
    assert_period(result, "periodic", cycles * cycle)
    assert periodicity.complies(x, result.period)


@pytest.mark.parametrize("split", [1e-3, 1e-5, 1e-7])
def test_tiny_splits_that_the_data_resolve(split):
    u = phases(300, 40)
    assert_period(periodicity.test(sine(u) + split * sine(u / 2 + 0.2)), "periodic", 600)


def test_split_that_the_criterion_overlooks():
    u = phases(17.37, 8)
    x = sine(u) + 1e-3 * sine(u / 2 + 0.2)
    assert periodicity.test(x, near=None).period == pytest.approx(17.37, rel=2e-3)
    result = periodicity.test(x)
    assert result.status == "periodic"
    assert result.period_lower < 34.74 < result.period_upper
    assert tuple(result.fractions) == tuple(periodicity.test(x, near=None, min_period=27).fractions)
    assert periodicity.test(x, sigma=0.01).peaks == 1


@pytest.mark.parametrize("cycle", [20.5, 61.5])
def test_rounding_that_repeats_every_other_period_is_no_split(cycle):
    assert_period(periodicity.test(np.round(100 * sine(phases(cycle, 40)))), "periodic", cycle)


def test_noisy_slow_beat():
    u = phases(23.71, 600)
    x = sine(u) + 0.5 * sine(u * 99 / 100) + 1e-4 * noise(u.size)
    assert periodicity.test(x).period == pytest.approx(2371, rel=1e-4)


def test_noisy_doubling_keeps_its_period_though_half_complies_within_near():
    u = phases(61.803, 200)
    x = sine(u) + 4e-3 * sine(u / 2 + 0.2) + 2e-4 * noise(u.size)
    assert periodicity.test(x, sigma=0.02).peaks == 1
    assert_period(periodicity.test(x), "nearly_periodic", 2 * 61.803)


def test_split_that_levels_off_is_a_doubling():
    u = phases(61.803, 200)
    x = sine(u) + 4e-3 * (1 + 0.3 * np.exp(-u / 30)) * sine(u / 2 + 0.2)
    assert periodicity.test(x).period == pytest.approx(2 * 61.803, rel=1e-3)


@pytest.mark.parametrize(("c", "peaks"), [(2.7, 1), (2.86, 2), (3.85, 4), (4.15, 8)])
def test_roessler_cascade(c, peaks):
    x = run(roessler, c, (1, 1, 1), np.arange(0, 3000, 0.1), 1e-9)[0]
    result = periodicity.test(x, dt=0.1, transient=2200)
    assert result.peaks == peaks
    assert result.period == pytest.approx(5.78 * peaks, rel=0.01)


def test_tori_do_not_pass_for_long_periods():
    rng = np.random.default_rng(0)
    u = phases(11.3, 400)
    x = sine(u) + 0.5 * sine(u * rng.uniform(0.2, 0.95, (200, 1)))
    assert periodicity.test(x, near=None).periodic.sum() > 20
    # Now and then a ratio of frequencies is too close to a simple fraction to tell.
    assert periodicity.test(x).periodic.sum() <= 4
    assert_period(periodicity.test(sine(u) + 0.5 * sine(u * 7 / 11)), "periodic", 11 * 11.3)


def test_small_peak_as_high_as_near():
    u = phases(61.803, 100)
    bump = np.linspace(0.019, 0.021, 9)[:, None] * spikes(u + 0.5, 0.05)
    x = 2 * spikes(u) + bump + 3e-4 * noise(u.size)
    result = periodicity.test(x)
    np.testing.assert_array_equal(result.status, "nearly_periodic")
    np.testing.assert_allclose(result.period, 61.803, rtol=1e-3)


def test_multiple_that_min_period_asks_for_is_not_false():
    assert_period(periodicity.test(sine(phases(23.71, 50)), min_period=50), "periodic", 3 * 23.71)


@pytest.mark.parametrize("factor", [-1.0, 2.0**-900, 2.0**1023])
def test_scale_changes_nothing(factor):
    u = phases(23.71, 200)
    x = np.stack([FLAWS["noise"](u), FLAWS["fading alternation"](u), EXACT["doubling"][1](u)])
    result, scaled = periodicity.test(x), periodicity.test(factor * x)
    np.testing.assert_array_equal(scaled.status, result.status)
    np.testing.assert_array_equal(scaled.fractions, result.fractions)


@pytest.mark.filterwarnings("ignore::periodicity.TransientWarning")
@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("transient", [None, "auto"])
def test_every_reported_period_complies_in_short_series(transient, discrete):
    rng = np.random.default_rng(1)
    periods = 0
    for n in range(3, 70):
        u = np.arange(n) / rng.uniform(2, n / 2 + 2, (12, 1))
        x = sine(u) + rng.normal(size=(12, 1)) * sine(3 * u) + 3e-3 * rng.normal(size=u.shape)
        x[::3] = np.resize(rng.integers(0, 4, rng.integers(2, 9)), n)
        result = periodicity.test(x, transient=transient, discrete=discrete)
        for i in np.flatnonzero(result.period > 1):
            part = x[i, int(result.onset[i]) if transient else 0 :]
            period, sigma = result.period[i], result.allowance[i]
            if discrete:
                assert all(np.ptp(part[k :: int(period)]) <= sigma for k in range(int(period)))
            else:
                # A midpoint may be the border between two leaves.
                inside = np.clip(period - 1e-9, result.period_lower[i] + 1e-9, None)
                assert periodicity.complies(part, inside, sigma=sigma)
            periods += 1
    assert periods > 100
