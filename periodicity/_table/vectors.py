"""Name the columns that a vector such as (1 0 0) fills."""

import re
from collections.abc import Iterator

from periodicity._table.cells import VECTOR

# A number has the shape (), and a vector the shapes of its parts.
Shape = tuple["Shape", ...]

_DEEPEST = 4  # No table nests further, and Python's recursion has a limit.
_NAME_WITH_PARTS = re.compile(r"([^()]*)\(([^()]*)\)")  # as in "force(pressure viscous)"


def shapes_in(text: str) -> tuple[Shape, ...]:
    """Return the shape of each entry in a row, or nothing if it holds no proper vector."""
    if not VECTOR.search(text):
        return ()
    levels: list[list[Shape]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            levels.append([])
        elif token != ")":
            levels[-1].append(())
        elif 1 < len(levels) <= _DEEPEST:
            parts = levels.pop()
            levels[-1].append(tuple(parts))
        else:
            return ()
    return tuple(levels[0]) if len(levels) == 1 else ()


def component_names(name: str, shape: Shape) -> Iterator[str]:
    """Yield a name for each number in an entry: U_x, U_y, U_z, unless `name` lists the parts."""
    if not shape:
        yield name
        return
    listed = _NAME_WITH_PARTS.fullmatch(name)
    if listed and len(parts := listed[2].replace(",", " ").split()) == len(shape):
        name = listed[1].strip()
    elif len(shape) <= 3 and not any(shape):
        parts = ["x", "y", "z"]
    else:
        parts = [str(number) for number in range(1, len(shape) + 1)]
    for part, inner in zip(parts, shape, strict=False):
        yield from component_names(f"{name}_{part}" if name else part, inner)
