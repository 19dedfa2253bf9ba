"""Put a text table together as a Dataset."""

import os
import warnings
from itertools import chain
from pathlib import Path
from typing import Any, Literal

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._table.cells import WHITESPACE
from periodicity._table.columns import read_columns
from periodicity._table.events import grid_rows
from periodicity._table.header import LIKE_TIME, UNIT_IN_NAME, Header, distinct, find_header
from periodicity._table.layout import Layout
from periodicity._table.lines import FALLBACK_ENCODING, Line, decode, split_lines
from periodicity._table.runs import check_text, settings, side_by_side, split_runs
from periodicity._table.tables import find_table
from periodicity._table.time_column import Columns, choose_time, take_times


def open_table(
    path: str | os.PathLike[str], *, time: str | Literal[False] | None = None, runs: bool = False
) -> xr.Dataset:
    """Read a simulator's text table as a Dataset along ``time``.

    The encoding, the separator, the decimal mark and the header are detected. The table may stand
    below a preamble, or in blocks between the other lines of a log.

    Parameters
    ----------
    path : str or path-like
        The file.
    time : str or False, optional
        The name of the time column, or False if there is none. By default it is the column
        named "time" in any letter case, else the first if that increases, is not alone and is
        no step counter, else one of dates or with a name such as "t" or "flow-time". A date and
        a time of day in two columns are combined.
    runs : bool, default False
        Begin a new run wherever the time falls back. Runs that the file sets off by a line of
        text, a comment or a blank line are found without this.

    Returns
    -------
    xarray.Dataset
        One variable per column. Columns without a name are ``column_1``, ``column_2`` and so on,
        by position. Without a time column, ``time`` has no coordinate and counts the rows.
        Several runs lie along ``run``, the shorter ones padded with NaN. If their times differ,
        the coordinate ``time`` has both dimensions, ready for ``obj.periodicity.resample``.

    Raises
    ------
    ValueError
        If the table is broken or ambiguous. The message names the line and the cause.

    Warns
    -----
    UserWarning
        If rows were dropped, which happens to repeated stamps and to rows that a solver added
        at events when a complete even grid remains, or if the reading involved a guess.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "run.csv")
    ...     _ = path.write_text("Time;x\\n0;1,5\\n0,5;2,5\\n1;1,5\\n")
    ...     run = open_table(path)
    >>> run.time.values, run.x.values
    (array([0. , 0.5, 1. ]), array([1.5, 2.5, 1.5]))
    """
    if not (time is None or time is False or isinstance(time, str)):
        raise TypeError(f"time={time!r} must be a column's name, such as 'column_2', or False")
    return parse_table(Path(path).expanduser().read_bytes(), repr(os.fspath(path)), time, runs)


def parse_table(
    content: bytes, source: str, time: str | Literal[False] | None, runs: bool = False
) -> xr.Dataset:
    """Do the work of `open_table` on bytes. Errors and warnings begin with `source`."""
    notes: list[str] = []
    try:
        dataset = _parse(content, time, bool(runs), notes)
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from None
    for note in notes:
        warnings.warn(f"{source}: {note}", stacklevel=3)
    return dataset


def _parse(
    content: bytes, time: str | Literal[False] | None, has_runs: bool, notes: list[str]
) -> xr.Dataset:
    text, encoding = decode(content)
    lines, blanks = split_lines(text)
    ends_in_mid_line = not text[-1:].isspace()
    del text
    layout, heading, rows, aside = table = find_table(lines, notes)
    header = find_header(heading, rows[0], layout, notes)
    texts = chain(header.names, (row.text for row in rows))
    if encoding == FALLBACK_ENCODING and not all(map(str.isascii, texts)):
        notes.append("the text was read as Windows-1252. If it looks wrong, save it as UTF-8")

    if len(rows) == 1 and not any(header.names):  # A lone line of numbers is one series.
        rows, layout = _as_one_column(rows[0], layout)
        header, table = Header([""], [""]), table._replace(rows=rows)
    elif ends_in_mid_line and rows[-1] is lines[-1] and _looks_cut_off(rows, layout):
        notes.append(
            f"line {rows[-1].number}: the last number looks cut off. If it is, remove the line"
        )
    names = distinct([name or f"column_{i}" for i, name in enumerate(header.names, start=1)])
    units = dict(zip(names, header.units, strict=True))
    values = read_columns(rows, layout, names, notes)
    _check_labels(values[0], header, rows, layout, notes)
    value_columns = set(layout.value_columns)
    columns = {
        name: column
        for i, (name, column) in enumerate(zip(names, values, strict=True))
        # Spare separators make columns with neither a name nor a value.
        if header.names[i] or i in value_columns or (column == column).any()
    }

    times = unit = None
    if (time_name := choose_time(columns, rows, time, has_runs, notes)) is not None:
        times = take_times(columns, time_name, time is not None, rows)
        if times.dtype.kind in "if":
            match = LIKE_TIME.search(time_name) and UNIT_IN_NAME.search(time_name)
            unit = units[time_name] or (match[1] if match else None)
    runs = split_runs(rows, times, has_runs, notes)
    firsts = [rows[run[0]] for run in runs]
    check_text(table, runs, times is not None, notes)

    if times is not None:
        runs = [run[grid_rows(times[run])] for run in runs]
        if len(kept := np.concatenate(runs)) < len(rows):
            notes.append(_describe_dropped(rows, times, kept))
    elif len(runs) == 1 and (empty := _empty_rows(blanks, rows, layout)):
        # No time would show the gap if these were left out.
        places = np.searchsorted([row.number for row in rows], empty)
        columns = {name: _with_missing(column, places) for name, column in columns.items()}
        runs = [np.arange(len(rows) + len(empty))]
        notes.append(
            f"line {empty[0]}: a row of empty cells was read as missing values. "
            "If it is no sample, remove it"
        )
    if all(column.dtype == object for column in columns.values()):
        raise ValueError(f"line {rows[0].number}: there is no column of numbers besides the time")

    labels = settings(sorted(heading + aside), firsts) if has_runs or len(runs) > 1 else None
    return _assemble(columns, units, times, unit, runs, labels)


