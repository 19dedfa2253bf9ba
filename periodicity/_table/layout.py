"""Find the form of a table's rows: their separator, their width and where they hold values."""

import random
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from periodicity._table.cells import WHITESPACE, is_missing, is_value, split
from periodicity._table.lines import Line, TableError, excerpt, is_rule
from periodicity._table.vectors import Shape, shapes_in

_SAMPLE_SIZE = 50
_GLANCE = 300
_REMARK = re.compile(r"\s#(?!\S)")
_WORD = re.compile(r"(?<![\w.#])[^\W\d]")
_WORD_FIRST = re.compile(r"[^\w#]*+[^\W\d]")  # A cell with # is a spreadsheet's error.
_NUMBER_FIRST = re.compile(r'[-+.\s"]*+\d')
_ONLY_NUMBERS = re.compile(r"[-+.,; \t(]*+[0-9][-+0-9.,; \teEdD()]*+")
_ONE_OR_TWO_NUMBERS = re.compile(r"\s*([-+]?\d+)(?:,(\d+)([eE][-+]?\d+)?)?\s*")


@dataclass(frozen=True)
class Layout:
    """The form of a typical row. It has `shapes` only if it holds a vector."""

    separator: str
    width: int
    value_columns: tuple[int, ...]
    has_final_separator: bool
    shapes: tuple[Shape, ...] = ()
    is_wordy: bool = field(default=False, compare=False)  # It has a label first, or mostly words.

    def cells(self, line: Line) -> list[str]:
        """Split a line, overlooking a remark or spare separators at its end."""
        cells = split(_without_remark(line.text), self.separator)
        return cells if any(cells[self.width :]) else cells[: self.width]

    def values_in(self, cells: list[str]) -> list[str]:
        """Return the cells of those columns where rows hold values."""
        return [cells[column] for column in self.value_columns if column < len(cells)]

    def is_complete(self, cells: list[str]) -> bool:
        """Tell whether there is one cell for each column."""
        return self.width - self.has_final_separator <= len(cells) <= self.width

    def is_row(self, line: Line) -> bool:
        """Tell whether the line is complete and has values, with no words in their place."""
        if line.is_comment or not self.is_complete(cells := self.cells(line)):
            return False
        cells = self.values_in(cells)
        if cells[:1] == [""] and cells[1:] == [str(number) for number in range(len(cells) - 1)]:
            return False  # pandas' header for an unnamed index and unnamed columns
        return any(map(is_value, cells)) and bool(
            _ONLY_NUMBERS.fullmatch(line.text) or all(is_value(c) or is_missing(c) for c in cells)
        )

    def is_text(self, line: Line) -> bool:
        """Tell whether the line is no row, not even a broken one.

        It then has a word for its first value, or for any value if its width is wrong too.
        """
        if line.is_comment:
            return True
        if _ONLY_NUMBERS.fullmatch(line.text) or self.resembles_a_row(line):
            return False
        cells = self.cells(line)
        filled = (cell for cell in self.values_in(cells) if not is_missing(cell))
        if not self.is_complete(cells):
            has_words = any(_WORD.search(cell) and not is_value(cell) for cell in filled)
            return has_words or not any(map(is_value, self.values_in(cells)))
        if _WORD_FIRST.match(line.text):
            return not is_value(next(filled, "0"))
        return is_rule(line)

    def resembles_a_row(self, line: Line) -> bool:
        """Tell at a glance that the line has the right width and begins with a number."""
        text, separator = line.text, self.separator
        width = len(text.split()) if separator == WHITESPACE else text.count(separator) + 1
        return width == self.width and _NUMBER_FIRST.match(text) is not None


def find_layouts(lines: list[Line], leeway: float) -> dict[Layout, float]:
    """Return the commonest layout and its rivals, each with about its number of lines."""
    plain = [line for line in lines if not line.is_comment]
    if not plain:
        raise ValueError("there are no rows of numbers")
    forms = _sample_by_form(plain)
    if forms and forms[0][0] == 1:  # A lone line of numbers is a table only if little follows it.
        forms = _sample_by_form(plain[-4:])
    if not forms:
        raise TableError(
            plain[-1].number,
            "found no rows of numbers between commas, semicolons, tabs or spaces; "
            f"the last line is {excerpt(plain[-1].text)}",
        )
    # Messages come in many forms, and each one that is tried takes a pass through the file.
    numeric = [form for form in forms if not form[1]]
    forms = numeric + [form for form in forms if form[1]][:2]
    least = numeric[0][0] / leeway if numeric else 0
    layouts: dict[Layout, float] = {}
    for count, is_wordy, sample in forms:
        if count > least:
            try:
                layouts.setdefault(_layout_of(sample, lines, is_wordy), count)
            except TableError:
                if not layouts:
                    raise  # Doubts about rarer lines do not concern the table.
    return layouts


