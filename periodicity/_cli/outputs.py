"""Save results and pictures in the format that the extension names."""

import csv
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from periodicity._cli.attractor_rows import AttractorRows
from periodicity._cli.extras import require
from periodicity._cli.rows import Rows, Table, table_of
from periodicity._cli.storable import netcdf_holds, storable, without_own_attributes, zarr_holds
from periodicity._cli.targets import replacing
from periodicity._engine.messages import warn
from periodicity._xarray.stored import has_attractors

# Depending on its language, a spreadsheet also starts a new cell after a semicolon or a tab.
_BEFORE_A_FORMULA = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@\uff1d\uff0b\uff0d\uff20])')
_UNDATED = {".svg": {"metadata": {"Date": None}}, ".pdf": {"metadata": {"CreationDate": None}}}


def check_output_format(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise ValueError(f"--output {str(path)!r} must end in one of {', '.join(_SUFFIXES)}")
    if path.suffix.lower() == ".zarr":
        require("zarr", "writing Zarr")


def check_plot_format(path: Path) -> None:
    require("plot", "--plot")
    from matplotlib.backend_bases import FigureCanvasBase

    suffixes = [f".{name}" for name in FigureCanvasBase.get_supported_filetypes()]
    if path.suffix.lower() not in suffixes:
        raise ValueError(f"--plot {str(path)!r} must end in one of {', '.join(suffixes)}")


def save_results(results: xr.Dataset, changes: pd.DataFrame | None, path: Path) -> None:
    """Save the results. In a format for tables, any transitions take their place."""
    suffix = path.suffix.lower()
    with replacing(path) as temporary:
        if suffix in _ARRAY_WRITERS:
            _ARRAY_WRITERS[suffix](results, temporary)
        else:
            rows = AttractorRows if has_attractors(results) else Rows
            table = rows(results).table() if changes is None else table_of(changes)
            _TABLE_WRITERS[suffix](table, temporary)


def save_plot(draw: Callable[[], Any], path: Path) -> None:
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")  # No window, and no need for a display.
    figure = np.ravel(draw())[0].figure
    try:
        # Without a date and random ids, the same input gives the same file.
        with replacing(path) as temporary, plt.rc_context({"svg.hashsalt": "periodicity"}):
            figure.savefig(temporary, dpi=150, **_UNDATED.get(temporary.suffix, {}))
    finally:
        plt.close(figure)


def _write_netcdf(results: xr.Dataset, path: Path) -> None:
    results = storable(results, netcdf_holds)
    is_complex = any(variable.dtype.kind == "c" for variable in results.variables.values())
    how: dict[str, Any] = {"engine": "netcdf4", "auto_complex": True} if is_complex else {}
    try:
        results.to_netcdf(path, **how)
    except (AttributeError, TypeError, ValueError) as error:  # such as for a reserved name
        without_own_attributes(results).to_netcdf(path, **how)
        warn(f"the input's attributes were left out, since netCDF refuses one of them: {error}")


def _write_zarr(results: xr.Dataset, path: Path) -> None:
    # By way of memory: after a failure, Zarr's threads would go on writing to the disk.
    store: dict[str, Any] = {}
    storable(results, zarr_holds).to_zarr(store, zarr_format=2)  # Every version of zarr reads it.
    for key, content in store.items():
        (path / key).parent.mkdir(parents=True, exist_ok=True)
        (path / key).write_bytes(content if isinstance(content, bytes) else content.to_bytes())


def _write_csv(table: Table, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_as_text, table.columns))
        writer.writerows(map(_as_text, record.values()) for record in table.records)


def _as_text(cell: Any) -> Any:
    """Mark text that a spreadsheet would evaluate."""
    return _BEFORE_A_FORMULA.sub("'", cell) if isinstance(cell, str) else cell


def _write_json(table: Table, path: Path) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write("[")
        for index, record in enumerate(table.records):
            file.write((",\n" if index else "\n") + json.dumps(record, allow_nan=False))
        file.write("\n]\n")


_ARRAY_WRITERS = {".nc": _write_netcdf, ".nc4": _write_netcdf, ".zarr": _write_zarr}
_TABLE_WRITERS = {".csv": _write_csv, ".json": _write_json}
_SUFFIXES = [*_ARRAY_WRITERS, *_TABLE_WRITERS]
