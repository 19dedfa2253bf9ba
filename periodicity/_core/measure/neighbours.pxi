# What becomes of returns whose pasts are alike.
#
# Some returns are probes. Each gets the neighbour with the most similar past, and the two are
# followed. In chaos the neighbour foretells the probe far better than any fixed lag does, and then
# they part. On a torus a fixed lag does as well, and in noise neither foretells anything.
# Distances are averaged geometrically, so that a few large ones do not decide.

cdef enum:
    HORIZONS = 10  # 1, 2, 4, … returns ahead

cdef double UNSATURATED = 0.75  # the share of the e-folds over which their rate is estimated


cdef struct Mean:
    double product, logarithm
    int64_t count


cdef inline void include_square(Mean* mean, double square) noexcept nogil:
    """Add to a geometric mean. Multiplying spares most of the logarithms."""
    mean.product *= square
    mean.count += 1
    if not 1e-200 < mean.product < 1e200:
        mean.logarithm += log(mean.product)
        mean.product = 1


cdef inline double log_of_root(const Mean* mean) noexcept nogil:
    return (mean.logarithm + log(mean.product)) / (2 * mean.count)


cdef inline double root_of(const Mean* mean) noexcept nogil:
    return exp(log_of_root(mean))


cdef struct Pairs:
    const Returns* returns
    int64_t first  # return that is searched
    double floor  # squared distances below this are not resolved
    int count
    int64_t probes[PROBES]
    int64_t neighbours[PROBES]
    double distances[PROBES]  # between them, as `resolved_distance` has them


cdef Pairs no_pairs(const Returns* returns, int64_t first) noexcept nogil:
    cdef Pairs pairs
    pairs.returns, pairs.first, pairs.count = returns, max(first, returns.count - MOST_RETURNS), 0
    pairs.floor = (returns.error / POINTS) ** 2 + DBL_EPSILON * DBL_EPSILON
    return pairs


cdef inline double resolved_distance(const Pairs* pairs, int64_t a, int64_t b) noexcept nogil:
    return squared_distance(pairs.returns, a, b) + pairs.floor


cdef void pair_up(Pairs* pairs, int64_t stop, bint both_sides, Buffer* room) noexcept nogil:
    cdef const Returns* returns = pairs.returns
    cdef int64_t start = pairs.first + CONTEXT - both_sides, count = stop - start, index, probe
    cdef Pasts pasts
    if not sort_pasts(&pasts, returns, start, count, both_sides, room):
        return
    pairs.count = min(count, <int64_t>PROBES)
    for index in range(pairs.count):
        probe = spread_out(index, pairs.count, count)
        pairs.probes[index] = start + probe
        pairs.neighbours[index] = start + neighbour_of(&pasts, probe)
        pairs.distances[index] = resolved_distance(pairs, start + probe, pairs.neighbours[index])
    returns.runtime.work += pairs.count * count


cdef double separation_after(const Pairs* pairs, int64_t horizon) noexcept nogil:
    """By what factor the pairs have parted `horizon` returns later; NaN if under half get there."""
    cdef Mean early = Mean(1, 0, 0), late = Mean(1, 0, 0)
    cdef int64_t index, a, b
    for index in range(pairs.count):
        a, b = pairs.probes[index], pairs.neighbours[index]
        if max(a, b) + horizon < pairs.returns.count:
            include_square(&early, pairs.distances[index])
            include_square(&late, resolved_distance(pairs, a + horizon, b + horizon))
    return root_of(&late) / root_of(&early) if 2 * late.count >= pairs.count else NAN


cdef void follow_pairs(const Pairs* pairs, bint both_sides, Closeness* closeness) noexcept nogil:
    """Pairs that were also chosen by the next return part freely only from there on."""
    cdef double[HORIZONS] factors
    cdef int count = 0, i = 0
    closeness.separation = 1
    while count < HORIZONS:
        factors[count] = separation_after(pairs, 1 << count)
        if isnan(factors[count]):
            break
        closeness.separation = max(closeness.separation, factors[count])
        count += 1
    # The rate is taken before the distances approach the size of the attractor.
    while i + 1 < count and log(factors[i + 1]) < UNSATURATED * log(closeness.separation):
        i += 1
    if both_sides and count > 1 and factors[max(i, 1)] > factors[0]:
        i = max(i, 1)
        closeness.rate = log(factors[i] / factors[0]) / (((1 << i) - 1) * pairs.returns.interval)
    elif count:
        closeness.rate = log(factors[i]) / ((1 << i) * pairs.returns.interval)


cdef inline Mean distances_at_lag(const Pairs* pairs, int64_t lag, int features) noexcept nogil:
    cdef Returns returns = pairs.returns[0]
    cdef int64_t room = returns.count - pairs.first - lag, index, a
    cdef Mean mean = Mean(1, 0, 0)
    returns.features = features  # which the compiler now knows
    for index in range(min(room, <int64_t>PROBES)):
        a = pairs.first + (spread_out(index, PROBES, room) if room > PROBES else index)
        include_square(&mean, squared_distance(&returns, a, a + lag) + pairs.floor)
    return mean


