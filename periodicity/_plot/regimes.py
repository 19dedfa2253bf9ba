"""The regimes along one parameter, and their map over two."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from periodicity._plot.marks import draw_cells, draw_dots, draw_ribbon, name_regions, unsettled
from periodicity._plot.paint import Paint
from periodicity._plot.panels import Panel
from periodicity._plot.scales import fit_positive, widened
from periodicity._plot.style import PLAIN, Entries, label, marker
from periodicity._xarray.quantities import strip_units

_RANGE_TINT = 0.2


def draw_branches(panel: Panel, paint: Paint, ax: Axes, below: Axes) -> Entries:
    """Draw the range of each attractor above its frequency."""
    (parameter,), inks, hollow = panel.parameters, paint.inks, unsettled(panel)
    x, edges, is_own = parameter.centres, parameter.edges, ~panel.skipped
    # A joint description across a dimension has a range for each series along it.
    low = np.fmin.reduce(panel.arranged("minimum").reshape(len(x), -1), axis=1)
    high = np.fmax.reduce(panel.arranged("maximum").reshape(len(x), -1), axis=1)
    # A regime also holds in the cells beside its run that were not simulated, but a hue does not.
    tinted = is_own | ("hue" in panel.results)
    _tint_ranges(ax, widened(edges, tinted), low[tinted], high[tinted], inks[tinted])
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
        name_regions(ax, rows, columns, paint)
    return entries
