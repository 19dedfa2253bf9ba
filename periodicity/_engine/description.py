"""What a run does: the fields of a description, defined once, and the object that holds them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from periodicity._core.regime.api import Reason
from periodicity._engine.result import FIELDS, Field, Unit

REGIMES = (
    "fixed_point",
    "periodic",
    "quasiperiodic",
    "chaotic",
    "irregular",
    "diverging",
    "undecided",
    "invalid",
)
REASONS = tuple(reason.name.lower().replace("_", " ") for reason in Reason)
TOO_COARSE = REASONS[Reason["TOO_FEW_SAMPLES_A_CYCLE"]]
APPROACHING = REASONS[Reason["APPROACHES_A_CYCLE"]]

_FLOAT, _COUNT = np.dtype(float), np.dtype(np.int64)
DESCRIPTION_FIELDS = {
    "regime": Field(np.array(REGIMES).dtype, "regime"),
    "settled": Field(np.dtype(bool), "has reached its regime"),
    "status": FIELDS["status"],
    "onset": Field(_FLOAT, "onset of the regime", Unit.TIME),
    "period": FIELDS["period"],
    "cycles": Field(_COUNT, "large oscillations per period"),
    "frequency": Field(_FLOAT, "frequency", Unit.RATE),
    "minimum": Field(_FLOAT, "minimum", Unit.DATA),
    "maximum": Field(_FLOAT, "maximum", Unit.DATA),
    "average": Field(_FLOAT, "average", Unit.DATA),
    "amplitude": Field(_FLOAT, "amplitude", Unit.DATA),
    "rate": Field(_FLOAT, "rate of separation", Unit.RATE),
    "split": Field(_FLOAT, "split as a share of the range"),
    "locking": Field(_COUNT, "periods of the drive per period", needs="forcing"),
}
LEVELS = ("minimum", "maximum", "average", "amplitude")
"""The fields that a joint description has for each series, in the order of the core."""

DETAIL_FIELDS = {
    "reason": Field(np.array(REASONS).dtype, "reason for the regime"),
    "residual": Field(_FLOAT, "residual as a share of the range"),
    "noise": Field(_FLOAT, "noise as a share of the range"),
    "resolution": Field(_FLOAT, "samples per large oscillation"),
    "modulation": Field(_FLOAT, "frequency of the modulation", Unit.RATE),
    "remaining": Field(_FLOAT, "further time needed", Unit.DURATION),
}
"""What ``details=True`` adds. Without it these names stay free for the user's own."""

EXTREMA_FIELDS = {
    "maxima": Field(_FLOAT, "maxima", Unit.DATA),
    "maxima_time": Field(_FLOAT, "times of the maxima", Unit.TIME),
    "minima": Field(_FLOAT, "minima", Unit.DATA),
    "minima_time": Field(_FLOAT, "times of the minima", Unit.TIME),
}


@dataclass(frozen=True, eq=False, repr=False)
class Description:
    """What one run does, as scalars, or what a sweep does, as arrays of its shape.

    Durations and rates are in the units of `dt`. What does not apply is NaN, or 0 for a count.

    Attributes
    ----------
    regime : str
        "fixed_point", "periodic", "quasiperiodic", "chaotic", "irregular" (nothing recurs: noise,
        or chaos of high dimension), "diverging", "undecided" (too short, or the evidence
        conflicts) or "invalid". It is inferred, unlike `status`.
    settled : bool
        False while the run is still approaching its regime, or has shown none.
    status : str
        That of the strict test, as in a `Result`.
    onset : float
        The time since the first sample from which the description holds.
    period : float
        The attractor's period. A map's fixed point has a period of one step.
    cycles : int
        Large oscillations, spikes or turns per period. Shoulders do not count.
    frequency : float
        Large oscillations, or turns, per unit of time, in every regime that oscillates. For a
        fixed point, that of the ring-down.
    minimum, maximum, average, amplitude : float
        Of the attractor; `amplitude` is half the range. A joint description has them for each
        series. For a complex series they are those of its real part.
    rate : float
        If negative, the rate at which the fixed point or the cycle was approached. If positive, an
        estimate of the largest Lyapunov exponent.
    split : float
        For a period of several cycles, how much the series differs after the best whole fraction
        of it, as a share of the range.
    locking : int or None
        The period in periods of the drive, or 0 if it is not locked. None without `forcing`.
    reason : str or None
        The rule that decided the regime, in a few fixed words such as "proven" or "too few
        cycles". This and all that follow are None without ``details=True``.
    residual : float or None
        The root mean square of what the regime's model leaves, as a share of the range.
    noise : float or None
        The part of `residual` that nothing predicts, also as a share of the range.
    resolution : float or None
        Samples to each large oscillation, whatever `dt` is.
    modulation : float or None
        The second frequency of a quasiperiodic run: that of its strongest modulation.
    remaining : float or None
        An estimate of the further time that an unsettled run needs; 0 for a settled one.
    """

    regime: Any
    settled: Any
    status: Any
    onset: Any
    period: Any
    cycles: Any
    frequency: Any
    minimum: Any
    maximum: Any
    average: Any
    amplitude: Any
    rate: Any
    split: Any
    locking: Any
    reason: Any = None
    residual: Any = None
    noise: Any = None
    resolution: Any = None
    modulation: Any = None
    remaining: Any = None

    def __repr__(self) -> str:
        parts = self._count_regimes() if np.ndim(self.regime) else self._list_numbers()
        return f"<Description: {', '.join(parts)}>"

    def _list_numbers(self) -> list[str]:
        parts = [self.regime if self.reason is None else f"{self.regime} ({self.reason})"]
        if not self.settled and self.regime not in ("diverging", "undecided", "invalid"):
            parts.append("not settled")
        for name in ("period", "cycles", "locking", "frequency", "amplitude", "rate"):
            value = getattr(self, name)
            if np.ndim(value) == 0 and value and not np.isnan(value):
                parts.append(f"{name} {value:.{2 if name == 'rate' else 6}g}")
        return parts

    def _count_regimes(self) -> list[str]:
        counts = {regime: np.count_nonzero(self.regime == regime) for regime in REGIMES}
        parts = [f"{' × '.join(map(str, self.regime.shape))} runs"]
        return parts + [f"{count} {regime}" for regime, count in counts.items() if count]


@dataclass(frozen=True, eq=False)
class Extrema:
    """The last extrema of each series along a last axis, in order of time and then NaN."""

    maxima: Any
    maxima_time: Any
    minima: Any
    minima_time: Any
