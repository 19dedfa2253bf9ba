"""A description and its orbit diagram from one pass over the series, for the command."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any, cast

import xarray as xr

from periodicity._engine.analyses import requested_description
from periodicity._engine.description import DETAIL_FIELDS
from periodicity._plot.analysis import ORBIT_COUNT, describe_with_extrema
from periodicity._plot.layout import plot
from periodicity._plot.limits import check_drawable
from periodicity._plot.panels import Panel
from periodicity._plot.planning import for_panel, outputs_of
from periodicity._xarray import calls, verdicts
from periodicity._xarray.containers import without_results
from periodicity._xarray.groups import find_groups
from periodicity._xarray.options import Options


def describe_for_orbits(
    ds: xr.Dataset,
    dim: Hashable,
    options: Options,
    *,
    prefix: str | None,
    forcing: Any,
    details: bool,
    hue: str | None,
) -> tuple[xr.Dataset, Callable[[], Any]]:
    """Return what the accessor's `describe` does, and a call that draws its orbit diagram.

    What is wrong with the diagram is raised only by that call, so that the results are not lost.
    """
    ds, panels = without_results(ds), []
    in_detail = details or (hue in DETAIL_FIELDS and hue not in ds.variables)
    both = describe_with_extrema(ORBIT_COUNT, details=in_detail, strobe=forcing is not None)

    def run_both(job: verdicts.Job, names: list[str], watch: verdicts.Watch) -> calls.Results:
        asked = dict(zip(job.outputs, names, strict=True))
        job = replace(job, analysis=both._replace(warns_of_sampling=True))
        outputs = outputs_of(job, watch, asked)
        panels.append(Panel(ds, for_panel(job, outputs)))
        return {name: outputs[output] for output, name in asked.items()}

    runner = run_both if _is_drawable(ds, dim, options) else verdicts.run
    results = calls.classify(
        ds, dim, options, prefix, requested_description(details), forcing, runner
    )
    draw = partial(plot, ds, dim, options, None, kind="orbit", hue=hue, forcing=forcing)
    return cast(xr.Dataset, results), partial(draw, found=panels)


def _is_drawable(ds: xr.Dataset, dim: Hashable, options: Options) -> bool:
    """The extrema of a sweep that is too large to draw might not even fit into memory."""
    try:
        check_drawable([(group.sweep, True) for group in find_groups(ds, dim, options)], orbit=True)
    except ValueError:
        return False
    return True
