"""The call, its result, and the kinds of input that it takes."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from periodicity._engine import progress
from periodicity._sweeps.attractors import labels, reading
from tests.xarray_layer.test_stored import pytestmark, round_trip  # noqa: F401

from .ensembles import T, agree, approaching, dataset, find, mixed, phases

RUNS, TRUTH = mixed()
SWEEP = xr.concat([RUNS, 1.05 * RUNS, RUNS.isel(start=[0] * 12)], pd.Index([1, 2, 3], name="k"))


@pytest.fixture(scope="module")
def found():
    return find(RUNS)


def test_the_fields(found):
    assert found.basin.values.tolist() == TRUTH.tolist()
    assert found.attractor.values.tolist() == [0, 1, 2]
    assert found.regime.values.tolist() == ["periodic", "periodic", "fixed_point"]
    assert found.fraction.values == pytest.approx([1 / 2, 1 / 3, 1 / 6])
    assert found.fraction_error[0] == pytest.approx((0.25 / 12) ** 0.5)
    assert found.period.values == pytest.approx([2 * np.pi, 2 * np.pi, np.nan], 1e-4, nan_ok=True)
    assert found.x_maximum.values == pytest.approx([1, 0.4, 2], rel=1e-3)
    assert found.x_maxima.max("extremum").values == pytest.approx([1, 0.4, 2], rel=1e-2)
    assert found.rate[2] == pytest.approx(-0.2, rel=0.05)
    assert found.basin[found.example].values.tolist() == [0, 1, 2]
    radii = np.hypot(found.x_path, found.y_path)
    assert radii[0].values == pytest.approx(1, rel=1e-3) and radii[2].count() == 1
    assert found.x_path[0, 0] == pytest.approx(found.x_path[0, -1].item(), abs=1e-3)


def test_the_manual_lists_them_all(found):
    page = (Path(__file__).parents[2] / "docs" / "attractors.md").read_text("utf-8")
    fields = {variable.attrs["periodicity_field"] for variable in found.values()}
    assert [name for name in (*fields, "periodicity_over") if f"`{name}`" not in page] == []
    assert f'`"{labels.ABSENT}"`' in page


def test_a_data_array_names_its_variables_with_joint(found):
    joined = find(RUNS.to_dataarray().transpose("time", ...), joint="variable")
    assert (joined.basin == found.basin).all()
    assert joined.path.dims == ("attractor", "variable", "point")
    assert np.array_equal(joined.path.sel(variable="y"), found.y_path, equal_nan=True)
    assert np.array_equal(joined.maximum.sel(variable="x"), found.x_maximum)


def test_starts_on_a_grid_keep_its_layout(found):
    grid = RUNS.coarsen(start=4).construct(start=("a", "b")).assign_coords(a=[7, 8, 9])
    gridded = find(grid.transpose("b", "time", "a"), over=["a", "b"])
    assert gridded.basin.dims == ("b", "a") and gridded.a.values.tolist() == [7, 8, 9]
    assert gridded.basin.values.T.ravel().tolist() == TRUTH.tolist()
    assert gridded.basin.values.ravel()[gridded.example].tolist() == [0, 1, 2]


def test_each_node_of_a_tree_has_its_own(found):
    tree = xr.DataTree.from_dict({"all": RUNS, "more/one": RUNS.isel(start=[5, 11])})
    results = find(tree)
    xr.testing.assert_identical(results["all"].to_dataset(), found)
    assert results["more/one"].regime.values.tolist() == ["fixed_point"]


@pytest.mark.parametrize(
    "change",
    [
        lambda ds: ds.isel(time=slice(None, None, -1)),
        lambda ds: ds.astype("f4"),
        lambda ds: (1000 * ds).astype("i2"),
        lambda ds: ds.x + 1j * ds.y,
        lambda ds: ds.drop_vars("time"),
        lambda ds: ds.assign(drive=np.cos(ds.time) * 0 + 1, label=("start", list("abcdefghijkl"))),
    ],
    ids=["descending", "float32", "integers", "complex", "no times", "other variables"],
)
def test_other_forms_of_the_same_runs(change):
    assert find(change(RUNS)).basin.values.tolist() == TRUTH.tolist()


def test_one_start_is_enough():
    assert find(RUNS.isel(start=[0])).fraction.values.tolist() == [1]


@pytest.mark.parametrize("length", [1, 3, 8])
def test_very_short_runs_stay_open(length):
    assert (find(RUNS.isel(time=slice(length))).basin == -1).all()


def test_options_add_their_fields():
    found = find(RUNS.assign_coords(period=3), forcing=np.pi, details=True, prefix="a")
    assert found.a_locking.values.tolist() == [2, 2, 0] and found.a_reason[0] == "proven"


@pytest.mark.parametrize("engine", ["netcdf4", "scipy", "zarr"])
@pytest.mark.parametrize("has_dates", [False, True])
def test_the_result_survives_a_file(engine, has_dates, tmp_path):
    dates = pd.date_range("2020", periods=T.size, freq="h")
    found = find(SWEEP.assign_coords(time=dates) if has_dates else SWEEP)
    back = round_trip(found, engine, tmp_path)
    xr.testing.assert_identical(back, found)
    assert back.periodicity.transitions("k").kind.tolist() == ["vanishes", "vanishes"]


@pytest.mark.parametrize("chunks", [{"start": 5}, {"k": 1, "start": 7, "time": 300}])
def test_dask_gives_the_same(chunks):
    xr.testing.assert_identical(find(SWEEP.chunk(chunks)), find(SWEEP))


def test_dask_is_read_chunk_by_chunk_and_shows_progress(found, capsys, monkeypatch):
    sizes = []

    def noted(block):
        sizes.append(block.size)
        return block

    lazy = RUNS.chunk(start=2).map(lambda x: x.copy(data=x.data.map_blocks(noted, meta=x.data)))
    monkeypatch.setattr(reading, "_VALUES_AT_ONCE", 1)
    xr.testing.assert_identical(find(lazy, progress=True), found)
    assert max(sizes) == 2 * T.size and "tasks" in capsys.readouterr().err


def test_on_a_cluster(found, capsys):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    quiet = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        LocalCluster(n_workers=1, processes=False, scheduler_kwargs=quiet, **options) as cluster,
        Client(cluster),
    ):
        xr.testing.assert_identical(find(RUNS.chunk(start=4), progress=True), found)
    assert "tasks" in capsys.readouterr().err


def test_an_open_file_stays_lazy(found, tmp_path):
    RUNS.to_netcdf(tmp_path / "runs.nc")
    with xr.open_dataset(tmp_path / "runs.nc") as lazy:
        xr.testing.assert_identical(find(lazy), found)
        assert not lazy.x.variable._in_memory


def test_a_quick_call_is_silent(capsys, monkeypatch):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    find(SWEEP, progress=False)
    assert capsys.readouterr().err == ""


def test_variables_with_units():
    import pint_xarray  # noqa: F401

    found = find(RUNS.pint.quantify({"x": "m", "y": "s"}))
    assert agree(found.basin, TRUTH) and found.x_path.attrs["units"] == "meter"


@pytest.mark.parametrize(
    ("options", "error", "text"),
    [
        ({"over": "x0"}, ValueError, r"'x0', which is no dimension .* among \['k', 'start'\]"),
        ({"over": ["start", "time"]}, ValueError, "'time', which is the time"),
        ({"over": "seed"}, ValueError, "a coordinate along 'start'"),
        ({"over": "k", "joint": "k"}, ValueError, "holds the variables"),
        ({"over": []}, TypeError, "not one name or a list"),
        ({"over": None}, TypeError, "not one name or a list"),
        ({"over": RUNS.start}, TypeError, "not one name or a list"),
        ({"bound": 0}, ValueError, "bound=0 must be finite and positive"),
        ({"bound": "far"}, TypeError, "not a plain number"),
        ({"dim": "t"}, ValueError, "not a dimension"),
    ],
)
def test_bad_options(options, error, text):
    with pytest.raises(error, match=text):
        find(SWEEP.assign_coords(seed=("start", range(12))), **options)


@pytest.mark.parametrize(
    ("runs", "text"),
    [
        (RUNS.isel(start=0), "only one run"),
        (RUNS.isel(start=[]), "'start' is empty"),
        (RUNS.assign_coords(attractor=1), "your own 'attractor'"),
        (RUNS.assign_coords(basin=1), "your own 'basin'.*prefix"),
    ],
)
def test_bad_input(runs, text):
    with pytest.raises(ValueError, match=text):
        find(runs)


def test_a_drive_may_differ_between_the_sets_of_parameters():
    speed = xr.DataArray([1.0, 1.5], dims="w")
    x = xr.concat([dataset(approaching(np.cos(w * phases(4)))) for w in speed.values], "w")
    assert find(x, forcing=np.pi / speed).locking.values.tolist() == [[2, 2]]
