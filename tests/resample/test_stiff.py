"""Runs whose shortest steps are far shorter than their peaks need."""

import dask
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp

from periodicity._resample.peaks import narrowest_peak
from periodicity._xarray.resampling import from_runs, resample

pytestmark = pytest.mark.filterwarnings("error")

AROUND = np.concatenate([-np.geomspace(1e-9, 0.4, 150), np.geomspace(1e-9, 0.4, 150)])
CENTRES = np.arange(0.5, 20)
STAMPS = np.sort(np.add.outer(CENTRES, AROUND), None)


def pulses(t, width):
    return np.exp(-(((t % 1 - 0.5) / width) ** 2))


def tip(width):
    """How long a pulse stays within 1% of its height."""
    return 2 * width * np.sqrt(-np.log(0.99))


@pytest.mark.parametrize("factor", [1, -1e-200, 1e200j])
def test_the_width_of_a_peak(factor):
    widths = np.array([0.05, 1e-3, 1e-6])
    found = narrowest_peak(factor * pulses(STAMPS, widths[:, None]), STAMPS, with_ends=True)
    assert_allclose(found, tip(widths), rtol=0.02)


def test_what_is_no_peak():
    rounding = 1 + 1e-15 * np.random.default_rng(0).integers(3, size=len(STAMPS))
    series = np.array([0 * STAMPS, STAMPS, STAMPS // 1.5, rounding, np.nan * STAMPS])
    assert (narrowest_peak(series, STAMPS, with_ends=True) > 0.1).all()


def test_a_violent_start_hides_no_later_peak():
    x = pulses(STAMPS, 1e-3) + 90 * np.exp(-STAMPS * 30) / np.exp(-STAMPS[0] * 30)
    assert narrowest_peak(x, STAMPS, with_ends=True) == pytest.approx(tip(1e-3), rel=0.05)


def test_the_coarsest_step_that_keeps_the_peaks():
    sweep = from_runs((STAMPS, pulses(STAMPS, width)) for width in (0.05, 0.002))
    assert 0.9 * tip(0.002) < sweep.time[1] - sweep.time[0] <= tip(0.002)
    assert sweep.groupby(sweep.time // 1).max().min() >= 0.99


@pytest.mark.parametrize(("width", "is_kept"), [(1e-3, True), (1e-7, False)])
def test_a_spike_at_the_start_is_kept_if_it_fits(width, is_kept):
    stamps = np.append(STAMPS, np.arange(20, 100, 0.2))
    x = from_runs((stamps, (stamps < 1) * pulses(stamps, width)))
    assert (x.max() >= 0.99) == is_kept


@pytest.mark.parametrize("has_own_times", [False, True])
@pytest.mark.parametrize("chunks", [None, {"time": 1000, "k": 1}])
def test_labelled_data_get_the_same_step(has_own_times, chunks):
    values = pulses(STAMPS, np.array([[0.05], [0.002]]))
    t = xr.Variable(["k", "time"], [STAMPS, STAMPS]) if has_own_times else ("time", STAMPS)
    ds = xr.Dataset({"x": (["k", "time"], values), "high": ("time", values[1] > 0.5)}, {"t": t})
    even = resample(ds.chunk(chunks) if chunks else ds, time="t")
    assert dask.is_dask_collection(even.x) == bool(chunks)
    assert_allclose(even.x, from_runs((STAMPS, values)), atol=1e-9)


def test_the_nodes_of_a_tree_stay_aligned_whatever_their_peaks():
    nodes = {
        f"/{width}": xr.Dataset({"x": ("time", pulses(STAMPS, width))}) for width in (1, 0.002)
    }
    even = resample(xr.DataTree.from_dict({"/": xr.Dataset(coords={"time": STAMPS})} | nodes))
    assert_array_equal(even.time, from_runs((STAMPS, pulses(STAMPS, 0.002))).time)


def test_a_padded_run_that_escapes_does_not_set_the_step():
    calm = np.cumsum(np.random.default_rng(0).uniform(0.1, 0.3, 2000))
    escaping = np.pad(2 - np.geomspace(1, 1e-6, 100), (0, 1900), constant_values=np.nan)
    t = xr.DataArray([calm, escaping], dims=["run", "time"])
    runs = xr.concat([np.sin(t[0]), 1 / (2 - t[1])], "run").assign_coords(t=t)
    assert_array_equal(resample(runs, time="t").time, resample(runs[0], time="t").time)


def brusselator(t, y, b):
    return 1 - (b + 1) * y[0] + y[0] ** 2 * y[1], b * y[0] - y[0] ** 2 * y[1]


def reactor(t, y, damkoehler):
    """A cooled, stirred tank: the share that has reacted, and the temperature."""
    rate = damkoehler * (1 - y[0]) * np.exp(y[1])
    return rate - y[0], 22 * rate - 4 * y[1]


@pytest.mark.parametrize(
    ("slope", "values", "duration"), [(brusselator, [1.5, 20], 900), (reactor, [0.03, 0.085], 50)]
)
def test_a_stiff_sweep_is_described_without_a_step(slope, values, duration):
    runs = [
        solve_ivp(slope, (0, duration), [0.1, 0.1], "LSODA", args=[value], rtol=1e-7, atol=1e-9)
        for value in values
    ]
    sweep = from_runs(runs)
    assert sweep.sizes["time"] < 200_000
    t, y = runs[1].t, runs[1].y
    assert (abs(sweep[1].max("time") - y.max(axis=1)) < 0.01 * np.ptp(y, axis=1)).all()

    found = sweep.periodicity.describe(joint="variable")
    assert found.regime.values.tolist() == ["fixed_point", "periodic"]
    # A stamp times a rise only to within its step, so take the mean of several cycles.
    late = y[0, t > duration / 2]
    fronts = t[1:][np.diff((y[0] > 0.2 * late.min() + 0.8 * late.max()).astype(int)) > 0]
    assert found.period[1].item() == pytest.approx(np.diff(fronts)[-8:].mean(), rel=1e-3)
