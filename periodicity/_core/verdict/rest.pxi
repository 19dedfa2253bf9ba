# Recognise a run that has died down.
#
# A decay never ends, and near a fixed point an adaptive solver lengthens its steps until its error
# is back at the tolerance. So a run at rest is tiny beside its beginning, but not constant.


cdef double half_range_in(
    Workspace* space, int64_t member, int64_t start, int64_t stop
) noexcept nogil:
    cdef Extent extent = Extent(INFINITY, -INFINITY)
    widen_extent(space, member, start, stop, &extent)
    return extent.high / 2 - extent.low / 2


cdef bint grows(const Part* part, int64_t member) noexcept nogil:
    """Whether a member spans more in each third of a part than in the one before, and much more.

    A solver's error comes and goes, but an instability keeps growing.
    """
    cdef int64_t start = part.start, third = length_of(part) // 3
    cdef double early = half_range_in(part.space, member, start, start + third)
    cdef double middle = half_range_in(part.space, member, start + third, part.stop - third)
    cdef double late = half_range_in(part.space, member, part.stop - third, part.stop)
    return early < middle < late and late > GROWTH * early and (
        late > HOVERING * part.allowances[member]
    )


cdef bint cover_died_down(const Part* part, const Part* whole, double* allowances) noexcept nogil:
    """Write allowances that make the members constant that have died down. Returns if any has."""
    cdef int64_t member
    cdef bint any_has = False
    for member in range(part.space.count):
        allowances[member] = part.allowances[member]
        if (
            varies(part, member)
            and half_range(part, member) < DIED_DOWN * half_range(whole, member)
            and not grows(part, member)
        ):
            allowances[member], any_has = 2 * COVER * half_range(part, member), True
    return any_has


cdef double largest_swing(const Part* part) noexcept nogil:
    """The members' largest range, in allowances; 0 if none varies."""
    cdef double largest = 0
    cdef Extent extent
    cdef int64_t member
    for member in range(part.space.count):
        if varies(part, member):
            extent = part.extents[member]
            largest = max(largest, (extent.high - extent.low) / part.allowances[member])
    return largest


cdef bint is_faint(const Part* part, const Part* whole, double near) noexcept nogil:
    """Whether a run has shrunk to a few allowances. A cycle of that size may be the solver's."""
    cdef double swing = largest_swing(part), whole_swing = largest_swing(whole)
    return swing < SHRUNK * whole_swing and swing < (
        HOVERING if swing < near * whole_swing else FAINT
    )


cdef inline bint may_be_hovering(const Part* part, const Interval* interval) noexcept nogil:
    """A solver that hovers often does so periodically, but with more peaks than repeats."""
    return interval.peaks * as_double(interval.lower) > length_of(part)
