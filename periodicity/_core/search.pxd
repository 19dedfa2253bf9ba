from libc.stdint cimport int64_t

from .leaves cimport Fraction, Leaf
from .state cimport State


cdef struct Interval:
    Fraction lower
    Fraction upper
    int64_t peaks  # maxima per period, of the member with the most


cdef bint first_interval(
    State* state, Fraction lower, Fraction upper, Interval* interval
) noexcept nogil
cdef bint all_comply(State* state, const Leaf* leaf) noexcept nogil
