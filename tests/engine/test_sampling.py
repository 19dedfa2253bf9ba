"""The warning about runs that have too few samples a cycle."""

from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

import periodicity
from periodicity import SamplingWarning
from periodicity._engine.description import TOO_COARSE
from periodicity._engine.sampling import SamplingHint
from periodicity._xarray import blocks
from tests.xarray_layer.sweeps import coarse

pytestmark = pytest.mark.filterwarnings("error::periodicity.SamplingWarning")


@pytest.fixture(scope="module")
def x():
    """Two runs of twenty are coarse."""
    runs = coarse(2)
    return runs.pad(k=(9, 9), constant_values=0)


def in_slabs(x, path):
    x.to_netcdf(path / "x.nc")
    with pytest.MonkeyPatch.context() as patch, xr.open_dataset(path / "x.nc") as ds:
        patch.setattr(blocks, "SMALLEST_BLOCK", 1)
        ds.periodicity.describe()


def hourly(x):
    return x.assign_coords(time=xr.date_range("2020", periods=x.sizes["time"], freq="h"))


CALLS = {
    "array": lambda x, _: periodicity.describe(x.values, dt=0.01),
    "details": lambda x, _: periodicity.describe(x.values, details=True),
    "accessor": lambda x, _: x.periodicity.describe(),
    "dates": lambda x, _: hourly(x).periodicity.describe(details=True),
    "joint": lambda x, _: xr.Dataset({"x": x, "y": 0 * x}).periodicity.describe(joint=True),
    "variables": lambda x, _: x.to_dataset("k").periodicity.describe(),
    "tree": lambda x, _: xr.DataTree.from_dict(
        {"a": x[:10].to_dataset(), "b": x[10:].to_dataset()}
    ).periodicity.describe(),
    "file": in_slabs,
}


@pytest.mark.parametrize("name", CALLS)
def test_one_warning_at_the_call(name, x, tmp_path):
    words = "2 of 20 runs are undecided.*they have about 4; save about 20 or more samples a cycle"
    with pytest.warns(SamplingWarning, match=words) as caught:
        CALLS[name](x, tmp_path)
    assert [w.filename for w in caught if w.category is SamplingWarning] == [__file__]


def test_a_single_run(x):
    with pytest.warns(SamplingWarning, match="the run is undecided with too few samples a cycle: "):
        assert periodicity.describe(x.values[9]).reason is None


def test_no_warning_below_a_tenth_or_without_runs(x):
    periodicity.describe(x.pad(k=(0, 1), constant_values=0).values)
    xr.Dataset({"x": x, "y": 0 * x}).periodicity.describe()
    x[:0].periodicity.describe()


def test_no_warning_from_dask_extrema_or_pictures(x):
    assert (x.chunk(k=5).periodicity.describe(details=True).reason == TOO_COARSE).sum() == 2
    x.periodicity.extrema()
    for options in {"hue": "regime"}, {"hue": "reason"}, {"kind": "orbit"}:
        x.periodicity.plot(ax=Figure().subplots(), **options)
    x[9].periodicity.plot(ax=Figure().subplots())


@pytest.mark.parametrize(
    ("frequency", "words"),
    [(1 / 50, "about 50; .* save more for sharp"), (np.nan, "a cycle; save"), (0, "a cycle; save")],
)
def test_the_advice_fits_a_high_or_unknown_resolution(frequency, words):
    hint = SamplingHint()
    hint.observe(SimpleNamespace(reason=TOO_COARSE, frequency=frequency), 1)
    with pytest.warns(SamplingWarning, match=words):
        hint.give()
