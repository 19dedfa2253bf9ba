"""Open what the command was given, by its content."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

import xarray as xr

from periodicity._cli.extras import require
from periodicity._table import parse_table
from periodicity._xarray.groups import series_names

_CLASSIC_NETCDF = (b"CDF\x01", b"CDF\x02")  # SciPy reads these.
_MODERN_NETCDF = (b"CDF\x05", b"\x89HDF")


def open_input(args: argparse.Namespace) -> tuple[xr.Dataset, str]:
    """Return the data, lazily where the format allows, and the name of their time dimension."""
    if args.file is None:
        if sys.stdin is None or sys.stdin.isatty():
            raise ValueError("give a file, or pipe numbers to standard input (see --help)")
        return _open_table(sys.stdin.buffer.read(), "standard input", args)

    if args.file.is_dir():
        if not is_zarr_store(args.file):
            raise ValueError(f"{str(args.file)!r} is a folder, but not a Zarr store; give a file")
        require("zarr", "reading Zarr")
        return _open_arrays(args, engine="zarr")

    with args.file.open("rb") as file:  # Only once, since it may be a pipe.
        signature = file.read(4)
        if signature not in _CLASSIC_NETCDF + _MODERN_NETCDF:
            return _open_table(signature + file.read(), repr(str(args.file)), args)
    if signature in _MODERN_NETCDF:
        require("netcdf", "reading this netCDF file")
    return _open_arrays(args)


def is_zarr_store(path: Path) -> bool:
    return any((path / name).is_file() for name in ("zarr.json", ".zgroup"))


def select(ds: xr.Dataset, dim: str, names: list[str] | None) -> xr.Dataset:
    """Keep the variables that the user named, and every coordinate."""
    if not ds.data_vars:
        raise ValueError("found no variables; if they are in a group, name that with --group")
    if dim in ds.variables and dim not in ds.dims and ds[dim].ndim == 1:  # as in time(step)
        ds = ds.swap_dims({ds[dim].dims[0]: dim})
    if dim not in ds.dims:
        raise ValueError(
            f"{dim!r} is not a dimension; name that of time with --dim, one of {list(ds.dims)}"
        )
    if not names:
        return ds
    available = series_names(ds, dim)
    if unknown := [name for name in names if name not in available]:
        raise ValueError(
            f"--var {unknown[0]!r} is no numeric variable along {dim!r}; choose from {available}"
        )
    return ds[list(dict.fromkeys(names))]


def _open_table(content: bytes, source: str, args: argparse.Namespace) -> tuple[xr.Dataset, str]:
    if args.group is not None:
        raise ValueError(f"{source} is a table, which has no groups; leave out --group")
    if args.no_time and args.dim is not None:
        raise ValueError("--dim names a time column and --no-time denies one; leave one out")
    return parse_table(content, source, False if args.no_time else args.dim), "time"


def _open_arrays(args: argparse.Namespace, **how: Any) -> tuple[xr.Dataset, str]:
    if args.no_time:
        raise ValueError("--no-time is for tables; pass --dt 1 to count in samples")
    raw = _open_undecoded(args.file, **how)
    if args.group is not None:
        raw.close()  # The file is readable, so what fails now is the group.
        try:
            raw = _open_undecoded(args.file, group=args.group, **how)
        except (KeyError, OSError, TypeError, ValueError) as error:  # each reader has its own
            raise ValueError(
                f"{str(args.file)!r} has no group {args.group!r} that can be read: {error}"
            ) from error
    # Times in "seconds" stay numbers, which timedeltas would round to nanoseconds, unless they
    # were saved as timedeltas or the user gives a duration such as "6h".
    try:
        ds = xr.decode_cf(raw, decode_timedelta=False)
    except ValueError:  # Dates that xarray cannot decode, as in "months since", stay numbers.
        ds = xr.decode_cf(raw, decode_timedelta=False, decode_times=False)

    dim = "time" if args.dim is None else args.dim
    durations = args.min_period, args.max_period, args.dt, args.transient
    has_unit = any(isinstance(duration, str) and duration != "auto" for duration in durations)
    if dim in ds.coords and (has_unit or "timedelta64" in str(ds[dim].attrs.get("dtype"))):
        axis = ds.variables[dim].to_base_variable()
        axis = axis.copy(data=axis.values.copy())  # Decoding floats writes to them.
        with warnings.catch_warnings():  # xarray announces that it picks a finer resolution.
            warnings.filterwarnings("ignore", "Can't decode floating point")
            decoded = xr.decode_cf(xr.Dataset({"axis": axis}), decode_timedelta=True).load()
        ds.coords[dim] = decoded.variables["axis"]
    return ds, dim


def _open_undecoded(path: Path, **how: Any) -> xr.Dataset:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Failed to open Zarr store with consolidated metadata")
        # Without dask, whose threads would ignore --workers and --progress and may load it all.
        raw = xr.open_dataset(path.resolve(), decode_cf=False, cache=False, **how)
    if not path.is_dir():
        return raw
    # A Zarr store keeps no order: its arrays come as they happen to be listed and read.
    ds = xr.Dataset({n: raw.variables[n] for n in sorted(raw.variables, key=str)}, attrs=raw.attrs)
    ds.set_close(raw.close)
    return ds
