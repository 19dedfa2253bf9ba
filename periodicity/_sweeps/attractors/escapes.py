"""Runs that end early. A guard may have stopped them on their way out, or they are just short."""

from __future__ import annotations

import numpy as np

from periodicity._sweeps.attractors.ensemble import Ensemble
from periodicity._sweeps.attractors.space import Flags
from periodicity._sweeps.attractors.survey import LATE


def are_short(runs: Ensemble) -> Flags:
    return np.asarray((runs.end > runs.begin) & (runs.end < runs.end.max()))


def stopped_by_guard(runs: Ensemble) -> Flags:
    """Mark all short runs if the ensemble shows that an event cut them off.

    The variables need not show the escape itself. But then the other runs share a time limit,
    while these end at scattered times, and mostly before they have settled.
    """
    short = are_short(runs)
    if not short.any():
        return short
    ends, limit = runs.end[short], runs.end.max()
    has_limit = np.count_nonzero(runs.end == limit) > max(1, len(ends[ends > 0.9 * limit]))
    are_scattered = 2 * np.unique(ends, return_counts=True)[1].max() <= len(ends)
    are_moving = 2 * np.count_nonzero(runs.settled[short]) < len(ends)
    return np.asarray(short & (has_limit and are_scattered and are_moving))


def heading_out(runs: Ensemble, arrived: Flags) -> Flags:
    """Mark the short runs that end further outside all attractors than they began."""
    is_plain = np.isnan(runs.turns)
    first, last = (edge[:, is_plain] for edge in runs.edges)
    known = runs.probes[arrived, LATE, 0][..., is_plain] if arrived.any() else first[:, None]
    low, high = (reduce(known, axis=(0, 1)) for reduce in (np.fmin.reduce, np.fmax.reduce))
    before, after = (np.maximum(low - edge, edge - high) for edge in (first, last))
    # One run may overshoot, so it must also be further out than any run that arrived began.
    usual = before[arrived].max(axis=0, initial=0)
    return np.asarray(are_short(runs) & (after > np.maximum(before, usual)).any(axis=1))
