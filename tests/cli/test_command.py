"""Input, flags, the printed report and errors."""

import inspect
import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import periodicity
from periodicity._cli import command, extras
from periodicity._engine import progress as _progress

CYCLE = "0\n1\n3\n2\n" * 10


def verdicts(outcome):
    return [(row["variable"], row["status"], row["period"]) for row in outcome.rows]


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf", "scipy", "zarr"])
def test_files_are_known_by_their_content(run, sweep, engine):
    if engine == "zarr":
        sweep.chunk(time=50).to_zarr("data", zarr_format=2, consolidated=False)
    else:
        sweep.to_netcdf("data", engine=engine)
    outcome = run("data")
    assert verdicts(outcome) == [
        ("x", "periodic", "4"),
        ("x", "periodic", "6"),
        ("y", "aperiodic", "-"),
    ]
    assert [row["k"] for row in outcome.rows] == ["4", "6", "-"]
    assert outcome.out.endswith("3 series: 2 periodic, 1 aperiodic. Periods are in seconds.\n")
    assert not outcome.err


@pytest.mark.parametrize("text", [CYCLE, CYCLE.replace("\n", " "), CYCLE.replace("\n", ",")])
def test_numbers_on_standard_input(run, text):
    outcome = run(stdin=text)
    assert verdicts(outcome) == [("column_1", "periodic", "4")]
    assert "in samples" in outcome.out
    assert run("-", "--dt", "0.5", stdin=text).rows[0]["period"] == "2"


def test_the_dimension_and_the_variables(run, sweep, table):
    sweep.rename(time="t").to_netcdf("t.nc", group="a")
    outcome = run("--dim", "t", "--group", "a", "--var", "y", "t.nc")
    assert verdicts(outcome) == [("y", "aperiodic", "-")]

    text = table("a", "b").replace("time", "clock")
    assert verdicts(run("--dim", "clock", "--var", "b", stdin=text)) == [("b", "periodic", "4")]
    assert [row["variable"] for row in run("--no-time", stdin=text).rows] == ["clock", "a", "b"]


def test_every_option_has_its_flag(run):
    options = inspect.signature(xr.Dataset().periodicity.classify).parameters
    text = run("--help").out
    assert [name for name in options if f"--{name.replace('_', '-')}" not in text] == []
    assert "examples:\n  periodicity " in text


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--sigma 0.1 --rtol 1e-3", {"sigma": 0.1, "rtol": 1e-3}),
        ("--sigma x=0.1 --sigma y=1e9", {"sigma": {"x": 0.1, "y": 1e9}}),
        ("--min-period 5 --max-period 9", {"min_period": 5, "max_period": 9}),
        ("--transient auto --near none", {"transient": "auto", "near": None}),
        ("--transient 20 --near 0.1 --dt 2", {"transient": 20, "near": 0.1, "dt": 2}),
        ("--discrete --workers 1 --no-progress", {"discrete": True}),
        ("--wrap 360", {"wrap": 360}),
        ("--wrap y=2pi --joint", {"wrap": {"y": 2 * np.pi}, "joint": True}),
        ("--joint", {"joint": True}),
        ("--prefix p --joint k", {"joint": "k", "prefix": "p"}),
    ],
)
def test_flags_give_what_the_options_give(run, sweep, flags, options):
    assert run("-o", "out.nc", *flags.split(), "sweep.nc").rows
    expected = sweep.periodicity.classify(**options)
    xr.testing.assert_identical(xr.load_dataset("out.nc", decode_timedelta=False), expected)


@pytest.mark.parametrize("make_axis", [pd.date_range, pd.timedelta_range])
def test_an_axis_of_dates_or_timedeltas(run, make_axis):
    time = make_axis(0, periods=40, freq="h")
    xr.Dataset({"x": ("time", np.arange(40) % 4)}, {"time": time}).to_netcdf("dates.nc")
    outcome = run("dates.nc", "--max-period", "6h", "--transient", "2h", "-o", "out.csv")
    assert outcome.rows[0]["period"] == "4"
    assert outcome.rows[0]["onset"] == ("2" if time.dtype.kind == "m" else "1970-01-01T02:00")
    assert "Periods are in h." in outcome.out
    assert pd.read_csv("out.csv")[["period", "units"]].values.tolist() == [[14400, "s"]]


