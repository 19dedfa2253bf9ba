"""Choose the column that holds the time."""

import re
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from periodicity._table.cells import TIME_OF_DAY, is_time
from periodicity._table.dates import read_dates
from periodicity._table.events import ascending
from periodicity._table.header import LIKE_TIME, TIME_NAME
from periodicity._table.lines import Line, TableError, excerpt
from periodicity._table.runs import HOW_TO_SPLIT, follow_a_break, starts_over

Columns = dict[str, NDArray[Any]]

_PLAIN_T = re.compile(r"t(?: ?[(\[/].*)?")
_OTHER_TIME = re.compile(r"cpu|wall|clock|exec|comput|delta|step", re.I)  # not the model's
_CALENDAR = re.compile(r"(?:year|month|week|day|hour|minute|second)s?", re.I)
_HOW_TO_CHOOSE = "name it as time=, or as --dim on the command line"


def choose_time(
    columns: Columns,
    rows: list[Line],
    choice: str | Literal[False] | None,
    has_runs: bool,
    notes: list[str],
) -> str | None:
    """Return the name of the time column, or None if the rows are merely counted."""
    if choice is False:
        return None
    if choice is not None:
        return _look_up(choice, columns)

    if named := [name for name in columns if TIME_NAME.fullmatch(name)]:
        if len(named) > 1 and "time" not in named:
            raise ValueError(
                f"both {excerpt(named[0])} and {excerpt(named[1])} may be the time. "
                f"Choose one and {_HOW_TO_CHOOSE}"
            )
        return "time" if "time" in named else named[0]

    dates = [name for name, c in columns.items() if c.dtype == object and is_time(c[0])]
    numbers = [name for name, column in columns.items() if _is_numeric(column)]
    alike = [name for name in numbers if LIKE_TIME.search(name)]
    # A plain "t" may run backwards. Under other names, that is rather the time that is left.
    clocks = {n: ascending(columns[n]) if _PLAIN_T.fullmatch(n) else columns[n] for n in alike}
    likely = [n for n in alike if _increases(clocks[n], True) and not _OTHER_TIME.search(n)]
    likely.sort(key=lambda name: not _PLAIN_T.fullmatch(name))
    chosen = next(iter(dates), None)
    if sum(column.dtype != object for column in columns.values()) > 1 or dates:
        # Beside another time, nobody needs to hear why the first column is none.
        first = _first_if_it_increases(columns, rows, has_runs, [] if dates or likely else notes)
        if first is None:
            chosen = next(iter(dates + likely), None)
        elif first in likely or _CALENDAR.fullmatch(first):
            chosen = first
        elif (columns[first] == columns[first].round()).all():  # It may count steps or rows.
            passing = [name for name in dates if columns[name][0] != columns[name][-1]]
            chosen = [*likely, *passing, first][0]
        else:
            chosen = [*filter(_PLAIN_T.fullmatch, likely), first][0]
    rivals = dates[:1] + [name for name in alike if _runs_one_way(columns[name])]
    if rivals and chosen not in rivals and rivals[0] not in _date_and_clock(columns, chosen or ""):
        notes.append(f"{excerpt(rivals[0])} was not taken as the time. If it is, {_HOW_TO_CHOOSE}")
    return chosen


def _is_numeric(column: NDArray[Any]) -> bool:
    return column.dtype.kind in "if"


def _first_if_it_increases(
    columns: Columns, rows: list[Line], has_runs: bool, notes: list[str]
) -> str | None:
    (name, first), *others = columns.items()
    if _is_numeric(first) and any(column.dtype != object for _, column in others):
        may_restart = has_runs or bool(LIKE_TIME.search(name)) or follow_a_break(rows)
        if _increases(first, may_restart):
            return name
        falls = first[1:] < first[:-1]
        if falls.any() and np.mean(first[1:] > first[:-1]) >= 0.9:
            notes.append(
                f"line {rows[falls.argmax() + 1].number}: the first column falls back, so it was "
                f"not taken as the time. {HOW_TO_SPLIT}"
            )
    return None


def _look_up(choice: str, columns: Columns) -> str:
    if choice in columns:
        return choice
    matches = [name for name in columns if name.casefold() == choice.casefold()]
    if len(matches) != 1:
        names = ", ".join(map(excerpt, list(columns)[:20])) + (", ..." if len(columns) > 20 else "")
        raise ValueError(f"no column is named {choice!r}. Choose the time from {names}")
    return matches[0]


def _increases(values: NDArray[Any], may_restart: bool | NDArray[np.bool_]) -> bool:
    """Allow for the repeated stamps of events and a few steps back, but not for a sawtooth."""
    runs = np.split(values, np.flatnonzero(starts_over(values) & may_restart) + 1)
    runs = [run[np.isfinite(run)] for run in runs]
    new_highs = sum(np.sum(run[1:] > np.maximum.accumulate(run)[:-1]) for run in runs)
    has_falls = any((run[1:] < run[:-1]).any() for run in runs) or len(runs) > 1
    return bool(new_highs >= (0.75 if has_falls else 0.4) * max(sum(map(len, runs)) - 1, 1))


def _runs_one_way(values: NDArray[np.float64]) -> bool:
    """Also allow for a time that runs backwards, or that repeats for each of several series."""
    is_sorted = (values[1:] >= values[:-1]).all() or (values[1:] <= values[:-1]).all()
    return _increases(values, False) or bool(is_sorted and values[0] != values[-1])


def _date_and_clock(columns: Columns, name: str) -> list[str]:
    """Return the columns that tell the time together with `name`: a date and a time of day."""
    firsts = {n: column[0] if column.dtype == object else "" for n, column in columns.items()}
    days = [n for n, cell in firsts.items() if is_time(cell) and ":" not in cell]
    clocks = [n for n, cell in firsts.items() if TIME_OF_DAY.fullmatch(cell)]
    if days and clocks and name in (days[0], *clocks):
        return [days[0], name if name in clocks else clocks[0]]
    return [name]


def take_times(columns: Columns, name: str, is_given: bool, rows: list[Line]) -> NDArray[Any]:
    """Remove the time from `columns`, and return it as numbers or dates for every row."""
    parts = _date_and_clock(columns, name)
    if is_given and name == parts[0] and len(set(columns[name])) == len(rows):
        parts = [name]  # The date suffices, and the clock may tell something else, as of sunrise.
    column, *_ = taken = [columns.pop(part) for part in parts]
    if not _is_numeric(column):
        cells = zip(*taken, strict=True)
        return read_dates([" ".join(map(str, row)) if all(row) else "" for row in cells], rows)
    if not (is_finite := np.isfinite(column)).all():
        raise TableError(
            rows[is_finite.argmin()].number,
            "the time is missing or not finite. Correct the line or remove it",
        )
    return column
