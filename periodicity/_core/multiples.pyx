"""Tell a true period from a false multiple.

A long period folds few repeats, so the criterion is lax there. A series that just misses its period
often complies with a multiple. Such a period is no better than some whole fraction of it: the
series differs about as much from one period to the next (the *scatter*) as from one fraction to the
next (the *split*). All sizes here are root mean squares, as shares of the member's range.
"""

from libc.math cimport ceil, fabs, sqrt
from libc.stdint cimport int64_t

from .mismatch cimport NODES, Mismatch, Row, Signal, Stencil
from .mismatch cimport accumulate, best_shift, fitted, measure, rms, rough, shifted
from .runtime cimport halted
from .splits cimport ALIKE, FALSE, REAL, Claim, Finding, compare_on_fold, rounding, small_split
from .state cimport Member, samples_of, varies


cdef enum:
    LEAST_ROW = 64  # samples, unless the series is too short
    LEAST_COUNT = 4  # samples to compare, below which nothing can be told
    REFINEMENTS = 4

# A split is real when it is this many times the scatter. Solvers' errors are correlated from one
# cycle to the next, so they need a wider margin than noise does.
cdef double REAL_SPLIT = 4
cdef double REAL_SPLIT_IN_NOISE = 2
# On a torus some multiple d of a cycle recurs within about 1/d by chance, but hardly within 1/d**2.
cdef double CHANCE = 0.5
cdef double FADING = 0.02  # the least shrinking of a split, over the series, that counts
cdef double LEVELLING = 0.75  # the growth of 1/split**2, late over early, below which it levels off


cdef bint load(State* state, int64_t index, Signal* signal) noexcept nogil:
    cdef const Member* member = &state.members[index]
    cdef const double* x = samples_of(state, index)
    if x == NULL:
        return False
    signal.runtime, signal.x, signal.n = &state.runtime, x + state.start, state.stop - state.start
    signal.scale = min(0.5 / (member.high / 2 - member.low / 2), 1e300)
    return True


cdef inline Row last_row(const Claim* claim, const Stencil* stencil, bint thinned) noexcept nogil:
    return Row(stencil.stop - claim.row, stencil.stop, thinned)


cdef void along(
    const Signal* signal, const Claim* claim, const Stencil* stencil, double step, double* sizes
) noexcept nogil:
    """The mismatch of an early, a middle and the last row, which lie whole `step`s apart."""
    cdef int64_t spare = max(stencil.stop - stencil.first - claim.row, 0), back
    cdef double apart = <int64_t>(spare / step / 2) * step
    cdef int k
    sizes[2] = fitted(signal, stencil, last_row(claim, stencil, False))
    for k in range(2):
        back = stencil.stop - <int64_t>((2 - k) * apart + 0.5)
        sizes[k] = fitted(signal, stencil, Row(back - claim.row, back, False)) if apart else sizes[2]


cdef inline double pooled(const double* sizes) noexcept nogil:
    return sqrt((sizes[0] * sizes[0] + sizes[1] * sizes[1] + sizes[2] * sizes[2]) / 3)


cdef double change(const Signal* signal, const Claim* claim, bint thinned) noexcept nogil:
    """The mismatch between the first period and the last."""
    cdef Stencil stencil = shifted(signal.n, claim.repeats * claim.period)
    cdef Mismatch mismatch = measure(signal, &stencil, last_row(claim, &stencil, thinned))
    return rms(&mismatch, 0)


cdef void refine(State* state, Claim* claim, const Interval* interval) noexcept nogil:
    """Move the period, within its interval, to where the members together change least."""
    cdef double lower = lower_bound(interval), upper = upper_bound(interval), step
    cdef Signal signal
    cdef Stencil stencil
    cdef Mismatch mismatch
    cdef int64_t index
    for _ in range(REFINEMENTS):
        # A shift that is exactly whole would get a stencil without derivatives.
        stencil = shifted(state.stop - state.start, claim.repeats * claim.period * (1 + 1e-15))
        mismatch = Mismatch(0, 0, 0, 0)
        for index in range(state.count):
            if varies(&state.members[index]) and load(state, index, &signal):
                accumulate(&mismatch, &signal, &stencil, last_row(claim, &stencil, True))
        step = best_shift(&mismatch, claim.period / interval.peaks / 8)
        claim.period = max(lower, min(upper, claim.period + step / claim.repeats))
        if fabs(step) < 1e-3:
            break


