"""Write a file or a store whole or not at all, and never over the input."""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from periodicity._cli.inputs import is_zarr_store


def check_target(target: Path, source: Path | None) -> None:
    """Refuse a place where writing would fail or do harm. `source` is None for standard input."""
    name, place = repr(str(target)), target.resolve()
    if _touches_input(place, source):
        raise ValueError(f"writing {name} would change the input; choose another path")
    if not place.parent.is_dir():
        raise ValueError(f"the folder of {name} does not exist; create it first")
    if not os.access(place if place.exists() else place.parent, os.W_OK):
        raise ValueError(f"there is no permission to write {name}; choose another path")
    is_replaceable = is_zarr_store(place) if target.suffix.lower() == ".zarr" else place.is_file()
    if place.exists() and not is_replaceable:
        raise ValueError(f"{name} exists and is of another kind; remove it or choose another path")


def _touches_input(place: Path, source: Path | None) -> bool:
    # Compare files, not their paths: links and letter case give one file many.
    if source is None:
        try:
            return os.path.samestat(place.stat(), os.fstat(sys.stdin.fileno()))
        except (OSError, AttributeError):
            return False
    source = source.resolve()
    return _lies_in(place, source) or _lies_in(source, place)


def _lies_in(inner: Path, outer: Path) -> bool:
    return outer.exists() and any(p.exists() and p.samefile(outer) for p in (inner, *inner.parents))


@contextlib.contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of `target` once that has succeeded."""
    place = target.resolve()
    with tempfile.TemporaryDirectory(prefix=".periodicity-", dir=place.parent) as folder:
        new, old = Path(folder, "new" + target.suffix.lower()), Path(folder, "old")
        yield new
        if place.exists():
            shutil.copymode(place, new)
        try:
            if place.is_dir():  # A rename cannot replace a folder.
                place.rename(old)
            new.replace(place)
        finally:
            if old.exists() and not place.exists():
                old.rename(place)
