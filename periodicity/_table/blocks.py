"""Cut a text into blocks: stretches of rows between lines of text."""

import math
import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from periodicity._table.cells import is_missing, is_value, to_number
from periodicity._table.header import names_in, names_the_time, sure_names
from periodicity._table.layout import Layout
from periodicity._table.lines import Line

RISING_ROWS = 10  # So many numbers hardly rise in a row by chance.
FEW_ROWS = 5  # So many lines of numbers may be totals or a matrix.
_NUMBERS = re.compile(r"[\s(]*+[-+.]*+\d(?:[\W\d]|(?<=[\d.])[de]|nan|inf)*", re.I)
_SPOILT_NUMBER = re.compile(r"^#|(?<![\w=])\d+\W\d")  # as in "#DIV/0!" and "about 0.5"


def find_blocks(lines: list[Line], layout: Layout) -> Iterator[tuple[list[Line], list[Line]]]:
    """Yield the lines above each block, and its rows. Broken ones stay, to be refused later."""
    above: list[Line] = []
    is_first = True
    for is_text, group in groupby(lines, layout.is_text):
        stretch = list(group)
        if is_text:
            start = None
        elif not is_first and (
            # This is only a short cut, for files with a comment above every row.
            (above[-1].is_comment and layout.resembles_a_row(stretch[0]))
            or _has_only_gaps(stretch[0], layout)
        ):
            start = 0
        elif start := _first_row(stretch, layout):
            start = max(top_of_block(above + stretch, len(above) + start, layout) - len(above), 0)
        if start is None:
            above += stretch
        else:
            yield above + stretch[:start], stretch[start:]
            above, is_first = [], False


def _has_only_gaps(line: Line, layout: Layout) -> bool:
    cells = layout.cells(line)
    return layout.is_complete(cells) and all(map(is_missing, layout.values_in(cells)))


def _first_row(stretch: list[Line], layout: Layout) -> int | None:
    """Prefer a row that a complete line follows, since a preamble may hold one row by chance."""
    lone = None
    for index, line in enumerate(stretch):
        if layout.is_row(line):
            if any(layout.is_complete(layout.cells(row)) for row in stretch[index + 1 : index + 2]):
                return index
            lone = index if lone is None else lone
    return lone


def top_of_block(lines: list[Line], start: int, layout: Layout) -> int:
    """Move the `start` of a block up past broken rows, which must not pass as a header."""
    for index in reversed(range(start)):
        if lines[index].is_comment:
            continue
        if not _is_spoilt(lines[index], lines[index - 1] if index else None, layout):
            break
        start = index
    top = start
    while top and is_numbers(lines[top - 1]):
        top -= 1
    if top == start or len(layout.cells(lines[top])) == 1:  # A count opens a preamble.
        return start
    # Numbers of another width are broken rows if they stand below the names or lead up to the rows.
    fit = sure_names if top and lines[top - 1].is_comment else names_in
    leads_up = start - top == 1 and goes_on(lines[start : start + 2][::-1], lines[top], layout)
    return top if leads_up or (top and fit(lines[top - 1], layout)) else start


def _is_spoilt(line: Line, above: Line | None, layout: Layout) -> bool:
    """Tell whether the line is a row in which text stands for a number, or in front of one."""
    cells = layout.cells(line)
    if len(cells) == layout.width + 1 and not is_value(cells[0]) and all(map(is_value, cells[1:])):
        return above is not None and sure_names(above, layout) is not None
    names = above and names_in(above, layout)
    has_names_above = bool(names and all(names[i] for i in layout.value_columns))
    if _has_only_gaps(line, layout) and "Na" not in cells:  # That is sodium.
        return (
            all(map(is_missing, cells))
            or has_names_above
            or bool(above and _has_only_gaps(above, layout))
        )
    # Stars stand for a number that does not fit.
    are_values = [is_value(cell) or set(cell) == {"*"} for cell in layout.values_in(cells)]
    if not (layout.is_complete(cells) and any(are_values)):
        return False
    if layout.is_row(line) or names_the_time(cells):
        return False
    # With a word in front it is a header such as "t,0.1,0.2", unless names lie above it.
    return are_values[0] or has_names_above or _SPOILT_NUMBER.search(cells[0]) is not None


def is_numbers(line: Line) -> bool:
    """Tell whether the line holds numbers and no words, whatever separates them."""
    return not line.is_comment and _NUMBERS.fullmatch(line.text) is not None


def _steps(rows: list[Line], layout: Layout) -> list[float]:
    """Return how the first number changes from row to row, or NaN where there is none."""
    firsts = (to_number("".join(layout.values_in(layout.cells(row))[:1])) for row in rows)
    return [b - a for a, b in pairwise(math.nan if first is None else first for first in firsts)]


def rises(rows: list[Line], layout: Layout) -> bool:
    """Tell whether the first number rises at the start, as a time does."""
    return len(rows) > 2 and all(step > 0 for step in _steps(rows[:RISING_ROWS], layout))


def goes_on(rows: list[Line], line: Line, layout: Layout) -> bool:
    """Tell whether the line's first number continues the rows, with at most one step missing."""
    *before, step = _steps([*rows[-2:], line], layout)
    return any(last != 0 and 0 <= step / last <= 2.5 for last in before)


def starts_again(rows: list[Line], line: Line, layout: Layout) -> bool:
    """Tell whether the line has the same first number or date as the first row."""
    first, again = (layout.values_in(layout.cells(row))[:1] for row in (rows[0], line))
    return first == again or _steps([rows[0], line], layout) == [0]


def is_foreign(few: list[Line], rows: list[Line], layout: Layout, is_loose: bool) -> bool:
    """Tell whether a few lines, such as totals or a matrix, do not fit the time of the `rows`.

    Where only comments lie between them, they are `is_loose`, and a time of any step fits.
    """
    if len(few) > FEW_ROWS or len(rows) < (RISING_ROWS if few[1:] or few[0] < rows[0] else 3):
        return False
    is_below = rows[0] < few[0]
    near = rows[-RISING_ROWS:] if is_below else rows[:RISING_ROWS]
    last, join = _steps([*near[-2:], few[0]] if is_below else [near[1], near[0], few[-1]], layout)
    if last == 0 or math.isnan(join):
        return False
    steps = _steps(few, layout) if few[1:] else []
    fits = all(step >= 0 for step in steps) and (
        0 <= join / last <= (math.inf if is_loose else 2.5)
        or any(0.4 <= step / abs(last) <= 2.5 for step in steps)
        or starts_again(rows, few[0], layout)
    )
    return not fits and rises(near, layout)
