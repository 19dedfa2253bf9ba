import cProfile
import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import periodicity
from tests.xarray_layer.sweeps import PERIODS, STATUSES, STEP, settling, sine, sweep

NAMES = ["status", "periodic", "period", "period_lower", "period_upper", "peaks", "allowance"]


def test_results_are_attached_to_the_same_data():
    ds = sweep()
    ds.x.encoding = {"zlib": True}
    ds.time.encoding = {"dtype": "float32"}
    ds.encoding = {"unlimited_dims": {"time"}}
    out = ds.periodicity.test(dim="time")

    assert set(out.coords) - set(ds.coords) == {f"{v}_{name}" for v in "xy" for name in NAMES}
    assert out.x_status.values.tolist() == STATUSES
    assert (out.x_period_lower[:3] <= PERIODS).all() and (out.x_period_upper[:3] >= PERIODS).all()
    assert_allclose(out.y_period[:3], PERIODS / 2, rtol=1e-3)
    assert np.shares_memory(out.x.values, ds.x.values)
    xr.testing.assert_identical(out.reset_coords(drop=True), sweep())
    xr.testing.assert_identical(ds, sweep())
    assert out.encoding == ds.encoding
    assert (out.x.encoding, out.time.encoding) == ({"zlib": True}, {"dtype": "float32"})


@pytest.mark.parametrize("name", [None, "x", 3])
def test_a_dataarray_keeps_its_name_and_gets_plain_result_names(name):
    array = sweep().x.rename(name)
    array.encoding = {"zlib": True}
    out = array.periodicity.test()
    assert set(out.coords) == {"k", "time", *NAMES}
    assert (out.name, out.attrs, out.encoding) == (name, array.attrs, array.encoding)
    assert array.name == name


def test_classify_gives_the_same_results_alone():
    ds = sweep().assign_coords(run=7, label=("k", list("abcdef")), age=("time", np.arange(600)))
    ds["mass"] = ("body", [1.0, 2.0])
    results = ds.assign_coords(body=[1, 2]).periodicity.classify()
    assert set(results.coords) == {"k", "run", "label"}
    assert results.attrs == ds.attrs
    out = ds.periodicity.test()
    for name, result in results.data_vars.items():
        xr.testing.assert_identical(result.variable, out[name].variable)


@pytest.mark.parametrize("order", [("a", "b", "t"), ("t", "b", "a"), ("b", "t", "a")])
def test_any_order_of_dimensions_agrees_with_the_array_call(order):
    periods = 5 + 20 * np.random.default_rng(0).random((2, 3, 1))
    values = np.sin(2 * np.pi * np.arange(400) / periods)
    array = xr.DataArray(values, {"t": np.arange(400) / 2}, ("a", "b", "t")).transpose(*order)
    options = {"sigma": 1e-4, "rtol": 1e-5, "min_period": 3, "max_period": 20}
    results = array.copy(data=array.values.copy()).periodicity.classify("t", **options)
    expected = periodicity.test(values, dt=0.5, **options)
    assert results.period.dims == tuple(dim for dim in order if dim != "t")
    for name in NAMES:
        assert_array_equal(results[name].transpose("a", "b"), getattr(expected, name))


@pytest.mark.parametrize("joint", [False, True, "k"])
def test_the_sweep_is_never_copied(joint):
    values = np.tile(sine(n=2000).values, (1000, 1)).T
    ds = xr.Dataset({"x": (("time", "k"), values), "y": sine(n=2000)})
    ds = ds.assign_coords(time=-np.arange(2000))
    tracemalloc.start()
    ds.periodicity.test(sigma=1e-6, joint=joint)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 8


def test_other_variables_pass_through():
    ds = sweep().assign(note=("time", ["a"] * 600), mass=("k", np.ones(6)))
    ds["date"] = ("time", np.arange(600).astype("M8[s]"))
    ds["on"] = sine() > 0.1
    ds["count"] = ("time", pd.array(np.arange(600) % 7, dtype="Int64"))
    out = ds.periodicity.test()
    tested = {name.removesuffix("_status") for name in out.coords if name.endswith("_status")}
    assert tested == {"x", "y", "on", "count"}
    assert (out.on_period.item(), out.count_period.item()) == (25 * STEP, 7 * STEP)


@pytest.mark.parametrize("chunked", [False, True])
def test_empty_sweeps_and_series(chunked):
    ds = sweep().chunk() if chunked else sweep()
    assert ds.isel(k=slice(0)).periodicity.classify().x_period.compute().shape == (0,)
    for size in (0, 1, 2):
        results = ds.isel(time=slice(size)).periodicity.classify()
        assert set(results.x_status.values) == {"invalid"}


