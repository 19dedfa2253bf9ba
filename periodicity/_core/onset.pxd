from libc.stdint cimport int64_t

from .search cimport Interval
from .state cimport State


cdef void extend_back(State* state, int64_t earliest, Interval* interval) noexcept nogil
cdef int64_t keep_whole_period(
    State* state, int64_t earliest, const Interval* interval
) noexcept nogil
