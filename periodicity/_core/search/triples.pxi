# Rule out the periods around a whole number of samples, in series that turn at most samples.
#
# Within one sample of a whole period, the samples that far before and after a given one fold in on
# both sides of it. So a low maximum between two high ones makes two more moves, and likewise for
# minima. In strong noise, one very low maximum serves for nearly all lags. If noise just exceeds
# the allowance, triples are rare and differ from lag to lag, but bit sets find them many at a time.


cdef enum:
    FREE_LAGS = 32  # most series get to fewer whole lags, and never pay for any of this
    NEAR_MIDDLE = 1024  # turning points to either side, among which the favourites are chosen
    HITS_PER_MISS = 64  # with fewer, the sets are cheaper than probing what the favourites miss
    MOST_TRIALS = 64  # in noise, a third of what the sets suggest is a triple; in a trend, none


cdef inline void forget_triples(Triples* triples) noexcept nogil:
    triples.misses = triples.hits = triples.words = triples.futile = triples.telling = 0
    triples.favourites[0] = triples.favourites[1] = 0


cdef inline double height_of(const Series* series, int64_t turn) noexcept nogil:
    return sign_of(series, turn) * turn_value(series, turn)


cdef void choose_favourites(Triples* triples, const Series* series) noexcept nogil:
    cdef int64_t middle = turn_from(series, series.n // 2), turn
    cdef double[2] least = [INFINITY, INFINITY]
    for turn in range(max(middle - NEAR_MIDDLE, 1), min(middle + NEAR_MIDDLE, series.moves)):
        if height_of(series, turn) < least[turn & 1]:
            least[turn & 1] = height_of(series, turn)
            triples.favourites[turn & 1] = turn_at(series, turn)


cdef inline void set_bit(uint64_t* bits, int64_t sample, bint value) noexcept nogil:
    bits[sample >> 6] |= <uint64_t>value << (sample & 63)


cdef void build_sets(Triples* triples, const Series* series) noexcept nogil:
    cdef Series own = series[0]  # a local copy stays in registers
    cdef int64_t words = own.n // 64 + 1 + TRIPLE_PADDING, turn, kind
    cdef double[2] least = [INFINITY, INFINITY], most = [-INFINITY, -INFINITY]
    cdef double height
    cdef uint64_t* outer
    triples.words = -1
    for turn in range(own.moves + 1):
        height, kind = height_of(&own, turn), turn & 1
        least[kind], most[kind] = min(least[kind], height), max(most[kind], height)
    series.runtime.work += 2 * series.moves
    if not max(most[0] - least[0], most[1] - least[1]) > series.sigma or reserve(
        series.runtime, &triples.storage, 2 * words * sizeof(uint64_t)
    ) == NULL:
        return
    outer = <uint64_t*>memset(triples.storage.data, 0, 2 * words * sizeof(uint64_t))
    triples.words, triples.outer, triples.inner = words, outer, outer + words
    for turn in range(1, own.moves):  # a zigzag at the first or last one may add only one move
        height, kind = height_of(&own, turn), turn & 1
        set_bit(outer, turn_at(&own, turn), height - least[kind] > own.sigma)
        set_bit(outer + words, turn_at(&own, turn), most[kind] - height > own.sigma)


cdef inline bint is_triple(const Series* series, int64_t middle, int64_t lag) noexcept nogil:
    """Whether a maximum is far below the samples `lag` away, or a minimum far above them."""
    cdef double value = value_at(series, middle)
    cdef double before = value_at(series, middle - lag), after = value_at(series, middle + lag)
    return (
        (min(before, after) - value > series.sigma) & (value > value_at(series, middle - 1))
        | (value - max(before, after) > series.sigma) & (value < value_at(series, middle + 1))
    )


cdef bint triple_in_sets(const Triples* triples, const Series* series, int64_t lag) noexcept nogil:
    cdef int64_t words = (series.n - 2 * lag + 63) // 64, word = 0, trials = 0, begun
    cdef uint64_t bits
    while word < words and trials < MOST_TRIALS:
        bits = triples_at(triples.outer, triples.inner, lag, word)
        if not bits:
            begun = word
            word = series.runtime.kernels.triples(
                triples.outer, triples.inner, lag, word, words, &bits
            )
            series.runtime.work += (word - begun) // 4
        while word < words and bits:
            series.runtime.work += 1
            if is_triple(series, 64 * word + lowest_bit(bits) + lag, lag):
                return True
            bits &= bits - 1
            trials += 1
        word += 1
    return False


cdef inline bint has_triple(Triples* triples, const Series* series, int64_t lag) noexcept nogil:
    """Whether a triple was found. That none was proves nothing."""
    cdef int64_t middle
    cdef int kind
    if triples.words > 0:
        return triple_in_sets(triples, series, lag)
    for kind in range(2):
        middle = triples.favourites[kind]
        if lag <= middle < series.n - lag and is_triple(series, middle, lag):
            triples.hits += 1
            return True
    triples.misses += 1
    if triples.misses == FREE_LAGS:
        choose_favourites(triples, series)
    elif triples.words == 0 and triples.misses > 2 * FREE_LAGS + triples.hits // HITS_PER_MISS:
        build_sets(triples, series)
    return False


cdef inline bint spared(
    const Range* periods, Triples* triples, const Series* series
) noexcept nogil:
    """False if a triple rules out all of these periods."""
    cdef int64_t lag
    # The sets hold only turning points, so they pay only if most samples are one.
    if 2 * series.moves < series.n:
        return True
    lag = <int64_t>((as_double(periods.lower) + as_double(periods.upper) + 1) / 2)
    if (
        lag == triples.futile or less(periods.lower, fraction(lag - 1, 1))
        or less(fraction(lag + 1, 1), periods.upper)
    ):
        return True
    triples.telling = has_triple(triples, series, lag)
    if not triples.telling:
        triples.futile = lag
    return not triples.telling
