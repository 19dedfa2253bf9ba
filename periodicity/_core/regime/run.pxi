# One series as the rules see it, and plain statistics of its samples.

cdef enum:
    BLOCKS = 16  # into which a run is cut, to follow its range
    WINDOWS = 5  # in which an amplitude is measured; each overlaps the next by half
    BATCH = 512  # samples that a kernel gets at once, where its findings are then looked at


# One thread's memory for one description.
cdef struct Scratch:
    Buffer turns, returns, extents, angle


# Finite samples, without padding and a fixed transient. Times count from the first of them.
cdef struct Run:
    Runtime* runtime
    Scratch* scratch
    const double* x
    int64_t n
    bint discrete
    bint has_transient  # whether it may start off the attractor
    int64_t judged  # the first sample that has to show the regime
    double allowance
    double range  # of the judged part
    Extent blocks[BLOCKS]


cdef inline bint interrupted(const Run* run, int64_t i) noexcept nogil:
    return i % POLL_EVERY == 0 and halted(run.runtime)


cdef inline int64_t spread_out(int64_t index, int64_t count, int64_t length) noexcept nogil:
    """One of `count` places below `length`, at uneven steps that cannot keep to a cycle's phase."""
    cdef int64_t unevenness = modulo(index * index * 7 // 3, quotient(length, count))
    return quotient(index * length, count) + unevenness


cdef inline double width(Extent extent) noexcept nogil:
    return extent.high - extent.low


cdef Extent extent_between(const Run* run, int64_t start, int64_t stop) noexcept nogil:
    cdef Extent extent = Extent(INFINITY, -INFINITY)
    while start < stop and not halted(run.runtime):
        run.runtime.kernels.span(
            run.x + start, min(<int64_t>POLL_EVERY, stop - start), &extent.low, &extent.high
        )
        run.runtime.work += min(<int64_t>POLL_EVERY, stop - start)
        start += POLL_EVERY
    return extent


cdef Extent extent_of_blocks(const Run* run, int first, int last) noexcept nogil:
    """Over the blocks from `first` up to, but without, `last`."""
    cdef Extent extent = Extent(INFINITY, -INFINITY)
    cdef int block
    for block in range(first, last):
        extent.low = min(extent.low, run.blocks[block].low)
        extent.high = max(extent.high, run.blocks[block].high)
    return extent


cdef inline double range_of_blocks(const Run* run, int first, int last) noexcept nogil:
    return width(extent_of_blocks(run, first, last))


cdef void measure_blocks(Run* run) noexcept nogil:
    """Each block has a sample, however short the run is."""
    cdef int64_t block, start
    for block in range(BLOCKS):
        start = block * run.n // BLOCKS
        run.blocks[block] = extent_between(
            run, start, max((block + 1) * run.n // BLOCKS, start + 1)
        )
    run.judged = run.n // 2 if run.has_transient else 0
    run.range = range_of_blocks(run, BLOCKS // 2 if run.has_transient else 0, BLOCKS)


cdef inline int stretches(const Run* run) noexcept nogil:
    """A regime is sought in the judged part, and then in the run's last quarter and eighth."""
    return 3 if run.has_transient else 1


cdef inline int64_t stretch_start(const Run* run, int stretch) noexcept nogil:
    return run.n - ((run.n - run.judged) >> stretch)


cdef inline double taper(double share) noexcept nogil:
    """A weight that fades at 0 and 1, so that a mean hardly depends on an oscillation's phase."""
    cdef double parabola = 4 * share * (1 - share)
    return parabola * parabola * parabola


cdef struct Moments:
    double mean, deviation


cdef void tapered_moments(
    const Run* run, int64_t start, int64_t spacing, Moments* moments
) noexcept nogil:
    """Measure all windows in one loop, in which they share the weights."""
    cdef double[WINDOWS] origins, firsts, seconds
    cdef const double* x = run.x + checked(start, run.n - (WINDOWS + 1) * spacing + 1)
    cdef double scale = 1 / run.range, step = 0.5 / spacing, weight, value, total = 0, first
    cdef int64_t i = 0
    cdef int window
    for window in range(WINDOWS):
        origins[window], firsts[window], seconds[window] = x[(window + 1) * spacing], 0, 0
    for i in range(2 * spacing):
        if interrupted(run, i):
            break
        weight = taper((i + 0.5) * step)
        total += weight
        for window in range(WINDOWS):
            value = (x[window * spacing + i] - origins[window]) * scale
            firsts[window] += weight * value
            seconds[window] += weight * value * value
    run.runtime.work += WINDOWS * i
    for window in range(WINDOWS):
        first = firsts[window] / total
        moments[window] = Moments(
            origins[window] + first * run.range,
            sqrt(max(seconds[window] / total - first * first, 0)) * run.range,
        )


cdef double mean_since(const Run* run, double start) noexcept nogil:
    """The mean of a map's samples, or of the polygon through a flow's, from a time to the end."""
    cdef int64_t first = <int64_t>ceil(start), i = first
    cdef double origin = run.x[run.n - 1], total = 0, part = first - start, head, step
    cdef double scale = 1 / (run.n - start - (not run.discrete))
    for i in range(first, run.n):
        if interrupted(run, i):
            break
        total += (run.x[i] - origin) * scale
    run.runtime.work += i - first
    if run.discrete:
        return origin + total
    head = run.x[first] - origin
    if part > 0:
        step = run.x[checked(first - 1, run.n)] - run.x[first]
        total += scale * part * (head + part * step / 2)
    return origin + total - scale * head / 2


cdef struct Turns:
    const int32_t* at  # samples, of maxima and minima in turn
    int64_t count
    int64_t first_maximum  # 0 or 1


cdef Turns turning_points(const Run* run, int64_t start, int64_t stop, double swing) noexcept nogil:
    """The extrema that are reached and left by more than `swing`. They last until the next call."""
    cdef int32_t* at = <int32_t*>reserve(
        run.runtime, &run.scratch.turns, (stop - start + 1) * sizeof(int32_t)
    )
    cdef const double* x = run.x
    cdef Turns turns = Turns(at, 0, 0)
    cdef double low = x[start], high = low, sign, best, value
    cdef int32_t[BATCH + CORNER_PADDING] corners
    cdef int64_t i = start, best_at, count, corner, sample
    while i + 1 < stop and high - low <= swing and not interrupted(run, i + 1):
        i += 1
        low, high = min(low, x[i]), max(high, x[i])
    if at == NULL or not high - low > swing:
        return turns
    sign = 1 if x[i] == high else -1
    turns.first_maximum, best, best_at = sign < 0, sign * x[i], i
    while i < stop and not halted(run.runtime):
        count = run.runtime.kernels.corners(x, i, min(i + BATCH, stop - 1), corners)
        i += BATCH
        if i >= stop:
            corners[count], count = stop - 1, count + 1
        for corner in range(count):
            sample = corners[corner]
            value = sign * x[checked(sample, run.n)]
            if value > best:
                best, best_at = value, sample
            elif best - value > swing:
                while x[best_at - 1] == x[best_at]:  # a flat minimum has its corner at the end
                    best_at -= 1
                at[turns.count] = <int32_t>best_at
                turns.count += 1
                sign, best, best_at = -sign, -value, sample
    run.runtime.work += i - start
    return turns