def test_a_data_array_keeps_all_that_it_had(tmp_path):
    sweep().x.to_netcdf(tmp_path / "x.nc")
    with xr.open_dataarray(tmp_path / "x.nc") as opened:
        x = opened.rename(k="run").drop_indexes("run").assign_coords(k=("run", np.arange(6)))
        x = x.set_xindex("k")
        out = x.periodicity.test()
        assert not out.variable._in_memory
        assert (list(out.xindexes), out.encoding) == (list(x.xindexes), x.encoding)
        xr.testing.assert_identical(out.drop_vars(out.coords.keys() - x.coords.keys()), x)
        out.attrs["new"] = out.encoding["new"] = out.time.attrs["new"] = 1
        assert "new" not in x.attrs | x.encoding | x.time.attrs


@pytest.mark.parametrize("method", ["test", "classify", "fold"])
def test_the_work_is_linear_in_the_number_of_variables(method):
    def calls(count):
        ds = xr.Dataset({f"x{i}": sine(n=100) for i in range(count)}).periodicity.test()
        sigma = xr.Dataset(dict.fromkeys(ds, 1e-6))
        profile = cProfile.Profile()
        profile.runcall(getattr(ds.periodicity, method), sigma=sigma)
        return sum(entry.callcount for entry in profile.getstats())

    assert calls(60) < 4.1 * calls(15)


class TestNames:
    @pytest.mark.parametrize("prefix", ["lax", "lax_"])
    def test_prefix(self, prefix):
        assert "lax_x_period" in sweep().periodicity.test(prefix=prefix).coords
        assert "lax_period" in sweep().x.periodicity.classify(prefix=prefix)

    @pytest.mark.parametrize("method", ["test", "classify"])
    @pytest.mark.parametrize(
        "obj",
        [
            sweep().x.rename(k="period"),
            sweep().x.drop_vars("k").rename(k="period"),
            sweep().x.assign_coords(status="final"),
            sweep().assign_coords(y_peaks=1),
        ],
    )
    def test_own_names_are_never_replaced(self, obj, method):
        with pytest.raises(ValueError, match="prefix"):
            getattr(obj.periodicity, method)()
        out = getattr(obj.periodicity, method)(prefix="found")
        assert any(
            name.startswith("found_") for name in out.coords.keys() | getattr(out, "data_vars", ())
        )

    def test_own_data_variables_are_never_replaced(self):
        with pytest.raises(ValueError, match=r"'x_period'.*prefix"):
            sweep().assign(x_period=1).periodicity.test()

    def test_testing_again_replaces_all_results(self):
        first = sweep().periodicity.test(transient=10, prefix="old")
        again = first.periodicity.test(joint=True).periodicity.test(sigma=1e-3)
        xr.testing.assert_identical(again, sweep().periodicity.test(sigma=1e-3))
        assert set(first.x.periodicity.test().coords) == {"k", "time", *NAMES}

    def test_what_the_user_made_of_a_result_is_kept(self):
        out = sweep().x.periodicity.test()
        out = out.assign_coords(doubled=out.period.variable.copy(data=2 * out.period.values))
        again = out.rename(peaks="peaks_before").periodicity.test()
        assert {"doubled", "peaks_before"} <= set(again.coords)
        with pytest.raises(ValueError, match="prefix"):
            out.swap_dims(k="period").periodicity.test()


class TestSigma:
    def test_a_dataarray_is_matched_by_label(self):
        ds = sweep()
        sigma = (1e-4 * (1 + ds.k)).sortby("k", ascending=False)
        results = ds.isel(k=[0, 2]).periodicity.classify(sigma=sigma)
        assert_allclose(results.x_allowance, [1e-4, 1.2e-4])
        assert results.x_allowance.attrs["sigma"] == "varies"

    def test_a_mapping_goes_by_variable(self):
        results = sweep().periodicity.classify(sigma={"x": 1e-3})
        assert results.x_allowance[0] == results.x_period.attrs["sigma"] == 1e-3
        assert results.y_allowance[0] == sweep().periodicity.classify().y_allowance[0]

    def test_a_dataset_is_a_mapping(self):
        ds = sweep()
        sigma = 1e-4 * ds.std("time")
        assert_allclose(ds.periodicity.classify(sigma=sigma).y_allowance[:3], sigma.y[:3])

    def test_on_a_stacked_dimension(self):
        ds = sweep().expand_dims(run=[1, 2]).stack(point=("run", "k"))
        sigma = 1e-4 * (ds.run + ds.k)
        results = ds.periodicity.classify(sigma=sigma[::-1])
        assert_allclose(results.x_allowance[:3], sigma[:3])

    def test_a_variable_without_the_dimension_is_tested_at_each_allowance(self):
        ds = sweep().assign(forcing=sine())
        results = ds.periodicity.classify(sigma=10 * ds.k)
        assert results.forcing_status.values[[1, 5]].tolist() == ["periodic", "constant"]


