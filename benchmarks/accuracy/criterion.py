"""The paper's criterion alone, at the allowance that suits it best."""

from collections import Counter, defaultdict

import numpy as np

import periodicity

from .scoring import count_outcomes
from .sweeps import HELD_OUT_SYSTEMS, TOLERANCES, load

# Every tolerance, from solvers that are quick at it. All of them would take several times as long.
COMPARED = {"odeint": TOLERANCES, "RK45": [None], "DOP853": [None]}
# Two rungs to a decade, both in the units of the data and as a share of their size.
LADDER = [(option, size) for option in ("sigma", "rtol") for size in np.logspace(-10, 0, 21)]


def compared_sweeps(seed):
    for solver, tolerances in COMPARED.items():
        for tolerance in tolerances:
            for system in HELD_OUT_SYSTEMS:
                yield load(system, solver, tolerance, seed)


def merit(counts):
    """A miss earns nothing, and a false period costs as much as a right one earns."""
    return counts["right"] - counts["wrong"] - counts["chaos periodic"]


def climb(sweeps):
    """For each of the solvers' tolerances, count the outcomes on each rung of the ladder."""
    counts = defaultdict(lambda: defaultdict(Counter))
    for sweep in sweeps:
        for option, size in LADDER:
            result = periodicity.test(
                sweep.second_half, dt=sweep.system.dt, near=None, progress=False, **{option: size}
            )
            counts[sweep.effective_tolerance][option, size] += count_outcomes(result, sweep)
    return counts


def best_rung(rungs):
    """It is chosen with the truth in hand, which no user has."""
    return max(rungs, key=lambda rung: merit(rungs[rung]))
