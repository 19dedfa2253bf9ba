"""--output and --plot."""

import csv
import errno
import json
import os
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pytest
import xarray as xr

from periodicity._cli import outputs

from ..effort import only_if_thorough

COLUMNS = [
    "variable",
    "k",
    "status",
    "periodic",
    "period",
    "period_lower",
    "period_upper",
    "peaks",
    "allowance",
    "units",
]


def snapshot():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.mark.parametrize("source", ["sweep.nc", "sweep.zarr"])
@pytest.mark.parametrize(("name", "engine"), [("out.NC", "netcdf4"), ("out.zarr", "zarr")])
def test_netcdf_and_zarr_replace_earlier_results(run, sweep, source, name, engine):
    sweep.to_zarr("sweep.zarr", zarr_format=2)
    assert run(source, "--joint", "-o", name).rows
    outcome = run(source, "--output", name)
    assert (outcome.status, outcome.err) == (0, "")
    saved = xr.load_dataset(name, engine=engine, decode_timedelta=False)
    xr.testing.assert_identical(saved, sweep.periodicity.classify())
    assert set(os.listdir()) == {"sweep.nc", "sweep.zarr", name}


@pytest.mark.parametrize("name", ["out.csv", "out.json"])
def test_csv_and_json_hold_every_digit(run, sweep, name):
    assert run("sweep.nc", "-o", name).rows
    with open(name, newline="") as file:
        rows = list(csv.DictReader(file)) if name == "out.csv" else json.load(file)
    assert [list(row) for row in rows] == [COLUMNS] * 3
    expected = sweep.periodicity.classify()
    for field in "period", "period_lower", "period_upper", "peaks", "allowance":
        assert [float(row[field]) for row in rows[:2]] == list(expected[f"x_{field}"].values)
    missing = "" if name == "out.csv" else None
    assert [rows[2][key] for key in ("variable", "k", "period")] == ["y", missing, missing]
    assert rows[0]["units"] == "seconds"


def test_all_rows_are_saved_although_few_are_printed(run, table):
    names = [f"v{i}" for i in range(60)]
    assert "v30" not in run("-o", "out.csv", stdin=table(*names)).out
    assert pd.read_csv("out.csv").variable.tolist() == names


def test_a_sweep_over_period_keeps_its_own_column(run, sweep):
    sweep[["x"]].assign_coords(k=[40, 60]).rename(k="period").to_netcdf("driven.nc")
    assert run("driven.nc", "-o", "out.csv").rows
    saved = pd.read_csv("out.csv")
    assert (saved.sweep_period.tolist(), saved.period.tolist()) == ([40, 60], [4, 6])


def test_names_cannot_become_formulas(run, sweep, table):
    assert run("-o", "out.csv", stdin=table("=1+1", "+a", "-b", "@c", "d;=1", "e-f")).rows
    assert pd.read_csv("out.csv").variable.tolist() == [
        "'=1+1",
        "'+a",
        "'-b",
        "'@c",
        "d;'=1",
        "e-f",
    ]

    sweep.time.attrs["units"] = "=A1"
    labelled = sweep.assign_coords({"k": [-1.5, 2], "=label": ("k", [" =1", "\t@x"])})
    labelled.to_zarr("labels.zarr", zarr_format=2)
    assert run("labels.zarr", "--var", "x", "-o", "out.csv").status == 0
    saved = pd.read_csv("out.csv")
    assert saved["'=label"].tolist() == ["' =1", "'\t'@x"]
    assert (saved.units[0], saved.k[0]) == ("'=A1", -1.5)


