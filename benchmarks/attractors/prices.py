"""What each threshold costs at half and at twice its value."""

import warnings
from dataclasses import replace
from unittest import mock

import numpy as np

from benchmarks.accuracy.__main__ import print_table
from periodicity._sweeps.attractors import thresholds

from .scoring import SUMMARY, Score, summary, with_noise
from .systems import CONTINUA, NEURON, PUBLISHED, RESONANCE, TUNING, pendulum

OF_COUNTS = ("FEW", "CROWD", "ADJACENT", "LEAP", "NEARBY")


def short_runs():
    """A third of the usual length, since long runs are sorted rightly at most settings."""
    for system in [*PUBLISHED[1:3], *PUBLISHED[8:], *TUNING]:
        ds = system.runs(system.starts(100), 12)
        truth, ds = system.truth(ds), ds.isel(time=slice(ds.sizes["time"] // 3))
        yield from ((system, ds, truth), (system, with_noise(system, ds), truth))


def known_counts():
    """Continua, grids with a start on a saddle, and coarse sweeps, with their attractors."""
    for system in (CONTINUA[0], CONTINUA[3]):
        for count in (12, 24, 48, 96):
            yield system, system.runs(system.starts(count), 12), 0
    well = TUNING[5]
    for count in (5, 7, 9):
        yield well, well.runs(np.column_stack([np.linspace(-2, 2, count), np.zeros(count)])), 2
    sweeps = [
        (RESONANCE, 0.8, 2.2, 2),
        (replace(pendulum(0), duration=300, cycle=4), 0.05, 1.1, 2),
        (NEURON, 5, 12, 2),
        (PUBLISHED[10], 0.2, 1.4, 2),
    ]
    for system, low, high, branches in sweeps:
        for values in (5, 9):
            yield system, system.sweep(np.linspace(low, high, values), 12), branches


def table(names, score):
    rows = [("None", score(), "")]
    for name in names:
        rows.append([name])
        for factor in (0.5, 2):
            with mock.patch.object(thresholds, name, factor * getattr(thresholds, name)):
                rows[-1].append(score())
    print_table(["Threshold", "Half", "Twice"], rows)


def counts_table():
    cases = list(known_counts())

    def right_counts():
        with warnings.catch_warnings(action="ignore"):
            found = [system.attractors(ds).sizes["attractor"] == n for system, ds, n in cases]
        return f"{sum(found)} of {len(cases)}"

    print("Right count")
    table(OF_COUNTS, right_counts)


def prices():
    cases = list(short_runs())

    def shares():
        scores = [Score.of(system.attractors(ds).basin, truth) for system, ds, truth in cases]
        return " / ".join(map(str, summary(scores)))

    print(" / ".join(SUMMARY))
    table([name for name in vars(thresholds) if name.isupper() and name not in OF_COUNTS], shares)
    counts_table()
