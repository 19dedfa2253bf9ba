"""Refuse a picture that nobody could read, before any series is analysed for it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence

from periodicity._engine.messages import Either, Message
from periodicity._plot.panels import facet_sizes

MOST_PANELS = 12
MOST_FACETS = 48


def check_drawable(sweeps: Sequence[tuple[Mapping[Hashable, int], bool]], orbit: bool) -> None:
    if len(sweeps) > MOST_PANELS:
        raise ValueError(
            Message(
                f"there are {len(sweeps)} variables to plot; select up to {MOST_PANELS}, ",
                Either('as in ds[["x", "y"]], or pass joint=True', "with --var, or pass --joint"),
            )
        )
    kept = 1 if orbit else 2
    for sweep, is_described in sweeps:
        dims = [dim for dim, size in sweep.items() if size != 1]
        if 0 in sweep.values():
            raise ValueError(f"the sweep {dict(sweep)} is empty, so there is nothing to plot")
        if orbit and not dims:
            raise ValueError(
                Message(
                    "an orbit diagram needs a sweep, but this is one series; ",
                    Either("leave out kind", "leave out --kind"),
                )
            )
        most = kept + 2 if is_described else kept
        if len(dims) > most:
            selection = ", ".join(f"{dim!r}: 0" for dim in dims[:-most])
            count = ("two", "three", "four")[most - 2]
            raise ValueError(
                Message(
                    f"a plot shows up to {count} dimensions beside time, but {dims} remain; ",
                    Either(
                        f"select with sel or isel, as in isel({{{selection}}}), "
                        "or judge across one with joint",
                        "judge across one with --joint, or plot in Python",
                    ),
                )
            )
    facets = [facet_sizes(sweep, kept) for sweep, _ in sweeps]
    if (total := sum(math.prod(sizes.values()) for sizes in facets)) > MOST_FACETS:
        raise ValueError(
            f"the plot would have {total} facets, for {max(facets, key=len)}; "
            f"select up to {MOST_FACETS} with sel or isel"
        )