@pytest.mark.parametrize(("name", "engine"), [("out.nc", "netcdf4"), ("out.zarr", "zarr")])
def test_names_that_the_format_forbids(run, table, name, engine):
    assert run("-o", name, stdin=table("dx/dt", "dx_dt", "[A]", "../../up")).rows
    saved = xr.load_dataset(name, engine=engine)
    origins = {n: json.loads(v.periodicity_variables)[0] for n, v in saved.items() if v == 4}
    assert origins == {
        "dx_dt_period": "dx_dt",
        "dx_dt_period_2": "dx/dt",
        "_A]_period": "[A]",
        "_._.._up_period": "../../up",
    }
    assert os.listdir() == [name]


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("sweep.nc -o sweep.nc", "would change the input"),
        ("sweep.nc -o folder.zarr/../sweep.nc", "would change the input"),
        ("sweep.nc -o soft.nc", "would change the input"),
        ("sweep.nc -o hard.nc", "would change the input"),
        ("sweep.nc --plot hard.png", "would change the input"),
        ("sweep.zarr -o sweep.zarr", "would change the input"),
        ("sweep.zarr -o sweep.zarr/x/out.csv", "would change the input"),
        ("sweep.zarr/inner -o sweep.zarr", "would change the input"),
        ("sweep.nc -o folder.zarr", "is of another kind"),
        ("sweep.nc -o absent/out.csv", "does not exist"),
        ("sweep.nc -o out.xlsx", "must end in one of .nc"),
        ("sweep.nc -o out.csv --plot out.doc", "must end in one of"),
    ],
)
def test_refused_targets_change_nothing(run, sweep, argv, message):
    sweep.to_zarr("sweep.zarr", zarr_format=2)
    sweep.to_zarr("sweep.zarr", group="inner", zarr_format=2)
    os.mkdir("folder.zarr")
    os.symlink("sweep.nc", "soft.nc")
    os.link("sweep.nc", "hard.nc")
    os.link("sweep.nc", "hard.png")
    before = snapshot()
    assert message in run(*argv.split()).error
    assert snapshot() == before


def test_a_file_on_standard_input_is_input_too(run, table, monkeypatch):
    Path("run.csv").write_text(table("x"))
    with open("run.csv") as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert "would change the input" in run("-o", "run.csv").error


@pytest.mark.parametrize("suffix", [".csv", ".json", ".nc", ".zarr"])
@pytest.mark.parametrize("step", ["writing", "renaming"])
def test_a_failed_write_keeps_the_earlier_file(run, sweep, monkeypatch, suffix, step):
    assert run("sweep.nc", "--joint", "-o", f"out{suffix}").rows
    writers = outputs._ARRAY_WRITERS if suffix in (".nc", ".zarr") else outputs._TABLE_WRITERS
    before, write = snapshot(), writers[suffix]

    def fail(*args):
        raise OSError(errno.ENOSPC, "No space left on device")

    def write_and_fail(*args):
        write(*args)
        if step == "writing":
            fail()
        monkeypatch.setattr(Path, "replace", fail)  # Not before: Zarr renames files of its own.

    monkeypatch.setitem(writers, suffix, write_and_fail)
    assert "No space left" in run("sweep.nc", "-o", f"out{suffix}").error
    assert snapshot() == before


@only_if_thorough
def test_the_plot_shows_the_reported_results(run, sweep, table, monkeypatch):
    monkeypatch.setitem(plt.rcParams, "svg.fonttype", "none")
    for flags, is_aperiodic in ([], False), (["--max-period", "3"], True):
        outcome = run("--plot", "x.svg", *flags, stdin=table("$x$"))
        assert (outcome.status, outcome.err) == (0, "")
        assert ("aperiodic" in Path("x.svg").read_text("utf-8").lower()) == is_aperiodic

    sweep.periodicity.test(prefix="earlier").to_netcdf("tested.nc")
    assert run("tested.nc", "--plot", "sweep.png").err == ""
    assert plt.imread("sweep.png").std() > 0


def test_results_survive_a_plot_that_cannot_be_drawn(run, sweep):
    sweep[["x"]].expand_dims(a=2, b=2).to_netcdf("cube.nc")
    outcome = run("cube.nc", "-o", "out.csv", "--plot", "out.png")
    assert "up to two dimensions" in outcome.error
    assert "8 series" in outcome.out
    assert len(pd.read_csv("out.csv")) == 8
    assert not Path("out.png").exists()


@pytest.mark.parametrize("name", ["x.svg", "x.pdf"])
def test_a_picture_is_the_same_every_time(run, table, monkeypatch, name):
    def picture(now):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", now)  # what matplotlib takes for the time
        assert run("--plot", name, stdin=table("x")).rows
        return Path(name).read_bytes()

    assert picture("1700000000") == picture("1800000000")
