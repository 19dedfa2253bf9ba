"""Single periods, which may lie on the border between two leaves, where samples share a phase."""

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs, frexp, ldexp
from libc.stdint cimport int64_t

from .leaves cimport Fraction, Leaf, as_double, fraction, leaf_beside, lower_end
from .runtime cimport halted
from .search cimport all_comply
from .state cimport samples_of, varies


cdef enum:
    PHASES_AT_ONCE = 512


# Two samples of a member that spoiled a lag. One of them is likely to spoil the next lag too.
cdef struct Culprits:
    int64_t member
    int64_t lowest, highest  # counted from the start of the part


cdef int64_t first_mismatch(
    State* state, const double* x, double sigma, int64_t lag, int64_t phase, int64_t count
) noexcept nogil:
    """The first of `count` phases whose samples differ by more than `sigma`, or -1."""
    cdef double low[PHASES_AT_ONCE]
    cdef double high[PHASES_AT_ONCE]
    # Short periods are read several at a time, to give the loop long rows.
    cdef int64_t periods = PHASES_AT_ONCE // lag if count == lag else 1, width = periods * count
    cdef int64_t row = state.start + phase, i
    for i in range(width):
        low[i], high[i] = INFINITY, -INFINITY
    while row < state.stop and not halted(&state.runtime):
        for i in range(min(width, state.stop - row)):
            low[i], high[i] = min(low[i], x[row + i]), max(high[i], x[row + i])
        state.runtime.work += width
        row += periods * lag
    for i in range(width - count - 1, -1, -1):
        low[i], high[i] = min(low[i], low[i + count]), max(high[i], high[i + count])
    for i in range(count):
        if high[i] - low[i] > sigma:
            return phase + i
    return -1


cdef Culprits culprits_at(
    State* state, int64_t member, const double* x, int64_t lag, int64_t phase
) noexcept nogil:
    cdef Culprits found = Culprits(member, phase, phase)
    x += state.start
    while phase < state.stop - state.start and not halted(&state.runtime):
        if x[phase] < x[found.lowest]:
            found.lowest = phase
        elif x[phase] > x[found.highest]:
            found.highest = phase
        phase += lag
    return found


cdef bint agree(State* state, int64_t lag, Culprits* last) noexcept nogil:
    """`repeats_after` that first tries, and then updates, the culprits if there are any."""
    cdef int64_t step, member, phase, found
    cdef const double* x
    cdef double sigma
    for step in range(state.count):
        member = (step + (last.member if last else 0)) % state.count
        if not varies(&state.members[member]):
            continue
        x, sigma = samples_of(state, member), state.members[member].allowance
        if x == NULL:
            return False
        if last and last.lowest != last.highest and (
            first_mismatch(state, x, sigma, lag, last.lowest % lag, 1) >= 0
            or first_mismatch(state, x, sigma, lag, last.highest % lag, 1) >= 0
        ):
            return False
        phase = 0
        while phase < lag and not halted(&state.runtime):
            found = first_mismatch(
                state, x, sigma, lag, phase, min(<int64_t>PHASES_AT_ONCE, lag - phase)
            )
            if found >= 0:
                if last:
                    last[0] = culprits_at(state, member, x, lag, found)
                return False
            phase += PHASES_AT_ONCE
    return True


cdef bint repeats_after(State* state, int64_t lag) noexcept nogil:
    """Whether samples that are any multiple of `lag` apart agree within their allowance."""
    return agree(state, lag, NULL)


cdef double period_of(State* state, const Interval* interval) noexcept nogil:
    """The interval's midpoint, or the nearest whole number in it after which the part repeats."""
    cdef double middle = (as_double(interval.lower) + as_double(interval.upper)) / 2
    cdef int64_t first = (interval.lower.num + interval.lower.den - 1) // interval.lower.den
    cdef int64_t last = interval.upper.num // interval.upper.den
    cdef int64_t below = min(<int64_t>middle, last), above = max(below + 1, first)
    cdef Culprits shorter = Culprits(0, 0, 0), longer = shorter
    while (below >= first or above <= last) and not halted(&state.runtime):
        if above > last or (below >= first and middle - below <= above - middle):
            if agree(state, below, &shorter):
                return below
            below -= 1
        else:
            if agree(state, above, &longer):
                return above
            above += 1
    return middle


cdef inline bint rounds_to(Fraction border, double period) noexcept nogil:
    """A period such as 10 / 3 or 0.3 / 0.1 means the fraction that it just misses."""
    return fabs(as_double(border) - period) <= 4 * DBL_EPSILON * period


cdef bint complies_with(State* state, double period) noexcept nogil:
    """Theorem 1 over the selected part, for one period of more than one sample."""
    cdef int64_t n = state.stop - state.start
    cdef int exponent
    cdef double mantissa
    cdef Leaf leaf
    if period > n - 1:
        if not rounds_to(fraction(n - 1, 1), period):
            return True
        period = n - 1
    mantissa = frexp(period, &exponent)
    leaf = leaf_beside(fraction(<int64_t>ldexp(mantissa, 53), <int64_t>1 << (53 - exponent)), -1, n)
    if leaf.p > 1 and rounds_to(lower_end(&leaf), period):
        leaf = leaf_beside(lower_end(&leaf), -1, n)
    elif not rounds_to(fraction(leaf.r, leaf.s), period):
        return all_comply(state, &leaf)
    return repeats_after(state, leaf.r) and all_comply(state, &leaf)
