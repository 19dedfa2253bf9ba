"""Recognise a run that has come to rest as far as its solver lets it.

Near a fixed point, an adaptive solver lengthens its steps until its error is back at the tolerance.
So the run never becomes constant to within rounding, but hovers.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from .runtime cimport POLL_EVERY, halted
from .state cimport samples_of, varies


cdef double DIED_DOWN = 1e-4  # of the whole run's range


cdef double half_range(State* state, int64_t member, int64_t start, int64_t stop) noexcept nogil:
    """Half, because the range itself may overflow."""
    cdef const double* x = samples_of(state, member)
    cdef double low = INFINITY, high = -INFINITY
    state.runtime.work += stop - start
    while start < stop and not halted(&state.runtime):
        state.runtime.kernels.span(x + start, min(<int64_t>POLL_EVERY, stop - start), &low, &high)
        start += POLL_EVERY
    return high / 2 - low / 2


cdef bint hovers(State* state, int64_t earliest) noexcept nogil:
    """Whether the selected part is tiny beside the run since `earliest`, and stays as it is.

    Both of its halves span most of it, which rules out decay, growth and creeping.
    """
    cdef int64_t middle = (state.start + state.stop) // 2, member
    cdef double left
    for member in range(state.count):
        left = state.members[member].high / 2 - state.members[member].low / 2
        if varies(&state.members[member]) and not (
            left < DIED_DOWN * half_range(state, member, earliest, state.stop)
            and left < 2 * half_range(state, member, state.start, middle)
            and left < 2 * half_range(state, member, middle + 1, state.stop)
        ):
            return False
    return True
