"""Print, as Markdown, how often `describe` is right, how precise it is, and what it costs."""

import argparse
import time
from collections import Counter, defaultdict

import numpy as np

import periodicity
from benchmarks.accuracy.__main__ import print_table

from . import noise, rivals, runs
from .scoring import cases, described, has_period, options_for, outcome
from .systems import HELD_OUT, TUNING, of_kind

OUTCOMES = ("right", "wrong", "undecided")
NOISY_RUNS = 500
TIMINGS = 5
LONGEST = 20_000  # samples of the flows that get further runs; longer ones would take minutes


def share(hits):
    hits = list(hits)
    return f"{sum(hits)} of {len(hits)} ({np.mean(hits):.1%})" if hits else "none"


def accurate_runs(systems, seed):
    return [r for s in of_kind(systems, "flow", "delay", "map") for r in runs.clean(s, seed)]


def print_outcomes(heading, labelled):
    groups = defaultdict(Counter)
    for label, run, found in labelled:
        groups[label][outcome(run, found)] += 1
    groups["All"] = sum(groups.values(), Counter())
    rows = []
    for label, counts in groups.items():
        if total := sum(counts[name] for name in OUTCOMES):
            rows.append((label, total, *(f"{counts[name] / total:.1%}" for name in OUTCOMES)))
    print_table([heading, "Runs", "Right", "Wrong", "Undecided"], rows)


def print_regimes(systems, seed):
    pairs = [(run, described(run)) for run in accurate_runs(systems, seed)]
    print_outcomes("System", ((run.system.label, run, found) for run, found in pairs))
    print_outcomes("Truth", ((run.truth.regime, run, found) for run, found in pairs))
    mistakes = Counter((r.truth.regime, f.regime) for r, f in pairs if r.truth.regime != f.regime)
    print_table(["Truth", "Described as", "Runs"], [(*k, n) for k, n in sorted(mistakes.items())])

    pairs = [pair for pair in pairs if pair[0].truth.regime in ("chaotic", "quasiperiodic")]
    chaotic = [run.truth.regime == "chaotic" for run, _ in pairs]
    counts = Counter(outcome(*pair) for pair in pairs)
    rows = [("`describe`", counts["wrong"], counts["undecided"])]
    for name, score in (
        ("0–1 test", rivals.zero_one_test),
        ("Weighted Birkhoff averages", rivals.birkhoff_disagreement),
    ):
        rows.append((name, rivals.fewest_errors([score(run) for run, _ in pairs], chaotic), 0))
    print_table([f"{sum(chaotic)} chaotic of {len(pairs)} runs", "Wrong", "Undecided"], rows)


def print_conditions(systems, seed):
    found = ((label, run, described(run)) for label, _, run in cases(systems, seed))
    print_outcomes("Condition", found)


def named_rightly(some_runs, regime):
    pairs = ((run, described(run)) for run in some_runs if run.truth.regime == regime)
    return [(run.truth, found) for run, found in pairs if found.regime == regime]


def print_numbers(systems, seed):
    accurate = accurate_runs(systems, seed)
    rest, chaos = named_rightly(accurate, "fixed_point"), named_rightly(accurate, "chaotic")
    cycles = [run for run in accurate if run.truth.regime == "periodic"]
    flows = [system for system in of_kind(systems, "flow") if system.samples <= LONGEST]
    loose = [r for s in flows for r in runs.by_scipy(s, seed, None) if r.truth.regime == "periodic"]
    strict = [periodicity.test(run.x, transient="auto", **options_for(run)) for run in loose]
    neurons = [r for s in of_kind(systems, "neuron") for r in runs.neurons(s, seed) if r.spikes]
    unforced = [system for system in flows if not system.forcing]
    sixty = [run for system in unforced for run in runs.sixty_cycles(system, seed)]
    errors = np.array([abs(described(run).period / run.truth.period - 1) for run in sixty])
    hits = {
        "Period within 2%": (has_period(run, described(run).period) for run in cycles),
        "The same at `solve_ivp`’s default tolerance": (
            has_period(run, described(run).period) for run in loose
        ),
        "The same from `test`, periodic or nearly": (
            has_period(run, result.period) for run, result in zip(loose, strict, strict=True)
        ),
        "Fixed-step neurons: period and spikes per burst": (
            has_period(run, (found := described(run)).period) and found.cycles == run.spikes
            for run in neurons
        ),
        "Period within 1e-9, from 60 accurate cycles": errors < 1e-9,
        "Decay rate within 5%": (abs(f.rate / truth.rate - 1) < 0.05 for truth, f in rest),
        "Ring-down frequency within 1%": (
            abs(f.frequency / truth.frequency - 1) < 0.01 for truth, f in rest if truth.frequency
        ),
        "Lyapunov exponent within a factor of 2": (
            0.5 < f.rate / truth.rate < 2 for truth, f in chaos
        ),
    }
    print_table(["Number", "Runs"], [(name, share(values)) for name, values in hits.items()])
    print(f"The period's error from 60 cycles: median {np.median(errors):.0e},", end=" ")
    print(f"largest {errors.max():.0e}.\n")


def print_noise(systems, seed):
    rng, rows = np.random.default_rng(seed), []
    named = ("chaotic", "periodic", "irregular", "undecided")
    for family in noise.FAMILIES:
        drawn = (noise.draw(family, rng) for _ in range(NOISY_RUNS))
        counts = Counter(periodicity.describe(x, discrete=is_map).regime for x, is_map in drawn)
        some = [counts[regime] for regime in named]
        rows.append((family, *some, NOISY_RUNS - sum(some)))
    print_table(["Series", *map(str.capitalize, named), "Other"], rows)


def print_cost(systems, seed):
    """The least CPU time of each call on each system's sweep, with the calls taking turns."""
    totals = defaultdict(lambda: np.zeros(3))
    for system in of_kind(systems, "flow", "delay", "map"):
        sweep = runs.accurate(system, seed)
        x, least = np.array([run.x for run in sweep]), [np.inf, np.inf]
        for _ in range(TIMINGS):
            for index, call in enumerate((periodicity.test, periodicity.describe)):
                start = time.process_time()
                call(x, transient="auto", workers=1, **options_for(sweep[0]))
                least[index] = min(least[index], time.process_time() - start)
        for label in ("Maps" if system.kind == "map" else "Flows", "All"):
            totals[label] += (len(x), *least)
    rows = [
        (label, f"{1e6 * test / count:.0f} µs", f"{describe / test:.1f}×")
        for label, (count, test, describe) in sorted(totals.items(), reverse=True)
    ]
    print_table(["Sweeps", '`test(transient="auto")`, a run', "`describe`"], rows)


PARTS = {
    "regimes": print_regimes,
    "conditions": print_conditions,
    "numbers": print_numbers,
    "noise": print_noise,
    "cost": print_cost,
}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.regimes", description=__doc__)
    parser.add_argument("--held-out", action="store_true", help="instead of the tuning systems")
    parser.add_argument("--only", choices=PARTS, help="print only these tables")
    parser.add_argument("--seed", type=int, default=0, help="shifts the parameter grids")
    arguments = parser.parse_args()
    for name, part in PARTS.items():
        if arguments.only in (None, name):
            part(HELD_OUT if arguments.held_out else TUNING, arguments.seed)


if __name__ == "__main__":
    main()
