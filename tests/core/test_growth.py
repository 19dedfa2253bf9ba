"""Linear time, guarded by counting the samples and turning points that the core visits."""

import numpy as np
import pytest

from benchmarks.families import FAMILIES, HOSTILE, PERIOD, sine
from periodicity._core.batch import Verdicts
from periodicity._engine.settings import Settings


def work_per_sample(x, sigma, **options):
    settings = Settings.from_options(x.shape[-1], near=None, **options)
    worker = Verdicts([(x, None, np.full(x.shape[:-1], float(sigma)), None)], 0, settings).worker()
    worker.run(0, 1)
    return worker.work / x.size


def test_a_clean_cycle_takes_a_few_passes():
    assert 3 <= work_per_sample(FAMILIES["sine, period 287"].make(10**5), 0) < 4.5


@pytest.mark.parametrize("name", ["three values repeating", "sine, period 22/3"])
def test_a_simple_fraction_takes_a_check_on_each_side_and_little_else(name):
    assert work_per_sample(FAMILIES[name].make(10**5), 0) < 5.2


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("n", [10**4, 2 * 10**5])
def test_families(name, n):
    x = FAMILIES[name].make(n)
    assert work_per_sample(x, 0) < 12
    assert work_per_sample(x, FAMILIES[name].sigma) < 12


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_families(name):
    assert work_per_sample(HOSTILE[name].make(3 * 10**5), HOSTILE[name].sigma) < 50


@pytest.mark.parametrize("spikes", [{0.5: 1}, {0.3: -1, 0.4: 1, 0.7: -1, 0.9: 1}])
def test_spikes_that_comply_with_a_quarter_of_all_periods(spikes):
    x = np.zeros(10**5)
    for place, height in spikes.items():
        x[int(place * x.size)] = height
    assert work_per_sample(x, 0, max_period=x.size - 1) < 50


@pytest.mark.parametrize("periods", [(PERIOD, PERIOD * 2**0.5), (7.3, 11.9, 3.1416, 29.01, PERIOD)])
def test_joint_members_that_are_each_periodic(periods):
    t = np.arange(2 * 10**5, dtype=float)
    assert work_per_sample(np.array([sine(t, period) for period in periods]), 1e-9) < 12
