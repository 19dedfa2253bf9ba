"""Choose the picture that fits the parameters, and the axes to draw it in."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from periodicity._engine.messages import Either, Mention, Message
from periodicity._plot.attractors.basins import draw_basins
from periodicity._plot.attractors.branches import draw_branches, draw_fractions
from periodicity._plot.attractors.coexistence import draw_coexistence, draw_counts
from periodicity._plot.attractors.found import Found
from periodicity._plot.attractors.looks import legend_of, styles_of
from periodicity._plot.attractors.shapes import draw_shapes
from periodicity._plot.axes import given_axes, new_figure, split_below, split_off
from periodicity._plot.style import Entries, add_legend, legend_on, set_title

_SIZES = ((8.4, 4.2), (6.6, 5.0), (8.8, 4.2))  # in inches without the legend, by parameters
_LEGEND_ROWS = 18
_LETTER, _SWATCH = 0.07, 0.65  # what a legend needs in width, in inches


def plot_attractors(ds: xr.Dataset, ax: Any, *, kind: str | None, hue: Hashable | None) -> Axes:
    """Return the first of the two axes of the picture. An orbit diagram has only that."""
    found = Found.of(ds)
    _check(found, kind, hue)
    styles, count = styles_of(found), len(found.sizes)
    entries = legend_of(styles, found.shares, with_shares=not count)
    main, *others = _axes(ax, count, entries, is_pair=kind is None)
    if count == 0:
        draw_basins(found, styles, main)
        draw_shapes(found, styles, *others)
    elif count == 2:
        entries = draw_coexistence(found, styles, main)
        draw_counts(found, *others)
    else:
        draw_branches(found, styles, main)
        set_title(main, "attractors")
        if others:
            draw_fractions(found, styles, *others)
            main.set_xlabel("")
            main.tick_params(labelbottom=False)
        else:
            entries = legend_of(styles, np.zeros(len(styles)), with_shares=False)

    columns = math.ceil(len(entries) / _LEGEND_ROWS)
    if ax is not None:
        beside, *below = [main, *others] if count == 1 else others
        add_legend(beside, entries, *below, ncols=columns)
    elif entries:
        legend_on(main.figure, entries, loc="outside right center", ncols=columns, frameon=False)
    return main


def _check(found: Found, kind: str | None, hue: Hashable | None) -> None:
    dims = list(found.sizes)
    if hue is not None:
        cause = " does not apply, since the colours name the attractors; leave it out"
        raise ValueError(Message(Mention("hue"), cause))
    most = 1 if kind else 2
    if len(dims) > most:
        selection = ", ".join(f"{dim!r}: 0" for dim in dims[:-most])
        what = "an orbit diagram of attractors shows one parameter"
        raise ValueError(
            Message(
                what if kind else "a picture of attractors shows up to two parameters",
                f", but {dims} remain; ",
                Either(
                    f"select with sel or isel, as in isel({{{selection}}})",
                    "save the result with --output, and plot a part of it in Python",
                ),
            )
        )
    if kind and not dims:
        raise ValueError(
            Message(
                "an orbit diagram needs a parameter, but only the starts differ; leave out ",
                Mention("kind"),
            )
        )


def _axes(ax: Any, parameters: int, entries: Entries, *, is_pair: bool) -> list[Axes]:
    if ax is None:
        width, height = _SIZES[parameters]
        longest = max((len(text) for _, text in entries), default=0)
        width += math.ceil(len(entries) / _LEGEND_ROWS) * (_SWATCH + _LETTER * longest)
        ax = new_figure(width, height, is_fine=True).add_subplot()
    axes = given_axes(ax)
    if len(axes) == 1 and is_pair:
        axes.append(split_below(axes[0]) if parameters == 1 else split_off(axes[0], 1))
    if len(axes) != 1 + is_pair:
        remedy = "pass a pair, or one to be split" if is_pair else "pass one"
        raise ValueError(f"ax has {len(axes)} axes for one picture of attractors; {remedy}")
    return axes
