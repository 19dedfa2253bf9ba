"""The simulated sweeps and their ground truth, cached in benchmarks/.cache."""

import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.integrate import odeint, solve_ivp

CACHE = Path(__file__).parents[1] / ".cache" / "accuracy"
SOLVERS = {"RK45": 20, "DOP853": 20, "LSODA": 20, "odeint": 100}  # runs per sweep
TOLERANCES = (None, 1e-6, 1e-9)
DEFAULT_TOLERANCES = {"RK45": 1e-3, "DOP853": 1e-3, "LSODA": 1e-3, "odeint": 1.5e-8}

REFERENCE_LENGTH = 10  # in lengths of the run that is judged
CLOSURE = 1e-6  # how well an orbit must close on the section, relative to the size of the state


@dataclass(frozen=True)
class System:
    """A differential equation with the range of its swept parameter."""

    name: str
    label: str
    parameters: tuple[float, float]
    start: tuple[float, ...]
    dt: float
    samples: int
    reference_step: float


SYSTEMS = (
    System("roessler", "Rössler", (2.5, 6.0), (1, 1, 0), 0.1, 10_000, 0.02),
    System("lorenz", "Lorenz", (10, 320), (1, 1, 1), 0.01, 8_000, 0.001),
    System("duffing", "Forced Duffing", (0.2, 0.65), (1, 0), 0.1, 8_000, 0.025),
    System("fitzhugh_nagumo", "FitzHugh–Nagumo pair", (0, 0.25), (0.1, 0, 0.2, 0), 2, 10_000, 0.25),
    System("brusselator", "Hopf (Brusselator)", (1.5, 3.0), (1.5, 1.5), 0.1, 6_000, 0.02),
)
# These get half as many runs.
FURTHER_SYSTEMS = (
    System("van_der_pol", "Van der Pol", (0.5, 10), (0.5, 0), 0.1, 6_000, 0.004),
    System("chua", "Chua", (7.6, 9), (0.7, 0, 0), 0.03, 8_000, 0.0005),
    System("hindmarsh_rose", "Hindmarsh–Rose", (1.2, 3.8), (-1, -5, 2), 0.25, 16_000, 0.01),
    System("pendulum", "Driven pendulum", (0.9, 1.5), (0, 1, 0), 0.12, 8_000, 0.02),
    System("morris_lecar", "Morris–Lecar", (80, 230), (0, 0), 1, 6_000, 0.1),
    System("lotka_volterra", "Lotka–Volterra", (0.5, 3), (2, 1), 0.07, 5_000, 0.004),
    System("stuart_landau", "Stuart–Landau trio", (0, 1), (1, 0, 0, 1, -1, 0), 0.1, 6_000, 0.02),
)
# So do these. They show what to expect of a new system only as long as no rule is fitted to them.
HELD_OUT_SYSTEMS = (
    System("selkov", "Sel’kov", (0.3, 0.9), (1, 1), 0.2, 6_000, 0.02),
    System("thomas", "Thomas", (0.1, 0.32), (1, 0, 0.2), 0.25, 10_000, 0.04),
    System("food_chain", "Hastings–Powell", (2.1, 2.7), (0.8, 0.2, 9), 1, 12_000, 0.1),
    System("forced_van_der_pol", "Forced van der Pol", (1.5, 4), (1, 0), 0.06, 12_000, 0.005),
    System("hodgkin_huxley", "Hodgkin–Huxley", (4, 170), (-65, 0.05, 0.6, 0.3), 0.08, 6_000, 0.005),
    System("jerk", "Linz–Sprott jerk", (0.57, 0.8), (0, 0, 0), 0.13, 10_000, 0.004),
    System("lorenz_96", "Lorenz-96", (0.8, 8), (1, 2, 0, 0.5, 1.1), 0.04, 10_000, 0.005),
    System("lorenz_84", "Lorenz-84", (4, 8.5), (1, 1, 1), 0.05, 10_000, 0.005),
    System("shimizu_morioka", "Shimizu–Morioka", (0.3, 1.2), (0.1, 0.1, 0.1), 0.15, 10_000, 0.02),
    System("koper", "Koper", (-7.9, -6), (-1, 0.5, 0.3), 0.02, 12_000, 0.001),
)


