"""The stroboscopic map of driven runs: their value once in each period of the drive."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from periodicity._engine import regimes
from periodicity._engine.analyses import EXTREMUM, last_extrema
from periodicity._engine.angles import within_one_turn
from periodicity._engine.description import EXTREMA_FIELDS, Description, Extrema
from periodicity._engine.progress import Progress
from periodicity._engine.result import Unit
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import Analysis, Member
from periodicity._xarray.orbit import AKIMA_REACH, akima, batches
from periodicity._xarray.verdicts import Clocked

_ON_A_SAMPLE = 1e-6  # of a step: far more than the rounding of a time, and far less than matters
_WINDOW = np.arange(1 - AKIMA_REACH, 1 + AKIMA_REACH)
_LONG_NAMES = {
    Unit.DATA: "values at whole periods of the drive",
    Unit.TIME: "times of whole periods of the drive",
}


def last_strobes(count: int) -> Analysis:
    """`extrema` for runs with a drive."""
    plain = last_extrema(count)
    fields = {n: f._replace(long_name=_LONG_NAMES[f.unit]) for n, f in EXTREMA_FIELDS.items()}
    return plain._replace(fields=fields, run=Clocked(partial(_last_strobes, plain.axes[EXTREMUM])))


def _last_strobes(
    count: int,
    members: Sequence[Member],
    settings: Settings,
    sweep_ndim: int,
    progress: Progress | None,
    *,
    forcing: NDArray[Any],
    start: float,
) -> Extrema:
    (found,), last = regimes.describe_and_mark(
        members, settings, sweep_ndim, progress, count, forcing=forcing
    )
    return strobes(members[0], settings, found, forcing, start, count, last)


def strobes(
    member: Member,
    settings: Settings,
    found: Description,
    forcing: NDArray[Any],
    start: float,
    count: int,
    last: Extrema | None = None,
) -> Extrema:
    """Return the last `count` values at whole multiples of `forcing`, as both kinds of extrema.

    The first sample is at the time `start`. The runs have been described as `found`. One without
    a drive gets its ordinary extrema, and a fixed point its value: from `last`, if that is known.
    """
    shape = member.values.shape[:-1]

    def each(array: Any) -> NDArray[Any]:
        """Give what the joined series share to each. The new axis lets one run be indexed too."""
        joined = (np.newaxis,) * (len(shape) - np.ndim(found.regime))
        return np.broadcast_to(np.asarray(array)[(..., *joined)], shape)[None]

    values, periods, regime = member.values.real[None], each(forcing), each(found.regime)
    is_ordinary = np.isnan(periods) | (regime == "fixed_point")
    marks = np.full((4, 1, *shape, count), np.nan)
    if last is not None:
        marks[:, is_ordinary] = [getattr(last, f)[None][is_ordinary] for f in EXTREMA_FIELDS]
    elif is_ordinary.any():
        sigma = member.sigma
        sigma = None if sigma is None else np.broadcast_to(sigma, (1, *shape))[is_ordinary]
        ordinary = Member(values[is_ordinary], sigma, member.turn)
        with Progress(0, False) as silent:
            last = regimes.extrema(ordinary, settings, count, silent)
        marks[:, is_ordinary] = [getattr(last, field) for field in EXTREMA_FIELDS]

    driven = np.nonzero(~is_ordinary & (regime != "invalid") & (regime != "diverging"))
    onsets = each(found.onset)
    for rows in batches(np.arange(len(driven[0])), values.shape[-1] + count * len(_WINDOW)):
        index = tuple(axis[rows] for axis in driven)
        series = values[index].astype(np.float64)
        first, final = _on_the_attractor(series, onsets[index] / settings.dt, settings)
        samples = _multiples(periods[index], start, settings, first, final, count)
        seen = _values_at(series, samples, member.turn)
        times = np.where(np.isnan(seen), np.nan, samples * settings.dt)
        for mark, last_ones in zip(marks, 2 * _last_known(count, seen, times), strict=True):
            mark[index] = last_ones
    return Extrema(*marks[:, 0])


def _on_the_attractor(
    series: NDArray[np.float64], onsets: NDArray[np.float64], settings: Settings
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the first and the last sample to use. As for extrema, "auto" skips the first half."""
    finite = np.isfinite(series)
    first, final = finite.argmax(axis=1), series.shape[1] - 1 - finite[:, ::-1].argmax(axis=1)
    if settings.transient == "auto":
        first = (first + final + 1) // 2
    return np.fmax(first, np.rint(onsets)), final


def _multiples(
    periods: NDArray[np.float64],
    start: float,
    settings: Settings,
    first: NDArray[Any],
    final: NDArray[Any],
    count: int,
) -> NDArray[np.float64]:
    """Return where the last periods end, in samples, with spares for those too near the end."""
    with np.errstate(over="ignore", invalid="ignore"):  # A drive may outlast any number.
        lengths, offsets = periods / settings.dt, np.mod(start, periods) / settings.dt
        if settings.discrete:  # Rounding must not add up until it selects the sample before.
            whole = np.rint(lengths)
            lengths = np.where(np.abs(lengths - whole) < _ON_A_SAMPLE * whole, whole, lengths)
        lengths = np.where(lengths > 1 - _ON_A_SAMPLE, lengths, np.nan)  # or the samples miss it
        latest = np.floor((final + _ON_A_SAMPLE + offsets) / lengths)
        numbers = latest[:, None] + np.arange(1 - count - AKIMA_REACH, 1)
        samples = numbers * lengths[:, None] - offsets[:, None]
        whole = np.floor(samples + _ON_A_SAMPLE)
        # A map has no values between its steps.
        samples = np.where((samples - whole < _ON_A_SAMPLE) | settings.discrete, whole, samples)
    return np.where((first[:, None] <= samples) & (samples <= final[:, None]), samples, np.nan)


def _values_at(
    series: NDArray[np.float64], samples: NDArray[np.float64], turn: float | None
) -> NDArray[np.float64]:
    """Interpolate each row at its `samples`. Too near an end for that, the value is NaN."""
    rows, columns = np.nonzero(np.isfinite(samples))
    whole, s = np.divmod(samples[rows, columns], 1)
    padded = np.pad(series, ((0, 0), (AKIMA_REACH, AKIMA_REACH)), constant_values=np.nan)
    windows = padded[rows[:, None], whole.astype(np.intp)[:, None] + AKIMA_REACH + _WINDOW]
    exact = windows[:, AKIMA_REACH - 1]
    if turn:  # The spline must not sweep through all angles where they cross the cut.
        windows = np.unwrap(windows, period=turn)
    with np.errstate(over="ignore", invalid="ignore"):
        cubic, square, linear, constant = (c[:, 0] for c in akima(_WINDOW[None], windows))
        between = ((cubic * s + square) * s + linear) * s + constant
    values = np.full(samples.shape, np.nan)
    values[rows, columns] = np.where(
        s == 0, exact, np.where(np.isfinite(windows).all(axis=1), between, np.nan)
    )
    return within_one_turn(values, turn) if turn else values


def _last_known(count: int, *arrays: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    """Move the last `count` numbers of each row to its front. The arrays lack the same ones."""
    known = ~np.isnan(arrays[0])
    kept = known & (known[:, ::-1].cumsum(axis=1)[:, ::-1] <= count)
    order = np.argsort(~kept, axis=1, kind="stable")[:, :count]
    return [np.take_along_axis(np.where(kept, array, np.nan), order, 1) for array in arrays]
