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
from periodicity._sweeps.attractors.survey import CYCLE, POINT, UNKNOWN, WANDERING, spread
from periodicity._sweeps.attractors.transients import without_transients

MOST_OUTLINES = 2048
MOST_REFUSALS = 32
"""These two keep the time linear in the starts, whatever the runs do."""
_FIRST_LOOK = 32  # for a continuum, which is repeated whenever the outlines have doubled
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
        self._began_off = np.zeros(len(runs))

    def basins(self) -> Reading[Basins]:
        runs = self._runs
        is_stopped = yield from self._found_from(self._candidates())
        is_cut_short = len(self._found) >= MOST_OUTLINES and self._waiting.any()
        if is_stopped and not is_cut_short and len(left := self._candidates()):
            # Large basins beside a continuum turn up among a few runs from all over.
            yield from self._found_from(left[(len(left) * spread(_FIRST_LOOK - 1)).astype(np.intp)])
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
        return Basins(labels, has_continuum, bool(is_cut_short))

    def _candidates(self) -> Positions:
        return np.asarray(self._runs.ranking[self._waiting[self._runs.ranking]])

    def _found_from(self, candidates: Positions) -> Reading[bool]:
        """Return whether the search was stopped, as it would have gone on and on."""
        refusals = 0
        for run in candidates.tolist():
            if not self._waiting[run]:
                continue
            (values,) = yield [run]
            self._waiting[run] = False
            if (outline := self._outline(run, values)) is None:
                if (refusals := refusals + 1) == MOST_REFUSALS:
                    return True
                continue
            self._add(Founded(run, outline))
            count = len(self._found)
            is_time_to_look = count >= _FIRST_LOOK and math.log2(count).is_integer()
            if count >= MOST_OUTLINES or (is_time_to_look and self._groups()[1].mean() > 0.5):
                return True
        return False

    def _outline(self, run: int, values: Floats) -> Outline | None:
        runs = self._runs
        kind, begin, end, lap = runs.kind[run], runs.begin[run], runs.end[run], runs.lap[run]
        start = late_start(kind, begin, end, 3 * lap) if kind <= CYCLE else (begin + end) // 2
        if kind == CYCLE:  # Its drift shows best over all the time since it has arrived.
            start = int(np.fmin(np.fmax(runs.arrival[run], (begin + end) // 2), start))
        states = runs.space.path(values[max(begin, int(start) - runs.span) : end], runs.lag)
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
        asked = np.union1d(np.flatnonzero(is_eligible | self._waiting), [new.run])
        for some in np.array_split(asked, math.ceil(len(asked) / _RUNS_AT_ONCE)):
            on, distances, began_off = lying_on(runs, new, some)
            # A blurred outline may hide a sharp one, so each rhythm gets a founder of its own.
            self._waiting[on[runs.rhythm[on] == runs.rhythm[new.run]]] = False
            joins = (is_eligible[on] & (distances < self._distance[on])) | (on == new.run)
            self._nearest[on[joins]] = len(self._found)
            self._distance[on[joins]] = distances[joins]
            self._began_off[on[joins]] = began_off[joins]
        self._found.append(new)

    def _groups(self) -> tuple[Positions, Flags]:
        """Return the group of each outline, and whether that is a part of a continuum."""
        groups, is_distinct, in_a_row = grouped(self._runs, self._found)
        attracted = self._counts(groups, self._began_off > thresholds.ARRIVED)
        idle = np.count_nonzero(is_distinct & (attracted == 0)[groups])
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
        if np.median(self._began_off[is_placed]) > thresholds.ARRIVED:  # Transients were kept.
            is_ordinary &= (self._began_off > 0) | (runs.kind > CYCLE)
        is_rare = self._counts(groups, is_placed) < thresholds.FEW * len(runs)
        return np.asarray((is_rare & (self._counts(groups, is_ordinary) == 0))[groups])

    def _counts(self, groups: Positions, marked: Flags) -> Positions:
        own = self._nearest[marked & (self._nearest != OPEN)]
        return np.bincount(groups[own], minlength=groups.max() + 1)
