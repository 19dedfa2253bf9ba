from .search cimport Interval
from .state cimport State


cdef bint hides_split(State* state, const Interval* interval) noexcept nogil
