import numpy as np
import pytest
import xarray as xr

from periodicity._xarray.time_axis import first_uneven

GRID = np.arange(1000)
EVEN = {
    "empty": np.array([]),
    "single": np.array([3.0]),
    "descending": GRID[::-1] * 0.1,
    "descending unsigned": GRID[::-1].astype("u2"),
    "float32": (np.arange(100_000) * 0.01 + 30_000).astype("f4"),
    "six digits": np.array([float(f"{time:.6g}") for time in np.arange(20_000) / 30]),
    "jitter": GRID + np.random.default_rng(0).uniform(-0.08, 0.08, 1000),
    "huge integers": GRID + 2**62,
    "five centuries of nanoseconds": np.arange("1700", "2200", dtype="M8[Y]").astype("M8[ns]"),
    "cftime": xr.date_range("0001", periods=50, freq="MS", calendar="noleap").values,
}


@pytest.mark.parametrize("name", EVEN)
def test_even_axes(name):
    assert first_uneven(EVEN[name]) is None


@pytest.mark.parametrize("count", [3, 4, 13, 49, 97, 2401, 6001])
def test_calendar_months_are_even_wherever_they_start(count):
    for start in range(48):
        months = np.datetime64("1896-01") + (start + np.arange(count)).astype("m8[M]")
        assert first_uneven(months.astype("M8[s]")) is None


@pytest.mark.parametrize("position", [1, 2, 500, 998])
@pytest.mark.parametrize(
    "convert",
    [
        lambda t: t,
        lambda t: -t,
        lambda t: t * 1e-15,
        lambda t: t * 1e15,
        lambda t: t + 1.7e9,
        lambda t: (t + 1e7).astype("f4"),
        lambda t: t + 2**62,
        lambda t: t.astype("M8[ns]"),
        lambda t: t.astype("m8[D]"),
    ],
)
def test_gaps_and_repeats_are_located_at_any_scale(position, convert):
    assert first_uneven(convert(np.delete(GRID, position))) == position
    assert first_uneven(convert(np.insert(GRID, position, position - 1))) == position


def test_one_gap_in_a_long_axis():
    assert first_uneven(np.delete(np.arange(10**6) * 0.01, 765_432)) == 765_432


@pytest.mark.parametrize("position", [2**15, 70_000])
def test_one_stray_stamp_in_a_long_axis(position):
    times = np.arange(100_000.0)
    times[position] += 0.3
    assert first_uneven(times) == position


@pytest.mark.parametrize(("shift", "expected"), [(0.09, None), (0.15, 400), (-0.4, 400)])
def test_a_stamp_may_be_off_by_a_tenth_of_a_step(shift, expected):
    assert first_uneven(GRID + shift * (GRID == 400)) == expected


def test_a_change_of_step_is_located():
    assert first_uneven(np.r_[0:300, 300:2000:2]) == 301
    assert 300 < first_uneven(np.r_[0:300, 300:900:1.05]) < 305


def test_adaptive_steps_are_refused():
    assert first_uneven(np.cumsum(1 + 0.05 * np.sin(GRID / 50))) is not None


@pytest.mark.parametrize("position", [0, 5, 999])
@pytest.mark.parametrize(("dtype", "hole"), [("f8", np.nan), ("f4", np.inf), ("M8[s]", "NaT")])
def test_missing_stamps_are_located(position, dtype, hole):
    times = GRID.astype(dtype)
    times[position] = hole
    assert first_uneven(times) == position


def test_time_that_stands_still():
    assert first_uneven(np.zeros(5)) == 1
