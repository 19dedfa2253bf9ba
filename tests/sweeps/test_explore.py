"""A map is refined only where its runs differ, and says what was simulated."""

import itertools
import warnings

import numpy as np
import pytest
import xarray as xr

from periodicity import explore
from periodicity._sweeps.changes import State
from periodicity._sweeps.exploring.refinement import Refinement, Summary
from periodicity._sweeps.jumps import Levels
from tests.sweeps.simulations import PERIOD, Counted, disc, logistic, rhythm, sampled, wave

GRID = {"x": np.arange(17), "y": np.arange(22)}
MAP = {"max_time": 1000, "discrete": True}


@pytest.fixture(scope="module")
def refined():
    return explore(disc, GRID, coarse=8, count=4, details=True, **MAP)


def brackets(runs, dim):
    return runs.periodicity.transitions(dim)[["lower", "upper", "kind"]].values.tolist()


def test_the_result_is_that_of_describe_and_extrema():
    def signal(t, k, height):
        return np.array([height * wave(k * t), wave(k * t + 1)])

    grid = {"k": [1.0, 2.0], "height": [1, 2, 3]}
    runs = explore(lambda **own: sampled(lambda t: signal(t, **own)), grid, max_time=49, count=3)
    t = 0.1 * np.arange(500)
    series = xr.DataArray(
        [[signal(t, k, height) for height in grid["height"]] for k in grid["k"]],
        grid | {"time": t},
        ("k", "height", "variable", "time"),
    )
    expected = series.periodicity.describe(joint="variable")
    expected = expected.merge(series.periodicity.extrema(count=3))
    assert set(runs) == {*expected, "simulated"}
    xr.testing.assert_allclose(runs.drop_vars("simulated"), expected)
    for name in expected:
        assert runs[name].attrs == expected[name].attrs | {"periodicity_times": "varies"}
    np.testing.assert_allclose(runs.simulated, 49.9)


def test_datasets_a_drive_over_the_grid_and_a_prefix():
    def simulate(period):
        for t, x in sampled(lambda t: np.cos(np.pi * t / period)):
            yield xr.Dataset({"x": ("time", x), "y": ("time", 2 * x)}, {"time": t})

    period = xr.DataArray([2.03, 3.01], dims="period", attrs={"units": "s"})
    options = {"max_time": 1e3, "forcing": period, "count": 2}
    with pytest.raises(ValueError, match=r"your own 'period'.*prefix"):
        explore(Counted(simulate, 0), {"period": period}, **options)
    runs = explore(simulate, {"period": period}, prefix="my", **options)
    assert runs.my_locking.values.tolist() == [2, 2]
    assert (runs.period.units, runs.my_regime.forcing) == ("s", "varies")
    np.testing.assert_allclose(np.sort(runs.my_y_maxima), [[-2, 2], [-2, 2]], atol=1e-3)
    assert (runs.my_simulated > 0).all()


def test_refining_gives_the_full_map_from_fewer_runs(refined):
    truth = 2 + ((refined.x - 5) ** 2 + (refined.y - 6) ** 2 < 20)
    assert (refined.period == truth).all()
    assert (refined.regime == "periodic").all() and refined.settled.all()
    assert (refined.simulated > 0).mean() < 0.45


def test_a_skipped_cell_has_no_numbers_of_its_own(refined):
    cell = refined.sel(x=15, y=20)
    assert (cell.simulated, cell.period, cell.status, cell.reason) == (0, 2, "", "")
    for name in ("onset", "frequency", "amplitude", "average", "split", "residual", "maxima"):
        assert cell[name].isnull().all()
    assert cell.cycles == refined.cycles.sel(x=16, y=21)


def test_every_line_has_its_transitions_between_simulated_neighbours(refined):
    table = refined.periodicity.transitions("x")
    assert len(table) == (refined.period.diff("x") != 0).sum()
    assert (table.upper - table.lower == 1).all()


