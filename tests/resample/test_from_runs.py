"""Lists of a solver's runs."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp

from periodicity._xarray.resampling import from_runs

pytestmark = pytest.mark.filterwarnings("error")

TIME = np.arange(5.0)


def van_der_pol(t, y, mu):
    return y[1], mu * (1 - y[0] ** 2) * y[1] - y[0]


def levels(count):
    return [(TIME, np.full(5, level)) for level in range(count)]


@pytest.mark.parametrize("method", ["RK45", "LSODA"])
def test_a_plain_call_of_the_solver_gives_the_period(method):
    # At its default tolerance, RK45 is accurate enough for the smoother cycle only.
    tolerances = {1: 1e-3, 2: 1e-5 if method == "RK45" else 1e-3}
    solutions = (
        solve_ivp(van_der_pol, (0, 120), [2, 0], method, args=[mu], rtol=rtol)
        for mu, rtol in tolerances.items()
    )
    sweep = from_runs(solutions, mu=[1, 2], variable=["x", "v"])
    assert sweep.dims == ("mu", "variable", "time")
    periods = sweep.sel(variable="x").periodicity.classify(transient="auto").period
    assert_allclose(periods, [6.6633, 7.6299], rtol=5e-3)


def test_a_solver_with_too_large_an_error_gives_the_period_or_none():
    """Whether RK45's error exceeds `near` here hangs on the last bits of the start."""
    starts = 2 + 1e-12 * np.arange(20)
    sweep = from_runs(solve_ivp(van_der_pol, (0, 120), [x, 0], args=[2]) for x in starts)
    periods = sweep[:, 0].periodicity.classify(transient="auto").period.values
    found = np.isfinite(periods)
    assert found.sum() >= 3
    assert_allclose(periods[found], 7.6299, rtol=5e-3)


@pytest.mark.parametrize("span", [(0, 30), (30, 0)])
def test_dense_output_is_used(span):
    solution = solve_ivp(van_der_pol, span, [1, 0], "DOP853", args=[0], dense_output=True)
    run = from_runs(solution)
    assert_array_equal(run, solution.sol(run.time.values))


@pytest.mark.parametrize(
    "edit",
    [
        lambda t, y: (t, 1000 * y),
        lambda t, y: (t, y * [[1], [1.001]]),
        lambda t, y: (t, y[:1]),
        lambda t, y: (t, y[::-1]),
        lambda t, y: (t, np.vstack([y, y[0] * y[1]])),
        lambda t, y: (t, np.where(t < 5, np.nan, y)),
        lambda t, y: (1e200 * t, y),
        lambda t, y: (t - 1, y),
    ],
    ids=["scaled", "one row", "fewer", "swapped", "more", "blanked", "other unit", "shifted"],
)
def test_dense_output_does_not_overrule_an_edit(edit):
    solution = solve_ivp(van_der_pol, (0, 20), [2, 0], args=[1], dense_output=True)
    solution.t, solution.y = edit(solution.t, solution.y)
    assert_array_equal(from_runs(solution), from_runs((solution.t, solution.y)))


@pytest.mark.parametrize("method", ["RK23", "RK45", "DOP853", "Radau", "BDF", "LSODA"])
def test_dense_output_outlives_a_cut_and_a_rounding(method):
    solution = solve_ivp(van_der_pol, (0, 20), [2, 0], method, args=[1], dense_output=True)
    solution.t, solution.y = solution.t[5:], solution.y[:, 5:].astype(np.float32)
    run = from_runs(solution)
    assert_array_equal(run, solution.sol(run.time.values).astype(np.float32))


def test_a_failed_run_is_padded_and_does_not_set_the_step():
    solutions = [solve_ivp(lambda t, y, k=k: np.cos(t) + k * y**2, (0, 50), [1]) for k in (0, 1)]
    with pytest.warns(UserWarning, match="1 run.* failed .* run 1"):
        sweep = from_runs([*solutions, None])
    assert_array_equal(sweep[0], from_runs(solutions[0]))
    assert_array_equal(sweep[1, 0].notnull(), sweep.time <= solutions[1].t[-1])
    assert sweep[2].isnull().all()


def test_a_run_at_rest_does_not_set_the_step():
    moving, resting = (solve_ivp(van_der_pol, (0, 50), [x, 0], args=[1]) for x in (2, 0))
    sweep = from_runs([moving, resting])
    assert_array_equal(sweep[0], from_runs(moving))
    assert_array_equal(sweep[1], 0)


def test_runs_may_start_and_end_apart():
    sweep = from_runs([(TIME, TIME), (TIME[:3] + 3, TIME[:3]), ([], []), ([1], [7])])
    nan = np.nan
    assert_array_equal(
        sweep[:, 0],
        [[0, 1, 2, 3, 4, nan], [nan, nan, nan, 0, 1, 2], [nan] * 6, [nan, 7, nan, nan, nan, nan]],
    )


def test_masked_values_are_missing():
    run = from_runs((TIME, np.ma.masked_equal([0, 1, -999, 3, 4], -999)))
    assert_array_equal(run[0], [0, 1, np.nan, 3, 4])


def test_values_in_rows_or_columns_and_of_any_type():
    values = np.array([TIME, 1j * TIME], np.complex64)
    for y in values, values.T:
        run = from_runs((TIME, y), step=0.5)
        assert run.dtype == np.complex64
        assert_allclose(run, [run.time, 1j * run.time])


@pytest.mark.parametrize("runs", [levels(6), [levels(6)[:3], levels(6)[3:]]])
def test_parameters_span_a_grid(runs):
    sweep = from_runs(runs, a=[1, 2], b=[10, 20, 30], solver="RK45")
    assert sweep.dims == ("a", "b", "variable", "time")
    assert_array_equal(sweep[..., 0, 0], [[0, 1, 2], [3, 4, 5]])
    assert sweep.solver == "RK45"


def test_parameters_may_have_a_value_for_each_run():
    sweep = from_runs(levels(2), a=[1, 2], b=[10, 20])
    assert sweep.a.dims == sweep.b.dims == ("run",)
    assert from_runs(levels(2)).dims == ("run", "variable", "time")


@pytest.mark.parametrize(
    ("runs", "coords", "message"),
    [
        ([], {}, "no run with any samples"),
        ({1: levels(1)}, {}, "'dict' in place of a run"),
        (levels(3), {"a": [1, 2]}, "there are 3 runs"),
        ([levels(3), levels(3)], {"a": [1, 2, 3], "b": [1, 2]}, "there are 2 × 3 runs"),
        ([levels(3), levels(1)], {}, "differ in length"),
        (levels(1), {"variable": ["x", "y"]}, "one name to each of 1"),
        (levels(1), {"time": TIME}, "pass step instead"),
        ([(TIME, TIME[1:])], {}, "run 0 has times of shape"),
        ([(TIME, TIME), (TIME, [TIME, TIME])], {}, "run 1 has 2 variable"),
        ([(TIME.astype("M8[s]"), TIME)], {}, "For dates"),
        ([([1, 1], [1, 2])], {}, "no run has two different times"),
    ],
)
def test_refusals(runs, coords, message):
    with pytest.raises((TypeError, ValueError), match=message):
        from_runs(runs, **coords)
