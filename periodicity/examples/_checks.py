"""Checks of the examples' arguments."""

from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray


def finite_numbers(name: str, value: ArrayLike) -> NDArray[np.float64]:
    """Return `value` as floats, which must all be finite."""
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be a real number or an array of them, not {value!r}.")
    if not np.isfinite(numbers).all():
        raise ValueError(f"{name} must be finite, not {value!r}.")
    return numbers.astype(np.float64)


def whole_number(name: str, value: object, *, least: int) -> int:
    """Return `value` as an int. Floats such as 1e5 count as whole numbers."""
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a whole number, not {value!r}.")
    number = float(value)
    if not number.is_integer() or number < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(number)
