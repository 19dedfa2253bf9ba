# The minimum, maximum and average of an attractor that oscillates.
#
# `resolved` is as in interpolation.pxi. It is infinite for a map, which is only its samples.


cdef double mean_since(Series series, double start, bint discrete) noexcept nogil:
    """The mean of a map's samples, or of the polygon through a flow's, from a time to the end."""
    cdef int64_t first = <int64_t>ceil(start), whole = series.n - (series.n - first) % LANES
    cdef int64_t begin = first, stop = chunk_end(series.runtime, first, whole), i
    cdef double[LANES] sums = [0, 0, 0, 0]
    cdef int lane
    cdef const double* x = series.x
    cdef double origin = x[series.n - 1] / 2, total, part = first - start, head, step
    cdef double scale = 1 / (series.n - start - (not discrete))
    while begin < stop:
        for i in range(begin, stop, 4):
            for lane from 0 <= lane < LANES by WIDTH:  # halves, as a difference may overflow
                add_to(sums + lane, (load(x + i + lane) / 2 - origin) * scale)
        begin, stop = stop, chunk_end(series.runtime, stop, whole)
    total = total_of(sums)
    for i in range(whole, series.n):
        total += (x[i] / 2 - origin) * scale
    if not discrete:
        head = x[first] / 2 - origin
        if part > 0:
            step = x[checked(first - 1, series.n)] / 2 - x[first] / 2
            total += scale * part * (head + part * step / 2)
        total -= scale * head / 2
    return 2 * (origin + total)


cdef double extreme_value(
    Series series, int64_t sample, double value, double sign, double resolved
) noexcept nogil:
    """Refine the first maximum from `sample` on that has a value, or with `sign` -1 the minimum."""
    cdef double unused
    while series.x[checked(sample, series.n)] != value:
        sample += 1
    if 0 < sample < series.n - 1 and sign * series.x[sample - 1] <= sign * value:
        return extremum_at(series, sample, resolved, &unused).value
    return series.x[sample]


cdef Levels levels_since(Series series, double start, double resolved) noexcept nogil:
    cdef int64_t block = <int64_t>start, lowest = block, highest = block
    cdef double low = series.x[block], high = low
    cdef Extent extent
    while block < series.n and not halted(series.runtime):
        extent = extent_of(between(series, block, block + BATCH))
        if extent.low < low:
            lowest, low = block, extent.low
        if extent.high > high:
            highest, high = block, extent.high
        block += BATCH
    low = extreme_value(series, lowest, low, -1, resolved)
    high = extreme_value(series, highest, high, 1, resolved)
    return Levels(low, high, mean_since(series, start, resolved == INFINITY), high / 2 - low / 2)


cdef Levels levels_of_periods(
    Series series, double start, double period, double resolved
) noexcept nogil:
    """Over the whole periods that fit after `start`, or over the last one."""
    cdef double end = series.n if resolved == INFINITY else series.n - 1
    start = end - period * max(floor((end - start) / period), 1)
    return levels_since(series, max(start, 0), resolved)


cdef Levels limit_of_levels(
    Series series, double start, double period, double resolved
) noexcept nogil:
    """Extrapolate the levels of a cycle that is being approached, from three of its periods."""
    cdef int64_t spacing = <int64_t>rint(period * floor((series.n - start) / (3 * period))), i
    cdef Levels[3] levels
    cdef double[3] middles, inverses
    cdef double middle, amplitude
    for i in range(2, -1, -1):
        levels[i] = levels_of_periods(series, series.n - 2.5 * period, period, resolved)
        middles[i] = levels[i].minimum + levels[i].amplitude
        inverses[i] = (levels[2].amplitude / levels[i].amplitude) ** 2
        series.n -= spacing
    middle = limit_of(middles[0], middles[1], middles[2])
    amplitude = levels[2].amplitude / sqrt(max(limit_of(inverses[0], inverses[1], 1), 0.25))
    return Levels(
        middle - amplitude, middle + amplitude,
        limit_of(levels[0].average, levels[1].average, levels[2].average), amplitude,
    )
