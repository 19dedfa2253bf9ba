"""Results as a table with one row per series."""

import json
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS, LEVELS
from periodicity._engine.result import FIELDS
from periodicity._xarray.stored import STEP


class Table(NamedTuple):
    columns: list[str]
    records: Iterable[dict[str, Any]]


class Verdict(NamedTuple):
    """The results of one variable, or of several jointly, over a sweep."""

    variable: str
    results: dict[str, xr.Variable]


class Rows:
    """The rows of loaded results. They are made on demand, since few may be printed."""

    def __init__(self, results: xr.Dataset) -> None:
        # As Variables: to make one DataArray, xarray looks at all the others.
        arrays = [results.variables[name] for name in results.data_vars]
        arrays = [array for array in arrays if array.attrs["periodicity_field"] != STEP]
        self.is_description = arrays[0].attrs.get("periodicity_call") == "describe"
        self.verdicts = _verdicts(arrays)
        self.fields = list(self.verdicts[0].results)
        known = [*(DESCRIPTION_FIELDS if self.is_description else FIELDS), *self.fields]

        # Not `results.dims`, whose order xarray leaves open.
        names = [*(dim for array in arrays for dim in array.dims), *results.coords]
        self._labels = {
            label_name(name, names, known): results[name].variable
            for name in dict.fromkeys(names)
            if results[name].ndim
        }
        self.labels = list(self._labels)

    def __len__(self) -> int:
        return sum(verdict.results["status"].size for verdict in self.verdicts)

    def between(self, start: int, stop: int) -> Iterator[dict[str, Any]]:
        """Yield rows. A label is None where the variable does not have its dimension."""
        for verdict in self.verdicts:
            status = verdict.results["status"]
            columns = {
                name: np.broadcast_to(np.array(None), status.shape)
                if set(label.dims) - set(status.dims)
                else label.set_dims(dict(status.sizes)).values
                for name, label in (self._labels | verdict.results).items()
            }
            for index in range(status.size)[max(start, 0) : max(stop, 0)]:
                cells = {name: plain(column.flat[index]) for name, column in columns.items()}
                yield {"variable": verdict.variable} | cells
            start, stop = start - status.size, stop - status.size

    def table(self) -> Table:
        units = {"units": self.units}
        records = (row | units for row in self.between(0, len(self)))
        return Table(["variable", *self.labels, *self.fields, *units], records)

    @property
    def units(self) -> str | None:
        """The units of the durations."""
        return units_of(self.verdicts[0].results["period"])


def units_of(period: xr.Variable) -> str | None:
    return "s" if period.dtype.kind == "m" else period.attrs.get("units")


def _verdicts(arrays: list[xr.Variable]) -> list[Verdict]:
    by_variables: dict[str, dict[str, xr.Variable]] = {}
    levels: dict[str, dict[str, xr.Variable]] = {}
    for array in arrays:
        field = array.attrs["periodicity_field"]
        found = levels if array.attrs["joint"] and field in LEVELS else by_variables
        found.setdefault(array.attrs["periodicity_variables"], {})[field] = array
    if levels:  # Each member of a joint description gets a row, which repeats what they share.
        (shared,) = by_variables.values()
        by_variables = {key: _side_by_side(shared | own) for key, own in levels.items()}
    return [Verdict(", ".join(json.loads(key)), found) for key, found in by_variables.items()]


def _side_by_side(found: dict[str, xr.Variable]) -> dict[str, xr.Variable]:
    sizes = dict(found[LEVELS[0]].sizes)
    in_order = [field for field in DESCRIPTION_FIELDS | DETAIL_FIELDS if field in found]
    return {field: found[field].set_dims(sizes) for field in in_order}


def table_of(frame: pd.DataFrame) -> Table:
    columns = {str(name): frame[name].to_numpy() for name in frame}
    records = ({name: plain(v[i]) for name, v in columns.items()} for i in range(len(frame)))
    return Table(list(columns), records)


def label_name(name: Hashable, taken: list[Hashable], fields: Iterable[str]) -> str:
    """Keep a sweep over "period" apart from the result of that name."""
    label = str(name)
    while label in ("variable", "units", *fields) or (label != str(name) and label in taken):
        label = f"sweep_{label}"
    return label


def plain(value: Any) -> str | float | int | bool | None:
    """Convert to what JSON can hold: timedeltas to seconds, dates to text, NaN to None."""
    if isinstance(value, np.timedelta64):
        value = value / np.timedelta64(1, "s")
    if isinstance(value, np.datetime64):
        return None if np.isnat(value) else str(np.datetime_as_string(value, unit="auto"))
    if isinstance(value, float | np.floating):
        # By way of its text, float32's 0.1 does not become 0.10000000149.
        return None if np.isnan(value) else str(value) if np.isinf(value) else float(str(value))
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return value if value is None or isinstance(value, int) else str(value)
