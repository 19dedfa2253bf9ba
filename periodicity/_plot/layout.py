"""Choose the picture that fits each verdict, and the axes to draw it in."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Sequence
from enum import Enum
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from periodicity._plot.attached import refuse_new_analysis, the_dataset
from periodicity._plot.attractors.layout import plot_attractors
from periodicity._plot.axes import given_axes, new_figure, split_below, split_off
from periodicity._plot.finding import find_panels
from periodicity._plot.keys import add_key, add_shared_key
from periodicity._plot.orbits import draw_orbits
from periodicity._plot.paint import Paint, paint_panels
from periodicity._plot.panels import Panel, facet_sizes
from periodicity._plot.regimes import draw_branches, draw_painted_map
from periodicity._plot.scales import Parameter
from periodicity._plot.series import draw_series
from periodicity._plot.style import Entries, PeakColours, add_legend, set_title
from periodicity._plot.sweeps import draw_diagram, draw_map
from periodicity._xarray.containers import Container
from periodicity._xarray.groups import series_names
from periodicity._xarray.options import Options
from periodicity._xarray.stored import has_attractors

_FACET_COLUMNS = 4


class Picture(Enum):
    """The kinds of picture, with their width and height in inches."""

    SERIES = (8.5, 2.8)
    DIAGRAM = (7.5, 3.6)
    ORBITS = (7.5, 4.2)
    BRANCHES = (7.5, 5.0)
    MAP = (7.0, 4.8)

    @classmethod
    def of(cls, panel: Panel) -> Picture:
        if "extrema" in panel.results or panel.is_stroboscopic:
            return cls.ORBITS
        along_one = cls.BRANCHES if panel.is_described else cls.DIAGRAM
        return (cls.SERIES, along_one, cls.MAP)[len(panel.sizes)]

    @property
    def is_pair(self) -> bool:
        return self in (Picture.SERIES, Picture.BRANCHES)


def plot(
    obj: Container,
    dim: Hashable,
    options: Options,
    ax: Axes | Sequence[Axes] | None,
    *,
    kind: str | None = None,
    hue: str | None = None,
    forcing: Any = None,
    found: list[Panel] | None = None,
) -> Any:
    """See the accessor's method of this name, and `find_panels` for `found`."""
    if kind not in (None, "orbit"):
        raise ValueError(f'kind={kind!r} is not a kind of picture; pass "orbit", or leave it out')
    if not isinstance(hue, Hashable):
        raise TypeError(
            f'hue takes the name of a field, such as "regime", not a {type(hue).__name__}'
        )
    full = the_dataset(obj, dim)
    # Beside their series, attractors are drawn unless an option asks for something else.
    is_plain = kind is None and hue is None and forcing is None and not options.affect_the_verdict
    if has_attractors(full) and (is_plain or not series_names(full, dim)):
        refuse_new_analysis(options, forcing is not None)
        return plot_attractors(full, ax, kind=kind, hue=hue)
    wholes = find_panels(
        obj, dim, options, orbit=kind == "orbit", hue=hue, forcing=forcing, found=found
    )
    if not all(panel.sizes for panel in wholes) and not series_names(wholes[0].ds, dim):
        raise ValueError(
            "the result for one series makes no picture without that series; "
            "call plot on the data, or on the results of a whole sweep"
        )
    grids = [facet_sizes(whole.sizes, 1 if kind else 2) for whole in wholes]
    panels = [facet for pair in zip(wholes, grids, strict=True) for facet in _facets(*pair)]
    pictures = [Picture.of(panel) for panel in panels]
    painted = [p for p in panels if p.sizes and (p.is_described or hue is not None)]
    paints = dict(zip(map(id, painted), paint_panels(painted) if painted else [], strict=True))
    peaks = PeakColours([p.results["peaks"].to_numpy() for p in panels if "peaks" in p.results])

    is_faceted = any(grids)
    if ax is None:
        axes = _new_facets(pictures, max(grids, key=len)) if is_faceted else _new_axes(pictures)
    places = _share_out(axes if ax is None else ax, panels, pictures)
    notes: Entries = []
    for panel, picture, own in zip(panels, pictures, places, strict=True):
        if picture is Picture.SERIES:
            draw_series(panel, dim, *own)
        elif (paint := paints.get(id(panel))) is None:
            draw = draw_diagram if picture is Picture.DIAGRAM else draw_map
            add_legend(own[0], draw(panel, peaks, own[0]))
        else:
            entries = _draw_painted(panel, picture, paint, own)
            names = (panel.title if len(wholes) > 1 or not is_faceted else "", panel.place)
            set_title(own[0], *names, **({"fontsize": "medium"} if is_faceted else {}))
            if is_faceted:
                notes += entries
            else:
                inked, listed = picture is not Picture.MAP, picture is Picture.DIAGRAM
                add_key(own, paint, entries if listed else paint.entries(inked=inked) + entries)

    mains = np.array([own[0] for own in places])
    if not is_faceted:
        return mains[0] if len(mains) == 1 else mains
    title = wholes[0].title if len(wholes) == 1 else ""
    add_shared_key(mains, list(paints.values()), notes, title, inked=bool(kind), is_own=ax is None)
    if any(grid != grids[0] for grid in grids):
        return mains
    return mains.reshape(*([len(wholes)] if len(wholes) > 1 else []), *grids[0].values())


