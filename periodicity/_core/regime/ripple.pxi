# A lasting cycle beneath something that fades: a drive's ripple under a free mode or on a slow rise.


cdef Bands lead_bands(Inquiry* inquiry) noexcept nogil:
    cdef const Ending* ending = &inquiry.evidence.ending
    cdef State judged = copy_of(inquiry, inquiry.lead, ending.reference)
    cdef Trend fading = ending.envelope
    cdef double* spare = <double*>reserve(
        inquiry.runtime, &inquiry.scratch.fold, inquiry.n * sizeof(double)
    )
    if course_of(&fading) != VANISHES:
        fading.pace = 0
    if halted(inquiry.runtime):
        return Bands(fading, 0)
    judged.x, judged.n = judged.x + inquiry.judged, judged.n - inquiry.judged
    return measure.bands_of(judged, fading, NEGLIGIBLE, CLEAR_CHANGE, spare)


cdef bint follow_band(Inquiry* band, State octave) noexcept nogil:
    """Its few returns may reach back before the judged part. Returns whether they make a cycle."""
    cdef double size = half_width(measure.extent_of(from_time(&octave, band.judged)))
    cdef Cycle* cycle = &band.evidence.cycle
    band.smooth = empty_state(band, &band.scratch.smooth, 1)
    if not (band.smooth.n and size > 0):
        return False
    band.smooth.n, band.smooth.delay = octave.n, octave.delay
    measure.add_scaled(channel(&octave, 0), size, band.smooth.x)
    band.judged //= 2
    take_returns(band, swings_over(band, SMALL / 2), LARGE)
    list_lags(band)
    cycle[0] = nearest_cycle(band, 0)
    if not (cycle.repeats >= REPEATS and cycle.scatter.whole < NOISY) or by_chance(cycle):
        return False
    cycle.period = measure.mean_interval(&band.returns, cycle.first, cycle.lag)
    return True


cdef bint finds_lasting_cycle(Inquiry* inquiry) noexcept nogil:
    """Whether the leading member has a cycle in an octave that lasts, while something else fades.

    That octave gets an inquiry of its own, and its cycle becomes the evidence's.
    """
    cdef Bands bands = lead_bands(inquiry)
    cdef Cycle* cycle = &inquiry.evidence.cycle
    cdef Inquiry band
    cdef State octave
    cdef bint found
    if not bands.lag or course_of(&bands.fading) != VANISHES:
        return False
    octave = copy_of(inquiry, inquiry.lead, inquiry.evidence.ending.reference)
    if not octave.n:
        return False
    measure.keep_band(&octave, bands.lag)
    memset(&band, 0, sizeof(Inquiry))
    band.runtime, band.options = inquiry.runtime, inquiry.options
    band.n, band.judged = inquiry.n, inquiry.judged
    found = follow_band(&band, octave)
    if found:
        cycle[0] = band.evidence.cycle
        cycle.trend, cycle.distance = bands.fading, bands.fading.last
    release_scratch(&band.scratch)
    return found
