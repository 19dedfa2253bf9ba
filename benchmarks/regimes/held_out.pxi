# The equations of the held-out systems, in the forms of flows.pxi, maps.pxi and neurons.pxi.


cdef void genesio(double t, const double* x, double damping, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = x[2]
    out[2] = x[0] * x[0] - x[0] - 1.1 * x[1] - damping * x[2]


cdef void halvorsen(double t, const double* x, double a, double* out) noexcept nogil:
    cdef int i
    for i in range(3):
        out[i] = -a * x[i] - 4 * (x[(i + 1) % 3] + x[(i + 2) % 3]) - x[(i + 1) % 3] ** 2


cdef void autocatalator(double t, const double* x, double supply, double* out) noexcept nogil:
    """After Peng, Scott and Showalter. The autocatalyst comes first."""
    out[0] = (x[1] * x[0] * x[0] + x[1] - x[0]) / 0.005
    out[1] = supply * (65 + x[2]) - x[1] * x[0] * x[0] - x[1]
    out[2] = (x[0] - x[2]) / 0.02


cdef void shaken_pendulum(double t, const double* x, double force, double* out) noexcept nogil:
    """The angular velocity comes first."""
    out[0] = -0.1 * x[0] - (1 + force * cos(2 * t)) * sin(x[1])
    out[1] = x[0]


cdef void roessler_ring(double t, const double* x, double coupling, double* out) noexcept nogil:
    """Three periodic oscillators whose frequencies differ."""
    cdef const double* own
    cdef double pace
    cdef int i
    for i in range(3):
        own, pace = x + 3 * i, 1 + 0.053 * i - 0.01 * i * i
        out[3 * i] = -pace * own[1] - own[2] + coupling * (x[0] + x[3] + x[6] - 3 * own[0])
        out[3 * i + 1] = pace * own[0] + 0.1 * own[1]
        out[3 * i + 2] = 0.1 + own[2] * (own[0] - 4)


cdef void epidemic(double t, const double* x, double season, double* out) noexcept nogil:
    """The logarithm of the infected share, and the susceptible share in percent."""
    cdef double contacts = 15 * (1 + season * cos(2 * M_PI * t))
    out[0] = contacts * x[1] - 100.02
    out[1] = 2 - 0.02 * x[1] - 100 * contacts * x[1] * exp(x[0])


cdef void forced_bonhoeffer(double t, const double* x, double force, double* out) noexcept nogil:
    out[0] = x[0] - x[0] ** 3 / 3 - x[1] + force * cos(t)
    out[1] = 0.1 * (x[0] + 0.7 - 0.8 * x[1])


cdef void glycolysis(double t, const double* x, double supply, double* out) noexcept nogil:
    """After Sel’kov."""
    out[0] = (0.08 + x[0] * x[0]) * x[1] - x[0]
    out[1] = supply - (0.08 + x[0] * x[0]) * x[1]


cdef void pullen_edmonds(double t, const double* x, double _, double* out) noexcept nogil:
    out[0] = x[1]
    out[1] = -x[0] * (1 + 2 * x[2] * x[2])
    out[2] = x[3]
    out[3] = -x[2] * (1 + 2 * x[0] * x[0])


cdef void humped_feedback(double t, const double* x, double gain, double* out) noexcept nogil:
    out[0] = gain * x[1] * exp(-x[1] * x[1]) - 2 * x[0]


cdef void holmes(double t, const double* x, double a, double* out) noexcept nogil:
    out[0] = a * x[0] - x[0] ** 3 - 0.2 * x[1]
    out[1] = x[0]


cdef void euler_roessler(double t, const double* x, double c, double* out) noexcept nogil:
    """Euler's steps of 0.1 along Rössler's flow."""
    out[0] = x[0] - 0.1 * (x[1] + x[2])
    out[1] = x[1] + 0.1 * (x[0] + 0.1 * x[1])
    out[2] = x[2] + 0.1 * (0.2 + x[2] * (x[0] - c))


cdef void kawakami(double t, const double* x, double b, double* out) noexcept nogil:
    out[0] = x[1] - 0.1 * x[0]
    out[1] = x[0] * x[0] - b


cdef void harper(double t, const double* x, double _, double* out) noexcept nogil:
    out[1] = x[1] + 1.5 * sin(x[0])
    out[0] = x[0] - 1.5 * sin(out[1])


cdef void quadratic_neuron(double t, const double* x, double current, double* out) noexcept nogil:
    out[0] = x[0] * x[0] + current - x[1]
    out[1] = -x[1] / 10
    out[2], out[3], out[4] = 10, -1, 0.5


cdef void exponential_neuron(double t, const double* x, double current, double* out) noexcept nogil:
    """After Fourcaud-Trocmé and others, with a slow adaptation."""
    out[0] = 0.1 * (3.48 * exp((x[0] + 59.9) / 3.48) - x[0] - 65) + current - x[1]
    out[1] = -x[1] / 80
    out[2], out[3], out[4] = -30, -68, 0.1


cdef Derivative held_out_equations_of(str name) except NULL:
    if name == "genesio":
        return genesio
    if name == "halvorsen":
        return halvorsen
    if name == "autocatalator":
        return autocatalator
    if name == "shaken_pendulum":
        return shaken_pendulum
    if name == "roessler_ring":
        return roessler_ring
    if name == "epidemic":
        return epidemic
    if name == "forced_bonhoeffer":
        return forced_bonhoeffer
    if name == "glycolysis":
        return glycolysis
    if name == "pullen_edmonds":
        return pullen_edmonds
    if name == "humped_feedback":
        return humped_feedback
    if name == "holmes":
        return holmes
    if name == "euler_roessler":
        return euler_roessler
    if name == "kawakami":
        return kawakami
    if name == "harper":
        return harper
    if name == "quadratic_neuron":
        return quadratic_neuron
    if name == "exponential_neuron":
        return exponential_neuron
    return equations_of(name)
