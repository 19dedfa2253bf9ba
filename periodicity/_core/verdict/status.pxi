# From the criterion to the verdict on one point of a sweep.


# Room for what a verdict keeps of each member.
cdef struct Scratch:
    Extent* whole
    Extent* tested
    Extent* longer  # from the onset on
    double* asked
    double* resting  # with members that have died down covered
    double* needed  # by a nearly periodic series
    double* trial


cdef bint make_scratch(Workspace* space, Scratch* scratch) noexcept nogil:
    cdef int64_t size = space.count * (3 * sizeof(Extent) + 4 * sizeof(double))
    scratch.whole = <Extent*>reserve(&space.runtime, &space.verdict_storage, size)
    if scratch.whole == NULL:
        return False
    scratch.tested = scratch.whole + space.count
    scratch.longer = scratch.tested + space.count
    scratch.asked = <double*>(scratch.longer + space.count)
    scratch.resting = scratch.asked + space.count
    scratch.needed = scratch.resting + space.count
    scratch.trial = scratch.needed + space.count
    return True


cdef double asked_allowance(const Part* part, int64_t index, double rtol) noexcept nogil:
    """The allowance that the options give a member. `rtol` is NaN if it was not given."""
    cdef const Member* member = &part.space.members[index]
    cdef Extent extent = part.extents[index]
    cdef double sigma = given_sigma(part.space, index)
    cdef double largest = max(fabs(extent.low + member.offset), fabs(extent.high + member.offset))
    cdef double turn = member.source.turn
    cdef int exponent
    if not isnan(rtol):
        # How large an angle's values are depends on whether it is wrapped, so its turn stands in.
        return (0 if isnan(sigma) else sigma) + rtol * (turn or largest)
    if not isnan(sigma):
        return sigma
    if turn:
        largest = member.angle.magnitude
    if largest == 0:
        return 0
    frexp(largest, &exponent)
    return 2 * SHARE_OF_RANGE * half_range(part, index) + ROUNDING_UNITS * max(
        ldexp(member.source.epsilon, exponent - 1), member.source.least_spacing
    )


