"""A map's period in steps survives files and the combining of sweeps."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.figure import Figure

import periodicity  # noqa: F401
from tests.plot.reading import legend

AXES = {
    "none": lambda n: None,
    "descending": lambda n: -0.1 * np.arange(n),
    "days": lambda n: xr.Variable("time", 2.0 * np.arange(n), {"units": "days"}),
    "dates": lambda n: pd.date_range("1999", periods=n, freq="90min"),
    "cftime": lambda n: xr.date_range("1999", periods=n, calendar="360_day", use_cftime=True),
}


def cascade(time=None, n=120):
    """Periods of 2, 4 and 8 steps. There is no fixed point, whose period would give the step."""
    orbits = [np.resize(orbit, n) for orbit in ([0, 4], [0, 4, 1, 5], [0, 4, 1, 5, 0.3, 4, 1, 6])]
    coords = {"k": [0, 1, 2]} | ({} if time is None else {"time": time})
    return xr.DataArray(orbits, coords, ("k", "time"), "x")


def check(runs):
    table = runs.periodicity.transitions("k")
    assert table.after.tolist() == ["periodic (period 4)", "periodic (period 8)"]
    ax = runs.periodicity.plot(ax=Figure().subplots())
    assert legend(ax) == ["period 2", "period 4", "period 8"]


@pytest.mark.parametrize("axis", AXES.values(), ids=AXES)
def test_every_time_axis_and_its_file(axis, tmp_path):
    x = cascade(axis(120))
    runs = x.periodicity.describe(discrete=True)
    np.testing.assert_allclose(runs.period / runs.periodicity_step, [2, 4, 8])
    check(runs)
    runs.to_netcdf(tmp_path / "runs.nc")
    check(xr.load_dataset(tmp_path / "runs.nc", decode_timedelta=True))
    ax = x.periodicity.plot(kind="orbit", discrete=True, ax=Figure().subplots())
    assert legend(ax) == ["period 2", "period 4", "period 8"]


@pytest.mark.parametrize(
    "how",
    [
        {},
        {"combine_attrs": "drop_conflicts"},
        {"data_vars": "minimal", "coords": "minimal", "compat": "override"},
    ],
)
def test_sweeps_with_different_steps_are_combined(how):
    first = cascade()[:1].periodicity.describe(discrete=True)
    rest = cascade(np.arange(160) / 4, 160)[1:].chunk(k=1).periodicity.describe(discrete=True)
    check(xr.concat([first, rest], "k", **how))


def test_only_the_description_of_a_map_has_a_step():
    x = cascade()
    others = x.periodicity.describe(), x.periodicity.classify(discrete=True)
    for results in (*others, x.periodicity.extrema(discrete=True)):
        assert "periodicity_step" not in results.variables


def test_variables_with_different_sweeps_share_it():
    x = cascade()
    tree = xr.DataTree.from_dict({"a": xr.Dataset({"x": x.expand_dims(b=2), "y": x})})
    runs = tree.periodicity.describe(discrete=True, dt=3)
    assert runs["a"].periodicity_step.values.tolist() == [3, 3, 3]
    assert set(runs.periodicity.transitions("k").kind) == {"doubling"}


def test_it_is_replaced_like_a_result_and_never_replaces_the_users():
    x = cascade()
    both = x.assign_coords(x.periodicity.describe(discrete=True))
    assert both.periodicity.describe(discrete=True, dt=2).periodicity_step[0] == 2
    own = x.assign_coords(periodicity_step=7)
    with pytest.raises(ValueError, match="would replace your own 'periodicity_step'"):
        own.periodicity.describe(discrete=True)
    check(own.periodicity.describe(discrete=True, prefix="p"))
