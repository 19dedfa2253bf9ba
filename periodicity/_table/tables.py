"""Find the table in a text.

A block continues the table above it, unless the text between them gives it other names.
The longest table is read, and all other lines are set aside.
"""

import re
from bisect import bisect
from dataclasses import dataclass, field
from typing import NamedTuple

from periodicity._table.blocks import (
    FEW_ROWS,
    RISING_ROWS,
    find_blocks,
    goes_on,
    is_foreign,
    is_numbers,
    rises,
    starts_again,
    top_of_block,
)
from periodicity._table.cells import is_value
from periodicity._table.header import (
    LIKE_TIME,
    heads_a_series,
    is_remark,
    names_in,
    sure_names,
)
from periodicity._table.layout import Layout, find_layouts
from periodicity._table.lines import Line, TableError, excerpt, is_rule

_FAR_LONGER = 10  # Beside a table that is so many times longer, other numbers are a preamble.
_HEADER_DEPTH = 3  # The names may have units and a remark below them.
_NUMBER_WITH_UNIT = re.compile(r"(?<!\w)[-+]?\.?\d[-+.\w]*")


class Table(NamedTuple):
    """The rows, the lines above them that may hold the header, and all other lines."""

    layout: Layout
    heading: list[Line]
    rows: list[Line]
    aside: list[Line]


@dataclass
class _Candidate:
    """The blocks that share the names which the line `title` gives them."""

    layout: Layout
    title: Line | None
    names: list[str]
    rows: list[Line] = field(default_factory=list)
    last_block: list[Line] = field(default_factory=list)
    size: float = 0  # The number of rows, without the broken ones

    @property
    def is_plain(self) -> bool:
        return self.title is not None and not self.title.is_comment

    @property
    def is_series(self) -> bool:
        return bool(self.names) and heads_a_series(self.names)


def find_table(lines: list[Line], notes: list[str]) -> Table:
    """Return the longest table. One that names its time counts as far longer than it is."""
    tables: list[_Candidate] = []
    for layout, count in find_layouts(lines, _FAR_LONGER).items():
        if layout.is_wordy and any(
            2 * table.size > count and len(lines) - bisect(lines, table.rows[-1]) <= table.size
            for table in tables
            if not table.layout.is_wordy
        ):
            continue  # These lines can neither outweigh that table nor displace it from below.
        for table in _gather(lines, layout):
            table.size = min(len(table.rows), count)
            tables.append(table)
    if not tables:
        raise TableError(lines[-1].number, f"{excerpt(lines[-1].text)} is not a row of numbers")
    titled = (table.rows[0] for table in tables if table.title and table.size > FEW_ROWS)
    last = max(titled, default=lines[0])
    table, *others = sorted(tables, key=lambda table: _weight(table, last), reverse=True)
    rival = next((other for other in others if other.layout == table.layout), None)
    if (
        rival
        and rival.title
        and len(rival.rows) == len(table.rows)
        and rival.is_series == table.is_series
    ):
        cause = f"{excerpt(rival.title.text)} names other columns. Split the file there"
        raise TableError(rival.title.number, cause)
    for other in sorted(others, key=lambda other: other.rows[0]):
        if _lies_below(other, table) and _displaces(other, table):
            table = other
    passed_over = {row for other in others if _lies_below(other, table) for row in other.rows}
    return _with_surroundings(table.rows, passed_over, lines, table.layout, notes)


def _weight(table: _Candidate, last: Line) -> float:
    """Weigh a table. The line `last` begins the last one that has names and several rows."""
    if not table.layout.is_wordy:
        return table.size * (_FAR_LONGER if table.is_series else 1)
    # Rows may have labels, but settings and messages do so far more often.
    is_result = table.title and table.rows[0] >= last and len(table.layout.value_columns) > 1
    return table.size / (2 if is_result else 20)


def _lies_below(other: _Candidate, table: _Candidate) -> bool:
    """Tell whether the other ends below the table, with a block that is longer than all of it."""
    block = other.last_block
    return block[0] > table.rows[-1] and min(other.size, len(block)) > table.size


def _displaces(other: _Candidate, table: _Candidate) -> bool:
    """Tell whether the table is a mere preamble to a longer one below it."""
    is_short = table.size < RISING_ROWS
    if table.names and LIKE_TIME.match(table.names[0]) and not is_short:
        return False
    if not other.layout.is_wordy:
        return True
    if other.title is None:  # A log may close with a long list of messages.
        return is_short and not table.is_series
    return is_short or not rises(table.rows, table.layout)


