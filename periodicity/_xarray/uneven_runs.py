"""The runs in labelled data with uneven steps: which stamps each has, and what step they need."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._resample.grid import Extent, breaks_down, choose_step
from periodicity._resample.joins import are_joined
from periodicity._resample.peaks import narrowest_peak
from periodicity._resample.stamps import Floats, chronological
from periodicity._xarray.calls import load_together

_CHUNK_BYTES = 2**27


@dataclass(frozen=True)
class UnevenRuns:
    """Variables whose runs have the same stamps."""

    variables: dict[Hashable, xr.Variable]
    offsets: xr.Variable  # with the time last, and NaN where a run has no sample
    time: Hashable

    @property
    def rows(self) -> Floats:
        return self.offsets.values.reshape(-1, self.offsets.shape[-1])

    @cached_property
    def runs(self) -> list[Floats]:
        return [row[chronological(row, f"the time {self.time!r}")] for row in self.rows]

    def narrowest_peak(self, is_chosen: NDArray[np.bool_], with_ends: bool) -> float:
        """Read the values of the chosen runs, which lazy data are spared as long as possible."""
        if not is_chosen.any():
            return math.inf
        *dims, dim = self.offsets.dims
        chosen = xr.Variable(dims, is_chosen.reshape(self.offsets.shape[:-1]))
        box = dict(zip(dims, map(np.unique, np.argwhere(chosen.values).T), strict=True))
        offsets = self.offsets.where(chosen).isel(box)
        parts = [v.isel(box, missing_dims="ignore") for v in self.variables.values()]
        widths = [
            xr.apply_ufunc(
                narrowest_peak,
                with_whole_series(part, dim, part.sizes[dim] * part.dtype.itemsize),
                offsets,
                kwargs={"with_ends": with_ends},
                input_core_dims=[[dim], [dim]],
                dask="parallelized",
                output_dtypes=[np.float64],
            )
            for part in parts
        ]
        load_together(widths)
        return min((width.values.min(initial=math.inf) for width in widths), default=math.inf)


def by_own_stamps(
    variables: dict[Hashable, xr.Variable], offsets: xr.Variable, dim: Hashable, time: Hashable
) -> list[UnevenRuns]:
    """Give each run of an outer join its own stamps back. All other variables keep `offsets`."""
    known = {
        name: variable.notnull().transpose(..., dim)
        for name, variable in variables.items()
        if offsets.ndim == 1 and variable.chunks is None
    }
    if not are_joined(is_known.values for is_known in known.values()):
        return [UnevenRuns(variables, offsets, time)]
    groups = []
    for name, is_known in known.items():
        for other in is_known.dims[:-1]:  # The series of one run can share their splines' work.
            if is_known.size and (is_known == (first := is_known.isel({other: 0}))).all():
                is_known = first
        own = offsets.where(is_known).transpose(..., dim)
        groups.append(UnevenRuns({name: variables[name]}, own, time))
    lazy = {name: variable for name, variable in variables.items() if name not in known}
    return [*groups, UnevenRuns(lazy, offsets, time)] if lazy else groups


def step_for(groups: list[UnevenRuns], extent: Extent) -> float:
    """Choose one step for all the runs."""
    runs = [run for group in groups for run in group.runs]

    def narrowest(chosen: list[int], with_ends: bool) -> float:
        ends = np.cumsum([len(group.runs) for group in groups])
        masks = np.split(np.isin(range(len(runs)), chosen), ends[:-1])
        pairs = zip(groups, masks, strict=True)
        return min(group.narrowest_peak(mask, with_ends) for group, mask in pairs)

    were_stopped = [breaks_down(row) for group in groups for row in group.rows]
    return choose_step(runs, were_stopped, narrowest, extent)


def with_whole_series(values: xr.Variable, dim: Hashable, bytes_each: int) -> xr.Variable:
    """A spline needs its whole series, and the result, of `bytes_each`, may be much longer."""
    if values.chunks is None:
        return values
    chunks = {axis: -1 if d == dim else "auto" for axis, d in enumerate(values.dims)}
    growth = max(bytes_each / (values.sizes[dim] * values.dtype.itemsize), 1)
    largest = np.prod([max(sizes) for sizes in values.chunk({dim: -1}).chunks or ()])
    if largest * values.dtype.itemsize * growth > _CHUNK_BYTES and values.dtype != object:
        limit = _CHUNK_BYTES / growth
        values = values.copy(data=values.data.rechunk(chunks, block_size_limit=limit))
    return values.chunk({dim: -1})
