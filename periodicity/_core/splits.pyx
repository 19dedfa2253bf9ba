"""Look closely at a split that is small, or in a series too rough to interpolate."""

from libc.stdint cimport int64_t

from .claim cimport luck, rounding, small_split, tiny_split
from .survey cimport Errors, Survey, settle, survey_of
from .texture cimport made_by_solver, smooth_in_noise


cdef enum:
    LEAST_NOISY = 100  # samples, to tell large noise from jumps
    COARSE = 8  # samples to a peak
    LEAST_REPEATS = 4  # to compare two stretches of the series

# Ratios of split to scatter.
cdef double NO_SPLIT = 1.5
cdef double FAINT_SPLIT = 2.5
cdef double REAL_SPLIT = 4
cdef double REAL_SMALL_SPLIT = 8
cdef double REAL_TINY_SPLIT = 50
cdef double REAL_SPLIT_SEEN_TWICE = 1000  # if small; weak chaos can shadow a long orbit that well
cdef double CLEAN_SPLIT = 1e4  # for a tiny one that the criterion overlooks
cdef double EXACT = 1e6  # so large that it counts even where jumps blur the split
cdef double MOST_LUCK = 250  # because the scatter here includes the error of interpolation
cdef double RARE_EVENT = 10  # of their largest values

# Ratios of split to blur.
cdef double SHARP = 2
cdef double VERY_SHARP = 5  # to overrule the criterion

cdef double UNREST = 5e-4  # more scatter than this is no evidence of repeating
cdef double MOST_NOISE = 0.03  # more scatter than this is rather from interpolating jumps
cdef double MOST_EVEN_NOISE = 0.06  # if it also reaches the calm samples, which jumps leave alone
cdef double EVEN = 0.5  # their least share of the scatter for that

cdef double ALIGNED = 0.7  # the correlation at which a split's change explains the scatter
cdef double GENEROUS = 20  # how many times the blur may exceed the error that it bounds
cdef double FADING = 0.04  # the least shrinking of a split, over the series, that counts
cdef double LEVELLING = 0.75  # its pace, late over halfway, below which it levels off


cdef bint stands_out(const Errors* errors, double small_margin, double sharp) noexcept nogil:
    """Whether the split is beyond the scatter, and beyond what interpolation could get wrong."""
    cdef double margin = REAL_SPLIT if errors.split > small_split() else small_margin
    return errors.split > max(margin * max(errors.scatter, rounding()), sharp * errors.blur)


cdef double plain_split(const Survey* survey, double small_margin, double sharp) noexcept nogil:
    """The size of a split that stands out, or 0. A few jumps can swamp all samples but the calm."""
    if stands_out(&survey.all, small_margin, sharp):
        return survey.all.split
    return survey.calm.split if stands_out(&survey.calm, small_margin, sharp) else 0


cdef double shrinking(const Survey* survey) noexcept nogil:
    """The share by which the split shrinks in a sample, or 0 if that does not explain the scatter.

    Earlier repeats then err in the direction of a larger split.
    """
    cdef const Errors* calm = &survey.calm
    if (
        survey.age > 0 and stands_out(calm, REAL_SPLIT, SHARP)
        and GENEROUS * calm.scatter > calm.blur
        and -calm.overlap > ALIGNED * calm.split * calm.scatter
    ):
        return -2 * calm.overlap / calm.split ** 2 / survey.age
    return 0


