"""Fig. 7: the least allowance with which a noisy sine complies with its period.

The paper draws the noise 200 times for each length.
"""

import numpy as np

import periodicity
from benchmarks.paper.figures import panels
from benchmarks.paper.tools import Finding, least

PERIOD = 200 * np.pi
LEVELS = np.geomspace(1e-12, 1e-2, 21)
REALISATIONS = {10**3: 50, 10**4: 50, 10**5: 20, 10**6: 5}


def least_allowance(sine, level, rng):
    x = sine + rng.uniform(0, level, sine.size)
    return least(
        lambda sigma: periodicity.complies(x, PERIOD, sigma=sigma),
        level / 100,
        10 * level,
        precision=1.01,
    )


def run():
    rng = np.random.default_rng(0)
    figure, ax = panels(height=3.6)
    onsets, shares = [], []
    for n, count in REALISATIONS.items():
        sine = np.sin(2 * np.pi * np.arange(n) / PERIOD)
        gap = np.sort(np.abs(np.diff(periodicity.fold(sine, PERIOD)[1])))[2]
        needed = np.array([[least_allowance(sine, nu, rng) for _ in range(count)] for nu in LEVELS])
        share = needed / LEVELS[:, np.newaxis]
        onsets.append(LEVELS[needed.any(axis=1)][0] / gap)
        shares.extend(share[20 * gap < LEVELS].ravel())

        low, median, high = np.percentile(share, [5, 50, 95], axis=1)
        (line,) = ax.semilogx(LEVELS, median, ".-", label=f"n = {n:,}")
        ax.fill_between(LEVELS, low, high, color=line.get_color(), alpha=0.25, linewidth=0)
        ax.axvline(gap, color=line.get_color(), linestyle=":")
    ax.set(xlabel="noise level ν", ylabel="least allowance / ν")
    figure.legend(loc="outside right upper")

    return figure, [
        Finding(
            "Noise has no effect up to about the fold's third-smallest step",
            f"It first has one at {min(onsets):.1f} to {max(onsets):.1f} times that step",
            min(onsets) > 0.5 and max(onsets) < 10,
        ),
        Finding(
            "Well above that, the least allowance is slightly below the noise level ν",
            f"From 20 times that step: a median of {np.median(shares):.2f} ν,"
            f" at most {max(shares):.2f} ν",
            np.median(shares) > 0.5 and max(shares) <= 1.01,
        ),
    ]
