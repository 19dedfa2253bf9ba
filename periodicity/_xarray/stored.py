"""The names and attributes of results: the format that docs/results.md describes."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from periodicity._engine.description import LEVELS
from periodicity._engine.messages import Either, Message
from periodicity._engine.options import OPTIONS, Kind
from periodicity._xarray.groups import BY_VARIABLE, UNNAMED, Group
from periodicity._xarray.options import Options
from periodicity._xarray.time_scale import TimeScale, read_times

FORMAT = 1
STEP = "periodicity_step"


def result_name(field: str, variable: Hashable | None, prefix: str | None) -> str:
    """Return the name of a result; `variable` is None where it needs no mention."""
    stem = field if variable is None else f"{variable}_{field}"
    if not prefix:
        return stem
    return prefix + stem if prefix.endswith("_") else f"{prefix}_{stem}"


def check_prefix(prefix: object) -> None:
    if prefix is not None and not isinstance(prefix, str):
        raise TypeError(f'prefix={prefix!r} is not a string; pass one such as "tested"')


def check_axes(axes: Iterable[Hashable], taken: Iterable[Hashable]) -> None:
    """The dimensions that results add take no prefix, so only renaming helps."""
    taken = set(taken)
    for axis in axes:
        if axis in taken:
            raise ValueError(f"the results would replace your own {axis!r}; rename that first")


def check_free(names: Iterable[str], taken: Iterable[Hashable]) -> None:
    names, taken = list(names), set(taken)
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f"two variables would both get the result {twice[0]!r}; rename one")
    if clashes := [name for name in names if name in taken]:
        raise ValueError(
            Message(
                f"the results would replace your own {', '.join(map(repr, clashes))}; ",
                "give them other names with ",
                Either('a prefix, such as prefix="tested"', "--prefix"),
            )
        )


def results_in(ds: xr.Dataset) -> dict[Hashable, xr.Variable]:
    """Return the results among the variables of `ds`.

    xarray hands attributes on to whatever is derived from a result, so only a variable that
    still has the name that it was given counts. One that has become an index is the user's.
    """
    named = {n: v for n, v in ds.variables.items() if v.attrs.get("periodicity_name") == str(n)}
    indexed = set(ds.xindexes) if named else ()
    return {name: variable for name, variable in named.items() if name not in indexed}


def has_attractors(ds: xr.Dataset) -> bool:
    return any(v.attrs.get("periodicity_call") == "attractors" for v in results_in(ds).values())


def results_by_stem(ds: xr.Dataset) -> dict[str, dict[str, xr.Variable]]:
    """Return the results in `ds` by field, for each start that their names have."""
    by_stem: dict[str, dict[str, xr.Variable]] = {}
    for name, variable in results_in(ds).items():
        if variable.attrs["periodicity_format"] > FORMAT:
            raise ValueError(
                f"{name!r} was made by a later version of periodicity; upgrade, or test again"
            )
        field = variable.attrs["periodicity_field"]
        by_stem.setdefault(str(name).removesuffix(field), {})[field] = variable
    return by_stem


def of_member(
    by_stem: Mapping[str, dict[str, xr.Variable]], stem: str, variable: Hashable
) -> dict[str, xr.Variable]:
    """Return a description with the levels of one variable, which a joint one names after it."""
    own = by_stem.get(f"{stem}{variable}_", {})
    return {field: own[field] for field in LEVELS if field in own} | by_stem[stem]


def strays_in(ds: xr.Dataset) -> list[Hashable]:
    """Return the results that only seem to belong with the status beside them.

    The variables of a Dataset share its coordinates. So after ``ds[name] = tested`` each shows the
    results of the first, and any field that only a later one had.
    """
    results = results_in(ds)
    owners = {name: v.attrs.get("periodicity_variables") for name, v in results.items()}

    def is_stray(name: Hashable, attrs: Mapping[Any, Any]) -> bool:
        if attrs["periodicity_field"] == STEP:  # All variables share it.
            return False
        if attrs.get("joint") and attrs["periodicity_field"] in LEVELS:  # Each member has its own.
            return False
        status = str(name).removesuffix(attrs["periodicity_field"]) + "status"
        return bool(owners.get(status, owners[name]) != owners[name])

    return [name for name, variable in results.items() if is_stray(name, variable.attrs)]


def provenance(ds: xr.Dataset, dim: Hashable, scale: TimeScale, options: Options) -> dict[str, Any]:
    """Return the attributes that all the results of a call on `ds` share."""
    attrs: dict[str, Any] = {
        "periodicity_format": FORMAT,
        "periodicity_dim": str(dim),
        "periodicity_times": describe_times(ds, dim),
    }
    for name, value in (vars(options) | options.durations(scale)).items():
        kind = OPTIONS[name].kind
        if value is None or kind is Kind.BY_VARIABLE or not OPTIONS[name].affects_results:
            continue
        if kind is Kind.DURATION:
            attrs[name] = _duration(value, scale)
        elif kind is Kind.DIMENSIONS:
            attrs[name] = int(bool(value))
            if isinstance(value, tuple):
                attrs[f"{name}_dims"] = _names(value)
        else:
            attrs[name] = int(value) if kind in (Kind.FLAG, Kind.COUNT) else float(value)
    return attrs


def call_provenance(
    call: str | None, forcing: xr.Variable | None, scale: TimeScale
) -> dict[str, Any]:
    """Return the attributes that results have if they are not those of the test."""
    attrs: dict[str, Any] = {} if call is None else {"periodicity_call": call}
    if (period := _recorded(forcing)) is not None:
        attrs["forcing"] = _duration(period, scale)
    return attrs


def group_provenance(group: Group) -> dict[str, Any]:
    """Return the attributes that tell the results of `group` from those of other variables."""
    names = (member.name for member in group.members if member.name != UNNAMED)
    attrs: dict[str, Any] = {"periodicity_variables": _names(names)}
    for option in BY_VARIABLE:
        values = {str(m.name): _recorded(getattr(m, option)) for m in group.members}
        if len(distinct := set(values.values())) > 1:
            # Format 1 says no more of sigma. Of other options, a plot needs each member's value.
            given = {name: value for name, value in values.items() if value is not None}
            attrs[option] = "varies" if option == "sigma" else json.dumps(given)
        elif (value := distinct.pop()) is not None:
            attrs[option] = value
    return attrs


def read_turn(attrs: Mapping[Any, Any], variable: Hashable) -> float | None:
    """Return the full turn with which a member of a verdict was tested, if it is an angle."""
    wrap = attrs.get("wrap")
    turn = json.loads(wrap).get(str(variable)) if isinstance(wrap, str) else wrap
    return None if turn is None else float(turn)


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


def _duration(value: float | str, scale: TimeScale) -> float | str:
    return f"{value!r}s" if scale.tick and isinstance(value, float) else value


def _recorded(value: xr.Variable | float | None) -> float | str | None:
    if not isinstance(value, xr.Variable):
        return value
    return "varies" if value.ndim or value.chunks is not None else float(value.values)
