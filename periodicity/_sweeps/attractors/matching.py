"""Tell which runs lie on an outline, and which outlines are the same attractor."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy

from periodicity._sweeps.attractors import thresholds
from periodicity._sweeps.attractors.ensemble import Ensemble
from periodicity._sweeps.attractors.outlines import Outline, extents
from periodicity._sweeps.attractors.space import Flags, Floats, Positions
from periodicity._sweeps.attractors.survey import FIRST, LAST, LATE, POINT, WANDERING


class Founded(NamedTuple):
    run: int
    outline: Outline


class Groups(NamedTuple):
    of_outline: Positions
    """Outlines with the same number show one attractor."""
    is_distinct: Flags
    """A true attractor has one such outline. A chain of blurred sets that overlap has many."""
    in_a_row: Flags
    """For each outline, whether it is one of a crowd that lie side by side."""


def floors(runs: Ensemble, founder: int, others: Positions) -> Floats:
    """The distance within which each of `others` counts as being where the founder is."""
    is_proven = runs.proven[founder] & runs.proven[others]
    return np.where(is_proven, thresholds.SHARP, thresholds.ARRIVED)


def lying_on(runs: Ensemble, one: Founded, asked: Positions) -> tuple[Positions, Floats, Floats]:
    """Return which of the runs lie on the outline, how closely, and how far off they began."""
    trace, tolerance = one.outline.trace, one.outline.tolerance
    reach = tolerance.utmost + thresholds.ARRIVED
    near = asked[(trace.distances(runs.states(asked, LAST), reach) <= reach) | (asked == one.run)]
    probes = runs.states(near, LATE)
    distances = trace.distances(probes, reach)
    is_on = tolerance.admits(distances, floors(runs, one.run, near))
    if runs.kind[one.run] == WANDERING:  # A much smaller set may only seem to lie inside this one.
        is_on &= 2 * extents(probes) >= extents(runs.states(np.array(one.run), LATE))
    is_on |= near == one.run
    began_off = trace.distances(runs.states(near[is_on], FIRST), reach) - tolerance.utmost
    return near[is_on], np.median(distances[is_on], axis=1), began_off


def grouped(runs: Ensemble, found: Sequence[Founded]) -> Groups:
    founders = np.array([one.run for one in found])
    probes = runs.states(founders, LATE)
    usual, utmost = np.array([one.outline.tolerance for one in found]).T
    reach = max(utmost.max() + thresholds.ARRIVED, thresholds.ADJACENT)
    # Row i tells how far the probes of each founder are from outline i.
    middles, peaks = np.empty((2, len(found), len(found)))
    for i, one in enumerate(found):
        distances = one.outline.trace.distances(probes, reach)
        middles[i], peaks[i] = np.median(distances, axis=1), distances.max(axis=1)
    floor = np.array([floors(runs, founder, founders) for founder in founders])

    stays_near = peaks <= np.maximum.outer(utmost, utmost) + floor
    # Attractors do not overlap, so a run that lies on a wandering one as well as on itself is a
    # part of that. But a saddle on its way is not.
    kinds = runs.kind[founders]
    is_same = stays_near & (middles <= usual + floor)
    is_same &= (kinds == WANDERING)[:, None] & (kinds != POINT)
    # One run may have traced the same set with more noise. It must not bridge two sharper sets.
    is_near = stays_near & (middles <= np.maximum.outer(usual, usual) + floor)
    gaps = np.where(np.tril(is_near & is_near.T, -1), middles + middles.T, np.inf)
    later = np.flatnonzero(np.isfinite(gaps).any(axis=1))
    is_same[later, gaps[later].argmin(axis=1)] = True
    groups = scipy.sparse.csgraph.connected_components(is_same, directed=False)[1].astype(np.intp)

    is_adjacent = np.maximum(middles, middles.T) <= thresholds.ADJACENT
    rows = scipy.sparse.csgraph.connected_components(is_same | is_adjacent, directed=False)[1]
    is_distinct = _unlike_each_other(is_same | is_same.T | (is_near & is_near.T))
    lengths = np.bincount(rows, is_distinct)
    return Groups(groups, is_distinct, lengths[rows] >= thresholds.CROWD)


def _unlike_each_other(is_same: Flags) -> Flags:
    """Pick outlines of which no two are the same, beginning with those that cover most."""
    is_picked = np.zeros(len(is_same), bool)
    for one in np.argsort(-is_same.sum(axis=1), kind="stable"):
        is_picked[one] = not (is_same[one] & is_picked).any()
    return is_picked
