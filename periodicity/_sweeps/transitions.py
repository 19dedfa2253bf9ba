"""Where along a parameter the described runs change from one state to another."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Hashable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.description import REGIMES
from periodicity._xarray import stored
from periodicity._xarray.calls import load_together
from periodicity._xarray.containers import Container, datasets_of
from periodicity._xarray.quantities import strip_units

_COLUMNS = ("lower", "upper", "before", "after", "kind")
_NEEDED = ("regime", "settled", "status", "period", "cycles")
_DECIDED = tuple(regime for regime in REGIMES if regime not in ("undecided", "invalid"))
_PROVEN = ("periodic", "constant")


class State(NamedTuple):
    """What stays the same between two transitions."""

    regime: str
    cycles: int = 0
    beats: int = 0
    """The period in periods of the drive, or in steps of a map; 0 if there is neither."""


class Run(NamedTuple):
    position: int
    state: State
    name: str
    period: float
    settled: bool
    proven: bool


def transitions(obj: Container, dim: Hashable) -> pd.DataFrame:
    """See the accessor's method of this name, and docs/plots.md for the kinds."""
    if not isinstance(dim, Hashable):
        raise TypeError(f"dim={dim!r} is not one name; pass that of the parameter")
    paths = [node.path for node in obj.subtree] if isinstance(obj, xr.DataTree) else [None]
    found = [
        (path, ds, fields)
        for path, ds in zip(paths, datasets_of(obj), strict=True)
        for fields in results_by_stem(ds).values()
        if set(_NEEDED) <= fields.keys()
    ]
    if not found:
        raise ValueError(
            f"transitions needs the fields {', '.join(_NEEDED)} of a description; "
            "call it on the whole result of describe()"
        )
    along = [entry for entry in found if _dimension(entry[1], dim) in entry[2]["regime"].dims]
    if not along:
        dims = list(dict.fromkeys(d for *_, fields in found for d in fields["regime"].dims))
        remedy = f"pass one of {dims}" if dims else "describe a sweep of several runs"
        raise ValueError(f"dim={dim!r} is not a parameter of the sweep; {remedy}")

    copies = [{f: v.copy(deep=False) for f, v in fields.items()} for *_, fields in along]
    load_together(v for own in copies for f, v in own.items() if f in (*_NEEDED, "locking"))
    tables = [
        _table(ds, own, dim, path, len(along) == 1)
        for (path, ds, _), own in zip(along, copies, strict=True)
    ]
    columns = [*dict.fromkeys(c for t in tables for c in t if c not in _COLUMNS), *_COLUMNS]
    filled = [table for table in tables if len(table)] or tables[:1]
    return pd.concat(filled, ignore_index=True).reindex(columns=columns)


def results_by_stem(ds: xr.Dataset) -> dict[str, dict[str, xr.Variable]]:
    """Return the results in `ds` by field, for each start that their names have."""
    by_stem: dict[str, dict[str, xr.Variable]] = {}
    for name, variable in stored.results_in(ds).items():
        if variable.attrs["periodicity_format"] > stored.FORMAT:
            raise ValueError(
                f"{name!r} was made by a later version of periodicity; upgrade, or test again"
            )
        field = variable.attrs["periodicity_field"]
        by_stem.setdefault(str(name).removesuffix(field), {})[field] = variable
    return by_stem


class Rhythms:
    """Tells the periodic runs of one description apart, and names them."""

    def __init__(self, attrs: Mapping[Any, Any], *, forced: bool) -> None:
        self.step = None if forced else _step_of_map(attrs)
        self.as_ratio = forced or (self.step is not None and "wrap" in attrs)

    def counts(self, fields: Mapping[str, NDArray[Any]]) -> tuple[NDArray[Any], ...]:
        """Return the regime, the cycles and the beats of each run's `State`."""
        regime, cycles = fields["regime"].astype(str), fields["cycles"]
        beats = fields.get("locking", np.zeros(regime.shape))
        if self.step is not None:
            beats = np.rint(_numbers(fields["period"]) / self.step)
            if self.as_ratio:  # An angle that returns at every step is locked like any other.
                regime = np.where(regime == "fixed_point", "periodic", regime)
            else:
                cycles = np.zeros(regime.shape)
        periodic = regime == "periodic"
        return regime, *(np.nan_to_num(periodic * n).astype(np.int64) for n in (cycles, beats))

    def name(self, cycles: int, beats: int) -> str:
        if not beats:
            return f"{cycles} cycle{'' if cycles == 1 else 's'}"
        return f"{cycles}:{beats}" if self.as_ratio else f"period {beats}"


def _step_of_map(attrs: Mapping[Any, Any]) -> float | None:
    """Return the step of a map's time axis, in seconds if that has dates."""
    if not attrs.get("discrete"):
        return None
    if "dt" in attrs:
        return float(str(attrs["dt"]).removesuffix("s"))
    match = re.fullmatch(r"(\d+) samples from (.+) to (.+)", attrs["periodicity_times"])
    if match is None:
        return 1.0
    size, first, last = match.groups()
    try:
        span = float(last.removesuffix("s")) - float(first.removesuffix("s"))
    except ValueError:
        if "T" not in first + last and " " in first:  # Other calendars have other spans.
            return None
        span = (np.datetime64(last) - np.datetime64(first)) / np.timedelta64(1, "s")
    return abs(span) / max(int(size) - 1, 1)