@dataclass(frozen=True)
class Sweep:
    """The runs of one system with one solver and tolerance, and what each of them truly does."""

    system: System
    solver: str
    tolerance: float | None
    parameters: np.ndarray
    states: np.ndarray  # (run, variable, time)
    kinds: np.ndarray  # "periodic", "rest", "chaotic" or "undecided"
    periods: np.ndarray

    @property
    def effective_tolerance(self):
        return self.tolerance or DEFAULT_TOLERANCES[self.solver]

    @property
    def second_half(self):
        """Of the first variable. It stands in for a user's choice of the transient."""
        return self.states[:, 0, self.system.samples // 2 :]


@cache
def flow_type():
    """Compile the equations on first use, so that cached sweeps need no compiler."""
    import pyximport

    pyximport.install(build_dir=str(CACHE / "build"), language_level=3)
    from .flows import Flow

    return Flow


def simulate(system, parameter, solver, tolerance):
    """Integrate as a user would, from a fixed point in state space that is off the attractor."""
    flow = flow_type()(system.name, parameter)
    times = system.dt * np.arange(system.samples)
    options = {} if tolerance is None else {"rtol": tolerance, "atol": tolerance}
    if solver == "odeint":
        return odeint(flow, system.start, times, tfirst=True, **options).T
    return solve_ivp(flow, times[[0, -1]], system.start, solver, times, **options).y


def closing_period(section, scale):
    """Return the time after which the later points of a Poincaré section repeat, or None."""
    times, points = section[:, 0], section[:, 1:]
    gaps = [np.abs(points[k:] - points[:-k]).max() / scale for k in range(1, len(points) // 2)]
    for k, gap in enumerate(gaps, start=1):
        if gap < CLOSURE:
            # An orbit approached from alternating sides closes after two rounds before it does
            # after one. That is not settled yet.
            if min(gaps[: k - 1], default=np.inf) < 100 * CLOSURE:
                return None
            return np.mean(times[k:] - times[:-k])
    return None


def ground_truth(system, parameter, state):
    """Continue a run accurately from its last state, and name the attractor that it is on.

    Starting from the run's own end keeps coexisting attractors apart. Chaos is told from slow
    convergence and from tori by the growth of a small perturbation.
    """
    flow = flow_type()(system.name, parameter)
    time = system.dt * (system.samples - 1)
    steps = round(time / system.reference_step)
    scale = np.abs(state).max() + 1
    growth = []
    direction = np.ones_like(state)
    for _ in range(REFERENCE_LENGTH):
        before = state
        state, section = flow.section(time, before, system.reference_step, steps)
        if np.abs(flow(time, state)).max() * system.dt < 1e-9 * scale and (
            np.abs(state - before).max() < CLOSURE * scale
        ):
            return "rest", np.nan
        swing = np.abs(flow(time, state)).max() * system.dt
        if swing > 10 * CLOSURE * scale and (period := closing_period(section, scale)):
            return "periodic", period
        nudge = 1e-10 * scale
        twin, _ = flow.section(time, before + nudge * direction, system.reference_step, steps)
        distance = np.abs(twin - state).max()
        growth.append(np.log(max(distance, 1e-6 * nudge) / nudge))
        if distance > 0:
            direction = (twin - state) / distance
        time += steps * system.reference_step
    return ("chaotic" if np.mean(growth[REFERENCE_LENGTH // 2 :]) > 1 else "undecided"), np.nan


def load(system, solver, tolerance, seed=0):
    """Return one sweep, from the cache if it is there. The seed shifts the parameter grid."""
    runs = SOLVERS[solver] // (1 if system in SYSTEMS else 2)
    key = hashlib.sha256(repr((system, solver, runs, tolerance, seed)).encode()).hexdigest()[:8]
    path = CACHE / f"{system.name}-{solver}-{tolerance}-{key}.npz"
    if not path.exists():
        # Each sweep has a grid of its own, so that together they cover many parameter values.
        shift = np.random.default_rng(int(key, 16)).random()
        low, high = system.parameters
        parameters = low + (high - low) * (np.arange(runs) + shift) / runs
        states = np.array([simulate(system, p, solver, tolerance) for p in parameters])
        ends = zip(parameters, states[:, :, -1], strict=True)
        kinds, periods = zip(*(ground_truth(system, *end) for end in ends), strict=True)
        CACHE.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial.npz")
        np.savez(partial, parameters=parameters, states=states, kinds=kinds, periods=periods)
        partial.replace(path)
    with np.load(path) as stored:
        return Sweep(system, solver, tolerance, **stored)


def all_sweeps(systems, seed=0):
    """Yield every combination of solver, system and tolerance."""
    for solver in SOLVERS:
        for system in systems:
            for tolerance in TOLERANCES:
                yield load(system, solver, tolerance, seed)
