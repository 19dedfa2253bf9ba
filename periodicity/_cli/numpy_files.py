"""Read .npy and .npz files, and label their arrays, whose axes have no names."""

import io
import re
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal
from zipfile import BadZipFile

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.messages import warn

NUMPY_SIGNATURES = (b"\x93NUM", b"PK\x03\x04")  # An .npz file is a zip archive.

_AXIS = re.compile(r"axis_(\d+)")
_LONG_AXIS = 100  # So many entries could be a series.
_NO_PICKLES = "Python objects, which are never loaded since that can run any code"

Arrays = dict[str, NDArray[Any]]


def open_numpy(content: bytes | Path, source: str, time: str | Literal[False] | None) -> xr.Dataset:
    """Return the arrays along ``time``. `time` names its array or its axis, or denies it stamps."""
    try:
        arrays = _load(content, source)
        match = _AXIS.fullmatch(time) if time and time not in arrays else None
        axis, time = (int(match[1]), None) if match else (None, time)
        if len(arrays) == 1:
            arrays, time = _split_into_columns(arrays, axis, time)
        return _label(arrays, _name_of_time(arrays, time), axis)
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from None


def _load(content: bytes | Path, source: str) -> Arrays:
    arrays: Arrays = {}
    try:
        with content.open("rb") if isinstance(content, Path) else io.BytesIO(content) as file:
            is_archive = file.read(4) == NUMPY_SIGNATURES[1]
            file.seek(0)
            if isinstance(content, Path) and not is_archive:
                return _fields("array", np.asarray(np.load(content, "r", allow_pickle=False)))
            loaded = np.load(file, allow_pickle=False)
            if not is_archive:
                return _fields("array", loaded)
            for name in loaded.files:
                try:
                    if isinstance(array := loaded[name], np.ndarray):
                        arrays |= _fields(name, array, taken=[*loaded.files, *arrays])
                except ValueError as error:
                    if not _is_about_objects(error):
                        raise
                    warn(f"{source}: skipped {name!r}, which holds {_NO_PICKLES}")
    except (BadZipFile, EOFError, ValueError, zlib.error) as error:
        if _is_about_objects(error):
            raise ValueError(f"it holds {_NO_PICKLES}; save arrays of numbers instead") from None
        raise ValueError(
            f"it cannot be read ({error}); if it was cut short, write it again"
        ) from None
    if not arrays:
        raise ValueError("this archive holds no arrays; unpack it or export it as a text table")
    return arrays


def _is_about_objects(error: Exception) -> bool:
    """NumPy has no exception of its own for this refusal."""
    return re.search("Object arrays|Python objects", str(error)) is not None


def _fields(name: str, array: NDArray[Any], taken: Sequence[str] = ()) -> Arrays:
    """Return each field of a structured array as an array of its own."""
    if not array.dtype.names:
        return {name: array}
    return {f"{name}_{key}" if key in taken else key: array[key] for key in array.dtype.names}


def _split_into_columns(
    arrays: Arrays, axis: int | None, time: str | Literal[False] | None
) -> tuple[Arrays, str | Literal[False] | None]:
    """Read a lone array of two axes as a table, whose first column is the time if it increases."""
    ((name, array),) = arrays.items()
    if array.ndim != 2 or array.dtype.kind not in "biufc":
        return arrays, time
    columns = array if _time_axis(name, array, None, axis) else array.T
    if time is None and len(columns) > 1 and _increases(columns[0]):
        time = "column_1"
    return {f"column_{i}": column for i, column in enumerate(columns, start=1)}, time


def _increases(values: NDArray[Any]) -> bool:
    return not values.imag.any() and bool((values.real[1:] > values.real[:-1]).all())


def _name_of_time(arrays: Arrays, time: str | Literal[False] | None) -> str | None:
    flat = [name for name, array in arrays.items() if array.ndim == 1]
    if time is None:
        named = (n for n in flat if n.lower() in ("time", "times") or n in ("t", "ts"))
        return max(named, key=len, default=None) if len(arrays) > 1 else None
    if time and time not in flat:
        raise ValueError(
            f"--dim {time!r} is no array of one axis; choose from {flat[:20]}, or an axis as axis_0"
        )
    return time or None


def _time_axis(name: str, array: NDArray[Any], length: int | None, asked: int | None) -> int | None:
    """Return the axis that was asked for, else that of the time's `length`, else the longest."""
    if asked is not None and array.ndim > 1:
        if asked >= array.ndim:
            raise ValueError(
                f"{name!r} has only axis_0 to axis_{array.ndim - 1}; give one as --dim"
            )
        return asked if length in (None, array.shape[asked]) else None
    axes = [i for i, size in enumerate(array.shape) if size == (length or max(array.shape))]
    if len(axes) > 1:
        raise ValueError(
            f"in {name!r} of shape {array.shape}, the time may run along several axes; "
            f"choose with --dim axis_{axes[0]} or --dim axis_{axes[1]}"
        )
    if length is None and sum(size >= _LONG_AXIS for size in array.shape) > 1:
        warn(
            f"the time was taken to run along axis_{axes[0]}, the longest of {array.shape}; "
            "if that is wrong, name the axis with --dim"
        )
    return axes[0] if axes else None


def _label(arrays: Arrays, time: str | None, asked: int | None) -> xr.Dataset:
    """Name the axes. A flat array that fits an axis other than the time is a parameter."""
    coords: dict[str, Any] = {}
    if time is not None:
        stamps = arrays.pop(time)
        coords["time"] = stamps.real if stamps.dtype.kind == "c" else stamps
    arrays = {
        f"{name}_2" if name == "time" else name: array
        for name, array in arrays.items()
        if array.size and array.dtype.kind != "V"
    }
    series = {n: array for n, array in arrays.items() if array.ndim and array.dtype.kind in "biufc"}
    if not series:
        raise ValueError(
            "there is no series of numbers; save an array with one entry for each time"
        )
    if time is None:
        name = max(series, key=lambda name: series[name].size)
        length = series[name].shape[_time_axis(name, series[name], None, asked) or 0]
    else:
        length = len(coords["time"])

    time_axes = {name: _time_axis(name, array, length, asked) for name, array in series.items()}
    series = {name: array for name, array in series.items() if time_axes[name] is not None}
    if not series:
        raise ValueError(
            f"no array has the {length} entries of {time!r}; "
            "name the time with --dim, or pass --no-time"
        )
    parameters: dict[int, list[str]] = {}
    for name, array in arrays.items():
        if name not in series and array.ndim == 1:
            parameters.setdefault(len(array), []).append(name)

    variables: dict[str, Any] = {name: ((), a) for name, a in arrays.items() if a.ndim == 0}
    sizes: dict[str, int] = {}
    for name, array in series.items():
        dims = []
        for axis, size in enumerate(array.shape):
            fitting = parameters.get(size, []) if array.shape.count(size) == 1 else []
            if axis == time_axes[name]:
                dim = "time"
            elif fitting:
                dim = fitting[0]
                coords |= {parameter: (dim, arrays[parameter]) for parameter in fitting}
            elif sizes.setdefault(dim := f"axis_{axis}", size) != size or dim in arrays:
                dim = f"{name}_{dim}"
            dims.append(dim)
        variables[name] = dims, array
    if left := [name for name in arrays if name not in variables and name not in coords]:
        warn(f"skipped {left[:20]}, which fit neither the {length} times nor just one other axis")
    return xr.Dataset(variables, coords)
