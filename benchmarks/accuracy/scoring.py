"""Compare verdicts with the ground truth."""

from collections import Counter

import numpy as np

LEAST_REPEATS = 5  # of the true period in the tested part, for a run to count
AGREEMENT = 0.02  # loose solvers shift the period itself by up to about 1%


def outcomes(result, kinds, periods, tested_span=np.inf):
    """Name what happened to each run."""
    periodic, nearly = result.status == "periodic", result.status == "nearly_periodic"
    right = np.abs(result.period / periods - 1) < AGREEMENT
    cycle = (kinds == "periodic") & (periods * LEAST_REPEATS <= tested_span)
    chaos, rest = kinds == "chaotic", kinds == "rest"
    cases = {
        "right": cycle & periodic & right,
        "right, nearly": cycle & nearly & right,
        "wrong": cycle & periodic,
        "wrong, nearly": cycle & nearly,
        "missed": cycle,
        "chaos periodic": chaos & periodic,
        "chaos nearly": chaos & nearly,
        "chaos": chaos,
        "rest constant": rest & (result.status == "constant"),
        "rest periodic": rest & periodic,
        "rest nearly": rest & nearly,
        "rest": rest,
    }
    return np.select(list(cases.values()), list(cases), "not counted")


def count_outcomes(result, sweep):
    span = sweep.system.samples // 2 * sweep.system.dt
    return Counter(outcomes(result, sweep.kinds, sweep.periods, span).tolist())


def outcomes_by_period(result, periods):
    """The same where a true period of NaN means that there is none."""
    return outcomes(result, np.where(np.isnan(periods), "chaotic", "periodic"), periods)
