"""Tell the periodic runs of one description apart, and name them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from periodicity._xarray.steps import in_numbers
from periodicity._xarray.stored import STEP

RHYTHM_FIELDS = ("regime", "period", "cycles", "locking", STEP)


class Rhythms:
    """The regime, the cycles and the beats of each run. The counts are 0 unless it is periodic.

    Beats are the period in periods of the drive, or in steps of a map, and 0 if there is neither.
    """

    def __init__(self, attrs: Mapping[Any, Any], fields: Mapping[str, NDArray[Any]]) -> None:
        regime, cycles, is_forced = (
            fields["regime"].astype(str),
            fields["cycles"],
            "locking" in fields,
        )
        beats = fields["locking"] if is_forced else _periods_in_steps(regime, fields)
        self.is_map = not is_forced and bool((beats > 0).any())
        self.as_ratio = is_forced or (self.is_map and "wrap" in attrs)
        if self.is_map and self.as_ratio:
            # An angle that returns at every step is locked like any other.
            regime = np.where(regime == "fixed_point", "periodic", regime)
        elif self.is_map:
            cycles = np.where(beats > 0, 0, cycles)
        self.regime = regime
        self.cycles, self.beats = (
            np.nan_to_num((regime == "periodic") * n).astype(np.int64) for n in (cycles, beats)
        )

    def name(self, cycles: int, beats: int) -> str:
        if not beats:
            return f"{cycles} cycle{'' if cycles == 1 else 's'}"
        return f"{cycles}:{beats}" if self.as_ratio else f"period {beats}"


def _periods_in_steps(regime: NDArray[Any], fields: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
    if STEP not in fields:
        return np.zeros(regime.shape)
    periods, steps = in_numbers(fields["period"]), in_numbers(fields[STEP])
    at_rest = np.fmin.reduce(np.append(periods[regime == "fixed_point"], np.nan))  # one step
    return np.asarray(np.rint(periods / np.where(np.isnan(steps), at_rest, steps)))
