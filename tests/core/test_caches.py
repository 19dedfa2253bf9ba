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


def test_the_part_from_the_onset_on_complies_by_itself():
    x = settling_runs(60, 1500)
    found = periodicity.test(x, sigma=1e-6, near=None, transient="auto")
    assert found.periodic.sum() > 40
    for index in np.flatnonzero(found.periodic):
        part = x[index, int(found.onset[index]) :]
        assert periodicity.complies(part, found.period[index], sigma=1e-6)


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
