# The evidence on how one member ends.


cdef inline double half_range_of(const Outline* outline, int first, int last) noexcept nogil:
    return half_width(measure.extent_of_blocks(outline, first, last))


cdef inline double half_range_in(const Outline* outline, int part, int parts) noexcept nogil:
    return half_range_of(outline, part * BLOCKS // parts, (part + 1) * BLOCKS // parts)


cdef inline double magnitude_of(Extent extent, double offset) noexcept nogil:
    return max(fabs(extent.low + offset), fabs(extent.high + offset))


cdef bint has_revived(const Outline* outline) noexcept nogil:
    """As a slow burster does. A quiet start does not count, since nothing had died down there."""
    cdef double swing, quiet = max(
        2 * half_range_in(outline, 7, 8), SETTLED * half_range_of(outline, 0, BLOCKS)
    )
    cdef int block, spells = 0, final = 0, earlier = 0
    for block in range(BLOCKS - 1, -1, -1):  # back from the end: quiet, loud, quiet, loud
        swing = half_range_of(outline, block, block + 1)
        spells += swing <= quiet if spells % 2 else swing > CLEAR_CHANGE * quiet
        final, earlier = final + (spells == 0), earlier + (spells == 2)
    return spells >= 3 and LONGER * (earlier + 1) > final


cdef void follow_growth(const Outline* outline, double offset, Ending* ending) noexcept nogil:
    cdef int earlier = BLOCKS // 4, later, i
    for i in range(STRETCHES + 1):
        later = BLOCKS - (BLOCKS >> (i + 1)) if i < STRETCHES else BLOCKS
        ending.powers[i] = log(
            half_range_of(outline, 0, later) / half_range_of(outline, 0, earlier)
        ) / log(<double>later / earlier)
        ending.escapes = (
            magnitude_of(measure.extent_of_blocks(outline, earlier, later), offset)
            > magnitude_of(measure.extent_of_blocks(outline, 0, earlier), offset)
        )
        earlier = later
    if half_range_of(outline, 0, BLOCKS // 2) > 0:
        ending.growth = half_range_of(outline, 0, BLOCKS) / half_range_of(outline, 0, BLOCKS // 2)


cdef Ending ending_of(
    Series series, double offset, bint has_transient, bint cut_short
) noexcept nogil:
    """What the ranges of its blocks show. The allowance is left to the caller."""
    cdef int64_t start = min(<int64_t>START_UP, series.n // 8) if has_transient else 0
    cdef Outline outline = measure.outline_of(since(series, start))
    cdef Extent whole = measure.extent_of_blocks(&outline, 0, BLOCKS)
    cdef Extent first = measure.extent_of(between(series, 0, start))
    cdef double last = series.x[series.n - 1]
    cdef Ending ending
    cdef int quarter
    memset(&ending, 0, sizeof(Ending))
    follow_growth(&outline, offset, &ending)
    if series.n < PROBES:  # so few samples have no power
        ending.escapes = False
    ending.cut_short = cut_short and (last == whole.low or last == whole.high)
    ending.size = half_range_of(&outline, BLOCKS // 2 if has_transient else 0, BLOCKS)
    ending.left = half_range_in(&outline, 7, 8) if has_transient else ending.size
    ending.span = half_width(Extent(min(whole.low, first.low), max(whole.high, first.high)))
    # A quick decay is over in the first samples, and a solver then hovers by a share of the level.
    ending.reference = max(half_width(whole), min(ending.span, fabs(last + offset) / 2))
    ending.shrinkage, ending.revived = ending.span / ending.left, has_revived(&outline)
    ending.fading = INFINITY
    for quarter in range(1, 4):
        ending.fading = min(
            ending.fading,
            half_range_in(&outline, quarter - 1, 4) / half_range_in(&outline, quarter, 4),
        )
    if half_range_in(&outline, 5, 8) < half_range_in(&outline, 6, 8) < ending.left:
        ending.stirring = ending.left / half_range_in(&outline, 5, 8)
    return ending


cdef State smooth_copy(Inquiry* inquiry, int64_t member, int64_t start) noexcept nogil:
    """Without the octaves that only noise fills from `start` on."""
    cdef State copy = copy_of(inquiry, member, inquiry.fates[member].ending.reference, 0)
    if not inquiry.options.discrete:
        measure.remove_noise(&copy, start, LARGE)
    return copy


cdef const Ending* ask_envelope(Inquiry* inquiry, int64_t member, Ending* ending) noexcept nogil:
    """Last comes the whole run, over which the beats of two decaying modes average out."""
    cdef int64_t multiple = 2 if inquiry.options.discrete else 1  # a map often alternates
    cdef State copy
    cdef int stretch
    ending.since = inquiry.judged
    if inquiry.evidence.status == Status.PERIODIC:
        return ending
    # Only smoothing and the trend of the whole run, below, reach back before the judged part.
    if not ending.shrinkage > CLEAR_CHANGE:
        copy = copy_of(inquiry, member, ending.reference, inquiry.judged)
    if ending.shrinkage > CLEAR_CHANGE or (
        not inquiry.options.discrete and measure.noise_at(channel(&copy, 0), 1, LARGE)
    ):
        copy = smooth_copy(inquiry, member, inquiry.judged)
    ending.envelope = measure.envelope_of(from_time(&copy, inquiry.judged), copy.noise, multiple)
    if (
        course_of(&ending.envelope) == VANISHES or has_period(inquiry.evidence.status)
        or not ending.shrinkage > CLEAR_CHANGE
    ):
        return ending
    for stretch in range(1, STRETCHES + (course_of(&ending.envelope) == UNSTEADY)):
        ending.since = stretch_start(inquiry, stretch) if stretch < STRETCHES else <int64_t>START_UP
        ending.late = measure.envelope_of(from_time(&copy, ending.since), copy.noise, multiple)
        if clearly_vanishes(&ending.late):
            break
    return ending


cdef const Ending* ask_level(Inquiry* inquiry, int64_t member, Ending* ending) noexcept nogil:
    """Noise is rest only if the run has shrunk to it. A map's chaos can be as white."""
    cdef int64_t start = min(stretch_start(inquiry, STRETCHES - 1), inquiry.n - 1 - PROBES)
    cdef State copy
    cdef Returns returns
    if (
        not ending.shrinkage > CLEAR_CHANGE or ending.revived or start < inquiry.judged
        or inquiry.evidence.status == Status.PERIODIC
    ):
        return ending
    copy = copy_of(inquiry, member, ending.left, 0)
    ending.level = measure.fit_of_lag(from_time(&copy, start), 1, &inquiry.scratch.fold)
    ending.rounding = half_rounding(inquiry, member, start) / ending.left
    if inquiry.options.discrete and is_only_noise(ending):
        returns = measure.returns_of_map(&copy, 0, NULL)
        ending.skill = measure.closeness_of(&returns, start, 1, 0, &inquiry.scratch.fold).skill
    return ending


cdef bint follow_members(Inquiry* inquiry) noexcept nogil:
    """Give each member its fate, and choose the one that leads. Returns False when halted."""
    cdef Workspace* space = inquiry.whole.space
    cdef Series series
    cdef Fate* fate
    cdef int64_t member
    inquiry.fates = <Fate*>reserve(
        inquiry.runtime, &inquiry.scratch.members, space.count * sizeof(Fate)
    )
    for member in range(space.count):
        series = series_of(inquiry, member)
        if not series.n:
            return False
        fate = &inquiry.fates[member]
        fate.ending = ending_of(
            series, space.members[member].offset, inquiry.options.auto_transient,
            inquiry.whole.stop < space.length,
        )
        fate.ending.allowance = asked_allowance(&inquiry.whole, member, inquiry.options.rtol) / 2
        fate.reason = decide_member(inquiry, member, &fate.ending)
        if leads(fate, &inquiry.fates[inquiry.lead]):
            inquiry.lead = member
    inquiry.evidence.ending = inquiry.fates[inquiry.lead].ending
    return not halted(inquiry.runtime)


cdef bint leads(const Fate* fate, const Fate* other) noexcept nogil:
    """An escape goes before a motion, and that before rest. Then the most that is left decides."""
    if urgency_of(fate.reason) != urgency_of(other.reason):
        return urgency_of(fate.reason) > urgency_of(other.reason)
    return fate.ending.size / fate.ending.reference > other.ending.size / other.ending.reference


cdef inline int urgency_of(Reason reason) noexcept nogil:
    if reason == Reason.GROWS_WITHOUT_BOUND:
        return 4
    if regime_of(reason) == Regime.FIXED_POINT:
        return reason != Reason.CONSTANT
    return 3 if reason == NO_ROW else 2
