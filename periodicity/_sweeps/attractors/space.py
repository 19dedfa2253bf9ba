"""The coordinates in which runs are compared."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from periodicity._sweeps.attractors import thresholds

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.intp]

# The variables may be only a part of the state. Delayed copies of them show the rest.
LEAST_COORDINATES = 4


def copies_for(series: int) -> int:
    return math.ceil(LEAST_COORDINATES / series)


@dataclass(frozen=True)
class Space:
    """Each variable in a unit of its own, and each angle as a point on a circle."""

    turns: Floats
    """The full turn of each series, or NaN if it is no angle."""
    units: Floats

    @classmethod
    def around(cls, turns: Floats, late: Floats, extra: Floats | float = 0.0) -> Self:
        """Fit the units to the range of values that are `on_circles`, plus an `extra` for each."""
        units = np.ptp(late, axis=0) + thresholds.ACCURACY * np.abs(late).max(axis=0) + extra
        if count := np.count_nonzero(np.isfinite(turns)):  # A circle stays round.
            units[-2 * count :] = np.tile(units[-2 * count :].reshape(2, count).max(axis=0), 2)
        return cls(turns, np.where(units > 0, units, 1.0))

    def states(self, values: Floats) -> Floats:
        """Turn values of shape (..., copies, series) into states of shape (..., coordinates)."""
        *leading, copies, _ = values.shape
        with np.errstate(over="ignore"):
            scaled = on_circles(values, self.turns) / (self.units * math.sqrt(copies))
        # Runs on their way to infinity stay far away, and their squares stay finite.
        return np.clip(scaled, -1e100, 1e100).reshape(*leading, copies * len(self.units))

    def path(self, values: Floats, lag: int) -> Floats:
        """Return the states of a run whose values have the shape (time, series)."""
        span = lag * (copies_for(len(self.turns)) - 1)
        if len(values) <= span:
            return self.states(np.empty((0, span // lag + 1, values.shape[1])))
        starts = range(0, span + 1, lag)
        return self.states(np.stack([values[i : len(values) - span + i] for i in starts], axis=1))


def on_circles(values: Floats, turns: Floats) -> Floats:
    """Replace the angles along the last axis by their cosines and sines, after the other series."""
    is_angle = np.isfinite(turns)
    if not is_angle.any():
        return values
    with np.errstate(invalid="ignore"):
        phases = values[..., is_angle] * (2 * np.pi / turns[is_angle])
        return np.concatenate([values[..., ~is_angle], np.cos(phases), np.sin(phases)], axis=-1)
