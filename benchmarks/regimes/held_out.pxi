# The equations of the held-out systems, in the forms of flows.pxi, maps.pxi and neurons.pxi.


cdef void injected_laser(double t, const double* x, double light, double* out) noexcept nogil:
    """The complex field and the inversion, after Wieczorek, Krauskopf and Lenstra."""
    out[0] = light + x[2] / 2 * x[0] - (x[2] - 0.9) * x[1]
    out[1] = (x[2] - 0.9) * x[0] + x[2] / 2 * x[1]
    out[2] = -0.07 * x[2] - (1 + 0.03 * x[2]) * (x[0] * x[0] + x[1] * x[1] - 1)


cdef void toda(double t, const double* x, double force, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = 1 - exp(x[0]) - 0.1 * x[1] + force * cos(1.2 * t)


cdef void convection(double t, const double* x, double r, double* out) noexcept nogil:
    """Reiterer's nine modes, for square cells of wavenumber 1/2 and a Prandtl number of 1/2."""
    cdef double shear = x[3] - x[1]
    out[0] = (0.2 * x[3] - x[1]) * x[3] + 1.2 * x[2] * x[4] - 5.0 / 3.0 * x[0] - 0.3 * x[6]
    out[1] = x[0] * x[3] + shear * x[4] - x[1] / 2 - x[8] / 4
    out[2] = (x[3] - 0.2 * x[1]) * x[1] - 1.2 * x[0] * x[4] - 5.0 / 3.0 * x[2] + 0.3 * x[7]
    out[3] = shear * x[4] - x[1] * x[2] - x[3] / 2 + x[8] / 4
    out[4] = (x[1] * x[1] - x[3] * x[3]) / 2 - 2.0 / 3.0 * x[4]
    out[5] = -shear * x[8] - 8.0 / 3.0 * x[5]
    out[6] = 2 * x[4] * x[7] - x[3] * x[8] - r * x[0] - 10.0 / 3.0 * x[6]
    out[7] = x[1] * x[8] - 2 * x[4] * x[6] + r * x[2] - 10.0 / 3.0 * x[7]
    out[8] = shear * (r + 2 * x[5]) + x[3] * x[6] - x[1] * x[7] - x[8]


cdef void levinson(double t, const double* x, double force, double* out) noexcept nogil:
    """A driven van der Pol oscillator whose damping is piecewise constant."""
    out[0] = x[1] + 1.5 * (fabs(x[0] + 1) - fabs(x[0] - 1) - x[0])
    out[1] = force * cos(1.37 * t) - x[0]


cdef void colpitts(double t, const double* x, double gain, double* out) noexcept nogil:
    out[0] = gain / 0.7 * (1 - exp(-x[1]) + x[2])
    out[1] = gain / 0.7 * x[2]
    out[2] = -0.35 / gain * (x[0] + x[1]) - x[2] / 1.4


cdef void wilson_cowan(double t, const double* x, double drive, double* out) noexcept nogil:
    """The sigmoids are lowered so that they vanish without input."""
    cdef double exciting = 1 / (1 + exp(1.3 * (4 - 16 * x[0] + 12 * x[1] - drive))) - 0.0055
    cdef double inhibiting = 1 / (1 + exp(2 * (3.7 - 15 * x[0] + 3 * x[1]))) - 0.0006
    out[0] = (0.9945 - x[0]) * exciting - x[0]
    out[1] = (0.9994 - x[1]) * inhibiting - x[1]


cdef void nose_hoover(double t, const double* x, double _, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = -x[0] - x[1] * x[2]
    out[2] = x[1] * x[1] - 1


cdef void ucar(double t, const double* x, double delay, double* out) noexcept nogil:
    """The integrator's delay is 2, so time is scaled instead."""
    out[0] = delay / 2 * x[1] * (1 - x[1] * x[1])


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


cdef Derivative held_out_equations_of(str name) except NULL:
    if name == "injected_laser":
        return injected_laser
    if name == "toda":
        return toda
    if name == "convection":
        return convection
    if name == "levinson":
        return levinson
    if name == "colpitts":
        return colpitts
    if name == "wilson_cowan":
        return wilson_cowan
    if name == "nose_hoover":
        return nose_hoover
    if name == "ucar":
        return ucar
    if name == "lozi":
        return lozi
    if name == "tinkerbell":
        return tinkerbell
    if name == "chialvo":
        return chialvo
    if name == "flour_beetles":
        return flour_beetles
    if name == "fermi_ulam":
        return fermi_ulam
    if name == "liu_wang":
        return liu_wang
    if name == "piecewise_neuron":
        return piecewise_neuron
    return equations_of(name)
