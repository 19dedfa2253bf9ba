"""Fig. 6: the width of the period interval for 90,000 sines."""

import numpy as np
from matplotlib.colors import LogNorm

from benchmarks.paper.figures import log_map, panels
from benchmarks.paper.tools import Finding, bare_test, break_even_exponent, lengths
from periodicity._marker import crossing_intervals, mean_and_margin

NS = lengths(1000, 100_000, 300)
PERIODS = np.geomspace(np.e, 75 * np.pi, 300)


def run():
    sines = np.sin(2 * np.pi * np.arange(NS[-1]) / PERIODS[:, np.newaxis])
    results = [bare_test(sines[:, :n]) for n in NS]
    lower = np.array([result.period_lower for result in results])
    upper = np.array([result.period_upper for result in results])
    # Only the marker test's interval matters here; its verdict would take most of the time.
    estimates = [[mean_and_margin(crossing_intervals(x[:n])) for x in sines] for n in NS]
    mean, margin = np.moveaxis(estimates, -1, 0)
    folding, marker = (upper - lower) / PERIODS, 2 * margin / PERIODS

    figure, axes = panels(1, 3, height=3, sharex=True, sharey=True)
    log_map(axes[0], PERIODS, NS, folding, "width / τ, folding", norm=LogNorm(1e-10, 1e-2))
    log_map(axes[1], PERIODS, NS, marker, "width / τ, marker", norm=LogNorm(1e-10, 1e-2))
    ratios = marker / folding
    log_map(axes[2], PERIODS, NS, ratios, "marker / folding", norm=LogNorm(1e-6, 1e6), cmap="RdBu")
    axes[2].plot(NS ** (1 / 2.3), NS, "k--")
    axes[0].set_ylabel("n")
    for ax in axes:
        ax.set_xlabel("τ")

    held = np.count_nonzero((lower <= PERIODS) & (upper >= PERIODS))
    missed = ~(np.abs(mean - PERIODS) <= margin)
    short = NS[:, np.newaxis] < 10 * PERIODS
    exponent = break_even_exponent(PERIODS, NS, ratios)
    return figure, [
        Finding(
            "The folding interval always holds the true period",
            f"For {held:,} of {lower.size:,} sines",
            held == lower.size,
        ),
        Finding(
            "The marker interval misses it for 5,305 of 90,000 sines",
            f"For {missed.sum():,}: {missed[short].mean():.0%} of those with under ten periods,"
            f" {missed[~short].mean():.0%} of the others",
            0.5 <= missed.sum() / 5305 <= 2,
        ),
        Finding(
            "The two are equally wide near n = τ^2.3",
            f"Near n = τ^{exponent:.2f}",
            abs(exponent - 2.3) <= 0.2,
        ),
    ]
