# Find the return whose past is most like that of a given one.


# Some returns' pasts, roughly in the order of their widest feature: by buckets of equal width.
cdef struct Pasts:
    int64_t count, features
    int64_t key  # that feature
    double width
    int32_t order[MOST_RETURNS]  # each counted from the first
    int32_t places[MOST_RETURNS]  # in that order
    # A block holds a pair of pasts, number beside number. An infinite one stands at either end.
    double* blocks


cdef void fill_buckets(Pasts* pasts, const Returns* returns, int64_t first) noexcept nogil:
    cdef int32_t[MOST_RETURNS + 1] starts
    cdef double low, high, value, origin = 0, widest = -1
    cdef int64_t count = pasts.count, feature, k
    pasts.key = 0
    for feature in range(returns.features):
        low, high = INFINITY, -INFINITY
        for k in range(first, first + count):
            value = row_of(returns, k)[feature]
            low, high = min(low, value), max(high, value)
        if high - low > widest:
            pasts.key, origin, widest = feature, low, high - low
    pasts.width = max(widest, DBL_EPSILON) / (count - 1)
    memset(starts, 0, (count + 1) * sizeof(int32_t))
    for k in range(count):
        value = (row_of(returns, first + k)[pasts.key] - origin) / pasts.width
        pasts.places[k] = <int32_t>value if 0 < value < count else 0
        starts[pasts.places[k] + 1] += 1
    for k in range(count):
        starts[k + 1] += starts[k]
    for k in range(count):
        starts[pasts.places[k]] += 1
        pasts.places[k] = starts[pasts.places[k]] - 1
        pasts.order[checked(pasts.places[k], count)] = <int32_t>k


cdef inline double* past_at(const Pasts* pasts, int64_t place) noexcept nogil:
    """Its numbers are PAIR apart."""
    checked(place + PAIR, pasts.count + 2 * PAIR + 1)
    return pasts.blocks + (place & -PAIR) * CONTEXT * pasts.features + (place & (PAIR - 1))


cdef bint sort_pasts(
    Pasts* pasts, const Returns* returns, int64_t start, int64_t count, bint both_sides,
    Buffer* room,
) noexcept nogil:
    """Each step into the past halves a return's weight, as its bearing on the future fades.

    With `both_sides`, the next return stands in for the oldest. Returns False when halted.
    """
    cdef int64_t features = returns.features, size = CONTEXT * features, place, part, back, i
    cdef double[CONTEXT] weights
    cdef int64_t[CONTEXT] shifts
    cdef double* past
    pasts.count, pasts.features = count, features
    pasts.blocks = <double*>reserve(
        returns.runtime, room, (count + 3 * PAIR) * size * sizeof(double)
    )
    if pasts.blocks == NULL:
        return False
    pasts.blocks += PAIR * size
    fill_buckets(pasts, returns, start - 1)
    for i in range(PAIR * size):
        past_at(pasts, -PAIR)[i] = past_at(pasts, count & -PAIR)[i] = INFINITY
        past_at(pasts, (count + 1) & -PAIR)[i] = INFINITY
    for part in range(CONTEXT):
        back = max(part - both_sides, 0)
        weights[part] = 1.0 / (1 << back)
        shifts[part] = 1 if both_sides and part == 1 else -1 - back
    for place in range(count):
        past = past_at(pasts, place)
        for i in range(features):
            for part in range(CONTEXT):
                past[PAIR * (part * features + i)] = weights[part] * row_of(
                    returns, start + pasts.order[place] + shifts[part]
                )[i]
    return True


cdef inline Vector distances_to(
    const Vector* own, const double* block, int64_t features
) noexcept nogil:
    """Their squares."""
    cdef Vector total = all_of(-0.0), part_total  # which adds nothing, and takes no time
    cdef int64_t part, i
    for part in range(CONTEXT):
        part_total = all_of(-0.0)
        for i in range(features):
            part_total += squared(load(block + PAIR * i) - own[i])
        total += part_total
        own, block = own + features, block + PAIR * features
    return total


cdef inline int64_t search_blocks(Pasts* pasts, int64_t probe, int64_t features) noexcept nogil:
    """The search goes both ways at once, until one feature alone differs too much."""
    cdef int64_t size = CONTEXT * features, end = (pasts.count + 1) & -PAIR, i
    cdef int64_t down = pasts.places[probe] & -PAIR, up = down + PAIR, nearest = pasts.count
    cdef const double* blocks = pasts.blocks
    cdef const double* keys = blocks + PAIR * pasts.key
    cdef double* past = past_at(pasts, pasts.places[probe])
    cdef double key = past[PAIR * pasts.key], margin = 2 * pasts.width, gap
    cdef double last = past[PAIR * (size - 1)], least = DBL_MAX
    cdef double[PAIR] best = [DBL_MAX, DBL_MAX]
    cdef double[MOST_RETURNS + 2 * PAIR] room
    cdef double* distances = room + PAIR
    cdef Vector[CONTEXT * FEATURES] own
    cdef Vector below, above
    for i in range(size):
        own[i] = all_of(past[PAIR * i])
    past[PAIR * (size - 1)] = INFINITY  # so that it does not find itself
    while down >= 0 or up < end:
        for i from 0 <= i < PAIR by WIDTH:
            below = distances_to(own, blocks + down * size + i, features)
            above = distances_to(own, blocks + up * size + i, features)
            store(distances + down + i, below)
            store(distances + up + i, above)
            store(best + i, lesser(load(best + i), lesser(below, above)))
        down, up, least = max(down - PAIR, -PAIR), min(up + PAIR, end), min(best[0], best[1])
        gap = min(fabs(keys[down * size + 1] - key), fabs(keys[up * size] - key)) - margin
        if gap * fabs(gap) > least:
            break
    past[PAIR * (size - 1)] = last
    for i in range(down + PAIR, min(up, pasts.count)):
        if distances[i] == least:
            nearest = min(nearest, <int64_t>pasts.order[i])
    return nearest if nearest < pasts.count else 0


cdef int64_t neighbour_of(Pasts* pasts, int64_t probe) noexcept nogil:
    """The earliest of equally near ones. Both count from the first return that was sorted."""
    if pasts.features == 1:  # the usual cases, which the compiler unrolls
        return search_blocks(pasts, probe, 1)
    if pasts.features == 3:
        return search_blocks(pasts, probe, 3)
    return search_blocks(pasts, probe, pasts.features)