def _assemble(
    columns: Columns,
    units: dict[str, str],
    times: NDArray[Any] | None,
    time_unit: str | None,
    runs: list[NDArray[np.intp]],
    run_labels: dict[str, list[Any]] | None,
) -> xr.Dataset:
    """Lay out the columns along `time`, and along `run` if there are `run_labels`."""
    dims = ["time"] if run_labels is None else ["run", "time"]

    def laid_out(column: NDArray[Any], unit: str | None) -> xr.Variable:
        values = column[runs[0]] if run_labels is None else side_by_side(column, runs)
        return xr.Variable(dims, values, _unit_attrs(unit))

    # A column that is not the time gives up that name.
    names = distinct([*dims, *columns, *(run_labels or {})])[len(dims) :]
    variables = {
        new: laid_out(columns[old], units[old]) for new, old in zip(names, columns, strict=False)
    }
    coords: dict[str, Any] = {}
    if run_labels is not None:
        coords["run"] = np.arange(1, len(runs) + 1)
        for name, values in zip(names[len(columns) :], run_labels.values(), strict=True):
            coords[name] = ("run", values)
    if times is not None:
        longest = times[max(runs, key=len)]
        is_shared = all(np.array_equal(times[run], longest[: len(run)]) for run in runs)
        coords["time"] = (
            ("time", longest, _unit_attrs(time_unit)) if is_shared else laid_out(times, time_unit)
        )
    return xr.Dataset(variables, coords)


def _check_labels(
    labels: NDArray[Any], header: Header, rows: list[Line], layout: Layout, notes: list[str]
) -> None:
    """Warn where a log's different messages, such as "Energy: 5" and "Load: 3", pass for rows."""
    if layout.separator == WHITESPACE and layout.is_wordy and 0 not in layout.value_columns:
        is_tagged = not header.names[0] or str(labels[0]).endswith(":")
        if is_tagged and 1 < len(set(labels)) <= len(rows) / 5:
            notes.append(
                f"line {rows[np.argmax(labels != labels[0])].number}: lines that begin with "
                "different words were read as one table. If they are not, keep only one kind"
            )


def _looks_cut_off(rows: list[Line], layout: Layout) -> bool:
    """Tell whether the last cell is shorter than the equally long ones above it."""
    *above, last = (len(layout.cells(row)[-1].lstrip("-+")) for row in rows[-20:])
    return len(above) >= 10 and min(above) == max(above) > max(last, 5)


def _describe_dropped(rows: list[Line], times: NDArray[Any], kept: NDArray[np.intp]) -> str:
    first = np.delete([row.number for row in rows], kept)[0]
    note = (
        f"dropped {len(rows) - len(kept)} of {len(rows)} rows, which repeat a time or lie off the "
        f"even grid; the first is line {first}"
    )
    if np.mean(times[1:] == times[:-1]) < 0.05:
        return note
    return (
        f"{note}. That is many for events. If the file holds several runs, split it. If its times "
        "have too few digits, read it with time=False (--no-time) and give the step as dt"
    )


def _empty_rows(blanks: list[Line], rows: list[Line], layout: Layout) -> list[int]:
    """Return the numbers of the lines between rows that hold just the separators of a row."""
    if layout.separator == WHITESPACE:
        return []
    inner = (line for line in blanks if rows[0].number < line.number < rows[-1].number)
    return [line.number for line in inner if layout.cells(line) == [""] * max(layout.width, 2)]


def _with_missing(column: NDArray[Any], places: NDArray[np.intp]) -> NDArray[Any]:
    if column.dtype == object:
        return np.insert(column, places, "")
    return np.insert(column.astype(np.float64), places, np.nan)


def _as_one_column(line: Line, layout: Layout) -> tuple[list[Line], Layout]:
    cells = layout.cells(line)[: -1 if layout.has_final_separator else None]
    column = [line._replace(text=cell) for cell in cells]
    return column, Layout(layout.separator, 1, (0,), has_final_separator=False)


def _unit_attrs(unit: str | None) -> dict[str, str]:
    return {"units": unit.strip()} if unit else {}
