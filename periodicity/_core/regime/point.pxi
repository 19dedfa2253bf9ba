# The description of one point of a sweep, from its members and the drive.

cdef enum:
    MOST_MULTIPLES = 8  # of a period that are tried for a common one; more would fit by chance


cdef double common_multiple(double period, double other, double duration) noexcept nogil:
    """The least number of periods that is also one of `other`, without a slip in `duration`."""
    cdef int multiple
    cdef double others, longer = max(period, other), shorter = min(period, other)
    for multiple in range(1, MOST_MULTIPLES + 1):
        others = multiple * longer / shorter
        if multiple > 1 and 2 * multiple * longer > duration:
            break
        if fabs(others - rint(others)) * max(duration / (multiple * longer), 1) < SLIP:
            return multiple if period >= other else rint(others)
    return 0


cdef void repeat_period(Description* found, double multiple) noexcept nogil:
    if multiple > 1:
        found.period *= multiple
        found.cycles *= <int64_t>multiple
        found.split = 0


cdef void lock_to_drive(Description* found, double forcing, int64_t n) noexcept nogil:
    """Two periods that have no common multiple make a torus, unless they may yet lock."""
    # A run cannot be compared with a drive that it never sees repeat, or that a slip would hide.
    cdef bint comparable = SLIP < forcing < n
    cdef double multiple = common_multiple(found.period, forcing, n - found.onset)
    if not multiple and not found.settled:
        # The period of a run that is still settling is known less well.
        multiple = common_multiple(found.period, forcing, 4 * found.period)
    if multiple and comparable:
        repeat_period(found, multiple)
        found.locking = <int64_t>rint(found.period / forcing)
        found.period = found.locking * forcing
        found.frequency = found.cycles / found.period
        return
    found.reason = Reason.NOT_LOCKED_TO_THE_DRIVE if found.settled else Reason.STILL_CHANGING
    if not comparable:
        found.reason = Reason.NO_MODEL_FITS if forcing < n else Reason.TOO_FEW_CYCLES
        found.settled = False
    found.regime, found.cycles = regime_of(found.reason), 0
    if found.settled:
        found.details.modulation = fabs(within_turn(1 / forcing, found.frequency))
    found.period = found.split = found.rate = NAN


cdef bint blows_up(Workspace* space, int64_t member) noexcept nogil:
    """Whether a member diverges before it stops being finite for good."""
    cdef const double* x = samples_of(space, member)
    cdef Runtime* runtime = &space.runtime
    cdef int64_t start = 0, stop, i
    cdef Ending ending
    if x == NULL or space.members[member].source.turn:
        return False
    while start < space.length and isnan(x[start]) and not interrupted(runtime, start):
        start += 1
    stop = start
    while stop < space.length and isfinite(x[stop]) and not interrupted(runtime, stop):
        stop += 1
    for i in range(stop, space.length):
        if isfinite(x[i]) or interrupted(runtime, i):
            return False
    if stop - start < LEAST_SAMPLES:
        return False
    ending = ending_of(Series(runtime, x + start, stop - start), 0, True, stop < space.length)
    return grows_without_bound(&ending)


cdef void note_levels(Inquiry* inquiry, Description* found, Levels* levels) noexcept nogil:
    cdef Workspace* space = inquiry.whole.space
    cdef double offset
    cdef int64_t member
    for member in range(space.count):
        if space.members[member].second:
            continue
        levels[0], offset = levels_of(inquiry, member, found), space.members[member].offset
        if space.members[member].source.turn:
            note_angle(inquiry, member, found, levels)
        else:
            levels.minimum += offset
            levels.maximum += offset
            levels.average += offset
        levels += 1


cdef Description describe_valid(
    Inquiry* inquiry, double forcing, bint details, Levels* levels
) noexcept nogil:
    cdef Description found = blank(decide(inquiry))
    if halted(inquiry.runtime) or found.regime == Regime.DIVERGING:
        return found
    if found.regime == Regime.FIXED_POINT:
        note_rest(inquiry, &found)
    elif found.regime == Regime.PERIODIC:
        note_cycle(inquiry, &found)
    else:
        note_motion(inquiry, &found)
    if details:
        note_details(inquiry, &found)
    note_levels(inquiry, &found, levels)
    if found.regime == Regime.PERIODIC:
        repeat_period(&found, floor(as_double(inquiry.options.min_period) / found.period) + 1)
        if not isnan(forcing):
            lock_to_drive(&found, forcing, inquiry.n)
    if not inquiry.options.discrete:
        found.details.resolution = 1 / found.frequency
    if found.settled:
        found.details.remaining = 0
    elif not 0 < found.details.remaining < INFINITY:  # as when another member is not settled
        found.details.remaining = NAN
    found.onset += inquiry.whole.start
    return found


cdef Description describe(
    Workspace* space, const Options* options, double forcing, bint details, Levels* levels
) noexcept nogil:
    cdef Verdict verdict = judge(space, options)
    cdef Description found = blank(Reason.INVALID_SAMPLES)
    cdef Inquiry inquiry
    cdef int64_t member, series = 0
    for member in range(space.count):
        if not space.members[member].second:
            levels[series] = Levels(NAN, NAN, NAN, NAN)
            series += 1
    if verdict.status == Status.INVALID:
        for member in range(space.count):
            if blows_up(space, member):
                found = blank(Reason.GROWS_WITHOUT_BOUND)
        return found
    if open_inquiry(&inquiry, space, options):
        inquiry.verdict, inquiry.evidence.status = verdict, verdict.status
        inquiry.evidence.strict_period = verdict.period if has_period(verdict.status) else NAN
        inquiry.evidence.best_fold = INFINITY
        if follow_members(&inquiry):
            found = describe_valid(&inquiry, forcing, details, levels)
    release_scratch(&inquiry.scratch)
    found.status, found.evidence = verdict.status, inquiry.evidence
    return found
