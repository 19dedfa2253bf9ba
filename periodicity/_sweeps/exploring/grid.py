"""The parameters of `explore`: their values, their labels, and which are simulated first."""

from __future__ import annotations

import hashlib
import numbers
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.messages import about
from periodicity._sweeps.parameters import MISSING, ranks_of

Cell: TypeAlias = tuple[int, ...]
"""A position along each parameter that has a list of values."""


class Grid:
    def __init__(self, given: Any, coarse: Any) -> None:
        if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
            raise TypeError(
                "grid must map the names of simulate's arguments to their values, "
                'as in {"a": np.linspace(0, 1, 101)}'
            )
        self._fixed = {name: value for name, value in given.items() if not _is_list(value)}
        self._lists = {n: _listed(n, v) for n, v in given.items() if n not in self._fixed}
        if not self._lists:
            raise ValueError(
                "grid has no list of values; give one, or call settle for a single run"
            )
        self.sizes = {name: len(values) for name, values in self._lists.items()}
        self.shape = tuple(self.sizes.values())
        coords = {n: _coordinate(n, values, given[n]) for n, values in self._lists.items()}
        labels = {n: v for n, v in self._fixed.items() if isinstance(v, numbers.Number | str)}
        self.frame = xr.Dataset(coords=coords | labels)

        self.orders: list[NDArray[np.intp]] = []
        """The positions along each parameter, from its least value to its greatest."""
        self.strides: list[int] = []
        for name, stride in _strides(coarse, list(self.sizes)).items():
            ranks = ranks_of(self.frame, name)
            if ranks is None or MISSING in ranks:  # Names have no neighbours to stand in for them.
                ranks, stride = np.arange(self.sizes[name]), 1
            self.orders.append(np.argsort(ranks, kind="stable"))
            self.strides.append(stride)

    def arguments(self, cell: Cell) -> dict[str, Any]:
        own = {name: values[i] for (name, values), i in zip(self._lists.items(), cell, strict=True)}
        return own | self._fixed

    def name(self, cell: Cell) -> str:
        arguments = self.arguments(cell)
        return ", ".join(f"{name}={arguments[name]!r}" for name in self._lists)

    def identity(self) -> dict[str, Any]:
        """The values as JSON, in the order of the dimensions."""
        lists = {
            name: [_as_json(value) for value in values] for name, values in self._lists.items()
        }
        return lists | {name: _as_json(value) for name, value in self._fixed.items()}


def _is_list(given: Any) -> bool:
    is_many = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    return is_many and getattr(given, "ndim", 1) > 0


def _listed(name: str, given: Any) -> list[Any]:
    """Python's own numbers are faster than NumPy's in a right-hand side."""
    if getattr(given, "ndim", 1) > 1:
        raise ValueError(f"{name} has several dimensions; pass a flat list of its values")
    if isinstance(given, set | frozenset):
        raise TypeError(f"{name} is a set, which has no order; pass a list of its values")
    values = list(given.to_numpy() if isinstance(given, xr.DataArray | xr.Variable) else given)
    if not values:
        raise ValueError(f"{name} has no values; give it at least one")
    is_plain = (isinstance(v, np.generic) and v.dtype.kind in "biufcU" for v in values)
    return [v.item() if plain else v for v, plain in zip(values, is_plain, strict=True)]


def _coordinate(name: str, values: list[Any], given: Any) -> xr.Variable:
    """What a file cannot hold, such as a tuple or a function, is labelled by its position."""
    attrs = given.attrs if isinstance(given, xr.DataArray | xr.Variable) else {}
    for kind in (numbers.Number, str, np.datetime64, np.timedelta64):
        if all(isinstance(value, kind) for value in values):
            return xr.Variable(name, np.array(values), attrs)
    return xr.Variable(name, [f"{name}[{i}]" for i in range(len(values))], attrs)


def _strides(coarse: Any, names: list[str]) -> dict[str, int]:
    given = coarse if isinstance(coarse, Mapping) else dict.fromkeys(names, coarse)
    remedy = "give the spacing to start with, such as 8, or 1 to simulate every cell"
    for name, stride in given.items():
        if name not in names:
            raise ValueError(f"coarse names {name!r}, but the parameters that vary are {names}")
        if not isinstance(stride, numbers.Integral) or isinstance(stride, bool):
            raise TypeError(about("coarse", stride, f"is not a whole number; {remedy}"))
        if int(stride) < 1:
            raise ValueError(about("coarse", stride, f"is less than 1; {remedy}"))
    return {name: int(given.get(name, 1)) for name in names}


def _as_json(value: Any) -> Any:
    """Text stands for what JSON cannot hold. It must be the same in the next process."""
    if isinstance(value, np.ndarray | np.generic | xr.DataArray):
        value = np.asarray(value)
        if value.ndim and value.dtype.kind in "biufc":
            return f"array {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
        value = str(value) if value.dtype.kind in "mM" else value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _as_json(own) for key, own in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(own) for own in value]
    if isinstance(value, int | str | None) or (isinstance(value, float) and np.isfinite(value)):
        return value
    text = repr(value)
    return getattr(value, "__name__", type(value).__name__) if " at 0x" in text else text
