"""The ensemble knows more than one run does: a set that runs have left is no attractor."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import scipy

from periodicity._sweeps.attractors import thresholds
from periodicity._sweeps.attractors.ensemble import OPEN, Ensemble, Reading
from periodicity._sweeps.attractors.matching import Founded
from periodicity._sweeps.attractors.outlines import Outline
from periodicity._sweeps.attractors.space import Floats, Positions
from periodicity._sweeps.attractors.survey import LATE, POINT, WANDERING

WITNESSES = 24
_WITNESSES_A_GROUP = 6
_LOOKS = 512  # along each of them


def without_transients(
    runs: Ensemble, labels: Positions, found: Sequence[Founded], groups: Positions
) -> Reading[Positions]:
    """Open the groups that runs have left, but join the parts of chaos that lead to each other."""
    outside = groups.max() + 1
    leads = np.zeros((outside + 1, outside + 1), bool)
    witnesses = _witnesses(runs, labels)
    # Chaos passes its unstable cycles all the time, so only the widest sets speak for a group.
    kinds, widest = runs.kind[[one.run for one in found]], np.zeros(outside, np.intp)
    np.maximum.at(widest, groups, kinds)
    speakers = np.flatnonzero((kinds == widest[groups]) & np.isin(groups, labels))
    for witness, values in zip(witnesses, (yield witnesses), strict=True):
        values = values[runs.begin[witness] : runs.end[witness]]
        values = values[: np.append(np.isfinite(values).all(axis=1), False).argmin()]
        if not len(path := runs.space.path(values, runs.lag)):
            continue
        label = labels[witness]
        for i, group in zip(speakers.tolist(), groups[speakers], strict=True):
            target = label if label >= 0 and kinds[i] == WANDERING else outside
            if group != label and not leads[group, target]:
                leads[group, target] = _has_left(runs, found[i], witness, path, label != OPEN)
    joined = scipy.sparse.csgraph.connected_components(leads, connection="strong")[1]
    sources, targets = (joined[ends] for ends in np.nonzero(leads))
    is_left = np.isin(joined, sources[sources != targets])
    return np.where(labels >= 0, np.where(is_left, OPEN, joined)[labels], labels)


def _witnesses(runs: Ensemble, labels: Positions) -> list[int]:
    """Return the runs of each group that were slowest to arrive, and so have lingered longest."""
    if not np.ptp(labels):
        return []
    delays = np.fmin(runs.arrival, runs.end)[runs.ranking]
    slowest = runs.ranking[np.argsort(-delays, kind="stable")]
    is_chosen = np.zeros(len(runs), bool)
    for label in np.unique(labels):
        is_chosen[slowest[labels[slowest] == label][:_WITNESSES_A_GROUP]] = True
    return list(slowest[is_chosen[slowest]][:WITNESSES].tolist())


def _has_left(runs: Ensemble, one: Founded, witness: int, path: Floats, has_arrived: bool) -> bool:
    """Whether a run, whose states are `path`, was on the outline and then went away."""
    trace, tolerance = one.outline.trace, one.outline.tolerance
    kind, stride = runs.kind[one.run], math.ceil(len(path) / _LOOKS)
    if kind == WANDERING:
        # Chaos can make rare excursions, so only a run that is bound elsewhere has left for good.
        if not (has_arrived or runs.kind[witness] == POINT):
            return False
        ending = trace.distances(path[-max(len(path) // 16, 1) :][::stride])
        return not tolerance.admits(ending, thresholds.SHARP) and _has_traced(runs, one, path)
    near = tolerance.usual + thresholds.SHARP
    afar = max(thresholds.AFAR * near, tolerance.utmost)
    distances = trace.distances(path[::stride], afar)
    away = np.flatnonzero(distances > afar)
    if not away.size:
        return False
    if kind == POINT:  # A run that merely began close to it shows a small basin, but no saddle.
        return bool((distances[away[0] : away[-1]] <= near).any())
    looks = max(math.ceil(2 * runs.lap[one.run] / stride), 8)
    if looks > away[-1] or not (distances <= near).any():
        return False
    windows = np.lib.stride_tricks.sliding_window_view(distances[: away[-1]], looks)
    return bool(tolerance.admits(windows, thresholds.SHARP).any())


def _has_traced(runs: Ensemble, one: Founded, path: Floats) -> bool:
    """It must have covered the set. To linger beside one of its edges proves nothing."""
    length = math.ceil(thresholds.STAY * (runs.end - runs.begin)[one.run])
    starts = np.arange(0, len(path) - length + 1, math.ceil(length / 4))
    looks = starts[:, None] + np.linspace(0, length - 1, 32).astype(np.intp)
    tolerance = one.outline.tolerance
    distances = one.outline.trace.distances(path[looks], tolerance.utmost + thresholds.SHARP)
    probes = runs.states(np.array(one.run), LATE)
    for start in starts[tolerance.admits(distances, thresholds.SHARP)][:2]:
        stretch = Outline.of_wandering(path[start : start + length], runs.is_map)
        if stretch is not None:
            covered = np.median(stretch.trace.distances(probes))
            if covered <= stretch.tolerance.usual + thresholds.SHARP:
                return True
    return False
