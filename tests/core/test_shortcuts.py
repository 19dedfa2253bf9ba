"""The search against a plain one, on series long enough to reach its shortcuts and vector code."""

import numpy as np
import pytest

import periodicity
from benchmarks.families import FAMILIES, HOSTILE

from ..effort import THOROUGH, crossed, only_if_thorough
from .conftest import KERNELS

ALL_FAMILIES = FAMILIES | HOSTILE


@pytest.fixture
def compare(plain_search, monkeypatch):
    """Assert that all kernels give the plain search's answer. Returns whether that is a period."""

    def check(x, sigma, max_period):
        varying = [member for member in np.atleast_2d(x) if np.ptp(member) > sigma]
        expected = plain_search(varying, sigma, max_period) if varying else (0, 0, 0, 0)
        for portable in KERNELS:
            monkeypatch.setenv("PERIODICITY_PORTABLE", portable)
            result = periodicity.test(x, sigma=sigma, max_period=max_period, near=None, joint=True)
            assert tuple(result.fractions) == expected
        return any(expected)

    return check


def random_cycle(rng, n, period):
    phase = (np.arange(n) / period + rng.random()) % 1
    sine = np.sin(2 * np.pi * phase)
    shapes = [
        sine,
        sine + rng.random() * np.sin(2 * np.pi * rng.integers(2, 5) * phase + 1),
        sine * np.exp(-np.arange(n) / n * 10 ** rng.uniform(-4, 2)),
        np.maximum(sine - rng.random(), 0),
        np.interp(phase, np.sort(rng.random(5)), rng.normal(size=5), period=1),
        (phase < rng.random()).astype(float),
        phase,
    ]
    return shapes[rng.integers(len(shapes))]


def random_state(rng, n):
    """Cycles with related periods, and often noise near the allowance, an outlier, or ties."""
    period = 2 * (n / 2) ** rng.random()
    if rng.random() < 0.3:
        steps = rng.integers(1, 4)
        period = round(period * steps) / steps
    members = rng.choice([1, 1, 1, 2, 3])
    x = np.array([random_cycle(rng, n, period * rng.choice([1, 1.5, 2])) for _ in range(members)])
    sigma = 0 if rng.random() < 0.3 else 10 ** rng.uniform(-3, 0.3)
    if rng.random() < 0.4:
        x += rng.random(x.shape) * (sigma or 1e-3) * rng.choice([0.3, 0.9, 1, 1.05, 1.3])
    if rng.random() < 0.2:
        x[0, rng.integers(n)] += rng.normal() * 10 ** rng.uniform(-3, 0)
    if rng.random() < 0.4:
        quantum = 2.0 ** -rng.integers(7)
        x, sigma = np.round(x / quantum) * quantum, round(sigma / quantum) * quantum
    return x, sigma


@pytest.mark.parametrize("name", ALL_FAMILIES)
def test_every_family(name, compare):
    family = ALL_FAMILIES[name]
    for sigma in (0, family.sigma):
        compare(family.make(701 if THOROUGH else 401), sigma, 350 if THOROUGH else 200)
        compare(family.make(240), sigma, 239)


@pytest.mark.parametrize(
    "name",
    [
        "sine, period 287",
        "three peaks a period",
        "pulse train",
        "slowly growing sine",
        "one slightly wrong sample",
        "noisy sine",
        "noisy sine with a tall peak",
        "noisy square wave",
        "noise 5% over the allowance",
    ][:: 1 if THOROUGH else 3],
)
def test_long_periods_on_thousands_of_samples(name, compare):
    compare(ALL_FAMILIES[name].make(3001), ALL_FAMILIES[name].sigma, 1500)


