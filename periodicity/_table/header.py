"""Find the names and units among the lines above a table's rows."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from periodicity._table.cells import WHITESPACE, is_value, split
from periodicity._table.layout import Layout
from periodicity._table.lines import Line, TableError, excerpt, is_rule
from periodicity._table.vectors import component_names

# The group is the unit, as in "Time (s)", "time [ms]" or "time/s".
UNIT_IN_NAME = re.compile(r"[(\[/]\s*([^()\[\]]*)[)\]]?$")
TIME_NAME = re.compile(rf"time\s*(?:{UNIT_IN_NAME.pattern})?", re.I)
# As in "t", "t [s]", "Time_s" and "flow-time", but not the counter "Time Step".
LIKE_TIME = re.compile(r"^t$|^t ?[(\[/]|(?i:(?<![a-z])time(?:stamp)?(?![a-z]|.step))")
_CAPTION = re.compile(r"\s*(?:columns|fields|variables|names|labels|(units))\s*[:=]\s*", re.I)
_NAME_IN_BRACES = re.compile(r"\{([^{}]*)\}|(\S+)")
_SETTING = re.compile(r"\s*\w+ *[:=] +[-+.\d]")  # as in "dt = 0.5"
# An order to a plotting program, as in "@TYPE xy", "set grid", "plot '-'" and "ZONE I=40"
_DIRECTIVE = re.compile(
    r"""\s*(?:@(?:\s|(?!time|t\b)\w+ )|s?plot +["'$[]|ZONE +\w+ *="""
    r"|set +(?:[xy](?:label|range|tics)|title|key|grid|logscale|style|terminal|output)\b)"
)
_COUNTER = re.compile(r"step|iter(?:ation)?|index", re.I)
_SERIES_FIRST = re.compile(rf"\W*(?:t\b|time|{_COUNTER.pattern})", re.I)
_EMPTY_UNIT = re.compile(r"(?<=\S) (?:\( ?\)|\[ ?\])$")
_NAME_WITH_UNIT = re.compile(r'"[^"]*"|\S+(?: [(\[]\S*[)\]],?)?')
_TIME_UNIT = re.compile(r"[(\[]?(?:[mµμunpf]?s|secs?|seconds?|min|h|hours?|days?)[)\]]?")


class Header(NamedTuple):
    """Each column's name and unit, which may be empty."""

    names: list[str]
    units: list[str]


def find_header(lines: list[Line], first_row: Line, layout: Layout, notes: list[str]) -> Header:
    """Read the `lines` above the rows. What the user should know is added to `notes`."""
    above = [line for line in lines if not is_rule(line)]
    plain = [line for line in above if not line.is_comment]
    blank = [""] * layout.width

    for pair in above[-2:], plain[-2:]:
        if len(pair) == 2 and pair[0].is_comment <= pair[1].is_comment:
            names, units = names_in(pair[0], layout), names_in(pair[1], layout, are_units=True)
            are_announced = (caption := _CAPTION.match(pair[1].text)) and caption[1]
            if names and units and (are_announced or _are_names_and_units(names, units)):
                return Header(names, [_bare_unit(unit) for unit in units])

    # A line of names wins over a comment below it, unless only the comment names the time.
    fitting = [names for line in plain[-1:] + above[-1:] if (names := names_in(line, layout))]
    # Further up, a line must say that it holds the names.
    fitting = fitting or [names for line in above if (names := sure_names(line, layout))][-1:]
    if fitting:
        if plain and sum(map(is_value, layout.cells(plain[-1]))) >= layout.width > 1:
            notes.append(
                f"line {plain[-1].number}: {excerpt(plain[-1].text)} may be a row, but was skipped"
            )
        return Header(max(fitting, key=names_the_time), blank)

    # Where each row starts with a quoted label, those may have no name.
    if plain and first_row.text.startswith('"'):
        names = split(plain[-1].text, layout.separator)
        if plain[-1].text.startswith('"') and len(names) == layout.width - 1:
            return Header(["", *names], blank)

    if above and not _DIRECTIVE.match(above[-1].text):
        _report_misfit(above[-1], layout, notes)
    return Header(blank, blank)


def sure_names(line: Line, layout: Layout) -> list[str] | None:
    """Return the names in a line that has a caption such as "Columns:" or begins with the time."""
    names = names_in(line, layout)
    if not names or any(map(is_value, names)):
        return None
    caption = _CAPTION.match(line.text)
    is_sure = not caption[1] if caption else names[0] == "t" or names_the_time(names[:1])
    return names if is_sure else None


def is_remark(line: Line) -> bool:
    """Tell at a glance that the line is a comment with neither a caption nor the time in front."""
    return line.is_comment and not (_CAPTION.match(line.text) or _SERIES_FIRST.match(line.text))


def heads_a_series(names: list[str]) -> bool:
    """Tell whether the names begin with the time or with a count of steps."""
    return bool(LIKE_TIME.match(names[0]) or _COUNTER.fullmatch(names[0]))


def _report_misfit(line: Line, layout: Layout, notes: list[str]) -> None:
    """Refuse the line above the rows if it is surely meant as names, and warn if it may be."""
    words = [word for word in split(line.text, layout.separator) if word]
    cause = f"{excerpt(line.text)} does not give one name to each of {layout.width} columns"
    is_header = len(words) > 1 and (layout.separator != WHITESPACE or names_the_time(words[:1]))
    if is_header and not line.is_comment:
        raise TableError(
            line.number, f"{cause}. Quote names that hold a separator, or start a title with #"
        )
    if not line.is_comment or names_the_time(words) or _CAPTION.match(line.text):
        notes.append(f"line {line.number}: {cause}, and was skipped as a title")


def names_in(line: Line, layout: Layout, are_units: bool = False) -> list[str] | None:
    """Split the line into one name per column, if there is a way."""
    if _SETTING.match(line.text) or _DIRECTIVE.match(line.text):
        return None
    for names in _readings(line, layout):
        if "(" in line.text or "[" in line.text:
            names = [_EMPTY_UNIT.sub("", name) for name in names]
        if layout.shapes and len(names) == len(layout.shapes):
            entries = zip(names, layout.shapes, strict=True)
            names = [n if are_units else part for n, s in entries for part in component_names(n, s)]
        if len(names) >= layout.width and not any(names[layout.width :]):
            return names[: layout.width]
        if len(names) == layout.width - 1 and layout.has_final_separator:
            return [*names, ""]
    return None


def _readings(line: Line, layout: Layout) -> Iterator[list[str]]:
    if caption := _CAPTION.match(line.text):
        yield from _splits(line._replace(text=line.text[caption.end() :]), layout)
    yield from _splits(line, layout)


def _splits(line: Line, layout: Layout) -> Iterator[list[str]]:
    text, separator = line.text, layout.separator
    if layout.shapes:  # One name for each vector
        yield re.findall(r"(?:\([^()]*\)|\S)+", text)
    if "{" in text and (separator in (WHITESPACE, "\t") or line.is_comment):
        yield [braced.strip() or bare for braced, bare in _NAME_IN_BRACES.findall(text)]
    if separator == WHITESPACE:
        if text.startswith('("'):  # A list of quoted names
            yield split(text.strip("() "), WHITESPACE)
        if re.search(r"(?<!\S)\([^\s()]+ [^()]+\)", text):  # Components, as in (x y z)
            yield re.findall(r"[^\s()]+", text)
        # A unit in brackets belongs to the name before it, but a concentration [A] is a name.
        if not text.lstrip().startswith(("(", "[")):
            yield [name.strip('",') for name in _NAME_WITH_UNIT.findall(text)]
        yield [name.rstrip(",") for name in split(text, WHITESPACE)]
        yield re.split(r"\s{2,}|\t", text.strip())
        # A date and its time of day are one cell here.
        yield split(re.sub(r"(?i)\b(?:date|day)\s+time\b", "time", text), WHITESPACE)
    else:
        yield split(text, separator)
        # An element a[1,2] is one name, quoted or not.
        yield [n.strip() for n in re.findall(rf"(?:\[[^][]*]|\([^()]*\)|[^{separator}])+", text)]
    if separator == "\t":
        yield split(text, WHITESPACE)
    if line.is_comment:  # It need not follow the rows' separator.
        yield from (split(text, other) for other in ("\t", ",", ";", WHITESPACE))


def names_the_time(names: list[str]) -> bool:
    """Tell whether one of the names is "time", with or without a unit."""
    return any(map(TIME_NAME.fullmatch, names))


def _are_names_and_units(names: list[str], units: list[str]) -> bool:
    if names_the_time(units) or any(map(is_value, names)) or not all(names[:2]):
        return False
    if any(unit and not name for name, unit in zip(names, units, strict=True)):
        return False  # The upper line names groups of columns.
    return (
        names_the_time(names)
        or _TIME_UNIT.fullmatch(units[0]) is not None
        or all(unit.startswith(("(", "[")) for unit in units if unit)
        or "-" in units
    )


def _bare_unit(cell: str) -> str:
    unit = cell[1:-1] if cell[:1] + cell[-1:] in ("()", "[]") else cell
    return "" if unit == "-" else unit


def distinct(names: list[str]) -> list[str]:
    """Number the repeats of a name: x, x_2, x_3."""
    taken = set(names)
    counts: Counter[str] = Counter()
    result = []
    for name in names:
        counts[name] += 1
        if counts[name] > 1:
            while f"{name}_{counts[name]}" in taken:
                counts[name] += 1
            name = f"{name}_{counts[name]}"
            taken.add(name)
        result.append(name)
    return result
