"""Interpolate onto the grid. Times are counted in its steps, so that it is 0, 1, 2 and so on."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from periodicity._resample.cubics import are_corners, calm_cubics
from periodicity._resample.grid import SNAP
from periodicity._resample.stamps import Floats, chronological, events, gaps, restarts

_BLOCK = 2**20  # values interpolated at once, which bounds the working memory


def resampled_dtype(dtype: np.dtype[Any]) -> np.dtype[Any]:
    """Return a type with missing values. Floats keep their precision, and so their allowance."""
    if dtype.kind in "fcmM":
        return dtype
    return np.dtype(np.float64 if dtype.kind in "biu" else object)


def interpolate(
    values: NDArray[Any], times: Floats, size: int, turn: float | None = None, whole: bool = False
) -> NDArray[Any]:
    """Return `size` even samples along the last axis; `times` broadcasts against `values`.

    What is no number keeps its last value. With `turn`, the values are angles. If they are known
    to be `whole`, no step is taken for a gap.
    """
    shape = np.broadcast_shapes(values.shape, times.shape)
    values = np.broadcast_to(values, shape)
    times = times.reshape((1,) * (len(shape) - times.ndim) + times.shape)
    dtype = resampled_dtype(values.dtype)
    result = np.full((*shape[:-1], size), "NaT" if dtype.kind in "mM" else np.nan, dtype)
    for index in np.ndindex(times.shape[:-1]):
        order = chronological(times[index])
        if len(order) and result.size:
            sharing = tuple(
                i if length > 1 else slice(None)
                for i, length in zip(index, times.shape, strict=False)
            )
            series = values[sharing].reshape(-1, shape[-1])
            target = result[sharing][None]  # a view, with an axis to index even for one series
            count = max(_BLOCK // max(size, len(order)), 1)
            for start in range(0, len(series), count):
                block = series[start : start + count, order]
                rows = np.arange(start, start + len(block))
                places: Any = np.unravel_index(rows, target.shape[:-1])
                covered, samples = _sample(block, times[index][order], size, turn, whole)
                target[(*places, covered)] = samples
    return result


def covered_by(times: Floats, size: int) -> slice:
    """Return the part of the grid from a run's first stamp to its last."""
    return slice(max(int(np.ceil(times[0] - SNAP)), 0), min(int(times[-1] + SNAP) + 1, size))


def _sample(
    series: NDArray[Any], times: Floats, size: int, turn: float | None, whole: bool
) -> tuple[slice, NDArray[Any]]:
    covered = covered_by(times, size)
    grid = np.arange(covered.start, covered.stop, dtype=np.float64)
    # Of samples with one stamp the last counts, which holds the state after the event.
    before = np.maximum(np.searchsorted(times, grid + SNAP, side="right") - 1, 0)
    samples = series[:, before].astype(resampled_dtype(series.dtype))
    between = np.flatnonzero(grid - times[before] > SNAP)
    is_gap = np.append(np.zeros(len(times) - 1, bool) if whole else gaps(times), True)
    if series.dtype.kind in "iufc" and len(between):
        parts = [(samples.real, series.real)]
        if series.dtype.kind == "c":
            parts.append((samples.imag, series.imag))
        for target, part in parts:
            numbers = part.astype(np.float64)
            target[:, between] = curves_at(numbers, times, is_gap[:-1], grid[between], turn)
    lost = between[is_gap[before[between]]]
    samples[:, lost] = "NaT" if samples.dtype.kind in "mM" else np.nan
    return covered, samples


def _unwrapped(series: Floats, turn: float) -> tuple[Floats, Floats]:
    """Return continuous angles, and where each series' turn begins: NaN if it was not wrapped."""
    series, starts = series.copy(), np.full((len(series), 1), np.nan)
    for row, start in zip(series, starts, strict=True):
        known = row[is_known := np.isfinite(row)]
        if len(known) and np.ptp(known) <= turn * (1 + SNAP):
            row[is_known] = np.unwrap(known, period=turn)
            if (row[is_known] != known).any():
                start[:] = turn / 2 * np.round((known.min() + known.max()) / turn - 1)
    return series, starts


def curves_at(
    series: Floats, times: Floats, is_gap: NDArray[np.bool_], at: Floats, turn: float | None = None
) -> Floats:
    """Evaluate splines that end at every event, corner, gap and value that is not finite."""
    if turn is not None:
        series, starts = _unwrapped(series, turn)
        angles = curves_at(series, times, is_gap, at)
        return np.where(np.isnan(starts), angles, starts + (angles - starts) % turn)

    is_finite = np.isfinite(series)
    # A diverging run would overflow. Powers of two change no digit.
    exponents = np.frexp(np.abs(series).max(axis=1, where=is_finite, initial=0))[1][:, None]
    series = np.ldexp(series, -exponents)
    cubics = np.zeros((4, len(times) - 1, len(series)))
    cubics[3] = series[:, :-1].T
    ends, joints = events(times) | is_gap, restarts(times)
    # Stamps may look like a restart by chance, and a solver may restart on a smooth curve.
    is_corner = are_corners(times, np.where(is_finite, series, np.nan).T, joints, ends).T

    alike: dict[bytes, list[int]] = {}
    for row, pattern in enumerate(np.hstack([is_finite, is_corner])):
        alike.setdefault(pattern.tobytes(), []).append(row)
    sharing: dict[tuple[int, int], list[int]] = {}
    for rows in alike.values():
        values = series[rows].T
        is_broken = ~(is_finite[rows[0], :-1] & is_finite[rows[0], 1:])
        broken = np.flatnonzero(is_broken)
        with np.errstate(invalid="ignore"):  # An infinity stays one, and so invalid.
            cubics[3][broken[:, None], rows] = values[broken] + values[broken + 1]
        for stretch in _stretches(ends | is_broken, joints[is_corner[rows[0]]]):
            sharing.setdefault(stretch, []).extend(rows)
    for (start, stop), rows in sharing.items():
        samples = slice(start, stop + 1)
        cubics[:3, start:stop, rows] = calm_cubics(times[samples], series[rows, samples].T)
    curves = scipy.interpolate.PPoly.construct_fast(cubics, np.ascontiguousarray(times))
    with np.errstate(over="ignore"):
        return np.asarray(np.ldexp(curves(at).T, exponents))


def _stretches(is_left_out: NDArray[np.bool_], corners: NDArray[np.intp]) -> list[tuple[int, int]]:
    """Return the first and last sample of each spline. Two splines share the sample at a corner."""
    left_out = np.flatnonzero(is_left_out)
    cuts = np.unique(np.concatenate([[0, len(is_left_out)], left_out, left_out + 1, corners]))
    return [(start, stop) for start, stop in pairwise(cuts) if not is_left_out[start]]