def test_a_duration_with_a_unit_needs_an_axis_with_one(run, sweep):
    assert run("sweep.nc", "--var", "x", "--max-period", "5000ms").rows[1]["status"] == "aperiodic"
    assert "does not fit a numeric time axis" in run("--max-period", "6h", stdin=CYCLE).error


def test_dates_that_cannot_be_decoded_are_numbers(run):
    time = ("time", np.arange(40), {"units": "months since 2000-01-01"})
    xr.Dataset({"x": ("time", np.arange(40) % 12)}, {"time": time}).to_netcdf("months.nc")
    outcome = run("months.nc")
    assert outcome.rows[0]["period"] == "12"
    assert "Periods are in months." in outcome.out


def test_a_large_sweep_is_abridged_and_counted_in_full(run):
    x = np.tile(np.arange(40.0) % 4, (30, 20, 1))
    x[15], x[16, :3, 9] = 1, np.nan
    xr.Dataset({"x": (("a", "b", "time"), x)}).to_netcdf("large.nc")
    lines = run("large.nc").out.splitlines()
    assert len(lines) == 24
    assert lines[11].startswith("... 580 more")
    assert lines[21].split()[:4] == ["x", "29", "19", "periodic"]
    assert lines[-1].startswith("600 series: 577 periodic, 20 constant, 3 invalid.")


def test_an_empty_sweep(run, sweep):
    sweep[["x"]].isel(k=[]).to_netcdf("empty.nc")
    assert "0 series: nothing to test" in run("empty.nc", "-o", "out.json").out
    assert Path("out.json").read_text().split() == ["[", "]"]


@pytest.mark.filterwarnings("default")
def test_a_warning_is_one_line(run, table):
    outcome = run(stdin=table("x") + "\n39\t2\n")
    assert outcome.rows[0]["period"] == "4"
    assert outcome.err.startswith("periodicity: warning: standard input: dropped 1 of 41 rows")
    assert outcome.err.count("\n") == 1


def test_text_from_a_file_cannot_control_the_terminal(run, sweep, table):
    text = "a\x1b[2J\x9b\x07\u202eb"
    sweep.time.attrs["units"] = text
    sweep.assign_coords(k=[text, "two\nlines"]).to_netcdf("labels.nc")
    sweep.assign_coords(time=[text] * 200).to_netcdf("times.nc")
    for outcome in [
        run("labels.nc"),
        run("times.nc"),
        run(stdin=table(text)),
        run("--var", "x", stdin=table(text)),
        run("sweep.nc", "--dim", text),
        run(f"--{text}"),
    ]:
        printed = outcome.out + outcome.err
        assert r"a\x1b[2J\x9b\x07\u202eb" in printed
        assert printed.replace("\n", "").isprintable()
    assert r"'a\x1b[2J\x07b': " in run("a\x1b[2J\x07b").error  # ASCII, as some file systems need


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("absent.nc", "'absent.nc': No such file"),
        (".", "a folder, but not a Zarr store"),
        ("sweep.nc --dim t", "'t' is not a dimension; name that of time with --dim"),
        ("sweep.nc --max-period 1e3", "--max-period 1000.0 exceeds the time span"),
        ("sweep.nc --min-period 90", "below the default --max-period of"),
        ("sweep.nc --max-period 1Y", "'1Y' has no fixed length; give one such as 6h"),
        ("sweep.nc --transient dt=1", "--transient 'dt=1' is not a duration"),
        ("sweep.nc --joint q", "--joint names 'q'"),
        ("sweep.nc --joint q", "or none to join only the variables"),
        ("sweep.nc --sigma q=1", "['x', 'y']; use those names"),
        ("sweep.nc --wrap 0", "--wrap 0.0 must be finite and positive; give the full turn"),
        ("sweep.nc --wrap q=pi", "--wrap names 'q'"),
        ("sweep.nc --near 2", "or none for the bare criterion"),
        ("sweep.nc --workers 0", "threads, or leave it out"),
        ("uneven.csv", "give the step as --dt"),
        (
            "sweep.nc --var z",
            "--var 'z' is no numeric variable along 'time'; choose from ['x', 'y']",
        ),
        ("sweep.nc --sigma -1", "sigma"),
        ("sweep.nc --sigma big", "'big' is neither a number nor NAME=NUMBER"),
        ("sweep.nc --sigma 1 --sigma x=2", "either one number"),
        ("sweep.nc --max-period soon", "'soon' is not a duration"),
        ("sweep.nc --near some", "'some' is neither a number nor none"),
        ("sweep.nc --no-time", "--no-time is for tables"),
        ("sweep.nc --sigm 1", "unrecognized arguments"),
        ("broken.nc", "broken.nc"),
        ("broken.csv", "'broken.csv': line 3: 'oops'"),
        ("uneven.csv", "not evenly spaced: position 3"),
        ("uneven.csv --group a", "has no groups"),
        ("sweep.nc --group a", "'sweep.nc' has no group 'a'"),
    ],
)
def test_an_error_is_one_line(run, sweep, argv, message):
    Path("broken.nc").write_bytes(Path("sweep.nc").read_bytes()[:500])
    Path("broken.csv").write_text("t,x\n0,1\n1,oops\n2,3\n")
    Path("uneven.csv").write_text("t,x\n0,1\n1,2\n2,3\n7,1\n8,2\n")
    outcome = run(*argv.split())
    assert message in outcome.error
    assert not outcome.out


