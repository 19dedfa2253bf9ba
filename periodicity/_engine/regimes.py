"""Have the core describe the runs of a sweep, or collect their extrema."""

import math
import numbers
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from periodicity._core.descriptions import Descriptions, LastExtrema
from periodicity._engine.description import LEVELS, REASONS, REGIMES, Description, Extrema
from periodicity._engine.messages import about
from periodicity._engine.progress import Progress
from periodicity._engine.result import STATUSES
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import Member, Sweep

DEFAULT_COUNT = 200

_REGIME_NAMES, _STATUS_NAMES = np.array(REGIMES), np.array(STATUSES)
_REASON_NAMES = np.array(REASONS)


def describe(
    members: Sequence[Member],
    settings: Settings,
    sweep_ndim: int,
    progress: Progress | None = None,
    *,
    forcing: ArrayLike | None = None,
    details: bool = False,
) -> list[Description]:
    """Describe all members together at each point of the sweep, as arrays of the sweep's shape.

    There is one description for each member. They differ only in their `LEVELS`, which have the
    member's shape without time. `forcing` is in the units of `dt`, and broadcasts over the sweep.
    They have a `reason` even without `details`, since the warning about sampling needs it.
    """
    sweep = Sweep(members, sweep_ndim)
    forcings = sweep.arrange(_in_samples(forcing, members[0], settings, sweep_ndim))
    job = Descriptions(sweep.parts, sweep_ndim, settings, forcings, details)
    sweep.run(job, settings, progress)
    return _descriptions(job, sweep, members, settings, sweep_ndim, forcing is not None)


def extrema(
    member: Member, settings: Settings, count: int = DEFAULT_COUNT, progress: Progress | None = None
) -> Extrema:
    """The last `count` maxima and minima of every series; of a complex one, of its real part."""
    sweep_ndim = member.values.ndim - 1
    sweep = Sweep([member], sweep_ndim)
    job = LastExtrema(sweep.parts[:1], sweep_ndim, settings, checked_count(count))
    sweep.run(job, settings, progress)
    return _extrema(job, sweep, member, settings)


def describe_and_mark(
    members: Sequence[Member],
    settings: Settings,
    sweep_ndim: int,
    progress: Progress | None,
    count: int,
    *,
    forcing: ArrayLike | None = None,
    details: bool = False,
) -> tuple[list[Description], Extrema | None]:
    """`describe`, with the `extrema` that come with it if each point has one real series.

    Extrema are those of a series by itself, which may rest, or settle early, while the others of a
    joint description move or diverge. The two parts of a complex series are such series too.
    """
    sweep = Sweep(members, sweep_ndim)
    if len(sweep.parts) > 1 or math.prod(members[0].values.shape[sweep_ndim:-1]) != 1:
        found = describe(members, settings, sweep_ndim, progress, forcing=forcing, details=details)
        return found, None
    forcings = sweep.arrange(_in_samples(forcing, members[0], settings, sweep_ndim))
    job = LastExtrema(sweep.parts, sweep_ndim, settings, checked_count(count), forcings, details)
    sweep.run(job, settings, progress)
    found = _descriptions(job, sweep, members, settings, sweep_ndim, forcing is not None)
    return found, _extrema(job, sweep, members[0], settings)


def _in_samples(
    forcing: ArrayLike | None, member: Member, settings: Settings, sweep_ndim: int
) -> NDArray[np.float64]:
    with np.errstate(over="ignore"):  # An infinite drive is one more that outlasts the run.
        return np.asarray(checked_forcing(forcing, member.values.shape[:sweep_ndim]) / settings.dt)


def _descriptions(
    job: Descriptions,
    sweep: Sweep,
    members: Sequence[Member],
    settings: Settings,
    sweep_ndim: int,
    is_forced: bool,
) -> list[Description]:
    job.numbers[:2] *= settings.dt
    job.numbers[2:4] /= settings.dt
    rows = {
        "regime": _REGIME_NAMES[job.codes[0]],
        "status": _STATUS_NAMES[job.codes[1]],
        "settled": job.codes[2].astype(bool),
        "reason": _REASON_NAMES[job.codes[3]],
        **dict(zip(("onset", "period", "frequency", "rate", "split"), job.numbers, strict=True)),
        **dict(zip(("cycles", "locking"), job.counts, strict=True)),
    }
    if job.details is not None:
        rows["residual"], rows["noise"], rows["resolution"], modulation, remaining = job.details.T
        rows["modulation"], rows["remaining"] = modulation / settings.dt, remaining * settings.dt
    shared: dict[str, Any] = {name: sweep.restore(row) for name, row in rows.items()}
    if not is_forced:
        shared["locking"] = None
    return [
        Description(**shared, **{n: sweep.restore(own[..., i]) for i, n in enumerate(LEVELS)})
        for own in _levels_by_member(job.levels, members, sweep_ndim)
    ]


def _extrema(job: LastExtrema, sweep: Sweep, member: Member, settings: Settings) -> Extrema:
    job.marks[1::2] *= settings.dt
    shape = (*member.values.shape[:-1], job.marks.shape[-1])
    return Extrema(*(sweep.restore(marks).reshape(shape) for marks in job.marks))


def checked_forcing(forcing: ArrayLike | None, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """The drive's period at each point of a sweep, with NaN where there is no drive."""
    remedy = "give the period of the drive, in the units of the time axis"
    periods = np.asarray(np.nan if forcing is None else forcing)
    if periods.dtype.kind == "O" and isinstance(forcing, numbers.Real):
        periods = periods.astype(np.float64)
    if periods.dtype.kind not in "iuf" or hasattr(forcing, "magnitude"):
        raise TypeError(about("forcing", forcing, f"is not a plain number; {remedy}"))
    periods = np.where(np.ma.getmaskarray(forcing), np.nan, periods)  # type: ignore[arg-type]
    wrong = periods[(periods <= 0) | np.isinf(periods)]
    if wrong.size:
        raise ValueError(about("forcing", wrong[0], f"must be finite and positive; {remedy}"))
    try:
        return np.broadcast_to(periods.astype(np.float64), shape)
    except ValueError:
        raise ValueError(
            f"forcing of shape {periods.shape} does not fit runs laid out as {shape}; "
            "give one number, or one for each run"
        ) from None


def checked_count(count: Any) -> int:
    remedy = "give the number of maxima to keep"
    if not isinstance(count, numbers.Integral) or isinstance(count, bool):
        raise TypeError(about("count", count, f"is not a whole number; {remedy}"))
    if int(count) < 1:
        raise ValueError(about("count", count, f"is less than 1; {remedy}"))
    return int(count)


def _levels_by_member(
    levels: NDArray[np.float64], members: Sequence[Member], sweep_ndim: int
) -> Iterator[NDArray[np.float64]]:
    start = 0
    for member in members:
        shape = member.values.shape[sweep_ndim:-1]
        count = math.prod(shape)
        yield levels[:, start : start + count].reshape((len(levels), *shape, len(LEVELS)))
        start += 2 * count if member.values.dtype.kind == "c" else count
