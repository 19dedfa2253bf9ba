"""The names, dimensions and attributes of what `attractors` returns."""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.analyses import EXTREMUM
from periodicity._engine.description import DETAIL_FIELDS, LEVELS
from periodicity._sweeps.attractors.portraits import EXTREMA, Portrait
from periodicity._sweeps.attractors.reading import series_counts
from periodicity._sweeps.attractors.space import Positions
from periodicity._xarray import stored
from periodicity._xarray.steps import steps_of
from periodicity._xarray.verdicts import Job, Output

ATTRACTOR, POINT = "attractor", "point"
ABSENT = "absent"
OWN_FIELDS = {
    "basin": "attractor that the run has reached",
    "fraction": "share of the starts",
    "fraction_error": "standard error of the share",
    "example": "position of a typical run among the starts",
}
SHAPE_FIELDS = {"path": "points on the attractor", "maxima": "maxima", "minima": "minima"}
DESCRIBED_FIELDS = ("regime", "period", "cycles", "frequency", "rate", "locking", *DETAIL_FIELDS)

_MOST_POINTS, _FEWEST_POINTS = 1024, 64
_POINTS_OF_ALL = 2**21  # for each attractor, over all parameters and series


class Layout:
    """The sweep of one job, as a row of starts for each ensemble."""

    def __init__(
        self,
        job: Job,
        over: list[Hashable],
        bound: float | None,
        prefix: str | None,
        names_variables: bool,
        children: Sequence[Hashable],
    ) -> None:
        self.job, self.bound, self._over = job, bound, over
        self.parameters = {d: size for d, size in job.group.sweep.items() if d not in over}
        self.sweep = self.parameters | {d: job.group.sweep[d] for d in over}
        self.cells = math.prod(self.parameters.values())
        self.starts = math.prod(self.sweep.values()) // self.cells
        share = _POINTS_OF_ALL // (self.cells * sum(series_counts(job)))
        self.points = min(max(share, _FEWEST_POINTS), _MOST_POINTS)

        self._frame = job.ds.drop_vars(list(job.ds.data_vars)).drop_dims([job.dim], errors="ignore")
        shared = [*OWN_FIELDS, *(field for field in DESCRIBED_FIELDS if field in job.fields)]
        shared += [stored.STEP] if job.settings.discrete else []
        self._names = {Output(field): stored.result_name(field, None, prefix) for field in shared}
        for i, member in enumerate(job.group.members):
            for field in (*LEVELS, *SHAPE_FIELDS):
                variable = member.name if names_variables else None
                self._names[Output(field, i)] = stored.result_name(field, variable, prefix)
        taken = [*self._frame.variables, *self.sweep, *job.options.joint_dims, *children]
        stored.check_axes((ATTRACTOR, POINT, EXTREMUM), taken)
        stored.check_free(self._names.values(), taken)

    def by_cell(self, variable: xr.Variable) -> NDArray[Any]:
        """Return the values with the axes (ensemble, start), and then any others."""
        values = variable.transpose(*self.sweep, ...).to_numpy()
        return np.reshape(values, (self.cells, self.starts, *values.shape[len(self.sweep) :]))

    def over_sweep(self, by_cell: NDArray[Any]) -> xr.Variable:
        return xr.Variable(self.sweep, by_cell.reshape(tuple(self.sweep.values())))

    def labelled(
        self,
        described: Mapping[Output, xr.Variable],
        cells: Sequence[Sequence[Portrait]],
        numbers: Sequence[Positions],
    ) -> xr.Dataset:
        """Return the result. `described` has the fields of each run, `cells` the attractors."""
        count = max(own.max(initial=-1) for own in numbers) + 1
        placed = {
            (number, cell): portrait
            for cell, portraits in enumerate(cells)
            for number, portrait in zip(numbers[cell].tolist(), portraits, strict=True)
        }
        fields = dict(self._counted(placed, count, described[Output("regime")]))
        fields |= self._described(placed, count, described)
        fields |= self._shapes(placed, count, described)
        call: dict[str, Any] = {"periodicity_over": json.dumps([str(name) for name in self._over])}
        call |= {} if self.bound is None else {"bound": self.bound}
        results = {}
        for output, name in self._names.items():
            if output.field == stored.STEP:
                steps = steps_of([self.job], name)
                results[name] = steps.isel(dict.fromkeys(self._over, 0))
                continue
            results[name] = fields[output]
            results[name].attrs |= {"periodicity_field": output.field, "periodicity_name": name}
            results[name].attrs |= call
        frame = self._frame.assign_coords({ATTRACTOR: np.arange(count)}).assign(results)
        frame.encoding = {}
        used = {dim for variable in results.values() for dim in variable.dims}
        return frame.drop_dims([dim for dim in frame.dims if dim not in used])

    def _counted(
        self, placed: Mapping[tuple[int, int], Portrait], count: int, like: xr.Variable
    ) -> Iterator[tuple[Output, xr.Variable]]:
        basin = np.full((self.cells, self.starts), -1, np.int64)
        example = np.full((count, self.cells), -1, np.int64)
        fraction = np.zeros((count, self.cells))
        for (number, cell), portrait in placed.items():
            basin[cell, portrait.members] = number
            example[number, cell] = portrait.example
            fraction[number, cell] = len(portrait.members) / self.starts
        error = np.sqrt(fraction * (1 - fraction) / self.starts)
        variables = [self.over_sweep(basin).transpose(*self.job.group.sweep)]
        variables += [self._over_attractors(values) for values in (fraction, error, example)]
        for (field, long_name), variable in zip(OWN_FIELDS.items(), variables, strict=True):
            variable.attrs = like.attrs | {"long_name": long_name}
            yield Output(field), variable

    def _described(
        self,
        placed: Mapping[tuple[int, int], Portrait],
        count: int,
        described: Mapping[Output, xr.Variable],
    ) -> dict[Output, xr.Variable]:
        fields = {}
        for output in self._names.keys() & described.keys():
            variable = described[output].transpose(*self.sweep, ...)
            runs = self.by_cell(variable)
            blank = {"U": ABSENT, "i": 0, "m": "NaT"}.get(runs.dtype.kind, np.nan)
            values = np.full((count, self.cells, *runs.shape[2:]), blank, runs.dtype)
            for (number, cell), portrait in placed.items():
                if not len(portrait.best) and runs.dtype.kind != "U":
                    continue
                if output.field == "rate":  # Each run gives only an estimate, or none.
                    known = (own := runs[cell, portrait.best])[np.isfinite(own)]
                    values[number, cell] = np.median(known) if known.size else np.nan
                elif output.field == "regime" and not len(portrait.best):
                    values[number, cell] = "diverging"
                else:
                    values[number, cell] = runs[cell, portrait.example]
            fields[output] = self._over_attractors(values, *variable.dims[len(self.sweep) :])
            fields[output].attrs, fields[output].encoding = variable.attrs, variable.encoding
        return fields

    def _shapes(
        self,
        placed: Mapping[tuple[int, int], Portrait],
        count: int,
        described: Mapping[Output, xr.Variable],
    ) -> dict[Output, xr.Variable]:
        counts = series_counts(self.job)
        points = max((len(portrait.path) for portrait in placed.values()), default=0)
        paths = np.full((count, self.cells, sum(counts), max(points, 1)), np.nan)
        maxima, minima = np.full((2, count, self.cells, sum(counts), EXTREMA), np.nan)
        for place, portrait in placed.items():
            paths[place][:, : len(portrait.path)] = portrait.path.T
            maxima[place], minima[place] = portrait.extrema.swapaxes(1, 2)
        fields = {}
        for i, first in enumerate(np.cumsum([0, *counts[:-1]])):
            joint = self.job.joint_sizes(i)
            for field, values in zip(SHAPE_FIELDS, (paths, maxima, minima), strict=True):
                # Of a complex series, these are the real parts, as its levels are.
                own = values[:, :, first : first + math.prod(joint.values())]
                own = own.reshape(count, self.cells, *joint.values(), values.shape[-1])
                variable = self._over_attractors(
                    own, *joint, POINT if field == "path" else EXTREMUM
                )
                variable.attrs = described[Output("minimum", i)].attrs | {
                    "long_name": SHAPE_FIELDS[field]
                }
                fields[Output(field, i)] = variable
        return fields

    def _over_attractors(self, values: NDArray[Any], *dims: Hashable) -> xr.Variable:
        shape = (len(values), *self.parameters.values(), *values.shape[2:])
        return xr.Variable((ATTRACTOR, *self.parameters, *dims), values.reshape(shape))
