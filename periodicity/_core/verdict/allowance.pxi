# Find the true period, and the least allowance at which the series complies with it.
#
# As the allowance rises, a series that just misses its period first complies with nothing, then
# with false multiples, then with its period, and at last perhaps with half of it, once the
# allowance hides a small split. So the answer lies at the lowest allowance whose first interval is
# not false. It is found from above, because most series that fail there need no further search.


# Where to look for a period.
cdef struct SearchRange:
    Fraction shortest  # excluded
    Fraction longest
    bint discrete


cdef enum Outcome:
    NO_PERIOD, AT_ALLOWANCE, ABOVE_ALLOWANCE


# Allowances are tried as a share of each member's range, but never under what was asked for.
cdef struct AllowanceSearch:
    const Part* part  # with the allowances that were asked for
    SearchRange periods
    double near
    double bottom  # the share below which no allowance changes, or none will do
    double* raised  # room for the allowances of one trial
    # The last period that was examined, which the next trial often finds again.
    Interval examined
    Evidence evidence


cdef bint find_period(const Part* part, SearchRange periods, Interval* interval) noexcept nogil:
    if periods.discrete:
        return least_lag(
            part, periods.shortest.num // periods.shortest.den + 1,
            periods.longest.num // periods.longest.den, interval,
        )
    return first_interval(part, periods.shortest, periods.longest, interval)


cdef Part at_share(const AllowanceSearch* search, double share) noexcept nogil:
    """The part with allowances raised to a share of the range. It lasts until the next call."""
    cdef Part part = search.part[0]
    cdef int64_t index
    for index in range(part.space.count):
        search.raised[index] = max(part.allowances[index], 2 * share * half_range(&part, index))
    part.allowances = search.raised
    return part


cdef inline Fraction repeating(const AllowanceSearch* search, double times) noexcept nogil:
    """The longest period in question that repeats so many times."""
    return least(search.periods.longest, fraction(<int64_t>(length_of(search.part) / times), 1))


cdef inline bint same_period(const Interval* a, const Interval* b) noexcept nogil:
    return (
        a.peaks == b.peaks
        and as_double(a.lower) <= as_double(b.upper) and as_double(b.lower) <= as_double(a.upper)
    )


cdef Evidence evidence_on(
    const AllowanceSearch* search, const Part* part, const Interval* interval
) noexcept nogil:
    cdef double shortest = as_double(search.periods.shortest)
    if shortest == 2 and not search.periods.discrete:
        shortest = 1.5  # an alternating series complies just above 2, so 2 is within reach
    return examine(part, search.part.allowances, interval, shortest, search.periods.discrete)


cdef bint unrefuted(
    AllowanceSearch* search, SearchRange periods, double share, Interval* interval
) noexcept nogil:
    """Whether there is a first interval at that share, and it is not shown to be false."""
    cdef Part part = at_share(search, share)
    if not find_period(&part, periods, interval):
        return False
    if not same_period(interval, &search.examined):
        search.examined = interval[0]
        search.evidence = evidence_on(search, &part, interval)
    return not search.evidence.refuted


cdef inline bint rival_complies(double rival, const Interval* top) noexcept nogil:
    """Whether a fraction that fits as well as the period also complies, within `near`."""
    return as_double(top.lower) < 1.5 * rival  # nearer to it than to its double


cdef void uncover_doublings(
    const Part* part, SearchRange periods, Interval* interval
) noexcept nogil:
    """Move on to the interval at twice the period while the data show that to be the true one."""
    cdef Interval doubled
    cdef Fraction halfway
    while not periods.discrete and hides_split(part, interval):
        halfway = fraction(<int64_t>(1.5 * as_double(interval.upper)) + 1, 1)
        if not (
            less(halfway, periods.longest)
            and first_interval(part, halfway, periods.longest, &doubled)
            and doubled.peaks == 2 * interval.peaks
        ):
            break
        interval[0] = doubled


cdef bint pass_false_ones(const AllowanceSearch* search, Interval* interval) noexcept nogil:
    """Go on from a false interval to the first that is beyond doubt.

    With few or coarse cycles, a slowly modulated series complies with part of its period by chance.
    """
    cdef Fraction longest = repeating(search, LEAST_REPEATS)
    cdef Evidence evidence
    for _ in range(<int>MOST_FALSE_ONES):
        if not (
            less(interval.upper, longest)
            and first_interval(search.part, interval.upper, longest, interval)
        ):
            break
        evidence = evidence_on(search, search.part, interval)
        if not evidence.refuted and evidence.rival == 0 and evidence.drift == 0:
            return True
    return False


cdef bint has_marginal_peaks(Part part) noexcept nogil:
    """Whether some moves are under twice the allowance.

    A peak of that size counts in some periods and not in others, so nothing complies.
    """
    cdef Slot* slot
    cdef int64_t index, turn
    cdef double swing
    for index in range(part.space.count):
        slot = scanned_slot(&part, index) if varies(&part, index) else NULL
        for turn in range(2, slot.series.moves if slot != NULL else 0):
            swing = turn_value(&slot.series, turn) - turn_value(&slot.series, turn - 1)
            if fabs(swing) < PRECISION * slot.series.sigma:
                return True
    return False


