"""What ``details=True`` adds, and in which units. The numbers are tested in tests/regime."""

import numpy as np
import pandas as pd
import pint_xarray  # noqa: F401
import pytest
import xarray as xr

import periodicity
from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS, REASONS
from periodicity._xarray.time_scale import TimeScale
from tests.effort import crossed
from tests.xarray_layer import test_stored
from tests.xarray_layer.sweeps import sweep
from tests.xarray_layer.test_describe import network
from tests.xarray_layer.test_stored import AXES, round_trip

pytestmark = test_stored.pytestmark

STEPS = np.arange(4000)
WAVE = np.sin(STEPS / 5)
RING, TORUS = np.exp(-STEPS / 2000) * WAVE, WAVE * (1 + 0.3 * np.sin(STEPS / 5 / np.e**2))
RUNS = xr.DataArray([RING, WAVE, TORUS], dims=("k", "time"), name="x")


def test_details_change_nothing_else():
    plain, detailed = (RUNS.periodicity.describe(details=flag) for flag in (False, True))
    xr.testing.assert_identical(detailed.drop_vars(list(DETAIL_FIELDS)), plain)
    assert set(detailed.reason.values) <= set(REASONS)
    pd.testing.assert_frame_equal(*(r.periodicity.transitions("k") for r in (plain, detailed)))


def test_a_description_has_none_unless_asked():
    assert {getattr(periodicity.describe(WAVE), name) for name in DETAIL_FIELDS} == {None}
    built = periodicity.Description(**dict.fromkeys(DESCRIPTION_FIELDS, 0))
    assert {getattr(built, name) for name in DETAIL_FIELDS} == {None}
    one = periodicity.describe(WAVE, details=True)
    assert [type(getattr(one, name)) for name in DETAIL_FIELDS] == [str] + [float] * 5
    assert repr(one).startswith("<Description: periodic (proven), period 31.4")


def test_only_the_rate_and_the_duration_follow_the_step():
    samples, halves = (periodicity.describe(RUNS.values, dt=dt, details=True) for dt in (1, 0.5))
    assert samples.remaining[0] > 0 and samples.modulation[2] > 0
    assert samples.resolution == pytest.approx([10 * np.pi] * 3, rel=0.01)
    factors = {"residual": 1, "noise": 1, "resolution": 1, "modulation": 2, "remaining": 0.5}
    for name, factor in factors.items():
        np.testing.assert_allclose(getattr(halves, name), factor * getattr(samples, name))


def test_units_on_quantities():
    x = RUNS.assign_coords(time=STEPS / 2).pint.quantify("mV", time="ms")
    runs = x.periodicity.describe(details=True)
    plain = periodicity.describe(RUNS.values, dt=0.5, details=True)
    for name in DETAIL_FIELDS:
        np.testing.assert_array_equal(runs[name], getattr(plain, name))
    assert (runs.modulation.units, runs.remaining.units) == (runs.rate.units, runs.period.units)
    assert not any("units" in runs[name].attrs for name in ("residual", "noise", "resolution"))


def test_dates():
    x = RUNS.assign_coords(time=pd.date_range("2020", periods=len(STEPS), freq="h"))
    runs, plain = x.periodicity.describe(details=True), RUNS.periodicity.describe(details=True)
    np.testing.assert_allclose(runs.remaining / np.timedelta64(1, "h"), plain.remaining)
    np.testing.assert_allclose(runs.modulation * 3600, plain.modulation)
    np.testing.assert_allclose(runs.resolution, plain.resolution)
    assert runs.modulation.units == "1/s"


def test_a_duration_that_no_timedelta_holds_is_missing():
    time = pd.date_range("2020", periods=9, freq="h")
    scale = TimeScale.of(xr.Dataset(coords={"time": time}), "time", None)
    assert np.isnat(scale.durations(np.array([1, 1e30, np.inf]))).tolist() == [False, True, True]


def test_joint_details_are_shared_also_with_dask_and_in_trees():
    def call(obj):
        return obj.periodicity.describe(joint="node", details=True)

    expected = call(network())
    assert {expected[name].dims for name in DETAIL_FIELDS} == {("k",)}
    lazy = call(network().chunk(k=1, node=2, time=250))
    assert lazy.reason.chunks is not None
    xr.testing.assert_identical(lazy.compute(), expected)
    tree = call(xr.DataTree.from_dict({"a/b": network()}))
    xr.testing.assert_identical(tree["a/b"].to_dataset(), expected)


@crossed(2, engine=["netcdf4", "scipy", "zarr"], axis=AXES)
def test_round_trips(engine, axis, tmp_path):
    x = sweep().x.assign_coords(time=AXES[axis])
    x[0] *= np.exp(-np.arange(x.sizes["time"]) / 300)
    runs = x.periodicity.describe(details=True)
    back = round_trip(runs, engine, tmp_path)
    xr.testing.assert_identical(back, runs)
    pd.testing.assert_frame_equal(*(r.periodicity.transitions("k") for r in (back, runs)))


def test_a_sweep_over_noise_clashes_only_with_details():
    x = RUNS.rename(k="noise")
    assert x.periodicity.describe().regime.dims == ("noise",)
    with pytest.raises(ValueError, match=r"your own 'noise'.*prefix"):
        x.periodicity.describe(details=True)
    assert x.periodicity.describe(details=True, prefix="p").p_noise.dims == ("noise",)


@pytest.mark.parametrize("details", ["yes", 1, None, ["reason"]])
def test_details_must_be_a_truth_value(details):
    with pytest.raises(TypeError, match=r"details=.* give True or False"):
        periodicity.describe(WAVE, details=details)
    with pytest.raises(TypeError, match=r"details=.* give True or False"):
        RUNS.chunk().periodicity.describe(details=details)
