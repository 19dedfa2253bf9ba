"""How often the core describes each run for an orbit diagram."""

import dask.array
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from tests.plot.reading import dots, legend
from tests.plot.test_regimes import tongues
from tests.plot.test_stored_runs import same_picture, stored

X = tongues()[0].drop_vars("size").to_dataset()
RUNS = X.sizes["n"]
PAIR = X.assign(y=3 * X.x)
COMPLEX = X + 1j * X.roll(time=5)
DRIVE = xr.DataArray([2, 2, np.nan], dims="n")


def with_description(data, **options):
    return data.assign_coords(data.periodicity.describe(**options).data_vars)


@pytest.mark.parametrize("lazy", [False, True], ids=["in memory", "dask"])
@pytest.mark.parametrize(
    ("data", "options", "by_itself"),
    [
        (X, {}, 0),
        (X, {"wrap": 2 * np.pi}, 0),
        (X, {"forcing": DRIVE}, 0),
        (X.expand_dims("node"), {"joint": "node"}, 0),
        (PAIR, {"joint": True}, RUNS),
        (COMPLEX, {}, RUNS),
        (PAIR, {"joint": True, "forcing": 2}, 0),
        (PAIR, {"joint": True, "forcing": DRIVE}, 1),
    ],
    ids=["plain", "angle", "driven", "one node", "joint", "complex", "strobes", "partly driven"],
)
def test_once_and_then_only_a_part_whose_extrema_are_drawn(
    described, data, options, by_itself, lazy
):
    (data.chunk(n=2) if lazy else data).periodicity.plot(kind="orbit", **options)
    assert sum(described) == RUNS + by_itself


@pytest.mark.parametrize("is_complex", [False, True])
def test_the_drawn_part_has_its_own_extrema_whatever_the_rest_does(is_complex):
    pair = X.assign(y=np.exp(X.time / 10))
    data = pair.x + 1j * pair.y if is_complex else pair
    ax = data.periodicity.plot(kind="orbit", joint=True)
    assert legend(ax) == ["diverging"]
    assert_allclose(np.abs(dots(ax)[:, 1]), np.ones(2 * RUNS), atol=1e-3)


@pytest.mark.parametrize(
    ("data", "options", "drawn"),
    [
        (X, {}, RUNS),
        (COMPLEX, {}, RUNS),
        (PAIR, {"joint": True}, RUNS),
        (tongues().to_dataset(), {"joint": "size"}, 2 * RUNS),
        (PAIR.assign(x=X.x.isel(n=0, drop=True)), {"joint": True}, 1),
    ],
    ids=["plain", "complex", "joint", "across", "shared"],
)
def test_beside_a_description_only_the_drawn_series_count(described, data, options, drawn):
    expected = data.periodicity.plot(kind="orbit", **options)
    data = with_description(data, **options)
    described.clear()
    same_picture(data.periodicity.plot(kind="orbit"), expected)
    assert sum(described) == drawn


def test_beside_a_joint_description_the_other_variables_are_not_read():
    unreadable = dask.array.map_blocks(pytest.fail, PAIR.y.chunk().data, meta=np.empty((0, 0)))
    data = with_description(PAIR, joint=True)
    expected = data.periodicity.plot(kind="orbit")
    data["y"] = PAIR.y.dims, unreadable
    same_picture(data.periodicity.plot(kind="orbit"), expected)


def test_a_hue_that_the_description_lacks_is_still_found():
    ax = with_description(PAIR, joint=True).periodicity.plot(kind="orbit", hue="reason")
    assert legend(ax) == ["proven"]


def test_stored_extrema_need_no_description(described):
    runs = stored(PAIR, joint=True)
    described.clear()
    runs.periodicity.plot(kind="orbit")
    assert not described
