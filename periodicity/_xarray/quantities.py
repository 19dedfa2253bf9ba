"""pint quantities, handled without importing pint."""

from __future__ import annotations

import re
from typing import Any

import xarray as xr

from periodicity._xarray.blocks import is_in_memory

# The scales whose zero is not that of the quantity, as pint and the CF conventions spell them.
_DEGREES = r"(?:°|deg(?:rees?)?)[_ ]?"
_DIFFERENCES = {
    rf"{_DEGREES}c|(?:{_DEGREES})?celsius|℃": "delta_degC",
    rf"{_DEGREES}f|(?:{_DEGREES})?fahrenheit|℉": "delta_degF",
    rf"{_DEGREES}r[eé]|(?:{_DEGREES})?r[eé]aumur": "delta_degRe",
}


def is_quantity(value: object) -> bool:
    return hasattr(type(value), "magnitude") and hasattr(type(value), "units")


def units_of(quantity: Any) -> str:
    """Name its units so that pint can read them back, whatever format the registry displays."""
    return format(quantity.units, "D")


def units_of_difference(units: str) -> str:
    """Return the units of a difference between two values, so that 1 °C converts to 1 K."""
    matches = (d for name, d in _DIFFERENCES.items() if re.fullmatch(name, units.strip().lower()))
    return next(matches, units)


def quantity_in(variable: xr.Variable) -> Any:
    """Return the quantity that the variable holds, or None, without loading a lazy file."""
    if isinstance(variable, xr.IndexVariable):
        return None
    if not is_in_memory(variable) and variable.chunks is None:
        first_value = variable[(slice(1),) * variable.ndim].data
        return variable.data if is_quantity(first_value) else None
    data = variable.data
    return data if is_quantity(data) else None


def strip_units(variable: xr.Variable) -> tuple[xr.Variable, str | None]:
    """Return the variable without a pint wrapper, and the name of its units."""
    if (data := quantity_in(variable)) is not None:
        return xr.Variable(variable.dims, data.magnitude), units_of(data)
    units = variable.attrs.get("units")
    return variable, None if units is None else str(units)


def restore_units(values: Any, original: xr.Variable) -> Any:
    """Wrap `values` in the quantity that `original` holds, if it holds one."""
    data = quantity_in(original)
    return values if data is None else type(data)(values, data.units)


def difference_in(units: str | None, quantity: Any, option: str) -> Any:
    """Return the magnitude of a difference in `units`: 1 K is 1 °C, not −272.15 °C."""
    if units is None:
        raise ValueError(
            f"{option} is in {units_of(quantity)}, but what it refers to has no units; "
            "pass a plain number"
        )
    make = type(quantity)
    try:
        one = make(1.0, quantity.units) - make(0.0, quantity.units)
        target = make(1.0, units) - make(0.0, units)
        return quantity.magnitude * one.to(target.units).magnitude
    except (TypeError, AttributeError, ValueError) as error:  # the bases of pint's errors
        raise ValueError(
            f"{option} is in {units_of(quantity)}, which cannot be converted to {units!r}; "
            "pass it in those units"
        ) from error
