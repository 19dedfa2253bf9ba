"""Measure `attractors`. Without options, it runs the published cases and the held-out systems."""

import argparse
import warnings
from collections import defaultdict
from dataclasses import replace

import numpy as np

import periodicity
from benchmarks.accuracy.__main__ import print_table

from . import rivals, systems
from .cost import cost, lazy, rare
from .prices import prices
from .scoring import CONDITIONS, SUMMARY, Score, summary, under_conditions


def published(arguments):
    rows = []
    for system in systems.PUBLISHED:
        found = system.attractors(system.runs(system.starts(arguments.starts), 12))
        theirs, their_error = system.published
        ours, errors = found.fraction.values, found.fraction_error.values
        worst = "another count"
        if len(ours) == len(theirs):
            worst = f"{np.max(np.abs(ours - theirs) / np.hypot(errors, their_error or 1e-9)):.1f}"
        listed = (", ".join(f"{share:.3f}" for share in own) for own in (ours, theirs))
        rows.append((system.title, *listed, worst, int((found.basin < 0).sum())))
    print_table(["System", "Fractions", "Published", "Standard errors apart", "Open"], rows)


def sorting(arguments, chosen):
    scores, settings, for_pybasin, rows = defaultdict(list), defaultdict(list), [], []
    for system in chosen:
        row = [system.title]
        for condition, ds, truth in under_conditions(system, arguments.starts):
            score = Score.of(system.attractors(ds).basin, truth)
            scores[condition].append(score)
            row.append(f"{score.found} of {score.true}; {score.wrong} wrong, {score.open} open")
            if condition == CONDITIONS[0] and arguments.hdbscan:
                for setting, theirs in rivals.hdbscan(system, ds, truth).items():
                    settings[setting].append(theirs)
            if condition == CONDITIONS[0] and arguments.pybasin:
                late = rivals.late_values(system, ds, truth)[..., -1000:]
                for_pybasin.append((late.astype("f4"), truth))
        rows.append(row)
    print_table(["System", *CONDITIONS], rows)
    if settings:
        best = max(settings, key=lambda setting: sum(s.right for s in settings[setting]))
        scores[f"HDBSCAN, clean, best of all settings {best}"] = settings[best]
        by_system = zip(*settings.values(), strict=True)
        scores["HDBSCAN, clean, best for each system"] = [max(own) for own in by_system]
    if for_pybasin:
        scores["pybasin, clean"] = rivals.pybasin(arguments.pybasin, for_pybasin)
    print_table(["", *SUMMARY], [(name, *summary(own)) for name, own in scores.items()])


def branches(_):
    sweeps = [
        (replace(systems.pendulum(0.1), cycle=3), np.arange(0.1, 0.151, 0.005)),
        (systems.RESONANCE, np.arange(1.2, 1.9, 0.05)),
        (replace(systems.LORENZ, cycle=1.4), np.arange(22, 26.1, 0.25)),
        (replace(systems.NEURON, duration=2000, cycle=8), np.arange(5.5, 10.6, 0.25)),
    ]
    for system, values in sweeps:
        found = system.attractors(system.sweep(values, 100))
        table = found.periodicity.transitions("p").drop(columns="variable")
        print(system.law, table.to_string(index=False), "", sep="\n")


def continua(arguments):
    rows = []
    for system in systems.CONTINUA:
        with warnings.catch_warnings(record=True) as caught:
            found = system.attractors(system.runs(system.starts(arguments.starts)))
        is_named = any("continuum" in str(warning.message) for warning in caught)
        rows.append((system.title, found.sizes["attractor"], is_named))
    print_table(["System", "Attractors", "Warned"], rows)


PARTS = {
    "published": published,
    "held-out": lambda arguments: sorting(arguments, systems.HELD_OUT),
    "tuning": lambda arguments: sorting(arguments, systems.PUBLISHED + systems.TUNING),
    "continua": continua,
    "branches": branches,
    "rare": lambda _: rare(),
    "cost": lambda _: cost(),
    "lazy": lambda _: lazy(),
    "thresholds": lambda _: prices(),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.attractors", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=["published", "held-out"])
    parser.add_argument("--starts", type=int, default=2000)
    parser.add_argument("--hdbscan", action="store_true", help="needs scikit-learn")
    parser.add_argument("--pybasin", metavar="PYTHON", help="an interpreter that has pybasin")
    parsed = parser.parse_args()
    warnings.simplefilter("ignore", periodicity.SamplingWarning)
    for part in parsed.only:
        PARTS[part](parsed)
