"""Fig. 5: the least deviation ε that the folding test (f) and the marker test (m) detect."""

import numpy as np
from matplotlib.colors import LogNorm

import periodicity
from benchmarks.paper.figures import log_map, panels
from benchmarks.paper.tools import (
    FAMILIES,
    Finding,
    bare_test,
    break_even_exponent,
    least,
    lengths,
)

NS = lengths(100, 100_000, 16)
PERIODS = np.geomspace(np.pi, 100 * np.pi, 20)
BREAK_EVEN_PERIODS = np.geomspace(2 * np.pi, 35 * np.pi, 40)


def least_deviations(signal, n, period):
    """Return the least ε for both tests, or NaN where the marker test has too few events."""
    if n < 7 * period:
        return np.nan, np.nan

    def folding_rejects(epsilon):
        return not bare_test(signal(epsilon, n, period), max_period=1.5 * period).periodic

    def marker_rejects(epsilon):
        return not periodicity.marker_test(signal(epsilon, n, period)).periodic

    return tuple(least(test, 1e-18, 1, stride=100) for test in (folding_rejects, marker_rejects))


def run():
    figure, axes = panels(2, 3, height=5, sharex=True, sharey=True)
    ratios = {}
    for row, (name, signal) in zip(axes, FAMILIES.items(), strict=True):
        grid = [[least_deviations(signal, n, period) for period in PERIODS] for n in NS]
        folding, marker = np.moveaxis(grid, -1, 0)
        ratios[name] = marker / folding
        for ax, values, test in (row[0], folding, "folding"), (row[1], marker, "marker"):
            log_map(ax, PERIODS, NS, values, f"{name}: least ε, {test}", norm=LogNorm(1e-16, 1e-2))
        title = f"{name}: marker / folding"
        log_map(row[2], PERIODS, NS, ratios[name], title, norm=LogNorm(1e-6, 1e6), cmap="RdBu")
        row[0].set_ylabel("n")
    axes[1, 2].plot(NS ** (1 / 2.4), NS, "k--")
    for ax in axes[1]:
        ax.set_xlabel("τ")
    for ax in axes.flat:
        ax.set_facecolor("gray")

    lower = ratios["Υ"][ratios["Υ"] > 0] > 1
    exponent = break_even_exponent(PERIODS, NS, ratios["Ψ"])
    return figure, [
        Finding(
            "For Υ, folding detects a lower ε everywhere, bar the marker test's false alarms",
            f"In {lower.sum()} of {lower.size} cases; {(ratios['Υ'] == 0).sum()} false alarms",
            lower.all(),
        ),
        Finding(
            "For Ψ, the tests break even near n = τ^2.4",
            f"Near n = τ^{exponent:.2f}",
            abs(exponent - 2.4) <= 0.2,
        ),
        _on_break_even_line(),
    ]


def _on_break_even_line():
    periods = BREAK_EVEN_PERIODS
    pairs = np.array([least_deviations(FAMILIES["Ψ"], round(tau**2.4), tau) for tau in periods])
    periods, deviations = np.repeat(periods, 2)[pairs.ravel() > 0], pairs[pairs > 0]
    slope, offset = np.polyfit(np.log(periods), np.log(deviations), 1)
    factor = np.median(deviations / (4.1 * periods**-5.3))
    return Finding(
        "There, ε is about 4.1 τ^−5.3",
        f"A fit to both tests gives {np.exp(offset):.2f} τ^−{-slope:.1f}; the median is"
        f" {factor:.2f} times the paper's",
        abs(slope + 5.3) <= 0.3 and 0.5 <= factor <= 2,
    )
