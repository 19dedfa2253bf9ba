"""What a cell can hold, and how a line splits into cells."""

import csv
import math
import re

WHITESPACE = " "

_MISSING = {"", "na", "n/a", "#n/a", "<na>", "null", "none"}
# Fortran writes D or Q for E, and leaves the letter out before an exponent of three digits.
_NUMBER = re.compile(
    r"([-+]?(?:\d++(?:[.,]\d++|\.)?|[.,]\d++))(?:[edq]([-+]?\d++)|(?<=[.,\d]{4})([-+]\d{3}))?", re.I
)
# With the spellings of Microsoft's C library.
_NAN = re.compile(r"[-+]?(?:nan(?:\(\w*\))?|1[.,]#(?:ind|[qs]nan)0*)", re.I)
_INFINITY = re.compile(r"[-+]?(?:inf|infinity|1[.,]#inf0*)", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:[.,]\d{3})+(?:[.,]\d+)?")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    r"(?:\d{1,4}([-/.])\d\d?\1\d{1,4}|\d{4}-\d\d"
    rf"|\d\d?[- ]{_MONTH}[- ]\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}})"
    r"(?:[T ]\d\d?(?::[-+:.,\dZ ]*(?:[AP]M|UTC)?)?)?",
    re.I,
)
CLOCK = re.compile(r"(?:\d+ days? )?\d+:\d\d(?::\d\d(?:[.,]\d+)?)?")
TIME_OF_DAY = re.compile(r"\d\d?:\d\d[:.,\d]* ?(?:[AP]M|Z|UTC|[-+][:\d]+)?", re.I)
# Between spaces, a quoted text is one cell, and so is a date with its time of day.
_WORD = re.compile(r'"([^"]*)"|(\d+[-/.]\d+[-/.]\d+ \d+:\S+(?: [AP]M\b)?|\d+:\S+ [AP]M\b|\S+)')
VECTOR = re.compile(r"\(\s*[-+.\d][-+.\deE]*\s+[-+.\d]")  # as in "(1 0 0)"


def to_number(cell: str) -> float | None:
    """Read a number with either decimal mark. A missing value is NaN, and other text None."""
    cell = cell.replace("−", "-")
    if match := _NUMBER.fullmatch(cell):
        return float(f"{match[1].replace(',', '.')}e{match[2] or match[3] or 0}")
    if cell.lower() in _MISSING or _NAN.fullmatch(cell):
        return math.nan
    if _INFINITY.fullmatch(cell):
        return -math.inf if cell.startswith("-") else math.inf
    return None


def is_missing(cell: str) -> bool:
    """Tell whether the cell is empty or says that it has no value."""
    return cell.lower() in _MISSING


def is_value(cell: str) -> bool:
    """Tell whether the cell looks like a number or a time, as opposed to a name or nothing."""
    if is_missing(cell):
        return False
    return to_number(cell) is not None or is_time(cell) or bool(_GROUPED.fullmatch(cell))


def is_time(cell: str) -> bool:
    """Tell whether the cell looks like a date or a reading of a clock."""
    return bool(_DATE.fullmatch(cell) or CLOCK.fullmatch(cell) or TIME_OF_DAY.fullmatch(cell))


def split(text: str, separator: str) -> list[str]:
    """Split a line into cells, without their quotes and padding."""
    if separator != WHITESPACE:
        return [cell.strip() for cell in _split_at(text, separator)]
    if "(" in text and VECTOR.search(text):
        text = text.replace("(", " ").replace(")", " ")
    if '"' in text or ":" in text:
        return [quoted.strip() or bare for quoted, bare in _WORD.findall(text)]
    return text.split()


def _split_at(text: str, separator: str) -> list[str]:
    if '"' in text:
        try:
            return next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:  # An endless quote: the cells that result are refused with their line.
            pass
    return text.split(separator)
