"""The results as a person reads them."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from periodicity._cli.rows import Rows, table_of
from periodicity._cli.terminal import printable
from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS, LEVELS, REGIMES
from periodicity._engine.result import STATUSES, Unit
from periodicity._xarray.durations import readable_unit

_MOST_ROWS = 50
_ROWS_AT_EACH_END = 10
_LONGEST_CELL = 60
_DIGITS = {"allowance": 2, "rate": 3} | dict.fromkeys(LEVELS, 4)
_DIGITS |= {"residual": 2, "noise": 2, "resolution": 4, "modulation": 4, "remaining": 3}
_RATES = [n for n, field in (DESCRIPTION_FIELDS | DETAIL_FIELDS).items() if field.unit is Unit.RATE]
_HEADINGS = {"period_lower": "lower", "period_upper": "upper"}
_COUNTS = ("peaks", "cycles", "locking")  # 0 stands for none
# The rest would not fit on a line, or says the same again.
_ONLY_SAVED = {"periodic"}
_ONLY_SAVED_OF_A_DESCRIPTION = {"status", "onset", "average", "amplitude", "split"}


def report(results: xr.Dataset, changes: pd.DataFrame | None, has_step: bool) -> list[str]:
    """Return the lines to print. Without `has_step`, durations are counts of samples."""
    rows = Rows(_without_timedeltas(results))
    summary = f"{len(rows)} series: {_counted(rows) or 'nothing to test'}."
    if changes is not None:
        table = table_of(changes)
        lines = _aligned(table.columns, list(table.records), table.columns, {})
        count = f"{len(changes)} transition{'' if len(changes) == 1 else 's'}"
        return [*([*lines, ""] if len(changes) else []), f"{count} among {summary}"]
    units = rows.units or ("the units of the time axis" if has_step else "samples")
    rates = ", and frequencies and rates in their inverse" if rows.is_description else ""
    return [*_lines(rows), "", f"{summary} Periods are in {units}{rates}."]


def _lines(rows: Rows) -> list[str]:
    total, end = len(rows), _ROWS_AT_EACH_END
    parts = [(0, total)] if total <= _MOST_ROWS else [(0, end), (total - end, total)]
    shown = [row for part in parts for row in rows.between(*part)]
    hidden = _ONLY_SAVED_OF_A_DESCRIPTION if rows.is_description else _ONLY_SAVED
    fields = [field for field in rows.fields if field not in hidden]
    for row in shown:
        row.update({name: row[name] or None for name in fields if name in _COUNTS})
        row.update({name: "yes" if row[name] else "no" for name in fields if name == "settled"})
    lines = _aligned(["variable", *rows.labels, *fields], shown, rows.labels, _HEADINGS)
    if len(parts) > 1:
        lines.insert(1 + end, f"... {total - 2 * end} more; --output saves them all")
    return lines


def _counted(rows: Rows) -> str:
    field, words = ("regime", REGIMES) if rows.is_description else ("status", STATUSES)
    found = np.concatenate([verdict.results[field].values for verdict in rows.verdicts], axis=None)
    counts = {word: np.count_nonzero(found == word) for word in words}
    return ", ".join(f"{count} {word}" for word, count in counts.items() if count)


def _without_timedeltas(results: xr.Dataset) -> xr.Dataset:
    """Express durations, and with them rates, in a unit that fits."""
    variables = {name: results.variables[name] for name in results.data_vars}
    fields = {name: variable.attrs["periodicity_field"] for name, variable in variables.items()}
    durations = {name: v for name, v in variables.items() if v.dtype.kind == "m"}
    periods = [v.values for name, v in durations.items() if fields[name] == "period"]
    if not periods:
        return results
    rates = {name: v for name, v in variables.items() if fields[name] in _RATES}
    known = np.concatenate(periods, axis=None)
    if rates and np.isnat(known).all():
        slowest = min(np.abs(v.values[abs(v.values) > 0]).min(initial=1.0) for v in rates.values())
        known = np.array([min(1 / slowest, 1e15)]).astype("m8[s]")
    units, length = readable_unit(known)
    seconds = length / np.timedelta64(1, "s")
    return results.assign(
        {n: (v.dims, v.values / length, v.attrs | {"units": units}) for n, v in durations.items()}
        | {n: (v.dims, v.values * seconds, v.attrs) for n, v in rates.items()}
    )


def _aligned(
    names: list[str], shown: list[dict[str, Any]], labels: list[str], headings: dict[str, str]
) -> list[str]:
    columns = []
    for name in names:
        values = [row[name] for row in shown]
        digits = _digits_to_tell_apart(values) if name in labels else _DIGITS.get(name, 7)
        cells = [_cell(value, digits) for value in [headings.get(name, name), *values]]
        width = max(map(len, cells))
        is_text = any(isinstance(value, str) for value in values)
        columns.append([cell.ljust(width) if is_text else cell.rjust(width) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]


def _digits_to_tell_apart(values: list[Any]) -> int:
    numbers = {value for value in values if isinstance(value, float)}
    return next(d for d in range(7, 18) if len({f"{n:.{d}g}" for n in numbers}) == len(numbers))


def _cell(value: Any, digits: int) -> str:
    if value is None:
        return "-"
    if isinstance(value, float):
        return f"{value:.{digits}g}"
    text = printable(str(value))
    return text if len(text) <= _LONGEST_CELL else f"{text[:28]}...{text[-29:]}"
