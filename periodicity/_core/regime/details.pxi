# What `details=True` adds: how well the regime's model fits, and what an open run still needs.


cdef void note_residual(Inquiry* inquiry, Description* found) noexcept nogil:
    cdef const Evidence* evidence = &inquiry.evidence
    cdef const Motion* motion = &evidence.motion
    cdef const Cycle* cycle = cycle_of(evidence, found.reason)
    cdef Details* details = &found.details
    cdef Fit fit
    if found.regime == Regime.FIXED_POINT:
        details.residual /= 2 * sqrt(2)  # the deviation of a sine of that range
        details.noise = details.residual if found.reason == Reason.ONLY_NOISE_IS_LEFT else 0
    elif is_on_its_way(found.reason):
        details.residual = cycle.scatter.whole
        if found.reason == Reason.APPROACHES_A_CYCLE:
            details.residual = cycle.trend.last * cycle.trend.waver
        details.noise = min(details.residual, evidence.error)
    elif found.reason == Reason.FORMLESS_SCATTER or found.reason == Reason.NO_ORDER:
        details.residual = motion.nearest.scatter.whole
        details.noise = min(details.residual, motion.order.closest)
    elif found.regime == Regime.PERIODIC or found.reason == Reason.NOT_LOCKED_TO_THE_DRIVE:
        fit = fit_channel(inquiry, 0, start_of(inquiry, cycle), found.period, 1)
        details.residual = fit.residual
        details.noise = sqrt(max(fit.residual ** 2 - fit.structure.size ** 2, 0))
    elif found.regime == Regime.QUASIPERIODIC:
        details.residual = fmin(motion.forecast.error, motion.order.error)
        details.noise = min(details.residual, evidence.error)
    elif found.regime == Regime.CHAOTIC:
        details.residual = motion.closeness.error / sqrt(2)  # it has the error of two returns
        details.noise = min(details.residual, evidence.error)


cdef void note_details(Inquiry* inquiry, Description* found) noexcept nogil:
    cdef const Returns* returns = &inquiry.returns
    if inquiry.smooth.n:
        ask_texture(inquiry)  # so that the evidence has it for every state
    note_residual(inquiry, found)
    if found.reason == Reason.SMOOTH_RETURNS or found.reason == Reason.SUM_OF_OSCILLATIONS:
        found.details.modulation = measure.modulation_of(returns, first_return(inquiry, 0))
        found.details.modulation /= measure.mean_interval(returns, first_return(inquiry, 0), 1)
    elif found.reason == Reason.TOO_FEW_CYCLES:
        found.details.remaining = inquiry.n * (ENOUGH / inquiry.evidence.returns - 1)
        if not inquiry.evidence.returns:
            found.details.remaining = NAN
