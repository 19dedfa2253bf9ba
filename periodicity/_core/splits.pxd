from libc.stdint cimport int64_t

from .claim cimport Claim
from .mismatch cimport Signal


# What one member says about one fraction of the period. The member that ranks highest decides.
cdef enum Finding:
    ALIKE  # it shows no difference between them, but cannot rule a small one out
    FALSE  # the period is no better
    BLURRED  # as ALIKE, but with room for a large difference
    SOLVER  # the period is better, but only for the solver's error
    REAL  # the period is better


cdef Finding compare_on_fold(
    const Signal* signal, Claim claim, int64_t parts, double error, double* size
) noexcept nogil
cdef bint alternates_on_fold(const Signal* signal, Claim claim, double error) noexcept nogil
