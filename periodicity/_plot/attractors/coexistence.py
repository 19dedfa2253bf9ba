"""Over two parameters: which attractors exist where, and how many."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from periodicity._plot.attractors.found import Found
from periodicity._plot.attractors.looks import ESCAPED, OPEN, legend_of
from periodicity._plot.marks import name_regions
from periodicity._plot.paint import Paint, Style
from periodicity._plot.scales import Parameter
from periodicity._plot.style import Entries, set_title, swatch

_STEPS = 400  # along each axis, of which the stripes are made
_STRIPE = 7  # in such steps
_MOST_NAMED = 4  # attractors in the name of a region


def draw_coexistence(found: Found, styles: list[Style], ax: Axes) -> Entries:
    """Stripe each cell with the colours of its attractors. Without any, show why."""
    rows, columns = found.parameters
    present = found.shares > 0
    is_neutral = np.array([style in (ESCAPED, OPEN) for style in styles])
    has_attractor = present[~is_neutral].any(axis=0)
    present[is_neutral] &= ~has_attractor
    sets, codes = np.unique(present.reshape(len(styles), -1).T, axis=0, return_inverse=True)
    codes = codes.reshape(has_attractor.shape)

    (ys, row_of, up), (xs, column_of, across) = _in_steps(rows), _in_steps(columns)
    fine = codes[np.ix_(row_of, column_of)]
    counts = sets.sum(axis=1)
    turn = (across - up[:, None]) // _STRIPE % np.maximum(counts, 1)[fine]
    members = np.where(counts[:, None] > 0, np.argsort(~sets, axis=1, kind="stable"), -1)
    ax.pcolormesh(xs, ys, Paint(members[fine, turn], styles).fills, rasterized=True)
    columns.show(ax, "x")
    rows.show(ax, "y")
    names = [list(dict.fromkeys(styles[i].name for i in np.flatnonzero(own))) for own in sets]
    regions = [Style(" + ".join(own) if len(own) <= _MOST_NAMED else "", "white") for own in names]
    name_regions(ax, rows, columns, Paint(codes, regions))
    set_title(ax, "which attractors")

    entries = legend_of(styles, present.astype(np.float64), with_shares=False)
    stripes = [(swatch("white", "////"), "stripes: they coexist")]
    return entries + stripes * bool((counts > 1).any())


def _in_steps(
    parameter: Parameter,
) -> tuple[NDArray[np.float64], NDArray[np.intp], NDArray[np.intp]]:
    """Cut the cells at even steps. Return the edges of the parts, and their cells and steps."""
    edges = parameter.edges
    spaced = np.geomspace if parameter.kind == "log" else np.linspace
    even = spaced(edges[0], edges[-1], _STEPS, endpoint=False)
    cuts = np.union1d(edges, even[1:])
    cells, steps = (np.searchsorted(own, cuts[:-1], side="right") - 1 for own in (edges, even))
    return cuts, cells, steps


def draw_counts(found: Found, ax: Axes) -> None:
    rows, columns = found.parameters
    counts = np.ma.masked_where(~found.shares.any(axis=0), found.exists.sum(axis=0))
    most = max(int(counts.data.max()), 2)
    shades = ListedColormap(colormaps["bone_r"](np.linspace(0.1, 0.9, most + 1)))
    limits: dict[str, Any] = {"cmap": shades, "vmin": -0.5, "vmax": most + 0.5}
    mesh = ax.pcolormesh(columns.edges, rows.edges, counts, rasterized=True, **limits)
    columns.show(ax, "x")
    rows.show(ax, "y")
    # In the line of the title, since the legend stands beside these axes.
    bar = ax.inset_axes((0.5, 1.02, 0.5, 0.03))
    ticks = MaxNLocator(6, integer=True)
    ax.figure.colorbar(mesh, cax=bar, location="top", ticks=ticks)
    bar.tick_params(labelsize="small", length=0, pad=2)
    set_title(ax, "how many", y=1)
