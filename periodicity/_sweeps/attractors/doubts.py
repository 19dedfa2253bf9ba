"""Tell which outlines are the same attractor, and which are none."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from periodicity._sweeps.attractors import thresholds
from periodicity._sweeps.attractors.ensemble import Ensemble
from periodicity._sweeps.attractors.outlines import Outline
from periodicity._sweeps.attractors.space import Flags, Floats, Positions
from periodicity._sweeps.attractors.survey import CYCLE, LATE, POINT, WANDERING

_LOOKS = 512  # along a run that may have visited an outline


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


def grouped(runs: Ensemble, found: Sequence[Founded]) -> Groups:
    founders = np.array([one.run for one in found])
    probes = runs.states(founders, LATE)
    usual, utmost = np.array([[*vars(one.outline.tolerance).values()] for one in found]).T
    reach = max(utmost.max() + thresholds.ARRIVED, thresholds.ADJACENT)
    # Row i tells how far the probes of each founder are from outline i.
    middles, peaks = np.empty((2, len(found), len(found)))
    for i, one in enumerate(found):
        distances = one.outline.trace.distances(probes, reach)
        middles[i], peaks[i] = np.median(distances, axis=1), distances.max(axis=1)
    floor = np.array([floors(runs, founder, founders) for founder in founders])

    # Attractors do not overlap, so a run that lies on another as well as on itself is a part of it.
    is_part = (middles <= usual + floor) & (peaks <= np.maximum.outer(utmost, utmost) + floor)
    # The same set may have been traced with more noise by one run than by the other.
    is_near = middles <= np.maximum.outer(usual, usual) + floor
    is_near &= peaks <= np.maximum.outer(utmost, utmost) + floor
    is_point = runs.kind[founders] == POINT  # A saddle on a cycle's way is not that cycle.
    is_same = (is_part & ~is_point) | (is_near & is_near.T)
    groups = connected_components(is_same, directed=False)[1]

    is_adjacent = np.maximum(middles, middles.T) <= thresholds.ADJACENT
    rows = connected_components(is_same | is_adjacent, directed=False)[1]
    is_distinct = _unlike_each_other(is_same | is_same.T)
    lengths = np.bincount(rows, is_distinct)
    return Groups(groups, is_distinct, lengths[rows] >= thresholds.CROWD)


def _unlike_each_other(is_same: Flags) -> Flags:
    """Pick outlines of which no two are the same, beginning with those that cover most."""
    is_picked = np.zeros(len(is_same), bool)
    for one in np.argsort(-is_same.sum(axis=1), kind="stable"):
        is_picked[one] = not (is_same[one] & is_picked).any()
    return is_picked


def has_visited(runs: Ensemble, one: Founded, path: Floats) -> bool:
    """Whether the run with the states `path` was on the outline for long enough to prove it."""
    if not len(path):
        return False
    trace, tolerance = one.outline.trace, one.outline.tolerance
    kind, stride = runs.kind[one.run], math.ceil(len(path) / _LOOKS)
    if kind == WANDERING:
        return _has_traced(runs, one, path)
    near = tolerance.usual + thresholds.SHARP
    distances = trace.distances(path[::stride], tolerance.utmost + thresholds.SHARP)
    if kind == POINT:
        # A run that merely began close to it shows a small basin, but no saddle.
        has_come = np.maximum.accumulate(distances) > thresholds.AFAR * near
        return bool((has_come & (distances <= near)).any())
    assert kind == CYCLE
    looks = max(math.ceil(2 * runs.lap[one.run] / stride), 8)
    if looks > len(distances) or not (distances <= near).any():
        return False
    windows = np.lib.stride_tricks.sliding_window_view(distances, looks)
    return bool(tolerance.admits(windows, thresholds.SHARP).any())


def _has_traced(runs: Ensemble, one: Founded, path: Floats) -> bool:
    """It must have covered the set. To linger beside one of its edges proves nothing."""
    length = math.ceil(thresholds.STAY * (runs.end - runs.begin)[one.run])
    starts = np.arange(0, len(path) - length + 1, math.ceil(length / 2))
    looks = starts[:, None] + np.linspace(0, length - 1, 32).astype(np.intp)
    tolerance = one.outline.tolerance
    distances = one.outline.trace.distances(path[looks], tolerance.utmost + thresholds.SHARP)
    probes = runs.states(np.array(one.run), LATE)
    for start in starts[tolerance.admits(distances, thresholds.SHARP)][:2]:
        stretch = Outline.of(path[start : start + length], WANDERING, math.nan, runs.is_map)
        if stretch is not None:
            covered = np.median(stretch.trace.distances(probes))
            if covered <= stretch.tolerance.usual + thresholds.SHARP:
                return True
    return False
