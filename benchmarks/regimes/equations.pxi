# A flow gives its derivative and a map its next state. A delay equation gets the present and the
# delayed value. A neuron gives its derivative, and after that its threshold, reset and jump.

from libc.math cimport M_PI, fmod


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


cdef void regular_spiking(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = 0.04 * x[0] * x[0] + 5 * x[0] + 140 - x[1] + current
    out[1] = 0.02 * (0.2 * x[0] - x[1])
    out[2], out[3], out[4] = 30, -65, 8


cdef void chattering(double t, const double* x, double current, double* out) noexcept nogil:
    regular_spiking(t, x, current, out)
    out[3], out[4] = -50, 2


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


cdef void weak_van_der_pol(double t, const double* x, double omega, double* out) noexcept nogil:
    van_der_pol(t, x, 1, out)
    out[1] += 0.5 * cos(omega * t)


cdef void henon_heiles(double t, const double* x, double _, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = -x[0] * (1 + 2 * x[2])
    out[2] = x[3]
    out[3] = x[2] * (x[2] - 1) - x[0] * x[0]


cdef void standard(double t, const double* x, double _, double* out) noexcept nogil:
    """The momentum and the angle, which is kept small so that it keeps its digits."""
    out[0] = x[0] + 0.97 * sin(x[1])
    out[1] = fmod(x[1] + out[0], 2 * M_PI)


cdef Derivative equations_of(str name) except NULL:
    if name == "weak_van_der_pol":
        return weak_van_der_pol
    if name == "henon_heiles":
        return henon_heiles
    if name == "standard":
        return standard
    if name == "rotor":
        return rotor
    if name == "forced_brusselator":
        return forced_brusselator
    if name == "langford":
        return langford
    if name == "van_der_pol_pair":
        return van_der_pol_pair
    if name == "mackey_glass":
        return mackey_glass
    if name == "logistic":
        return logistic
    if name == "henon":
        return henon
    if name == "circle":
        return circle
    if name == "steep_circle":
        return steep_circle
    if name == "delayed_logistic":
        return delayed_logistic
    if name == "logistic_pair":
        return logistic_pair
    if name == "regular_spiking":
        return regular_spiking
    if name == "chattering":
        return chattering
    if name == "rucklidge":
        return rucklidge
    if name == "arneodo":
        return arneodo
    if name == "repressilator":
        return repressilator
    if name == "seasonal_predation":
        return seasonal_predation
    if name == "kuznetsov":
        return kuznetsov
    if name == "beta_cell":
        return beta_cell
    if name == "ikeda_delay":
        return ikeda_delay
    if name == "ricker":
        return ricker
    if name == "ikeda":
        return ikeda
    if name == "predator_prey":
        return predator_prey
    if name == "kicked_rotor":
        return kicked_rotor
    if name == "adex_spiking":
        return adex_spiking
    if name == "adex_bursting":
        return adex_bursting
    if name == "adapting_leaky":
        return adapting_leaky
    if name == "quartic":
        return quartic
    return Flow(name, 0).derivative
