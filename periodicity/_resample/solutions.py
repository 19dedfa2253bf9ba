"""A list of a solver's runs, as one evenly sampled array."""

import math
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from periodicity._engine.messages import warn
from periodicity._resample.grid import (
    Extent,
    breaks_down,
    checked_step,
    choose_step,
    grid_size,
    warn_of_gaps,
)
from periodicity._resample.peaks import narrowest_peak
from periodicity._resample.splines import covered_by, interpolate, resampled_dtype
from periodicity._resample.stamps import Floats, chronological, gaps

UNEDITED = 1e-6  # Dense output meets its samples to this share of their size, even as float32.
_STOPPED_BY_EVENT = 1  # the status that `solve_ivp` then gives


class _Run(NamedTuple):
    times: Floats  # ascending
    values: NDArray[Any]  # one row for each variable
    dense: Callable[[Floats], NDArray[Any]] | None = None
    has_failed: bool = False
    was_stopped: bool = False


def stack_runs(
    runs: Any, step: float | None, coords: dict[str, Any]
) -> tuple[NDArray[Any], dict[str, Any], list[str]]:
    """Do the work of `from_runs`, and return the values, the coordinates and the dimensions."""
    given, shape = _flatten(runs)
    read = [_read(run, f"run {number}") for number, run in enumerate(given)]
    filled = [run for run in read if len(run.times)]
    if not filled:
        raise ValueError("there is no run with any samples; pass solve_ivp results or (t, y) pairs")
    count = len(filled[0].values)
    for number, run in enumerate(read):
        if len(run.times) and len(run.values) != count:
            raise ValueError(
                f"run {number} has {len(run.values)} variable(s), but earlier ones have {count}; "
                "pass (t, y) pairs with the same variables"
            )
    sweep, labels = _sweep(shape, count, coords)

    start, end = min(run.times[0] for run in filled), max(run.times[-1] for run in filled)
    extent = Extent(end - start, len(read) * count, sum(run.values.size for run in filled))
    length = _chosen_step(filled, extent) if step is None else checked_step(step)
    size = grid_size(extent, length)
    warn_of_gaps([run.times for run in filled if run.dense is None])
    if failed := [number for number, run in enumerate(read) if run.has_failed]:
        warn(
            f"{len(failed)} run(s) failed and are NaN from then on; the first is run {failed[0]}",
        )

    grid = start + length * np.arange(size)
    dtype = np.result_type(*{resampled_dtype(run.values.dtype) for run in filled})
    data = np.full((len(read), count, size), np.nan, dtype)
    for target, run in zip(data, read, strict=True):
        positions = (run.times - start) / length
        if run.dense is None and len(positions):
            target[:] = interpolate(run.values, positions, size)
        elif run.dense is not None and len(grid[covered := covered_by(positions, size)]):
            target[:, covered] = run.dense(grid[covered])
    data = data.reshape(*sweep.values(), count, size)
    return data, labels | {"time": grid}, [*sweep, "variable", "time"]


def _chosen_step(runs: list[_Run], extent: Extent) -> float:
    # A solver that fails shortens its steps without end.
    sound = [run for run in runs if not run.has_failed] or runs

    def narrowest(chosen: list[int], with_ends: bool) -> float:
        widths = (narrowest_peak(sound[i].values, sound[i].times, with_ends) for i in chosen)
        return float(min(width.min(initial=math.inf) for width in widths))

    were_stopped = [run.was_stopped for run in sound]
    return choose_step([run.times for run in sound], were_stopped, narrowest, extent)


def _flatten(runs: Any) -> tuple[list[Any], tuple[int, ...]]:
    """Return the runs in one list, and the shape in which they were nested."""
    if runs is None or (hasattr(runs, "t") and hasattr(runs, "y")):
        return [runs], ()
    if isinstance(runs, str | bytes | Mapping) or not isinstance(runs, Iterable):
        raise TypeError(
            f"found {type(runs).__name__!r} in place of a run; pass a list of solve_ivp results "
            "or of (t, y) pairs"
        )
    items = list(runs)
    if len(items) == 2 and are_times(items[0]):
        return [items], ()
    parts = [_flatten(item) for item in items]
    shapes = {shape for _, shape in parts} or {()}
    if len(shapes) > 1:
        raise ValueError("the nested lists of runs differ in length; put None for a missing run")
    return [run for part, _ in parts for run in part], (len(items), *shapes.pop())


def are_times(item: Any) -> bool:
    if isinstance(item, list | tuple | range):
        return all(isinstance(time, Real) for time in item[:1])
    return getattr(item, "ndim", 0) == 1 and item.dtype != object


