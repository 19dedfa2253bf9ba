"""Read what a simulation yields: results of a solver, times and values, or labelled data."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.sweep import require_numbers
from periodicity._resample.dense import agree, spread_over
from periodicity._resample.recording import Piece
from periodicity._resample.solutions import UNEDITED, are_times, unmasked
from periodicity._xarray.containers import datasets_of
from periodicity._xarray.groups import UNNAMED, series_names, with_numpy_dtype
from periodicity._xarray.quantities import strip_units

Layout: TypeAlias = dict[str, Any]
"""The names, sizes and labels of a run's variables, as JSON. docs/explore.md lists its keys."""

_KINDS = "a result of solve_ivp, a pair (t, y), a DataArray or a Dataset"
_KEPT_ATTRS = ("long_name", "units")


class Reading(NamedTuple):
    piece: Piece | None
    failure: str | None = None
    """What the solver said if it gave up."""


def pieces_of(simulation: Any) -> Iterator[Any]:
    """A simulation that returns its whole run at once has one piece."""
    is_pair = isinstance(simulation, tuple | list) and len(simulation) == 2
    if (
        (is_pair and are_times(simulation[0]))
        or _is_solution(simulation)
        or _is_labelled(simulation)
    ):
        return iter([simulation])
    if callable(simulation):
        raise TypeError("the pieces are a function; call it, as in settle(simulate(0.1), ...)")
    if isinstance(simulation, str | Mapping | np.ndarray) or not isinstance(simulation, Iterable):
        raise TypeError(
            f"the simulation gave {type(simulation).__name__!r} in place of its pieces; "
            f"let it yield each as {_KINDS}"
        )
    return iter(simulation)


def _is_solution(given: Any) -> bool:
    return not _is_labelled(given) and hasattr(given, "t") and hasattr(given, "y")


def _is_labelled(given: Any) -> bool:
    return isinstance(given, xr.DataArray | xr.Dataset)


class Reader:
    """Reads the pieces of one run, which must all be laid out as the first."""

    def __init__(self, dim: str) -> None:
        self.layout: Layout | None = None
        self._dim, self._count, self._has_columns = dim, 0, False

    def read(self, given: Any) -> Reading:
        failure = None
        if _is_labelled(given):
            piece, layout = self._labelled(given)
        else:
            if _is_solution(given) and not getattr(given, "success", True):
                failure = str(getattr(given, "message", "it gave no reason"))
            piece = self._plain(given)
            variable = {"name": None, "sizes": {"variable": len(piece.members[0])}, "attrs": {}}
            layout = {"dataset": False, "variables": [variable], "coords": {}, "time_attrs": {}}
        if not len(piece.times):
            if failure is None:
                raise ValueError(
                    "a piece has no samples; let each piece go on from the last, or return from "
                    "the generator to end the run"
                )
            return Reading(None, failure)
        if piece.times.dtype.kind not in "iuf":
            raise TypeError(
                f"a piece has times of type {piece.times.dtype}; count them in plain numbers, "
                "such as seconds since the start"
            )
        self.layout = self.layout or layout
        if shapes_in(layout) != shapes_in(self.layout):
            raise ValueError(
                f"a piece has {shapes_in(layout)}, but the first had {shapes_in(self.layout)}; "
                "yield the same variables each time"
            )
        self._count += len(piece.times)
        return Reading(piece, failure)

    def _plain(self, given: Any) -> Piece:
        is_solution = _is_solution(given)
        if not (is_solution or (isinstance(given, tuple | list) and len(given) == 2)):
            raise TypeError(f"a piece is of the type {type(given).__name__!r}; yield {_KINDS}")
        times, values = map(_copied, (given.t, given.y) if is_solution else given)
        require_numbers(values.dtype)
        if times.ndim == 0:
            return Piece(times.reshape(1), [values.reshape(-1, 1)])
        rows = np.atleast_2d(values)
        fits = [shape[1:] == times.shape for shape in (rows.shape, rows.shape[::-1])]
        if times.size and (times.ndim > 1 or not any(fits)):
            raise ValueError(
                f"a piece has times of shape {times.shape} and values of shape {values.shape}; "
                "yield one row of values for each variable, as long as the times"
            )
        if not all(fits):  # A square piece is read as the one before.
            self._has_columns = fits[1]
        rows = rows.T if self._has_columns else rows
        dense = getattr(given, "sol", None)
        if callable(dense) and len(times) > 1:
            probes = spread_over(len(times))
            with np.errstate(all="ignore"):  # Edited times may lie far outside it.
                if agree(np.atleast_2d(dense(times[probes])), rows[:, probes], UNEDITED):
                    return Piece(times, [rows], dense)
        return Piece(times, [rows])

    def _labelled(self, given: xr.DataArray | xr.Dataset) -> tuple[Piece, Layout]:
        (ds,), dim = datasets_of(given), self._dim
        if dim in ds.coords and dim not in ds.dims and ds.variables[dim].ndim == 0:
            ds = ds.expand_dims(dim)
        if not (names := series_names(ds, dim)):
            raise ValueError(
                f"a piece has no numbers along {dim!r}; pass its time dimension as dim, "
                f"one of {list(ds.dims)}"
            )
        members, variables = [], []
        for name in names:
            values = with_numpy_dtype(strip_units(ds.variables[name])[0]).transpose(..., dim)
            sizes = {str(d): size for d, size in values.sizes.items() if d != dim}
            members.append(np.array(values).reshape(math.prod(sizes.values()), ds.sizes[dim]))
            label = None if name == UNNAMED else str(name)
            variables.append({"name": label, "sizes": sizes, "attrs": _attrs(ds.variables[name])})
        joined = [d for variable in variables for d in variable["sizes"] if d in ds.coords]  # type: ignore[union-attr]
        layout = {
            "dataset": isinstance(given, xr.Dataset),
            "variables": variables,
            "coords": {d: _labels(ds.variables[d]) for d in joined},
            "time_attrs": _attrs(ds.variables[dim]) if dim in ds.coords else {},
        }
        if dim not in ds.coords:
            return Piece(self._count + np.arange(ds.sizes[dim]), members), layout
        return Piece(np.array(strip_units(ds.variables[dim])[0]), members), layout


