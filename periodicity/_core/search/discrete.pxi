# Periods of maps: whole lags after which all members repeat.


cdef bint least_lag(
    const Part* part, int64_t shortest, int64_t longest, Interval* interval
) noexcept nogil:
    """Find the least lag from `shortest` to `longest` after which all members that vary repeat.

    If none varies, there is none.
    """
    cdef Samples samples
    cdef int64_t lag = shortest, member = 0, agreeing = 0, suitable
    # Each member in turn moves the lag on to the next that suits it, until none has to.
    while agreeing < part.space.count:
        if varies(part, member):
            if not samples_in(part, member, &samples):
                return False
            suitable = next_lag(&samples, lag, longest)
            if suitable > longest:
                return False
            if suitable > lag:
                lag, agreeing = suitable, 0
        agreeing += 1
        member = (member + 1) % part.space.count
    interval[0] = Interval(fraction(lag, 1), fraction(lag, 1), 0)
    for member in range(part.space.count):
        if varies(part, member) and samples_in(part, member, &samples):
            samples.n = lag
            interval.peaks = max(interval.peaks, count_peaks(samples))
    return interval.peaks > 0


cdef int64_t repeating_since(const Part* part, int64_t lag, int64_t earliest) noexcept nogil:
    """The first sample, `earliest` or later, from which all members repeat after `lag`.

    They do so up to the end of the part, and within its allowances.
    """
    cdef Part longer = part[0]
    cdef Samples samples
    cdef int64_t member
    longer.start = earliest
    for member in range(part.space.count):
        if samples_in(&longer, member, &samples):
            longer.start += repeating_from(&samples, lag)
    return longer.start
