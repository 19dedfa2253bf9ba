"""The numbers and the picture of each attractor of an ensemble."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import scipy

from periodicity._engine import regimes
from periodicity._engine.angles import within_one_turn
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import Member
from periodicity._sweeps.attractors.ensemble import ESCAPED, Ensemble, Reading
from periodicity._sweeps.attractors.search import Basins, Search
from periodicity._sweeps.attractors.space import Floats, Positions
from periodicity._sweeps.attractors.survey import CYCLE, POINT, WANDERING

EXTREMA = 64
_POINTS_A_SWING = 32
_LAPS_SHOWN = 2


class Portrait(NamedTuple):
    members: Positions
    best: Positions
    """The settled members that agree on what the attractor is. The escapes have none."""
    example: int
    path: Floats
    """Points on the attractor, of shape (point, series)."""
    extrema: Floats
    """The maxima and the minima, of shape (2, extremum, series)."""


def portrayed(
    runs: Ensemble, settings: Settings, points: int
) -> Reading[tuple[Basins, list[Portrait]]]:
    """Find the attractors of an ensemble, and draw each with at most `points` points."""
    basins = yield from Search(runs).basins()
    labels, series = basins.labels[runs.ranking], len(runs.turns)
    members = [runs.ranking[labels == label] for label in range(labels.max(initial=-1) + 1)]
    bests = [_best(runs, own) for own in members]
    examples = [_typical(runs, best) for best in bests]
    portraits = []
    for own, best, run, values in zip(members, bests, examples, (yield examples), strict=True):
        path = _path(runs, run, values[runs.begin[run] : runs.end[run]], points)
        portraits.append(Portrait(own, best, run, path, _extrema(runs, run, values, settings)))
    if len(gone := runs.ranking[labels == ESCAPED]):
        typical = gone[np.argsort(runs.end[gone], kind="stable")[len(gone) // 2]]
        nothing = np.empty((0, series)), np.full((2, EXTREMA, series), np.nan)
        portraits.append(Portrait(gone, gone[:0], typical, *nothing))
    return basins, portraits


def _best(runs: Ensemble, members: Positions) -> Positions:
    best = members[runs.steady[members]] if runs.steady[members].any() else members
    for votes in (runs.kind, runs.rhythm):
        values, counts = np.unique(votes[best], return_counts=True)
        best = best[votes[best] == values[counts.argmax()]]
    return best[runs.proven[best]] if runs.proven[best].any() else best


def _typical(runs: Ensemble, best: Positions) -> int:
    """The run with the median period. At rest, it is the one that arrived first."""
    if runs.kind[best[0]] == POINT:
        return int(best[0])
    durations = (runs.lap if runs.kind[best[0]] == CYCLE else runs.swing)[best]
    return int(best[np.argsort(durations, kind="stable")[(len(best) - 1) // 2]])


def _path(runs: Ensemble, run: int, values: Floats, points: int) -> Floats:
    kind, lap, swing = runs.kind[run], runs.lap[run], runs.swing[run]
    values = values[len(values) // 2 :] if kind >= WANDERING else values
    if kind == POINT:
        path = values[-1:].copy()
    elif runs.is_map:
        path = values[-min(points, round(lap) if kind == CYCLE else points) :].copy()
    else:
        step = swing / _POINTS_A_SWING if np.isfinite(swing) else 1.0
        span = min(lap if kind == CYCLE else step * (points - 1), len(values) - 1)
        count = points if kind == CYCLE else min(points, math.ceil(span / step) + 1)
        late = values[-math.ceil(span) - 4 :].copy()
        for series in np.flatnonzero(np.isfinite(runs.turns)):
            late[:, series] = np.unwrap(late[:, series], period=runs.turns[series])
        path = scipy.interpolate.CubicSpline(np.arange(1 - len(late), 1), late)(
            np.linspace(-span, 0, count)
        )
    for series in np.flatnonzero(np.isfinite(runs.turns)):
        path[:, series] = within_one_turn(path[:, series], runs.turns[series])
    return np.asarray(path)


def _extrema(runs: Ensemble, run: int, values: Floats, settings: Settings) -> Floats:
    extrema = np.empty((2, EXTREMA, len(runs.turns)))
    for turn in np.unique(runs.turns):  # All NaN count as one.
        own = np.isnan(runs.turns) if np.isnan(turn) else runs.turns == turn
        member = Member(values.T[own], None, None if np.isnan(turn) else turn)
        found = regimes.extrema(member, settings, EXTREMA)
        heights = np.stack([found.maxima, found.minima])
        if runs.kind[run] == CYCLE:  # Earlier laps may still show the transient.
            times = np.stack([found.maxima_time, found.minima_time]) / settings.dt
            heights[times < runs.end[run] - _LAPS_SHOWN * runs.lap[run]] = np.nan
            heights = np.take_along_axis(heights, np.isnan(heights).argsort(kind="stable"), axis=-1)
        extrema[..., own] = heights.swapaxes(1, 2)
    return extrema
