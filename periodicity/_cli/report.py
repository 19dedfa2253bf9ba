"""The results as a person reads them."""

from typing import Any

import numpy as np

from periodicity._cli.rows import Rows
from periodicity._cli.terminal import printable
from periodicity._result import STATUSES

_MOST_ROWS = 50
_ROWS_AT_EACH_END = 10
_LONGEST_CELL = 60
_HEADINGS = {"period_lower": "lower", "period_upper": "upper"}


def report(rows: Rows, has_step: bool) -> list[str]:
    """Return the lines to print. Without `has_step`, durations are counts of samples."""
    total = len(rows)
    if total <= _MOST_ROWS:
        lines = _aligned(rows, list(rows.between(0, total)))
    else:
        end = _ROWS_AT_EACH_END
        lines = _aligned(rows, [*rows.between(0, end), *rows.between(total - end, total)])
        lines.insert(1 + end, f"... {total - 2 * end} more; --output saves them all")

    statuses = [verdict.results["status"].values for verdict in rows.verdicts]
    counts = {status: sum(np.count_nonzero(s == status) for s in statuses) for status in STATUSES}
    summary = ", ".join(f"{count} {status}" for status, count in counts.items() if count)
    units = rows.units or ("the units of the time axis" if has_step else "samples")
    return [*lines, "", f"{total} series: {summary or 'nothing to test'}. Periods are in {units}."]


def _aligned(rows: Rows, shown: list[dict[str, Any]]) -> list[str]:
    columns = []
    for name in ["variable", *rows.labels, *rows.fields]:
        if name == "periodic":  # The status says it.
            continue
        values = [row[name] for row in shown]
        cells = [_cell(_HEADINGS.get(name, name), name), *(_cell(value, name) for value in values)]
        width = max(map(len, cells))
        is_text = any(isinstance(value, str) for value in values)
        columns.append([cell.ljust(width) if is_text else cell.rjust(width) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]


def _cell(value: Any, column: str) -> str:
    if value is None or (column == "peaks" and value == 0):
        return "-"
    if isinstance(value, float):
        return f"{value:.2g}" if column == "allowance" else f"{value:.7g}"
    text = printable(str(value))
    return text if len(text) <= _LONGEST_CELL else f"{text[:28]}...{text[-29:]}"
