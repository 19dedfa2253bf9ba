"""`describe` and `extrema` on labelled data. The regimes themselves are tested in tests/regime."""

import numpy as np
import pandas as pd
import pint
import pint_xarray
import pytest
import xarray as xr

import periodicity
from periodicity._engine.description import DESCRIPTION_FIELDS, LEVELS
from tests.effort import crossed
from tests.xarray_layer import test_stored
from tests.xarray_layer.sweeps import PERIODS, STEP, N, sine, sweep
from tests.xarray_layer.test_stored import AXES, round_trip

pytestmark = test_stored.pytestmark


def network():
    x = sweep().x.isel(k=[0, 1]) * xr.DataArray([1.0, 2.0, 3.0], {"node": list("abc")})
    return xr.Dataset({"x": x.assign_attrs(units="mV"), "y": sweep().y.isel(k=[0, 1]) + 10})


def test_the_fields_are_those_of_the_array_call():
    ds = sweep()
    runs = ds.transpose().periodicity.describe(forcing=2.5)
    assert list(runs) == [f"{v}_{field}" for v in "xy" for field in DESCRIPTION_FIELDS]
    plain = periodicity.describe(ds.x.values, dt=STEP, forcing=2.5)
    for field in DESCRIPTION_FIELDS:
        np.testing.assert_array_equal(runs[f"x_{field}"], getattr(plain, field))
    units = [runs[f"x_{field}"].units for field in ("period", "frequency", "rate", "amplitude")]
    assert units == ["ms", "1/ms", "1/ms", "mV"]
    assert (runs.x_regime.periodicity_call, runs.x_regime.forcing) == ("describe", 2.5)
    assert "locking" not in ds.x.periodicity.describe()


def test_a_joint_description_has_levels_for_each_series():
    runs = network().periodicity.describe(joint="node", prefix="p")
    assert runs.p_regime.dims == ("k",)
    assert runs.p_period.values == pytest.approx(PERIODS[:2], rel=1e-5)
    assert {f"p_{v}_{level}" for v in "xy" for level in LEVELS} < set(runs)
    assert runs.p_x_amplitude.sel(node="b").values == pytest.approx([2, 2], rel=1e-3)
    assert runs.p_y_average.values == pytest.approx([10, 10], rel=1e-3)
    assert runs.p_x_amplitude.units == "mV"
    assert runs.p_y_average.periodicity_variables == '["y"]'
    alone = network().x.periodicity.describe(joint="node")
    assert alone.maximum.isel(k=0).values == pytest.approx([1, 2, 3], rel=1e-3)


