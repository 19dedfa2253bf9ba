"""Cheap runs whose regime is known: from formulas, from maps, from a solver, and from chance."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from benchmarks.regimes import noise
from periodicity import describe

T = np.arange(4000) / 8
SINE = np.sin(T)


class Case(NamedTuple):
    x: np.ndarray
    options: dict
    allowed: tuple  # regimes
    numbers: dict  # to within 2%

    def holds(self):
        found = describe(self.x, **self.options)
        return found.regime in self.allowed and all(
            abs(float(getattr(found, name)) - value) <= 0.02 * abs(value)
            for name, value in self.numbers.items()
        )


def case(x, allowed, options=None, **numbers):
    return Case(np.asarray(x), options or {}, tuple(allowed.split()), numbers)


MAP = {"discrete": True}


def iterate(step, start, n=1000):
    """The first variable of a map's orbits, with time last."""
    orbit, state = [], start
    for _ in range(n):
        state = step(*state)
        orbit.append(state[0])
    return np.transpose(orbit)


def logistic(r, n=1000):
    return iterate(lambda x: (r * x * (1 - x),), (0.4 + 0 * r,), n)


def henon(a, n=1000):
    return iterate(lambda x, y: (1 - a * x * x + y, 0.3 * x), (0 * a, 0), n)


def delayed_logistic(r, n=1000):
    return iterate(lambda x, y: (r * x * (1 - y), x), (0.3 + 0 * r, 0.4), n)


def circle(omega, kick, n=1000):
    return iterate(lambda x: (x + omega - kick * np.sin(2 * np.pi * x) / (2 * np.pi),), (0.1,), n)


def izhikevich(current, reset, jump):
    v, u, trace = -65.0, -13.0, []
    for _ in range(20000):
        trace.append(v)
        v, u = v + 0.1 * (0.04 * v * v + 5 * v + 140 - u + current), u + 0.002 * (0.2 * v - u)
        if v >= 30:
            v, u = reset, u + jump
    return np.array(trace)


def adex(current):
    """Bursts of two spikes, so sharp that every fifth step catches little of some."""
    v, w, trace = -58.0, 0.0, []
    for _ in range(30000):
        trace.append(v)
        slope = (20 * math.exp((v + 50) / 2) - 10 * (v + 58) - w + current) / 200
        v, w = v + 0.1 * slope, w + 0.1 * (2 * (v + 58) - w) / 120
        if v >= -30:
            v, w = -46, w + 100
    return np.array(trace[::5])


def loose_duffing(force):
    def slope(t, x):
        return x[1], x[0] - x[0] ** 3 - 0.3 * x[1] + force * np.cos(1.2 * t)

    return solve_ivp(slope, (0, 400), (1, 0), t_eval=np.arange(4000) / 10).y[0]


def with_heights(heights, samples=20.3):
    """A smooth oscillation whose amplitude goes through the given values, one for each cycle."""
    phase = np.arange(int((len(heights) - 1) * samples)) / samples
    cycle, share = np.divmod(phase, 1)
    blend = share - np.sin(2 * np.pi * share) / (2 * np.pi)
    return np.interp(cycle + blend, np.arange(len(heights)), heights) * np.cos(2 * np.pi * phase)


def roughened(x, rng):
    """A run of 50 samples a cycle, as people save it."""
    kicks = x.std() * rng.normal(size=len(x))
    return {
        "a huge first sample": np.append(1e3 * np.ptp(x), x[1:]),
        "13 samples a cycle": x[::4],
        "7 samples a cycle": x[::7],
        "0.1% noise": x + 1e-3 * kicks,
        "1% noise": x + 1e-2 * kicks,
        "three digits": np.array([float(f"{value:.3g}") for value in x]),
    }


def hopf(rate, start):
    """The amplitude obeys A' = rate × A − 0.01 A³."""
    return SINE / np.sqrt(0.01 / rate + (start**-2 - 0.01 / rate) * np.exp(-2 * rate * T))


