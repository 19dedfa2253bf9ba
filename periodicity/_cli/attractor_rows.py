"""The result of `attractors` as a table: a row for each attractor at each set of parameters."""

import math
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._cli.rows import Table, label_name, plain, units_of
from periodicity._engine.description import LEVELS
from periodicity._sweeps.attractors.labels import ABSENT, ATTRACTOR, DESCRIBED_FIELDS
from periodicity._xarray.stored import read_names

OPEN = "open"
_FIELDS = ("regime", "fraction", "fraction_error", *DESCRIBED_FIELDS, "example")


class AttractorRows:
    """Open runs get a row too, with the number -1, so that the fractions add up to 1."""

    def __init__(self, results: xr.Dataset) -> None:
        arrays = [results.variables[name] for name in results.data_vars]
        shared = {array.attrs["periodicity_field"]: array for array in arrays}
        self.parameters = {d: n for d, n in shared["regime"].sizes.items() if d != ATTRACTOR}
        self.units = units_of(shared["period"])
        self.cells = math.prod(self.parameters.values())
        basin = shared["basin"].transpose(*self.parameters, ...).to_numpy().reshape(self.cells, -1)
        self.starts, self.open_runs = basin.shape[1], (basin < 0).sum(axis=1)

        self._fields = {name: self._by_cell(shared[name]) for name in _FIELDS if name in shared}
        self.fields = list(self._fields)
        self.levels: dict[str, list[str]] = {}
        for array in arrays:
            if (field := array.attrs["periodicity_field"]) in LEVELS:
                for series, values in self._series(results, array):
                    self._fields[name := f"{series}_{field}"] = values
                    self.levels.setdefault(field, []).append(name)

        names = list(dict.fromkeys([*self.parameters, *results.coords]))
        self._labels = {
            label_name(name, names, self._fields): label.set_dims(self.parameters).values.ravel()
            for name in names
            if (label := results[name].variable).ndim and set(label.dims) <= self.parameters.keys()
        }
        self.labels = list(self._labels)
        self.regimes = self._fields["regime"]
        self._rows = np.argwhere(np.column_stack([self.regimes != ABSENT, self.open_runs > 0]))

    def _by_cell(self, array: xr.Variable) -> NDArray[Any]:
        values = array.transpose(*self.parameters, ATTRACTOR).to_numpy()
        return values.reshape(self.cells, array.sizes[ATTRACTOR])

    def _series(self, results: xr.Dataset, level: xr.Variable) -> Iterator[tuple[str, Any]]:
        (variable,) = read_names(level.attrs, "periodicity_variables")
        joint: list[Hashable] = [d for d in level.dims if d not in (ATTRACTOR, *self.parameters)]
        for index in np.ndindex(*(level.sizes[dim] for dim in joint)):
            point = dict(zip(joint, index, strict=True))
            where = ", ".join(f"{dim}={plain(results[dim].values[i])}" for dim, i in point.items())
            yield f"{variable}[{where}]" if where else variable, self._by_cell(level.isel(point))

    def __len__(self) -> int:
        return len(self._rows)

    def between(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        for cell, number in self._rows[start:stop].tolist():
            row = {name: plain(label[cell]) for name, label in self._labels.items()}
            if number < self.regimes.shape[1]:
                own = {name: plain(values[cell, number]) for name, values in self._fields.items()}
                yield row | {ATTRACTOR: number} | own
            else:
                share = float(self.open_runs[cell] / self.starts)
                error = math.sqrt(share * (1 - share) / self.starts)
                own = {"regime": OPEN, "fraction": share, "fraction_error": error}
                yield row | {ATTRACTOR: -1} | dict.fromkeys(self._fields) | own

    def table(self) -> Table:
        units = {"units": self.units}
        records = (row | units for row in self.between(0, len(self)))
        return Table([*self.labels, ATTRACTOR, *self._fields, *units], records)
