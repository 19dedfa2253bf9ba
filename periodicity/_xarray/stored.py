"""The names and attributes of results: the format that docs/results.md describes."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from periodicity._xarray.groups import UNNAMED, Group
from periodicity._xarray.options import Options
from periodicity._xarray.time_scale import TimeScale, read_times

FORMAT = 1


def result_name(field: str, variable: Hashable | None, prefix: str | None) -> str:
    """Return the name of a result; `variable` is None where it needs no mention."""
    stem = field if variable is None else f"{variable}_{field}"
    if not prefix:
        return stem
    return prefix + stem if prefix.endswith("_") else f"{prefix}_{stem}"


def check_prefix(prefix: object) -> None:
    if prefix is not None and not isinstance(prefix, str):
        raise TypeError(f'prefix={prefix!r} is not a string; pass one such as "tested"')


def check_free(names: Iterable[str], taken: Iterable[Hashable]) -> None:
    names, taken = list(names), set(taken)
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f"two variables would both get the result {twice[0]!r}; rename one")
    if clashes := [name for name in names if name in taken]:
        raise ValueError(
            f"the results would replace your own {', '.join(map(repr, clashes))}; "
            'give them other names with a prefix, such as prefix="tested"'
        )


def results_in(ds: xr.Dataset) -> dict[Hashable, xr.Variable]:
    """Return the results among the variables of `ds`.

    xarray hands attributes on to whatever is derived from a result, so only a variable that
    still has the name that it was given counts. One that has become an index is the user's.
    """
    return {
        name: variable
        for name, variable in ds.variables.items()
        if variable.attrs.get("periodicity_name") == str(name) and name not in ds.xindexes
    }


def provenance(
    ds: xr.Dataset, dim: Hashable, group: Group, scale: TimeScale, options: Options
) -> dict[str, Any]:
    """Return the attributes that all the results of `group` share."""
    durations = options.durations(scale) | {"dt": None if options.dt is None else scale.step}
    recorded = {
        "sigma": _sigma(group),
        "rtol": None if options.rtol is None else float(options.rtol),
        **{
            name: f"{value!r}s" if scale.tick and isinstance(value, float) else value
            for name, value in durations.items()
        },
        "near": None if options.near is None else float(options.near),
        "joint": int(bool(options.joint)),
        "joint_dims": _names(options.joint_dims) if options.joint_dims else None,
        "discrete": int(options.discrete),
    }
    return {
        "periodicity_format": FORMAT,
        "periodicity_variables": _names(m.name for m in group.members if m.name != UNNAMED),
        "periodicity_dim": str(dim),
        "periodicity_times": describe_times(ds, dim),
    } | {name: value for name, value in recorded.items() if value is not None}


def describe_times(ds: xr.Dataset, dim: Hashable) -> str:
    """Describe the time axis in words that survive a file, to tell later if it was sliced."""
    size = ds.sizes[dim]
    if dim not in ds.coords or size == 0:
        return f"{size} samples"
    ends = read_times(ds, dim)[0][[0, -1]]
    if ends.dtype.kind == "M":
        ends = np.datetime_as_string(ends, unit="auto")
    elif ends.dtype.kind == "m":
        ends = np.array([f"{seconds}s" for seconds in ends / np.timedelta64(1, "s")])
    elif ends.dtype.kind in "iuf":
        ends = ends.astype(np.float64)
    return f"{size} samples from {ends[0]} to {ends[1]}"


def read_names(attrs: Mapping[Any, Any], key: str) -> list[str]:
    return list(json.loads(attrs.get(key, "[]")))


def _names(names: Iterable[Hashable]) -> str:
    # netCDF 3 has no lists of strings, and the other formats turn a list of one into a string.
    return json.dumps([str(name) for name in names])


def _sigma(group: Group) -> float | str | None:
    """Return the allowance given, if it is one number for the whole group."""
    values = {
        None if s is None else "varies" if s.ndim or s.chunks is not None else float(s.values)
        for s in (member.sigma for member in group.members)
    }
    return values.pop() if len(values) == 1 else "varies"
