# Make the most of a full check that failed, so that few more are needed.


cdef enum:
    TRIALS = 32


cdef inline bint nearer(Fraction a, Fraction b, int side) noexcept nogil:
    return less(a, b) if side > 0 else less(b, a)


cdef Fraction blame(
    const Fold* fold, Probes* probes, const Series* series, const Leaf* leaf, int side,
    Fraction limit, Witness* witness,
) noexcept nogil:
    """The reach of the best witness among the first and some from other blocks that zigzag.

    The first alone tends to be the weakest: it lies where the fold only begins to go wrong. A check
    that went by corners has no blocks, and is cheap enough to be repeated instead.
    """
    cdef int64_t cells = min(fold.ready, (leaf.period - 1) // leaf.unit)
    cdef int64_t blocks = (leaf.unit + BLOCK - 1) // BLOCK, patience = last_radius(series.n)
    cdef int64_t zigzags = 0, credit = 0, block, cell, tick
    cdef Fraction best, end
    cdef Witness other
    extract(witness, &fold.tracker, series, leaf)
    best = reach(witness, series, leaf, side, limit, patience)
    if nearer(best, limit, side):
        for block in range(blocks):
            for cell in range(cells):
                zigzags += isnan(fold.first[block * fold.stride + cell]) != 0

    for block in range(blocks if zigzags else 0):
        for cell in range(cells):
            if not isnan(fold.first[block * fold.stride + cell]):
                continue
            credit += min(<int64_t>TRIALS, patience // 4)
            if credit < zigzags or not nearer(best, limit, side):
                continue
            credit %= zigzags
            tick = cell * leaf.unit + block * BLOCK
            if probe_ticks(
                series, leaf, tick, tick + min(<int64_t>BLOCK, leaf.unit), turn_from(series, cell),
                &other,
            ):
                end = reach(&other, series, leaf, side, limit, patience // TRIALS)
                if nearer(best, end, side):
                    best, witness[0] = end, other
    learn(probes, series, witness)
    return best
