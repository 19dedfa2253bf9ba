"""From the runs of one ensemble to its attractors."""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

import numpy as np
from scipy.sparse.csgraph import connected_components

from periodicity._sweeps.attractors import escapes, thresholds
from periodicity._sweeps.attractors.doubts import Founded, floors, grouped, has_visited
from periodicity._sweeps.attractors.ensemble import Ensemble, late_start
from periodicity._sweeps.attractors.outlines import Outline, extents
from periodicity._sweeps.attractors.space import Flags, Floats, Positions
from periodicity._sweeps.attractors.survey import CYCLE, FIRST, LAST, LATE, UNKNOWN, WANDERING

T = TypeVar("T")
Reading: TypeAlias = Generator[list[int], list[Floats], T]
"""Work that yields the runs which it needs whole, and is sent their values as (time, series)."""

OPEN, ESCAPED = -1, -2
MOST_OUTLINES = 2048
MOST_REFUSALS = 32
"""These two keep the time linear in the starts, whatever the runs do."""
WITNESSES = 6  # of each group
_RUNS_AT_ONCE = 4096


@dataclass(frozen=True)
class Basins:
    labels: Positions
    """For each run `OPEN`, `ESCAPED`, or a number from 0 that it shares with its attractor's runs."""
    has_continuum: bool = False
    is_cut_short: bool = False
    """Whether there were more attractors than `MOST_OUTLINES`."""


class Search:
    """Lets the best run that is on no outline found the next one, until none is left."""

    def __init__(self, runs: Ensemble) -> None:
        self._runs = runs
        self._stopped = escapes.stopped_by_guard(runs)
        self._waiting = runs.usable & runs.settled & (runs.kind < UNKNOWN) & ~self._stopped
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
            is_void = is_continuum | self._never_reached(groups)
            labels = np.append(np.where(is_void, OPEN, groups), OPEN)[self._nearest]
        is_lost = self._nearest == OPEN
        labels[runs.escaped | (is_lost & self._stopped)] = ESCAPED
        labels[is_lost & escapes.heading_out(runs, labels >= 0)] = ESCAPED
        if (labels >= 0).any():
            labels = yield from self._without_transients(labels, groups)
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
            start = int(np.fmin(np.fmax(runs.arrival[run], (begin + 3 * end) // 4), latest))
        path = runs.space.path(values[begin:end], runs.lag)
        return Outline.of(path[-(end - start) :], kind, lap, runs.is_map)

    def _add(self, new: Founded) -> None:
        """Give the outline all runs that lie on it, unless they lie on a sharper or nearer one."""
        runs, trace, tolerance = self._runs, new.outline.trace, new.outline.tolerance
        kind, reach = runs.kind[new.run], tolerance.utmost + thresholds.ARRIVED
        kinds = np.array([*(runs.kind[one.run] for one in self._found), kind])
        is_eligible = runs.usable & (kinds[self._nearest] == kind)
        if kind == WANDERING:  # What heads for rest or a cycle only passes through.
            is_eligible &= runs.kind >= WANDERING
        eligible = np.flatnonzero(is_eligible)
        for some in np.array_split(eligible, math.ceil(len(eligible) / _RUNS_AT_ONCE) or 1):
            some = some[trace.distances(runs.states(some, LAST), reach) <= reach]
            probes = runs.states(some, LATE)
            distances = trace.distances(probes, reach)
            middles = np.median(distances, axis=1)
            is_on = tolerance.admits(distances, floors(runs, new.run, some))
            is_on &= middles < self._distance[some]
            if kind == WANDERING:  # A much smaller set may only seem to lie inside this one.
                is_on &= 2 * extents(probes) >= extents(runs.states(np.array(new.run), LATE))
            is_on |= some == new.run
            joining = some[is_on]
            self._nearest[joining], self._distance[joining] = len(self._found), middles[is_on]
            self._has_moved[joining] = trace.distances(runs.states(joining, FIRST), reach) > reach
            self._waiting[joining] = False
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

    def _never_reached(self, groups: Positions) -> Flags:
        """Mark the rests and cycles whose few runs began on them. They may well be unstable."""
        placed = self._nearest != OPEN
        if self._has_moved[placed].mean() <= 0.5:
            return np.zeros(len(groups), bool)
        is_idle = self._counts(groups, self._has_moved) == 0
        is_rare = self._counts(groups, placed) < thresholds.FEW * len(self._runs)
        is_sharp = self._runs.kind[[one.run for one in self._found]] <= CYCLE
        return np.asarray((is_idle & is_rare)[groups] & is_sharp)

    def _counts(self, groups: Positions, marked: Flags) -> Positions:
        own = self._nearest[marked & (self._nearest != OPEN)]
        return np.bincount(groups[own], minlength=groups.max() + 1)

    def _without_transients(self, labels: Positions, groups: Positions) -> Reading[Positions]:
        """Open the groups that runs have left for good, and join those that lead to each other."""
        runs, known = self._runs, np.unique(labels[labels != OPEN])
        if len(known) < 2:
            return labels
        # The runs that were slowest to arrive have lingered longest on the way.
        by_delay = runs.ranking[
            np.argsort(-np.fmin(runs.arrival, runs.end)[runs.ranking], kind="stable")
        ]
        by_delay = by_delay[runs.end[by_delay] > runs.begin[by_delay]]
        witnesses = [r for label in known for r in by_delay[labels[by_delay] == label][:WITNESSES]]
        witnesses = sorted(witnesses, key=dict(zip(by_delay, range(len(runs)), strict=False)).get)
        witnesses = witnesses[: 4 * WITNESSES]
        outside = groups.max() + 1
        leads = np.zeros((outside + 1, outside + 1), bool)
        for run, values in zip(witnesses, (yield witnesses), strict=True):
            values = values[runs.begin[run] : runs.end[run]]
            path = runs.space.path(np.nan_to_num(values, nan=np.inf), runs.lag)
            path = np.nan_to_num(path, nan=1e100)
            target = outside if labels[run] == ESCAPED else labels[run]
            for one, group in zip(self._found, groups, strict=True):
                if group != target and group in known and not leads[group, target]:
                    leads[group, target] = has_visited(runs, one, path)
        joined = connected_components(leads, connection="strong")[1]
        sources, targets = np.nonzero(leads)
        is_left = np.isin(joined, joined[sources[joined[sources] != joined[targets]]])
        # Fixed points and cycles that lead to each other are saddles, and not one attractor.
        is_sharp = np.ones(outside + 1, bool)
        is_sharp[groups[runs.kind[[one.run for one in self._found]] == WANDERING]] = False
        is_left |= is_sharp & leads.any(axis=1)
        return np.where(labels >= 0, np.where(is_left, OPEN, joined)[labels], labels)
