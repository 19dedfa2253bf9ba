"""Where along a parameter each attractor appears or vanishes, besides its other changes."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._sweeps.changes import Change, Run, Runs
from periodicity._sweeps.jumps import VISIBLE, Levels
from periodicity._sweeps.lines import Line
from periodicity._xarray import stored

BRANCH_FIELDS = ("fraction", "fraction_error", "open")


def as_described(results: dict[str, xr.Variable]) -> dict[str, xr.Variable]:
    """Let the fields of attractors pass for those of runs that have settled beyond doubt."""
    if not results.keys() >= {"regime", "basin", "fraction", "fraction_error"}:
        return results
    basin = results["basin"]
    over = stored.read_names(basin.attrs, "periodicity_over")
    return results | {
        "settled": xr.Variable((), True),
        "status": xr.Variable((), "periodic"),
        "open": (basin < 0).mean([dim for dim in basin.dims if str(dim) in over]),
    }


class Branches(Runs):
    """Each attractor at each value of the parameters stands for one run."""

    def __init__(
        self, attrs: Mapping[Any, Any], fields: Mapping[str, NDArray[Any]], levels: Sequence[Levels]
    ) -> None:
        super().__init__(attrs, fields, levels)
        self._fraction, self._error, self._open = (fields[name] for name in BRANCH_FIELDS)

    def changes(self, line: Line) -> list[Change]:
        runs = [self._run(position, place) for place, position in enumerate(line.runs.tolist())]
        present = [-1, *np.flatnonzero(self._fraction[line.runs] > 0).tolist(), len(runs)]
        changes = [change for change in super().changes(line) if self._is_visible(change)]
        for i, j in itertools.pairwise(present):
            gap, edges = runs[i + 1 : j], [runs[k] for k in (i, j) if 0 <= k < len(runs)]
            # A basin that only a few starts reach on both sides may have been missed in between.
            if len(edges) == 2 and not all(map(self._is_sure, edges)):
                continue
            ends = []
            if i >= 0:
                shown = [run for run in gap if self._lacks(run, runs[i])]
                ends += [Change(runs[i], run, "vanishes") for run in shown[:1]]
            if j < len(runs):
                shown = [run for run in gap if self._lacks(run, runs[j])]
                ends += [Change(run, runs[j], "appears") for run in shown[-1:]]
            if len(ends) == len(edges):
                across = tuple(run.position for run in edges)
                changes = [c for c in changes if (c.before.position, c.after.position) != across]
                changes += ends
        order = {run.position: run.place for run in runs}
        return sorted(changes, key=lambda change: order[change.before.position])

    def _is_visible(self, change: Change) -> bool:
        """A jump must show beside the other attractors. A level may be 0 but for rounding."""
        before, after, kind = change
        if kind != "jump" or abs(np.log(after.period / before.period)) > VISIBLE:
            return True
        for values, _ in self._levels:
            span = np.fmax.reduce(values, axis=None) - np.fmin.reduce(values, axis=None)
            if (np.abs(values[after.position] - values[before.position]) > VISIBLE * span).any():
                return True
        return False

    def _is_sure(self, run: Run) -> bool:
        return bool(self._fraction[run.position] > 2 * self._error[run.position])

    def _lacks(self, run: Run, present: Run) -> bool:
        """Whether the attractor is absent here, rather than hidden among the open runs."""
        return bool(2 * self._open[run.position] < self._fraction[present.position])
