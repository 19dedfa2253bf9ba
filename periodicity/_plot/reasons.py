"""Show why one series has its regime: in words, and by its decay, growth or return map."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import DateLocator
from numpy.typing import NDArray
from scipy.signal import find_peaks

from periodicity._engine.angles import within_one_turn
from periodicity._engine.description import APPROACHING
from periodicity._plot.paint import REGIME_STYLES
from periodicity._plot.panels import Panel
from periodicity._plot.scales import show_dates
from periodicity._plot.style import PALETTE, PLAIN
from periodicity._xarray.stored import read_turn

_MOST_POINTS = 2000
_FEWEST_RETURNS = 4
_LONGEST_LAG = 64
_LARGE = 0.15  # A peak that stands out by this share of the range is not one of 5% noise.
_MOST_RIPPLES = 0.2  # Up to this share of the maxima, their interpolated heights are worth more.
_LEAST_SPAN = 10  # of an envelope's axis, so that a level one looks level
_LAST_SHOWN = 0.95  # of an envelope. With few samples to come, that of noise would seem to fall.


def reason_in_words(described: Panel, *, with_regime: bool) -> str:
    regime, reason = described.word("regime"), described.word("reason")
    return f"{REGIME_STYLES[regime].name if with_regime else 'reason'}: {reason}"


def is_approaching_a_cycle(described: Panel) -> bool:
    return described.word("reason") == APPROACHING and not described.results["settled"]


def draw_reason(
    described: Panel, times: NDArray[np.float64], values: NDArray[Any], main: Axes, ax: Axes
) -> str | None:
    """Draw the evidence in the first series of the panel, if there is any, and return its title."""
    values = values.astype(np.float64)
    finite = np.isfinite(values)
    if not finite.any() or values[finite].min() == values[finite].max():
        return None
    found = {name: v.to_numpy() for name, v in described.results.items()}
    regime = str(found["regime"])
    values, times = values[finite], times[finite]
    turn = read_turn(described.attrs, described.variables[0])
    if regime in ("fixed_point", "diverging"):
        if regime == "diverging":
            title, name = "growth", "distance from the start"
            envelope = np.maximum.accumulate(np.abs(values - values[0]))
        else:
            title, name = "decay", "distance from the limit"
            offsets = values - found["minimum"].flat[0]
            envelope = _falling_envelope(
                np.abs(within_one_turn(offsets, turn) if turn else offsets)
            )
        shown = np.flatnonzero(envelope > 0)[:: len(envelope) // _MOST_POINTS + 1]
        if len(shown) < 2:
            return None
        ax.semilogy(times[shown], envelope[shown], color=PALETTE[0])
        low, high = ax.get_ylim()
        if high / _LEAST_SPAN < low:
            ax.set_ylim(high / _LEAST_SPAN, high * 1.5)
        if isinstance(main.xaxis.get_major_locator(), DateLocator):
            show_dates(ax.xaxis)
        ax.set_xlabel(main.get_xlabel(), **PLAIN)
        ax.set_ylabel(name)
        return f"{title}: {REGIME_STYLES[regime].name}"

    returns = found["extrema"].flat[0]["maxima"]
    returns = returns[np.isfinite(returns)]
    if not turn and (resolution := float(found["resolution"])) > 0:
        returns = _without_ripples(returns, values[len(values) // 2 :], resolution)
    if len(returns) < _FEWEST_RETURNS:
        return None
    name = "value" if described.attrs["discrete"] else "maximum"
    if regime == "periodic":
        return "decay: towards a cycle" if _draw_approach(returns, name, ax) else None
    size = 4 if len(returns) < 100 else 2
    ax.plot(returns[:-1], returns[1:], "o", ms=size, mew=0, color=PALETTE[0])
    ax.axline((returns[0], returns[0]), slope=1, color="#BBBBBB", linewidth=0.8, zorder=0)
    ax.set(xlabel=name, ylabel=f"next {name}")
    return f"return map: {REGIME_STYLES[regime].name}"


def _falling_envelope(distance: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the largest distance that is still to come, up to the last peak of a ring-down."""
    envelope = np.maximum.accumulate(distance[::-1])[::-1]
    inner = distance[1:-1]
    peaks = 1 + np.flatnonzero((inner > distance[:-2]) & (inner >= distance[2:]))
    is_ringing = peaks.size and peaks[-1] > len(distance) / 2
    return (
        envelope[: min(peaks[-1] + 1, int(_LAST_SHOWN * len(envelope)))] if is_ringing else envelope
    )


def _without_ripples(
    maxima: NDArray[np.float64], values: NDArray[np.float64], resolution: float
) -> NDArray[np.float64]:
    """Return only the large peaks if many maxima are ripples, which would hide their order."""
    reach = min(4 * resolution + 3, len(values) + 3)
    # Rounding makes twin tips, which would both count. A slight tilt prefers one.
    tilted = values - values.min() + np.linspace(0, 1e-6 * np.ptp(values), len(values))
    peaks, shapes = find_peaks(tilted, prominence=0, wlen=int(reach))
    large = peaks[shapes["prominences"] > _LARGE * np.ptp(values)]
    if _FEWEST_RETURNS <= len(large) < (1 - _MOST_RIPPLES) * len(peaks):
        return values[large[-_MOST_POINTS:]]
    return maxima


def _draw_approach(returns: NDArray[np.float64], name: str, ax: Axes) -> bool:
    """Draw how much each return differs from its like in the cycle before, if it does."""
    lags = range(1, min(len(returns) // 3, _LONGEST_LAG) + 1)
    changes = min((np.abs(returns[lag:] - returns[:-lag]) for lag in lags), key=np.mean)
    if not changes.any():
        return False
    ax.semilogy(np.where(changes > 0, changes, np.nan), "o", ms=2, mew=0, color=PALETTE[0])
    ax.set(xlabel=f"number of the {name}", ylabel="change in one period")
    return True
