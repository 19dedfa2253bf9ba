"""What a thread keeps between series and between searches changes no result."""

from dataclasses import asdict

import numpy as np
import pytest

import periodicity
from periodicity._core.batch import Verdicts
from periodicity._engine.settings import Settings


def settling_runs(count, n):
    """Doubled cycles with transients and kinks of many sizes, which take many searches each."""
    rng = np.random.default_rng(0)
    t = np.arange(n)
    period, split, decay, ripple = rng.uniform([9, -4, 5, -3], [30, 0, 40, 0], (1, count, 4)).T
    phase = 2 * np.pi * t / period
    transient = np.exp(-t / decay) * (1 + 10**ripple * np.sin(2.5 * t))
    return np.sin(phase) + 10**split * np.sin(phase / 2) + transient


@pytest.mark.parametrize("call", [periodicity.test, periodicity.describe])
def test_a_run_gets_the_same_results_alone_as_in_a_sweep(call):
    x = settling_runs(40, 1500)
    x[1::2] = x[::2]
    x[1::2, -200] += 0.01  # it asks its neighbour's questions, and must get other answers
    together = asdict(call(x, transient="auto", workers=1))
    assert len(set(together["status"])) > 1
    for index, run in enumerate(x):
        for name, value in asdict(call(run, transient="auto")).items():
            if value is not None:
                np.testing.assert_array_equal(together[name][index], value, name)


@pytest.mark.parametrize("joint", [False, True])
def test_series_that_pass_through_one_buffer_each_get_their_own_fold(joint):
    clean = np.sin(np.arange(2000) / 9.1).astype(np.float32)  # so that it is converted
    spoilt = clean.copy()
    spoilt[1001] += 0.02  # which adds no turning point, and escapes the probes
    options = {"sigma": 1e-5, "near": None, "max_period": 80, "workers": 1}
    found = periodicity.test(np.array([clean] * 11 + [spoilt]), joint=joint, **options)
    np.testing.assert_array_equal(found.periodic, False if joint else [True] * 11 + [False])


def test_the_part_from_the_onset_on_complies_by_itself():
    x = settling_runs(60, 1500)
    found = periodicity.test(x, sigma=1e-6, near=None, transient="auto")
    assert found.periodic.sum() > 40
    for index in np.flatnonzero(found.periodic):
        part = x[index, int(found.onset[index]) :]
        assert periodicity.complies(part, found.period[index], sigma=1e-6)


def test_a_part_that_begins_well_before_the_onset_does_not():
    n = 1500
    x = settling_runs(60, n)
    found = periodicity.test(x, sigma=1e-6, near=None, transient="auto")
    earlier = found.onset - np.minimum(found.period, n // 64)  # the precision of the onset
    assert (earlier >= 0).sum() > 40
    for index in np.flatnonzero(earlier >= 0):
        part = x[index, int(earlier[index]) :]
        assert not periodicity.complies(part, found.period[index], sigma=1e-6)


def test_the_onset_follows_a_wrong_sample_that_only_a_full_check_finds():
    n, period = 4000, 2 * np.pi * 9.1
    slopes = np.round(period * np.arange(2, 34)).astype(int)  # where it adds no turning point
    x = np.tile(np.sin(2 * np.pi * np.arange(n) / period), (2, len(slopes), 1))
    x[:, np.arange(len(slopes)), slopes] += [[0.02], [-0.02]]
    found = periodicity.test(x, sigma=1e-6, near=None, transient="auto")
    assert (slopes < found.onset).all()
    assert (found.onset <= slopes + period).all()


@pytest.mark.parametrize("dtype", [float, np.float32, ">f8"])
@pytest.mark.parametrize("n", [63, 64, 65])
@pytest.mark.parametrize("width", [2, 7, 64, 1000])
def test_tiles_of_any_width(width, n, dtype):
    x = np.sin(2 * np.pi * np.arange(n) / np.linspace(5, 25, 150)[:, None]).astype(dtype)
    settings = Settings.from_options(n, near=None)

    def periods(values):
        job = Verdicts([(values, None, np.full(len(x), 1e-5), None)], 1, settings)
        worker = job.worker(width)
        for start in (100, 0):  # a batch may end within a tile
            worker.run(start, start + 100)
        return job.numbers[0]

    assert np.isfinite(periods(x)).all()
    np.testing.assert_array_equal(periods(np.asfortranarray(x)), periods(x))