@pytest.mark.parametrize(
    ("argv", "extra"),
    [
        ("sweep.nc", "netcdf"),
        ("sweep.zarr", "zarr"),
        ("absent.csv -o out.zarr", "zarr"),
        ("absent.csv --plot out.png", "plot"),
    ],
)
def test_a_missing_package_names_its_extra(run, sweep, monkeypatch, argv, extra):
    sweep.to_zarr("sweep.zarr", zarr_format=2)
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    assert f"extra [{extra}]" in run(*argv.split()).error


def test_it_does_not_wait_at_a_terminal(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: True))
    assert "give a file" in run().error
    monkeypatch.setattr(sys, "stdin", None)
    assert "give a file" in run().error


def test_ctrl_c(run, monkeypatch):
    def interrupt(args):
        raise KeyboardInterrupt

    monkeypatch.setattr(command, "open_input", interrupt)
    assert run() == (130, "", "periodicity: error: interrupted\n")


def test_version(run):
    assert run("--version") == (0, f"periodicity {periodicity.__version__}\n", "")


def run_as_module(text, **how):
    root = str(Path(periodicity.__file__).parents[1])
    environment = os.environ | {"PYTHONPATH": root, "PYTHONIOENCODING": "ascii"}
    command_line = [sys.executable, "-m", "periodicity"]
    return subprocess.run(
        command_line, input=text.encode(), env=environment, stderr=subprocess.PIPE, **how
    )


