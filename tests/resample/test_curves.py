"""The choice of the step, and what happens between the samples."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicSpline

from periodicity._xarray.resampling import from_runs

from ..effort import only_if_thorough

pytestmark = pytest.mark.filterwarnings("error")

UNEVEN = np.cumsum(np.random.default_rng(0).uniform(0.02, 0.2, 600))
EVEN = np.arange(600) / 10


def even(times, values, **options):
    run = from_runs((times, values), **options)[0]
    return run.time.values, run.values


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
@pytest.mark.parametrize("unit", [1e-12, 1e9])
def test_smooth_data_get_a_cubic_spline_at_any_scale(scale, unit):
    time, x = even(UNEVEN * unit, scale * np.sin(UNEVEN))
    assert_allclose(x / scale, CubicSpline(UNEVEN, np.sin(UNEVEN))(time / unit), atol=1e-9)


def test_even_samples_stay_as_they_are():
    x = np.random.default_rng(0).normal(size=600)
    time, values = even(EVEN, x)
    assert_allclose(time, EVEN, atol=1e-12)
    assert_array_equal(values, x)


def test_even_samples_with_events_and_lost_rows_keep_their_grid():
    stamps = np.sort([*np.delete(EVEN, [100, 200, 201]), 5.03, 5.03, 17.77])
    time, x = even(stamps, np.sin(stamps))
    assert_allclose(time, EVEN, atol=1e-9)
    assert_allclose(x, np.sin(EVEN), atol=1e-4)


@pytest.mark.parametrize("lag", [0, 1e-12])
def test_each_side_of_an_event_has_its_own_spline(lag):
    pieces = [np.linspace(k + lag, k + 1, 7 + k) for k in range(6)]
    time, x = even(
        np.concatenate(pieces),
        np.concatenate([(t - k) ** 3 for k, t in enumerate(pieces)]),
        step=1 / 64,
    )
    assert_allclose(x[:-1], ((time + 1e-9) % 1)[:-1] ** 3, atol=1e-8)


@pytest.mark.parametrize(
    "stamps",
    [
        EVEN,
        UNEVEN,
        np.arange(0.5, 60),
        np.sort(np.r_[3:60:3, np.arange(3, 60, 3) - 0.01]),
        np.sort(np.add.outer(np.arange(3, 60, 3), [-1e-4, *1e-4 * 2.0 ** np.arange(15)]), None),
    ],
    ids=["even", "uneven", "three a plateau", "corners only", "steps that grow after each edge"],
)
def test_a_square_wave_does_not_ring(stamps):
    time, x = even(stamps, stamps // 3 % 2, step=0.003)
    assert_allclose([x.min(), x.max()], [0, 1], atol=1e-12)
    level = np.interp(time, stamps, stamps // 3 % 2)
    assert_allclose(x[level % 1 == 0], level[level % 1 == 0], atol=1e-12)


@pytest.mark.parametrize("stamps", [EVEN, UNEVEN])
@pytest.mark.parametrize(
    ("signal", "error"),
    [
        (lambda t: t % 3, 1e-12),
        (lambda t: abs(t % 6 - 3), 1e-12),
        (lambda t: np.sin(t / 3) + t // 3 % 2, 4e-3),
    ],
    ids=["sawtooth", "triangle", "jumps on a curve"],
)
def test_jumps_and_corners_spoil_only_their_own_step(stamps, signal, error):
    stamps = stamps + 0.013
    time, x = even(stamps, signal(stamps), step=0.01)
    step = np.searchsorted(stamps, time).clip(1, len(stamps) - 1)
    is_clear = (stamps[step] // 3 == stamps[step - 1] // 3) & (time < 59)
    assert_allclose(x[is_clear], signal(time[is_clear]), atol=error)


def restarted(growth):
    """Return stamps that start anew every three units, with steps that then grow."""
    offsets = 1e-3 * growth ** np.arange(14)
    return np.add.outer(np.arange(0, 30, 3), [-1e-3, *offsets[offsets < 2.9]]).ravel()


def square_like(t):
    trapezoid = np.clip(3 * abs(t % 6 - 3) - 4, 0, 1)
    rounded = (1 + np.tanh(30 * np.sin(t * np.pi / 3))) / 2
    charged = abs((t % 6 < 3) - np.exp(-20 * (t % 3)))
    return np.array([trapezoid, rounded, charged])


def overshoots(stamps):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* gap")  # Random stamps have one now and then.
        x = from_runs((stamps, square_like(stamps)), step=0.01).values
    return np.nanmax(abs(x - 0.5), axis=1) - 0.5


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("steps", "edge"),
    [
        ([0.055, 0.086, 0.25, 1.1, 0.013, 0.12, 0.13], [0, 0.1, 0.36]),
        ([0.6, 0.035, 0.2, 0.73, 0.063, 0.22, 0.24], [0, 0.32, 0.42]),
        ([0.03, 0.18, 0.11, 0.64, 0.16, 0.19, 0.05], [0, 0, 0.45]),
    ],
    ids=["before a short step", "barely sampled", "like the start of a peak"],
)
def test_an_edge_that_ends_in_a_plateau_is_no_peak(steps, edge, direction):
    stamps = np.cumsum([0, *[0.2] * 5, *steps, *[0.2] * 5])
    x = even(direction * stamps, np.r_[[0] * 5, edge, [1] * 10], step=0.005)[1]
    assert x.max() == pytest.approx(1, abs=0.01)


@only_if_thorough
def test_unresolved_edges_among_random_stamps_seldom_overshoot():
    stamps = np.sort(np.random.default_rng(0).uniform(0, 30, (200, 150)))
    found = np.array([overshoots(row) for row in stamps])
    assert np.quantile(found, 0.9) < 0.08
    assert np.quantile(found, 0.99) < 0.2


@pytest.mark.parametrize("growth", range(2, 11))
def test_a_steep_edge_at_a_restart_raises_no_peak_in_the_long_step_before(growth):
    assert overshoots(restarted(growth)).max() < 0.25


def test_a_smooth_curve_goes_on_through_restarts():
    errors = []
    for growth in np.linspace(2, 10, 33):
        time, x = even(stamps := restarted(growth), np.sin(stamps), step=0.01)
        errors.append(abs(x - np.sin(time)).max() / 2)
    assert np.median(errors) < 0.035
    assert max(errors) < 0.1


def test_a_restart_is_a_corner_only_in_the_series_that_turn_there():
    stamps = np.add.outer(np.arange(0, 30, 3), [0, *4.0 ** np.arange(-5, 1)]).ravel()
    values = np.array([np.sin(stamps / 2), stamps % 3 * (3 - stamps % 3)])
    smooth, arcs = from_runs((stamps, values), step=0.01)
    time = arcs.time.values
    assert_allclose(smooth, CubicSpline(stamps, values[0])(time), atol=1e-9)
    assert_allclose(arcs, time % 3 * (3 - time % 3), atol=1e-6)


@pytest.mark.parametrize("position", [1, 2, 3, 597, 598, 599])
def test_a_jump_near_an_end_does_not_ring(position):
    values = UNEVEN / 100 + (np.arange(600) >= position)
    assert np.diff(even(UNEVEN, values)[1]).min() > 0


@pytest.mark.parametrize(("stamps", "lost"), [(EVEN, 3), (UNEVEN, 30)])
def test_nothing_is_invented_in_a_gap(stamps, lost):
    kept = np.delete(stamps, range(300, 300 + lost))
    with pytest.warns(UserWarning, match="1 gap.* follows sample 299"):
        time, x = even(kept, np.sin(kept))
    is_lost = (time > kept[299] + 1e-9) & (time < kept[300] - 1e-9)
    assert is_lost.any()
    assert_allclose(x, np.where(is_lost, np.nan, np.sin(time)), atol=1e-4)


@pytest.mark.parametrize(
    "stamps", [EVEN, np.append(EVEN[:3], UNEVEN + 0.2)], ids=["even", "uneven"]
)
def test_only_a_solver_may_rest_for_long_after_its_first_two_steps(stamps):
    """Among even steps nothing grows at all, and no solver's step grows a millionfold."""
    delay = 5 if stamps is EVEN else 2e5
    stamps = stamps + delay * (np.arange(len(stamps)) > 2)
    with pytest.warns(UserWarning, match="1 gap.* follows sample 2"):
        assert np.isnan(even(stamps, 0 * stamps, step=delay / 10)[1][5])


