"""Test or describe the series for which a picture has no results yet."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import xarray as xr

from periodicity._engine.description import DESCRIPTION_FIELDS
from periodicity._engine.messages import warn
from periodicity._engine.sweep import TEST, Analysis
from periodicity._plot.analysis import describe_with_extrema, recorded_forcing, recorded_options
from periodicity._plot.attached import applies
from periodicity._plot.panels import Panel
from periodicity._xarray import stored, verdicts
from periodicity._xarray.calls import load_together
from periodicity._xarray.groups import series_names
from periodicity._xarray.options import Options
from periodicity._xarray.steps import steps_of

RETURN_COUNT = 2000


def described_again(panel: Panel) -> Panel:
    """Describe one series and collect its extrema, with the options that it was tested with."""
    job = _plan_again(panel, describe_with_extrema(RETURN_COUNT, details=True))
    described = run(panel.ds, [job])[0].squeezed()
    load_together(described.results.values())
    return described


def plan(
    ds: xr.Dataset,
    dim: Hashable,
    options: Options,
    attached: list[Panel],
    analysis: Analysis,
    forcing: Any,
) -> tuple[list[Panel], list[verdicts.Job]]:
    """Return the attached panels that can be drawn as they are, and jobs for all else."""
    panels = [panel for panel in attached if applies(panel, dim)]
    covered = {name for panel in panels for name in panel.variables}
    rest = [name for name in series_names(ds, dim) if str(name) not in covered]
    if attached and rest:
        warn(
            "the attached results were made from other times, runs or variables, so the plot "
            "shows a new test with default options; call test again to choose them"
        )
    if analysis is TEST:
        return panels, verdicts.plan(_only(ds, dim, rest), dim, options)
    if options.transient is None:
        options = replace(options, transient="auto")
    jobs = verdicts.plan(_only(ds, dim, rest), dim, options, analysis, forcing)
    panels = list({p.title: p for p in sorted(panels, key=lambda p: p.is_described)}.values())
    needed = {"regime", *(analysis.fields.keys() - DESCRIPTION_FIELDS.keys())}
    ready = [panel for panel in panels if panel.results.keys() >= needed and forcing is None]
    again = [panel for panel in panels if not any(panel is other for other in ready)]
    return ready, [_plan_again(panel, analysis, options, forcing) for panel in again] + jobs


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


def run(ds: xr.Dataset, jobs: list[verdicts.Job]) -> list[Panel]:
    """Of what each member of a joint description has, a panel keeps the first member's."""
    panels = []
    with verdicts.Watch(jobs) as watch:
        for job in jobs:
            names = [f"{name} {member}" if member else name for name, member in job.outputs]
            results = verdicts.run(job, names, watch)
            results = {name: results[name] for name in job.fields}
            if job.options.discrete and "regime" in results:
                results[stored.STEP] = steps_of([job])
            panels.append(Panel(ds, results))
    return panels
