"""Runs that look like another regime than theirs, each with the right answer."""

import math

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import odeint, solve_ivp

import periodicity

from ..effort import only_if_thorough
from .runs import SINE, T, logistic, roughened, with_heights

pytestmark = pytest.mark.filterwarnings("ignore::periodicity.SamplingWarning")

TAU = 2 * np.pi
OPEN = ("undecided", "irregular")  # not right, but not misleading either


def solve(f, start, dt, n, hmax=0):
    return odeint(f, start, np.arange(n) * dt, rtol=1e-10, atol=1e-12, hmax=hmax).T


def van_der_pol(mu, w, dt, n):
    return solve(
        lambda s, t: (s[1], mu * (1 - s[0] ** 2) * s[1] - s[0] + 0.5 * math.cos(w * t)),
        (1, 0),
        dt,
        n,
    )[0]


def roessler(a, b, c, dt, n):
    return solve(
        lambda s, t: (-s[1] - s[2], s[0] + a * s[1], b + s[2] * (s[0] - c)), (1, 1, 0), dt, n
    )[0]


def standard_map(k, angle, p, n):
    momenta = []
    for _ in range(n):
        momenta.append(p)
        p = (p + k * math.sin(angle)) % math.tau
        angle = (angle + p) % math.tau
    return momenta


def wake(t):
    """Amplitude of a Stuart-Landau mode that has nearly saturated at t = 65."""
    return 1 / np.sqrt(1 + np.exp(-0.36 * (t - 49)))


def alternating_ramps(first, second):
    t = np.arange(201) / 2
    edges = np.cumsum([-9.6] + [first, second] * 7)
    return 3.8 * (t - edges[np.searchsorted(edges, t, side="right") - 1])


def test_torus_with_one_percent_noise():
    t = np.arange(12_000) * 0.1556
    x = np.sin(t) + 0.3 * np.sin((5**0.5 - 1) / 2 * t + 1)
    x += 0.01 * x.std() * np.random.default_rng(0).normal(size=t.size)
    assert periodicity.describe(x, dt=0.1556).regime in ("quasiperiodic", *OPEN)


def test_clean_torus_at_40_samples_a_cycle():
    # Exponent 3e-10. The stroboscopic map misses itself by 0.36 or more at every lag under 200.
    assert (
        periodicity.describe(van_der_pol(2, 1.47, 0.188, 12_000), dt=0.188).regime
        == "quasiperiodic"
    )


def test_torus_at_11_samples_a_cycle():
    assert periodicity.describe(van_der_pol(1, 1.7, 0.6, 3000), dt=0.6).regime in (
        "quasiperiodic",
        *OPEN,
    )


@only_if_thorough
def test_no_transitions_among_tori():
    w, dt = np.array([1.15, 1.2, 1.25, 1.3, 1.35]), 0.4  # 17 samples a cycle; all exponents are 0
    x = xr.DataArray(
        [van_der_pol(1, v, dt, 4000) for v in w], {"w": w, "time": np.arange(4000) * dt}, name="x"
    )
    assert len(x.periodicity.describe().periodicity.transitions("w")) == 0


def test_banded_chaos_at_40_samples_a_cycle():
    # Exponents 0.04 to 0.07, in bands 5 to 7% of the range wide.
    x = [roessler(0.2826087, 0.2, c, 0.15, 8000) for c in (7.0, 7.1, 7.2)]
    assert periodicity.describe(x, dt=0.15).regime.tolist() == ["chaotic"] * 3


@pytest.mark.parametrize(("c", "dt", "period"), [(6, 0.98, 12.063), (8, 0.58, 24.236)])
def test_doubled_period_is_kept(c, dt, period):
    x = roessler(0.1, 0.1, c, dt, int(2400 / dt))
    assert periodicity.test(x, dt=dt, transient="auto").period == pytest.approx(period, rel=1e-3)
    assert periodicity.describe(x, dt=dt).period == pytest.approx(period, rel=1e-3)


def test_intermittent_logistic_map():
    r, x = 1 + 8**0.5 - 1e-6, [np.linspace(0.11, 0.89, 20)]  # exponent 0.03
    for _ in range(1999):
        x.append(r * x[-1] * (1 - x[-1]))
    assert "quasiperiodic" not in periodicity.describe(x, axis=0, discrete=True).regime.tolist()


def test_regular_orbit_of_the_standard_map():
    p = standard_map(0.97, 5.3299708560434755, 0.9140371977170447, 5000)  # exponent under 1e-4
    assert periodicity.describe(p, discrete=True, wrap=math.tau).regime == "quasiperiodic"


