# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, cpow=True
"""Compiled integrators, and Lyapunov exponents from the equations."""

include "../accuracy/flows.pyx"
include "equations.pxi"
include "held_out.pxi"

from libc.math cimport log, sqrt
from libc.string cimport memcpy, memmove

cdef double DELAY = 2
cdef double NUDGE = 1e-7

# Dormand and Prince's pair of orders 5 and 4: nodes, stages, error, and dense output.
cdef double[7] NODES
cdef double[7][6] STAGES
cdef double[7] ERRORS
cdef double[7][4] DENSE


cdef void load_tableau():
    from scipy.integrate import RK45

    for i in range(7):
        NODES[i], ERRORS[i] = RK45.C[i] if i < 6 else 1, RK45.E[i]
        for j in range(i):
            STAGES[i][j] = RK45.A[i, j] if i < 6 else RK45.B[j]
        for j in range(4):
            DENSE[i][j] = RK45.P[i, j]


load_tableau()


cdef class Model(Flow):
    """A system at one value of its parameter, advanced in fixed steps of `h`.

    The state of a delay equation is its history, the latest value first.
    """

    cdef readonly double h
    cdef readonly object start
    cdef bint is_map, is_neuron
    cdef int lag

    def __init__(self, system, double parameter, int refinement=1):
        self.derivative, self.parameter = held_out_equations_of(system.name), parameter
        self.h = system.dt / (system.substeps * refinement)
        self.is_map, self.is_neuron = system.kind == "map", system.kind == "neuron"
        self.lag = round(DELAY / self.h) if system.kind == "delay" else 0
        self.start = np.array(system.start * (self.lag + 2 if self.lag else 1), float)
        if system.swept_start is not None:
            self.start[system.swept_start] = parameter
        self.dimension = len(self.start)

    cdef double delayed_slope(self, double now, double then) noexcept nogil:
        cdef double[2] x = [now, then]
        cdef double slope
        self.derivative(0, x, self.parameter, &slope)
        return slope

    cdef bint advance(self, double t, double* x) noexcept nogil:
        """Take one step, and tell whether a neuron fired in it."""
        cdef double[MAX_DIMENSION] out
        cdef double* past = x + self.lag - 2
        cdef double midway, k1, k2, k3, k4, h = self.h
        if self.lag:
            midway = (9 * (past[1] + past[2]) - past[0] - past[3]) / 16
            k1 = self.delayed_slope(x[0], past[2])
            k2 = self.delayed_slope(x[0] + h / 2 * k1, midway)
            k3 = self.delayed_slope(x[0] + h / 2 * k2, midway)
            k4 = self.delayed_slope(x[0] + h * k3, past[1])
            memmove(x + 1, x, (self.dimension - 1) * sizeof(double))
            x[0] += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
            return False
        if self.is_neuron:
            self.derivative(t, x, self.parameter, out)
            x[0], x[1] = x[0] + h * out[0], x[1] + h * out[1]
            if x[0] < out[2]:
                return False
            x[0], x[1] = out[3], x[1] + out[4]
            return True
        if self.is_map:
            self.derivative(t, x, self.parameter, out)
        else:
            self.step(t, x, h, out)
        memcpy(x, out, self.dimension * sizeof(double))
        return False

    def trace(self, double t, double[::1] state, long steps):
        """Advance `state` in place, and return its first variable before every step."""
        cdef double[::1] values = np.empty(steps)
        cdef long k
        for k in range(steps):
            values[k] = state[0]
            self.advance(t + k * self.h, &state[0])
        return np.asarray(values)

    def spikes(self, double duration):
        """Return the times at which a neuron fires."""
        cdef double[::1] state = self.start.copy()
        cdef long k
        return np.array([
            k * self.h for k in range(<long>(duration / self.h)) if self.advance(0, &state[0])
        ])

    def stretch(self, double t, double[::1] state, double[:, ::1] frame, long steps, int every):
        """Like `trace`, but also carry an orthonormal frame along, and return its log growth."""
        cdef double[::1] values = np.empty(steps), growth = np.zeros(len(frame))
        cdef double overlap, norm = 1
        cdef long k, first
        cdef int a, b, i, n = self.dimension
        for first in range(0, steps, every):
            for a in range(frame.shape[0]):
                for i in range(n):
                    frame[a, i] = state[i] + NUDGE * frame[a, i]
            for k in range(first, min(first + every, steps)):
                values[k] = state[0]
                self.advance(t + k * self.h, &state[0])
                for a in range(frame.shape[0]):
                    self.advance(t + k * self.h, &frame[a, 0])
            for a in range(frame.shape[0]):
                for i in range(n):
                    frame[a, i] = (frame[a, i] - state[i]) / NUDGE + 1e-30
                for b in range(a + 1):
                    overlap = 0
                    for i in range(n):
                        overlap += frame[a, i] * frame[b, i]
                    norm = sqrt(overlap) if b == a else 1
                    for i in range(n):
                        frame[a, i] = (frame[a, i] - (b < a) * overlap * frame[b, i]) / norm
                growth[a] += log(norm)
        return np.asarray(values), np.asarray(growth)

    def adaptive(self, double dt, long samples, double tolerance):
        """Integrate a flow as `solve_ivp` does, and return its states as (time, variable)."""
        cdef double[:, ::1] states = np.empty((samples, self.dimension))
        cdef double[7][MAX_DIMENSION] k
        cdef double[MAX_DIMENSION] x, y
        cdef double t = 0, h = dt / 10, error, term, s
        cdef long sample = 0
        cdef int i, j, stage, n = self.dimension
        for i in range(n):
            x[i] = self.start[i]
        self.derivative(t, x, self.parameter, k[0])
        while sample < samples:
            for stage in range(1, 7):
                for i in range(n):
                    y[i] = x[i]
                    for j in range(stage):
                        y[i] += h * STAGES[stage][j] * k[j][i]
                self.derivative(t + NODES[stage] * h, y, self.parameter, k[stage])
            error = 0
            for i in range(n):
                term = 0
                for j in range(7):
                    term += h * ERRORS[j] * k[j][i]
                error += (term / (tolerance * (1 + max(fabs(x[i]), fabs(y[i]))))) ** 2 / n
            if error < 1:
                while sample < samples and sample * dt <= t + h:
                    s = (sample * dt - t) / h
                    for i in range(n):
                        states[sample, i] = x[i]
                        for j in range(7):
                            term = DENSE[j][1] + s * (DENSE[j][2] + s * DENSE[j][3])
                            states[sample, i] += h * s * (DENSE[j][0] + s * term) * k[j][i]
                    sample += 1
                t += h
                for i in range(n):
                    x[i], k[0][i] = y[i], k[6][i]
            elif not h > 1e-12 * dt:
                raise OverflowError("the solution blows up")
            h *= min(10, max(0.2, 0.9 * (error + 1e-30) ** -0.1))
        return np.asarray(states)