def formulas():
    rng, turn = np.random.default_rng(0), 16 * np.pi
    kicks, ring = rng.normal(size=len(T)), np.exp(-T / 30) * SINE
    yield case(np.sin(T) + 1.1 * np.sin(2 * T + 1), "periodic", cycles=2)
    yield case(np.sin(T) + 0.45 * np.sin(2 * T), "periodic", cycles=1)
    yield case(SINE + 0.28 * np.sin(3 * T), "periodic", cycles=1)
    yield case(np.maximum(SINE, 0) + 0.1 * (np.sin(T / 2) > 0) * np.minimum(SINE, 0) ** 4,
               "periodic", period=2 * turn)  # fmt: skip
    yield case(np.tile([0, 3, 0, 1, 0, 2], 100), "periodic", period=6)
    yield case(SINE + 0.18 * kicks, "periodic", period=turn)
    for size in (3e-5, 1.5e-4, 6e-4, 2e-2):
        cycles = 1 if size < 2e-4 else 2
        yield case(SINE + size * np.sin(T / 2), "periodic", cycles=cycles)
        yield case(SINE + 3 * size * np.sin(T / 2) + 1e-5 * kicks, "periodic")
    for size in (0.003, 0.01, 0.03):
        yield case(SINE + size * np.sin(T / 2) + 2e-6 * kicks, "periodic", cycles=2)
        yield case(SINE + size * np.sin(2**0.5 * T), "quasiperiodic")
    for size in (0.012, 0.03):
        yield case(SINE + size * np.sin(T / 2) + 1.5e-3 * kicks, "periodic", cycles=2)
        yield case(SINE + 2 * size * np.sin(2**0.5 * T) + 2e-4 * kicks, "quasiperiodic")
    for size in (0.3, 0.7, 1):
        for ratio in (0.137, 1.0537, 2**0.5, 1.618034, 7.3137):
            yield case(SINE + size * np.sin(ratio * T), "quasiperiodic")
    three = SINE + 0.5 * np.sin(2**0.5 * T) + 0.3 * np.sin(np.pi * T)
    yield case(three, "quasiperiodic")
    for size in (1e-4, 1e-3):
        yield case(three + size * kicks, "quasiperiodic")
    for size in (0.1, 0.2, 0.3):
        yield case(np.exp(SINE + size * three), "quasiperiodic undecided")
    yield case(SINE + 0.008 * np.sin(2**0.5 * T) + 4e-7 * kicks, "quasiperiodic")
    for beats in (3.5, 4.5):
        yield case((1 + 0.3 * np.sin(2 * np.pi * beats * T / T[-1])) * SINE, "quasiperiodic")
    yield case([SINE, np.sin(1.5 * T) + 1e-3 * kicks], "periodic", {"joint": True}, period=2 * turn)
    yield case(SINE, "quasiperiodic", {"forcing": turn * 1.0015}, locking=0)
    yield case(SINE, "periodic", {"forcing": turn * 1.0002}, locking=1)

    for time in (30, 300, 8000):
        yield case(2 + np.exp(-T / time), "fixed_point", rate=-1 / (8 * time), average=2)
        yield case(np.exp(-T / time) * SINE, "fixed_point", rate=-1 / (8 * time))
    yield case(np.exp(-T / 4e4) * SINE, "periodic")
    yield case(np.exp(-T / 75) * SINE, "fixed_point", settled=True)
    yield case(np.exp(-T / 85) * SINE, "fixed_point", settled=False)
    yield case(ring + 1e-3 * kicks, "fixed_point", frequency=1 / turn)
    yield case(ring + 2e-3 * kicks, "fixed_point", rate=-1 / 240)
    for rate in (-0.003, -0.0006, -0.0003):
        yield case(hopf(rate, 1), "fixed_point", rate=rate / 8)
    for rate, start in ((0.003, 3), (0.02, 0.01)):
        yield case(hopf(rate, start), "periodic", period=turn)
    for rate in (-1e-4, 1e-9, 1e-4):
        yield case(hopf(rate, 1), "undecided")
    yield case(np.sin(T + T * T / 1250), "undecided")
    yield case(np.exp(T / 70) * SINE, "undecided")
    for growing in (np.exp(T / 45) * SINE, T, T * SINE, T * T, SINE + T / 10):
        yield case(growing, "diverging")
    for time in (200, 400, 800):
        beats = np.exp(-T / time) * SINE + np.exp(-1.5 * T / time) * np.sin(1.05 * T)
        yield case(beats, "fixed_point undecided")
    for beat in (150, 200):
        yield case((1 + 0.5 * np.cos(T / beat + 1)) * SINE, "undecided periodic")


