"""Test or describe the series for which a picture has no results yet."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import xarray as xr

from periodicity._engine.description import DESCRIPTION_FIELDS
from periodicity._engine.messages import warn
from periodicity._engine.sweep import TEST, Analysis
from periodicity._plot.analysis import (
    describe_with_extrema,
    only_extrema,
    recorded_forcing,
    recorded_options,
)
from periodicity._plot.attached import applies
from periodicity._plot.panels import Panel
from periodicity._xarray import stored, verdicts
from periodicity._xarray.calls import load_together
from periodicity._xarray.groups import Group, series_names
from periodicity._xarray.options import Options
from periodicity._xarray.steps import steps_of

RETURN_COUNT = 2000


class Task(NamedTuple):
    """The work for one panel."""

    job: verdicts.Job
    sweep: Mapping[Hashable, int]
    kept: dict[str, xr.Variable]
    """An attached description keeps its say, since it may have been made with a forcing."""

    @classmethod
    def afresh(cls, job: verdicts.Job) -> Task:
        return cls(job, job.group.sweep, {})


def described_again(panel: Panel) -> Panel:
    """Describe one series and collect its extrema, with the options that it was tested with."""
    job = _plan_again(panel, describe_with_extrema(RETURN_COUNT, details=True))
    described = run(panel.ds, [Task.afresh(job)])[0].squeezed()
    load_together(described.results.values())
    return described


def plan(
    ds: xr.Dataset,
    dim: Hashable,
    options: Options,
    attached: list[Panel],
    analysis: Analysis,
    forcing: Any,
) -> tuple[list[Panel], list[Task]]:
    """Return the attached panels that can be drawn as they are, and tasks for all else."""
    panels = [panel for panel in attached if applies(panel, dim)]
    covered = {name for panel in panels for name in panel.variables}
    rest = [name for name in series_names(ds, dim) if str(name) not in covered]
    if attached and rest:
        warn(
            "the attached results were made from other times, runs or variables, so the plot "
            "shows a new test with default options; call test again to choose them"
        )
    if analysis is TEST:
        return panels, [*map(Task.afresh, verdicts.plan(_only(ds, dim, rest), dim, options))]
    if options.transient is None:
        options = replace(options, transient="auto")
    jobs = verdicts.plan(_only(ds, dim, rest), dim, options, analysis, forcing)
    panels = list({p.title: p for p in sorted(panels, key=lambda p: p.is_described)}.values())
    needed = {"regime", *(analysis.fields.keys() - DESCRIPTION_FIELDS.keys())}
    ready = [panel for panel in panels if panel.results.keys() >= needed and forcing is None]
    again = [panel for panel in panels if not any(panel is other for other in ready)]
    tasks = [_completing(panel, analysis, options, forcing) for panel in again]
    return ready, [*tasks, *map(Task.afresh, jobs)]


def _completing(panel: Panel, analysis: Analysis, given: Options, forcing: Any) -> Task:
    job = _plan_again(panel, analysis, given, forcing)
    if not panel.is_described or forcing is not None:
        return Task.afresh(job)
    lacks_only_extrema = job.fields.keys() - panel.results.keys() == {"extrema"}
    return Task(_for_extrema(job) if lacks_only_extrema else job, job.group.sweep, panel.results)


def _for_extrema(job: verdicts.Job) -> verdicts.Job:
    """Only the first variable is drawn, each series by itself, so no other need be read."""
    first = job.group.members[0]
    return replace(
        job,
        group=Group((first,), {d: n for d, n in first.values.sizes.items() if d != job.dim}),
        options=replace(job.options, joint=False),
        analysis=only_extrema(job.fields["extrema"]),
        forcing=None,
    )


def _plan_again(
    panel: Panel, analysis: Analysis, given: Options | None = None, forcing: Any = None
) -> verdicts.Job:
    dim = next(d for d in panel.ds.dims if str(d) == panel.attrs["periodicity_dim"])
    names = [name for name in series_names(panel.ds, dim) if str(name) in panel.variables]
    options = recorded_options(panel.ds, names, panel.results)
    if given is not None:
        options = replace(options, workers=given.workers, progress=given.progress)
    with warnings.catch_warnings():  # The first call has said that dt overrides uneven times.
        warnings.simplefilter("ignore", UserWarning)
        forcing = recorded_forcing(panel.attrs) if forcing is None else forcing
        return verdicts.plan(_only(panel.ds, dim, names), dim, options, analysis, forcing)[0]


def _only(ds: xr.Dataset, dim: Hashable, names: Sequence[Hashable]) -> xr.Dataset:
    return ds.drop_vars([name for name in series_names(ds, dim) if name not in names])


def run(ds: xr.Dataset, tasks: list[Task]) -> list[Panel]:
    with verdicts.Watch(task.job for task in tasks) as watch:
        return [Panel(ds, for_panel(job, outputs_of(job, watch)) | kept) for job, _, kept in tasks]


def outputs_of(
    job: verdicts.Job, watch: verdicts.Watch, names: Mapping[verdicts.Output, str] = {}
) -> dict[verdicts.Output, xr.Variable]:
    """Run a job. Only the outputs that the user gets to see need `names`."""
    results = verdicts.run(job, [names.get(own, repr(own)) for own in job.outputs], watch)
    return dict(zip(job.outputs, results.values(), strict=True))


def for_panel(
    job: verdicts.Job, outputs: Mapping[verdicts.Output, xr.Variable]
) -> dict[str, xr.Variable]:
    """Of what each member of a joint description has, a panel keeps the first member's."""
    first = {field: variable for (field, member), variable in outputs.items() if not member}
    results = {field: first[field] for field in job.fields}
    if job.options.discrete and "regime" in results:
        results[stored.STEP] = steps_of([job])
    return results
