"""The orbit diagram: the late extrema or strobes of every run against the parameter."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from periodicity._plot.marks import draw_dots, draw_ribbon, unsettled
from periodicity._plot.paint import Paint
from periodicity._plot.panels import Panel
from periodicity._plot.style import PLAIN, Entries, marker

_LEVELS = 4000  # more than a printed axis resolves
_MOST_ON_BRANCHES = 64  # A run with more distinct extrema is a cloud.
_CLOUD_OPACITY = 0.45
_PALE = 0.45


def draw_orbits(panel: Panel, paint: Paint, ax: Axes) -> Entries:
    (parameter,), is_stroboscopic = panel.parameters, panel.is_stroboscopic
    records = panel.arranged("strobes" if is_stroboscopic else "extrema")
    x = parameter.centres
    y = np.hstack([records[name].reshape(len(x), -1) for name in ("maxima", "minima")])
    inks, pale = paint.inks, unsettled(panel)
    inks[pale, :3] += _PALE * (1 - inks[pale, :3])
    draw_extrema(ax, x, y, inks, max(int((~panel.skipped).sum()), 1))
    draw_ribbon(ax, panel, paint)
    parameter.show(ax, "x")
    when = ", once per drive period" if is_stroboscopic else ""
    ax.set_ylabel(panel.quantity + when, **PLAIN)
    return [(marker("o", "#CCCCCC", "#CCCCCC"), "pale: not settled")] if pale.any() else []


def draw_extrema(
    ax: Axes,
    x: NDArray[np.float64],
    y: NDArray[np.float64],
    inks: NDArray[np.float64],
    columns: int,
) -> None:
    """Draw a row of `y` at each `x`, with dots that suit so many `columns` side by side."""
    y, inks = _without_repeats(y), inks.copy()
    # Clouds get fine, translucent dots that show their density, and branches bold ones.
    is_cloud = np.isfinite(y).sum(axis=1) > _MOST_ON_BRANCHES
    spacing = ax.bbox.width * 72 / ax.figure.dpi / columns
    inks[is_cloud, 3] *= np.clip(np.sqrt(spacing) / 2, 0.1, _CLOUD_OPACITY)
    for runs, size in (
        (is_cloud, np.clip(spacing, 0.5, 1.3)),
        (~is_cloud, np.clip(spacing, 1.4, 3)),
    ):
        if runs.any():
            draw_dots(ax, x[runs], y[runs], inks[runs], float(size))


def _without_repeats(y: NDArray[np.float64]) -> NDArray[np.float64]:
    """Blank the extrema of a run that would be drawn on top of another of its own."""
    y = np.sort(y, axis=1)
    finite = y[np.isfinite(y)]
    if finite.size:
        # Quantiles, so that one wild run does not coarsen all the others.
        resolution = np.ptp(np.quantile(finite, [0.1, 0.9])) / _LEVELS
        levels = np.rint(y / resolution) if resolution else y
        y[:, 1:][levels[:, 1:] == levels[:, :-1]] = np.nan
    return y
