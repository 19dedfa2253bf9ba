# Plain statistics of a series, and its scaled copy.

cdef enum:
    LANES = 4  # sums that are kept apart, so that no addition waits for the one before
    PAIR = 2  # the same, where each addition has other work beside it. No vector is wider
    BATCH = 512  # samples that a loop gets at once, where its findings are then looked at
    GROUP = 32  # like calculations that go step by step together, so that they vectorise

cdef int64_t GOLDEN_BITS = 2654435769  # the golden ratio's, whose multiples spread evenly


cdef inline int64_t spread_out(int64_t index, int64_t count, int64_t length) noexcept nogil:
    """One of `count` places below `length`, at uneven steps that cannot keep to a cycle's phase."""
    cdef int64_t share = <uint32_t>(index * index * GOLDEN_BITS)  # of a step, in 32 bits
    if count == PROBES:  # the usual case, in which the divisions are shifts
        return <uint64_t>(index * length) // PROBES + (share * (<uint64_t>length // PROBES) >> 32)
    if count == length:
        return index
    return quotient(index * length, count) + (share * quotient(length, count) >> 32)


cdef void spread_all(int64_t first, int64_t count, int64_t length, int64_t* places) noexcept nogil:
    """All places of `spread_out`, from `first` on, without a division for each."""
    cdef int64_t step = quotient(length, count), spare = length - step * count, rest = 0, index
    cdef bint carries
    for index in range(count):
        places[index] = first + (<uint32_t>(index * index * GOLDEN_BITS) * step >> 32)
        carries = rest + spare >= count
        first, rest = first + step + carries, rest + spare - (count & -<int64_t>carries)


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


cdef void put_scaled(
    Series series, double half_range, double half_span, bint adds, double* out
) noexcept nogil:
    """Write or add the series less its last value, as a share of a range. It is within the span."""
    cdef double origin = series.x[series.n - 1] / 2, scale = min(1 / half_range, DBL_MAX)
    cdef double limit = 1 / (DBL_EPSILON * DBL_EPSILON)  # so that no product of them overflows
    cdef bint is_plain = half_span * scale < limit / 2 and not adds
    cdef double value
    cdef const double* x = series.x
    cdef int64_t start = 0, stop = chunk_end(series.runtime, 0, series.n), i, lane
    while start < stop:
        while is_plain and start + 2 * LANES <= stop:
            for lane from 0 <= lane < 2 * LANES by WIDTH:
                store(out + start + lane, (load(x + start + lane) / 2 - origin) * scale)
            start += 2 * LANES
        for i in range(start, stop):
            value = max(-limit, min((x[i] / 2 - origin) * scale, limit))
            out[i] = out[i] + value if adds else value
        start, stop = stop, chunk_end(series.runtime, stop, series.n)


cdef inline double total_of(const double* sums) noexcept nogil:
    return (sums[0] + sums[1]) + (sums[2] + sums[3])


cdef double sum_of_products(Series series, const double* other) noexcept nogil:
    cdef double[LANES] sums = [0, 0, 0, 0]
    cdef int64_t whole = series.n // LANES * LANES
    cdef int64_t start = 0, stop = chunk_end(series.runtime, 0, whole), i
    cdef int lane
    while start < stop:
        for i in range(start, stop, 4):
            for lane from 0 <= lane < LANES by WIDTH:
                add_to(sums + lane, load(series.x + i + lane) * load(other + i + lane))
        start, stop = stop, chunk_end(series.runtime, stop, whole)
    for i in range(whole, series.n):
        sums[0] += series.x[i] * other[i]
    return total_of(sums)


cdef Spread spread_of(Series series) noexcept nogil:
    cdef double[LANES] totals = [0, 0, 0, 0]
    cdef double[LANES] squares = [0, 0, 0, 0]
    cdef double[LANES] steps = [0, 0, 0, 0]
    cdef int64_t count = series.n - 1, whole = count // LANES * LANES
    cdef int64_t start = 0, stop = chunk_end(series.runtime, 0, whole), i
    cdef const double* x = series.x
    cdef double variance
    cdef Vector values
    cdef int lane
    while start < stop:
        for i in range(start, stop, 4):
            for lane from 0 <= lane < LANES by WIDTH:
                values = load(x + i + lane)
                add_to(totals + lane, values)
                add_to(squares + lane, squared(values))
                add_to(steps + lane, squared(load(x + i + lane + 1) - values))
        start, stop = stop, chunk_end(series.runtime, stop, whole)
    for i in range(whole, count):
        totals[0] += x[i]
        squares[0] += x[i] ** 2
        steps[0] += (x[i + 1] - x[i]) ** 2
    variance = max(total_of(squares) - total_of(totals) ** 2 / count, 0)
    return Spread(sqrt(variance / count), 2 * M_PI * sqrt(variance / total_of(steps)))


cdef int64_t last_beyond(Series series, double centre, double distance) noexcept nogil:
    """The sample after the last one that is so far from `centre`, or 0."""
    cdef int64_t stop = series.n
    while stop > 0 and fabs(series.x[stop - 1] - centre) <= distance:
        stop -= 1
        if interrupted(series.runtime, stop):
            return 0
    return stop