def _sample_by_form(lines: list[Line]) -> list[tuple[float, bool, list[str]]]:
    """Group a sample by separator and width. Return each form's count, wordiness and lines."""
    # Each kind of line has its own sample, so that a short table in a long log is not missed.
    kinds: tuple[list[Line], list[Line]] = [], []
    for line in lines:
        kinds[_WORD_FIRST.match(line.text) is not None].append(line)
    forms = []
    for starts_with_word, kind in enumerate(kinds):
        # Even strides could fall in step with the blocks.
        sample = sorted(random.Random(0).sample(kind, min(len(kind), _SAMPLE_SIZE)))
        groups = defaultdict(list)
        for text in (_without_remark(line.text) for line in sample):
            words = re.findall(r'[^\s,;"()]+', start := _glance(text))
            values = len(words) if _ONLY_NUMBERS.fullmatch(start) else sum(map(is_value, words))
            if values:
                separator = _separator([start])
                is_wordy = starts_with_word or 2 * values < len(words)
                groups[separator, is_wordy].append((text, split(text, separator)))
        for (_, is_wordy), group in groups.items():
            # Tabs that only align change the number of cells, but not that of filled ones.
            sizes = [(len(cells), sum(map(bool, cells))) for _, cells in group]
            for width, filled in dict(sizes).items():
                pairs = zip(group, sizes, strict=True)
                texts = [text for (text, _), (w, f) in pairs if w == width or f == filled]
                count = 1 + (len(texts) - 1) * len(kind) / len(sample)
                forms.append((count, not is_wordy, filled, texts))
    return [(count, not is_bare, texts) for count, is_bare, _, texts in sorted(forms, reverse=True)]


def _layout_of(sample: list[str], lines: list[Line], is_wordy: bool) -> Layout:
    sample = sample[(len(sample) + 2) // 4 :]  # The first lines may be a header.
    separator = _separator([_glance(text) for text in sample])
    if separator == "\t" and _tabs_only_align([split(text, "\t") for text in sample]):
        separator = WHITESPACE
    if separator == "," and _commas_are_decimal(lines):
        separator = WHITESPACE
    rows = [split(text, separator) for text in sample]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    columns = zip(*(row for row in rows if len(row) == width), strict=True)
    value_columns = (i for i, cells in enumerate(columns) if any(map(is_value, cells)))
    shapes = shapes_in(sample[0]) if separator == WHITESPACE else ()
    has_final_separator = not any(row[-1] for row in rows)
    return Layout(separator, width, tuple(value_columns), has_final_separator, shapes, is_wordy)


def _glance(text: str) -> str:
    """Return only the start of a long line, if that already shows it to be one of numbers."""
    return text[:_GLANCE] if _ONLY_NUMBERS.fullmatch(text[:_GLANCE]) else text


def _without_remark(text: str) -> str:
    remark = "#" in text and _REMARK.search(text, text.rfind('"') + 1)
    return text[: remark.start()] if remark else text


def _separator(sample: list[str]) -> str:
    marks = (mark for mark in ";\t," if any(mark in text for text in sample))
    return next((mark for mark in marks if _separates(mark, sample)), WHITESPACE)


def _separates(separator: str, sample: list[str]) -> bool:
    rows = [split(text, separator) for text in sample]
    fitting = sum(
        len(row) > 1
        and any(map(is_value, row))
        and (separator == ";" or not any(map(_holds_a_separator, row)))
        for row in rows
    )
    return 2 * fitting >= len(rows)


def _tabs_only_align(rows: list[list[str]]) -> bool:
    """Tell whether the number of tabs varies while the number of values does not."""
    return len(set(map(len, rows))) > 1 and len({sum(map(bool, row)) for row in rows}) == 1


def _holds_a_separator(cell: str) -> bool:
    parts = cell.replace(",", " ").replace("(", " ").replace(")", " ").split()
    is_crowded = len(parts) > 1 or cell.endswith(",")
    return is_crowded and not is_value(cell) and all(map(is_value, parts))


def _commas_are_decimal(lines: list[Line]) -> bool:
    """Decide whether rows such as ``3,14`` are one number or two."""
    start = next((i for i, line in enumerate(lines) if _ONE_OR_TWO_NUMBERS.fullmatch(line.text)), 0)
    rows = []
    for line in lines[start:]:
        if not line.is_comment and ("," in line.text or not _WORD_FIRST.match(line.text)):
            if not (row := _ONE_OR_TWO_NUMBERS.fullmatch(line.text)):
                return False
            rows.append(row)
    above = lines[start - 1] if start else None
    if above and ("," in above.text or (above.is_comment and len(above.text.split()) == 2)):
        return False  # Two names, or a row that is no single number.
    if all(Decimal(a[1]) < Decimal(b[1]) for a, b in pairwise(rows)):
        return False  # A counter and a value.
    has_one_name = above is not None and not above.is_comment
    if has_one_name or any(row[1] == "-0" or re.match(r"0\d", row[2] or "") for row in rows):
        return True
    raise TableError(
        lines[start].number,
        f"{excerpt(lines[start].text)} may be one number with a decimal comma or two numbers. "
        "Add a line of column names above it",
    )
