# The members that keep moving as one state, and its returns.

cdef double GOLDEN = 0.6180339887498949  # its multiples spread evenly between 0 and 1


cdef bint gather_state(Inquiry* inquiry) noexcept nogil:
    """Too many members are added up, with unequal weights so that no symmetry cancels them.

    Returns False when halted.
    """
    cdef Evidence* evidence = &inquiry.evidence
    cdef int64_t count = inquiry.whole.space.count, moving = 0, others = 0, member
    cdef const Ending* ending
    cdef Series series
    cdef double size, rounding
    cdef int index
    for member in range(count):
        moving += inquiry.fates[member].reason == NO_ROW
    release(&inquiry.scratch.copy)
    inquiry.raw = empty_state(inquiry, &inquiry.scratch.raw, min(moving, <int64_t>CHANNELS))
    for member in range(count):
        if inquiry.fates[member].reason != NO_ROW:
            continue
        series, ending = series_of(inquiry, member), &inquiry.fates[member].ending
        if not series.n:
            return False
        index, size = 0, ending.size
        if member != inquiry.lead:
            index, others = 1 + others % (CHANNELS - 1), others + 1
            if moving > CHANNELS:
                size *= sqrt(moving / (CHANNELS - 1.0)) * (0.5 + others * GOLDEN % 1)
        measure.put_scaled(
            series, size, ending.span, index and others >= CHANNELS,
            inquiry.raw.x + index * inquiry.raw.stride,
        )
        rounding = half_rounding(inquiry, member, inquiry.judged) / size
        inquiry.excused[index] = hypot(
            inquiry.excused[index], max(rounding, ending.allowance / size)
        )
        if not index:
            evidence.allowance, evidence.rounding = ending.allowance / size, rounding
    inquiry.smooth = inquiry.raw
    return not halted(inquiry.runtime)


cdef void find_corners(Inquiry* inquiry) noexcept nogil:
    """Unless the leading channel was filtered, the strict test has found many of them."""
    cdef const Corners* known = NULL
    if inquiry.smooth.x == inquiry.raw.x:
        known = known_corners(&inquiry.whole, inquiry.lead)
    inquiry.corners = measure.corners_of(
        channel(&inquiry.smooth, 0), known, &inquiry.scratch.corners
    )


cdef Turns turns_from(Inquiry* inquiry, int64_t time, double swing) noexcept nogil:
    """Those of the leading channel. They last until the next are asked for."""
    return measure.turns_among(
        channel(&inquiry.smooth, 0), max(time - inquiry.smooth.delay, 0), inquiry.corners, swing,
        <int32_t*>reserve(
            inquiry.runtime, &inquiry.scratch.turns, (inquiry.corners.count + 1) * sizeof(int32_t)
        ),
    )


cdef Turns swings_over(Inquiry* inquiry, int64_t time, double swing) noexcept nogil:
    return turns_from(inquiry, time, max(swing, inquiry.evidence.allowance))


cdef double judged_range(Inquiry* inquiry) noexcept nogil:
    """That of the leading channel, whose extremes are at its corners or at the ends."""
    return 2 * half_width(measure.extent_among(
        channel(&inquiry.smooth, 0), max(inquiry.judged - inquiry.smooth.delay, 0), inquiry.corners
    ))


cdef void smooth_state(Inquiry* inquiry) noexcept nogil:
    cdef const Ending* ending = &inquiry.evidence.ending
    cdef State* smooth = &inquiry.smooth
    cdef double largest = LARGE * ending.reference / ending.size
    if not measure.noise_at(from_time(smooth, inquiry.judged), 1, largest):
        return
    smooth[0] = empty_state(inquiry, &inquiry.scratch.smooth, inquiry.raw.channels)
    if smooth.n:
        memcpy(smooth.x, inquiry.raw.x, smooth.channels * smooth.n * sizeof(double))
        measure.remove_noise(smooth, inquiry.judged, largest)
    find_corners(inquiry)


