# Angles: how many turns they make. Their regime is that of the two series that the core reads.


cdef Series raw_angle(Inquiry* inquiry, int64_t index) noexcept nogil:
    """The samples of a member that is an angle, as they were given; none when halted."""
    cdef Workspace* space = inquiry.whole.space
    cdef const Member* member = &space.members[index]
    cdef double offset
    cdef const double* x = read(
        &space.runtime, member.source, space.index * member.source.members + member.rank,
        &inquiry.scratch.angle, NULL, &offset,
    )
    if x == NULL:
        return Series(inquiry.runtime, NULL, 0)
    return Series(inquiry.runtime, x + inquiry.whole.start, inquiry.n)


cdef double typical_advance(Series angle, double turn) noexcept nogil:
    """The circular mean of a map's steps. One of half a turn or more is still a step forwards."""
    cdef double across = 0, along = 0, step
    cdef int64_t i
    for i in range(max(1, angle.n - PROBES), angle.n):
        step = 2 * M_PI * within_turn(angle.x[i] - angle.x[i - 1], turn) / turn
        across, along = across + sin(step), along + cos(step)
    return turn * atan2(across, along) / (2 * M_PI)


cdef double turns_per_sample(Series angle, double turn, bint discrete) noexcept nogil:
    """The rotation number: for a map between 0 and 1, and for a flow without its sign."""
    cdef double usual = typical_advance(angle, turn) if discrete else 0
    cdef double total = 0, weights = 0, weight
    cdef int64_t i
    for i in range(1, angle.n):
        if interrupted(angle.runtime, i):
            break
        weight = taper(<double>i / angle.n)
        weights += weight
        total += weight * (usual + within_turn(angle.x[i] - angle.x[i - 1] - usual, turn))
    angle.runtime.work += angle.n
    total /= weights * turn
    return total - floor(total) if discrete else fabs(total)


cdef void count_turns(Inquiry* inquiry, int64_t index, Description* found) noexcept nogil:
    """Let the cycles and the frequency be the turns of an angle, if it makes any.

    Of several angles, the one that turns fastest counts.
    """
    cdef const Member* member = &inquiry.whole.space.members[index]
    cdef Series angle = since(raw_angle(inquiry, index), <int64_t>found.onset)
    cdef bint discrete = inquiry.options.discrete
    cdef double rotation
    cdef int64_t turns
    if found.regime == Regime.FIXED_POINT or angle.n < LEAST_SAMPLES:
        return
    rotation = turns_per_sample(angle, member.source.turn, discrete)
    if not inquiry.rotation < rotation <= 1:  # more comes of angles too large to have a phase
        return
    if found.regime == Regime.PERIODIC:
        turns = <int64_t>rint(rotation * found.period)
        if turns and not (discrete and turns == found.period):
            found.cycles, found.frequency, inquiry.rotation = turns, turns / found.period, rotation
    elif member.angle.rotates:
        found.frequency = inquiry.rotation = rotation


cdef void note_angle(
    Inquiry* inquiry, int64_t index, Description* found, Levels* levels
) noexcept nogil:
    """An angle that rotates has no levels. Others get an average within half a turn of 0."""
    cdef const Member* member = &inquiry.whole.space.members[index]
    cdef double turn = member.source.turn, shift
    count_turns(inquiry, index, found)
    if not member.angle.rotates:
        shift = within_turn(levels.average, turn) - levels.average
        levels.minimum += shift
        levels.maximum += shift
        levels.average += shift
    elif found.regime == Regime.FIXED_POINT:
        shift = atan2(levels.average, levels_of(inquiry, index + 1, found).average) - tilt()
        shift = within_turn(turn * shift / (2 * M_PI), turn)
        levels[0] = Levels(shift, shift, shift, 0)
    else:
        levels[0] = Levels(NAN, NAN, NAN, NAN)
