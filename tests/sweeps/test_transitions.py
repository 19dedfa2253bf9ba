import itertools

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from periodicity._sweeps.transitions import transitions

# A digit is a periodic run with so many cycles, each 1 long. A capital has not settled.
REGIMES = {"f": "fixed_point", "q": "quasiperiodic", "c": "chaotic", "i": "irregular"}
REGIMES |= {"d": "diverging", "u": "undecided", "x": "invalid"}


def described(code, attrs=(), **changed):
    cycles = np.array([int(c) if c.isdigit() else 0 for c in code])
    fields = {
        "regime": [REGIMES.get(c.lower(), "periodic") for c in code],
        "settled": [not c.isupper() and c not in "dux" for c in code],
        "status": np.where(cycles > 0, "periodic", "aperiodic"),
        "period": np.where(cycles > 0, cycles, np.nan),
        "cycles": cycles,
    }
    shared = {"periodicity_format": 1, "periodicity_variables": '["x"]', **dict(attrs)}
    return xr.Dataset(
        {
            name: ("k", values, shared | {"periodicity_field": name, "periodicity_name": name})
            for name, values in (fields | changed).items()
        },
        {"k": np.arange(len(code))},
    )


def rows(runs):
    return [(row.lower, row.upper, row.kind) for row in transitions(runs, "k").itertuples()]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("ff11ff", [(1, 2, "onset of oscillation"), (3, 4, "end of oscillation")]),
        ("124cd", [(0, 1, "doubling"), (1, 2, "doubling"), (2, 3, "chaos"), (3, 4, "divergence")]),
        ("11qq55", [(1, 2, "torus"), (3, 4, "locking")]),
        ("3347", [(1, 2, "added spike"), (2, 3, "other")]),
        ("1ux2", [(0, 3, "doubling")]),
        ("u1u1x", []),
        ("11211q11", []),
        ("cciicc", []),
        ("11QQ11", []),
        ("qqcqcqcc", [(1, 6, "chaos")]),
        ("cc3cc", [(1, 2, "chaos"), (2, 3, "chaos")]),
        ("ccddcc", [(1, 2, "divergence"), (3, 4, "divergence")]),
        ("", []),
    ],
)
def test_brackets_and_kinds(code, expected):
    assert rows(described(code)) == expected
    assert rows(described(code).isel(k=slice(None, None, -1))) == expected


def test_a_second_spike_in_the_same_period_is_no_doubling():
    assert rows(described("12", period=[1, 1.2])) == [(0, 1, "added spike")]


def test_ratios_of_a_forced_system():
    table = transitions(described("112", locking=[1, 3, 6]), "k")
    assert table.after.tolist() == ["periodic (1:3)", "periodic (2:6)"]
    assert table.kind.tolist() == ["locking", "doubling"]


@pytest.mark.parametrize(
    ("attrs", "average", "kind"),
    [
        ({}, [0, 0.1, 0.2, 0.3], "added spike"),
        ({}, [0, 0.1, 5, 5.1], "locking"),
        ({"wrap": 360.0}, [0, 0.1, 0.2, 0.3], "added spike"),
        ({"wrap": 360.0}, [np.nan] * 4, "locking"),
    ],
    ids=["bump", "whole spike", "bump of an angle", "turn"],
)
def test_more_cycles_in_the_same_periods_of_the_drive(attrs, average, kind):
    runs = described("1122", attrs, locking=[2] * 4, period=[2.0] * 4, average=average)
    assert rows(runs) == [(1, 2, kind)]


def test_a_bump_that_shrinks_under_a_drive():
    grid = xr.Dataset(coords={"k": np.linspace(0.5, 4, 8), "time": np.arange(1500) / 30})
    x = grid.k * np.sin(np.pi * grid.time) + np.cos(2 * np.pi * grid.time)
    runs = x.periodicity.describe(forcing=1)
    assert (set(runs.locking.values), set(runs.cycles.values)) == ({2}, {1, 2})
    assert transitions(runs, "k").kind.tolist() == ["added spike"]


@pytest.mark.parametrize(
    ("times", "step"),
    [
        ("9 samples", 1),
        ("9 samples from 5.0 to 1.0", 0.5),
        ("9 samples from 2020-01-01 to 2020-01-09", np.timedelta64(1, "D").astype("m8[ns]")),
    ],
)
def test_a_map_without_a_stored_step_has_it_from_the_attributes(times, step):
    attrs = {"discrete": 1, "periodicity_times": times}
    table = transitions(described("f11", attrs, period=step * np.array([1, 2, 4])), "k")
    assert table.after.tolist() == ["periodic (period 2)", "periodic (period 4)"]
    assert table.kind.tolist() == ["doubling"] * 2


def test_other_dimensions_masks_lazy_results_and_trees():
    runs = xr.concat([described("f11"), described("112")], pd.Index(["a", "b"], name="kind"))
    runs = runs.assign_coords(gain=("k", [0.1, 0.2, 0.3])).chunk()
    table = transitions(xr.DataTree.from_dict({"one": runs.where(runs.k != 1)}), "gain")
    assert table.columns[:3].tolist() == ["node", "variable", "kind_"]
    assert table.to_numpy().tolist() == [
        ["/one", "x", "a", 0.1, 0.3, "fixed_point", "periodic (1 cycle)", "onset of oscillation"],
        ["/one", "x", "b", 0.1, 0.3, "periodic (1 cycle)", "periodic (2 cycles)", "doubling"],
    ]
    assert runs.regime.chunks is not None


def test_what_is_refused():
    with pytest.raises(ValueError, match=r"not a parameter of the sweep; pass one of \['k'\]"):
        transitions(described("12"), "time")
    with pytest.raises(ValueError, match="whole result of describe"):
        transitions(described("12").regime, "k")


def test_the_cascade_of_the_logistic_map():
    r = np.arange(560, 713) / 200
    steps = itertools.accumulate(range(2000), lambda x, _: r * x * (1 - x), initial=0 * r + 0.3)
    runs = xr.DataArray(list(steps), {"r": r}, ("time", "r")).periodicity.describe(discrete=True)
    table = runs.periodicity.transitions("r")
    assert table.kind.tolist() == ["doubling"] * 3
    exact = [3, 3.44949, 3.54409]
    assert ((table.lower <= exact) & (exact <= table.upper)).all()
    assert (table.upper - table.lower).max() < 0.011
