# Bound the period by the times of the moves.
#
# If the series complies, turning point j of the repeated fold lies in a window around the series'
# own. With m extrema per period, turning points j and j + k * m are exactly k periods apart,
# and a sample moved by k periods must fit between those of the move that it lands in.


cdef inline int64_t window_edge(const Series* series, int64_t turn, int side) noexcept nogil:
    """A sample towards the next or previous turning point that is out of this one's allowance.

    Any such sample is a valid edge. Doubling and bisection find a close one.
    """
    cdef int64_t centre = turn_at(series, turn), near = 1, trial = 2, far
    cdef double sign = sign_of(series, turn), peak = value_at(series, centre)
    if beyond(series, sign, peak, value_at(series, centre + side)):
        return centre + side
    far = side * (turn_at(series, turn + side) - centre)
    while far - near > 1:
        if beyond(series, sign, peak, value_at(series, centre + side * trial)):
            far = trial
        else:
            near = trial
        trial = min(2 * near, (near + far) >> 1)
    return centre + side * far


cdef inline int64_t earliest(const Series* series, int64_t turn) noexcept nogil:
    """A lower bound on the time of a turning point of the fold, from number 1 on."""
    if turn <= series.moves:
        return window_edge(series, turn, -1)
    return turn_at(series, series.moves) if turn == series.moves + 1 else series.n - 1


cdef inline int64_t latest(const Series* series, int64_t turn) noexcept nogil:
    """An upper bound on the time of a turning point of the fold, before number `moves`."""
    if turn >= 0:
        return window_edge(series, turn, 1)
    return turn_at(series, 0) if turn == -1 else 0


cdef inline bint repeats_outside(const Series* series, int64_t turn, int64_t end) noexcept nogil:
    """Whether a copy of that turning point would add a move on the way to the sample `end`."""
    return 0 <= turn <= series.moves and beyond(
        series, sign_of(series, turn), turn_value(series, turn), value_at(series, end)
    )


cdef bint narrow(
    Range* periods, const Series* series, int64_t turn, int64_t extrema, int64_t repeats
) noexcept nogil:
    """Intersect with what a turning point and its later copy admit. Returns if any is left."""
    cdef int64_t copy = turn + repeats * extrema, start, end
    series.runtime.work += 1
    if turn < series.moves and copy > 0:
        start, end = latest(series, turn), earliest(series, copy)
        if copy == series.moves + 1 and repeats_outside(series, turn, series.n - 1):
            end = series.n - 1
        if turn == -1 and repeats_outside(series, copy, 0):
            start = 0
        periods.lower = greatest(periods.lower, fraction(end - start, repeats))
    if turn > 0 and copy < series.moves:
        start, end = earliest(series, turn), latest(series, copy)
        periods.upper = least(periods.upper, fraction(end - start, repeats))
    return less(periods.lower, periods.upper)


cdef bint narrow_by_slope(
    Range* periods, const Series* series, Slope slope, int64_t extrema
) noexcept nogil:
    """Intersect with where a slope's samples fit into the last repeat of their move."""
    cdef int64_t repeats = quotient(series.moves - slope.move, extrema), sample
    cdef int64_t move = slope.move + repeats * extrema
    cdef double sign = sign_of(series, move), level
    if repeats < 1:
        return True
    series.runtime.work += 1
    level = min(sign * value_at(series, slope.started), sign * turn_value(series, move))
    sample = crossing(series, move, sign * level, -1)
    if sample >= 0:
        periods.lower = greatest(periods.lower, fraction(sample - slope.started, repeats))
    level = max(sign * value_at(series, slope.unfinished), sign * turn_value(series, move - 1))
    sample = crossing(series, move, sign * level, 1)
    if sample >= 0:
        periods.upper = least(periods.upper, fraction(sample - slope.unfinished, repeats))
    return less(periods.lower, periods.upper)


cdef inline bint in_step(
    Range* periods, const Series* series, int64_t turn, int64_t extrema
) noexcept nogil:
    """Narrow by a turning point and its copies in both neighbouring periods."""
    return narrow(periods, series, turn, extrema, 1) and narrow(
        periods, series, turn - extrema, extrema, 1
    )


cdef inline bint ends_agree(const Series* series, int64_t extrema) noexcept nogil:
    """Whether the first and last period can be equally long, with the widest of windows.

    This alone disposes of most counts for noise and chaos, and reads no sample.
    """
    cdef int64_t last = series.moves
    series.runtime.work += 1
    return extrema + 2 > last or (
        turn_at(series, extrema + 2) - turn_at(series, 0)
        > turn_at(series, last - 2) - turn_at(series, last - extrema)
    ) & (
        turn_at(series, last) - turn_at(series, last - 2 - extrema)
        > turn_at(series, extrema) - turn_at(series, 2)
    )


cdef inline bint narrow_far(
    Range* periods, const Series* series, int64_t turn, int64_t extrema
) noexcept nogil:
    """Narrow by an early turning point and its last copy."""
    cdef int64_t repeats = quotient(series.moves - 1 - turn, extrema)
    cdef int64_t copy = turn + repeats * extrema
    if repeats < 2:
        return True
    series.runtime.work += 1
    periods.lower = greatest(periods.lower, fraction(
        window_edge(series, copy, -1) - window_edge(series, turn, 1), repeats
    ))
    periods.upper = least(periods.upper, fraction(
        window_edge(series, copy, 1) - window_edge(series, turn, -1), repeats
    ))
    return less(periods.lower, periods.upper)