cdef double best_lag_error(const Pairs* pairs, int64_t cycle) noexcept nogil:
    """The least typical distance after one or two cycles, or after the lag of one of the pairs."""
    cdef int64_t count = pairs.returns.count - pairs.first, index, lag
    cdef char[MOST_RETURNS] seen
    cdef double least = INFINITY
    cdef Mean mean
    memset(seen, 0, count)
    for index in range(-2, pairs.count):
        lag = cycle * index if index < 0 else pairs.probes[index] - pairs.neighbours[index]
        lag = max(lag, -lag)
        if not 0 < lag <= count - max(count // 4, <int64_t>CONTEXT) or seen[lag]:
            continue
        if pairs.returns.features == 3:  # the usual case
            mean = distances_at_lag(pairs, lag, 3)
        else:
            mean = distances_at_lag(pairs, lag, pairs.returns.features)
        seen[lag], least = True, min(least, log_of_root(&mean))
    return exp(least)


cdef inline int64_t beyond_context(int64_t ahead) noexcept nogil:
    """The first return after a probe that its neighbour was not chosen by, and does not touch."""
    return ahead or 2


cdef inline void fill_row(
    const Returns* returns, int64_t k, int64_t ahead, double* row
) noexcept nogil:
    """A constant, what neighbours are chosen by, and what lies beyond that."""
    cdef int64_t features = returns.features, feature, back
    cdef int64_t[CONTEXT + 1] taken
    for back in range(CONTEXT):
        taken[back] = k - 1 - back if ahead or back < CONTEXT - 1 else k + 1
    row[0], taken[CONTEXT] = 1, k + beyond_context(ahead)
    for feature in range(features):
        for back in range(CONTEXT + 1):
            row[1 + back * features + feature] = row_of(returns, taken[back])[feature]


cdef double linear_error(const Pairs* pairs, int64_t ahead) noexcept nogil:
    """The typical distance between two returns that a linear forecast takes for equal.

    No forecast of Gaussian noise does better, whatever its spectrum.
    """
    cdef const Returns* returns = pairs.returns
    cdef int64_t start = pairs.first + CONTEXT, index
    cdef int64_t count = returns.count - beyond_context(ahead) - start
    cdef int64_t rows = min(count, <int64_t>(POINTS * POINTS))
    cdef int given = 1 + CONTEXT * returns.features
    cdef double[COLUMNS] row
    cdef Regression regression
    cdef Mean mean = Mean(1, 0, 0)
    if rows < 2 * given:
        return NAN
    start_regression(&regression, given, returns.features)
    for index in range(rows):
        fill_row(returns, start + spread_out(index, rows, count), ahead, new_row(&regression))
    solve(&regression)
    for index in range(rows):
        fill_row(returns, start + spread_out(index, rows, count), ahead, row)
        include_square(
            &mean, 2 * squared_error(&regression, row) * rows / (rows - given) + pairs.floor
        )
    return root_of(&mean)


cdef double distance_after(const Pairs* pairs, int64_t horizon) noexcept nogil:
    cdef Mean mean = Mean(1, 0, 0)
    cdef int64_t index, a, b
    for index in range(pairs.count):
        a, b = pairs.probes[index] + horizon, pairs.neighbours[index] + horizon
        if max(a, b) < pairs.returns.count:
            include_square(&mean, resolved_distance(pairs, a, b))
    return root_of(&mean)


cdef Closeness closeness_of(
    const Returns* returns, int64_t first, int64_t cycle, int64_t ahead, Buffer* room
) noexcept nogil:
    """`cycle` is the lag of the cycle that the returns stay near.

    With `ahead` 0, the return after a probe stands in for the oldest of its past, since the future
    fixes a state along the directions that expand. Otherwise the neighbours forecast so many
    returns past the probe. Noise about a cycle is amplified over a part of each period, but only
    chaos is over the whole.
    """
    cdef Closeness closeness = Closeness(NAN, NAN, NAN, NAN, NAN)
    cdef Pairs pairs = no_pairs(returns, first)
    if returns.count - ahead - pairs.first < CONTEXT * CONTEXT:
        return closeness
    pair_up(&pairs, returns.count - max(ahead, 1), not ahead, room)
    closeness.error = distance_after(&pairs, ahead)
    closeness.skill = best_lag_error(&pairs, cycle) / closeness.error
    closeness.nonlinearity = linear_error(&pairs, ahead)
    closeness.nonlinearity /= distance_after(&pairs, beyond_context(ahead))
    follow_pairs(&pairs, not ahead, &closeness)
    if ahead:
        closeness.separation /= separation_after(&pairs, ahead)
    return closeness
