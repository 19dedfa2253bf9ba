# Runs that are at a fixed point or heading for one, and how they decay.

cdef enum:
    ENVELOPE_TURNS = 24  # from so many turning points on, a decay's rate is that of its envelope


cdef struct Decay:
    double rate, frequency


cdef struct Envelope:
    Trend trend
    int64_t start, spacing
    double limit  # of the mean, if the oscillation vanishes


cdef Envelope envelope_between(const Run* run, int64_t start, int64_t stop) noexcept nogil:
    """The trend of the series' deviation from its local mean."""
    cdef Envelope envelope = Envelope(
        Trend(UNSTEADY, 0, NAN, NAN), start, (stop - start) // (WINDOWS + 1), NAN
    )
    cdef double[WINDOWS] amplitudes
    cdef Moments[WINDOWS] moments
    cdef int window
    if run.discrete:  # a map often alternates
        envelope.spacing -= envelope.spacing % 2
    if envelope.spacing < 2:
        return envelope
    tapered_moments(run, stop - (WINDOWS + 1) * envelope.spacing, envelope.spacing, moments)
    for window in range(WINDOWS):
        amplitudes[window] = moments[window].deviation
    envelope.trend = trend_of(amplitudes)
    envelope.limit = extrapolated(
        moments[WINDOWS - 3].mean, moments[WINDOWS - 1].mean,
        amplitudes[WINDOWS - 1] / amplitudes[WINDOWS - 3],
    )
    return envelope


