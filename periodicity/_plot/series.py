"""One series with its onset, beside its fold or the evidence for its regime."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from numpy.typing import NDArray

from periodicity._engine.angles import within_one_turn
from periodicity._plot.paint import REGIME_STYLES
from periodicity._plot.panels import Panel
from periodicity._plot.planning import described_again
from periodicity._plot.reasons import draw_reason, is_approaching_a_cycle, reason_in_words
from periodicity._plot.scales import as_numbers, show_dates
from periodicity._plot.spikes import leave_off_scale, spike_length
from periodicity._plot.style import (
    PALETTE,
    PLAIN,
    Entries,
    add_legend,
    count_peaks,
    label,
    set_captioned_title,
)
from periodicity._xarray.groups import UNNAMED, series_names
from periodicity._xarray.quantities import strip_units
from periodicity._xarray.stored import read_turn
from periodicity._xarray.time_scale import TimeScale

_MOST_LINE_POINTS = 100_000
_MOST_FOLD_POINTS = 20_000
_MOST_INFERRED_PERIODS = 30  # The phase of a noisy cycle wanders, which would smear a longer fold.
_INFERRED_DIGITS = 4  # of a period without bounds
_PHASE: dict[str, Any] = {"xlim": (-0.03, 1.03), "xlabel": "phase"}
_LINE: dict[str, Any] = {"linewidth": 0.8}
_DOTS: dict[str, Any] = {"linestyle": "none", "marker": ".", "markersize": 3}


class Curve(NamedTuple):
    """One real series, in the order of time."""

    name: str
    quantity: str
    values: NDArray[Any]
    turn: float | None


def draw_series(panel: Panel, dim: Hashable, ax: Axes, beside: Axes) -> None:
    scale = TimeScale.of(panel.ds, dim, panel.attrs.get("dt"))
    times = scale.times(np.arange(scale.size, dtype=np.float64))
    positions = _show_time(panel, dim, scale, times, ax)
    curves = list(itertools.islice(_curves(panel, dim, scale.descending), len(PALETTE) + 1))
    curves, surplus = curves[: len(PALETTE)], curves[len(PALETTE) :]
    described = described_again(panel)
    if "reason" in panel.results:
        described = Panel(panel.ds, described.results | panel.results)
    regime, status = described.word("regime"), panel.word("status")
    starts = [spike_length(c.values, at_rest=regime == "fixed_point") for c in curves]

    is_strict = status in ("periodic", "nearly_periodic") and _period(panel, scale) > 0
    has_period = is_strict or regime == "periodic"
    folded = panel if is_strict or not has_period else described
    onset = _onset(folded, times)
    _draw_curves(curves, positions, onset, bool(panel.attrs["discrete"]), ax)
    summary = status.replace("_", " ")
    if is_strict:
        summary += f", period {_period_text(panel, None)}"
    elif has_period:
        is_proven = described.word("status") == "periodic"
        summary += " at first, then" if is_proven else ", but near a cycle of"
        summary += f" period {_period_text(described, _INFERRED_DIGITS)}"
    if surplus:
        summary += f" (first {len(PALETTE)} series)"
    off_scale = leave_off_scale(ax, [curve.values for curve in curves], starts)
    set_captioned_title(ax, panel.title, summary, caption=off_scale)

    title = None
    if not has_period or (not is_strict and is_approaching_a_cycle(described)):
        rest = slice(starts[0], None)
        title = draw_reason(described, positions[rest], curves[0].values[rest], ax, beside)
    names_regime = title is not None or (has_period and regime == "periodic")
    if title is None and has_period:
        period = _period(folded, scale)
        most = _MOST_FOLD_POINTS if is_strict else math.ceil(_MOST_INFERRED_PERIODS * period)
        for curve, colour in zip(curves, PALETTE, strict=False):
            _draw_fold(curve, period, max(onset or 0, *starts), most, colour, beside)
        beside.set(**_PHASE)
        title = f"fold: {_fold_text(folded)}"
    elif title is None:
        note = f"{status}:\nno period to fold at"
        beside.text(0.5, 0.5, note, ha="center", va="center", transform=beside.transAxes)
        beside.set(**_PHASE, yticks=[])
    reason = reason_in_words(described, with_regime=not names_regime)
    set_captioned_title(beside, title or "", caption=reason)


def _draw_curves(
    curves: list[Curve], positions: NDArray[np.float64], onset: int | None, discrete: bool, ax: Axes
) -> None:
    entries: Entries = []
    for (name, _, values, _), colour in zip(curves, PALETTE, strict=False):
        shown, style = _outline(values), _DOTS if discrete else _LINE
        (line,) = ax.plot(positions[shown], values[shown], color=colour, **style)
        if len(curves) > 1:
            entries.append((line, name))
    if onset is not None:
        ax.axvspan(positions[0], positions[onset], color="#E6E6E6", linewidth=0, zorder=0)
        entries.append((ax.axvline(positions[onset], color="#444444", linestyle="--"), "onset"))
    if len(quantities := {curve.quantity for curve in curves}) == 1:
        ax.set_ylabel(quantities.pop(), **PLAIN)
    ax.margins(x=0)
    add_legend(ax, entries, inside=True)


def _period(panel: Panel, scale: TimeScale) -> float:
    """In samples, or NaN."""
    return float(scale.to_numbers(panel.results["period"], "period")) / scale.step


def _onset(panel: Panel, times: NDArray[Any]) -> int | None:
    if "onset" not in panel.results or np.isnan(onset := panel.results["onset"].to_numpy()):
        return None
    return int(np.abs(times - onset).argmin())


def _draw_fold(curve: Curve, period: float, first: int, most: int, colour: str, ax: Axes) -> None:
    values = within_one_turn(curve.values, curve.turn) if curve.turn else curve.values
    count = max(min(most, _MOST_FOLD_POINTS), 2 * math.ceil(period))
    samples = first + np.flatnonzero(~np.isnan(values[first:]))[-count:]  # NaN may pad the end.
    phases = np.round(samples / period, 9) % 1
    size = 5 if len(np.unique(phases.round(2))) <= 32 else 2
    ax.plot(phases, values[samples], "o", ms=size, mew=0, color=colour, rasterized=True)


def _fold_text(panel: Panel) -> str:
    if not panel.is_described:
        return count_peaks(int(panel.results["peaks"]))
    return REGIME_STYLES[panel.word("regime")].name if panel.results["settled"] else "not settled"


def _period_text(panel: Panel, digits: int | None) -> str:
    """Return the period with its units, and with no more digits than its bounds support."""
    fields = [f for f in ("period", "period_lower", "period_upper") if f in panel.results]
    values = np.array([panel.results[field].to_numpy() for field in fields])
    numbers, units = as_numbers(values, panel.period_units)
    spread = max(np.ptp(numbers) / numbers[0], 1e-7)
    digits = max(3, digits or math.ceil(-math.log10(spread)), len(f"{numbers[0]:.0f}"))
    return f"{numbers[0]:.{min(digits, 8)}g} {units or ''}".rstrip()


def _show_time(
    panel: Panel, dim: Hashable, scale: TimeScale, times: NDArray[Any], ax: Axes
) -> NDArray[np.float64]:
    """Label the time axis, and return where on it the samples lie."""
    attrs = panel.ds.variables[dim].attrs if dim in panel.ds.coords else {}
    if times.dtype.kind == "M":
        show_dates(ax.xaxis)
        ax.set_xlabel(label(dim, attrs, None), **PLAIN)
        return np.asarray(dates.date2num(times))
    positions, units = as_numbers(times, scale.units)
    if scale.calendar == "cftime":
        units = f"{units} since {min(panel.ds.variables[dim].to_numpy()[[0, -1]])}"
    ax.set_xlabel(label(dim, attrs, units), **PLAIN)
    return positions


def _curves(panel: Panel, dim: Hashable, descending: bool) -> Iterator[Curve]:
    ds = panel.ds
    for name in series_names(ds, dim):
        if str(name) not in panel.variables:
            continue
        variable, units = strip_units(ds.variables[name])
        title = "" if name == UNNAMED else str(name)
        quantity = label(title, ds.variables[name].attrs, units)
        across = {d: size for d, size in variable.sizes.items() if d != dim}
        for index in np.ndindex(*across.values()):
            point = dict(zip(across, index, strict=True))
            values = variable[point].to_numpy()[:: -1 if descending else 1]
            where = [f"{d}={ds[d].to_numpy()[i]}" for d, i in point.items() if across[d] > 1]
            text = " ".join([title, *where]).strip()
            if values.dtype.kind == "c":
                yield Curve(f"Re {text}", quantity, values.real, None)
                yield Curve(f"Im {text}", quantity, values.imag, None)
            else:
                yield Curve(text, quantity, values, read_turn(panel.attrs, name))


def _outline(values: NDArray[Any]) -> NDArray[np.intp]:
    """Return the samples to draw: of a long series, the extremes of each short stretch."""
    if len(values) <= _MOST_LINE_POINTS:
        return np.arange(len(values))
    width = len(values) // (_MOST_LINE_POINTS // 10)
    whole = len(values) // width * width
    stretches, starts = values[:whole].reshape(-1, width), np.arange(0, whole, width)
    extremes = (starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1))
    return np.unique(np.concatenate([*extremes, np.arange(whole, len(values))]))
