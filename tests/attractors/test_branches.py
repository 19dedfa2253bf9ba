"""Attractors along parameters."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from .ensembles import T, approaching, dataset, find, iterated

FORCE = np.linspace(-0.9, 0.9, 13)
FOLD = 2 / 27**0.5


def stacked(runs, name, values):
    return xr.concat(runs, pd.Index(values, name=name))


def tilted(force, depth=1.0):
    """A map with two wells, of which one is left beyond the folds."""
    starts = np.linspace(-2, 2, 10)
    return iterated(lambda x: (x + (force + depth * x - x**3) / 5,), starts, length=150)


@pytest.fixture(scope="module")
def hysteresis():
    return stacked([tilted(force) for force in FORCE], "force", FORCE)


def rows(found, name):
    return found.periodicity.transitions(name)[["attractor", "lower", "upper", "kind"]].values


def test_a_number_stays_with_its_branch(hysteresis):
    found = find(hysteresis, discrete=True)
    assert found.sizes["attractor"] == 2
    lower, upper = (found.sel(attractor=n) for n in found.x_average.mean("force").argsort().values)
    assert ((lower.fraction > 0) == (FORCE < FOLD)).all() and not (lower.x_average > 0).any()
    assert ((upper.fraction > 0) == (FORCE > -FOLD)).all() and not (upper.x_average < 0).any()
    gone = lower.isel(force=-1)
    assert (gone.regime, gone.example, gone.fraction_error) == ("absent", -1, 0)
    (_, a, b, first), (_, c, d, second) = sorted(rows(found, "force"), key=lambda row: row[1])
    assert (first, second) == ("appears", "vanishes") and a < -FOLD < b and c < FOLD < d
    assert [b - a, d - c] == pytest.approx([0.15, 0.15])


def test_the_parameter_need_not_be_sorted(hysteresis):
    order = np.random.default_rng(0).permutation(FORCE.size)
    found = find(hysteresis.isel(force=order), discrete=True).sortby("force")
    assert (found.x_average.notnull().sum("force") == 9).all()
    assert (np.sign(found.x_average).std("force") == 0).all()


def test_a_number_stays_through_doublings_into_chaos():
    gains = [2.8, 2.9, 3.2, 3.3, 3.5, 3.52, 3.7, 3.75]
    starts = np.linspace(0.11, 0.87, 8)
    runs = [iterated(lambda x, r=r: (r * x * (1 - x),), starts) for r in gains]
    found = find(stacked(runs, "r", gains), discrete=True)
    expected = [[0, 2.9, 3.2, "doubling"], [0, 3.3, 3.5, "doubling"], [0, 3.52, 3.7, "chaos"]]
    assert rows(found, "r").tolist() == expected


def at_levels(*columns):
    """One list of the starts' final levels for each value of the parameter. None is open."""

    def runs(levels):
        x = approaching(np.array(levels, float)[:, None] + 0 * T[:300], T[:300])
        return dataset(x, time=T[:300])

    return find(stacked([runs(levels) for levels in columns], "p", range(len(columns))))


def test_an_attractor_far_away_is_a_new_branch():
    found = at_levels(*([0] * 8 + [level] * 6 for level in (1, 1.02, 1.04, -3, -3.02)))
    assert rows(found, "p").tolist() == [[1, 2, 3, "vanishes"], [2, 2, 3, "appears"]]


def test_a_small_basin_keeps_its_number_where_it_was_missed():
    found = at_levels(*([0] * 11 + [level] for level in (1, 1.01, 0, 0, 1.04)))
    assert (found.fraction[1] > 0).values.tolist() == [True, True, False, False, True]
    assert not len(rows(found, "p"))


def test_open_runs_widen_a_bracket():
    found = at_levels(*([0] * 8 + [level] * 6 for level in (0, 0, None, 1, 1)))
    assert rows(found, "p").tolist() == [[1, 1, 3, "appears"]]


def test_branches_over_two_parameters():
    depths, forces = [0.6, 0.8, 1.0], FORCE[2:-2:2]
    runs = [stacked([tilted(f, d) for f in forces], "force", forces) for d in depths]
    found = find(stacked(runs, "depth", depths), discrete=True)
    assert found.fraction.dims == ("attractor", "depth", "force") and found.sizes["attractor"] == 2
    assert (np.sign(found.x_average).std(["depth", "force"]) == 0).all()
    table = found.periodicity.transitions("force")
    assert table.groupby("depth").size().tolist() == [2, 2, 2]
