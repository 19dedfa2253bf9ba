"""Appendix C: the run time against the length and against the largest period."""

import timeit

import numpy as np

from benchmarks.paper.figures import panels
from benchmarks.paper.tools import Finding, bare_test, lengths

NS = lengths(10**4, 10**7, 10)
MAX_PERIODS = lengths(100, 490_000, 12)
PERIODS = np.geomspace(2 * np.pi, 100 * np.pi, 5)


def seconds(x, **options):
    return min(timeit.repeat(lambda: bare_test(x, workers=1, **options), number=1, repeat=5))


def exponent(sizes, times):
    """Fit a power law to the larger sizes, where the cost of the call itself has faded."""
    half = len(sizes) // 2
    return np.polyfit(np.log(sizes[half:]), np.log(times[half:]), 1)[0]


def run():
    sines = [np.sin(2 * np.pi * np.arange(NS[-1]) / period) for period in PERIODS]
    by_length = [np.mean([seconds(x[:n]) for x in sines]) for n in NS]
    time = np.arange(10**6)
    two_sines = np.sin(time / 10) + np.sin(time / np.sqrt(200))
    by_period = [seconds(two_sines, max_period=period) for period in MAX_PERIODS]

    figure, (left, right) = panels(1, 2, sharey=True)
    left.loglog(NS, by_length, "o-")
    left.set(title="sines", xlabel="n", ylabel="seconds")
    right.loglog(MAX_PERIODS, by_period, "o-")
    right.set(title="two incommensurate sines, n = 1,000,000", xlabel="largest period")

    in_length, in_period = exponent(NS, by_length), exponent(MAX_PERIODS, by_period)
    return figure, [
        Finding(
            "For a periodic series, the time is linear in n",
            f"It grows with the power {in_length:.1f}",
            abs(in_length - 1) <= 0.3,
        ),
        Finding(
            "Otherwise it is quadratic in the largest period",
            f"It grows with the power {in_period:z.1f}",
            abs(in_period - 2) <= 0.3,
        ),
    ]
