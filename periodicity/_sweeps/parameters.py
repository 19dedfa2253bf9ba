"""The order of a parameter's values, and the distances between them."""

from __future__ import annotations

from collections.abc import Hashable
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._xarray.quantities import strip_units

MISSING = -1


def labels_of(ds: xr.Dataset, name: Hashable) -> NDArray[Any]:
    """Return the values of a coordinate, or the positions along a dimension that has none."""
    if name not in ds.coords:
        return np.arange(ds.sizes[name])
    if isinstance(_pandas_dtype(ds, name), pd.DatetimeTZDtype):
        return ds.variables[name].to_index().to_numpy()
    return strip_units(ds.variables[name])[0].to_numpy()


def _pandas_dtype(ds: xr.Dataset, name: Hashable) -> Any:
    """Older versions of xarray keep a time zone, or the order of categories, only in the index."""
    if name not in ds.coords:
        return None
    variable = ds.variables[name]
    return (variable.to_index() if isinstance(variable, xr.IndexVariable) else variable).dtype


def ranks_of(ds: xr.Dataset, name: Hashable) -> NDArray[np.intp] | None:
    """Number the distinct values in ascending order. Names have no order, and give None."""
    values = labels_of(ds, name)
    dtype = _pandas_dtype(ds, name)
    if isinstance(dtype, pd.CategoricalDtype) and dtype.ordered:
        return np.asarray(dtype.categories.get_indexer(pd.Index(values)))
    known = ~pd.isna(values)
    if values.dtype.kind not in "biufmMO" or (
        values.dtype.kind == "O" and any(isinstance(v, str | bytes | tuple) for v in values)
    ):
        return None
    ranks = np.full(len(values), MISSING)
    try:
        ranks[known] = np.unique(values[known], return_inverse=True)[1]
    except TypeError:
        return None
    return ranks


def places_of(ascending: NDArray[Any]) -> NDArray[np.float64]:
    """Return where distinct values lie on a scale, which is even if they have no distances."""
    if ascending.dtype.kind in "biuf":  # Differences of integers could overflow.
        ascending = np.array(ascending.tolist(), object)
    try:
        places = np.array([_as_number(value - ascending[0]) for value in ascending[1:]])
    except (TypeError, OverflowError):
        places = np.array([np.nan])
    places = np.r_[0.0, places][: len(ascending)]
    is_scale = np.isfinite(places).all() and (np.diff(places) > 0).all()
    return places if is_scale else np.arange(len(ascending), dtype=np.float64)


def _as_number(difference: Any) -> float:
    if isinstance(difference, timedelta):
        return difference.total_seconds()
    return float(difference.astype(float) if isinstance(difference, np.generic) else difference)
