"""Along one parameter: all attractors in one orbit diagram, and the share of each."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array

from periodicity._plot.attractors.found import Found
from periodicity._plot.attractors.looks import shares_by_style
from periodicity._plot.orbits import draw_extrema
from periodicity._plot.paint import Style
from periodicity._plot.style import PLAIN


def draw_branches(found: Found, styles: list[Style], ax: Axes) -> None:
    (parameter,), (series, ranges) = found.parameters, found.most_telling
    x, inks = parameter.centres, to_rgba_array([style.fill for style in styles])
    places, cells = np.nonzero(found.exists)
    draw_extrema(ax, x[cells], found.extrema(series)[places, cells], inks[places], len(x))

    # Lines lead the eye along each branch. The range of chaos hangs on how long it was watched.
    is_closed = np.isin(found.regimes, ("fixed_point", "periodic")) & (parameter.kind != "category")
    places, cells = np.nonzero(is_closed[:, :-1] & is_closed[:, 1:])
    pairs = np.column_stack([cells, cells + 1])
    for end in np.moveaxis(ranges, -1, 0):
        segments = np.stack([x[pairs], end[places[:, None], pairs]], axis=-1)
        is_whole = np.ptp(segments[..., 1], axis=1) < (series.turn or np.inf) / 2
        lines = LineCollection(list(segments[is_whole]), colors=inks[places[is_whole]], lw=0.8)
        ax.add_collection(lines, autolim=False)
    parameter.show(ax, "x")
    ax.set_ylabel(series.quantity, **PLAIN)


def draw_fractions(found: Found, styles: list[Style], ax: Axes) -> None:
    (parameter,) = found.parameters
    bottom = np.zeros(len(parameter.centres))
    for style, shares in shares_by_style(styles, found.shares).items():
        if shares.any():
            top = bottom + shares
            ax.stairs(top, parameter.edges, baseline=bottom, fill=True, color=style.fill, lw=0)
            bottom = top
    parameter.show(ax, "x")
    ax.set(ylim=(0, 1), ylabel="share of the starts")
