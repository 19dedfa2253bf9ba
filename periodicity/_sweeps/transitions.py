"""The table of where along a parameter the described runs change."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._sweeps.attractors.changes import BRANCH_FIELDS, Branches, as_described
from periodicity._sweeps.changes import SIMULATED, Runs
from periodicity._sweeps.jumps import Levels
from periodicity._sweeps.lines import Line, dimension_of, lines_along
from periodicity._sweeps.parameters import labels_of
from periodicity._sweeps.rhythms import RHYTHM_FIELDS
from periodicity._xarray import stored
from periodicity._xarray.calls import load_together
from periodicity._xarray.containers import Container, datasets_of
from periodicity._xarray.groups import UNNAMED
from periodicity._xarray.quantities import strip_units
from periodicity._xarray.steps import with_step

_COLUMNS = ("lower", "upper", "before", "after", "kind")
_NEEDED = ("regime", "settled", "status", "period", "cycles")
_LEVELS = ("minimum", "maximum", "average")


class Described(NamedTuple):
    """What the table needs of one description. Loading it leaves the user's results lazy."""

    ds: xr.Dataset
    path: str | None
    fields: dict[str, xr.Variable]
    levels: dict[str, list[xr.Variable]]
    """Those of each variable that was described."""

    @property
    def variables(self) -> list[xr.Variable]:
        return [*self.fields.values(), *(level for own in self.levels.values() for level in own)]


def transitions(obj: Container, dim: Hashable) -> pd.DataFrame:
    """See the accessor's method of this name."""
    if not isinstance(dim, Hashable):
        raise TypeError(f"dim={dim!r} is not one name; pass that of the parameter")
    found = list(_descriptions(obj))
    if not found:
        raise ValueError(
            f"transitions needs the fields {', '.join(_NEEDED)} of a description; "
            "call it on the whole result of describe()"
        )
    along = [one for one in found if dimension_of(one.ds, dim) in one.fields["regime"].dims]
    if not along:
        dims = list(dict.fromkeys(d for one in found for d in one.fields["regime"].dims))
        remedy = f"pass one of {dims}" if dims else "describe a sweep of several runs"
        raise ValueError(f"dim={dim!r} is not a parameter of the sweep; {remedy}")

    load_together(variable for one in along for variable in one.variables)
    nodes = {one.path: one.ds for one in along}
    lines = {path: lines_along(ds, dim) for path, ds in nodes.items()}
    tables = [_table(one, dim, *lines[one.path], alone=len(along) == 1) for one in along]
    columns = [*dict.fromkeys(c for t in tables for c in t if c not in _COLUMNS), *_COLUMNS]
    filled = [table for table in tables if len(table)] or tables[:1]
    return pd.concat(filled, ignore_index=True).reindex(columns=columns)


def _descriptions(obj: Container) -> Iterator[Described]:
    paths = [node.path for node in obj.subtree] if isinstance(obj, xr.DataTree) else [None]
    for path, ds in zip(paths, datasets_of(obj), strict=True):
        by_stem = stored.results_by_stem(ds)
        for stem, own_results in by_stem.items():
            results = as_described(own_results)
            if not results.keys() >= set(_NEEDED):
                continue
            fields = {
                field: variable.copy(deep=False)
                for field, variable in with_step(ds, stem, results).items()
                if field in (*_NEEDED, *RHYTHM_FIELDS, *BRANCH_FIELDS, SIMULATED)
            }
            levels = {}
            attrs = results["regime"].attrs
            for name in stored.read_names(attrs, "periodicity_variables") or [UNNAMED]:
                own = stored.of_member(by_stem, stem, name)
                if present := [own[level].copy(deep=False) for level in _LEVELS if level in own]:
                    levels[name] = present
            yield Described(ds, path, fields, levels)


def _table(
    described: Described, dim: Hashable, beside: list[Hashable], lines: list[Line], *, alone: bool
) -> pd.DataFrame:
    ds, regime = described.ds, described.fields["regime"]
    along = dimension_of(ds, dim)
    others = {d: size for d, size in regime.sizes.items() if d != along}
    sizes = {**others, along: regime.sizes[along]}
    runs = _runs(described, sizes)
    changes = [
        change
        for point in range(math.prod(others.values()))
        for line in lines
        for change in runs.changes(line._replace(runs=line.runs + point * sizes[along]))
    ]
    befores = np.array([change.before.position for change in changes], np.intp)
    afters = np.array([change.after.position for change in changes], np.intp)
    *points, lower = np.unravel_index(befores, tuple(sizes.values()))
    upper = lower + (afters - befores)

    columns: dict[Hashable, Any] = {}
    if described.path is not None:
        columns["node"] = [described.path] * len(changes)
    if not (alone and "variable" in (*others, *beside)):  # as from_runs names the components
        names = ", ".join(stored.read_names(regime.attrs, "periodicity_variables"))
        columns["variable"] = [names] * len(changes)
    for other, positions in (*zip(others, points, strict=True), *((b, lower) for b in beside)):
        column = f"{other}_" if other in columns or other in _COLUMNS else other
        columns[column] = labels_of(ds, other)[positions]
    values = labels_of(ds, dim)
    columns["lower"], columns["upper"] = values[lower], values[upper]
    columns["before"] = [change.before.name for change in changes]
    columns["after"] = [change.after.name for change in changes]
    columns["kind"] = [change.kind for change in changes]
    return pd.DataFrame(columns)


def _runs(described: Described, sizes: dict[Hashable, int]) -> Runs:
    def rows(variable: xr.Variable) -> NDArray[Any]:
        """One for each run. A joint description has levels for each of its series."""
        joined = {d: size for d, size in variable.sizes.items() if d not in sizes}
        values = strip_units(variable)[0].set_dims(sizes | joined).to_numpy()
        return np.reshape(values, (math.prod(sizes.values()), math.prod(joined.values())))

    attrs = described.fields["regime"].attrs
    levels = [
        Levels(
            np.hstack([rows(level) for level in own], dtype=float), stored.read_turn(attrs, name)
        )
        for name, own in described.levels.items()
    ]
    fields = {field: rows(variable)[:, 0] for field, variable in described.fields.items()}
    return (Branches if fields.keys() >= set(BRANCH_FIELDS) else Runs)(attrs, fields, levels)
