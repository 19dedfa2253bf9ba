"""Colours that stay apart under colour blindness, and text that stays text."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

# Strong colours mean a period, and none is close to black.
# The first few alternate between dark and light, so that a cascade shows in grey too.
PALETTE = (
    "#3468CF", "#F1A731", "#C7445F", "#7FCBF6", "#117733",
    "#CC87DE", "#9A9435", "#882288", "#4D8F91",
)  # fmt: skip
STATUS_COLOURS = {"constant": "#E6E6E6", "aperiodic": "#111111", "invalid": "#FFFFFF"}
INVALID_HATCH: dict[str, Any] = {"hatch": "xxx", "edgecolor": "#777777", "linewidth": 0}
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
Entries = list[tuple[Artist, str]]

_LUMA = (0.3, 0.59, 0.11)
# XML forbids most of these, and no font has a glyph for the rest.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INSIDE: dict[str, Any] = {"loc": "upper right", "fontsize": "small", "framealpha": 0.9}
_BESIDE: dict[str, Any] = {
    "loc": "upper left",
    "bbox_to_anchor": (1.01, 1),
    "borderaxespad": 0,
    "frameon": False,
}
_LONG_LEGEND = 12
_CAPTION_SIZE = 8.5  # in points
_COMPACT: dict[str, Any] = {"fontsize": "small", "labelspacing": 0.25}


class PeakColours:
    """One colour for each number of peaks; if they run out, the rarest share the last."""

    def __init__(self, peaks: Sequence[NDArray[Any]]) -> None:
        found = np.concatenate([[], *(array.ravel() for array in peaks)])
        values, counts = np.unique(found[found > 0], return_counts=True)
        self._values = values[most_frequent(counts, len(PALETTE))]

    def classes(self, peaks: NDArray[Any]) -> list[tuple[str, str, NDArray[np.bool_]]]:
        """Return the label, the colour and the members of each class that occurs in `peaks`."""
        classes = [
            (count_peaks(int(value)), colour, peaks == value)
            for value, colour in zip(self._values, PALETTE, strict=False)
        ]
        classes.append(("other counts", PALETTE[-1], (peaks > 0) & ~np.isin(peaks, self._values)))
        return [entry for entry in classes if entry[2].any()]


def most_frequent(counts: NDArray[Any], colours: int) -> NDArray[np.intp]:
    """Return the classes that get a colour of their own, leaving one for any others."""
    if len(counts) <= colours:
        return np.arange(len(counts))
    return np.sort(np.argsort(-counts, kind="stable")[: colours - 1])


def is_light(colours: NDArray[Any]) -> NDArray[np.bool_]:
    return np.asarray(colours[..., :3] @ _LUMA > 0.6)


def count_peaks(count: int) -> str:
    return f"{count} peak{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """Spell out control characters as Python does."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def label(name: Hashable, attrs: Mapping[Any, Any], units: str | None) -> str:
    text = str(attrs.get("long_name", attrs.get("standard_name", name)))
    return printable(f"{text} [{units}]" if units else text)


def set_title(ax: Axes, *parts: str, **style: Any) -> None:
    ax.set_title(printable(": ".join(filter(None, parts))), loc="left", **PLAIN, **style)


def set_captioned_title(ax: Axes, *parts: str, caption: str) -> None:
    """Set the title with a line of small print below it, or with room for one."""
    set_title(ax, *parts, pad=_CAPTION_SIZE + 9)
    if caption:
        ax.yaxis.get_offset_text().set(ha="right", x=-0.02)  # "1e6" has the same corner.
        place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
        ax.annotate(caption, (0, 1), (0, 5), size=_CAPTION_SIZE, color="#444444", **place, **PLAIN)


def marker(shape: str, edge: str, face: str) -> Line2D:
    return Line2D([], [], linestyle="none", marker=shape, color=edge, markerfacecolor=face)


def swatch(colour: str, hatch: str | None = None) -> Patch:
    return Patch(facecolor=colour, edgecolor=INVALID_HATCH["edgecolor"], lw=0.5, hatch=hatch)


def add_legend(
    ax: Axes, entries: Entries, *below: Axes, inside: bool = False, ncols: int = 1
) -> None:
    """Put a legend to the right of the axes, or `inside` them."""
    if not entries:
        return
    legend = legend_on(ax, entries, ncols=ncols, **(_INSIDE if inside else _BESIDE))
    if not inside and ax.figure.get_layout_engine() is None:  # then make room, as a colorbar does
        share = min(legend.get_window_extent().width / ax.bbox.width, 0.5)
        for one in (ax, *below):
            box = one.get_position()
            one.set_position((box.x0, box.y0, box.width * (1 - share), box.height))
            one.set_in_layout(True)


def legend_on(parent: Any, entries: Entries, **style: Any) -> Legend:
    # The labels go in afterwards, since matplotlib hides those that start with an underscore.
    handles, blanks = [handle for handle, _ in entries], ["-"] * len(entries)
    compact = _COMPACT if len(entries) > _LONG_LEGEND else {}
    legend: Legend = parent.legend(handles, blanks, **(compact | style))
    for text, (_, words) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=printable(words), **PLAIN)
    return legend
