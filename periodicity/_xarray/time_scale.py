"""Conversions between the labels of a time axis and the plain numbers of the array layer."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import timedelta
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.messages import Either, Mention, Message, about, warn
from periodicity._xarray.durations import to_seconds
from periodicity._xarray.quantities import (
    difference_in,
    is_quantity,
    quantity_in,
    strip_units,
    units_of,
)
from periodicity._xarray.time_axis import elapsed, first_uneven, rounding_explains

_TICKS_PER_SECOND = {"ns": 10**9, "us": 10**6, "ms": 10**3, "s": 1}
_CF_NAMES = {"ns": "nanoseconds", "us": "microseconds", "ms": "milliseconds", "s": "seconds"}
_STANDARD_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_RESAMPLE = Either(
    "interpolate to even steps with .periodicity.resample()",
    "interpolate to even steps with --resample",
)


@dataclass(frozen=True)
class TimeScale:
    """The time axis of one call, in chronological order.

    The array layer counts in the coordinate's own unit, or in seconds on a date axis.
    """

    size: int
    step: float
    descending: bool = False
    tick: str | None = None
    """The resolution of durations on a date axis; None where they are plain numbers."""
    units: str | None = None
    """The units of a numeric coordinate, which may be of the form "days since …"."""
    calendar: str = "standard"
    start: Any = 0.0
    stamps: NDArray[Any] | None = None
    """The coordinate's labels, if they rather than `start` and `step` tell the time."""

    @classmethod
    def of(cls, obj: xr.Dataset, dim: Hashable, dt: object = None) -> TimeScale:
        """Read the scale from the coordinate of `dim`, unless `dt` overrides its step."""
        size = obj.sizes[dim]
        if dim not in obj.coords or size == 0:
            return cls(size, 1.0) if dt is None else cls(size, 1.0)._with_step(dt)
        times, units = read_times(obj, dim)
        is_cftime = _is_cftime(times)
        if times.dtype.kind not in "iufmM" and not is_cftime:
            if dt is None:
                raise TypeError(
                    Message(
                        f"the coordinate {dim!r} holds labels such as {times[0]!r}, not times; "
                        "convert it to numbers or dates, or give the sampling step as ",
                        Mention("dt"),
                    )
                )
            return cls(size, 1.0)._with_step(dt)
        if dt is None:
            _require_even(times, obj.variables[dim], dim)

        span = float(elapsed(times[[0, -1]])[1])
        step = abs(span) / (size - 1) if size > 1 else 1.0
        stamps = times[::-1] if span < 0 else times
        if times.dtype.kind in "iuf":
            calendar = str(obj.variables[dim].attrs.get("calendar", "standard"))
            scale = cls(size, step, span < 0, None, units, calendar, float(stamps[0]), stamps)
        else:
            step /= _TICKS_PER_SECOND["us" if is_cftime else np.datetime_data(times.dtype)[0]]
            # cftime has no missing date, and files turn one into the epoch. So on its calendars
            # times count from the first sample.
            if is_cftime:
                stamps = np.array([stamp - stamps[0] for stamp in stamps], dtype="m8[us]")
            tick = _finest_tick(step, size) if dt is None else "s"
            scale = cls(
                size,
                step,
                span < 0,
                tick,
                None,
                "cftime" if is_cftime else "standard",
                stamps[0],
                stamps,
            )
        return scale if dt is None else scale._with_step(dt)

    def _with_step(self, dt: Any) -> TimeScale:
        dt = _single(dt, "dt")
        if isinstance(dt, str | timedelta | np.timedelta64 | pd.offsets.BaseOffset) or (
            self.tick and is_quantity(dt)
        ):
            step = _positive(to_seconds(dt, "dt"), dt)
            start = self.start if self.tick else np.timedelta64(0, "s")
            tick = _finest_tick(step, self.size)
            return TimeScale(self.size, step, self.descending, tick, None, self.calendar, start)
        units = self.units
        if units is None and is_quantity(dt):
            units = units_of(dt)
        numeric = TimeScale(self.size, 1.0, units=units)
        step = _positive(numeric.to_number(dt, "dt"), dt)
        start = 0.0 if self.tick or not math.isfinite(self.start) else self.start
        calendar = "standard" if self.tick else self.calendar
        return TimeScale(self.size, step, self.descending, None, units, calendar, start)

    @property
    def duration_units(self) -> str | None:
        return self.units and re.split(r"\s+since\s", self.units, flags=re.IGNORECASE)[0]

    @property
    def since_zero(self) -> float:
        """The time of the first sample. Dates have no zero, and count from that sample."""
        if self.tick is None:
            return float(self.start)
        is_timedelta = np.asarray(self.start).dtype.kind == "m"
        return float(self.start / np.timedelta64(1, "s")) if is_timedelta else 0.0

    def to_number(self, duration: object, option: str) -> float:
        """Convert one duration that the user gave."""
        duration = _single(duration, option)
        if self.tick:
            return to_seconds(duration, option)
        if is_quantity(duration):
            duration = difference_in(self.duration_units, duration, option)
        if isinstance(duration, bool | np.timedelta64) or not isinstance(duration, Real):
            raise TypeError(
                about(
                    option,
                    duration,
                    "does not fit a numeric time axis; "
                    "pass a number in the units of the time coordinate",
                )
            )
        return float(duration)

    def to_numbers(self, durations: xr.Variable, option: str) -> xr.Variable:
        """Convert an array of durations, lazily if it is lazy."""
        if quantity_in(durations) is not None:
            units = "second" if self.tick else self.duration_units
            return xr.Variable(durations.dims, difference_in(units, durations.data, option))
        if durations.dtype.kind not in ("m" if self.tick else "iuf"):
            raise TypeError(
                f"{option} has dtype {durations.dtype}, which does not fit the time axis; "
                f"pass {'timedeltas' if self.tick else 'numbers'}"
            )
        return durations / (np.timedelta64(1, "s") if self.tick else 1.0)

    def durations(self, numbers: NDArray[np.float64], outwards: int = 0) -> NDArray[Any]:
        """Convert numbers to durations; `outwards` is −1 or 1 for a lower or an upper bound."""
        if self.tick is None:
            return numbers
        # Bounds round outwards, short of the floats' own error, to keep the period between them.
        ticks = np.rint(numbers * _TICKS_PER_SECOND[self.tick] + 0.499 * outwards)
        missing = ~(np.abs(ticks) < 2.0**63)  # An estimate may be longer than a timedelta holds.
        whole = np.where(missing, 0, ticks).astype(np.int64).astype(f"m8[{self.tick}]")
        return np.where(missing, np.array("NaT", whole.dtype), whole)

    def times(self, positions: NDArray[np.float64]) -> NDArray[Any]:
        """Return the times of the samples at `positions`, and NaN or NaT where those are NaN."""
        if self.stamps is not None:
            missing = np.isnan(positions)
            stamps = self.stamps[np.where(missing, 0, positions).astype(np.intp)]
            if self.tick is None:
                return np.where(missing, np.nan, stamps.astype(np.float64))
            return np.where(missing, np.array("NaT", stamps.dtype), stamps)
        offsets = self.durations(positions * self.step)
        if self.tick == "ns":
            span = np.array([0, math.ceil(self.size * self.step)], dtype="m8[s]")
            if not _fit_nanoseconds(_in_seconds(self.start) + span):
                offsets = (offsets + np.timedelta64(500, "ns")).astype("m8[us]")
        return np.asarray(self.start + offsets)

    def duration_metadata(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the attributes and the encoding of a duration."""
        if self.tick:
            # netCDF 3 has no 64-bit integers; the ticks came from floats, so floats hold them.
            return {}, {"dtype": "float64", "units": _CF_NAMES[self.tick]}
        return ({"units": self.duration_units} if self.units else {}), {}

    def rate_metadata(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the attributes and the encoding of a rate.

        On all date axes it is per second, or results would be combined in different units.
        """
        units = "s" if self.tick else self.duration_units
        if not units:
            return {}, {}
        return {"units": f"1/{units}" if units.isidentifier() else f"1/({units})"}, {}

    def time_metadata(self, between_samples: bool = False) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the attributes and the encoding of a point in time."""
        if self.tick is None:
            if self.units == self.duration_units:
                return self.duration_metadata()
            if self.calendar.lower() in _STANDARD_CALENDARS:
                return {"units": self.units, "calendar": self.calendar}, {}
            return {"units": self.duration_units, "comment": self.units}, {}
        positions = np.r_[0 : min(self.size, 1000), self.size - 1.0]
        times = self.times(positions * (1 - 1e-3 / np.pi) if between_samples else positions)
        if times.dtype.kind == "M" and not _fit_nanoseconds(times):
            return {}, {}  # xarray would read such dates from floats as NaT, without a word
        ticks = reversed(_TICKS_PER_SECOND)
        tick = next(t for t in ticks if (times.astype(f"{times.dtype.kind}8[{t}]") == times).all())
        units = _CF_NAMES[tick]
        if times.dtype.kind == "M":
            units += f" since {times[0].astype('M8[s]') if tick == 'ns' else '1970-01-01'}"
        attrs = {"comment": "time since the first sample"} if self.calendar == "cftime" else {}
        return attrs, {"dtype": "float64", "units": units}


def read_times(ds: xr.Dataset, dim: Hashable) -> tuple[NDArray[Any], str | None]:
    """Return the labels of `dim`, in UTC if they have a time zone, and their units."""
    coordinate, units = strip_units(ds.variables[dim])
    if coordinate.dims != (dim,):
        raise ValueError(
            Message(
                f"the coordinate {dim!r} has the dimensions {list(coordinate.dims)}, but all "
                "series need the same times; ",
                _RESAMPLE,
                Either(f", or use drop_vars({dim!r}) to get periods in samples", ""),
            )
        )
    if coordinate.dtype.kind in "MO" and coordinate.chunks is None:
        index = coordinate.to_index()
        if isinstance(index, pd.PeriodIndex):
            return index.to_timestamp().to_numpy(), units
        if isinstance(index, pd.DatetimeIndex) and index.tz is not None:
            return index.tz_convert(None).to_numpy(), units
    return coordinate.to_numpy(), units


def warn_if_uneven(ds: xr.Dataset, dim: Hashable, scale: TimeScale) -> None:
    """Warn if the step of `scale` overrides stamps that are uneven by more than their rounding."""
    if dim not in ds.coords or scale.size == 0:
        return
    times = read_times(ds, dim)[0]
    if times.dtype.kind not in "iufmM" and not _is_cftime(times):
        return
    step = scale.step  # in the stamps' own unit, as far as that is known
    if scale.tick and times.dtype.kind in "mMO":
        unit = "us" if _is_cftime(times) else np.datetime_data(times.dtype)[0]
        step *= _TICKS_PER_SECOND[unit]
    position = first_uneven_in(times, ds.variables[dim])
    if position is not None and not rounding_explains(times, step):
        warn(
            Message(
                Mention("dt"),
                f" treats the samples as even, but {_unevenness(times, position, dim)}. ",
                "Periods and their bounds may be wrong; leave it out, and ",
                _RESAMPLE,
            )
        )


def first_uneven_in(times: NDArray[Any], coordinate: xr.Variable) -> int | None:
    """As `first_uneven`, but dates that a file held as floats keep the rounding of those."""
    position, encoding = first_uneven(times), coordinate.encoding
    was_float = np.dtype(encoding.get("dtype", int)).kind == "f" and "units" in encoding
    if position is None or times.dtype.kind not in "mMO" or not was_float:
        return position
    coder = xr.coders.CFTimedeltaCoder if times.dtype.kind == "m" else xr.coders.CFDatetimeCoder
    with warnings.catch_warnings(action="ignore"):  # of the very rounding that we are after
        numbers = coder().encode(xr.Variable(coordinate.dims, times, encoding=encoding)).values
    return None if first_uneven(numbers.astype(encoding["dtype"])) is None else position


def _is_cftime(times: NDArray[Any]) -> bool:
    return times.dtype.kind == "O" and hasattr(times[0], "calendar")


def _unevenness(times: NDArray[Any], position: int, dim: Hashable) -> str:
    before = f" after {times[position - 1]}" if position else ""
    return (
        f"the coordinate {dim!r} is not evenly spaced: position {position} has "
        f"{times[position]}{before}"
    )


def _require_even(times: NDArray[Any], coordinate: xr.Variable, dim: Hashable) -> None:
    position = first_uneven_in(times, coordinate)
    if position is not None:
        raise ValueError(
            Message(
                _unevenness(times, position, dim),
                "; ",
                _RESAMPLE,
                Either(
                    ", or sample the simulation on an even grid (t_eval in solve_ivp)",
                    ", or have the simulator write at even steps",
                ),
                ". Only if the samples are even and their stamps rounded, give the step as ",
                Mention("dt"),
            )
        )


def _finest_tick(step: float, size: int) -> str:
    """Return the finest resolution of timedelta64 that holds the whole span."""
    if step < 1e-7:
        warn(
            f"the time step is {step * 1e9:g} ns, and timedeltas are rounded to whole "
            "nanoseconds; pass dt as a number to get periods as floats"
        )
    return next((t for t, rate in _TICKS_PER_SECOND.items() if step * size * rate < 2**62), "s")


def _in_seconds(times: Any) -> Any:
    return times.astype(f"{times.dtype.kind}8[s]")


def _fit_nanoseconds(times: NDArray[Any]) -> bool:
    """Whether 64 bits hold these times in nanoseconds, as they do from 1678 to 2262."""
    return bool((np.abs(_in_seconds(times).astype(np.int64)) < 2**63 // 10**9).all())


def _single(value: Any, option: str) -> Any:
    if getattr(value, "ndim", 0):
        raise TypeError(f"{option} is an array; pass one duration for the whole sweep")
    if isinstance(value, xr.DataArray):
        value = value.compute().data
    return value[()] if isinstance(value, np.ndarray) else value


def _positive(step: float, dt: object) -> float:
    if not 0 < step < math.inf:
        raise ValueError(about("dt", dt, "is no sampling step; pass a positive, finite one"))
    return step
