"""Put labelled data on an even time axis."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.angles import checked_turn
from periodicity._engine.messages import Mention, Message
from periodicity._resample.grid import SNAP, Extent, checked_step, grid_size, warn_of_gaps
from periodicity._resample.joins import warn_of_holes
from periodicity._resample.solutions import stack_runs
from periodicity._resample.splines import interpolate, resampled_dtype
from periodicity._resample.stamps import Floats
from periodicity._xarray.blocks import is_in_memory
from periodicity._xarray.containers import assemble, datasets_of, without_results
from periodicity._xarray.durations import to_seconds
from periodicity._xarray.groups import with_numpy_dtype
from periodicity._xarray.quantities import difference_in, is_quantity, restore_units, strip_units
from periodicity._xarray.time_axis import elapsed, first_uneven
from periodicity._xarray.uneven_runs import UnevenRuns, by_own_stamps, step_for, with_whole_series

T = TypeVar("T", xr.DataArray, xr.Dataset, xr.DataTree)


def from_runs(runs: Any, *, step: float | None = None, **coords: Any) -> xr.DataArray:
    """Put runs with steps and lengths of their own on one even grid.

    Parameters
    ----------
    runs : iterable
        Results of `scipy.integrate.solve_ivp`, or pairs ``(t, y)``. ``y`` is one series, or has
        a row for each variable; a column for each, as from ``odeint``, works if the shape leaves
        no doubt. None stands for a run without a result. Lists may be nested, with one level
        for each parameter. A single run needs no list.
    step : float, optional
        The step of the grid. By default it follows the solver's short steps, or, if that would
        give too many values, it is the longest that keeps every peak.
    **coords : array_like
        The values of each parameter of the sweep, such as ``mu=mus``. Several parameters span a
        grid in which the last varies fastest, as in `itertools.product`, or else each has one
        value for each run. ``variable=["x", "v"]`` names the variables.

    Returns
    -------
    xarray.DataArray
        With the dimensions of the sweep, ``variable`` and ``time``. Without parameters, or if
        they span no grid, the sweep's dimension is ``run``. A run is NaN where it has no data,
        as after it failed. Values come from a solution's dense output if it has one and
        ``t`` and ``y`` were not edited, and otherwise from cubic splines that do not ring at jumps.

    Raises
    ------
    ValueError
        If the runs do not fit each other or the parameters, or if keeping every peak would take
        more than 50 million values and more than 20 times as many as there are.

    Warns
    -----
    UserWarning
        If a run failed, or has a gap in its times.

    Examples
    --------
    >>> from scipy.integrate import solve_ivp
    >>> def van_der_pol(t, y, mu):
    ...     return y[1], mu * (1 - y[0] ** 2) * y[1] - y[0]
    >>> mus = [1.0, 2.0]
    >>> solutions = [solve_ivp(van_der_pol, (0, 150), [2, 0], args=[mu], rtol=1e-6) for mu in mus]
    >>> sweep = from_runs(solutions, mu=mus, variable=["x", "v"])
    >>> sweep.dims
    ('mu', 'variable', 'time')
    >>> sweep.sel(variable="x").periodicity.classify(transient="auto").period.values.round(2)
    array([6.66, 7.63])
    """
    return xr.DataArray(*stack_runs(runs, step, coords))


def resample(
    obj: T, dim: Hashable = "time", time: Hashable | None = None, step: Any = None, wrap: Any = None
) -> T:
    datasets = datasets_of(obj)
    if not any(dim in ds.dims for ds in datasets):
        dims = list(dict.fromkeys(d for ds in datasets for d in ds.dims))
        raise ValueError(f"dim={dim!r} is not a dimension; pass that of time, one of {dims}")
    if isinstance(wrap, Mapping):
        known = {name for ds in datasets for name in ds.variables}
        if isinstance(obj, xr.DataArray) and obj.name in wrap:
            known.add(obj.name)
        if unknown := [name for name in wrap if name not in known]:
            raise ValueError(f"wrap names {unknown[0]!r}, which is no variable; correct the name")
    time = dim if time is None else time
    if isinstance(obj, xr.DataTree):
        datasets = [
            _with_times(ds, node, dim, time) for ds, node in zip(datasets, obj.subtree, strict=True)
        ]
    parts = [
        _read(without_results(ds), dim, time, keeps_even=step is None) if dim in ds.dims else ds
        for ds in datasets
    ]
    steps = _steps([part for part in parts if isinstance(part, _Uneven)], step)
    even = [
        _resample(part, dim, time, steps[part], wrap) if isinstance(part, _Uneven) else part
        for part in parts
    ]
    return cast(T, assemble(obj, even))


def _with_times(ds: xr.Dataset, node: xr.DataTree, dim: Hashable, time: Hashable) -> xr.Dataset:
    """Lend a node the times of an ancestor, since xarray hands down only indexes."""
    if dim in ds.dims and isinstance(time, str) and time not in ds.variables:
        for parent in node.parents:
            if time in parent.variables:
                return ds.assign_coords({time: parent.variables[time]})
    return ds


@dataclass(frozen=True, eq=False)
class _Uneven:
    """A Dataset that waits for its step."""

    ds: xr.Dataset  # without the times
    attrs: Mapping[Hashable, Any]  # of the times
    clock: _Clock
    groups: list[UnevenRuns]
    extent: Extent


def _read(ds: xr.Dataset, dim: Hashable, time: Hashable, keeps_even: bool) -> xr.Dataset | _Uneven:
    """Return the result, if there is nothing to interpolate, or else what that takes."""
    if not isinstance(time, Hashable) or time not in ds.variables or dim not in ds[time].dims:
        along = [name for name in ds.coords if dim in ds.variables[name].dims]
        raise ValueError(
            f"there are no times named {time!r} along {dim!r}; pass the name of the variable that "
            "holds them as time" + (f", such as {along[0]!r}" if along else "")
        )
    original = ds.variables[time].to_base_variable()
    clock = _Clock.of(ds.variables[time], dim, time)
    stamps = clock.stamps
    if keeps_even and stamps.ndim == 1 and first_uneven(stamps) is None:
        if len(stamps) > 1 and stamps[-1] < stamps[0]:
            ds = ds.isel({dim: slice(None, None, -1)})
        for variable in ds.data_vars.variables.values():
            if dim in variable.dims and is_in_memory(variable):
                _warn_of_holes(_plain(variable), dim)
        if time == dim:
            return ds.copy()
        return ds.set_coords([time]).assign_coords({dim: ds.variables[time]})

    offsets = xr.Variable(clock.dims, clock.offsets())
    bounds = str(original.attrs.get("bounds", "")).split()  # They belong to the old steps.
    ds = ds.drop_vars([name for name in {dim, time, *bounds} if name in ds.variables])
    along_dim = {name: _plain(v) for name, v in _along(ds, dim).items()}
    sizes = [np.prod(list({**original.sizes, **v.sizes}.values())) for v in along_dim.values()]
    values = int(sum(sizes))
    extent = Extent(np.nanmax(offsets.values), values // offsets.sizes[dim], values)
    return _Uneven(ds, original.attrs, clock, by_own_stamps(along_dim, offsets, dim, time), extent)


def _steps(parts: list[_Uneven], given: Any) -> dict[_Uneven, float]:
    """Nodes with the same times get the same step, whatever their values, and so stay aligned."""
    if given is not None:
        return {part: part.clock.whole_ticks(part.clock.to_number(given), False) for part in parts}
    steps: dict[_Uneven, float] = {}
    for part in parts:
        if part not in steps:
            alike = [other for other in parts if other is part or other.clock.is_like(part.clock)]
            groups = [group for other in alike for group in other.groups if group.variables]
            extent = max(other.extent for other in alike)
            step = part.clock.whole_ticks(step_for(groups or part.groups, extent), True)
            steps |= dict.fromkeys(alike, step)
    return steps


def _resample(part: _Uneven, dim: Hashable, time: Hashable, length: float, wrap: Any) -> xr.Dataset:
    ds, clock, groups = part.ds, part.clock, part.groups
    size = grid_size(part.extent, length)
    warn_of_gaps([run for group in groups for run in group.runs])

    variables, along_dim = dict(ds.variables), _along(ds, dim)
    for group in groups:
        positions = group.offsets / length
        for name in group.variables:
            is_label = name in ds.coords
            turn = wrap.get(name) if isinstance(wrap, Mapping) else None if is_label else wrap
            variables[name] = _interpolated(along_dim[name], positions, dim, size, turn)
    attrs = {key: value for key, value in part.attrs.items() if key != "bounds"}
    if clock.units is not None:
        attrs["units"] = clock.units
    axis = xr.Variable((dim,), clock.grid(length, size), attrs)
    # The indexes of the sweep stay as they are.
    kept = ds.drop_vars(list(along_dim)).coords
    labels = {name: variables[name] for name in along_dim if name in ds.coords}
    result = xr.Dataset({name: variables[name] for name in ds.data_vars}, kept, ds.attrs)
    return result.assign_coords(labels | {dim: axis, time: axis})


def _along(ds: xr.Dataset, dim: Hashable) -> dict[Hashable, xr.Variable]:
    return {name: v.to_base_variable() for name, v in ds.variables.items() if dim in v.dims}


def _plain(variable: xr.Variable) -> xr.Variable:
    return with_numpy_dtype(strip_units(variable)[0])


def _warn_of_holes(values: xr.Variable, dim: Hashable, is_padding: Any = False) -> None:
    if values.dtype.kind in "fc":
        warn_of_holes((values.notnull() | is_padding).transpose(..., dim).values)


def _interpolate_lazy_block(values: NDArray[Any], times: Floats, **options: Any) -> NDArray[Any]:
    if values.dtype.kind in "fc":
        warn_of_holes(~np.isnan(values) | np.isnan(times))
    return interpolate(values, times, **options)


def _interpolated(
    variable: xr.Variable, positions: xr.Variable, dim: Hashable, size: int, turn: Any
) -> xr.Variable:
    values, units = strip_units(variable)
    values = with_numpy_dtype(values)
    turn = difference_in(units, turn, "wrap") if is_quantity(turn) else turn
    turn = checked_turn(turn, values.dtype)
    dtype = resampled_dtype(values.dtype)
    if values.chunks is None:
        _warn_of_holes(values, dim, positions.isnull())
    even = xr.apply_ufunc(
        interpolate if values.chunks is None else _interpolate_lazy_block,
        with_whole_series(values, dim, size * dtype.itemsize),
        positions,
        kwargs={"size": size, "turn": turn},
        input_core_dims=[[dim], [dim]],
        output_core_dims=[[dim]],
        exclude_dims={dim},
        dask="parallelized",
        output_dtypes=[dtype],
        dask_gufunc_kwargs={"output_sizes": {dim: size}},
    ).transpose(..., *variable.dims)
    # The encoding stays behind: its chunks and its packing into integers no longer fit.
    return xr.Variable(even.dims, restore_units(even.data, variable), variable.attrs)


@dataclass(frozen=True)
class _Clock:
    """Converts between time stamps and numbers: seconds for dates, else the stamps' own unit."""

    stamps: NDArray[Any]
    dims: tuple[Hashable, ...]  # with the time last
    start: Any
    units: str | None
    zone: Any = None

    @classmethod
    def of(cls, variable: xr.Variable, dim: Hashable, name: Hashable) -> _Clock:
        plain, units = strip_units(variable)
        plain, zone = plain.transpose(..., dim).compute(), None
        stamps = plain.to_numpy()
        if plain.ndim == 1 and plain.dtype.kind in "MO":
            index = plain.to_index()
            if isinstance(index, pd.PeriodIndex):
                stamps = index.to_timestamp().to_numpy()
            elif isinstance(index, pd.DatetimeIndex) and index.tz is not None:
                stamps, zone = index.tz_convert(None).to_numpy(), index.tz
        known = stamps[~pd.isna(stamps)]
        if len(known) == 0:
            raise ValueError(f"the time {name!r} has no values, so there is nothing to resample")
        if stamps.dtype.kind not in "iufmM" and not hasattr(known[0], "calendar"):
            raise TypeError(
                f"{name!r} holds labels such as {known[0]!r}, not times; "
                "convert it to numbers or dates"
            )
        return cls(stamps, plain.dims, known.min(), units, zone)

    @property
    def _ticks(self) -> list[str]:
        """The resolutions that a grid of dates may have, from the stamps' own to the finest."""
        if self.stamps.dtype.kind == "O":
            return ["us"]
        own = np.datetime_data(self.stamps.dtype)[0]
        # Nanoseconds would not hold every date that a coarser unit does.
        return ["ns"] if own == "ns" else ["s", "ms", "us"][["s", "ms", "us"].index(own) :]

    @property
    def _is_numeric(self) -> bool:
        return self.stamps.dtype.kind in "iuf"

    def is_like(self, other: _Clock) -> bool:
        own, others = (xr.Variable(clock.dims, clock.stamps) for clock in (self, other))
        return own.dtype == others.dtype and bool(own.equals(others))

    def offsets(self) -> Floats:
        """Return the time since the earliest stamp, and NaN for padding."""
        is_known = ~pd.isna(self.stamps)
        offsets = np.full(self.stamps.shape, np.nan)
        offsets[is_known] = elapsed(np.insert(self.stamps[is_known], 0, self.start))[1:]
        return offsets if self._is_numeric else offsets / _per_second(self._ticks[0])

    def to_number(self, step: Any) -> float:
        if isinstance(step, xr.DataArray) and step.ndim == 0:
            step = step.compute().data[()]
        if not self._is_numeric:
            return checked_step(to_seconds(step, "step"))
        return checked_step(difference_in(self.units, step, "step") if is_quantity(step) else step)

    def whole_ticks(self, step: float, is_chosen: bool) -> float:
        """Round a step to one that the stamps' type can repeat exactly."""
        if self._is_numeric:
            is_rounded = is_chosen and self.stamps.dtype.kind != "f" and step >= 100
            return float(round(step)) if is_rounded else step
        rate = _per_second(self._ticks[-1])
        if round(step * rate) == 0 and not is_chosen:
            raise ValueError(
                Message(
                    Mention("step"),
                    f" is under 1 {self._ticks[-1]}, too short for dates; lengthen it",
                )
            )
        return max(round(step * rate), 1) / rate

    def grid(self, step: float, size: int) -> Any:
        if self._is_numeric:
            if self.stamps.dtype.kind != "f" and step.is_integer():  # Floats would round long ones.
                return int(self.start) + int(step) * np.arange(size, dtype=np.int64)
            return float(self.start) + step * np.arange(size)
        counts = {tick: step * _per_second(tick) for tick in self._ticks}
        whole = (
            tick
            for tick, count in counts.items()
            if abs(count - round(count)) < SNAP * min(count, 1)
        )
        tick = next(whole, self._ticks[-1])
        offsets = (round(counts[tick]) * np.arange(size)).astype(f"m8[{tick}]")
        if self.stamps.dtype.kind == "O":
            return self.start + offsets.astype(timedelta)
        dates = self.start + offsets
        return (
            dates if self.zone is None else pd.DatetimeIndex(dates, tz="UTC").tz_convert(self.zone)
        )


def _per_second(tick: str) -> float:
    return {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9}[tick]
