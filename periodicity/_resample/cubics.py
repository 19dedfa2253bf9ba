"""The curve in each step between two corners or breaks: a spline, unless that would ring.

Arrays have a row for each sample or step, and a column for each series.
"""

from __future__ import annotations

from functools import reduce

import numpy as np
import scipy
from numpy.typing import NDArray

from periodicity._resample.stamps import Floats, greatest_growth

_RINGING = 8  # A spline rings where it bends this many times as much as the samples beside it.
_SIDE = 3  # the samples on either side that show this; of two, both may lie at an inflection
_FORESEEN = 0.1  # the share of a smooth turn that shows in earlier steps, if a tenth as long


def calm_cubics(times: Floats, values: Floats) -> Floats:
    """Return the three leading coefficients of a spline, calmed wherever it would ring."""
    steps = np.diff(times)[:, None]
    secants = np.diff(values, axis=0) / steps
    cubics: Floats = scipy.interpolate.CubicSpline(times, values).c[:3]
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
    spread = scipy.ndimage.maximum_filter1d(values, 8, axis=0) - scipy.ndimage.minimum_filter1d(
        values, 8, axis=0
    )
    is_tall = bend * steps > 2 * spread[1:]
    # Nor has a step between a jump and the end of the samples.
    is_cut_off = (
        np.isnan(left + right)
        & ~rings
        & scipy.ndimage.maximum_filter1d(rings, 2 * _SIDE + 1, axis=0)
    )
    is_straight = is_tall | is_cut_off
    tilts = np.full((2, *secants.shape), np.nan)
    if (is_straight & ~is_flat).any():
        # Yet a whole peak may lie in one long step. Then the samples on one side lead to it.
        leads, ahead = _foreseen(times, values)
        trails, behind = _foreseen(-times[::-1], values[::-1])
        tilts = np.where(np.isnan(ahead), -behind[::-1, ::-1], ahead)
        # If all samples around it bend one way too, the spline was right.
        is_round = np.abs(np.sign(shifted[_SIDE - 2 : _SIDE + 2]).sum(axis=0)) == 4
        is_straight = is_cut_off | (is_tall & ~(is_round & (leads | trails[::-1])))
    calm[is_straight | is_flat] = 0
    parabolas = np.array([np.zeros_like(calm), calm, secants - calm * steps])
    cubics = np.where(rings | is_straight | is_flat, parabolas, cubics)

    if (is_peak := is_straight & ~is_flat & ~np.isnan(tilts[0])).any():
        first, last = tilts
        peaks = [(first + last) / steps**2, -(2 * first + last) / steps, secants + first]
        cubics = np.where(is_peak, peaks, cubics)
    return cubics


def are_corners(
    times: Floats, values: Floats, joints: NDArray[np.intp], is_break: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Tell for each joint whether the sample after it leaves the curve of those before it.

    It does if each polynomial through them, from a line to a quartic, misses it by more than the
    curve is in doubt. A coarse curve or an unresolved edge is too doubtful to show a corner.
    """
    # The samples before an earlier joint or a break may lie on another curve.
    starts = np.unique(np.concatenate([[0], np.flatnonzero(is_break) + 1, joints]))
    positions = joints - np.arange(5)[:, None]
    is_known = positions >= starts[np.searchsorted(starts, joints) - 1]
    stamps = np.where(is_known, times[positions.clip(0)], np.nan)[..., None]
    stamps[1:, is_break[joints - 1]] = np.nan
    differences, reach = values[positions.clip(0)], np.ones_like(stamps[0])
    terms = []  # what each degree adds to the prediction, in Newton's form
    for degree in range(1, len(stamps)):
        differences = np.diff(differences, axis=0) / (stamps[degree:] - stamps[:-degree])
        reach = reach * (times[joints + 1, None] - stamps[degree - 1])
        terms.append(differences[0] * reach)
    misses = np.abs(values[joints + 1] - values[joints] - np.cumsum(terms, axis=0))
    # The doubt is the last known term. The quartic's may vanish by chance, so the cubic's counts.
    last = reduce(lambda lower, term: np.where(np.isnan(term), lower, term), terms)
    doubt = np.fmax(np.abs(last), np.abs(terms[2]))
    return np.asarray(np.fmin.reduce(misses) > doubt)


def _foreseen(times: Floats, values: Floats) -> tuple[NDArray[np.bool_], Floats]:
    """Continue the samples before each step with a cubic that meets the step's end.

    Return whether those samples already bend that way, and how far the cubic's slope exceeds the
    secant's at either end of the step. That is NaN unless the cubic can be trusted by itself.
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
    secants, second, third, _ = differences
    # So does a next sample that this cubic predicts no better than a line, as on a plateau.
    following = _delayed(steps[::-1], 1)[::-1]
    turn = _delayed(secants[::-1], 1)[::-1] - secants
    predicted = (steps + following) * (second + third * (latest + steps + following))
    is_edge = is_edge | (np.abs(turn - predicted) > (1 - _FORESEEN) * np.abs(turn))
    tilts = steps * np.array([-second - third * latest, second + third * (latest + steps)])
    return is_foreseen, np.where(is_foreseen & ~is_edge, tilts, np.nan)


def _delayed(rows: Floats, count: int) -> Floats:
    delayed = np.full_like(rows, np.nan)
    delayed[count:] = rows[:-count]
    return delayed
