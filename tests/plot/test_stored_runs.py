"""Orbit diagrams and maps from results alone, and the work that an orbit diagram takes."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

from periodicity._engine import threads
from tests.plot.reading import dots, legend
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