def test_as_a_module_on_an_ascii_terminal(table):
    done = run_as_module(table("θ"), stdout=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.splitlines()[1].split()[:3] == [rb"\u03b8", b"periodic", b"4"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no broken pipes")
@pytest.mark.parametrize("length", [6, 30, 500])
def test_a_cut_file_is_named_when_scipy_reads_it(run, sweep, length, monkeypatch):
    Path("cut.nc").write_bytes(bytes(sweep.to_netcdf(engine="scipy"))[:length])
    monkeypatch.setattr(xr, "open_dataset", partial(xr.open_dataset, engine="scipy"))
    assert "'cut.nc' cannot be read" in run("cut.nc").error


def test_a_reader_that_has_left(table):
    reading, writing = os.pipe()
    os.close(reading)
    done = run_as_module(table("x"), stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_time_that_is_a_variable_along_another_dimension(run, sweep):
    sweep.swap_dims(time="step").reset_coords("time").to_netcdf("steps.nc")
    assert run("steps.nc").rows == run("sweep.nc").rows


def test_variables_that_are_all_in_groups(run, sweep):
    sweep.to_netcdf("groups.nc", group="first")
    assert "--group" in run("groups.nc").error


def test_remedies_for_names_and_pictures_are_flags(run, sweep, table):
    sweep.rename(k="x_period").to_netcdf("clash.nc")
    assert run("clash.nc").error.endswith("other names with --prefix")
    wide = run("--plot", "a.png", stdin=table(*"abcdefghijklm"))
    assert wide.error.endswith("with --var, or pass --joint")
    sweep[["x"]].expand_dims(a=2, b=2).to_netcdf("cube.nc")
    assert "judge across one with --joint" in run("cube.nc", "--plot", "a.png").error


@pytest.mark.parametrize(
    "flags", ["-o out.csv --plot out.png", "--joint -o out.json", "--var z", "--dim z", "-o out.nc"]
)
@pytest.mark.parametrize("consolidated", [False, True])
@pytest.mark.filterwarnings("default")
def test_the_order_in_which_a_store_is_listed_changes_nothing(
    run, sweep, monkeypatch, flags, consolidated
):
    ds = sweep.assign(y=sweep.y.expand_dims(b=2)).assign_coords(u=sweep.k + 1, v=sweep.k + 2)
    for name in "u", "v":  # Each gets a warning when it is decoded.
        ds[name].attrs["missing_value"] = [-1.0, -2.0]
    ds.to_zarr("data", zarr_format=2, consolidated=consolidated)
    listed = xr.backends.ZarrStore.get_variables

    def everything(reverse):
        def in_order(store):
            return dict(sorted(listed(store).items(), reverse=reverse))

        monkeypatch.setattr(xr.backends.ZarrStore, "get_variables", in_order)
        outcome = run("data", *flags.split())
        return outcome, {path: path.read_bytes() for path in Path().glob("out.*")}

    assert everything(reverse=True) == everything(reverse=False)


@pytest.mark.parametrize("consolidated", [False, True])
def test_a_wrong_place_in_a_store(run, sweep, consolidated):
    sweep.to_zarr("data", zarr_format=2, consolidated=consolidated)
    assert "'data' has no group 'a'" in run("data", "--group", "a").error


def test_close_parameters_are_told_apart(run, sweep):
    sweep[["x"]].assign_coords(k=[3.569945671, 3.569945672]).to_netcdf("close.nc")
    assert [row["k"] for row in run("close.nc").rows] == ["3.569945671", "3.569945672"]


def test_only_a_terminal_gets_a_bar_unasked(run, sweep, monkeypatch):
    monkeypatch.setattr(_progress, "DELAY_SECONDS", 0)
    assert run("sweep.nc").err == ""
    assert "3/3" in run("sweep.nc", "--progress").err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "3/3" in run("sweep.nc").err


def test_a_store_gets_a_bar_too(run, sweep):
    sweep.to_zarr("data", zarr_format=2)
    assert "3/3" in run("data", "--progress").err


def test_the_only_variable_is_not_taken_for_a_file_of_its_name(run, table):
    Path("x").write_text(table("other"))
    assert verdicts(run("--var", "x", stdin=table("x", "y"))) == [("x", "periodic", "4")]


@pytest.mark.parametrize("columns", [1, 3])
@pytest.mark.filterwarnings("default")
def test_the_hint_names_the_flag(run, columns):
    t = np.arange(1000) / 4
    text = "\n".join(f"{x} " * columns for x in np.sin(t) + np.exp(-t / 3))
    outcome = run("--no-time", stdin=text)
    assert {row["status"] for row in outcome.rows} == {"aperiodic"}
    (line,) = outcome.err.splitlines()
    assert line.startswith("periodicity: warning: ")
    assert "pass --transient auto" in line
    for flags in "--near none", "--transient 0", "--transient auto", "--max-period 3":
        assert run("--no-time", *flags.split(), stdin=text).err == ""


@pytest.mark.filterwarnings("default")
def test_a_step_that_overrides_uneven_times(run):
    text = "t,x\n" + "".join(f"{i**1.3},{i**2}\n" for i in range(40))
    (line,) = run("--dt", "1", stdin=text).err.splitlines()
    assert line.startswith("periodicity: warning: --dt treats the samples as even")
    assert "resample" in line
