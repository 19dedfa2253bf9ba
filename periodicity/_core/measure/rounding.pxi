# The error that a series got when it was written with few digits.


cdef double rounding_of(Series series) noexcept nogil:
    """Its root mean square, whether the digits are significant ones or decimals; else 0."""
    cdef double[PROBES] leading  # the power of ten of each probe's first digit
    cdef double value, scaled, finest = INFINITY, total = 0
    cdef int probes = min(series.n, <int64_t>PROBES), count = 0, most = 0, digits, index
    for index in range(probes):
        value = fabs(series.x[spread_out(index, probes, series.n)])
        if value == 0:
            continue
        leading[count] = floor(log10(value * (1 + 4 * DBL_EPSILON)))
        scaled, digits = value / pow(10, leading[count]), 0
        while not fabs(scaled - rint(scaled)) < 4 * MOST_DIGITS * DBL_EPSILON * scaled:
            scaled, digits = 10 * scaled, digits + 1
            if digits == MOST_DIGITS:
                return 0
        finest, most, count = min(finest, leading[count] - digits), max(most, digits), count + 1
    for index in range(count):
        total += pow(100, max(leading[index] - most - finest, 0))
    return pow(10, finest) * sqrt(total / (12 * count)) if count else 0
