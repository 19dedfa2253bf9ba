# The regime of one series, from the strict test's verdict and from the returns.


# What the strict test found, with times counted as in the run.
cdef struct Hint:
    Status status
    double period, lower, upper, onset
    double shortest, longest  # periods that the options allow


cdef Description blank(Regime regime) noexcept nogil:
    return Description(regime, Status.INVALID, False, NAN, NAN, NAN, NAN, NAN, 0, 0)


cdef void note_period(
    const Run* run, double period, int64_t cycles, Description* found, const Levels* levels
) noexcept nogil:
    """`cycles` is 0 if they are yet to be counted."""
    cdef double size = 2 * levels.amplitude
    found.regime, found.period = Regime.PERIODIC, period
    found.cycles = cycles or large_cycles(run, period, size)
    found.frequency = found.cycles / period
    found.split = split_of(run, period, <int64_t>period if run.discrete else found.cycles, size)


cdef double exact_period(
    const Run* run, const Hint* hint, double estimate, int64_t cycles
) noexcept nogil:
    """Sharpen a period that the strict test has proven, within the bounds of that proof."""
    if hint.period == floor(hint.period):  # the samples themselves repeat
        return hint.period
    estimate = refined_period(run, <int64_t>hint.onset, estimate, cycles)
    return estimate if hint.lower <= estimate <= hint.upper else hint.period


