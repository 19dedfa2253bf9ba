"""`resample` on xarray's containers and every kind of time axis."""

import cftime
import dask
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

from periodicity._xarray.resampling import resample

pytestmark = pytest.mark.filterwarnings("error")

TICKS = np.cumsum([0, *np.random.default_rng(0).integers(2, 20, 400)])
TIME = TICKS / 100
SINE = xr.DataArray(
    np.sin(TIME), {"time": ("time", TIME, {"units": "s"})}, name="x", attrs={"a": 1}
)


def sweep():
    """Two runs with their own times, of which the second is shorter."""
    t = xr.DataArray([TIME, np.where(TIME < 30, 0.9 * TIME, np.nan)], {"k": [1, 2]}, ["k", "time"])
    return xr.Dataset(
        {"x": np.sin(t) * xr.DataArray([1, 2, 3], dims="node"), "c": t.k * 2}, {"t": t}
    )


def test_names_and_attributes_stay_and_the_input_is_unchanged():
    before = SINE.copy(deep=True)
    even = resample(SINE)
    assert (even.name, even.attrs, even.time.attrs) == ("x", {"a": 1}, {"units": "s"})
    assert_allclose(even, np.sin(even.time), atol=1e-4)
    xr.testing.assert_identical(SINE, before)
    xr.testing.assert_identical(resample(even), even)
    xr.testing.assert_identical(resample(even[::-1]), even)
    xr.testing.assert_identical(resample(SINE[::-1]), even)


def test_earlier_results_are_dropped():
    assert list(resample(resample(SINE).periodicity.test(), step=0.5).coords) == ["time"]


@pytest.mark.parametrize("name", ["t", "time"])
def test_runs_with_their_own_times(name):
    runs = sweep()
    runs = runs.drop_vars("t").assign_coords({name: runs.t.variable})
    even = resample(runs, time=name)
    assert even.x.dims == ("k", "time", "node")
    assert_array_equal(even[name], even.time)
    xr.testing.assert_identical(even.c, runs.c)
    ends = runs[name].max("time")
    expected = (np.sin(even.time) * xr.DataArray([1, 2, 3], dims="node")).where(
        even.time <= ends + 1e-9
    )
    assert_allclose(even.x, expected.transpose(*even.x.dims), atol=3e-4)
    assert_allclose(even.periodicity.classify().x_period, 2 * np.pi, rtol=2e-3)


@pytest.mark.parametrize("step", [None, 0.05])
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("is_tree", [False, True])
def test_an_even_clock_becomes_a_coordinate(step, direction, is_tree):
    t = np.arange(1000)[::direction] / 10
    ds = xr.Dataset({"x": ("row", np.sin(t)), "t": ("row", t)})
    even = resample(xr.DataTree(ds) if is_tree else ds, "row", "t", step)
    assert (list(even.data_vars), list(ds.data_vars)) == (["x"], ["x", "t"])
    assert_array_equal(even.t, even.row)
    assert even.periodicity.describe("row", joint=True).regime.item() == "periodic"


@pytest.mark.parametrize("chunks", [{"time": 50}, {"k": 1, "node": 2}])
def test_dask_stays_lazy(chunks):
    def refuse(*args, **kwargs):
        raise AssertionError("computed")

    runs = sweep()
    with dask.config.set(scheduler=refuse):
        lazy = resample(runs.assign(x=runs.x.variable.chunk(chunks)), time="t")
    assert lazy.x.chunks is not None
    xr.testing.assert_identical(lazy.compute(), resample(runs, time="t"))
    xr.testing.assert_identical(resample(runs.chunk(chunks), time="t").compute(), lazy.compute())


def test_chunks_do_not_grow_with_the_grid():
    many = SINE.expand_dims(run=2000).chunk()
    assert np.prod(resample(many, step=1e-4).data.chunksize) * 8 <= 2**27


def test_a_tree_shares_its_inherited_time():
    nodes = {
        "/": xr.Dataset(coords=SINE.coords),
        "/a": SINE.to_dataset(),
        "/a/b": (2 * SINE).to_dataset(name="y"),
    }
    even = resample(xr.DataTree.from_dict(nodes))
    xr.testing.assert_identical(even["a"].x, resample(SINE))
    assert_array_equal(even["a/b"].y, 2 * resample(SINE))


def test_a_node_takes_the_times_of_its_parent():
    runs = sweep()
    tree = xr.DataTree.from_dict({"/": runs[["t"]], "/a": runs.drop_vars("t")})
    assert_array_equal(resample(tree, time="t")["a"].x, resample(runs, time="t").x)


def test_branches_have_their_own_grids():
    tree = xr.DataTree.from_dict({"a": SINE.to_dataset(), "b": SINE[::2].to_dataset(), "c": None})
    xr.testing.assert_identical(resample(tree)["b"].x, resample(SINE[::2]))


