"""Find the table in a text.

A block is a stretch of rows between lines of text. It continues the table above it, unless the
text gives it other names. The longest table is read, and all other lines are set aside.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from periodicity._table.cells import is_missing, is_value, to_number
from periodicity._table.header import (
    heads_a_series,
    is_remark,
    names_in,
    names_the_time,
    sure_names,
)
from periodicity._table.layout import Layout, find_layouts
from periodicity._table.lines import Line, TableError, excerpt, is_rule

_FAR_LONGER = 10  # Beside a table that is so many times longer, other numbers are a preamble.
_HEADER_DEPTH = 3  # The names may have units and a remark below them.
_NUMBERS = re.compile(r"\s*+[-+.]*+\d(?:[\W\d]|(?<=[\d.])[de]|nan|inf)*", re.I)
_SPOILT_NUMBER = re.compile(r"^#|(?<![\w=])\d+\W\d")  # as in "#DIV/0!" and "about 0.5"
_NUMBER_WITH_UNIT = re.compile(r"(?<!\w)[-+]?\.?\d[-+.\w]*")


class Table(NamedTuple):
    """The rows, the lines above them that may hold the header, and all other lines."""

    layout: Layout
    heading: list[Line]
    rows: list[Line]
    aside: list[Line]


@dataclass
class _Blocks:
    """The blocks that share one line of names."""

    title: Line | None
    names: list[str]
    rows: list[Line] = field(default_factory=list)
    last_block: list[Line] = field(default_factory=list)

    def is_named_like(self, other: "_Blocks") -> bool:
        return bool(self.names) and self.names == other.names

    @property
    def is_plain(self) -> bool:
        return self.title is not None and not self.title.is_comment

    @property
    def is_series(self) -> bool:
        return bool(self.names) and heads_a_series(self.names)


def find_table(lines: list[Line], notes: list[str]) -> Table:
    """Return the longest table. One that names its time counts as far longer than it is."""
    found = []
    for layout, count in find_layouts(lines, _FAR_LONGER).items():
        if tables := sorted(_tables(lines, layout), key=_weight, reverse=True):
            found.append((count * (_FAR_LONGER if tables[0].is_series else 1), layout, tables))
    if not found:
        raise TableError(lines[-1].number, f"{excerpt(lines[-1].text)} is not a row of numbers")
    _, layout, (table, *others) = max(found, key=lambda entry: entry[0])
    if others and _weight(others[0]) == _weight(table) and (title := others[0].title):
        raise TableError(
            title.number, f"{excerpt(title.text)} names other columns. Split the file there"
        )
    return _with_surroundings(table.rows, lines, layout, notes)


def _weight(table: _Blocks) -> int:
    return len(table.rows) * (_FAR_LONGER if table.is_series else 1)


def _blocks(lines: list[Line], layout: Layout) -> Iterator[tuple[list[Line], list[Line]]]:
    """Yield the lines above each block, and its rows. Broken ones stay, to be refused later."""
    above: list[Line] = []
    is_first = True
    for is_text, group in groupby(lines, layout.is_text):
        stretch = list(group)
        if is_text:
            start = None
        elif not is_first and (
            (above[-1].is_comment and layout.resembles_a_row(stretch[0]))
            or _has_only_gaps(stretch[0], layout)
        ):
            start = 0
        elif start := _first_row(stretch, layout):
            start = max(_top(above + stretch, len(above) + start, layout) - len(above), 0)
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


def _top(lines: list[Line], start: int, layout: Layout) -> int:
    """Move the `start` of a block up past broken rows, which must not pass as a header."""
    for index in reversed(range(start)):
        if lines[index].is_comment:
            continue
        if not _is_spoilt(lines[index], lines[index - 1] if index else None, layout):
            break
        start = index
    top = start
    while top and _is_numbers(lines[top - 1]):
        top -= 1
    if top == start or len(layout.cells(lines[top])) == 1:  # A count opens a preamble.
        return start
    # Numbers of another width are broken rows if they stand below the names or lead up to the rows.
    fit = sure_names if top and lines[top - 1].is_comment else names_in
    leads_up = start - top == 1 and _goes_on(lines[start : start + 2][::-1], lines[top], layout)
    return top if leads_up or (top and fit(lines[top - 1], layout)) else start


def _is_spoilt(line: Line, above: Line | None, layout: Layout) -> bool:
    """Tell whether the line is a complete row in which text stands for a number."""
    cells = layout.cells(line)
    # Stars stand for a number that does not fit.
    are_values = [is_value(cell) or set(cell) == {"*"} for cell in layout.values_in(cells)]
    if not (layout.is_complete(cells) and any(are_values)):
        return False
    if layout.is_row(line) or names_the_time(cells):
        return False
    # With a word in front it is a header such as "t,0.1,0.2", unless names lie above it.
    names = above and names_in(above, layout)
    has_names_above = bool(names and all(names[i] for i in layout.value_columns))
    return are_values[0] or has_names_above or _SPOILT_NUMBER.search(cells[0]) is not None


def _is_numbers(line: Line) -> bool:
    """Tell whether the line holds numbers and no words, whatever separates them."""
    return not line.is_comment and _NUMBERS.fullmatch(line.text) is not None


def _steps(rows: list[Line], layout: Layout) -> list[float]:
    """Return how the first number changes from row to row, or NaN where there is none."""
    firsts = (to_number("".join(layout.values_in(layout.cells(row))[:1])) for row in rows)
    return [b - a for a, b in pairwise(math.nan if first is None else first for first in firsts)]


def _rises(rows: list[Line], layout: Layout) -> bool:
    return len(rows) > 2 and all(step > 0 for step in _steps(rows[:10], layout))


def _goes_on(rows: list[Line], line: Line, layout: Layout) -> bool:
    """Tell whether the line's first number continues the rows, with at most one step missing."""
    *before, step = _steps([*rows[-2:], line], layout)
    return any(last != 0 and 0 <= step / last <= 2.5 for last in before)


