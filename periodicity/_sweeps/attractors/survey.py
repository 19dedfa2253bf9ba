"""The two passes over all runs. The first describes them, and the second takes their probes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from periodicity._engine import regimes
from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS, LEVELS
from periodicity._engine.progress import Progress
from periodicity._engine.result import Field
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import Analysis, Member
from periodicity._sweeps.attractors.space import Floats, Positions, copies_for

CALL = "attractors"
POINT, CYCLE, WANDERING, UNKNOWN = range(4)
"""The kinds of run, from the sharpest set to the least known."""
_KINDS = {
    "fixed_point": POINT,
    "periodic": CYCLE,
    **dict.fromkeys(("quasiperiodic", "chaotic", "irregular"), WANDERING),
}

_FLOAT, _COUNT = np.dtype(float), np.dtype(np.intp)
SURVEY_FIELDS = {
    "kind": Field(_COUNT, "kind of set"),
    "begin": Field(_COUNT, "first sample after the padding"),
    "end": Field(_COUNT, "first sample of the padding at the end"),
    "arrival": Field(_FLOAT, "onset, in samples"),
    "lap": Field(_FLOAT, "period, in samples"),
    "swing": Field(_FLOAT, "one oscillation, in samples"),
    "size": Field(_FLOAT, "largest absolute value"),
}

REGULAR_PROBES = 24
WATCHED_SERIES = 4  # Their highest and lowest states are probes too, since spikes are brief.
FIRST, LAST, LATE = 0, 1, slice(1, None)
"""Where among a run's probes its first state is, its last, and all that show its attractor."""
PROBES = 1 + REGULAR_PROBES + 2 * WATCHED_SERIES
_SAMPLES_AT_ONCE = 2**18


def first_pass(details: bool) -> Analysis:
    fields = DESCRIPTION_FIELDS | (DETAIL_FIELDS if details else {}) | SURVEY_FIELDS
    return Analysis(
        fields, partial(_survey, details=details), CALL, by_member=LEVELS, warns_of_sampling=True
    )


def _survey(
    members: Sequence[Member],
    settings: Settings,
    sweep_ndim: int,
    progress: Progress | None,
    forcing: ArrayLike | None = None,
    details: bool = False,
) -> list[SimpleNamespace]:
    found = regimes.describe(
        members, settings, sweep_ndim, progress, forcing=forcing, details=details
    )
    run = found[0]
    begin, end = _padding(members, sweep_ndim)
    with np.errstate(divide="ignore"):
        survey = {
            "kind": np.select([run.regime == name for name in _KINDS], [*_KINDS.values()], UNKNOWN),
            "begin": begin,
            "end": end,
            "arrival": run.onset / settings.dt,
            "lap": run.period / settings.dt,
            "swing": 1 / np.abs(run.frequency * settings.dt),
            "size": _sizes(members, sweep_ndim),
        }
    return [SimpleNamespace(**vars(own), **survey) for own in found]


def _padding(members: Sequence[Member], sweep_ndim: int) -> tuple[Positions, Positions]:
    """Return the stretch of each run in which all series have values. It may be empty."""
    shape, length = members[0].values.shape[:sweep_ndim], members[0].values.shape[-1]
    begin, end = np.zeros(shape, np.intp), np.full(shape, length)
    for values, *_ in members:
        joined = tuple(range(sweep_ndim, values.ndim))
        padded = np.argwhere(np.isnan(values[..., [0, -1]]).any(axis=joined))
        for some in _batches(padded, math.prod(values.shape[sweep_ndim:])):
            runs = tuple(some.T)
            known = ~np.isnan(values[runs]).reshape(len(some), -1, length).any(axis=1)
            begin[runs] = np.maximum(begin[runs], known.argmax(axis=1))
            ends = known.any(axis=1) * (length - known[:, ::-1].argmax(axis=1))
            end[runs] = np.minimum(end[runs], ends)
    return np.minimum(begin, end), end


def _sizes(members: Sequence[Member], sweep_ndim: int) -> Floats:
    """An angle has no size, however often it has turned."""
    sizes = np.zeros(members[0].values.shape[:sweep_ndim])
    for part in real_parts([values for values, _, turn in members if turn is None]):
        joined = tuple(range(sweep_ndim, part.ndim))
        for extreme in (np.fmin, np.fmax):
            sizes = np.fmax(sizes, np.abs(extreme.reduce(part, axis=joined).astype(float)))
    return sizes


def real_parts(arrays: Sequence[NDArray[Any]]) -> list[NDArray[Any]]:
    return [p for x in arrays for p in ((x.real, x.imag) if x.dtype.kind == "c" else (x,))]


def probes_of(descending: bool, *arrays: NDArray[Any]) -> tuple[Floats]:
    """The second pass. The members' values are followed by `begin`, `late`, `end` and the lag.

    The result has the axes of the block, and then (probe, copy, series).
    """
    *members, begin, late, end, lag = arrays
    parts = [part[..., ::-1] if descending else part for part in real_parts(members)]
    series = [
        part[(..., *index, slice(None))]
        for part in parts
        for index in np.ndindex(part.shape[begin.ndim : -1])
    ]
    copies = copies_for(len(series))
    watched = [series[i] for i in np.linspace(0, len(series) - 1, WATCHED_SERIES).astype(int)]
    probes = np.full((*begin.shape, PROBES, copies, len(series)), np.nan)
    usable = np.argwhere(end - begin > lag * (copies - 1))
    for some in _batches(usable, int((end - late).max(initial=1))):
        runs = tuple(some.T)
        delays = lag[runs][:, None] * np.arange(1 - copies, 1)
        first = begin[runs] - delays[:, 0]
        times = _late_times(watched, runs, np.maximum(late[runs], first), end[runs])
        times = np.column_stack([first, times])[:, :, None] + delays[:, None, :]
        where = (*(axis[:, None, None] for axis in runs), times)
        probes[runs] = np.stack([one[where] for one in series], axis=-1)
    return (probes,)


def _late_times(
    watched: list[NDArray[Any]], runs: tuple[Positions, ...], late: Positions, end: Positions
) -> Positions:
    lengths = (end - late)[:, None]
    times = [end[:, None] - 1 - (lengths * spread(REGULAR_PROBES)).astype(np.intp)]
    window = np.minimum(late[:, None] + np.arange(lengths.max()), end[:, None] - 1)
    extremes: dict[int, Positions] = {}
    for one in watched:
        if id(one) not in extremes:
            if np.ptp(late) or np.ptp(end):
                values = one[(*(axis[:, None] for axis in runs), window)]
            else:  # the usual case, in which a slice is much faster
                values = one[..., late[0] : end[0]][runs]
            extremes[id(one)] = np.column_stack([values.argmin(axis=1), values.argmax(axis=1)])
        times.append(late[:, None] + extremes[id(one)])
    return np.hstack(times)


def spread(count: int) -> Floats:
    """Shares from 0 to 1 that keep step with no period, by the golden ratio."""
    return np.arange(count) * (math.sqrt(5) - 1) / 2 % 1


def _batches(runs: Positions, samples_each: int) -> Iterator[Positions]:
    step = max(1, _SAMPLES_AT_ONCE // max(samples_each, 1))
    return (runs[i : i + step] for i in range(0, len(runs), step))
