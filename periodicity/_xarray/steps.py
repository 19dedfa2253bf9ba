"""The step of a map's time axis, which turns its periods back into numbers of steps."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from periodicity._xarray.quantities import strip_units
from periodicity._xarray.stored import FORMAT, STEP
from periodicity._xarray.verdicts import Job


def steps_of(jobs: Sequence[Job], name: str = STEP) -> xr.Variable:
    """Return the step for each run, so that it stays with the run when sweeps are combined.

    It has the type and the units of the period, so that a file decodes the two alike. As a
    coordinate, it would keep xarray from joining these results to older ones that lack it.
    """
    first = jobs[0]
    sweep = {d: n for d, n in first.group.sweep.items() if all(d in j.group.sweep for j in jobs)}
    steps = first.scale.durations(np.full(tuple(sweep.values()), first.scale.step))
    units, encoding = first.scale.duration_metadata()
    identity = {"periodicity_format": FORMAT, "periodicity_field": STEP, "periodicity_name": name}
    return xr.Variable(sweep, steps, {"long_name": "step of the map"} | units | identity, encoding)


def with_step(ds: xr.Dataset, stem: str, fields: dict[str, xr.Variable]) -> dict[str, xr.Variable]:
    """Add the step to the description of a map, whose names start with `stem`. It may be NaN."""
    period = fields["period"]
    if not period.attrs.get("discrete"):
        return fields
    # It is found by its name, since concat can drop the attributes of what one part lacks.
    names = (stem[:length] + STEP for length in range(len(stem), -1, -1))
    steps = next((ds.variables[n] for n in names if n in ds.variables), xr.Variable((), math.nan))
    steps = strip_units(steps)[0]
    numbers = xr.Variable(steps.dims, in_numbers(steps.data))
    return fields | {STEP: numbers.fillna(_step_in_attributes(period))}


def in_numbers(durations: Any) -> Any:
    """Timedeltas become seconds."""
    return durations / np.timedelta64(1, "s") if durations.dtype.kind == "m" else durations


def _step_in_attributes(period: xr.Variable) -> float:
    """Recover the step of results that were stored without it."""
    times = re.fullmatch(
        r"(\d+) samples(?: from (.+) to (.+))?", period.attrs.get("periodicity_times", "")
    )
    if "dt" in period.attrs:
        size, first, last = "2", "0", str(period.attrs["dt"])
    elif times is None:
        return math.nan
    elif times[2] is None:
        return 1.0
    else:
        size, first, last = times.groups()
    try:
        span = float(last.removesuffix("s")) - float(first.removesuffix("s"))
    except ValueError:
        if "T" not in first + last and " " in first:  # Other calendars have other spans.
            return math.nan
        span = (np.datetime64(last) - np.datetime64(first)) / np.timedelta64(1, "s")
    else:
        if period.dtype.kind == "m" and not last.endswith("s"):  # decoded on reading the file
            unit = period.encoding.get("units")
            span *= pd.Timedelta(1, unit) / pd.Timedelta(seconds=1) if unit else math.nan
    return abs(span) / max(int(size) - 1, 1)