cdef void take_returns(Inquiry* inquiry, Turns turns, double swing) noexcept nogil:
    """At the clearest swing around the given one, or at all turns if they are resets."""
    cdef Evidence* evidence = &inquiry.evidence
    cdef Series lead = channel(&inquiry.smooth, 0)
    cdef double least = evidence.allowance / SURE
    if not evidence.resets:
        swing = measure.clearest_swing(
            lead, turns, inquiry.judged - inquiry.smooth.delay, swing * SMALL / LARGE, swing
        )
        turns = measure.turns_among(lead, 0, turns, swing, turns.at)
    inquiry.returns = measure.returns_of_flow(
        &inquiry.smooth, inquiry.corners, turns, inquiry.judged, evidence.resets, RESOLVED,
        &inquiry.scratch.returns,
    )
    if evidence.resets:  # one that comes a step late also shifts what follows it
        least = max(least, inquiry.returns.errors[0])
    measure.weigh_features(&inquiry.returns, least, FAINT)


cdef void find_returns_of_flow(Inquiry* inquiry) noexcept nogil:
    cdef Evidence* evidence = &inquiry.evidence
    cdef Series lead = channel(&inquiry.raw, 0)
    cdef double swing = SMALL, size = 1, share
    cdef Turns turns
    find_corners(inquiry)
    turns = swings_over(inquiry, inquiry.judged, swing)
    # A spike is one however little of it the samples catch, unless smaller waves come between.
    share = measure.share_of_resets(lead, turns, RESET)
    if 0 < 2 * share <= 1:
        swing, turns = LARGE, measure.turns_among(lead, inquiry.judged, turns, LARGE, turns.at)
        share = measure.share_of_resets(lead, turns, RESET)
    evidence.resets = 2 * share > 1  # most will do, since the samples may catch too little of some
    if evidence.resets:
        evidence.clocked = 2 * measure.share_of_twins(lead, turns, evidence.allowance) > 1
    else:
        smooth_state(inquiry)
        size = judged_range(inquiry)
        swing = SMALL * size / 2
    turns = swings_over(inquiry, 0, swing)
    if not halted(inquiry.runtime):
        take_returns(inquiry, turns, LARGE * size)
    release(&inquiry.scratch.turns)


cdef void list_lags(Inquiry* inquiry) noexcept nogil:
    cdef int64_t first = first_return(inquiry, 0)
    inquiry.evidence.returns = inquiry.returns.count - first
    inquiry.evidence.error = inquiry.returns.error
    inquiry.lag_count = measure.promising_lags(
        &inquiry.returns, first, BETTER, inquiry.lags, COMPARED
    )


cdef bint find_returns(Inquiry* inquiry) noexcept nogil:
    """Returns False when halted."""
    cdef double error
    if not gather_state(inquiry):
        return False
    if inquiry.options.discrete:
        error = max(inquiry.evidence.allowance / SURE, inquiry.evidence.rounding)
        inquiry.returns = measure.returns_of_map(&inquiry.raw, error, &inquiry.scratch.returns)
    else:
        find_returns_of_flow(inquiry)
    if halted(inquiry.runtime):
        return False
    if inquiry.options.discrete:
        ask_texture(inquiry)
    list_lags(inquiry)
    return True


cdef const Evidence* ask_texture(Inquiry* inquiry) noexcept nogil:
    """How steep and how rough the judged samples are."""
    cdef Evidence* evidence = &inquiry.evidence
    cdef Series judged = from_time(&inquiry.raw, inquiry.judged)
    cdef Spread spread
    if inquiry.has_texture:
        return evidence
    inquiry.has_texture = True
    spread = measure.spread_of(from_time(&inquiry.smooth, inquiry.judged))
    evidence.deviation, evidence.time_scale = spread.deviation, spread.time_scale
    if not evidence.discrete:
        evidence.roughness = measure.roughness_of(judged, 1)
        evidence.rougher = measure.roughness_of(judged, 2) / evidence.roughness
    if evidence.rougher > KINKED:
        evidence.patchiness = measure.patchiness_of(judged, spread.time_scale)
    return evidence