cdef double likely_share(
    const Part* part, const double* asked, const Interval* interval
) noexcept nogil:
    """A guess at the share that a period needs, from its mismatch; 0 if the blur hides that."""
    cdef Candidate candidate
    cdef Signal signal
    cdef Stencil stencil
    cdef double size
    cdef int64_t index
    if not make_candidate(part, asked, interval, False, &candidate):
        return 0
    size, stencil = candidate.drift, shifted(length_of(part), candidate.period)
    for index in range(part.space.count):
        if load(part, asked, index, &signal):
            size = max(size, mismatch_before(&signal, &candidate, &stencil, candidate.period, 2))
    return 0 if size < candidate.blur else 2 * size  # a largest value, from a root mean square


cdef double descend(
    const AllowanceSearch* search, double high, double guess, Interval* interval
) noexcept nogil:
    """Return the least share at which a period complies, given its `interval` at the share `high`.

    It gallops from the guess, if that is not 0. Otherwise each step is taken from nearer the low
    end, because searches that fail are the cheaper ones.
    """
    cdef SearchRange around = SearchRange(interval.lower, interval.upper, search.periods.discrete)
    cdef Interval trial
    cdef Part part
    cdef double low = search.bottom, middle, stride = PRECISION
    if around.discrete:
        around.shortest.num -= 1
    guess = min(guess, high / PRECISION)
    while high > PRECISION * low and not halted(&search.part.space.runtime):
        if low < guess < high:
            middle = guess
        else:
            guess, middle = 0, max(low * cbrt(high / low), min(PRECISION * low, high / PRECISION))
        part = at_share(search, middle)
        if find_period(&part, around, &trial):
            high, guess, interval[0] = middle, guess / stride, trial
        else:
            low, guess = middle, guess * stride
        stride *= PRECISION
    return high


cdef double least_allowance(AllowanceSearch* search, Interval* interval) noexcept nogil:
    """The share that the true period needs: 0 if none beyond what was asked, NaN without one."""
    cdef SearchRange periods = search.periods
    cdef Interval top, longer
    cdef Part part
    cdef bint found = unrefuted(search, periods, 0, interval), has_top
    cdef bint masked = search.evidence.refuted and not periods.discrete
    cdef double share = search.near, rival = search.evidence.rival, guess = 0
    if found and search.evidence.drift > 0:
        # The criterion overlooks it in few repeats, but the allowance has to cover it.
        found, search.bottom = False, max(search.bottom, search.evidence.drift)
    if found and rival == 0:
        return 0

    has_top = share > search.bottom and unrefuted(search, periods, share, &top)
    if (
        not has_top and not periods.discrete and share / PRECISION > search.bottom
        and has_marginal_peaks(at_share(search, share))
    ):
        share /= PRECISION
        has_top = unrefuted(search, periods, share, &top)
    if not has_top or (found and not rival_complies(rival, &top)):
        return 0 if found or (masked and pass_false_ones(search, interval)) else NAN

    interval[0] = top
    if not periods.discrete:
        part = at_share(search, share)
        guess = likely_share(&part, search.part.allowances, &top)
    share = descend(search, share, guess, interval)
    # If it is a split that needs this allowance, the whole period complies well below it.
    periods.longest = repeating(search, LEAST_REPEATS)
    while (
        share / PRECISION > search.bottom and less(top.upper, periods.longest)
        and unrefuted(search, periods, share / PRECISION, &longer)
        and not rival_complies(search.evidence.rival, &top)
    ):
        interval[0] = longer
        share = descend(search, share / PRECISION, 0, interval)
    return share


cdef Outcome true_period(
    const Part* part, SearchRange periods, double near, Interval* interval, double* needed
) noexcept nogil:
    """Search a part. If the period needs larger allowances, they are written to `needed`."""
    cdef AllowanceSearch search
    cdef int64_t index
    cdef double share
    if isnan(near):
        return AT_ALLOWANCE if find_period(part, periods, interval) else NO_PERIOD
    search.part, search.periods, search.near, search.raised = part, periods, near, needed
    search.examined.peaks, search.evidence, search.bottom = 0, Evidence(False, 0, 0), 1
    for index in range(part.space.count):
        if part.extents[index].high > part.extents[index].low:
            search.bottom = min(search.bottom, part.allowances[index] / half_range(part, index) / 2)
    search.bottom = max(search.bottom, DBL_EPSILON / 16)  # an exact test has to stop somewhere
    share = least_allowance(&search, interval)
    if isnan(share):
        return NO_PERIOD
    if share == 0:
        uncover_doublings(part, periods, interval)
        return AT_ALLOWANCE
    at_share(&search, share)
    return ABOVE_ALLOWANCE
