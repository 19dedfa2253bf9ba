from libc.stdint cimport int64_t

from .mismatch cimport Row, Signal, Stencil
from .search cimport Interval
from .state cimport State


# The period under examination.
cdef struct Claim:
    double period
    double lower, upper  # the interval that it lies in
    int64_t peaks
    int64_t repeats  # whole periods from the first row to the last
    int64_t row  # samples in a row: whole periods, so that it does not matter where it starts
    bint discrete
    double drift, blur  # the members' largest, at a glance


cdef bint stake(State* state, const Interval* interval, bint discrete, Claim* claim) noexcept nogil
cdef bint load(State* state, int64_t index, Signal* signal) noexcept nogil
cdef double change(const Signal* signal, const Claim* claim, bint thinned) noexcept nogil


cdef inline Row last_row(const Claim* claim, const Stencil* stencil, bint thinned) noexcept nogil:
    return Row(stencil.stop - claim.row, stencil.stop, thinned)


cdef inline double rounding() noexcept nogil:
    """A mismatch that is only the rounding of doubles."""
    return 1e-13


cdef inline double small_split() noexcept nogil:
    """The size up to which a split may be the work of a solver."""
    return 0.01


cdef inline double tiny_split() noexcept nogil:
    """A doubling's split grows as the root of the distance from it, so few are this small."""
    return 3e-4


cdef inline double luck(const Claim* claim, int64_t parts) noexcept nogil:
    """How many times better than its fraction a period may be by chance.

    On a torus or in chaos, some multiple d of a cycle recurs within about 1/d, but hardly within
    1/d**2, and less so the more often it repeats.
    """
    return 0.5 * parts * parts * (1 + 4.0 / (claim.repeats * claim.repeats))