class TestJoint:
    def test_across_variables(self):
        results = sweep().periodicity.classify(joint=True)
        assert set(results.data_vars) == set(NAMES)
        assert results.status.values.tolist() == STATUSES
        assert_allclose(results.period[:3], PERIODS, rtol=1e-3)
        assert results.peaks.values.tolist() == [2, 2, 2, 0, 0, 0]

    def test_incommensurate_sines_are_periodic_only_alone(self):
        ds = xr.Dataset({"x": sine(20.0), "y": sine(20 * 1.6180339887)})
        each = ds.periodicity.classify()
        assert each.x_periodic and each.y_periodic
        assert ds.periodicity.classify(joint=True).status == "aperiodic"

    @pytest.mark.parametrize("joint", ["node", ["node"], ("node",)])
    def test_across_a_dimension_that_some_variables_lack(self, joint):
        nodes = xr.concat([sine(10), sine(15)], "node").expand_dims(k=2).transpose("time", ...)
        drive = xr.concat([sine(20), 0 * sine()], "k")
        ds = xr.Dataset({"x": nodes, "drive": drive}, {"node": ["a", "b"]})
        sigma = xr.DataArray([1e-6, 1e-5], {"node": ["a", "b"]})
        assert ds.periodicity.test(joint=joint, sigma=sigma).period.values.tolist() == [60, 30]
        assert "node" not in ds.periodicity.classify(joint=joint).dims
        assert nodes.periodicity.classify(joint=joint).period.values.tolist() == [30, 30]

    def test_each_member_has_its_own_allowance(self):
        noise = 0.1 * np.random.default_rng(0).random(600)
        nodes = xr.concat([sine(), 0 * sine() + noise], "node")
        statuses = [
            nodes.periodicity.classify(joint="node", sigma=xr.DataArray(s, dims="node")).status
            for s in ([1e-9, 0.2], [0.2, 1e-9])
        ]
        assert statuses == ["periodic", "aperiodic"]

    def test_one_invalid_member(self):
        assert sweep().x.periodicity.classify(joint="k").status == "invalid"

    def test_complex(self):
        assert (sine(10) + 1j * sine(15)).periodicity.classify().period == 30


class TestOptionsOfTheVerdict:
    def test_a_fixed_transient(self):
        series = settling(time=100 + np.arange(600) / 2)
        assert series.periodicity.classify().status == "aperiodic"
        results = series.periodicity.classify(transient=120)
        assert (results.status, results.period, results.onset) == ("periodic", 12.5, 220)

    def test_the_onset_is_a_label_of_the_time_axis(self):
        series = settling(time=100 + np.arange(600) * 0.1)
        out = series.periodicity.test(transient="auto")
        position = periodicity.test(series.values, transient="auto").onset
        assert 195 <= position <= 300
        assert out.onset == series.time[int(position)]

    def test_near(self):
        series = sine(25.31) + 1e-3 * (np.arange(600) ** 2 * 2**0.5 % 1)
        assert series.periodicity.classify().status == "nearly_periodic"
        assert_allclose(series.periodicity.classify().period, 25.31, rtol=1e-4)
        false_multiple = series.periodicity.classify(near=None).period
        assert false_multiple == periodicity.test(series.values, near=None).period > 100

    def test_discrete(self):
        orbit = xr.DataArray(np.tile([0.5, 0.93, 0.23, 0.66, 0.84], 60), dims="time")
        assert orbit.periodicity.classify(discrete=True, dt=2).period == 10


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"dim": "t"}, ValueError, r"dim='t' is not a dimension.*\['k', 'time'\]"),
        ({"dim": "age"}, ValueError, "swap_dims"),
        ({"dim": ["time"]}, TypeError, "one dimension"),
        ({"sigma": -1}, ValueError, "sigma=-1"),
        ({"sigma": np.nan}, ValueError, "sigma=nan"),
        ({"sigma": "small"}, TypeError, "sigma='small'"),
        ({"sigma": [1] * 6}, TypeError, "DataArray"),
        ({"sigma": {"z": 1}}, ValueError, r"'z'.*\['x', 'y'\]"),
        ({"sigma": -sweep().k}, ValueError, "sigma=-0.1"),
        ({"sigma": sweep().time}, ValueError, "varies along 'time'"),
        ({"sigma": sweep().k[:3]}, ValueError, "every label of 'k'"),
        ({"sigma": xr.DataArray([1, 2], dims="k")}, ValueError, "2 values along 'k'"),
        ({"sigma": xr.DataArray([1], dims="q")}, ValueError, "varies along 'q'"),
        ({"rtol": -1}, ValueError, "rtol=-1"),
        ({"max_period": 150}, ValueError, "max_period=150.*149.75"),
        ({"max_period": "6h"}, TypeError, "max_period='6h'.*numeric"),
        ({"transient": "automatic"}, (TypeError, ValueError), 'transient.*"auto"'),
        ({"dt": 0}, ValueError, "dt=0"),
        ({"joint": "time"}, ValueError, r"joint names 'time'.*\['k'\]"),
        ({"joint": 1}, TypeError, "joint=1"),
        ({"prefix": 1}, TypeError, "prefix=1"),
        ({"workers": 0}, ValueError, "workers=0"),
        ({"progress": "yes"}, TypeError, "progress='yes'"),
    ],
)
@pytest.mark.parametrize("chunked", [False, True])
def test_wrong_arguments_fail_at_once(arguments, error, message, chunked):
    ds = sweep().assign_coords(age=("time", np.arange(600)))
    with pytest.raises(error, match=message):
        (ds.chunk() if chunked else ds).periodicity.test(**arguments)


