"""Small labelled sweeps whose answers are known."""

import warnings

import numpy as np
import xarray as xr

import periodicity

N = 600
STEP = 0.25
PERIODS = np.array([5.0, 7.389056099, 11.31])
STATUSES = ["periodic", "periodic", "periodic", "constant", "aperiodic", "invalid"]


def sine(period=25.0, n=N, time=None):
    """A sine with its period in samples."""
    coords = {} if time is None else {"time": time}
    size = n if time is None else len(time)
    return xr.DataArray(np.sin(2 * np.pi * np.arange(size) / period), coords, "time", "x")


def sweep():
    """`x` has each of STATUSES along k; `y` has half of its period."""
    time = np.arange(N) * STEP
    angle = 2 * np.pi * time / PERIODS[:, None]
    rest = np.stack([np.ones(N), np.random.default_rng(0).random(N), np.sin(time)])
    rest[2, 300] = np.nan
    return xr.Dataset(
        {
            "x": (("k", "time"), np.vstack([np.sin(angle), rest]), {"units": "mV"}),
            "y": (("k", "time"), np.vstack([np.cos(2 * angle), rest])),
        },
        {
            "k": ("k", np.arange(6) / 10, {"long_name": "coupling", "units": "nS"}),
            "time": ("time", time, {"units": "ms", "long_name": "model time"}),
        },
        {"model": "sines"},
    )


def coarse(count):
    """Runs of a wavering cycle of 4.3 samples, which are too few to tell what it does."""
    walks = np.random.default_rng(0).normal(size=(2, 4 * count, 1500)).cumsum(axis=-1) / 3
    x = np.sin(2 * np.pi * np.arange(1500) / 4.3 + walks[0] / 10) * (1 + np.sin(walks[1]) / 10)
    with warnings.catch_warnings(action="ignore", category=periodicity.SamplingWarning):
        reasons = periodicity.describe(x, details=True).reason
    return xr.DataArray(
        x[reasons == "too few samples a cycle"][:count], dims=("k", "time"), name="x"
    )


def settling(onset=200, period=25.0, time=None):
    """Noise, then a sine from sample `onset` on."""
    series = sine(period, time=time)
    series[:onset] = 3 + np.random.default_rng(1).random(onset)
    return series
