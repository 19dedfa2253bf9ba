"""The results that an object carries, and whether they still apply to its series."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping

import numpy as np
import xarray as xr

from periodicity._engine.analyses import EXTREMUM
from periodicity._engine.description import EXTREMA_FIELDS
from periodicity._plot.analysis import record_of_extrema
from periodicity._plot.panels import Panel
from periodicity._sweeps.changes import SIMULATED
from periodicity._xarray import stored
from periodicity._xarray.calls import load_together
from periodicity._xarray.containers import Container, datasets_of
from periodicity._xarray.groups import UNNAMED, series_names
from periodicity._xarray.options import Options
from periodicity._xarray.quantities import strip_units
from periodicity._xarray.steps import with_step

_OF_A_TEST = {"status", "period", "peaks"}
_OF_A_DESCRIPTION = {"regime", "settled", "status", "period", "cycles", "frequency"}
_KINDS_OF_EXTREMA = ("maxima", "minima")


def the_dataset(obj: Container, dim: Hashable) -> xr.Dataset:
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


def attached_panels(full: xr.Dataset, ds: xr.Dataset) -> list[Panel]:
    """Return the tests and the descriptions in `full`, which is `ds` with its results."""
    by_stem, panels = stored.results_by_stem(full), []
    for stem, found in by_stem.items():
        results = {field: v for field, v in found.items() if field not in EXTREMA_FIELDS}
        if results.keys() >= _OF_A_TEST:
            panels.append(Panel(ds, results))
        elif results.keys() >= _OF_A_DESCRIPTION:
            first = Panel(ds, results).variables[0]
            results = with_step(
                full, stem, stored.of_member(by_stem | {stem: results}, stem, first)
            )
            if (simulated := full.variables.get(stem + SIMULATED)) is not None:
                results = _with_simulated(results, simulated)
            if results.keys() >= {"minimum", "maximum"}:
                panels.append(Panel(ds, results))
    return panels


def _with_simulated(
    results: dict[str, xr.Variable], simulated: xr.Variable
) -> dict[str, xr.Variable]:
    """A variable of this name that is the user's own says nothing about the runs."""
    is_ours = simulated.attrs.get("periodicity_field") == SIMULATED
    return results | {SIMULATED: simulated} if is_ours else results


def with_stored_extrema(full: xr.Dataset, panels: list[Panel]) -> list[Panel]:
    """Return the descriptions of which `full` also has the extrema, ready for an orbit diagram."""
    by_variable = stored_by_variable(stored.results_by_stem(full), _KINDS_OF_EXTREMA)
    ready = []
    for panel in panels:
        own = [by_variable[name] for name in panel.variables if name in by_variable]
        if panel.is_described and own:
            is_stroboscopic = "forcing" in own[0]["maxima"].attrs
            marks = {"strobes" if is_stroboscopic else "extrema": _as_records(own[0])}
            ready.append(Panel(panel.ds, panel.results | marks))
    if not ready:
        raise ValueError(
            'kind="orbit" needs the series, but these are results; call plot on the data, '
            "or merge the results of describe and of extrema (explore keeps extrema with count)"
        )
    return ready


def stored_by_variable(
    by_stem: Mapping[str, dict[str, xr.Variable]], fields: Collection[str], prefix: str = ""
) -> dict[str, dict[str, xr.Variable]]:
    """Return the results of each variable that has all these `fields` to itself."""
    by_variable = {}
    for stem, found in by_stem.items():
        if stem.startswith(prefix) and found.keys() >= set(fields):
            names = stored.read_names(found[next(iter(fields))].attrs, "periodicity_variables")
            by_variable[names[0] if names else UNNAMED] = found
    return by_variable


def _as_records(found: Mapping[str, xr.Variable]) -> xr.Variable:
    plain = [strip_units(found[kind])[0].copy(deep=False) for kind in _KINDS_OF_EXTREMA]
    load_together(plain)
    sweep = {dim: size for dim, size in plain[0].sizes.items() if dim != EXTREMUM}
    count = plain[0].sizes.get(EXTREMUM, 1)
    records = np.empty(tuple(sweep.values()), record_of_extrema(count))
    for kind, variable in zip(_KINDS_OF_EXTREMA, plain, strict=True):
        records[kind] = variable.set_dims({**sweep, EXTREMUM: count}).to_numpy()
    attrs = found["maxima"].attrs
    units = strip_units(found["maxima"])[1]
    return xr.Variable(sweep, records, attrs | ({"units": units} if units else {}))


def refuse_new_analysis(options: Options, is_driven: bool) -> None:
    if is_driven or options.affect_the_verdict:
        what = "forcing" if is_driven else "an option of the test"
        raise ValueError(f"{what} needs the series, but these are results; call plot on the data")


def check_results_suffice(attached: list[Panel], options: Options, is_driven: bool) -> None:
    refuse_new_analysis(options, is_driven)
    if not attached:
        raise ValueError(
            "these results are not enough for a picture; call plot on all that test, classify or "
            "describe returned, or draw one field with xarray's own plot()"
        )


def concerning(obj: Container, attached: list[Panel]) -> list[Panel]:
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


def applies(panel: Panel, dim: Hashable) -> bool:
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
