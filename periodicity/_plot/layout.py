"""Choose the picture that fits each verdict, and the axes to draw it in."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from mpl_toolkits.axes_grid1 import make_axes_locatable

from periodicity._plot.panels import Panel, find_panels
from periodicity._plot.series import draw_series
from periodicity._plot.style import PeakColours
from periodicity._plot.sweeps import draw_diagram, draw_map
from periodicity._xarray.containers import Container
from periodicity._xarray.groups import series_names
from periodicity._xarray.options import Options


def plot(obj: Container, dim: Hashable, options: Options, ax: Axes | Sequence[Axes] | None) -> Any:
    panels = find_panels(obj, dim, options)
    ranks = [panel.results["status"].ndim for panel in panels]
    if 0 in ranks and not series_names(panels[0].ds, dim):
        raise ValueError(
            "the result for one series makes no picture without that series; "
            "call plot on the data, or on the results of a whole sweep"
        )
    places = _new_axes(ranks) if ax is None else _given_axes(ax, panels, ranks)
    colours = PeakColours([panel.results["peaks"].to_numpy() for panel in panels])
    for panel, rank, axes in zip(panels, ranks, places, strict=True):
        if rank == 0:
            draw_series(panel, dim, *axes)
        else:
            (draw_diagram if rank == 1 else draw_map)(panel, colours, axes[0])
    mains = [axes[0] for axes in places]
    return mains[0] if len(mains) == 1 else np.array(mains)


def _new_axes(ranks: list[int]) -> list[list[Axes]]:
    import matplotlib.pyplot as plt  # not before, so that drawing on given axes needs no backend

    columns = 2 if len(ranks) > 3 or (len(ranks) > 1 and min(ranks) == 2) else 1
    rows = math.ceil(len(ranks) / columns)
    width, height = {0: (8.5, 2.8), 1: (7.5, 3.6), 2: (7.0, 4.8)}[max(ranks)]
    figure = plt.figure(figsize=(width * columns, height * rows), layout="constrained")
    grid = figure.add_gridspec(rows, columns)
    places = []
    for position, rank in enumerate(ranks):
        cell = grid[divmod(position, columns)]
        if rank == 0:
            places.append(list(cell.subgridspec(1, 2, width_ratios=(2, 1)).subplots(sharey=True)))
        else:
            places.append([figure.add_subplot(cell)])
    return places


def _given_axes(ax: Any, panels: list[Panel], ranks: list[int]) -> list[list[Axes]]:
    axes = list(np.ravel(ax))
    if not all(isinstance(one, Axes) for one in axes):
        raise TypeError(f"ax={ax!r} is not an Axes; pass those from plt.subplots()")
    if set(ranks) == {0} and len(axes) == 2 * len(panels):
        return [axes[i : i + 2] for i in range(0, len(axes), 2)]
    if len(axes) != len(panels):
        raise ValueError(
            f"ax has {len(axes)} axes for the verdicts on {[panel.title for panel in panels]}; "
            "pass one for each, select one variable, or pass joint=True"
        )
    return [
        [one, _split_off(one)] if rank == 0 else [one]
        for one, rank in zip(axes, ranks, strict=True)
    ]


def _split_off(ax: Axes) -> Axes:
    beside: Axes = make_axes_locatable(ax).append_axes("right", size="50%", pad=0.15, sharey=ax)
    beside.tick_params(labelleft=False)
    return beside
