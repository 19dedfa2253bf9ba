"""What each threshold of the core costs at half and at twice its value."""

from collections import Counter, defaultdict

from benchmarks.accuracy.__main__ import print_table
from benchmarks.overriding import scaled, threshold_names
from periodicity._core.regime import api

from . import runs
from .batches import answered
from .outcomes import random_runs
from .scoring import OUTCOMES, cases, outcome

FACTORS = {"Half": 0.5, "Twice": 2}


def portions(systems, seed):
    """Yield all scored runs, a system or a family at a time, since together they take gigabytes."""
    for system in systems:
        if system.kind == "neuron":
            yield runs.neurons(system, seed)
        else:
            yield [changed for _, _, changed in cases([system], seed)]
    yield from random_runs(seed)


def counted(portion):
    return Counter(outcome(*pair) for pair in answered(portion))


def print_thresholds(systems, seed, names=None, every=1):
    names = names or threshold_names("regime")
    usual, moved = Counter(), defaultdict(Counter)
    for whole in portions(systems, seed):
        portion = whole[::every]
        usual += counted(portion)
        for name in names:
            for factor in FACTORS.values():
                with scaled(api, name, factor):
                    moved[name, factor] += counted(portion)

    if every > 1:
        print(f"Only one run in {every} of each system and family is scored.\n")
    print("As they are:", ", ".join(f"{usual[kind]} {kind}" for kind in OUTCOMES), end=".\n\n")
    columns = [(label, kind) for label in FACTORS for kind in ("right", "wrong")]
    rows = [
        (f"`{name}`", *(f"{moved[name, FACTORS[k]][kind] - usual[kind]:+}" for k, kind in columns))
        for name in names
    ]
    print_table(["Threshold", *(f"{label}: {kind}" for label, kind in columns)], rows)
