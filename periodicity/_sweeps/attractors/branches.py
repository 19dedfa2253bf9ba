"""Give an attractor the same number at all values of the parameters."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from periodicity._sweeps.attractors import thresholds
from periodicity._sweeps.attractors.portraits import Portrait
from periodicity._sweeps.attractors.space import Floats, Positions, Space, on_circles
from periodicity._sweeps.attractors.survey import spread

_PROBES = 32


class Route(NamedTuple):
    """The ensembles along which one parameter changes, and where they lie on its scale."""

    cells: Positions
    places: Floats


class Link(NamedTuple):
    """Two attractors that may be one branch. The surest links are made first."""

    skipped: int
    distance: float
    before: int
    after: int


def numbers_of(
    cells: Sequence[Sequence[Portrait]], routes: Sequence[Route], turns: Floats
) -> list[Positions]:
    """Return the number of each attractor of each ensemble."""
    portraits = list(itertools.chain(*cells))
    bounds = np.cumsum([0, *map(len, cells)])
    homes = np.repeat(np.arange(len(cells)), np.diff(bounds))
    is_escape = np.array([not len(one.path) for one in portraits], bool)
    links = [Link(0, 0, *pair) for pair in itertools.pairwise(np.flatnonzero(is_escape).tolist())]
    if len(cells) > 1 and not is_escape.all():
        shapes = _Shapes(portraits, turns)
        present = [np.flatnonzero(~is_escape[i:j]) + i for i, j in itertools.pairwise(bounds)]
        for route in routes:
            links += _links_along([present[cell] for cell in route.cells], route.places, shapes)
    branches = _joined(homes, sorted(links))

    # Equal basins are ordered by where the attractors lie, which no order of the runs changes.
    totals = np.bincount(branches, [len(one.members) for one in portraits], len(portraits))
    roots = np.unique(branches).tolist()
    roots.sort(key=lambda root: (-totals[root], homes[root], *_centre(portraits[root].path)))
    numbers = np.zeros(len(portraits), np.intp)
    numbers[roots] = np.arange(len(roots))
    return np.split(numbers[branches], bounds[1:-1])


def _centre(path: Floats) -> Floats:
    return path.mean(axis=0) if len(path) else np.full(1, np.inf)


class _Shapes:
    """Compares attractors of different ensembles, whose periods and delays may differ."""

    def __init__(self, portraits: Sequence[Portrait], turns: Floats) -> None:
        self._paths = [one.path for one in portraits]
        probes = {
            i: path[(len(path) * spread(_PROBES)).astype(np.intp)]
            for i, path in enumerate(self._paths)
            if len(path)
        }
        self._space = Space.around(turns, on_circles(np.vstack(list(probes.values())), turns))
        self._probes = {i: self._space.states(own[:, None]) for i, own in probes.items()}

    def between(self, befores: Sequence[int], afters: Sequence[int]) -> tuple[Floats, Floats]:
        """Return how much the attractors differ, and how far the nearer is from lying on the other.

        The second is small where a cycle opens out into chaos, or grows out of a fixed point.
        """
        there, back = self._from(befores, afters), self._from(afters, befores).T
        return (there + back) / 2, np.minimum(there, back)

    def _from(self, targets: Sequence[int], others: Sequence[int]) -> Floats:
        probes = np.stack([self._probes[other] for other in others])
        trees = (
            scipy.spatial.KDTree(self._space.states(self._paths[target][:, None]))
            for target in targets
        )
        return np.stack([np.mean(tree.query(probes, eps=0.1)[0], axis=1) for tree in trees])


def _links_along(cells: Sequence[Positions], places: Floats, shapes: _Shapes) -> list[Link]:
    filled = [i for i, cell in enumerate(cells) if len(cell)]
    steps: list[tuple[Link, float, float]] = []
    for i, j in itertools.pairwise(filled):
        for link, gap in _matches(cells[i].tolist(), cells[j].tolist(), j - i - 1, shapes):
            steps.append((link, gap, places[j] - places[i]))
    arriving = {link.after: link.distance / width for link, _, width in steps}
    leaving = {link.before: link.distance / width for link, _, width in steps}

    def is_leap(link: Link, gap: float, width: float) -> bool:
        beside = [s for s in (arriving.get(link.before), leaving.get(link.after)) if s is not None]
        return gap > max(thresholds.NEARBY, thresholds.LEAP * width * max(beside, default=math.inf))

    links = [step[0] for step in steps if not is_leap(*step)]

    # A small basin may have been missed for a while.
    continued, continuing = {link.before for link in links}, {link.after for link in links}
    ended: list[int] = []
    for cell in cells:
        new = [one for one in cell.tolist() if one not in continuing]
        for link, _ in list(_matches(ended, new, len(cells), shapes)):
            if link.distance <= thresholds.NEARBY:
                links.append(link)
                ended.remove(link.before)
        ended += [one for one in cell.tolist() if one not in continued]
    return links


def _matches(
    befores: list[int], afters: list[int], skipped: int, shapes: _Shapes
) -> Iterator[tuple[Link, float]]:
    if befores and afters:
        distances, gaps = shapes.between(befores, afters)
        # The root prefers one long step to several middling ones, as where one branch has ended.
        for i, j in zip(*scipy.optimize.linear_sum_assignment(np.sqrt(distances)), strict=True):
            yield Link(skipped, distances[i, j], befores[i], afters[j]), gaps[i, j]


def _joined(homes: Positions, links: Sequence[Link]) -> Positions:
    """Follow the links, except those that would put a branch twice into one ensemble."""
    branches = np.arange(len(homes))
    members = {i: {home: i} for i, home in enumerate(homes.tolist())}
    for link in links:
        small, large = sorted(branches[[link.before, link.after]], key=lambda b: len(members[b]))
        if small != large and members[small].keys().isdisjoint(members[large].keys()):
            branches[list(members[small].values())] = large
            members[large] |= members.pop(small)
    for own in members.values():
        branches[list(own.values())] = min(own.values())
    return branches
