"""Split the runs along a dimension into lines, on each of which only one parameter changes."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._sweeps.parameters import MISSING, labels_of, places_of, ranks_of
from periodicity._xarray.stored import results_in


class Line(NamedTuple):
    runs: NDArray[np.intp]
    """Their positions along the dimension, in the order of the parameter."""
    starts: NDArray[np.intp]
    """Where in `runs` each value of the parameter begins, since a value may be repeated."""
    places: NDArray[np.float64] | None
    """Where each value lies on the parameter's scale. Names have none."""


def dimension_of(ds: xr.Dataset, name: Hashable) -> Hashable:
    is_coordinate = name in ds.coords and ds.variables[name].ndim == 1
    return ds.variables[name].dims[0] if is_coordinate else name


def lines_along(ds: xr.Dataset, name: Hashable) -> tuple[list[Hashable], list[Line]]:
    """Return the other parameters along the dimension of `name`, and a line for each setting."""
    values = labels_of(ds, name)
    ranks = ranks_of(ds, name)
    has_scale = ranks is not None
    if ranks is None:  # Names keep the order in which they come.
        ranks = pd.factorize(values)[0]
    known = np.flatnonzero(ranks != MISSING)
    runs = known[np.argsort(ranks[known], kind="stable")]
    others, settings = _other_parameters(ds, name, runs, ranks[runs])
    lines = []
    for own in pd.Series(runs).groupby(settings).indices.values():
        starts = np.unique(ranks[runs[own]], return_index=True)[1]
        lines.append(
            Line(runs[own], starts, places_of(values[runs[own][starts]]) if has_scale else None)
        )
    return others, lines


def _other_parameters(
    ds: xr.Dataset, name: Hashable, runs: NDArray[np.intp], ranks: NDArray[np.intp]
) -> tuple[list[Hashable], NDArray[np.intp]]:
    """Return them, and the number of each run's setting. `runs` are sorted by their `ranks`."""
    along, results = dimension_of(ds, name), results_in(ds)
    index = ds.indexes.get(along)
    levels = list(index.names) if isinstance(index, pd.MultiIndex) else []
    codes = {
        other: _codes(labels_of(ds, other))[runs]
        for other in ds.coords
        if ds.variables[other].dims == (along,) and other != name and other not in results
    }
    # The levels of a stacked dimension are parameters for certain. Along it, the last one runs.
    if name in levels or (levels and name == along):
        others = [level for level in levels if level != (name if name in levels else levels[-1])]
        return others, _combined(np.zeros(len(runs), np.intp), *(codes[o] for o in others))
    others, settings = [], np.zeros(len(runs), np.intp)
    if name == along and (np.diff(ranks) > 0).all():  # Its coordinates only label the runs.
        return others, settings
    # A parameter has fewer values than what is derived from it and from the one that runs.
    for other in sorted(codes, key=lambda other: codes[other].max(initial=0)):
        if _separates_lines(codes[other], settings, ranks):
            others.append(other)
            settings = _combined(settings, codes[other])
    return [other for other in codes if other in others], settings


def _separates_lines(codes: NDArray[np.intp], settings: NDArray[Any], ranks: NDArray[Any]) -> bool:
    """Whether a coordinate is a parameter, rather than a label of the runs or of `ranks`."""
    runs = pd.DataFrame({"code": codes, "setting": settings, "rank": ranks})
    on_a_line = runs.groupby(["setting", "code"])["rank"].transform("nunique") > 1
    if not on_a_line.mean() > 0.5:
        return False
    if runs.duplicated(["setting", "rank"]).any():
        return bool(runs.groupby(["setting", "rank"])["code"].nunique().max() > 1)
    # Each setting may have a grid of its own. They interleave, while a label's stretches do not.
    stretches = runs[runs.groupby("setting")["code"].diff() != 0]
    return bool(stretches.duplicated(["setting", "code"]).any())


def _codes(values: NDArray[Any]) -> NDArray[np.intp]:
    """Number the distinct values as they first come, with NaN as one of them."""
    try:
        return np.asarray(pd.factorize(values, use_na_sentinel=False)[0])
    except TypeError:  # such as a dict of settings for each run
        return _codes(np.array([repr(value) for value in values]))


def _combined(settings: NDArray[np.intp], *more: NDArray[np.intp]) -> NDArray[np.intp]:
    for codes in more:
        settings = np.unique(settings * (codes.max(initial=0) + 1) + codes, return_inverse=True)[1]
    return settings
