"""Find how far back a verdict on the end of a series holds."""

from libc.stdint cimport int64_t

from .discrete cimport repeating_since
from .repeats cimport period_of, repeats_after
from .runtime cimport halted
from .search cimport first_interval
from .state cimport select, varies


cdef enum:
    FINEST_SHARE = 64  # the onset is found to within a period, and this share of the series


cdef int64_t keep_whole_period(
    State* state, int64_t earliest, const Interval* interval
) noexcept nogil:
    """Raise `earliest` so that a period of whole samples stays one.

    Further back, a fading transient would comply with a slightly different period.
    """
    cdef double period = period_of(state, interval)
    if period == <int64_t>period and repeats_after(state, <int64_t>period):
        return min(repeating_since(state, <int64_t>period, earliest), state.start)
    return earliest


cdef void extend_back(State* state, int64_t earliest, Interval* interval) noexcept nogil:
    """Select the longest part that complies with some of `interval`, and narrow that to it.

    Every segment of a complying series complies, so its start can be bisected.
    """
    cdef int64_t good = state.start, bad = earliest - 1, start = earliest, member
    cdef int64_t precision = max(
        min(interval.lower.num // interval.lower.den, (state.stop - earliest) // FINEST_SHARE), 1
    )
    cdef Interval narrowed
    cdef bint some_rest = False
    for member in range(state.count):
        some_rest |= not varies(&state.members[member])
    while good > earliest and not halted(&state.runtime):
        state.start = start
        if some_rest:  # they may stir in the longer part
            select(state, start, state.stop)
        if first_interval(state, interval.lower, interval.upper, &narrowed):
            good, interval[0] = start, narrowed
        else:
            bad = start
        if good - bad <= precision:
            break
        # Searches that fail are the cheaper ones, so lean towards them.
        start = bad + max((good - bad) // 3, min(precision, (good - bad) // 2))
    state.start = good
    if some_rest:
        select(state, good, state.stop)
