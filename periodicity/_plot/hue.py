"""Find what the user chose to colour by."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import xarray as xr

from periodicity._engine.description import DETAIL_FIELDS
from periodicity._engine.messages import Either, Mention, Message, about
from periodicity._plot.panels import Panel
from periodicity._xarray import stored


def with_hue(panel: Panel, hue: Hashable | None, given: xr.Variable | None) -> Panel:
    if hue is None:
        return panel
    if all(size == 1 for size in panel.sizes.values()):
        raise ValueError(
            Message(
                Mention("hue"), " colours the runs of a sweep, but this is one series; leave it out"
            )
        )
    variable = panel.results.get(str(hue)) if given is None else given
    if variable is None:
        raise unknown_hue(hue, panel.results)
    if extra := [d for d, size in variable.sizes.items() if size > 1 and d not in panel.sizes]:
        cause = f"varies along {extra[0]!r}, so a run has more than one value"
        raise ValueError(about("hue", hue, f"{cause}; select or reduce along it first"))
    variable = variable.to_base_variable().copy(deep=False)
    variable.attrs = {"long_name": str(hue)} | variable.attrs
    return Panel(panel.ds, panel.results | {"hue": variable})


def unknown_hue(hue: Hashable, fields: Mapping[str, Any]) -> ValueError:
    if hue in DETAIL_FIELDS:
        details = Either("describe with details=True", "add --details")
        return ValueError(about("hue", hue, "is not among the results; ", details))
    names = ", ".join(name for name in fields if name not in ("extrema", "strobes", stored.STEP))
    remedy = f"pass one of {names}, or the name of a coordinate or variable over the sweep"
    return ValueError(about("hue", hue, f"is not among the results; {remedy}"))
