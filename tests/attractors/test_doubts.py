"""What must not pass for an attractor."""

import numpy as np
import pytest

from .ensembles import T, agree, approaching, dataset, find, iterated, mixed, phases, uniform, wells


def test_a_run_that_has_not_arrived_stays_open():
    ds, truth = mixed()
    ds.x[0] += 0.5 * np.exp(-T / 400)
    ds.x[5] = 5 + 3 * np.exp(-T / 100)  # It would be an attractor of its own.
    ds.x[7] = ds.y[7] = np.nan
    basin = find(ds).basin.values
    assert np.flatnonzero(basin < 0).tolist() == [0, 5, 7]
    assert agree(basin[basin >= 0], truth[basin >= 0])


def test_without_a_settled_run_there_is_no_attractor():
    found = find(dataset(approaching(np.zeros((5, T.size)), rate=0.002)))
    assert found.sizes["attractor"] == 0 and (found.basin == -1).all()


def test_cycles_that_creep_right_at_a_doubling_are_no_attractors():
    ds = iterated(lambda x: (3 * x * (1 - x),), 2 / 3 + uniform(-0.003, 0.003, 40), length=1000)
    assert ds.periodicity.describe(discrete=True).x_settled.any()
    assert "periodic" not in find(ds, discrete=True).regime


def test_a_start_on_a_saddle_stays_open():
    assert find(dataset(wells(np.linspace(-2, 2, 9)))).basin.values[3:6].tolist() == [0, -1, 1]


def test_a_start_at_rest_counts_where_it_was_clearly_meant():
    ds = dataset(np.vstack([0 * T, approaching(np.cos(T)[None])]))
    assert sorted(find(ds).regime.values.tolist()) == ["fixed_point", "periodic"]


def test_a_start_on_an_axis_that_leads_to_a_saddle_stays_open():
    x0, y0 = (axis.ravel() for axis in np.meshgrid(np.linspace(-2, 2, 9), [0.3, 0.7, 1.5]))
    basin = find(dataset(wells(x0), wells(y0))).basin.values
    assert ((basin == -1) == (x0 == 0)).all() and basin.max() == 1


def test_a_saddle_that_other_runs_have_left_is_no_attractor():
    x0 = np.r_[uniform(0.1, 2, 12), 1e-5, 1e-40, 1e-50]
    x = wells(x0) + uniform(0.5, 1, 15, 1) * np.exp(-T)
    assert find(dataset(x)).basin.values.tolist() == [0] * 13 + [-1] * 2


@pytest.mark.parametrize("has_leavers", [False, True])
def test_chaos_that_other_runs_have_left_is_a_transient(has_leavers):
    x = iterated(lambda x: (3.9 * x * (1 - x),), uniform(0.1, 0.9, 30), length=T.size).x.values
    for run, lifetime in enumerate([0, 0, 0, 0, 500 * has_leavers, 700 * has_leavers]):
        x[run, lifetime:] = 2 - (1 + run / 10) * 0.5 ** np.arange(T.size - lifetime)
    found = find(dataset(x), discrete=True)
    assert found.regime.values.tolist() == ["chaotic", "fixed_point"][has_leavers:]
    assert (found.basin[6:] == (-1 if has_leavers else 0)).all()


@pytest.mark.parametrize("count", [12, 400])
@pytest.mark.parametrize("kind", ["oscillator", "line of rests"])
def test_a_continuum_gets_a_warning_and_no_attractors(kind, count):
    level = 1 + np.linspace(0, 2, count)[:, None]
    x = level * np.cos(phases(count)) if kind == "oscillator" else approaching(level + 0 * T)
    x = np.vstack([x, approaching(np.full((20, T.size), 9.0))]) if kind == "line of rests" else x
    with pytest.warns(UserWarning, match="continuum"):
        found = find(dataset(x))
    assert (found.basin[:count] == -1).all() and (found.basin[count:] == 0).all()


def test_runs_without_their_transients_are_no_continuum():
    ds, truth = mixed(36)
    assert agree(find(ds.isel(time=slice(500, None))).basin, truth)


def test_all_escapes_are_one_attractor():
    ds = iterated(lambda x, y: (1 - 1.4 * x * x + y, 0.3 * x), *uniform(-2, 2, 2, 100))
    found = find(ds, discrete=True)
    assert agree(found.basin, np.isfinite(ds.x[:, -1]))
    gone = found.isel(attractor=found.regime == "diverging").squeeze()
    assert gone.x_path.isnull().all() and gone.period.isnull() and gone.x_average.isnull()
    assert found.basin[gone.example] == gone.attractor


def test_a_run_that_passes_the_bound_has_escaped_even_if_it_returns():
    ds, truth = mixed()
    ds.y[0, 100] = -50
    assert agree(find(ds).basin, truth)
    found = find(ds, bound=10)
    assert found.regime[found.basin[0]] == "diverging" and found.basin.attrs["bound"] == 10
    assert agree(found.basin[1:], truth[1:])


def padded(x, ends):
    return np.where(np.arange(x.shape[1]) < np.reshape(ends, (-1, 1)), x, np.nan)


def test_runs_that_a_guard_stopped_have_escaped_although_this_variable_fades():
    fading = np.exp(-T / 4) * np.cos(3 * T + uniform(0, 6, 20, 1))
    x = np.vstack([padded(fading, 30 + 7 * np.arange(20)), approaching(2 + np.cos(phases(6)))])
    found = find(dataset(x))
    assert found.regime.values.tolist() == ["diverging", "periodic"]
    assert found.basin.values.tolist() == [0] * 20 + [1] * 6


def test_a_single_run_that_was_stopped_on_its_way_out_has_escaped():
    ds, _ = mixed()
    ds.x[0] = padded(1 + T[None] ** 2, 9)[0]
    found = find(ds)
    assert found.regime[found.basin[0]] == "diverging"


def test_runs_that_are_merely_shorter_have_not_escaped():
    ds, truth = mixed(24)
    ends = np.r_[20, 1000 - 20 * np.arange(23)]
    ds = dataset(padded(ds.x.values, ends), padded(ds.y.values, ends))
    ds.x[3, :50] = np.nan
    basin = find(ds).basin.values
    assert basin[0] == -1 and agree(basin[1:], truth[1:])