def test_heteroclinic_cycle_is_no_settled_fixed_point():
    def f(s, t):  # May and Leonard, in logarithms
        n = [math.exp(logarithm) for logarithm in s]
        return [1 - n[i] - 0.8 * n[i - 2] - 1.25 * n[i - 1] for i in range(3)]

    x = np.exp(solve(f, np.log([0.5, 0.3, 0.1]), 0.5, 20_000, hmax=0.5)[0])
    assert np.ptp(x[10_000:]) > 0.99  # it still switches in the second half
    found = periodicity.describe(x, dt=0.5)
    assert not (found.regime == "fixed_point" and found.settled)


def test_slow_passage_is_no_settled_fixed_point():
    t = np.arange(10_000) / 10  # the growth rate goes from -0.05 to 0.03
    x = 0.3 * np.exp(-0.05 * t + 4e-5 * t * t) * np.cos(t)
    assert np.ptp(x[-500:]) > 50 * np.ptp(x[6000:6500])  # it is growing again
    found = periodicity.describe(x, dt=0.1)
    assert not (found.regime == "fixed_point" and found.settled)


def test_one_huge_first_sample_does_not_make_a_cycle_a_fixed_point():
    """Impulsive start: the first drag value is 1,000 times the rest. Shedding is still building."""
    t = np.arange(1, 6500) / 100
    drag = 1.2 + 0.35 * wake(t) ** 2 + 0.035 * wake(t) ** 2 * np.sin(TAU * t / 2.58)
    assert periodicity.describe(drag, dt=0.01).regime != "fixed_point"
    drag[0] = 1450
    assert periodicity.describe(drag, dt=0.01).regime in ("periodic", "undecided")


def test_a_fading_mode_on_a_driven_cycle_is_no_fixed_point():
    """A structure in regular waves: the free mode fades, the response of period 12 stays."""
    t = np.arange(5001) / 50
    v = 0.0147 * np.sin(TAU * t / 12 + 3.05) + 0.19 * np.exp(-0.024 * t) * np.sin(TAU * 1.121 * t)
    assert periodicity.describe(v, dt=0.02, forcing=12).regime in ("periodic", "undecided")


def test_a_lasting_ripple_on_a_slow_rise_is_no_fixed_point():
    """Repeated doses: the level creeps up, and every dose gives the same swing of 760."""
    t = np.arange(32 * 1000) / 4
    level = 1e5 * (1 - np.exp(-t / 6000)) + 760 * (1 - t % 8 / 8)
    run = periodicity.describe(level, dt=0.25, forcing=8)
    assert run.regime in ("periodic", "undecided"), run


def test_growth_that_is_levelling_off_is_not_diverging():
    t = np.arange(1, 6500) / 100
    found = {
        periodicity.describe(wake(t - late) * np.sin(TAU * t / 5.2 + phase), dt=0.01).regime
        for late in (0, 2, 4)
        for phase in np.arange(0, TAU, 0.5)
    }
    assert found <= {"periodic", "undecided"}


def test_describe_keeps_alternating_intervals():
    """Ramps of 10.04 and 10.34 in turn, sampled every 0.5."""
    x = alternating_ramps(10.04, 10.345)
    assert periodicity.test(x, dt=0.5).period == pytest.approx(20.385, rel=0.01)
    assert periodicity.describe(x, dt=0.5).period == pytest.approx(20.385, rel=0.01)


def test_auto_keeps_alternating_intervals():
    x = alternating_ramps(10.139, 10.247)
    assert periodicity.test(x, dt=0.5).period == pytest.approx(20.386, rel=0.01)
    assert periodicity.test(x, dt=0.5, transient="auto").period == pytest.approx(20.386, rel=0.01)


def test_the_ring_down_is_that_of_the_tail():
    """A large first swing, then 12 clean cycles at rate -0.0076 and frequency 0.0133."""

    def chain(t, u):
        x, y, z = u
        low, high = x * y / (0.385 + x), 0.9 * y * z / (0.385 + y)
        return (
            x * (1 - x) - 0.015 * low,
            0.2 * y * (1 - y) + 0.1 * low - high,
            0.2 * high - 0.106 * z,
        )

    t = np.arange(2001) / 2
    z = solve_ivp(chain, (0, 1000), [0.8, 0.7, 0.4], t_eval=t, rtol=1e-10, atol=1e-12).y[2]
    run = periodicity.describe(z, dt=0.5)
    assert (run.rate, run.frequency) == pytest.approx((-0.00757, 0.01331), rel=0.2)


def test_a_monotonic_approach_has_no_frequency():
    """The axial part of a damped spin rises as tanh, at the rate -0.088."""
    run = periodicity.describe(np.tanh(0.0219 * np.arange(1, 201)), dt=0.5)
    assert np.isnan(run.frequency), run


def test_a_steady_chirp_has_not_settled():
    i = np.arange(100_000)
    found = periodicity.describe(
        np.sin(0.3 * (i + i * i / len(i)))
    )  # period 10.5 at half, 7.0 at the end
    assert not found.settled, found


