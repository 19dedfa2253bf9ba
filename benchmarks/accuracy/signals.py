"""Random signals from formulas, and orbits of maps, whose true periods are known."""

import numpy as np

SIGNALS_PER_FAMILY = 1000
ORBITS_PER_MAP = 3000
ORBIT_LENGTH = 2000
SETTLING = 30_000  # further steps before an orbit's true period is read
LONGEST_ORBIT = 200


def between(rng, low, high):
    """A random number with a uniform logarithm."""
    return low * (high / low) ** rng.random()


def sine(phase):
    return np.sin(2 * np.pi * phase)


def spikes(phase):
    return np.exp((np.cos(2 * np.pi * phase) - 1) / 0.15)


def harmonics(u, rng):
    return sum(rng.normal() / k * sine(k * u + rng.random()) for k in range(1, 6))


def split(shape, cycles=2, least=1e-3, most=1e-2, fading=0):
    """A shape whose height is modulated a little, and perhaps less and less."""

    def signal(u, rng):
        depth = between(rng, least, most) * np.exp(-fading * between(rng, 0.1, 5) * u / u[-1])
        return shape(u) * (1 + depth * sine(u / cycles + rng.random()))

    return signal


def growing(u, rng):
    return sine(u) * (1 + rng.choice([-1, 1]) * between(rng, 1e-5, 0.5) * u / u[-1])


def noisy(u, rng):
    return sine(u) + between(rng, 1e-6, 0.1) * rng.normal(size=u.size)


def torus(u, rng):
    return sine(u) + rng.uniform(0.2, 1) * sine(rng.uniform(0.2, 0.95) * u + rng.random())


# The signal by its phase in cycles, its period in cycles, and the range of samples to a cycle.
FAMILIES = {
    "Five harmonics": (harmonics, 1, (30, 200)),
    "Square wave": (lambda u, rng: 1.0 * (u % 1 < rng.uniform(0.2, 0.8)), 1, (8, 200)),
    "Sawtooth": (lambda u, rng: u % 1, 1, (8, 200)),
    "Sine, split by 0.1% to 1%": (split(sine), 2, (8, 200)),
    "Sine, split by 1e-7 to 0.1%": (split(sine, least=1e-7, most=1e-3), 2, (8, 200)),
    "Spikes, split by 0.1% to 1%": (split(spikes), 2, (8, 200)),
    "Triangle, split by 0.1% to 1%": (split(lambda u: abs(u % 1 - 0.5)), 2, (8, 200)),
    "Sine, modulated over 20 cycles": (split(sine, 20, 0.01, 0.5), 20, (8, 200)),
    "The same, coarse": (split(sine, 20, 0.01, 0.5), 20, (3, 8)),
    "Spikes with a fading split": (split(spikes, fading=1), 1, (8, 200)),
    "Noisy sine": (noisy, 1, (3, 200)),
    "Growing or fading sine, coarse": (growing, 1, (2.5, 8)),
    "Torus": (torus, np.nan, (8, 200)),
}


def signals(family, seed=0):
    """Yield the signals of a family with their periods. Each has 6 to 300 periods, or cycles."""
    signal, cycles, samples = FAMILIES[family]
    rng = np.random.default_rng(seed)
    for _ in range(SIGNALS_PER_FAMILY):
        cycle = between(rng, *samples)
        length = cycle * between(rng, 6 * np.fmax(cycles, 2), 300)
        yield signal(rng.random() + np.arange(int(length)) / cycle, rng), cycles * cycle


# The step from (x, y) at a parameter, and the range of that.
MAPS = {
    "Logistic map": (lambda x, y, r: (r * x * (1 - x), y), (3, 4)),
    "Hénon map": (lambda x, y, a: (1 - a * x * x + y, 0.3 * x), (0.37, 1.4)),
}


def orbits(name):
    """Return orbits across a map's parameter, and the periods that they have much later."""
    step, (low, high) = MAPS[name]
    parameters = np.linspace(low, high, ORBITS_PER_MAP + 1)[1:]
    x, y = np.full_like(parameters, 0.4), np.zeros_like(parameters)
    kept = []
    for time in range(ORBIT_LENGTH + SETTLING + 2 * LONGEST_ORBIT):
        x, y = step(x, y, parameters)
        if not ORBIT_LENGTH <= time < ORBIT_LENGTH + SETTLING:
            kept.append(x)
    early, late = np.split(np.transpose(kept), [ORBIT_LENGTH], axis=1)
    periods = np.full_like(parameters, np.nan)
    for lag in range(LONGEST_ORBIT, 0, -1):
        periods[np.abs(late[:, lag:] - late[:, :-lag]).max(axis=1) < 1e-10] = lag
    return early, periods
