"""The picture of one series gives its reason, and stays readable with a spike or noise."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import periodicity

TIME = np.arange(4000) / 10
NOISE = np.random.default_rng(0).normal(size=TIME.size)
RUNS = {
    "cycle": np.sin(TIME),
    "noisy cycle": np.sin(TIME) + 0.02 * NOISE,
    "approach": (1 + np.exp(-TIME / 150)) * np.sin(TIME),
    "ring-down": 3 + np.exp(-TIME / 100) * np.cos(TIME),
    "torus": np.sin(TIME) + np.sin(2**0.5 * TIME) / 3,
    "growth": np.exp(TIME / 30),
}


def draw(values, **options):
    x = xr.DataArray(values, {"time": TIME}, name="x")
    return x.periodicity.plot(**options).figure.axes


def small_print(ax):
    return [text.get_text() for text in ax.texts]


def spiked(values, *heights):
    return np.r_[np.multiply(heights, np.ptp(values)), values[len(heights) :]]


@pytest.mark.parametrize("name", RUNS)
def test_the_reason_is_that_of_describe(name):
    main, beside = draw(RUNS[name])
    reason = periodicity.describe(RUNS[name], details=True).reason
    assert (small_print(main), small_print(beside)) == ([], [f"reason: {reason}"])


def test_an_empty_panel_names_the_regime_too():
    assert small_print(draw(0 * TIME)[1])[-1] == "fixed point: constant"


def test_a_noisy_cycle_is_folded_at_the_period_of_its_description():
    main, beside = draw(RUNS["noisy cycle"])
    assert main.get_title(loc="left") == "x: aperiodic, but near a cycle of period 6.283"
    assert beside.get_title(loc="left") == "fold: periodic"
    phase, values = beside.lines[0].get_data()
    assert np.std(values - np.sin(2 * np.pi * phase)) < 0.05


def test_a_padded_run_is_folded_before_its_padding():
    _, beside = draw(np.where(TIME < 200, RUNS["noisy cycle"], np.nan))
    assert np.isfinite(beside.lines[0].get_ydata()).sum() > 500


@pytest.mark.parametrize(("noise", "decimals"), [(0.02, 9), (0.005, 2)])
def test_ripples_stay_out_of_the_return_map(noise, decimals):
    _, beside = draw(np.round(RUNS["torus"] + noise * NOISE, decimals))
    maxima = beside.lines[0].get_xdata()
    assert 25 < len(maxima) < 35 and maxima.min() > 0.5


@pytest.mark.parametrize("name", RUNS)
def test_a_spike_is_left_off_scale(name):
    (main, beside), (plain, plain_beside) = draw(spiked(RUNS[name], 1000)), draw(RUNS[name])
    (note,) = small_print(main)
    assert note.startswith("1 sample at the start is off scale")
    assert_allclose(np.ptp(main.get_ylim()), np.ptp(plain.get_ylim()), rtol=0.05)
    assert_allclose(beside.get_ylim()[1], plain_beside.get_ylim()[1], rtol=0.5)


def test_a_spike_of_several_samples_after_padding():
    main, _ = draw(spiked(RUNS["cycle"], np.nan, -1000, 300, -50))
    assert small_print(main) == ["3 samples at the start are off scale, as far as -2000"]
    assert main.get_title(loc="left") == "x: aperiodic at first, then period 6.283"


def test_the_spike_of_one_member_does_not_flatten_the_others():
    ds = xr.Dataset({"x": ("time", 5 * RUNS["cycle"]), "y": ("time", spiked(RUNS["cycle"], 1000))})
    assert_allclose(ds.periodicity.plot(joint=True).get_ylim(), [-5.5, 5.5], rtol=0.01)


@pytest.mark.parametrize(
    "values",
    [np.exp(-5 * TIME), 1 + np.exp(-TIME) + 1e-6 * NOISE, np.sin(TIME) + 5 * np.exp(-TIME)],
)
def test_a_decay_or_a_mild_transient_is_no_spike(values):
    main, _ = draw(values)
    assert not small_print(main) and main.get_ylim()[1] >= values.max()
