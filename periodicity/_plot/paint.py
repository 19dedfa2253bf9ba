"""The colour of each run: by its regime, or by any field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps, colors, dates
from matplotlib.cm import ScalarMappable
from numpy.typing import NDArray

from periodicity._plot.panels import Panel
from periodicity._plot.scales import LOG_RATIO, as_numbers, name_of
from periodicity._plot.style import (
    INVALID_HATCH,
    PALETTE,
    STATUS_COLOURS,
    Entries,
    label,
    most_frequent,
    swatch,
)
from periodicity._sweeps.changes import SIMULATED
from periodicity._sweeps.rhythms import RHYTHM_FIELDS, Rhythms
from periodicity._xarray.quantities import strip_units


class Style(NamedTuple):
    name: str
    fill: str
    """The colour of an area."""
    ink: str | None = None
    """That of a dot, if the area's would be too pale."""
    hatch: str | None = None
    legend: str | None = None
    """What the legend says, if not the name."""


RHYTHM_COLOURS = (*PALETTE[:-1], "#FF6A13", "#83DCA7", "#663300", PALETTE[-1])
REGIME_STYLES = {
    "fixed_point": Style("fixed point", "#D3D9E0", "#66788C"),
    "periodic": Style("periodic", PALETTE[0]),
    "quasiperiodic": Style("quasiperiodic", "#FFF3B8", "#B8A07E"),
    "chaotic": Style("chaotic", "#111111"),
    "irregular": Style("irregular", "#8A96BA"),
    "diverging": Style("diverging", "#FFFFFF", hatch="\\\\\\"),
    "undecided": Style("undecided", "#A3A3A3"),
    "invalid": Style("invalid", "#FFFFFF", hatch=INVALID_HATCH["hatch"]),
}
_STATUS_STYLES = {
    "constant": Style("constant", STATUS_COLOURS["constant"], "#66788C"),
    "periodic": REGIME_STYLES["periodic"],
    "nearly_periodic": Style("nearly periodic", PALETTE[3]),
    "aperiodic": Style("aperiodic", STATUS_COLOURS["aperiodic"]),
    "invalid": REGIME_STYLES["invalid"],
}
_NAMED_STYLES = {"regime": REGIME_STYLES, "status": _STATUS_STYLES}
_COUNTS = ("peaks", "cycles", "locking")  # 0 means that they do not apply
_ERRORS = ("residual", "noise")  # They span many orders of magnitude, and may be 0.
_SKIPPED = Style("not simulated", "#EDEDED")
_UNSTYLED = -1
_SHADES = 64  # Dots are drawn shade by shade.


class ColourBar(NamedTuple):
    mappable: ScalarMappable
    label: str
    extend: str = "neither"
    has_dates: bool = False


@dataclass(frozen=True)
class Paint:
    """The colours of one panel's runs, in the order of its parameters."""

    codes: NDArray[np.intp]
    """Each run's place in `styles`. Runs without one are on the `bar`, or have been masked."""
    styles: Sequence[Style]
    values: NDArray[np.float64] | None = None
    bar: ColourBar | None = None

    @property
    def fills(self) -> NDArray[np.float64]:
        return self._colours([style.fill for style in self.styles])

    @property
    def inks(self) -> NDArray[np.float64]:
        return self._colours([style.ink or style.fill for style in self.styles])

    def _colours(self, table: list[str]) -> NDArray[np.float64]:
        rgba: NDArray[np.float64] = colors.to_rgba_array([*table, "none"])[self.codes]
        if self.bar is not None and self.values is not None:
            on_bar = np.isfinite(self.values)
            rgba[on_bar] = self.bar.mappable.to_rgba(self.values[on_bar])
        return rgba

    def entries(self, *, inked: bool, among: Any = ...) -> Entries:
        """Return the legend of the styles that occur."""
        codes = np.unique(self.codes[among])
        styles = {s.legend or s.name: s for s in (self.styles[c] for c in codes[codes >= 0])}
        return [
            (swatch((inked and style.ink) or style.fill, style.hatch), text)
            for text, style in styles.items()
        ]


