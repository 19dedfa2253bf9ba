"""A DataArray, a Dataset and a DataTree, each seen as a list of Datasets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import xarray as xr

from periodicity._xarray.groups import UNNAMED
from periodicity._xarray.stored import results_in

Container: TypeAlias = xr.DataArray | xr.Dataset | xr.DataTree


def datasets_of(obj: Container) -> list[xr.Dataset]:
    if isinstance(obj, xr.DataTree):
        return [node.to_dataset() for node in obj.subtree]
    if isinstance(obj, xr.Dataset):
        return [obj]
    name = UNNAMED if obj.name is None or obj.name in obj.coords else obj.name
    return [obj.to_dataset(name=name)]


def without_results(ds: xr.Dataset) -> xr.Dataset:
    names = list(results_in(ds))
    if not names:
        return ds
    ds = ds.drop_vars(names).copy()
    # Variables from a file remember their coordinates, and would name these in the next one.
    for variable in ds.variables.values():
        if listed := variable.encoding.get("coordinates"):
            variable.encoding["coordinates"] = " ".join(n for n in listed.split() if n not in names)
    return ds


def assemble(like: Container, datasets: Sequence[xr.Dataset]) -> Container:
    """Undo `datasets_of`."""
    if isinstance(like, xr.DataTree):
        paths = (path for path, _ in like.subtree_with_keys)
        return xr.DataTree.from_dict(dict(zip(paths, datasets, strict=True)), name=like.name)
    (ds,) = datasets
    if isinstance(like, xr.Dataset):
        return ds
    (array,) = ds.data_vars.values()
    array.name = like.name
    return array
