"""The attractors themselves, in the plane of the first two variables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import patheffects
from matplotlib.axes import Axes
from numpy.typing import NDArray

from periodicity._plot.attractors.found import Found
from periodicity._plot.paint import Style
from periodicity._plot.style import PLAIN, set_title

_MOST_BOLD_DOTS = 64
_FEWEST_NUMBERED = 7  # With fewer attractors, their colours are enough.
_NUMBER: dict[str, Any] = {
    "size": 8,
    "xytext": (3, 3),
    "textcoords": "offset points",
    "in_layout": False,
    "path_effects": [patheffects.withStroke(linewidth=2, foreground="white")],
    "zorder": 5,
}


def draw_shapes(found: Found, styles: list[Style], ax: Axes) -> None:
    series = found.series[:2]
    paths = np.stack([found.path(one) for one in series], axis=-1)
    turns = [series[0].turn, series[-1].turn]
    places = np.flatnonzero(found.exists)
    numbered: list[NDArray[np.float64]] = []
    for place in places:
        points = paths[place][np.isfinite(paths[place]).all(axis=1)]
        is_closed = found.regimes[place] in ("fixed_point", "periodic")
        if len(series) == 1 and len(points):
            points = _with_later_copy(points[:, 0], found.is_map, is_closed)
        if not len(points):
            continue
        _draw_shape(points, turns, found.is_map, is_closed, styles[place].fill, ax)
        if len(places) >= _FEWEST_NUMBERED and styles[place].legend:
            numbered.append(_most_apart(points, numbered, paths))
            ax.annotate(styles[place].name, tuple(numbered[-1]), **_NUMBER)

    ax.margins(0.08)
    for direction, turn in zip("xy", turns, strict=True):
        if turn:
            ax.set(**{f"{direction}lim": (-0.53 * turn, 0.53 * turn)})
    later = ", one step later" if found.is_map else ", a quarter of a cycle later"
    ax.set_xlabel(series[0].quantity, **PLAIN)
    ax.set_ylabel(series[-1].quantity + (later if len(series) == 1 else ""), **PLAIN)
    set_title(ax, "attractors" if len(places) else "no attractor was found")


def _draw_shape(
    points: NDArray[np.float64],
    turns: Sequence[float | None],
    is_map: bool,
    is_closed: bool,
    colour: str,
    ax: Axes,
) -> None:
    """What fills an area is drawn fine, and below the cycles and the points."""
    if len(points) == 1:
        ax.plot(*points.T, "o", ms=7, color=colour, mec="white", mew=0.7, zorder=4)
    elif is_map:
        size, layer = (4, 3) if len(points) <= _MOST_BOLD_DOTS else (1.8, 2)
        ax.plot(*points.T, "o", ms=size, color=colour, mew=0, zorder=layer)
    else:
        halves = np.array([turn or np.inf for turn in turns]) / 2
        cuts = 1 + np.flatnonzero((np.abs(np.diff(points, axis=0)) > halves).any(axis=1))
        width, layer = (1.5, 3) if is_closed else (0.6, 2)
        ax.plot(*np.insert(points, cuts, np.nan, axis=0).T, lw=width, color=colour, zorder=layer)


def _with_later_copy(
    values: NDArray[np.float64], is_map: bool, is_closed: bool
) -> NDArray[np.float64]:
    crossings = int(np.diff(values > values.mean()).sum())  # two in each oscillation
    lag = 1 if is_map else max(round(len(values) / (2 * max(crossings, 2))), 1)
    if not is_closed:
        return np.column_stack([values[:-lag], values[lag:]])
    # The last point of a flow's cycle is its first again.
    period = max(len(values) - (not is_map), 1)
    return np.column_stack([values, values[(np.arange(len(values)) + lag) % period]])


def _most_apart(
    points: NDArray[np.float64], taken: list[NDArray[np.float64]], paths: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Return the point that is furthest from the numbers that have been written."""
    if not taken:
        return np.asarray(points[points[:, 1].argmax()])
    spans = np.nanmax(paths, axis=(0, 1)) - np.nanmin(paths, axis=(0, 1))
    gaps = np.linalg.norm((points[:, None] - taken) / np.where(spans > 0, spans, 1), axis=-1)
    return np.asarray(points[gaps.min(axis=1).argmax()])
