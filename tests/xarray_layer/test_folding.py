import numpy as np
import pandas as pd
import pint_xarray  # noqa: F401
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy.interpolate import Akima1DInterpolator

from periodicity._xarray.orbit import _evenly_folding_counts
from tests.xarray_layer.sweeps import PERIODS, N, settling, sine, sweep


def wave(folded, harmonic=1):
    return np.sin(2 * np.pi * harmonic * folded.phase)


def test_one_period_on_a_common_phase_axis():
    folded = sweep().x.T.periodicity.fold()
    assert folded.sizes == {"phase": 256, "k": 6} and folded.dims == ("phase", "k")
    assert (folded.name, folded.attrs) == ("x", {"units": "mV"})
    assert_allclose(folded.phase, np.arange(256) / 256)
    assert abs(folded[:, :3] - wave(folded)).max() < 0.02
    assert folded[:, :3].notnull().all() and folded[:, 3:].isnull().all()
    assert_allclose(folded.period[:3], PERIODS, rtol=1e-3)
    assert folded.period.units == "ms"


def test_a_dataset_gives_the_closed_orbit():
    ds = sweep().assign(rest=0 * sine() + 4, mass=2.0, note=("time", ["a"] * N))
    orbit = ds.periodicity.test().periodicity.fold(points=64).isel(k=slice(3))
    assert set(orbit.variables) == {"x", "y", "rest", "mass", "k", "phase", "period"}
    assert abs(orbit.y - np.cos(4 * np.pi * orbit.phase)).max() < 0.04
    assert abs(orbit.y - (1 - 2 * orbit.x**2)).max() < 0.02
    assert_allclose(orbit.rest, 4)
    assert orbit.attrs == ds.attrs


def test_across_nodes():
    folded = xr.concat([sine(40), sine(60)], "node").periodicity.fold(joint="node")
    assert folded.period == 120
    assert_allclose(folded, [wave(folded, 3), wave(folded, 2)], atol=1e-3)


@pytest.mark.parametrize(
    ("period", "error"), [(2.718281828, 1e-5), (7.389056099, 1e-5), (287.1234567, 1e-6), (20, 3e-3)]
)
def test_accuracy_at_a_given_period(period, error):
    folded = sine(period).periodicity.fold(period=period)
    assert abs(folded - wave(folded)).max() < error


def test_noise_is_not_magnified_near_a_whole_period():
    noise = 1e-3 * np.random.default_rng(0).uniform(-1, 1, N)
    folded = (sine(50.0001) + noise).periodicity.fold(period=50.0001)
    assert abs(folded - wave(folded)).max() < 2e-3


def test_phases_are_nearly_even():
    periods = np.random.default_rng(0).uniform(0.3, 200, 200)
    for period, count in zip(periods, _evenly_folding_counts(periods, 256), strict=True):
        gaps = np.diff(np.r_[np.sort(np.arange(count) % period), period])
        assert period - 1 < count <= 256
        assert gaps.max() <= 2 * gaps.min()


def test_the_spline_is_that_of_scipy():
    noise = xr.DataArray(np.random.default_rng(0).random(N), dims="time")
    samples = np.arange(N - 300, N)
    phases = np.concatenate([samples % 300.4 / 300.4 + lap for lap in (-1, 0, 1)])
    order = np.argsort(phases)
    spline = Akima1DInterpolator(phases[order], np.tile(noise[samples], 3)[order])
    folded = noise.periodicity.fold(period=300.4, points=1000)
    assert_allclose(folded, spline(folded.phase), atol=1e-9)


@pytest.mark.parametrize("discrete", [False, True])
def test_each_series_of_a_sweep_is_folded_as_if_alone(discrete, monkeypatch):
    monkeypatch.setattr("periodicity._xarray.orbit._BATCH_SAMPLES", 600)
    periods = xr.DataArray([0.4, 1, 2.5, 7, 7, 7, 7, 7.389, 7.389, 7.389, 333.3, np.nan], dims="k")
    values = np.random.default_rng(0).random((12, N)) * np.logspace(-90, 90, 12)[:, None]
    values[4, 400:] = values[5, -4] = values[6] = values[7, :550] = np.nan
    values[8, -1] = np.inf
    x = xr.DataArray(values, dims=("k", "time"))
    folded = x.periodicity.fold(period=periods, discrete=discrete)
    assert np.flatnonzero(folded.isnull().any("phase")).tolist() == [5, 6, 8, 11]
    for series, period, together in zip(x, periods, folded, strict=True):
        assert series.periodicity.fold(period=period, discrete=discrete).identical(together)


