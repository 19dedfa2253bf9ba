"""Signals and systems with known behaviour. Phases are in cycles."""

import numpy as np
from scipy.integrate import odeint, solve_ivp


def phases(cycle, cycles, start=0.3):
    return start + np.arange(int(cycle * cycles)) / cycle


def sine(phase):
    return np.sin(2 * np.pi * phase)


def square(phase, duty=0.5):
    return (phase % 1 < duty).astype(float)


def spikes(phase, width=0.06):
    return np.exp((np.cos(2 * np.pi * phase) - 1) / (2 * np.pi * width) ** 2)


def alternating(phase):
    return (-1.0) ** np.floor(phase)


def noise(size, seed=0):
    return np.random.default_rng(seed).uniform(-1, 1, size)


def with_locked_error(u, cycles, steps, size):
    """A cycle with an error that has a kink at each of so many steps, in so many cycles."""
    step = u * steps / cycles
    signs = np.sin((step.astype(int) % steps) ** 2)  # irregular, with no seed to pick
    error = size * signs * (4 * (step % 1) * (1 - step % 1)) ** 2
    # Unlike a formula, a simulation never repeats to the last digit.
    return sine(u) + 0.3 * sine(2 * u + 0.1) + error + 1e-10 * noise(u.size)


def roessler(t, state, c):
    x, y, z = state.tolist()
    return -y - z, x + 0.2 * y, 0.2 + z * (x - c)


def lorenz(t, state, rho):
    x, y, z = state.tolist()
    return 10 * (y - x), x * (rho - z) - y, x * y - 8 / 3 * z


def brusselator(t, state, b):
    x, y = state.tolist()
    return 1 - (b + 1) * x + x * x * y, b * x - x * x * y


def run(system, parameter, start, times, tolerance):
    """The variables of a run, with time along the last axis."""
    return odeint(system, start, times, (parameter,), tfirst=True, rtol=tolerance, atol=tolerance).T


def loose_run(system, parameter, start, times, method="RK45"):
    """The same at the default tolerance of `solve_ivp`, which is 1e-3."""
    return solve_ivp(system, times[[0, -1]], start, method, times, args=(parameter,)).y


def logistic(r, length, discard=0):
    r = np.asarray(r, float)
    x = np.full(r.shape, 0.4)
    orbit = np.empty((*r.shape, discard + length))
    for step in range(discard + length):
        orbit[..., step] = x = r * x * (1 - x)
    return orbit[..., discard:]
