"""The accessor's method `attractors`: check the call, and run the passes and the searches."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.messages import Either, Mention, Message, about, warn
from periodicity._engine.progress import Progress
from periodicity._engine.settings import checked_flag, checked_number
from periodicity._sweeps.attractors import reading, survey
from periodicity._sweeps.attractors.branches import Route, numbers_of
from periodicity._sweeps.attractors.ensemble import Ensemble, common_lag, late_start
from periodicity._sweeps.attractors.labels import Layout
from periodicity._sweeps.attractors.portraits import portrayed
from periodicity._sweeps.attractors.search import MOST_OUTLINES, Basins
from periodicity._sweeps.attractors.space import copies_for
from periodicity._sweeps.lines import lines_along
from periodicity._xarray import stored, verdicts
from periodicity._xarray.blocks import apply_blockwise
from periodicity._xarray.containers import (
    Container,
    assemble,
    children_of,
    datasets_of,
    without_results,
)
from periodicity._xarray.groups import check_names
from periodicity._xarray.options import Options


def attractors(
    obj: Container,
    dim: Hashable,
    options: Options,
    *,
    over: Any,
    bound: Any,
    forcing: Any,
    details: bool,
    prefix: str | None,
) -> xr.Dataset | xr.DataTree:
    """See the accessor's method of this name."""
    datasets = [without_results(ds) for ds in datasets_of(obj)]
    options = replace(options, joint=options.joint or True)
    stored.check_prefix(prefix)
    check_names(datasets, dim, options)
    if bound is not None:
        bound = checked_number("bound", bound, "the size at which a run has escaped", positive=True)
    analysis = survey.first_pass(checked_flag("details", details))
    layouts: list[Layout | None] = []
    for ds, children in zip(datasets, children_of(obj), strict=True):
        layouts.append(None)
        for job in verdicts.plan(ds, dim, options, analysis, forcing):  # Joint, so at most one.
            named = not isinstance(obj, xr.DataArray)
            layouts[-1] = Layout(job, _checked_over(over, job), bound, prefix, named, children)
    frames = [
        ds.drop_vars(list(ds.data_vars)).drop_dims([dim], errors="ignore")
        if layout is None
        else _found(layout)
        for ds, layout in zip(datasets, layouts, strict=True)
    ]
    if not isinstance(obj, xr.DataTree):
        return frames[0]
    tree = assemble(obj, frames)
    assert isinstance(tree, xr.DataTree)
    return tree


def _checked_over(over: Any, job: verdicts.Job) -> list[Hashable]:
    is_many = isinstance(over, Iterable) and not isinstance(over, str | xr.DataArray)
    names = list(over) if is_many else [over]
    dims = list(job.group.sweep)
    remedy = (
        f"name the dimensions along which only the start differs, among {dims}"
        if dims
        else "there is only one run, so combine runs from several starts first"
    )
    if not names or not all(isinstance(name, Hashable) and name is not None for name in names):
        raise TypeError(about("over", over, f"is not one name or a list of names; {remedy}"))
    for name in names:
        if name in dims:
            continue
        if name == job.dim:
            cause = "is the time"
        elif name in job.options.joint_dims:
            cause = "holds the variables of one state"
        elif name in job.ds.coords and (along := job.ds.variables[name].dims):
            cause = f"is a coordinate along {', '.join(map(repr, along))}, and no dimension"
        else:
            cause = "is no dimension of the series"
        raise ValueError(Message(Mention("over"), f" names {name!r}, which {cause}; {remedy}"))
    if empty := [name for name in (*dims, job.dim) if not job.ds.sizes.get(name, 1)]:
        raise ValueError(f"the dimension {empty[0]!r} is empty; select some runs and samples")
    return [name for name in dims if name in names]


def _found(layout: Layout) -> xr.Dataset:
    job, show = layout.job, layout.job.options.progress
    with verdicts.Watch([job]) as watch:
        keys = [f"{field} {member}" for field, member in job.outputs]
        described = dict(zip(job.outputs, verdicts.run(job, keys, watch).values(), strict=True))
    reading.load_with_progress(list(described.values()), show)
    fields = {f: layout.by_cell(v) for (f, member), v in described.items() if member is None}

    settings = replace(job.settings, workers=1, progress=False, hints=False)
    searches = (portrayed(runs, settings, layout.points) for runs in _ensembles(layout, fields))
    results = []
    with Progress(layout.cells, show, unit=" sets of parameters") as bar:
        for result in reading.completed(job, layout.sweep, layout.starts, searches):
            results.append(result)
            bar.advance(1)
    _warn_of([basins for basins, _ in results])
    cells = [portraits for _, portraits in results]
    numbers = numbers_of(cells, list(_routes(layout)), reading.turns_of(job))
    return layout.labelled(described, cells, numbers)


