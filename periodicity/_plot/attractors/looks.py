"""The colour of each attractor, and the words that say what it is."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from periodicity._plot.attractors.found import Found
from periodicity._plot.paint import REGIME_STYLES, RHYTHM_COLOURS, Style
from periodicity._plot.scales import as_numbers
from periodicity._plot.style import Entries, swatch
from periodicity._sweeps.rhythms import RHYTHM_FIELDS, Rhythms
from periodicity._xarray.quantities import strip_units

# Each further colour is as far as can be from those before it, and from grey. No thirty colours
# are told apart at a glance, so the pictures also write the numbers.
COLOURS = (
    *RHYTHM_COLOURS,
    "#2C009B", "#00BC43", "#C8E900", "#FF9BA6", "#9059E9", "#856490",
    "#900037", "#C843B1", "#A65900", "#599BFF", "#004300", "#59164E",
    "#FF599B", "#006485", "#F4BCFF", "#00376F", "#642CBC", "#00BCB1",
)  # fmt: skip
ESCAPED = Style("escaped", "#E3E3E3")
OTHERS = Style("other attractors", "#A3A3A3")
OPEN = Style("open", "#444444")
_MOST_STAGES = 3  # of a branch that the legend names


def styles_of(found: Found) -> list[Style]:
    """Return the style of each outcome. Its name is the attractor's number.

    A colour goes with the number, so that it stays the same in every selection of the result.
    """
    each = tuple(range(1, found.regimes.ndim))
    exists, escapes = found.exists.any(axis=each), (found.regimes == "diverging").any(axis=each)
    numbers = found.numbers.tolist()
    shown = sorted(found.numbers[exists].tolist())[: len(COLOURS)]
    spare = (colour for number, colour in enumerate(COLOURS) if number not in shown)
    colours = {n: COLOURS[n] if n < len(COLOURS) else next(spare) for n in shown}
    styles = [ESCAPED if is_escape else OTHERS for is_escape in escapes]
    for place, words in enumerate(_descriptions(found)):
        if (number := numbers[place]) in colours:
            styles[place] = Style(str(number), colours[number], legend=f"{number}: {words}")
    return [*styles, OTHERS, OPEN]


def shares_by_style(
    styles: list[Style], shares: NDArray[np.float64]
) -> dict[Style, NDArray[np.float64]]:
    """Add up the outcomes that look alike. The attractors come first, and then the neutral ones."""
    order = [*(style for style in styles if style.legend), OTHERS, ESCAPED, OPEN]
    return {one: shares[[style == one for style in styles]].sum(axis=0) for one in order}


def legend_of(styles: list[Style], shares: NDArray[np.float64], *, with_shares: bool) -> Entries:
    """List the attractors, and then the neutral outcomes of which `shares` has any."""
    totals = {style: own.sum() for style, own in shares_by_style(styles, shares).items()}
    return [
        (swatch(style.fill), (style.legend or style.name) + with_shares * f" ({_percent(share)})")
        for style, share in totals.items()
        if style.legend or share
    ]


def _percent(share: float) -> str:
    """With enough digits to show a share that is nearly nothing, or nearly all."""
    least = min(share, 1 - share)
    decimals = max(1, -math.floor(math.log10(100 * least))) if least > 1e-12 else 0
    return f"{share:.{decimals}%}"


def _descriptions(found: Found) -> list[str]:
    fields = {f: found.arranged(found.fields[f]) for f in RHYTHM_FIELDS if f in found.fields}
    rhythms = Rhythms(found.attrs, fields)
    periods, units = as_numbers(fields["period"], strip_units(found.fields["period"])[1])

    def name(regime: str, cycles: int, beats: int) -> str:
        if regime != "periodic" or (cycles <= 1 and not beats):
            return REGIME_STYLES[regime].name
        rhythm = rhythms.name(cycles, beats)
        return f"locked {rhythm}" if ":" in rhythm else rhythm

    descriptions = []
    for place, exists in enumerate(found.exists):
        columns = (a[place, ...][exists] for a in (rhythms.regime, rhythms.cycles, rhythms.beats))
        stages = list(dict.fromkeys(map(name, *(column.tolist() for column in columns))))
        if len(stages) > _MOST_STAGES:
            stages = [*stages[: _MOST_STAGES - 1], *_and_more(stages[_MOST_STAGES - 1 :])]
        if not found.sizes and rhythms.regime[place] == "periodic" and not rhythms.beats[place]:
            period = f"period {periods[place]:.4g} {units or ''}".rstrip()
            stages = [period, *stages] if rhythms.cycles[place] > 1 else [period]
        if len(found.sizes) > 1:  # Nothing else in that picture shows what the attractor is.
            stages += _usual_range(found, place)
        descriptions.append(", ".join(stages))
    return descriptions


def _usual_range(found: Found, place: int) -> list[str]:
    series, ranges = found.most_telling
    known = ranges[place][np.isfinite(ranges[place]).all(axis=-1)]
    if not known.size:
        return []
    # Rounding errors around 0 would take two digits too.
    scale = np.nanmax(np.abs(ranges))
    levels = (0 if abs(level) < 1e-3 * scale else level for level in np.median(known, axis=0))
    texts = dict.fromkeys(f"{level:.3g}".replace("-", "−") for level in levels)
    return [f"{series.quantity} ≈ {' to '.join(texts)}"]


def _and_more(stages: list[str]) -> list[str]:
    """The many periods of a cascade must not hide that it ends in chaos."""
    regimes = {style.name for style in REGIME_STYLES.values()}
    return ["…", *(stage for stage in stages if stage in regimes)]
