"""Look closely at a split that is small, or in a series too rough to interpolate.

Two things can fake a split. Interpolation errs at sharp features, so here it works on the fold,
which is sampled more finely than the series. And an adaptive solver's steps can lock to a multiple
of the period, so that its error repeats. That error has a kink at every step, whereas a split that
the dynamics make is about as smooth as the signal.
"""

from libc.math cimport ceil, fabs, frexp, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memset

from .mismatch cimport BLOCK, Mismatch, Row, Stencil
from .mismatch cimport add, best_shift, folded, least_rms, measure, noise_gain, predict
from .runtime cimport halted


cdef enum:
    ORDER = 6  # of the differences that measure roughness
    POINTS_PER_PEAK = 128  # at most, so that roughness does not depend on fine sampling
    LEAST_NOISY = 100  # samples, to tell large noise from jumps
    LEVELS = 22  # of blur, each a quarter of the one before, down to rounding

# Ratios of split to scatter.
cdef double NO_SPLIT = 1.5
cdef double FAINT_SPLIT = 2.5
cdef double REAL_SPLIT = 4
cdef double REAL_SMALL_SPLIT = 8
cdef double REAL_TINY_SPLIT = 50
cdef double REAL_SPLIT_SEEN_TWICE = 1000  # if small; weak chaos can shadow a long orbit that well
cdef double EXACT = 1e6  # so large that it counts even where jumps blur the split
cdef double MOST_LUCK = 250  # because the scatter here includes the error of interpolation
cdef double RARE_EVENT = 10  # of their largest values

cdef double MOST_NOISE = 0.03  # more scatter than this is rather from interpolating jumps
cdef double MOST_EVEN_NOISE = 0.06  # if it also reaches the calm samples, which jumps leave alone
cdef double EVEN = 0.5  # their least share of the scatter for that

# The size of a split's differences, over its own: 30 for white noise, and 1e-6 for a sine with 60
# points a period.
cdef double JAGGED = 0.02
cdef double WHITE = 20
cdef double BROADBAND = 2.2  # growth with two more orders of difference: 3.7 for white noise
cdef double LOCKED = 3  # the split's differences over the scatter's, if they repeat
cdef double MANY_KINKS = 4.1  # rough points per peak; one jump makes 4.06
# Roughness of the split over that of the signal. A shift in time makes it up to about 10.
cdef double ROUGHER = 2
cdef double MUCH_ROUGHER = 20
cdef double FOREIGN = 100  # with few kinks, rather a jump on a smooth signal


# Sums over a sequence and its differences.
cdef struct Texture:
    double previous[ORDER + 2]
    int64_t count
    double values, squares
    double differences, difference_squares  # of order ORDER
    double higher_squares  # two orders more


# The errors of predicting samples by their own phase in the fold, and by the phase a fraction on.
cdef struct Errors:
    Mismatch scatter, split
    double blur  # the sum of squares, for the split


cdef struct Survey:
    Errors all
    Errors calm  # over the half of the samples at which the fold is smoothest
    Texture signal, scatter, split
    double largest_split
    double largest_other  # scatter or blur


cdef inline void observe(Texture* texture, double value) noexcept nogil:
    cdef double difference = value
    cdef bint complete = texture.count >= ORDER + 2
    cdef int order
    for order in range(ORDER + 2):
        if order == ORDER and complete:
            texture.differences += fabs(difference)
            texture.difference_squares += difference * difference
        texture.previous[order], difference = difference, difference - texture.previous[order]
    if complete:
        texture.higher_squares += difference * difference
    texture.values += value
    texture.squares += value * value
    texture.count += 1


cdef inline double roughness(const Texture* texture) noexcept nogil:
    return sqrt(texture.difference_squares / texture.squares)


cdef void merge(Mismatch* total, const Mismatch* part) noexcept nogil:
    total.count += part.count
    total.squares += part.squares
    total.products += part.products
    total.drifts += part.drifts


cdef void merge_errors(Errors* total, const Errors* part) noexcept nogil:
    merge(&total.scatter, &part.scatter)
    merge(&total.split, &part.split)
    total.blur += part.blur


