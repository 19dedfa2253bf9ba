"""Colours that stay apart under colour blindness, and text that stays text."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from numpy.typing import NDArray

# Paul Tol's "muted" scheme. Hue always means peaks; the statuses without a period are grey.
PALETTE = (
    "#332288", "#88CCEE", "#CC6677", "#DDCC77", "#117733",
    "#AA4499", "#999933", "#882255", "#44AA99",
)  # fmt: skip
STATUS_COLOURS = {"constant": "#E6E6E6", "aperiodic": "#111111", "invalid": "#FFFFFF"}
INVALID_HATCH: dict[str, Any] = {"hatch": "xxx", "edgecolor": "#777777", "linewidth": 0}
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_INSIDE: dict[str, Any] = {"loc": "upper right", "fontsize": "small", "framealpha": 0.9}
_BESIDE: dict[str, Any] = {
    "loc": "upper left",
    "bbox_to_anchor": (1.01, 1),
    "borderaxespad": 0,
    "frameon": False,
}


class PeakColours:
    """One colour for each number of peaks; if they run out, the rarest share the last."""

    def __init__(self, peaks: Sequence[NDArray[Any]]) -> None:
        found = np.concatenate([array.ravel() for array in peaks])
        values, counts = np.unique(found[found > 0], return_counts=True)
        if len(values) > len(PALETTE):
            values = np.sort(values[np.argsort(-counts, kind="stable")[: len(PALETTE) - 1]])
        self._values = values

    def classes(self, peaks: NDArray[Any]) -> list[tuple[str, str, NDArray[np.bool_]]]:
        """Return the label, the colour and the members of each class that occurs in `peaks`."""
        classes = [
            (count_peaks(int(value)), colour, peaks == value)
            for value, colour in zip(self._values, PALETTE, strict=False)
        ]
        classes.append(("other counts", PALETTE[-1], (peaks > 0) & ~np.isin(peaks, self._values)))
        return [entry for entry in classes if entry[2].any()]


def count_peaks(count: int) -> str:
    return f"{count} peak{'' if count == 1 else 's'}"


def label(name: Hashable, attrs: Mapping[Any, Any], units: str | None) -> str:
    text = str(attrs.get("long_name", attrs.get("standard_name", name)))
    return f"{text} [{units}]" if units else text


def add_legend(ax: Axes, entries: Sequence[tuple[Artist, str]], *, inside: bool = False) -> None:
    """Put a legend to the right of the axes, or `inside` them."""
    if not entries:
        return
    # The labels go in afterwards, since matplotlib hides those that start with an underscore.
    handles, blanks = [handle for handle, _ in entries], ["-"] * len(entries)
    legend = ax.legend(handles, blanks, **(_INSIDE if inside else _BESIDE))
    for text, (_, words) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=words, **PLAIN)

    if not inside and ax.figure.get_layout_engine() is None:  # then make room, as a colorbar does
        box = ax.get_position()
        share = min(legend.get_window_extent().width / ax.bbox.width, 0.5)
        ax.set_position((box.x0, box.y0, box.width * (1 - share), box.height))
        ax.set_in_layout(True)
