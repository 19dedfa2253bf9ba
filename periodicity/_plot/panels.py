"""What one picture shows: the results of one variable, or of one joint verdict."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._plot.scales import Parameter, as_numbers, name_of
from periodicity._plot.style import label
from periodicity._sweeps.changes import SIMULATED
from periodicity._xarray import stored
from periodicity._xarray.groups import UNNAMED
from periodicity._xarray.quantities import strip_units


@dataclass(frozen=True)
class Panel:
    """One verdict or description over a sweep, with the data and coordinates that it came from."""

    ds: xr.Dataset
    results: dict[str, xr.Variable]
    """By field. What the user chose to colour by is there as "hue"."""
    point: dict[Hashable, int] = field(default_factory=dict)
    """Where a facet lies in the dimensions that it no longer has."""

    @property
    def is_described(self) -> bool:
        return "regime" in self.results

    @property
    def is_stroboscopic(self) -> bool:
        return "strobes" in self.results

    @property
    def skipped(self) -> NDArray[np.bool_]:
        """The cells that `explore` filled in from their neighbours, in the order of `arranged`."""
        if SIMULATED not in self.results:
            return np.zeros(tuple(self.sizes.values()), bool)
        return np.asarray(as_numbers(self.arranged(SIMULATED), None)[0] == 0)

    @property
    def sizes(self) -> Mapping[Hashable, int]:
        return self.results["status"].sizes

    @cached_property
    def parameters(self) -> list[Parameter]:
        return [Parameter.of(self.ds, dim, size) for dim, size in self.sizes.items()]

    def arranged(self, name: str) -> NDArray[Any]:
        """Return a result in the order of the parameters, with any other dimensions last."""
        variable = strip_units(self.results[name])[0]
        values = variable.set_dims({**self.sizes, **variable.sizes}).to_numpy()
        return np.asarray(values[np.ix_(*(parameter.order for parameter in self.parameters))])

    def word(self, name: str) -> str:
        """Return a result of one series that is text."""
        return str(self.results[name].to_numpy())

    def squeezed(self) -> Panel:
        return Panel(self.ds, {name: v.squeeze() for name, v in self.results.items()})

    def facet(self, point: dict[Hashable, int]) -> Panel:
        results = {f: v.isel(point, missing_dims="ignore") for f, v in self.results.items()}
        return Panel(self.ds, results, point)

    @property
    def place(self) -> str:
        return place_of(self.ds, self.point)

    @property
    def quantity(self) -> str:
        """The label of an axis that shows the first variable, or that of stored extrema."""
        shown = next(
            self.results[f] for f in ("extrema", "strobes", "minimum") if f in self.results
        )
        name = (stored.read_names(shown.attrs, "periodicity_variables") or [UNNAMED])[0]
        attrs = self.ds.variables[name].attrs if name in self.ds.data_vars else {}
        units = strip_units(shown)[1]
        return label("value" if name == UNNAMED else name, attrs, units)

    @property
    def attrs(self) -> dict[Any, Any]:
        return self.results["status"].attrs

    @property
    def variables(self) -> list[str]:
        return stored.read_names(self.attrs, "periodicity_variables") or [UNNAMED]

    @property
    def period_units(self) -> str | None:
        return strip_units(self.results["period"])[1]

    @property
    def title(self) -> str:
        names = [name for name in self.variables if name != UNNAMED]
        title = ", ".join(names) if len(names) <= 4 else f"{len(names)} variables"
        if across := stored.read_names(self.attrs, "joint_dims"):
            return f"{title} jointly across {', '.join(across)}".lstrip()
        return f"{title} jointly" if len(names) > 1 else title


def place_of(ds: xr.Dataset, point: Mapping[Hashable, int]) -> str:
    values = {d: strip_units(ds[d].variable[i]) for d, i in point.items()}
    return ", ".join(
        f"{d} = {name_of(value.to_numpy()[()])} {units or ''}".rstrip()
        for d, (value, units) in values.items()
    )


def facet_sizes(sweep: Mapping[Hashable, int], kept: int) -> dict[Hashable, int]:
    """Return all dimensions but the `kept` longest, in their order."""
    dims = sorted(sweep, key=sweep.__getitem__)[:-kept]
    return {dim: size for dim, size in sweep.items() if dim in dims}
