# The equations of the held-out systems, in the forms that equations.pxi explains.


cdef void chen(double t, const double* x, double c, double* out) noexcept nogil:
    out[0] = 35 * (x[1] - x[0])
    out[1] = (c - 35 - x[2]) * x[0] + c * x[1]
    out[2] = x[0] * x[1] - 3 * x[2]


cdef void anishchenko(double t, const double* x, double gain, double* out) noexcept nogil:
    out[0] = (gain - x[2]) * x[0] + x[1]
    out[1] = -x[0]
    out[2] = 0.2 * (max(x[0], 0) * x[0] - x[2])


cdef void ueda(double t, const double* x, double force, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = 0.2 * (1 - x[0] * x[0]) * x[1] - x[0] * x[0] * x[0] + force * cos(4 * t)


cdef void jansen_rit(double t, const double* x, double pulses, double* out) noexcept nogil:
    """Three potentials in mV, and their slopes."""
    cdef double pyramidal = 5 / (1 + exp(0.56 * (6 - x[1] + x[2])))
    cdef double exciting = 5 / (1 + exp(0.56 * (6 - 135 * x[0])))
    cdef double inhibiting = 5 / (1 + exp(0.56 * (6 - 33.75 * x[0])))
    out[0], out[1], out[2] = x[3], x[4], x[5]
    out[3] = 325 * pyramidal - 200 * x[3] - 1e4 * x[0]
    out[4] = 325 * (pulses + 108 * exciting) - 200 * x[4] - 1e4 * x[1]
    out[5] = 1100 * 33.75 * inhibiting - 100 * x[5] - 2500 * x[2]


cdef void duffing_ring(double t, const double* x, double k, double* out) noexcept nogil:
    """Five damped oscillators, each pulled by the one before it."""
    cdef int i
    for i in range(0, 10, 2):
        out[i] = x[i + 1]
        out[i + 1] = k * (x[(i + 8) % 10] - x[i]) - 0.3 * x[i + 1] - (0.1 + x[i] * x[i]) * x[i]


cdef void moore_spiegel(double t, const double* x, double tension, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = x[2]
    out[2] = -x[2] - (tension - 100 + 100 * x[0] * x[0]) * x[1] - tension * x[0]


cdef void double_pendulum(double t, const double* x, double _, double* out) noexcept nogil:
    """Two angles and their velocities, for equal masses and lengths."""
    cdef double s = sin(x[0] - x[1]), c = cos(x[0] - x[1])
    cdef double upper = -s * x[3] * x[3] - 2 * sin(x[0]), lower = s * x[2] * x[2] - sin(x[1])
    out[0], out[1] = x[2], x[3]
    out[2] = (upper - c * lower) / (2 - c * c)
    out[3] = (2 * lower - c * upper) / (2 - c * c)


cdef void blowflies(double t, const double* x, double births, double* out) noexcept nogil:
    out[0] = 4 * (births * x[1] * exp(-x[1]) - x[0])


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


cdef void resonant_neuron(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = (current - x[0] - x[1]) / 20
    out[1] = (x[0] - x[1]) / 100
    out[2], out[3], out[4] = 20, 14, 0


cdef void cortical_burster(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = (1.5 * (x[0] + 60) * (x[0] + 40) - x[1] + current) / 50
    out[1] = 0.03 * (x[0] + 60 - x[1])
    out[2], out[3], out[4] = 25, -40, 150


cdef Derivative held_out_equations_of(str name) except NULL:
    if name == "chen":
        return chen
    if name == "anishchenko":
        return anishchenko
    if name == "ueda":
        return ueda
    if name == "jansen_rit":
        return jansen_rit
    if name == "duffing_ring":
        return duffing_ring
    if name == "moore_spiegel":
        return moore_spiegel
    if name == "double_pendulum":
        return double_pendulum
    if name == "blowflies":
        return blowflies
    if name == "gauss":
        return gauss
    if name == "burgers":
        return burgers
    if name == "host_parasitoid":
        return host_parasitoid
    if name == "baier_klein":
        return baier_klein
    if name == "kicked_top":
        return kicked_top
    if name == "resonant_neuron":
        return resonant_neuron
    if name == "cortical_burster":
        return cortical_burster
    return equations_of(name)
