"""Find in the data what the flags name."""

import re
from collections.abc import Hashable, Sequence

import numpy as np
import xarray as xr

from periodicity._cli.inputs import as_timedeltas
from periodicity._engine.messages import warn
from periodicity._xarray.groups import series_names


def select(
    ds: xr.Dataset, dim: str, names: list[str] | None, named: Sequence[object]
) -> xr.Dataset:
    """Keep the variables in `names` and every coordinate. Parameters in `named` become such."""
    if not ds.data_vars:
        raise ValueError("found no variables; if they are in a group, name that with --group")
    if dim in ds.variables and dim not in ds.dims and ds.variables[dim].ndim:
        ds = _along(ds, dim)
    if dim not in ds.dims:
        raise ValueError(
            f"{dim!r} is not a dimension; name that of time with --dim, one of {list(ds.dims)}"
        )
    ds = ds.set_coords([n for n in named if n in ds.data_vars and dim not in ds.variables[n].dims])
    if not names:
        return ds
    available = dict.fromkeys(series_names(ds, dim))
    if unknown := [name for name in names if name not in available]:
        raise ValueError(
            f"--var {unknown[0]!r} is no numeric variable along {dim!r}; "
            f"choose from {list(available)}"
        )
    return ds[list(dict.fromkeys(names))]


def starts_in(ds: xr.Dataset, over: list[str] | None) -> list[Hashable]:
    """Return the variables that say where each run began, which a picture of basins needs."""
    dims = {name: set(ds.variables[name].dims) for name in ds.data_vars} if over else {}
    return [name for name, own in dims.items() if own and own <= set(over or ())]


def _along(ds: xr.Dataset, name: str) -> xr.Dataset:
    """Make a dimension of a variable such as time(step) or time(run, step)."""
    times = ds.variables[name].to_base_variable()
    if times.ndim == 1:
        return ds.swap_dims({times.dims[0]: name})

    def advance(dim: Hashable) -> tuple[float, int]:
        """Times nearly always rise along their own dimension, and seldom from run to run."""
        stamps = np.moveaxis(times.values, times.get_axis_num(dim), 0)
        rises, others = (stamps[1:] > stamps[:-1]).sum(), (stamps[1:] <= stamps[:-1]).sum()
        return rises / (rises + others + 1), len(stamps)

    steps = max(times.load().dims, key=advance)
    times.dims = tuple(name if dim == steps else dim for dim in times.dims)
    ds = ds.drop_vars([name, steps], errors="ignore").rename_dims({steps: name})
    return ds.assign_coords({name: times})


def forcing_in(ds: xr.Dataset, dim: str, forcing: float | str | None) -> object:
    """Return the variable of this name, or else the duration as it is."""
    if forcing in ds.variables:
        periods, times = ds[forcing], ds.variables.get(dim)
        if times is not None and times.dtype.kind in "mMO":
            return periods.copy(data=as_timedeltas(periods.variable).data)
        units = periods.attrs.get("units"), None if times is None else times.attrs.get("units")
        if None not in units and str(units[0]) != str(units[1]).partition(" since ")[0]:
            warn(f"{forcing!r} is in {units[0]}, but was taken to be in {units[1]}, as the time is")
        return periods
    if isinstance(forcing, str) and forcing.isidentifier() and not re.match(r"PT?\d", forcing):
        raise ValueError(
            f"--forcing {forcing!r} is neither a duration nor a variable; "
            f"choose from {_parameters(ds, [dim])}"
        )
    return forcing


def check_parameter(ds: xr.Dataset, name: str, judged: Sequence[Hashable]) -> None:
    """Refuse --transitions before the long part."""
    if name not in (parameters := _parameters(ds, judged)):
        remedy = f"choose from {parameters}" if parameters else "it takes a sweep of several runs"
        raise ValueError(f"--transitions {name!r} is not a parameter of the sweep; {remedy}")


def _parameters(ds: xr.Dataset, judged: Sequence[Hashable]) -> list[Hashable]:
    dims = [dim for dim in ds.dims if dim not in judged]
    along = [name for name in ds.coords if ds.variables[name].dims in [(dim,) for dim in dims]]
    return list(dict.fromkeys([*dims, *along]))
