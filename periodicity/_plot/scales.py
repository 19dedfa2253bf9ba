"""Place coordinates and durations along an axis of a plot."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from numpy.typing import NDArray

from periodicity._plot.style import PLAIN, label, printable
from periodicity._sweeps.parameters import MISSING, ranks_of
from periodicity._xarray.durations import readable_unit
from periodicity._xarray.quantities import strip_units

_MOST_TICKS = 12
_SLANTED: dict[str, Any] = {"rotation": 30, "ha": "right", "rotation_mode": "anchor"}
LOG_RATIO = 50  # values that span more than this factor may get a logarithmic axis


def as_numbers(values: NDArray[Any], units: str | None) -> tuple[NDArray[np.float64], str | None]:
    """Return durations as floats, timedeltas in the largest unit of which they have a few."""
    if values.dtype.kind != "m":
        return values.astype(np.float64), units
    units, length = readable_unit(values)
    return values / length, units


def show_dates(axis: Axis) -> None:
    locator = dates.AutoDateLocator()
    axis.axis_date()
    axis.set_major_locator(locator)
    axis.set_major_formatter(dates.ConciseDateFormatter(locator))


@dataclass(frozen=True)
class Parameter:
    """A dimension of the sweep, with its points in ascending order."""

    order: NDArray[np.intp]
    centres: NDArray[np.float64]
    label: str
    kind: Literal["linear", "log", "integer", "date", "category"]
    names: tuple[str, ...] = ()

    @classmethod
    def of(cls, ds: xr.Dataset, dim: Hashable, size: int) -> Parameter:
        positions = np.arange(size)
        if dim not in ds.coords:
            return cls(positions, positions.astype(np.float64), label(dim, {}, None), "integer")
        coordinate, units = strip_units(ds.variables[dim])
        values, attrs = coordinate.to_numpy(), ds.variables[dim].attrs
        ranks = ranks_of(ds, dim)
        order = positions
        if ranks is not None:  # Missing values go last.
            order = np.argsort(np.where(ranks == MISSING, size, ranks), kind="stable")
        values = _plain(values[order])
        kind, names = values.dtype.kind, tuple(map(name_of, values))
        if kind in "iufmM":
            numbers, units = (
                (dates.date2num(values), None) if kind == "M" else as_numbers(values, units)
            )
            distinct, text = np.unique(numbers), label(dim, attrs, units)
            if np.isfinite(numbers).all() and len(distinct) >= min(size, 2):
                if kind == "M":
                    return cls(order, numbers, text, "date")
                if _is_geometric(distinct):
                    return cls(order, numbers, text, "log")
                if not (distinct[0] == 0 and _is_geometric(distinct[1:])):
                    return cls(order, numbers, text, "integer" if kind in "iu" else "linear")
                names = tuple(map(name_of, numbers))  # No scale would show them all.
        return cls(order, positions.astype(float), label(dim, attrs, units), "category", names)

    @property
    def edges(self) -> NDArray[np.float64]:
        """Runs with the same value share its cell."""
        centres = np.log(self.centres) if self.kind == "log" else self.centres
        distinct, firsts = np.unique(centres, return_index=True)
        padded = np.pad(distinct, 1, mode="reflect", reflect_type="odd")
        size = len(centres)
        edges = np.interp(np.arange(size + 1), [*firsts, size], (padded[1:] + padded[:-1]) / 2)
        return np.exp(edges) if self.kind == "log" else edges

    def show(self, ax: Axes, direction: Literal["x", "y"]) -> None:
        axis = ax.xaxis if direction == "x" else ax.yaxis
        if self.kind == "log":
            ax.set(**{f"{direction}scale": "log"})
        elif self.kind == "integer":
            axis.set_major_locator(ticker.MaxNLocator(nbins="auto", integer=True))
        elif self.kind == "date":
            show_dates(axis)
        elif self.kind == "category":
            every = -(-len(self.names) // _MOST_TICKS)
            names = self.names[::every]
            crowded = direction == "x" and max(map(len, names)) * len(names) > 50
            axis.set_ticks(self.centres[::every], names, **PLAIN, **(_SLANTED if crowded else {}))
        ax.set(**{f"{direction}lim": self.edges[[0, -1]]})
        axis.set_label_text(self.label, **PLAIN)


def widened(edges: NDArray[np.float64], kept: NDArray[np.bool_]) -> NDArray[np.float64]:
    """Return the edges of the `kept` cells, which share out the room of the others."""
    places = np.flatnonzero(kept)
    borders = np.r_[0, (places[:-1] + 1 + places[1:]) / 2, len(kept)]
    return np.asarray(np.interp(borders, np.arange(len(edges)), edges))


def fit_positive(ax: Axes, values: NDArray[np.float64]) -> None:
    """Scale the vertical axis to periods or frequencies."""
    found = values[values > 0]
    if not found.size:
        ax.set_yticks([])
    elif found.max() > LOG_RATIO * found.min() and not (values == 0).any():
        ax.set_yscale("log")
    else:  # a margin in proportion to the values, or their uncertainty would look like a trend
        margin = 0.05 * found.max()
        lowest = -margin if (values == 0).any() else max(0, found.min() - margin)
        ax.set_ylim(lowest, found.max() + margin)


def _plain(values: NDArray[Any]) -> NDArray[Any]:
    """Give objects that are numbers, dates or durations the type that NumPy has for them."""
    if values.dtype.kind != "O":
        return values
    kind = pd.api.types.infer_dtype(values)
    if kind in ("integer", "floating", "mixed-integer-float", "decimal"):
        return np.asarray(pd.to_numeric(values))
    if kind in ("datetime", "date"):
        return np.asarray(pd.to_datetime(values, utc=True).tz_convert(None))
    return np.asarray(pd.to_timedelta(values)) if kind == "timedelta" else values


def _is_geometric(numbers: NDArray[np.float64]) -> bool:
    if len(numbers) < 3 or numbers[0] <= 0 or numbers[-1] < LOG_RATIO * numbers[0]:
        return False
    steps = np.diff(np.log(numbers))
    return bool(steps.max() < 1.5 * steps.min())  # admits 1, 2, 5, 10


def name_of(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(name_of, value))
    return f"{value:g}" if isinstance(value, float) else printable(str(value))
