"""How often the regime and the period are right."""

from collections import Counter

import numpy as np

from benchmarks.accuracy.__main__ import print_table

from . import noise, rivals, runs
from .batches import answered, answers
from .conditions import CONDITIONS
from .runs import Run
from .scoring import OUTCOMES, cases, outcome
from .systems import System
from .tables import print_shares
from .truth import Truth

NOISY_RUNS = 500


def print_conditions(systems, seed):
    labelled = []
    for system in systems:  # one at a time, since all of their cases take gigabytes
        some = list(cases([system], seed))
        found = answers([changed for _, _, changed in some])
        labelled += [(case[0], outcome(case[2], f)) for case, f in zip(some, found, strict=True)]
    print_shares("Condition", OUTCOMES, labelled, order=CONDITIONS)


def print_regimes(systems, seed):
    pairs = answered(runs.all_clean(systems, seed))
    print_shares("System", OUTCOMES, ((r.system.label, outcome(r, f)) for r, f in pairs))
    print_shares("Truth", OUTCOMES, ((r.truth.regime, outcome(r, f)) for r, f in pairs))
    mistakes = Counter(
        (run.truth.regime, "another period" if found.regime == run.truth.regime else found.regime)
        for run, found in pairs
        if outcome(run, found) != "right"
    )
    print_table(["Truth", "Described as", "Runs"], [(*k, n) for k, n in sorted(mistakes.items())])


def print_rivals(systems, seed):
    clean = runs.all_clean(systems, seed)
    pairs = answered([run for run in clean if run.truth.regime in ("chaotic", "quasiperiodic")])
    chaotic = [run.truth.regime == "chaotic" for run, _ in pairs]
    counts = Counter(outcome(*pair) for pair in pairs)
    rows = [("`describe`", counts["wrong"], counts["undecided"])]
    for name, score in (
        ("0–1 test", rivals.zero_one_test),
        ("Weighted Birkhoff averages", rivals.birkhoff_disagreement),
    ):
        rows.append((name, rivals.fewest_errors([score(run) for run, _ in pairs], chaotic), 0))
    print_table([f"{sum(chaotic)} chaotic of {len(pairs)} runs", "Wrong", "Undecided"], rows)


def random_runs(seed):
    """Yield each family's series as runs. A noisy cycle is periodic, with a period not given."""
    rng = np.random.default_rng(seed)
    for family in noise.FAMILIES:
        truth = Truth("periodic" if "cycle" in family.lower() else "irregular")
        drawn = (noise.draw(family, rng) for _ in range(NOISY_RUNS))
        yield [
            Run(System(family, family, "map" if is_map else "flow", (0, 0), (), 0), 0, x, 1, truth)
            for x, is_map in drawn
        ]


def print_noise(systems, seed):
    named, rows = ("chaotic", "periodic", "irregular", "undecided"), []
    for family in random_runs(seed):
        counts = Counter(found.regime for found in answers(family))
        some = [counts[regime] for regime in named]
        rows.append((family[0].system.label, *some, len(family) - sum(some)))
    print_table(["Series", *map(str.capitalize, named), "Other"], rows)
