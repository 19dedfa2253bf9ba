"""Make a figure, or take the user's axes, and split axes in two."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_FINE_DPI = 150


def new_figure(width: float, height: float, *, is_fine: bool) -> Figure:
    """Fine detail is stored as an image, which by default has the resolution of the figure."""
    import matplotlib.pyplot as plt  # not before, so that drawing on given axes needs no backend

    dpi = max(_FINE_DPI, plt.rcParams["figure.dpi"]) if is_fine else None
    return plt.figure(figsize=(width, height), dpi=dpi, layout="constrained")


def given_axes(ax: Any) -> list[Axes]:
    axes = list(np.asarray(ax, dtype=object).flat)
    if not all(isinstance(one, Axes) for one in axes):
        raise TypeError(f"ax={ax!r} is not an Axes; pass those from plt.subplots()")
    return axes


def split_off(ax: Axes, ratio: float = 2) -> Axes:
    """Give room on the right of `ax` to new axes, of which it stays `ratio` times as wide."""
    figure = ax.figure
    if (cell := ax.get_subplotspec()) is not None:
        gap = 0.3 if figure.get_layout_engine() is None else None
        grid = cell.subgridspec(1, 2, width_ratios=(ratio, 1), wspace=gap)
        ax.set_subplotspec(grid[0])
        return figure.add_subplot(grid[1])
    left, bottom, width, height = ax.get_position().bounds
    new = 0.87 * width / (1 + ratio)
    ax.set_position((left, bottom, ratio * new, height))
    return figure.add_axes((left + width - new, bottom, new, height))


def split_below(ax: Axes) -> Axes:
    """Give the lower third of the room of `ax` to new axes."""
    figure = ax.figure
    if (cell := ax.get_subplotspec()) is not None:
        gap = 0.08 if figure.get_layout_engine() is None else 0
        grid = cell.subgridspec(2, 1, height_ratios=(2, 1), hspace=gap)
        ax.set_subplotspec(grid[0])
        return figure.add_subplot(grid[1], sharex=ax)
    left, bottom, width, height = ax.get_position().bounds
    ax.set_position((left, bottom + 0.36 * height, width, 0.64 * height))
    return figure.add_axes((left, bottom, width, 0.32 * height), sharex=ax)