def _copied(given: Any) -> NDArray[Any]:
    """A simulator may write its next piece into the same array."""
    return np.array(unmasked(given) if np.ma.isMaskedArray(given) else given)


def _attrs(variable: xr.Variable) -> dict[str, str]:
    attrs = variable.attrs | {"units": strip_units(variable)[1]}
    return {key: str(attrs[key]) for key in _KEPT_ATTRS if attrs.get(key) is not None}


def _labels(variable: xr.Variable) -> list[Any]:
    values = strip_units(variable)[0].to_numpy()
    is_plain = values.dtype.kind in "biuf" and np.isfinite(values).all()
    return list(values.tolist()) if is_plain else [str(value) for value in values]


def shapes_in(layout: Layout) -> str:
    """Word all in which two pieces, or two runs, must agree."""
    return ", ".join(
        f"{v['name'] if layout['dataset'] else 'values'} of the sizes {v['sizes']}"
        for v in layout["variables"]
    )


def rows_of(layout: Layout) -> list[slice]:
    """Return where the series of each variable stand among those of all."""
    ends = np.cumsum([math.prod(v["sizes"].values()) for v in layout["variables"]]).tolist()
    return [slice(start, stop) for start, stop in zip([0, *ends], ends, strict=False)]


def of_each_variable(layout: Layout, name: str, option: Any) -> list[Any]:
    """Return the value of `sigma` or `wrap` for each variable."""
    names = [variable["name"] for variable in layout["variables"]]
    if not isinstance(option, Mapping):
        return [option] * len(names)
    if unknown := [key for key in option if key not in names]:
        remedy = f"use {names} as keys" if all(names) else "yield Datasets, or give one number"
        raise ValueError(f"{name} names {unknown[0]!r}, which the pieces do not; {remedy}")
    return [option.get(own) for own in names]


def labelled(
    layout: Layout, members: Sequence[NDArray[Any]], dim: str, times: NDArray[Any]
) -> xr.DataArray | xr.Dataset:
    """Undo the reading."""
    coords = {**layout["coords"], dim: xr.Variable(dim, times, layout["time_attrs"])}
    variables = {
        v["name"]: xr.Variable([*v["sizes"], dim], x.reshape(*v["sizes"].values(), -1), v["attrs"])
        for v, x in zip(layout["variables"], members, strict=True)
    }
    if layout["dataset"]:
        return xr.Dataset(variables, coords)
    ((name, variable),) = variables.items()
    return xr.DataArray(variable, coords, name=name)
