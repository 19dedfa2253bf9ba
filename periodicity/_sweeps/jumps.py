"""Find the steps of a sweep in which an attractor changes by more than a branch could.

The steepest that an ordinary branch gets is a square root, as beside a fold, a pitchfork or a Hopf
bifurcation. So each neighbouring step sets a limit: what a square root that matches it could do.

`python -m benchmarks.jumps` shows what each threshold costs at half and at twice its value.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from periodicity._engine.angles import within_one_turn

Floats: TypeAlias = NDArray[np.float64]

CONTRAST = 1.5
"""The factor by which a jump exceeds that limit. Real branches are no exact square roots."""
SCATTER = 8.0
"""The factor by which it exceeds the median step. Noise has quiet neighbours now and then."""
WINDOW = 8
"""The steps to either side that give this median, since noise changes along a sweep."""
VISIBLE = 0.05
"""The least jump, as a share of the range or of the frequency. A plot hardly shows a lesser one."""
ACCURACY = 1e-4
"""The least jump, as a share of the level itself. Rounding and solvers shift a level by less."""

_USUAL = (0.1, 0.9)  # These quantiles span a sweep, so that one wild run hides nothing.


class Levels(NamedTuple):
    """The minima, maxima and averages of one variable, with a row for each run."""

    values: Floats
    turn: float | None = None

    def distances(self, lag: int = 1) -> Floats:
        """How far each run is from a later one."""
        changes = self.values[lag:] - self.values[:-lag]
        changes = within_one_turn(changes, self.turn) if self.turn else changes
        return np.asarray(np.fmax.reduce(np.abs(changes), axis=1))


def jumps_of_levels(places: Floats, levels: Levels) -> set[tuple[int, int]]:
    """Return the two runs that enclose each jump. `places` are the values of the parameter."""
    low, high = np.fmin.reduce(levels.values, axis=1), np.fmax.reduce(levels.values, axis=1)
    known = np.isfinite(low) & np.isfinite(high)
    if not known.any():
        return set()
    span = np.quantile(high[known], _USUAL[1]) - np.quantile(low[known], _USUAL[0])
    least = np.fmax(VISIBLE * np.fmax(span, high - low), ACCURACY * np.fmax(-low, high))
    return _jumps(places, levels, least)


def jumps_of_periods(places: Floats, periods: Floats) -> set[tuple[int, int]]:
    """Compare their inverses, which stay finite where a cycle ends by slowing down."""
    frequencies = 1 / periods
    return _jumps(places, Levels(frequencies[:, None]), VISIBLE * frequencies)


def _jumps(places: Floats, levels: Levels, least: Floats) -> set[tuple[int, int]]:
    """A step at an end is never a jump, since nothing shows how steep the branch gets there."""
    if len(places) < 4:
        return set()
    runs = np.flatnonzero(~_alternate(levels))
    changes = levels._replace(values=levels.values[runs]).distances()
    widths, least = np.diff(places[runs]), least[runs]
    inner = widths[1:-1]
    left = changes[:-2] * _square_root_gain(inner / widths[:-2])
    right = changes[2:] * _square_root_gain(inner / widths[2:])
    limits = np.max([CONTRAST * left, CONTRAST * right, least[1:-2], least[2:-1]], axis=0)
    steep = 1 + np.flatnonzero(changes[1:-1] > limits)
    return {
        (int(runs[step]), int(runs[step + 1]))
        for step in steep.tolist()
        if changes[step] > SCATTER * _median_around(changes, step)
    }


def _median_around(changes: Floats, step: int) -> float:
    nearby = np.r_[changes[max(step - WINDOW, 0) : step], changes[step + 1 : step + 1 + WINDOW]]
    nearby = nearby[~np.isnan(nearby)]
    return float(np.median(nearby)) if nearby.size else 0.0


def _square_root_gain(ratio: Floats) -> Floats:
    """How much more a square root grows in its first step, which is `ratio` times the next."""
    return np.asarray(ratio + np.sqrt(ratio) * np.sqrt(ratio + 1))


def _alternate(levels: Levels) -> NDArray[np.bool_]:
    """Mark the runs that take turns between two attractors, whose steps would hide each other.

    The neighbours of each such run agree. So do those of a peak, but never twice in a row.
    """
    steps = levels.distances()
    apart = np.zeros(len(steps) + 3, bool)
    apart[2:-2] = np.minimum(steps[:-1], steps[1:]) > SCATTER * levels.distances(2)
    return np.asarray(apart[1:-1] & (apart[:-2] | apart[2:]))
