"""What each run does, on plain arrays."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from periodicity._arrays import as_series, joined_axes
from periodicity._engine import regimes
from periodicity._engine.angles import checked_turn
from periodicity._engine.description import Description
from periodicity._engine.options import DEFAULT_NEAR, Options
from periodicity._engine.sampling import SamplingHint
from periodicity._engine.settings import Settings, checked_flag
from periodicity._engine.sweep import Member, checked_sigma, spread


def describe(
    x: ArrayLike,
    *,
    axis: int = -1,
    dt: float = 1,
    transient: float | Literal["auto"] | None = "auto",
    forcing: ArrayLike | None = None,
    details: bool = False,
    sigma: ArrayLike | None = None,
    rtol: float | None = None,
    min_period: float | None = None,
    max_period: float | None = None,
    near: float | None = DEFAULT_NEAR,
    joint: bool | int | Sequence[int] = False,
    discrete: bool = False,
    wrap: float | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Description:
    """Name the attractor that each run is on or heading for, and give its numbers.

    The strict test comes first. The regime is then inferred from how the run's oscillations
    recur, and is "undecided" where the evidence is short or mixed.

    Parameters
    ----------
    x : array_like
        One evenly sampled series, or a sweep of them. NaN and masked values at either end are
        padding.
    axis : int
        The time axis.
    dt : float
        The sampling step. All durations and rates are in its units.
    transient : float or "auto", optional
        With "auto", the run may start off the attractor, and its second half or its end decides.
        Otherwise a duration to discard, after which all of the run must show the regime.
    forcing : float or array_like, optional
        The period of a drive, for all runs or for each; NaN for a run without one. A period must
        then be a whole multiple of it, which `locking` gives.
    details : bool
        Also give the evidence: `reason`, `residual`, `noise`, `resolution`, `modulation` and
        `remaining`.
    sigma, rtol, min_period, max_period, near, joint, discrete, wrap, workers, progress
        As for `test`. Give ``discrete=True`` for maps.

    Returns
    -------
    Description
        Scalars for one run, otherwise arrays with the shape of the other axes.

    Warns
    -----
    SamplingWarning
        If a tenth or more of the runs are undecided because they have too few samples a cycle.

    Examples
    --------
    >>> import numpy as np
    >>> t = np.arange(0, 1000, 0.1)
    >>> ring = describe(np.exp(-t / 500) * np.cos(2 * np.pi * t / 4), dt=0.1)
    >>> ring.regime, ring.settled, round(ring.frequency, 3), round(ring.rate, 4)
    ('fixed_point', False, 0.25, -0.002)
    >>> describe([np.sin(t), np.sin(t) + np.sin(2**0.5 * t) / 3]).regime.tolist()
    ['periodic', 'quasiperiodic']
    >>> wave = describe(np.sin(2 * np.pi * t / 4), dt=0.1, details=True)
    >>> wave.reason, round(wave.resolution)
    ('proven', 40)
    """
    options = Options.among(locals())
    details = checked_flag("details", details)
    values = as_series(x, axis)
    settings = Settings.of(values.shape[-1], options)
    joined = joined_axes(joint, axis % values.ndim, values.ndim)
    order = [other for other in range(values.ndim - 1) if other not in joined] + joined
    if sigma is not None:
        sigma = spread(checked_sigma(sigma), values.shape[:-1]).transpose(order)
    member = Member(values.transpose([*order, -1]), sigma, checked_turn(wrap, values.dtype))
    sweep_ndim = len(order) - len(joined)
    (found,) = regimes.describe([member], settings, sweep_ndim, forcing=forcing, details=details)
    hint = SamplingHint()
    hint.observe(found, settings.dt)
    hint.give()
    if not details:
        found = replace(found, reason=None)
    return Description(*(_as_given(getattr(found, field.name), order) for field in fields(found)))


def _as_given(field: Any, order: list[int]) -> Any:
    """A scalar for one run. What each series has gets back the user's order of axes."""
    if field is None or field.ndim == 0:
        return field if field is None else field.item()
    return field.transpose(np.argsort(order)) if field.ndim == len(order) else field
