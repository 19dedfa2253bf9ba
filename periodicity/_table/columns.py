"""Convert a table's rows into columns of numbers or of text."""

import csv
import io
import math
import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from periodicity._table.cells import WHITESPACE, is_time, to_number
from periodicity._table.layout import Layout
from periodicity._table.lines import Line, TableError, excerpt

# The default parser of earlier pandas can be off in the last digits. Later ones drop the option.
_PANDAS = tuple(int(part) for part in pd.__version__.split(".")[:2])
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}

_CELL_WITH_COMMA = re.compile(rb"(?<![^\t\n])(?:[-+]|\xe2\x88\x92)?\d*,\d[-+\deEdD]*(?![^\t\n])")
_THOUSANDS = re.compile(rb"\D*[1-9]\d{0,2},\d{3}")
_STARTS_LIKE_A_NUMBER = re.compile(r"\W{0,3}\d")


def read_columns(
    rows: list[Line], layout: Layout, names: list[str], notes: list[str]
) -> list[NDArray[Any]]:
    """Return each column as numbers, truth values or text. An empty column is all NaN."""
    content = _as_clean_table(rows, layout)
    decimal = _decimal_mark(content, rows, layout)
    frame = pd.read_csv(
        io.BytesIO(content),
        sep="\t",
        header=None,
        names=range(layout.width),
        quoting=csv.QUOTE_NONE,
        decimal=decimal,
        keep_default_na=False,
        na_values=[""],
        skip_blank_lines=False,
        low_memory=False,
        **_EXACT,
    )
    columns = []
    for name, (_, series) in zip(names, frame.items(), strict=True):
        column: NDArray[Any]
        # Floats would round long integers, such as nanoseconds since 1970.
        if series.dtype.kind == "b" or (series.dtype.kind == "i" and series.abs().max() > 2**53):
            column = series.to_numpy(copy=True)
        elif series.dtype.kind in "iuf":
            column = series.to_numpy(np.float64, copy=True)
            if len(column) > 2 and np.isnan(column[1:]).all():
                column[1:] = column[0]  # A constant may be written in the first row only.
        else:
            cells = [str(cell) for cell in series.astype(object).where(series.notna(), "")]
            column = _read_cells(cells, rows, name, decimal, notes)
        columns.append(column)
    return columns


def _as_clean_table(rows: list[Line], layout: Layout) -> bytes:
    """Rewrite the rows with tabs, checking their width: pandas would pad a short one."""
    table, separator = io.BytesIO(), layout.separator
    is_bare = separator != WHITESPACE and re.compile(f"[-+.:0-9A-Za-z_{separator}]*").fullmatch
    for row in rows:
        # Most rows need only another separator, which is far quicker than splitting them.
        if is_bare and is_bare(row.text) and row.text.count(separator) == layout.width - 1:
            table.write(row.text.replace(separator, "\t").encode() + b"\n")
            continue
        cells = layout.cells(row)
        if len(cells) == layout.width - 1 and layout.has_final_separator:
            cells.append("")
        if len(cells) != layout.width:
            raise TableError(
                row.number,
                f"{excerpt(row.text)} has {len(cells)} cell(s), but other rows have "
                f"{layout.width}. Complete the line, remove it, or start it with #",
            )
        if '"' in row.text or separator in ",;":
            cells = [cell.replace("\t", " ") for cell in cells]
        table.write("\t".join(cells).encode() + b"\n")
    return table.getvalue()


def _decimal_mark(content: bytes, rows: list[Line], layout: Layout) -> str:
    first = _CELL_WITH_COMMA.search(content) if b"," in content else None
    if first is None:
        return "."
    # Semicolons are the separator of those who write decimal commas.
    cells = _CELL_WITH_COMMA.finditer(content)
    if layout.separator == ";" or not all(_THOUSANDS.fullmatch(cell[0]) for cell in cells):
        return ","
    raise TableError(
        rows[content.count(b"\n", 0, first.start())].number,
        f"the comma in {first[0].decode()!r} may mark decimals or thousands. "
        "Save the table with decimal points and without thousands separators",
    )


def _read_cells(
    cells: list[str], rows: list[Line], name: str, decimal: str, notes: list[str]
) -> NDArray[Any]:
    """Read a column that pandas took for text. One number in it makes it a column of numbers."""
    numbers = [to_number(cell) for cell in cells]
    if None in numbers and all(number is None or math.isnan(number) for number in numbers):
        if _STARTS_LIKE_A_NUMBER.match(cells[0]) and not is_time(cells[0]):
            notes.append(
                f"line {rows[0].number}: {excerpt(cells[0])} is not a plain number, "
                f"so column {excerpt(name)} was read as text"
            )
        return np.array(cells, dtype=object)

    for cell, number, row in zip(cells, numbers, rows, strict=True):
        if number is None:
            raise TableError(
                row.number,
                f"{excerpt(cell)} in column {excerpt(name)} is not a plain number. "
                "Correct it, or write nan for a missing value",
            )
        if decimal == "," and "." in cell:
            raise TableError(
                row.number,
                f"{excerpt(cell)} has a point, but other numbers have a decimal comma. "
                "Save the table with one decimal mark and without thousands separators",
            )
    return np.array(numbers, dtype=np.float64)
