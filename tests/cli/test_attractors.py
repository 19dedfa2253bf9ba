"""--attractors and --bound."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr


@pytest.fixture
def starts(tmp_path):
    """Save as starts.nc. Of five starts, one grows and one has a hole. The other three rest at -1,
    except that for k = 1 two of them have the period 4."""
    grid = xr.Dataset(coords={"k": [0, 1], "start": range(5), "time": np.arange(400) / 4})
    cycle = np.sin(np.pi * (grid.time + grid.start) / 2)
    x = xr.where(grid.k * grid.start > 0, cycle, -1) + np.exp(-grid.time)
    x = x.where(grid.start != 3, 10 * grid.time).where((grid.start != 4) | (grid.time != 90))
    ds = xr.Dataset({"x": x, "y": 2 * x, "x0": grid.start / 2, "y0": grid.start**2})
    ds.to_netcdf(tmp_path / "starts.nc")
    return ds


FLAGS = ("--attractors", "start", "--bound", "100")


def test_the_report_has_each_outcome_at_each_value(run, starts):
    outcome = run("starts.nc", *FLAGS)
    rows = [[row[n] for n in ("k", "regime", "fraction", "error")] for row in outcome.rows]
    assert sorted(rows) == [
        ["0", "diverging", "0.2", "0.18"],
        ["0", "fixed_point", "0.6", "0.22"],
        ["0", "open", "0.2", "0.18"],
        ["1", "diverging", "0.2", "0.18"],
        ["1", "fixed_point", "0.2", "0.18"],
        ["1", "open", "0.2", "0.18"],
        ["1", "periodic", "0.4", "0.22"],
    ]
    (cycle,) = (row for row in outcome.rows if row["regime"] == "periodic")
    assert (cycle["period"], cycle["y_maximum"]) == ("4", "2")
    summary = "2 attractors, up to 2 at once, and some runs escape. 2 runs (20%) are open."
    assert f"5 starts at each of 2 values of k: {summary}" in outcome.out


@pytest.mark.parametrize("path", ["out.nc", "out.zarr"])
def test_arrays_hold_the_whole_result(run, starts, path):
    assert run(*FLAGS[2:], *FLAGS[:2], "starts.nc", "-o", path).status == 0
    expected = starts.set_coords(["x0", "y0"]).periodicity.attractors(over="start", bound=100)
    xr.testing.assert_identical(xr.load_dataset(path), expected)


def test_the_fractions_of_a_table_add_up(run, starts):
    starts[["x", "y"]].to_dataarray("node").to_dataset(name="u").to_netcdf("nodes.nc")
    for path in ("out.csv", "out.json"):
        assert run("nodes.nc", *FLAGS, "--joint", "node", "-o", path).status == 0
    table = pd.read_csv("out.csv")
    assert table.groupby("k").fraction.sum().tolist() == pytest.approx([1, 1])
    assert table.attractor[table.regime == "open"].tolist() == [-1, -1]
    assert table["u[node=y]_amplitude"].max() == pytest.approx(2, abs=1e-2)
    records = json.loads(Path("out.json").read_text())
    assert [list(record) for record in records] == [list(table)] * len(table)


def test_transitions_and_the_picture(run, starts):
    starts.isel(start=slice(4)).to_netcdf("whole.nc")  # An open run might hide the cycle.
    outcome = run("whole.nc", *FLAGS, "--transitions", "k", "--plot", "out.svg")
    assert [(row["after"], row["kind"]) for row in outcome.rows] == [
        ("periodic (1 cycle)", "appears")
    ]
    assert "share of the starts" in Path("out.svg").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--bound", "1"], "add --attractors"),
        (["--attractors", "time"], "--attractors names 'time', which is the time"),
        (["--attractors", "start", "--bound", "0"], "--bound 0.0 must be"),
        ([*FLAGS, "--transitions", "start"], "choose from ['k']"),
        ([*FLAGS, "--plot", "out.png", "--hue", "period"], "--hue does not go with"),
    ],
)
def test_what_is_refused(run, starts, flags, message):
    assert message in run("starts.nc", *flags).error
