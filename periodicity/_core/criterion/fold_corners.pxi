# Follow a smooth fold from corner to corner.
#
# A sample's successor in the fold lies at one of three distances (Theorem 2). So three contiguous
# comparisons tell where the fold starts or stops rising, and only those points can end a move.


cdef enum:
    WORDS_AT_ONCE = 64
    SAMPLES_PER_CORNER = 16  # with fewer, blocks are faster
    SPOT_CHECKS = 32


cdef inline void flip_bits(
    uint64_t* bits, int64_t first, const uint64_t* flips, int64_t words
) noexcept nogil:
    """Flip bits from the `first` on. `flips` has a word of zeros before and after its `words`."""
    cdef int shift = first & 63
    cdef int64_t word
    bits += first >> 6
    for word in range(words + 1):
        bits[word] ^= flips[word] << shift | flips[word - 1] >> 1 >> (63 - shift)


cdef void flip_rises(
    FoldCorners* corners, Runtime* runtime, int64_t first, int64_t count, int64_t gap
) noexcept nogil:
    """Of `count` steps over `gap`, flip the bits at both ends of each that rises."""
    cdef uint64_t[WORDS_AT_ONCE + 2] rises
    cdef int64_t period = corners.p + corners.r, stop = first + count, words
    rises[0] = 0
    runtime.work += count
    while first < stop and not halted(runtime):
        count = min(stop - first, <int64_t>(64 * WORDS_AT_ONCE))
        words = (count + 63) >> 6
        checked(-first - count, period)
        checked(-first - gap - count, period)
        runtime.kernels.rises(corners.end + first, corners.end + first + gap, count, &rises[1])
        rises[words + 1] = 0
        flip_bits(corners.samples, period + first, &rises[1], words)
        flip_bits(corners.samples, period + first + gap, &rises[1], words)
        first += count


cdef bint looks_rough(const Series* series, const Leaf* leaf) noexcept nogil:
    """Whether a few points show that the fold is likely to have too many corners."""
    cdef Point before, after
    cdef int64_t sample, spot, found = 0
    cdef double value
    cdef bint rose
    for spot in range(SPOT_CHECKS):
        sample = spot * series.n // SPOT_CHECKS
        before = after = own_point(leaf, sample)
        step_back(leaf, &before)
        step_forward(leaf, &after)
        value = value_at(series, sample)
        rose = value > value_at(series, before.sample)
        found += rose ^ (value_at(series, after.sample) > value)
    return found * SAMPLES_PER_CORNER >= 2 * SPOT_CHECKS


cdef bint mark_samples(FoldCorners* corners, const Series* series, const Leaf* leaf) noexcept nogil:
    """Set the bits of the samples that are corners. Returns False if that is not worth it."""
    cdef Runtime* runtime = series.runtime
    cdef int64_t n = series.n, p = leaf.p, r = leaf.r, words = (leaf.period >> 6) + 2
    cdef int64_t first = -max(n, corners.n), changed = llabs(n - corners.n)
    if corners.end == series.x + n and corners.p == p and corners.r == r and 3 * changed < n:
        # Each sample that comes or goes at the start splits one step in two, or joins them.
        flip_rises(corners, runtime, first, changed, r)
        flip_rises(corners, runtime, first + p, changed, -p)
        flip_rises(corners, runtime, first + p, changed, r - p)
        corners.n = n
        return True
    if looks_rough(series, leaf):
        return False
    corners.samples = <uint64_t*>reserve(runtime, &corners.storage, 2 * words * sizeof(uint64_t))
    if corners.samples == NULL:
        corners.end = NULL
        return False
    memset(corners.samples, 0, words * sizeof(uint64_t))
    corners.end, corners.n, corners.p, corners.r = series.x + n, n, p, r
    # Within a rise a bit is flipped twice, and within a fall never.
    flip_rises(corners, runtime, -n, n - r, r)
    flip_rises(corners, runtime, -r, p + r - n, r - p)
    flip_rises(corners, runtime, p - n, n - p, -p)
    return True


cdef bint find_fold_corners(
    FoldCorners* corners, const Series* series, const Leaf* leaf
) noexcept nogil:
    """Returns whether they are few enough to be followed."""
    cdef int64_t words = (leaf.period >> 6) + 2, absent = leaf.period - series.n
    cdef int64_t spare = series.n // SAMPLES_PER_CORNER, word, tick
    cdef uint64_t bits
    cdef uint64_t* ticks
    corners.ticks = NULL
    if not mark_samples(corners, series, leaf) or halted(series.runtime):
        return False
    ticks = <uint64_t*>memset(corners.samples + words, 0, words * sizeof(uint64_t))
    for word in range(absent >> 6, words):
        bits = corners.samples[word]
        while bits:
            spare -= 1
            if spare < 0 or spare % POLL_EVERY == 0 and halted(series.runtime):
                return False
            tick = modulo((64 * word + lowest_bit(bits) - absent) * leaf.unit, leaf.period)
            ticks[tick >> 6] |= <uint64_t>1 << (tick & 63)
            bits &= bits - 1
    corners.ticks = ticks
    return True


cdef inline int64_t corner_after(const Fold* fold, int64_t tick, int64_t limit) noexcept nogil:
    """The tick of the next corner, or `limit` if that is nearer."""
    cdef int64_t word = tick >> 6, last = limit >> 6
    cdef uint64_t bits = fold.corners.ticks[word] & ~<uint64_t>1 << (tick & 63)
    while not bits and word < last:
        word += 1
        bits = fold.corners.ticks[word]
    return min(64 * word + lowest_bit(bits), limit) if bits else limit


cdef bint follow_fold_corners(
    const Fold* fold, Tracker* tracker, const Series* series, const Leaf* leaf, int64_t origin,
    int64_t tick, int64_t ticks,
) noexcept nogil:
    """It also stops at the series' own turning points, so that a surplus of moves shows at once."""
    cdef Tracker local = tracker[0]
    cdef int64_t turn = local.due, limit
    cdef bint failed = False
    while tick < ticks and not failed:
        while turn <= series.moves and turn_at(series, turn) * leaf.unit <= origin + tick:
            turn += 1
        limit = ticks
        if turn <= series.moves:
            limit = min(limit, turn_at(series, turn) * leaf.unit - origin)
        tick = corner_after(fold, tick, limit)
        failed = halted(series.runtime) or observe(
            &local, series, leaf, value_at(series, modulo(tick * leaf.r, leaf.period)),
            origin + tick, origin + tick,
        )
    tracker[0] = local
    return failed
