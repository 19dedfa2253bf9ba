"""What a run truly does, from the equations: Lyapunov exponents, eigenvalues, closed orbits."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

LENGTHS = 24  # for which a run is continued at most, in its own lengths
CLOSURE = 1e-5  # how well a periodic orbit's crossings repeat, in its mean interval or its range
NEUTRAL = 3  # e-folds by which a perturbation of a torus may grow or shrink in all that time
UNSTABLE = 12  # e-folds that prove chaos


class Truth(NamedTuple):
    regime: str  # also "chaotic transient" and "unknown", which are not counted
    period: float = np.nan
    rate: float = np.nan
    frequency: float = np.nan  # of a ring-down


def crossings(trace, h, share):
    """The times at which a finely sampled trace rises through a level, by a cubic through four."""
    level = trace.min() + share * np.ptp(trace)
    at = 1 + np.flatnonzero((trace[1:-2] < level) & (trace[2:-1] >= level))
    a, b, c, d = (trace[at + shift] - level for shift in (-1, 0, 1, 2))
    s = b / (b - c)
    for _ in range(6):
        bend = s * (s - 1) * ((2 - s) * (a - 2 * b + c) + (1 + s) * (b - 2 * c + d)) / 6
        s = np.clip((b + bend) / (b - c), 0, 0.999999)
    return (at + s) * h


def closing_lag(values, tolerance):
    """The least lag after which the values repeat, or None while a fraction of it may yet do."""
    lags = 1 + np.flatnonzero(np.abs(values[-2::-1] - values[-1]) < tolerance)
    for lag in lags[lags <= len(values) // 2]:
        if np.abs(values[lag:] - values[:-lag]).max() < tolerance:
            for part in (part for part in range(1, lag) if lag % part == 0):
                splits = np.abs(values[part:] - values[:-part])
                early, late = splits[:lag].max(), splits[-lag:].max()
                if late < max(10 * tolerance, 0.98 * early):
                    return None
            return lag
    return None


def closing_period(system, trace, h, closure=CLOSURE):
    if system.wrap:
        trace = np.sin(2 * np.pi * trace / system.wrap + 1)
    if system.kind == "map":
        return closing_lag(trace, 1e-4 * closure * np.ptp(trace))
    # A level that grazes a peak gives poor times, so there are two.
    periods = [closing_time(trace, h, closure, share) for share in (0.382, 0.618)]
    return min(filter(None, periods), default=None)


def closing_time(trace, h, closure, share):
    times = crossings(trace, h, share)
    if len(times) < 4:
        return None
    # The height after each crossing tells cycles apart that take equally long.
    marks = np.diff(times) / np.diff(times).mean()
    marks = marks + 1j * heights(trace, (times / h).astype(int)) / np.ptp(trace)
    lag = closing_lag(marks, closure)
    return lag and np.mean(times[lag:] - times[:-lag])


def heights(trace, edges):
    """The largest value between each two edges, by a quartic through five."""
    at = np.array([start + trace[start:stop].argmax() for start, stop in pairwise(edges)])
    around = trace[at + np.arange(-2, 3)[:, None]]
    s = (around[1] - around[3]) / (2 * (around[1] - 2 * around[2] + around[3]))
    return np.polyval(np.linalg.solve(np.vander(np.arange(-2, 3)), around), s)


def fixed_point(model, state):
    """The leading eigenvalue's rate and frequency, from the Jacobian of one step."""

    def stepped(x):
        model.trace(0, x, 1)
        return x

    nudges = 1e-6 * np.eye(len(state))
    jacobian = np.array([stepped(state + nudge) - stepped(state - nudge) for nudge in nudges])
    leading = max(np.linalg.eigvals(jacobian / 2e-6), key=abs)
    return Truth(
        "fixed_point",
        rate=np.log(abs(leading)) / model.h,
        frequency=abs(np.angle(leading)) / (2 * np.pi * model.h),
    )


