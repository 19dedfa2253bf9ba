"""Every threshold is pinned: at a quarter or at four times its value, something is misjudged."""

from functools import cache
from itertools import islice

import numpy as np
import pytest

import periodicity
from benchmarks.accuracy.signals import signals
from benchmarks.overriding import scaled, threshold_names
from periodicity._core.verdict import api
from periodicity._core.verdict.api import Rules

from .signals import logistic, noise, phases, sine, spikes, with_locked_error
from .test_growth import work_per_sample

FACTOR = 4
U = phases(23.71, 300)
DYING = np.exp(-U / 3) * sine(U)


@cache
def signal(family, index):
    return next(islice(signals(family), index, None))


def right(family, index):
    """That signal of the accuracy benchmark gets its period, or none if it has none."""

    def holds():
        x, period = signal(family, index)
        return np.isclose(periodicity.test(x).period, period, rtol=0.02, equal_nan=True)

    return holds


def gets(status, x, **options):
    return lambda: periodicity.test(x, **options).status == status


def ends(status, x, **options):
    return gets(status, x, transient="auto", **options)


def cycle_after_transient(size, swing):
    """Options for a cycle of that many allowances, and that share of the whole run's range."""
    return {"x": np.where(U < 1, 1, size) * sine(U), "sigma": 2 * size / swing}


def onset_at_swing(swing, period):
    x = sine(np.arange(6000) / period)
    return periodicity.test(x, sigma=2 / swing, transient="auto").onset


