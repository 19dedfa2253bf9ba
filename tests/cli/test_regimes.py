"""--describe, --forcing and --transitions."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr


@pytest.fixture
def onset(tmp_path):
    """Save as onset.nc: x rests up to k = 1, and then has the period 4 and the amplitude k."""
    grid = xr.Dataset(coords={"k": [0.0, 1.0, 2.0, 3.0], "time": np.arange(1000) / 10})
    x = grid.k * (grid.k > 1) * np.sin(np.pi * grid.time / 2)
    ds = xr.Dataset({"x": x, "y": 2 * x, "drive": ("k", [1, 1, 4, 2])})
    ds.time.attrs["units"] = "seconds"
    ds.to_netcdf(tmp_path / "onset.nc")
    return ds


def test_a_description_is_printed_and_saved(run, onset):
    outcome = run("onset.nc", "--describe", "--var", "x", "-o", "out.nc")
    assert [row["regime"] for row in outcome.rows] == ["fixed_point"] * 2 + ["periodic"] * 2
    shown = [outcome.rows[3][n] for n in ("settled", "period", "cycles", "frequency", "maximum")]
    assert shown == ["yes", "4", "1", "0.25", "3"]
    assert "4 series: 2 fixed_point, 2 periodic. Periods are in seconds" in outcome.out
    saved = xr.load_dataset("out.nc", decode_timedelta=False)
    xr.testing.assert_identical(saved, onset[["x"]].periodicity.describe())


@pytest.mark.parametrize(("forcing", "locking"), [("2", "22"), ("1000ms", "44"), ("drive", "12")])
def test_forcing(run, onset, forcing, locking):
    rows = run("onset.nc", "--var", "x", "--forcing", forcing).rows
    assert "".join(row["locking"] for row in rows) == "--" + locking


def test_each_member_of_a_joint_description_has_a_row(run, onset):
    assert run("onset.nc", "--describe", "--joint", "k", "-o", "out.csv").status == 0
    table = pd.read_csv("out.csv")
    assert "".join(table.variable) == "xxxxyyyy"
    assert table.amplitude.values == pytest.approx([0, 0, 2, 3, 0, 0, 4, 6], abs=1e-3)
    assert table.period.values == pytest.approx([4] * 8)


def test_rates_on_dates_are_printed_in_the_unit_of_the_periods(run, onset):
    ds = onset.sel(k=[3]).assign_coords(time=pd.date_range("2000", periods=1000, freq="D"))
    ds.assign(drive=("k", [480], {"units": "hours"})).to_netcdf("dates.nc")
    outcome = run("dates.nc", "--var", "x", "--forcing", "drive", "-o", "out.json")
    assert [outcome.rows[0][n] for n in ("period", "frequency", "locking")] == ["40", "0.025", "2"]
    assert "in days" in outcome.out
    (saved,) = json.loads(Path("out.json").read_text())
    assert (saved["frequency"], saved["units"]) == (pytest.approx(1 / 40 / 86400), "s")


def test_transitions(run, onset):
    outcome = run("onset.nc", "--var", "x", "--transitions", "k", "-o", "out.csv")
    (row,) = outcome.rows
    assert (row["lower"], row["upper"], row["kind"]) == ("1", "2", "onset of oscillation")
    assert "1 transition among 4 series" in outcome.out
    assert pd.read_csv("out.csv")[["lower", "upper"]].values.tolist() == [[1, 2]]
    onset.sel(k=[2, 3]).to_netcdf("same.nc")
    assert run("same.nc", "--transitions", "k").out.startswith("0 transitions among 4 series")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--describe", "fixed point"),
        ("--describe --hue drive", "drive"),
        ("--hue frequency", "frequency"),
        ("--kind orbit --hue amplitude", "amplitude"),
    ],
)
def test_pictures(run, onset, flags, words):
    assert run("onset.nc", "--var", "x", "--plot", "out.svg", *flags.split()).status == 0
    assert f"<!-- {words}" in Path("out.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--transitions time", "--transitions 'time' is not a parameter of the sweep; choose from"),
        ("--forcing omega", "--forcing 'omega' is neither a duration nor a variable"),
        ("--forcing 0", "--forcing 0.0 must be finite and positive"),
        ("--kind orbit", "add --plot"),
        ("--plot out.svg --hue colour", "--hue 'colour' is not among the results"),
        ("--runs", "--runs is for tables"),
        ("--step 1e-12", "pass a longer --step"),
    ],
)
def test_refusals(run, onset, flags, words):
    assert words in run("onset.nc", *flags.split()).error
