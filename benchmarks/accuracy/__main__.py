"""Print, as Markdown, how often verdicts are right on simulated sweeps, and what they cost."""

import argparse
import math
import time
import warnings
from collections import Counter, defaultdict

import numpy as np

import periodicity

from .criterion import best_rung, climb, compared_sweeps
from .kinds import KINDS
from .scoring import count_outcomes, outcomes_by_period
from .signals import FAMILIES, MAPS, orbits, signals
from .sweeps import FURTHER_SYSTEMS, HELD_OUT_SYSTEMS, SYSTEMS, all_sweeps

CYCLES = ("right", "right, nearly", "wrong", "wrong, nearly", "missed")
CHAOS = ("chaos periodic", "chaos nearly", "chaos")
REST = ("rest constant", "rest periodic", "rest nearly", "rest")
TIMINGS = 7

TIGHT = 1e-6
ERROR_OVER_TOLERANCE = 10


def printed(x, digits):
    unit = 10 ** np.floor(np.log10(np.abs(x), where=x != 0, out=np.zeros_like(x)))
    return np.round(x / unit, digits - 1) * unit


def verdicts(sweep):
    """Yield the name and the result of each way of testing a sweep."""
    states, dt = sweep.states, sweep.system.dt
    first = states[:, 0]
    rtol = ERROR_OVER_TOLERANCE * sweep.effective_tolerance
    options = {"transient": "auto", "progress": False}
    yield "This package", periodicity.test(first, dt=dt, **options)
    bare = periodicity.test(sweep.second_half, dt=dt, near=None, progress=False)
    yield "Bare criterion, default allowance", bare
    yield "Whole state, `joint`", periodicity.test(states, dt=dt, joint=1, **options)
    yield "`rtol` ten times the solver's", periodicity.test(first, dt=dt, rtol=rtol, **options)
    yield "Every third sample", periodicity.test(first[:, ::3], dt=3 * dt, **options)
    yield "Single precision", periodicity.test(np.float32(first), dt=dt, **options)
    yield "Four digits", periodicity.test(printed(first, 4), dt=dt, **options)


def print_table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print()


def print_counts(heading, groups):
    def row(name, counts):
        cycles = sum(counts[outcome] for outcome in CYCLES)
        found = f"{(counts['right'] + counts['right, nearly']) / cycles:.1%}" if cycles else ""
        wrong = (counts[outcome] for outcome in ("wrong", "wrong, nearly", *CHAOS[:2]))
        chaos = sum(counts[outcome] for outcome in CHAOS)
        return name, cycles, chaos, found, counts["right, nearly"], *wrong

    header = [heading, "Periodic runs", "Chaotic runs", "Found", "of these nearly"]
    header += ["Wrong, periodic", "Wrong, nearly", "Chaos, periodic", "Chaos, nearly"]
    print_table(header, [row(*group) for group in groups.items()])


def print_accuracy(sweeps, headings):
    tables = defaultdict(lambda: defaultdict(Counter))
    for sweep in sweeps:
        accuracy = f"{sweep.tolerance:g}" if sweep.tolerance else "default"
        tight = sweep.effective_tolerance <= TIGHT
        for name, result in verdicts(sweep):
            counts = count_outcomes(result, sweep)
            tables["Tolerance 1e-6 or better" if tight else "Tolerance 1e-3"][name] += counts
            tables["rest"][name] += counts
            if name == "This package":
                tables["System"][sweep.system.label] += counts
                tables["Solver"][f"{sweep.solver}, {accuracy}"] += counts
    for heading in ("Tolerance 1e-6 or better", "Tolerance 1e-3", *headings):
        print_counts(heading, tables[heading])
    print_table(
        ["Runs that come to rest", "Constant", "Periodic", "Nearly periodic", "Aperiodic"],
        [(name, *(counts[key] for key in REST)) for name, counts in tables["rest"].items()],
    )
    counts = tables["rest"]["This package"]
    print(f"{counts.total()} runs, of which {counts['not counted']} are not counted.\n")


