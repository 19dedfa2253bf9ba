"""The call of PyPI's ``periodicitytest``, for code that was written against it."""

import math
import operator
import warnings

import numpy as np
from numpy.typing import ArrayLike, NDArray

from periodicity._arrays import test
from periodicity._engine.masks import with_mask

__all__ = ["periodicitytest"]


def periodicitytest(
    T: ArrayLike, max_tau: int = 0, sigma: float = 0
) -> tuple[bool, tuple[int, int, int, int] | None, tuple[float, float] | None]:
    """Test one series with the paper's bare criterion, as PyPI's ``periodicitytest`` does.

    New code is better served by `periodicity.test`.

    Parameters
    ----------
    T : array_like
        The series, of n ≥ 3 evenly spaced samples.
    max_tau : int
        The largest period, in samples. 0 means ``(n - 1) // 2``. A value above ``n - 1`` is
        lowered to that, and 1 or 2 is raised to 3, each with a `RuntimeWarning`.
    sigma : float
        The error allowance.

    Returns
    -------
    is_periodic : bool
        Whether the series complies with a period. A constant one complies with all, and has
        the fractions ``(2, 1, max_tau, 1)``. One that alternates has ``(2, 1, 2, 1)``.
    fractions : tuple of int, or None
        ``(p, q, r, s)``: the period lies between p/q and r/s.
    bounds : tuple of float, or None
        ``(p / q, r / s)``. Without a period both tuples are None, unless ``max_tau`` is
        ``n - 1``: then they hold the periods that are left, from ``n - 1`` to infinity.

    Examples
    --------
    >>> import numpy as np
    >>> periodicitytest(np.sin(np.arange(40)))
    (True, (25, 4, 19, 3), (6.25, 6.333333333333333))
    >>> periodicitytest(np.arange(40))
    (False, None, None)
    """
    series = np.ma.asarray(with_mask(T), dtype=np.float64).filled(np.nan)
    if series.ndim != 1 or len(series) < 3:
        raise ValueError(
            f"T has shape {series.shape}; pass one series of at least 3 samples, "
            "or use periodicity.test for a sweep"
        )
    span = len(series) - 1
    max_tau = _largest_period(max_tau, span)
    longest = min(max_tau, span)
    result = test(series, sigma=sigma, near=None, max_period=longest if longest > 2 else None)

    # The old code reports these two kinds in its own way, however short the series.
    is_finite = np.isfinite(series).all()
    if result.status == "constant" or (is_finite and np.ptp(series) <= sigma):
        p, q, r, s = 2, 1, max_tau, 1
    elif is_finite and _alternates(series, sigma):
        p, q, r, s = 2, 1, 2, 1
    elif result.periodic:
        p, q, r, s = map(int, result.fractions)
    elif is_finite and max_tau == span:
        return False, (span, 1, 1, 0), (float(span), math.inf)
    else:
        return False, None, None
    return True, (p, q, r, s), (p / q, r / s)


def _alternates(series: NDArray[np.float64], sigma: float) -> bool:
    """Whether each step is a move, between two values that each hold within `sigma`."""
    holds = max(np.ptp(series[::2]), np.ptp(series[1::2])) <= sigma
    return bool(holds and np.abs(np.diff(series)).min() > sigma)


def _largest_period(max_tau: int, span: int) -> int:
    try:
        max_tau = operator.index(max_tau)
    except TypeError:
        raise TypeError(f"max_tau={max_tau!r} is not an integer; give it in samples") from None
    if max_tau == 0:
        return span // 2
    if max_tau > span or max_tau < 0:  # The old code takes a negative number for a huge one.
        warnings.warn(f"max_tau={max_tau} was lowered to n - 1 = {span}", RuntimeWarning, 3)
        return span
    if max_tau < 3:
        warnings.warn(f"max_tau={max_tau} was raised to 3", RuntimeWarning, 3)
        return 3
    return max_tau
