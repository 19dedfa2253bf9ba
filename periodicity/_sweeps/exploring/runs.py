"""Follow one run until it has settled, and sum it up in a record."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from periodicity._engine import regimes
from periodicity._engine.angles import checked_turn
from periodicity._engine.description import (
    DESCRIPTION_FIELDS,
    DETAIL_FIELDS,
    EXTREMA_FIELDS,
    LEVELS,
    Description,
)
from periodicity._engine.result import Unit
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import Member
from periodicity._resample.recording import Piece, Recording
from periodicity._sweeps.changes import SIMULATED
from periodicity._sweeps.exploring import stopping
from periodicity._sweeps.exploring.pieces import Layout, Reader, of_each_variable, pieces_of
from periodicity._sweeps.exploring.request import Request
from periodicity._sweeps.exploring.stopping import Patience, Rest
from periodicity._xarray.stored import STEP
from periodicity._xarray.strobe import strobes

Record: TypeAlias = dict[str, Any]
"""The fields of one run as plain values. docs/explore.md lists them."""

SHARED_FIELDS = {n: f for n, f in (DESCRIPTION_FIELDS | DETAIL_FIELDS).items() if n not in LEVELS}
FULL = "memory_full"


class _Look(NamedTuple):
    record: Record
    rest: Rest | None
    found: Description


class Run:
    """`forcing` is the period of this run's drive: NaN if others have one, and None if none has."""

    def __init__(self, request: Request, forcing: float | None) -> None:
        self._request, self._forcing = request, forcing
        self._reader = Reader(request.dim)
        self._recording: Recording | None = None
        self._sigmas: list[float | None] = []
        self._turns: list[float | None] = []
        self._is_broken = False
        self.failure: str | None = None
        """Why the solver gave up, unless the run diverged."""

    @property
    def recording(self) -> Recording:
        if self._recording is None:
            said = f" (the solver said: {self.failure})" if self.failure else ""
            raise ValueError(f"the simulation gave no samples{said}; let it yield its pieces")
        return self._recording

    @property
    def layout(self) -> Layout:
        assert self._reader.layout is not None
        return self._reader.layout

    @property
    def length(self) -> float:
        return 0.0 if self._recording is None else self._recording.end - self._recording.start

    def follow(self, simulation: Any, after_each_piece: Callable[[float], None]) -> Record:
        request = self._request
        patience = Patience(request.first_look, request.options.wrap is not None, self._forcing)
        # The last time may fall short of a round length by its rounding.
        longest = request.max_time * (1 - 1e-9)
        for given in pieces_of(simulation):
            piece, self.failure = self._reader.read(given)
            self._is_broken = self.failure is not None
            if piece is not None:
                self._add(piece)
            after_each_piece(self.length)
            if self._is_broken or self.length >= longest or self.recording.is_full:
                break
            if self.length >= patience.next and self.recording.count >= stopping.FIRST_SAMPLES:
                look = self._look()
                if patience.is_enough(self.length, look.record, look.rest):
                    return self._completed(look)
        return self._completed(self._look())

    def _add(self, piece: Piece) -> None:
        self._is_broken |= not all(np.isfinite(member[:, -1]).all() for member in piece.members)
        if self._recording is None:
            self._begin(piece)
        if not self._is_broken:
            self.recording.add(piece)
        elif not piece.times[-1] <= self.recording.end:  # A solver may give up at its first step.
            self.recording.add_last(piece)

    def _begin(self, first: Piece) -> None:
        request, options = self._request, self._request.options
        turns = of_each_variable(self.layout, "wrap", options.wrap)
        self._turns = [checked_turn(t, m.dtype) for t, m in zip(turns, first.members, strict=True)]
        self._sigmas = of_each_variable(self.layout, "sigma", options.sigma)
        self._recording = Recording(request.step, self._turns, options.discrete, request.max_bytes)

    def _members(self) -> list[Member]:
        samples = self.recording.samples()
        if self._is_broken:
            samples = [_ending_in_infinity(values) for values in samples]
        return [Member(*own) for own in zip(samples, self._sigmas, self._turns, strict=True)]

    def _settings(self, members: list[Member]) -> Settings:
        request, step = self._request, self.recording.step
        options = request.without_durations if self._is_broken else request.options
        options = replace(options, dt=1.0 if math.isnan(step) else step, progress=False)
        return Settings.of(members[0].values.shape[1], options)

    def _look(self) -> _Look:
        members = self._members()
        settings = self._settings(members)
        found = regimes.describe(members, settings, 0, forcing=self._forcing, details=True)
        values = ((name, getattr(found[0], name)) for name in SHARED_FIELDS)
        record = {name: value.item() for name, value in values if value is not None}
        record["onset"] += self.recording.start
        for name in LEVELS:
            record[name] = [x for own in found for x in getattr(own, name).tolist()]
        if settings.discrete:
            record[STEP] = settings.dt

        rest = None
        if record["regime"] == "fixed_point" and record["settled"]:
            rest = stopping.rest_of(members)
            if rest is Rest.GROWING:
                record |= {"settled": False, "remaining": math.nan}
        return _Look(record, rest, found[0])

    def _completed(self, look: _Look) -> Record:
        record = look.record
        if record["regime"] == "diverging":
            self.failure = None
        record[SIMULATED] = self.length or math.nan
        record[FULL] = self.recording.is_full
        return record | self._extrema(look.found) if self._request.count else record

    def _extrema(self, found: Description) -> Record:
        members, count, start = self._members(), self._request.count, self.recording.start
        settings = self._settings(members)
        if self._forcing is None:
            marks = [regimes.extrema(member, settings, count) for member in members]
        else:
            drive = np.array(self._forcing)
            marks = [strobes(m, settings, found, drive, start, count) for m in members]
        record = {}
        for name, field in EXTREMA_FIELDS.items():
            rows = np.vstack([getattr(own, name) for own in marks])
            record[name] = (rows + start if field.unit is Unit.TIME else rows).tolist()
        return record


def _ending_in_infinity(values: NDArray[Any]) -> NDArray[Any]:
    """A run that broke down is diverging or invalid. NaN at its end would pass for padding."""
    values = np.pad(values, ((0, 0), (0, 1)), constant_values=np.nan)
    ends = values.shape[1] - np.isnan(values[:, ::-1]).argmin(axis=1)
    values[np.arange(len(values)), np.minimum(ends, values.shape[1] - 1)] = np.inf
    return values
