"""Known bifurcations along one parameter of 1,025 values."""

import numpy as np

from .systems import ROESSLER, System

SIZE, COARSE = 1025, 64


def roessler_doubling(c=5.7):
    """The `a` at which the simple cycle's multiplier passes -1, by shooting from the equations."""
    from scipy.integrate import solve_ivp
    from scipy.optimize import brentq, fsolve

    def section(t, x):
        return x[1]

    section.direction = -1

    def return_map(point, a):
        def rule(t, x):
            return -x[1] - x[2], x[0] + a * x[1], 0.2 + x[2] * (x[0] - c)

        start = [point[0], -1e-12, point[1]]
        run = solve_ivp(rule, (0, 8), start, "DOP853", events=section, rtol=1e-11, atol=1e-12)
        return run.y_events[0][0][::2]

    def multiplier(a):
        point = fsolve(lambda x: return_map(x, a) - x, [-8, 0.015])
        slopes = [
            (return_map(point + d, a) - return_map(point - d, a)) / 2e-5 for d in 1e-5 * np.eye(2)
        ]
        return np.linalg.eigvals(slopes).real.min()

    return brentq(lambda a: multiplier(a) + 1, 0.1, 0.115, xtol=1e-7)


def cases():
    """Yield a system, its grid, the samples of its longest run, and the known values."""
    logistic = System("logistic map", (2.8, 3.56), (0, 0), (0.4,))
    yield logistic, {"p": np.linspace(2.8, 3.56, SIZE), "q": 0}, 100_000, [3, 1 + 6**0.5, 3.5440904]
    brusselator = System("Brusselator", (1, 1), (1.2, 3), (1.2, 2), 0.2, 3)
    yield brusselator, {"p": 1, "q": np.linspace(1.2, 3, SIZE)}, 200_000, [2]
    yield ROESSLER, {"p": np.linspace(0.02, 0.13, SIZE), "q": 5.7}, 500_000, [roessler_doubling()]


def rows():
    for system, grid, samples, known in cases():
        runs = system.explore(grid, samples, coarse=COARSE, progress=False)
        (dim,) = runs.regime.dims
        step, table = grid[dim][1] - grid[dim][0], runs.periodicity.transitions(dim)
        count = f"{int((runs.simulated != 0).sum())} of {SIZE}"
        for value in known:
            row = table.iloc[np.abs((table.lower + table.upper) / 2 - value).argmin()]
            steps = max(abs(row.lower - value), abs(row.upper - value)) / step
            bracket = f"{row.lower:.5f} to {row.upper:.5f}"
            rest = f"{steps:.1f}", count, f"{len(table)}", f"{samples * system.dt:,.0f}"
            yield f"{system.name}, {row.kind}", f"{value:.5f}", bracket, *rest