def _gather(lines: list[Line], layout: Layout) -> list[_Candidate]:
    """Gather the blocks by their names."""
    tables: dict[tuple[str, ...], _Candidate] = {}
    table = None
    for above, block in find_blocks(lines, layout):
        headed = _headed([] if table and all(map(is_remark, above)) else above, layout)
        is_loose = all(line.is_comment for line in above)
        if table and is_foreign(table.rows, block, layout, is_loose or table.is_series):
            table.rows = []
        if table is None or (headed.title and _opens_a_table(headed, block, table)):
            table = tables.setdefault(tuple(headed.names), headed)
        elif is_foreign(block, table.rows, layout, is_loose):
            continue
        table.rows += block
        table.last_block = block
    return [table for table in tables.values() if table.rows]


def _headed(above: list[Line], layout: Layout) -> _Candidate:
    """Return an empty table with the names that the lines above a block seem to give it."""
    near = [line for line in above if not is_rule(line)][-_HEADER_DEPTH:]
    fitting = [
        _Candidate(layout, line, names)
        for line in reversed(near)
        if (names := names_in(line, layout))
        and not any(is_value(name) or name.endswith(":") or "=" in name for name in names)
    ]
    return max(fitting, key=lambda table: table.is_series, default=_Candidate(layout, None, []))


def _opens_a_table(headed: _Candidate, block: list[Line], table: _Candidate) -> bool:
    """Tell names from a message that happens to have one word for each column."""
    layout, rows = table.layout, table.rows
    if not rows or headed.names == table.names:
        return True
    if headed.is_plain and table.is_series and headed.names[0] == table.names[0]:
        return True
    is_sure = bool(headed.title and sure_names(headed.title, layout))
    if starts_again(rows, block[0], layout):  # The line may announce the next run.
        return is_sure and bool(table.names)
    if headed.is_plain and is_sure and not (table.is_series or rises(rows, layout)):
        return True  # There is no time above that could go on.
    if goes_on(rows, block[0], layout) or goes_on(block[1::-1], rows[-1], layout):
        return False
    if headed.is_plain:
        is_preamble = len(rows) <= 1 + len(block) // _FAR_LONGER and not table.is_series
        return is_preamble or headed.is_series
    # Comments may stand anywhere among rows, so they need more evidence.
    is_timed = len(block) >= RISING_ROWS and rises(block, layout)
    return is_timed and headed.is_series and not table.is_series


def _with_surroundings(
    rows: list[Line], passed_over: set[Line], lines: list[Line], layout: Layout, notes: list[str]
) -> Table:
    """Sort the other lines into the heading and the rest, and report numbers among them."""
    taken = {row.number for row in rows}
    others = [line for line in lines if line.number not in taken]
    above = [line for line in others if line < rows[0]]
    below = others[len(above) :]
    marks = _opening_marks(above, below)
    above = [line for line in above if line not in marks]
    start = top_of_block(above + rows[:2], len(above), layout)
    above, rows = above[:start], [line for line in above[start:] if not line.is_comment] + rows

    numbers = [line for line in above if is_numbers(line) or layout.is_row(line)]
    end = len(above)
    while end and is_numbers(above[end - 1]):
        end -= 1
    heading, preamble = above[:end], above[end:]
    if preamble and not ((own := _headed(heading, layout)).is_series or own.is_plain):
        heading, marks = [], {*marks, *heading}  # It describes the preamble.
    early = numbers[: len(numbers) - len(preamble)]
    if last := max(filter(layout.is_row, early), default=None):  # Another table ends there.
        dropped = {line for line in heading if line <= last and not sure_names(line, layout)}
        heading, marks = [line for line in heading if line not in dropped], marks | dropped
    elif len(early) * _FAR_LONGER <= max(len(rows), 50):
        early = []  # Above the names, a few numbers are as usual as a title.
    if texts := {line.text for line in preamble if not layout.is_row(line)}:
        below += [row for row in rows if row.text in texts]  # A restart writes it again.
        rows = [row for row in rows if row.text not in texts]

    late = [
        line for line in below if line in passed_over or is_numbers(line) or layout.is_row(line)
    ]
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
