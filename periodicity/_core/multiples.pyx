"""Tell a true period from a false multiple.

A long period folds few repeats, so the criterion is lax there. A series that just misses its period
often complies with a multiple. Such a period is no better than some whole fraction of it: the
series differs about as much from one period to the next as from one fraction to the next.
"""

from libc.math cimport fabs, round, sqrt
from libc.stdint cimport int64_t

from .claim cimport Claim, change, last_row, load, luck, rounding, small_split, stake
from .discrete cimport count_peaks
from .drift cimport change_of_phases, largest_change, telling_drift
from .leaves cimport as_double
from .mismatch cimport GLANCE, Row, Signal, Stencil, fitted, rough, shifted
from .runtime cimport halted
from .splits cimport ALIKE, BLURRED, FALSE, REAL, SOLVER, Finding, compare_on_fold


cdef enum:
    SPARSE = 16  # samples of the fold to a peak
    FEW = 4  # samples of the series to a peak

# A split is real when it is this many times the scatter. Solvers' errors are correlated from one
# cycle to the next, so flows need a wider margin than maps.
cdef double REAL_SPLIT = 4
cdef double REAL_SPLIT_IN_MAP = 2
cdef double NO_SPLIT = 1.5  # below this, one row is enough to show that it is not
cdef double SPREAD = 5  # a solver's error is of like size in all members, though not visible in all
cdef double MAJOR = 0.4  # of the range
cdef double FADING = 0.02  # the least shrinking of a split, over the series, that counts
cdef double LEVELLING = 0.75  # the growth of 1/split**2, late over early, below which it levels off


cdef void along(
    const Signal* signal, const Claim* claim, const Stencil* stencil, double step, double* sizes
) noexcept nogil:
    """Given the last row's mismatch, add an early and a middle one's, whole `step`s apart."""
    cdef int64_t spare = max(stencil.stop - stencil.first - claim.row, 0), back
    cdef double apart = <int64_t>(spare / step / 2) * step
    cdef Row row
    cdef int k
    for k in range(2):
        back = stencil.stop - <int64_t>((2 - k) * apart + 0.5)
        row = Row(back - claim.row, back, False)
        sizes[k] = fitted(signal, stencil, row) if apart else sizes[2]


cdef inline double pooled(const double* sizes) noexcept nogil:
    return sqrt((sizes[0] * sizes[0] + sizes[1] * sizes[1] + sizes[2] * sizes[2]) / 3)


cdef bint fades(const double* splits, double noise, double error) noexcept nogil:
    """Whether a split is on its way to zero, as just before a period doubling.

    There a split s obeys s' = μs - s³, so 1/s² changes ever more slowly only if μ > 0, which is
    when the split stays.
    """
    cdef double early = splits[0], middle = splits[1], late = splits[2]
    if not early - late > max(FADING * early, 1.5 * noise):
        return False
    if late < min(error, early) / 2:  # what is left of it is within the allowance
        return True
    return (
        late < middle < early and (middle / late) ** 2 - 1 > LEVELLING * (1 - (middle / early) ** 2)
    )


