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
    cdef int64_t first = 0, count = last + 1, half
    while count > 1:
        half = count >> 1
        first += half & -<int64_t>(samples[first + half - 1] < sample)  # a branch would be luck
        count -= half
    return first


cdef bint keeps_turns(Series* series, double sigma) noexcept nogil:
    """Change the allowance of a series whose moves are known. Returns whether they still hold."""
    cdef double origin
    series.sigma = sigma
    return series.ignored <= sigma < series.heeded and first_move(series, &origin) == series.moved


# The turning points of another part with the same end and allowance.
cdef struct KnownTurns:
    const int32_t* next  # the first that the scan has not yet passed
    const int32_t* last
    int64_t shift  # to add to their samples
    double last_sign


cdef KnownTurns set_aside(Series* series, int64_t known_n) noexcept nogil:
    """Put the turning points of the last `known_n` samples behind the room for the new ones."""
    cdef int64_t count = series.moves, room = series.corners.count + 2
    cdef int32_t* place
    if not (known_n and (room + count) * <int64_t>sizeof(int32_t) <= series.storage.size):
        return KnownTurns(series.turns, series.turns, 0, 0)
    place = series.turns + room
    memmove(place, series.turns + 1, count * sizeof(int32_t))
    return KnownTurns(place, place + count - 1, series.n - known_n, sign_of(series, count))


cdef inline bint joins(KnownTurns* known, int64_t turn, double sign) noexcept nogil:
    """Whether a turning point is a known one. All that follow it are then the same too."""
    while known.next < known.last and known.next[0] + known.shift < turn:
        known.next += 1
    return known.next < known.last and known.next[0] + known.shift == turn and (
        sign == (-known.last_sign if (known.last - known.next) & 1 else known.last_sign)
    )


cdef inline int64_t copy_known(const KnownTurns* known, int32_t* turns) noexcept nogil:
    """From the one that was joined on. Returns their number, without the last."""
    cdef int64_t count = known.last - known.next, i
    for i in range(count + 1):
        turns[i] = known.next[i] + known.shift
    return count


cdef bint follow_corners(
    Series* series, int64_t corner, Move move, KnownTurns known
) noexcept nogil:
    """Write the turning points from number 1 on. Returns False when halted."""
    cdef const double* x = series.x
    cdef const int32_t* corners = series.corners.samples
    cdef int32_t* turns = series.turns
    cdef int64_t n = series.n, moves = 1, sample, turn, stop
    cdef double sigma = series.sigma
    while corner < series.corners.count:
        if halted(series.runtime):
            return False
        stop = min(corner + POLL_EVERY, series.corners.count)
        while corner < stop:
            sample, corner = n + corners[corner], corner + 1
            turn = turn_before(&move, x[checked(sample, n)], sample, sigma)
            if turn < 0:
                continue
            if known.next < known.last and joins(&known, turn, -move.sign):
                series.moves = moves + copy_known(&known, turns + moves)
                series.ignored = max(move.ignored, series.ignored)
                series.heeded = min(move.heeded, series.heeded)
                return True
            turns[moves] = turn
            moves += 1
    turns[moves] = move.at
    series.moves, series.ignored, series.heeded = moves, move.ignored, move.heeded
    return True


cdef bint find_turns(Series* series, int64_t known_n) noexcept nogil:
    """Fill in the moves of `x`. Returns whether it has any.

    Unless `known_n` is 0, the series holds the moves of so many samples before the same end, at the
    same allowance.
    """
    cdef Runtime* runtime = series.runtime
    cdef const double* x = series.x
    cdef int64_t n = series.n, at, sample, corner
    cdef int64_t fresh = n - series.corners.n if series.corners.end == x + n else n
    cdef double origin = 0
    cdef KnownTurns known
    if series.storage.size < n * <int64_t>sizeof(int32_t):
        known_n = 0
    series.turns = <int32_t*>reserve(runtime, &series.storage, n * sizeof(int32_t))
    at = series.moved = first_move(series, &origin)
    if series.turns == NULL or at == n or not find_corners(runtime, &series.corners, x + n, n):
        series.moves = 0
        return False
    known = set_aside(series, known_n)
    series.first_sign, sample = 1 if x[at] > origin else -1, at
    while x[sample] != origin:
        sample -= 1
    series.turns[0] = sample
    corner = first_from(series.corners.samples, series.corners.count - 1, at - n)
    runtime.work += max(fresh, at + series.corners.count - corner)  # no sample counts twice
    return follow_corners(series, corner, move_from(series.first_sign, x[at], at), known)


cdef int64_t turn_from(const Series* series, int64_t sample) noexcept nogil:
    """The first turning point at or after `sample`, or the last one if there is none."""
    return first_from(series.turns, series.moves, sample)


cdef int64_t midway(const Series* series, int64_t move) noexcept nogil:
    """A sample about halfway through a move's values, and out of the allowance of its start."""
    cdef double start = turn_value(series, move - 1), sign = sign_of(series, move)
    cdef double level = start / 2 + turn_value(series, move) / 2 - sign * series.sigma / 2
    cdef int64_t sample = crossing(series, move, sign * max(sign * level, sign * start), 1)
    return turn_at(series, move) if sample < 0 else sample


cdef int64_t count_peaks(Samples period) noexcept nogil:
    """The maxima of one period, at least one, read as a circle from its largest sample."""
    cdef const double* x = period.x
    cdef int64_t n = period.n, top = 0, turns = 0, i
    cdef Move move
    for i in range(n):
        if x[i] > x[top]:
            top = i
        if i % POLL_EVERY == 0 and halted(period.runtime):
            return 1
    move = move_from(1, x[top], top)
    for i in range(top + 1, top + n + 1):
        turns += turn_before(&move, x[checked(i if i < n else i - n, n)], i, period.sigma) >= 0
        if i % POLL_EVERY == 0 and halted(period.runtime):
            return 1
    return max(turns // 2, 1)
