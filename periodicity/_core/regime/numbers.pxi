# The numbers of the regime that the table has named.


cdef Description blank(Reason reason) noexcept nogil:
    cdef Description found
    memset(&found, 0, sizeof(Description))
    found.regime, found.reason, found.status = regime_of(reason), reason, Status.INVALID
    found.onset = found.period = found.frequency = found.rate = found.split = NAN
    found.details = Details(NAN, NAN, NAN, NAN, NAN)
    return found


cdef struct Rest:
    Decay decay  # its limit is in the member's units
    double distance  # from that, as a share of the member's range
    double onset


cdef Rest rest_of(Inquiry* inquiry, int64_t member, bint is_decaying, bint in_full) noexcept nogil:
    """The decay is measured where a few modes explain it best: at the end, or before it is over."""
    cdef const Ending* ending = &inquiry.fates[member].ending
    cdef Series series = series_of(inquiry, member), last
    cdef Extent final = measure.extent_of(since(series, series.n - max(series.n // BLOCKS, 1)))
    cdef Rest rest = Rest(Decay(NAN, NAN, final.low / 2 + final.high / 2, NAN), 0, 0)
    cdef double share = ending.allowance / ending.reference
    cdef Buffer* room = &inquiry.scratch.turns
    cdef bint noisy = inquiry.fates[member].reason == Reason.ONLY_NOISE_IS_LEFT
    cdef Decay late
    cdef State copy
    if not (series.n and ending.reference > 0 and (is_decaying or in_full)):
        return rest
    copy = smooth_copy(inquiry, member, ending.since if is_decaying else <int64_t>START_UP)
    if not copy.n:
        return rest
    last = from_time(&copy, ending.since if is_decaying else inquiry.judged)
    late = measure.decay_of(last, copy.noise, room)
    if is_decaying:
        rest.decay, rest.onset = late, ending.since
        rest.decay.limit = 2 * (series.x[series.n - 1] / 2 + late.limit * ending.reference)
        if not isfinite(rest.decay.limit):
            rest.decay.limit = final.low / 2 + final.high / 2
        rest.distance = max(final.high - rest.decay.limit, rest.decay.limit - final.low) / 2
        rest.distance /= ending.reference
        return rest
    rest.onset = measure.last_beyond(series, rest.decay.limit, 2 * max(
        ending.allowance, half_width(final), SETTLED * ending.reference
    ))
    # Where only noise is left, the first samples may be all that stands out, and are no decay.
    rest.decay = measure.past_decay(
        since(channel(&copy, 0), <int64_t>START_UP if noisy else 0), share, copy.noise, room
    )
    # What fades slowly at a negligible size is the solver's own error.
    if -late.rate * last.n > log(CLEAR_CHANGE) and not noisy and not (
        rest.decay.unexplained < late.unexplained
        or ending.size < NEGLIGIBLE * ending.reference and isfinite(rest.decay.rate)
    ):
        rest.decay = late
    rest.decay.limit = final.low / 2 + final.high / 2
    return rest


cdef void note_rest(Inquiry* inquiry, Description* found) noexcept nogil:
    """The member with the most left shows the slowest mode best."""
    cdef Rest rest = rest_of(inquiry, inquiry.lead, found.reason == Reason.DECAYS, True)
    found.rate, found.frequency, found.onset = rest.decay.rate, rest.decay.frequency, rest.onset
    found.settled = rest.distance <= SETTLED
    found.details.remaining = log(SETTLED / rest.distance) / found.rate
    found.details.residual = inquiry.evidence.ending.left / inquiry.evidence.ending.reference
    if found.reason == Reason.DECAYS:
        found.details.residual *= rest.decay.unexplained
    if inquiry.options.discrete:
        found.period = 1


cdef double sharpened(Inquiry* inquiry, const Cycle* cycle, int64_t onset) noexcept nogil:
    """A period that the strict test has proven, within the bounds of that proof."""
    cdef const Verdict* verdict = &inquiry.verdict
    cdef double period = verdict.period
    if period == floor(period):  # the samples themselves repeat
        return period
    if cycle.lag < inquiry.returns.count:
        period = measure.mean_interval(&inquiry.returns, cycle.first, cycle.lag)
    if not is_within_proof(verdict, period):
        period = verdict.period
    period = measure.refined_period(since(channel(&inquiry.raw, 0), onset), period, cycle.lag)
    return period if is_within_proof(verdict, period) else verdict.period


cdef inline bint is_within_proof(const Verdict* verdict, double period) noexcept nogil:
    return as_double(verdict.interval.lower) <= period <= as_double(verdict.interval.upper)


cdef void note_reached_cycle(
    Inquiry* inquiry, const Cycle* cycle, Description* found
) noexcept nogil:
    cdef const Returns* returns = &inquiry.returns
    cdef int64_t first = cycle.first
    found.settled, found.period, found.onset = True, cycle.period, inquiry.judged
    if cycle.lag < returns.count - first:
        found.rate = measure.past_convergence(returns, cycle.first, cycle.lag)
    if found.reason == Reason.PROVEN:
        found.onset = inquiry.verdict.onset - inquiry.whole.start
        found.period = sharpened(inquiry, cycle, <int64_t>found.onset)
    elif cycle.lag < returns.count - first:
        first = min(first, measure.calm_of(returns, (first + returns.count) // 2, cycle.lag).first)
        found.onset = floor(time_of(returns, first)) if inquiry.options.auto_transient else 0
        if found.reason != Reason.FOLD_LEAVES_NOISE:
            found.period = measure.mean_interval(returns, first, cycle.lag)
    if found.reason == Reason.FORMLESS_SCATTER:
        found.settled = not inquiry.evidence.motion.creep.drift > 1


cdef void note_approached_cycle(
    Inquiry* inquiry, const Cycle* cycle, Description* found
) noexcept nogil:
    cdef const Returns* returns = &inquiry.returns
    found.rate = cycle.trend.rate if course_of(&cycle.trend) == VANISHES else cycle.trend.pace
    found.rate, found.period = found.rate / cycle.trend.spacing, cycle.period
    found.onset = inquiry.judged
    if found.reason == Reason.APPROACHES_A_CYCLE:
        found.rate /= returns.interval
        found.period = measure.limit_of_period(returns[0], cycle.first, cycle.lag)
        found.onset = floor(time_of(returns, cycle.first)) if inquiry.options.auto_transient else 0
        found.settled = cycle.distance <= SETTLED
    found.details.remaining = log(SETTLED / cycle.distance) / found.rate


cdef void count_cycles(Inquiry* inquiry, const Cycle* cycle, Description* found) noexcept nogil:
    """The channel with the most large oscillations counts, and the one with the largest split."""
    cdef double period = found.period, size, split
    cdef Series series
    cdef int index
    found.cycles = cycle.lag
    if found.reason == Reason.CYCLE_UNDER_A_FADING_MODE:
        return
    for index in range(inquiry.smooth.channels):
        series = since(channel(&inquiry.smooth, index), inquiry.smooth.n - <int64_t>(2 * period))
        size = 2 * half_width(measure.extent_of(since(series, series.n - <int64_t>period - 1)))
        if not inquiry.evidence.resets:
            found.cycles = max(
                found.cycles if index else 0, measure.cycles_in(series, period, LARGE * size)
            )
    for index in range(inquiry.smooth.channels):
        series = channel(&inquiry.smooth, index)
        size = 2 * half_width(measure.extent_of(since(series, series.n - <int64_t>period - 1)))
        split = measure.split_of(
            series, period, <int64_t>period if inquiry.options.discrete else found.cycles,
            inquiry.options.discrete,
        ) / size
        if not split <= found.split and not isnan(split):
            found.split = split


cdef void note_cycle(Inquiry* inquiry, Description* found) noexcept nogil:
    cdef const Cycle* cycle = cycle_of(&inquiry.evidence, found.reason)
    if is_on_its_way(found.reason):
        note_approached_cycle(inquiry, cycle, found)
    else:
        note_reached_cycle(inquiry, cycle, found)
    count_cycles(inquiry, cycle, found)
    found.frequency = found.cycles / found.period


cdef inline const Cycle* cycle_of(const Evidence* evidence, Reason reason) noexcept nogil:
    if reason == Reason.FAINT_SCATTER or reason == Reason.FORMLESS_SCATTER:
        return &evidence.motion.nearest
    return &evidence.cycle


cdef inline bint is_on_its_way(Reason reason) noexcept nogil:
    return reason == Reason.APPROACHES_A_CYCLE or reason == Reason.CYCLE_UNDER_A_FADING_MODE


cdef double large_frequency(Inquiry* inquiry) noexcept nogil:
    """Large oscillations per sample. If they are the returns, those are timed far better."""
    cdef const Returns* returns = &inquiry.returns
    cdef Series judged = from_time(&inquiry.smooth, inquiry.judged)
    cdef int64_t first = first_return(inquiry, 0)
    cdef double counted
    if inquiry.options.discrete:
        find_corners(inquiry)
    counted = measure.frequency_of(
        turns_from(inquiry, inquiry.judged, LARGE * judged_range(inquiry))
    )
    if not inquiry.options.discrete and returns.count - first > 1 and (
        inquiry.evidence.resets or fabs(counted - 1 / returns.interval) * judged.n < 1
    ):
        return 1 / measure.mean_interval(returns, first, 1)
    return counted


cdef void note_motion(Inquiry* inquiry, Description* found) noexcept nogil:
    """For all that has no period."""
    cdef const Motion* motion = &inquiry.evidence.motion
    found.onset, found.settled = inquiry.judged, found.regime != Regime.UNDECIDED
    if inquiry.smooth.n:
        found.frequency = large_frequency(inquiry)
    if found.regime == Regime.CHAOTIC:
        found.rate = motion.closeness.rate
        if not neighbours_part(motion):  # what they foretell is lost within one return
            found.rate = fmax(found.rate, log(motion.foresight) / inquiry.returns.interval)
    elif found.regime == Regime.QUASIPERIODIC:
        found.settled = course_of(&motion.trend) == UNSTEADY


cdef Levels levels_of(Inquiry* inquiry, int64_t member, Description* found) noexcept nogil:
    """A member that is still decaying keeps the whole point from being settled."""
    cdef Series series = series_of(inquiry, member)
    cdef Reason own = inquiry.fates[member].reason
    cdef double resolved = resolved_from(inquiry), start = max(found.onset, inquiry.judged)
    cdef Rest rest
    if not series.n or found.regime == Regime.DIVERGING:
        return Levels(NAN, NAN, NAN, NAN)
    if found.reason == Reason.CYCLE_UNDER_A_FADING_MODE:
        return measure.levels_of_periods(series, series.n - found.period, found.period, resolved)
    if regime_of(own) == Regime.FIXED_POINT or found.regime == Regime.FIXED_POINT:
        rest = rest_of(inquiry, member, own == Reason.DECAYS or own == NO_ROW and (
            found.reason == Reason.DECAYS
        ), False)
        found.settled &= rest.distance <= SETTLED
        return Levels(rest.decay.limit, rest.decay.limit, rest.decay.limit, 0)
    found.settled &= own == NO_ROW
    if found.reason == Reason.APPROACHES_A_CYCLE:
        return measure.limit_of_levels(series, start, found.period, resolved)
    if found.regime == Regime.PERIODIC:
        return measure.levels_of_periods(series, (start + series.n) / 2, found.period, resolved)
    return measure.levels_since(series, inquiry.judged, resolved)
