"""The benchmark's conditions and scoring, and a slice of it that needs no compiler."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.regimes import noise, rivals
from benchmarks.regimes.batches import Answer, answers
from benchmarks.regimes.conditions import CONDITIONS, samples_per_cycle, under
from benchmarks.regimes.runs import Run
from benchmarks.regimes.scoring import change, described, outcome
from benchmarks.regimes.systems import HELD_OUT, TUNING
from benchmarks.regimes.truth import Truth, closing_period
from periodicity import describe

from .runs import circle

STEEP_CIRCLE = next(system for system in TUNING if system.name == "steep_circle")
FLOW = next(system for system in TUNING if system.name == "roessler")
PHASE = 2 * np.pi * np.arange(10_000) / 50
CYCLE = Run(FLOW, 1, np.sin(PHASE) + 0.05 * np.sin(9 * PHASE), 0.1, Truth("periodic", 5))
ROTATION = CYCLE._replace(system=replace(FLOW, wrap=2 * np.pi), x=PHASE)


def answer(regime, period=np.nan):
    return Answer(regime, True, period, 0, np.nan, np.nan)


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


@pytest.mark.filterwarnings("ignore::periodicity.SamplingWarning")
def test_noise_is_never_chaos():
    rng = np.random.default_rng(5)
    drawn = (noise.draw(family, rng) for family in noise.FAMILIES for _ in range(60))
    assert "chaotic" not in {describe(x, discrete=is_map).regime for x, is_map in drawn}


def test_a_cycle_is_a_large_swing_a_turn_or_a_ring_down():
    ringing = CYCLE._replace(x=0 * PHASE, truth=Truth("fixed_point", frequency=0.2))
    across_the_cut = ROTATION._replace(x=0.1 * CYCLE.x % (2 * np.pi))
    for run in (CYCLE, ROTATION, ringing, across_the_cut):
        assert samples_per_cycle(run) == pytest.approx(50, rel=0.01)
    assert samples_per_cycle(ringing._replace(truth=Truth("fixed_point", frequency=0))) is None


@pytest.mark.parametrize("seed", range(5))
def test_thinned_and_shortened_runs_are_what_their_labels_say(seed):
    for fewest, most in ((12, 30), (6, 10)):
        run = under(f"{fewest} to {most} samples a cycle", CYCLE, seed)
        assert fewest <= run.truth.period / run.dt <= most
        assert np.array_equal(run.x, CYCLE.x[:: round(run.dt / CYCLE.dt)])
    x = under("The last 15 to 30 cycles", CYCLE, seed).x
    assert 15 * 50 <= len(x) <= 30 * 50
    assert np.array_equal(x, CYCLE.x[-len(x) :])


def test_spikes_noise_and_rounding_have_their_size():
    moved = under("One huge first sample", CYCLE, 0).x - CYCLE.x
    assert abs(moved[0]) == pytest.approx(1000 * np.ptp(CYCLE.x))
    assert not moved[1:].any()
    for run, deviation in ((CYCLE, CYCLE.x.std()), (ROTATION, np.pi / 3**0.5)):
        assert (under("1% noise", run, 0).x - run.x).std() == pytest.approx(deviation / 100, 0.05)
    x = np.array([1234.5, -0.012345])
    assert under("Three digits", CYCLE._replace(x=x), 0).x.tolist() == [1230, -0.0123]
    assert under("Three digits", ROTATION._replace(x=x), 0).x.tolist() == [3, 6.27]


def test_a_condition_may_not_apply():
    assert under("One huge first sample", ROTATION, 0) is None
    assert under("6 to 10 samples a cycle", CYCLE._replace(system=STEEP_CIRCLE), 0) is None
    resting = CYCLE._replace(truth=Truth("fixed_point", frequency=0.2))
    assert under("The last 15 to 30 cycles", resting, 0) is None


@pytest.mark.parametrize("label", CONDITIONS)
def test_a_condition_repeats_and_leaves_the_clean_run_alone(label):
    before = CYCLE.x.copy()
    assert np.array_equal(under(label, CYCLE, 0).x, under(label, CYCLE, 0).x)
    assert np.array_equal(CYCLE.x, before)


@pytest.mark.parametrize(
    ("truth", "found", "expected"),
    [
        (Truth("periodic", 5), answer("periodic", 5.09), "right"),
        (Truth("periodic", 5), answer("periodic", 5.11), "wrong"),
        (Truth("periodic", 5), answer("periodic"), "wrong"),
        (Truth("periodic", 5), answer("undecided"), "undecided"),
        (Truth("quasiperiodic"), answer("irregular"), "wrong"),
        (Truth("chaotic"), answer("irregular"), "undecided"),
        (Truth("unknown"), answer("chaotic"), "not counted"),
    ],
)
def test_outcomes(truth, found, expected):
    assert outcome(CYCLE._replace(truth=truth), found) == expected


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (answer("periodic", 5), answer("periodic", 5.09), "the same"),
        (answer("periodic", 5), answer("periodic", 10), "another answer"),
        (answer("quasiperiodic"), answer("irregular"), "another answer"),
        (answer("chaotic"), answer("irregular"), "undecided"),
        (answer("irregular"), answer("chaotic"), "the same"),
        (answer("undecided"), answer("chaotic"), "not counted"),
    ],
)
def test_changes(first, second, expected):
    assert change(first, second) == expected


def test_runs_that_are_described_together_keep_their_order():
    runs = [CYCLE, CYCLE._replace(dt=1), ROTATION, CYCLE._replace(x=np.sin(PHASE / 2))]
    assert [found.period for found in answers(runs)] == pytest.approx([5, 50, 5, 10], rel=1e-3)
