# The rate, the frequency and the limit of a decay, by Prony's method.
#
# The numbers in this file make those estimates precise. They decide no regime.

cdef enum:
    ENVELOPE_TURNS = 24  # from so many turning points on, a decay's rate is that of its envelope

cdef double ONE_MODE = 1e-8  # a lesser share of the squares is left by rounding, not by a mode
cdef double SECOND_MODE = 10  # how much better two modes must fit; in noise they gain little
cdef double ABOVE_FLOOR = 30  # how far above what remains a past decay is measured
cdef double DECADES = 100  # the factor over which it is followed


# The steps after a lag obey: next = p × present + q × previous.
cdef struct Modes:
    int64_t lag
    double p, q, unexplained


cdef Modes modes_of(Series series, int64_t lag) noexcept nogil:
    """Fit one exponential, or two if one will not do."""
    cdef double aa = 0, ab = 0, bb = 0, ac = 0, bc = 0, cc = 0, a, b, c, p, q, one, two
    cdef const double* x = series.x
    cdef int64_t i
    if series.n < 3 * lag + 2:
        return Modes(lag, NAN, NAN, NAN)
    for i in range(series.n - 3 * lag):
        if interrupted(series.runtime, i):
            break
        a, b, c = x[i + lag] - x[i], x[i + 2 * lag] - x[i + lag], x[i + 3 * lag] - x[i + 2 * lag]
        aa, ab, bb = aa + a * a, ab + a * b, bb + b * b
        ac, bc, cc = ac + a * c, bc + b * c, cc + c * c
    series.runtime.work += series.n
    p, q = (bc * aa - ac * ab) / (aa * bb - ab * ab), (ac * bb - bc * ab) / (aa * bb - ab * ab)
    one, two = 1 - bc / bb * bc / cc, 1 - (p * bc + q * ac) / cc
    if one > ONE_MODE and (2 * one > 1 or SECOND_MODE * two < one):
        return Modes(lag, p, q, sqrt(max(two, 0)))
    return Modes(lag, bc / bb, 0, sqrt(max(one, 0)))


cdef Decay slowest_of(Modes modes, int64_t length) noexcept nogil:
    """A mode has a frequency only if it turns half round within the `length` that was seen."""
    cdef double discriminant = modes.p * modes.p / 4 + modes.q, root, angle
    if discriminant < 0:
        root, angle = sqrt(-modes.q), atan2(sqrt(-discriminant), modes.p / 2)
    else:
        root, angle = fabs(modes.p) / 2 + sqrt(discriminant), M_PI if modes.p < 0 else 0
    angle /= modes.lag
    return Decay(
        log(root) / modes.lag, angle / (2 * M_PI) if angle * length > M_PI else NAN, NAN,
        modes.unexplained,
    )


cdef double level_of(Series series, Modes modes) noexcept nogil:
    """The constant that the modes leave, as a tapered mean."""
    cdef int64_t lag = modes.lag, count = series.n - 2 * lag, i
    cdef double total = 0, weights = 0, weight
    cdef const double* x = series.x
    for i in range(count):
        if interrupted(series.runtime, i):
            break
        weight = taper((i + 0.5) / count)
        total += weight * (x[i + 2 * lag] - modes.p * x[i + lag] - modes.q * x[i])
        weights += weight
    return total / (weights * (1 - modes.p - modes.q))


cdef inline int64_t count_turns(Series series, Buffer* room) noexcept nogil:
    cdef double final = half_width(extent_of(since(series, series.n - max(series.n // 8, 1))))
    return turns_of(series, final, room).count


cdef inline int64_t quarter_cycle(Series series, int64_t turns) noexcept nogil:
    return max(1, series.n // max(2 * turns, 8))


cdef void remove_modes(State* state, int64_t stop, Buffer* room) noexcept nogil:
    """Filter out the one or two modes that fit the samples before `stop`. That keeps any period."""
    cdef Series early = between(channel(state, 0), 0, stop)
    cdef Modes modes = modes_of(early, quarter_cycle(early, count_turns(early, room)))
    cdef int64_t lag = modes.lag, i
    cdef double* x = state.x
    state.n = max(state.n - 2 * lag, 0) if isfinite(modes.p + modes.q) else 0
    state.delay += lag
    for i in range(state.n):
        if interrupted(state.runtime, i):
            return
        x[i] = x[i + 2 * lag] - modes.p * x[i + lag] - modes.q * x[i]


cdef Decay decay_of(Series series, double noise, Buffer* room) noexcept nogil:
    """Overtones bias a fit, and shift the frequency and the mean as the amplitude's square does.

    So each half is fitted by itself, and the two are extrapolated.
    """
    cdef Series early = between(series, 0, series.n // 2), late = since(series, series.n // 2)
    cdef int64_t turns = count_turns(series, room), lag = quarter_cycle(series, turns)
    cdef Modes modes = modes_of(series, lag), early_modes = modes, late_modes = modes
    cdef Decay decay = slowest_of(modes, series.n)
    cdef Trend envelope
    cdef double ratio
    if turns >= ENVELOPE_TURNS:
        early_modes, late_modes = modes_of(early, lag), modes_of(late, lag)
        decay.frequency = slowest_of(late_modes, late.n).frequency
        envelope = envelope_of(series, noise, 2)
        if envelope.pace < 0:
            decay.rate = (envelope.rate if envelope.rate < 0 else envelope.pace) / envelope.spacing
    decay.limit, ratio = level_of(late, late_modes), exp(decay.rate * series.n)
    if ratio < BRISK:
        decay.limit = extrapolated(level_of(early, early_modes), decay.limit, ratio)
        if turns >= ENVELOPE_TURNS and isfinite(slowest_of(early_modes, early.n).frequency):
            decay.frequency = extrapolated(
                slowest_of(early_modes, early.n).frequency, decay.frequency, ratio
            )
    if not -INFINITY < decay.rate < 0:
        decay.rate = decay.frequency = decay.unexplained = NAN
    return decay


cdef Decay past_decay(Series series, double allowance, double noise, Buffer* room) noexcept nogil:
    """Measure a decay that is over, on its last two decades above what remains."""
    cdef Extent final = extent_of(since(series, series.n - max(series.n // BLOCKS, 1)))
    cdef double floor = ABOVE_FLOOR * max(allowance, 2 * half_width(final))
    cdef double limit = final.low / 2 + final.high / 2
    cdef int64_t stop = last_beyond(series, limit, floor), start
    if stop < 2:
        return Decay(NAN, NAN, limit, NAN)
    start = min(last_beyond(between(series, 0, stop), limit, DECADES * floor), stop - 8)
    return decay_of(between(series, start, stop), noise, room)
