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

    @cached_property
    def space(self) -> Space:
        """It is fitted to the settled runs, of which there must be one."""
        runs = self.usable & self.settled
        values = self.probes[runs, :, 0]
        first, last = (on_circles(values[:, probe], self.turns) for probe in (FIRST, LAST))
        extra = [thresholds.TRAVEL * np.median(np.abs(last - first), axis=0)]
        if len(resting := values[self.kind[runs] == POINT, LATE]):
            noise = on_circles(resting, self.turns).std(axis=1)
            extra.append(thresholds.QUIET * np.median(noise, axis=0))
        return Space.around(self.turns, values[:, LATE].reshape(-1, len(self.turns)), extra)

    def states(self, runs: Positions, probes: int | slice) -> Floats:
        return self.space.states(self.probes[runs, probes])

    @cached_property
    def ranking(self) -> Positions:
        """All runs, the sharpest and best settled first. Their values break ties, not their order."""
        values = np.nan_to_num(self.probes[:, LAST, 0]).T
        keys = (*values, self.arrival - self.end, ~self.proven, self.kind, ~self.settled)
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
