"""`test`, `classify`, `describe` and `extrema`, for every kind of container."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import chain
from typing import Any, TypeAlias

import xarray as xr

from periodicity._engine.analyses import DESCRIBE
from periodicity._engine.sweep import TEST, Analysis
from periodicity._xarray import stored
from periodicity._xarray.containers import (
    Container,
    assemble,
    children_of,
    datasets_of,
    with_coords,
    without_results,
)
from periodicity._xarray.groups import check_names
from periodicity._xarray.options import Options
from periodicity._xarray.steps import steps_of
from periodicity._xarray.verdicts import Job, Watch, plan, run

Results: TypeAlias = dict[str, xr.Variable]
Runner: TypeAlias = Callable[[Job, list[str], Watch], Results]


def attach(
    obj: Container, dim: Hashable, options: Options, prefix: str | None, compute: bool
) -> Container:
    datasets = [without_results(ds) for ds in datasets_of(obj)]
    taken = [[*ds.variables, *ds.dims] for ds in datasets]
    results = _results(obj, datasets, dim, options, prefix, taken, TEST)
    if compute:
        load_together(variable for found in results for variable in found.values())
    return with_coords(obj, datasets, results)


def classify(
    obj: Container,
    dim: Hashable,
    options: Options,
    prefix: str | None,
    analysis: Analysis = TEST,
    forcing: Any = None,
    runner: Runner = run,
) -> xr.Dataset | xr.DataTree:
    datasets = [without_results(ds) for ds in datasets_of(obj)]
    gone = [dim] if analysis.by_member else [dim, *options.joint_dims]
    frames = [ds.drop_vars(list(ds.data_vars)).drop_dims(gone, errors="ignore") for ds in datasets]
    taken = [
        [*frame.variables, *(d for d in ds.dims if d not in gone)]
        for ds, frame in zip(datasets, frames, strict=True)
    ]
    stored.check_axes(analysis.axes, chain(*taken, *children_of(obj)))
    results = _results(obj, datasets, dim, options, prefix, taken, analysis, forcing, runner)
    frames = [frame.assign(found) for frame, found in zip(frames, results, strict=True)]
    for frame in frames:
        frame.encoding = {}  # it tells of the input's file and its unlimited time dimension
    if not isinstance(obj, xr.DataTree):
        (frame,) = frames
        used = {d for variable in results[0].values() for d in variable.dims}
        unused = [d for d in frame.dims if d not in used]
        return frame.drop_dims(unused) if unused else frame
    tree = assemble(obj, frames)
    assert isinstance(tree, xr.DataTree)
    return tree


def load_together(variables: Iterable[xr.Variable]) -> None:
    """Evaluate lazy variables in place and in one go, so that their input is read once."""
    if lazy := [variable for variable in variables if variable.chunks is not None]:
        from dask.base import compute

        for variable, values in zip(lazy, compute(*(v.data for v in lazy)), strict=True):
            variable.data = values


def _results(
    obj: Container,
    datasets: list[xr.Dataset],
    dim: Hashable,
    options: Options,
    prefix: str | None,
    taken: list[list[Hashable]],
    analysis: Analysis,
    forcing: Any = None,
    runner: Runner = run,
) -> list[Results]:
    """Return the results for each Dataset, having checked everything before testing anything."""
    stored.check_prefix(prefix)
    check_names(datasets, dim, options)

    def names_of(job: Job) -> list[str]:
        names = []
        for field, member in job.outputs:
            is_plain = isinstance(obj, xr.DataArray) or (options.joint and member is None)
            variable = None if is_plain else job.group.members[member or 0].name
            names.append(stored.result_name(field, variable, prefix))
        return names

    plans = [plan(ds, dim, options, analysis, forcing) for ds in datasets]
    is_map = analysis.name == DESCRIBE.name and options.discrete
    steps = [stored.result_name(stored.STEP, None, prefix)] if is_map else []
    for jobs, own_names, children in zip(plans, taken, children_of(obj), strict=True):
        names = [name for job in jobs for name in names_of(job)]
        stored.check_free(names + steps, [*own_names, *children])
    with Watch(job for jobs in plans for job in jobs) as watch:
        return [
            {name: v for job in jobs for name, v in runner(job, names_of(job), watch).items()}
            | {name: steps_of(jobs, name) for name in steps if jobs}
            for jobs in plans
        ]