def with_numbers():
    for current, period in ((184.14, 158.3), (220.8, 132.3), (338.14, 86.18)):
        yield case(adex(current), "periodic", period=2 * period, cycles=2)
    # Pulses that fall smoothly have no resets, so the small one is no cycle.
    since = np.arange(4000) % 40
    pulse = np.interp(since % 20, [0, 8, 9, 19], [0, 1, 0.7, 0])
    yield case(np.where(since < 20, 1, 0.15) * pulse, "periodic", period=40, cycles=1)
    yield case(np.sin(8 * T), "periodic", maximum=1, period=2 * np.pi)
    yield case(np.tile(np.sin(np.pi * (np.arange(8) + 0.5) / 4), 200), "periodic", maximum=1)
    yield case(np.tile([0.0] * 10 + [1.0] * 10, 100), "periodic", maximum=1)
    yield case(hopf(0.003, 3), "periodic", amplitude=0.3**0.5)
    yield case(np.exp(-T / 300) + np.exp(-T / 150), "fixed_point", rate=-1 / 2400)
    yield case(np.exp(-T / 20) * np.cos(T / 20), "fixed_point", frequency=1 / (320 * np.pi))
    yield case(1e3 * (T > 1) + T, "undecided")
    # An oscillator that saturates late, with a solver's jitter in its heights.
    growth = np.minimum(np.arange(500) / 400, 1) ** 3
    jitter = 1e-3 * np.random.default_rng(0).normal(size=500)
    yield case(with_heights(growth + jitter, 40.3), "periodic", period=40.3, amplitude=1)


def from_maps():
    for x in logistic(np.array([2.9, 2.995])):
        yield case(x, "fixed_point")
    for x, period in zip(logistic(np.array([3.005, 3.445, 3.45, 3.55])), (2, 2, 4, 8), strict=True):
        yield case(x, "periodic", period=period)
    for x in (*logistic(np.linspace(3.575, 3.6, 6)), *henon(np.array([1.065, 1.09, 1.2, 1.4]))):
        yield case(x, "chaotic")
        yield case(x[:250], "chaotic undecided")
        yield case(x[-56:], "chaotic undecided")
    for x in delayed_logistic(np.linspace(2.003, 2.15, 12)[1:]):
        yield case(x, "quasiperiodic")
    for x in delayed_logistic(np.array([2.229, 2.257, 2.263, 2.269])):
        yield case(x, "chaotic")
    for n in range(50, 200, 10):
        yield case(logistic(np.array(3.99), n), "chaotic undecided")
        yield case(henon(np.array(1.4), n + 70), "chaotic")
    # Intermittent chaos, cut off in and between its laminar phases.
    laminar = logistic(np.array(3.8282), 1600)
    for n in range(300, 1600, 50):
        yield case(laminar[n - 300 : n], "chaotic undecided")


def from_chance():
    rng = np.random.default_rng(0)
    for family in noise.FAMILIES:
        for _ in range(25):
            x, is_map = noise.draw(family, rng)
            allowed = "periodic undecided irregular" if "ycle" in family else "undecided irregular"
            yield case(x[:4000], allowed, MAP if is_map else {})
    yield case(rng.normal(size=120), "irregular", MAP)
    for n, size in ((50, 0.01), (150, 0.01), (150, 0.06)):
        yield case(with_heights(1 + size * rng.normal(size=n)), "periodic", cycles=1)


@cache
def all_cases():
    found = [*formulas(), *(one._replace(options=MAP) for one in from_maps()), *from_chance()]
    found.extend(with_numbers())
    for omega in (0.172, 0.29, 0.38, 0.456, 0.5974):
        found.append(case(circle(omega, 0.9), "quasiperiodic", {**MAP, "wrap": 1}))
    for r, n in ((3.99, 90), (3.99, 150), (3.99, 60), (3.62, 100)):
        found.append(case(with_heights(logistic(np.array(r), n) + 0.5), "chaotic"))
    # So few cycles leave it open whether a linear rule would do as well.
    found.append(case(with_heights(logistic(np.array(3.99), 45) + 0.5), "chaotic undecided"))
    for force in (0.205, 0.227, 0.25):
        found.append(case(loose_duffing(force), "periodic", period=20 * np.pi / 1.2))
    # Chaos in the intervals between spikes whose heights the samples miss.
    spikes, times = np.cumsum(40 + 12 * logistic(np.array(3.9), 120)), np.arange(50, 5500)
    since = times - spikes[np.searchsorted(spikes, times) - 1]
    found.append(case(np.exp(-np.abs(since) / 4), "chaotic"))
    found.append(case(izhikevich(9, -50, 2), "periodic", cycles=4))
    found.append(case(izhikevich(23.6, -50, 2)[::5], "periodic", cycles=1))
    found.append(case(izhikevich(7, -65, 8)[::10], "periodic", cycles=1))
    return found
