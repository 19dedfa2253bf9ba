# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The benchmark's differential equations, and a fixed-step integrator for the reference runs."""

import numpy as np

from libc.math cimport cos

cdef enum:
    MAX_DIMENSION = 4

ctypedef void (*Derivative)(double t, const double* x, double p, double* out) noexcept nogil


cdef void roessler(double t, const double* x, double c, double* out) noexcept nogil:
    out[0] = -x[1] - x[2]
    out[1] = x[0] + 0.2 * x[1]
    out[2] = 0.2 + x[2] * (x[0] - c)


cdef void lorenz(double t, const double* x, double rho, double* out) noexcept nogil:
    out[0] = 10 * (x[1] - x[0])
    out[1] = x[0] * (rho - x[2]) - x[1]
    out[2] = x[0] * x[1] - 8.0 / 3.0 * x[2]


cdef void duffing(double t, const double* x, double force, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = -0.3 * x[1] + x[0] - x[0] * x[0] * x[0] + force * cos(1.2 * t)


cdef void fitzhugh_nagumo(double t, const double* x, double k, double* out) noexcept nogil:
    out[0] = x[0] * (-0.025794 - x[0]) * (x[0] - 1) - x[1] + k * (x[2] - x[0])
    out[1] = 0.0065 * x[0] - 0.02 * x[1]
    out[2] = x[2] * (-0.025794 - x[2]) * (x[2] - 1) - x[3] + k * (x[0] - x[2])
    out[3] = 0.0135 * x[2] - 0.02 * x[3]


cdef void brusselator(double t, const double* x, double b, double* out) noexcept nogil:
    out[0] = 1 - (b + 1) * x[0] + x[0] * x[0] * x[1]
    out[1] = b * x[0] - x[0] * x[0] * x[1]


cdef class Flow:
    """One system at one value of its parameter. Calling it gives the derivative, for SciPy."""

    cdef Derivative derivative
    cdef int dimension
    cdef double parameter

    def __init__(self, str name, double parameter):
        self.parameter = parameter
        if name == "roessler":
            self.derivative, self.dimension = roessler, 3
        elif name == "lorenz":
            self.derivative, self.dimension = lorenz, 3
        elif name == "duffing":
            self.derivative, self.dimension = duffing, 2
        elif name == "fitzhugh_nagumo":
            self.derivative, self.dimension = fitzhugh_nagumo, 4
        elif name == "brusselator":
            self.derivative, self.dimension = brusselator, 2
        else:
            raise ValueError(f"unknown system {name!r}")

    def __call__(self, double t, state):
        cdef double[MAX_DIMENSION] x, out
        cdef int i
        for i in range(self.dimension):
            x[i] = state[i]
        self.derivative(t, x, self.parameter, out)
        return [out[i] for i in range(self.dimension)]

    cdef void step(self, double t, const double* x, double h, double* out) noexcept nogil:
        """Take one classical Runge–Kutta step."""
        cdef double[MAX_DIMENSION] k1, k2, k3, k4, y
        cdef int i
        self.derivative(t, x, self.parameter, k1)
        for i in range(self.dimension):
            y[i] = x[i] + h / 2 * k1[i]
        self.derivative(t + h / 2, y, self.parameter, k2)
        for i in range(self.dimension):
            y[i] = x[i] + h / 2 * k2[i]
        self.derivative(t + h / 2, y, self.parameter, k3)
        for i in range(self.dimension):
            y[i] = x[i] + h * k3[i]
        self.derivative(t + h, y, self.parameter, k4)
        for i in range(self.dimension):
            out[i] = x[i] + h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i])

    cdef double slope(self, double t, const double* x) noexcept nogil:
        cdef double[MAX_DIMENSION] out
        self.derivative(t, x, self.parameter, out)
        return out[0]

    def section(self, double start, state, double h, long steps):
        """Return the final state, and rows of (time, *state) at the first variable's maxima."""
        cdef double[MAX_DIMENSION] x, after, crossing
        cdef double t, low, high, slope_before, slope_after
        cdef long k
        cdef int i, _
        rows = []
        for i in range(self.dimension):
            x[i] = state[i]
        slope_before = self.slope(start, x)
        for k in range(steps):
            t = start + k * h
            self.step(t, x, h, after)
            slope_after = self.slope(t + h, after)
            if slope_before > 0 >= slope_after:
                low, high = 0, h
                for _ in range(32):
                    self.step(t, x, (low + high) / 2, crossing)
                    if self.slope(t + (low + high) / 2, crossing) > 0:
                        low = (low + high) / 2
                    else:
                        high = (low + high) / 2
                rows.append([t + low] + [crossing[i] for i in range(self.dimension)])
            x = after
            slope_before = slope_after
        final = np.array([x[i] for i in range(self.dimension)])
        return final, np.array(rows).reshape(-1, 1 + self.dimension)
