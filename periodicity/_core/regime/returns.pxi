# Reduce a run to its returns: one for each large oscillation of a flow, or each sample of a map.
#
# A flow's return has three features: a maximum, the minimum after it, and the time since the last
# return. Times are taken halfway along the steeper flank, where noise and flat tops matter least.
# Those of a neuron's spikes are taken at their resets, since the samples miss their heights.

cdef enum:
    MOST_FEATURES = 3
    INTERVAL = 2  # the feature that is a time


cdef struct Returns:
    const Run* run
    int64_t count
    int features
    # Heights are shares of the range, and intervals of their mean, each times its weight.
    double* values[MOST_FEATURES]
    double weights[MOST_FEATURES]
    double errors[MOST_FEATURES]  # weighted too
    double error  # of all features together
    double kinks  # as a share of the range
    double swing  # that makes a return of a flow, as a share of the range
    bint resets  # whether each return is a spike that ends in a reset
    double* times  # NULL for a map


cdef inline double time_of(const Returns* returns, int64_t k) noexcept nogil:
    return k if returns.times == NULL else returns.times[checked(k, returns.count)]


cdef int64_t return_from(const Returns* returns, double time) noexcept nogil:
    """The first return at or after a time, or their number."""
    cdef int64_t low = 0, high = returns.count, middle
    while low < high:
        middle = (low + high) >> 1
        if time_of(returns, middle) < time:
            low = middle + 1
        else:
            high = middle
    return low


cdef inline double squared_difference(
    const Returns* returns, int feature, int64_t a, int64_t b
) noexcept nogil:
    cdef const double* values = returns.values[feature]
    cdef double difference = values[checked(a, returns.count)] - values[checked(b, returns.count)]
    return difference * difference


cdef inline double squared_distance(const Returns* returns, int64_t a, int64_t b) noexcept nogil:
    cdef double total = squared_difference(returns, 0, a, b)
    if returns.features == 1:
        return total
    return total + squared_difference(returns, 1, a, b) + squared_difference(returns, 2, a, b)


cdef bint make_room(const Run* run, Returns* returns, int features, int64_t count) noexcept nogil:
    cdef double* room = <double*>reserve(
        run.runtime, &run.scratch.returns, (features + (features > 1)) * count * sizeof(double) + 1
    )
    cdef int feature
    memset(returns, 0, sizeof(Returns))
    returns.run, returns.features = run, features
    if room == NULL:
        return False
    for feature in range(features):
        returns.values[feature] = room + feature * count
    returns.times = room + features * count if features > 1 else NULL
    return True


cdef void returns_of_map(const Run* run, double size, Returns* returns) noexcept nogil:
    cdef double origin = run.x[run.n - 1], scale = 1 / size
    cdef int64_t k
    if make_room(run, returns, 1, run.n):
        for k in range(run.n):
            if interrupted(run, k):
                return
            returns.values[0][k] = (run.x[k] - origin) * scale
        returns.count, returns.weights[0] = run.n, 1
        returns.error = returns.errors[0] = run.allowance / (JITTER * size)


cdef bint falls_are_steeper(const Run* run, const Turns* turns) noexcept nogil:
    """Judged on the last few flanks. Rises win a tie, so that rounding does not decide."""
    cdef double[2] steps = [0, 0]
    cdef int64_t turn, start, stop, sample
    for turn in range(max(turns.count - 17, (turns.count - 1) % 2), turns.count - 1):
        start, stop = turns.at[turn], turns.at[turn + 1]
        sample = before_crossing(run, start, stop, run.x[start] / 2 + run.x[stop] / 2)
        steps[run.x[stop] < run.x[start]] += fabs(run.x[sample + 1] - run.x[sample])
    return steps[1] > (1 + STEADY) * steps[0]


cdef bint ends_in_reset(const double* tip) noexcept nogil:
    """Whether the samples climb to this one, drop at once, and go on calmly from there."""
    cdef double after = fabs(tip[2] - tip[1]) + fabs(tip[3] - tip[2])
    return tip[0] - tip[1] > RESET * after and (tip - 1)[0] - tip[1] > after


cdef bint all_reset(const Run* run, const Turns* turns) noexcept nogil:
    """Whether the judged part has maxima, and each of them ends in a reset."""
    cdef int64_t turn, tip, count = 0
    for turn in range(turns.first_maximum, turns.count, 2):
        tip = turns.at[turn]
        if tip >= run.judged and has_room(run, tip):
            count += 1
            if not ends_in_reset(run.x + tip) or interrupted(run, count):
                return False
    return count > 0