def test_random_times_have_no_gaps():
    stamps = np.sort(np.random.default_rng(0).uniform(0, 500, 10_000))
    time, x = even(stamps, np.sin(stamps))
    assert_allclose(x, np.sin(time), atol=2e-3)
    assert len(time) <= 17 * len(stamps)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_value_that_is_not_finite_spoils_only_its_surroundings(bad):
    values = np.sin([UNEVEN, UNEVEN])
    values[0, 300] = bad
    runs = from_runs((UNEVEN, values))
    time = runs.time.values
    is_near = (time > UNEVEN[299]) & (time < UNEVEN[301])
    assert_allclose(runs, [np.where(is_near, bad, np.sin(time)), np.sin(time)], atol=1e-4)


@pytest.mark.parametrize(("count", "width"), [(1, 0.02), (40, 0.001)])
def test_narrow_peaks_are_caught(count, width):
    centres = 20.0317 + np.arange(count)
    stamps = np.unique([*EVEN, *np.add.outer(centres - 0.5, width * np.arange(-12, 13) / 3).flat])
    time, x = even(
        stamps, np.exp(-((np.subtract.outer(stamps, centres - 0.5) / width) ** 2)).sum(1)
    )
    assert min(x[abs(time - centre + 0.5) < 0.3].max() for centre in centres) > 0.95


