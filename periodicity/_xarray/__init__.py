"""Labelled data in, labelled results out. Importing this registers the accessors."""

import xarray as xr

from periodicity._xarray.accessor import PeriodicityAccessor

for _register in (
    xr.register_dataarray_accessor,
    xr.register_dataset_accessor,
    xr.register_datatree_accessor,
):
    _register("periodicity")(PeriodicityAccessor)  # type: ignore[no-untyped-call]