def attractor(system, model, state):
    """Continue a run from its last state, which keeps coexisting attractors apart."""
    steps = system.samples * system.substeps
    length, time = steps * model.h, (system.samples - 1) * system.dt
    # The direction along an autonomous flow is neutral, so the second exponent decides there.
    count = 1 if system.kind == "map" or system.forcing or system.hidden_drive else 2
    frame = np.linalg.qr(np.random.default_rng(0).normal(size=(len(state), count)))[0].T.copy()
    state, growths, ranges, every = state.copy(), [], [], 1 if system.kind == "map" else 20
    # A map is cheap, and gets longer.
    for done in range(1, LENGTHS * (4 if system.kind == "map" else 1) + 1):
        trace, growth = model.stretch(time, state, frame, steps, every)
        time += length
        growths.append(growth)
        ranges.append(np.ptp(np.diff(trace) if system.wrap else trace))
        if not np.isfinite(trace).all():
            return Truth("chaotic transient" if np.abs(trace[0]) < 1e6 else "diverging")
        later = np.sum(growths[done // 3 :], axis=0)
        span = length * (done - done // 3)
        # Where the exponent proves a stable orbit, kinks in the equations may blur its closure.
        closure = CLOSURE * (30 if done > 2 and later[-1] < -UNSTABLE else 1)
        truth = None
        if ranges[-1] < 1e-7:
            truth = fixed_point(model, state)
        elif period := closing_period(system, trace, model.h, closure):
            truth = Truth("periodic", period, later[-1] / span)
        if truth:
            wandered = np.cumsum(growths, axis=0)[:, 0].max() > UNSTABLE
            return Truth("chaotic transient") if wandered and done > 1 else truth
        if done >= LENGTHS // 3 and later[0] > 3 * UNSTABLE and growth[0] > NEUTRAL:
            break
    if later[0] > UNSTABLE:
        return Truth("chaotic", rate=later[0] / span)
    steady = np.abs(later).max() < NEUTRAL and ranges[-1] > 0.9 * ranges[done // 3]
    return Truth("quasiperiodic" if steady else "unknown")


def conserved(system, model):
    """The regime of a conservative run, which has no attractor to settle on.

    Shear parts the neighbours of a torus linearly, so their growth is not held to `NEUTRAL`.
    An orbit that is chaotic only after the run, or in its first half, is sticky and unknown.
    """
    steps = system.samples * system.substeps
    direction = np.random.default_rng(0).normal(size=len(model.start))
    direction /= np.linalg.norm(direction)
    state, frame, half = model.start.copy(), direction[None].copy(), steps // 2
    early, late = (model.stretch(k * model.h, state, frame, half, 1)[1][0] for k in (0, half))
    if late > UNSTABLE:
        return Truth("chaotic", rate=(early + late) / (steps * model.h))
    # Rescaling would push a neighbour off its torus, so this one runs free.
    trace, twin = (
        model.trace(0, model.start + nudge * direction, LENGTHS * steps) for nudge in (0, 1e-11)
    )
    if period := closing_period(system, trace[:steps], model.h):
        return Truth("periodic", period, 0)
    gaps = np.abs(twin - trace) / np.ptp(trace)
    linear = gaps.max() < min(8 * gaps[: len(gaps) // 4].max(), 1e-3)  # twice the linear factor
    return Truth("quasiperiodic" if linear else "unknown")


def firing(coarse, fine, duration):
    """The period and spikes per burst of a neuron whose steps only add jitter, else None."""
    exact, times = (t[t > duration / 2] for t in (fine.spikes(duration), coarse.spikes(duration)))
    if min(len(exact), len(times)) < 6:
        return None
    spikes = closing_lag(np.diff(exact), 0.002 * np.diff(exact).mean() + 4 * fine.h)
    if not spikes:
        return None
    periods, intervals = times[spikes:] - times[:-spikes], np.diff(times)
    same_pattern = np.abs(np.log(intervals[spikes:] / intervals[:-spikes])).max() < 0.15
    same_period = abs(periods.mean() / np.mean(exact[spikes:] - exact[:-spikes]) - 1) < 0.2
    distinct = spikes == 1 or np.ptp(intervals) > 0.15 * intervals.mean()
    return (periods.mean(), spikes) if same_pattern and same_period and distinct else None
