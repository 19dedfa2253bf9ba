# The evidence on returns that have no plain cycle.


cdef int64_t nearest_lag(Inquiry* inquiry, int64_t first) noexcept nogil:
    """The least lag that leaves only errors, or whose scatter no longer one halves."""
    cdef const Returns* returns = &inquiry.returns
    cdef double errors = max(returns.error, 0 if inquiry.options.discrete else FAINT)
    cdef double least = INFINITY, scatter
    cdef int64_t best = 1
    cdef int index
    for index in range(inquiry.lag_count):
        if REPEATS * inquiry.lags[index] > returns.count - first or least < errors:
            break
        scatter = scatter_about(inquiry, first, inquiry.lags[index]).whole
        if 2 * scatter < least:
            best, least = inquiry.lags[index], scatter
    return best


cdef double least_scatter(Inquiry* inquiry, const Cycle* nearest) noexcept nogil:
    cdef const Returns* returns = &inquiry.returns
    cdef double least = nearest.scatter.whole
    cdef int64_t lag
    cdef int index
    for index in range(inquiry.lag_count):
        lag = inquiry.lags[index]
        if lag > nearest.lag and REPEATS * lag <= returns.count - nearest.first:
            least = min(least, scatter_about(inquiry, nearest.first, lag).whole)
    return least


cdef inline double step_after(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    return measure.order_after(returns, first, lag, 1).closest


cdef bint has_calmed(Inquiry* inquiry, Cycle* cycle) noexcept nogil:
    """A torus creeps less over a shorter stretch, so only its steps can show a calm."""
    cdef double calming = cycle.calming
    if by_chance(cycle) or cycle.creeps:
        calming = step_after(&inquiry.returns, first_return(inquiry, 0), cycle.lag)
        calming /= step_after(&inquiry.returns, cycle.first, cycle.lag)
    return cycle.late and calming > CLEAR_CHANGE and not ask_past(inquiry, cycle).lingered


cdef Cycle nearest_cycle(Inquiry* inquiry, int stretch) noexcept nogil:
    return candidate(inquiry, nearest_lag(inquiry, first_return(inquiry, stretch)), stretch)


cdef void ask_motion(Inquiry* inquiry) noexcept nogil:
    """If the run ends far more calmly than it was, only its last stretch can tell what it does.

    Otherwise order is sought from a quarter of the run on, since a burst anywhere refutes a torus,
    and neighbours from an eighth on, since more returns are closer ones.
    """
    cdef const Returns* returns = &inquiry.returns
    cdef Evidence* evidence = &inquiry.evidence
    cdef Motion* motion = &evidence.motion
    cdef Cycle* nearest = &motion.nearest
    cdef int64_t first, longer, longest, lag
    nearest[0] = nearest_cycle(inquiry, stretches(inquiry) - 1)
    first = longer = longest = nearest.first
    if not has_calmed(inquiry, nearest):
        nearest[0], first = nearest_cycle(inquiry, 0), first_return(inquiry, 0)
        longer = measure.return_from(returns, inquiry.judged / 2.0)
        longest = measure.return_from(returns, inquiry.judged / 4.0)
    lag = nearest.lag
    if nearest.scatter.whole < max(NOISY, SOLVER_ERROR):  # no rule puts more down to the texture
        ask_texture(inquiry)
    if scatter_about(inquiry, longest, lag).whole > BETTER * nearest.scatter.whole:
        longest = first
    evidence.returns, motion.finest = returns.count - longer, least_scatter(inquiry, nearest)
    motion.creep = measure.change_between_halves(returns, first, lag)
    motion.change = measure.change_between_halves(returns, first, 1)
    motion.lasting = measure.change_between_halves(returns, longer, 1).growth
    motion.recurrence = measure.recurrence_of(returns, longest)
    compare_with_fractions(inquiry, nearest)
    motion.trend = measure.trend_after(returns, first, 1)
    # A map that takes small steps is smooth within each oscillation, whatever its regime.
    motion.order = measure.order_of(returns, longer, evidence.discrete * evidence.time_scale / 2)
    # Noise beside a doubling alternates, so two periods may be nearer than one.
    motion.step = min(step_after(returns, longer, lag), step_after(returns, longer, 2 * lag))
    if is_blurred(evidence) or may_be_a_long_cycle(evidence):
        ask_fold(inquiry, nearest)
    motion.closeness = measure.closeness_of(
        returns, longest, lag, lag - 1 if may_be_noise(evidence) and is_candidate(nearest) else 0,
        &inquiry.scratch.fold,
    )
    if not (neighbours_part(motion) or motion.order.bend < 1 or may_be_noise(evidence)):
        motion.foresight = measure.foresight_of(returns, longest)
    ask_forecast(inquiry)


cdef void ask_forecast(Inquiry* inquiry) noexcept nogil:
    """That of the first channel that does not follow its echoes, or else the worst."""
    cdef Motion* motion = &inquiry.evidence.motion
    cdef int64_t start = inquiry.judged // 2 - inquiry.smooth.delay
    cdef Forecast forecast
    cdef int index
    for index in range(inquiry.smooth.channels):
        forecast = measure.forecast_of(
            since(channel(&inquiry.smooth, index), start), &inquiry.returns
        )
        if not index or not forecast.error <= motion.forecast.error:
            motion.forecast = forecast
        if not BETTER * forecast.error < motion.order.closest:
            break
