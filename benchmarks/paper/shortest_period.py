"""Fig. 4: the shortest period with which the drifting cosines comply."""

import numpy as np
from matplotlib.colors import LogNorm

from benchmarks.paper.figures import log_map, panels
from benchmarks.paper.tools import FAMILIES, Finding, bare_test, lengths

PERIOD = 20 * np.pi
NS = lengths(200, 20_000, 60)
EPSILONS = np.geomspace(1e-13, 1e-2, 67)


def run():
    figure, axes = panels(1, 2, height=3.6, sharey=True)
    n, epsilon = np.meshgrid(NS, EPSILONS)
    slight, strong = epsilon * n**3.0 <= 100, epsilon * n > 0.01
    true, none, edges = {}, {}, {}
    for ax, (name, signal) in zip(axes, FAMILIES.items(), strict=True):
        periods = np.transpose(
            [bare_test(signal(EPSILONS, size, PERIOD), max_period=size - 1).period for size in NS]
        )
        found = np.abs(periods / PERIOD - 1) < 0.05
        true[name] = found[slight].mean()
        none[name] = np.isnan(periods[strong]).mean()
        edges[name] = np.median(EPSILONS[found.argmin(axis=0)] * NS**3.0)

        log_map(ax, NS, EPSILONS, periods, f"{name}: shortest period", norm=LogNorm(50, NS[-1]))
        ax.plot(NS, 100 / NS**3.0, "w-", label="εn³ = 100")
        ax.plot(NS, 0.01 / NS, "r--", label="εn = 0.01")
        ax.set(xlabel="n", facecolor="black")
    axes[0].set_ylabel("ε")
    axes[0].legend(loc="lower left", facecolor="silver")

    return figure, [
        Finding(
            "The true period is found for εn³ up to about 100",
            f"In {true['Υ']:.0%} (Υ) and {true['Ψ']:.0%} (Ψ) of those cases; it is first lost at"
            f" a median εn³ of {edges['Υ']:.0f} and {edges['Ψ']:.0f}",
            min(true.values()) > 0.9 and all(10 < edge < 1000 for edge in edges.values()),
        ),
        Finding(
            "Mostly no period is found for εn above 0.01",
            f"None in {none['Υ']:.0%} (Υ) and {none['Ψ']:.0%} (Ψ) of those cases",
            min(none.values()) > 0.5,
        ),
    ]