@pytest.mark.parametrize("form", ["netcdf4", "scipy", "zarr"])
def test_a_file_keeps_the_result(refined, form, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of Zarr's own specification
        if form == "zarr":
            refined.to_zarr(tmp_path / "runs")
        else:
            refined.to_netcdf(tmp_path / "runs", engine=form)
        read = xr.load_dataset(tmp_path / "runs", engine=form)
    xr.testing.assert_equal(read, refined)
    assert brackets(read, "y") == brackets(refined, "y")


def test_one_parameter_is_bisected():
    simulate = Counted(lambda k: rhythm(2 if k < 333 else 4))
    runs = explore(simulate, {"k": range(1025)}, coarse=1024, **MAP)
    assert brackets(runs, "k") == [[332, 333, "doubling"]]
    assert len(simulate.calls) == len(set(simulate.calls)) == 12 == (runs.simulated > 0).sum()


def test_the_doublings_of_the_logistic_map():
    r = np.linspace(2.9, 3.56, 129)
    runs = explore(logistic, {"r": r}, max_time=20_000, coarse=16, discrete=True)
    found = brackets(runs, "r")
    for (lower, upper, kind), known in zip(found, [3, 1 + 6**0.5, 3.544090], strict=True):
        assert kind == "doubling"
        assert lower < known < upper <= lower + 2.01 * (r[1] - r[0])


def test_a_thin_window_is_followed_between_the_coarse_runs():
    def simulate(x, y):
        return rhythm(3 if y == x // 4 else 2)

    runs = explore(simulate, {"x": range(17), "y": range(9)}, coarse=8, **MAP)
    assert ((runs.period == 3) == (runs.y == runs.x // 4)).all()


def test_values_in_any_order_names_and_fixed_arguments():
    def simulate(k, kind, start, limit):
        return rhythm(2 if k < limit or kind == "b" else sum(start))

    k = np.random.default_rng(0).permutation(33)
    grid = {"k": k, "kind": ["a", "b", "c"], "start": [(1, 2), (2, 3)], "limit": 11}
    runs = explore(simulate, grid, coarse=32, **MAP)
    assert (runs.k.values.tolist(), runs.limit) == (k.tolist(), 11)
    expected = xr.where((runs.k < 11) | (runs.kind == "b"), 2, xr.DataArray([3, 5], dims="start"))
    assert (runs.period == expected).all()
    assert (runs.simulated.sel(kind="b") > 0).sum() == 4


def test_coarse_may_be_given_for_some_parameters():
    runs = explore(lambda x, y: rhythm(2), {"x": range(9), "y": range(3)}, coarse={"x": 8}, **MAP)
    assert ((runs.simulated > 0) == runs.x.isin([0, 8])).all()


def level(value):
    return sampled(lambda t: value + 0 * t)


def test_a_jump_is_found_on_every_line():
    def simulate(x, y):
        return level(x / 100 + (x > 12 + y))

    runs = explore(simulate, {"x": range(33), "y": range(5)}, max_time=100, coarse=16)
    assert brackets(runs, "x") == [[12 + y, 13 + y, "jump"] for y in range(5)]


def test_a_jump_of_the_period_is_found():
    def simulate(k):
        return sampled(lambda t: wave(t * (1 if k < 20 else 1.5)))

    runs = explore(simulate, {"k": range(65)}, max_time=100, coarse=32)
    assert brackets(runs, "k") == [[19, 20, "jump"]]


def test_skipped_cells_invent_no_jump_and_narrow_no_bracket():
    k = np.arange(40)
    ramp = explore(lambda k: level(np.clip(k, 10, 30)), {"k": k}, max_time=100)
    ramp["simulated"] = ramp.simulated.where((k <= 10) | (k >= 30), 0)
    assert brackets(ramp, "k") == []
    step = explore(lambda k: rhythm(2 if k < 20 else 4), {"k": k}, **MAP)
    step["simulated"] = step.simulated.where((k <= 10) | (k >= 30), 0)
    assert brackets(step, "k") == [[10, 30, "doubling"]]


def test_a_bracket_holds_the_runs_that_max_time_could_not_settle():
    def hopf(mu):
        return sampled(lambda t: wave(t) / np.sqrt(1 / mu + (1 - 1 / mu) * np.exp(-2 * mu * t)))

    widths = []
    for max_time in (200, 2000):
        runs = explore(hopf, {"mu": (np.arange(-16, 17) + 0.5) / 100}, max_time=max_time, coarse=8)
        ((lower, upper, _),) = brackets(runs, "mu")
        assert runs.settled.sel(mu=[lower, upper]).all() and lower < 0 < upper
        widths.append(upper - lower)
    assert widths[0] > 0.04 and widths[1] < 0.021


def test_undecided_runs_are_refined_and_invalid_ones_are_not():
    def simulate(k):
        return sampled(lambda t: wave(t / 10) if k <= 4 else np.nan * t)

    runs = explore(simulate, {"k": range(17)}, max_time=49, coarse=4)
    assert runs.regime.values.tolist() == 5 * ["undecided"] + 12 * ["invalid"]
    assert runs.k[runs.simulated > 0].values.tolist() == [0, 1, 2, 3, 4, 5, 6, 8, 12, 16]


@pytest.mark.parametrize("shape", [(41,), (19, 14), (9, 3, 6)])
def test_the_cells_do_not_depend_on_the_order_in_which_runs_end(shape):
    rng = np.random.default_rng(0)
    is_odd, levels = rng.random(shape) < 0.05, 1.0 * (rng.random(shape) < 0.05)
    is_odd[(0,) * len(shape)] = True

    def simulated(order):
        refinement = Refinement([np.arange(n) for n in shape], [4] * len(shape))
        waiting, done = refinement.first(), []
        while waiting:
            done.append(cell := waiting.pop(order.integers(len(waiting))))
            state = State("periodic", int(is_odd[cell]), 0)
            summary = Summary(state, 1.0, [Levels(np.full((1, 3), levels[cell]))])
            waiting += refinement.after(cell, summary)
        return sorted(done), [runs for _, runs in refinement.skipped()]

    first, *others = (simulated(np.random.default_rng(seed)) for seed in range(4))
    assert others == 3 * [first]
    assert len(set(first[0])) == len(first[0]) < np.prod(shape)


# --- Failures


def failing(k):
    for piece in itertools.islice(sampled(lambda t: np.exp(-t / 20) + wave(t)), 100):
        yield piece
        if k < 10:
            raise ZeroDivisionError(f"at {k}")


def test_failed_runs_are_invalid_and_give_one_warning():
    with pytest.warns(UserWarning) as caught:
        runs = explore(failing, {"k": range(20)}, max_time=1000)
    assert [str(warning.message) for warning in caught] == [
        "10 run(s) failed, and are invalid. The first, with k=0, raised ZeroDivisionError: at 0"
    ]
    assert caught[0].filename == __file__
    assert runs.regime.values.tolist() == 10 * ["invalid"] + 10 * ["periodic"]
    assert runs.period[-1] == pytest.approx(PERIOD, rel=1e-3)
    assert (runs.simulated > 0).all()


def test_if_the_first_runs_all_fail_their_error_is_raised():
    simulate = Counted(failing)
    with pytest.raises(ZeroDivisionError) as caught:
        explore(simulate, {"k": np.linspace(0, 9, 100)}, max_time=1000)
    assert len(simulate.calls) == 8
    assert "k=0.0" in caught.value.__notes__[-1]


def test_each_generator_is_closed():
    closed, kept = [], []

    def pieces(k):
        try:
            yield from rhythm(2)
        finally:
            closed.append(k)

    explore(lambda k: kept.append(pieces(k)) or kept[-1], {"k": [1, 2]}, **MAP)
    assert sorted(closed) == [1, 2]


def test_a_function_may_return_its_whole_run():
    runs = explore(lambda k: next(rhythm(k)), {"k": [2, 3]}, **MAP)
    assert runs.period.values.tolist() == [2, 3]


def test_full_memory_gives_one_warning():
    with pytest.warns(UserWarning, match=r"2 run\(s\), such as that with r=3.9, ended before"):
        explore(logistic, {"r": [3.9, 4.0]}, max_bytes=2000, **MAP)


def test_progress_counts_the_runs_that_turn_up(capsys):
    explore(lambda k: rhythm(2 + (k > 2)), {"k": range(9)}, coarse=8, progress=True, **MAP)
    assert "5/5" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("simulate", "grid", "options", "message"),
    [
        (rhythm(2), {"k": [1]}, {}, "without calling it"),
        (rhythm, [1, 2], {}, "grid must map"),
        (rhythm, {"period": 2}, {}, "call settle"),
        (rhythm, {"k": []}, {}, "k has no values"),
        (rhythm, {"k": np.ones((2, 2))}, {}, "several dimensions"),
        (rhythm, {"k": [1]}, {}, "unexpected keyword argument 'k'"),
        (rhythm, {"time": [1]}, {}, "no parameter"),
        (rhythm, {"simulated": [1]}, {}, "prefix"),
        (lambda variable: rhythm(2), {"variable": [1]}, {}, "rename one"),
        (lambda k: None, {"k": [1]}, {}, "gave 'NoneType' in place of its pieces"),
        (lambda k: sampled(lambda t: k * [0 * t]), {"k": [1, 2]}, {}, "same variables in every"),
        (rhythm, {"k": [1]}, {"coarse": 0}, "less than 1"),
        (rhythm, {"k": [1]}, {"coarse": {"x": 2}}, "coarse names 'x'"),
        (rhythm, {"k": [1]}, {"count": 0.5}, "not a whole number"),
        (rhythm, {"k": [1]}, {"executor": 4}, "ProcessPoolExecutor"),
        (rhythm, {"k": [1]}, {"workers": 4}, "pass an executor"),
        (rhythm, {"k": [1]}, {"forcing": -1}, "must be finite and positive"),
    ],
)
def test_bad_input_is_named(simulate, grid, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        explore(simulate, grid, **MAP, **options)