cdef bint narrow_all(
    Range* periods, Timing* timing, const Series* series, int64_t extrema
) noexcept nogil:
    """Narrow by a fixed number of pairs, the cheapest and most telling first."""
    cdef int64_t turn, repeats, index
    fetch_upcoming(series.runtime)
    if not ends_agree(series, extrema):
        return False
    if timing.triples.telling and not (
        narrow_far(periods, series, 1, extrema) and spared(periods, &timing.triples, series)
    ):
        return False
    if not heights_agree(series, extrema):
        return False
    for turn in range(1, 3):  # a maximum and a minimum, as either may be flat
        if not (
            narrow(periods, series, turn, extrema, 1) and narrow_far(periods, series, turn, extrema)
        ):
            return False
    for index in range(min(timing.suspect_count, <int64_t>SUSPECTS)):
        if not in_step(periods, series, timing.suspects[index], extrema):
            return False
    repeats = quotient(series.moves - 3, extrema)
    if repeats > 3 and not narrow(periods, series, 1, extrema, repeats // 2):  # for a drift
        return False
    for index in range(1, 3):  # pairs that pass the ends
        repeats = max(quotient(series.moves + index, extrema), 1)
        if not (
            narrow(periods, series, series.moves + index - repeats * extrema, extrema, repeats)
            and narrow(periods, series, -index, extrema, repeats)
        ):
            return False
    for index in range(SLOPES):
        if not narrow_by_slope(periods, series, timing.slopes[index], extrema):
            return False
    return spared(periods, &timing.triples, series)


cdef inline bint may_be_below(
    const Timing* timing, const Series* series, int64_t extrema, Fraction period
) noexcept nogil:
    """Whether a period with this many extrema, or more, can be shorter than `period`."""
    cdef int64_t before_copy = turn_at(series, min(timing.anchor + extrema - 1, series.moves))
    # The fold is repeated at least once, so it cannot have many more extrema than the series.
    return extrema <= series.moves + 3 and less(
        fraction(before_copy - timing.anchor_time, 1), period
    )


cdef void reset_timing(Timing* timing, const Series* series) noexcept nogil:
    cdef int index
    cdef Slope* slope
    for index in range(SLOPES):
        slope = &timing.slopes[index]
        slope.move = min(2 + index, series.moves)
        slope.started = slope.unfinished = midway(series, slope.move)
        if not beyond(
            series, sign_of(series, slope.move), turn_value(series, slope.move),
            value_at(series, slope.started),
        ):
            slope.unfinished = crossing(series, slope.move, value_at(series, slope.started), -1)
    timing.has_records = 2 < series.moves < series.n // SAMPLES_PER_SHOULDER
    for index in range(2 if timing.has_records else 0):
        timing.records[index] = record_at(series, 1 + index)
    timing.anchor = min(1, series.moves - 1)
    timing.anchor_time = latest(series, timing.anchor)
    timing.extrema = timing.suspect_count = 0
    timing.admitted.lower = timing.admitted.upper = fraction(0, 1)


cdef bint admit(Timing* timing, const Series* series, Range wanted) noexcept nogil:
    """Advance to a range before which nothing in `wanted` complies. Returns if there is one.

    Between resets, `wanted` may only lose periods at its lower end.
    """
    cdef Range periods
    cdef int64_t extrema
    while not less(wanted.lower, timing.admitted.upper):
        timing.extrema += 2
        if not may_be_below(timing, series, timing.extrema, wanted.upper) or halted(series.runtime):
            return False
        series.runtime.work += 1
        if timing.has_records and (
            lacks_copy(&timing.records[0], series, timing.extrema)
            or lacks_copy(&timing.records[1], series, timing.extrema)
        ):
            continue
        periods = wanted
        if not narrow_all(&periods, timing, series, timing.extrema):
            continue
        timing.admitted = periods
        # With wide windows, a period with more extrema can be the shorter one.
        extrema = timing.extrema + 2
        while less(wanted.lower, timing.admitted.lower) and may_be_below(
            timing, series, extrema, timing.admitted.lower
        ):
            periods = wanted
            if narrow_all(&periods, timing, series, extrema):
                timing.admitted.lower = least(timing.admitted.lower, periods.lower)
            extrema += 2
    return True


cdef void suspect(
    Timing* timing, const Series* series, const Leaf* leaf, const Witness* witness
) noexcept nogil:
    """Remember a turning point near the witness whose time alone rules out this leaf."""
    cdef Range periods
    cdef int64_t nearest, turn
    cdef int index
    for index in range(witness.count):
        nearest = turn_from(series, witness.points[index].sample)
        for turn in range(max(nearest - 1, 0), nearest + 1):
            periods.lower, periods.upper = lower_end(leaf), upper_end(leaf)
            if not in_step(&periods, series, turn, timing.extrema):
                timing.suspects[timing.suspect_count % SUSPECTS] = turn
                timing.suspect_count += 1
                return