def _numbers(durations: NDArray[Any]) -> NDArray[Any]:
    return durations / np.timedelta64(1, "s") if durations.dtype.kind == "m" else durations


def _dimension(ds: xr.Dataset, name: Hashable) -> Hashable:
    is_coordinate = name in ds.coords and ds.variables[name].ndim == 1
    return ds.variables[name].dims[0] if is_coordinate else name


def _labels(ds: xr.Dataset, name: Hashable) -> NDArray[Any]:
    if name not in ds.coords:
        return np.arange(ds.sizes[name])
    return strip_units(ds.variables[name])[0].to_numpy()


def _table(
    ds: xr.Dataset, results: dict[str, xr.Variable], dim: Hashable, path: str | None, alone: bool
) -> pd.DataFrame:
    along, attrs = _dimension(ds, dim), results["regime"].attrs
    others = {d: size for d, size in results["regime"].sizes.items() if d != along}
    values = _labels(ds, dim)
    order = np.arange(len(values))
    if values.dtype.kind in "iufmM":
        order = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
    sizes = {**others, along: len(values)}
    fields = {
        field: strip_units(variable)[0].set_dims(sizes).to_numpy()[..., order]
        for field, variable in results.items()
        if field in (*_NEEDED, "locking")
    }
    rhythms = Rhythms(attrs, forced="locking" in fields)
    proven = np.isin(fields["status"].astype(str), _PROVEN)
    arrays = (*rhythms.counts(fields), _numbers(fields["period"]), fields["settled"], proven)
    changes = [
        (point, before, after)
        for point in np.ndindex(*others.values())
        for before, after in _changes(list(_runs(rhythms, *(a[point].tolist() for a in arrays))))
    ]

    columns: dict[Hashable, Any] = {} if path is None else {"node": [path] * len(changes)}
    if not (alone and "variable" in others):  # as from_runs names the components
        names = ", ".join(stored.read_names(attrs, "periodicity_variables"))
        columns["variable"] = [names] * len(changes)
    for axis, other in enumerate(others):
        column = f"{other}_" if other in columns or other in _COLUMNS else other
        columns[column] = _labels(ds, other)[[point[axis] for point, _, _ in changes]]
    columns["lower"] = values[order[[before.position for _, before, _ in changes]]]
    columns["upper"] = values[order[[after.position for _, _, after in changes]]]
    columns["before"] = [before.name for _, before, _ in changes]
    columns["after"] = [after.name for _, _, after in changes]
    columns["kind"] = [_kind(before, after, rhythms) for _, before, after in changes]
    return pd.DataFrame(columns)


def _runs(rhythms: Rhythms, *fields: list[Any]) -> Iterator[Run]:
    for position, (regime, cycles, beats, *rest) in enumerate(zip(*fields, strict=True)):
        if regime in _DECIDED:
            name = f"periodic ({rhythms.name(cycles, beats)})" if regime == "periodic" else regime
            # Whether chaos is recognised as such depends on the length of the run.
            state = State("chaotic" if regime == "irregular" else regime, cycles, beats)
            yield Run(position, state, name, *rest)


def _changes(runs: list[Run]) -> list[tuple[Run, Run]]:
    """Return the last run of each state and the first of the next, without flicker."""
    stretches = [list(group) for _, group in itertools.groupby(runs, lambda run: run.state)]
    flicker = {
        middle[0].position
        for left, middle, right in zip(stretches, stretches[1:], stretches[2:], strict=False)
        if left[0].state == right[0].state and _is_doubtful(middle, left[0].state)
    }
    kept = [stretch for stretch in stretches if stretch[0].position not in flicker]
    return [(a[-1], b[0]) for a, b in itertools.pairwise(kept) if a[0].state != b[0].state]


def _is_doubtful(stretch: list[Run], around: State) -> bool:
    run = stretch[0]
    if run.state.regime == "diverging":  # It never counts as settled.
        return len(stretch) == 1
    if len(stretch) > 1:
        return not any(run.settled for run in stretch)
    # The strict test shows that there is a period, but not how many cycles it should count as.
    return not (run.proven and run.state.regime != around.regime)


def _kind(before: Run, after: Run, rhythms: Rhythms) -> str:
    regimes = (before.state.regime, after.state.regime)
    if "diverging" in regimes:
        return "divergence"
    if "chaotic" in regimes:
        return "chaos"
    if "fixed_point" in regimes:
        if rhythms.step is not None and before.state.beats + after.state.beats == 2:
            return "doubling"
        return "onset of oscillation" if regimes[0] == "fixed_point" else "end of oscillation"
    if "quasiperiodic" in regimes:
        return "torus" if regimes[0] == "periodic" else "locking"

    short, long = sorted((before, after), key=lambda run: (run.state.beats, run.state.cycles))
    (_, few, beats), (_, many, more_beats) = short.state, long.state
    if beats:
        if _is_doubled(beats, more_beats) and many * beats == few * more_beats:
            return "doubling"
        return "locking" if rhythms.as_ratio else "other"
    if more_beats:
        return "locking"
    # A doubling stretches the period with the cycles, while a new spike fits into the old period.
    stretched = few > 0 and long.period > short.period * math.sqrt(many / few)
    if stretched and _is_doubled(few, many):
        return "doubling"
    return "added spike" if many == few + 1 or not stretched else "other"


def _is_doubled(few: int, many: int) -> bool:
    """Once or more often, since a coarse sweep can step over a part of a cascade."""
    return many > few and math.log2(many / few).is_integer()
