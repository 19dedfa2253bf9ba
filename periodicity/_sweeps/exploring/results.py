"""Collect the records of runs in arrays, and label them as `describe` and `extrema` do."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.analyses import last_extrema, requested_description
from periodicity._engine.description import EXTREMA_FIELDS, LEVELS
from periodicity._engine.sampling import SamplingHint
from periodicity._sweeps.changes import SIMULATED
from periodicity._sweeps.exploring.grid import Cell
from periodicity._sweeps.exploring.pieces import Layout, labelled, rows_of
from periodicity._sweeps.exploring.request import Request
from periodicity._sweeps.exploring.runs import SHARED_FIELDS, Record
from periodicity._xarray import calls, stored
from periodicity._xarray.stored import STEP
from periodicity._xarray.strobe import last_strobes

_BLANKS = {"U": "", "b": False, "i": 0, "f": np.nan}
_INVALID = {"regime": "invalid", "status": "invalid", "reason": "invalid samples"}
_FEW_SAMPLES = 8


class Table:
    """The fields of all cells of a `frame`, which holds the coordinates of the grid.

    `forcing` is None, or the period of the drive over all of the frame.
    """

    def __init__(self, request: Request, frame: xr.Dataset, forcing: xr.Variable | None) -> None:
        self._request, self._frame, self._forcing = request, frame, forcing
        self._shape = tuple(frame.sizes.values())
        self._fields = {
            name: np.full(self._shape, _BLANKS[field.dtype.kind], field.dtype)
            for name, field in SHARED_FIELDS.items()
        }
        self._fields |= {SIMULATED: np.zeros(self._shape), STEP: np.full(self._shape, np.nan)}
        self.layout: Layout | None = None
        self._examples: dict[Hashable, xr.Variable] = {}
        # These names are known before any run is. A clash should not wait for the first.
        shared = [n for n in SHARED_FIELDS if n in requested_description(request.details).fields]
        shared = [n for n in shared if n != "locking" or forcing is not None]
        self._check_free([*shared, SIMULATED] if frame.dims else shared)
        if request.dim in frame.variables:
            raise ValueError(f"{request.dim} is the time, and no parameter; give it another name")

    def lay_out(self, layout: Layout) -> None:
        for name in (n for v in layout["variables"] for n in v["sizes"] if n in self._frame.coords):
            raise ValueError(f"{name} is a parameter, and a dimension of the pieces; rename one")
        self._examples = self._examples_for(layout)
        self.layout, count = layout, self._request.count
        shape = (*self._shape, rows_of(layout)[-1].stop)
        self._fields |= {name: np.full(shape, np.nan) for name in LEVELS}
        if count:
            self._fields |= {name: np.full((*shape, count), np.nan) for name in EXTREMA_FIELDS}

    def add(self, cell: Cell, record: Record) -> None:
        for name, values in self._fields.items():
            if name in record:
                values[cell] = record[name]

    def add_failure(self, cell: Cell, length: float) -> None:
        self.add(cell, _INVALID | {SIMULATED: length or np.nan})

    def fill(self, box: tuple[NDArray[np.intp], ...], runs: Sequence[Cell]) -> None:
        """Give the cells of a box that were not simulated what the runs on it have in common."""
        fields, cells = self._fields, tuple(np.transpose(runs))
        index = tuple(axis[fields[SIMULATED][box] == 0] for axis in np.broadcast_arrays(*box))
        taken = ["regime", "cycles", "locking"]
        if self._request.options.discrete:
            taken += ["period", STEP]
        distances = sum(abs(i[:, None] - j) for i, j in zip(index, cells, strict=True))
        nearest = np.argmin(distances, axis=1)
        for name in taken:
            fields[name][index] = fields[name][cells][nearest]
        fields["settled"][index] = fields["settled"][cells].all()

    def warn_of_sampling(self) -> None:
        is_run = self._fields[SIMULATED] != 0
        reason, resolution = (self._fields[name][is_run] for name in ("reason", "resolution"))
        hint = SamplingHint()
        found: Any = SimpleNamespace(reason=reason, frequency=1 / resolution)
        hint.observe(found, dt=1)
        hint.give()

    def variables(self, times: str) -> dict[Hashable, xr.Variable]:
        """`times` tells of the time axis."""
        assert self.layout is not None
        names = (variable["name"] for variable in self.layout["variables"])
        rows = dict(zip(names, rows_of(self.layout), strict=True))
        given: dict[str, Any] = {"periodicity_times": times, **self._request.durations}
        if self._forcing is not None:
            periods = np.unique(self._forcing)
            given["forcing"] = periods.item() if len(periods) == 1 else "varies"
        variables = {}
        for name, example in self._examples.items():
            attrs, field = example.attrs, example.attrs["periodicity_field"]
            values = self._fields[field]
            if values.ndim > len(self._shape):
                owners = stored.read_names(attrs, "periodicity_variables")
                own = rows[owners[0]] if self.layout["dataset"] else slice(None)
                values = values[(*[slice(None)] * len(self._shape), own)]
            variables[name] = xr.Variable(
                (*self._frame.sizes, *example.dims),
                values.reshape(self._shape + example.shape),
                attrs if field == STEP else attrs | given,
            )
        return variables

    def _examples_for(self, layout: Layout) -> dict[Hashable, xr.Variable]:
        """Describe a few zeros, to get the very names, dimensions and attributes of the results."""
        request, dim, prefix = self._request, self._request.dim, self._request.prefix
        zeros = [np.zeros((rows.stop - rows.start, _FEW_SAMPLES)) for rows in rows_of(layout)]
        run = labelled(layout, zeros, dim, np.arange(_FEW_SAMPLES, dtype=float))
        run = run.assign_coords(dict.fromkeys(self._frame.coords, 0))
        options = replace(request.without_durations, progress=False)
        joint = tuple(d for d in run.dims if d != dim) or True
        forcing = None if self._forcing is None else 1.0
        analysis = requested_description(request.details)
        found = [calls.classify(run, dim, replace(options, joint=joint), prefix, analysis, forcing)]
        if request.count:
            analysis = (last_extrema if forcing is None else last_strobes)(request.count)
            found.append(calls.classify(run, dim, options, prefix, analysis, forcing))
        examples = {name: ds.variables[name] for ds in found for name in ds.data_vars}
        if self._shape:
            name = stored.result_name(SIMULATED, None, prefix)
            period = examples[stored.result_name("period", None, prefix)]
            own: Mapping[str, str] = {"periodicity_field": SIMULATED, "periodicity_name": name}
            attrs = {**period.attrs, "long_name": "time simulated", **own}
            examples[name] = xr.Variable((), 0.0, attrs)
        return examples

    def _check_free(self, fields: Sequence[str]) -> None:
        names = [stored.result_name(field, None, self._request.prefix) for field in fields]
        stored.check_free(names, self._frame.coords)
