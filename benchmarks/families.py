"""The kinds of series that the speed benchmark times and that the tests check.

Each is a function of the sample numbers `t`, with the allowance to use when that is not zero.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import odeint
from scipy.interpolate import CubicSpline

Samples = NDArray[np.float64]

PERIOD = 287.1234567
SHORT_PERIOD = 7.389056099


class Family(NamedTuple):
    signal: Callable[[Samples], Samples]
    sigma: float = 1e-6

    def make(self, n: int) -> Samples:
        return self.signal(np.arange(n, dtype=float))


def sine(t: Samples, period: float = PERIOD) -> Samples:
    return np.sin(2 * np.pi * t / period + 0.3)


def uniform(t: Samples, width: float) -> Samples:
    return np.random.default_rng(1).uniform(-width / 2, width / 2, t.size)


def gaussian(t: Samples, deviation: float) -> Samples:
    return np.random.default_rng(2).normal(0, deviation, t.size)


def three_values(t: Samples) -> Samples:
    return np.array([0.15, 0.49, 0.96])[t.astype(int) % 3]


def pulses(t: Samples, period: float = PERIOD) -> Samples:
    return np.maximum(sine(t, period) - 0.9, 0)


def altered(x: Samples, change: float, level: float = 0) -> Samples:
    """Change one late sample, at about the same level and so the same phase for every length."""
    start = int(0.618 * x.size)
    x[start + np.argmin(abs(x[start : start + 300] - level))] += change
    return x


def logistic_chaos(t: Samples) -> Samples:
    x, value = np.empty(t.size), 0.3
    for i in range(t.size):
        x[i] = value = 3.9 * value * (1 - value)
    return x


def roessler_chaos(t: Samples) -> Samples:
    def slope(state: Samples, _: float) -> tuple[float, float, float]:
        x, y, z = state
        return -y - z, x + 0.2 * y, 0.2 + z * (x - 5.7)

    # About 300 samples to a turn, interpolated from a coarser run to save time.
    coarse = np.arange(-100, 0.02 * t.size + 1, 0.25)
    run = odeint(slope, [1, 1, 0], coarse, rtol=1e-5, atol=1e-5)
    return CubicSpline(coarse, run[:, 0])(0.02 * t)


FAMILIES = {
    "sine, period 287": Family(sine),
    "sine, period 7": Family(lambda t: sine(t, SHORT_PERIOD)),
    "sine, period n/7": Family(lambda t: sine(t, t.size / 7.0123)),
    "three peaks a period": Family(lambda t: sine(t) + 0.8 * sine(t, PERIOD / 3)),
    "sine, period exactly 100": Family(lambda t: sine(t % 100, 100)),
    "sine, period 100 with rounding": Family(lambda t: sine(t, 100)),
    "sine, period 22/3": Family(lambda t: sine(3 * t % 22, 22)),
    "three values repeating": Family(three_values),
    "slowly growing sine": Family(lambda t: (1 + 0.1 * t / t.size) * sine(t)),
    "two incommensurate sines": Family(lambda t: sine(t) + sine(t, PERIOD / 2**0.5)),
    "Rössler chaos": Family(roessler_chaos),
    "logistic chaos": Family(logistic_chaos),
    "white noise": Family(lambda t: gaussian(t, 1)),
    "damped to a fixed point": Family(lambda t: 1 + np.exp(-100 * t / t.size) * sine(t)),
    "pulse train": Family(pulses),
    "one spike": Family(lambda t: altered(0 * t, 1)),
    "one wrong sample": Family(lambda t: altered(sine(t), 0.5)),
    "one slightly wrong sample": Family(lambda t: altered(sine(t), 0.005)),
    "noisy sine": Family(lambda t: sine(t) + uniform(t, 0.005), 0.01),
}

# Series made to hurt: each defeats one shortcut, or leaves a candidate every few samples.
HOSTILE = {
    "noisy sine with a tall peak": Family(
        lambda t: altered(sine(t) + uniform(t, 0.005), 0.5, level=2), 0.01
    ),
    "noisy square wave": Family(lambda t: np.sign(sine(t)) + uniform(t, 0.005), 0.01),
    "noisy sine, period n/7": Family(lambda t: sine(t, t.size / 7.0123) + uniform(t, 0.005), 0.01),
    "growing sine, period 7": Family(lambda t: (1 + 0.1 * t / t.size) * sine(t, SHORT_PERIOD)),
    "chirp, period 7": Family(lambda t: sine(t + 3 * (t / t.size) ** 2, SHORT_PERIOD)),
    "three values and noise": Family(lambda t: three_values(t) + uniform(t, 1e-5)),
    "noise 5% over the allowance": Family(lambda t: sine(t) + uniform(t, 0.0105), 0.01),
    "the same at period 8": Family(lambda t: sine(t, 8) + uniform(t, 0.0105), 0.01),
    "Gaussian noise at period 100": Family(lambda t: sine(t, 100) + gaussian(t, 0.002), 0.01),
    "two values, noise 5% over": Family(lambda t: t % 2 + uniform(t, 0.0105), 0.01),
}
