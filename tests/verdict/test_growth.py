"""Linear time with the options that choose between periods, guarded by counting work."""

import numpy as np
import pytest

from benchmarks.families import FAMILIES, HOSTILE, sine, three_values, uniform
from periodicity._core.batch import Verdicts
from periodicity._engine.settings import Settings

# The one left out is searched at many allowances, each costly; core/test_growth.py has one.
LINEAR = {name: f for name, f in (FAMILIES | HOSTILE).items() if not name.startswith("two values")}


def work_per_sample(x, sigma, **options):
    settings = Settings.from_options(x.size, **options)
    worker = Verdicts([(x, None, np.array(sigma), None)], 0, settings).worker()
    worker.run(0, 1)
    return worker.work / x.size


@pytest.mark.parametrize("name", LINEAR)
@pytest.mark.parametrize("n", [3 * 10**4, 3 * 10**5])
def test_work_per_sample_is_bounded(name, n):
    x = LINEAR[name].make(n)
    for sigma in (1e-9, LINEAR[name].sigma):
        for transient in (None, "auto"):
            assert work_per_sample(x, sigma, transient=transient) < 100
            assert work_per_sample(x, sigma, transient=transient, discrete=True) < 30


@pytest.mark.parametrize("width", [1e-3, 1e-2])
@pytest.mark.parametrize("pattern", [lambda t: t % 2, three_values, lambda t: t % 10.37 < 5])
def test_noisy_patterns_rule_out_their_multiples_cheaply(pattern, width):
    t = np.arange(10**5, dtype=float)
    assert work_per_sample(pattern(t) + uniform(t, width), 1e-9) < 20


def test_chaos_takes_little_more_than_its_range_and_one_scan():
    assert work_per_sample(FAMILIES["Rössler chaos"].make(10**5), 1e-9) < 2.1


def test_the_search_for_an_onset_scans_the_run_once():
    t = np.arange(10**5, dtype=float)
    assert work_per_sample(sine(t) + np.exp(-t / 1000), 1e-9, transient="auto") < 7