def paint_panels(panels: Sequence[Panel]) -> list[Paint]:
    """Colour all panels alike: by their hue, or else by regime and rhythm."""
    if "hue" not in panels[0].results:
        return _by_regime(panels)
    hues = [panel.results["hue"] for panel in panels]
    field = hues[0].attrs.get("periodicity_field")
    arrays = [panel.arranged("hue") for panel in panels]
    values = np.concatenate([array.ravel() for array in arrays])
    skipped = np.concatenate([panel.skipped.ravel() for panel in panels])
    if field in _NAMED_STYLES:
        styles = _NAMED_STYLES[field]
        codes = _places(values, list(styles))
        codes = np.where(skipped & (codes < 0), len(styles), codes)
        return _shared_out(panels, codes, [*styles.values(), _SKIPPED])

    name = str(hues[0].attrs["long_name"])
    absent = Style(f"no {field or name}", "#FFFFFF", "#B8B8B8")
    if field in _COUNTS:
        values = np.where(values > 0, values, np.nan)
    is_discrete = field in _COUNTS or (values.dtype.kind in "iu" and field != SIMULATED)
    if values.dtype.kind not in "iufmM" or (is_discrete and _are_few(values)):
        is_blank = skipped & (field == "reason")
        codes = np.full(len(values), _UNSTYLED)
        codes[~is_blank], classes = pd.factorize(values[~is_blank], sort=values.dtype.kind != "O")
        texts = [name_of(value) for value in classes]
        legends = texts if field == "reason" else [f"{field or name} = {text}" for text in texts]
        ranked = _ranked(texts, legends, np.bincount(codes[codes >= 0]), "others")
        codes = np.where(codes < 0, len(ranked) + is_blank, codes)
        return _shared_out(panels, codes, [*ranked, absent, _SKIPPED])

    units = {strip_units(hue)[1] for hue in hues}
    has_dates = values.dtype.kind == "M"
    numbers, unit = (
        (dates.date2num(values), None)
        if has_dates
        else as_numbers(values, units.pop() if len(units) == 1 else None)
    )
    if field == SIMULATED:
        numbers = np.where(skipped, np.nan, numbers)
    mappable, extend = _colour_scale(numbers[np.isfinite(numbers)], field)
    bar = ColourBar(mappable, label(name, {}, unit), extend, has_dates)
    codes = np.where(np.isfinite(numbers), _UNSTYLED, skipped)
    return _shared_out(panels, codes, [absent, _SKIPPED], numbers, bar)


def _are_few(values: NDArray[Any]) -> bool:
    return len(np.unique(values[~np.isnan(values)])) <= len(RHYTHM_COLOURS)


def _places(values: NDArray[Any], names: list[str]) -> NDArray[np.intp]:
    return np.asarray(pd.Index(names).get_indexer(pd.Index(values.astype(str))))


def _shared_out(
    panels: Sequence[Panel],
    codes: NDArray[np.intp],
    styles: Sequence[Style],
    values: NDArray[np.float64] | None = None,
    bar: ColourBar | None = None,
) -> list[Paint]:
    paints, start = [], 0
    for panel in panels:
        status = panel.arranged("status")
        own, masked = slice(start, start + status.size), pd.isna(status)  # as by `where`
        numbers = (
            values
            if values is None
            else np.where(masked, np.nan, values[own].reshape(status.shape))
        )
        places = np.where(masked, _UNSTYLED, codes[own].reshape(status.shape))
        paints.append(Paint(places, styles, numbers, bar))
        start += status.size
    return paints


def _ranked(names: list[str], legends: list[str], counts: NDArray[Any], rest: str) -> list[Style]:
    """Give the frequent classes a colour each, and the rest one together."""
    styles = [Style(name, RHYTHM_COLOURS[-1], legend=rest) for name in names]
    frequent = most_frequent(counts, len(RHYTHM_COLOURS))
    for i, colour in zip(frequent, RHYTHM_COLOURS, strict=False):
        styles[i] = Style(names[i], colour, legend=legends[i])
    return styles


