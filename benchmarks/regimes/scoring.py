"""Describe a run as its user would, and compare that with the truth."""

import numpy as np

from periodicity import describe

from . import runs
from .conditions import CONDITIONS, under
from .systems import of_kind

OUTCOMES = ("right", "wrong", "undecided")
CHANGES = ("the same", "another answer", "undecided")
NOT_COUNTED = ("chaotic transient", "unknown")
SAME_PERIOD = 0.02
# "irregular" includes chaos that cannot be shown, so the two do not contradict each other.
IRREGULAR_CHAOS = ("irregular", "chaotic")


def cases(systems, seed):
    """Yield (condition, clean run, changed run) for the flows, delay equations and maps."""
    for system in of_kind(systems, "flow", "delay", "map"):
        sweep = runs.clean(system, seed)
        for label in CONDITIONS:
            for run in sweep:
                if (changed := under(label, run, seed)) is not None:
                    yield label, run, changed


def options_for(run):
    system = run.system
    return {"dt": run.dt, "discrete": system.kind == "map", "wrap": system.wrap, "progress": False}


def described(run):
    return describe(run.x, forcing=run.system.forcing, **options_for(run))


def outcome(run, found):
    """One of "right", "wrong", "undecided" and "not counted"."""
    truth = run.truth.regime
    if truth in NOT_COUNTED:
        return "not counted"
    if found.regime == "undecided" or (found.regime, truth) == IRREGULAR_CHAOS:
        return "undecided"
    if found.regime != truth:
        return "wrong"
    period_known = truth == "periodic" and np.isfinite(run.truth.period)
    return "wrong" if period_known and not has_period(run, found.period) else "right"


def change(first, second):
    """What became of an answer: one of `CHANGES`, or "not counted" if there was none."""
    if first.regime in ("undecided", "invalid"):
        return "not counted"
    if second.regime == "undecided" or (second.regime, first.regime) == IRREGULAR_CHAOS:
        return "undecided"
    if first.regime == second.regime == "periodic":
        same = abs(second.period / first.period - 1) < SAME_PERIOD
    else:
        same = first.regime == second.regime or (first.regime, second.regime) == IRREGULAR_CHAOS
    return "the same" if same else "another answer"


def has_period(run, period):
    """Whether that is the period. The truth of a driven run may be a fraction of the drive's."""
    wanted = max(run.truth.period, run.system.forcing or 0)
    return abs(period / wanted - 1) < SAME_PERIOD
