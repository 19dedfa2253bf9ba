from libc.stdint cimport int64_t

from .state cimport State


cdef bint hovers(State* state, int64_t earliest) noexcept nogil