def test_jumps_do_not_ring():
    folded = (sine(50.3) > 0.2).periodicity.fold(period=50.3)
    assert_allclose([folded.min(), folded.max()], [0, 1], atol=1e-12)


@pytest.mark.parametrize(
    "options", [{"transient": "auto"}, {"transient": 450}, {"transient": 450, "period": 7.3891}]
)
def test_the_transient_is_left_out(options):
    series = settling(250 if options["transient"] == "auto" else 450, 7.3891)
    folded = series.periodicity.fold(**options)
    assert_allclose(np.hypot(folded, folded.roll(phase=64)), 1, atol=0.02)


def test_padding_and_descending_time():
    series = sine(50, time=np.arange(N))
    expected = series.periodicity.fold()
    padded = series.where((series.time > 10) & (series.time < 333))
    xr.testing.assert_allclose(padded.periodicity.fold(), expected, atol=1e-12)
    xr.testing.assert_identical(series[::-1].periodicity.fold(), expected)


def test_a_map_is_not_interpolated():
    orbit = xr.DataArray(np.tile([5, 9, 2, 6, 8], 60)[:-2], dims="time")
    folded = orbit.periodicity.fold(discrete=True, points=10, dt=0.1)
    assert folded.values.tolist() == [5, 5, 9, 9, 2, 2, 6, 6, 8, 8]


@pytest.mark.parametrize("chunked", [False, True])
def test_periods_by_label_on_a_date_axis(chunked):
    x = sweep().x.assign_coords(time=pd.date_range("2000", periods=N, freq="h"))
    x = x.chunk(k=2) if chunked else x
    folded = x.periodicity.fold(period=x.periodicity.classify().period[::-1])
    assert (folded.chunks is not None) == chunked
    xr.testing.assert_allclose(folded, x.periodicity.fold(), atol=1e-9)
    assert_allclose(x[0].periodicity.fold(period="20h"), folded[0])


def test_types_are_kept():
    assert sine().astype("f4").periodicity.fold().dtype == "f4"
    assert sweep().x.pint.quantify().periodicity.fold().pint.units == "millivolt"
    folded = (sine(100) + 1j * sine(50)).periodicity.fold()
    assert_allclose(folded, wave(folded) + 1j * wave(folded, 2), atol=1e-3)


def test_a_quantity_of_a_dask_array():
    lazy = sweep().x.chunk(k=2).pint.quantify()
    assert_allclose(
        lazy.periodicity.fold().pint.dequantify().compute(), sweep().x.periodicity.fold()
    )
    assert lazy.periodicity.classify().compute().period[0] == PERIODS[0]


def test_own_names_are_kept():
    x = sweep().x.rename(k="period")
    xr.testing.assert_identical(x.periodicity.fold().period, x.period)
    assert x.periodicity.fold(prefix="found").found_period[0] == PERIODS[0]
    with pytest.raises(ValueError, match="your own 'phase'; rename"):
        x.rename(period="phase").periodicity.fold()
    with pytest.raises(ValueError, match=r"rename\('my_phase'\)"):
        x.rename("phase").periodicity.fold()


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"points": 0}, ValueError),
        ({"points": 2.5}, TypeError),
        ({"period": 0}, ValueError),
        ({"period": 1000}, ValueError),
        ({"period": "1h"}, TypeError),
        ({"period": -sweep().k}, ValueError),
        ({"period": sweep().k.astype("m8[s]")}, TypeError),
    ],
)
def test_wrong_arguments(arguments, error):
    with pytest.raises(error, match=next(iter(arguments))):
        sweep().periodicity.fold(**arguments)
