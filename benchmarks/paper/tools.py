"""What the experiments share."""

import functools
import hashlib
import inspect
import pickle
from pathlib import Path
from typing import NamedTuple

import numpy as np

import periodicity
from periodicity import examples

CACHE = Path(__file__).parents[1] / ".cache"
FAMILIES = {"Υ": examples.rising_amplitude, "Ψ": examples.rising_period}


class Finding(NamedTuple):
    """A statement of the paper beside our measurement."""

    statement: str
    measured: str
    agrees: bool


def bare_test(x, sigma=0, **options):
    """Apply the paper's criterion, with nothing added."""
    return periodicity.test(x, sigma=sigma, near=None, **options)


def least(holds, lower, upper, *, stride=10, precision=1.05):
    """Return the least value at which `holds` is true.

    That is 0 if it holds at 0, and NaN if it holds nowhere up to `upper`. The conditions here
    are not monotone, so this climbs from `lower` by factors of `stride`, and bisects only the
    step in which the condition first holds.
    """
    if holds(0.0):
        return 0.0
    above = lower
    while not holds(above):
        if above >= upper:
            return np.nan
        above = min(above * stride, upper)
    below = above / stride
    while above > below * precision:
        middle = np.sqrt(below * above)
        below, above = (below, middle) if holds(middle) else (middle, above)
    return above


def lengths(shortest, longest, count):
    """Return numbers of samples that are evenly spread on a logarithmic scale."""
    return np.geomspace(shortest, longest, count).round().astype(int)


def break_even_exponent(periods, ns, ratios):
    """Return the p for which `ratios[n, period]` passes 1 near n = period^p.

    Each period gets a straight line through its log ratios; the result is the median over the
    periods whose line passes 1 within the grid.
    """
    exponents = []
    for period, column in zip(periods, ratios.T, strict=True):
        known = np.isfinite(column) & (column > 0)
        if known.sum() >= 3:
            slope, offset = np.polyfit(np.log(ns[known]), np.log(column[known]), 1)
            if np.log(ns[0]) <= -offset / slope <= np.log(ns[-1]):
                exponents.append(-offset / slope / np.log(period))
    return np.median(exponents)


def cached(simulate):
    """Keep a simulation's result on disk, under a hash of its source and its arguments."""

    @functools.wraps(simulate)
    def load_or_simulate(*arguments):
        key = hashlib.sha256(inspect.getsource(simulate).encode() + pickle.dumps(arguments))
        path = CACHE / f"{simulate.__name__}-{key.hexdigest()[:16]}.npy"
        if not path.exists():
            CACHE.mkdir(exist_ok=True)
            unfinished = path.with_suffix(".part.npy")
            np.save(unfinished, simulate(*arguments))
            unfinished.replace(path)
        return np.load(path)

    return load_or_simulate