def test_forcing_is_matched_by_label():
    x = sweep().x.isel(k=[0, 1, 2])
    forcing = xr.DataArray(PERIODS / [1, 2, np.nan], {"k": x.k}).isel(k=[2, 0, 1])
    runs = x.periodicity.describe(forcing=forcing)
    assert runs.locking.values.tolist() == [1, 2, 0]
    assert runs.locking.forcing == "varies"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"forcing": -1}, "must be finite and positive"),
        ({"forcing": [1, 2]}, "unlabelled list"),
        ({"forcing": "6h"}, "does not fit a numeric time axis"),
        ({"forcing": xr.DataArray([1, 2, 3], dims="node"), "joint": "node"}, "share one"),
    ],
)
def test_a_bad_forcing_is_refused_before_lazy_data_are_read(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        network().chunk().periodicity.describe(**options)


@pytest.mark.parametrize("order", [1, -1])
def test_dates(order):
    x = sine(25.0, time=pd.date_range("2020", periods=N, freq="h"))[::order]
    runs = x.periodicity.describe(forcing="12.5h")
    assert runs.period.values / np.timedelta64(1, "h") == pytest.approx(25)
    assert (runs.frequency.item(), runs.frequency.units) == (pytest.approx(1 / 90_000), "1/s")
    assert (runs.locking.item(), runs.locking.forcing) == (2, "45000.0s")
    last = x.periodicity.extrema(count=1).maxima_time.values
    hours = (last - np.datetime64("2020")) / np.timedelta64(1, "h")
    assert hours == pytest.approx([581.25], abs=0.01)


def test_quantities():
    units = pint.UnitRegistry()
    x = sweep().x.isel(k=0)
    runs = x.periodicity.describe(forcing=2500 * units.us)
    assert runs.locking == 2
    assert units.Quantity(runs.frequency.item(), runs.frequency.units).m_as("Hz") == pytest.approx(
        200
    )


def test_angles_and_maps():
    turning = xr.Dataset({"phi": ("time", np.arange(N) * 360 / 12.5 % 360)})
    assert turning.periodicity.describe(wrap={"phi": 360}).phi_frequency == pytest.approx(0.08)
    steps = xr.DataArray(np.tile([0.2, 0.9, 0.5], 100), dims="time")
    assert steps.periodicity.describe(discrete=True).period == 3
    assert steps.periodicity.extrema(discrete=True, count=2).maxima.values.tolist() == [0.9, 0.5]


def test_extrema_are_padded_and_in_the_time_of_the_axis():
    ds = sweep()
    last = ds.assign_coords(time=ds.time + 1000).periodicity.extrema(count=40)
    assert last.x_maxima.sizes == {"k": 6, "extremum": 40}
    times = last.x_maxima_time[0].dropna("extremum").values
    assert 15 <= len(times) <= 30
    assert times == pytest.approx(1146.25 - 5 * np.arange(len(times))[::-1], abs=1e-3)
    assert last.x_minima[3].dropna("extremum").values.tolist() == [1]
    assert last.x_maxima[5].isnull().all()
    with pytest.raises(ValueError, match="your own 'extremum'"):
        ds.rename(k="extremum").periodicity.extrema()


CALLS = [("describe", {"joint": "node", "forcing": 2.5}), ("extrema", {"count": 3})]


@pytest.mark.parametrize(("method", "options"), CALLS)
def test_dask_trees_and_files_agree_with_memory(method, options, tmp_path):
    def call(obj):
        return getattr(obj.periodicity, method)(**options)

    expected = call(network())
    lazy = call(network().chunk(k=1, node=2, time=250))
    assert all(variable.chunks is not None for variable in lazy.values())
    xr.testing.assert_identical(lazy.compute(), expected)
    tree = call(xr.DataTree.from_dict({"a/b": network()}))
    xr.testing.assert_identical(tree["a/b"].to_dataset(), expected)
    network().to_netcdf(tmp_path / "in.nc")
    with xr.open_dataset(tmp_path / "in.nc") as opened:
        xr.testing.assert_identical(call(opened), expected)


@crossed(2, engine=["netcdf4", "scipy", "zarr"], axis=AXES)
def test_round_trips(engine, axis, tmp_path):
    x = sweep().x.assign_coords(time=AXES[axis])
    out = x.periodicity.describe().merge(x.periodicity.extrema(count=3))
    xr.testing.assert_identical(round_trip(out, engine, tmp_path), out)


@pytest.mark.parametrize(("method", "child"), [("classify", "x_period"), ("describe", "x_rate")])
def test_a_child_keeps_its_name(method, child):
    tree = xr.DataTree.from_dict({"/": sweep(), child: xr.Dataset()})
    with pytest.raises(ValueError, match=f"your own '{child}'.*prefix"):
        getattr(tree.periodicity, method)()
    assert child in getattr(tree.periodicity, method)(prefix="p").children


@pytest.mark.parametrize("missing", [pd.NaT, np.nan, pd.NA, np.timedelta64("NaT", "s")], ids=repr)
@pytest.mark.parametrize("has_dates", [False, True])
def test_any_missing_value_is_no_drive(missing, has_dates):
    time = pd.date_range("2010", periods=600, freq="h") if has_dates else np.arange(600)
    x, period = sine(time=time).expand_dims(k=2), pd.Timedelta("25h") if has_dates else 25
    for forcing, locking in (
        (missing, [0, 0]),
        (xr.DataArray(missing), [0, 0]),
        (xr.DataArray([missing] * 2, dims="k"), [0, 0]),
        (xr.DataArray(np.array([missing, period], object), dims="k"), [0, 1]),
    ):
        runs = x.periodicity.describe(forcing=forcing)
        assert (runs.locking.values.tolist(), set(runs.regime.values)) == (locking, {"periodic"})


# It is 1.25 K, but older versions of pint define it as 0.8 K.
REAUMUR = pint_xarray.unit_registry.Quantity(1, "delta_degRe").m_as("K")


@pytest.mark.parametrize("is_quantity", [False, True])
@pytest.mark.parametrize(
    ("units", "kelvins"),
    [("degC", 1), ("°C", 1), ("celsius", 1), ("degF", 5 / 9), ("degRe", REAUMUR), ("mK", 1e-3)],
)
def test_amplitude_and_allowance_are_differences(units, kelvins, is_quantity):
    x = (20 + sine()).assign_attrs(units=units)
    given = x.pint.quantify() if is_quantity else x
    runs = given.periodicity.describe().pint.quantify()
    assert runs.amplitude.data.m_as("K") == pytest.approx(kelvins, rel=1e-3)
    assert (runs.minimum + runs.amplitude).data.m_as(units) == pytest.approx(20, rel=1e-3)
    tested = given.periodicity.classify(sigma=0.5).pint.quantify()
    assert tested.allowance.data.m_as("K") == pytest.approx(kelvins / 2)
