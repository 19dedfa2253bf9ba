# Time a flow's oscillations, a group at a time, by when one of their flanks passes a level.


cdef struct Passage:
    int64_t start, stop  # of the flank. Both have room for a polynomial
    double level
    Estimate time
    double step  # the least between two samples that have the level between them
    int64_t crossings


cdef struct Oscillation:
    Estimate high, low  # the minimum is the one after the maximum
    Passage passage


# Crossings that wait for their times. Each lies on a monotonic piece of a flank.
cdef struct Crossings:
    Polynomials group
    double resolved  # NaN if only their steps are wanted
    int64_t count, longest
    int64_t ends[GROUP][2]  # of that piece: the one below the level, and the other
    double levels[GROUP]
    double signs[GROUP]  # with which they count towards the time of the passage
    Passage* owners[GROUP]


cdef void bisect_pieces(Crossings* waiting) noexcept nogil:
    """Narrow each to one step. They take turns, since each halving waits for the one before."""
    cdef const double* x = waiting.group.series.x
    cdef int64_t count = waiting.count, middle, k
    while waiting.longest > 1:
        for k in range(count):
            middle = (waiting.ends[k][0] + waiting.ends[k][1]) >> 1
            waiting.ends[k][x[middle] >= waiting.levels[k]] = middle
        waiting.longest -= waiting.longest >> 1


cdef void time_crossings(Crossings* waiting) noexcept nogil:
    cdef const double* x = waiting.group.series.x
    cdef double[GROUP] shifts, errors
    cdef Passage* passage
    cdef int64_t k, i
    bisect_pieces(waiting)
    waiting.group.count = 0
    for k in range(waiting.count):
        passage, i = waiting.owners[k], min(waiting.ends[k][0], waiting.ends[k][1])
        passage.step = min(passage.step, fabs(x[i + 1] - x[i]))
        add_place(&waiting.group, i)
    waiting.count = 0
    if isnan(waiting.resolved):
        return
    find_crossings(&waiting.group, waiting.levels, waiting.resolved, shifts, errors)
    for k in range(waiting.group.count):
        passage = waiting.owners[k]
        passage.time.value += waiting.signs[k] * (waiting.group.places[k] + shifts[k])
        passage.time.error = max(passage.time.error, min(errors[k], 1))


cdef inline void cross_piece(
    Crossings* waiting, Passage* passage, int64_t start, int64_t stop
) noexcept nogil:
    cdef const double* x = waiting.group.series.x
    cdef bint below = x[start] < passage.level
    if below == (x[stop] < passage.level):
        return
    if waiting.count == GROUP:
        time_crossings(waiting)
    cdef int64_t k = waiting.count
    waiting.ends[k][not below], waiting.ends[k][below] = start, stop
    waiting.levels[k] = waiting.levels[k | (WIDTH - 1)] = passage.level
    waiting.signs[k], waiting.owners[k] = -1 if passage.crossings & 1 else 1, passage
    waiting.count, waiting.longest = k + 1, max(waiting.longest, stop - start)
    passage.crossings += 1


cdef inline int64_t cross_flank(
    Crossings* waiting, Passage* passage, Turns corners, int64_t corner
) noexcept nogil:
    """From corner to corner. The given one is not past its first; the one after it is returned."""
    cdef int64_t start = passage.start
    while corner < corners.count and corners.at[corner] < passage.stop:
        if interrupted(waiting.group.series.runtime, corner + 1):
            return corners.count
        if corners.at[corner] > start:
            cross_piece(waiting, passage, start, corners.at[corner])
            start = corners.at[corner]
        corner += 1
    cross_piece(waiting, passage, start, passage.stop)
    return corner


cdef inline Passage flank_from(int64_t start, int64_t stop, double level) noexcept nogil:
    return Passage(start, stop, level, Estimate(0, 0), INFINITY, 0)


