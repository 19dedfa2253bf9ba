"""Which start leads to which attractor, for any layout of the starts."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from numpy.typing import NDArray

from periodicity._plot.attractors.found import Found, laid_out
from periodicity._plot.marks import MOST_VECTOR_MARKS, name_regions
from periodicity._plot.paint import Paint, Style
from periodicity._plot.panels import facet_sizes, place_of
from periodicity._plot.scales import Parameter
from periodicity._plot.style import PLAIN, label, set_title
from periodicity._xarray.quantities import strip_units


class Coordinate(NamedTuple):
    """One number of each start."""

    name: Hashable
    label: str
    values: NDArray[np.float64]


def draw_basins(found: Found, styles: list[Style], ax: Axes) -> None:
    coordinates = _coordinates(found)
    spans_a_grid = all(len(found.ds.variables[one.name].dims) == 1 for one in coordinates)
    if len(found.starts) > 1 and (spans_a_grid or len(coordinates) < 2):
        _draw_grid(found, styles, ax)
    elif len(coordinates) > 1:
        _draw_scatter(found, styles, coordinates, ax)
    elif coordinates:
        _draw_rows(found, styles, coordinates[0], ax)
    else:
        _draw_bars(found, styles, ax)


def _coordinates(found: Found) -> list[Coordinate]:
    """Return the numbers that tell the starts apart, other than those that only count them."""
    coordinates = []
    for name in found.ds.coords:
        variable, units = strip_units(found.ds.variables[name])
        dims = {dim for dim, size in variable.sizes.items() if size > 1}
        if not dims or not dims <= found.starts.keys() or variable.dtype.kind not in "iuf":
            continue
        values = laid_out(variable, found.starts).ravel()
        is_count = name in found.starts and values.dtype.kind != "f" and len(found.starts) == 1
        if not (is_count and (np.diff(values) == 1).all()) and np.unique(values).size > 1:
            text = label(name, found.ds.variables[name].attrs, units)
            coordinates.append(Coordinate(name, text, values.astype(np.float64)))
    return coordinates


def _is_named_after_the_plane(found: Found, across: Hashable, up: Hashable) -> bool:
    """Starts such as x0 and v0 should lie as x and v do in the picture beside them."""
    pairs = zip(found.series, (across, up), strict=False)
    return all(series.quantity.split(" [")[0] in str(name) for series, name in pairs)


def _draw_grid(found: Found, styles: list[Style], ax: Axes) -> None:
    """Of more than two dimensions, draw the slice through the middle of the shorter ones."""
    axes = {dim: Parameter.of(found.ds, dim, size) for dim, size in found.starts.items()}
    point = {d: int(axes[d].order[size // 2]) for d, size in facet_sizes(found.starts, 2).items()}
    outcomes = xr.Variable(list(found.starts), found.outcomes).isel(point)
    if _is_named_after_the_plane(found, *outcomes.dims):
        outcomes = outcomes.T
    rows, columns = (axes[dim] for dim in outcomes.dims)
    paint = Paint(outcomes.to_numpy()[np.ix_(rows.order, columns.order)], styles)
    ax.pcolormesh(columns.edges, rows.edges, paint.fills, rasterized=True)
    columns.show(ax, "x")
    rows.show(ax, "y")
    name_regions(ax, rows, columns, paint)
    set_title(ax, f"basins at {place_of(found.ds, point)}" if point else "basins")


def _draw_scatter(
    found: Found, styles: list[Style], coordinates: list[Coordinate], ax: Axes
) -> None:
    across, up, *hidden = coordinates
    if _is_named_after_the_plane(found, up.name, across.name):
        across, up = up, across
    colours = Paint(found.outcomes.ravel(), styles).fills
    points = math.sqrt(ax.bbox.width * ax.bbox.height) * 72 / ax.figure.dpi
    size = float(np.clip(0.7 * points / math.sqrt(len(colours)), 0.7, 6))
    # In the order of the runs, so that where they overlap no basin covers another.
    many = len(colours) > MOST_VECTOR_MARKS
    ax.scatter(across.values, up.values, size**2, colours, linewidths=0, rasterized=many)
    ax.margins(0.02)
    ax.set_xlabel(across.label, **PLAIN)
    ax.set_ylabel(up.label, **PLAIN)
    others = str(hidden[0].name) if len(hidden) == 1 else f"{len(hidden)} other coordinates"
    set_title(ax, f"basins, seen along {others}" if hidden else "basins")


def _draw_rows(found: Found, styles: list[Style], start: Coordinate, ax: Axes) -> None:
    """Each outcome has a row, in which the starts that lead to it are filled."""
    line = Parameter.of(xr.Dataset(coords={"start": start.values}), "start", len(start.values))
    kinds, row_of = _rows(found, styles, ax)
    outcomes = found.outcomes[line.order]
    is_filled = (row_of[outcomes] == np.arange(len(kinds))[:, None]) & (outcomes >= 0)
    image = to_rgba_array([kind.fill for kind in kinds])[:, None] * is_filled[..., None]
    ax.pcolormesh(line.edges, np.arange(len(kinds) + 1) - 0.5, image, rasterized=True)
    line.show(ax, "x")
    ax.set_xlabel(start.label, **PLAIN)
    set_title(ax, "basins")


def _draw_bars(found: Found, styles: list[Style], ax: Axes) -> None:
    """Nothing says where the starts lie, so only the size of each basin can be shown."""
    kinds, row_of = _rows(found, styles, ax)
    shares = np.bincount(row_of[row_of >= 0], found.shares[row_of >= 0], len(kinds))
    errors = np.sqrt(np.abs(shares * (1 - shares)) / max((found.outcomes >= 0).sum(), 1))
    ax.barh(range(len(kinds)), shares, xerr=errors, color=[kind.fill for kind in kinds])
    ax.set_xlim(left=0)
    ax.set_xlabel("share of the starts")
    set_title(ax, "basins")


def _rows(found: Found, styles: list[Style], ax: Axes) -> tuple[list[Style], NDArray[np.intp]]:
    """Label a row for each style that occurs. Return those, and the row of each outcome or -1."""
    occurring = (style for style, share in zip(styles, found.shares, strict=True) if share)
    kinds = sorted(dict.fromkeys(occurring), key=lambda style: style.legend is None)
    ax.set_yticks(range(len(kinds)), [kind.name for kind in kinds])
    ax.set_ylim(max(len(kinds), 1) - 0.5, -0.5)
    ax.set_ylabel("attractor")
    return kinds, np.array([kinds.index(style) if style in kinds else -1 for style in styles])