def _facets(whole: Panel, grid: dict[Hashable, int]) -> list[Panel]:
    orders = [Parameter.of(whole.ds, dim, size).order for dim, size in grid.items()]
    return [
        whole.facet(dict(zip(grid, point, strict=True))) for point in itertools.product(*orders)
    ]


def _draw_painted(panel: Panel, picture: Picture, paint: Paint, axes: list[Axes]) -> Entries:
    if picture is Picture.BRANCHES:
        return draw_branches(panel, paint, *axes)
    if picture is Picture.DIAGRAM:
        return draw_diagram(panel, paint, *axes)
    return (draw_orbits if picture is Picture.ORBITS else draw_painted_map)(panel, paint, *axes)


def _new_axes(pictures: list[Picture]) -> list[Axes]:
    count = len(pictures)
    columns = 2 if count > 3 or (count > 1 and set(pictures) == {Picture.MAP}) else 1
    width, height = max(pictures, key=list(Picture).index).value
    return _new_grid(pictures, columns, width, height)


def _new_facets(pictures: list[Picture], grid: dict[Hashable, int]) -> list[Axes]:
    *rows, columns = grid.values()
    if Picture.ORBITS in pictures:
        columns = columns if rows else math.ceil(len(pictures) / _FACET_COLUMNS)
        return _new_grid(pictures, columns, 6 if columns == 1 else 4, 2.4, for_key=1.5)
    if not rows:
        columns = math.ceil(columns / math.ceil(columns / _FACET_COLUMNS))
    return _new_grid(pictures, columns, 2.8, 2.6, for_key=1.5)


def _new_grid(
    pictures: list[Picture], columns: int, width: float, height: float, for_key: float = 0
) -> list[Axes]:
    rows = math.ceil(len(pictures) / columns)
    size = (width * columns + for_key, max(height * rows, 3.4 if for_key else 0))
    figure = new_figure(*size, is_fine=Picture.ORBITS in pictures)
    grid = figure.add_gridspec(rows, columns)
    return [figure.add_subplot(grid[divmod(i, columns)]) for i in range(len(pictures))]


def _share_out(ax: Any, panels: list[Panel], pictures: list[Picture]) -> list[list[Axes]]:
    """Return the axes of each panel: two for a series or for branches, and otherwise one."""
    axes = given_axes(ax)
    if all(picture.is_pair for picture in pictures) and len(axes) == 2 * len(panels):
        return [axes[i : i + 2] for i in range(0, len(axes), 2)]
    if len(axes) != len(panels):
        titles = [f"{panel.title} {panel.place}".strip() for panel in panels]
        raise ValueError(
            f"ax has {len(axes)} axes for the verdicts on {titles}; "
            "pass one for each, select one variable, or pass joint=True"
        )
    splits = {Picture.SERIES: split_off, Picture.BRANCHES: split_below}
    return [
        [one, splits[picture](one)] if picture.is_pair else [one]
        for one, picture in zip(axes, pictures, strict=True)
    ]