cdef bint fades(const double* splits, double noise) noexcept nogil:
    """Whether a split is on its way to zero, as just before a period doubling.

    There a split s obeys s' = μs - s³, so 1/s² changes ever more slowly only if μ > 0, which is
    when the split stays.
    """
    cdef double early = splits[0], middle = splits[1], late = splits[2]
    if not (early - late > max(FADING * early, 1.5 * noise) and late < middle):
        return False
    return (middle / late) ** 2 - 1 > LEVELLING * (1 - (middle / early) ** 2)


cdef Finding compare(
    const Signal* signal, const Claim* claim, int64_t parts, double error
) noexcept nogil:
    """What a member, whose samples may be off by `error`, says about the period over `parts`."""
    cdef double fraction = claim.period / parts, luck = CHANCE * parts * parts * (1 + 4.0 / claim.repeats ** 2)
    cdef Stencil short = shifted(signal.n, fraction), stencil
    cdef double[3] splits, sizes
    cdef double split, scatter, blur = rounding(), drift

    # Most true periods are so much better that a glance settles it.
    split = fitted(signal, &short, last_row(claim, &short, True))
    drift = change(signal, claim, True)
    if not claim.discrete:
        stencil = rough(signal.n)
        blur += fitted(signal, &stencil, last_row(claim, &stencil, True))
    if split > max(drift * max(2 / FADING, luck), blur, small_split()):
        return REAL

    if not claim.discrete:
        along(signal, claim, &stencil, claim.period, sizes)
        blur = rounding() + pooled(sizes)
    stencil = shifted(signal.n, claim.period)
    along(signal, claim, &stencil, claim.period, sizes)
    along(signal, claim, &short, fraction, splits)
    scatter, split = pooled(sizes), pooled(splits)
    drift = change(signal, claim, False)
    if split < luck * (sqrt(max(drift * drift - blur * blur, 0.0)) - error * signal.scale):
        return FALSE
    if fades(splits, scatter):
        return FALSE
    if claim.discrete:
        return REAL if split > REAL_SPLIT_IN_NOISE * scatter else FALSE
    if split > max(REAL_SPLIT * scatter, blur, small_split()):
        return REAL
    if scatter > max(blur, split / REAL_SPLIT):
        return FALSE
    return compare_on_fold(signal, claim[0], parts, blur)


cdef Finding compare_all(
    State* state, const Claim* claim, int64_t parts, const double* errors
) noexcept nogil:
    cdef Finding finding = ALIKE
    cdef Signal signal
    cdef int64_t index
    for index in range(state.count):
        if finding != REAL and varies(&state.members[index]) and load(state, index, &signal):
            finding = max(finding, compare(&signal, claim, parts, errors[index]))
    return finding


cdef Doubt examine(
    State* state, const Interval* interval, const double* errors, double min_period, bint discrete
) noexcept nogil:
    """Compare a complying period with each whole fraction of it that exceeds `min_period`.

    `errors` has the allowance that was asked for, for each member.
    """
    cdef Doubt doubt = Doubt(False, 0)
    cdef Claim claim
    cdef Finding finding
    cdef int64_t n = state.stop - state.start, margin = 0 if discrete else NODES
    # Each fraction has equally many peaks; in a map, equally many samples.
    cdef int64_t whole = interval.lower.num if discrete else interval.peaks, factor = 1, parts
    cdef int side
    claim.period = (lower_bound(interval) + upper_bound(interval)) / 2
    if whole < 2 or n - margin - upper_bound(interval) < (1 if discrete else LEAST_COUNT):
        return doubt
    claim.discrete, claim.peaks = discrete, interval.peaks
    claim.row = <int64_t>(ceil(min(<double>LEAST_ROW, n / 4.0) / claim.period) * claim.period + 0.5)
    claim.repeats = max(<int64_t>((n - margin - claim.row) / upper_bound(interval)), 1)
    if not discrete:
        refine(state, &claim, interval)

    while factor * factor <= whole and not halted(&state.runtime):
        for side in range(0 if whole % factor else 1 if factor * factor == whole else 2):
            parts = factor if side else whole // factor
            if parts > 1 and claim.period / parts > min_period:
                finding = compare_all(state, &claim, parts, errors)
                if finding == FALSE:
                    return Doubt(True, 0)
                if finding != REAL:
                    doubt.rival = max(doubt.rival, claim.period / parts)
        factor += 1
    return doubt
