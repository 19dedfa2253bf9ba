"""The simulated runs with their truth, cached in benchmarks/.cache."""

import hashlib
import pickle
from dataclasses import replace
from functools import cache, wraps
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from .conditions import samples_per_cycle
from .systems import System, of_kind
from .truth import Truth, attractor, closing_period, conserved, firing

CACHE = Path(__file__).parents[1] / ".cache" / "regimes"
TOLERANCES = (1e-6, 1e-9)
RUNS = {"flow": 60, "delay": 60, "map": 120, "neuron": 60}
SCIPY_RUNS = 20
FOURFOLD_STRIDE = 3


class Run(NamedTuple):
    system: System
    parameter: float
    x: np.ndarray
    dt: float
    truth: Truth
    spikes: int = 0


@cache
def model_type():
    """Compile the equations on first use, so that cached runs need no compiler."""
    import pyximport

    pyximport.install(build_dir=str(CACHE / "build"), language_level=3)
    from .models import Model

    return Model


def cached(simulate):
    @wraps(simulate)
    def load(system, *options):
        key = hashlib.sha256(repr((system, options)).encode()).hexdigest()[:8]
        path = CACHE / f"{system.name}-{simulate.__name__}-{key}.pickle"
        if not path.exists():
            runs = list(simulate(system, np.random.default_rng(int(key, 16)), *options))
            CACHE.mkdir(parents=True, exist_ok=True)
            path.with_suffix(".partial").write_bytes(pickle.dumps(runs))
            path.with_suffix(".partial").replace(path)
        return pickle.loads(path.read_bytes())

    return load


def grid(system, rng, count):
    low, high = system.parameters
    return low + (high - low) * (np.arange(count) + rng.random()) / count


def fixed_steps(system, model):
    """Return the samples, and the state at the last of them."""
    state = model.start.copy()
    trace = model.trace(0, state, (system.samples - 1) * system.substeps)
    return np.append(trace[:: system.substeps], state[0]), state


def solved(system, model, index):
    """Return the samples and the last state; of flows, at each tolerance in turn."""
    # Even a tolerance of 1e-9 lets energy drift, so conservative flows take short fixed steps.
    if system.kind != "flow" or system.conservative:
        return fixed_steps(system, model)
    states = model.adaptive(system.dt, system.samples, TOLERANCES[index % 2])
    return states[:, 0].copy(), states[-1]


@cached
def accurate(system, rng, seed):
    """Runs from a start off the attractor."""
    for index, parameter in enumerate(grid(system, rng, RUNS[system.kind])):
        model = model_type()(system, parameter)
        x, state = solved(system, model, index)
        truth = conserved(system, model) if system.conservative else attractor(system, model, state)
        yield Run(system, parameter, x, system.dt, truth)


@cached
def by_scipy(system, rng, seed, tolerance):
    """Runs of a flow from `solve_ivp`, at its default tolerance for None."""
    times = system.dt * np.arange(system.samples)
    options = {"rtol": tolerance, "atol": tolerance} if tolerance else {}
    methods = ("LSODA", "DOP853") if tolerance else ("RK45",)
    for index, parameter in enumerate(grid(system, rng, SCIPY_RUNS // (4 if tolerance else 1))):
        model, method = model_type()(system, parameter), methods[index % len(methods)]
        states = solve_ivp(model, times[[0, -1]], system.start, method, times, **options).y
        truth = attractor(system, model, states[:, -1])
        yield Run(system, parameter, states[0].copy(), system.dt, truth)


@cached
def neurons(system, rng, seed):
    """Euler steps with resets, every other run recorded at each fifth step only."""
    for index, parameter in enumerate(grid(system, rng, RUNS["neuron"])):
        model, fine = (model_type()(system, parameter, refinement) for refinement in (1, 64))
        found = firing(model, fine, system.samples * system.dt)
        truth, spikes = (Truth("periodic", found[0]), found[1]) if found else (Truth("unknown"), 0)
        every = 5 if index % 2 else 1
        x = fixed_steps(system, model)[0][::every].copy()
        yield Run(system, parameter, x, every * system.dt, truth, spikes)


@cached
def sixty_cycles(system, rng, seed):
    """Sixty periods on the attractor, with 50 to 100 samples for each maximum."""
    for run in [run for run in accurate(system, seed) if run.truth.regime == "periodic"][::4]:
        model = model_type()(system, run.parameter, 4)
        state, steps = model.start.copy(), 8 * system.samples * system.substeps
        model.trace(0, state, steps)
        trace = model.trace(steps * model.h, state, round(60 * run.truth.period / model.h))
        halves = [closing_period(system, half, model.h) for half in np.array_split(trace, 2)]
        if all(halves) and abs(halves[0] / halves[1] - 1) < 1e-10:
            rises = np.diff(np.sin(trace) if system.wrap else trace) > 0
            every = len(trace) / np.count_nonzero(rises[:-1] & ~rises[1:]) / rng.uniform(50, 100)
            x, dt = trace[:: int(every)].copy(), int(every) * model.h
            yield Run(system, run.parameter, x, dt, Truth("periodic", np.mean(halves)))


def clean(system, seed):
    """The scored runs of a flow, a delay equation or a map."""
    also_by_scipy = system.kind == "flow" and not system.conservative
    return accurate(system, seed) + (by_scipy(system, seed, 1e-6) if also_by_scipy else [])


def all_clean(systems, seed):
    return [run for s in of_kind(systems, "flow", "delay", "map") for run in clean(s, seed)]


@cached
def fourfold(system, rng, seed):
    """Some runs at four times their length."""
    longer = replace(system, samples=4 * system.samples)
    for index, run in enumerate(accurate(system, seed)[::FOURFOLD_STRIDE]):
        x, _ = solved(longer, model_type()(longer, run.parameter), index)
        yield Run(system, run.parameter, x, system.dt, Truth("unknown"))


@cached
def whole_states(system, rng, seed, parameter, starts, cycles):
    """All variables of a chaotic flow, as (variable, time), from scattered starts."""
    for index in range(starts):
        moved = replace(system, start=tuple(system.start + rng.normal(size=len(system.start))))
        model = model_type()(moved, parameter)
        states = model.adaptive(system.dt, 3 * system.samples, TOLERANCES[index % 2])
        run = Run(system, parameter, states[:, 0], system.dt, Truth("unknown"))
        states = states[: round(cycles * samples_per_cycle(run))]
        yield run._replace(x=states.T.copy(), truth=attractor(system, model, states[-1]))
