# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Flows in fixed steps of the classic Runge-Kutta method, and maps. Each has two parameters."""

import numpy as np

from libc.math cimport M_PI, cos, exp, sin

ctypedef void (*Rule)(double t, const double* x, double p, double q, double* out) noexcept nogil


cdef void roessler(double t, const double* x, double a, double c, double* out) noexcept nogil:
    out[0] = -x[1] - x[2]
    out[1] = x[0] + a * x[1]
    out[2] = 0.2 + x[2] * (x[0] - c)


cdef void van_der_pol(double t, const double* x, double w, double f, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = (1 - x[0] * x[0]) * x[1] - x[0] + f * cos(w * t)


cdef void brusselator(double t, const double* x, double a, double b, double* out) noexcept nogil:
    out[0] = a - (b + 1) * x[0] + x[0] * x[0] * x[1]
    out[1] = b * x[0] - x[0] * x[0] * x[1]


cdef void henon(double t, const double* x, double a, double b, double* out) noexcept nogil:
    out[0] = 1 - a * x[0] * x[0] + b * x[1]
    out[1] = x[0]


cdef void logistic(double t, const double* x, double r, double _, double* out) noexcept nogil:
    out[0] = r * x[0] * (1 - x[0])


cdef void circle(double t, const double* x, double omega, double k, double* out) noexcept nogil:
    out[0] = (x[0] + omega - k / (2 * M_PI) * sin(2 * M_PI * x[0])) % 1


cdef void driven(double t, const double* x, double w, double f, double* out) noexcept nogil:
    brusselator(t, x, 0.4, 1.2, out)
    out[0] += f * cos(w * t)


cdef void lorenz_84(double t, const double* x, double f, double g, double* out) noexcept nogil:
    out[0] = -x[1] * x[1] - x[2] * x[2] + 0.25 * (f - x[0])
    out[1] = x[0] * x[1] - 4 * x[0] * x[2] - x[1] + g
    out[2] = 4 * x[0] * x[1] + x[0] * x[2] - x[2]


cdef void gauss(double t, const double* x, double a, double b, double* out) noexcept nogil:
    out[0] = exp(-a * x[0] * x[0]) + b


cdef void predator(double t, const double* x, double a, double b, double* out) noexcept nogil:
    out[0] = a * x[0] * (1 - x[0]) - x[0] * x[1]
    out[1] = b * x[0] * x[1]


cdef Rule[10] RULES = [
    roessler, van_der_pol, brusselator, henon, logistic, circle, driven, lorenz_84, gauss, predator
]
NAMES = (
    "Rössler", "forced van der Pol", "Brusselator", "Hénon map", "logistic map", "circle map",
    "forced Brusselator", "Lorenz-84", "Gauss map", "predator-prey map",
)


def advance(name, double[::1] x, double p, double q, long first, long count, double dt, int parts):
    """Return the samples from number `first` on, and leave `x` at the next. A map has no parts."""
    cdef Rule rule = RULES[<int>NAMES.index(name)]
    cdef int n = len(x), part, j
    cdef long i
    cdef double[3] k1, k2, k3, k4, y
    cdef double h = dt / max(parts, 1), t
    samples = np.empty((n, count))
    cdef double[:, ::1] out = samples
    for i in range(count):
        for j in range(n):
            out[j, i] = y[j] = x[j]
        if not parts:
            rule(0, y, p, q, &x[0])
        for part in range(parts):
            t = (first + i) * dt + part * h
            rule(t, &x[0], p, q, k1)
            for j in range(n):
                y[j] = x[j] + h / 2 * k1[j]
            rule(t + h / 2, y, p, q, k2)
            for j in range(n):
                y[j] = x[j] + h / 2 * k2[j]
            rule(t + h / 2, y, p, q, k3)
            for j in range(n):
                y[j] = x[j] + h * k3[j]
            rule(t + h, y, p, q, k4)
            for j in range(n):
                x[j] += h / 6 * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j])
    return samples
