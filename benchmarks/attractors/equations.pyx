# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Systems with a parameter `p`, and a solver with fixed steps for many starts."""

from libc.math cimport cos, exp, expm1, fabs, sin, sqrt

import numpy as np

cdef enum:
    MOST = 16

ctypedef void (*Law)(double t, const double* x, double p, double* out) noexcept nogil


cdef inline double cube(double x) noexcept nogil:
    return x * x * x


cdef void pendulum(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = p - 0.1 * x[1] - sin(x[0])


cdef void duffing(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = p * cos(t) - 0.08 * x[1] - cube(x[0])


cdef void resonance(double t, const double* x, double p, double* out) noexcept nogil:
    """Duffing's hardening spring, with the drive's phase as the time."""
    out[0] = x[1] / p
    out[1] = (0.3 * cos(t) - 0.1 * x[1] - x[0] - cube(x[0])) / p


cdef void broken_butterfly(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = 0.12 * (x[1] - x[0])
    out[1] = -x[0] * x[2] - x[1]
    out[2] = x[0] * x[1] + 0.6 * x[2]


cdef void lorenz(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = 10 * (x[1] - x[0])
    out[1] = x[0] * (p - x[2]) - x[1]
    out[2] = x[0] * x[1] - 8 * x[2] / 3


cdef void lorenz84(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = 0.255 * (6.886 - x[0]) - x[1] * x[1] - x[2] * x[2]
    out[1] = x[0] * (x[1] - 4 * x[2]) - x[1] + 1.347
    out[2] = x[0] * (4 * x[1] + x[2]) - x[2]


cdef void thomas(double t, const double* x, double p, double* out) noexcept nogil:
    cdef int i
    for i in range(3):
        out[i] = sin(x[(i + 1) % 3]) - p * x[i]


cdef void henon(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = 1 - p * x[0] * x[0] + x[1]
    out[1] = 0.3 * x[0]


cdef void predators(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = 0.8 * x[0] * (1 - x[0] / 15) - 2.5 * x[0] * x[1] / (x[0] + 1)
    out[1] = 1.25 * x[0] * x[1] / (x[0] + 1) - 0.4 * x[1]


cdef inline double opening(double u) noexcept nogil:
    return u / expm1(u) if u else 1


cdef void hodgkin_huxley(double t, const double* x, double p, double* out) noexcept nogil:
    cdef double v = x[0], m = x[1], h = x[2], n = x[3]
    out[0] = p - 120 * cube(m) * h * (v - 115) - 36 * n * cube(n) * (v + 12) - 0.3 * (v - 10.6)
    out[1] = opening(2.5 - v / 10) * (1 - m) - 4 * exp(-v / 18) * m
    out[2] = 0.07 * exp(-v / 20) * (1 - h) - h / (exp(3 - v / 10) + 1)
    out[3] = 0.1 * opening(1 - v / 10) * (1 - n) - 0.125 * exp(-v / 80) * n


cdef void logistic_pair(double t, const double* x, double p, double* out) noexcept nogil:
    cdef int i
    for i in range(2):
        out[i] = p * (0.98 * x[i] * (1 - x[i]) + 0.02 * x[1 - i] * (1 - x[1 - i]))


cdef void double_well(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = x[0] - cube(x[0]) - 0.25 * x[1] + p * cos(t)


cdef void chua(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = p * (x[1] - 2 * x[0] / 7 + 3 * (fabs(x[0] + 1) - fabs(x[0] - 1)) / 14)
    out[1] = x[0] - x[1] + x[2]
    out[2] = -100 * x[1] / 7


cdef void birhythmic(double t, const double* x, double p, double* out) noexcept nogil:
    """After Kaiser: van der Pol's oscillator with two cycles, and a drive that locks neither."""
    cdef double s = x[0] * x[0]
    out[0] = x[1]
    out[1] = 0.1 * (1 - s + 0.144 * s * s - 0.005 * cube(s)) * x[1] - x[0] + p * cos(sqrt(3) * t)


cdef void two_drives(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = x[0] - cube(x[0]) - 0.3 * x[1] + p * (cos(t) + cos((sqrt(5) - 1) / 2 * t))


cdef void ikeda(double t, const double* x, double p, double* out) noexcept nogil:
    cdef double turn = 0.4 - 6 / (1 + x[0] * x[0] + x[1] * x[1])
    out[0] = 1 + p * (x[0] * cos(turn) - x[1] * sin(turn))
    out[1] = p * (x[0] * sin(turn) + x[1] * cos(turn))


cdef void cubic(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = p * x[0] - cube(x[0])


cdef void switches(double t, const double* x, double p, double* out) noexcept nogil:
    """A ring of five bistable units, whose weak coupling leaves all 32 states."""
    cdef int i
    for i in range(5):
        out[i] = x[i] - cube(x[i]) + p * (x[(i + 1) % 5] + x[(i + 4) % 5] - 2 * x[i])


cdef void phase_ring(double t, const double* x, double p, double* out) noexcept nogil:
    """Ten phase oscillators, whose waves twist up to twice either way."""
    cdef int i
    for i in range(10):
        out[i] = 1 + p * (sin(x[(i + 1) % 10] - x[i]) + sin(x[(i + 9) % 10] - x[i]))


cdef void magnets(double t, const double* x, double p, double* out) noexcept nogil:
    """A pendulum over three magnets."""
    cdef double dx, dy, square
    cdef int i
    out[0], out[1], out[2], out[3] = x[2], x[3], -0.25 * x[0] - p * x[2], -0.25 * x[1] - p * x[3]
    for i in range(3):
        dx, dy = (1 if i == 0 else -0.5) - x[0], (0 if i == 0 else sqrt(3) * (1.5 - i)) - x[1]
        square = dx * dx + dy * dy + 0.09
        out[2] += dx / (square * sqrt(square))
        out[3] += dy / (square * sqrt(square))


cdef void roessler(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = -x[1] - x[2]
    out[1] = x[0] + 0.2 * x[1]
    out[2] = 0.2 + x[2] * (x[0] - p)


cdef void van_der_pol(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = p * (1 - x[0] * x[0]) * x[1] - x[0]


cdef void lorenz96(double t, const double* x, double p, double* out) noexcept nogil:
    cdef int i
    for i in range(8):
        out[i] = (x[(i + 1) % 8] - x[(i + 6) % 8]) * x[(i + 7) % 8] - x[i] + p


cdef void free_pendulum(double t, const double* x, double p, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = -sin(x[0])


cdef void henon_heiles(double t, const double* x, double p, double* out) noexcept nogil:
    out[0], out[1] = x[2], x[3]
    out[2] = -x[0] - 2 * x[0] * x[1]
    out[3] = -x[1] - x[0] * x[0] + x[1] * x[1]


cdef void standard(double t, const double* x, double p, double* out) noexcept nogil:
    out[1] = x[1] + p * sin(x[0])
    out[0] = x[0] + out[1]


cdef void outbreak(double t, const double* x, double p, double* out) noexcept nogil:
    """An epidemic without births, which can end with any share of the people spared."""
    out[0] = -p * x[0] * x[1]
    out[1] = p * x[0] * x[1] - x[1]


NAMES = """pendulum duffing resonance broken_butterfly lorenz lorenz84 thomas henon predators
hodgkin_huxley logistic_pair double_well chua birhythmic two_drives ikeda cubic switches phase_ring
magnets roessler van_der_pol lorenz96 free_pendulum henon_heiles standard outbreak""".split()
cdef Law[27] LAWS = [
    pendulum, duffing, resonance, broken_butterfly, lorenz, lorenz84, thomas, henon, predators,
    hodgkin_huxley, logistic_pair, double_well, chua, birhythmic, two_drives, ikeda, cubic,
    switches, phase_ring, magnets, roessler, van_der_pol, lorenz96, free_pendulum, henon_heiles,
    standard, outbreak,
]


cdef void runge_kutta(Law law, double t, double* x, int size, double p, double h) noexcept nogil:
    cdef double[4][MOST] slopes
    cdef double[MOST] trial
    cdef double share
    cdef int stage, i
    law(t, x, p, slopes[0])
    for stage in range(1, 4):
        share = h if stage == 3 else h / 2
        for i in range(size):
            trial[i] = x[i] + share * slopes[stage - 1][i]
        law(t + share, trial, p, slopes[stage])
    for i in range(size):
        x[i] += h / 6 * (slopes[0][i] + 2 * (slopes[1][i] + slopes[2][i]) + slopes[3][i])


def simulate(
    name, const double[:, :] starts, double p, int samples, double dt, int substeps,
    double guard, double time=0,
):
    """Return (start, variable, time), with NaN once a run passes `guard`. A map has no substeps."""
    cdef Law law = LAWS[NAMES.index(name)]
    cdef int size = starts.shape[1], run, sample, step, i
    cdef double[MOST] x, image
    cdef bint is_inside
    runs = np.full((starts.shape[0], size, samples), np.nan)
    cdef double[:, :, :] out = runs
    for run in range(starts.shape[0]):
        for i in range(size):
            x[i] = starts[run, i]
        for sample in range(samples):
            is_inside = True
            for i in range(size):
                is_inside &= fabs(x[i]) <= guard
            if not is_inside:
                break
            for i in range(size):
                out[run, i, sample] = x[i]
            for step in range(substeps):
                runge_kutta(
                    law, time + (sample + <double>step / substeps) * dt, x, size, p, dt / substeps
                )
            if not substeps:
                law(0, x, p, image)
                x = image
    return runs
