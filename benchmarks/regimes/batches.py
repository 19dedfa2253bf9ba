"""Describe many runs in few calls."""

import warnings
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from periodicity import describe

from .scoring import options_for


class Answer(NamedTuple):
    """The part of one run's description that is scored."""

    regime: str
    settled: bool
    period: float
    cycles: int
    frequency: float
    rate: float


def answers(runs):
    """One answer for each run, from one call for each system, length and step."""
    groups, found = defaultdict(list), [None] * len(runs)
    for index, run in enumerate(runs):
        groups[run.system, len(run.x), run.dt].append(index)
    for indices in groups.values():
        first, x = runs[indices[0]], np.array([runs[index].x for index in indices])
        with warnings.catch_warnings():  # Many of these sweeps are too coarse on purpose.
            warnings.simplefilter("ignore", UserWarning)
            sweep = describe(x, forcing=first.system.forcing, **options_for(first))
        columns = (getattr(sweep, name).tolist() for name in Answer._fields)
        for index, *values in zip(indices, *columns, strict=True):
            found[index] = Answer(*values)
    return found


def answered(runs):
    """Pairs of a run and its answer."""
    return list(zip(runs, answers(runs), strict=True))
