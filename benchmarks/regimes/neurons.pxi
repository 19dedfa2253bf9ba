# A neuron gives its derivative, and after that its threshold, reset and jump.


cdef void regular_spiking(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = 0.04 * x[0] * x[0] + 5 * x[0] + 140 - x[1] + current
    out[1] = 0.02 * (0.2 * x[0] - x[1])
    out[2], out[3], out[4] = 30, -65, 8


cdef void chattering(double t, const double* x, double current, double* out) noexcept nogil:
    regular_spiking(t, x, current, out)
    out[3], out[4] = -50, 2


cdef void adex_spiking(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = (24 * exp((x[0] + 50) / 2) - 12 * (x[0] + 70) - x[1] + current) / 200
    out[1] = (2 * (x[0] + 70) - x[1]) / 100
    out[2], out[3], out[4] = -30, -58, 60


cdef void adex_bursting(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = (20 * exp((x[0] + 50) / 2) - 10 * (x[0] + 58) - x[1] + current) / 200
    out[1] = (2 * (x[0] + 58) - x[1]) / 120
    out[2], out[3], out[4] = -30, -46, 100


cdef void adapting_leaky(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = (current - (x[0] + 70) - x[1]) / 20
    out[1] = -x[1] / 150
    out[2], out[3], out[4] = -50, -65, 3


cdef void quartic(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = x[0] * x[0] * x[0] * x[0] - x[1] + current
    out[1] = 0.1 * (0.2 * x[0] - x[1])
    out[2], out[3], out[4] = 3, 1, 0.4


cdef void resonant_neuron(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = (current - x[0] - x[1]) / 20
    out[1] = (x[0] - x[1]) / 100
    out[2], out[3], out[4] = 20, 14, 0


cdef void cortical_burster(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = (1.5 * (x[0] + 60) * (x[0] + 40) - x[1] + current) / 50
    out[1] = 0.03 * (x[0] + 60 - x[1])
    out[2], out[3], out[4] = 25, -40, 150


cdef void liu_wang(double t, const double* x, double current, double* out) noexcept nogil:
    """A leaky neuron whose calcium opens a potassium conductance."""
    out[0] = (current - 25 * (x[0] + 70) - 15 * x[1] * (x[0] + 80)) / 500
    out[1] = -x[1] / 50
    out[2], out[3], out[4] = -54, -60, 0.2


cdef void piecewise_neuron(double t, const double* x, double current, double* out) noexcept nogil:
    """After Coombes, Thul and Wedgwood."""
    out[0] = max(x[0], -0.35 * x[0]) - x[1] + current
    out[1] = 0.19 * (1.2 * x[0] - x[1])
    out[2], out[3], out[4] = 60, 20, 0.4
