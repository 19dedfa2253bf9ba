"""Open what the command was given, by its content."""

import argparse
import sys
import warnings
from collections.abc import Hashable
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from typing import Any, Literal

import xarray as xr

from periodicity._cli.extras import require
from periodicity._cli.numpy_files import NUMPY_SIGNATURES, open_numpy
from periodicity._table import parse_table

_CLASSIC_NETCDF = (b"CDF\x01", b"CDF\x02")  # SciPy reads these.
_MODERN_NETCDF = (b"CDF\x05", b"\x89HDF")


def open_input(args: argparse.Namespace) -> tuple[xr.Dataset, str]:
    """Return the data, lazily where the format allows, and the name of their time dimension."""
    if args.file is None:
        if sys.stdin is None or sys.stdin.isatty():
            raise ValueError("give a file, or pipe numbers to standard input (see --help)")
        return _open_content(sys.stdin.buffer.read(), "standard input", args)

    if args.file.is_dir():
        if not is_zarr_store(args.file):
            raise ValueError(f"{str(args.file)!r} is a folder, but not a Zarr store; give a file")
        require("zarr", "reading Zarr")
        return _open_arrays(args, engine="zarr")

    with args.file.open("rb") as file:  # Only once, since it may be a pipe.
        signature = file.read(4)
        if signature in NUMPY_SIGNATURES and args.file.is_file():
            return _open_content(args.file, repr(str(args.file)), args)
        if signature not in _CLASSIC_NETCDF + _MODERN_NETCDF:
            return _open_content(signature + file.read(), repr(str(args.file)), args)
    if signature in _MODERN_NETCDF:
        require("netcdf", "reading this netCDF file")
    return _open_arrays(args)


def is_zarr_store(path: Path) -> bool:
    return any((path / name).is_file() for name in ("zarr.json", ".zgroup"))


def _open_content(
    content: bytes | Path, source: str, args: argparse.Namespace
) -> tuple[xr.Dataset, str]:
    """Open a text table or NumPy's arrays. Those come as a path if they can be mapped from disk."""
    is_table = isinstance(content, bytes) and content[:4] not in NUMPY_SIGNATURES
    if args.group is not None:
        kind = "a table" if is_table else "a NumPy file"
        raise ValueError(f"{source} is {kind}, which has no groups; leave out --group")
    if args.no_time and args.dim is not None:
        raise ValueError("--dim names a time column and --no-time denies one; leave one out")
    time: str | Literal[False] | None = False if args.no_time else args.dim
    if is_table and isinstance(content, bytes):
        return parse_table(content, source, time, args.runs), "time"
    if args.runs:
        raise ValueError("--runs is for tables; in this file, runs lie along an axis")
    return open_numpy(content, source, time), "time"


def _open_arrays(args: argparse.Namespace, **how: Any) -> tuple[xr.Dataset, str]:
    if args.no_time:
        raise ValueError("--no-time is for tables; pass --dt 1 to count in samples")
    if args.runs:
        raise ValueError("--runs is for tables; in this file, runs lie along a dimension")
    dim = "time" if args.dim is None else args.dim
    try:
        raw = _open_undecoded(args.file, **how)
    except (IndexError, KeyError, TypeError, ValueError) as error:  # SciPy's do not name the file
        raise ValueError(
            f"{str(args.file)!r} cannot be read ({error}); if it was cut short, write it again"
        ) from error
    if args.group is not None:
        raw.close()  # The file is readable, so what fails now is the group.
        try:
            raw = _open_undecoded(args.file, group=args.group, **how)
        except (KeyError, OSError, TypeError, ValueError) as error:  # each reader has its own
            raise ValueError(
                f"{str(args.file)!r} has no group {args.group!r} that can be read: {error}"
            ) from error
        _inherit(raw, args.file, args.group, {dim, args.forcing, args.hue, args.transitions}, how)
    # Times in "seconds" stay numbers, which timedeltas would round to nanoseconds, unless they
    # were saved as timedeltas or the user gives a duration such as "6h".
    try:
        ds = xr.decode_cf(raw, decode_timedelta=False)
    except ValueError:  # Dates that xarray cannot decode, as in "months since", stay numbers.
        ds = xr.decode_cf(raw, decode_timedelta=False, decode_times=False)

    forcing = None if args.forcing in ds.variables else args.forcing
    durations = args.min_period, args.max_period, args.dt, args.transient, args.step, forcing
    has_unit = any(isinstance(duration, str) and duration != "auto" for duration in durations)
    if dim in ds.variables and (has_unit or "timedelta64" in str(ds[dim].attrs.get("dtype"))):
        ds.coords[dim] = as_timedeltas(ds.variables[dim])
    return ds, dim


def as_timedeltas(variable: xr.Variable) -> xr.Variable:
    """Decode numbers in CF's units of time, such as "seconds". Anything else stays as it is."""
    variable = variable.to_base_variable()
    variable = variable.copy(data=variable.values.copy())  # Decoding floats writes to them.
    with warnings.catch_warnings():  # xarray announces that it picks a finer resolution.
        warnings.filterwarnings("ignore", "Can't decode floating point")
        decoded = xr.decode_cf(xr.Dataset({"axis": variable}), decode_timedelta=True).load()
    return decoded.variables["axis"]


def _inherit(
    raw: xr.Dataset, path: Path, group: str, named: set[Hashable], how: dict[str, Any]
) -> None:
    """Add the coordinates, and the `named` variables, that only the groups above `raw` have."""
    listed = (str(v.attrs.get("coordinates", "")).split() for v in raw.variables.values())
    wanted = {*raw.dims, *named, *(name for names in listed for name in names)}
    for parent in PurePosixPath("/", group).parents:
        try:
            above = _open_undecoded(path, group=str(parent).strip("/") or None, **how)
        except (KeyError, OSError):  # Zarr allows a group without its parents.
            continue
        with above:
            for name, variable in above.variables.items():
                fits = variable.sizes.items() <= raw.sizes.items()
                if name in wanted and name not in raw.variables and fits:
                    raw.coords[name] = variable.load()


def _open_undecoded(path: Path, **how: Any) -> xr.Dataset:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Failed to open Zarr store with consolidated metadata")
        # Without dask, whose threads would ignore --workers and --progress and may load it all.
        raw = xr.open_dataset(path.resolve(), decode_cf=False, cache=False, **how)
    if not path.is_dir():
        # Only then, since it would also take any dimension of two named "ri" for such pairs.
        has_pairs = any(len(v.dtype.names or ()) == 2 for v in raw.variables.values())
        if has_pairs and "auto_complex" not in how and find_spec("netCDF4"):
            raw.close()
            return _open_undecoded(path, **how, engine="netcdf4", auto_complex=True)
        return raw
    # A Zarr store keeps no order: its arrays come as they happen to be listed and read.
    ds = xr.Dataset({n: raw.variables[n] for n in sorted(raw.variables, key=str)}, attrs=raw.attrs)
    ds.set_close(raw.close)
    return ds