def test_text_data():
    with pytest.raises(TypeError, match=r"no numeric data.*<U1.*astype"):
        xr.DataArray(list("abcabc"), dims="time").periodicity.test()


def test_too_many_samples():
    with pytest.raises(ValueError, match=r"2\*\*31"):
        xr.DataArray(np.broadcast_to(0.0, 2**31), dims="time").periodicity.test()


def test_one_call_shows_one_progress_bar(capsys):
    sweep().periodicity.test(progress=True)
    shown = capsys.readouterr().err
    assert "12/12" in shown
    assert shown.count("\n") == 1
    sweep().periodicity.test()
    assert capsys.readouterr().err == ""


class TestDataTree:
    @pytest.fixture
    def tree(self):
        ds = sweep()
        nodes = {
            "/": xr.Dataset(coords={"k": ds.k}, attrs={"title": "runs"}),
            "fine": ds,
            "fine/sum": (ds.x + ds.y).to_dataset(name="z"),
            "coarse": ds[["x"]].isel(time=slice(None, None, 2)),
            "notes": xr.Dataset({"mass": 1.0}),
        }
        return xr.DataTree.from_dict(nodes, name="study")

    def test_each_node_is_tested_on_its_own_time_axis(self, tree):
        before = tree.copy(deep=True)
        out = tree.periodicity.test(sigma={"z": 1e-6})
        xr.testing.assert_identical(tree, before)
        assert (out.name, out.attrs) == ("study", {"title": "runs"})
        assert np.shares_memory(out["fine"].x.values, tree["fine"].x.values)
        for path in ("fine/x_period", "coarse/x_period", "fine/sum/z_period"):
            assert_allclose(out[path][:3], PERIODS, rtol=1e-3)
        xr.testing.assert_identical(out["notes"], tree["notes"])
        xr.testing.assert_identical(out.periodicity.test(), tree.periodicity.test())

    def test_classify_and_fold_keep_the_shape_of_the_tree(self, tree):
        results = tree.periodicity.classify(joint=True)
        assert results.isomorphic(tree)
        assert set(results["fine/sum"].data_vars) == set(NAMES)
        assert tree.periodicity.fold(points=8)["fine/sum/z"].sizes == {"k": 6, "phase": 8}

    def test_a_subtree_uses_inherited_coordinates(self, tree):
        assert tree["fine/sum"].periodicity.test().z_period[0] == PERIODS[0]

    def test_a_missing_dimension(self, tree):
        with pytest.raises(ValueError, match="dim='t'"):
            tree.periodicity.test("t")


def test_the_bounds_of_time_are_no_series():
    ds = sweep().assign(edges=lambda ds: ds.time + xr.DataArray([0, STEP], dims="side"))
    ds.time.attrs["bounds"] = "edges"
    assert ds.periodicity.classify(joint=True).status.values.tolist() == STATUSES
    xr.testing.assert_equal(ds.periodicity.fold(), sweep().periodicity.fold())
    assert "edges" in ds.periodicity.test()


def test_variables_whose_names_read_alike_do_not_share_results():
    with pytest.raises(ValueError, match="both get the result '1_status'"):
        xr.Dataset({1: sine(), "1": sine(40)}).periodicity.classify()


def test_a_set_of_dimensions_is_recorded_in_one_order():
    x = sine().expand_dims(dict.fromkeys("hgfedcba", 1))
    recorded = x.periodicity.classify(joint=set("hgfedcba")).period.joint_dims
    assert json.loads(recorded) == list("abcdefgh")


def test_an_allowance_that_is_derived_from_a_failed_run():
    x = sweep().x.where(lambda x: x.k > 0)
    with pytest.raises(ValueError, match=r"sigma has NaN.* fillna\(0\)"):
        x.periodicity.classify(sigma=1e-6 * x.max("time"))
