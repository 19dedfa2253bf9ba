"""The results as a person reads them."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from periodicity._cli.attractor_rows import AttractorRows
from periodicity._cli.rows import Rows, table_of
from periodicity._cli.terminal import printable
from periodicity._engine.description import DESCRIPTION_FIELDS, DETAIL_FIELDS, LEVELS, REGIMES
from periodicity._engine.result import STATUSES, Unit
from periodicity._sweeps.attractors.labels import ABSENT, ATTRACTOR
from periodicity._xarray.durations import readable_unit
from periodicity._xarray.stored import has_attractors

_MOST_ROWS = 50
_ROWS_AT_EACH_END = 10
_LONGEST_CELL = 60
_MOST_RANGES = 2  # of the variables of an attractor. More would not fit on a line.
_DIGITS = {"allowance": 2, "rate": 3} | dict.fromkeys(LEVELS, 4)
_DIGITS |= {"residual": 2, "noise": 2, "resolution": 4, "modulation": 4, "remaining": 3}
_DIGITS |= {"fraction": 4, "fraction_error": 2}
_RATES = [n for n, field in (DESCRIPTION_FIELDS | DETAIL_FIELDS).items() if field.unit is Unit.RATE]
_HEADINGS = {"period_lower": "lower", "period_upper": "upper", "fraction_error": "error"}
_COUNTS = ("peaks", "cycles", "locking")  # 0 stands for none
# The rest would not fit on a line, or says the same again.
_ONLY_SAVED = {"periodic"}
_ONLY_SAVED_OF_A_DESCRIPTION = {"status", "onset", "average", "amplitude", "split"}
_ONLY_SAVED_OF_ATTRACTORS = {"example", "frequency", "rate"}


def report(results: xr.Dataset, changes: pd.DataFrame | None, has_step: bool) -> list[str]:
    """Return the lines to print. Without `has_step`, durations are counts of samples."""
    rows: Rows | AttractorRows
    if has_attractors(results):
        rows = AttractorRows(_without_timedeltas(results))
        summary, has_rates = _summary_of_attractors(rows), "modulation" in rows.fields
    else:
        rows = Rows(_without_timedeltas(results))
        summary = f"{len(rows)} series: {_counted(rows) or 'nothing to test'}."
        has_rates = rows.is_description
    if changes is not None:
        table = table_of(changes)
        lines = _aligned(table.columns, list(table.records), table.columns, {})
        count = _several(len(changes), "transition")
        return [*([*lines, ""] if len(changes) else []), f"{count} among {summary}"]
    units = rows.units or ("the units of the time axis" if has_step else "samples")
    rates = ", and frequencies and rates in their inverse" if has_rates else ""
    return [*_lines(rows), "", f"{summary} Periods are in {units}{rates}."]


def _lines(rows: Rows | AttractorRows) -> list[str]:
    total, end = len(rows), _ROWS_AT_EACH_END
    parts = [(0, total)] if total <= _MOST_ROWS else [(0, end), (total - end, total)]
    shown = [row for part in parts for row in rows.between(*part)]
    digits = _DIGITS
    if isinstance(rows, Rows):
        hidden = _ONLY_SAVED_OF_A_DESCRIPTION if rows.is_description else _ONLY_SAVED
        fields = [field for field in rows.fields if field not in hidden]
        names = ["variable", *rows.labels, *fields]
    else:
        fields = [field for field in rows.fields if field not in _ONLY_SAVED_OF_ATTRACTORS]
        ranges = zip(rows.levels["minimum"][:_MOST_RANGES], rows.levels["maximum"], strict=False)
        levels = [name for pair in ranges for name in pair]
        names = [*rows.labels, ATTRACTOR, *fields, *levels]
        digits = _DIGITS | dict.fromkeys(levels, _DIGITS["minimum"])
    for row in shown:
        row.update({name: row[name] or None for name in fields if name in _COUNTS})
        row.update({name: "yes" if row[name] else "no" for name in fields if name == "settled"})
    lines = _aligned(names, shown, rows.labels, _HEADINGS, digits)
    if len(parts) > 1:
        lines.insert(1 + end, f"... {total - 2 * end} more; --output saves them all")
    return lines


def _summary_of_attractors(rows: AttractorRows) -> str:
    exists = ~np.isin(rows.regimes, (ABSENT, "diverging"))
    total, still_open = rows.cells * rows.starts, int(rows.open_runs.sum())
    found = _several(int(exists.any(axis=0).sum()), "attractor")
    runs = _several(rows.starts, "start")
    if rows.cells > 1:
        runs += f" at each of {rows.cells} values of {', '.join(map(str, rows.parameters))}"
        found += f", up to {exists.sum(axis=1).max()} at once"
    escapes = ", and some runs escape" if (rows.regimes == "diverging").any() else ""
    verb = "is" if still_open == 1 else "are"
    share = f"{_several(still_open, 'run')} ({100 * still_open / total:.3g}%) {verb}"
    return f"{runs}: {found}{escapes}. {share if still_open else 'No run is'} open."


def _several(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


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
    names: list[str],
    shown: list[dict[str, Any]],
    labels: list[str],
    headings: dict[str, str],
    digits_of: dict[str, int] = _DIGITS,
) -> list[str]:
    columns = []
    for name in names:
        values = [row[name] for row in shown]
        digits = _digits_to_tell_apart(values) if name in labels else digits_of.get(name, 7)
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
