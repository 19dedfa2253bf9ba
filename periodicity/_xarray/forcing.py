"""The period of a drive, on the time axis of a call."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from periodicity._engine.messages import Mention, Message
from periodicity._engine.regimes import checked_forcing
from periodicity._xarray.alignment import over_sweep
from periodicity._xarray.options import Options
from periodicity._xarray.quantities import is_quantity, quantity_in
from periodicity._xarray.time_scale import TimeScale


def periods_of_drive(
    forcing: Any, ds: xr.Dataset, dim: Hashable, scale: TimeScale, options: Options
) -> xr.Variable | None:
    """Return `forcing` as numbers on `scale`, over the dimensions of the sweep that it has."""
    if forcing is None:
        return None
    if isinstance(forcing, xr.DataArray):
        if joined := [name for name in forcing.dims if name in options.joint_dims]:
            raise ValueError(
                Message(
                    Mention("forcing"),
                    f" varies along {joined[0]!r}, whose series share one description; ",
                    "give them one drive, or leave that dimension out of ",
                    Mention("joint"),
                )
            )
        periods = over_sweep(forcing, ds, dim, "forcing").to_base_variable()
        periods = _to_numbers(periods, scale)
    elif np.ndim(forcing):
        raise TypeError(
            f"forcing is an unlabelled {type(forcing).__name__}; "
            "pass one duration, or a DataArray that names its dimensions"
        )
    else:
        periods = xr.Variable((), _to_number(forcing, scale))
    if periods.chunks is None:
        checked_forcing(periods.to_numpy(), periods.shape)
    return periods


def _to_number(period: Any, scale: TimeScale) -> float:
    """Any missing value means that there is no drive, whichever kind the time axis has."""
    is_missing = not is_quantity(period) and pd.isna(period)
    return np.nan if is_missing else scale.to_number(period, "forcing")


def _to_numbers(periods: xr.Variable, scale: TimeScale) -> xr.Variable:
    """Missing values change the type of an array: to objects, or to dates if they are all NaT."""
    is_plain = periods.chunks is None and quantity_in(periods) is None
    if is_plain and (periods.dtype.kind == "O" or periods.isnull().all()):
        values = periods.to_numpy()
        numbers = np.reshape([_to_number(period, scale) for period in values.flat], values.shape)
        return xr.Variable(periods.dims, numbers)
    return scale.to_numbers(periods, "forcing")