def unmasked(given: Any) -> NDArray[Any]:
    array = np.ma.asarray(given)
    if np.ma.is_masked(array):
        return np.ma.filled(array.astype(resampled_dtype(array.dtype)), np.nan)
    return np.asarray(array)


def _read(run: Any, label: str) -> _Run:
    if run is None:
        return _Run(np.empty(0), np.empty((0, 0)))
    times, values = map(unmasked, run if isinstance(run, list) else (run.t, run.y))
    has_failed = not getattr(run, "success", True)
    if times.dtype.kind not in "iuf" or values.dtype.kind not in "biufc":
        raise TypeError(
            f"{label} has times of type {times.dtype} and values of type {values.dtype}; pass "
            "numbers. For dates, build a DataArray and call its periodicity.resample"
        )
    if times.size == 0:
        return _Run(np.empty(0), np.empty((0, 0)), None, has_failed)
    rows = np.atleast_2d(values)
    rows = rows if rows.shape[1:] == times.shape else rows.T
    if rows.shape[1:] != times.shape or times.ndim != 1:
        raise ValueError(
            f"{label} has times of shape {times.shape} and values of shape {values.shape}; "
            "pass one row of values for each variable, as long as the times"
        )
    times = times.astype(np.float64)
    order = chronological(times, f"the time of {label}")
    was_stopped = getattr(run, "status", None) == _STOPPED_BY_EVENT or breaks_down(times)
    times, rows = times[order], rows[:, order]
    dense = getattr(run, "sol", None)
    if callable(dense) and len(times) > 1 and _is_unedited(rows, times, dense):
        return _Run(times, rows, dense, has_failed, was_stopped)
    return _Run(*_with_starts_at_rest(times, rows), None, has_failed, was_stopped)


def _is_unedited(rows: NDArray[Any], times: Floats, dense: Callable[[Floats], Any]) -> bool:
    """Whether the dense output still passes through the samples."""
    with np.errstate(all="ignore"):  # Edited times may lie far outside it.
        curves = np.atleast_2d(dense(times))
        sizes = np.abs(rows).max(axis=1, where=np.isfinite(rows), initial=0, keepdims=True)
        if curves.shape != rows.shape:
            return False
        is_equal = (curves == rows) | (np.isnan(curves) & np.isnan(rows))
        return bool((is_equal | (np.abs(curves - rows) <= UNEDITED * sizes)).all())


def _with_starts_at_rest(times: Floats, rows: NDArray[Any]) -> tuple[Floats, NDArray[Any]]:
    """Repeat the stamp at which a solver started anew at rest, if that explains a seeming gap.

    Those who join the parts of a run often drop that repetition.
    """
    rests = (rows[:, 1:] == rows[:, :-1]).all(axis=0)
    for start in np.flatnonzero(rests[1:-1] & (rests & gaps(times))[2:])[::-1]:
        repeated = np.insert(np.arange(len(times)), start, start)
        if not gaps(times[repeated])[start + 3]:
            times, rows = times[repeated], rows[:, repeated]
    return times, rows


def _sweep(
    shape: tuple[int, ...], count: int, coords: dict[str, Any]
) -> tuple[dict[str, int], dict[str, Any]]:
    """Return the sizes of the sweep's dimensions, and all coordinates but the time."""
    if "time" in coords:
        raise ValueError("time is no parameter, since the runs bring their own; pass step instead")
    arrays = {name: np.asarray(values) for name, values in coords.items()}
    labels: dict[str, Any] = {}
    if "variable" in arrays:
        labels["variable"] = np.atleast_1d(arrays.pop("variable"))
        if labels["variable"].shape != (count,):
            raise ValueError(f"variable must give one name to each of {count} variable(s)")
    if deep := [name for name, values in arrays.items() if values.ndim > 1]:
        raise ValueError(f"{deep[0]} has several dimensions; pass a flat list of its values")

    sizes = {name: len(values) for name, values in arrays.items() if values.ndim}
    lengths = tuple(sizes.values())
    if shape == lengths or (sizes and math.prod(lengths) == math.prod(shape) and len(shape) < 2):
        return sizes, labels | arrays
    if len(shape) == 1 and all(length == shape[0] for length in lengths):
        along = {name: ("run", arrays[name]) for name in sizes}
        return {"run": shape[0]}, labels | arrays | along
    raise ValueError(
        f"there are {' × '.join(map(str, shape or (1,)))} runs, but the parameters have the "
        f"lengths {sizes}; give their values in the order of the loops that made the runs"
    )
