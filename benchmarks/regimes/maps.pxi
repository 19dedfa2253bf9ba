# A map gives its next state.

from libc.math cimport fmod


cdef void logistic(double t, const double* x, double r, double* out) noexcept nogil:
    out[0] = r * x[0] * (1 - x[0])


cdef void henon(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = 1 - a * x[0] * x[0] + x[1]
    out[1] = 0.3 * x[0]


cdef void circle(double t, const double* x, double omega, double* out) noexcept nogil:
    out[0] = x[0] + omega - 0.9 / (2 * M_PI) * sin(2 * M_PI * x[0])


cdef void steep_circle(double t, const double* x, double kick, double* out) noexcept nogil:
    out[0] = x[0] + 0.61 - kick / (2 * M_PI) * sin(2 * M_PI * x[0])


cdef void delayed_logistic(double t, const double* x, double r, double* out) noexcept nogil:
    out[0] = r * x[0] * (1 - x[1])
    out[1] = x[0]


cdef void logistic_pair(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = 1 - a * x[0] * x[0] + 0.1 * (x[1] - x[0])
    out[1] = 1 - a * x[1] * x[1] + 0.1 * (x[0] - x[1])


cdef void ricker(double t, const double* x, double r, double* out) noexcept nogil:
    out[0] = x[0] * exp(r * (1 - x[0]))


cdef void ikeda(double t, const double* x, double u, double* out) noexcept nogil:
    cdef double angle = 0.4 - 6 / (1 + x[0] * x[0] + x[1] * x[1])
    out[0] = 1 + u * (x[0] * cos(angle) - x[1] * sin(angle))
    out[1] = u * (x[0] * sin(angle) + x[1] * cos(angle))


cdef void predator_prey(double t, const double* x, double r, double* out) noexcept nogil:
    out[0] = x[0] * (r * (1 - x[0]) - x[1])
    out[1] = 3 * x[0] * x[1]


cdef void kicked_rotor(double t, const double* x, double kick, double* out) noexcept nogil:
    out[1] = 0.3 * x[1] - kick / (2 * M_PI) * sin(2 * M_PI * x[0])
    out[0] = x[0] + 0.38 + out[1]


cdef void standard(double t, const double* x, double _, double* out) noexcept nogil:
    """The momentum and the angle, which is kept small so that it keeps its digits."""
    out[0] = x[0] + 0.97 * sin(x[1])
    out[1] = fmod(x[1] + out[0], 2 * M_PI)


cdef void gauss(double t, const double* x, double offset, double* out) noexcept nogil:
    out[0] = exp(-6.2 * x[0] * x[0]) + offset


cdef void burgers(double t, const double* x, double b, double* out) noexcept nogil:
    out[0] = 0.75 * x[0] - x[1] * x[1]
    out[1] = (b + x[0]) * x[1]


cdef void host_parasitoid(double t, const double* x, double r, double* out) noexcept nogil:
    out[0] = x[0] * exp(r * (1 - x[0]) - x[1])
    out[1] = 4 * x[0] * (1 - exp(-x[1]))


cdef void baier_klein(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = a - x[1] * x[1] - 0.1 * x[2]
    out[1], out[2] = x[0], x[1]


cdef void kicked_top(double t, const double* x, double twist, double* out) noexcept nogil:
    out[0] = x[2] * cos(twist * x[0]) + x[1] * sin(twist * x[0])
    out[1] = x[1] * cos(twist * x[0]) - x[2] * sin(twist * x[0])
    out[2] = -x[0]


cdef void lozi(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = 1 - a * fabs(x[0]) + x[1]
    out[1] = 0.5 * x[0]


cdef void tinkerbell(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = x[0] * x[0] - x[1] * x[1] + a * x[0] - 0.6013 * x[1]
    out[1] = 2 * x[0] * x[1] + 2 * x[0] + 0.5 * x[1]


cdef void chialvo(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = x[0] * x[0] * exp(x[1] - x[0]) + current
    out[1] = 0.89 * x[1] - 0.6 * x[0] + 0.28


cdef void flour_beetles(double t, const double* x, double cannibalism, double* out) noexcept nogil:
    """Larvae, pupae and adults."""
    out[0] = 6.598 * x[2] * exp(-0.01209 * x[0] - 0.01155 * x[2])
    out[1] = 0.7945 * x[0]
    out[2] = x[1] * exp(-cannibalism * x[2]) + 0.04 * x[2]


cdef void fermi_ulam(double t, const double* x, double _, double* out) noexcept nogil:
    """The ball's speed, and the wall's phase, which is kept small so that it keeps its digits."""
    out[0] = fabs(x[0] + sin(x[1]))
    out[1] = fmod(x[1] + 20 * M_PI / out[0], 2 * M_PI)


cdef void rulkov(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = a / (1 + x[0] * x[0]) + x[1]
    out[1] = x[1] - 0.01 * (x[0] + 1.2)


cdef void tanh_neuron(double t, const double* x, double reversal, double* out) noexcept nogil:
    """The bursting map of Kuva, Kinouchi, Tragtenberg and others."""
    out[0] = 1 - 2 / (1 + exp(2 * (x[0] - 0.6 * x[1] + x[2]) / 0.35))
    out[1] = x[0]
    out[2] = 0.992 * x[2] - 0.008 * (x[0] - reversal)
