# Read a series as moves.


cdef enum:
    QUIET_BLOCK = 256  # samples of a flat beginning to skip at once


cdef int64_t first_move(const Series* series, double* origin) noexcept nogil:
    """The sample that completes the first move, or n, and the value that it started from."""
    cdef double low = series.x[0], high = low, block_low, block_high
    cdef int64_t sample = 0
    while sample + QUIET_BLOCK < series.n:
        if halted(series.runtime):
            return series.n
        if abs(series.x[sample + 1] - low) > series.sigma:  # as for most series
            break
        block_low, block_high = low, high
        series.runtime.kernels.span(series.x + sample, QUIET_BLOCK, &block_low, &block_high)
        if block_high - block_low > series.sigma:
            break
        low, high, sample = block_low, block_high, sample + QUIET_BLOCK
    for sample in range(sample, series.n):
        low, high = min(low, series.x[sample]), max(high, series.x[sample])
        if high - low > series.sigma:
            origin[0] = low if series.x[sample] == high else high
            return sample
    return series.n


cdef int64_t first_from(const int32_t* samples, int64_t last, int64_t sample) noexcept nogil:
    """Where the first of some sorted samples is that is not before `sample`, or else `last`."""
    cdef int64_t first = 0, half
    while last > first:
        half = (last - first) >> 1
        if samples[first + half] < sample:
            first += half + 1
        else:
            last = first + half
    return first


cdef bint keeps_turns(Series* series, double sigma) noexcept nogil:
    """Change the allowance of a series whose moves are known. Returns whether they still hold."""
    cdef double origin
    series.sigma = sigma
    return series.ignored <= sigma < series.heeded and first_move(series, &origin) == series.moved


cdef bint find_turns(Series* series) noexcept nogil:
    """Fill in the moves of `x`. Returns whether it has any."""
    cdef Runtime* runtime = series.runtime
    cdef const double* x = series.x
    cdef const int32_t* corners
    cdef int64_t n = series.n, moves = 1, sample, at, corner, stop, fresh
    cdef double sigma = series.sigma, sign, furthest, value, retreat, origin = 0
    cdef double ignored = 0, heeded = INFINITY
    cdef int32_t* turns = <int32_t*>reserve(runtime, &series.storage, n * sizeof(int32_t))
    series.turns, series.moves = turns, 0
    if turns == NULL:
        return False
    fresh = n - series.corners.n if series.corners.end == x + n else n
    at = series.moved = first_move(series, &origin)
    if at == n or not find_corners(runtime, &series.corners, x + n, n):
        return False
    sign = series.first_sign = 1 if x[at] > origin else -1
    furthest, sample = sign * x[at], at
    while x[sample] != origin:
        sample -= 1
    turns[0] = sample

    corners = series.corners.samples
    corner = first_from(corners, series.corners.count - 1, at - n)
    runtime.work += max(fresh, at + series.corners.count - corner)  # no sample counts twice
    while corner < series.corners.count:
        if halted(runtime):
            return False
        stop = min(corner + POLL_EVERY, series.corners.count)
        while corner < stop:
            sample = n + corners[corner]
            corner += 1
            value = sign * x[checked(sample, n)]
            retreat = furthest - value
            if retreat > sigma:
                turns[moves], heeded = at, min(heeded, retreat)
                moves += 1
                sign, furthest, at = -sign, -value, sample
            else:
                at += (sample - at) & -<int64_t>(value > furthest)  # noise would upset a branch
                furthest, ignored = max(furthest, value), max(ignored, retreat)
    turns[moves] = at
    series.moves, series.ignored, series.heeded = moves, ignored, heeded
    return True


cdef int64_t turn_from(const Series* series, int64_t sample) noexcept nogil:
    """The first turning point at or after `sample`, or the last one if there is none."""
    return first_from(series.turns, series.moves, sample)


cdef int64_t midway(const Series* series, int64_t move) noexcept nogil:
    """A sample about halfway through a move's values, and out of the allowance of its start."""
    cdef double start = turn_value(series, move - 1), sign = sign_of(series, move)
    cdef double level = start / 2 + turn_value(series, move) / 2 - sign * series.sigma / 2
    cdef int64_t sample = crossing(series, move, sign * max(sign * level, sign * start), 1)
    return turn_at(series, move) if sample < 0 else sample


cdef int64_t count_peaks(const double* x, int64_t length, double sigma) noexcept nogil:
    """The maxima of one period, at least one, read as a circle from its largest sample."""
    cdef int64_t top = 0, peaks = 0, i
    cdef double sign = -1, furthest = x[0], value
    for i in range(length):
        if x[i] > furthest:
            top, furthest = i, x[i]
    furthest = -furthest
    for i in range(top + 1, top + length + 1):
        value = sign * x[checked(i if i < length else i - length, length)]
        if furthest - value > sigma:
            sign, furthest = -sign, -value
            peaks += sign > 0
        else:
            furthest = max(furthest, value)
    return max(peaks, 1)