@pytest.mark.parametrize(
    "extra",
    [np.geomspace(1e-15, 1e-2, 300), 30 + 1e-12 * np.arange(5), 30 + 1e-12 * np.arange(40)],
    ids=["start", "a few", "a stretch"],
)
def test_tiny_steps_do_not_blow_up_the_size(extra):
    stamps = np.sort([*UNEVEN, *extra])
    time, x = even(stamps, np.sin(stamps))
    assert len(time) < (17 if len(extra) == 40 else 5) * len(stamps)
    assert_allclose(x, np.sin(time), atol=1e-3)


def test_too_fine_a_grid_is_refused_only_for_the_sake_of_peaks():
    ladder = np.geomspace(1e-7, 1, 100)
    steps = np.tile([*[1e-7] * 100, *ladder, *ladder[::-1]], 10)
    stamps = np.cumsum(steps)
    with pytest.raises(ValueError, match=r"takes a step of .* Pass step"):
        even(stamps, (steps == 1e-7) * np.sin(np.arange(len(steps)) / 5))
    time, x = even(stamps, stamps)
    assert len(stamps) < len(time) < 5 * len(stamps)
    assert_allclose(x, time)
    assert len(even(stamps, stamps, step=0.1)[0]) == int(stamps[-1] * 10) + 1
    with pytest.raises(ValueError, match="pass a longer step"):
        even(stamps, stamps, step=1e-30)


@pytest.mark.parametrize("step", [0, -1, np.nan, np.inf, "1", True])
def test_a_step_must_be_a_positive_number(step):
    with pytest.raises((TypeError, ValueError), match="step"):
        even(EVEN, EVEN, step=step)


def test_time_may_descend_but_not_turn_back():
    assert_array_equal(even(UNEVEN[::-1], np.sin(UNEVEN[::-1])), even(UNEVEN, np.sin(UNEVEN)))
    with pytest.raises(ValueError, match="turns back at position 600"):
        even(np.tile(UNEVEN, 2), np.zeros(1200))
