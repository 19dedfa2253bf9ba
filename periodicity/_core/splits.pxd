from libc.stdint cimport int64_t

from .mismatch cimport Signal


# What one member says about one fraction of the period. The member that ranks highest decides.
cdef enum Finding:
    ALIKE  # it shows no difference between them, but cannot rule a small one out
    FALSE  # the period is no better
    BLURRED  # as ALIKE, but with room for a large difference
    REAL  # the period is better


# The period under examination.
cdef struct Claim:
    double period
    int64_t peaks
    int64_t repeats  # whole periods from the first row to the last
    int64_t row  # samples in a row: whole periods, so that it does not matter where it starts
    bint discrete


cdef Finding compare_on_fold(
    const Signal* signal, Claim claim, int64_t parts, double blur
) noexcept nogil


cdef inline double rounding() noexcept nogil:
    """A mismatch that is only the rounding of doubles."""
    return 1e-13


cdef inline double small_split() noexcept nogil:
    """The size up to which a split may be the work of a solver."""
    return 0.01
