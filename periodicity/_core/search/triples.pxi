# Rule out the periods around a whole number of samples, in series that turn at most samples.
#
# Within one sample of a whole period, the samples that far before and after a given one fold in on
# both sides of it. So a low maximum between two high ones makes two more moves, and likewise for
# minima. If noise just exceeds the allowance, such triples are rare and differ from lag to lag,
# but bit sets find them many at a time.


cdef enum:
    TRIES_BEFORE_SETS = 32  # most series get to fewer whole lags, and never pay for the sets
    MOST_MISSES = 64  # in noise, a third of what the sets suggest is a triple; in a trend, none


cdef inline void forget_triples(Triples* triples) noexcept nogil:
    triples.tries = triples.words = triples.futile = triples.telling = 0


cdef inline void set_bit(uint64_t* bits, int64_t sample, bint value) noexcept nogil:
    bits[sample >> 6] |= <uint64_t>value << (sample & 63)


cdef void build_sets(Triples* triples, const Series* series) noexcept nogil:
    cdef int64_t words = series.n // 64 + 1 + TRIPLE_PADDING, turn, kind
    cdef double[2] least = [INFINITY, INFINITY], most = [-INFINITY, -INFINITY]
    cdef double height
    triples.words = -1
    for turn in range(series.moves + 1):
        height, kind = sign_of(series, turn) * turn_value(series, turn), turn & 1
        least[kind], most[kind] = min(least[kind], height), max(most[kind], height)
    series.runtime.work += 2 * series.moves
    if not max(most[0] - least[0], most[1] - least[1]) > series.sigma or reserve(
        series.runtime, &triples.storage, 2 * words * sizeof(uint64_t)
    ) == NULL:
        return
    triples.outer = <uint64_t*>memset(triples.storage.data, 0, 2 * words * sizeof(uint64_t))
    triples.words, triples.inner = words, triples.outer + words
    for turn in range(1, series.moves):  # a zigzag at the first or last one may add only one move
        height, kind = sign_of(series, turn) * turn_value(series, turn), turn & 1
        set_bit(triples.outer, turn_at(series, turn), height - least[kind] > series.sigma)
        set_bit(triples.inner, turn_at(series, turn), most[kind] - height > series.sigma)


cdef inline bint is_triple(const Series* series, int64_t middle, int64_t lag) noexcept nogil:
    """Whether a maximum is far below the samples `lag` away, or a minimum far above them."""
    cdef double value = value_at(series, middle)
    cdef double before = value_at(series, middle - lag), after = value_at(series, middle + lag)
    return (
        (min(before, after) - value > series.sigma) & (value > value_at(series, middle - 1))
        | (value - max(before, after) > series.sigma) & (value < value_at(series, middle + 1))
    )


cdef bint has_triple(Triples* triples, const Series* series, int64_t lag) noexcept nogil:
    """Whether a triple was found. That none was proves nothing."""
    cdef int64_t words = (series.n - 2 * lag + 63) // 64, word = 0, misses = 0, begun
    cdef uint64_t bits
    triples.tries += 1
    if triples.words == 0 and triples.tries > TRIES_BEFORE_SETS:
        build_sets(triples, series)
    while triples.words > 0 and word < words and misses < MOST_MISSES:
        begun = word
        word = series.runtime.kernels.triples(triples.outer, triples.inner, lag, word, words, &bits)
        series.runtime.work += 1 + (word - begun) // 4
        while word < words and bits:
            if is_triple(series, 64 * word + lowest_bit(bits) + lag, lag):
                return True
            bits &= bits - 1
            misses += 1
            series.runtime.work += 1
        word += 1
    return False


cdef bint spared(const Range* periods, Triples* triples, const Series* series) noexcept nogil:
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
