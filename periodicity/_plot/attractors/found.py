"""The result of `attractors`, in the order in which it is drawn."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.analyses import EXTREMUM
from periodicity._plot.attached import stored_by_variable
from periodicity._plot.scales import Parameter, name_of
from periodicity._plot.style import label
from periodicity._sweeps.attractors.labels import ABSENT, ATTRACTOR, POINT, SHAPE_FIELDS
from periodicity._xarray import stored
from periodicity._xarray.containers import without_results
from periodicity._xarray.groups import UNNAMED
from periodicity._xarray.quantities import strip_units
from periodicity._xarray.steps import with_step

_NEEDED = {"basin", "regime", "period", "cycles"}
_MOST_SERIES = 12  # among which a picture chooses
_LEVELS = 200  # Branches that are closer than one of so many parts of an axis look like one.
_NEARLY_ALL = 0.9  # A few more branches are no reason to pass over the first variable.


class Series(NamedTuple):
    """One variable of the state."""

    quantity: str
    turn: float | None
    shapes: dict[str, xr.Variable]


@dataclass(frozen=True)
class Found:
    """Its arrays run along the attractors, the parameters in ascending order, and any rest."""

    ds: xr.Dataset
    fields: dict[str, xr.Variable]
    series: list[Series]

    @classmethod
    def of(cls, full: xr.Dataset) -> Found:
        by_stem = stored.results_by_stem(full)
        stems = [stem for stem, fields in by_stem.items() if "basin" in fields]
        if len(stems) > 1:
            names = [f"{stem}basin" for stem in stems]
            raise ValueError(f"there are several results of attractors, {names}; keep only one")
        if not stems or not by_stem[stems[0]].keys() >= _NEEDED:
            raise _not_enough()
        (stem,) = stems
        series = list(itertools.islice(_series_in(full, by_stem, stem), _MOST_SERIES))
        if not series:
            raise _not_enough()
        found = cls(without_results(full), with_step(full, stem, by_stem[stem]), series)
        if not found.fields["basin"].size:
            sweep = dict(found.fields["basin"].sizes)
            raise ValueError(f"the sweep {sweep} is empty, so there is nothing to plot")
        return found

    @property
    def attrs(self) -> dict[Any, Any]:
        return self.fields["basin"].attrs

    @property
    def is_map(self) -> bool:
        return bool(self.attrs["discrete"])

    @cached_property
    def numbers(self) -> NDArray[np.intp]:
        if ATTRACTOR not in self.ds.coords:
            raise ValueError(f"the coordinate {ATTRACTOR!r} is gone; select without drop=True")
        return np.atleast_1d(self.ds.variables[ATTRACTOR].to_numpy())

    @cached_property
    def sizes(self) -> dict[Hashable, int]:
        """Those of the parameters."""
        sizes = self.fields["regime"].sizes
        return {dim: size for dim, size in sizes.items() if dim != ATTRACTOR and size > 1}

    @cached_property
    def starts(self) -> dict[Hashable, int]:
        sizes = self.fields["basin"].sizes
        return {dim: size for dim, size in sizes.items() if dim not in self.sizes and size > 1}

    @cached_property
    def parameters(self) -> list[Parameter]:
        return [Parameter.of(self.ds, dim, size) for dim, size in self.sizes.items()]

    def arranged(self, variable: xr.Variable, last: Hashable | None = None) -> NDArray[Any]:
        sizes = {ATTRACTOR: len(self.numbers), **self.sizes}
        sizes |= {} if last is None else {last: variable.sizes.get(last, 1)}
        order = np.ix_(np.arange(len(self.numbers)), *(p.order for p in self.parameters))
        return np.asarray(laid_out(variable, sizes)[order])

    def path(self, series: Series) -> NDArray[np.float64]:
        return self.arranged(series.shapes["path"], POINT)

    def extrema(self, series: Series) -> NDArray[np.float64]:
        """Those of a map are its samples, of which the path has more."""
        if self.is_map:
            return self.path(series)
        kinds = [self.arranged(series.shapes[kind], EXTREMUM) for kind in ("maxima", "minima")]
        return np.concatenate(kinds, axis=-1)

    @cached_property
    def most_telling(self) -> tuple[Series, NDArray[np.float64]]:
        """The first variable that tells the attractors apart, with its lowest and highest extremum.

        A rotating angle has no extrema, and mirror images may share those of a variable.
        """
        ranges = [
            np.stack([np.fmin.reduce(extrema, axis=-1), np.fmax.reduce(extrema, axis=-1)], -1)
            for extrema in map(self.extrema, self.series)
        ]
        counts = np.array([_count_distinct(own) for own in ranges])
        chosen = int(np.argmax(counts >= _NEARLY_ALL * counts.max()))
        return self.series[chosen], ranges[chosen]

    @cached_property
    def regimes(self) -> NDArray[np.str_]:
        regimes = self.arranged(self.fields["regime"])
        return np.where(pd.isna(regimes), ABSENT, regimes).astype(str)  # as masked by `where`

    @cached_property
    def exists(self) -> NDArray[np.bool_]:
        """Where there is an attractor. The escapes have a number too, but are none."""
        return ~np.isin(self.regimes, (ABSENT, "diverging"))

    @cached_property
    def outcomes(self) -> NDArray[np.intp]:
        """Each run's place among the attractors, along the parameters and the starts.

        After their places comes one for attractors that a selection has left out, and one for open
        runs. A masked run has -1.
        """
        basin = laid_out(self.fields["basin"], self.sizes | self.starts)
        basin = np.asarray(basin[np.ix_(*(parameter.order for parameter in self.parameters))])
        count = len(self.numbers)
        places = pd.Index(self.numbers).get_indexer(pd.Index(basin.ravel())).reshape(basin.shape)
        return np.select([places >= 0, basin >= 0, basin < 0], [places, count, count + 1], -1)

    @cached_property
    def shares(self) -> NDArray[np.float64]:
        """Of each outcome, along the parameters. They are counted, so they follow a selection."""
        kinds, cells = len(self.numbers) + 2, math.prod(self.sizes.values())
        outcomes = self.outcomes.reshape(cells, -1)
        places = (outcomes * cells + np.arange(cells)[:, None])[outcomes >= 0]
        counts = np.bincount(places, minlength=kinds * cells).reshape(kinds, *self.sizes.values())
        return np.asarray(counts / np.maximum(counts.sum(axis=0), 1))


def laid_out(variable: xr.Variable, sizes: Mapping[Hashable, int]) -> NDArray[Any]:
    """Return the values with these axes. Any others must have length 1."""
    plain = strip_units(variable)[0]
    plain = plain.isel({dim: 0 for dim in plain.dims if dim not in sizes})
    return np.asarray(plain.set_dims(dict(sizes)).to_numpy())


def _series_in(
    ds: xr.Dataset, by_stem: Mapping[str, dict[str, xr.Variable]], stem: str
) -> Iterator[Series]:
    attrs = by_stem[stem]["basin"].attrs
    joint_dims = stored.read_names(attrs, "joint_dims")
    by_variable = stored_by_variable(by_stem, SHAPE_FIELDS, stem)
    for name in stored.read_names(attrs, "periodicity_variables") or [UNNAMED]:
        if (own := by_variable.get(name)) is None:
            continue
        joint = {dim: size for dim, size in own["path"].sizes.items() if str(dim) in joint_dims}
        for index in np.ndindex(*joint.values()):
            point = dict(zip(joint, index, strict=True))
            words = [] if name == UNNAMED else [name]
            for dim, i in point.items():
                value = ds[dim].to_numpy()[i]
                words.append(value if isinstance(value, str) else f"{dim}={name_of(value)}")
            quantity = label(" ".join(words) or "value", {}, strip_units(own["path"])[1])
            shapes = {field: own[field].isel(point) for field in SHAPE_FIELDS}
            yield Series(quantity, stored.read_turn(attrs, name), shapes)


def _count_distinct(ranges: NDArray[np.float64]) -> int:
    """Count the ranges that a reader would see, over all values of the parameters."""
    known = np.isfinite(ranges).all(axis=-1)
    if not known.any():
        return 0
    shown = ranges[known]
    levels = np.rint((shown - shown.min()) / (np.ptp(shown) or 1) * _LEVELS)
    return len(np.unique(np.column_stack([*np.nonzero(known)[1:], levels]), axis=0))


def _not_enough() -> ValueError:
    return ValueError(
        "these results are not enough for a picture; call plot on all that attractors returned, "
        "or draw one field with xarray's own plot()"
    )
