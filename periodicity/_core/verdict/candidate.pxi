# A complying period, made precise enough to be examined by interpolation.
#
# Scatter, split and drift are one measure, the mismatch, at three lags. The package's docstring
# has the terms.


cdef enum:
    LEAST_COUNT = 4  # samples to compare, below which nothing can be told
    REFINEMENTS = 6

cdef double SETTLED = 1e-5  # samples; the next step would be about its square
cdef double WORTHWHILE = 0.1  # the share of the squared mismatch that a step has to remove


# The period under examination.
cdef struct Candidate:
    Part part
    const double* asked  # the members' allowances as the user asked for them
    double period
    double lower, upper  # the interval that it lies in
    int64_t peaks
    int64_t repeats  # whole periods from the first row to the last
    int64_t row  # samples in a row: whole periods, so that it does not matter where it starts
    bint discrete
    double drift, blur  # the members' largest, on thinned rows


cdef bint load(const Part* part, const double* asked, int64_t index, Signal* signal) noexcept nogil:
    """Read a member, and return whether it varies."""
    cdef const double* x = samples_of(part.space, index) if varies(part, index) else NULL
    if x == NULL:
        return False
    signal.runtime, signal.x, signal.n = &part.space.runtime, x + part.start, length_of(part)
    signal.space, signal.member, signal.start = part.space, index, part.start
    signal.scale = min(0.5 / half_range(part, index), 1e300)
    signal.error = asked[index] * signal.scale
    return True


cdef inline Row last_row(
    const Candidate* candidate, const Stencil* stencil, bint thinned
) noexcept nogil:
    return Row(stencil.stop - candidate.row, stencil.stop, thinned)


cdef inline double chance_gain(const Candidate* candidate, int64_t parts) noexcept nogil:
    """How many times better than its fraction a period may be by chance.

    On a torus or in chaos, some multiple d of a cycle recurs within about 1/d, but hardly within
    1/d**2, and less so the more often it repeats.
    """
    return CHANCE * parts * parts * (1 + CHANCE_IN_FEW / (candidate.repeats * candidate.repeats))


cdef inline bint is_coarse(const Candidate* candidate) noexcept nogil:
    return candidate.period < COARSE * candidate.peaks


cdef double mismatch_at_end(
    const Signal* signal, const Candidate* candidate, double lag, bint thinned
) noexcept nogil:
    """The mismatch in the last row, at the lag near `lag` that suits it best."""
    cdef Stencil stencil = shifted(signal.n, lag)
    return fitted(signal, &stencil, last_row(candidate, &stencil, thinned))


cdef double mismatch_before(
    const Signal* signal, const Candidate* candidate, const Stencil* stencil, double lag, int back
) noexcept nogil:
    """In the last row, a middle one or an early one: 0, 1 or 2 `back`, and whole lags apart."""
    cdef int64_t spare = max(stencil.stop - stencil.first - candidate.row, 0)
    cdef double apart = <int64_t>(spare / lag / 2) * lag
    cdef int64_t stop = stencil.stop - <int64_t>(back * apart + 0.5)
    return fitted(signal, stencil, Row(stop - candidate.row, stop, False))


cdef double mismatch_along(
    const Signal* signal, const Candidate* candidate, double lag, double* sizes
) noexcept nogil:
    """In all three rows, from the early one on. Returns their mean."""
    cdef Stencil stencil = shifted(signal.n, lag)
    cdef int k
    for k in range(3):
        sizes[k] = mismatch_before(signal, candidate, &stencil, lag, 2 - k)
    return sqrt((sizes[0] * sizes[0] + sizes[1] * sizes[1] + sizes[2] * sizes[2]) / 3)


cdef double drift_of(const Signal* signal, const Candidate* candidate, bint thinned) noexcept nogil:
    """The mismatch between the first period and the last."""
    cdef Stencil stencil = shifted(signal.n, candidate.repeats * candidate.period)
    stencil.drifts = False
    return fitted(signal, &stencil, last_row(candidate, &stencil, thinned))


cdef double blur_of(const Signal* signal, const Candidate* candidate, bint thinned) noexcept nogil:
    cdef Stencil stencil = rough(signal.n)
    return fitted(signal, &stencil, last_row(candidate, &stencil, thinned))


cdef inline void move_period(Candidate* candidate, double step) noexcept nogil:
    """Lengthen all repeats together by `step`, as far as the interval allows."""
    cdef double period = candidate.period + step / candidate.repeats
    candidate.period = max(candidate.lower, min(candidate.upper, period))


cdef void refine(Candidate* candidate) noexcept nogil:
    """Move the period, within its interval, to where the members together change least."""
    cdef double step, period
    cdef Signal signal
    cdef Stencil stencil
    cdef Mismatch mismatch, own
    cdef int64_t index
    for _ in range(REFINEMENTS):
        # A shift that is exactly whole would get a stencil without derivatives.
        period = candidate.period
        stencil = shifted(length_of(&candidate.part), candidate.repeats * period * (1 + 1e-15))
        mismatch = Mismatch(0, 0, 0, 0)
        for index in range(candidate.part.space.count):
            if load(&candidate.part, candidate.asked, index, &signal):
                own = measure(&signal, &stencil, last_row(candidate, &stencil, True))
                merge(&mismatch, &own)
        step = best_shift(&mismatch, candidate.period / candidate.peaks / 8)
        if fabs(step) < SETTLED and candidate.period == <int64_t>candidate.period:
            break  # a whole number needs no interpolation, so it is worth keeping
        move_period(candidate, step)
        if fabs(step) < SETTLED or step * step * mismatch.drifts < WORTHWHILE * mismatch.squares:
            break


cdef void measure_drift_and_blur(Candidate* candidate) noexcept nogil:
    """Measure, on thinned rows, what the comparisons with all fractions share."""
    cdef Signal signal
    cdef int64_t index
    candidate.drift = candidate.blur = 0
    for index in range(candidate.part.space.count):
        if load(&candidate.part, candidate.asked, index, &signal):
            candidate.drift = max(candidate.drift, drift_of(&signal, candidate, True))
            if not candidate.discrete:
                candidate.blur = max(candidate.blur, blur_of(&signal, candidate, True))


cdef bint make_candidate(
    const Part* part, const double* asked, const Interval* interval, bint discrete,
    Candidate* candidate,
) noexcept nogil:
    """Set up the candidate for an interval. Returns whether it repeats enough to be examined."""
    cdef int64_t n = length_of(part), margin = 0 if discrete else NODES
    cdef double period
    candidate.lower, candidate.upper = as_double(interval.lower), as_double(interval.upper)
    if n - margin - candidate.upper < (1 if discrete else LEAST_COUNT):
        return False
    candidate.part, candidate.asked = part[0], asked
    candidate.discrete, candidate.peaks = discrete, interval.peaks
    candidate.period = period = candidate.lower if discrete else period_of(part, interval)
    candidate.row = <int64_t>(ceil(min(LEAST_ROW, n / 4.0) / period) * period + 0.5)
    candidate.repeats = max(<int64_t>((n - margin - candidate.row) / candidate.upper), 1)
    if not discrete:
        refine(candidate)
    measure_drift_and_blur(candidate)
    return True
