"""Which runs are compared with each other, and in which order."""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from tests.sweeps.test_transitions import described, rows

ONSET = "onset of oscillation"
ASCENDING = {
    "objects": np.array([1, 2.5, 3, 10], object),
    "decimals": np.array([Decimal(n) for n in (1, 2, 3, 10)]),
    "unsigned": np.array([1, 2, 3, 10], np.uint8),
    "small integers": np.array([-100, 2, 3, 100], np.int8),
    "infinite": np.array([-np.inf, 2, 3, np.inf]),
    "dates": np.array([date(2001, month, 1) for month in (1, 2, 3, 10)]),
    "durations": np.array([timedelta(days) for days in (1, 2, 3, 10)], object),
    "datetime64": pd.date_range("2001", periods=4),
    "zone": pd.date_range("2001", periods=4, tz="Asia/Tokyo"),
    "cftime": xr.date_range("2001", periods=4, calendar="360_day", use_cftime=True),
    "periods": pd.period_range("2001", periods=4, freq="M"),
    "categories": pd.CategoricalIndex(list("xwza"), list("xwza"), ordered=True),
    "intervals": pd.interval_range(0, 4),
}


def grid():
    """The onset lies after a = 10 for b = 0.5, and after a = 30 for b = 1.5."""
    runs = xr.concat([described("f111"), described("fff1")], pd.Index([0.5, 1.5], name="b"))
    return runs.rename(k="a").assign_coords(a=[10, 20, 30, 40])


def flat():
    return grid().stack(run=["a", "b"]).reset_index("run")


@pytest.mark.parametrize("values", ASCENDING.values(), ids=ASCENDING)
def test_a_parameter_is_sorted(values):
    runs = described("ff11").assign_coords(k=values).isel(k=[3, 0, 2, 1])
    assert rows(runs) == [(values[1], values[2], ONSET)]
    steps = described("ffff", average=[0, 0, 1, 1.0]).assign_coords(k=values).isel(k=[3, 0, 2, 1])
    assert rows(steps) == [(values[1], values[2], "jump")]


def test_missing_values_are_left_out_and_names_keep_their_order():
    assert rows(described("1cf").assign_coords(k=np.array([2, None, 1]))) == [(1, 2, ONSET)]
    assert rows(described("f1").assign_coords(k=["weak", "strong"])) == [("weak", "strong", ONSET)]


def test_runs_with_one_value_count_as_one():
    assert rows(described("ffu11").assign_coords(k=[0, 0, 1, 1, 2])) == [(0, 1, ONSET)]
    assert rows(described("f1f1").assign_coords(k=[0, 1, 1, 2])) == [(0, 2, ONSET)]


LAYOUTS = {
    "stacked": lambda: grid().stack(run=["b", "a"]),
    "stacked the other way": lambda: grid().stack(run=["a", "b"]),
    "flat": flat,
    "shuffled": lambda: flat().isel(run=[5, 0, 7, 2, 1, 6, 3, 4]),
    "indexed by a": lambda: flat().assign_coords(a=("run", flat().a.values)).swap_dims(run="a"),
    "with labels": lambda: flat().assign_coords(
        run=range(8),
        double=lambda ds: 2 * ds.a,
        large=lambda ds: ds.a > 20,
        product=lambda ds: ds.a * ds.b,
        solver=("run", ["RK45"] * 8),
        settings=("run", [{"seed": seed} for seed in range(8)]),
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_table_of_the_grid(layout):
    expected, table = (runs.periodicity.transitions("a") for runs in (grid(), layout()))
    assert expected[["b", "lower"]].values.tolist() == [[0.5, 10], [1.5, 30]]
    pd.testing.assert_frame_equal(table.sort_values("b", ignore_index=True), expected)


def test_the_shorter_parameter_can_be_followed_too():
    table = flat().periodicity.transitions("b")
    assert table[["a", "kind"]].values.tolist() == [[a, "end of oscillation"] for a in (20, 30)]


def test_each_line_may_have_its_own_grid():
    table = flat().assign_coords(a=lambda ds: ds.a + ds.b).periodicity.transitions("a")
    assert table[["b", "lower", "upper"]].values.tolist() == [[0.5, 10.5, 20.5], [1.5, 31.5, 41.5]]


def test_three_parameters_along_one_dimension_beside_another():
    runs = grid().expand_dims(c=["u", "v"], d=2).stack(run=["c", "a", "b"]).reset_index("run")
    table = runs.periodicity.transitions("a")
    assert len(table.drop_duplicates(["b", "c", "d"])) == len(table) == 8
    assert (table.lower == 20 * table.b).all()


def test_a_stacked_dimension_is_followed_along_its_last_level():
    table = grid().stack(run=["b", "a"]).periodicity.transitions("run")
    assert table.lower.tolist() == [(0.5, 10), (1.5, 30)]


def test_labels_of_one_line_split_nothing():
    runs = described("ff11").assign_coords(part=("k", list("aabb")), gain=("k", [1, 2, 3, 4]))
    assert runs.periodicity.transitions("gain").lower.tolist() == [2]
    assert rows(runs.assign_coords(node=("k", [0, 1, 0, 1]))) == [(1, 2, ONSET)]
