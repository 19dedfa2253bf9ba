from libc.stdint cimport int64_t

from .claim cimport Claim
from .mismatch cimport Signal


cdef bint made_by_solver(
    const Signal* signal, const Claim* claim, int64_t parts, double split, bint precise
) noexcept nogil
cdef bint smooth_in_noise(const Signal* signal, const Claim* claim, int64_t parts) noexcept nogil
