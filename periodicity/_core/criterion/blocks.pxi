# Follow a fold that has many corners, a block of points at a time.
#
# A *cell* is the fold between two sampling times: the ticks from c * unit + 1 to (c + 1) * unit.
# The walk visits the same periods of the series in the same order in every cell, one sample further
# on. So a *block* of consecutive steps is read for many cells at once, from contiguous rows, and
# reduced to two values. Only blocks in which the fold turns are walked point by point.


cdef enum:
    LEAST_UNIT = 5  # with fewer ticks to a cell, two values are no reduction
    MOST_CACHED = 1 << 15  # samples that fit the second-level cache of any processor
    OVERSHOOT = 3  # entries that the kernel may write past its lanes


cdef void reduce_block(
    Fold* fold, const Series* series, const Leaf* leaf, int64_t block, int64_t cell, int64_t stop
) noexcept nogil:
    """Reduce one block in the cells from `cell` up to `stop`."""
    cdef const double* rows[BLOCK + ROWS_AHEAD]
    cdef const double* x = series.x + cell
    cdef int64_t ticks = min(<int64_t>BLOCK, leaf.unit - block * BLOCK)
    cdef int64_t sample = modulo((block * BLOCK + 1) * leaf.r, leaf.period)
    cdef int64_t offset = block * fold.stride, p = leaf.p, r = leaf.r
    cdef int64_t room = series.n - cell, furthest = 0, lanes, _
    cdef bint cached = series.n <= MOST_CACHED
    cdef int count = 0, ahead = 0 if cached else ROWS_AHEAD, row, kept
    for _ in range(ticks):
        if sample < room:
            rows[count], furthest = x + sample, max(furthest, sample)
            count += 1
        sample += r if sample < p else -p
    while cell < stop:
        for row in range(count, count + ahead):
            rows[row] = x + min(sample, room - 1)
            sample += r if sample < p else -p
        # The rows stay the same until one of them runs off the end of the series.
        lanes = min(stop - cell, room - furthest)
        if count == 0:
            lanes = 1
            fold.first[offset + cell] = NAN
        else:
            checked(cell + lanes - 1 + OVERSHOOT, fold.stride)
            series.runtime.kernels.reduce(
                rows, count, lanes, cached, series.sigma,
                fold.first + offset + cell, fold.second + offset + cell,
            )
        series.runtime.work += count * lanes
        cell += lanes
        if cell < stop:  # move the rows on, and drop those that have run off
            x, room, kept, furthest = x + lanes, room - lanes, 0, 0
            for row in range(count):
                if rows[row] - x + lanes < room:
                    rows[kept] = rows[row] + lanes
                    furthest = max(furthest, rows[kept] - x)
                    kept += 1
            count = kept


cdef void reduce_more(Fold* fold, const Series* series, const Leaf* leaf) noexcept nogil:
    cdef int64_t block, end, stop = fold.ready + MOST_LANES
    for block in range((leaf.unit + BLOCK - 1) // BLOCK):
        if halted(series.runtime):
            return
        # Rows wrap around at the period's last tick, so a block that reaches it is left out.
        end = min((block + 1) * BLOCK, leaf.unit)
        reduce_block(
            fold, series, leaf, block, fold.ready,
            min(stop, quotient(leaf.period - 1 - end, leaf.unit) + 1),
        )
    fold.ready = stop


cdef inline int64_t coast(
    const Fold* fold, Tracker* tracker, double sigma, int64_t cell, int64_t stop, int64_t origin,
    int64_t unit,
) noexcept nogil:
    """Observe whole cells while the move goes on. Returns where that ends."""
    cdef double sign = tracker.sign, furthest = tracker.furthest, first, second, further
    cdef int64_t best = tracker.tick, start, entry, tick
    while cell < stop:
        start, entry = 0, cell
        while start < unit:
            first, second = sign * fold.first[entry], sign * fold.second[entry]
            if not furthest - first <= sigma or max(furthest, first) - second > sigma:  # or is NaN
                return cell
            further, tick = max(first, second), origin + cell * unit + start + 1
            best = tick if further > furthest else best
            furthest, start, entry = max(furthest, further), start + BLOCK, entry + fold.stride
        tracker.furthest, tracker.tick, cell = furthest, best, cell + 1
    return cell


cdef bint follow_blocks(
    Fold* fold, Tracker* tracker, const Series* series, const Leaf* leaf, int64_t origin,
    int64_t cell, int64_t ticks,
) noexcept nogil:
    cdef int64_t start = cell * leaf.unit, end, cell_end, entry
    cdef int64_t reducible = min(ticks, leaf.period - 1)
    cdef int64_t whole_cells = quotient(reducible, leaf.unit)
    cdef Tracker local = tracker[0]
    cdef bint failed = False
    while start < ticks and not failed:
        if leaf.unit < LEAST_UNIT:
            end = min(start + POLL_EVERY, ticks)
            failed = halted(series.runtime) or walk(
                &local, series, leaf, point_from(leaf, origin + start + 1), origin + end
            )
            start = end
            continue
        if cell == fold.ready:
            reduce_more(fold, series, leaf)
        failed = halted(series.runtime)
        if not failed:
            cell = coast(
                fold, &local, series.sigma, cell, min(fold.ready, whole_cells), origin, leaf.unit
            )
            start = cell * leaf.unit
            if cell == fold.ready:
                continue
        entry, cell_end = cell, start + leaf.unit
        while start < min(cell_end, ticks) and not failed:
            end = min(start + BLOCK, cell_end)
            if end <= reducible and not isnan(fold.first[entry]):
                failed = observe(
                    &local, series, leaf, fold.first[entry], origin + start + 1, origin + end
                ) or observe(
                    &local, series, leaf, fold.second[entry], origin + start + 1, origin + end
                )
            else:
                failed = walk(
                    &local, series, leaf, point_from(leaf, origin + start + 1),
                    origin + min(end, ticks),
                )
            start, entry = end, entry + fold.stride
        cell += 1
    tracker[0] = local
    return failed


cdef bint prepare_blocks(Fold* fold, const Series* series, const Leaf* leaf) noexcept nogil:
    cdef int64_t entries
    if leaf.unit < LEAST_UNIT:
        return True
    fold.stride = quotient(leaf.period, leaf.unit) + 1 + OVERSHOOT
    entries = fold.stride * ((leaf.unit + BLOCK - 1) // BLOCK)
    if reserve(series.runtime, &fold.block_storage, 2 * entries * sizeof(double)) == NULL:
        return False
    fold.first = <double*>fold.block_storage.data
    fold.second = fold.first + entries
    return True
