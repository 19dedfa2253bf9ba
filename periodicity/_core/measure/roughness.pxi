# What is jagged about the samples: noise, or the kinks where two steps of a solver meet.

cdef enum:
    QUARTILE = PROBES >> 2


cdef Extent quartiles_of_differences(Series series, int64_t lag) noexcept nogil:
    """Of the size of high differences after a lag. White noise has about its deviation."""
    cdef double[PROBES] sizes
    cdef double[ORDER + 1] weights
    cdef double difference, squares = 1
    cdef int64_t room = series.n - ORDER * lag, spot, start, i
    if room < PROBES:
        return Extent(0, 0)
    weights[0] = 1
    for i in range(1, ORDER + 1):
        weights[i] = weights[i - 1] * ((i - 1.0 - ORDER) / i)
        squares += weights[i] * weights[i]
    for spot in range(PROBES):
        start, difference = spread_out(spot, PROBES, room), 0
        for i in range(1, ORDER + 1):
            difference += weights[i] * (series.x[start + i * lag] - series.x[start])
        i = spot
        while i > 0 and sizes[i - 1] > fabs(difference):
            sizes[i], i = sizes[i - 1], i - 1
        sizes[i] = fabs(difference)
    return Extent(sizes[QUARTILE] / sqrt(squares), sizes[PROBES - QUARTILE] / sqrt(squares))


cdef double roughness_of(Series series, int64_t lag) noexcept nogil:
    """The upper quartile ignores spikes."""
    return quartiles_of_differences(series, lag).high


cdef double patchiness_of(Series series, double time_scale) noexcept nogil:
    """How much rougher the rough thirds of an oscillation are than the smooth ones."""
    cdef Extent quartiles = quartiles_of_differences(
        series, <int64_t>max(1, min(time_scale, series.n) / (3 * ORDER))
    )
    return quartiles.high / quartiles.low
