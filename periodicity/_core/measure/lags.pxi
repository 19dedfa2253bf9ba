# How the returns differ from those a fixed number of returns before.


cdef int promising_lags(
    const Returns* returns, int64_t first, double better, int64_t* lags, int most
) noexcept nogil:
    """The lags after which the final returns repeat `better` than after any shorter one.

    That factor is one of squares. Returns their number.
    """
    cdef int64_t count = returns.count, lag, k
    cdef int64_t compared = min(<int64_t>COMPARED, (count - first + 1) // 2)
    cdef double best = INFINITY, total
    cdef int found = 0
    for lag in range(1, min(<int64_t>LONGEST_LAG, (count - 1) // 2) + 1):
        total, k = 0, count - 1
        while k >= count - compared and total < best:
            total += squared_distance(returns, k, k - lag)
            k -= 1
        if total < best and found < most:
            best, lags[found], found = total / better, lag, found + 1
    return found


cdef double recurrence_of(const Returns* returns, int64_t first) noexcept nogil:
    """How closely the last few returns repeat any earlier ones. It is at least their error."""
    cdef int64_t last = returns.count - 1, k
    cdef double best = INFINITY, total
    cdef int back
    for k in range(max(first, last - MOST_RETURNS) + CONTEXT - 1, last):
        total, back = 0, 0
        while back < CONTEXT and total < best:
            total, back = total + squared_distance(returns, last - back, k - back), back + 1
        best = min(best, total)
    return max(sqrt(best / CONTEXT), returns.error)


cdef inline void add_phase(
    const Returns* returns, int64_t phase, int64_t lag, int features, double* totals
) noexcept nogil:
    """Add each feature's squares about its mean, over every `lag`-th return from `phase` on."""
    cdef const double* first = row_of(returns, phase)
    cdef double[FEATURES] sums, squares
    cdef double value
    cdef int64_t count = 1, k = phase + lag
    cdef int feature
    for feature in range(features):
        sums[feature] = squares[feature] = 0
    while k < returns.count and not interrupted(returns.runtime, count):
        for feature in range(features):
            value = returns.values[k * features + feature] - first[feature]
            sums[feature] += value
            squares[feature] += value * value
        count, k = count + 1, k + lag
    for feature in range(features):
        totals[feature] += fabs(squares[feature] - sums[feature] * sums[feature] / count)
    returns.runtime.work += count * features


cdef Scatter scatter_of(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """About the mean at each phase, and not the period before, so that a creep adds up."""
    cdef Scatter scatter
    cdef int64_t phase, spare = returns.count - first - lag
    cdef double variance
    cdef int feature
    memset(&scatter, 0, sizeof(Scatter))
    for phase in range(first, first + lag if spare > 0 else first):
        if halted(returns.runtime):
            break
        if returns.features == 1:  # the usual cases, which the compiler unrolls
            add_phase(returns, phase, lag, 1, scatter.each)
        elif returns.features == 3:
            add_phase(returns, phase, lag, 3, scatter.each)
        else:
            add_phase(returns, phase, lag, returns.features, scatter.each)
    for feature in range(returns.features):
        variance = scatter.each[feature] / spare if spare > 0 else NAN
        scatter.each[feature] = sqrt(variance) / returns.weights[feature]
        scatter.whole += variance
    scatter.whole = sqrt(scatter.whole)
    return scatter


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
            while k < returns.count and not interrupted(returns.runtime, k):
                shift += row_of(returns, k)[feature] - row_of(returns, k - half)[feature]
                k += lag
            total += (shift * lag / half) ** 2 / lag
    early.count = middle
    return Change(
        sqrt(total) / scatter_of(returns, middle - half, lag).whole,
        scatter_of(returns, middle, lag).whole / scatter_of(&early, middle - half, lag).whole,
    )


cdef double largest_difference(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    cdef double largest = 0
    cdef int64_t k
    for k in range(max(first, lag), returns.count):
        if interrupted(returns.runtime, k):
            break
        largest = max(largest, squared_distance(returns, k, k - lag))
    return sqrt(largest)


cdef bint is_near_the_end(
    const Returns* returns, int64_t k, int64_t lag, double square
) noexcept nogil:
    cdef int64_t other
    for other in range(returns.count - lag, returns.count):
        if squared_distance(returns, k, other) <= square:
            return True
    return False


cdef Calm calm_of(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """Differences are small if they are at most twice the largest from the return `first` on.

    An earlier calm counts only if it was near the same cycle, and so is no steady creep towards it.
    """
    cdef double small = (2 * largest_difference(returns, first + lag, lag)) ** 2
    cdef Calm calm = Calm(0, 0)
    cdef int64_t k, length
    for k in range(lag, min(first + lag, returns.count)):
        if interrupted(returns.runtime, k):
            break
        if squared_distance(returns, k, k - lag) > small:
            length = k - lag - calm.first
            if length > calm.longest_before and is_near_the_end(
                returns, calm.first + length // 2, lag, small * length
            ):
                calm.longest_before = length
            calm.first = k - lag + 1
    returns.runtime.work += returns.count
    return calm


cdef Trend trend_after(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """The trend of the differences after a lag. Its spacing is in returns."""
    cdef int64_t spacing = (returns.count - max(first, lag)) // ((WINDOWS + 1) * lag) * lag
    cdef int64_t start = returns.count - (WINDOWS + 1) * spacing, window, k, at
    cdef double[WINDOWS] amplitudes
    cdef double weight, total = 0
    if spacing < 1:
        return no_trend()
    memset(amplitudes, 0, sizeof(amplitudes))
    for k in range(2 * spacing):
        if interrupted(returns.runtime, k + 1):
            return no_trend()
        weight = taper((k + 0.5) / (2 * spacing))
        total += weight
        for window in range(WINDOWS):
            at = start + window * spacing + k
            amplitudes[window] += weight * squared_distance(returns, at, at - lag)
    for window in range(WINDOWS):
        amplitudes[window] = sqrt(amplitudes[window] / total)
    returns.runtime.work += 2 * WINDOWS * spacing
    return trend_of(amplitudes, spacing)


# Sums of squares: of the two differences after a lag that end at a return, and of their difference.
cdef struct Differences:
    double steps, bends


cdef inline Differences differences_of(
    Series values, int64_t back, int64_t spacing, int features
) noexcept nogil:
    """Of the first few features in each of `values.n` rows, which are `spacing` numbers apart."""
    cdef int64_t[PAIR] rows = [0, spacing]
    cdef double[PAIR] steps = [0, 0]
    cdef double[PAIR] bends = [0, 0]
    cdef int64_t whole = values.n // PAIR * PAIR, start = 0, k, lane
    cdef int64_t stop = chunk_end(values.runtime, 0, whole)
    cdef const double* x
    cdef Vector middle, earlier, later
    cdef Differences sums
    cdef int feature
    while start < stop:
        for k from start <= k < stop by PAIR:
            for lane from 0 <= lane < PAIR by WIDTH:
                for feature in range(features):
                    x = values.x + k * spacing + feature
                    middle = gather(x - back, rows + lane)
                    earlier = middle - gather(x - 2 * back, rows + lane)
                    later = gather(x, rows + lane) - middle
                    add_to(bends + lane, squared(later - earlier))
                    add_to(steps + lane, squared(earlier) + squared(later))
        start, stop = stop, chunk_end(values.runtime, stop, whole)
    sums = Differences(steps[0] + steps[1], bends[0] + bends[1])
    for feature in range(features if whole < values.n else 0):
        x = values.x + whole * spacing + feature
        sums.bends += ((x[0] - x[-back]) - (x[-back] - x[-2 * back])) ** 2
        sums.steps += (x[-back] - x[-2 * back]) ** 2 + (x[0] - x[-back]) ** 2
    return sums


cdef Order order_after(
    const Returns* returns, int64_t first, int64_t lag, int64_t stride
) noexcept nogil:
    """From every `stride`-th return. The bend is 1 − m if differences shrink by a multiplier m."""
    cdef int64_t start = max(first, 0) + 2 * lag, features = returns.features
    cdef int64_t count = quotient(returns.count - start + stride - 1, stride)
    cdef Series values
    cdef Differences sums
    if start >= returns.count:
        return Order(NAN, NAN, NAN)
    values = Series(returns.runtime, row_of(returns, start), count)
    if stride == 1:  # the usual cases, which the compiler unrolls
        values.n *= features
        sums = differences_of(values, lag * features, 1, 1)
    elif features == 3:
        sums = differences_of(values, lag * 3, stride * 3, 3)
    else:
        sums = differences_of(values, lag * features, stride * features, features)
    return Order(
        sqrt(2 * sums.bends / sums.steps), sqrt(sums.bends / (6 * count)),
        sqrt(sums.steps / (4 * count)),
    )


cdef Order order_of(const Returns* returns, int64_t first, double shortest) noexcept nogil:
    """The best of all lags that fit three times. It is found by probes, and measured in full.

    The bend is sought only from the lag `shortest` on, and is infinite if none is so long.
    """
    cdef int64_t count = returns.count - first, lag, smoothest = 0, closest = 1
    cdef Order order, best = Order(INFINITY, NAN, INFINITY)
    for lag in range(1, min(count // 3, <int64_t>LONGEST_LAG) + 1):
        order = order_after(returns, first, lag, quotient(count - 2 * lag, PROBES) | 1)
        if order.bend < best.bend and lag >= shortest:
            best.bend, smoothest = order.bend, lag
        if order.closest < best.closest:
            best.closest, closest = order.closest, lag
    if smoothest:
        best = order_after(returns, first, smoothest, 1)
    best.closest = order_after(returns, first, closest, 1).closest
    return best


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
            if far > DECADES * DECADES * near:
                break
        if interrupted(returns.runtime, k):
            break
    if early < 0:
        return NAN
    return log(near / far) / (2 * (time_of(returns, late) - time_of(returns, early)))
