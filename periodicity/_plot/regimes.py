"""The regimes along one parameter, and their map over two."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt

from periodicity._plot.marks import draw_cells, draw_dots, draw_ribbon, unsettled
from periodicity._plot.paint import Paint
from periodicity._plot.panels import Panel
from periodicity._plot.scales import fit_positive, widened
from periodicity._plot.style import PLAIN, Entries, is_light, label, marker, printable
from periodicity._xarray.quantities import strip_units

_RANGE_TINT = 0.2
_MOST_NAMES = 30
_NAME_SIZE = 8  # in points
_LETTER_WIDTH = 0.6  # as a share of the size


def draw_branches(panel: Panel, paint: Paint, ax: Axes, below: Axes) -> Entries:
    """Draw the range of each attractor above its frequency."""
    (parameter,), inks, hollow = panel.parameters, paint.inks, unsettled(panel)
    x, edges, is_own = parameter.centres, parameter.edges, ~panel.skipped
    # A joint description across a dimension has a range for each series along it.
    low = np.fmin.reduce(panel.arranged("minimum").reshape(len(x), -1), axis=1)
    high = np.fmax.reduce(panel.arranged("maximum").reshape(len(x), -1), axis=1)
    _tint_ranges(ax, widened(edges, is_own), low[is_own], high[is_own], inks[is_own])
    size = float(np.clip(500 / max(is_own.sum(), 1), 2.5, 5))
    draw_dots(ax, x, np.column_stack([low, high]), inks, size, hollow)
    draw_ribbon(ax, panel, paint)
    ax.set_ylabel(panel.quantity, **PLAIN)

    frequency = panel.arranged("frequency")
    draw_dots(below, x, frequency, inks, size, hollow)
    fit_positive(below, frequency)
    below.set_ylabel(label("frequency", {}, strip_units(panel.results["frequency"])[1]), **PLAIN)
    for one in (ax, below):
        parameter.show(one, "x")
    ax.set_xlabel("")
    ax.tick_params(labelbottom=False)
    return [(marker("o", "#444444", "white"), "not settled")] if hollow.any() else []


def _tint_ranges(
    ax: Axes, edges: NDArray[Any], low: NDArray[Any], high: NDArray[Any], inks: NDArray[Any]
) -> None:
    has_range = np.isfinite(low) & np.isfinite(high) & (inks[:, 3] > 0)
    for ink in np.unique(inks[has_range], axis=0):
        # Each run has two corners, so that the fill ends where its cell does.
        own = np.repeat(has_range & (inks == ink).all(axis=1), 2)
        corners = np.repeat(edges, 2)[1:-1], np.repeat(low, 2), np.repeat(high, 2)
        ax.fill_between(*corners, where=own.tolist(), color=ink, alpha=_RANGE_TINT, linewidth=0)


def draw_painted_map(panel: Panel, paint: Paint, ax: Axes) -> Entries:
    rows, columns = panel.parameters
    entries = draw_cells(ax, columns.edges, rows.edges, paint.fills, paint, unsettled(panel))
    columns.show(ax, "x")
    rows.show(ax, "y")
    if paint.bar is None:
        _name_regions(panel, paint, ax)
    return entries


def _name_regions(panel: Panel, paint: Paint, ax: Axes) -> None:
    """Write the name of each class where it has most room, so that the map reads in grey too."""
    rows, columns = panel.parameters
    points = np.array([ax.bbox.height, ax.bbox.width]) * 72 / ax.figure.dpi
    cell = points / paint.codes.shape
    codes, counts = np.unique(paint.codes[paint.codes >= 0], return_counts=True)
    for code in codes[np.argsort(-counts)[:_MOST_NAMES]]:
        style = paint.styles[code]
        name = style.name.removeprefix("period ").removesuffix(" cycles").removesuffix(" cycle")
        half = np.array([1.2, _LETTER_WIDTH * len(name) + 0.4]) * _NAME_SIZE / 2
        region = np.pad(paint.codes == code, 1)
        ways = [(0, half)] if name.isdigit() else [(0, half), (90, half[::-1])]  # 8 is not ∞
        for rotation, reach in ways:
            # Distances are in units of the name's reach, and to the centre of a foreign cell.
            room = distance_transform_edt(region, sampling=cell / reach)[1:-1, 1:-1]
            if room.max() > 1 + (cell / reach).min() / 2:
                best = np.argwhere(room == room.max())
                row, column = best[len(best) // 2]
                ax.text(
                    columns.centres[column],
                    rows.centres[row],
                    printable(name),
                    color="black" if is_light(to_rgba_array(style.fill))[0] else "white",
                    bbox={"facecolor": style.fill, "linewidth": 0, "pad": 0.5},
                    size=_NAME_SIZE,
                    rotation=rotation,
                    ha="center",
                    va="center",
                    in_layout=False,
                    **PLAIN,
                )
                break
