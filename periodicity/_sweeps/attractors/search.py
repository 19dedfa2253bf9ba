"""From the runs of one ensemble to its attractors."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from periodicity._sweeps.attractors import escapes, thresholds
from periodicity._sweeps.attractors.ensemble import ESCAPED, OPEN, Ensemble, Reading, late_start
from periodicity._sweeps.attractors.matching import Founded, grouped, lying_on
from periodicity._sweeps.attractors.outlines import Outline
from periodicity._sweeps.attractors.space import Flags, Floats, Positions
from periodicity._sweeps.attractors.survey import CYCLE, POINT, UNKNOWN, WANDERING
from periodicity._sweeps.attractors.transients import without_transients

MOST_OUTLINES = 2048
MOST_REFUSALS = 32
"""These two keep the time linear in the starts, whatever the runs do."""
_RUNS_AT_ONCE = 4096


@dataclass(frozen=True)
class Basins:
    labels: Positions
    """For each run `OPEN`, `ESCAPED`, or its attractor's number in this ensemble."""
    has_continuum: bool = False
    is_cut_short: bool = False
    """Whether there were more attractors than `MOST_OUTLINES`."""


class Search:
    """Lets the best run that is on no outline found the next one, until none is left."""

    def __init__(self, runs: Ensemble) -> None:
        self._runs = runs
        self._stopped = escapes.stopped_by_guard(runs)
        self._waiting = runs.steady & (runs.kind < UNKNOWN) & ~self._stopped
        self._found: list[Founded] = []
        self._nearest = np.full(len(runs), OPEN)
        self._distance = np.full(len(runs), np.inf)
        self._has_moved = np.zeros(len(runs), bool)

    def basins(self) -> Reading[Basins]:
        runs = self._runs
        is_cut_short = yield from self._found_all()
        labels, has_continuum = np.full(len(runs), OPEN), False
        if self._found:
            groups, is_continuum = self._groups()
            has_continuum = bool(is_continuum.any())
            is_void = is_continuum | self._has_special_starts(groups)
            labels = np.append(np.where(is_void, OPEN, groups), OPEN)[self._nearest]
        is_lost = self._nearest == OPEN
        labels[runs.escaped | (is_lost & self._stopped)] = ESCAPED
        labels[is_lost & escapes.heading_out(runs, labels >= 0)] = ESCAPED
        if (labels >= 0).any():
            labels = yield from without_transients(runs, labels, self._found, groups)
        labels[labels >= 0] = np.unique(labels[labels >= 0], return_inverse=True)[1]
        return Basins(labels, has_continuum, is_cut_short)

    def _found_all(self) -> Reading[bool]:
        runs, refusals = self._runs, 0
        for run in runs.ranking[self._waiting[runs.ranking]].tolist():
            if not self._waiting[run]:
                continue
            if (count := len(self._found)) == MOST_OUTLINES:
                return True
            (values,) = yield [run]
            if (outline := self._outline(run, values)) is None:
                if (refusals := refusals + 1) == MOST_REFUSALS:
                    break
                continue
            self._add(Founded(run, outline))
            is_time_to_look = count + 1 >= 32 and math.log2(count + 1).is_integer()
            if is_time_to_look and self._groups()[1].mean() > 0.5:
                break
        return False

    def _outline(self, run: int, values: Floats) -> Outline | None:
        runs = self._runs
        kind, begin, end, lap = runs.kind[run], runs.begin[run], runs.end[run], runs.lap[run]
        start = (begin + end) // 2
        if kind <= CYCLE:  # It may have arrived later.
            latest = late_start(kind, begin, end, 3 * lap)
            start = int(
                np.fmin(
                    np.fmax(runs.arrival[run], (begin + 3 * end) // 4 if kind == POINT else start),
                    latest,
                )
            )
        states = runs.space.path(values[max(begin, start - runs.span) : end], runs.lag)
        if kind == POINT:
            return Outline.of_point(states)
        if kind == CYCLE:
            return Outline.of_cycle(states, lap, runs.is_map, runs.proven[run])
        return Outline.of_wandering(states, runs.is_map)

    def _add(self, new: Founded) -> None:
        """Give the outline all runs that lie on it, unless they lie on a sharper or nearer one."""
        runs, kind = self._runs, self._runs.kind[new.run]
        kinds = np.array([*(runs.kind[one.run] for one in self._found), kind])
        is_eligible = runs.usable & (kinds[self._nearest] == kind) & (runs.settled | ~self._stopped)
        if kind == WANDERING:  # What heads for rest or a cycle only passes through.
            is_eligible &= runs.kind >= WANDERING
        asked = np.flatnonzero(is_eligible | self._waiting)
        for some in np.array_split(asked, math.ceil(len(asked) / _RUNS_AT_ONCE)):
            on, distances, has_moved = lying_on(runs, new, some)
            # A blurred outline may hide a sharp one, so each rhythm gets a founder of its own.
            self._waiting[on[runs.rhythm[on] == runs.rhythm[new.run]]] = False
            joins = (is_eligible[on] & (distances < self._distance[on])) | (on == new.run)
            self._nearest[on[joins]] = len(self._found)
            self._distance[on[joins]] = distances[joins]
            self._has_moved[on[joins]] = has_moved[joins]
        self._found.append(new)

    def _groups(self) -> tuple[Positions, Flags]:
        """Return the group of each outline, and whether that is a part of a continuum."""
        groups, is_distinct, in_a_row = grouped(self._runs, self._found)
        idle = np.count_nonzero(is_distinct & (self._counts(groups, self._has_moved) == 0)[groups])
        # Runs whose transients were cut off attract nothing either, but many of them agree.
        placed = np.count_nonzero(self._nearest != OPEN)
        is_conservative = idle >= max(thresholds.CROWD, math.sqrt(placed) / 2)
        # Few runs reach the fringe of a continuum, so they lie apart there.
        is_lone = self._counts(groups, self._nearest != OPEN)[groups] < thresholds.CROWD
        return groups, in_a_row | is_conservative | (is_lone & in_a_row.any())

    def _has_special_starts(self, groups: Positions) -> Flags:
        """Mark the sets that only a few exceptional starts have reached, which may be unstable.

        These began right on a fixed point or a cycle, or in a subspace that they cannot leave.
        """
        runs, is_placed = self._runs, self._nearest != OPEN
        is_ordinary = ~runs.are_confined
        if self._has_moved[is_placed].mean() > 0.5:  # So the transients were not cut off.
            is_ordinary &= self._has_moved | (runs.kind > CYCLE)
        is_rare = self._counts(groups, is_placed) < thresholds.FEW * len(runs)
        return np.asarray((is_rare & (self._counts(groups, is_ordinary) == 0))[groups])

    def _counts(self, groups: Positions, marked: Flags) -> Positions:
        own = self._nearest[marked & (self._nearest != OPEN)]
        return np.bincount(groups[own], minlength=groups.max() + 1)
