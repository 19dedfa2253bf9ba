"""Look closely at a split that is small, or in a series too rough to interpolate.

Two things can fake a split. Interpolation errs at sharp features, so here it works on the fold,
which is sampled more finely than the series. And an adaptive solver's steps can lock to a multiple
of the period, so that its error repeats. That error has a kink at every step, whereas a split that
the dynamics make is about as smooth as the signal.
"""

from libc.math cimport ceil, fabs, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memset

from .mismatch cimport BLOCK, Mismatch, Row, Stencil
from .mismatch cimport best_shift, errors_of, fitted, folded, measure, noise_gain, rough
from .runtime cimport halted


cdef enum:
    ORDER = 6  # of the differences that measure roughness
    POINTS_PER_PEAK = 128  # at most, so that roughness does not depend on fine sampling
    LEAST_WINS = 5

# Ratios of split to scatter.
cdef double NO_SPLIT = 1.5
cdef double REAL_SPLIT = 4
cdef double REAL_SMALL_SPLIT = 8
cdef double REAL_TINY_SPLIT = 50

# A doubling's split grows as the root of the distance from the bifurcation, so few are this small.
cdef double TINY_SPLIT = 3e-4
# The size of a split's differences, over its own: 30 for white noise, and 1e-6 for a sine with 60
# points a period.
cdef double JAGGED = 0.04
cdef double BROADBAND = 2.2  # growth with two more orders of difference: 3.7 for white noise
cdef double MANY_KINKS = 5  # rough points per peak; one jump makes 4
# Roughness of the split over that of the signal. A shift in time makes it up to about 10.
cdef double ROUGHER = 2
cdef double MUCH_ROUGHER = 20
cdef double FOREIGN = 100


# Sums over a sequence and its differences.
cdef struct Texture:
    double previous[ORDER + 2]
    int64_t count
    double values, squares
    double differences, difference_squares  # of order ORDER
    double higher_squares  # two orders more


# The errors of predicting a row by its own phase in the fold, and by the phase a fraction on.
cdef struct Survey:
    Texture signal, scatter, split
    int64_t count
    int64_t wins  # samples at which the split stands out
    int64_t losses  # at which the scatter is larger
    int64_t clear_losses  # and not negligible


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


cdef Survey survey_of(
    const Signal* signal, const Claim* claim, const Stencil* own, const Stencil* other, double size
) noexcept nogil:
    """Go through the last row, sample by sample. The split is about `size`."""
    cdef Survey survey
    cdef Stencil sharp = rough(signal.n)
    cdef double[BLOCK] scatters, splits, blurs
    cdef int64_t block = max(signal.n - claim.row, own.first, other.first, sharp.first)
    cdef int64_t stop = min(own.stop, other.stop, sharp.stop), due = block
    cdef int64_t stride = <int64_t>ceil(claim.period / claim.peaks / POINTS_PER_PEAK)
    cdef double own_gain = noise_gain(own), other_gain = noise_gain(other), scatter, split, blur = 0
    cdef double least = max(size / 1000, rounding()), origin = signal.scale * signal.x[stop - 1]
    cdef int count, i
    memset(&survey, 0, sizeof(Survey))
    while block < stop and not halted(signal.runtime):
        count = min(<int64_t>BLOCK, stop - block)
        errors_of(signal, own, block, count, scatters)
        errors_of(signal, other, block, count, splits)
        errors_of(signal, &sharp, block, count, blurs)
        for i in range(count):
            scatter, split = fabs(scatters[i]) / own_gain, fabs(splits[i]) / other_gain
            blur = max(blur / 2, fabs(blurs[i]))  # bridges the zeros of the differences
            survey.wins += split > 10 * scatter + blur * other.gap + least
            survey.losses += scatter > max(split, least)
            survey.clear_losses += scatter > max(split, size / 20, rounding())
            if block + i == due:
                observe(&survey.signal, signal.scale * signal.x[due] - origin)
                observe(&survey.scatter, scatters[i] / own_gain)
                observe(&survey.split, splits[i] / other_gain)
                due += stride
        survey.count += count
        block += BLOCK
    survey.signal.squares -= survey.signal.values ** 2 / max(survey.signal.count, 1)
    return survey


cdef Finding weigh_small(
    const Survey* survey, const Claim* claim, double split, double scatter
) noexcept nogil:
    """Whether a small split that stands out from the scatter is more than a solver's error."""
    cdef const Texture* texture = &survey.split
    cdef double excess, kinks
    cdef bint locked
    if scatter < 10 * rounding() or not (
        survey.signal.difference_squares > 0 and survey.signal.squares > 0
        and texture.difference_squares > JAGGED ** 2 * texture.squares
        and texture.higher_squares > BROADBAND ** 2 * texture.difference_squares
    ):
        return REAL
    excess = roughness(texture) / roughness(&survey.signal)
    kinks = texture.differences ** 2 / texture.difference_squares
    kinks *= claim.period / claim.peaks / survey.count
    locked = texture.difference_squares > 3 ** 2 * survey.scatter.difference_squares
    if locked and excess > MUCH_ROUGHER and kinks > MANY_KINKS:
        return FALSE
    if split < TINY_SPLIT and (
        ROUGHER < excess < FOREIGN if locked else split < REAL_TINY_SPLIT * scatter
    ):
        return ALIKE
    return REAL


cdef Finding compare_on_fold(
    const Signal* signal, Claim claim, int64_t parts, double blur
) noexcept nogil:
    """What a member says about the period over `parts`. `blur` bounds interpolation in time."""
    cdef Stencil own, other
    cdef Mismatch mismatch
    cdef Survey survey
    cdef Row row = Row(signal.n - claim.row, signal.n, False)
    cdef double scatter, split, margin
    for _ in range(2):
        own = folded(signal.n, claim.period, claim.repeats, 0)
        mismatch = measure(signal, &own, Row(row.first, row.stop, True))
        claim.period += best_shift(&mismatch, 0.5) / claim.repeats
    own = folded(signal.n, claim.period, claim.repeats, 0)
    other = folded(signal.n, claim.period, claim.repeats, claim.period / parts)
    scatter = fitted(signal, &own, row) / noise_gain(&own)
    split = fitted(signal, &other, row) / noise_gain(&other)
    survey = survey_of(signal, &claim, &own, &other, split)

    margin = REAL_SPLIT if split > small_split() else REAL_SMALL_SPLIT
    blur = 0 if scatter < 10 * rounding() else blur * other.gap ** 2 / noise_gain(&other)
    if split > max(margin * max(scatter, rounding()), blur):
        return REAL if split > small_split() else weigh_small(&survey, &claim, split, scatter)
    # A few jumps can swamp both sums, but they cannot sway a vote.
    if survey.wins >= 8 * survey.losses + LEAST_WINS:
        return REAL
    if split < NO_SPLIT * scatter and 3 * survey.clear_losses > survey.count:
        return FALSE
    return BLURRED if split > small_split() else ALIKE
