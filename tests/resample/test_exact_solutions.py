"""Each of SciPy's methods against solutions that are known, around events and ends."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp

from periodicity._xarray.resampling import from_runs
from tests.effort import crossed

pytestmark = [
    pytest.mark.filterwarnings("error"),
    pytest.mark.parametrize("method", ["RK23", "RK45", "DOP853", "Radau", "BDF", "LSODA"]),
]

TIGHT = {"rtol": 1e-7, "atol": 1e-10}
GRAVITY = 8
# How the parts of a run are put together: an event's stamp twice, or only one of them.
JOINTS = {"both": slice(None), "earlier": slice(1, None), "later": slice(-1)}


def lands(t, y):
    return y[0]


lands.terminal, lands.direction = True, -1


def flight(method, start, speed, drag=0, **options):
    def slope(t, y):
        return y[1], -GRAVITY - drag * y[1]

    return solve_ivp(slope, (start, start + 20), [0, speed], method, events=lands, **options)


def joined(parts, kept):
    return np.hstack([part.t[kept] for part in parts]), np.hstack([p.y[:, kept] for p in parts])


@crossed(2, dense_output=[False, True], rtol=[1e-3, 1e-6, 1e-9], speed=[1, 3, 7])
def test_a_throw_is_a_parabola(method, speed, rtol, dense_output):
    solution = flight(method, 0, speed, rtol=rtol, atol=rtol / 1000, dense_output=dense_output)
    height = from_runs(solution, step=speed / 500)[0]
    exact = speed * height.time - GRAVITY / 2 * height.time**2
    assert_allclose(height, exact, atol=(5 * rtol + 1e-6) * exact.max().item())


def test_a_throw_against_drag_keeps_its_height(method):
    height = from_runs(flight(method, 0, 4, drag=1, **TIGHT), step=0.002)[0]
    exact = (4 + GRAVITY) * (1 - np.exp(-height.time)) - GRAVITY * height.time
    assert_allclose(height, exact, atol=0.015)  # DOP853 takes the whole peak in a step or two.


@crossed(2, direction=[1, -1], end=[0.9, 1.3, 1.8, 2.3])
def test_a_peak_beside_an_inflection_survives_wherever_the_run_ends(method, end, direction):
    def slope(t, y):
        return [direction * (3 * t**2 - 6 * direction * t + 2)]

    x = from_runs(solve_ivp(slope, (0, direction * end), [0], method, **TIGHT), step=0.01)[0]
    t = direction * x.time
    assert_allclose(x, t * (t - 1) * (t - 2), atol=1e-4)


@crossed(2, joint=JOINTS, rtol=[1e-3, 1e-7])
def test_a_bouncing_ball_keeps_every_arc(method, rtol, joint):
    speeds = 6 * 0.8 ** np.arange(5)
    starts = np.cumsum([0, *2 * speeds / GRAVITY])
    arcs = []
    for speed in speeds:
        arcs.append(
            flight(method, arcs[-1].t[-1] if arcs else 0, speed, rtol=rtol, atol=rtol / 1000)
        )
    height = from_runs(joined(arcs, JOINTS[joint]), step=0.005)[0]
    arc = np.searchsorted(starts[1:-1], height.time)
    t = height.time.values - starts[arc]
    assert_allclose(height, speeds[arc] * t - GRAVITY / 2 * t**2, atol=5e-3)


@crossed(2, joint=JOINTS, rest=[3, 300])
def test_a_rest_before_or_after_a_stimulus_is_no_gap(method, rest, joint):
    parts = [
        solve_ivp(lambda t, y: -y, (0, rest), [0], method),
        solve_ivp(lambda t, y: 1 - y, (rest, rest + 4), [0], method, rtol=1e-5, max_step=0.25),
        solve_ivp(lambda t, y: -y, (rest + 4, 2 * rest + 4), [0], method),
    ]
    x = from_runs(joined(parts, JOINTS[joint]), step=0.0713)[0]
    t = x.time.values - rest
    # A reset whose stamp was dropped is known only to within its step.
    is_clear = (t < parts[1].t[-2] - rest) | (t > parts[2].t[1] - rest)
    assert x.notnull().all()
    assert_allclose(x[is_clear], (1 - np.exp(-t.clip(0)))[is_clear] * (t < 4)[is_clear], atol=5e-3)


def test_a_ramp_before_a_stimulus_is_no_gap(method):
    ramp = solve_ivp(lambda t, y: [0.01], (0, 40), [1], method)
    wave = solve_ivp(lambda t, y: [np.cos(5 * t)], (40, 45), ramp.y[:, -1], method, **TIGHT)
    x = from_runs(joined([ramp, wave], JOINTS["both"]))[0].sel(time=slice(40))
    assert_allclose(x, 1 + 0.01 * x.time)


@pytest.mark.parametrize("direction", [1, -1])
def test_a_run_that_escapes_to_a_guard_does_not_set_the_step(method, direction):
    def escapes(t, y, k):
        return abs(y[0]) - 1e5

    def slope(t, y, k):
        return direction * (np.cos(t) + k * y**2)

    escapes.terminal = True
    runs = [
        solve_ivp(slope, (0, direction * 150), [1], method, events=escapes, args=[k], rtol=1e-4)
        for k in (0, 1)
    ]
    alone = from_runs(runs[0])
    assert_array_equal(from_runs(runs)[0], alone)
    assert_array_equal(from_runs([(run.t, run.y) for run in runs])[0], alone)


def test_a_run_that_an_event_stops_keeps_its_peaks(method):
    def has_swung_enough(t, y, rate):
        return rate * t - 20 * np.pi

    def slope(t, y, rate):
        return rate * y[1], -rate * y[0]

    has_swung_enough.terminal = True
    options = {"events": has_swung_enough, "rtol": 1e-6, "dense_output": True}
    sweep = from_runs(
        solve_ivp(slope, (0, 40), [0, 1], method, args=[rate], **options) for rate in (0.1, 30)
    )
    fast = sweep[1, 0].dropna("time")
    assert_allclose(fast, np.sin(30 * fast.time), atol=0.001)
    assert fast.groupby(30 * fast.time // (2 * np.pi)).max()[:10].min() > 0.97
