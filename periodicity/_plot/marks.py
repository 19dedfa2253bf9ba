"""Coloured dots, cells, ribbons and names, of which the pictures of a sweep are made."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt

from periodicity._plot.paint import Paint
from periodicity._plot.panels import Panel
from periodicity._plot.scales import Parameter
from periodicity._plot.style import INVALID_HATCH, PLAIN, Entries, is_light, printable, swatch

MOST_VECTOR_MARKS = 5000
_STIPPLE = "..."
_RIBBON = 0.035  # of the height of the axes
_MOST_NAMES = 30
_NAME_SIZE = 8  # in points
_LETTER_WIDTH = 0.6  # as a share of the size
_WITHOUT_ATTRACTOR = ("diverging", "undecided", "invalid", "nan")


def unsettled(panel: Panel) -> NDArray[np.bool_]:
    """Return the runs that have a regime, and are still approaching it."""
    if not panel.is_described:
        return np.zeros(tuple(panel.sizes.values()), bool)
    has_regime = ~np.isin(panel.arranged("regime").astype(str), _WITHOUT_ATTRACTOR)
    if "hue" in panel.results:  # A cell that was not simulated has a regime, but mostly no hue.
        has_regime &= ~panel.skipped
    return np.asarray(has_regime & (panel.arranged("settled") == 0))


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
    many = np.count_nonzero(shown) > MOST_VECTOR_MARKS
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


def name_regions(ax: Axes, rows: Parameter, columns: Parameter, paint: Paint) -> None:
    """Write the name of each class where it has most room, so that the map reads in grey too."""
    points = np.array([ax.bbox.height, ax.bbox.width]) * 72 / ax.figure.dpi
    cell = points / paint.codes.shape
    codes, counts = np.unique(paint.codes[paint.codes >= 0], return_counts=True)
    for code in codes[np.argsort(-counts)[:_MOST_NAMES]]:
        style = paint.styles[code]
        name = style.name.removeprefix("period ").removesuffix(" cycles").removesuffix(" cycle")
        if not name:
            continue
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
    patch.set_rasterized(len(corners) > MOST_VECTOR_MARKS)
    ax.add_artist(patch)
