import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from tests.effort import crossed
from tests.xarray_layer.sweeps import PERIODS, N, sine, sweep

pytestmark = [
    pytest.mark.filterwarnings("ignore:.*does not have a Zarr V3 specification"),
    pytest.mark.filterwarnings("ignore:In a future version.* xarray will not decode"),
]

AXES = {
    "numbers": sweep().time,
    "dates": pd.date_range("2020-03-01 00:00:00.5", periods=N, freq="250ms"),
    "timedeltas": pd.timedelta_range(0, periods=N, freq="7s"),
    "noleap": xr.date_range("0850", periods=N, freq="MS", calendar="noleap"),
}


def round_trip(obj, engine, folder):
    path = folder / "results"
    if engine == "zarr":
        obj.to_zarr(path, consolidated=False)
        return xr.load_dataset(path, engine=engine, consolidated=False)
    obj.to_netcdf(path, engine=engine)
    return xr.load_dataset(path, engine=engine)


@crossed(2, engine=["netcdf4", "h5netcdf", "scipy", "zarr"], axis=AXES, method=["test", "classify"])
def test_round_trips(engine, axis, method, tmp_path):
    ds = sweep()[["x"]].assign_coords(time=AXES[axis])
    out = getattr(ds.periodicity, method)(transient="auto", sigma=1e-6, rtol=0, discrete=False)
    back = round_trip(out, engine, tmp_path)
    xr.testing.assert_identical(back, out)
    assert back.x_periodic.dtype == bool
    if method == "test":
        assert "x_onset" not in back.periodicity.test().variables


@pytest.mark.parametrize("engine", ["netcdf4", "scipy", "zarr"])
def test_lazy_results_are_written_as_they_are(engine, tmp_path):
    ds = sweep().assign_coords(time=AXES["dates"])
    options = {"transient": "1s", "joint": True}
    back = round_trip(ds.chunk(k=2).periodicity.classify(**options), engine, tmp_path)
    xr.testing.assert_identical(back, ds.periodicity.classify(**options))


def test_results_of_rechunked_data_fit_zarr(tmp_path):
    with dask.config.set({"array.chunk-size": "15kB"}):
        results = sweep().chunk(k=4, time=100).periodicity.classify()
    xr.testing.assert_identical(round_trip(results, "zarr", tmp_path), results)


@pytest.mark.parametrize("engine", ["netcdf4", "zarr"])
def test_results_from_a_file_can_be_worked_with_and_stored_again(engine, tmp_path):
    back = round_trip(sweep().periodicity.test(transient=1), engine, tmp_path)
    assert back.k.groupby("x_status").count().sel(x_status="periodic") == 3
    assert back.x_status.where(back.x_periodic, drop=True).size == 3
    back.reset_coords().x_status.to_netcdf(tmp_path / "status.nc")
    listed = back.x.encoding["coordinates"]
    back.periodicity.test(joint=True).to_netcdf(tmp_path / "again.nc")
    assert back.x.encoding["coordinates"] == listed
    again = xr.load_dataset(tmp_path / "again.nc")
    assert set(again.data_vars) == {"x", "y"}
    assert "x_onset" not in again.x.encoding.get("coordinates", "")


def test_millennia_round_trip(tmp_path):
    time = np.datetime64("0001", "s") + np.arange(N) * np.timedelta64(36500, "D")
    results = sweep().assign_coords(time=time).periodicity.classify(transient="36500D")
    results.to_netcdf(tmp_path / "results.nc")
    coder = xr.coders.CFDatetimeCoder(time_unit="s")
    back = xr.load_dataset(tmp_path / "results.nc", decode_times=coder)
    xr.testing.assert_equal(back, results)


def test_the_format():
    """Files are kept for good: a change here needs a new format number."""
    results = sweep().periodicity.classify(sigma=1e-6, max_period=20, transient="auto", prefix="p")
    assert results.p_x_period.attrs == {
        "long_name": "period",
        "units": "ms",
        "periodicity_format": 1,
        "periodicity_field": "period",
        "periodicity_name": "p_x_period",
        "periodicity_variables": '["x"]',
        "periodicity_dim": "time",
        "periodicity_times": "600 samples from 0.0 to 149.75",
        "sigma": 1e-6,
        "max_period": 20.0,
        "transient": "auto",
        "near": 0.01,
        "joint": 0,
        "discrete": 0,
    }
    attrs = sweep().periodicity.classify(joint="k", near=None, dt=2, rtol=0.1).status.attrs
    assert attrs["periodicity_variables"] == '["x", "y"]'
    assert (attrs["joint"], attrs["joint_dims"], attrs["dt"], attrs["rtol"]) == (1, '["k"]', 2, 0.1)
    assert "near" not in attrs
    assert len({result.long_name for name, result in results.items() if "_x_" in name}) == 8


def test_sel_where_and_groupby():
    out = sweep().periodicity.test()
    assert out.sel(k=0.0).x_period == PERIODS[0]
    assert out.x.where(out.x_periodic, drop=True).k.values.tolist() == [0, 0.1, 0.2]
    assert out.set_xindex("x_status").sel(x_status="constant").k == 0.3
    counts = out.k.groupby("x_status").count()
    assert counts.sel(x_status=["periodic", "invalid"]).values.tolist() == [3, 1]


def test_as_the_function_of_a_groupby():
    ds = sweep()
    mapped = ds.groupby("k").map(lambda run: run.periodicity.classify())
    xr.testing.assert_equal(mapped, ds.periodicity.classify())


@pytest.mark.parametrize("method", ["test", "classify"])
def test_stacked_dimensions(method):
    ds = sweep().expand_dims(run=[1, 2])
    stacked = getattr(ds.stack(point=("run", "k")).periodicity, method)()
    xr.testing.assert_equal(stacked.unstack().x_period, getattr(ds.periodicity, method)().x_period)


def test_a_tree_round_trips(tmp_path):
    out = xr.DataTree.from_dict({"a": sweep(), "b": sweep()[["y"]]}).periodicity.test()
    out.to_netcdf(tmp_path / "tree.nc")
    with xr.open_datatree(tmp_path / "tree.nc") as back:
        xr.testing.assert_identical(back, out)


class TestClassifyIsSafe:
    def test_after_slicing_time(self):
        changing = xr.concat([sine(20), sine(30)], "time").periodicity.test()
        assert changing[N:].status == "aperiodic"  # stale
        results = changing[N:].periodicity.classify()
        assert results.period == 30
        assert not results.coords

    def test_in_combine_first(self):
        ds = sweep()
        first, second = (ds.isel(k=k).periodicity.classify() for k in ([0, 1, 2], [2, 3, 4, 5]))
        combined, whole = first.combine_first(second), ds.periodicity.classify()
        for name in whole:
            np.testing.assert_array_equal(combined[name], whole[name])

    @pytest.mark.parametrize("announced", [False, True])
    def test_in_concat(self, announced):
        if "use_new_combine_kwarg_defaults" not in xr.get_options():
            pytest.skip("this xarray has not announced new defaults yet")
        ds = sweep()
        runs = [ds.isel(k=k).periodicity.classify() for k in range(6)]
        with xr.set_options(use_new_combine_kwarg_defaults=announced):
            xr.testing.assert_equal(xr.concat(runs, "k"), ds.periodicity.classify())
