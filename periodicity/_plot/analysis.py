"""What a picture needs from the series, beyond a test."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine import regimes
from periodicity._engine.analyses import DESCRIBE, DESCRIBE_IN_DETAIL
from periodicity._engine.description import Extrema
from periodicity._engine.options import OPTIONS
from periodicity._engine.progress import Progress
from periodicity._engine.result import Field, Unit
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import Analysis, Member
from periodicity._xarray import stored
from periodicity._xarray.options import Options
from periodicity._xarray.strobe import strobes
from periodicity._xarray.verdicts import Clocked

ORBIT_COUNT = 200


def record_of_extrema(count: int) -> np.dtype[Any]:
    return np.dtype([("maxima", float, (count,)), ("minima", float, (count,))])


def describe_with_extrema(count: int, *, details: bool, strobe: bool = False) -> Analysis:
    """Do both to each block, which reads the data once, from dask and from a file alike.

    The field "extrema" holds one record for each series, with its "maxima" and "minima". With
    `strobe`, it is called "strobes", and they are the values at whole periods of the drive.
    """
    record = record_of_extrema(count)
    plain = DESCRIBE_IN_DETAIL if details else DESCRIBE
    name = "strobes" if strobe else "extrema"
    return plain._replace(
        fields={**plain.fields, name: Field(record, name, Unit.DATA)},
        run=Clocked(partial(_describe_with_extrema, details, name, record)),
        by_member=(*plain.by_member, name),
    )


def _describe_with_extrema(
    details: bool,
    name: str,
    record: np.dtype[Any],
    members: Sequence[Member],
    settings: Settings,
    sweep_ndim: int,
    progress: Progress | None,
    *,
    start: float,
    forcing: Any = None,
) -> list[SimpleNamespace]:
    count = record["maxima"].shape[0]
    found, last = regimes.describe_and_mark(
        members, settings, sweep_ndim, progress, count, forcing=forcing, details=details
    )
    if name == "strobes":  # Only the first member is drawn.
        last = strobes(members[0], settings, found[0], forcing, start, count, last)
    elif last is None:
        with Progress(0, False) as silent:
            last = regimes.extrema(members[0], settings, count, silent)
    records = [_in_records(last), *(np.zeros(m.values.shape[:-1], record) for m in members[1:])]
    return [SimpleNamespace(**vars(d), **{name: r}) for d, r in zip(found, records, strict=True)]


def only_extrema(field: Field) -> Analysis:
    """The `field` "extrema" of `describe_with_extrema`, for one variable by itself."""
    count = field.dtype["maxima"].shape[0]
    return Analysis({"extrema": field}, partial(_only_extrema, count), "extrema")


def _only_extrema(
    count: int, members: Sequence[Member], settings: Settings, _: int, progress: Progress | None
) -> SimpleNamespace:
    (member,) = members
    return SimpleNamespace(extrema=_in_records(regimes.extrema(member, settings, count, progress)))


def _in_records(last: Extrema) -> NDArray[Any]:
    records = np.empty(last.maxima.shape[:-1], record_of_extrema(last.maxima.shape[-1]))
    records["maxima"], records["minima"] = last.maxima, last.minima
    return records


def recorded_forcing(attrs: Mapping[Any, Any]) -> float | str | None:
    """Return the period of the drive behind a description, if all its runs had the same."""
    forcing = attrs.get("forcing")
    return None if forcing in ("varies", "nans") else forcing


def recorded_options(
    ds: xr.Dataset, names: Sequence[Hashable], results: Mapping[str, xr.Variable]
) -> Options:
    """Return the options behind `results`, as far as they can be recovered."""
    attrs = results["status"].attrs
    joined = stored.read_names(attrs, "joint_dims")
    given = {name: attrs[name] for name in OPTIONS if name in attrs}
    given |= {
        "near": attrs.get("near"),
        "transient": attrs.get("transient", None if "regime" in results else "auto"),
        "discrete": bool(attrs["discrete"]),
        "joint": tuple(d for d in ds.dims if str(d) in joined) or bool(attrs["joint"]),
        "wrap": {name: stored.read_turn(attrs, name) for name in names},
    }
    if isinstance(given.get("sigma"), str):  # It varied, and was not stored.
        del given["sigma"]
    return Options(**given)
