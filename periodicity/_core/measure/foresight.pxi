# How well a flow's next extremum follows from the swings just before it.
#
# Where chaos is strong, whole returns have parted too far for neighbours to be found among a few
# hundred. Half an oscillation ahead, the rule still shows.

cdef enum:
    PAST = CONTEXT + 1  # features before an extremum: it takes so many to reach the like one


cdef inline double feature_before(
    const Returns* returns, int64_t k, int feature, int back
) noexcept nogil:
    """Interval, maximum and minimum follow each other, return after return."""
    cdef int64_t place = 3 * k + feature - back
    return row_of(returns, place // 3)[place % 3]


cdef void fill_swing(const Returns* returns, int64_t k, int feature, double* row) noexcept nogil:
    """A constant, the past, and the extremum."""
    cdef int back
    row[0], row[PAST + 1] = 1, row_of(returns, k)[feature]
    for back in range(1, PAST + 1):
        row[back] = feature_before(returns, k, feature, back)


cdef void forecast_extrema(Pairs* pairs, int feature, Mean* near, Mean* linear) noexcept nogil:
    """Add the errors of the nearest neighbours, and those of a linear rule."""
    cdef const Returns* returns = pairs.returns
    cdef int64_t start = pairs.first + 1, count = returns.count - start, index, k
    cdef double[PAST + 2][PROBES] probes
    cdef double[PROBES] best, errors, places
    cdef double[PAST + 2] swing
    cdef double* row
    cdef Vector distance
    cdef Regression regression
    cdef int back
    start_regression(&regression, PAST + 1, 1)
    for index in range(PROBES):  # any beyond the count only fill the last vector
        k = start + spread_out(min(index, pairs.count - 1), pairs.count, count)
        places[index], best[index], errors[index] = k, INFINITY, 0
        fill_swing(returns, k, feature, swing)
        for back in range(PAST + 2):
            probes[back][index] = swing[back]
    for k in range(start, returns.count):
        row = new_row(&regression)
        fill_swing(returns, k, feature, row)
        for index from 0 <= index < pairs.count by WIDTH:
            # No probe is its own neighbour.
            distance = if_less(
                all_of(0), size_of(load(places + index) - <double>k), all_of(0), all_of(INFINITY)
            )
            for back in range(1, PAST + 1):
                distance += squared(row[back] - load(&probes[back][index])) * (
                    1.0 if back > PAST // 2 else 2.0
                )
            store(errors + index, if_less(
                distance, load(best + index), row[PAST + 1] - load(&probes[PAST + 1][index]),
                load(errors + index),
            ))
            store(best + index, lesser(load(best + index), distance))
    solve(&regression)
    for index in range(pairs.count):
        fill_swing(returns, <int64_t>places[index], feature, swing)
        include_square(near, errors[index] ** 2 + pairs.floor)
        include_square(linear, pairs.floor + (
            2 * squared_error(&regression, swing) * count / (count - PAST - 1)
        ))
    returns.runtime.work += count * pairs.count


cdef double extrema_apart(const Pairs* pairs, int64_t lag) noexcept nogil:
    cdef const Returns* returns = pairs.returns
    cdef int64_t count = returns.count - pairs.first - lag, index, k
    cdef int64_t probes = min(count, <int64_t>PROBES)
    cdef Mean mean = Mean(1, 0, 0)
    cdef int feature
    for index in range(probes):
        k = pairs.first + spread_out(index, probes, count)
        for feature in range(1, 3):
            include_square(&mean, pairs.floor + (
                row_of(returns, k + lag)[feature] - row_of(returns, k)[feature]
            ) ** 2)
    return root_of(&mean)


cdef double foresight_of(const Returns* returns, int64_t first) noexcept nogil:
    """The error of the best fixed lag, or the lesser of a linear rule, over the neighbours'."""
    cdef Mean near = Mean(1, 0, 0), linear = Mean(1, 0, 0)
    cdef Pairs pairs = no_pairs(returns, first)
    cdef int64_t count = returns.count - pairs.first, lag
    cdef double rival
    cdef int feature
    if count <= 2 * (PAST + 1):
        return NAN
    pairs.count = min(count - 1, <int64_t>PROBES)
    for feature in range(1, 3):
        forecast_extrema(&pairs, feature, &near, &linear)
    rival = root_of(&linear)
    for lag in range(1, min(count // 2, <int64_t>LONGEST_LAG) + 1):
        rival = min(rival, extrema_apart(&pairs, lag))
    return rival / root_of(&near)
