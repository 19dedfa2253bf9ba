# Tell a true period from a false multiple.
#
# A long period folds few repeats, so the criterion is lax there. A series that just misses its
# period often complies with a multiple. Such a period is no better than some whole fraction of it:
# its split is no larger than its scatter.


cdef struct Evidence:
    bint refuted  # the period is a false multiple, or a chance recurrence
    double rival  # else the longest fraction of it that the data cannot tell from it, or 0
    double drift  # how far the series moves away all the same, as a share of its range, or 0


cdef Finding compare_members(const Candidate* candidate, int64_t parts) noexcept nogil:
    """What the members together say about the period over `parts`.

    A solver's error is of like size in all members, though it need not show its kinks in all.
    """
    cdef Finding overall = ALIKE, finding
    cdef Signal signal
    cdef double size, real = 0, from_solver = 0
    cdef int64_t index
    for index in range(candidate.part.space.count):
        if load(&candidate.part, candidate.asked, index, &signal):
            finding = judge_split(&signal, candidate, parts, &size)
            overall = max(overall, finding)
            if finding == REAL:
                real = max(real, size)
            elif finding == SOLVER:
                from_solver = max(from_solver, size)
            if real > SPREAD * SMALL_SPLIT:
                return REAL
    return SOLVER if overall == REAL and real < SPREAD * from_solver else overall


cdef int64_t major_peaks(const Candidate* candidate) noexcept nogil:
    """The large maxima per period of one member."""
    cdef Signal signal
    cdef int64_t index
    for index in range(candidate.part.space.count):
        if load(&candidate.part, candidate.asked, index, &signal):
            return count_peaks(Samples(
                signal.runtime, signal.x, <int64_t>(candidate.period + 0.5), MAJOR / signal.scale
            ))
    return 1


cdef void try_divisors(
    const Candidate* candidate, int64_t whole, int64_t done, double min_period, Evidence* evidence
) noexcept nogil:
    """Divide the period by each divisor of `whole` that is not one of `done`."""
    cdef Runtime* runtime = &candidate.part.space.runtime
    cdef Finding finding
    cdef int64_t parts
    for parts in range(2, whole + 1):
        if whole > parts > whole // 2 or modulo(whole, parts) or not done % parts:
            continue
        if candidate.period / parts <= min_period or halted(runtime):
            break
        finding = compare_members(candidate, parts)
        if finding == FALSE or finding == SOLVER:
            evidence.refuted = True
            break
        if finding != REAL:
            evidence.rival = max(evidence.rival, candidate.period / parts)


cdef inline bint has_gaps(const Candidate* candidate) noexcept nogil:
    """Whether few samples catch each peak, and fall on much the same phases in every period."""
    cdef double slip = fabs(candidate.period - round(candidate.period)) * candidate.repeats
    return is_coarse(candidate) and slip < 1


cdef Evidence examine(
    const Part* part, const double* asked, const Interval* interval, double min_period,
    bint discrete,
) noexcept nogil:
    """Compare a complying period with each whole fraction of it that exceeds `min_period`."""
    cdef Evidence evidence = Evidence(False, 0, 0)
    cdef Candidate candidate
    cdef bint sparse
    # Each fraction has equally many peaks; in a map, equally many samples.
    cdef int64_t whole = interval.lower.num if discrete else interval.peaks
    if not discrete and as_double(interval.lower) <= 2 * whole <= as_double(interval.upper):
        # Every sample is an extremum. Then any fading or growth complies, just beside this period.
        evidence.drift = change_of_phases(part, asked, 2 * whole)
    if whole < 2 or not make_candidate(part, asked, interval, discrete, &candidate):
        return evidence
    try_divisors(&candidate, whole, 1, min_period, &evidence)
    if discrete or evidence.refuted:
        return evidence
    if whole > 2:
        # Coarse sampling catches a small peak in some cycles only, which spoils the count.
        try_divisors(&candidate, major_peaks(&candidate), whole, min_period, &evidence)
    # Any zigzag complies with a thin fold, so the period needs other evidence.
    sparse = length_of(part) < SPARSE * whole
    if sparse or has_gaps(&candidate):
        evidence.refuted |= largest_drift(&candidate) > SMALL_SPLIT
    evidence.refuted |= sparse and evidence.rival > 0
    if not evidence.refuted:
        evidence.drift = max(evidence.drift, steady_drift(&candidate))
    return evidence
