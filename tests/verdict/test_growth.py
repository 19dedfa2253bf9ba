"""Linear time with the options that choose between periods, guarded by counting work."""

import numpy as np
import pytest

from benchmarks.families import FAMILIES, HOSTILE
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
