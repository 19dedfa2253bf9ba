"""Split a table's rows into runs, and check the text between and below them."""

import re
from bisect import bisect
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from periodicity._table.cells import is_value, to_number
from periodicity._table.events import ascending
from periodicity._table.lines import Line, TableError, excerpt
from periodicity._table.tables import Table
from periodicity._xarray.time_axis import elapsed

# A comma belongs to the value, as in "a=1,5", unless the next setting follows it.
_SETTING = re.compile(r'(?<!\w)(\w+) *= *"?((?:(?!,\w+ *=)[^\s;"])*[^\s,;")])')
HOW_TO_SPLIT = "If the file holds several runs, pass runs=True (--runs)"


def follow_a_break(rows: list[Line]) -> NDArray[np.bool_]:
    """Tell for each row but the first whether text, a comment or a blank line sets it off."""
    distances = np.diff([row.number for row in rows])
    return np.asarray(distances > (distances.min() if len(distances) else 0))


def starts_over(times: NDArray[Any]) -> NDArray[np.bool_]:
    """Tell for each row but the first whether the time falls back by most of what has passed.

    A restart from a checkpoint repeats only the end of a run, and so is no new one.
    """
    passed = elapsed(times)
    return (passed[1:] < passed[:-1]) & (passed[1:] <= 0.1 * passed[:-1])


def split_runs(
    rows: list[Line], times: NDArray[Any] | None, is_asked: bool, notes: list[str]
) -> list[NDArray[np.intp]]:
    """Return the positions of each run's rows."""
    if times is None:
        begins = follow_a_break(rows) & is_asked
    elif is_asked:
        times = ascending(times)
        begins = times[1:] < times[:-1]
    else:
        begins = starts_over(ascending(times))
        if (unmarked := begins & ~follow_a_break(rows)).any():
            line = rows[unmarked.argmax() + 1]
            notes.append(f"line {line.number}: the time starts again. {HOW_TO_SPLIT}")
            begins &= ~unmarked
    runs = np.split(np.arange(len(rows)), np.flatnonzero(begins) + 1)
    if not is_asked and len(lone := min(runs, key=len)) == 1 and len(rows) > 2 * len(runs):
        notes.append(
            f"line {rows[lone[0]].number}: this one row was read as a run. If it is none, remove it"
        )
    return runs


def check_text(
    table: Table, runs: list[NDArray[np.intp]], has_time: bool, notes: list[str]
) -> None:
    """Check that the text within a run and just below the last one takes no row's place."""
    layout, heading, rows, aside = table
    starts = {run[0] for run in runs}
    header = {"".join(line.text.split()) for line in (*heading, *aside) if line < rows[0]}
    skipped: list[Line] = []
    plain = (line for line in aside if not line.is_comment)
    for place, group in groupby(plain, lambda line: bisect(rows, line)):
        text = list(group)
        if place == len(rows):
            notes += [
                f"line {line.number}: {excerpt(line.text)} was skipped as a closing line"
                for line in text[:3]
                if len(cells := layout.cells(line)) == layout.width
                and (len(cells) == 1 or any(map(is_value, cells)))
                and not layout.is_row(line)
            ]
        # Pages and logs repeat the header. Only a time shows that the run goes on below it.
        elif place not in starts and not (
            has_time and any("".join(line.text.split()) in header for line in text)
        ):
            for line in text:
                cells = layout.cells(line)
                values = sum(map(is_value, cells)) if layout.is_complete(cells) else 0
                if not has_time or (len(text) == 1 and 2 * values > len(cells)):
                    raise TableError(
                        line.number,
                        f"{excerpt(line.text)} is no row of numbers, and no time starts again "
                        "below it. Correct the line, remove it, or start it with #. "
                        + HOW_TO_SPLIT,
                    )
            skipped += text
    if skipped:
        notes.append(
            f"line {skipped[0].number}: skipped {len(skipped)} line(s) of text between the rows, "
            f"of which the first is {excerpt(skipped[0].text)}"
        )


def settings(marks: list[Line], firsts: list[Line]) -> dict[str, list[Any]]:
    """Return the values, such as R=5, that the marks give to every run. `firsts` begin the runs."""
    found: dict[str, dict[int, str]] = {}
    for line in marks:
        if (run := bisect(firsts, line)) < len(firsts):
            for name, value in _SETTING.findall(line.text):
                found.setdefault(name, {})[run] = value
    result: dict[str, list[Any]] = {}
    for name, values in found.items():
        if len(values) == len(firsts):
            texts = [value for _, value in sorted(values.items())]
            numbers = [to_number(text) for text in texts]
            result[name] = texts if None in numbers else numbers
    return result


def side_by_side(column: NDArray[Any], runs: list[NDArray[np.intp]]) -> NDArray[Any]:
    """Return one row for each run, with missing values at the end of the shorter ones."""
    longest = max(map(len, runs))
    if all(len(run) == longest for run in runs):
        return column[np.array(runs)]
    missing = {"O": "", "M": "NaT", "m": "NaT"}.get(column.dtype.kind, np.nan)
    table = np.full((len(runs), longest), missing, float if missing is np.nan else column.dtype)
    for row, run in zip(table, runs, strict=True):
        row[: len(run)] = column[run]
    return table
