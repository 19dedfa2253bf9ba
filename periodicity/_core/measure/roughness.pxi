# What is jagged about the samples: noise, or the kinks where two steps of a solver meet.

cdef enum:
    QUARTILE = PROBES >> 2


cdef int move_to_front(double* values, int first, int stop, double bound, bint too) noexcept nogil:
    """Those under a bound, or at it `too`. Returns their end. No branch depends on the values."""
    cdef double value
    cdef int i
    for i in range(first, stop):
        value = values[i]
        values[i], values[first] = values[first], value
        first += (value < bound) | (too & (value == bound))
    return first


cdef double value_of_rank(double* values, int count, int rank) noexcept nogil:
    """Hoare's selection, which reorders the values."""
    cdef int first = 0, stop = count, below
    cdef double pivot
    while stop - first > 1:
        pivot = values[(first + stop) // 2]
        below = move_to_front(values, first, stop, pivot, False)
        if rank < below:
            stop = below
        elif below > first:
            first = below
        else:  # the pivot is the least, and may have equals
            first = max(move_to_front(values, first, stop, pivot, True), first + 1)
            if rank < first:
                break
    return values[rank]


cdef double fill_differences(Series series, int64_t lag, double* sizes) noexcept nogil:
    """The sizes of some high differences after a lag. Returns their gain for white noise."""
    cdef double[ORDER + 1] weights
    cdef int64_t[PROBES] starts
    cdef double squares = 1
    cdef int64_t room = series.n - ORDER * lag, spot, i
    cdef Vector first, difference
    if room < PROBES:
        memset(sizes, 0, PROBES * sizeof(double))
        return 1
    weights[0] = 1
    for i in range(1, ORDER + 1):
        weights[i] = weights[i - 1] * ((i - 1.0 - ORDER) / i)
        squares += weights[i] * weights[i]
    for spot in range(PROBES):
        starts[spot] = spread_out(spot, PROBES, room)
    for spot from 0 <= spot < PROBES by WIDTH:
        first, difference = gather(series.x, starts + spot), all_of(0)
        for i in range(1, ORDER + 1):
            difference += weights[i] * (gather(series.x + i * lag, starts + spot) - first)
        store(sizes + spot, size_of(difference))
    return sqrt(squares)


cdef double roughness_of(Series series, int64_t lag) noexcept nogil:
    """White noise has about its deviation. The upper quartile ignores spikes."""
    cdef double[PROBES] sizes
    cdef double gain = fill_differences(series, lag, sizes)
    return value_of_rank(sizes, PROBES, PROBES - QUARTILE) / gain


cdef double patchiness_of(Series series, double time_scale) noexcept nogil:
    """How much rougher the rough thirds of an oscillation are than the smooth ones."""
    cdef double[PROBES] sizes
    cdef int64_t lag = <int64_t>max(1, min(time_scale, series.n) / (3 * ORDER))
    cdef double gain = fill_differences(series, lag, sizes)
    cdef double rough = value_of_rank(sizes, PROBES, PROBES - QUARTILE) / gain
    return rough / (value_of_rank(sizes, PROBES, QUARTILE) / gain)