cdef void time_passages(
    Series series, Turns corners, Oscillation* all, int count, double resolved
) noexcept nogil:
    """If a flank passes its level thrice, the time on the near side counts.

    So the passage moves continuously while a small wave comes to touch the level.
    """
    cdef Crossings waiting
    cdef Passage* passage
    cdef int64_t corner = 0
    cdef int k
    waiting.group.series, waiting.resolved, waiting.count, waiting.longest = series, resolved, 0, 1
    if count:
        corners = turns_since(corners, all[0].passage.start)
    for k in range(count):
        corner = cross_flank(&waiting, &all[k].passage, corners, corner)
    series.runtime.work += corner
    time_crossings(&waiting)
    for k in range(count):
        passage = &all[k].passage
        if passage.crossings % 2 == 0:
            passage.time = Estimate((passage.start + passage.stop) / 2.0, 1)
            passage.step = INFINITY


cdef bint falls_are_steeper(Series series, Turns corners, Turns turns) noexcept nogil:
    """Judged on the last few flanks. Rises win a near tie, so that chance does not decide."""
    cdef Oscillation[COMPARED] last
    cdef double[2] steps = [0, 0]
    cdef const double* x = series.x
    cdef int64_t turn, start, stop
    cdef int count = 0, k
    for turn in range(max(turns.count - 1 - COMPARED, (turns.count - 1) % 2), turns.count - 1):
        start, stop = turns.at[turn], turns.at[turn + 1]
        if has_room(series, start) and has_room(series, stop):
            last[count].passage = flank_from(start, stop, (x[start] + x[stop]) / 2)
            count += 1
    time_passages(series, corners, last, count, NAN)
    for k in range(count):
        steps[x[last[k].passage.stop] < x[last[k].passage.start]] += last[k].passage.step
    return steps[1] > sqrt(2) * steps[0]


# Goes through the oscillations of a series.
cdef struct Oscillations:
    Series series
    Turns corners, turns
    bint resets, falls  # whether they are timed at their resets, and at least on their falls
    double resolved
    int64_t turn  # the next maximum
    double low  # the minimum before it
    int count, taken
    Oscillation group[GROUP]


cdef void measure_group(Oscillations* all) noexcept nogil:
    cdef const int32_t* at = all.turns.at
    cdef const double* x = all.series.x
    cdef Polynomials maxima, minima
    cdef Extrema highs, lows
    cdef Oscillation* one
    cdef int64_t[GROUP] tops
    cdef int64_t turn, flank, k
    cdef double level
    maxima.series = minima.series = all.series
    maxima.count = minima.count = all.count = all.taken = 0
    while maxima.count < GROUP and all.turn < all.turns.count - 1:
        if has_room(all.series, at[all.turn]) and has_room(all.series, at[all.turn + 1]):
            tops[maxima.count] = all.turn
            add_place(&maxima, at[all.turn])
            add_place(&minima, at[all.turn + 1])
        all.turn += 2
    refine_extrema(&maxima, all.resolved, &highs)
    refine_extrema(&minima, all.resolved, &lows)
    for k in range(maxima.count):
        level = highs.values[k] / 2 + (lows.values[k] if all.falls else all.low) / 2
        turn, all.low = tops[k], lows.values[k]
        if all.resets:
            level = x[at[turn]] / 2 + x[at[turn] + 1] / 2
        if not isnan(level):
            flank, one = turn if all.falls else turn - 1, &all.group[all.count]
            one.high = Estimate(highs.values[k], highs.errors[k])
            one.low = Estimate(lows.values[k], lows.errors[k])
            one.passage = flank_from(
                at[flank], at[turn] + 1 if all.resets else at[flank + 1], level
            )
            all.count += 1
    time_passages(all.series, all.corners, all.group, all.count, all.resolved)


cdef void start_oscillations(
    Oscillations* all, Series series, Turns corners, Turns turns, bint resets, double resolved
) noexcept nogil:
    all.series, all.corners, all.turns = series, corners, turns
    all.resets, all.resolved = resets, resolved
    all.falls = resets or falls_are_steeper(series, corners, turns)
    all.turn, all.low, all.count, all.taken = turns.first_maximum, NAN, 0, 0


cdef inline const Oscillation* next_oscillation(Oscillations* all) noexcept nogil:
    """NULL after the last one, and when halted."""
    while all.taken == all.count:
        if all.turn >= all.turns.count - 1 or halted(all.series.runtime):
            return NULL
        measure_group(all)
    all.taken += 1
    return &all.group[all.taken - 1]
