"""The curve in each step of one unbroken stretch of samples: a spline, unless that would ring.

Arrays have a row for each sample or step, and a column for each series.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from periodicity._resample.stamps import Floats, greatest_growth

_RINGING = 8  # A spline rings where it bends this many times as much as the samples beside it.
_SIDE = 3  # the samples on either side that show this; of two, both may lie at an inflection
_FORESEEN = 0.1  # the share of a smooth turn that shows in earlier steps, if a tenth as long


def calm_cubics(times: Floats, values: Floats) -> Floats:
    """Return the three leading coefficients of a spline, calmed wherever it would ring."""
    steps = np.diff(times)[:, None]
    secants = np.diff(values, axis=0) / steps
    cubics: Floats = CubicSpline(times, values).c[:3]
    if len(times) < 4:
        return cubics
    # How far the slope departs from the secant at either end of each step.
    first = cubics[2] - secants
    bend = np.maximum(np.abs(first), np.abs(cubics[0] * steps**2 - first))

    # Beside a jump or a corner, the samples on one side still show the true curvature.
    curvatures = np.diff(secants, axis=0) / (steps[1:] + steps[:-1])
    padded = np.pad(curvatures, ((_SIDE, _SIDE), (0, 0)), constant_values=np.nan)
    shifted = [padded[shift : shift + len(steps)] for shift in range(2 * _SIDE)]
    left, right = np.abs(shifted[:_SIDE]).max(axis=0), np.abs(shifted[_SIDE:]).max(axis=0)
    before, after = shifted[_SIDE - 1 : _SIDE + 1]
    calmer = np.fmin(left, right)
    rings = bend > _RINGING * steps * calmer
    # There a parabola with that side's curvature takes the spline's place.
    calm = np.nan_to_num(np.where(left == calmer, before, after))

    # A short plateau has no calm side. It shows in three equal samples, or in a curve that would
    # overshoot by half the range of the samples around it, where those bend both ways.
    is_flat = (secants == 0) & ((before == 0) | (after == 0))
    spread = maximum_filter1d(values, 8, axis=0) - minimum_filter1d(values, 8, axis=0)
    is_peak = np.abs(np.sign(shifted[_SIDE - 2 : _SIDE + 2]).sum(axis=0)) == 4
    is_straight = (bend * steps > 2 * spread[1:]) & ~is_peak
    # Nor has a step between a jump and the end of the samples.
    is_straight |= np.isnan(left + right) & ~rings & maximum_filter1d(rings, 2 * _SIDE + 1, axis=0)
    calm[is_straight | is_flat] = 0
    parabolas = np.array([np.zeros_like(calm), calm, secants - calm * steps])
    cubics = np.where(rings | is_straight | is_flat, parabolas, cubics)

    # Yet a solver may cross a whole peak in one long step. Then the samples on one side lead to it.
    if (is_straight := is_straight & ~is_flat).any():
        ahead = _foreseen_tilts(times, values)
        behind = -_foreseen_tilts(-times[::-1], values[::-1])[::-1, ::-1]
        first, last = np.where(np.isnan(ahead), behind, ahead)
        peaks = [(first + last) / steps**2, -(2 * first + last) / steps, secants + first]
        cubics = np.where(is_straight & ~np.isnan(first), peaks, cubics)
    return cubics


def _foreseen_tilts(times: Floats, values: Floats) -> Floats:
    """Continue the samples before each step with a cubic that meets the step's end.

    Return how far its slope exceeds the secant's at either end of the step, or NaN unless those
    samples already bend that way.
    """
    steps = np.diff(times)[:, None]
    # Newton's divided differences give by how much a line, a parabola and a cubic miss that end.
    differences, reach = [np.diff(values, axis=0) / steps], steps
    misses = []
    for degree in (1, 2, 3):
        span = times[1:, None] - _delayed(times[:-1, None], degree)
        differences.append((differences[-1] - _delayed(differences[-1], 1)) / span)
        reach = reach * span
        misses.append(np.abs(differences[-1]) * reach)
    line, parabola, cubic = misses
    is_foreseen = np.fmin(parabola, cubic) < (1 - _FORESEEN) * line

    # Steps that shrank, or too short to lead to this one, show an edge and no curve to follow.
    latest, older = _delayed(steps, 1), np.fmax(_delayed(steps, 2), _delayed(steps, 3))
    is_edge = (older > 2 * latest) | (steps > greatest_growth(steps[:, 0])[:, None] * latest)
    _, second, third, _ = differences
    tilts = steps * np.array([-second - third * latest, second + third * (latest + steps)])
    return np.where(is_foreseen & ~is_edge, tilts, np.nan)


def _delayed(rows: Floats, count: int) -> Floats:
    delayed = np.full_like(rows, np.nan)
    delayed[count:] = rows[:-count]
    return delayed
