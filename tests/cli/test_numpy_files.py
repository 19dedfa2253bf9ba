"""The command reads .npy and .npz files, and never unpickles."""

import io
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

TIME = np.arange(240) / 2
K = np.array([4.0, 6.0, 10.0])
WAVES = np.sin(2 * np.pi * TIME / K[:, None])


def periods(outcome, *labels):
    return {
        " ".join(row[label] for label in ("variable", *labels)): round(float(row["period"]), 1)
        for row in outcome.rows
    }


@pytest.mark.parametrize("dtype", ["f8", ">f8", "f4", "i2", "c16"])
def test_one_series(run, dtype):
    np.save("x.npy", np.tile([0, 1, 3, 2], 20).astype(dtype))
    assert periods(run("x.npy")) == {"array": 4}
    assert periods(run("x.npy", "--dt", "0.5")) == {"array": 2}


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
@pytest.mark.parametrize("save", [np.save, np.savez, np.savez_compressed])
@pytest.mark.parametrize("factor", [1, 1j])
def test_a_lone_array_of_two_axes_is_a_table(run, turn, save, factor):
    with open("saved", "wb") as file:
        save(file, turn(np.vstack([TIME, factor * WAVES[:2]])))
    outcome = run("saved")
    assert (periods(outcome), outcome.err) == ({"column_2": 4, "column_3": 6}, "")
    assert periods(run("saved", "--no-time", "--var", "column_2")) == {"column_2": 8}


def test_a_table_whose_time_is_not_first(run):
    np.save("x.npy", np.c_[WAVES[0], TIME])
    assert periods(run("x.npy", "--var", "column_1")) == {"column_1": 8}
    assert periods(run("x.npy", "--dim", "column_2")) == {"column_1": 4}
    assert "choose from ['column_1', 'column_2']" in run("x.npy", "--dim", "t").error


def test_fields_keep_their_names(run):
    np.save("x.npy", np.rec.fromarrays([WAVES[0], TIME], names="T,t"))
    assert periods(run("x.npy")) == {"T": 4}


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_a_sweep_with_its_parameters(run, turn):
    np.savez("x.npz", k=K, t=TIME, x=turn(WAVES), label=["a", "b", "c"], seed=7, note="first try")
    outcome = run("x.npz", "-o", "out.nc")
    assert periods(outcome, "k", "label") == {"x 4 a": 4, "x 6 b": 6, "x 10 c": 10}
    assert outcome.err == ""
    assert xr.load_dataset("out.nc").x_period.sel(k=6) == pytest.approx(6, abs=0.05)


def test_a_single_number_can_be_the_drive(run):
    np.savez("x.npz", tau=TIME, x=WAVES[0], drive=2.0)
    assert run("x.npz", "--dim", "tau", "--forcing", "drive").rows[0]["locking"] == "2"


def test_axes_of_different_lengths_and_arrays_that_fit_none(run):
    np.savez("x.npz", t=TIME, x=WAVES[:1], y=WAVES[1:], short=np.arange(7))
    outcome = run("x.npz")
    assert [round(float(row["period"])) for row in outcome.rows] == [4, 6, 10]
    assert "skipped ['short']" in outcome.err


def test_parameters_of_one_length_are_not_assigned_by_guess(run):
    np.savez("x.npz", t=TIME, a=K, b=-K, x=np.stack([WAVES] * 3))
    outcome = run("x.npz")
    assert periods(outcome, "axis_0", "axis_1")["x 0 2"] == 10
    assert "skipped ['a', 'b']" in outcome.err


def test_the_axis_of_time_can_be_chosen(run):
    np.save("square.npy", np.tile(WAVES[0, :40], (40, 1)))
    assert "--dim axis_0 or --dim axis_1" in run("square.npy").error
    assert set(periods(run("square.npy", "--dim", "axis_1")).values()) == {8}
    assert "only axis_0 to axis_1" in run("square.npy", "--dim", "axis_2").error
    np.save("many.npy", np.tile(WAVES[0], (300, 1, 1)))
    assert "along axis_0, the longest" in run("many.npy").err
    assert "300 periodic" in run("many.npy", "--dim", "axis_2").out


def test_adaptive_steps(run):
    t = np.cumsum(np.random.default_rng(0).uniform(0.02, 0.2, 600))
    np.savez("x.npz", t=t, y=[np.sin(t)])
    assert "--resample" in run("x.npz").error
    assert periods(run("x.npz", "--resample")) == {"y": 6.3}


@pytest.mark.parametrize("save", [np.save, np.savez])
def test_standard_input(run, monkeypatch, save):
    save(content := io.BytesIO(), np.c_[TIME, WAVES[0]])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content.getvalue())))
    assert periods(run()) == {"column_2": 4}


class LeavesATrace:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


def test_objects_are_never_unpickled(run, monkeypatch):
    objects = np.array([LeavesATrace()])
    np.save("x.npy", objects)
    np.savez("x.npz", t=TIME, x=WAVES[0], extra=objects)
    assert "holds Python objects" in run("x.npy").error
    outcome = run("x.npz")
    assert periods(outcome) == {"x": 4}
    assert "skipped 'extra', which holds Python objects" in outcome.err
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("x.npy").read_bytes())))
    assert "holds Python objects" in run().error
    assert not Path("unpickled").exists()
    np.load("x.npy", allow_pickle=True)
    assert Path("unpickled").exists()


@pytest.mark.parametrize("save", [np.save, np.savez, np.savez_compressed])
@pytest.mark.parametrize("size", [5, 60, 1000])
def test_a_file_that_was_cut_short(run, save, size):
    save(content := io.BytesIO(), np.random.default_rng(0).normal(size=500))
    Path("cut").write_bytes(content.getvalue()[:size])
    assert "'cut': it cannot be read" in run("cut").error


@pytest.mark.parametrize("array", [1.5, [], ["a", "b"], np.empty((0, 3))])
def test_a_file_without_a_series(run, array):
    np.save("x.npy", array)
    assert "no series of numbers" in run("x.npy").error


def test_other_refusals(run):
    with zipfile.ZipFile("sheet.zip", "w") as archive:
        archive.writestr("sheet.xml", "<rows/>")
    assert "export it as a text table" in run("sheet.zip").error
    np.savez("x.npz", t=TIME[:-1], x=WAVES[0])
    assert "no array has the 239 entries of 't'" in run("x.npz").error
    assert "--runs is for tables" in run("x.npz", "--runs").error
    assert "has no groups" in run("x.npz", "--group", "a").error