cdef Survey survey_of(const Signal* signal, const Claim* claim, int64_t parts) noexcept nogil:
    """Go through the last row. Errors are scaled so that white noise gives both the same size."""
    cdef Survey survey
    cdef Stencil own = folded(signal.n, claim.period, claim.repeats, 0)
    cdef Stencil other = folded(signal.n, claim.period, claim.repeats, claim.period / parts)
    cdef Errors[LEVELS] levels
    cdef Errors* level
    cdef double[BLOCK] owns, own_drifts, own_blurs, others, other_drifts, other_blurs
    cdef int64_t block = max(signal.n - claim.row, own.first, other.first), due = block
    cdef int64_t stop = min(own.stop, other.stop)
    cdef int64_t stride = <int64_t>ceil(claim.period / claim.peaks / POINTS_PER_PEAK)
    cdef double own_scale = 1 / noise_gain(&own), other_scale = 1 / noise_gain(&other)
    cdef double value, scatter, split, origin = signal.scale * signal.x[signal.n - 1]
    cdef int count, i, exponent
    memset(&survey, 0, sizeof(Survey))
    memset(levels, 0, sizeof(levels))
    while block < stop and not halted(signal.runtime):
        count = min(<int64_t>BLOCK, stop - block)
        predict(signal, own.lags, own.weights, block, count, owns)
        predict(signal, own.lags, own.drift, block, count, own_drifts)
        predict(signal, own.lags, own.blur, block, count, own_blurs)
        predict(signal, other.lags, other.weights, block, count, others)
        predict(signal, other.lags, other.drift, block, count, other_drifts)
        predict(signal, other.lags, other.blur, block, count, other_blurs)
        for i in range(count):
            value = signal.scale * signal.x[block + i]
            scatter, split = own_scale * (owns[i] - value), other_scale * (others[i] - value)
            frexp(fabs(own_blurs[i]) + fabs(other_blurs[i]) + rounding(), &exponent)
            level = &levels[max(0, min(-exponent // 2, LEVELS - 1))]
            add(&level.scatter, scatter, own_scale * own_drifts[i])
            add(&level.split, split, other_scale * other_drifts[i])
            level.blur += (other_scale * other_blurs[i]) ** 2
            survey.largest_split = max(survey.largest_split, fabs(split))
            survey.largest_other = max(
                survey.largest_other, fabs(scatter), other_scale * fabs(other_blurs[i]) / 4
            )
            if block + i == due:
                observe(&survey.signal, value - origin)
                observe(&survey.scatter, scatter)
                observe(&survey.split, split)
                due += stride
        block += BLOCK
    survey.signal.squares -= survey.signal.values ** 2 / max(survey.signal.count, 1)
    for i in range(LEVELS):
        merge_errors(&survey.all, &levels[i])
    for i in range(LEVELS - 1, -1, -1):
        if 2 * survey.calm.split.count < survey.all.split.count:
            merge_errors(&survey.calm, &levels[i])
    return survey


cdef inline double blur_of(const Errors* errors) noexcept nogil:
    return sqrt(errors.blur / max(errors.split.count, 1.0))


cdef bint stands_out(const Errors* errors, double small_margin) noexcept nogil:
    """Whether the split is beyond the scatter, and beyond what interpolation could get wrong."""
    cdef double split = least_rms(&errors.split), scatter = least_rms(&errors.scatter)
    cdef double margin = REAL_SPLIT if split > small_split() else small_margin
    return split > max(margin * max(scatter, rounding()), 2 * blur_of(errors))


cdef bint made_by_solver(const Survey* survey, const Claim* claim) noexcept nogil:
    """Whether a small split is as jagged as a solver's error."""
    cdef const Texture* texture = &survey.split
    cdef double split = least_rms(&survey.all.split), excess, kinks
    cdef double jagged = JAGGED if split > tiny_split() else JAGGED / 10
    if not (
        split < small_split()
        and survey.signal.difference_squares > 0 and survey.signal.squares > 0
        and texture.difference_squares > jagged ** 2 * texture.squares
        and texture.higher_squares > BROADBAND ** 2 * texture.difference_squares
    ):
        return False
    if texture.difference_squares < LOCKED ** 2 * survey.scatter.difference_squares:
        return split < min(tiny_split(), REAL_TINY_SPLIT * least_rms(&survey.all.scatter))
    excess = roughness(texture) / roughness(&survey.signal)
    kinks = texture.differences ** 2 / texture.difference_squares
    kinks *= claim.period / claim.peaks / survey.all.split.count
    if excess > MUCH_ROUGHER and kinks > MANY_KINKS:
        return True
    return excess > ROUGHER and split < tiny_split() / (1 if excess < FOREIGN else 10)


cdef bint smooth_in_noise(const Survey* survey, double margin) noexcept nogil:
    """Whether the split is a smooth curve under white noise or rounding, which cannot fake one."""
    return (
        survey.scatter.difference_squares > WHITE ** 2 * survey.scatter.squares
        and survey.split.difference_squares < NO_SPLIT ** 2 * survey.scatter.difference_squares
        and least_rms(&survey.all.split) > tiny_split() / 2
        and least_rms(&survey.all.split) > margin * least_rms(&survey.all.scatter)
        and least_rms(&survey.calm.split) > margin * least_rms(&survey.calm.scatter)
    )


cdef bint is_noise(const Survey* survey, double error) noexcept nogil:
    """Whether a split that does not stand out is shown to be of a piece with the scatter."""
    cdef double split = least_rms(&survey.all.split), scatter = least_rms(&survey.all.scatter)
    cdef double calm_scatter = least_rms(&survey.calm.scatter)
    if split < small_split() and (
        split < small_split() / 4 or calm_scatter > REAL_SPLIT * blur_of(&survey.calm)
    ):
        return True
    if scatter < max(small_split() / 2, error):
        return split < FAINT_SPLIT * scatter
    if split >= NO_SPLIT * scatter or least_rms(&survey.calm.split) >= NO_SPLIT * calm_scatter:
        return False
    if calm_scatter > EVEN * scatter:
        return scatter < MOST_EVEN_NOISE
    return scatter < MOST_NOISE and survey.all.split.count >= LEAST_NOISY


cdef Finding compare_on_fold(
    const Signal* signal, Claim claim, int64_t parts, double error, double* size
) noexcept nogil:
    """What a member says about the period over `parts`, and the `size` of its split.

    Its samples may be off by `error`.
    """
    cdef Stencil own
    cdef Mismatch mismatch
    cdef Survey survey
    cdef double step, margin = max(REAL_SMALL_SPLIT, min(luck(&claim, parts), MOST_LUCK))
    cdef double least_event = small_split()
    cdef bint exact
    for _ in range(2):
        own = folded(signal.n, claim.period, claim.repeats, 0)
        mismatch = measure(signal, &own, Row(signal.n - claim.row, signal.n, True))
        step = best_shift(&mismatch, 0.5) / claim.repeats
        claim.period = max(claim.lower, min(claim.upper, claim.period + step))
    if not claim.lower < claim.period < claim.upper and least_rms(&mismatch) > tiny_split():
        # Jumps have misled the fit. At an end of the interval, one phase has samples of both sides.
        claim.period = (claim.lower + claim.upper) / 2
    survey = survey_of(signal, &claim, parts)
    size[0], exact = least_rms(&survey.all.split), least_rms(&survey.calm.scatter) < 10 * rounding()
    if signal.n < 3 * claim.period:
        margin, least_event = REAL_SPLIT_SEEN_TWICE, 10 * small_split()
    elif smooth_in_noise(&survey, luck(&claim, parts)):
        return REAL

    # A few jumps can swamp both sums, hence the calm samples.
    if stands_out(&survey.all, margin) or stands_out(&survey.calm, margin):
        return SOLVER if not exact and made_by_solver(&survey, &claim) else REAL
    if survey.largest_split > max(RARE_EVENT * survey.largest_other, least_event):
        return REAL
    if least_rms(&survey.calm.split) > max(tiny_split(), EXACT * least_rms(&survey.calm.scatter)):
        return REAL
    if not exact and is_noise(&survey, error):
        return FALSE
    return BLURRED if size[0] > small_split() else ALIKE
