"""Cosines that depart from periodicity by an adjustable amount."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from periodicity.examples._checks import finite_numbers, whole_number


def rising_amplitude(
    epsilon: ArrayLike, n: int, period: ArrayLike = 20 * np.pi
) -> NDArray[np.float64]:
    """Sample the paper's signal Υ, a cosine whose amplitude rises.

    It is ``(1 + epsilon * φ) * cos(φ)`` with ``φ = 2π t / period`` at ``t = 0, ..., n - 1``.

    Parameters
    ----------
    epsilon : array_like
        The growth of the amplitude per radian. Zero gives a plain cosine.
    n : int
        The number of samples.
    period : array_like, default 20π
        The period of the plain cosine, in samples.

    Returns
    -------
    numpy.ndarray
        The shape to which `epsilon` and `period` broadcast, then an axis of `n` samples.

    Examples
    --------
    >>> from periodicity import examples
    >>> examples.rising_amplitude([0, 0.1], n=5, period=2).round(2)
    array([[ 1.  , -1.  ,  1.  , -1.  ,  1.  ],
           [ 1.  , -1.31,  1.63, -1.94,  2.26]])
    """
    phase, growth = _phase_and_growth(epsilon, n, period)
    return growth * np.cos(phase)


def rising_period(
    epsilon: ArrayLike, n: int, period: ArrayLike = 20 * np.pi
) -> NDArray[np.float64]:
    """Sample the paper's signal Ψ, a cosine whose period rises.

    It is ``cos(φ / (1 + epsilon * φ))`` with ``φ = 2π t / period`` at ``t = 0, ..., n - 1``.

    Parameters
    ----------
    epsilon : array_like
        How fast the period rises. Zero gives a plain cosine.
    n : int
        The number of samples.
    period : array_like, default 20π
        The period at ``t = 0``, in samples.

    Returns
    -------
    numpy.ndarray
        The shape to which `epsilon` and `period` broadcast, then an axis of `n` samples.

    Examples
    --------
    >>> from periodicity import examples
    >>> examples.rising_period([0, 0.01], n=5, period=2).round(2)
    array([[ 1.  , -1.  ,  1.  , -1.  ,  1.  ],
           [ 1.  , -1.  ,  0.93, -0.69,  0.17]])
    """
    phase, growth = _phase_and_growth(epsilon, n, period)
    return np.cos(phase / growth)


def _phase_and_growth(
    epsilon: ArrayLike, n: int, period: ArrayLike
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    epsilons = finite_numbers("epsilon", epsilon)
    periods = finite_numbers("period", period)
    if (epsilons < 0).any():
        raise ValueError(f"epsilon must be zero or positive, not {epsilons.min()}.")
    if (periods <= 0).any():
        raise ValueError(f"period must be positive, not {periods.min()}.")
    phase = 2 * np.pi * np.arange(whole_number("n", n, least=1)) / periods[..., np.newaxis]
    return phase, 1 + epsilons[..., np.newaxis] * phase
