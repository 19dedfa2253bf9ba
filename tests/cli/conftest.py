import io
import re
import sys
from typing import NamedTuple

import numpy as np
import pytest
import xarray as xr

from periodicity._cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        """The printed rows by their headings, for a run that succeeded."""
        assert self.status == 0, self.err
        headings, *rows = (re.split("  +", line) for line in self.out.split("\n\n")[0].splitlines())
        return [dict(zip(headings, row, strict=True)) for row in rows]

    @property
    def error(self):
        """The one line of a run that failed."""
        assert self.status != 0
        (line,) = self.err.splitlines()
        assert line.startswith("periodicity: error: ")
        return line


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*argv, stdin=None):
        if stdin is not None:
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main(argv)
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def sweep(tmp_path):
    """Save as sweep.nc: x has the period k, and y grows."""
    time = xr.DataArray(np.arange(200) / 2, dims="time", attrs={"units": "seconds"})
    k = xr.DataArray([4.0, 6.0], dims="k")
    ds = xr.Dataset({"x": np.sin(2 * np.pi * time / k), "y": time**2}, {"time": time, "k": k})
    ds.to_netcdf(tmp_path / "sweep.nc")
    return ds


@pytest.fixture
def table():
    """Return the text of a table whose columns have these names and the period 4."""

    def table(*names):
        rows = (f"{t}" + f"\t{[0, 1, 3, 2][t % 4]}" * len(names) for t in range(40))
        return "\n".join(["\t".join(["time", *names]), *rows])

    return table
