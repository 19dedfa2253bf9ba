"""Which cells to simulate: a coarse grid, and then more wherever two runs differ.

The coarse runs are the corners of boxes. A box is halved along each parameter once any two runs on
it differ. That includes the runs that a finer neighbour has put on its side, so a thin window is
followed from box to box. More runs can only split more boxes, and so the cells that are simulated
in the end do not depend on the order in which the runs finish.
"""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from periodicity._engine.angles import within_one_turn
from periodicity._sweeps.changes import WITH_SHARP_LEVELS, State
from periodicity._sweeps.exploring.grid import Cell
from periodicity._sweeps.jumps import VISIBLE, Floats, Levels, least_jumps, usual_span

Point: TypeAlias = tuple[int, ...]
"""A cell, counted in ascending order of each parameter."""

_GOLDEN = (math.sqrt(5) - 1) / 2


class Summary(NamedTuple):
    """What is compared between two runs."""

    state: State
    frequency: float = math.nan
    """The inverse of a period that is free to change."""
    levels: Sequence[Levels] = ()
    """Those of each variable, in one row."""


@dataclass(eq=False)
class _Box:
    sides: tuple[tuple[int, int], ...]
    """The first and the last point along each parameter, which neighbouring boxes share."""
    runs: list[Point] = field(default_factory=list)
    parts: list[_Box] = field(default_factory=list)

    def holds(self, point: Point) -> bool:
        return all(low <= i <= high for (low, high), i in zip(self.sides, point, strict=True))

    def leaves(self, point: Point | None = None) -> Iterator[_Box]:
        if not self.parts:
            yield self
        for part in self.parts:
            if point is None or part.holds(point):
                yield from part.leaves(point)


