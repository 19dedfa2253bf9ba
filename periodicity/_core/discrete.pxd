from libc.stdint cimport int64_t

from .search cimport Interval
from .state cimport State


cdef bint least_lag(
    State* state, int64_t shortest, int64_t longest, Interval* interval
) noexcept nogil
cdef int64_t repeating_since(State* state, int64_t lag, int64_t earliest) noexcept nogil
cdef int64_t count_peaks(const double* x, int64_t length, double sigma) noexcept nogil
