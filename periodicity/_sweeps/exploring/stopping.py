"""When to look at a run, and whether it has gone on for long enough.

`python -m benchmarks.explore --only thresholds` shows what the factors cost.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import Enum, auto
from typing import Any

import numpy as np

from periodicity._engine.angles import within_one_turn
from periodicity._engine.sweep import Member
from periodicity._resample.stamps import Floats
from periodicity._sweeps.changes import State
from periodicity._sweeps.rhythms import Rhythms
from periodicity._xarray.stored import STEP

FIRST_SAMPLES = 256
"""Before the first look. Fewer seldom hold the cycles that a description needs."""
SOONEST = 1.25
"""The least factor between the lengths of two looks, which keeps the work linear."""
USUAL = 1.5
"""That factor where `remaining` is not known."""
CONFIRMING = 2.0
"""How many times as long an unproven answer must hold. Its second half is then all new."""
PROVING = 24
"""Periods of a flow from which a proof needs no second look. In fewer, a transient can comply."""
WANDERING = 128
"""Oscillations that a torus or chaos must last. The way to a cycle often looks like either."""

_STRETCHES = 4  # into which the second half of a rest is cut
_ALIKE = 4  # A solver that hovers at a rest moves in each stretch within this factor of the others.
_GROWTH = (
    1.02  # A lesser growth of the motion over all stretches is that of where the samples fall.
)
_FADING = 1.5  # A solver's hovering can shrink steadily too, but by less than this.
_DEEP = 1e-12  # of the range. A run that comes so close to a saddle stays by its rounding alone.
_ROUNDING = 4  # units in the last place


class Rest(Enum):
    """What the last motion of a fixed point says."""

    STILL = auto()
    CALM = auto()  # It hovers within a solver's errors or noise, or is far too small to matter.
    MOVING = auto()  # What fades can still hide what grows.
    GROWING = auto()


class Patience:
    """Follows the descriptions of one run, and gives the length at which to look `next`."""

    def __init__(self, first: float, has_angles: bool, drive: float | None) -> None:
        self.next = first
        self._has_angles, self._drive = has_angles, math.nan if drive is None else drive
        self._state: State | None = None
        self._until = math.nan

    def is_enough(self, length: float, record: dict[str, Any], rest: Rest | None) -> bool:
        if record["regime"] == "invalid":  # Later samples cannot mend it.
            return True
        if not record["settled"]:
            self._state, growth = None, 1 + record["remaining"] / length
            growth = USUAL if math.isnan(growth) else min(max(growth, SOONEST), CONFIRMING)
            self.next = growth * length
            return False
        is_map, is_proven = STEP in record, record["reason"] == "proven"
        proving = 0 if is_map else PROVING * record["period"]
        if rest is Rest.STILL or (is_proven and length >= proving):
            return True
        state = state_of(record, self._has_angles)
        if state != self._state:
            self._state, self._until = state, CONFIRMING * length
            # The frequency of an angle counts its net turns, of which there may be none.
            frequency = 1 / self._drive if self._has_angles else record["frequency"]
            if state.regime in ("quasiperiodic", "chaotic") and not is_map and frequency > 0:
                self._until = max(self._until, WANDERING / frequency)
        if length >= self._until and rest is not Rest.MOVING:
            return True
        self.next = self._until if length < self._until else USUAL * length
        if is_proven:
            self.next = max(min(self.next, proving), SOONEST * length)
        return False


def state_of(record: dict[str, Any], has_angles: bool) -> State:
    """Return what `transitions` compares."""
    names = ("regime", "period", "cycles", "locking", STEP)
    fields = {name: np.array([record[name]]) for name in names if name in record}
    rhythms = Rhythms({"wrap": True} if has_angles else {}, fields)
    return State.of(rhythms.regime.item(), rhythms.cycles.item(), rhythms.beats.item())


def rest_of(members: Sequence[Member]) -> Rest:
    """Judge a run that seems to have reached a fixed point, as one at a saddle does too."""
    if members[0].values.shape[1] < 4 * _STRETCHES:
        return Rest.MOVING
    *stretches, half = np.max([_motions(member) for member in members], axis=0)
    if not half:
        return Rest.STILL
    changes, largest, least = np.diff(stretches), max(stretches), min(stretches)
    if stretches[-1] == largest > (_GROWTH if (changes > 0).all() else _ALIKE) * least:
        return Rest.GROWING
    is_alike = largest <= (_FADING if (changes < 0).all() else _ALIKE) * least
    is_hovering = is_alike and half <= 2 * largest  # A drift adds up.
    return Rest.CALM if is_hovering or stretches[-1] < _DEEP else Rest.MOVING


def _motions(member: Member) -> Floats:
    """How far the series move in each stretch, and in all of them, as a share of their range."""
    values, turn = member.values, member.turn
    if values.dtype.kind == "c":
        values = np.vstack([values.real, values.imag])
    rounding = _ROUNDING * np.spacing(np.abs(values[:, -1:]))
    if turn:
        values = within_one_turn(values - values[:, -1:], turn)
    width = values.shape[1] // (2 * _STRETCHES)
    half = values[:, -_STRETCHES * width :]
    stretches = np.ptp(half.reshape(len(values), _STRETCHES, width), axis=2)
    motions = np.column_stack([stretches, np.ptp(half, axis=1)]).astype(np.float64)
    ranges = np.fmax.reduce(values, axis=1) - np.fmin.reduce(values, axis=1)
    moves = motions[:, -1] > rounding[:, 0]
    return np.asarray((motions[moves] / ranges[moves, None]).max(axis=0, initial=0))