START = pd.Timestamp("2024-03-31")
MINUTES = pd.to_timedelta(TICKS, "min")


@pytest.mark.parametrize(
    "stamps",
    [
        (START + MINUTES).as_unit("ns"),
        (START + MINUTES).as_unit("s"),
        (START + MINUTES).tz_localize("UTC").tz_convert("Europe/Berlin"),
        (START + MINUTES).to_period("min"),
        MINUTES,
        cftime.DatetimeNoLeap(1, 1, 1) + MINUTES.to_pytimedelta(),
    ],
    ids=["ns", "s", "zone", "periods", "timedeltas", "cftime"],
)
def test_dates(stamps):
    x = SINE.assign_coords(time=stamps)
    even = resample(x, step="5min")
    assert_allclose(even, np.sin(np.arange(even.size) / 20), atol=1e-4)
    index = even.indexes["time"]
    assert index[0] == (stamps[0].to_timestamp() if hasattr(stamps, "to_timestamp") else stamps[0])
    assert index[-1] - index[-2] == pd.Timedelta("5min")
    assert getattr(index, "tz", None) == getattr(stamps, "tz", None)
    period = resample(x).periodicity.classify().period / np.timedelta64(100, "m")
    assert period == pytest.approx(2 * np.pi, rel=1e-3)


def test_a_step_may_be_finer_than_the_dates():
    x = SINE.assign_coords(time=np.datetime64("1000-01-01", "s") + TICKS)
    assert (np.diff(resample(x, step="250ms").time) == np.timedelta64(250, "ms")).all()
    with pytest.raises(ValueError, match="step is under 1 us"):
        resample(x, step="1ns")
    with pytest.raises(TypeError, match="step=5 has no unit"):
        resample(x, step=5)


def test_long_integers_keep_their_digits():
    even = resample(SINE.assign_coords(time=1_700_000_000_000_000_001 + 100 * TICKS))
    assert even.time.item(0) == 1_700_000_000_000_000_001
    assert len(set(np.diff(even.time))) == 1


def test_quantities():
    units = pint.UnitRegistry(force_ndarray_like=True)
    x = xr.DataArray(SINE.values * units.mV, {"t": ("time", TIME * units.s)}, "time")
    even = resample(x, time="t", step=50 * units.ms)
    assert even.data.units == units.mV
    assert even.time.units == "second"
    assert_allclose(even.data.magnitude, resample(SINE, step=0.05), atol=1e-12)


def test_types_and_what_is_no_number():
    ds = xr.Dataset(
        {
            "single": ("time", np.float32([0, 1, 4])),
            "count": ("time", [0, 2, 8]),
            "nullable": ("time", pd.array([0, 1, None], "Float32")),
            "on": ("time", [True, False, True]),
        },
        {"time": [0, 1, 4], "phase": ("time", ["a", "b", "c"])},
    )
    even = resample(ds, step=1)
    assert even.single.dtype == even.nullable.dtype == np.float32
    assert_allclose(even["count"], [0, 2, 4, 6, 8])
    assert_array_equal(even.nullable, [0, 1, np.nan, np.nan, np.nan])
    assert_array_equal(even.on, [1, 0, 0, 0, 1])
    assert even.coords["phase"].values.tolist() == list("abbbc")


@pytest.mark.parametrize("lowest", [0, -180])
def test_angles_go_the_short_way_round(lowest):
    def wrapped(t):
        return (100.3 * t + 1 - lowest) % 360 + lowest

    ds = xr.Dataset({"a": wrapped(SINE.time), "fast": 5000 * SINE.time, "x": 1000 * SINE})
    even = resample(ds, wrap={"a": 360, "fast": 360})
    assert_allclose(even.a, wrapped(even.time), atol=1e-8)
    assert_allclose(even.fast, 5000 * even.time, atol=1e-8)
    xr.testing.assert_equal(even.x, resample(ds.x))
    xr.testing.assert_equal(even.a, resample(ds.a, wrap=360))


@pytest.mark.parametrize(
    ("obj", "options", "message"),
    [
        (SINE, {"dim": "t"}, "dim='t' is not a dimension"),
        (sweep(), {}, "no times named 'time' .* such as 't'"),
        (SINE.assign_coords(time=TIME.astype(str)), {}, "holds labels"),
        (SINE.assign_coords(time=TIME * np.nan), {}, "has no values"),
        (SINE, {"step": "1s"}, "step='1s'"),
        (SINE, {"wrap": 0}, "wrap=0"),
        (SINE.to_dataset(), {"wrap": {"y": 1}}, "wrap names 'y'"),
    ],
)
def test_refusals(obj, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        resample(obj, **options)
