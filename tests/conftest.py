import gc
import math
import os
import signal

import numpy as np
import pytest
import scipy.integrate
from hypothesis import HealthCheck, settings

from periodicity._core.descriptions import Descriptions
from periodicity._engine import progress as _progress
from periodicity._engine import threads

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def nudge_the_solvers(seed):
    """Move every start by about 1e-13, which changes a run as another processor's rounding does."""
    solve_ivp, odeint = scipy.integrate.solve_ivp, scipy.integrate.odeint

    def nudged(y0):
        if not np.any(y0):
            return y0  # a run that starts at rest must stay there
        return y0 + np.random.default_rng(seed).uniform(-1e-13, 1e-13, np.shape(y0))

    scipy.integrate.solve_ivp = lambda f, span, y0, *a, **k: solve_ivp(f, span, nudged(y0), *a, **k)
    scipy.integrate.odeint = lambda f, y0, *a, **k: odeint(f, nudged(y0), *a, **k)


# Before the test modules import the solvers by name.
if nudge := os.environ.get("PERIODICITY_NUDGE"):
    nudge_the_solvers(int(nudge))


def pytest_configure():
    """The processes of `-n` fill the cores already, and idle threads of OpenBLAS spin."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """Spare the garbage collector the libraries and the collected tests, which stay to the end."""
    gc.freeze()


@pytest.fixture(autouse=True)
def no_bar_because_the_machine_is_busy(monkeypatch):
    monkeypatch.setattr(_progress, "DELAY_SECONDS", math.inf)


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_also_in_a_background_job():
    """A shell starts such a job with SIGINT ignored, and Python then leaves it so."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.fixture
def described(monkeypatch):
    """The number of runs in each job in which the core describes them, with extrema or without."""
    sizes, run = [], threads.run

    def counting(job, *arguments):
        if isinstance(job, Descriptions):
            sizes.append(job.size)
        run(job, *arguments)

    monkeypatch.setattr(threads, "run", counting)
    return sizes
