"""What the two passes know of the runs that share all parameters."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

import numpy as np

from periodicity._sweeps.attractors import thresholds
from periodicity._sweeps.attractors.space import Flags, Floats, Positions, Space, on_circles
from periodicity._sweeps.attractors.survey import CYCLE, FIRST, LAST, LATE, POINT

T = TypeVar("T")
Reading: TypeAlias = Generator[list[int], list[Floats], T]
"""Work that yields the runs which it needs whole, and is sent their values as (time, series)."""

OPEN, ESCAPED = -1, -2
"""The labels of runs that have no attractor."""


@dataclass(frozen=True)
class Ensemble:
    """Each array has one entry for each start. Times are in samples."""

    kind: Positions
    settled: Flags
    proven: Flags
    escaped: Flags
    begin: Positions
    end: Positions
    arrival: Floats
    lap: Floats
    """The period."""
    swing: Floats
    """The duration of one large oscillation."""
    rhythm: Positions
    """A number that runs share if they have the same regime and counts."""
    probes: Floats
    """Their values, of shape (run, probe, copy, series)."""
    turns: Floats
    lag: int
    is_map: bool

    def __len__(self) -> int:
        return len(self.kind)

    @cached_property
    def usable(self) -> Flags:
        """Whether a run can be compared with others."""
        return np.asarray(np.isfinite(self.probes).all(axis=(1, 2, 3)) & ~self.escaped)

    @property
    def span(self) -> int:
        """How many samples a state reaches back."""
        return int(self.lag * (self.probes.shape[2] - 1))

    @property
    def edges(self) -> tuple[Floats, Floats]:
        """The first and the last values of each run."""
        return self.probes[:, FIRST, 0], self.probes[:, LAST, -1]

    @property
    def are_confined(self) -> Flags:
        """Whether a run has more variables than most that never change, or that equal another."""
        first, last = (np.nan_to_num(edge) for edge in self.edges)
        pairs = np.sort(np.where(first == last, 0, np.abs(first) + 1j * np.abs(last)), axis=1)
        freedom = np.count_nonzero(np.diff(pairs, axis=1, prepend=0), axis=1)
        return np.asarray(freedom < np.median(freedom[self.usable]))

    @cached_property
    def steady(self) -> Flags:
        """Whether a run has settled, also on the scale of the others.

        After a huge excursion, a run that still moves a lot has died down by its own measure.
        """
        steady = self.usable & self.settled
        resting = np.flatnonzero(steady & (self.kind == POINT))
        if resting.size:
            ends = on_circles(self.probes[self.usable, LAST, 0], self.turns)
            low, high = np.quantile(ends, [0.25, 0.75], axis=0)
            # One unit for all variables, since some of them may not move in most runs.
            usual = np.max(self._travel + high - low + thresholds.ACCURACY * np.abs(high))
            most = thresholds.ARRIVED * usual + thresholds.QUIET * self._noise
            steady[resting] = (self._scatter <= most).all(axis=1)
        return steady

    @cached_property
    def space(self) -> Space:
        """It is fitted to the steady runs, of which there must be one."""
        low, high = self._boxes[:, self.steady]
        is_sharp = self.kind[self.steady] <= CYCLE
        # A few runs that wander far, and look irregular, must not dwarf all the others.
        usual = (
            np.quantile(low, thresholds.WILD, axis=0),
            np.quantile(high, 1 - thresholds.WILD, axis=0),
        )
        late = np.vstack([*usual, low[is_sharp], high[is_sharp]])
        extra = thresholds.TRAVEL * self._travel + thresholds.QUIET * self._noise
        return Space.around(self.turns, late, extra)

    @cached_property
    def _travel(self) -> Floats:
        first, last = (on_circles(edge[self.usable], self.turns) for edge in self.edges)
        return np.asarray(np.median(np.abs(last - first), axis=0))

    @cached_property
    def _scatter(self) -> Floats:
        """How much each coordinate still varies in each run that has settled to rest."""
        low, high = self._boxes[:, self.usable & self.settled & (self.kind == POINT)]
        return np.asarray((high - low) / 4)

    @cached_property
    def _boxes(self) -> Floats:
        """The least and the greatest late value of each coordinate in each run."""
        # NumPy reduces a leading axis many times as fast as a middle one.
        late = np.ascontiguousarray(on_circles(self.probes[:, LATE, 0], self.turns).swapaxes(0, 1))
        return np.stack([late.min(axis=0), late.max(axis=0)])

    @property
    def _noise(self) -> Floats | float:
        return np.median(self._scatter, axis=0) if len(self._scatter) else 0.0

    def states(self, runs: Positions, probes: int | slice) -> Floats:
        return self.space.states(self.probes[runs, probes])

    @cached_property
    def ranking(self) -> Positions:
        """All runs, the sharpest and best settled first. Values break ties, so order cannot."""
        values = np.nan_to_num(self.probes[:, LAST, 0]).T
        keys = (*values, self.arrival - self.end, ~self.proven, self.kind, ~self.steady)
        return np.lexsort(keys)


def late_start(kind: Positions, begin: Positions, end: Positions, lap: Floats) -> Positions:
    """Where a run's probes begin. Rest and cycles show in a short time, so they may arrive late."""
    length = end - begin
    duration = np.where(kind <= CYCLE, np.fmax(length / 16, lap + 1), length / 4)
    return np.asarray(np.maximum(end - np.ceil(duration).astype(np.intp), begin))


def common_lag(swing: Floats, length: Positions) -> int:
    """A quarter of the usual oscillation, but short enough to leave most of a run."""
    known = swing[np.isfinite(swing)]
    usual = np.median(known) / 4 if known.size else np.inf
    return max(1, round(min(usual, length.max(initial=0) / 64)))
