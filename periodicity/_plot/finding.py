"""The results to draw: those that are attached if they still apply, or else new ones."""

from __future__ import annotations

import math
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import xarray as xr

from periodicity._engine.analyses import DESCRIBE, DESCRIBE_IN_DETAIL
from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS
from periodicity._engine.messages import Either, Mention, Message, about, warn
from periodicity._engine.result import FIELDS
from periodicity._engine.sweep import TEST, Analysis
from periodicity._plot.analysis import describe_with_extrema, recorded_forcing, recorded_options
from periodicity._plot.panels import Panel, facet_sizes
from periodicity._xarray import stored, verdicts
from periodicity._xarray.calls import load_together
from periodicity._xarray.containers import Container, datasets_of, without_results
from periodicity._xarray.groups import check_names, series_names
from periodicity._xarray.options import Options
from periodicity._xarray.steps import steps_of, with_step

MOST_PANELS = 12
MOST_FACETS = 48
ORBIT_COUNT = 200
RETURN_COUNT = 2000

_ALL_FIELDS = FIELDS | DESCRIPTION_FIELDS | DETAIL_FIELDS
_OF_A_TEST = {"status", "period", "peaks"}
_OF_A_DESCRIPTION = {"regime", "settled", "status", "period", "cycles", "frequency"}


def find_panels(
    obj: Container,
    dim: Hashable,
    options: Options,
    *,
    orbit: bool,
    hue: Hashable | None,
    forcing: Any,
) -> list[Panel]:
    """Return the panels with their results in memory, and without dimensions of length 1."""
    full = _the_dataset(obj, dim)
    ds = without_results(full)
    is_driven = forcing is not None
    attached = [] if options.affect_the_verdict else _attached(full, ds)
    results = stored.results_in(full)
    is_field = hue in _ALL_FIELDS
    # Under the bare name of a field, the object may carry the results of another variable.
    given = None if is_field and hue in results else full.variables.get(hue)
    known = hue is None or given is not None
    needs_series = orbit or is_driven or options.affect_the_verdict
    has_time = any(v.attrs.get("periodicity_dim") in ds.dims for v in results.values())
    if results and not series_names(ds, dim) and not (needs_series and has_time):
        _check_results_suffice(attached, options, orbit, is_driven)
        panels = _concerning(obj, attached)
        jobs: list[verdicts.Job] = []
    else:
        check_names([ds], dim, options)
        if not (known or is_field):
            raise _unknown_hue(hue, _ALL_FIELDS)
        details = not known and hue in DETAIL_FIELDS
        if orbit:
            analysis = describe_with_extrema(ORBIT_COUNT, details=details, strobe=is_driven)
        elif (known or hue in FIELDS) and not is_driven:
            analysis = TEST
        else:
            analysis = DESCRIBE_IN_DETAIL if details else DESCRIBE
        panels, jobs = _plan(ds, dim, options, attached, analysis, forcing)

    sweeps = [(p.sizes, p.is_described) for p in panels]
    sweeps += [(job.group.sweep, job.analysis is not TEST) for job in jobs]
    _check_drawable(sweeps, orbit)
    # An attached description keeps its say, since it may have been made with a forcing.
    described = [p for p in attached if p.is_described and jobs and not is_driven]
    kept = {p.title: p.results for p in described if _applies(p, dim)}
    panels += [Panel(ds, new.results | kept.get(new.title, {})) for new in _run(ds, jobs)]
    panels = [_squeezed(_with_hue(panel, hue, given)) for panel in panels]
    load_together(variable for panel in panels for variable in panel.results.values())
    return panels


def described_again(panel: Panel) -> Panel:
    """Describe one series and collect its extrema, with the options that it was tested with."""
    job = _plan_again(panel, describe_with_extrema(RETURN_COUNT, details=True))
    described = _squeezed(_run(panel.ds, [job])[0])
    load_together(described.results.values())
    return described


def _plan(
    ds: xr.Dataset,
    dim: Hashable,
    options: Options,
    attached: list[Panel],
    analysis: Analysis,
    forcing: Any,
) -> tuple[list[Panel], list[verdicts.Job]]:
    """Return the attached panels that can be drawn as they are, and jobs for all else."""
    panels = [panel for panel in attached if _applies(panel, dim)]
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


def _run(ds: xr.Dataset, jobs: list[verdicts.Job]) -> list[Panel]:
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


def _squeezed(panel: Panel) -> Panel:
    return Panel(panel.ds, {name: v.squeeze() for name, v in panel.results.items()})


def _with_hue(panel: Panel, hue: Hashable | None, given: xr.Variable | None) -> Panel:
    if hue is None:
        return panel
    if all(size == 1 for size in panel.sizes.values()):
        raise ValueError(
            Message(
                Mention("hue"), " colours the runs of a sweep, but this is one series; leave it out"
            )
        )
    variable = panel.results.get(str(hue)) if given is None else given
    if variable is None:
        raise _unknown_hue(hue, panel.results)
    if extra := [d for d, size in variable.sizes.items() if size > 1 and d not in panel.sizes]:
        cause = f"varies along {extra[0]!r}, so a run has more than one value"
        raise ValueError(about("hue", hue, f"{cause}; select or reduce along it first"))
    variable = variable.to_base_variable().copy(deep=False)
    variable.attrs = {"long_name": str(hue)} | variable.attrs
    return Panel(panel.ds, panel.results | {"hue": variable})