cdef bint fades(Signal signal, Claim claim, int64_t parts, const Survey* survey) noexcept nogil:
    """Whether a split shrinks at the end about as fast as it did halfway."""
    cdef double late = shrinking(survey)
    cdef Survey halfway
    if claim.repeats < LEAST_REPEATS or late * signal.n < FADING:
        return False
    signal.n -= <int64_t>(claim.repeats // 2 * claim.period)
    claim.repeats -= claim.repeats // 2
    halfway = survey_of(&signal, &claim, parts)
    return late > LEVELLING * shrinking(&halfway)


cdef bint rises_above_noise(
    const Signal* signal, const Claim* claim, int64_t parts, const Survey* survey
) noexcept nogil:
    """Whether the split is a smooth curve under white noise or rounding, which cannot fake one."""
    cdef double margin = luck(claim, parts)
    return (
        survey.all.split > max(tiny_split() / 2, margin * survey.all.scatter)
        and survey.calm.split > margin * survey.calm.scatter
        and smooth_in_noise(signal, claim, parts)
        and (
            survey.all.split > small_split()
            or not made_by_solver(signal, claim, parts, survey.all.split, False)
        )
    )


cdef Finding cause(
    const Signal* signal, const Claim* claim, int64_t parts, const Survey* survey, double split
) noexcept nogil:
    """Whether a split that stands out with that size is a transient's, a solver's or real."""
    cdef bint precise = survey.calm.split > EXACT * survey.calm.scatter
    if split > tiny_split() and survey.calm.scatter < 10 * rounding():
        return REAL
    if fades(signal[0], claim[0], parts, survey):
        return FALSE
    if survey.all.split < min(tiny_split(), REAL_TINY_SPLIT * survey.all.scatter):
        return REAL if rises_above_noise(signal, claim, parts, survey) else SOLVER
    if survey.all.split < small_split() and made_by_solver(signal, claim, parts, split, precise):
        return SOLVER
    return REAL


cdef bint is_noise(const Survey* survey, const Claim* claim, double error) noexcept nogil:
    """Whether a split that does not stand out is shown to be of a piece with the scatter."""
    cdef double split = survey.all.split, scatter = survey.all.scatter
    cdef const Errors* calm = &survey.calm
    cdef bint even = calm.scatter > EVEN * scatter
    if split < small_split() and (
        split < small_split() / 4 or calm.scatter > REAL_SPLIT * calm.blur
    ):
        return True
    if (
        claim.period < COARSE * claim.peaks and even and split < MOST_EVEN_NOISE
        and error + UNREST < calm.scatter < small_split()
    ):
        return True  # slow growth or modulation, which so coarse a fold lets pass
    if scatter < max(small_split() / 2, error):
        return split < FAINT_SPLIT * scatter
    if split >= NO_SPLIT * scatter or calm.split >= NO_SPLIT * calm.scatter:
        return False
    if even:
        return scatter < MOST_EVEN_NOISE
    return scatter < MOST_NOISE and survey.all.count >= LEAST_NOISY


cdef Finding compare_on_fold(
    const Signal* signal, Claim claim, int64_t parts, double error, double* size
) noexcept nogil:
    """What a member says about the period over `parts`, and the `size` of its split.

    Its samples may be off by `error`.
    """
    cdef Survey survey
    cdef double margin = max(REAL_SMALL_SPLIT, min(luck(&claim, parts), MOST_LUCK))
    cdef bint seen_twice = signal.n < 3 * claim.period
    cdef double least_event = small_split(), split
    settle(signal, &claim)
    survey = survey_of(signal, &claim, parts)
    size[0] = survey.all.split
    if seen_twice:
        margin, least_event = REAL_SPLIT_SEEN_TWICE, 10 * small_split()
    split = plain_split(&survey, margin, SHARP)
    if split > 0:
        if survey.calm.scatter < rounding():
            return REAL
        return cause(signal, &claim, parts, &survey, split)
    if not seen_twice and rises_above_noise(signal, &claim, parts, &survey):
        return REAL
    if survey.largest_split > max(RARE_EVENT * survey.largest_other, least_event):
        return REAL
    if survey.calm.split > max(tiny_split(), EXACT * survey.calm.scatter):
        return REAL
    if survey.calm.scatter >= 10 * rounding() and is_noise(&survey, &claim, error):
        return FALSE
    return BLURRED if size[0] > small_split() else ALIKE


cdef bint alternates_on_fold(const Signal* signal, Claim claim, double error) noexcept nogil:
    """Whether the halves of a period differ so clearly that the criterion must be overruled."""
    cdef Survey survey
    cdef const Errors* calm = &survey.calm
    cdef double split
    settle(signal, &claim)
    survey = survey_of(signal, &claim, 2)
    if calm.split > max(error, SHARP * calm.blur) and rises_above_noise(signal, &claim, 2, &survey):
        return True
    split = plain_split(&survey, REAL_SMALL_SPLIT, VERY_SHARP)
    # Two jumps can cancel in the blur, but only at a few samples.
    if split <= error or 4 * survey.clear <= survey.all.count:
        return False
    if split <= tiny_split() and calm.split <= CLEAN_SPLIT * calm.scatter:
        return False
    return cause(signal, &claim, 2, &survey, split) == REAL