def _starts_again(rows: list[Line], line: Line, layout: Layout) -> bool:
    return _steps([rows[0], line], layout) == [0]


def _tables(lines: list[Line], layout: Layout) -> list[_Blocks]:
    """Gather the blocks by their names."""
    tables: dict[tuple[str, ...], _Blocks] = {}
    table = None
    for above, block in _blocks(lines, layout):
        if table is None or not all(map(is_remark, above)):
            headed = _headed(above, layout)
            if table is None or _opens_a_table(headed, block, table, layout):
                table = tables.setdefault(tuple(headed.names), headed)
            elif not table.is_named_like(headed) and _is_stray(above, block, table, layout):
                continue
        table.rows += block
        table.last_block = block
    return list(tables.values())


def _headed(above: list[Line], layout: Layout) -> _Blocks:
    """Return an empty table with the names that the lines above a block seem to give it."""
    near = [line for line in above if not is_rule(line)][-_HEADER_DEPTH:]
    fitting = [
        _Blocks(line, names)
        for line in reversed(near)
        if (names := names_in(line, layout))
        and not any(is_value(name) or name.endswith(":") or "=" in name for name in names)
    ]
    return max(fitting, key=lambda table: table.is_series, default=_Blocks(None, []))


def _opens_a_table(headed: _Blocks, block: list[Line], table: _Blocks, layout: Layout) -> bool:
    """Tell other names from a message that happens to have one word for each column."""
    if headed.title is None or headed.names == table.names:
        return False
    if headed.is_plain and table.is_series and headed.names[0] == table.names[0]:
        return True
    is_sure = sure_names(headed.title, layout) is not None
    if _starts_again(table.rows, block[0], layout):  # The line may announce the next run.
        return is_sure and bool(table.names)
    if headed.is_plain and is_sure and not (table.is_series or _rises(table.rows, layout)):
        return True
    if _goes_on(table.rows, block[0], layout) or _goes_on(block[1::-1], table.rows[-1], layout):
        return False
    is_preamble = len(table.rows) <= 1 + len(block) // _FAR_LONGER and not table.is_series
    if headed.is_plain:
        return is_preamble or is_sure or headed.is_series
    return headed.is_series and not table.is_series and (is_preamble or _rises(block, layout))


def _is_stray(above: list[Line], block: list[Line], table: _Blocks, layout: Layout) -> bool:
    """Tell whether the block is one line amid text, such as totals, that only looks like a row."""
    if len(block) > 1 or all(line.is_comment for line in above):
        return False
    return _rises(table.last_block, layout) and not (
        _goes_on(table.rows, block[0], layout) or _starts_again(table.rows, block[0], layout)
    )


def _with_surroundings(
    rows: list[Line], lines: list[Line], layout: Layout, notes: list[str]
) -> Table:
    """Sort the other lines into the heading and the rest, and report numbers among them."""
    taken = {row.number for row in rows}
    others = [line for line in lines if line.number not in taken]
    above = [line for line in others if line < rows[0]]
    below = others[len(above) :]
    marks = _opening_marks(above, below)
    above = [line for line in above if line not in marks]
    start = _top(above + rows[:2], len(above), layout)
    above, rows = above[:start], [line for line in above[start:] if not line.is_comment] + rows

    end = len(above)
    while end and _is_numbers(above[end - 1]):
        end -= 1
    heading, preamble = above[:end], above[end:]
    if preamble and not ((own := _headed(heading, layout)).is_series or own.is_plain):
        heading, marks = [], {*marks, *heading}  # It describes the preamble.
    if texts := {line.text for line in preamble if not layout.is_row(line)}:
        below += [row for row in rows if row.text in texts]  # A restart writes it again.
        rows = [row for row in rows if row.text not in texts]

    # Above the names, a few numbers are as usual as a title.
    early = [line for line in heading if _is_numbers(line)]
    if len(early) * _FAR_LONGER <= max(len(rows), 50) and not any(map(layout.is_row, early)):
        early = []
    late = [line for line in below if _is_numbers(line) or layout.is_row(line)]
    if skipped := early + preamble + late:
        notes.append(
            f"line {skipped[0].number}: skipped {len(skipped)} line(s) of numbers outside the "
            f"table, which runs from line {rows[0].number} to line {rows[-1].number}. "
            "To read them, give them a file of their own"
        )
    return Table(layout, heading, rows, sorted([*marks, *preamble, *below]))


def _opening_marks(above: list[Line], below: list[Line]) -> set[Line]:
    """Return the lines above the rows that recur below with other numbers, as "Run 1" does."""
    texts = {line.text for line in below}
    forms = {_NUMBER_WITH_UNIT.sub("0", text) for text in texts}
    changed = (line for line in above if line.text not in texts)
    return {line for line in changed if _NUMBER_WITH_UNIT.sub("0", line.text) in forms}
