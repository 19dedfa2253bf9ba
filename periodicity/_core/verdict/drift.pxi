# How far a series moves away from a period with which it complies all the same.


cdef double largest_drift(const Candidate* candidate) noexcept nogil:
    """The members' largest drift beyond their errors."""
    cdef Signal signal
    cdef double largest = 0
    cdef int64_t index
    for index in range(candidate.part.space.count):
        if load(&candidate.part, candidate.asked, index, &signal):
            largest = max(largest, drift_of(&signal, candidate, True) - signal.error)
    return largest


cdef bint is_steady(const Signal* signal, const Candidate* candidate, double drift) noexcept nogil:
    """Noise does not add up from one period to the next, and a transient slows down."""
    cdef Stencil once = shifted(signal.n, candidate.period)
    cdef double early, late
    once.drifts = False
    early = fitted(signal, &once, Row(once.first, once.first + candidate.row, True))
    late = fitted(signal, &once, last_row(candidate, &once, True))
    return SAME_PACE * max(early, late) < min(early, late, drift / candidate.repeats)


cdef double steady_drift(const Candidate* candidate) noexcept nogil:
    """The largest drift that may be a torus's near a resonance, or weak chaos's; else 0.

    It builds up at a steady pace, or the period repeats too little to show that it does not.
    """
    cdef Signal signal
    cdef bint unproved = candidate.repeats < LEAST_REPEATS
    cdef double largest = 0, drift
    cdef int64_t index
    if candidate.drift <= max(ROUNDING, candidate.blur):
        return 0
    for index in range(candidate.part.space.count):
        if load(&candidate.part, candidate.asked, index, &signal):
            drift = drift_of(&signal, candidate, True)
            if drift > max(ROUNDING, largest, signal.error) and (
                unproved or is_steady(&signal, candidate, drift)
            ):
                largest = drift
    # The period is only as precise as the most blurred member lets it be.
    for index in range(candidate.part.space.count):
        if largest > 0 and load(&candidate.part, candidate.asked, index, &signal):
            if largest <= blur_of(&signal, candidate, False):
                return 0
    return largest


cdef double change_of_phases(const Part* part, const double* asked, int64_t lag) noexcept nogil:
    """The members' largest change between samples of one phase, if beyond their errors."""
    cdef Signal signal
    cdef double largest = 0, moved
    cdef int64_t index, first, last = length_of(part) - 1
    for index in range(part.space.count):
        if load(part, asked, index, &signal):
            for first in range(lag):
                moved = signal.x[last - modulo(last - first, lag)] - signal.x[first]
                if fabs(moved) > asked[index]:
                    largest = max(largest, fabs(moved) * signal.scale)
    return largest
