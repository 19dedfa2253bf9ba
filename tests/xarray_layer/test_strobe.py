"""`extrema` with `forcing`: one value for each period of the drive."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import periodicity  # noqa: F401

TIME = 17.3 + np.arange(3000) / 10


def response(time, period):
    """It repeats after two periods of the drive, at whose ends it is cos(1) ± 0.5."""
    return np.cos(2 * np.pi * time / period + 1) + 0.5 * np.cos(np.pi * time / period)


def driven(periods=(np.pi, 4.0, 7.7), time=TIME):
    grid = xr.Dataset(coords={"drive": list(periods), "time": time})
    return response(grid.time, grid.drive)


@pytest.mark.parametrize(
    "prepare",
    [
        lambda x: x,
        lambda x: x.T,
        lambda x: x[::-1],
        lambda x: x.chunk(drive=1, time=700),
        lambda x: x + 2j,
    ],
    ids=["plain", "transposed", "descending", "lazy", "complex"],
)
def test_the_values_are_those_at_whole_periods(prepare):
    x = prepare(driven())
    last = x.periodicity.extrema(forcing=x.drive, count=12).compute()
    numbers = last.maxima_time / last.drive
    assert_allclose(numbers, numbers.round(), atol=1e-9)
    assert_allclose(numbers.diff("extremum"), 1)
    assert (TIME[-1] - last.maxima_time[:, -1] < last.drive + 0.3).all()
    assert_allclose(last.maxima, np.cos(1) + 0.5 * (-1) ** numbers.round(), atol=1e-3)
    assert last.minima.equals(last.maxima) and last.minima_time.equals(last.maxima_time)


def test_the_transient_and_the_padding_are_left_out():
    x = driven([4.0])[:, 0]
    x = (x + 9 * (x.time < 60)).where(x.time <= 240.05)
    for transient, first in (("auto", 132), (60, 80)):
        last = x.periodicity.extrema(forcing=4, transient=transient).dropna("extremum")
        assert_allclose(last.maxima_time, np.arange(first, 241, 4))
        assert_allclose(abs(last.maxima - np.cos(1)), 0.5)


def test_runs_without_a_drive_a_motion_or_data():
    x = driven([4.0] * 5).drop_vars("drive").T.copy()
    x[1], x[2], x[3], x[4] = 2, np.nan, np.exp(TIME), np.sin(TIME)
    forcing = xr.DataArray([np.nan, 4, 4, 4, 1e308], dims="drive")
    last = x.periodicity.extrema(forcing=forcing, sigma=1e-9)
    xr.testing.assert_equal(last.isel(drive=[0, 1]), x[:2].periodicity.extrema(sigma=1e-9))
    assert last.maxima.count("extremum").values.tolist()[1:] == [1, 0, 0, 0]


def test_a_drive_may_be_as_fast_as_the_samples_but_no_faster():
    x = driven([4.0])[:, 0]
    assert_allclose(x.periodicity.extrema(forcing=0.1, count=5).maxima, x[-5:])
    assert x.periodicity.extrema(forcing=0.09).maxima.count() == 0


def test_dates_count_from_the_first_sample_and_timedeltas_from_zero():
    hours = 5 + np.arange(2000)
    x = xr.DataArray(response(hours, 24.5), dims="time")
    since = pd.to_timedelta(hours, "h")
    last = x.assign_coords(time=since).periodicity.extrema(forcing="24.5h", count=4)
    assert_allclose(abs(last.maxima - np.cos(1)), 0.5, atol=2e-3)
    dates = pd.Timestamp("2020") + since
    last = x.assign_coords(time=dates).periodicity.extrema(forcing="24.5h", count=4)
    numbers = (last.maxima_time.values - dates[0].to_numpy()) / np.timedelta64(1470, "m")
    assert_allclose(numbers, [78, 79, 80, 81])


def test_an_angle_is_interpolated_across_its_cut():
    angle = xr.DataArray((360 * TIME / np.pi + 179 + 180) % 360 - 180, {"time": TIME})
    assert_allclose(angle.periodicity.extrema(forcing=np.pi, wrap=360, count=30).maxima, 179)


@pytest.mark.parametrize("start", [0, 0.5])
def test_a_map_gives_the_same_step_of_each_period(start):
    time = ((start + np.arange(1200)) / 12).astype(np.float32)
    months = xr.DataArray(np.arange(1200) % 12, {"time": time})
    last = months.periodicity.extrema(forcing=1, discrete=True, count=40)
    assert set(last.maxima.values) == {11 if start else 0}


def test_names_and_attributes(tmp_path):
    ds = driven().assign_attrs(units="mV").to_dataset(name="x")
    last = ds.periodicity.extrema(forcing=4, count=3)
    assert list(last) == list(ds.periodicity.extrema(count=3))
    assert (last.x_maxima.units, last.x_maxima.forcing) == ("mV", 4)
    last.to_netcdf(tmp_path / "last.nc")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "last.nc"), last)
