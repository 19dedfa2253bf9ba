# Whether the returns repeat after some lag, or are coming to do so.

cdef enum:
    LONGEST_LAG = 512  # longer periods are left to the strict test
    COMPARED = 24  # final returns, by which lags are picked
    MOST_LAGS = 24


cdef struct Lags:
    int count
    int64_t lags[MOST_LAGS]


cdef struct Cycle:
    int64_t lag  # returns in a period; 0 for no cycle
    int64_t first  # return from which it holds
    double rate  # per sample, if it is being approached; otherwise NaN
    double remaining  # distance from it
    bint noisy
    bint doubtful  # whether a lag's differences change steadily without showing where to


cdef inline Cycle no_cycle() noexcept nogil:
    return Cycle(0, 0, NAN, 0, False, False)


cdef inline double last_period(const Returns* returns, int64_t lag) noexcept nogil:
    return time_of(returns, returns.count - 1) - time_of(returns, returns.count - 1 - lag)


cdef inline bint is_fraction(double period, double other) noexcept nogil:
    """Of two periods of one series, whether the first is half of the other or less."""
    return period < FRACTION * other


cdef Lags promising_lags(const Returns* returns, int64_t first, double longest) noexcept nogil:
    """The lags after which the final returns repeat clearly better than after any shorter one."""
    cdef int64_t count = returns.count, lag, k
    cdef int64_t compared = min(<int64_t>COMPARED, (count - first + 1) // 2)
    cdef double best = INFINITY, total
    cdef Lags found
    found.count = 0
    for lag in range(1, min(<int64_t>LONGEST_LAG, (count - first) // 2) + 1):
        if last_period(returns, lag) > longest:
            break
        total, k = 0, count - 1
        while k >= count - compared and total < best:
            total += squared_distance(returns, k, k - lag)
            k -= 1
        if total < best and found.count < MOST_LAGS:
            best, found.lags[found.count] = total / 2, lag
            found.count += 1
    return found


cdef double scatter_of(
    const Returns* returns, int feature, int64_t first, int64_t lag
) noexcept nogil:
    """The deviation of a feature from its mean at the same phase, so that a drift adds up."""
    cdef const double* values = returns.values[feature]
    cdef double total = 0, sums, squares, value
    cdef int64_t phase, k, count
    for phase in range(first, first + lag):
        if halted(returns.run.runtime):
            break
        sums, squares, count, k = 0, 0, 0, phase
        while k < returns.count and not interrupted(returns.run, count + 1):
            value = values[k] - values[phase]
            sums, squares, count, k = sums + value, squares + value * value, count + 1, k + lag
        total += squares - sums * sums / count
        returns.run.runtime.work += count
    return sqrt(max(total, 0) / (returns.count - first - lag))


cdef double whole_scatter(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    cdef double total = 0
    cdef int feature
    for feature in range(returns.features):
        total += scatter_of(returns, feature, first, lag) ** 2
    return sqrt(total)


# What a scatter may be put down to. Each includes those before it.
cdef enum Cause:
    SAMPLING  # interpolation, rounding, the given allowance, and a reset that comes a step late
    SOLVER  # a loose tolerance, which leaves kinks between the solver's steps
    NOISE


cdef double tolerance_of(const Returns* returns, int feature, Cause cause) noexcept nogil:
    cdef double error = returns.errors[feature] / returns.weights[feature]
    cdef double tolerance = JITTER * error
    if not returns.run.discrete:
        tolerance = max(tolerance, NEGLIGIBLE)
        if cause == SOLVER:
            tolerance = max(tolerance, min(SOLVER_ERROR * returns.kinks, MOST_SOLVER_ERROR))
    if cause == NOISE:
        tolerance = max(tolerance, NOISY)
    if feature == INTERVAL:  # or white noise would be a cycle of three samples
        tolerance = min(tolerance, MOST_JITTER) if error < MOST_JITTER else -1
    return tolerance * returns.weights[feature]


cdef bint repeats_within(
    const Returns* returns, int64_t first, int64_t lag, Cause cause
) noexcept nogil:
    cdef int feature
    for feature in range(returns.features):
        if not scatter_of(returns, feature, first, lag) <= tolerance_of(returns, feature, cause):
            return False
    return True


cdef struct Change:
    double drift  # of the means at each phase, over the scatter
    double growth  # of the scatter, as a factor


cdef Change change_between_halves(
    const Returns* returns, int64_t first, int64_t lag
) noexcept nogil:
    cdef int64_t half = (returns.count - first) // (2 * lag) * lag, middle = returns.count - half
    cdef int64_t phase, k
    cdef Returns early = returns[0]
    cdef double total = 0, shift
    cdef int feature
    if half < 2 * lag:
        return Change(NAN, NAN)
    for feature in range(returns.features):
        for phase in range(middle, middle + lag):
            shift, k = 0, phase
            while k < returns.count and not interrupted(returns.run, k):
                shift += returns.values[feature][k] - returns.values[feature][k - half]
                k += lag
            total += (shift * lag / half) ** 2 / lag
    early.count = middle
    return Change(
        sqrt(total) / whole_scatter(returns, middle - half, lag),
        whole_scatter(returns, middle, lag) / whole_scatter(&early, middle - half, lag),
    )


cdef double largest_difference(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    cdef double largest = 0
    cdef int64_t k
    for k in range(max(first, lag), returns.count):
        if interrupted(returns.run, k):
            break
        largest = max(largest, squared_distance(returns, k, k - lag))
    return sqrt(largest)


cdef struct Calm:
    int64_t first  # return of the final stretch in which the differences stay small
    int64_t longest_before  # such a stretch that ended, in returns


cdef Calm calm_stretches(const Returns* returns, int64_t lag, double distance) noexcept nogil:
    cdef Calm calm = Calm(0, 0)
    cdef int64_t k = 0
    for k in range(lag, returns.count):
        if interrupted(returns.run, k):
            break
        if squared_distance(returns, k, k - lag) > distance * distance:
            calm = Calm(k - lag + 1, max(calm.longest_before, k - lag - calm.first))
    returns.run.runtime.work += k
    return calm


cdef bint has_lingered(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """Whether the run has left a stretch as regular as that from `first` on, and nearly as long.

    Chaos can linger near an unstable orbit.
    """
    cdef Calm calm = calm_stretches(returns, lag, 2 * largest_difference(returns, first + lag, lag))
    return LONGER * calm.longest_before > returns.count - lag - calm.first


cdef Trend trend_after(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """The trend of the differences after a lag, with its rate per return."""
    cdef int64_t spacing = (returns.count - max(first, lag)) // ((WINDOWS + 1) * lag) * lag
    cdef double[WINDOWS] amplitudes
    cdef double step, weight
    cdef int64_t start = returns.count - (WINDOWS + 1) * spacing, window, k, at
    cdef Trend trend = Trend(UNSTEADY, 0, NAN, NAN)
    if spacing < 1:
        return trend
    step = 0.5 / spacing
    memset(amplitudes, 0, sizeof(amplitudes))
    for k in range(2 * spacing):
        if interrupted(returns.run, k + 1):
            return trend
        weight = taper((k + 0.5) * step)
        for window in range(WINDOWS):
            at = start + window * spacing + k
            amplitudes[window] += weight * squared_distance(returns, at, at - lag)
    for window in range(WINDOWS):
        amplitudes[window] = sqrt(amplitudes[window] / spacing)
    returns.run.runtime.work += 2 * WINDOWS * spacing
    trend = trend_of(amplitudes)
    trend.rate /= spacing
    return trend


cdef double bend_after(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """Second differences after a lag over first ones: 1 − m, if they shrink by a multiplier m."""
    cdef double steps = 0, bends = 0, step
    cdef const double* values
    cdef int64_t k
    cdef int feature
    for feature in range(returns.features):
        values = returns.values[feature]
        for k in range(max(first, 2 * lag), returns.count):
            if interrupted(returns.run, k):
                break
            step = values[k] - values[k - lag]
            steps += step * step
            bends += (step - values[k - lag] + values[k - 2 * lag]) ** 2
    return sqrt(bends / steps)


cdef inline bint is_creeping(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """Whether the returns move on at a steady pace, as they do along a torus near a resonance."""
    return lag > 2 and bend_after(returns, first, lag) < VERY_SMOOTH


cdef Cycle approached_cycle(
    const Returns* returns, int64_t first, int64_t lag, const Trend* trend
) noexcept nogil:
    """The cycle at which vanishing differences point, unless it is far off or may be left again."""
    cdef double remaining = trend.last / max(
        bend_after(returns, returns.count - 2 * lag, lag), 1 - exp(trend.rate * lag)
    )
    if not remaining < FAR or has_lingered(returns, (first + 2 * returns.count) // 3 - lag, lag):
        return no_cycle()
    cdef double rate = trend.rate * lag / mean_interval(returns, first, lag)
    return Cycle(lag, first, rate, remaining, False, False)


cdef Cycle cycle_with_lag(const Returns* returns, int64_t lag, Cause cause) noexcept nogil:
    cdef Cycle cycle
    cdef Trend trend
    cdef int64_t first, count
    cdef int stretch
    cdef bint creeps, clear, doubtful = False
    for stretch in range(stretches(returns.run)):
        first = return_from(returns, stretch_start(returns.run, stretch))
        count = returns.count - first
        if count < (3 * lag + 2 if stretch else 2 * lag + 1):
            break
        # Only several repeats tell a solver's error or noise from a slow change.
        if repeats_within(returns, first, lag, cause if count >= 4 * lag else SAMPLING):
            if stretch and has_lingered(returns, first, lag):
                break
            if not is_creeping(returns, first, lag):
                return Cycle(lag, first, NAN, 0, cause == NOISE, False)
        trend = trend_after(returns, first, lag)
        if trend.course == UNSTEADY:
            continue
        creeps = is_creeping(returns, first, lag)
        clear = -trend.change > log(LATE_CHANGE)
        if trend.course == VANISHES and (clear or not stretch):
            cycle = approached_cycle(returns, first, lag, &trend)
            if cycle.lag and (clear or not creeps or cycle.remaining < CLOSE):
                return cycle
        if trend.course == UNCLEAR and not (stretch or creeps):
            doubtful = fabs(trend.change) > STEADY / 3
    return Cycle(0, 0, NAN, 0, False, doubtful)


cdef Cycle shortest_cycle(const Returns* returns, const Lags* lags, double proven) noexcept nogil:
    """A period under `proven`, which the strict test found, is not excused by a solver's error."""
    cdef Cycle cycle = no_cycle()
    cdef int64_t lag
    cdef int index
    for index in range(lags.count):
        lag = lags.lags[index]
        cycle = cycle_with_lag(
            returns, lag, SAMPLING if is_fraction(last_period(returns, lag), proven) else SOLVER
        )
        if cycle.lag or cycle.doubtful:
            break
    return cycle


cdef int64_t noisy_lag(const Returns* returns, const Lags* lags, int64_t first) noexcept nogil:
    """The least lag that no longer one beats clearly; 0 if that makes no cycle."""
    cdef double least = INFINITY, scatter
    cdef int64_t best = 0, lag
    cdef int index
    for index in range(lags.count):
        lag = lags.lags[index]
        if 4 * lag <= returns.count - first:
            scatter = whole_scatter(returns, (first + returns.count) // 2, lag)
            if 2 * scatter < least:
                best, least = lag, scatter
    return best if best > returns.run.discrete else 0


cdef Cycle noisy_cycle(const Returns* returns, const Lags* lags, int64_t first) noexcept nogil:
    cdef int64_t lag = noisy_lag(returns, lags, first)
    return cycle_with_lag(returns, lag, NOISE) if lag else no_cycle()


cdef bint is_calming(const Returns* returns, const Lags* lags) noexcept nogil:
    """Whether the run ends far more regularly than it ever was, if too briefly to show a cycle."""
    cdef int64_t judged = return_from(returns, returns.run.judged), lag
    cdef int64_t first = returns.count - (returns.count - judged) // 4
    cdef int index
    for index in range(lags.count):
        lag = lags.lags[index]
        if 2 * lag <= returns.count - first and (
            2 * LATE_CHANGE * largest_difference(returns, first + lag, lag)
            < largest_difference(returns, judged, lag)
        ) and not has_lingered(returns, first, lag):
            return True
    return False


cdef double past_convergence(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """The rate at which a cycle was approached, on the last two decades above what remains."""
    cdef double floor = ABOVE_FLOOR * max(
        largest_difference(returns, (first + returns.count) // 2, lag), returns.error
    )
    cdef double near = 0, far = 0, distance
    cdef int64_t late = -1, early = -1, k
    for k in range(returns.count - 1, lag - 1, -1):
        distance = squared_distance(returns, k, k - lag)
        if late < 0:
            if distance > floor * floor:
                late, near, far = k, distance, distance
        elif (late - k) % lag == 0 and distance > far:
            early, far = k, distance
            if far > 1e4 * near:
                break
        if interrupted(returns.run, k):
            break
    if early < 0:
        return NAN
    return log(near / far) / (2 * (time_of(returns, late) - time_of(returns, early)))
