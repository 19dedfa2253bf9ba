"""Runs that an outer join has put on one time axis."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

from periodicity._xarray.resampling import from_runs, resample

pytestmark = pytest.mark.filterwarnings("error")

ADVICE = "NaN in several places.* outer join"


def run(seed, count, end=60):
    ticks = np.cumsum([0, *np.random.default_rng(seed).uniform(1, 3, count)])
    t = ticks / ticks[-1] * end
    return xr.DataArray([np.sin(t), np.cos(t)], {"variable": ["x", "v"], "time": t})


RUNS = [run(0, 300), run(1, 2000), run(2, 200, end=40), 0 * run(3, 3)]


def join(runs):
    return xr.concat(runs, "run", join="outer")


def one_by_one(runs, **options):
    return from_runs([(each.time.values, each.values) for each in runs], **options).values


@pytest.mark.parametrize("step", [None, 0.1])
@pytest.mark.parametrize("chosen", [(0, 1, 2, 3), (1, 3), (0, 0, 2)])
def test_each_run_is_resampled_from_its_own_samples(chosen, step):
    runs = [RUNS[i] for i in chosen]
    assert_allclose(resample(join(runs), step=step), one_by_one(runs, step=step), atol=1e-12)


def test_any_layout_of_a_join():
    even = resample(join(RUNS))
    assert_allclose(even.periodicity.describe(joint="variable").period[:3], 2 * np.pi, rtol=1e-3)
    xr.testing.assert_identical(resample(join(RUNS).T), even.T)
    ds = resample(join(RUNS).to_dataset("variable"))
    xr.testing.assert_allclose(ds, even.to_dataset("variable"))
    tree = xr.DataTree(xr.Dataset(coords={"time": join(RUNS).time}))
    tree["a"] = join(RUNS).to_dataset("variable")
    assert_array_equal(resample(tree)["a"].x, ds.x)
    grid = xr.concat([join(RUNS[:2]), join(RUNS[2:])], "other", join="outer")
    assert_array_equal(resample(grid).values.reshape(even.shape), even)


def test_merged_variables_with_dates():
    x, v = (each[i].drop_vars("variable") for i, each in enumerate(RUNS[:2]))
    ds = xr.merge([x.rename("x"), v.rename("v")], join="outer")
    ds["later"] = ds.time / 2
    start = pd.Timestamp("2020")
    even = resample(ds.assign_coords(time=start + pd.to_timedelta(ds.time, "h")), step="6min")
    t = np.arange(601) / 10
    assert_allclose(even.to_dataarray(), [np.sin(t), np.cos(t), t / 2], atol=1e-3)


@pytest.mark.parametrize(
    ("joined", "runs"),
    [(join(RUNS).chunk(run=1), RUNS), (join(RUNS)[:2], RUNS[:2])],
    ids=["lazy", "a selection"],
)
def test_a_join_that_cannot_be_seen_gets_advice_that_works(joined, runs):
    with pytest.warns(UserWarning, match=ADVICE):
        resample(joined).compute()
    own = joined.assign_coords(t=joined.time.where(joined.notnull()))
    assert_allclose(resample(own, time="t"), one_by_one(runs), atol=1e-12)


def test_a_join_that_is_even_gets_the_advice_too():
    fine = resample(RUNS[0], step=0.125)
    with pytest.warns(UserWarning, match=ADVICE) as caught:
        resample(join([fine, fine[:, ::2]]))
    assert caught[0].filename == __file__


@pytest.mark.parametrize("count", [1, 2, 30])
def test_masked_values_are_not_filled_in(count):
    t = RUNS[0].time
    waves = np.sin(t + xr.DataArray(np.arange(count), dims="run"))
    with pytest.warns(UserWarning, match=ADVICE):
        even = resample(waves.where(waves > 0))
    assert even.where(np.sin(even.time + even.run) < 0).isnull().all()


def test_a_failure_in_each_series_is_no_join():
    x = RUNS[0].copy()
    x[0, 100] = x[1, 200] = np.nan
    assert resample(x).isnull().any("time").all()
