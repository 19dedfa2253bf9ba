"""Fig. 2: a small deviation makes the fold jagged."""

import numpy as np

import periodicity
from benchmarks.paper.figures import panels
from benchmarks.paper.tools import Finding

PERIOD = 2 * np.pi
TIME = np.arange(100)
SERIES = {
    "sin(t)": np.sin(TIME),
    "sin(1.003 t)": np.sin(1.003 * TIME),
    "(1 + 0.001 t) sin(t)": (1 + 0.001 * TIME) * np.sin(TIME),
    "sin((1 + 0.00005 t) t)": np.sin((1 + 0.00005 * TIME) * TIME),
}


def run():
    figure, axes = panels(1, 4, height=2.6, sharey=True)
    extrema, complying = [], []
    for ax, (name, x) in zip(axes, SERIES.items(), strict=True):
        phase, values = periodicity.fold(x, PERIOD)
        extrema.append(np.count_nonzero(np.diff(np.sign(np.diff(values)))))
        complying.append(bool(periodicity.complies(x, PERIOD, sigma=0)))
        ax.plot(phase, values, ".-", markersize=3, linewidth=0.8)
        ax.set(title=f"{name}\n{extrema[-1]} extrema", xlabel="phase")
    return figure, [
        Finding(
            "Small deviations from a sine add many extrema to its fold",
            f"{extrema[0]} for the sine; {', '.join(map(str, extrema[1:]))} for the others",
            complying == [True, False, False, False] and min(extrema[1:]) >= 5 * extrema[0],
        )
    ]