cdef Finding compare(
    const Signal* signal, const Claim* claim, int64_t parts, double error, double* size
) noexcept nogil:
    """What a member says about the period over `parts`, and the `size` of its split.

    Its samples may be off by `error`.
    """
    cdef double fraction = claim.period / parts, chance = luck(claim, parts)
    cdef Stencil short = shifted(signal.n, fraction), stencil
    cdef double[3] splits, sizes
    cdef double split, scatter, blur = rounding(), drift, depth
    cdef Finding finding

    size[0] = fitted(signal, &short, last_row(claim, &short, True))
    if size[0] > max(small_split(), max(2 / FADING, chance) * claim.drift, claim.blur):
        return REAL  # far beyond any doubt, as most true splits are

    if not claim.discrete:
        stencil = rough(signal.n)
        blur += fitted(signal, &stencil, last_row(claim, &stencil, False))
    stencil = shifted(signal.n, claim.period)
    sizes[2] = fitted(signal, &stencil, last_row(claim, &stencil, False))
    splits[2] = size[0]
    if claim.row > GLANCE:
        splits[2] = fitted(signal, &short, last_row(claim, &short, False))
    if sizes[2] > max(blur, splits[2] / NO_SPLIT, 10 * rounding()):
        return FALSE
    along(signal, claim, &stencil, claim.period, sizes)
    along(signal, claim, &short, fraction, splits)
    scatter, split = pooled(sizes), pooled(splits)
    drift, depth = change(signal, claim, False), split
    if parts > 3 and REAL_SPLIT * scatter < split < small_split() * SPREAD:
        # A slow modulation splits neighbouring fractions little, but distant ones a lot.
        stencil = shifted(signal.n, parts // 2 * fraction)
        depth = max(split, fitted(signal, &stencil, last_row(claim, &stencil, False)))
    if depth < chance * (sqrt(max(drift * drift - blur * blur, 0.0)) - error):
        return FALSE
    if fades(splits, max(scatter, blur / 2) if blur > small_split() else scatter, error):
        return FALSE
    if max(scatter, drift) < 10 * rounding():
        # A split that is missing from some row is a stray sample.
        return REAL if min(splits[0], splits[1], splits[2]) > 100 * rounding() else FALSE
    if claim.discrete:
        return REAL if split > REAL_SPLIT_IN_MAP * scatter else FALSE
    if depth > max(REAL_SPLIT * scatter, blur, small_split()) and (
        split > small_split() or depth > SPREAD * small_split()
    ):
        return REAL
    if scatter > max(blur, split / REAL_SPLIT):
        return FALSE
    finding = compare_on_fold(signal, claim[0], parts, error, size)
    if (finding == ALIKE or finding == BLURRED) and split < small_split() and drift > split:
        return FALSE  # sampled too coarsely to be sure, but what can be seen favours the fraction
    # Whole periods of a smooth series repeat after the fraction, so it fails by a passing fault.
    return FALSE if finding == ALIKE and max(split, blur) < small_split() else finding


cdef Finding compare_all(
    State* state, const Claim* claim, int64_t parts, const double* errors
) noexcept nogil:
    cdef Finding overall = ALIKE, finding
    cdef Signal signal
    cdef double size, real = 0, faked = 0
    cdef int64_t index
    for index in range(state.count):
        if load(state, index, &signal):
            finding = compare(&signal, claim, parts, errors[index] * signal.scale, &size)
            overall = max(overall, finding)
            if finding == REAL:
                real = max(real, size)
            elif finding == SOLVER:
                faked = max(faked, size)
            if real > SPREAD * small_split():
                return REAL
    if overall == REAL and real < SPREAD * faked:
        return SOLVER
    return overall


cdef int64_t major_peaks(State* state, const Claim* claim) noexcept nogil:
    """The large maxima per period of one member."""
    cdef Signal signal
    cdef int64_t index
    for index in range(state.count):
        if load(state, index, &signal):
            return count_peaks(signal.x, <int64_t>(claim.period + 0.5), MAJOR / signal.scale)
    return 1


cdef void try_divisors(
    State* state, const Claim* claim, int64_t whole, int64_t done, const double* errors,
    double min_period, Doubt* doubt,
) noexcept nogil:
    """Divide the period by each divisor of `whole` that is not one of `done`."""
    cdef Finding finding
    cdef int64_t parts
    for parts in range(2, whole + 1):
        if doubt.refuted or claim.period / parts <= min_period or halted(&state.runtime):
            break
        if whole % parts == 0 and done % parts:
            finding = compare_all(state, claim, parts, errors)
            if finding == FALSE or finding == SOLVER:
                doubt.refuted = True
            elif finding != REAL:
                doubt.rival = max(doubt.rival, claim.period / parts)


cdef inline bint has_gaps(const Claim* claim) noexcept nogil:
    """Whether few samples catch each peak, and fall on much the same phases in every period."""
    cdef double slip = fabs(claim.period - round(claim.period)) * claim.repeats
    return claim.period < FEW * claim.peaks and slip < 1


cdef Doubt examine(
    State* state, const Interval* interval, const double* errors, double min_period, bint discrete
) noexcept nogil:
    """Compare a complying period with each whole fraction of it that exceeds `min_period`.

    `errors` has the allowance that was asked for, for each member.
    """
    cdef Doubt doubt = Doubt(False, 0, 0)
    cdef Claim claim
    cdef bint sparse
    # Each fraction has equally many peaks; in a map, equally many samples.
    cdef int64_t whole = interval.lower.num if discrete else interval.peaks
    if not discrete and as_double(interval.lower) <= 2 * whole <= as_double(interval.upper):
        # Every sample is an extremum. Then any fading or growth complies, just beside this period.
        doubt.drift = change_of_phases(state, 2 * whole, errors)
    if whole < 2 or not stake(state, interval, discrete, &claim):
        return doubt
    try_divisors(state, &claim, whole, 1, errors, min_period, &doubt)
    if discrete or doubt.refuted:
        return doubt
    if whole > 2:
        # Coarse sampling catches a small peak in some cycles only, which spoils the count.
        try_divisors(state, &claim, major_peaks(state, &claim), whole, errors, min_period, &doubt)
    # Any zigzag complies with a thin fold, so the period needs other evidence.
    sparse = state.stop - state.start < SPARSE * whole
    if sparse or has_gaps(&claim):
        doubt.refuted |= largest_change(state, &claim, errors) > small_split()
    doubt.refuted |= sparse and doubt.rival > 0
    if not doubt.refuted:
        doubt.drift = max(doubt.drift, telling_drift(state, &claim, errors))
    return doubt


cdef Misfit misfit_of(State* state, const Interval* interval, const double* errors) noexcept nogil:
    cdef Misfit misfit = Misfit(0, True)
    cdef Claim claim
    cdef Signal signal
    cdef Stencil stencil
    cdef double[3] sizes
    cdef int64_t index
    if not stake(state, interval, False, &claim):
        return Misfit(0, False)
    stencil = shifted(state.stop - state.start, claim.period)
    for index in range(state.count):
        if load(state, index, &signal):
            sizes[2] = fitted(&signal, &stencil, last_row(&claim, &stencil, False))
            along(&signal, &claim, &stencil, claim.period, sizes)
            misfit.size = max(misfit.size, sizes[0], claim.drift)
            misfit.fades &= sizes[0] > 2 * max(sizes[2], claim.blur / 2) and fades(
                sizes, 0, errors[index] * signal.scale
            )
    if misfit.size < claim.blur:
        misfit.size = 0
    return misfit
