# A flow gives its derivative. A delay equation does too, from the present and the delayed value.


cdef void rotor(double t, const double* x, double force, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = -0.5 * x[1] - sin(x[0]) + force * cos(2.0 / 3.0 * t)


cdef void forced_brusselator(double t, const double* x, double force, double* out) noexcept nogil:
    out[0] = 0.4 - 2.2 * x[0] + x[0] * x[0] * x[1] + force * cos(0.81 * t)
    out[1] = 1.2 * x[0] - x[0] * x[0] * x[1]


cdef void langford(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = (x[2] - 0.7) * x[0] - 3.5 * x[1]
    out[1] = 3.5 * x[0] + (x[2] - 0.7) * x[1]
    out[2] = (
        0.6 + a * x[2] - x[2] * x[2] * x[2] / 3 + 0.1 * x[2] * x[0] * x[0] * x[0]
        - (x[0] * x[0] + x[1] * x[1]) * (1 + 0.25 * x[2])
    )


cdef void van_der_pol_pair(double t, const double* x, double omega, double* out) noexcept nogil:
    van_der_pol(t, x, 1, out)
    out[1] += 0.6 * (x[2] - x[0])
    out[2] = x[3]
    out[3] = (1 - x[2] * x[2]) * x[3] - omega * omega * x[2] + 0.6 * (x[0] - x[2])


cdef void mackey_glass(double t, const double* x, double power, double* out) noexcept nogil:
    out[0] = 2 * x[1] / (1 + fabs(x[1]) ** power) - x[0]


cdef void rucklidge(double t, const double* x, double drive, double* out) noexcept nogil:
    out[0] = -2 * x[0] + (drive - x[2]) * x[1]
    out[1] = x[0]
    out[2] = x[1] * x[1] - x[2]


cdef void arneodo(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = x[2]
    out[2] = (a - x[0] * x[0]) * x[0] - 3.5 * x[1] - x[2]


cdef void repressilator(double t, const double* x, double gain, double* out) noexcept nogil:
    cdef int i
    for i in range(3):
        out[i] = gain / (1 + x[(i + 2) % 3] * x[(i + 2) % 3] * x[(i + 2) % 3]) - x[i]


cdef void seasonal_predation(double t, const double* x, double depth, double* out) noexcept nogil:
    cdef double eaten = 2 * x[0] * x[1] / (0.3 + x[0])
    out[0] = 2 * M_PI * ((1 + depth * sin(2 * M_PI * t)) * x[0] * (1 - x[0]) - eaten)
    out[1] = 2 * M_PI * (eaten - x[1])


cdef void kuznetsov(double t, const double* x, double omega, double* out) noexcept nogil:
    cdef double square = x[0] * x[0]
    out[0] = x[1]
    out[1] = (x[2] - 1 + square - square * square / 18) * x[1] - omega * omega * x[0]
    out[2] = 4 - x[2] - 0.02 * x[1] * x[1]


cdef void beta_cell(double t, const double* x, double half, double* out) noexcept nogil:
    cdef double calcium = 3.6 * (x[0] - 25) / (1 + exp((-20 - x[0]) / 12))
    out[0] = -(calcium + (10 * x[1] + 4 * x[2]) * (x[0] + 75)) / 0.02
    out[1] = 0.93 * (1 / (1 + exp((-16 - x[0]) / 5.6)) - x[1]) / 0.02
    out[2] = (1 / (1 + exp((half - x[0]) / 10)) - x[2]) / 35


cdef void ikeda_delay(double t, const double* x, double gain, double* out) noexcept nogil:
    out[0] = gain * sin(x[1]) - x[0]


cdef void weak_van_der_pol(double t, const double* x, double omega, double* out) noexcept nogil:
    van_der_pol(t, x, 1, out)
    out[1] += 0.5 * cos(omega * t)


cdef void henon_heiles(double t, const double* x, double _, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = -x[0] * (1 + 2 * x[2])
    out[2] = x[3]
    out[3] = x[2] * (x[2] - 1) - x[0] * x[0]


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


cdef void torus_circuit(double t, const double* x, double alpha, double* out) noexcept nogil:
    cdef double drop = x[1] - x[0]
    cdef double current = 0.085 * (fabs(drop + 1) - fabs(drop - 1)) - 0.07 * drop
    out[0] = -alpha * current
    out[1] = -current - x[2]
    out[2] = x[1]


cdef void blowflies(double t, const double* x, double births, double* out) noexcept nogil:
    out[0] = 4 * (births * x[1] * exp(-x[1]) - x[0])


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
