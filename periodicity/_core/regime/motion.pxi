# The evidence on returns that have no plain cycle, and on a cycle beneath a fading mode.


cdef int64_t nearest_lag(const Inquiry* inquiry, int64_t first) noexcept nogil:
    """The least lag that no longer one beats clearly, or that leaves only errors."""
    cdef const Returns* returns = &inquiry.returns
    cdef double least = INFINITY, scatter
    cdef int64_t best = 1
    cdef int index
    for index in range(inquiry.lag_count):
        if 3 * inquiry.lags[index] > returns.count - first or least < max(
            returns.error, 0 if inquiry.options.discrete else FAINT
        ):
            break
        scatter = measure.scatter_of(returns, first, inquiry.lags[index]).whole
        if BETTER * scatter < least:
            best, least = inquiry.lags[index], scatter
    return best


cdef bint has_calmed(const Inquiry* inquiry, const Cycle* cycle) noexcept nogil:
    """A torus creeps less over a shorter stretch, so only its differences can show a calm."""
    cdef const Returns* returns = &inquiry.returns
    cdef double calming = cycle.calming
    if by_chance(cycle) or cycle.creeps:
        calming = measure.order_after(returns, first_return(inquiry, 0), cycle.lag, 1).closest
        calming /= measure.order_after(returns, cycle.first, cycle.lag, 1).closest
    return cycle.late and calming > CLEAR_CHANGE and not cycle.lingered


cdef void ask_motion(Inquiry* inquiry) noexcept nogil:
    """If the run ends far more calmly than it was, only its last stretch can tell what it does.

    Otherwise a torus is sought from a quarter of the run on, since a burst anywhere refutes it,
    and chaos from an eighth on, since more returns are closer ones.
    """
    cdef const Returns* returns = &inquiry.returns
    cdef Motion* motion = &inquiry.evidence.motion
    cdef int last = stretches(inquiry) - 1
    cdef int64_t lag = nearest_lag(inquiry, first_return(inquiry, last)), first, early
    cdef Cycle* nearest = &motion.nearest
    nearest[0] = candidate(inquiry, lag, last)
    first = nearest.first
    if not has_calmed(inquiry, nearest):
        first = first_return(inquiry, 0)
        nearest[0] = candidate(inquiry, nearest_lag(inquiry, first), 0)
    early = first if nearest.late else measure.return_from(returns, inquiry.judged / 4.0)
    if measure.scatter_of(returns, early, nearest.lag).whole > BETTER * nearest.scatter.whole:
        early = first
    if not inquiry.options.discrete and nearest.scatter.whole < BETTER * returns.error:
        ask_fold(inquiry, nearest)
    motion.creep = measure.change_between_halves(returns, first, nearest.lag)
    motion.change = measure.change_between_halves(returns, first, 1)
    motion.trend = measure.trend_after(returns, first, 1)
    if not nearest.late:
        first = measure.return_from(returns, inquiry.judged / 2.0)
    inquiry.evidence.returns = returns.count - first
    motion.lasting = measure.change_between_halves(returns, first, 1).growth
    motion.order = measure.order_of(returns, first)
    motion.step = measure.order_after(returns, first, nearest.lag, 1).closest
    motion.closeness = measure.closeness_of(
        returns, early, nearest.lag, nearest.lag - 1 if may_be_noise(&inquiry.evidence) else 0
    )
    motion.forecast = NAN
    motion.step = min(motion.step, measure.order_after(returns, first, 2 * nearest.lag, 1).closest)
    motion.finest = nearest.scatter.whole
    for last in range(inquiry.lag_count):
        if 3 * inquiry.lags[last] <= returns.count - nearest.first:
            motion.finest = min(motion.finest, measure.scatter_of(returns, nearest.first, inquiry.lags[last]).whole)


cdef const Evidence* ask_forecast(Inquiry* inquiry) noexcept nogil:
    """Every channel must follow its echoes."""
    cdef Motion* motion = &inquiry.evidence.motion
    cdef int64_t start = inquiry.judged // 2 - inquiry.smooth.delay
    cdef double error
    cdef int index
    for index in range(inquiry.smooth.channels):
        error = measure.forecast_error(
            since(channel(&inquiry.smooth, index), start), &inquiry.returns
        )
        if not error <= motion.forecast:
            motion.forecast = error
        if not is_predictable(&inquiry.evidence):
            break
    return &inquiry.evidence


cdef bint finds_lasting_cycle(Inquiry* inquiry) noexcept nogil:
    """Whether the leading member has a cycle in an octave that lasts, while another one fades.

    If so, that octave becomes the state, and its cycle the evidence's.
    """
    cdef Evidence* evidence = &inquiry.evidence
    cdef State copy = copy_of(inquiry, inquiry.lead, evidence.ending.reference), judged = copy
    cdef Inquiry band
    cdef Bands bands
    cdef Trend fading = evidence.ending.envelope
    cdef double* spare = <double*>reserve(
        inquiry.runtime, &inquiry.scratch.fold, inquiry.n * sizeof(double)
    )
    if halted(inquiry.runtime):
        return False
    if course_of(&fading) != VANISHES:
        fading.pace = 0
    judged.x, judged.n = copy.x + inquiry.judged, copy.n - inquiry.judged
    bands = measure.bands_of(judged, fading, DIED_DOWN / CLEAR_CHANGE, CLEAR_CHANGE, spare)
    if not bands.lag or course_of(&bands.fading) != VANISHES:
        return False

    memcpy(&band, inquiry, sizeof(Inquiry))
    memset(&band.scratch, 0, sizeof(Scratch))
    band.smooth = copy_of(inquiry, inquiry.lead, evidence.ending.reference)
    if band.smooth.n:
        measure.keep_band(&band.smooth, bands.lag)
        follow_band(&band)
    if band.returns.count and band.evidence.cycle.scatter.whole < NOISY:
        evidence.cycle, evidence.cycle.trend = band.evidence.cycle, bands.fading
        evidence.cycle.distance = bands.fading.last
        release_scratch(&band.scratch)
        return True
    release_scratch(&band.scratch)
    return False


cdef void follow_band(Inquiry* band) noexcept nogil:
    """Its few returns may reach back before the judged part, where it lasts as well."""
    cdef Series octave = channel(&band.smooth, 0)
    cdef double size = half_width(measure.extent_of(from_time(&band.smooth, band.judged)))
    cdef Cycle* cycle = &band.evidence.cycle
    band.smooth = empty_state(band, &band.scratch.smooth, 1)
    band.returns.count, band.evidence.resets, band.evidence.allowance = 0, False, 0
    if not (band.smooth.n and size > 0):
        return
    band.smooth.n, band.smooth.delay = octave.n, (band.n - octave.n) // 2
    measure.add_scaled(octave, size, band.smooth.x)
    band.judged //= 2
    take_returns(band, swings_over(band, SMALL / 2), LARGE)
    list_lags(band)
    cycle[0] = candidate(band, nearest_lag(band, first_return(band, 0)), 0)
    if band.evidence.returns < 3 * cycle.lag:
        band.returns.count = 0
    else:
        cycle.period = measure.mean_interval(&band.returns, cycle.first, cycle.lag)
