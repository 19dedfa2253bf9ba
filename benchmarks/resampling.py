"""Count the runs with adaptive steps that get the right period once they are resampled.

Then show the grids that stiff sweeps get, and what those lose of the highest peaks.

python -m benchmarks.resampling [METHOD ...]
"""

import sys
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from periodicity import from_runs

METHODS = ("RK23", "RK45", "DOP853", "Radau", "BDF", "LSODA")
TOLERANCES = {"Default tolerances": {}, "`rtol=1e-7`, `atol=1e-9`": {"rtol": 1e-7, "atol": 1e-9}}
LARGEST_ERROR = 0.01


class System(NamedTuple):
    slope: Callable
    start: list
    duration: float
    period: float


def van_der_pol(mu):
    return lambda t, y: (y[1], mu * (1 - y[0] ** 2) * y[1] - y[0])


def fitzhugh_nagumo(t, y):
    return y[0] - y[0] ** 3 / 3 - y[1] + 0.5, 0.08 * (y[0] + 0.7 - 0.8 * y[1])


def brusselator(t, y, b=3):
    return 1 + y[0] ** 2 * y[1] - (b + 1) * y[0], b * y[0] - y[0] ** 2 * y[1]


def reactor(t, y, damkoehler):
    rate = damkoehler * (1 - y[0]) * np.exp(y[1])
    return rate - y[0], 22 * rate - 4 * y[1]


def roessler(t, y):
    return -y[1] - y[2], y[0] + 0.2 * y[1], 0.2 + y[2] * (y[0] - 3.5)


def duffing(t, y):
    return y[1], -0.3 * y[1] - y[0] - y[0] ** 3 + np.cos(1.2 * t)


SYSTEMS = {
    "van der Pol, μ = 1": System(van_der_pol(1), [2, 0], 130, 6.66329),
    "van der Pol, μ = 10": System(van_der_pol(10), [2, 0], 300, 19.0784),
    "FitzHugh–Nagumo": System(fitzhugh_nagumo, [0, 0], 700, 39.474),
    "Brusselator": System(brusselator, [1, 1], 140, 7.15692),
    "Rössler": System(roessler, [1, 1, 0], 300, 11.545),
    "Duffing": System(duffing, [0, 0], 160, 2 * np.pi / 1.2),
}
STIFF_SWEEPS = {
    "Brusselator, b from 1.5 to 20": (brusselator, np.linspace(1.5, 20, 20), 1500),
    "Igniting reactor": (reactor, np.linspace(0.05, 0.1, 20), 100),
}


def miss(run, period):
    """Say what the first variable got instead of its period, or return None."""
    result = from_runs(run).isel(variable=0).periodicity.classify(transient="auto")
    ratio = result.period.item() / period
    if np.isnan(ratio):
        return result.status.item()
    return None if abs(ratio - 1) < LARGEST_ERROR else f"{ratio:.2f} times the period"


def misses(method, tolerances):
    """Return them by system: for a spline through the steps, and for the dense output."""
    by_spline, by_dense_output = {}, {}
    for name, (slope, start, duration, period) in SYSTEMS.items():
        solution = solve_ivp(slope, (0, duration), start, method, dense_output=True, **tolerances)
        by_spline[name] = miss((solution.t, solution.y), period)
        by_dense_output[name] = miss(solution, period)
    return [{name: m for name, m in found.items() if m} for found in (by_spline, by_dense_output)]


def stiff_sweep(slope, values, duration):
    """Return the cells of its row in the table."""
    runs = [
        solve_ivp(slope, (0, duration), [0.1, 0.1], "LSODA", args=[value], rtol=1e-7, atol=1e-9)
        for value in values
    ]
    sweep = from_runs(runs)
    highest = np.array([run.y.max(axis=1) for run in runs])
    loss = (highest - sweep.max("time").values) / [np.ptp(run.y, axis=1) for run in runs]
    regimes = Counter(sweep.periodicity.describe(joint="variable", progress=False).regime.values)
    return (
        f"{sum(run.y.size for run in runs):,}",
        f"{sweep.size:,}",
        f"{loss.max():.2%}",
        ", ".join(f"{count} {regime}".replace("_", " ") for regime, count in regimes.items()),
    )


def main(methods):
    headings = [f"{name}{way}" for name in TOLERANCES for way in ("", ", dense output")]
    print("| Method |", " | ".join(headings), "|\n|---|" + "--:|" * len(headings))
    notes = []
    for method in methods:
        cells = [
            found for tolerances in TOLERANCES.values() for found in misses(method, tolerances)
        ]
        counts = (f"{len(SYSTEMS) - len(found)} of {len(SYSTEMS)}" for found in cells)
        print(f"| `{method}` |", " | ".join(counts), "|")
        for heading, found in zip(headings, cells, strict=True):
            notes += [f"- {method}; {heading}; {name}: {what}" for name, what in found.items()]
    print("", *notes, sep="\n")

    print("\n| Sweep | Values before | After | Lost height | Regimes |\n|---|--:|--:|--:|---|")
    for name, sweep in STIFF_SWEEPS.items():
        print(f"| {name} |", " | ".join(stiff_sweep(*sweep)), "|")


if __name__ == "__main__":
    main(sys.argv[1:] or METHODS)
