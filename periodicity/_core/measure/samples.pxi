# Plain statistics of a series, and its scaled copy.


cdef inline int64_t spread_out(int64_t index, int64_t count, int64_t length) noexcept nogil:
    """One of `count` places below `length`, at uneven steps that cannot keep to a cycle's phase."""
    cdef int64_t unevenness = index * index * 7 // 3
    if count == PROBES:  # the usual case, in which two of the divisions are shifts
        return index * length // PROBES + modulo(unevenness, length // PROBES)
    return quotient(index * length, count) + modulo(unevenness, quotient(length, count))


cdef inline int64_t chunk_end(Runtime* runtime, int64_t start, int64_t stop) noexcept nogil:
    """Where a loop that is to vectorise pauses next. It counts the work, and is 0 when halted."""
    stop = min(stop, start + POLL_EVERY)
    runtime.work += stop - start
    return 0 if halted(runtime) else stop


cdef Extent extent_of(Series series) noexcept nogil:
    cdef Extent extent = Extent(INFINITY, -INFINITY)
    cdef int64_t start = 0, stop = chunk_end(series.runtime, 0, series.n)
    while start < stop:
        series.runtime.kernels.span(series.x + start, stop - start, &extent.low, &extent.high)
        start, stop = stop, chunk_end(series.runtime, stop, series.n)
    return extent


cdef Outline outline_of(Series series) noexcept nogil:
    """Each block has a sample, however short the series is."""
    cdef Outline outline
    cdef int64_t block, start
    for block in range(BLOCKS):
        start = block * series.n // BLOCKS
        outline.blocks[block] = extent_of(
            between(series, start, max((block + 1) * series.n // BLOCKS, start + 1))
        )
    return outline


cdef Extent extent_of_blocks(const Outline* outline, int first, int last) noexcept nogil:
    """Over the blocks from `first` up to, but without, `last`."""
    cdef Extent extent = Extent(INFINITY, -INFINITY)
    cdef int block
    for block in range(first, last):
        extent.low = min(extent.low, outline.blocks[block].low)
        extent.high = max(extent.high, outline.blocks[block].high)
    return extent


cdef void add_scaled(Series series, double half_range, double* out) noexcept nogil:
    """Add the series less its last value, as a share of a range."""
    cdef double origin = series.x[series.n - 1] / 2, scale = min(1 / half_range, DBL_MAX)
    cdef double limit = 1 / (DBL_EPSILON * DBL_EPSILON)  # so that no product of them overflows
    cdef bint fits = half_width(extent_of(series)) * scale < limit / 2
    cdef int64_t start = 0, stop = chunk_end(series.runtime, 0, series.n), i
    while start < stop:
        if fits:  # only this loop vectorises
            for i in range(start, stop):
                out[i] += (series.x[i] / 2 - origin) * scale
        else:
            for i in range(start, stop):
                out[i] += max(-limit, min((series.x[i] / 2 - origin) * scale, limit))
        start, stop = stop, chunk_end(series.runtime, stop, series.n)


cdef double sum_of_products(Series series, const double* other) noexcept nogil:
    cdef double[4] sums = [0, 0, 0, 0]  # so that no addition waits for the one before
    cdef int64_t start = 0, stop = chunk_end(series.runtime, 0, series.n // 4 * 4), i
    cdef int lane
    while start < stop:
        for i in range(start, stop, 4):
            for lane in range(4):
                sums[lane] += series.x[i + lane] * other[i + lane]
        start, stop = stop, chunk_end(series.runtime, stop, series.n // 4 * 4)
    for i in range(series.n // 4 * 4, series.n):
        sums[0] += series.x[i] * other[i]
    return (sums[0] + sums[1]) + (sums[2] + sums[3])


cdef Spread spread_of(Series series) noexcept nogil:
    cdef double total = 0, squares = 0, steps = 0, variance
    cdef int64_t count = series.n - 1, start = 0, stop = chunk_end(series.runtime, 0, count), i
    cdef const double* x = series.x
    while start < stop:
        for i in range(start, stop):
            total, squares = total + x[i], squares + x[i] * x[i]
            steps += (x[i + 1] - x[i]) * (x[i + 1] - x[i])
        start, stop = stop, chunk_end(series.runtime, stop, count)
    variance = max(squares - total * total / count, 0)
    return Spread(sqrt(variance / count), 2 * M_PI * sqrt(variance / steps))


cdef int64_t last_beyond(Series series, double centre, double distance) noexcept nogil:
    """The sample after the last one that is so far from `centre`, or 0."""
    cdef int64_t stop = series.n
    while stop > 0 and fabs(series.x[stop - 1] - centre) <= distance:
        stop -= 1
        if interrupted(series.runtime, stop):
            return 0
    return stop
