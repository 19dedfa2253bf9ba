"""pint quantities, handled without importing pint."""

from __future__ import annotations

from typing import Any

import xarray as xr


def is_quantity(value: object) -> bool:
    return hasattr(type(value), "magnitude") and hasattr(type(value), "units")


def strip_units(variable: xr.Variable) -> tuple[xr.Variable, str | None]:
    """Return the variable without a pint wrapper, and the name of its units."""
    data: Any = variable._data  # `data` would read a lazily opened file
    if is_quantity(data):
        return xr.Variable(variable.dims, data.magnitude), str(data.units)
    units = variable.attrs.get("units")
    return variable, None if units is None else str(units)


def restore_units(values: Any, original: xr.Variable) -> Any:
    """Wrap `values` in the quantity that `original` holds, if it holds one."""
    data: Any = original._data
    return type(data)(values, data.units) if is_quantity(data) else values


def difference_in(units: str | None, quantity: Any, option: str) -> Any:
    """Return the magnitude of a difference in `units`: 1 K is 1 °C, not −272.15 °C."""
    if units is None:
        raise ValueError(
            f"{option} is in {quantity.units}, but what it refers to has no units; "
            "pass a plain number"
        )
    make = type(quantity)
    try:
        one = make(1.0, quantity.units) - make(0.0, quantity.units)
        target = make(1.0, units) - make(0.0, units)
        return quantity.magnitude * one.to(target.units).magnitude
    except (TypeError, AttributeError, ValueError) as error:  # the bases of pint's errors
        raise ValueError(
            f"{option} is in {quantity.units}, which cannot be converted to {units!r}; "
            "pass it in those units"
        ) from error