cdef inline Turns swings_over(const Run* run, double swing) noexcept nogil:
    return turning_points(run, 0, run.n, max(swing, run.allowance))


cdef void returns_of_flow(
    const Run* run, double size, double swing, Returns* returns
) noexcept nogil:
    """`swing` is the share of the range `size` from which an oscillation is a return."""
    cdef Turns turns = swings_over(run, swing * size)
    cdef Estimate high, low = Estimate(NAN, 0), earlier_low, time
    cdef double[MOST_FEATURES] squares = [0, 0, 0]
    cdef double origin = run.x[run.n - 1], scale = 1 / size, last = NAN, unused, level
    cdef int64_t turn, flank, k = 0, judged = 0, sample
    cdef bint falls, resets = all_reset(run, &turns)
    if resets and swing == LARGE:  # a spike is one however little of it the samples catch
        turns = swings_over(run, SMALL * size)
        if all_reset(run, &turns):
            swing = SMALL
        else:
            turns = swings_over(run, swing * size)
    if not make_room(run, returns, MOST_FEATURES, turns.count // 2) or turns.count < 4:
        return
    returns.swing, returns.kinks, returns.resets = swing, kinks_of(run) * scale, resets
    falls = resets or falls_are_steeper(run, &turns)
    for turn in range(turns.first_maximum, turns.count - 1, 2):
        if interrupted(run, k + 1):
            return
        if not has_room(run, turns.at[turn]) or not has_room(run, turns.at[turn + 1]):
            continue
        earlier_low, high = low, extremum_at(run, turns.at[turn], &unused)
        low = extremum_at(run, turns.at[turn + 1], &unused)
        level = high.value / 2 + (low.value if falls else earlier_low.value) / 2
        if resets:
            level = run.x[turns.at[turn]] / 2 + run.x[turns.at[turn] + 1] / 2
        if isnan(level):
            continue
        flank = turn if falls else turn - 1
        sample = before_crossing(run, turns.at[flank], turns.at[flank + 1], level)
        time = crossing_after(run, sample, level)
        if not isnan(last):
            returns.values[0][k] = (high.value - origin) * scale
            returns.values[1][k] = (low.value - origin) * scale
            returns.values[INTERVAL][k], returns.times[k] = time.value - last, time.value
            k += 1
            if time.value >= run.judged:
                judged += 1
                squares[0] += (high.error * scale) ** 2
                squares[1] += (low.error * scale) ** 2
                # An error of the level, or of the samples, moves the crossing too.
                squares[INTERVAL] += time.error ** 2 + min(
                    (high.error + low.error + run.allowance)
                    / (2 * fabs(run.x[sample + 1] - run.x[sample])), 0.5
                ) ** 2
        last = time.value
    if judged:
        returns.count = k
        weigh_features(returns, squares, judged, run.allowance / (JITTER * size))


cdef void weigh_features(
    Returns* returns, const double* squares, int64_t judged, double least_error
) noexcept nogil:
    """Let a feature count less the worse it is resolved, as the heights of spikes are."""
    cdef int64_t first = returns.count - judged, k
    cdef double span = returns.times[returns.count - 1] - returns.times[first]
    cdef double interval = (span + returns.values[INTERVAL][first]) / judged, unit, error
    cdef int feature
    # A reset that comes a step late also shifts what follows it.
    least_error = max(least_error, sqrt(squares[INTERVAL] / judged) / interval)
    for feature in range(MOST_FEATURES):
        unit = 1 / interval if feature == INTERVAL else 1
        error = max(unit * sqrt(squares[feature] / judged), least_error)
        returns.weights[feature] = WELL_RESOLVED / max(error, WELL_RESOLVED)
        returns.errors[feature] = error * returns.weights[feature]
        returns.error += returns.errors[feature] ** 2
        for k in range(returns.count):
            returns.values[feature][k] *= unit * returns.weights[feature]
    returns.error = sqrt(returns.error)


cdef double mean_interval(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """The time that `lag` returns take, from `first` on.

    With these weights, which fade faster than any power, errors that depend on where the samples
    fall cancel almost entirely: a weighted Birkhoff average.
    """
    cdef int64_t count = returns.count - first - lag, k
    cdef double total = 0, weights = 0, share, weight
    if returns.times == NULL:
        return lag
    for k in range(count):
        if interrupted(returns.run, k + 1):
            break
        share = (k + 1.0) / (count + 1)
        weight = exp(-1 / (share * (1 - share)))
        weights += weight
        total += weight * (time_of(returns, first + k + lag) - time_of(returns, first + k))
    return total / weights
