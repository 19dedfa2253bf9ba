"""Where two models fit a run, or the run is too short to refute one, neither is the answer."""

import numpy as np
import pytest

import periodicity

from .runs import iterate, logistic, with_heights

pytestmark = pytest.mark.filterwarnings("ignore::periodicity.SamplingWarning")

DRAWS = 100
SELDOM = 10  # of those draws


def answers(draw, **options):
    rng = np.random.default_rng(0)
    return [periodicity.describe(draw(rng), **options) for _ in range(DRAWS)]


def count(found, regime):
    return sum(one.regime == regime for one in found)


def test_a_long_cycle_in_noise_is_no_torus():
    def draw(rng):
        phase = 2 * np.pi * (np.arange(1000) * 8 / 27 + rng.random())
        return np.sin(phase + 0.5 * np.sin(phase)) + 0.007 * rng.normal(size=1000)

    assert count(answers(draw, discrete=True), "quasiperiodic") < SELDOM


def test_a_creep_that_slows_down_is_no_torus():
    def draw(rng):
        steps = np.arange(1000)
        creep = 0.02 * np.exp(-steps / rng.uniform(150, 300))
        return np.sin(2 * np.pi * (steps * 28 / 97 + creep + rng.random()))

    assert count(answers(draw, discrete=True), "quasiperiodic") < SELDOM


def test_a_cycle_that_is_seen_less_than_twice_is_no_chaos():
    def draw(rng):
        return with_heights(np.resize(rng.uniform(0.5, 1, 13), 24), rng.uniform(60, 90))

    assert count(answers(draw), "chaotic") < SELDOM


def test_an_alternation_that_dies_out_in_noise_is_no_doubling():
    def draw(rng):
        steps = np.arange(1000)
        alternation = 0.01 * np.exp(-steps / 330) * (-1) ** (steps // 3)
        return np.resize([0, 1, 0.4], 1000) + alternation + 4e-4 * rng.normal(size=1000)

    assert sum(one.period == 6 for one in answers(draw, discrete=True)) < SELDOM


def test_the_way_down_of_a_slow_beat_is_no_decay():
    def draw(rng):
        t = np.linspace(0, 1, 1000)
        beat = 1 + 0.2 * np.cos(rng.uniform(3, 3.4) * (t - rng.uniform(0.28, 0.32)))
        return beat * np.sin(150 * t + rng.uniform(0, 7))

    assert count(answers(draw), "fixed_point") < SELDOM


def test_a_few_kinks_in_each_cycle_are_not_a_solvers():
    def draw(rng):
        phase = np.arange(12_000) * 2 * np.pi / rng.uniform(45, 55)
        wave = np.sin(phase) + 0.5 * np.sin(phase) * np.abs(np.sin(phase))
        return wave * (1 + 0.01 * np.sin(rng.uniform(0.36, 0.39) * phase))

    assert count(answers(draw), "periodic") < SELDOM


def test_the_digits_of_an_angle_make_no_exact_repeats():
    def draw(rng):
        return np.round((rng.random() + (0.618034 + 1e-4 * rng.random()) * np.arange(1000)) % 1, 3)

    assert count(answers(draw, discrete=True, wrap=1), "quasiperiodic") > DRAWS / 2


def test_chaotic_bursts_of_a_map_are_not_held_to_the_test_of_a_noisy_cycle():
    a = np.linspace(3.4, 4.2, 20)
    bursts = iterate(
        lambda x, y: (a / (1 + x * x) + y, y - 0.01 * (x + 1.2)), (0 * a - 1, 0 * a - 2.5), 4000
    )
    assert np.mean(periodicity.describe(bursts, discrete=True).regime == "chaotic") > 0.7


def test_chaos_in_small_steps_is_no_torus():
    def draw(rng):
        return with_heights(0.5 + logistic(rng.uniform(3.9, 4), 150) / 2, rng.uniform(25, 30))

    assert count(answers(draw, discrete=True), "quasiperiodic") < SELDOM