cdef bint whole_run(
    Workspace* space, const Options* options, Scratch* scratch, Part* whole, Part* tested
) noexcept nogil:
    """The samples without padding and a fixed transient, and those of them to test first.

    Returns whether they are valid.
    """
    cdef int64_t member
    whole[0] = unpadded(space)
    whole.start = max(whole.start, options.transient)
    if length_of(whole) < LEAST_SAMPLES or not make_scratch(space, scratch):
        return False
    whole.allowances = scratch.asked
    tested[0] = whole[0]
    if options.auto_transient:
        tested.start = min((whole.start + whole.stop) // 2, whole.stop - LEAST_SAMPLES)
    if not (
        measure_extents(tested, scratch.tested) and measure_longer(whole, tested, scratch.whole)
    ):
        return False
    space.whole = scratch.whole
    for member in range(space.count):
        scratch.asked[member] = asked_allowance(whole, member, options.rtol)
    return True


cdef SearchRange periods_in(const Part* part, const Options* options) noexcept nogil:
    cdef Fraction longest = fraction((length_of(part) - 1) // 2, 1)
    if options.max_period.num != 0:
        if length_of(part) == part.space.length:
            longest = options.max_period
        else:
            longest = least(options.max_period, longest)
    return SearchRange(options.min_period, longest, options.discrete)


cdef double largest_allowance(const Part* part) noexcept nogil:
    cdef double largest = 0
    cdef int64_t member
    for member in range(part.space.count):
        largest = max(largest, part.allowances[member])
    return largest


cdef bint has_given_allowance(const Workspace* space, const Options* options) noexcept nogil:
    cdef int64_t member
    for member in range(space.count):
        if space.members[member].source.sigma.data != NULL:
            return True
    return not isnan(options.rtol)


cdef Status status_of(
    Part* part, const Options* options, double* needed, Interval* interval
) noexcept nogil:
    """Judge a part as a whole. A nearly periodic one gets the allowances that it needs."""
    cdef SearchRange periods = periods_in(part, options)
    cdef Outcome outcome
    if largest_swing(part) == 0:
        return CONSTANT
    if not less(greatest(periods.shortest, fraction(1, 1)), periods.longest):
        return INVALID
    outcome = true_period(part, periods, options.near, interval, needed)
    if outcome == ABOVE_ALLOWANCE:
        part.allowances = needed
        return NEARLY_PERIODIC
    return PERIODIC if outcome == AT_ALLOWANCE else APERIODIC


cdef Status status_of_end(
    Part* half, const Part* whole, const Options* options, Scratch* scratch, Interval* interval
) noexcept nogil:
    """The same for the second half of a run, in which members may have died down."""
    cdef Part rested = half[0]
    cdef Status status = APERIODIC, rested_status
    if isnan(options.near) or largest_swing(half) == 0:
        return status_of(half, options, scratch.needed, interval)
    if not is_faint(half, whole, options.near):
        status = status_of(half, options, scratch.needed, interval)
    if (
        has_period(status) and not may_be_hovering(half, interval)
        or has_given_allowance(half.space, options)
        or not cover_died_down(&rested, whole, scratch.resting)
    ):
        return status
    rested.allowances = scratch.resting
    if has_period(status) and largest_swing(&rested) > 0:
        return status
    rested_status = status_of(&rested, options, scratch.needed, interval)
    if rested_status != CONSTANT and not has_period(rested_status):
        return status
    half[0] = rested
    return rested_status


cdef bint confirm(
    const Part* part, const Options* options, Scratch* scratch, Interval* interval
) noexcept nogil:
    """Judge a part anew. Returns whether it is periodic at its allowances, with that interval."""
    cdef Interval judged
    if true_period(
        part, periods_in(part, options), options.near, &judged, scratch.trial
    ) != AT_ALLOWANCE:
        return False
    interval[0] = judged
    return True


cdef bint extend_back(
    Part* part, int64_t earliest, const Options* options, Scratch* scratch, Interval* interval
) noexcept nogil:
    """Extend a part and its period back as far as that holds. Returns whether that is further.

    More repeats can show what fewer hid, so the longer part has to confirm the period.
    """
    cdef Part longer = part[0]
    cdef Interval narrowed = interval[0]
    if options.discrete:
        longer.start = repeating_since(part, interval.lower.num, earliest)
    else:
        longer.start = onset_of(part[0], earliest, &narrowed, scratch.longer)
    if longer.start == part.start:
        return False
    measure_longer(&longer, part, scratch.longer)
    if not (isnan(options.near) or confirm(&longer, options, scratch, &narrowed)):
        return False
    part[0], interval[0] = longer, narrowed
    return True


cdef void prefer_whole(
    Part* part, const Part* whole, const Options* options, Scratch* scratch, Interval* interval
) noexcept nogil:
    """If the whole run has a multiple of the period, its end lacked the repeats to show that.

    A misfit within the first such multiple is a mere start-up, which a long period can absorb.
    """
    cdef Fraction longest = periods_in(whole, options).longest
    cdef Fraction twice = fraction(2 * interval.lower.num - interval.lower.den, interval.lower.den)
    cdef Interval longer
    if (
        part.start > whole.start and not (options.discrete or isnan(options.near))
        and less(twice, longest) and first_interval(whole, twice, longest, &longer)
        and confirm(whole, options, scratch, &longer) and less(twice, longer.upper)
        and as_double(longer.upper) < part.start - whole.start
    ):
        part[0], interval[0] = whole[0], longer


cdef Verdict judge(Workspace* space, const Options* options) noexcept nogil:
    cdef Verdict verdict
    cdef Scratch scratch
    cdef Part whole, part
    cdef Interval interval, first
    cdef Status status
    memset(&verdict, 0, sizeof(Verdict))
    verdict.status = INVALID
    verdict.period = verdict.allowance = verdict.onset = NAN
    # Allowances refer to the whole run: the end of a decay is small only by that measure.
    if not whole_run(space, options, &scratch, &whole, &part):
        return verdict
    if options.auto_transient:
        status = status_of_end(&part, &whole, options, &scratch, &interval)
        # The verdict is that of the samples from the onset on, at the allowances that it reports.
        # If the same samples give two periods at two allowances, neither can be trusted.
        if has_period(status) and not extend_back(&part, whole.start, options, &scratch, &interval):
            first = interval
            if status == NEARLY_PERIODIC and not (
                confirm(&part, options, &scratch, &interval) and same_period(&first, &interval)
            ):
                status, part.allowances = APERIODIC, whole.allowances
        if status == PERIODIC:
            prefer_whole(&part, &whole, options, &scratch, &interval)
    else:
        status = status_of(&part, options, scratch.needed, &interval)
    if status == INVALID:
        return verdict
    if has_period(status) and not (options.discrete or isnan(options.near)) and too_thin(&part):
        status, part.allowances = APERIODIC, whole.allowances

    if status == CONSTANT:
        verdict.onset = part.start
        if options.auto_transient:
            verdict.onset = repeating_since(&part, 1, whole.start)
        if options.discrete:
            verdict.interval, verdict.period = Interval(fraction(1, 1), fraction(1, 1), 0), 1
    elif has_period(status):
        verdict.interval, verdict.onset = interval, part.start
        verdict.period = interval.lower.num if options.discrete else period_of(&part, &interval)
    verdict.status, verdict.allowance, verdict.part = status, largest_allowance(&part), part
    return verdict


cdef bint obeys_period(Workspace* space, const Options* options, double period) noexcept nogil:
    """The bare criterion for one given period. A constant series complies with all."""
    cdef Scratch scratch
    cdef Part whole, tested
    return (
        not isnan(period) and whole_run(space, options, &scratch, &whole, &tested)
        and (largest_swing(&whole) == 0 or complies_with(&whole, period))
    )