@pytest.mark.parametrize("lanes", range(2, 20))
def test_every_remainder_of_lanes_and_samples(lanes, compare):
    rng = np.random.default_rng(lanes)
    for remainder in range(4) if THOROUGH else [lanes // 2 % 4]:
        n = 400 + 20 * lanes + remainder
        x = np.sin(2 * np.pi * np.arange(n) / (lanes + rng.random())) + rng.random(n) * 1e-3
        assert compare(x, 1e-3, lanes + 2)


def test_more_cells_than_are_reduced_at_once(compare):
    x = np.sin(2 * np.pi * np.arange(3000) / 530.3) + np.random.default_rng(0).random(3000) * 0.01
    assert compare(x, 0.01, 540)


@pytest.mark.parametrize("seed", range(8 if THOROUGH else 2))
def test_random_states(seed, compare):
    rng = np.random.default_rng(seed)
    found = 0
    for _ in range(100):
        n = int(20 * 25 ** rng.random())
        found += compare(*random_state(rng, n), rng.choice([n - 1, (n - 1) // 2]))
    assert 30 < found < 90


@pytest.mark.parametrize("seed", range(4 if THOROUGH else 1))
def test_spikes_whose_long_runs_may_have_holes(seed, compare):
    rng = np.random.default_rng(seed)
    for _ in range(1000):
        n, sigma = rng.integers(6, 50), rng.integers(5)
        x = rng.integers(0, sigma + 1, n) * rng.integers(2)
        for _ in range(rng.integers(1, 5)):
            x[rng.integers(n)] += rng.integers(-2 * sigma - 2, 2 * sigma + 3)
        compare(x, sigma, n - 1)


@crossed(3, pattern=[[0, 1], [0, 0.4, 1], [0, 1, 0.3, 0.7]], width=[1.2, 1.5, 10])
def test_short_patterns_whose_multiples_fail_by_triples(pattern, width, compare):
    n = 701
    x = np.resize(pattern, n) + width * 0.01 * np.random.default_rng(0).random(n)
    compare(x, 0.01, (n - 1) // 2)
    assert compare(x, 0.01, n - 1)


@pytest.mark.parametrize("seed", range(4 if THOROUGH else 1))
def test_short_patterns_with_rare_outliers_and_ties(seed, compare):
    rng = np.random.default_rng(seed)
    found = 0
    for _ in range(60):
        n, sigma = rng.integers(200, 330), rng.integers(3)
        noise = np.floor((sigma + 2) * rng.random(n) ** rng.choice([0.2, 1, 5]))
        pattern = [[0, 9], [0, 9], [0, 4, 9], [0, 0, 9], [0, 3]][rng.integers(5)]
        found += compare(np.resize(pattern, n) + noise, sigma, (n - 1) // 2)
    assert 10 < found < 60


@pytest.mark.parametrize("seed", range(4 if THOROUGH else 1))
def test_coarsely_sampled_peaks_of_changing_height(seed, compare):
    rng = np.random.default_rng(seed)
    found = 0
    for _ in range(1000):
        t = np.arange(rng.integers(10, 60))
        phase = 2 * np.pi * (t / rng.uniform(3, t.size / 2) + rng.random())
        wave = np.sin(phase) + 2 * rng.random() * np.sin(rng.integers(2, 4) * phase + 1)
        height = rng.choice([4, 9, 30]) * (1 + 0.3 * rng.random() * np.sin(t / rng.uniform(1, 9)))
        found += compare(np.round(height * wave), rng.integers(4), t.size - 1)
    assert found > 500


@only_if_thorough
def test_a_minimum_between_two_higher_ones_is_no_triple(plain_search):
    """Only the folds of two periods comply, and the search gets to them after many triples."""
    x = np.resize([0, 100, 50, 100], 274) + np.random.default_rng(0).integers(5, size=(60, 274))
    fractions = periodicity.test(x, sigma=0, near=None).fractions
    assert fractions.any()
    assert list(map(tuple, fractions)) == [plain_search(series, 0, 136) for series in x]


@pytest.mark.parametrize(
    ("x", "options"),
    [
        ([-17, 21, -5, 7, -18, 21, -2, 8, -14], {"sigma": 2}),  # a lower allowance adds moves
        ([3, 1, -5, -1, 5, 3, 2, 1, -5, -1, 4, 3, 4], {"sigma": 1}),  # or only changes the first
        # The second half, which is scanned first, begins at a corner.
        ([6, 5, 3, 8, 3, 2, 6, 4, 1, 7, 2, 1, 7], {"sigma": 2, "near": 0.1, "transient": "auto"}),
    ],
)
def test_what_is_kept_from_one_search_does_not_spoil_the_next(x, options, plain_search):
    twice = periodicity.test([x, x], **{"near": 0.3} | options)  # the second reuses the memory
    assert twice.peaks.all() and not np.any(twice.onset)
    expected = plain_search(x, twice.allowance[0], (len(x) - 1) // 2)
    assert list(map(tuple, twice.fractions)) == [expected, expected]


def test_failure_in_a_block_that_straddles_a_sampling_time(compare):
    compare([2, 0, 4, 3, 1, 7, 0, 3, 1, 1, 2, 0, 3, 1], 2, 13)


@pytest.mark.parametrize("dtype", [np.float64, np.float32] if THOROUGH else [np.float32])
def test_more_rejecting_members_than_stay_in_memory(dtype, compare):
    t = np.arange(1000)
    x = np.array([np.sin(2 * np.pi * t / 10.3)] * 12)
    rng = np.random.default_rng(0)
    for member in x:
        member[rng.integers(t.size)] += 0.05
    compare(x.astype(dtype), 1e-6, 499)
    periods = np.array([4, 6, 8, 9, 10, 12, 15, 18, 20, 24, 36, 40]) * 1.3
    assert compare(np.sin(2 * np.pi * t / periods[:, None]).astype(dtype), 1e-6, 499)


def test_all_kernels_give_the_same_verdicts_with_all_options(monkeypatch):
    rng = np.random.default_rng(0)
    statuses = set()
    for _ in range(400):
        x, sigma = random_state(rng, int(20 * 200 ** rng.random()))
        options = {"sigma": sigma, "joint": True, "transient": rng.choice([None, "auto"])}
        results = []
        for portable in KERNELS:
            monkeypatch.setenv("PERIODICITY_PORTABLE", portable)
            results.append(vars(periodicity.test(x, **options)))
        np.testing.assert_equal(results[1:], results[:-1])
        statuses.add(results[0]["status"])
    assert statuses == {"periodic", "nearly_periodic", "constant", "aperiodic"}
