# Reduce a state to its returns: one for each oscillation of a flow, or each sample of a map.
#
# A flow's return is timed halfway along the leading channel's steeper flank, where noise and flat
# tops matter least. A neuron's is timed at its reset, since the samples miss the spike's height.


cdef inline const double* row_of(const Returns* returns, int64_t k) noexcept nogil:
    return returns.values + checked(k, returns.count) * returns.features


cdef inline double squared_distance(const Returns* returns, int64_t a, int64_t b) noexcept nogil:
    cdef const double* first = row_of(returns, a)
    cdef const double* second = row_of(returns, b)
    cdef double total = 0
    cdef int feature
    if returns.features == 1:  # the usual cases, unrolled
        return (first[0] - second[0]) ** 2
    if returns.features == 3:
        total = (first[0] - second[0]) ** 2 + (first[1] - second[1]) ** 2
        return total + (first[2] - second[2]) ** 2
    for feature in range(returns.features):
        total += (first[feature] - second[feature]) ** 2
    return total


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


cdef Returns no_returns(Runtime* runtime, int features) noexcept nogil:
    cdef Returns returns
    memset(&returns, 0, sizeof(Returns))
    returns.runtime, returns.features, returns.interval = runtime, features, NAN
    return returns


cdef Returns returns_of_map(const State* state, double error, Buffer* room) noexcept nogil:
    cdef Returns returns = no_returns(state.runtime, state.channels)
    cdef int64_t k
    cdef int index
    returns.values = state.x
    if state.channels > 1:
        returns.values = <double*>reserve(
            state.runtime, room, state.channels * state.n * sizeof(double)
        )
        for k in range(state.n):
            if interrupted(state.runtime, k):
                return returns
            for index in range(state.channels):
                returns.values[k * state.channels + index] = state.x[index * state.stride + k]
    for index in range(state.channels):
        returns.weights[index], returns.errors[index] = 1, error
    returns.count, returns.error, returns.interval = state.n, error * sqrt(state.channels), 1
    return returns


cdef Returns returns_of_flow(
    const State* state, Turns corners, Turns turns, int64_t start, bint resets, double resolved,
    Buffer* room,
) noexcept nogil:
    """Errors and the mean interval are those from the time `start` on. All weights are 1."""
    cdef Returns returns = no_returns(state.runtime, state.channels + 2)
    cdef Estimate[FEATURES] row
    cdef Oscillations oscillations
    cdef const Oscillation* one
    cdef Estimate time
    cdef double last = NAN, step, shift, total = 0
    cdef int64_t k = 0, judged = 0, most = turns.count // 2 + 1
    cdef int feature
    returns.times = <double*>reserve(
        state.runtime, room, (returns.features + 1) * most * sizeof(double)
    )
    if returns.times == NULL:
        return returns
    returns.values = returns.times + most
    start_oscillations(&oscillations, channel(state, 0), corners, turns, resets, resolved)
    while True:
        one = next_oscillation(&oscillations)
        if one == NULL:
            break
        row[1], row[2], time, step = one.high, one.low, one.passage.time, one.passage.step
        if not isnan(last):
            row[0].value, returns.times[k] = time.value - last, time.value + state.delay
            for feature in range(3, returns.features):
                row[feature] = value_at(channel(state, feature - 2), time.value)
            for feature in range(returns.features):
                returns.values[k * returns.features + feature] = row[feature].value
            if returns.times[k] >= start:
                # An error of the level, or of the samples, moves the crossing too.
                shift = min((state.noise + (row[1].error + row[2].error) / 2) / step, 0.5)
                row[0].error = sqrt(time.error ** 2 + shift ** 2)
                for feature in range(returns.features):
                    returns.errors[feature] += row[feature].error ** 2
                judged, total = judged + 1, total + row[0].value
            k += 1
        last = time.value
    state.runtime.work += k * returns.features
    if judged and not halted(state.runtime):
        returns.count, returns.interval = k, total / judged
        for feature in range(returns.features):
            returns.weights[feature] = 1
            returns.errors[feature] = sqrt(
                returns.errors[feature] / judged + (state.noise ** 2 if feature else 0)
            )
        returns.errors[0] /= returns.interval
        scale_feature(&returns, 0, 1 / returns.interval)
    return returns


cdef void scale_feature(Returns* returns, int feature, double factor) noexcept nogil:
    cdef int64_t k
    for k in range(returns.count):
        if interrupted(returns.runtime, k + 1):
            return
        returns.values[k * returns.features + feature] *= factor


cdef void weigh_features(Returns* returns, double least_error, double fine) noexcept nogil:
    """Let a feature count less the more its error exceeds `fine`, as that of a spike's height does.

    The best one keeps the weight 1.
    """
    cdef double best = INFINITY
    cdef int feature
    for feature in range(returns.features):
        returns.errors[feature] = max(returns.errors[feature], least_error)
        best = min(best, max(returns.errors[feature], fine))
    for feature in range(returns.features):
        returns.weights[feature] = best / max(returns.errors[feature], fine)
        returns.error = hypot(returns.error, returns.errors[feature] * returns.weights[feature])
        if returns.weights[feature] != 1:
            scale_feature(returns, feature, returns.weights[feature])