def _unknown_hue(hue: Hashable, fields: Mapping[str, Any]) -> ValueError:
    if hue in DETAIL_FIELDS:
        details = Either("describe with details=True", "add --details")
        return ValueError(about("hue", hue, "is not among the results; ", details))
    names = ", ".join(name for name in fields if name not in ("extrema", "strobes", stored.STEP))
    remedy = f"pass one of {names}, or the name of a coordinate or variable over the sweep"
    return ValueError(about("hue", hue, f"is not among the results; {remedy}"))


def _the_dataset(obj: Container, dim: Hashable) -> xr.Dataset:
    datasets = datasets_of(obj)
    if not isinstance(obj, xr.DataTree):
        return datasets[0]
    nodes = {
        node.path: ds
        for node, ds in zip(obj.subtree, datasets, strict=True)
        if series_names(ds, dim) or stored.results_in(ds)
    }
    if len(nodes) > 1:
        raise ValueError(
            f"the tree has series in {list(nodes)}; select one node, "
            f"as in tree[{next(iter(nodes))!r}].to_dataset().periodicity.plot()"
        )
    return next(iter(nodes.values()), datasets[0])


def _attached(full: xr.Dataset, ds: xr.Dataset) -> list[Panel]:
    by_stem, panels = stored.results_by_stem(full), []
    for stem, results in by_stem.items():
        if results.keys() >= _OF_A_TEST:
            panels.append(Panel(ds, results))
        elif results.keys() >= _OF_A_DESCRIPTION:
            first = Panel(ds, results).variables[0]
            results = with_step(full, stem, stored.of_member(by_stem, stem, first))
            if results.keys() >= {"minimum", "maximum"}:
                panels.append(Panel(ds, results))
    return panels


def _check_results_suffice(
    attached: list[Panel], options: Options, orbit: bool, is_driven: bool
) -> None:
    if orbit or is_driven or options.affect_the_verdict:
        what = 'kind="orbit"' if orbit else "forcing" if is_driven else "an option of the test"
        raise ValueError(f"{what} needs the series, but these are results; call plot on the data")
    if not attached:
        raise ValueError(
            "these results are not enough for a picture; call plot on all that test, classify or "
            "describe returned, or draw one field with xarray's own plot()"
        )


def _concerning(obj: Container, attached: list[Panel]) -> list[Panel]:
    """xarray gives every variable all coordinates, those with another's results too."""
    if not isinstance(obj, xr.DataArray) or obj.name is None:
        return attached
    if own := [panel for panel in attached if _concerns(panel, str(obj.name))]:
        return own
    if obj.name in obj.coords:  # a parameter, which belongs to all of them
        return attached
    raise ValueError(
        f"the attached results belong to other variables than {obj.name!r}; "
        "call plot on its series, or on its own results"
    )


def _concerns(panel: Panel, name: str) -> bool:
    names = (variable.attrs.get("periodicity_name") for variable in panel.results.values())
    return name in panel.variables or name in names


def _applies(panel: Panel, dim: Hashable) -> bool:
    """Whether attached results still describe series of the Dataset."""
    ds, attrs = panel.ds, panel.attrs
    members = [ds.variables[name] for name in series_names(ds, dim) if str(name) in panel.variables]
    judged = {str(dim), *stored.read_names(attrs, "joint_dims")}
    judged.update(map(str, panel.results["status"].dims))
    return (
        bool(members)
        and attrs["periodicity_dim"] == str(dim)
        and attrs.get("periodicity_times") == stored.describe_times(ds, dim)
        and dim not in panel.results["status"].dims
        # concat can add a dimension to the data and leave the first run's results without it.
        and all(str(d) in judged or size == 1 for v in members for d, size in v.sizes.items())
    )


def _check_drawable(sweeps: Sequence[tuple[Mapping[Hashable, int], bool]], orbit: bool) -> None:
    if len(sweeps) > MOST_PANELS:
        raise ValueError(
            Message(
                f"there are {len(sweeps)} variables to plot; select up to {MOST_PANELS}, ",
                Either('as in ds[["x", "y"]], or pass joint=True', "with --var, or pass --joint"),
            )
        )
    kept = 1 if orbit else 2
    for sweep, is_described in sweeps:
        dims = [dim for dim, size in sweep.items() if size != 1]
        if 0 in sweep.values():
            raise ValueError(f"the sweep {dict(sweep)} is empty, so there is nothing to plot")
        if orbit and not dims:
            raise ValueError(
                Message(
                    "an orbit diagram needs a sweep, but this is one series; ",
                    Either("leave out kind", "leave out --kind"),
                )
            )
        most = kept + 2 if is_described else kept
        if len(dims) > most:
            selection = ", ".join(f"{dim!r}: 0" for dim in dims[:-most])
            count = ("two", "three", "four")[most - 2]
            raise ValueError(
                Message(
                    f"a plot shows up to {count} dimensions beside time, but {dims} remain; ",
                    Either(
                        f"select with sel or isel, as in isel({{{selection}}}), "
                        "or judge across one with joint",
                        "judge across one with --joint, or plot in Python",
                    ),
                )
            )
    facets = [facet_sizes(sweep, kept) for sweep, _ in sweeps]
    if (total := sum(math.prod(sizes.values()) for sizes in facets)) > MOST_FACETS:
        raise ValueError(
            f"the plot would have {total} facets, for {max(facets, key=len)}; "
            f"select up to {MOST_FACETS} with sel or isel"
        )