def covers_twice_the_rest():
    x = DYING + 1e-6 * noise(U.size)
    allowance = periodicity.test(x, transient="auto").allowance
    return allowance == pytest.approx(2 * np.ptp(x[U.size // 2 :]))


def allowance_is_within_two():
    """Noise of width 2 * size needs an allowance of about that width."""
    sizes = np.array([1e-6, 1e-5, 1e-4, 1e-3])
    result = periodicity.test(sine(U) + sizes[:, None] * noise(U.size), transient=0)
    return (result.allowance < 4 * sizes).all()


def gives_up_soon():
    """A growing sine has hundreds of false intervals."""
    return work_per_sample(signal("Growing or fading sine, coarse", 98)[0], 1e-9) < 300


def solver_is_seen(cycle, steps, width, cycles=60):
    u = phases(cycle, cycles)
    x = with_locked_error(u, 3, steps, 3e-3) + spikes(u, width)
    return lambda: Rules(x).made_by_solver(3 * cycle, 3)


def joint_cycles(split):
    """One member has a solver's error, and the other a smooth split at the same multiple."""
    u = phases(23.71, 210)
    x = [with_locked_error(u, 3, 22, 1e-3), sine(u) + split * sine(u / 3)]
    return round(periodicity.test(x, joint=True).period / 23.71)


def split_of_twenty_parts(size):
    u = phases(23.71, 100)
    x = sine(u) * (1 + 0.003 * sine(u * 9 / 20)) + size * noise(u.size)
    return Rules(x).judge_split(20 * 23.71, 20)


def hides_split(cycles):
    u = phases(61.803, cycles)
    return Rules(sine(u) + 1e-3 * sine(u / 2)).hides_split(61.803)


LONG = phases(23.71, 600)
TINY, LEVELS_OFF = "Sine, split by 1e-7 to 0.1%", "Sine with a split that levels off"
FADING, SPIKES = "Spikes with a fading split", "Spikes, split by 0.1% to 1%"
TRIANGLE, SAWTOOTH = "Triangle, split by 0.1% to 1%", "Sawtooth of two heights"
COARSE, TALLER = "The same, coarse", "One spike in 12 taller"
SOLVER = "Sine with a solver's repeating error"

# What stops being true if the threshold is too low, and what if it is too high.
PINS = {
    "SHARE_OF_RANGE": (
        gets("periodic", sine(U * 23.71 / 20) + 5e-10 * noise(U.size)),
        gets("nearly_periodic", np.tile([0, 1, 3.0], 900) + 4e-9 * noise(2700)),
    ),
    "ROUNDING_UNITS": (
        gets("constant", 1 + 2.0**-52 * (np.arange(100) % 5)),
        gets("periodic", 1 + 2.0**-50 * (np.arange(100) % 5)),
    ),
    "DIED_DOWN": (
        ends("constant", DYING + 5e-5 * noise(U.size)),
        ends("aperiodic", DYING + 2e-4 * noise(U.size)),
    ),
    "GROWTH": (
        ends("constant", DYING + 1e-6 * noise(U.size) * np.exp(U / 300)),
        ends("aperiodic", DYING + 1e-7 * noise(U.size) * np.exp(U / 80)),
    ),
    "COVER": (covers_twice_the_rest, covers_twice_the_rest),
    "HOVERING": (
        ends("aperiodic", **cycle_after_transient(1e-3, 7)),
        ends("periodic", **cycle_after_transient(1e-3, 20)),
    ),
    "FAINT": (
        ends("aperiodic", **cycle_after_transient(0.05, 3)),
        ends("periodic", **cycle_after_transient(0.05, 8)),
    ),
    "SHRUNK": (
        ends("aperiodic", **cycle_after_transient(0.05, 3)),
        ends("periodic", **cycle_after_transient(0.2, 3)),
    ),
    "PRECISE": (
        lambda: onset_at_swing(5e3, 500.004) == 0,
        lambda: onset_at_swing(2e4, 500.001) > 0,
    ),
    "ENOUGH_EVIDENCE": (
        gets("aperiodic", [2, 1, 0, 0, 1, 1, 0, 1, 1, 1]),
        gets("periodic", np.sin(np.arange(16))),
    ),
    "SHORTEST_PATTERN": (gets("aperiodic", [0, 0, 1, 0, 0, 1, 0]), gets("periodic", [0, 0, 1] * 3)),
    "PRECISION": (lambda: Rules(sine(U), 1.5).has_marginal_peaks(), allowance_is_within_two),
    "MOST_FALSE_ONES": (right(COARSE, 206), gives_up_soon),
    "LEAST_REPEATS": (lambda: not hides_split(5), right(TINY, 2)),
    "LEAST_ROW": (right(FADING, 59), right(TALLER, 5)),
    "JITTER": (right(SAWTOOTH, 10), lambda: Rules(sine(U / 10)).mismatch(238.6) > 5e-3),
    "ROUNDING": (right(TRIANGLE, 246), right(SOLVER, 56)),
    "BEYOND": (right(LEVELS_OFF, 8), right(LEVELS_OFF, 5)),
    "CLEARLY": (right("Rounded sine", 30), right(LEVELS_OFF, 1)),
    "REAL_SMALL_SPLIT": (right(FADING, 37), right(LEVELS_OFF, 1)),
    "OVERWHELMING": (right("Growing or fading sine, coarse", 721), right(COARSE, 821)),
    "CHANCE": (right("Rounded sine", 1), right(LEVELS_OFF, 1)),
    "CHANCE_IN_FEW": (right("Torus", 67), right(SAWTOOTH, 194)),
    "MOST_CHANCE": (
        lambda: split_of_twenty_parts(3e-5) == "FALSE",
        gets("nearly_periodic", sine(LONG) + sine(LONG * 0.99) / 2 + 1e-4 * noise(LONG.size)),
    ),
    "SPREAD": (lambda: joint_cycles(1.5e-3) == 1, lambda: joint_cycles(5e-3) == 3),
    "SMALL_SPLIT": (right(COARSE, 8), right(TALLER, 60)),
    "TINY_SPLIT": (right(FADING, 3), right(TRIANGLE, 0)),
    "LEAST_BLURRED": (right(TINY, 130), right(TRIANGLE, 70)),
    "CLEAR_SHARE": (right("Square wave", 317), right(SPIKES, 558)),
    "FADING": (right(LEVELS_OFF, 87), right(FADING, 32)),
    "SAME_PACE": (right(LEVELS_OFF, 1), right(FADING, 6)),
    "ALIGNED": (right(SPIKES, 168), right(FADING, 59)),
    "SPARSE": (ends("aperiodic", logistic(3.6326, 200)), right(COARSE, 25)),
    "COARSE": (right(COARSE, 169), right("One pulse in 12 missing", 5)),
    "MAJOR": (
        lambda: Rules(spikes(U) + 0.25 * spikes(U + 0.5)).major_peaks(23.71) == 1,
        right("Five harmonics", 252),
    ),
    "LOCKED_DOUBLING": (right(SAWTOOTH, 2), right(SOLVER, 295)),
    "SHARP_OTHER": (right(TALLER, 131), solver_is_seen(9.37, 14, 0.1, cycles=24)),
    "FOREIGN_OTHER": (right(TALLER, 5), solver_is_seen(23.71, 14, 0.05)),
    "FOREIGN_DOUBLING": (right(TINY, 25), right(COARSE, 422)),
    "FEW_POINTS": (right(TINY, 0), solver_is_seen(11.37, 14, 0.08)),
    "JAGGED": (right(TINY, 3), solver_is_seen(23.71, 4, 0.08)),
    "KINKS": (right(SAWTOOTH, 0), right(SOLVER, 41)),
    "SAME_ROUGHNESS": (right(SPIKES, 3), right(FADING, 87)),
}


def test_all_thresholds_are_pinned_and_few():
    assert sorted(threshold_names("verdict")) == sorted(PINS)
    assert len(PINS) <= 45


@pytest.mark.parametrize("too_high", [False, True], ids=["too low", "too high"])
@pytest.mark.parametrize("name", PINS)
def test_threshold(name, too_high):
    holds = PINS[name][too_high]
    assert holds()
    with scaled(api, name, FACTOR if too_high else 1 / FACTOR):
        assert not holds()
