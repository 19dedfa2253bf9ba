"""Record the interface and the stored results of the installed package.

The files here are from commit ac614ff and those in bfda7ca/ from that commit. They are never
written again. For a later release, run this script with that release installed and the name of a
new folder, which gets the interface and the results of `describe` and `extrema`.
"""

import argparse
import dataclasses
import inspect
import json
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr

import periodicity
from periodicity._cli import arguments


def sweep():
    time = np.arange(120) / 2
    wave = np.sin(2 * np.pi * time / np.array([[5.0], [7.3]]))
    x = np.vstack([wave, wave[0] + 1e-4 * time, 0 * time, time**2, np.nan * time])
    coords = {"k": np.arange(6) / 10, "time": ("time", time, {"units": "ms"})}
    return xr.Dataset({"x": (("k", "time"), x, {"units": "mV"})}, coords)


def results():
    dates = np.datetime64("2000-01-01", "ns") + np.arange(120) * np.timedelta64(1, "h")
    dated = sweep().assign(y=lambda ds: -ds.x).assign_coords(time=dates)
    return {
        "attached": sweep().periodicity.test(sigma=1e-6, max_period=20),
        "dated": dated.periodicity.classify(joint=True, transient="6h", prefix="all"),
    }


def regimes():
    """At rest, a cycle, its doubling, a torus, and no data."""
    time = np.arange(2000) / 4
    wave = np.sin(2 * np.pi * time / 8)
    doubled, torus = (wave + 0.3 * np.sin(2 * np.pi * time / p) for p in (16, 8 * np.e))
    x = np.vstack([0 * time, wave, doubled, torus, np.nan * time])
    coords = {"k": np.arange(5) / 10, "time": ("time", time, {"units": "ms"})}
    return xr.Dataset({"x": (("k", "time"), x, {"units": "mV"})}, coords)


def maps():
    """A map at rest, and with periods of two and four steps, on three kinds of time axis."""
    values = np.tile([[1.0, 1, 1, 1], [1, 3, 1, 3], [1, 3, 0, 4]], 25)
    axes = {
        "days": xr.Variable("time", 3.0 * np.arange(100), {"units": "days"}),
        "dates": xr.date_range("2001", periods=100, freq="6h"),
        "noleap": xr.date_range("2004", periods=100, calendar="noleap", use_cftime=True),
    }
    return xr.merge(
        xr.DataArray(values, {"k": [0, 1, 2], "time": time}, name="x").periodicity.describe(
            discrete=True, prefix=name
        )
        for name, time in axes.items()
    )


def descriptions():
    dates = np.datetime64("2000-01-01", "ns") + np.arange(2000) * np.timedelta64(1, "h")
    dated = regimes().assign(y=lambda ds: -ds.x).assign_coords(time=dates)
    return {
        "described": regimes().periodicity.describe(),
        "forced": dated.periodicity.describe(joint=True, forcing="32h", prefix="all"),
        "extrema": regimes().periodicity.extrema(count=4),
    }


def has_signature(item):
    return inspect.isfunction(item) or dataclasses.is_dataclass(item)


def signature(call):
    parameters = inspect.signature(call).parameters.values()
    return {p.name: f"{p.kind.name} {p.default!r}" for p in parameters}


def flag(action):
    default = None if action.default is argparse.SUPPRESS else action.default
    return f"nargs={action.nargs} default={default}"


def interface():
    calls = {}
    for module in periodicity, periodicity.compat, periodicity.examples:
        public = {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
        calls |= {name: call for name, call in public.items() if has_signature(call)}
    for kind in xr.DataArray, xr.Dataset, xr.DataTree:
        assert type(kind().periodicity) is type(xr.Dataset().periodicity)
    accessor = xr.Dataset().periodicity
    calls |= {f"accessor.{n}": getattr(accessor, n) for n in dir(accessor) if n[0] != "_"}
    x, ds = sweep().x, regimes()
    return {
        "signatures": {name: signature(call) for name, call in calls.items()},
        "flags": {s: flag(a) for a in arguments._parser()._actions for s in a.option_strings},
        "result names": {
            "test": [field.name for field in dataclasses.fields(periodicity.test(x))],
            "marker_test": [field.name for field in dataclasses.fields(periodicity.marker_test(x))],
            "classify": list(x.periodicity.classify()),
            "classify with transient": list(sweep().periodicity.classify(transient=0, prefix="p")),
            "fold": sorted(x.periodicity.fold().coords),
            "describe": [n for n, v in vars(periodicity.describe(ds.x)).items() if v is not None],
            "accessor.describe": list(ds.x.periodicity.describe()),
            "describe with forcing": list(ds.periodicity.describe(forcing=8, prefix="p")),
            "joint describe": list(ds.periodicity.describe(joint=True)),
            "extrema": [*(last := ds.periodicity.extrema()), *sorted(last.dims)],
            "transitions": list(ds.periodicity.describe().periodicity.transitions("k")),
        },
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    (folder / "interface.json").write_text(json.dumps(interface(), indent=1) + "\n")
    for name, ds in (descriptions() | {"maps": maps()}).items():
        ds.to_netcdf(folder / f"{name}.nc", engine="netcdf4" if name == "forced" else "scipy")
        with tempfile.TemporaryDirectory() as store:  # A store is dozens of files.
            ds.to_zarr(store, mode="w", zarr_format=2)
            shutil.make_archive(str(folder / f"{name}.zarr"), "zip", store)