@pytest.mark.parametrize("forcing", [1e-18, 1e21])
def test_absurd_forcing_gives_no_impossible_period(forcing):
    found = periodicity.describe(np.sin(np.arange(3000) / 5), forcing=forcing)
    assert (found.regime, found.locking, np.isnan(found.period)) == ("undecided", 0, True)


def test_the_average_of_huge_values_is_finite():
    assert np.isfinite(periodicity.describe(1.7e308 * np.sin(np.arange(3000) / 2.4534)).average)


def test_pulses_that_stop_have_no_infinite_rate():
    i = np.arange(1000)
    assert not np.isinf(periodicity.describe((i // 10.64 % 2) * (i <= 270)).rate)


def test_a_joint_period_of_many_cycles_is_no_torus():
    t = np.arange(20_000) / 8
    x = [np.sin(t), np.sin(0.9 * t)] + 1e-5 * np.random.default_rng(0).normal(size=(2, t.size))
    assert periodicity.describe(x, dt=1 / 8, joint=True).period == pytest.approx(10 * TAU, rel=1e-4)


def test_a_spiral_towards_a_cycle_is_no_settled_torus():
    """The modulation shrinks by a factor of 3 over each half of these 40 cycles."""
    t = np.arange(2000) * TAU / 50.3
    x = [
        (1 + 0.1 * np.exp(-t / 115) * np.cos(k * t)) * np.sin(t)
        for k in np.linspace(0.06, 0.45, 40)
    ]
    assert "quasiperiodic" not in periodicity.describe(x).regime.tolist()


def test_a_fall_towards_zero_is_not_diverging():
    t = np.linspace(0, 1, 125)
    x = [1 / (1 + np.exp(k * (t - 0.75))) for k in (2, 3, 4, 5)]
    assert "diverging" not in periodicity.describe(x).regime.tolist()


ROUGH = list(roughened(SINE, np.random.default_rng(0)))


@pytest.mark.parametrize("how", ROUGH)
def test_a_rough_torus_is_no_cycle(how):
    rng = np.random.default_rng(0)
    tori = [SINE + 0.2 * np.sin(ratio * T) for ratio in (0.137, 0.618034, 2**0.5, np.e)]
    found = periodicity.describe([roughened(x, rng)[how] for x in tori]).regime.tolist()
    assert set(found) <= {"quasiperiodic", "undecided"}
    assert found.count("quasiperiodic") >= 2


@pytest.mark.parametrize("how", ROUGH)
def test_rough_bands_are_no_cycle(how):
    rng = np.random.default_rng(0)
    bands = [with_heights(0.5 + logistic(np.array(r), 200), 50.3) for r in (3.6, 3.62, 3.66)]
    found = periodicity.describe([roughened(x, rng)[how] for x in bands]).regime.tolist()
    assert found == ["chaotic"] * 3


@pytest.mark.parametrize("how", ROUGH)
def test_a_rough_cycle_keeps_its_doubling(how):
    x = roughened(SINE + 0.3 * np.sin(2 * T) + 0.03 * np.sin(T / 2), np.random.default_rng(0))[how]
    found = periodicity.describe(x, dt=len(T) / len(x) / 8)
    assert found.period == pytest.approx(2 * TAU, rel=2e-3)


@pytest.mark.parametrize("ratio", [0.11, 0.7, 1.4, 5.3])
def test_a_ripple_is_found_under_a_fading_mode_of_any_frequency(ratio):
    found = periodicity.describe(np.exp(-T / 120) * SINE + 0.01 * np.sin(ratio * T), dt=1 / 8)
    assert (found.regime, found.settled) == ("periodic", False)
    assert found.period == pytest.approx(TAU / ratio, rel=0.01)


def test_a_wandering_rhythm_is_no_chaos_however_coarse():
    wander = np.cumsum(np.random.default_rng(0).normal(size=(2, 20, 1500)), axis=-1) / 3
    for samples in (3.3, 4.1, 7.2):
        x = np.sin(TAU * np.arange(1500) / samples + wander[0] / 10) * (1 + np.sin(wander[1]) / 10)
        assert "chaotic" not in periodicity.describe(x).regime.tolist()


def test_a_spike_before_noise_is_no_decay():
    found = periodicity.describe(np.append(7000, np.random.default_rng(0).normal(size=6000)))
    assert np.isnan([found.rate, found.frequency]).all()


@pytest.mark.parametrize("alpha", [3.777, 5.077, 6.161])
def test_kinks_in_the_equations_do_not_excuse_a_torus(alpha):
    def torus_circuit(s, t):
        drop = s[1] - s[0]
        current = 0.085 * (abs(drop + 1) - abs(drop - 1)) - 0.07 * drop
        return -alpha * current, -current - s[2], s[1]

    x = solve(torus_circuit, (1, 0.5, 0), 0.14, 14_000)[0]
    assert periodicity.describe(x).regime in ("quasiperiodic", *OPEN)
