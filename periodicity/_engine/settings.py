"""Check the options of a test, and express its durations in samples."""

import math
import numbers
import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Self

import numpy as np

from periodicity._engine.messages import Either, Mention, Message, Part, about, given
from periodicity._engine.options import Options

# The core multiplies sample numbers in 64 bits.
MAX_SAMPLES = 2**31 - 1
SHORTEST_PERIOD = Fraction(2)  # of a flow; a map has no such limit

# What to give instead of a wrong value.
_DURATION = "a duration in the units of the time axis"
_RTOL = Message("the solver's relative tolerance, or ", Either("None", "leave it out"))
_SHARE = Message(
    "a share of the range such as 0.01, or ", Either("None", "none"), " for the bare criterion"
)
_THREADS = Message(
    "give the number of threads, or ", Either("None for all usable cores", "leave it out")
)


@dataclass(frozen=True)
class Settings:
    """The options that hold for a whole sweep, with durations in samples."""

    dt: float
    rtol: float | None
    min_period: Fraction
    max_period: Fraction | None
    transient: int | Literal["auto"] | None
    near: float | None
    discrete: bool
    workers: int | None
    progress: bool | None
    hints: bool = True

    @property
    def kernels(self) -> str:
        """Which of the core's twin loops to use. All give the same results."""
        asked = os.environ.get("PERIODICITY_PORTABLE", "")
        return {"1": "portable", "scalar": "scalar"}.get(asked, "best")

    @classmethod
    def from_options(cls, n: int, **options: Any) -> Self:
        return cls.of(n, Options(**options))

    @classmethod
    def of(cls, n: int, options: Options) -> Self:
        """Check options for series of `n` samples. Durations are in the units of `dt`."""
        if n > MAX_SAMPLES:
            raise ValueError(
                f"a series has {n} samples, but at most 2**31 - 1 can be tested; "
                "test a part of it, or every k-th sample"
            )
        step = checked_step(options.dt)
        discrete = checked_flag("discrete", options.discrete)
        floor = Fraction(0) if discrete else SHORTEST_PERIOD
        shortest, longest = _period_range(n, step, options.min_period, options.max_period, floor)
        return cls(
            dt=step,
            rtol=None if options.rtol is None else _rtol(options.rtol),
            min_period=shortest,
            max_period=longest,
            transient=_transient(n, step, options.transient),
            near=None if options.near is None else _share(options.near),
            discrete=discrete,
            workers=None if options.workers is None else _workers(options.workers),
            progress=None
            if options.progress is None
            else checked_flag("progress", options.progress),
        )


def checked_step(dt: Any) -> float:
    return 1.0 if dt is None else checked_duration("dt", dt)


def checked_duration(name: str, value: Any) -> float:
    return checked_number(name, value, _DURATION, positive=True)


def in_samples(duration: float, dt: float) -> Fraction:
    """The nearest fraction that the core can hold, so that 0.3 / 0.1 is exactly 3."""
    samples = min(duration / dt, MAX_SAMPLES)
    if samples == int(samples):
        return Fraction(int(samples))
    return Fraction(samples).limit_denominator(MAX_SAMPLES // math.ceil(samples))


def checked_number(name: str, value: Any, remedy: Part, *, positive: bool = False) -> float:
    if hasattr(value, "dtype") and np.ndim(value) == 0 and not hasattr(value, "magnitude"):
        value = np.asarray(value)[()]
    if not isinstance(value, numbers.Real) or isinstance(value, bool | np.timedelta64):
        raise TypeError(about(name, value, "is not a plain number; give ", remedy))
    number = float(value)
    if not (math.isfinite(number) and (number > 0 if positive else number >= 0)):
        rule = "positive" if positive else "not negative"
        raise ValueError(about(name, value, f"must be finite and {rule}; give ", remedy))
    return number


def _rtol(rtol: Any) -> float:
    return checked_number("rtol", rtol, _RTOL)


def _share(near: Any) -> float:
    share = checked_number("near", near, _SHARE)
    if share >= 1:
        raise ValueError(about("near", near, "must be below 1; give ", _SHARE))
    return share


def checked_flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(about(name, value, "is not a truth value; give True or False"))
    return bool(value)


def _workers(workers: Any) -> int:
    if not isinstance(workers, numbers.Integral) or isinstance(workers, bool):
        raise TypeError(about("workers", workers, "is not a whole number; ", _THREADS))
    if int(workers) < 1:
        raise ValueError(about("workers", workers, "is less than 1; ", _THREADS))
    return int(workers)


def _period_range(
    n: int, dt: float, min_period: Any, max_period: Any, floor: Fraction
) -> tuple[Fraction, Fraction | None]:
    shortest = floor
    if min_period is not None:
        duration = checked_number("min_period", min_period, _DURATION)
        shortest = max(shortest, in_samples(duration, dt))
    if max_period is None:
        half = (n - 1) // 2
        if shortest > floor and shortest >= half:
            raise ValueError(
                about(
                    "min_period",
                    min_period,
                    "leaves nothing to search below the default ",
                    Mention("max_period"),
                    f" of {max(half, 0) * dt:g}, half the time span; lower it, or give a ",
                    Mention("max_period"),
                )
            )
        return shortest, None

    longest = in_samples(checked_duration("max_period", max_period), dt)
    # A step that was measured on a rounded time axis may put the span itself just outside.
    if longest > (n - 1) * (1 + 1e-9):
        cause = f"exceeds the time span of {max(n - 1, 0) * dt:g}; "
        raise ValueError(
            about("max_period", max_period, cause, "lower it, or leave it out for half the span")
        )
    longest = min(longest, Fraction(n - 1))
    bound = max(shortest, Fraction(1))
    if longest <= bound:
        in_steps = f"{bound} × dt ({float(bound) * dt:g})"
        what = given("min_period", min_period) if bound == shortest > floor else in_steps
        raise ValueError(about("max_period", max_period, "must exceed ", what, "; raise it"))
    return shortest, longest


def _transient(n: int, dt: float, transient: Any) -> int | Literal["auto"] | None:
    remedy = 'a duration to discard, or "auto"'
    if transient is None:
        return None
    if isinstance(transient, str):
        if transient != "auto":
            raise ValueError(about("transient", transient, f"is not understood; give {remedy}"))
        return "auto"
    discarded = math.ceil(in_samples(checked_number("transient", transient, remedy), dt))
    if discarded > 0 and discarded >= n - 1:
        cause = f"leaves nothing of the time span of {max(n - 1, 0) * dt:g}; "
        raise ValueError(about("transient", transient, cause, "shorten it, or simulate for longer"))
    return discarded
