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


# Crossings that wait for their times.
cdef struct Crossings:
    Polynomials group
    double levels[GROUP]
    double signs[GROUP]
    int64_t samples[GROUP]
    Passage* owners[GROUP]


cdef void time_crossings(Crossings* waiting, double resolved) noexcept nogil:
    cdef Estimate[GROUP] shifts
    cdef Estimate* time
    cdef int k
    find_crossings(&waiting.group, waiting.levels, resolved, shifts)
    for k in range(waiting.group.count):
        time = &waiting.owners[k].time
        time.value += waiting.signs[k] * (waiting.samples[k] + shifts[k].value)
        time.error = max(time.error, min(shifts[k].error, 1))
    waiting.group.count = 0


cdef inline int64_t last_on_side(
    const double* x, int64_t i, int64_t stop, double level, bint below
) noexcept nogil:
    """The last sample up to `stop` before they leave one side of a level. Four go at a time."""
    if below:
        while i + 4 <= stop and max(max(x[i + 1], x[i + 2]), max(x[i + 3], x[i + 4])) < level:
            i += 4
    else:
        while i + 4 <= stop and min(min(x[i + 1], x[i + 2]), min(x[i + 3], x[i + 4])) >= level:
            i += 4
    while i < stop and (x[i + 1] < level) == below:
        i += 1
    return i


cdef void cross_flank(
    Series series, Passage* passage, Crossings* waiting, double resolved
) noexcept nogil:
    cdef const double* x = series.x
    cdef double level = passage.level
    cdef int64_t i = passage.start, pause = chunk_end(series.runtime, i, passage.stop)
    cdef bint below = x[i] < level
    cdef int k
    while i < pause:
        i = last_on_side(x, i, pause, level, below)
        if i == pause:
            pause = chunk_end(series.runtime, pause, passage.stop)
            continue
        if waiting.group.count == GROUP:
            time_crossings(waiting, resolved)
        k = waiting.group.count
        waiting.levels[k], waiting.samples[k], waiting.owners[k] = level, i, passage
        waiting.signs[k] = -1 if passage.crossings & 1 else 1
        add_place(&waiting.group, series, i)
        passage.step, below = min(passage.step, fabs(x[i + 1] - x[i])), not below
        passage.crossings += 1


cdef inline Passage flank_from(int64_t start, int64_t stop, double level) noexcept nogil:
    return Passage(start, stop, level, Estimate(0, 0), INFINITY, 0)


cdef void time_passages(Series series, Oscillation* all, int count, double resolved) noexcept nogil:
    """If a flank passes its level thrice, the time on the near side counts.

    So the passage moves continuously while a small wave comes to touch the level.
    """
    cdef Crossings waiting
    cdef Passage* passage
    cdef int k
    waiting.group.count = 0
    for k in range(count):
        cross_flank(series, &all[k].passage, &waiting, resolved)
    time_crossings(&waiting, resolved)
    for k in range(count):
        passage = &all[k].passage
        if passage.crossings % 2 == 0:
            passage.time = Estimate((passage.start + passage.stop) / 2.0, 1)
            passage.step = INFINITY


cdef bint falls_are_steeper(Series series, Turns turns) noexcept nogil:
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
    time_passages(series, last, count, INFINITY)
    for k in range(count):
        steps[x[last[k].passage.stop] < x[last[k].passage.start]] += last[k].passage.step
    return steps[1] > sqrt(2) * steps[0]


# Goes through the oscillations of a series.
cdef struct Oscillations:
    Series series
    Turns turns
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
    cdef Estimate[GROUP] highs, lows
    cdef double[GROUP] unused
    cdef int64_t[GROUP] tops
    cdef int64_t turn, flank
    cdef double level
    cdef int k
    maxima.count = minima.count = all.count = all.taken = 0
    while maxima.count < GROUP and all.turn < all.turns.count - 1:
        if has_room(all.series, at[all.turn]) and has_room(all.series, at[all.turn + 1]):
            tops[maxima.count] = all.turn
            add_place(&maxima, all.series, at[all.turn])
            add_place(&minima, all.series, at[all.turn + 1])
        all.turn += 2
    refine_extrema(&maxima, all.resolved, highs, unused)
    refine_extrema(&minima, all.resolved, lows, unused)
    for k in range(maxima.count):
        level = highs[k].value / 2 + (lows[k].value if all.falls else all.low) / 2
        turn, all.low = tops[k], lows[k].value
        if all.resets:
            level = x[at[turn]] / 2 + x[at[turn] + 1] / 2
        if not isnan(level):
            flank = turn if all.falls else turn - 1
            all.group[all.count] = Oscillation(highs[k], lows[k], flank_from(
                at[flank], at[turn] + 1 if all.resets else at[flank + 1], level
            ))
            all.count += 1
    time_passages(all.series, all.group, all.count, all.resolved)


cdef void start_oscillations(
    Oscillations* all, Series series, Turns turns, bint resets, double resolved
) noexcept nogil:
    all.series, all.turns, all.resets, all.resolved = series, turns, resets, resolved
    all.falls = resets or falls_are_steeper(series, turns)
    all.turn, all.low, all.count, all.taken = turns.first_maximum, NAN, 0, 0


cdef inline const Oscillation* next_oscillation(Oscillations* all) noexcept nogil:
    """NULL after the last one, and when halted."""
    while all.taken == all.count:
        if all.turn >= all.turns.count - 1 or halted(all.series.runtime):
            return NULL
        measure_group(all)
    all.taken += 1
    return &all.group[all.taken - 1]
