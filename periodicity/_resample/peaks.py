"""The longest step that keeps every peak of a run. Unlike its stamps, this takes its values."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from periodicity._resample.grid import inner_span
from periodicity._resample.splines import curves_at
from periodicity._resample.stamps import Floats, chronological, gaps

_LOSS = 0.01  # the share of the range by which a peak may come out lower
_NOISE = 1e-4  # wiggles below this share of the largest value may be the solver's error
_PARTS = 4  # of each step. Straight lines between the samples would make a round peak pointed.


def narrowest_peak(values: NDArray[Any], times: Floats, with_ends: bool) -> Floats:
    """Return for each series the width of its narrowest tip, up or down, or infinity for none.

    A grid with that step has a sample on every tip, wherever it starts. `times` broadcasts against
    `values`, whose last axis is the time. Peaks outside `inner_span` count only `with_ends`.
    """
    values, times = np.broadcast_arrays(values, times)
    widths = np.full(values.shape[:-1], np.inf)
    if values.dtype.kind not in "iufc":
        return widths
    for index in np.ndindex(widths.shape):
        order = chronological(times[index])
        if len(order) > 2:
            series, stamps = values[index][order], times[index][order]
            span = (stamps[0], stamps[-1]) if with_ends else inner_span(stamps)
            parts = (series.real, series.imag) if series.dtype.kind == "c" else (series,)
            widths[index] = min(_narrowest(*_traced(part, stamps), *span) for part in parts)
    return widths


def _traced(series: NDArray[Any], times: Floats) -> tuple[Floats, Floats]:
    """Return the finite samples with points of the curve between them, and their times."""
    series = series.astype(np.float64)
    positions = np.arange(_PARTS * (len(times) - 1) + 1) / _PARTS
    fine = np.interp(positions, np.arange(len(times)), times)
    curve = curves_at(series[None], times, gaps(times), fine)[0]
    curve[::_PARTS] = series  # which keeps both sides of a jump
    return curve[np.isfinite(curve)], fine[np.isfinite(curve)]


def _narrowest(curve: Floats, times: Floats, start: float, end: float) -> float:
    from scipy.signal import find_peaks, peak_widths  # slow to import, and seldom needed

    if not curve.any():
        return math.inf
    curve = curve / np.abs(curve).max()
    # A violent start must not hide the peaks that follow, so each is judged by the range from there
    # on, or by that of the second half.
    ranges = (np.maximum.accumulate(curve[::-1]) - np.minimum.accumulate(curve[::-1]))[::-1]
    half = np.searchsorted(times, (times[0] + times[-1]) / 2, side="right") - 1
    depths = np.maximum(_LOSS * np.maximum(ranges, ranges[half]), _NOISE)

    narrowest = math.inf
    for heights in curve, -curve:
        peaks = find_peaks(heights)[0]
        peaks = peaks[(times[peaks] > start) & (times[peaks] < end)]
        bases = np.zeros_like(peaks), np.full_like(peaks, len(curve) - 1)
        edges = peak_widths(heights, peaks, 1, (depths[peaks], *bases))[2:]
        left, right = (np.interp(edge, np.arange(len(times)), times) for edge in edges)
        # No step keeps a value that lasts no time.
        narrowest = np.min(right - left, where=right > left, initial=narrowest)
    return float(narrowest)
