from libc.stdint cimport int64_t

from .search cimport Interval
from .state cimport State


cdef bint repeats_after(State* state, int64_t lag) noexcept nogil
cdef double period_of(State* state, const Interval* interval) noexcept nogil
cdef bint complies_with(State* state, double period) noexcept nogil
