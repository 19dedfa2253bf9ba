"""Conditions under which runs are sorted, and the score of a sorting."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from .systems import TURN

CONDITIONS = ("Clean", "1% noise", "12 samples a cycle")
SUMMARY = ("Right count", "Invented", "Right", "Wrong", "Open")


class Score(NamedTuple):
    right: int
    wrong: int
    open: int
    found: int
    true: int

    @classmethod
    def of(cls, labels, truth):
        """Pair each group with at most one true attractor, so that splitting one is wrong too."""
        labels, truth = np.asarray(labels), np.unique(truth, return_inverse=True)[1]
        placed = labels >= 0
        counts = np.zeros((labels.max() + 1, truth.max() + 1), int)
        np.add.at(counts, (labels[placed], truth[placed]), 1)
        right = counts[linear_sum_assignment(-counts)].sum()
        found = np.count_nonzero(counts.sum(axis=1))
        return cls(right, counts.sum() - right, np.count_nonzero(~placed), found, counts.shape[1])


def summary(scores):
    """Systems with the right count, invented attractors, and the shares of the runs."""
    shares = np.sum([score[:3] for score in scores], axis=0)
    return (
        f"{sum(s.found == s.true for s in scores)} of {len(scores)}",
        sum(max(s.found - s.true, 0) for s in scores),
        *(f"{share:.2%}" for share in shares / shares.sum()),
    )


def with_noise(system, ds, share=0.01):
    """The noise is a share of each series' standard deviation, for an angle within one turn."""
    wrap, rng = system.options.get("wrap", {}), np.random.default_rng(1)
    ds = ds.assign({name: ds[name] % TURN for name in (wrap if isinstance(wrap, dict) else ds)})
    with warnings.catch_warnings(action="ignore"):  # of the runs that overflow
        deviations = ds.std("time").map(lambda x: x.where(np.isfinite(x), 0))
    return ds + share * deviations * ds.map(lambda x: x.copy(data=rng.standard_normal(x.shape)))


def under_conditions(system, count):
    """Yield the name of each condition, the runs and the truth."""
    starts = system.starts(count)
    ds = system.runs(starts)
    truth = system.truth(ds)
    yield CONDITIONS[0], ds, truth
    yield CONDITIONS[1], with_noise(system, ds), truth
    if system.cycle:
        ds = system.runs(starts, 12)
        yield CONDITIONS[2], ds, system.truth(ds)
