"""One call of `explore`: from the grid, through the workers and the store, to the result."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import xarray as xr

from periodicity._engine.messages import warn
from periodicity._engine.progress import Progress
from periodicity._sweeps.changes import State
from periodicity._sweeps.exploring.grid import Cell, Grid
from periodicity._sweeps.exploring.pieces import Layout, of_each_variable, rows_of, shapes_in
from periodicity._sweeps.exploring.refinement import Refinement, Summary
from periodicity._sweeps.exploring.request import Request
from periodicity._sweeps.exploring.results import Table
from periodicity._sweeps.exploring.runs import FULL
from periodicity._sweeps.exploring.stopping import state_of
from periodicity._sweeps.exploring.store import Store
from periodicity._sweeps.exploring.workers import Failure, Success, Workers
from periodicity._sweeps.jumps import Levels

TRIAL_RUNS = 8
"""If so many runs from all over the grid fail, the fault is in the call and not in the model."""


class Sweep:
    def __init__(
        self,
        simulate: Callable[..., Any],
        grid: Grid,
        request: Request,
        forcing: xr.Variable | None,
        executor: Any,
        store: Any,
    ) -> None:
        self._grid, self._request = grid, request
        self._drives = None if forcing is None else forcing.set_dims(grid.sizes).to_numpy()
        self._table = Table(request, grid.frame, forcing)
        self._refinement = Refinement(grid.orders, grid.strides)
        self._workers = Workers(simulate, executor, self._task_of)
        drive = None
        if forcing is not None:
            drive = {"dims": list(forcing.dims), "data": forcing.values.tolist()}
        identity = {"grid": grid.identity(), "forcing": drive, "options": request.identity()}
        self._store = Store(store, identity)
        self._bar = Progress(0, request.options.progress, " runs")
        self._trial: dict[Cell, Failure | None] = {}
        self._errors: dict[Cell, str] = {}
        self._full: list[Cell] = []

    def run(self) -> xr.Dataset:
        first = self._refinement.first()
        self._trial = dict.fromkeys(first[:TRIAL_RUNS])
        with self._store:
            self._ask(first)
            with self._bar:
                self._simulate()
        for box, runs in self._refinement.skipped():
            self._table.fill(box, runs)
        self._warn()
        assert self._table.layout is not None
        frame = self._grid.frame.assign_coords(self._table.layout["coords"])
        return frame.assign(self._table.variables("varies"))

    def _simulate(self) -> None:
        try:
            self._workers.run(self._finish, lambda: self._bar.advance(0))
        except BaseException as error:
            for cell, run in self._workers.leftovers():
                if self._fits(run):
                    self._store.add(cell, run)
            if self._store.layout is not None:
                where = str(self._store.path)
                error.add_note(f"The finished runs are in {where!r}. The same call resumes.")
            raise

    def _task_of(self, cell: Cell) -> tuple[Request, dict[str, Any], float | None]:
        drive = None if self._drives is None else float(self._drives[cell])
        return self._request, self._grid.arguments(cell), drive

    def _ask(self, cells: Iterable[Cell]) -> None:
        """Take what the store has, and all that follows from it. Leave the rest to the workers."""
        needed = deque(cells)
        while needed:
            cell = needed.popleft()
            if (run := self._store.runs.pop(cell, None)) is not None:
                needed += self._succeeded(cell, run)
            else:
                self._workers.waiting.append(cell)
                self._bar.extend(1)

    def _finish(self, cell: Cell, run: Success | Failure) -> None:
        if isinstance(run, Failure):
            self._ask(self._failed(cell, run))
        else:
            if self._fits(run):
                self._store.add(cell, run)
            self._ask(self._succeeded(cell, run))
        self._bar.advance(1)

    def _fits(self, run: Success) -> bool:
        known = self._layout or run.layout
        return run.layout == known and shapes_in(run.layout) == shapes_in(known)  # with their order

    @property
    def _layout(self) -> Layout | None:
        return self._table.layout or self._store.layout

    def _succeeded(self, cell: Cell, run: Success) -> list[Cell]:
        layout, record = run
        if self._layout is not None and not self._fits(run):
            own, others = shapes_in(layout), shapes_in(self._layout)
            cause = "other labels or units" if own == others else f"{own}, but others have {others}"
            raise ValueError(
                f"the run with {self._grid.name(cell)} has {cause}; "
                "yield the same variables in every run"
            )
        if self._table.layout is None:
            self._table.lay_out(layout)
        self._table.add(cell, record)
        if cell in self._trial:
            self._trial.clear()
        if record[FULL]:
            self._full.append(cell)

        wrap = self._request.options.wrap
        state = state_of(record, wrap is not None)
        values = np.array([record[name] for name in ("minimum", "maximum", "average")])
        variables = zip(rows_of(layout), of_each_variable(layout, "wrap", wrap), strict=True)
        levels = [Levels(values[:, rows].reshape(1, -1), turn) for rows, turn in variables]
        is_free = state.regime == "periodic" and not state.beats
        frequency = 1 / record["period"] if is_free else math.nan
        return self._refinement.after(cell, Summary(state, frequency, levels))

    def _failed(self, cell: Cell, failure: Failure) -> list[Cell]:
        if cell in self._trial:
            self._trial[cell] = failure
            if all(self._trial.values()):
                cell, first = next(iter(self._trial.items()))
                assert first is not None
                first.error.add_note(
                    f"The first {len(self._trial)} run(s) all failed. "
                    f"This is the error of the one with {self._grid.name(cell)}."
                )
                raise first.error
        self._errors[cell] = failure.text
        self._table.add_failure(cell, failure.length)
        return self._refinement.after(cell, Summary(State("invalid", 0, 0)))

    def _warn(self) -> None:
        if self._errors:
            cell = min(self._errors)
            warn(
                f"{len(self._errors)} run(s) failed, and are invalid. The first, with "
                f"{self._grid.name(cell)}, raised {self._errors[cell]}"
            )
        if self._full:
            runs = (
                f"{len(self._full)} run(s), such as that with {self._grid.name(min(self._full))},"
            )
            warn_of_memory(runs, self._request)
        self._table.warn_of_sampling()


def warn_of_memory(runs: str, request: Request) -> None:
    warn(
        f"{runs} ended before max_time with max_bytes={request.max_bytes:.0f} of samples; "
        "raise that, give a longer step, or yield fewer variables"
    )