def print_criterion(seed):
    """Set this package, without an allowance, against the bare criterion at its best one."""

    def row(tolerance, name, counts):
        right, wrong = (counts[key] + counts[f"{key}, nearly"] for key in ("right", "wrong"))
        chaos = f"{sum(counts[key] for key in CHAOS[:2])} of {sum(counts[key] for key in CHAOS)}"
        return tolerance, name, right, wrong, counts["missed"], chaos

    ours = defaultdict(Counter)
    for sweep in compared_sweeps(seed):
        _, result = next(verdicts(sweep))
        ours[sweep.effective_tolerance] += count_outcomes(result, sweep)
    rows, ladder, totals = [], [], defaultdict(Counter)
    for tolerance, rungs in sorted(climb(compared_sweeps(seed)).items()):
        label, best = f"{tolerance:g}", best_rung(rungs)
        named = {
            rung: row(label, "Criterion, `{}={:.0e}`".format(*rung), rungs[rung]) for rung in rungs
        }
        rows += [row(label, "`test`", ours[tolerance]), named[best]]
        ladder += named.values()
        if tolerance <= TIGHT:
            totals["`test`"] += ours[tolerance]
            totals["Criterion, best for each"] += rungs[best]
    rows += [row("1e-6 or better", *total) for total in totals.items()]
    header = ["Tolerance", "Method", "Found", "Wrong", "Missed", "Chaos with a period"]
    print_table(header, ladder)
    print_table(header, rows)


def print_signals(seed):
    groups = defaultdict(Counter)
    for family in FAMILIES:
        for x, period in signals(family, seed):
            groups[family][outcomes_by_period(periodicity.test(x), period).item()] += 1
    for name in MAPS:
        x, periods = orbits(name)
        for label, discrete in ((f"{name}, `discrete`", True), (name, False)):
            result = periodicity.test(x, transient="auto", discrete=discrete, progress=False)
            groups[label].update(outcomes_by_period(result, periods).tolist())
    print_counts("Signal", groups)


def print_kinds(seed):
    results = {name: kind(np.random.default_rng(seed), 2000) for name, kind in KINDS.items()}
    rows = [(name, right.size, f"{right.mean():.1%}") for name, right in results.items()]
    print_table(["What should hold", "Runs", "Holds"], rows)


def cpu_times(calls):
    """The least CPU time of each call, over rounds in which they take turns."""
    least = [math.inf] * len(calls)
    for _ in range(TIMINGS):
        for index, (x, options) in enumerate(calls):
            start = time.process_time()
            periodicity.test(x, progress=False, **options)
            least[index] = min(least[index], time.process_time() - start)
    return np.array(least)


def print_cost(sweeps):
    def row(name, runs, bare_half, default, bare_whole, auto):
        ratios = (f"{ratio:.1f}×" for ratio in (default / bare_half, auto / bare_whole))
        half, whole = (f"{1e6 * seconds / runs:.0f} µs" for seconds in (bare_half, bare_whole))
        return name, half, next(ratios), whole, next(ratios)

    rows, total, runs = [], 0, 0
    for system in SYSTEMS:
        whole = np.concatenate([sweep.states[:, 0] for sweep in sweeps if sweep.system == system])
        half = whole[:, system.samples // 2 :]
        bare = {"near": None}
        times = cpu_times([(half, bare), (half, {}), (whole, bare), (whole, {"transient": "auto"})])
        rows.append(row(system.label, len(whole), *times))
        total, runs = total + times, runs + len(whole)
    header = ["System", "Bare, second half", "Default options"]
    header += ["Bare, whole run", '`transient="auto"`']
    print_table(header, [*rows, row("All", runs, *total)])


PARTS = {
    "counts": lambda seed: print_accuracy(all_sweeps(SYSTEMS, seed), ["System", "Solver"]),
    "further": lambda seed: print_accuracy(all_sweeps(FURTHER_SYSTEMS, seed), ["System"]),
    "held-out": lambda seed: print_accuracy(all_sweeps(HELD_OUT_SYSTEMS, seed), ["System"]),
    "criterion": print_criterion,
    "signals": print_signals,
    "kinds": print_kinds,
    "cost": lambda seed: print_cost(list(all_sweeps(SYSTEMS, seed))),
}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="print only these tables")
    parser.add_argument("--seed", type=int, default=0, help="shifts the parameter grids")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", periodicity.TransientWarning)
    for name, part in PARTS.items():
        if arguments.only in (None, name):
            part(arguments.seed)


if __name__ == "__main__":
    main()
