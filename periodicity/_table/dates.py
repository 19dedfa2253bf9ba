"""Read a column of dates or clock readings."""

import re
import warnings
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.tseries.api import guess_datetime_format

from periodicity._table.cells import CLOCK
from periodicity._table.lines import Line, TableError, excerpt

_REMEDY = "Write dates like 2024-01-31 12:00:00"


def read_dates(cells: list[str], rows: list[Line]) -> NDArray[Any]:
    """Return datetime64 in UTC, or timedelta64 for hours:minutes:seconds."""
    texts = [re.sub(r"(?<=:\d\d),", ".", cell) for cell in cells]
    readings: list[NDArray[Any]]
    if CLOCK.fullmatch(texts[0]):
        if texts[0].count(":") == 1:
            raise TableError(
                rows[0].number,
                f"{excerpt(cells[0])} may be hours or minutes. Write times like 12:30:00",
            )
        clocks = [text if CLOCK.fullmatch(text) else "" for text in texts]
        readings = [pd.to_timedelta(pd.Series(clocks), errors="coerce").to_numpy()]
    else:
        readings = [
            pd.to_datetime(texts, format=form, utc=True, errors="coerce").tz_localize(None).values
            for form in _formats(texts[0])
        ]

    complete = [times for times in readings if not np.isnat(times).any()]
    if not complete:
        index = max((int(np.isnat(times).argmax()) for times in readings), default=0)
        raise TableError(
            rows[index].number, f"cannot read {excerpt(cells[index])} as a time. {_REMEDY}"
        )
    if (differs := complete[0] != complete[-1]).any():
        index = int(differs.argmax())
        raise TableError(
            rows[index].number,
            f"{excerpt(cells[index])} may have the day or the month first. {_REMEDY}",
        )
    return complete[0]


def _formats(example: str) -> list[str]:
    if re.match(r"\d{4}-\d\d(?!.*[AP]M)", example, re.I):
        return ["ISO8601"]
    if re.match(r"\d{4}", example):
        day_first = [False]
    elif re.match(r"\d+\.", example):  # Those who write points put the day first.
        day_first = [True]
    else:
        day_first = [False, True]
    # pandas can guess the 12-hour clock only where it agrees with that of 24 hours.
    example = re.sub(r"(?i) \d\d?(:[:.\d]* ?)[AP]M", r" 10\1AM", example)
    with warnings.catch_warnings(action="ignore"):  # pandas objects to the order that cannot be.
        guesses = [guess_datetime_format(example, dayfirst=order) for order in day_first]
    return [guess for guess in guesses if guess]
