# The candidates for a cycle, and the evidence on each.


cdef inline double last_period(const Returns* returns, int64_t lag) noexcept nogil:
    return time_of(returns, returns.count - 1) - time_of(returns, returns.count - 1 - lag)


cdef Scatter scatter_about(Inquiry* inquiry, int64_t first, int64_t lag) noexcept nogil:
    """Each candidate is compared with its fractions, so the same ones are asked for many times."""
    cdef KnownScatter* known
    cdef int64_t index
    for index in range(min(inquiry.known_count, <int64_t>COMPARED)):
        if inquiry.known[index].first == first and inquiry.known[index].lag == lag:
            return inquiry.known[index].scatter
    known = &inquiry.known[inquiry.known_count % COMPARED]
    known[0] = KnownScatter(first, lag, measure.scatter_of(&inquiry.returns, first, lag))
    inquiry.known_count += 1
    return known.scatter


cdef bint has_lingered(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """Chaos can stay near an unstable cycle for a while."""
    cdef Calm calm = measure.calm_of(returns, first, lag)
    return LONGER * calm.longest_before > returns.count - lag - calm.first


cdef double chance_of(Inquiry* inquiry, const Cycle* cycle, double residual) noexcept nogil:
    """The share of tori that some cycle of at most so many turns fits as well.

    A torus round a shorter cycle, q of which make this one, has about q (q − 2) fractions to be
    near: a doubling is none. The residual says how near it would have to be, as a share of the
    scatter about the shorter cycle and over the number of its periods.
    """
    cdef int64_t lag = cycle.lag, count = inquiry.returns.count - cycle.first, part
    cdef double chance = 0
    cdef int index
    for index in range(inquiry.lag_count):
        part = inquiry.lags[index]
        if part < lag and lag % part == 0:
            chance = max(chance, residual * lag * (lag // part - 2) / (
                count * scatter_about(inquiry, cycle.first, part).whole
            ))
    return chance


cdef Cycle candidate(Inquiry* inquiry, int64_t lag, int stretch) noexcept nogil:
    """In a short run it may reach back before the judged part, so that it is seen twice."""
    cdef const Returns* returns = &inquiry.returns
    cdef Cycle cycle
    memset(&cycle, 0, sizeof(Cycle))
    cycle.lag, cycle.late, cycle.first = lag, stretch > 0, first_return(inquiry, stretch)
    cycle.period = cycle.misfit = NAN
    if not cycle.late and lag < ENOUGH:
        cycle.first = max(min(cycle.first, returns.count - 2 * lag - 1), 0)
    if lag < returns.count:
        cycle.period = last_period(returns, lag)
        cycle.fraction = rint(inquiry.evidence.strict_period / cycle.period) > 1
    if cycle.fraction and inquiry.evidence.resets:
        cycle.mostly_repeats = 1 < 2 * measure.share_repeated(
            from_time(&inquiry.raw, inquiry.judged),
            inquiry.evidence.strict_period / rint(inquiry.evidence.strict_period / cycle.period),
            SETTLED,
        )
    cycle.repeats = <double>(returns.count - cycle.first) / lag
    cycle.scatter = scatter_about(inquiry, cycle.first, lag)
    cycle.chance = chance_of(inquiry, &cycle, cycle.scatter.whole)
    if lag > 2 and cycle.scatter.whole > returns.error:
        cycle.creeps = SMOOTH > measure.order_after(
            returns, min(cycle.first, returns.count - 3 * lag), lag, 1
        ).bend
    if cycle.late:
        cycle.calming = scatter_about(inquiry, first_return(inquiry, 0), lag).whole
        cycle.calming /= cycle.scatter.whole
    return cycle


cdef const Cycle* ask_past(const Inquiry* inquiry, Cycle* cycle) noexcept nogil:
    if cycle.late and not cycle.lingered:
        cycle.lingered = has_lingered(&inquiry.returns, cycle.first, cycle.lag)
    return cycle


cdef const Cycle* ask_trend(Inquiry* inquiry, Cycle* cycle) noexcept nogil:
    cdef const Returns* returns = &inquiry.returns
    cdef int64_t lag = cycle.lag, count = returns.count
    if not is_candidate(cycle):
        return cycle
    cycle.trend = measure.trend_after(returns, cycle.first, lag)
    if course_of(&cycle.trend) == VANISHES:
        # The differences that are still to come add up as a geometric series.
        cycle.distance = cycle.trend.last / max(
            measure.order_after(returns, count - 4 * lag, lag, 1).bend,
            1 - exp(cycle.trend.rate / cycle.trend.spacing * lag),
        )
        cycle.distance *= inquiry.evidence.ending.size / inquiry.evidence.ending.left
        cycle.lingered = ask_past(inquiry, cycle).lingered or has_lingered(
            returns, (cycle.first + 2 * count) // 3 - lag, lag
        )
    return cycle


cdef void compare_with_fractions(const Inquiry* inquiry, Cycle* cycle) noexcept nogil:
    cdef int64_t part
    cdef int index
    cycle.lasting = 1
    for index in range(inquiry.lag_count):
        part = inquiry.lags[index]
        if part < cycle.lag and cycle.lag % part == 0:
            cycle.lasting = fmin(
                cycle.lasting,
                measure.change_between_halves(&inquiry.returns, cycle.first, part).growth,
            )


cdef Fit fit_channel(
    Inquiry* inquiry, int index, int64_t start, double period, int64_t block
) noexcept nogil:
    cdef Series series = since(channel(&inquiry.raw, index), start)
    if inquiry.options.discrete:
        return measure.fit_of_lag(series, <int64_t>period, &inquiry.scratch.fold)
    return measure.fit_of_period(series, period, block, GAIN, NEGLIGIBLE, &inquiry.scratch.fold)


cdef inline int64_t start_of(Inquiry* inquiry, const Cycle* cycle) noexcept nogil:
    return <int64_t>time_of(&inquiry.returns, cycle.first) if cycle.late else inquiry.judged


cdef const Cycle* ask_fold(Inquiry* inquiry, Cycle* cycle) noexcept nogil:
    """Samples that the strict test has proven periodic have no noise that could excuse a misfit."""
    cdef Evidence* evidence = &inquiry.evidence
    cdef double period = evidence.strict_period, excused = negligible(evidence), misfit
    cdef int64_t block = 1
    cdef Fit fit
    cdef int index
    if not isnan(cycle.misfit):
        return cycle
    ask_texture(inquiry)
    compare_with_fractions(inquiry, cycle)
    if not cycle.strict:
        period = measure.mean_interval(&inquiry.returns, cycle.first, cycle.lag)
    if not evidence.discrete and evidence.time_scale < inquiry.n:
        block = <int64_t>max(evidence.time_scale / POINTS, 1)
        # On steep flanks, a negligible error in time is a larger one in height.
        excused = max(excused, NEGLIGIBLE * period / cycle.lag / evidence.time_scale)
    for index in range(inquiry.raw.channels):
        fit = fit_channel(inquiry, index, start_of(inquiry, cycle), period, block)
        misfit = misfit_of(
            &fit, max(excused, inquiry.excused[index]), evidence.status != Status.PERIODIC
        )
        if not index:
            cycle.period = period = fit.period
        if not misfit <= cycle.misfit:
            cycle.fit, cycle.misfit = fit, INFINITY if isnan(misfit) else misfit
        if cycle.misfit >= 1:
            break
    if not evidence.discrete:  # the fold is not misled by the errors of sampling, as returns are
        cycle.chance = min(cycle.chance, chance_of(inquiry, cycle, 2 * cycle.fit.residual))
        if not cycle.late:
            evidence.best_fold = min(
                evidence.best_fold, 0 if cycle.fit.limited else cycle.fit.residual
            )
    return cycle


cdef Reason try_lag(Inquiry* inquiry, int64_t lag, bint strict, double* misfit) noexcept nogil:
    """On ever later stretches, as long as they hold three periods."""
    cdef Cycle* cycle = &inquiry.evidence.cycle
    cdef Reason reason = NO_ROW
    cdef int stretch
    misfit[0] = INFINITY
    for stretch in range(stretches(inquiry)):
        if stretch and inquiry.returns.count - first_return(inquiry, stretch) <= REPEATS * lag + 1:
            break
        cycle[0] = candidate(inquiry, lag, stretch)
        if strict:
            cycle.strict, cycle.fraction, cycle.period = True, False, inquiry.evidence.strict_period
        reason = decide_cycle(inquiry, cycle)
        inquiry.evidence.near_miss |= is_near_miss(cycle)
        if cycle.misfit < misfit[0]:
            misfit[0] = cycle.misfit
        if reason != NO_ROW:
            break
    return reason


cdef Reason shortest_cycle(Inquiry* inquiry) noexcept nogil:
    """The strict test's period is tried after its fractions, even if the returns do not show it."""
    cdef const Evidence* evidence = &inquiry.evidence
    cdef const Returns* returns = &inquiry.returns
    cdef double longest = INFINITY, misfit
    cdef int64_t strict = 0, lag, close_call = 0
    cdef int index = 0
    cdef bint is_strict
    cdef Reason reason
    if inquiry.options.max_period.num:
        longest = as_double(inquiry.options.max_period)
    if has_period(evidence.status):
        strict = 1
        if returns.count:
            strict = <int64_t>max(rint(evidence.strict_period / returns.interval), 1)
    while (index < inquiry.lag_count or strict) and not halted(inquiry.runtime):
        lag = inquiry.lags[index] if index < inquiry.lag_count else 0
        is_strict = strict and (not lag or 2 * lag > strict)
        index += lag != 0 and (not is_strict or lag == strict)
        if is_strict:
            lag, strict = strict, 0
        elif last_period(returns, lag) > longest:
            continue
        reason = try_lag(inquiry, lag, is_strict, &misfit)
        if reason == Reason.FOLD_LEAVES_NOISE and not stands_alone(inquiry, close_call):
            continue
        if reason != NO_ROW:
            return reason
        if misfit < BETTER and not close_call:
            close_call = lag
    return NO_ROW


cdef bint stands_alone(Inquiry* inquiry, int64_t close_call) noexcept nogil:
    """A fold does not if a fraction of it nearly stood too, or if a map's residual is chaos."""
    cdef const Cycle* cycle = &inquiry.evidence.cycle
    if close_call and cycle.lag % close_call == 0:
        return False
    return not inquiry.options.discrete or not SKILL < measure.closeness_of(
        &inquiry.returns, cycle.first, cycle.lag, cycle.lag - 1, &inquiry.scratch.fold
    ).skill
