"""The systems, and how the truth about a run is read off its continuation."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np
import xarray as xr

CACHE = Path(__file__).parents[1] / ".cache" / "attractors"
TURN = 2 * np.pi
ESCAPE = -1


@cache
def compiled():
    import pyximport

    pyximport.install(build_dir=str(CACHE), language_level=3)
    from . import equations

    return equations


@dataclass(frozen=True)
class System:
    title: str
    law: str
    parameter: float
    box: list
    """The lowest and the highest start of each variable."""
    duration: float
    cycle: float | None
    """About how long one oscillation takes, or None for a map."""
    name_of: Callable = lambda x: np.zeros(len(x))
    """A number for the attractor of each late run of shape (variable, time)."""
    step: float = 0.1
    guard: float = math.inf
    options: dict = field(default_factory=dict)
    published: tuple = ()
    """The fractions in descending order, and their standard error."""

    def at(self, parameter):
        return replace(self, parameter=parameter)

    def starts(self, count, seed=0):
        low, high = np.transpose(self.box)
        return np.random.default_rng(seed).uniform(low, high, (count, len(low)))

    def solve(self, starts, samples_a_cycle, time=0.0, share=1.0):
        dt = self.cycle / samples_a_cycle if self.cycle else 1
        substeps = math.ceil(dt / self.step) if self.cycle else 0
        samples = round(share * self.duration / dt) + 1
        arguments = self.parameter, samples, dt, substeps, self.guard, time
        return compiled().simulate(self.law, starts, *arguments), np.arange(samples) * dt

    def runs(self, starts, samples_a_cycle=25):
        x, time = self.solve(starts, samples_a_cycle)
        names = [f"x{i}" for i in range(x.shape[1])]
        variables = {name: (("start", "time"), x[:, i]) for i, name in enumerate(names)}
        return xr.Dataset(variables, {"time": time})

    def sweep(self, values, count):
        runs = [self.at(value).runs(self.starts(count)) for value in values]
        return xr.concat(runs, "p").assign_coords(p=np.round(values, 3))

    def truth(self, ds):
        """Let each run go on for twice as long again, and read its last third."""
        ends = ds.isel(time=-1).to_dataarray().values.T
        time = float(ds.time[-1])
        if self.cycle:
            x, times = self.solve(ends, 1, time)
        else:
            x, times = self.solve(ends, None, time)
        x = self.solve(x[..., -1], 25, time + times[-1])[0]
        stays = np.isfinite(x).all(axis=(1, 2)) & (np.abs(x[..., -1]) < 1e6).all(axis=1)
        names = np.full(len(x), ESCAPE)
        names[stays] = np.unique(self.name_of(x[stays]), return_inverse=True, axis=0)[1]
        return names

    def attractors(self, ds, **options):
        options = (
            self.options | {"discrete": not self.cycle, "progress": False, "workers": 1} | options
        )
        return ds.periodicity.attractors(over="start", **options)


def side(x):
    return x[:, 0].mean(axis=1) > 0


def swing(x):
    return np.ptp(x[:, 0], axis=1)


def rest_or_side(x):
    return np.where(swing(x[..., -100:]) < 1, 1 + side(x[..., -100:]), 0)


def duffing_cycle(x):
    strobes = x[:, 0, ::25][:, -6:]
    period = 1 + np.argmax(np.abs(strobes[:, 1:] - strobes[:, :1]) < 0.01, axis=1)
    return np.column_stack([period, swing(x) > 1.5, (period == 2) & side(x[..., -1500:])])


def weather(x):
    """The cycle stays below the heights that the chaos reaches."""
    return np.digitize(np.ptp(x[:, 0], axis=1), [0.01, 2.75])


def phases_of_pair(x):
    return np.rint(4 * np.abs(x[:, 0] - x[:, 1]).max(axis=1) * 10)


def twist(x):
    steps = np.diff(x[:, :, -1], axis=1, append=x[:, :1, -1])
    return np.rint(np.angle(np.exp(1j * steps)).sum(axis=1) / TURN)


def pendulum(torque, *published):
    rest = math.asin(torque)
    return System(
        f"Pendulum, torque {torque}",
        "pendulum",
        torque,
        [(rest - np.pi, rest + np.pi), (-10, 10)],
        1000,
        2.0,
        lambda x: swing(x) > 1,
        options={"wrap": {"x0": TURN}},
        published=published,
    )


LORENZ = System(
    "Lorenz, ρ = 24.4",
    "lorenz",
    24.4,
    [(-15, 15), (-15, 15), (10, 35)],
    1000,
    0.7,
    rest_or_side,
    0.01,
)
NEURON = System(
    "Hodgkin–Huxley, 8 µA/cm²",
    "hodgkin_huxley",
    8,
    [(-5, 15), (0, 0.2), (0.3, 0.6), (0.3, 0.5)],
    600,
    4,
    lambda x: swing(x) > 50,
    0.04,
)
RESONANCE = System(
    "Duffing’s resonance",
    "resonance",
    1.5,
    [(-3, 3), (-3, 3)],
    1000,
    TURN,
    lambda x: swing(x) > 1.5,
)
PLANE, SPACE = [(-2, 2)] * 2, [(-3, 3)] * 3
ANGLES = {"wrap": TURN}

# fmt: off
PUBLISHED = [
    pendulum(0.5, (0.848, 0.152), 0.007),
    System("Duffing", "duffing", 0.2, [(-1, 1), (-0.5, 1)], 1000, TURN, duffing_cycle, 0.13,
           published=((0.495, 0.248, 0.203, 0.029, 0.026), 0.007)),
    System("Lorenz with a guard", "broken_butterfly", 0, [(-10, 10), (-20, 20), (0, 0)], 1000, 5,
           side, 0.02, 200, published=((0.823, 0.089, 0.087), 0.007)),
    pendulum(0.11, (1,), 0.011),
    pendulum(0.16, (0.510, 0.490), 0.011),
    pendulum(0.26, (0.657, 0.343), 0.011),
    pendulum(0.61, (0.887, 0.113), 0.011),
    pendulum(0.91, (0.980, 0.020), 0.011),
    System("Lorenz-84", "lorenz84", 0, SPACE, 1000, 1.5, weather, 0.03,
           published=((0.645, 0.180, 0.175), 0.016)),
    System("Thomas", "thomas", 0.1665, [(-6, 6)] * 3, 1000, 12,
           lambda x: np.abs(x).max(axis=2).argmin(axis=1), 0.25, published=((1 / 3,) * 3, 0)),
    System("Hénon", "henon", 1.4, PLANE, 1000, None, published=((0.575, 0.425), 0.016)),
    System("Predators and prey", "predators", 0, [(0, 18)] * 2, 1000, 12, step=0.02,
           published=((1,), 0)),
]
TUNING = [
    LORENZ,
    replace(LORENZ, title="Lorenz, ρ = 22", parameter=22),
    NEURON,
    RESONANCE,
    System("Two logistic maps", "logistic_pair", 3.5, [(0, 1)] * 2, 1000, None, phases_of_pair),
    System("Double well at rest", "double_well", 0, PLANE, 300, 4.5, side),
    System("Double well in chaos", "double_well", 0.4, PLANE, 2000, TURN),
]
HELD_OUT = [
    System("Chua, mirror cycles", "chua", 8.0, [(-1, 1), (-0.2, 0.2), (-1, 1)], 400, 2.2, side,
           0.02),
    System("Chua, mirror chaos", "chua", 8.5, [(-1, 1), (-0.2, 0.2), (-1, 1)], 600, 2.2, side,
           0.02),
    System("Nested cycles", "birhythmic", 0, [(-4, 4)] * 2, 1000, TURN, lambda x: swing(x) > 8,
           0.05),
    System("Nested tori", "birhythmic", 0.3, [(-4, 4)] * 2, 1500, TURN, lambda x: swing(x) > 8,
           0.05),
    System("Mirror tori", "two_drives", 0.05, PLANE, 1500, TURN, side),
    System("Ikeda map", "ikeda", 0.9, [(-2, 6), (-3, 6)], 2000, None, lambda x: swing(x) > 0.1),
    System("Cubic map, mirror chaos", "cubic", 2.5, [(-1.8, 1.8)], 2000, None, side),
    System("Ring of five switches", "switches", 0.05, [(-2, 2)] * 5, 100, 2.5,
           lambda x: x[..., -1] > 0),
    System("Ring of ten phases", "phase_ring", 1, [(0, TURN)] * 10, 300, TURN, twist, 0.15,
           options=ANGLES),
    System("Pendulum over magnets", "magnets", 0.2, [*PLANE, (0, 0), (0, 0)], 200, 1.0,
           lambda x: np.rint(np.arctan2(x[:, 1, -1], x[:, 0, -1])), 0.05),
    System("Rössler", "roessler", 5.7, [(-5, 5), (-5, 5), (0, 1)], 1500, 6, step=0.05),
    System("Van der Pol", "van_der_pol", 2, [(-3, 3)] * 2, 300, 7.6, step=0.04),
    System("Lorenz-96, eight variables", "lorenz96", 8, [(-5, 10)] * 8, 300, 1.5, step=0.03),
]
CONTINUA = [
    System("Free pendulum", "free_pendulum", 0, [(-3, 3), (-3, 3)], 500, 4, step=0.04,
           options={"wrap": {"x0": TURN}}),
    System("Hénon–Heiles", "henon_heiles", 0, [(-0.25, 0.25)] * 4, 1500, TURN, step=0.05),
    System("Standard map", "standard", 1.2, [(0, TURN)] * 2, 2000, None, options=ANGLES),
    System("One outbreak", "outbreak", 2, [(0, 1)] * 2, 200, 5),
]
# fmt: on