def _ensembles(layout: Layout, fields: dict[str, NDArray[Any]]) -> Iterator[Ensemble]:
    """`fields` have a row for each ensemble."""
    job, turns = layout.job, reading.turns_of(layout.job)
    kind, begin, end, lap, swing = (fields[f] for f in ("kind", "begin", "end", "lap", "swing"))
    escaped = (fields["regime"] == "diverging") | np.isinf(fields["size"])
    if layout.bound is not None:
        escaped |= fields["size"] > layout.bound
    settled, is_map = fields["settled"] & ~escaped, job.settings.discrete
    lags = [
        1 if is_map else common_lag(*row)
        for row in zip(np.where(settled, swing, np.nan), end - begin, strict=True)
    ]
    # An escape needs no more than its first and last values.
    late = np.where(escaped, np.maximum(end - 1, 0), late_start(kind, begin, end, lap))
    times = begin, late, end, np.broadcast_to(np.array(lags)[:, None], end.shape)
    probes = _probes(layout, [layout.over_sweep(own) for own in times])

    proven = np.isin(fields["status"], ("periodic", "constant")) & (kind <= survey.CYCLE)
    counts = [fields[name].ravel() for name in ("regime", "cycles", "locking") if name in fields]
    counts += [np.nan_to_num(np.rint(lap)).ravel()] if is_map else []
    rhythm = pd.DataFrame(dict(enumerate(counts))).groupby([*range(len(counts))]).ngroup()
    columns = {name: fields[name] for name in ("kind", "begin", "end", "arrival", "lap", "swing")}
    columns |= {"settled": settled, "proven": proven, "escaped": escaped, "probes": probes}
    columns["rhythm"] = rhythm.to_numpy().reshape(end.shape)
    for cell, lag in enumerate(lags):
        own = {name: column[cell] for name, column in columns.items()}
        yield Ensemble(**own, turns=turns, lag=lag, is_map=is_map)


def _probes(layout: Layout, times: Sequence[xr.Variable]) -> NDArray[np.float64]:
    job, series = layout.job, sum(reading.series_counts(layout.job))
    count = len(job.group.members)
    members, core_dims = (inputs[:count] for inputs in job.inputs())
    sizes: dict[Hashable, int] = {
        "<probe>": survey.PROBES,
        "<copy>": copies_for(series),
        "<series>": series,
    }
    (probes,) = apply_blockwise(
        partial(survey.probes_of, job.scale.descending),
        [*members, *times],
        [*core_dims, *([] for _ in times)],
        layout.sweep,
        [np.dtype(float)],
        [list(sizes)],
        sizes,
    )
    reading.load_with_progress([probes], job.options.progress)
    return layout.by_cell(probes)


def _routes(layout: Layout) -> Iterator[Route]:
    """Yield each line of ensembles along which only one parameter changes."""
    cells = np.arange(layout.cells).reshape(tuple(layout.parameters.values()))
    for axis, name in enumerate(layout.parameters):
        rows = np.moveaxis(cells, axis, -1).reshape(-1, cells.shape[axis])
        known = layout.job.ds if name in layout.job.ds.dims else xr.Dataset({name: rows[0]})
        for line in lines_along(known, name)[1]:
            places = np.arange(len(line.runs), dtype=float)
            if line.places is not None and len(line.places) == len(places):
                places = line.places
            yield from (Route(row[line.runs], places) for row in rows)


def _warn_of(cells: Sequence[Basins]) -> None:
    def where(count: int) -> str:
        return "" if len(cells) == 1 else f" at {count} of {len(cells)} sets of parameters"

    if count := sum(basins.has_continuum for basins in cells):
        warn(
            Message(
                f"runs form a continuum instead of separate attractors{where(count)}, and stay "
                "open; if the system conserves a quantity, give all starts the same value of it, "
                "or ",
                Either("use describe()", "use --describe"),
                " to see what each run does",
            ),
            UserWarning,
        )
    if count := sum(basins.is_cut_short for basins in cells):
        warn(
            Message(
                f"there are more than {MOST_OUTLINES} attractors{where(count)}, and the runs of "
                "the others stay open; take the starts from a smaller region"
            ),
            UserWarning,
        )
