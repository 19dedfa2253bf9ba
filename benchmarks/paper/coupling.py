"""Fig. 10: the period of the FitzHugh–Nagumo pair against its coupling.

The paper has 100,000 samples from Fehlberg's method at a tolerance of 1e-5.
"""

from itertools import groupby

import numpy as np
from scipy.signal import find_peaks

from benchmarks.paper.figures import panels
from benchmarks.paper.tools import Finding, bare_test, cached
from periodicity import examples
from periodicity._marker import crossing_intervals

COUPLINGS = np.arange(1240, 2601, 4) / 10_000
HIGH = 0.6  # an oscillation that passes this value has a high amplitude
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@cached
def coupling_sweep(couplings):
    return examples.fitzhugh_nagumo(couplings, duration=20_000, transient=20_000).x.values


def mixed_mode(x, peaks):
    """Name one period as the paper does: 1² is one high oscillation, then two low ones."""
    high = list(x[find_peaks(x)[0][:peaks]] > HIGH)
    if not any(high):
        return ""
    high = max(high[shift:] + high[:shift] for shift in range(peaks))
    runs = [len(list(run)) for _, run in groupby(high)] + [0]
    return "".join(
        f"{highs}{str(lows).translate(SUPERSCRIPTS)}"
        for highs, lows in zip(runs[::2], runs[1::2], strict=False)
    )


def run():
    sweep = coupling_sweep(COUPLINGS)
    result = bare_test(sweep, sigma=1e-5)
    modes = np.array([mixed_mode(x, peaks) for x, peaks in zip(sweep, result.peaks, strict=True)])

    figure, (top, bottom) = panels(2, 1, height=5.5, sharex=True)
    for k, x in zip(COUPLINGS, sweep, strict=True):
        intervals = crossing_intervals(x - HIGH)
        top.plot(np.full(intervals.size, k), intervals, "k.", markersize=1)
    top.set(ylabel="time between\nhigh oscillations", ylim=(100, 800))
    bottom.semilogy(COUPLINGS, result.period, ".", markersize=4)
    without = COUPLINGS[~result.periodic]
    bottom.plot(without, np.full(without.size, 105), "|", label="no period")
    bottom.legend(loc="upper right")
    bottom.set(xlabel="coupling k", ylabel="period")
    regimes = [mode for mode in dict.fromkeys(modes[::-1]) if mode and np.sum(modes == mode) >= 3]
    primary = [mode for mode in regimes if len(mode) == 2 and mode[0] == "1"]
    for mode in regimes:
        middle = np.flatnonzero(modes == mode)[np.sum(modes == mode) // 2]
        point = COUPLINGS[middle], result.period[middle]
        offset = (0, -13) if mode in primary else (-5, 5)
        bottom.annotate(mode, point, offset, textcoords="offset points", ha="center")

    published = np.flatnonzero(COUPLINGS == 0.17)[0]
    secondary = [mode for mode in regimes if mode not in primary]
    return figure, [
        Finding(
            "At k = 0.17 the oscillation is 1², with a period of about 287",
            f"{modes[published]}, with {result.period[published]:.2f}",
            modes[published] == "1²" and round(result.period[published]) == 287,
        ),
        Finding(
            "The period separates primary and secondary regimes, with chaos between them",
            f"Primary {', '.join(primary)}; secondary {', '.join(secondary)}; no period for"
            f" {without.size} of {COUPLINGS.size} couplings",
            len(primary) >= 3 and len(secondary) >= 2 and not result.periodic.all(),
        ),
    ]
