"""Evaluate a solver's dense output for all of its steps at once.

SciPy calls one Python object for each step, which takes a fifth as long as solving did. The
coefficients of those objects are not public, so SciPy's own answer checks ours, and replaces it
where they differ.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from periodicity._resample.stamps import Floats

Dense: TypeAlias = Callable[[Floats], NDArray[Any]]

_ROUNDING = 1e-12  # of a variable's size: what another order of the same sums can change


def evaluate(dense: Dense, times: Floats) -> NDArray[Any]:
    """Return ``dense(times)``, with a row for each variable."""
    try:
        values = _all_at_once(dense, times)
        probes = spread_over(len(times))
        if agree(np.atleast_2d(dense(times[probes])), values[:, probes], _ROUNDING):
            return values
    except (AttributeError, LookupError, TypeError, ValueError):
        pass
    return np.atleast_2d(dense(times))


def spread_over(size: int) -> NDArray[np.intp]:
    """Return a few positions at which to compare two curves."""
    return np.arange(4) * (size - 1) // 3


def agree(ours: NDArray[Any], theirs: NDArray[Any], share: float) -> bool:
    sizes = np.abs(theirs).max(axis=1, keepdims=True)
    return ours.shape == theirs.shape and bool((np.abs(ours - theirs) <= share * sizes).all())


def _all_at_once(dense: Any, times: Floats) -> NDArray[Any]:
    steps = dense.interpolants
    formula = _FORMULAS[type(steps[0]).__name__]
    index = np.searchsorted(dense.ts, times, side=dense.side).clip(1, len(steps)) - 1
    return formula(steps, index, times)


def _of_each(steps: Sequence[Any], name: str, index: NDArray[np.intp]) -> NDArray[Any]:
    """Return an attribute of the step in which each time lies, with the times last."""
    return np.moveaxis(np.array([getattr(step, name) for step in steps]), 0, -1).take(index, -1)


def _polynomial(coefficients: NDArray[Any], x: Floats) -> NDArray[Any]:
    """`coefficients` has the axes variable, power and time."""
    values = coefficients[:, -1].copy()
    for power in range(coefficients.shape[1] - 2, -1, -1):
        values *= x
        values += coefficients[:, power]
    return values


def _runge_kutta(steps: Sequence[Any], index: NDArray[np.intp], times: Floats) -> NDArray[Any]:
    start, h, y, q = (_of_each(steps, name, index) for name in ("t_old", "h", "y_old", "Q"))
    return np.asarray(y + (times - start) * _polynomial(q, (times - start) / h))


def _dop853(steps: Sequence[Any], index: NDArray[np.intp], times: Floats) -> NDArray[Any]:
    start, h, y, terms = (_of_each(steps, name, index) for name in ("t_old", "h", "y_old", "F"))
    x, change = (times - start) / h, np.zeros_like(y)
    for i, term in enumerate(terms[::-1]):
        change = (change + term) * (1 - x if i % 2 else x)
    return np.asarray(y + change)


def _lsoda(steps: Sequence[Any], index: NDArray[np.intp], times: Floats) -> NDArray[Any]:
    histories = [step.yh for step in steps]
    lengths = np.array([history.shape[1] for history in histories])  # The order varies.
    padded = np.zeros((len(histories[0]), len(steps), lengths.max()))
    padded[:, np.arange(lengths.max()) < lengths[:, None]] = np.concatenate(histories, axis=1)
    end, h = (_of_each(steps, name, index) for name in ("t", "h"))
    return _polynomial(padded.transpose(0, 2, 1).take(index, -1), (times - end) / h)


_FORMULAS = {
    "RkDenseOutput": _runge_kutta,
    "Dop853DenseOutput": _dop853,
    "LsodaDenseOutput": _lsoda,
}
