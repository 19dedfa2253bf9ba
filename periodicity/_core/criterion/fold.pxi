# The full check of one leaf (Theorem 1).


cdef inline bint follow(
    Fold* fold, Tracker* tracker, const Series* series, const Leaf* leaf, int64_t origin,
    int64_t cell, int64_t ticks,
) noexcept nogil:
    """Observe the period after `origin`, from a cell up to `ticks`. Returns whether to give up."""
    if fold.corners.ticks != NULL:
        return follow_fold_corners(fold, tracker, series, leaf, origin, cell * leaf.unit, ticks)
    return follow_blocks(fold, tracker, series, leaf, origin, cell, ticks)


cdef inline int64_t due_at(const Series* series, const Leaf* leaf, int64_t periods) noexcept nogil:
    return turn_from(series, quotient(periods * leaf.period + leaf.unit - 1, leaf.unit))


cdef bint first_periods(Fold* fold, const Series* series, const Leaf* leaf) noexcept nogil:
    """Track the first period, and mark the turning points of the second, which all later repeat.

    Once the series has made a move, a tracker's state does not depend on how it began. So only
    that *lead* of the second period can differ from the first. Returns False to give up.
    """
    cdef Tracker* tracker = &fold.tracker
    cdef Tracker second
    cdef int64_t lead = min(series.moved * leaf.unit, leaf.period), led, move
    # The first period ends at most two moves ahead, and the second's lead has at most two more.
    cdef Mark* front = <Mark*>reserve(
        series.runtime, &fold.mark_storage, (due_at(series, leaf, 1) + 4) * sizeof(Mark)
    )
    if front == NULL:
        return False
    cdef Mark* marks = front + 2
    tracker[0] = tracker_after(series, leaf, -1, marks)
    tracker.mask = -1
    observe(tracker, series, leaf, series.x[0], 0, 0)
    if follow(fold, tracker, series, leaf, 0, 0, lead):
        return False
    led = tracker.move
    if follow(fold, tracker, series, leaf, 0, series.moved, leaf.period):
        return False
    for move in range(max(tracker.move - TRAIL, 0), tracker.move):
        fold.trail[move & (TRAIL - 1)] = marks[move]

    second = tracker[0]
    second.move, second.trail, second.due = 0, front, 2 * series.n + 2  # none is ever due
    tracker.trail, tracker.mask = fold.trail, TRAIL - 1
    if follow(fold, &second, series, leaf, leaf.period, 0, lead):
        return False
    fold.marks = marks + led - checked(second.move, led + 3)
    fold.extrema = second.move + tracker.move - led
    memmove(fold.marks, front, second.move * sizeof(Mark))
    for move in range(led, tracker.move):
        marks[move].tick += leaf.period
    return True


cdef int64_t skip_periods(Fold* fold, const Series* series, const Leaf* leaf) noexcept nogil:
    """Advance the tracker from the first period's end to the start of the one that decides.

    That is the last, incomplete period, or one at whose end the fold is two moves ahead. Returns
    the tick of that start.
    """
    cdef Tracker* tracker = &fold.tracker
    cdef int64_t good = 1, bad = quotient((series.n - 1) * leaf.unit, leaf.period) + 1
    cdef int64_t trial = bad - 1, moves, ticks, index
    cdef Mark mark
    while trial > good:
        if tracker.move + (trial - 1) * fold.extrema < due_at(series, leaf, trial) + 2:
            good = trial
        else:
            bad = trial
        trial = (good + bad) // 2
    if good == 1:
        return leaf.period

    moves, ticks = (good - 1) * fold.extrema, (good - 1) * leaf.period
    tracker.move += moves
    tracker.tick += ticks
    tracker.due = due_at(series, leaf, good)
    # The trail is rebuilt from the second period, since the first begins in move 0.
    tracker.oldest = tracker.move - min(fold.extrema, <int64_t>TRAIL)
    for index in range(1, tracker.move - tracker.oldest + 1):
        mark = fold.marks[fold.extrema - index]
        mark.tick += ticks - leaf.period
        fold.trail[(tracker.move - index) & tracker.mask] = mark
    return good * leaf.period


cdef bint complies(Fold* fold, const Series* series, const Leaf* leaf) noexcept nogil:
    """Whether a series with at least one move complies with the periods of a leaf."""
    cdef int64_t origin, rest, spare
    fold.ready = 0
    if not (find_fold_corners(&fold.corners, series, leaf) or prepare_blocks(fold, series, leaf)):
        return False
    if not first_periods(fold, series, leaf):
        return False
    origin = skip_periods(fold, series, leaf)
    rest, spare = (series.n - 1) * leaf.unit - origin, series.moves + 1 - fold.tracker.move
    # A move begins only after a turning point, so the marks mostly settle the last period.
    if rest < leaf.period and (
        spare >= fold.extrema or fold.marks[checked(spare, fold.extrema)].tick > leaf.period + rest
    ):
        return True
    return not follow(fold, &fold.tracker, series, leaf, origin, 0, min(rest, leaf.period))


cdef void release_fold(Fold* fold) noexcept nogil:
    release(&fold.mark_storage)
    release(&fold.top_storage)
    release(&fold.corners.storage)
    release(&fold.block_storage)
