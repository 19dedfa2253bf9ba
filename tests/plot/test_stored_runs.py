"""Orbit diagrams and maps from results alone, and the work that an orbit diagram takes."""

from functools import cache
from itertools import count

import numpy as np
import pytest
import xarray as xr
from matplotlib.colors import to_rgb
from numpy.testing import assert_allclose, assert_array_equal

import periodicity
from periodicity._engine import threads
from periodicity._plot.style import PALETTE
from tests.plot.reading import colour_at, dots, legend
from tests.plot.test_regimes import logistic, tongues


@pytest.fixture
def work_of(monkeypatch):
    """Count the samples that the core goes through during a call."""
    counts = []

    def run(job, *_):
        worker = job.worker()
        worker.run(0, job.size)
        counts.append(worker.work)

    def work(call, **options):
        counts.clear()
        call(**options)
        return sum(counts)

    monkeypatch.setattr(threads, "run", run)
    return work


@pytest.mark.parametrize(
    ("x", "options"),
    [
        (logistic(), {"discrete": True}),
        (tongues(), {}),
        (tongues(), {"forcing": xr.DataArray([2, np.nan, np.nan], dims="n")}),
    ],
    ids=["map", "flow", "partly driven"],
)
def test_an_orbit_diagram_classifies_each_run_once(work_of, x, options):
    once = work_of(x.periodicity.describe, **options)
    assert once <= work_of(x.periodicity.plot, kind="orbit", **options) < 1.3 * once
    assert once <= work_of(x.periodicity.extrema, **options) < 1.3 * once


def stored(data, joint=False, **options):
    runs = data.periodicity.describe(joint=joint, **options)
    return xr.merge([runs, data.periodicity.extrema(**options)], compat="override")


def same_picture(ax, other):
    assert_array_equal(dots(ax), dots(other))
    assert (legend(ax), ax.get_ylabel()) == (legend(other), other.get_ylabel())


class TestStoredExtrema:
    @pytest.mark.parametrize(
        ("data", "options"),
        [
            (logistic(), {"discrete": True}),
            (logistic().to_dataset(), {"discrete": True}),
            (tongues()[0].rename(None), {"forcing": 2}),
            (tongues(), {"joint": "size"}),
            (xr.Dataset({"x": tongues()[0], "y": 3 * tongues()[0]}), {"joint": True}),
        ],
        ids=["array", "dataset", "strobes", "across", "joint"],
    )
    def test_they_give_the_picture_of_the_series(self, data, options, tmp_path):
        stored(data, **options).to_netcdf(tmp_path / "runs.nc")
        expected = data.periodicity.plot(kind="orbit", **options)
        with xr.open_dataset(tmp_path / "runs.nc", chunks={}) as runs:
            same_picture(runs.periodicity.plot(kind="orbit"), expected)

    def test_without_kind_they_are_left_out(self):
        runs = logistic().periodicity.describe(discrete=True)
        both = stored(logistic(), discrete=True)
        same_picture(both.periodicity.plot(), runs.periodicity.plot())

    def test_the_first_variable_that_has_them_is_shown_with_its_units(self):
        x = tongues()[0]
        runs = stored(xr.Dataset({"x": x, "y": (3 * x).assign_attrs(units="mV")}), joint=True)
        ax = runs.drop_vars("x_maxima").isel(extremum=0).periodicity.plot(kind="orbit")
        assert ax.get_ylabel() == "y [mV]"
        assert_allclose(np.abs(dots(ax)[:, 1]), 3, atol=1e-2)


@cache
def explored():
    """A map that rests while a < 11, and then has the period 2."""

    def simulate(a, b):
        for first in count(0, 100):
            time = np.arange(first, first + 100)
            yield xr.DataArray(b + (a >= 11) * (-1.0) ** time, {"time": time}, name="x")

    grid = {"b": [0, 1], "a": np.arange(17)}
    runs = periodicity.explore(simulate, grid, max_time=1000, coarse=8, count=4, discrete=True)
    assert (runs.simulated.sel(a=[4, 15]) == 0).all() and runs.simulated.sel(a=[0, 16]).all()
    return runs


class TestExplored:
    def test_the_map_has_no_holes(self):
        ax = explored().periodicity.plot()
        assert legend(ax) == ["fixed point", "period 2"]
        assert_allclose(colour_at(ax, 15, 1.4), to_rgb(PALETTE[0]), atol=0.01)

    def test_the_range_has_no_holes(self):
        ax = explored().sel(b=0).periodicity.plot()
        assert_allclose(colour_at(ax, 15, 0.5), colour_at(ax, 16, 0.5))
        assert colour_at(ax, 15, 0.5).min() < 0.9 and 15 not in dots(ax)[:, 0]

    def test_the_orbit_diagram_has_the_simulated_runs(self):
        runs = explored().sel(b=0)
        a, x = dots(runs.periodicity.plot(kind="orbit")).T
        assert set(a) == set(runs.a.values[runs.simulated > 0])
        assert_allclose(np.abs(x), a >= 11)

    def test_longer_runs_are_darker_and_skipped_cells_are_named(self):
        runs = explored().copy(deep=True)
        runs.simulated.loc[1, 16] = 5000
        ax = runs.periodicity.plot(hue="simulated")
        assert legend(ax) == ["not simulated"]
        assert ax.figure.axes[1].get_ylim()[0] > 0
        skipped, short, long = (colour_at(ax, a, 1).mean() for a in (4, 0, 16))
        assert skipped > short + 0.2 > long + 0.4

    @pytest.mark.parametrize("hue", ["amplitude", "status"])
    def test_skipped_cells_have_no_other_hue(self, hue):
        assert legend(explored().periodicity.plot(hue=hue))[-1] == "not simulated"
