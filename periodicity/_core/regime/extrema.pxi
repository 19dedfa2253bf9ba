# The last extrema of a series, which an orbit diagram shows.


cdef void copy_samples(Series series, int64_t start, int64_t count, Marks marks) noexcept nogil:
    cdef int64_t first = max(start, series.n - count), i
    for i in range(first, series.n):
        marks.values[i - first], marks.times[i - first] = series.x[i], i


cdef void copy_turns(
    Series series, int64_t start, Turns turns, int64_t first, int64_t count, Marks marks
) noexcept nogil:
    """The last `count` of every other turning point from `first` on. They count from `start`."""
    cdef int64_t available = (turns.count - first + 1) // 2, i
    first += 2 * max(available - count, 0)
    for i in range(min(available, count)):
        marks.values[i] = measure.extremum_at(
            series, start + turns.at[first + 2 * i], RESOLVED, &marks.times[i]
        ).value


cdef void mark_extrema(
    Inquiry* inquiry, const Description* found, const Levels* levels, int64_t count, Marks maxima,
    Marks minima,
) noexcept nogil:
    cdef const Member* member = &inquiry.whole.space.members[0]
    cdef double turn = member.source.turn, shift = member.offset
    cdef bint discrete = inquiry.options.discrete
    cdef Series series = raw_angle(inquiry, 0) if turn and discrete else series_of(inquiry, 0)
    cdef int64_t start = max(inquiry.judged, <int64_t>found.onset - inquiry.whole.start), i
    cdef Turns turns
    if start >= series.n:
        return
    if discrete:
        copy_samples(series, start, count, maxima)
        copy_samples(series, start, count, minima)
    elif not (turn and member.angle.rotates):
        turns = measure.turns_of(
            since(series, start), asked_allowance(&inquiry.whole, 0, inquiry.options.rtol),
            &inquiry.scratch.turns,
        )
        copy_turns(series, start, turns, turns.first_maximum, count, maxima)
        copy_turns(series, start, turns, 1 - turns.first_maximum, count, minima)
        if turn:
            shift = turn * rint((levels.average - measure.mean_since(series, start, False)) / turn)
    for i in range(count):
        maxima.values[i], minima.values[i] = maxima.values[i] + shift, minima.values[i] + shift
        maxima.times[i] += inquiry.whole.start
        minima.times[i] += inquiry.whole.start
        if turn and discrete:
            maxima.values[i] = minima.values[i] = within_turn(maxima.values[i], turn)


cdef void find_extrema(
    Workspace* space, const Options* options, const Description* found, const Levels* levels,
    int64_t count, Marks maxima, Marks minima,
) noexcept nogil:
    cdef Inquiry inquiry
    cdef int64_t i
    for i in range(count):
        maxima.values[i] = maxima.times[i] = minima.values[i] = minima.times[i] = NAN
    if found.regime == Regime.INVALID or found.regime == Regime.DIVERGING:
        return
    if open_inquiry(&inquiry, space, options):
        if found.regime == Regime.FIXED_POINT:
            maxima.values[0] = minima.values[0] = levels.average
            maxima.times[0] = minima.times[0] = inquiry.whole.stop - 1
        else:
            mark_extrema(&inquiry, found, levels, count, maxima, minima)
    release_scratch(&inquiry.scratch)
