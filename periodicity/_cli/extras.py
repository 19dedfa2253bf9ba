"""Optional dependencies."""

from importlib.util import find_spec

# The first module is the one that the extra installs.
_MODULES = {"netcdf": ("netCDF4", "h5netcdf"), "zarr": ("zarr",), "plot": ("matplotlib",)}


def require(extra: str, purpose: str) -> None:
    """Raise ImportError, naming the extra, unless it or an equivalent is installed."""
    modules = _MODULES[extra]
    if not any(map(find_spec, modules)):
        raise ImportError(
            f"{purpose} needs {modules[0]}; install it, or this package with its extra [{extra}]"
        )
