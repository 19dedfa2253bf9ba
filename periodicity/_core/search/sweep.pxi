# Sweep the Stern-Brocot leaves from the left for the first with which every member complies.
#
# Timing proposes ranges, probes reject most of their leaves, and a full check decides the rest.
# Every rejection comes with a witness, which tells how many leaves to skip.


cdef bint keep_residents(const Part* part) noexcept nogil:
    """Bring the residents up to date with the part and the allowances, and have at least one."""
    cdef Workspace* space = part.space
    cdef int64_t member = 0
    cdef int resident
    cdef Slot* slot
    for resident in range(space.residents):
        if not varies(part, space.slots[resident].member):
            space.residents = resident
            break
        slot = scanned_slot(part, space.slots[resident].member)
        if slot == NULL:
            return False
        reset_timing(&slot.timing, &slot.series)
    if space.residents == 0:
        while member < space.count and not varies(part, member):
            member += 1
        slot = scanned_slot(part, member) if member < space.count else NULL
        if slot == NULL:
            return False
        reset_timing(&slot.timing, &slot.series)
        promote(space, slot)
    return True


cdef bint admit_all(Workspace* space, Range* wanted, Fraction* limit) noexcept nogil:
    """Advance `wanted` to where the timing of all residents agrees, as it does up to `limit`."""
    cdef int resident = 0, agreeing = 0
    cdef Slot* slot
    while agreeing < space.residents:
        slot = space.slots[resident]
        if not (less(wanted.lower, wanted.upper) and admit(&slot.timing, &slot.series, wanted[0])):
            return False
        if agreeing == 0 or less(wanted.lower, slot.timing.admitted.lower):
            agreeing, limit[0] = 0, wanted.upper
            wanted.lower = greatest(wanted.lower, slot.timing.admitted.lower)
        limit[0] = least(limit[0], slot.timing.admitted.upper)
        agreeing += 1
        resident = resident + 1 if resident + 1 < space.residents else 0
    return True


cdef int64_t probe_all(Workspace* space, const Leaf* leaf, Witness* witness) noexcept nogil:
    """Return the radius at which a resident fails, and put that one first; or return 0."""
    cdef int64_t radius = FIRST_RADIUS
    cdef int resident
    cdef Slot* slot
    while radius <= last_radius(leaf.n):
        for resident in range(space.residents):
            slot = space.slots[resident]
            if probe(&slot.probes, &slot.series, leaf, radius, witness):
                promote(space, slot)
                return radius
        radius *= GROWTH
    return FIRST_RADIUS if probe_start(&space.slots[0].series, leaf, witness) else 0


cdef bint check_all(
    const Part* part, const Leaf* leaf, int64_t* peaks, int64_t* last
) noexcept nogil:
    """Whether every member complies. `last` is the one whose findings are in `space.fold`."""
    cdef Workspace* space = part.space
    cdef int64_t first = space.slots[0].member if space.residents else 0, step, member
    cdef Slot* slot
    peaks[0] = 0
    for step in range(space.count):
        member = (first + step) % space.count
        if varies(part, member):
            slot, last[0] = scanned_slot(part, member), member
            if slot == NULL or not complies(&space.fold, &slot.series, leaf):
                return False
            peaks[0] = max(peaks[0], space.fold.extrema // 2)
    return True


cdef bint all_comply(const Part* part, const Leaf* leaf) noexcept nogil:
    """Whether every member complies, with the periods of a leaf."""
    cdef int64_t peaks, last
    return check_all(part, leaf, &peaks, &last)


cdef Fraction skip_failure(
    const Part* part, int64_t member, const Leaf* leaf, Fraction limit
) noexcept nogil:
    """Learn from a member's failed full check, put it first, and return how far it fails."""
    cdef Workspace* space = part.space
    cdef Slot* slot = scanned_slot(part, member)
    cdef Witness witness
    limit = blame(&space.fold, &slot.probes, &slot.series, leaf, 1, limit, &witness)
    if slot == space.slots[RESIDENTS]:
        reset_timing(&slot.timing, &slot.series)
    else:
        suspect(&slot.timing, &slot.series, leaf, &witness)
    promote(space, slot)
    return limit


cdef Fraction end_of_joint_run(
    const Part* part, const Leaf* leaf, int64_t checked, Fraction limit
) noexcept nogil:
    cdef Workspace* space = part.space
    cdef int64_t step, member
    cdef Slot* slot
    for step in range(space.count):
        member = (checked + step) % space.count
        if less(upper_end(leaf), limit) and varies(part, member):
            slot = scanned_slot(part, member)
            if slot == NULL:
                break
            limit = end_of_run(&space.fold, &slot.probes, &slot.series, leaf[0], step == 0, limit)
    return limit


cdef void remember_run(
    const Part* part, const Leaf* leaf, Fraction upper, const Interval* interval
) noexcept nogil:
    """Keep a run whose end is known: it lies before `upper`, or that of a shorter part does."""
    cdef FoundRun* last = &part.space.last_run
    cdef double sigma = part.allowances[0]
    if part.space.count == 1 and (
        less(interval.upper, upper)
        or last.stop == part.stop and last.start >= part.start and last.sigma == sigma
        and last.end.num == interval.upper.num and last.end.den == interval.upper.den
    ):
        last[0] = FoundRun(
            part.start, part.stop, sigma, leaf.p, leaf.q, interval.upper, interval.peaks
        )


cdef bint recall(
    const Part* part, const Leaf* leaf, Fraction upper, Interval* interval
) noexcept nogil:
    """Fill in the peaks and the end if the last search found a run from this very leaf."""
    cdef const FoundRun* last = &part.space.last_run
    if not (
        last.start == part.start and last.stop == part.stop and last.p == leaf.p
        and last.q == leaf.q and last.sigma == part.allowances[0] and not less(upper, last.end)
    ):
        return False
    interval.upper, interval.peaks = last.end, last.peaks
    return True


cdef bint first_interval(
    const Part* part, Fraction lower, Fraction upper, Interval* interval
) noexcept nogil:
    """Find the first maximal interval in (lower, upper] for a part.

    The bounds are reduced, have numerators below 2**31, and lie in [2, samples - 1]. Members that
    do not vary are left out; if none does, there is no interval.
    """
    cdef Workspace* space = part.space
    cdef Range wanted
    cdef Fraction limit
    cdef Leaf leaf
    cdef Witness witness
    cdef int64_t radius, member, steps = 0
    wanted.lower, wanted.upper = lower, upper
    if not keep_residents(part):
        return False
    while admit_all(space, &wanted, &limit):
        leaf = leaf_beside(wanted.lower, 1, length_of(part))
        if recall(part, &leaf, upper, interval):
            interval.lower = greatest(lower, lower_end(&leaf))
            return True
        radius = probe_all(space, &leaf, &witness)
        if radius:
            # Now and then look harder for a good witness, in proportion to the steps so far.
            steps += 1
            if steps & (steps - 1) == 0:
                radius += steps
            wanted.lower = reach(&witness, &space.slots[0].series, &leaf, 1, limit, radius)
        elif check_all(part, &leaf, &interval.peaks, &member):
            interval.lower = greatest(lower, lower_end(&leaf))
            interval.upper = reduced(end_of_joint_run(part, &leaf, member, upper))
            remember_run(part, &leaf, upper, interval)
            return not halted(&space.runtime)
        elif halted(&space.runtime):
            break
        else:
            wanted.lower = skip_failure(part, member, &leaf, limit)
        if not less(wanted.lower, limit):
            steps = 0
    return False