def _by_regime(panels: Sequence[Panel]) -> list[Paint]:
    regimes, rhythms_of_runs = [], []
    order: dict[str, tuple[float, int]] = {}
    for panel in panels:
        fields = {f: panel.arranged(f).ravel() for f in RHYTHM_FIELDS if f in panel.results}
        rhythms = Rhythms(panel.attrs, fields)
        regime, cycles, beats = rhythms.regime, rhythms.cycles, rhythms.beats
        periodic = regime == "periodic"
        if panel.is_stroboscopic:  # It has a branch for each beat, whatever lies between them.
            cycles = np.where(beats > 0, 0, cycles)
        inverse, pairs = pd.factorize(cycles[periodic] + 1j * beats[periodic])
        names = []
        for count, beat in ((int(pair.real), int(pair.imag)) for pair in pairs):
            in_beats = f"{beat} drive period{'' if beat == 1 else 's'}"
            names.append(in_beats if beat and panel.is_stroboscopic else rhythms.name(count, beat))
            order[names[-1]] = (beat, count)
        regimes.append(regime)
        rhythms_of_runs.append(np.array(names, dtype=str)[inverse])

    names = sorted(order, key=order.__getitem__)
    places = _places(np.concatenate(rhythms_of_runs), names)
    legends = [f"locked {name}" if ":" in name else name for name in names]
    ranked = _ranked(names, legends, np.bincount(places), "other periods")
    # In the legend, the rhythms stand for "periodic", with those that share a colour last.
    ranks = np.argsort([style.legend == "other periods" for style in ranked], kind="stable")
    fixed, _, *others = REGIME_STYLES.values()
    styles = [fixed, *(ranked[i] for i in ranks), *others]
    codes = _places(np.concatenate(regimes), list(REGIME_STYLES))
    periodic = codes == 1
    codes = np.where(codes > 1, codes + len(ranked) - 1, codes)
    codes[periodic] = 1 + np.argsort(ranks)[places]
    return _shared_out(panels, codes, styles)


def _colour_scale(values: NDArray[np.float64], field: str | None) -> tuple[ScalarMappable, str]:
    """Return the scale, and which of its ends stand for values beyond them."""
    half = np.linspace(0.25, 1, _SHADES // 2)
    if field == "rate" and values.size:
        # The sign of a rate is what matters, and a few very stable runs would use up the blues.
        sides = [np.abs(side) for side in (values[values < 0], values[values > 0])]
        fallback = np.abs(values).max() or 1.0
        low, high = (np.quantile(side, 0.95) if side.size else fallback for side in sides)
        shades = np.vstack([colormaps["Blues"](half[::-1]), colormaps["Oranges"](half)])
        norm = colors.TwoSlopeNorm(0, -low, high)
        return ScalarMappable(norm, colors.ListedColormap(shades)), "both"
    viridis, positive = colormaps["viridis"].resampled(_SHADES), values[values > 0]
    if field == SIMULATED:  # Without its palest end, so that a lone cell shows among skipped ones.
        viridis = colors.ListedColormap(colormaps["viridis"](np.linspace(0.85, 0, _SHADES)))
    if field in _ERRORS and 0 < positive.size < values.size and np.ptp(positive):
        logarithmic = colors.LogNorm(positive.min(), positive.max(), clip=True)
        return ScalarMappable(logarithmic, viridis), "min"
    low, high = (values.min(), values.max()) if values.size else (0.0, 1.0)
    if high - low <= 1e-9 * abs(high):  # Rounding is no pattern.
        low, high = low - 0.05 * (abs(low) or 1), high + 0.05 * (abs(high) or 1)
    scale = colors.LogNorm if 0 < LOG_RATIO * low < high else colors.Normalize
    return ScalarMappable(scale(low, high), viridis), "neither"
