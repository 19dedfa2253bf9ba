"""The period diagram of a sweep over one parameter, and the map of a sweep over two."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from periodicity._plot.panels import Panel
from periodicity._plot.scales import LOG_RATIO, Parameter, as_numbers
from periodicity._plot.style import (
    INVALID_HATCH,
    PLAIN,
    STATUS_COLOURS,
    PeakColours,
    add_legend,
    label,
)

_BAND_COLOURS = STATUS_COLOURS | {"aperiodic": "#8C8C8C"}  # black would drown the markers
_LUMA = (0.3, 0.59, 0.11)


def draw_diagram(panel: Panel, colours: PeakColours, ax: Axes) -> None:
    (parameter,), status, peaks, period = _arranged(panel)
    periods, units = as_numbers(period, panel.period_units)
    nearly = status == "nearly_periodic"
    size = float(np.clip(600 / len(status), 3.5, 6))
    entries: list[tuple[Artist, str]] = []
    for name, colour, members in colours.classes(peaks):
        for part, face in ((members & ~nearly, colour), (members & nearly, "white")):
            if part.any():
                x, y = parameter.centres[part], periods[part]
                ax.plot(x, y, "o", ms=size, color=colour, markerfacecolor=face)
        entries.append((_marker("o", colour, colour), name))
    if nearly.any():
        entries.append((_marker("o", "black", "white"), "nearly periodic"))

    for name, colour in _BAND_COLOURS.items():
        changes = np.flatnonzero(np.diff(np.r_[False, status == name, False]))
        if changes.size:
            style = {"facecolor": colour} | (INVALID_HATCH if name == "invalid" else {"lw": 0})
            for left, right in parameter.edges[changes].reshape(-1, 2):
                ax.axvspan(left, right, zorder=0, **style)
            entries.append((_swatch(name, colour), name))

    found = periods[periods > 0]
    if not found.size:
        ax.set_yticks([])
    elif found.max() > LOG_RATIO * found.min():
        ax.set_yscale("log")
    else:  # a margin in proportion to the period, or its uncertainty would look like a trend
        margin = 0.05 * found.max()
        ax.set_ylim(max(0, found.min() - margin), found.max() + margin)
    parameter.show(ax, "x")
    ax.set_ylabel(label("period", {}, units), **PLAIN)
    ax.set_title(panel.title, loc="left", **PLAIN)
    add_legend(ax, entries)


def draw_map(panel: Panel, colours: PeakColours, ax: Axes) -> None:
    (rows, columns), status, peaks, _ = _arranged(panel)
    classes = colours.classes(peaks)
    classes += [(name, colour, status == name) for name, colour in STATUS_COLOURS.items()]
    image = np.zeros((*status.shape, 4))  # points that `where` has masked stay transparent
    entries: list[tuple[Artist, str]] = []
    for name, colour, members in classes:
        if members.any():
            image[members] = to_rgba(colour)
            entries.append((_swatch(name, colour), name))
    ax.pcolormesh(columns.edges, rows.edges, image, rasterized=True)

    def shapes(where: NDArray[np.bool_], xs: list[float], ys: list[float]) -> Any:
        """Return a polygon in each cell, from corners given as shares of the cell."""
        row, column = np.nonzero(where)
        x = columns.edges[column, None] + np.diff(columns.edges)[column, None] * xs
        y = rows.edges[row, None] + np.diff(rows.edges)[row, None] * ys
        return np.stack([x, y], axis=-1)

    if (invalid := status == "invalid").any():
        cells = shapes(invalid, [0, 1, 1, 0], [0, 0, 1, 1])
        ax.add_collection(PolyCollection(cells, facecolor="none", **INVALID_HATCH))
    if (nearly := status == "nearly_periodic").any():
        diamonds = shapes(nearly, [0.2, 0.5, 0.8, 0.5], [0.5, 0.2, 0.5, 0.8])
        contrast = np.where(image[nearly][:, :3] @ _LUMA > 0.6, "#444444", "white").tolist()
        ax.add_collection(PolyCollection(diamonds, facecolors=contrast, lw=0, rasterized=True))
        entries.append((_marker("D", "#444444", "white"), "nearly periodic"))

    columns.show(ax, "x")
    rows.show(ax, "y")
    title = f"{panel.title}: peaks per period" if panel.title else "peaks per period"
    ax.set_title(title, loc="left", **PLAIN)
    add_legend(ax, entries)


def _arranged(panel: Panel) -> tuple[list[Parameter], NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Return the parameters, and the status, peaks and period in their order."""
    sizes = panel.results["status"].sizes
    parameters = [Parameter.of(panel.ds, dim, size) for dim, size in sizes.items()]
    order = np.ix_(*(parameter.order for parameter in parameters))
    status, peaks, period = (
        panel.results[field].set_dims(sizes).to_numpy()[order]
        for field in ("status", "peaks", "period")
    )
    return parameters, status.astype(str), peaks, period


def _marker(shape: str, edge: str, face: str) -> Line2D:
    return Line2D([], [], linestyle="none", marker=shape, color=edge, markerfacecolor=face)


def _swatch(name: str, colour: str) -> Patch:
    hatch = INVALID_HATCH["hatch"] if name == "invalid" else None
    return Patch(facecolor=colour, edgecolor=INVALID_HATCH["edgecolor"], lw=0.5, hatch=hatch)
