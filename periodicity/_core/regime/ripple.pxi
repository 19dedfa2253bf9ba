# A lasting cycle beneath what fades: a drive's ripple under a free mode, or on a slow rise.


cdef Bands lead_bands(Inquiry* inquiry) noexcept nogil:
    cdef const Ending* ending = &inquiry.evidence.ending
    cdef State judged = copy_of(inquiry, inquiry.lead, ending.reference, inquiry.judged)
    cdef Trend fading = ending.envelope
    cdef double* spare = <double*>reserve(
        inquiry.runtime, &inquiry.scratch.fold, inquiry.n * sizeof(double)
    )
    if course_of(&fading) != VANISHES:
        fading.pace = 0
    if halted(inquiry.runtime):
        return Bands(fading, 0, 0)
    return measure.bands_of(judged, fading, NEGLIGIBLE, CLEAR_CHANGE, spare)


cdef bint follow_rest(Inquiry* rest, State filtered) noexcept nogil:
    """Its few returns may reach back before the judged part. Returns whether they make a cycle."""
    cdef double size = half_width(measure.extent_of(from_time(&filtered, rest.judged)))
    cdef Cycle* cycle = &rest.evidence.cycle
    rest.smooth = empty_state(rest, &rest.scratch.smooth, 1)
    if not (rest.smooth.n and size > NEGLIGIBLE):
        return False
    rest.smooth.n, rest.smooth.delay = filtered.n, filtered.delay
    measure.put_scaled(channel(&filtered, 0), size, INFINITY, False, rest.smooth.x)
    rest.judged //= 2
    find_corners(rest)
    take_returns(rest, swings_over(rest, 0, SMALL / 2), LARGE)
    list_lags(rest)
    cycle[0] = nearest_cycle(rest, 0)
    if not (cycle.repeats >= REPEATS and cycle.scatter.whole < NOISY) or by_chance(cycle):
        return False
    cycle.period = measure.mean_interval(&rest.returns, cycle.first, cycle.lag)
    return True


cdef bint has_cycle(Inquiry* inquiry, State filtered, const Bands* bands) noexcept nogil:
    """What a filter has left gets an inquiry of its own, and its cycle becomes the evidence's."""
    cdef const Ending* ending = &inquiry.evidence.ending
    cdef Cycle* cycle = &inquiry.evidence.cycle
    cdef Inquiry rest
    cdef bint found
    memset(&rest, 0, sizeof(Inquiry))
    rest.runtime, rest.options = inquiry.runtime, inquiry.options
    rest.n, rest.judged = inquiry.n, inquiry.judged
    found = follow_rest(&rest, filtered)
    if found:
        cycle[0] = rest.evidence.cycle
        cycle.trend, cycle.distance = bands.fading, bands.left * ending.reference / ending.left
    release_scratch(&rest.scratch)
    return found


cdef bint finds_lasting_cycle(Inquiry* inquiry) noexcept nogil:
    """In an octave of the leading member that lasts, or else in what its first modes leave.

    Those modes must have faded clearly. Otherwise their overtones would look as if they lasted.
    """
    cdef const Ending* ending = &inquiry.evidence.ending
    cdef Bands bands = lead_bands(inquiry)
    cdef State filtered
    if bands.lag and course_of(&bands.fading) == VANISHES:
        filtered = copy_of(inquiry, inquiry.lead, ending.reference, 0)
        if filtered.n:
            measure.keep_band(&filtered, bands.lag)
            if has_cycle(inquiry, filtered, &bands):
                return True
    if not (ending.reference > CLEAR_CHANGE * ending.left and bands.fading.pace < 0):
        return False
    filtered = smooth_copy(inquiry, inquiry.lead, inquiry.judged)
    measure.remove_modes(&filtered, inquiry.judged - filtered.delay, &inquiry.scratch.turns)
    return has_cycle(inquiry, filtered, &bands)
