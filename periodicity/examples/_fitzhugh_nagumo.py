"""The paper's two coupled FitzHugh–Nagumo units."""

import numpy as np
import scipy
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from periodicity.examples._checks import finite_numbers, whole_number

A = -0.025794
B = np.array([[0.0065], [0.0135]])
C = 0.02

INITIAL_STATE = (0.1, 0.2, 0.0, 0.0)
VARIABLES = {
    "x": "excitation of the first unit",
    "x2": "excitation of the second unit",
    "y": "recovery of the first unit",
    "y2": "recovery of the second unit",
}


def velocity(_: float, state: NDArray[np.float64], k: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the derivative of a state that holds each of `VARIABLES` for all couplings."""
    x, y = state.reshape(2, 2, -1)
    return np.concatenate([x * (A - x) * (x - 1) - y + k * (x[::-1] - x), B * x - C * y]).ravel()


def fitzhugh_nagumo(
    k: ArrayLike | None = None, *, duration: int = 8000, transient: int = 8000
) -> xr.Dataset:
    """Simulate two coupled FitzHugh–Nagumo units over a range of couplings.

    Each unit follows ``x' = x (a - x) (x - 1) - y + k (x_other - x)`` and ``y' = b x - c y``,
    with ``a = -0.025794``, ``c = 0.02``, and ``b = 0.0065`` for the first unit and ``0.0135``
    for the second. Periodic mixed-mode oscillations alternate with chaos as `k` grows.

    The default sweep takes a few seconds, and is accurate enough to test with ``sigma=1e-5``.

    Parameters
    ----------
    k : float or sequence of float, optional
        The couplings. By default 0.124 to 0.26 in steps of 0.001.
    duration : int, default 8000
        The number of samples, which are one time unit apart.
    transient : int, default 8000
        The time that is simulated and discarded before the first sample.

    Returns
    -------
    xarray.Dataset
        ``x`` and ``y`` of the first unit, and ``x2`` and ``y2`` of the second, along the
        dimensions ``k`` and ``time``. A single number for `k` leaves ``time`` alone.

    Examples
    --------
    >>> from periodicity import examples
    >>> ds = examples.fitzhugh_nagumo([0.128, 0.17], duration=500, transient=0)
    >>> ds.x.dims, ds.x.shape
    (('k', 'time'), (2, 500))
    """
    couplings = np.arange(124, 261) / 1000 if k is None else finite_numbers("k", k)
    if couplings.ndim > 1 or couplings.size == 0:
        raise ValueError(f"k must be a number or a flat, non-empty sequence of them, not {k!r}.")
    start = whole_number("transient", transient, least=0)
    time = start + np.arange(whole_number("duration", duration, least=2), dtype=np.float64)

    # One system holds all couplings, so that they share the solver's overhead in Python.
    solution = scipy.integrate.solve_ivp(
        velocity,
        (0, time[-1]),
        np.repeat(INITIAL_STATE, couplings.size),
        method="DOP853",
        t_eval=time,
        args=(couplings,),
        rtol=1e-7,
        atol=1e-8,
    )
    if not solution.success:
        raise ValueError(f"The solver failed for k={k!r}: {solution.message} Use a weaker k.")

    sweep = ("k",) * couplings.ndim
    series = np.ascontiguousarray(solution.y).reshape(len(VARIABLES), *couplings.shape, -1)
    return xr.Dataset(
        {
            name: ((*sweep, "time"), values, {"long_name": long_name})
            for (name, long_name), values in zip(VARIABLES.items(), series, strict=True)
        },
        coords={"k": (sweep, couplings, {"long_name": "coupling k"}), "time": time},
    )