class Refinement:
    def __init__(self, orders: Sequence[NDArray[np.intp]], strides: Sequence[int]) -> None:
        self._orders = [order.tolist() for order in orders]
        self._ranks = [np.argsort(order).tolist() for order in orders]
        self._marks = [
            sorted({*range(0, len(order), stride), len(order) - 1})
            for order, stride in zip(orders, strides, strict=True)
        ]
        self._is_coarse = [len(m) < len(o) for m, o in zip(self._marks, orders, strict=True)]
        # Along a parameter of which every value is simulated, the boxes have no width.
        self._sides = [
            list(itertools.pairwise(marks)) if is_coarse else [(i, i) for i in marks]
            for marks, is_coarse in zip(self._marks, self._is_coarse, strict=True)
        ]
        self._roots: dict[tuple[tuple[int, int], ...], _Box] = {}
        self._first = list(itertools.product(*self._marks))
        self._asked, self._awaited = set(self._first), set(self._first)
        self._new: list[Point] = []
        self._runs: dict[Point, Summary] = {}
        self._spans: list[float] | None = None
        self._least: dict[Point, Floats] = {}

    def first(self) -> list[Cell]:
        """Return the coarse grid, scattered so that its first few cells stand for all of it."""
        order = np.argsort(np.arange(len(self._first)) * _GOLDEN % 1, kind="stable")
        return [self._cell(self._first[i]) for i in np.argsort(order)]

    def after(self, cell: Cell, summary: Summary) -> list[Cell]:
        """Take in a run, and return the further cells that are now needed."""
        if not any(self._is_coarse):
            return []
        point = tuple(ranks[i] for ranks, i in zip(self._ranks, cell, strict=True))
        self._runs[point] = summary
        for box in [leaf for root in self._roots_of(point) for leaf in root.leaves(point)]:
            box.runs.append(point)
            self._examine(box, [point])
        self._flank(point)
        self._awaited.discard(point)
        if self._spans is None and not self._awaited:
            self._start_on_jumps()
        new, self._new = self._new, []
        return [self._cell(point) for point in new]

    def skipped(self) -> Iterator[tuple[tuple[NDArray[np.intp], ...], list[Cell]]]:
        """Yield an index for each box with cells that were not simulated, and the runs on it."""
        for sides in sorted(self._roots):
            for box in self._roots[sides].leaves():
                ranges = [range(low, high + 1) for low, high in box.sides]
                if math.prod(map(len, ranges)) > len(box.runs):
                    own = ([o[i] for i in r] for o, r in zip(self._orders, ranges, strict=True))
                    yield np.ix_(*own), [self._cell(point) for point in sorted(box.runs)]

    def _cell(self, point: Point) -> Cell:
        return tuple(order[i] for order, i in zip(self._orders, point, strict=True))

    def _roots_of(self, point: Point) -> Iterator[_Box]:
        choices = []
        for sides, marks, i in zip(self._sides, self._marks, point, strict=True):
            k = bisect.bisect_right(marks, i) - 1
            choices.append(
                [side for side in sides[max(k - 1, 0) : k + 1] if side[0] <= i <= side[1]]
            )
        for own in itertools.product(*choices):
            yield self._roots.setdefault(own, _Box(own))

    def _ask(self, points: Iterable[Point]) -> None:
        new = [point for point in points if point not in self._asked]
        self._asked.update(new)
        self._new += new

    def _examine(self, box: _Box, new: Sequence[Point]) -> None:
        if all(high - low < 2 for low, high in box.sides):
            return
        if not any(self._differ(one, other) for one in new for other in box.runs):
            return
        halves = [
            [(low, (low + high) // 2), ((low + high) // 2, high)]
            if high - low > 1
            else [(low, high)]
            for low, high in box.sides
        ]
        box.parts = [_Box(sides) for sides in itertools.product(*halves)]
        for part in box.parts:
            self._ask(itertools.product(*(sorted({*side}) for side in part.sides)))
            part.runs = [point for point in box.runs if part.holds(point)]
            self._examine(part, part.runs)
        box.runs = []

    def _differ(self, one: Point, other: Point) -> bool:
        state = self._runs[one].state
        if state != self._runs[other].state or state.regime == "undecided":
            return True
        return one != other and self._may_jump(one, other)

    def _start_on_jumps(self) -> None:
        """A jump is measured by the range of the sweep, which the coarse runs have now shown."""
        runs = [self._runs[point] for point in self._first]
        sharp = [run.levels for run in runs if run.state.regime in WITH_SHARP_LEVELS]
        by_variable = zip(*sharp, strict=True)
        self._spans = [usual_span(np.vstack([x.values for x in own])) for own in by_variable]
        for box in [leaf for root in self._roots.values() for leaf in root.leaves()]:
            self._examine(box, box.runs)
        for point in self._runs:
            self._flank(point)

    def _may_jump(self, one: Point, other: Point) -> bool:
        """Whether the change is large enough for a jump, should it all happen in one step."""
        a, b = self._runs[one], self._runs[other]
        if self._spans is None or a.state != b.state or a.state.regime not in WITH_SHARP_LEVELS:
            return False
        if abs(a.frequency - b.frequency) > VISIBLE * max(a.frequency, b.frequency):
            return True
        least = np.maximum(self._least_jumps(one), self._least_jumps(other))
        for (ours, turn), (theirs, _), size in zip(a.levels, b.levels, least, strict=True):
            if (
                np.abs(within_one_turn(ours - theirs, turn) if turn else ours - theirs) > size
            ).any():
                return True
        return False

    def _least_jumps(self, point: Point) -> Floats:
        if point not in self._least:
            spans = itertools.chain(self._spans or (), itertools.repeat(math.nan))
            pairs = zip(self._runs[point].levels, spans, strict=False)
            self._least[point] = np.concatenate([least_jumps(x.values, span) for x, span in pairs])
        return self._least[point]

    def _flank(self, point: Point) -> None:
        """`transitions` tells a jump from a steep branch by the steps to either side of it."""
        for axis in np.flatnonzero(self._is_coarse).tolist():
            size, i = len(self._orders[axis]), point[axis]
            for way in (-1, 1):
                other, *flanks = (
                    (*point[:axis], i + way * k, *point[axis + 1 :]) for k in (1, 2, -1)
                )
                if other in self._runs and self._may_jump(point, other):
                    self._ask(flank for flank in flanks if 0 <= flank[axis] < size)
