# The extrema that are reached and left by more than a given swing.


cdef inline int64_t given_or_last(Series series, Turns given, int64_t index) noexcept nogil:
    return checked(given.at[index] if index < given.count else series.n - 1, series.n)


cdef inline Turns follow_turns(
    Series series, int64_t start, Turns given, double swing, int32_t* out, double* heeded
) noexcept nogil:
    """From the sample `start` through the given ones. `out` is NULL to count them only.

    Any swing from this one up to `heeded` gives the same turns.
    """
    cdef const double* x = series.x
    cdef Turns turns = Turns(out, 0, 0)
    cdef double low = x[start], high = low
    cdef int64_t index = 0, sample = start, turn
    cdef Move move
    heeded[0] = INFINITY
    series.runtime.work += given.count
    while not high - low > swing:
        if index > given.count or interrupted(series.runtime, index):
            return turns
        sample, index = given_or_last(series, given, index), index + 1
        low, high = min(low, x[sample]), max(high, x[sample])
    move = move_from(1 if x[sample] == high else -1, x[sample], sample)
    turns.first_maximum, move.heeded = move.sign < 0, high - low
    for index in range(index, given.count + 1):
        if interrupted(series.runtime, index):
            return Turns(out, 0, 0)
        sample = given_or_last(series, given, index)
        turn = turn_before(&move, x[sample], sample, swing)
        if turn < 0:
            continue
        if out != NULL:
            while x[turn - 1] == x[turn]:  # a flat minimum has its corner at the end
                turn -= 1
            out[turns.count] = <int32_t>turn
        turns.count += 1
    heeded[0] = move.heeded
    return turns


cdef Turns turns_among(
    Series series, int64_t start, Turns given, double swing, int32_t* out
) noexcept nogil:
    """Those of the given ones that the samples from `start` on have. `out` may be their place."""
    cdef double unused
    given = turns_since(given, start + 1)
    if not given.count or out == NULL:
        return Turns(out, 0, 0)
    return follow_turns(series, start, given, swing, out, &unused)


cdef Turns corners_of(Series series, const Corners* known, Buffer* room) noexcept nogil:
    """Those of the last samples may be `known`, also from before the series was scaled."""
    cdef Runtime* runtime = series.runtime
    cdef int32_t* at = <int32_t*>reserve(
        runtime, room, (series.n + CORNER_PADDING) * sizeof(int32_t)
    )
    cdef Turns corners = Turns(at, 0, 0)
    cdef int64_t end = series.n - 1 if known == NULL else min(series.n - known.n + 1, series.n - 1)
    cdef int64_t start = 1, stop = chunk_end(runtime, 1, max(end, 1)), index
    while start < stop:
        corners.count += runtime.kernels.corners(series.x, start, stop, at + corners.count)
        start, stop = stop, chunk_end(runtime, stop, end)
    for index in range(0 if known == NULL else known.count - 1):  # without the last sample
        if interrupted(runtime, index):
            break
        at[corners.count] = <int32_t>(series.n + known.samples[index])
        corners.count += at[corners.count] > 0
    return corners


cdef Turns turns_of(Series series, double swing, Buffer* room) noexcept nogil:
    cdef Turns corners = corners_of(series, NULL, room)
    return turns_among(series, 0, corners, swing, corners.at)


cdef Turns turns_since(Turns turns, int64_t sample) noexcept nogil:
    cdef int64_t low = 0, high = turns.count, middle
    while low < high:
        middle = (low + high) >> 1
        if turns.at[middle] < sample:
            low = middle + 1
        else:
            high = middle
    return Turns(turns.at + low, turns.count - low, (turns.first_maximum + low) % 2)


cdef Extent extent_among(Series series, int64_t start, Turns corners) noexcept nogil:
    """That of the samples from `start` on. Where corners are rare, it is quicker to look there."""
    cdef Extent extent = extent_of(between(series, start, start + 1))
    cdef double value
    cdef int64_t index
    corners = turns_since(corners, start)
    if start >= series.n or 2 * LANES * corners.count > series.n - start:
        return extent_of(since(series, start))
    for index in range(corners.count + 1):
        if interrupted(series.runtime, index):
            return extent
        value = series.x[given_or_last(series, corners, index)]
        extent = Extent(min(extent.low, value), max(extent.high, value))
    series.runtime.work += corners.count
    return extent


cdef inline double half_octaves(int count) noexcept nogil:
    return ldexp(sqrt(2) if count & 1 else 1, count >> 1)


cdef double clearest_swing(
    Series series, Turns turns, int64_t start, double least, double usual
) noexcept nogil:
    """The swing in the widest gap between those of the oscillations from `start` on.

    Then no oscillation counts in one round and not in the next. Swings are tried in half octaves
    from `least` to as far above `usual`, and of equally good ones the nearest to that is taken.
    """
    cdef int steps = <int>rint(2 * log(usual / least) / log(2)), step
    cdef double swing, cost, best = usual, lowest = INFINITY, heeded = 0
    cdef int64_t[3] counts = [0, 0, 0]  # at the swings below, at and above
    turns = turns_since(turns, start)
    for step in range(-steps - 1, steps + 1):
        swing = usual * half_octaves(step)
        counts[0], counts[1] = counts[1], counts[2]
        if not swing < heeded:
            counts[2] = follow_turns(series, 0, turns, swing, NULL, &heeded).count
        if step > -steps and counts[1] >= 4:  # two oscillations make one return
            cost = (counts[0] - counts[2] + fabs(step - 1) / steps) / counts[1]
            if cost < lowest:
                best, lowest = swing / sqrt(2), cost
        # Counts only fall, so no later swing can do better.
        if counts[2] < 4 or step >= 0 and <double>step / steps / counts[2] >= lowest:
            break
    return best


cdef double frequency_of(Turns turns) noexcept nogil:
    cdef int64_t cycles = (turns.count - 1) // 2
    return cycles / <double>(turns.at[2 * cycles] - turns.at[0]) if cycles > 0 else NAN


cdef double share_of_resets(Series series, Turns turns, double abrupt) noexcept nogil:
    """Of the maxima: those that fall `abrupt` times as far in one step as in the next two."""
    cdef const double* tip
    cdef double after
    cdef int64_t turn, count = 0, resets = 0
    for turn in range(turns.first_maximum, turns.count, 2):
        if interrupted(series.runtime, count + 1):
            break
        if 0 < turns.at[turn] < series.n - 3:
            tip, count = series.x + turns.at[turn], count + 1
            after = fabs(tip[2] - tip[1]) + fabs(tip[3] - tip[2])
            # A lone high sample is the tip of a sharp spike, and no climb.
            resets += tip[0] - tip[1] > abrupt * after and (tip - 1)[0] - tip[1] > after
    return <double>resets / count


cdef double share_of_twins(Series series, Turns turns, double tolerance) noexcept nogil:
    """Of the last samples that follow a maximum: those that equal another one."""
    cdef int64_t first = turns.first_maximum + 2 * max(turns.count // 2 - PROBES, 0), a, b
    cdef int64_t count = 0, twins = 0
    for a in range(first, turns.count, 2):
        count += 1
        for b in range(first, turns.count, 2):
            if b != a and fabs(series.x[turns.at[a] + 1] - series.x[turns.at[b] + 1]) <= tolerance:
                twins += 1
                break
    return <double>twins / count
