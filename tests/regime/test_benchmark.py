"""A slice of the benchmark, with maps whose truth needs no compiler."""

from collections import Counter

import numpy as np

from benchmarks.regimes import noise, rivals
from benchmarks.regimes.runs import Run
from benchmarks.regimes.scoring import described, outcome
from benchmarks.regimes.systems import HELD_OUT, TUNING
from benchmarks.regimes.truth import Truth, closing_period
from periodicity import describe

from .runs import circle

STEEP_CIRCLE = next(system for system in TUNING if system.name == "steep_circle")


def test_no_system_is_both_tuned_on_and_held_out():
    assert not {system.name for system in TUNING} & {system.name for system in HELD_OUT}


def test_the_circle_map_is_named_by_its_lyapunov_exponent():
    kicks = np.random.default_rng(0).uniform(*STEEP_CIRCLE.parameters, 150)
    orbits = circle(0.61 + 0 * kicks, kicks, 12_000)
    slopes = 1 - kicks[:, None] * np.cos(2 * np.pi * orbits[:, 1000:])
    runs = []
    for kick, orbit, growth in zip(kicks, orbits, np.log(np.abs(slopes)).sum(axis=1), strict=True):
        regime = "chaotic" if growth > 12 else "periodic" if growth < -12 else "unknown"
        if abs(growth) < 3:
            regime = "quasiperiodic"
        elif np.ptp(np.diff(orbit[-9:])) < 1e-9:
            regime = "fixed_point"
        period = closing_period(STEEP_CIRCLE, orbit[-2000:], 1, closure=0.01) or np.nan
        runs.append(Run(STEEP_CIRCLE, kick, orbit[:1000], 1, Truth(regime, period)))
    counts = Counter(outcome(run, described(run)) for run in runs)
    assert counts["right"] >= 0.97 * len(runs)
    assert counts["wrong"] <= 1

    aperiodic = [run for run in runs if run.truth.regime in ("chaotic", "quasiperiodic")]
    chaotic = [run.truth.regime == "chaotic" for run in aperiodic]
    scores = [rivals.birkhoff_disagreement(run) for run in aperiodic]
    assert counts["wrong"] <= rivals.fewest_errors(scores, chaotic) < 0.1 * len(aperiodic)


def test_noise_is_never_chaos():
    rng = np.random.default_rng(5)
    drawn = (noise.draw(family, rng) for family in noise.FAMILIES for _ in range(60))
    assert "chaotic" not in {describe(x, discrete=is_map).regime for x, is_map in drawn}
