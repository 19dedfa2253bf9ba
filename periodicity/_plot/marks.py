"""Coloured dots, cells and ribbons, of which the pictures of a sweep are made."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray

from periodicity._plot.paint import Paint
from periodicity._plot.panels import Panel
from periodicity._plot.style import INVALID_HATCH, Entries, is_light, swatch

_MOST_VECTOR_MARKS = 5000
_STIPPLE = "..."
_RIBBON = 0.035  # of the height of the axes
_WITHOUT_ATTRACTOR = ("diverging", "undecided", "invalid", "nan")


def unsettled(panel: Panel) -> NDArray[np.bool_]:
    """Return the runs that have a regime, and are still approaching it."""
    if not panel.is_described:
        return np.zeros(tuple(panel.sizes.values()), bool)
    has_regime = ~np.isin(panel.arranged("regime").astype(str), _WITHOUT_ATTRACTOR)
    return np.asarray(has_regime & (panel.arranged("settled") == 0) & ~panel.skipped)


def draw_dots(
    ax: Axes,
    x: NDArray[Any],
    y: NDArray[Any],
    inks: NDArray[np.float64],
    size: float,
    hollow: NDArray[np.bool_] | None = None,
) -> None:
    """Draw the one or many `y` of each run. One line for each colour is far faster than scatter."""
    y = y.reshape(len(x), -1)
    shown = np.isfinite(y) & (inks[:, 3:] > 0)
    looks = np.column_stack([inks, np.zeros(len(x)) if hollow is None else hollow])
    many = np.count_nonzero(shown) > _MOST_VECTOR_MARKS
    for look in np.unique(looks[shown.any(axis=1)], axis=0):
        runs = np.flatnonzero((looks == look).all(axis=1))
        xs, ys = np.repeat(x[runs], shown[runs].sum(axis=1)), y[runs][shown[runs]]
        style: dict[str, Any] = {"mfc": "white", "mew": 0.7} if look[4] else {"mew": 0}
        ax.plot(xs, ys, "o", ms=size, color=tuple(look[:4]), rasterized=many, **style)


def draw_cells(
    ax: Axes,
    xs: NDArray[Any],
    ys: NDArray[Any],
    image: NDArray[np.float64],
    paint: Paint,
    stippled: NDArray[np.bool_],
    **placing: Any,
) -> Entries:
    """Fill the cells between the edges `xs` and `ys`, and return the legend of the stipple."""
    ax.pcolormesh(xs, ys, image, rasterized=True, **placing)
    shape = image.shape[:2]
    for code, style in enumerate(paint.styles):
        if style.hatch:
            where = paint.codes.reshape(shape) == code
            _hatch(ax, xs, ys, where, style.hatch, INVALID_HATCH["edgecolor"], placing)
    light, stippled = is_light(image), stippled.reshape(shape)
    _hatch(ax, xs, ys, stippled & light, _STIPPLE, "#00000066", placing)
    _hatch(ax, xs, ys, stippled & ~light, _STIPPLE, "#FFFFFF99", placing)
    return [(swatch("white", _STIPPLE), "not settled")] if stippled.any() else []


def draw_ribbon(ax: Axes, panel: Panel, paint: Paint) -> None:
    """Mark every run along the top of the axes, also those that have nothing else to show."""
    low, high = ax.get_ylim()
    edges, heights = panel.parameters[0].edges, np.array([1 - _RIBBON, 1])
    plain = np.zeros(paint.codes.shape, bool)
    transform = ax.get_xaxis_transform()
    draw_cells(ax, edges, heights, paint.inks[None], paint, plain, transform=transform)
    ax.set_ylim(low, high + _RIBBON * (high - low))


def _hatch(
    ax: Axes,
    xs: NDArray[Any],
    ys: NDArray[Any],
    where: NDArray[np.bool_],
    hatch: str,
    colour: str,
    placing: dict[str, Any],
) -> None:
    """Hatch cells as one path, with a rectangle for each stretch in a row."""
    rows, ends = np.nonzero(np.diff(where, axis=1, prepend=False, append=False))
    if not rows.size:
        return
    left, right, bottom, top = xs[ends[::2]], xs[ends[1::2]], ys[rows[::2]], ys[rows[::2] + 1]
    corners = np.array([[left, right, right, left], [bottom, bottom, top, top]]).T
    path = Path.make_compound_path_from_polys(corners)
    patch = PathPatch(path, fill=False, hatch=hatch, edgecolor=colour, linewidth=0, **placing)
    patch.set_rasterized(len(corners) > _MOST_VECTOR_MARKS)
    ax.add_artist(patch)
