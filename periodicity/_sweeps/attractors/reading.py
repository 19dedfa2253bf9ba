"""Read runs from memory, from files and from dask, with little of them in memory at a time."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from periodicity._engine.masks import nan_where_masked
from periodicity._engine.progress import Progress
from periodicity._sweeps.attractors.ensemble import Reading
from periodicity._sweeps.attractors.space import Floats
from periodicity._sweeps.attractors.survey import real_parts
from periodicity._xarray.blocks import is_chunked
from periodicity._xarray.calls import load_together
from periodicity._xarray.verdicts import Job

T = TypeVar("T")

_VALUES_AT_ONCE = 2**24
_RUNS_A_SEARCH = 64  # about as many as one holds at its peak


def turns_of(job: Job) -> Floats:
    """Return the full turn of each real series, or NaN if it is no angle."""
    turns = [np.nan if member.wrap is None else member.wrap for member in job.group.members]
    return np.repeat(turns, series_counts(job))


def series_counts(job: Job) -> list[int]:
    """Return how many real series each member has."""
    return [
        math.prod(job.joint_sizes(i).values()) * (1 + (member.values.dtype.kind == "c"))
        for i, member in enumerate(job.group.members)
    ]


def completed(
    job: Job, sweep: dict[Hashable, int], starts: int, searches: Iterable[Reading[T]]
) -> Iterator[T]:
    """Feed a search for each ensemble with the runs that it asks for, and yield its result.

    Lazy runs are computed for many searches at once, since they share chunks.
    """
    per_search = _RUNS_A_SEARCH * job.scale.size * sum(series_counts(job))
    together = max(1, _VALUES_AT_ONCE // per_search) if job.lazy else 1
    numbered = enumerate(searches)
    while active := dict(islice(numbered, together)):
        results: dict[int, T] = {}
        answers: dict[int, Any] = dict.fromkeys(active)
        while answers:
            requests = {}
            for cell, answer in answers.items():
                try:
                    requests[cell] = active[cell].send(answer)
                except StopIteration as stop:
                    results[cell] = stop.value
            wanted = [cell * starts + run for cell, runs in requests.items() for run in runs]
            values = iter(_whole_runs(job, sweep, wanted))
            answers = {cell: list(islice(values, len(runs))) for cell, runs in requests.items()}
        yield from (results[cell] for cell in active)


def _whole_runs(job: Job, sweep: dict[Hashable, int], runs: Sequence[int]) -> list[Floats]:
    members, picked = job.group.members, []
    for run in runs:
        place = dict(zip(sweep, np.unravel_index(run, tuple(sweep.values())), strict=True))
        picked.append(
            [m.values[tuple(place.get(d, slice(None)) for d in m.values.dims)] for m in members]
        )
    load_together(variable for own in picked for variable in own)
    wholes = []
    for own in picked:
        arrays = [nan_where_masked(v.transpose(..., job.dim).data) for v in own]
        rows = [part.reshape(-1, job.scale.size) for part in real_parts(arrays)]
        wholes.append(np.vstack(rows, dtype=float).T[:: -1 if job.scale.descending else 1])
    return wholes


def load_with_progress(variables: Sequence[xr.Variable], show: bool | None) -> None:
    """Evaluate lazy variables in place, with a bar that counts their tasks."""
    if not is_chunked(variables):
        return
    from dask.base import compute, persist
    from dask.callbacks import Callback

    lazy = [variable for variable in variables if variable.chunks is not None]
    bars: list[Progress] = []

    def start(_: Any, state: dict[str, Any]) -> None:
        total = sum(len(state[group]) for group in ("ready", "waiting", "running"))
        bars.append(Progress(total, show, unit=" tasks").__enter__())

    try:
        # dask's own schedulers call back as they work. A cluster returns futures at once.
        with Callback(start_state=start, posttask=lambda *_: bars[-1].advance(1)):
            arrays = persist(*(variable.data for variable in lazy))
    finally:
        for bar in bars:
            bar.__exit__()
    if not bars:
        _wait_on_cluster(arrays, show)
    for variable, values in zip(lazy, compute(*arrays), strict=True):
        variable.data = values


def _wait_on_cluster(arrays: Sequence[Any], show: bool | None) -> None:
    from distributed import as_completed, futures_of

    if futures := futures_of(list(arrays)):
        with Progress(len(futures), show, unit=" tasks") as bar:
            for _ in as_completed(futures):
                bar.advance(1)
