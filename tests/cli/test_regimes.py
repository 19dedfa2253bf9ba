"""--describe, --details, --forcing and --transitions."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from periodicity._cli.outputs import save_plot
from periodicity._engine import regimes
from periodicity._engine.description import DETAIL_FIELDS
from tests.xarray_layer.sweeps import coarse

from ..effort import THOROUGH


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


def test_details_are_printed_and_saved(run, onset):
    rows = run("onset.nc", "--details", "--var", "x", "-o", "out.nc").rows
    assert list(rows[3])[-6:] == list(DETAIL_FIELDS)
    assert [rows[3][n] for n in ("reason", "resolution", "remaining")] == ["proven", "40", "0"]
    saved = xr.load_dataset("out.nc", decode_timedelta=False)
    xr.testing.assert_identical(saved, onset[["x"]].periodicity.describe(details=True))
    assert run("onset.nc", "--details", "--joint", "-o", "out.csv").status == 0
    assert pd.read_csv("out.csv").reason.tolist() == (["constant"] * 2 + ["proven"] * 2) * 2


def test_a_parameter_yields_its_name_only_to_details_that_were_asked_for(run, onset):
    onset.rename(k="noise").to_netcdf("noise.nc")
    assert run("noise.nc", "--describe").rows[3]["noise"] == "3"
    assert run("noise.nc", "--details").rows[3]["sweep_noise"] == "3"


def test_details_on_dates_are_printed_in_the_unit_of_the_periods(run):
    n = np.arange(4000)
    torus = np.sin(n / 5) * (1 + 0.3 * np.sin(n / 5 / np.e**2))
    ds = xr.Dataset({"x": ("time", torus), "y": ("time", np.exp(-n / 2000) * np.sin(n / 5))})
    ds["z"] = "time", np.sin(n / 5)
    ds.to_netcdf("steps.nc")
    ds.assign_coords(time=pd.date_range("2000", periods=len(n), freq="D")).to_netcdf("dates.nc")
    steps, dates = run("steps.nc", "--details"), run("dates.nc", "--details", "-o", "out.json")
    assert "in days" in dates.out
    torus, ring, _ = json.loads(Path("out.json").read_text())
    for row, name, saved in (
        (0, "modulation", torus["modulation"] * 86400),
        (1, "remaining", ring["remaining"] / 86400),
    ):
        assert dates.rows[row][name] == steps.rows[row][name]
        assert float(steps.rows[row][name]) == pytest.approx(saved, rel=0.01)


@pytest.mark.parametrize("flags", ["", "--plot out.svg", "--plot out.svg --kind orbit"])
def test_one_warning_about_coarse_sampling(run, flags):
    x = coarse(3)
    xr.Dataset({"x": x, "y": x, "z": 0 * x}).to_netcdf("coarse.nc")
    outcome = run("coarse.nc", "--describe", *flags.split())
    assert outcome.status == 0
    assert outcome.err == (
        "periodicity: warning: 6 of 9 runs are undecided with too few samples a cycle "
        "(--details shows which): they have about 4; save about 20 or more samples a cycle\n"
    )


@pytest.mark.parametrize("forcing", ["1e-300", "1e300", "1.7e308"])
def test_an_absurd_forcing_locks_nothing(run, onset, forcing):
    outcome = run("onset.nc", "--var", "x", "--forcing", forcing)
    assert ([row["locking"] for row in outcome.rows], outcome.err) == (["-"] * 4, "")


def test_the_picture_of_one_series_knows_the_drive(run, onset):
    onset.x.sel(k=3).to_netcdf("one.nc")
    assert run("one.nc", "--forcing", str(np.e), "--plot", "out.svg").status == 0
    assert "not locked to the drive" in Path("out.svg").read_text("utf-8")


def test_an_orbit_diagram_takes_the_drive(run, onset):
    flags = "--var", "x", "--forcing", "drive", "--kind", "orbit", "--plot", "out.svg"
    assert run("onset.nc", *flags).status == 0
    assert "2 drive periods" in Path("out.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "options", "passes"),
    [
        ("--describe", {}, 2),  # one for each variable
        ("--var x", {}, 1),
        ("--var x --transitions k --prefix p", {}, 1),
        ("--var x --details --wrap 2pi", {"wrap": 2 * np.pi}, 1),
        ("--var x --forcing 2", {"forcing": 2}, 1),
        ("--var x --describe --discrete", {"discrete": True, "hue": "reason"}, 1),
        ("--describe --joint", {"joint": True}, 2),  # together, and x by itself for its extrema
    ][:: 1 if THOROUGH else 3],
)
def test_an_orbit_diagram_describes_each_run_once(run, onset, described, flags, options, passes):
    alone = run("onset.nc", *flags.split(), "-o", "alone.nc")
    data = onset[["x"]] if "--var" in flags else onset
    save_plot(lambda: data.periodicity.plot(kind="orbit", **options), Path("alone.svg"))
    picture = "--kind orbit --plot out.svg" + (" --hue reason" if "hue" in options else "")
    described.clear()
    assert run("onset.nc", *flags.split(), *picture.split(), "-o", "out.nc") == alone
    assert described == [onset.sizes["k"]] * passes
    xr.testing.assert_identical(
        *(xr.load_dataset(name, decode_timedelta=False) for name in ("out.nc", "alone.nc"))
    )
    assert Path("out.svg").read_bytes() == Path("alone.svg").read_bytes()


def test_a_refused_orbit_diagram_costs_no_extrema_and_loses_no_results(run, onset, monkeypatch):
    monkeypatch.delattr(regimes, "LastExtrema")
    onset.sel(k=3).to_netcdf("one.nc")
    outcome = run("one.nc", "--describe", "--kind", "orbit", "--plot", "out.svg", "-o", "out.csv")
    assert "needs a sweep" in outcome.error
    assert pd.read_csv("out.csv").regime.tolist() == ["periodic"] * 2


def test_the_step_of_a_map_is_saved_but_is_no_column(run, onset):
    outcome = run("onset.nc", "--describe", "--discrete", "-o", "out.nc")
    assert outcome.status == 0 and "periodicity_step" not in outcome.out
    saved = xr.load_dataset("out.nc", decode_timedelta=False)
    np.testing.assert_allclose(saved.periodicity_step, 0.1)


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
        ("--details --hue reason", "proven"),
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
        ("--describe --plot out.svg --hue reason", "not among the results; add --details"),
        ("--runs", "--runs is for tables"),
        ("--step 1e-12", "pass a longer --step"),
    ],
)
def test_refusals(run, onset, flags, words):
    assert words in run("onset.nc", *flags.split()).error
