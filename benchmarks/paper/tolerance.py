"""Fig. 9: the least allowance that the FitzHugh–Nagumo pair needs, by solver and tolerance.

The paper has five Runge–Kutta methods of the GNU Scientific Library, 160 runs of each and 100,000
samples. Its steps are at most 1 long too.
"""

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.paper.figures import panels
from benchmarks.paper.tools import Finding, bare_test, cached, least
from periodicity.examples._fitzhugh_nagumo import INITIAL_STATE, velocity

SOLVERS = {"RK23": "o", "RK45": "s", "DOP853": "^", "LSODA": "x"}
TOLERANCES = 10.0 ** np.arange(-8, -1)


@cached
def solver_run(method, rtol):
    time = np.arange(2000, 12_000)
    options = {"rtol": rtol, "atol": rtol / 1000, "max_step": 1}
    return solve_ivp(
        velocity, (0, time[-1]), INITIAL_STATE, method, time, args=(0.17,), **options
    ).y[0]


def least_allowance(x):
    return least(lambda sigma: bare_test(x, sigma, max_period=500).periodic, 1e-12, 0.5)


def run():
    needed = {
        method: np.array([least_allowance(solver_run(method, rtol)) for rtol in TOLERANCES])
        for method in SOLVERS
    }

    figure, ax = panels()
    ax.plot(TOLERANCES, TOLERANCES, "k-", linewidth=0.8, label="allowance = rtol")
    for method, marker in SOLVERS.items():
        ax.plot(TOLERANCES, needed[method], marker, fillstyle="none", label=method)
    ax.set_xscale("log")
    ax.set_yscale("symlog", linthresh=1e-9)
    ax.set(xlabel="rtol", ylabel="least allowance", ylim=(-5e-10, 1))
    figure.legend(loc="outside right upper")

    runs = TOLERANCES.size
    above = {method: np.sum(~(values <= TOLERANCES)) for method, values in needed.items()}
    above_lsoda = above.pop("LSODA")
    exact = {method: np.sum(values == 0) for method, values in needed.items()}
    return figure, [
        Finding(
            "With Runge–Kutta methods, the least allowance exceeds the tolerance in just one run",
            f"In {sum(above.values())} of {len(above) * runs} runs; with LSODA, which the paper"
            f" did not try, in {above_lsoda} of {runs}",
            sum(above.values()) <= 1,
        ),
        Finding(
            "Methods of higher order mostly need no allowance",
            f"None in {exact['RK45']} of {runs} runs of RK45, and {exact['DOP853']} of DOP853",
            min(exact["RK45"], exact["DOP853"]) > runs / 2,
        ),
        Finding(
            "The third-order method mostly needs some",
            f"RK23 needs some in {runs - exact['RK23']} of {runs} runs",
            exact["RK23"] < runs / 2,
        ),
    ]
