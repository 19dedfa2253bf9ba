"""How many jumps `transitions` finds and invents, and what each threshold costs.

Run it as ``python -m benchmarks.jumps``. Each system is simulated once on a fine grid, and the
other grids are parts of that. The truth is the branch that each run is on.
"""

import warnings
from collections import Counter
from functools import partial
from unittest.mock import patch

import numpy as np
import xarray as xr

import periodicity
from benchmarks.accuracy.__main__ import print_table
from periodicity._sweeps import jumps

RUNS = 241
THRESHOLDS = ("CONTRAST", "SCATTER", "WINDOW", "VISIBLE", "ACCURACY", "AGREEMENT")


def simulated(velocity, start, p, samples=3000, dt=0.2, substeps=2):
    """The first variable of all runs, by the classical Runge–Kutta method."""
    state, h = np.array([value + 0 * p for value in start]), dt / substeps
    x = np.empty((len(p), samples))
    for step in range(samples * substeps):
        if step % substeps == 0:
            x[:, step // substeps] = state[0].real
        k1 = np.array(velocity(step * h, *state))
        k2 = np.array(velocity((step + 0.5) * h, *(state + h / 2 * k1)))
        k3 = np.array(velocity((step + 0.5) * h, *(state + h / 2 * k2)))
        k4 = np.array(velocity((step + 1) * h, *(state + h * k3)))
        state = state + h / 6 * (k1 + 2 * (k2 + k3) + k4)
    return xr.DataArray(x, {"p": p, "time": np.arange(samples) * dt}, name="x")


def swept(low, high, velocity, *start, **options):
    p = np.linspace(low, high, RUNS)
    return simulated(partial(velocity, p), start, p, **options)


def duffing(force, branch, w=None, damping=0.1, **options):
    """Start on the highest (-1) or the lowest (0) branch of the harmonic balance, or at rest."""
    w = np.linspace(0.9, 2.3, RUNS) if w is None else w
    start = 0j * w
    for i, v in enumerate(w if branch is not None else []):
        roots = np.roots(
            [9 / 16, 1.5 * (1 - v**2), (1 - v**2) ** 2 + (damping * v) ** 2, -(force**2)]
        )
        square = np.sort(roots[np.isreal(roots)].real)[branch]
        start[i] = force / (1 - v**2 + 0.75 * square + 1j * damping * v)

    def velocity(t, x, v):
        return v, force * np.cos(w * t) - damping * v - x - x**3

    return simulated(velocity, (start.real, -w * start.imag), w, **options)


def is_resonant(runs):
    """The two folds lie at about a third and the whole of the backbone's squared amplitude."""
    return runs.amplitude**2 > 0.55 * 4 / 3 * (runs.p**2 - 1)


def cusp(p, t, x):
    return [p + x - x**3]


def budworm(p, t, x):
    return [p * x * (1 - x / 10) - x**2 / (1 + x**2)]


def switched_clock(p, t, z, y):
    """A bistable variable sets the frequency of a cycle whose size stays the same."""
    return z * (1 + 1j * (1 + 0.2 * y) - abs(z) ** 2), p + y - y**3


def nested_cycles(p, t, z):
    return [z * (1j + (p + (abs(z) - 2) - (abs(z) - 2) ** 3) / 2)]


def with_jumps():
    """Yield the name, the sweep, and what tells its branches apart."""
    for force in (0.2, 0.3, 0.4, 0.5):
        for branch in (0, -1):
            yield "Duffing’s hysteresis", duffing(force, branch), is_resonant
        yield "Duffing from rest", duffing(force, None), is_resonant
    for start in (-2.0, 2.0):
        x = swept(-1, 1, cusp, start, samples=1000)
        yield "Fixed points", x, lambda runs: runs.average > 0
        yield "Fixed points", 300 + x / 4, lambda runs: runs.average > 300
        yield "Period alone", swept(-1, 1, switched_clock, 1j, start), lambda r: r.frequency > 0.16
        yield (
            "Nested cycles",
            swept(-1, 1, nested_cycles, 2j + 0.7j * start),
            lambda r: r.maximum > 2,
        )
    for starts in np.random.default_rng(0).uniform(-2, 2, (2, RUNS)):
        x = swept(-3, 3, cusp, starts, samples=1000, dt=0.1)
        yield "Random starts", x, lambda runs: runs.average > 0
    for start in (0.1, 10.0):
        yield "Fixed points", swept(0.2, 0.75, budworm, start), lambda runs: runs.average > 2.5


def neuron(dt):
    """An exponential integrate-and-fire neuron, whose samples miss the tips of its spikes."""
    current = np.linspace(1.2, 3, RUNS)
    v, x = 0 * current, []
    for _ in range(6000):
        x.append(v)
        v = v + dt * (current - v + 0.1 * np.exp((v - 1) / 0.1))
        v = np.where(v > 1.8, 0, v)
    return xr.DataArray(x, {"time": np.arange(6000) * dt, "p": current}, name="x")


def without_jumps():
    rng = np.random.default_rng(0)
    hopf = swept(-0.5, 1, lambda p, t, z: [z * (p + 1j - abs(z) ** 2)], 0.5j)
    yield "Hopf", hopf
    yield (
        "Hopf",
        swept(1.5, 3, lambda p, t, x, y: (1 - (p + 1 - x * y) * x, (p - x * y) * x), 1.5, 1.5),
    )
    yield "Hopf", swept(-0.3, 2, lambda p, t, x, v: (v, (p - x**2) * v - x), 0.5, 0.0)
    yield (
        "Fold of cycles",
        swept(-0.6, 0.4, lambda p, t, z: [z * (p + 1j + abs(z) ** 2 - abs(z) ** 4)], 1.2j),
    )
    pitchfork = swept(-1, 1, lambda p, t, x: [p * x - x**3], 0.5)
    yield "Pitchfork, transcritical", pitchfork
    yield "Pitchfork, transcritical", swept(-1, 1, lambda p, t, x: [p * x - x**2], 0.5)
    yield "Saddle-node on a cycle", np.cos(swept(0.5, 2, lambda p, t, a: [p - np.sin(a)], 0.0))
    yield "Resonance", swept(0.3, 2, lambda p, t, x, v: (v, np.cos(p * t) - 0.1 * v - x), 0.0, 0.0)
    yield "Steep sigmoid", swept(0, 4, lambda p, t, x: [p**4 / (1 + p**4) - x], 0.0, samples=500)
    rest = swept(0.1, 1, lambda p, t, x, v: (v, -p * v - x), 1.0, 0.0)
    yield "Rest at zero", rest
    for x in (rest, hopf, pitchfork):
        yield "Noise", x + 0.01 * rng.normal(size=x.shape)
    yield "Rounding", (300 + pitchfork / 10**4).astype(np.float32)
    yield "Rounding", pitchfork.round(2)
    for dt in (0.01, 0.003):
        yield "Spikes with resets", neuron(dt)
    yield "Rössler", periodicity.examples.roessler(np.linspace(-0.04, 0.24, RUNS)).x.rename(a="p")


def grids():
    rng = np.random.default_rng(0)
    for name, every in (("Fine", 1), ("Fine", 4), ("Coarse", 12), ("Coarse", 22)):
        for offset in range(0, every, -(-every // 4)):
            yield name, np.arange(offset, RUNS, every)
    for count in 3 * [20, 60]:
        yield "Uneven", np.sort(rng.choice(RUNS, count, replace=False))
    yield "Uneven", np.unique(np.geomspace(1, RUNS, 40).astype(int) - 1)


def scored(runs, branches, grid):
    """A jump counts as found under any kind, since the cycles may change with it."""
    table = runs.isel(p=grid).periodicity.transitions("p")
    p = runs.p.values[grid]
    middles = ((p[1:] + p[:-1]) / 2)[np.diff(branches[grid]) != 0]
    holds = (table.lower.values[:, None] < middles) & (middles < table.upper.values[:, None])
    invented = (table.kind.values == "jump") & ~holds.any(axis=1)
    return {"true": len(middles), "found": holds.any(axis=0).sum(), "invented": invented.sum()}


def counted(sweeps):
    counts = Counter()
    for name, runs, branches in sweeps:
        for kind, grid in grids():
            for outcome, count in scored(runs, branches, grid).items():
                counts.update({(name, kind, outcome): int(count), outcome: int(count)})
    return counts


def described():
    sweeps = []
    with warnings.catch_warnings(action="ignore", category=periodicity.SamplingWarning):
        for name, x, branch_of in with_jumps():
            runs = x.periodicity.describe()
            sweeps.append(
                (
                    name,
                    runs,
                    branch_of(runs).where(runs.average.notnull()).to_series().ffill().values,
                )
            )
        sweeps += [(name, x.periodicity.describe(), np.zeros(RUNS)) for name, x in without_jumps()]
    return sweeps


def main():
    sweeps, kinds = described(), list(dict.fromkeys(kind for kind, _ in grids()))
    usual = counted(sweeps)
    cell = "{found} of {true}, {invented} invented"
    outcomes = ("true", "found", "invented")
    rows = [
        (name, *(cell.format(**{o: usual[name, kind, o] for o in outcomes}) for kind in kinds))
        for name in dict.fromkeys(name for name, *_ in sweeps)
    ]
    print_table(["Systems", *kinds], rows)
    print(
        f"In {len(sweeps) * len(list(grids()))} sweeps:",
        cell.format(**{o: usual[o] for o in outcomes}),
        end=".\n\n",
    )

    def cost(name, value):
        with patch.object(jumps, name, value):
            moved = counted(sweeps)
        return ", ".join(f"{moved[outcome] - usual[outcome]:+}" for outcome in outcomes[1:])

    print("The changes in the numbers found and invented:\n")
    rows = []
    for name in THRESHOLDS:
        value, off = getattr(jumps, name), 1e300 if name == "AGREEMENT" else 0
        others = (off, type(value)(value / 2), 2 * value)
        rows.append((f"`{name}`", value, *(cost(name, other) for other in others)))
    print_table(["Threshold", "Value", "Without", "Half", "Twice"], rows)


if __name__ == "__main__":
    main()
