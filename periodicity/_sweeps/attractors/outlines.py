"""The set that one run traces, and how far other states are from it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import scipy

from periodicity._sweeps.attractors import thresholds
from periodicity._sweeps.attractors.space import Flags, Floats
from periodicity._sweeps.attractors.survey import spread

_OWN_PROBES = 128
_STRETCHES = 16
_FINEST_SPLIT = 4
_POINTS_AT_A_CROSSING = 8
_SLACK = 1.1  # Far from a curve, many of its points are almost equally near. Any of them will do.


class Trace:
    """Consecutive states, joined by lines unless they are those of a map."""

    def __init__(self, states: Floats, is_map: bool, is_cycle: bool = False) -> None:
        self._is_joined, self._is_cycle = not is_map and len(states) > 1, is_cycle
        self._points = _refined(states) if self._is_joined else states
        self._tree = scipy.spatial.KDTree(self._points, balanced_tree=False, compact_nodes=False)
        steps = _lengths(np.diff(self._points, axis=0))
        self._half_step = steps.max() / 2 if self._is_joined else 0.0

    def distances(self, states: Floats, reach: float = math.inf) -> Floats:
        """Return how far each state is from the trace. Beyond `reach`, that may be infinite."""
        if len(self._points) == 1:
            return _lengths(states - self._points[0])
        flat = states.reshape(-1, states.shape[-1])
        distances = self._via_nearest(flat, 1, reach)
        if self._is_cycle:  # At a crossing or an end, the nearest point may be on the wrong line.
            unsure = (distances > thresholds.SHARP / 2) & (distances < self._half_step * _SLACK)
            distances[unsure] = self._via_nearest(flat[unsure], _POINTS_AT_A_CROSSING, reach)
        return np.reshape(distances, states.shape[:-1])

    def _via_nearest(self, states: Floats, count: int, reach: float) -> Floats:
        limit = _SLACK * (reach + self._half_step)
        answer = self._tree.query(states, count, eps=_SLACK - 1, distance_upper_bound=limit)
        distances, nearest = (np.reshape(part, -1) for part in answer)
        if self._is_joined:
            found = np.flatnonzero(np.isfinite(distances))
            corners = self._points[nearest[found]]
            offsets = states[found // count] - corners
            for side in (-1, 1):
                lines = self._points.take(nearest[found] + side, axis=0, mode="clip") - corners
                shares = _dots(offsets, lines) / np.maximum(_dots(lines, lines), 1e-300)
                rest = _lengths(offsets - shares.clip(0, 1)[:, None] * lines)
                distances[found] = np.minimum(distances[found], rest)
        return np.asarray(distances.reshape(-1, count).min(axis=1), float)


class Tolerance(NamedTuple):
    """How far from a trace the probes of a run may be: half of them, and all of them."""

    usual: float
    utmost: float

    @classmethod
    def like(cls, own: Floats) -> Self:
        """Return it for a run whose states have the distances `own` from its own trace."""
        middle, high = np.quantile(own, [0.5, 0.9])
        # In many dimensions all distances are nearly equal, and a small excess means much.
        margin = min(thresholds.MARGIN, (high / middle) ** 3) if middle else 1.0
        return cls(margin * middle, thresholds.MARGIN * own.max())

    def admits(self, distances: Floats, floor: Floats | float) -> Flags:
        """Judge the probes along the last axis. `floor` is a distance that always counts as 0."""
        is_usual = np.median(distances, axis=-1) <= self.usual + floor
        return np.asarray(is_usual & (distances.max(axis=-1) <= self.utmost + floor))


@dataclass(frozen=True)
class Outline:
    trace: Trace
    tolerance: Tolerance

    @classmethod
    def of_wandering(cls, states: Floats, is_map: bool) -> Self | None:
        """Return the outline of a torus or of chaos, or None if the run still drifts."""
        if len(states) < 2 * _STRETCHES:
            return None
        stretches = np.array_split(states, _STRETCHES)
        own = _between(np.array_split(states, 2), is_map)
        lately = _between([np.vstack(stretches[first::2]) for first in (0, 1)], is_map)
        # A slow spiral returns to where it just was, but not to where it was long ago.
        excess = np.median(own) - thresholds.DRIFT * np.median(lately)
        if excess > thresholds.SHARP:
            return None
        if excess > 0:  # So may a torus by a little, but there more of the past is much closer.
            middle = _STRETCHES // 2
            recent = Trace(stretches[middle - 1], is_map)
            later = _probes(np.vstack(stretches[middle:]))
            if np.median(recent.distances(later)) < thresholds.DRIFT * np.median(own):
                return None
        return cls(Trace(states, is_map), Tolerance.like(own))

    @classmethod
    def of_point(cls, states: Floats) -> Self:
        trace = Trace(states.mean(axis=0, keepdims=True), is_map=True)
        return cls(trace, Tolerance.like(trace.distances(_probes(states))))

    @classmethod
    def of_cycle(cls, states: Floats, lap: float, is_map: bool, is_proven: bool) -> Self | None:
        """Return None if the laps drift, and would go on for a distance that matters."""
        length = 2 * math.ceil(lap) + 1  # More laps would fill a noisy tube, and hide its width.
        earlier, trace = (
            states[: max(len(states) - length, 1)],
            Trace(states[-length:], is_map, is_cycle=True),
        )
        own = trace.distances(_probes(earlier))
        # Samples that keep step with a cycle repeat, however little of it they show.
        gaps = np.zeros(1) if is_map else _interpolation_errors(states[-length:])
        if not is_proven and len(earlier) >= 3 * length:
            starts = 0, (len(states) - length) // 2, len(earlier) - length
            far, halfway, near = (
                np.median(trace.distances(_probes(states[i : i + length]))) for i in starts
            )
            # If the later half of the way is so much shorter, less than that half remains.
            is_ending = 3 * halfway < far and halfway < thresholds.SHARP
            if far > thresholds.DRIFT * (near + np.median(gaps)) and not is_ending:
                return None
        gaps = np.quantile(gaps, np.linspace(0, 1, len(own)))
        return cls(trace, Tolerance.like(np.sort(own) + gaps))


def extents(probes: Floats) -> Floats:
    """Return the size of the box around the probes of each run."""
    return _lengths(np.ptp(probes, axis=-2))


def _between(halves: list[Floats], is_map: bool) -> Floats:
    pairs = zip(halves, halves[::-1], strict=True)
    return np.concatenate([Trace(one, is_map).distances(_probes(other)) for one, other in pairs])


def _probes(states: Floats) -> Floats:
    """Return states from all over, and the extreme ones."""
    extremes = np.r_[states.argmin(axis=0)[:8], states.argmax(axis=0)[:8]]
    return states[np.r_[(len(states) * spread(_OWN_PROBES)).astype(np.intp), extremes]]


def _interpolation_errors(states: Floats) -> Floats:
    """Those of a cubic, midway between the samples."""
    return 3 / 128 * _lengths(np.diff(states, 4, axis=0)) if len(states) > 4 else np.zeros(1)


def _refined(states: Floats) -> Floats:
    """Add points on a spline where straight lines would cut the corners."""
    if len(states) < 4:
        return states
    cut = _lengths(np.diff(states, 2, axis=0)).max() / 8
    split = min(_FINEST_SPLIT, math.ceil(math.sqrt(cut / (thresholds.SHARP / 3))))
    if split < 2:
        return states
    spline = scipy.interpolate.CubicSpline(np.arange(len(states)), states)
    return np.asarray(spline(np.arange(split * (len(states) - 1) + 1) / split))


def _dots(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i->...", first, second))


def _lengths(vectors: Floats) -> Floats:
    return np.sqrt(_dots(vectors, vectors))
