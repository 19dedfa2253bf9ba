"""Cheap generators whose regimes are known."""

import itertools

import numpy as np
from scipy.integrate import solve_ivp

PERIOD = 4.0123


def sampled(signal, step=0.1, size=500):
    """Yield a function of time in even pieces."""
    for first in itertools.count(0, size):
        t = step * np.arange(first, first + size)
        yield t, signal(t)


def solved(rule, state, length=50, **options):
    start = 0
    while True:
        piece = solve_ivp(rule, (start, start + length), state, **options)
        yield piece
        state, start = piece.y[:, -1], piece.t[-1]


def wave(t):
    return np.sin(2 * np.pi * t / PERIOD)


def van_der_pol(t, y):
    return y[1], (1 - y[0] ** 2) * y[1] - y[0]


def logistic(r):
    x = 0.4
    for first in itertools.count(0, 256):
        values = [x := r * x * (1 - x) for _ in range(256)]
        yield range(first, first + 256), values


def rhythm(period):
    """A map with this period, which is proven at the first look."""
    return sampled(lambda n: n % period, 1, 256)


def disc(x, y):
    """Period 3 on a disc, and period 2 around it."""
    return rhythm(3 if (x - 5) ** 2 + (y - 6) ** 2 < 20 else 2)


class Counted:
    """Notes the arguments of each call, and is interrupted after `most` of them."""

    def __init__(self, simulate, most=None):
        self.simulate, self.most, self.calls = simulate, most, []

    def __call__(self, **arguments):
        if len(self.calls) == self.most:
            raise KeyboardInterrupt
        self.calls.append(tuple(arguments.values()))
        return self.simulate(**arguments)
