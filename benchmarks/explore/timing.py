"""The time outside the user's solver, and what a second process gains."""

import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.integrate import solve_ivp

import periodicity

SOLVERS = {
    "RK45 with dense output": {"dense_output": True},
    "RK45": {},
    "DOP853 with dense output": {"method": "DOP853", "dense_output": True},
    "LSODA with dense output": {"method": "LSODA", "dense_output": True},
    "LSODA": {"method": "LSODA"},
}


def roessler(t, state, a, c):
    x, y, z = state
    return -y - z, x + a * y, 0.2 + z * (x - c)


class Simulation:
    """The manual's generator, with a clock around its solver."""

    def __init__(self, **options):
        self.options, self.seconds = options, 0.0

    def __call__(self, a, c):
        state, start = [1, 1, 0], 0
        while True:
            before = time.process_time()
            span = start, start + 100
            piece = solve_ivp(roessler, span, state, args=(a, c), rtol=1e-8, **self.options)
            self.seconds += time.process_time() - before
            yield piece
            state, start = piece.y[:, -1], piece.t[-1]


def explore(simulate, size, **options):
    grid = {"a": np.linspace(0.1, 0.2, size), "c": np.linspace(3, 6, size)}
    return periodicity.explore(simulate, grid, max_time=2000, progress=False, **options)


def warm_up():
    """Pay for the modules that xarray and the choice of a step import on first use."""
    periodicity.settle(Simulation(method="LSODA")(0.2, 6), max_time=100)


def overhead():
    """Yield the share of the processor's time that each solver leaves to `explore`."""
    warm_up()
    for name, options in SOLVERS.items():
        start = time.process_time()
        explore(simulation := Simulation(**options), 3)
        yield name, f"{1 - simulation.seconds / (time.process_time() - start):.1%}"


def speedup():
    """Yield the seconds without an executor, and with two processes including their start."""
    warm_up()
    simulation, seconds = Simulation(dense_output=True), []
    for workers in (0, 2):
        start, own = time.perf_counter(), time.process_time()
        if workers:
            with ProcessPoolExecutor(workers) as pool:
                runs = explore(simulation, 6, coarse=2, executor=pool)
        else:
            runs = explore(simulation, 6, coarse=2)
        seconds.append(time.perf_counter() - start)
        own = time.process_time() - own
        count = int((runs.simulated > 0).sum())
        yield (
            workers or 1,
            count,
            f"{seconds[-1]:.1f} s",
            f"{own:.2f} s",
            f"{seconds[0] / seconds[-1]:.2f}",
        )
