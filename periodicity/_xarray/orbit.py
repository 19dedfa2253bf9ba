"""One period of a series, resampled on an even grid of phases."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Short periods are folded over up to this many samples to fill the gaps between them. With more,
# the error of the period, which grows from cycle to cycle, would outweigh the gain.
_MOST_SAMPLES = 256
_WRAPPED = 3  # an Akima segment depends on so many knots to either side


def one_period(
    series: NDArray[Any], period: float, first: int, points: int, discrete: bool
) -> NDArray[Any] | float:
    """Return the last period of ``series[first:]`` at `points` phases, or NaN if it has none.

    `period` is in samples, and phase 0 is that of ``series[0]``.
    """
    from scipy.interpolate import Akima1DInterpolator  # slow to import, and only needed here

    if math.isclose(period, round(period), rel_tol=1e-12):
        period = round(period)
    end = len(series)
    if np.isnan(series[-1]):
        end -= int(np.isnan(series[::-1]).argmin())
    start = max(first, end - max(_MOST_SAMPLES, math.ceil(period)))
    if start >= end:
        return np.nan
    if (holes := np.flatnonzero(~np.isfinite(series[start:end]))).size:
        start += int(holes[-1]) + 1
    if end - start < max(period, 1):
        return np.nan

    count = _evenly_folding_count(period, end - start)
    positions = np.arange(end - count, end) % period
    order = np.argsort(positions)
    laps, index = np.divmod(np.arange(-_WRAPPED, count + _WRAPPED), count)
    knots = positions[order][index] + laps * period
    values = series[end - count : end][order][index]
    targets = np.arange(points) * period / points
    if discrete:
        return values[np.searchsorted(knots, targets, side="right") - 1]

    # Unlike a cubic spline, Akima's does not ring around the jumps of spikes and resets.
    def interpolate(part: NDArray[Any]) -> NDArray[np.float64]:
        return np.asarray(Akima1DInterpolator(knots, part.astype(np.float64))(targets))

    if values.dtype.kind == "c":
        return interpolate(values.real) + 1j * interpolate(values.imag)
    return interpolate(values)


def _evenly_folding_count(period: float, most: int) -> int:
    """Return how many successive samples, up to `most`, fold to nearly even phases.

    For the numerators of the period's convergents, no gap between phases is more than twice
    another. Other counts can leave tight clusters, in which interpolation magnifies noise.
    """
    rest = Fraction(period)
    previous, count = 0, 1
    while True:
        whole, rest = divmod(rest, 1)
        if whole * count + previous > most:
            return max(count, 1)
        previous, count = count, whole * count + previous
        if rest == 0:
            return count
        rest = 1 / rest
