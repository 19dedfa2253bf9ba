"""The file in which finished runs are kept. docs/explore.md gives its format, which is a promise.

It is only ever appended to, in whole lines, so a kill can cost no more than the line being written.
"""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, Self

from periodicity._sweeps.exploring.grid import Cell
from periodicity._sweeps.exploring.pieces import Layout
from periodicity._sweeps.exploring.runs import Record
from periodicity._sweeps.exploring.workers import Success

FORMAT = 1
_KEY = "periodicity_store"
_OPENING = f'{{"{_KEY}":'.encode()
_INFINITIES = {"Infinity": math.inf, "-Infinity": -math.inf}


class Store:
    """Without a path it keeps nothing. `identity` has the grid and the options."""

    def __init__(self, path: Any, identity: dict[str, Any]) -> None:
        if not isinstance(path, str | os.PathLike | None):
            raise TypeError(f"store={path!r} is not a path; give that of a file, as 'runs.jsonl'")
        self.path = None if path is None else Path(path).expanduser()
        self._header = {_KEY: FORMAT} | _encoded(identity)
        self._file: BinaryIO | None = None
        self.layout: Layout | None = None
        self._pending = b""
        self._is_unused = False
        self.runs: dict[Cell, Success] = {}
        """Those that earlier calls finished."""

    def __enter__(self) -> Self:
        if self.path is None:
            return self
        if self.path.is_dir():
            raise ValueError(f"the store {str(self.path)!r} is a folder; give the path of a file")
        self._is_unused = not self.path.exists()
        self._pending = _line(self._header)
        if not self._is_unused:
            with self.path.open("rb") as file:
                self._read(file)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self._file = self.path.open("ab")  # now, and not after an hour's simulation
        return self

    def __exit__(self, *_: object) -> None:
        if self._file is not None and self.path is not None:
            self._file.close()
            if self._is_unused and not self.path.stat().st_size:
                self.path.unlink()

    def add(self, cell: Cell, run: Success) -> None:
        """The header waits for the first run, so that a call that fails can be corrected."""
        if self._file is None:
            return
        lines = self._pending
        if self.layout is None:
            lines += _line({"layout": run.layout})
        self._file.write(lines + _line({"cell": cell} | _encoded(run.record)))
        self._file.flush()
        self._pending, self.layout = b"", self.layout or run.layout

    def _read(self, file: BinaryIO) -> None:
        opening = file.read(len(_OPENING))
        if not _OPENING.startswith(opening):
            raise self._refusal("was not written by explore")
        first = opening + file.readline()
        if not first.endswith(b"\n") and self._pending.startswith(first):  # a torn header
            self._pending = self._pending[len(first) :]
            return
        self._check(next(_objects([first]), {}))
        for entry in _objects(file):
            if _KEY in entry:  # Two calls began at the same time.
                self._check(entry)
            elif "layout" in entry:
                self.layout = self.layout or entry["layout"]
            elif "cell" in entry and self.layout is not None:
                cell = tuple(entry.pop("cell"))
                self.runs.setdefault(cell, Success(self.layout, _decoded(entry)))
        file.seek(-1, os.SEEK_END)
        self._pending = b"" if file.read(1) == b"\n" else b"\n"

    def _check(self, header: dict[str, Any]) -> None:
        if not header:
            raise self._refusal("has a damaged first line")
        if header[_KEY] != FORMAT:
            raise self._refusal("was written by a later version of periodicity")
        ours, theirs = self._header["grid"], header.get("grid", {})
        if list(ours) != list(theirs):
            raise self._refusal(f"has the parameters {list(theirs)}, not {list(ours)}")
        for name, values in ours.items():
            if values != theirs[name]:
                raise self._refusal(f"has other values of {name}")
        if self._header["forcing"] != header.get("forcing"):
            raise self._refusal("has another forcing")
        for name, value in self._header["options"].items():
            if value != (other := header.get("options", {}).get(name)):
                raise self._refusal(f"has {name}={other!r}, not {value!r}")

    def _refusal(self, cause: str) -> ValueError:
        return ValueError(
            f"the store {str(self.path)!r} {cause}, and was left as it is; "
            "give another path, or repeat the call that wrote it"
        )


def _line(entry: dict[str, Any]) -> bytes:
    return json.dumps(entry, allow_nan=False, separators=(",", ":")).encode() + b"\n"


def _objects(lines: Any) -> Iterator[dict[str, Any]]:
    """Skip what is torn. The start of an object is never an object."""
    for line in lines:
        try:
            entry = json.loads(line)
        except ValueError:
            continue
        if isinstance(entry, dict):
            yield entry


def _encoded(value: Any) -> Any:
    """JSON has no numbers that are not finite."""
    if isinstance(value, dict):
        return {key: _encoded(own) for key, own in value.items()}
    if isinstance(value, list):
        return [_encoded(own) for own in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
    return value


def _decoded(record: Record) -> Record:
    def number(value: Any) -> Any:
        if isinstance(value, list):
            return [number(own) for own in value]
        return math.nan if value is None else _INFINITIES.get(value, value)

    return {name: number(value) for name, value in record.items()}
