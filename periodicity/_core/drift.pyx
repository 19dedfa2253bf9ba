"""How far a series moves away from a period with which it complies all the same.

`errors` has the allowance that was asked for, for each member.
"""

from libc.math cimport fabs
from libc.stdint cimport int64_t

from .claim cimport change, last_row, load
from .mismatch cimport Row, Signal, Stencil, fitted, rough, shifted


cdef enum:
    MANY_PEAKS = 5  # resonances of this order lie so close that a torus is often near one
    FEW_REPEATS = 3  # from the first row to the last

cdef double STEADY = 0.85  # the least ratio of two paces that count as the same
cdef double LEAST_DRIFT = 1e-7  # a good solver drifts less


cdef double largest_change(State* state, const Claim* claim, const double* errors) noexcept nogil:
    """The members' largest drift beyond their errors."""
    cdef Signal signal
    cdef double largest = 0
    cdef int64_t index
    for index in range(state.count):
        if load(state, index, &signal):
            largest = max(largest, change(&signal, claim, True) - errors[index] * signal.scale)
    return largest


cdef bint is_steady(const Signal* signal, const Claim* claim, double drift) noexcept nogil:
    """Noise does not add up from one period to the next, and a transient slows down."""
    cdef Stencil once = shifted(signal.n, claim.period)
    cdef double early, late
    once.drifts = False
    early = fitted(signal, &once, Row(once.first, once.first + claim.row, True))
    late = fitted(signal, &once, last_row(claim, &once, True))
    return STEADY * max(early, late) < min(early, late, drift / claim.repeats)


cdef double telling_drift(State* state, const Claim* claim, const double* errors) noexcept nogil:
    """The largest drift that may be a torus's near a resonance, or weak chaos's; else 0.

    It builds up at a steady pace, or a long period repeats too little to show that it does not.
    """
    cdef Signal signal
    cdef Stencil sharp
    cdef bint unproved = claim.peaks >= MANY_PEAKS and claim.repeats < FEW_REPEATS
    cdef double largest = 0, drift
    cdef int64_t index
    if claim.drift <= max(LEAST_DRIFT, claim.blur):
        return 0
    for index in range(state.count):
        if load(state, index, &signal):
            drift = change(&signal, claim, True)
            if drift > max(LEAST_DRIFT, largest, errors[index] * signal.scale) and (
                unproved or is_steady(&signal, claim, drift)
            ):
                largest = drift
    # The period is only as precise as the most blurred member lets it be.
    for index in range(state.count):
        if largest > 0 and load(state, index, &signal):
            sharp = rough(signal.n)
            if largest <= fitted(&signal, &sharp, last_row(claim, &sharp, False)):
                return 0
    return largest


cdef double change_of_phases(State* state, int64_t lag, const double* errors) noexcept nogil:
    """The members' largest change between samples of one phase, if beyond their errors."""
    cdef Signal signal
    cdef double largest = 0, moved
    cdef int64_t index, first
    for index in range(state.count):
        if load(state, index, &signal):
            for first in range(lag):
                moved = signal.x[signal.n - 1 - (signal.n - 1 - first) % lag] - signal.x[first]
                if fabs(moved) > errors[index]:
                    largest = max(largest, fabs(moved) * signal.scale)
    return largest
