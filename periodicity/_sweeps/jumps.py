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
SCATTER = 16.0
"""The factor by which it exceeds the runs' scatter. Noise has quiet steps now and then."""
WINDOW = 16
"""The runs to either side that give this scatter, since noise changes along a sweep."""
VISIBLE = 0.05
"""The least jump, as a share of the range or of the frequency. A plot hardly shows a lesser one."""
ACCURACY = 1e-4
"""The least jump, as a share of the level itself. Rounding and solvers shift a level by less."""
AGREEMENT = 8.0
"""Runs take turns if each is this many times as far from its neighbours as they are apart."""

_USUAL = (0.1, 0.9)  # These quantiles span a sweep, so that one wild run hides nothing.


class Levels(NamedTuple):
    """The minima, maxima and averages of one variable, with a row for each run."""

    values: Floats
    turn: float | None = None

    def changes(self, lag: int = 1) -> Floats:
        """From each run to a later one."""
        changes = self.values[lag:] - self.values[:-lag]
        return within_one_turn(changes, self.turn) if self.turn else changes


def jumps_of_levels(places: Floats, levels: Levels) -> set[tuple[int, int]]:
    """Return the two runs that enclose each jump. `places` are the values of the parameter."""
    span = usual_span(levels.values)
    return set() if np.isnan(span) else _jumps(places, levels, least_jumps(levels.values, span))


def usual_span(values: Floats) -> float:
    """Return the range that the levels of a sweep cover, or NaN if no run has any."""
    low, high = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
    known = np.isfinite(low) & np.isfinite(high)
    if not known.any():
        return np.nan
    return float(np.quantile(high[known], _USUAL[1]) - np.quantile(low[known], _USUAL[0]))


def least_jumps(values: Floats, span: float) -> Floats:
    """Return for each run the least change of its levels that can be a jump."""
    low, high = np.fmin.reduce(values, axis=1), np.fmax.reduce(values, axis=1)
    return np.asarray(np.fmax(VISIBLE * np.fmax(span, high - low), ACCURACY * np.fmax(-low, high)))


def jumps_of_periods(places: Floats, periods: Floats) -> set[tuple[int, int]]:
    """Compare their inverses, which stay finite where a cycle ends by slowing down."""
    frequencies = 1 / periods
    return _jumps(places, Levels(frequencies[:, None]), VISIBLE * frequencies)


def _jumps(places: Floats, levels: Levels, least: Floats) -> set[tuple[int, int]]:
    """A step at an end is never a jump, since nothing shows how steep the branch gets there."""
    if len(places) < 4:
        return set()
    runs = np.flatnonzero(~_alternate(levels))
    changes = levels._replace(values=levels.values[runs]).changes()
    sizes, widths, least = _largest(changes), np.diff(places[runs]), least[runs]
    left = sizes[:-2] * _square_root_gain(widths[1:-1] / widths[:-2])
    right = sizes[2:] * _square_root_gain(widths[1:-1] / widths[2:])
    limits = np.max([CONTRAST * left, CONTRAST * right, least[1:-2], least[2:-1]], axis=0)
    steep = 1 + np.flatnonzero(sizes[1:-1] > limits)
    return {
        (int(runs[step]), int(runs[step + 1]))
        for step in steep.tolist()
        if sizes[step] > SCATTER * _scatter_around(step, changes, widths)
    }


def _scatter_around(step: int, changes: Floats, widths: Floats) -> float:
    """The median distance of the other runs from the straight line through their neighbours."""
    runs = np.r_[max(step - WINDOW, 1) : step, step + 2 : min(step + 2 + WINDOW, len(changes))]
    shares = (widths[runs - 1] / (widths[runs - 1] + widths[runs]))[:, None]
    distances = _largest((1 - shares) * changes[runs - 1] - shares * changes[runs])
    distances = distances[~np.isnan(distances)]
    return float(np.median(distances)) if distances.size else 0.0


def _largest(changes: Floats) -> Floats:
    return np.asarray(np.fmax.reduce(np.abs(changes), axis=1))


def _square_root_gain(ratio: Floats) -> Floats:
    """How much more a square root grows in its first step, which is `ratio` times the next."""
    return np.asarray(ratio + np.sqrt(ratio) * np.sqrt(ratio + 1))


def _alternate(levels: Levels) -> NDArray[np.bool_]:
    """Mark the runs that take turns between two attractors, whose steps would hide each other.

    The neighbours of each such run agree. So do those of a peak, but never twice in a row.
    """
    steps = _largest(levels.changes())
    apart = np.zeros(len(steps) + 3, bool)
    apart[2:-2] = np.minimum(steps[:-1], steps[1:]) > AGREEMENT * _largest(levels.changes(2))
    return np.asarray(apart[1:-1] & (apart[:-2] | apart[2:]))
