"""Hand the arrays of a sweep to the core without copying them, and collect its results."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from periodicity._core.batch import Compliance, Job, Verdicts
from periodicity._engine import threads
from periodicity._engine.masks import with_mask
from periodicity._engine.messages import about
from periodicity._engine.progress import Progress
from periodicity._engine.result import FIELDS, STATUSES, Field, Result
from periodicity._engine.settings import Settings

_STATUS_NAMES = np.array(STATUSES)


class Member(NamedTuple):
    """Series whose axes are the sweep, then any that are judged jointly, then time."""

    values: NDArray[Any]
    sigma: ArrayLike | None = None
    turn: float | None = None
    """The full turn, if the values are angles."""


class Analysis(NamedTuple):
    """Something to find out about each point of a sweep, for the layers that label results.

    `run` is called as `judge` is, and returns an object with an array for each of `fields`.
    """

    fields: Mapping[str, Field]
    run: Callable[..., Any]
    name: str | None = None
    """The call, unless it is the test."""
    by_member: tuple[str, ...] = ()
    """The fields that each series has of its own. `run` then returns one object for each member."""
    axes: Mapping[str, int] = {}
    """The names and lengths of the axes that every field has after those of the sweep."""
    between_samples: bool = False
    """Whether its times are interpolated."""
    warns_of_sampling: bool = False
    """Whether the call warns if many of its descriptions have too few samples a cycle."""


class _Part(NamedTuple):
    values: NDArray[Any]
    mask: NDArray[np.bool_] | None
    sigma: NDArray[np.float64] | None
    turn: float | None


def judge(
    members: Sequence[Member], settings: Settings, sweep_ndim: int, progress: Progress | None = None
) -> Result:
    """Give all members one verdict at each point of the sweep, as arrays of the sweep's shape.

    Calls that are given the same `progress` share its bar.
    """
    sweep = Sweep(members, sweep_ndim)
    job = Verdicts(sweep.parts, sweep_ndim, settings)
    sweep.run(job, settings, progress)
    status = sweep.restore(_STATUS_NAMES[job.statuses])
    periodic = sweep.restore(job.statuses == STATUSES.index("periodic"))
    numbers = [sweep.restore(row) for row in _in_units_of_time(job, settings)]
    peaks, fractions = sweep.restore(job.counts[:, 4].copy()), sweep.restore(job.counts[:, :4])
    return _result(status, periodic, numbers, peaks, fractions, settings)


TEST = Analysis(FIELDS, judge)


def judge_one(members: Sequence[Member], settings: Settings) -> Result:
    """`judge` without a sweep, as scalars. Arrays would cost as much as 3·10⁴ samples do."""
    sweep = Sweep(members, 0)
    job = Verdicts(sweep.parts, 0, settings)
    sweep.run(job, settings)
    status = STATUSES[job.statuses.item()]
    numbers = _in_units_of_time(job, settings).ravel().tolist()
    peaks, fractions = job.counts.item(4), job.counts[0, :4]
    return _result(status, status == "periodic", numbers, peaks, fractions, settings)


def _in_units_of_time(job: Verdicts, settings: Settings) -> NDArray[np.float64]:
    if settings.dt != 1:
        job.numbers[:4] *= settings.dt
    return job.numbers


def _result(
    status: Any, periodic: Any, numbers: list[Any], peaks: Any, fractions: Any, settings: Settings
) -> Result:
    period, lower, upper, onset, allowance = numbers
    onset = None if settings.transient is None else onset
    return Result(status, periodic, period, lower, upper, peaks, allowance, onset, fractions)


def comply(member: Member, periods: NDArray[np.float64], settings: Settings) -> NDArray[np.bool_]:
    """Whether each series complies with its period, which is in samples."""
    sweep = Sweep([member], periods.ndim)
    job = Compliance(sweep.parts, periods.ndim, settings, sweep.arrange(periods))
    sweep.run(job, settings)
    return sweep.restore(job.answers)


def require_numbers(dtype: np.dtype[Any]) -> None:
    if dtype.kind not in "biufc":
        what = "text" if dtype.kind in "SUT" else "not numbers"
        raise TypeError(
            f"the data are {what} (dtype {dtype}); convert them first, for example with "
            ".astype(float)"
        )


def checked_sigma(sigma: ArrayLike) -> NDArray[np.float64]:
    if isinstance(sigma, float | int) and not isinstance(sigma, bool) and 0 <= sigma < math.inf:
        return np.array(sigma, np.float64)  # the usual case, without the slower checks
    remedy = "give the largest absolute error that you expect, or 0 for an exact test"
    allowances = with_mask(sigma)
    if allowances.dtype.kind not in "iuf":
        raise TypeError(about("sigma", sigma, f"is not a number; {remedy}"))
    if np.ma.is_masked(allowances):
        raise ValueError(f"sigma has masked values; {remedy}")
    wrong = allowances[~((allowances >= 0) & (allowances < np.inf))]
    if wrong.size:
        raise ValueError(about("sigma", wrong[0], f"must be finite and not negative; {remedy}"))
    return np.asarray(allowances, np.float64)


class Sweep:
    """The real parts of all members, with the sweep's axes in the order of memory."""

    def __init__(self, members: Sequence[Member], ndim: int) -> None:
        first = members[0].values
        for values, *_ in members:
            if (values.shape[:ndim], values.shape[-1]) != (first.shape[:ndim], first.shape[-1]):
                raise ValueError(
                    f"series of shapes {first.shape} and {values.shape} cannot be judged jointly; "
                    "give them the same sweep and the same times"
                )
        self._order = sorted(range(ndim), key=lambda axis: -abs(first.strides[axis]))
        self._inverse = sorted(range(ndim), key=self._order.__getitem__)
        self._shape = [first.shape[axis] for axis in self._order]
        self.parts = [part for member in members for part in self._split(member)]
        self._samples_each = sum(math.prod(part.values.shape[ndim:]) for part in self.parts)

    def run(self, job: Job, settings: Settings, shared: Progress | None = None) -> None:
        with nullcontext(shared) if shared else Progress(job.size, settings.progress) as progress:
            threads.run(job, self._samples_each, settings.workers, progress)

    def arrange(self, array: NDArray[Any]) -> NDArray[Any]:
        if len(self._order) < 2:
            return array
        return array.transpose((*self._order, *range(len(self._order), array.ndim)))

    def restore(self, flat: NDArray[Any]) -> NDArray[Any]:
        """Give results in the core's order the shape of the sweep."""
        shaped = flat.reshape((*self._shape, *flat.shape[1:]))
        if len(self._order) < 2:
            return shaped
        return shaped.transpose((*self._inverse, *range(len(self._shape), shaped.ndim)))

    def _split(self, member: Member) -> Iterator[_Part]:
        values, mask, sigma = np.asarray(member.values), None, None
        require_numbers(values.dtype)
        if np.ma.getmask(member.values) is not np.ma.nomask:
            mask = self.arrange(np.ma.getmaskarray(member.values))
        if member.sigma is not None:
            sigma = self.arrange(spread(checked_sigma(member.sigma), values.shape[:-1]))
        values = self.arrange(values)
        for part in (values.real, values.imag) if values.dtype.kind == "c" else (values,):
            yield _Part(part, mask, sigma, member.turn)


def spread(sigma: NDArray[np.float64], shape: tuple[int, ...]) -> NDArray[np.float64]:
    try:
        return sigma if sigma.shape == shape else np.broadcast_to(sigma, shape)
    except ValueError:
        raise ValueError(
            f"sigma of shape {sigma.shape} does not fit series laid out as {shape}; "
            "give one number, or one for each series"
        ) from None
