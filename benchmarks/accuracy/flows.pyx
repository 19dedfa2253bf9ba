# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The benchmark's differential equations, and a fixed-step integrator for the reference runs."""

import numpy as np

from libc.math cimport cos, cosh, exp, fabs, sin, tanh

cdef enum:
    MAX_DIMENSION = 10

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


cdef void van_der_pol(double t, const double* x, double mu, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = mu * (1 - x[0] * x[0]) * x[1] - x[0]


cdef void chua(double t, const double* x, double alpha, double* out) noexcept nogil:
    cdef double diode = -5.0 / 7.0 * x[0] - 3.0 / 14.0 * (fabs(x[0] + 1) - fabs(x[0] - 1))
    out[0] = alpha * (x[1] - x[0] - diode)
    out[1] = x[0] - x[1] + x[2]
    out[2] = -100.0 / 7.0 * x[1]


cdef void hindmarsh_rose(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = x[1] + (3 - x[0]) * x[0] * x[0] - x[2] + current
    out[1] = 1 - 5 * x[0] * x[0] - x[1]
    out[2] = 0.006 * (4 * (x[0] + 1.6) - x[2])


cdef void pendulum(double t, const double* x, double force, double* out) noexcept nogil:
    """The velocity, and the angle as a point that is held to the unit circle."""
    cdef double inside = 1 - x[1] * x[1] - x[2] * x[2]
    out[0] = -0.5 * x[0] - x[2] + force * cos(2.0 / 3.0 * t)
    out[1] = -x[0] * x[2] + inside * x[1] / 2
    out[2] = x[0] * x[1] + inside * x[2] / 2


cdef void morris_lecar(double t, const double* x, double current, double* out) noexcept nogil:
    cdef double calcium = 2.2 * (1 + tanh((x[0] + 1.2) / 18)) * (x[0] - 120)
    out[0] = (current - calcium - 8 * x[1] * (x[0] + 84) - 2 * (x[0] + 60)) / 20
    out[1] = 0.04 * ((1 + tanh((x[0] - 2) / 30)) / 2 - x[1]) * cosh((x[0] - 2) / 60)


cdef void lotka_volterra(double t, const double* x, double growth, double* out) noexcept nogil:
    out[0] = x[0] * (growth - x[1])
    out[1] = x[1] * (x[0] - 1)


cdef void stuart_landau(double t, const double* x, double k, double* out) noexcept nogil:
    """Three oscillators with frequencies 1, 1.13 and 1.31, coupled through their real parts."""
    cdef double mean = (x[0] + x[2] + x[4]) / 3, growth, frequency
    cdef int i
    for i in range(0, 6, 2):
        growth = 1 - x[i] * x[i] - x[i + 1] * x[i + 1]
        frequency = 1 if i == 0 else 1.13 if i == 2 else 1.31
        out[i] = growth * x[i] - frequency * x[i + 1] + k * (mean - x[i])
        out[i + 1] = growth * x[i + 1] + frequency * x[i]


cdef void selkov(double t, const double* x, double b, double* out) noexcept nogil:
    cdef double reaction = (0.08 + x[0] * x[0]) * x[1]
    out[0] = reaction - x[0]
    out[1] = b - reaction


cdef void thomas(double t, const double* x, double b, double* out) noexcept nogil:
    cdef int i
    for i in range(3):
        out[i] = sin(x[(i + 1) % 3]) - b * x[i]


cdef void food_chain(double t, const double* x, double saturation, double* out) noexcept nogil:
    cdef double grazing = 5 * x[0] * x[1] / (1 + saturation * x[0])
    cdef double hunting = 0.1 * x[1] * x[2] / (1 + 2 * x[1])
    out[0] = x[0] * (1 - x[0]) - grazing
    out[1] = grazing - hunting - 0.4 * x[1]
    out[2] = hunting - 0.01 * x[2]


cdef void forced_van_der_pol(double t, const double* x, double omega, double* out) noexcept nogil:
    van_der_pol(t, x, 5, out)
    out[1] += 5 * cos(omega * t)


cdef void hodgkin_huxley(double t, const double* x, double current, double* out) noexcept nogil:
    cdef double v = x[0], m = x[1], h = x[2], n = x[3]
    out[0] = current - 120 * m**3 * h * (v - 50) - 36 * n**4 * (v + 77) - 0.3 * (v + 54.4)
    out[1] = 0.1 * (v + 40) / (1 - exp(-(v + 40) / 10)) * (1 - m) - 4 * exp(-(v + 65) / 18) * m
    out[2] = 0.07 * exp(-(v + 65) / 20) * (1 - h) - h / (1 + exp(-(v + 35) / 10))
    out[3] = 0.01 * (v + 55) / (1 - exp(-(v + 55) / 10)) * (1 - n) - exp(-(v + 65) / 80) * n / 8


cdef void jerk(double t, const double* x, double damping, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = x[2]
    out[2] = -damping * x[2] - x[1] + fabs(x[0]) - 1


cdef void lorenz_96(double t, const double* x, double force, double* out) noexcept nogil:
    cdef int i
    for i in range(5):
        out[i] = (x[(i + 1) % 5] - x[(i + 3) % 5]) * x[(i + 4) % 5] - x[i] + force


cdef void lorenz_84(double t, const double* x, double force, double* out) noexcept nogil:
    out[0] = (force - x[0]) / 4 - x[1] * x[1] - x[2] * x[2]
    out[1] = x[0] * (x[1] - 4 * x[2]) - x[1] + 1
    out[2] = x[0] * (4 * x[1] + x[2]) - x[2]


cdef void shimizu_morioka(double t, const double* x, double damping, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = x[0] * (1 - x[2]) - damping * x[1]
    out[2] = x[0] * x[0] - 0.45 * x[2]


cdef void koper(double t, const double* x, double offset, double* out) noexcept nogil:
    out[0] = 10 * (x[0] * (3 - x[0] * x[0]) - 10 * x[1] - offset)
    out[1] = x[0] - 2 * x[1] + x[2]
    out[2] = x[1] - x[2]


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
        elif name == "van_der_pol":
            self.derivative, self.dimension = van_der_pol, 2
        elif name == "chua":
            self.derivative, self.dimension = chua, 3
        elif name == "hindmarsh_rose":
            self.derivative, self.dimension = hindmarsh_rose, 3
        elif name == "pendulum":
            self.derivative, self.dimension = pendulum, 3
        elif name == "morris_lecar":
            self.derivative, self.dimension = morris_lecar, 2
        elif name == "lotka_volterra":
            self.derivative, self.dimension = lotka_volterra, 2
        elif name == "stuart_landau":
            self.derivative, self.dimension = stuart_landau, 6
        elif name == "selkov":
            self.derivative, self.dimension = selkov, 2
        elif name == "thomas":
            self.derivative, self.dimension = thomas, 3
        elif name == "food_chain":
            self.derivative, self.dimension = food_chain, 3
        elif name == "forced_van_der_pol":
            self.derivative, self.dimension = forced_van_der_pol, 2
        elif name == "hodgkin_huxley":
            self.derivative, self.dimension = hodgkin_huxley, 4
        elif name == "jerk":
            self.derivative, self.dimension = jerk, 3
        elif name == "lorenz_96":
            self.derivative, self.dimension = lorenz_96, 5
        elif name == "lorenz_84":
            self.derivative, self.dimension = lorenz_84, 3
        elif name == "shimizu_morioka":
            self.derivative, self.dimension = shimizu_morioka, 3
        elif name == "koper":
            self.derivative, self.dimension = koper, 3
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
