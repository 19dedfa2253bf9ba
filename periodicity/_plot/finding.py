"""The results to draw: those that are attached if they still apply, or else new ones."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from periodicity._engine.analyses import DESCRIBE, DESCRIBE_IN_DETAIL
from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS
from periodicity._engine.result import FIELDS
from periodicity._engine.sweep import TEST
from periodicity._plot.analysis import ORBIT_COUNT, describe_with_extrema
from periodicity._plot.attached import (
    attached_panels,
    check_results_suffice,
    concerning,
    the_dataset,
    with_stored_extrema,
)
from periodicity._plot.hue import unknown_hue, with_hue
from periodicity._plot.limits import check_drawable
from periodicity._plot.panels import Panel
from periodicity._plot.planning import Task, plan, run
from periodicity._xarray import stored
from periodicity._xarray.calls import load_together
from periodicity._xarray.containers import Container, without_results
from periodicity._xarray.groups import check_names, series_names
from periodicity._xarray.options import Options

_ALL_FIELDS = FIELDS | DESCRIPTION_FIELDS | DETAIL_FIELDS


def find_panels(
    obj: Container,
    dim: Hashable,
    options: Options,
    *,
    orbit: bool,
    hue: Hashable | None,
    forcing: Any,
    found: list[Panel] | None = None,
) -> list[Panel]:
    """Return the panels with their results in memory, and without dimensions of length 1.

    A caller who has analysed the series already gives the panels as `found`.
    """
    full = the_dataset(obj, dim)
    ds = without_results(full)
    is_driven = forcing is not None
    attached = [] if options.affect_the_verdict else attached_panels(full, ds)
    results = stored.results_in(full)
    is_field = hue in _ALL_FIELDS
    # Under the bare name of a field, the object may carry the results of another variable.
    given = None if is_field and hue in results else full.variables.get(hue)
    known = hue is None or given is not None
    needs_series = orbit or is_driven or options.affect_the_verdict
    has_time = any(v.attrs.get("periodicity_dim") in ds.dims for v in results.values())
    if results and not series_names(ds, dim) and not (needs_series and has_time):
        check_results_suffice(attached, options, is_driven)
        panels = concerning(obj, attached)
        if orbit:
            panels = with_stored_extrema(full, panels)
        tasks: list[Task] = []
    else:
        check_names([ds], dim, options)
        if not (known or is_field):
            raise unknown_hue(hue, _ALL_FIELDS)
        details = not known and hue in DETAIL_FIELDS
        if orbit:
            analysis = describe_with_extrema(ORBIT_COUNT, details=details, strobe=is_driven)
        elif (known or hue in FIELDS) and not is_driven:
            analysis = TEST
        else:
            analysis = DESCRIBE_IN_DETAIL if details else DESCRIBE
        panels, tasks = plan(ds, dim, options, attached, analysis, forcing)

    sweeps = [(p.sizes, p.is_described) for p in panels]
    sweeps += [(task.sweep, task.job.analysis is not TEST) for task in tasks]
    check_drawable(sweeps, orbit)
    panels += found or run(ds, tasks)
    panels = [with_hue(panel, hue, given).squeezed() for panel in panels]
    load_together(variable for panel in panels for variable in panel.results.values())
    return panels