cdef void note_cycle(
    const Returns* returns, const Cycle* cycle, const Hint* hint, Description* found, Levels* levels
) noexcept nogil:
    cdef const Run* run = returns.run
    cdef int64_t lag = cycle.lag, first = cycle.first
    cdef double period, start = time_of(returns, first)
    found.settled = cycle.remaining <= SETTLED and not (
        cycle.noisy and change_between_halves(returns, first, lag).drift > DRIFT
    )
    if isnan(cycle.rate):
        if run.has_transient:
            first = min(first, calm_stretches(
                returns, lag, 2 * largest_difference(returns, (first + returns.count) // 2, lag)
            ).first)
        period = mean_interval(returns, first, lag)
        found.rate = past_convergence(returns, cycle.first, lag)
        levels[0] = levels_of_periods(run, (start + run.n) / 2, period)
    else:
        period, found.rate = limit_of_period(returns[0], first, lag), cycle.rate
        levels[0] = limit_of_levels(run[0], start, period)
    found.onset = floor(time_of(returns, first)) if run.has_transient else 0
    if hint.status == Status.PERIODIC and fabs(period / hint.period - 1) < MOST_JITTER:
        found.settled, found.onset = True, hint.onset
        period = exact_period(run, hint, period, lag)
    note_period(run, period, lag if returns.swing >= LARGE or returns.resets else 0, found, levels)


cdef void note_strict_period(
    const Run* run, const Hint* hint, Description* found, Levels* levels
) noexcept nogil:
    found.settled, found.onset = hint.status == Status.PERIODIC, hint.onset
    levels[0] = levels_of_periods(run, max(hint.onset, run.judged), hint.period)
    cdef int64_t cycles = large_cycles(run, hint.period, 2 * levels.amplitude)
    cdef double period = hint.period
    if found.settled:
        period = exact_period(run, hint, period, cycles)
    note_period(run, period, cycles, found, levels)


cdef void note_motion(
    const Returns* returns, Regime regime, Description* found, Levels* levels
) noexcept nogil:
    """Fill in what has no period."""
    cdef const Run* run = returns.run
    cdef int64_t first = return_from(returns, run.judged)
    found.regime, found.onset = regime, run.judged
    found.settled = found.settled and regime != Regime.UNDECIDED
    levels[0] = levels_since(run, run.judged)
    if run.discrete:
        found.frequency = large_frequency(run, run.judged, run.range)
    elif returns.count - first > 1:
        found.frequency = 1 / mean_interval(returns, first, 1)


cdef bint has_died_down(const Run* run, const Hint* hint) noexcept nogil:
    """Whether the run has come to rest, if only late, or only hovers or is noisy there."""
    cdef double final = range_of_blocks(run, BLOCKS - 2, BLOCKS), share = SETTLED
    cdef double whole = range_of_blocks(run, 0, BLOCKS)
    if hint.status == Status.CONSTANT or run.range <= run.allowance:
        return True
    if not run.has_transient or hint.status == Status.PERIODIC:
        return False
    if has_period(hint.status):
        share = NEGLIGIBLE
    elif not run.discrete and final < NOISY * whole and kinks_of(run) > NOISY * final:
        share = NOISY
    return final <= max(run.allowance, share * whole) and not was_as_quiet(run)


cdef Envelope final_envelope(const Run* run, const Hint* hint) noexcept nogil:
    """The envelope of the judged part, or of a later stretch in which it clearly vanishes."""
    cdef Envelope envelope = Envelope(Trend(UNSTEADY, 0, NAN, NAN), 0, 0, NAN), late
    cdef int stretch
    cdef bint whole
    if range_changes(run, 0):
        envelope = envelope_between(run, run.judged, run.n)
    for stretch in range(1, stretches(run) + run.has_transient):
        if envelope.trend.course == VANISHES or has_period(hint.status):
            break
        # Last comes the whole run, over which the beats of two decaying modes average out.
        whole = stretch == stretches(run)
        if range_changes(run, 0 if whole else stretch) and not (whole and envelope.trend.course):
            late = envelope_between(run, 0 if whole else stretch_start(run, stretch), run.n)
            if late.trend.course == VANISHES and -late.trend.change > log(LATE_CHANGE):
                envelope = late
    if envelope.trend.course == VANISHES and was_as_quiet(run):
        envelope.trend.course = UNSTEADY
    return envelope


cdef bint is_stationary(const Returns* returns, int64_t first, bint* settled) noexcept nogil:
    """A drift, or a spiral, is as smooth as a torus. A lag of 2 sees the drift of alternans too."""
    cdef Change change = change_between_halves(returns, first // 4, 2)
    cdef Trend trend = trend_after(returns, first, 1)
    settled[0] = trend.course == UNSTEADY
    if not change.drift < DRIFT:
        return False
    change = change_between_halves(returns, first, 1)
    return fabs(log(change.growth)) < log(STATIONARY) * (2 if trend.course == LEVELS_OFF else 1)


cdef bint hides_a_longer_period(
    const Returns* returns, const Cycle* cycle, const Hint* hint
) noexcept nogil:
    """Whether the strict test's period is longer than a cycle's for a reason other than jitter."""
    cdef double period = last_period(returns, cycle.lag)
    return (
        isnan(cycle.rate) and not returns.run.discrete and is_fraction(period, hint.period)
        and differs_beyond_jitter(returns.run, period, hint.period)
    )


cdef Cycle late_cycle(const Returns* returns, const Lags* lags) noexcept nogil:
    """A noisy cycle in the last stretch, whose formlessness the smooth way there would hide."""
    cdef const Run* run = returns.run
    cdef int64_t first = return_from(returns, stretch_start(run, stretches(run) - 1))
    cdef int64_t judged = return_from(returns, run.judged), lag = noisy_lag(returns, lags, first)
    cdef Closeness closeness
    if (
        lag and repeats_within(returns, first, lag, NOISE)
        and LATE_CHANGE * whole_scatter(returns, first, lag) < whole_scatter(returns, judged, lag)
        and not has_lingered(returns, first, lag)
    ):
        closeness = closeness_of(returns, first, lags)
        if is_formless(&closeness):
            return Cycle(lag, first, NAN, 0, True, False)
    return no_cycle()


cdef Regime follow_close_returns(
    const Returns* returns, const Lags* lags, const Hint* hint, Cycle* cycle, Description* found
) noexcept nogil:
    """The regime of returns that have no clear cycle. If it is periodic, `cycle` is a noisy one."""
    cdef int64_t judged = return_from(returns, returns.run.judged)
    # More returns are closer ones. But chaos may have come before a period that nearly holds.
    cdef double start = returns.run.judged / (1.0 if has_period(hint.status) else 4.0)
    cdef Closeness closeness = closeness_of(returns, return_from(returns, start), lags)
    cdef Cycle noisy = noisy_cycle(returns, lags, judged)
    if is_chaos(&closeness, noisy.lag or has_period(hint.status)):
        if is_calming(returns, lags):
            return Regime.UNDECIDED
        found.rate = closeness.rate
        return Regime.CHAOTIC
    if cycle.doubtful:
        return Regime.UNDECIDED
    if is_torus(&closeness, has_period(hint.status)) or is_predictable(returns, lags, judged):
        if is_stationary(returns, judged, &found.settled):
            # The slow last steps of a cascade are as smooth as a torus. They nearly have a period
            # whose count of returns has been doubled at least twice.
            cycle.doubtful = has_period(hint.status) and (
                <int64_t>rint(hint.period / mean_interval(returns, judged, 1)) % 4 == 0
            )
            return Regime.UNDECIDED if cycle.doubtful else Regime.QUASIPERIODIC
    if has_period(hint.status):
        return Regime.UNDECIDED
    cycle[0] = late_cycle(returns, lags)
    if cycle.lag:
        return Regime.PERIODIC
    if noisy.lag and (is_formless(&closeness) or (
        closeness.bend > SMOOTH
        and whole_scatter(returns, noisy.first, noisy.lag) < SOLVER_ERROR * returns.kinks
    )):
        cycle[0] = noisy
        return Regime.PERIODIC
    if is_formless(&closeness) and closeness.returns >= MANY_RETURNS and closeness.skill < SKILL:
        return Regime.IRREGULAR
    return Regime.UNDECIDED


cdef Description describe_returns(
    const Returns* returns, const Hint* hint, Levels* levels
) noexcept nogil:
    cdef const Run* run = returns.run
    cdef Lags lags = promising_lags(returns, return_from(returns, run.judged), hint.longest)
    cdef Cycle cycle = shortest_cycle(returns, &lags, hint.period)
    cdef Description found = blank(Regime.UNDECIDED)
    cdef Regime regime = Regime.UNDECIDED
    found.settled = True
    if cycle.lag and hides_a_longer_period(returns, &cycle, hint):
        cycle = no_cycle()
    elif not cycle.lag and hint.status != Status.PERIODIC and not is_fading(run):
        regime = follow_close_returns(returns, &lags, hint, &cycle, &found)
    if cycle.lag == 1 and run.discrete:
        note_rest(run, NULL, &found, levels)
        found.settled = cycle.remaining <= SETTLED
    elif cycle.lag:
        note_cycle(returns, &cycle, hint, &found, levels)
    elif regime == Regime.UNDECIDED and has_period(hint.status) and not cycle.doubtful:
        note_strict_period(run, hint, &found, levels)
    else:
        note_motion(returns, regime, &found, levels)
    return found


cdef Description describe_flow(
    const Run* run, double size, const Hint* hint, Levels* levels
) noexcept nogil:
    """Small oscillations may hold the order, and noise may pass for large ones. So if the large
    oscillations show nothing, both smaller and larger ones get a try as returns.
    """
    cdef double[3] swings = [LARGE, SMALL, HUGE_SWING]
    cdef Description first, found
    cdef Returns returns
    cdef int64_t count = -1
    cdef int attempt
    for attempt in range(3):
        returns_of_flow(run, size, swings[attempt], &returns)
        if returns.count == count:
            continue
        found = describe_returns(&returns, hint, levels)
        if found.regime != Regime.UNDECIDED and found.regime != Regime.IRREGULAR:
            if attempt and found.regime != Regime.PERIODIC and swings[attempt] < LARGE:
                found.frequency = first.frequency
            return found
        if attempt == 0:
            first, count = found, returns.count
    return first


cdef Description describe_series(const Run* run, const Hint* hint, Levels* levels) noexcept nogil:
    cdef Description found = blank(Regime.UNDECIDED)
    cdef Envelope envelope
    cdef Returns returns
    cdef double size = run.range
    if has_died_down(run, hint):
        note_rest(run, NULL, &found, levels)
        return found
    envelope = final_envelope(run, hint)
    if envelope.trend.course == VANISHES:
        note_rest(run, &envelope, &found, levels)
    elif envelope.trend.course == UNCLEAR:
        levels[0], found.onset = levels_since(run, run.judged), run.judged
        found.frequency = large_frequency(run, run.judged, run.range)
    elif run.discrete:
        returns_of_map(run, size, &returns)
        found = describe_returns(&returns, hint, levels)
    else:
        if envelope.trend.course == LEVELS_OFF:
            size = range_of_blocks(run, BLOCKS - BLOCKS // 4, BLOCKS)
        found = describe_flow(run, size, hint, levels)
    return found
