"""The test on plain arrays."""

import math
import numbers
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from periodicity._engine.angles import checked_turn, within_one_turn
from periodicity._engine.hint import TransientHint
from periodicity._engine.masks import nan_where_masked, with_mask
from periodicity._engine.options import DEFAULT_NEAR, Options
from periodicity._engine.result import Result
from periodicity._engine.settings import Settings, checked_duration, checked_step
from periodicity._engine.sweep import (
    Member,
    checked_sigma,
    comply,
    judge,
    judge_one,
    require_numbers,
    spread,
)
from periodicity._engine.walk import in_order_of_phase


def test(
    x: ArrayLike,
    *,
    axis: int = -1,
    sigma: ArrayLike | None = None,
    rtol: float | None = None,
    min_period: float | None = None,
    max_period: float | None = None,
    dt: float = 1,
    transient: float | Literal["auto"] | None = None,
    near: float | None = DEFAULT_NEAR,
    joint: bool | int | Sequence[int] = False,
    discrete: bool = False,
    wrap: float | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Tell whether evenly sampled series are periodic, and with which period.

    Parameters
    ----------
    x : array_like
        One series, or a sweep of them. NaN and masked values at either end are padding. A complex
        series gets the joint verdict of its two parts. An index or coordinates are ignored; the
        xarray accessor takes the time from those.
    axis : int
        The time axis.
    sigma : float or array_like, optional
        The error allowance: the largest absolute error expected, for all series or for each.
        0 is exact. With neither `sigma` nor `rtol`, it covers rounding only: 1e-9 of the series'
        range, plus 8 rounding units of its dtype at its largest value.
    rtol : float, optional
        Adds ``rtol * max(abs(x))`` to the allowance of each series; with `wrap`, that share of a
        full turn.
    min_period, max_period : float, optional
        The search covers ``(min_period, max_period]``, by default from two samples to half the
        time span. For a series shortened by padding or a transient, it ends at half of what is
        tested.
    dt : float
        The sampling step. All durations are in its units.
    transient : float or "auto", optional
        A duration to discard, or "auto" to judge the second half and then find how far back the
        verdict holds. If no allowance is given, a run that has shrunk to 1e-4 of its range is then
        constant, unless it grows or holds a cycle.
    near : float or None
        The largest allowance, as a share of the range, at which a series counts as nearly
        periodic. None gives the paper's bare criterion.
    joint : bool, int or sequence of int
        True for one verdict on all series together, or the axes across which to join them.
    discrete : bool
        True for maps and stroboscopic samples, whose period is a whole number of samples.
    wrap : float, optional
        The values are angles with this full turn, such as ``2 * np.pi`` or 360. They may be
        wrapped or not, and a rotation is periodic.
    workers : int, optional
        Threads; by default one for each usable core.
    progress : bool, optional
        Whether to show a progress bar; by default once the call has run for two seconds.

    Returns
    -------
    Result
        Scalars for one verdict, otherwise arrays with the shape of the other axes.

    Warns
    -----
    TransientWarning
        If no run of a sweep has a period, but some would with ``transient="auto"``.

    Examples
    --------
    >>> import numpy as np
    >>> import periodicity
    >>> t = np.arange(0, 100, 0.1)
    >>> result = periodicity.test(np.sin(t), dt=0.1)
    >>> result.status, round(result.period, 3)
    ('periodic', 6.283)
    >>> periodicity.test([np.sin(t), np.sin(t) + np.sin(t**1.1), 0 * t]).status.tolist()
    ['periodic', 'aperiodic', 'constant']
    """
    options = Options.among(locals())
    values = as_series(x, axis)
    settings = Settings.of(values.shape[-1], options)
    joined = joined_axes(joint, axis % values.ndim, values.ndim)
    if joined:
        order = [other for other in range(values.ndim - 1) if other not in joined] + joined
        if sigma is not None:
            sigma = spread(checked_sigma(sigma), values.shape[:-1]).transpose(order)
        values = values.transpose([*order, -1])
    members = [Member(values, sigma, checked_turn(wrap, values.dtype))]
    sweep_ndim = values.ndim - 1 - len(joined)
    if not sweep_ndim:
        return judge_one(members, settings)
    result = judge(members, settings, sweep_ndim)
    hint = TransientHint(result.status.size)
    hint.observe(members, settings, result)
    hint.give()
    return result


test.__test__ = False  # type: ignore[attr-defined]  # or pytest collects it wherever imported


def complies(
    x: ArrayLike,
    period: ArrayLike,
    *,
    axis: int = -1,
    dt: float = 1,
    sigma: ArrayLike | None = None,
    rtol: float | None = None,
    wrap: float | None = None,
) -> Any:
    """Tell whether series comply with a given period (the paper's Theorem 1).

    A series complies if a function with that period passes through all of its samples without
    having further extrema. A constant series complies with every period, and so does any series
    with one beyond its time span. An invalid series complies with none.

    Parameters
    ----------
    x : array_like
        One series, or a sweep of them.
    period : float or array_like
        In the units of `dt`, and more than one step. It broadcasts against the sweep. Nothing
        complies with NaN, so the periods of a `Result` can be passed as they are.
    axis, dt, sigma, rtol, wrap
        As for `test`.

    Returns
    -------
    bool or ndarray of bool

    Examples
    --------
    >>> import numpy as np
    >>> import periodicity
    >>> x = np.sin(np.arange(100))
    >>> periodicity.complies(x, 2 * np.pi), periodicity.complies(x, 6.3)
    (True, False)
    """
    values = as_series(x, axis)
    settings = Settings.from_options(values.shape[-1], dt=dt, rtol=rtol)
    periods = _periods_in_samples(period, settings.dt)
    try:
        shape = np.broadcast_shapes(values.shape[:-1], periods.shape)
    except ValueError:
        raise ValueError(
            f"period of shape {periods.shape} does not fit series laid out as "
            f"{values.shape[:-1]}; give one number, or one for each series"
        ) from None
    turn = checked_turn(wrap, values.dtype)
    member = Member(_broadcast(values, (*shape, values.shape[-1])), sigma, turn)
    answers = comply(member, np.broadcast_to(periods, shape), settings)
    return answers if shape else bool(answers)


def fold(
    x: ArrayLike, period: float, *, dt: float = 1, wrap: float | None = None
) -> tuple[NDArray[np.float64], NDArray[Any]]:
    """Put the samples of one series in order of phase.

    Parameters
    ----------
    x : array_like
        One series. Masked values become NaN.
    period : float
        In the units of `dt`.
    dt : float
        The sampling step.
    wrap : float, optional
        The values are angles with this full turn. They come back as floats between
        ``-wrap / 2`` and ``wrap / 2``.

    Returns
    -------
    phase : ndarray
        Ascending in [0, 1), with the first sample at 0.
    values : ndarray
        The samples. Those that share a phase are in order of time.

    Examples
    --------
    >>> import periodicity
    >>> periodicity.fold([10, 14, 18, 12, 16], 2.5)
    (array([0. , 0.2, 0.4, 0.6, 0.8]), array([10, 12, 14, 16, 18]))
    """
    values = as_series(x, -1)
    if values.ndim != 1:
        raise ValueError(
            f"x has shape {values.shape}, but fold takes one series; select one, "
            "or use the xarray accessor's fold for a sweep"
        )
    values = nan_where_masked(values)
    samples = checked_duration("period", period) / checked_step(dt)
    if not 0 < samples < math.inf:
        raise ValueError(
            f"period={period} is out of scale with dt={dt}; give both in the same units"
        )
    if turn := checked_turn(wrap, values.dtype):
        values = within_one_turn(np.asarray(values), turn)
    return in_order_of_phase(np.asarray(values), samples)


def as_series(x: ArrayLike, axis: int) -> NDArray[Any]:
    """A view of numeric data with time as the last axis."""
    values = x if type(x) is np.ndarray else _as_array(x)
    require_numbers(values.dtype)
    if values.ndim == 0:
        raise ValueError(f"x={x!r} is a single value; give a series of samples")
    axis = _checked_axis("axis", axis, values.ndim)
    return values if axis == values.ndim - 1 else np.moveaxis(values, axis, -1)


def _as_array(x: Any) -> NDArray[Any]:
    try:
        return with_mask(x)
    except ValueError as error:
        raise ValueError(
            "x is not a regular array; if its series differ in length, pad them with NaN"
        ) from error


def _checked_axis(name: str, axis: Any, ndim: int) -> int:
    remedy = f"give a whole number from {-ndim} to {ndim - 1}"
    if not isinstance(axis, numbers.Integral) or isinstance(axis, bool):
        raise TypeError(f"{name}={axis!r} is not the number of an axis; {remedy}")
    if not -ndim <= int(axis) < ndim:
        raise ValueError(f"{name}={axis} is not an axis of x; {remedy}")
    return int(axis) % ndim


def joined_axes(joint: Any, time_axis: int, ndim: int) -> list[int]:
    """The axes to join, as numbered once the time axis is last."""
    if isinstance(joint, bool | np.bool_):
        return list(range(ndim - 1)) if joint else []
    given = joint if isinstance(joint, list | tuple) else [joint]
    axes = sorted({_checked_axis("joint", axis, ndim) for axis in given})
    if time_axis in axes:
        raise ValueError(f"joint={joint!r} includes the time axis; give only other axes")
    return [axis - (axis > time_axis) for axis in axes]


def _periods_in_samples(period: ArrayLike, dt: float) -> NDArray[np.float64]:
    periods = with_mask(period)
    if periods.dtype.kind == "O" and isinstance(period, numbers.Real):
        periods = periods.astype(np.float64)
    if periods.dtype.kind not in "iuf":
        raise TypeError(f"period={period!r} is not a number; give it in the units of dt")
    periods = nan_where_masked(periods)
    samples = np.asarray(periods.astype(np.float64) / dt)
    wrong = periods[(samples <= 1) | np.isinf(samples)]
    if wrong.size:
        raise ValueError(
            f"period={wrong[0]} must be finite and more than the sampling step dt={dt:g}; "
            "give both in the same units"
        )
    return samples


def _broadcast(values: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    data = np.broadcast_to(np.asarray(values), shape)
    if np.ma.getmask(values) is np.ma.nomask:
        return data
    return np.ma.MaskedArray(data, np.broadcast_to(np.ma.getmaskarray(values), shape))
