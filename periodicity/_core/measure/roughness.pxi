# What is jagged about the samples: noise, or the kinks where two steps of a solver meet.

cdef enum:
    QUARTILE = PROBES >> 2


cdef double roughness_of(Series series, int64_t lag) noexcept nogil:
    """The upper quartile of high differences after a lag, which ignores spikes.

    It is scaled so that white noise has about its deviation.
    """
    cdef double[QUARTILE] largest
    cdef double difference, coefficient, squares = 1
    cdef int64_t room = series.n - ORDER * lag, spot, start, i
    if room < PROBES:
        return 0
    memset(largest, 0, sizeof(largest))
    for spot in range(PROBES):
        start, difference, coefficient, squares = spread_out(spot, PROBES, room), 0, 1, 1
        for i in range(1, ORDER + 1):
            coefficient *= (i - 1.0 - ORDER) / i
            difference += coefficient * (series.x[start + i * lag] - series.x[start])
            squares += coefficient * coefficient
        difference = fabs(difference)
        for i in range(QUARTILE):
            largest[i], difference = max(largest[i], difference), min(largest[i], difference)
    return largest[QUARTILE - 1] / sqrt(squares)
