"""One period of each series, resampled on an even grid of phases. Periods are in samples."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from periodicity._engine.angles import within_one_turn

# Short periods are folded over up to this many samples to fill the gaps between them. With more,
# the error of the period, which grows from cycle to cycle, would outweigh the gain.
_MOST_SAMPLES = 256
AKIMA_REACH = 3  # an Akima segment depends on so many knots to either side
_BATCH_SAMPLES = 2**18


def fill_orbits(
    orbits: NDArray[Any],
    values: NDArray[Any],
    periods: NDArray[np.float64],
    firsts: NDArray[Any],
    discrete: bool,
    turn: float | None = None,
) -> None:
    """Write the last period of each series to `orbits`, using no sample before its `firsts`.

    Phase 0 is that of the first sample. A series without a whole period is left out. With a
    `turn`, the values are angles.
    """
    size, points = values.shape[-1], orbits.shape[-1]
    # The new axis lets one series be indexed like a sweep.
    orbits, values = orbits[None], values[None]
    periods, firsts = (np.broadcast_to(array, values.shape[:-1]) for array in (periods, firsts))
    foldable = np.nonzero((periods > 0) & (periods <= size))
    if not foldable[0].size:
        return
    periods, firsts = periods[foldable], firsts[foldable].astype(np.intp)
    whole = np.rint(periods)
    periods = np.where(np.abs(periods - whole) <= 1e-12 * periods, whole, periods)

    reach = np.maximum(_MOST_SAMPLES, np.ceil(periods)).astype(np.intp)
    starts, ends = _last_finite_stretch(values, foldable, int(reach.max()))
    available = np.minimum(ends - np.maximum(starts, firsts), reach)
    counts = np.where(available >= periods, _evenly_folding_counts(periods, available), 0)

    for count in np.unique(counts[counts > 0]):
        for rows in batches(np.flatnonzero(counts == count), max(count, points)):
            index = tuple(axis[rows] for axis in foldable)
            samples = ends[rows, None] - count + np.arange(count)
            tails = values[(*(axis[:, None] for axis in index), samples)]
            orbit = _resample(tails, samples, periods[rows, None], points, discrete, turn)
            orbits[index] = within_one_turn(orbit, turn) if turn else orbit


def batches(rows: NDArray[np.intp], width: int) -> list[NDArray[np.intp]]:
    step = max(1, _BATCH_SAMPLES // width)
    return [rows[start : start + step] for start in range(0, len(rows), step)]


def _last_finite_stretch(
    values: NDArray[Any], index: tuple[NDArray[np.intp], ...], reach: int
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return where it starts and ends, before any padding. A start beyond `reach` may be cut."""
    size = values.shape[-1]
    width = size if np.isnan(values[..., -1][index]).any() else min(reach, size)
    positions = np.arange(size - width, size)
    starts, ends = np.empty((2, len(index[0])), np.intp)
    for rows in batches(np.arange(len(ends)), width):
        tails = values[..., -width:][tuple(axis[rows] for axis in index)]
        ends[rows] = size - np.isnan(tails[:, ::-1]).argmin(axis=1)
        holes = ~np.isfinite(tails) & (positions < ends[rows, None])
        starts[rows] = size - np.where(holes.any(axis=1), holes[:, ::-1].argmax(axis=1), width)
    return starts, ends


def _evenly_folding_counts(periods: NDArray[np.float64], most: NDArray[Any]) -> NDArray[np.intp]:
    """Return how many successive samples, up to `most`, fold to nearly even phases.

    For the numerators of the period's convergents, no gap between phases is more than twice
    another. Other counts can leave tight clusters, in which interpolation magnifies noise.
    """
    dividend, divisor = periods, np.ones_like(periods)
    previous, current, best = 0 * divisor, divisor, divisor
    # Euclid's algorithm is exact in floats. Where it has ended, it goes on with NaN.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        while (current <= most).any():
            best = np.where(current <= most, np.maximum(current, 1), best)
            quotient, remainder = np.divmod(dividend, divisor)
            dividend, divisor = divisor, remainder
            previous, current = current, quotient * current + previous
    return best.astype(np.intp)


def _resample(
    values: NDArray[Any],
    samples: NDArray[Any],
    periods: NDArray[Any],
    points: int,
    discrete: bool,
    turn: float | None,
) -> NDArray[Any]:
    """Fold each row of `values`, taken at `samples`, and read it at `points` even phases."""
    count = values.shape[1]
    positions = samples % periods
    laps, ranks = np.divmod(np.arange(-AKIMA_REACH, count + AKIMA_REACH), count)
    order = np.argsort(positions, axis=1)[:, ranks]
    # In these units the phases to read are 0, 1, 2, ...
    knots = (np.take_along_axis(positions, order, 1) + laps * periods) * points / periods
    values = np.take_along_axis(values, order, 1)

    inner = slice(AKIMA_REACH - 1, 1 - AKIMA_REACH)
    repeats = np.diff(np.ceil(knots[:, inner]).clip(0, points).astype(np.intp)).ravel()

    def at_each_phase(per_knot: NDArray[Any]) -> NDArray[Any]:
        """Return the entry of the last inner knot up to each phase."""
        return np.repeat(per_knot[:, : count + 1], repeats).reshape(-1, points)

    if discrete:
        return at_each_phase(values[:, inner])
    if turn:  # The spline must not sweep through all angles where they cross the cut.
        values = np.unwrap(values.astype(np.float64), period=turn)
    offsets = np.arange(points) - at_each_phase(knots[:, inner])

    def interpolate(part: NDArray[Any]) -> NDArray[Any]:
        cubic, square, linear, constant = map(at_each_phase, akima(knots, part.astype(float)))
        return np.asarray(((cubic * offsets + square) * offsets + linear) * offsets + constant)

    if values.dtype.kind == "c":
        return np.asarray(interpolate(values.real) + 1j * interpolate(values.imag))
    return interpolate(values)


def akima(x: NDArray[Any], y: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Return the coefficients of each row's segments, without the two at either end.

    Unlike a cubic spline, Akima's does not ring around the jumps of spikes and resets. SciPy's
    takes only one set of knots at a time.
    """
    widths = np.diff(x)
    slopes = np.diff(y) / widths
    bends = np.abs(np.diff(slopes))
    both = bends[:, :-2] + bends[:, 2:]
    is_bent = both > 1e-9 * both.max(axis=1, keepdims=True)
    weights = np.divide(bends[:, :-2], both, out=np.full_like(both, 0.5), where=is_bent)
    tangents = slopes[:, 1:-2] + weights * (slopes[:, 2:-1] - slopes[:, 1:-2])
    left, right, slopes, widths = (
        tangents[:, :-1],
        tangents[:, 1:],
        slopes[:, 2:-2],
        widths[:, 2:-2],
    )
    excess = (left + right - 2 * slopes) / widths
    return excess / widths, (slopes - left) / widths - excess, left, y[:, 2:-3]