cdef bint range_changes(const Run* run, int stretch) noexcept nogil:
    """A quick look, which spares most runs the envelope."""
    cdef int blocks = (BLOCKS // 2 if run.has_transient else BLOCKS) >> stretch
    cdef double early = range_of_blocks(run, BLOCKS - blocks, BLOCKS - blocks // 2)
    cdef double late = range_of_blocks(run, BLOCKS - blocks // 2, BLOCKS)
    if stretch:
        return early > late * sqrt(LATE_CHANGE)
    return not fabs(log(late / early)) < LEAST_CHANGE / 2


cdef bint was_as_quiet(const Run* run) noexcept nogil:
    """Whether the run has become as quiet as it ends and then revived, as a slow burster does."""
    cdef double final = LONGER * range_of_blocks(run, BLOCKS - 2, BLOCKS), swing
    cdef int block, changes = 0  # going back from the end: to loud, to quiet, to loud
    for block in range(BLOCKS - 2, -1, -1):
        swing = range_of_blocks(run, block, block + 2)
        changes += swing <= final if changes % 2 else swing > LATE_CHANGE * final
    return changes >= 3


cdef bint is_fading(const Run* run) noexcept nogil:
    """Whether the range shrinks from each quarter to the next, as when two decaying modes beat."""
    cdef double earlier = INFINITY, swing
    cdef int quarter
    for quarter in range(4):
        swing = range_of_blocks(run, quarter * BLOCKS // 4, (quarter + 1) * BLOCKS // 4)
        if swing > (1 - STEADY / 2) * earlier:
            return False
        earlier = swing
    return True


cdef Decay leading_mode(const Run* run, int64_t start, int64_t stop, int64_t lag) noexcept nogil:
    """Prony's method: fit one exponential, or two if one will not do, and take the slower."""
    cdef double aa = 0, ab = 0, bb = 0, ac = 0, bc = 0, cc = 0, a, b, c, p, q, discriminant, root
    cdef double angle, residual
    cdef double scale = 1 / width(extent_between(run, start, stop))
    cdef int64_t i
    if stop - start < 3 * lag + 2:
        return Decay(NAN, NAN)
    for i in range(start, stop - 3 * lag):
        if interrupted(run, i):
            break
        a = (run.x[i + lag] - run.x[i]) * scale
        b = (run.x[i + 2 * lag] - run.x[i + lag]) * scale
        c = (run.x[i + 3 * lag] - run.x[i + 2 * lag]) * scale
        aa, ab, bb = aa + a * a, ab + a * b, bb + b * b
        ac, bc, cc = ac + a * c, bc + b * c, cc + c * c
    root = bc / bb
    p, q = (bc * aa - ac * ab) / (aa * bb - ab * ab), (ac * bb - bc * ab) / (aa * bb - ab * ab)
    residual = cc - root * bc
    if residual > ONE_MODE * cc and (
        2 * residual > cc or SECOND_MODE * (cc - p * bc - q * ac) < residual
    ):
        discriminant = p * p / 4 + q
        if discriminant < 0:
            root, angle = sqrt(-q), atan2(sqrt(-discriminant), p / 2)
            # Two equal rates may come out as a pair that does not turn while it can be seen.
            angle = angle if -log(root) < OVERDAMPED * angle else NAN
            return Decay(log(root) / lag, angle / (2 * M_PI * lag))
        root = p / 2 + (sqrt(discriminant) if p > 0 else -sqrt(discriminant))
    return Decay(log(fabs(root)) / lag, 0.5 / lag if root < 0 else NAN)


cdef Decay decay_between(const Run* run, int64_t start, int64_t stop) noexcept nogil:
    cdef int64_t length = stop - start, middle = start + length // 2, turns, lag
    cdef double final = width(extent_between(run, stop - max(length // 8, 1), stop)), ratio
    cdef Decay decay, early
    cdef Envelope envelope
    turns = turning_points(run, start, stop, final / 2).count
    lag = max(1, length // max(2 * turns, 8))  # a quarter of a cycle
    if turns < ENVELOPE_TURNS:
        decay = leading_mode(run, start, stop, lag)
    else:
        # Overtones would bias the fit's rate. They also shift the frequency, as the amplitude's
        # square does.
        envelope = envelope_between(run, start, stop)
        early, decay = leading_mode(run, start, middle, lag), leading_mode(run, middle, stop, lag)
        decay.rate = (
            envelope.trend.rate if envelope.trend.course == VANISHES
            else envelope.trend.change / (WINDOWS - 1)
        ) / envelope.spacing
        ratio = exp(1.5 * envelope.trend.change)
        if ratio < BRISK and isfinite(early.frequency):
            decay.frequency = extrapolated(early.frequency, decay.frequency, ratio)
    return decay if decay.rate < 0 else Decay(NAN, NAN)


cdef int64_t last_beyond(
    const Run* run, int64_t stop, double centre, double distance
) noexcept nogil:
    """The sample after the last one before `stop` that is so far from `centre`, or 0."""
    while stop > 0 and fabs(run.x[stop - 1] - centre) <= distance and not interrupted(run, stop):
        stop -= 1
    return stop


cdef Decay past_decay(Run run, double limit) noexcept nogil:
    """Measure a decay that is over, on its last two decades above what remains."""
    cdef double floor = ABOVE_FLOOR * max(run.allowance, range_of_blocks(&run, BLOCKS - 1, BLOCKS))
    cdef int64_t stop = last_beyond(&run, run.n, limit, floor), start
    if stop < 2:
        return Decay(NAN, NAN)
    start = max(0, min(last_beyond(&run, stop, limit, 100 * floor), stop - 8))
    run.range = floor or 1
    return decay_between(&run, start, stop)


cdef void note_rest(
    const Run* run, const Envelope* envelope, Description* found, Levels* levels
) noexcept nogil:
    """Fill in a fixed point. `envelope` is NULL if the decay is over."""
    cdef double close = SETTLED * range_of_blocks(run, 0, BLOCKS), limit
    cdef Extent final = run.blocks[BLOCKS - 1]
    cdef Decay decay = Decay(NAN, NAN)
    if envelope == NULL:
        limit = final.low / 2 + final.high / 2
        found.onset = last_beyond(run, run.n, limit, max(run.allowance, width(final), close))
        decay = past_decay(run[0], limit)
    else:
        limit, found.onset = envelope.limit, envelope.start
        decay = decay_between(run, envelope.start, run.n)
    found.regime, found.rate, found.frequency = Regime.FIXED_POINT, decay.rate, decay.frequency
    found.settled = envelope == NULL or max(final.high - limit, limit - final.low) <= close
    levels[0] = Levels(limit, limit, limit, 0)
