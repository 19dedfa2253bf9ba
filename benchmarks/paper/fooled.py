"""Fig. 8: the least noise that makes each test take the drifting cosine Ψ for periodic."""

import numpy as np

import periodicity
from benchmarks.paper.figures import panels
from benchmarks.paper.tools import Finding, bare_test, least

PERIODS = np.geomspace(1.3 * np.pi, 25 * np.pi, 60)


def least_noise(period, rng):
    n = round(period**2.4)
    drifting = periodicity.examples.rising_period(10 * 4.1 * period**-5.3, n, period)
    noise = rng.uniform(-0.5, 0.5, n)

    def folding_accepts(level):
        # The paper counts a series that is constant within the allowance as periodic.
        result = bare_test(drifting + level * noise, sigma=level, max_period=1.5 * period)
        return result.status in ("periodic", "constant")

    def marker_accepts(level):
        result = periodicity.marker_test(drifting + level * noise)
        return result.periodic and result.period < 1.5 * period

    # Folding is fooled by a narrow band of levels, which longer strides would skip.
    return [least(test, 1e-4, 1e6, stride=1.1) for test in (folding_accepts, marker_accepts)]


def run():
    rng = np.random.default_rng(0)
    folding, marker = np.transpose([least_noise(period, rng) for period in PERIODS])

    figure, ax = panels()
    for levels, style, label in (folding, "o", "folding, σ = ν"), (marker, "x", "marker"):
        ax.loglog(PERIODS[levels > 0], levels[levels > 0], style, label=label)
    ax.set(xlabel="τ", ylabel="least noise level ν that fools the test")
    ax.set_xticks([5, 10, 20, 50], ["5", "10", "20", "50"])
    ax.set_xticks([], minor=True)
    ax.legend()

    higher = np.count_nonzero(folding > marker)
    drop = np.argmax(folding < 3)
    return figure, [
        Finding(
            "In general it takes more noise to fool folding than the marker test",
            f"For {higher} of {PERIODS.size} periods; the median levels are"
            f" {np.median(folding):.2g} and {np.median(marker):.2g}",
            higher > 0.75 * PERIODS.size,
        ),
        Finding(
            "For folding, that level drops to about 0.5 near τ = 2π",
            f"It first drops at τ = {PERIODS[drop]:.0f}; from there on, the median is"
            f" {np.median(folding[drop:]):.1f}",
            np.pi <= PERIODS[drop] <= 4 * np.pi,
        ),
    ]
