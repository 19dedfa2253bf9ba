# Rule out a number of extrema per period by the heights of the turning points.
#
# Sampling may miss the top of a peak, so a peak and its copy need not be equally high. But two
# neighbouring samples cannot both be far above the copy: one of its samples would fold in between.
# This disposes of most counts for chaos and tori, whose timing alone is often regular enough.


cdef enum:
    PAIRS_BITS = 3  # about 2 ** 3 pairs are spread over the series
    SAMPLES_PER_SHOULDER = 4  # in shorter moves, the sample beside a peak is too far below it


cdef inline bint has_shoulder(
    const Series* series, int64_t turn, int side, double level
) noexcept nogil:
    """Whether the sample beside a turning point is far past both `level` and the next one."""
    cdef double sign = sign_of(series, turn), value = value_at(series, turn_at(series, turn) + side)
    return beyond(series, sign, value, level) & beyond(
        series, sign, value, turn_value(series, turn + side)
    )


cdef inline bint unlike(const Series* series, int64_t turn, int64_t copy) noexcept nogil:
    """Whether two inner turning points of one kind cannot be the same one of the fold."""
    cdef bint first_is_taller = (
        sign_of(series, turn) * (turn_value(series, turn) - turn_value(series, copy)) > 0
    )
    # In chaos, each branch here would be a matter of luck.
    cdef int64_t taller = copy + ((turn - copy) & -<int64_t>first_is_taller)
    cdef double level = turn_value(series, turn + copy - taller)
    series.runtime.work += 1
    return has_shoulder(series, taller, -1, level) | has_shoulder(series, taller, 1, level)


cdef inline Record record_at(const Series* series, int64_t turn) noexcept nogil:
    cdef double sign = sign_of(series, turn), value
    cdef Record record = Record(turn, sign, sign * turn_value(series, turn), -INFINITY)
    cdef int side
    for side in range(-1, 2, 2):
        value = value_at(series, turn_at(series, turn) + side)
        if beyond(series, sign, value, turn_value(series, turn + side)):
            record.shoulder = max(record.shoulder, sign * value)
    return record


cdef inline bint lacks_copy(Record* record, const Series* series, int64_t extrema) noexcept nogil:
    """Whether a record's copy is too low. One that is taller becomes the record.

    In chaos few come near the tallest so far, so this one comparison disposes of most counts.
    """
    cdef int64_t copy = record.turn + (extrema if record.turn <= extrema else -extrema)
    cdef double height
    if copy >= series.moves:
        return False
    height = record.sign * turn_value(series, copy)
    if height > record.height:
        record[0] = record_at(series, copy)
    return record.shoulder - height > series.sigma


cdef bint heights_agree(const Series* series, int64_t extrema) noexcept nogil:
    """Compare turning points with their next copy, and the first ones with their last."""
    cdef int64_t last = series.moves - 1 - extrema, turn = 1, repeats
    while turn <= last:
        if unlike(series, turn, turn + extrema):
            return False
        turn += last >> PAIRS_BITS | 1  # odd, so that maxima and minima take turns
    repeats = quotient(series.moves - 3, extrema)
    return repeats < 2 or not (
        unlike(series, 1, 1 + repeats * extrema) or unlike(series, 2, 2 + repeats * extrema)
    )
