from libc.stdint cimport int64_t

from .claim cimport Claim
from .state cimport State


cdef double largest_change(State* state, const Claim* claim, const double* errors) noexcept nogil
cdef double telling_drift(State* state, const Claim* claim, const double* errors) noexcept nogil
cdef double change_of_phases(State* state, int64_t lag, const double* errors) noexcept nogil
