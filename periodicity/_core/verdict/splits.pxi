# Whether a split is real. Rows of the series decide the plain cases. The fold, which is sampled
# more finely, decides if the split is small or the series too rough to interpolate.


# What one member says about one fraction of the period. The member that ranks highest decides.
cpdef enum Finding:
    ALIKE  # it shows no difference between them, but cannot rule a small one out
    FALSE  # the period is no better
    BLURRED  # as ALIKE, but with room for a large difference
    SOLVER  # the period is better, but only for the solver's error
    REAL  # the period is better


cdef double plain_split(const Survey* survey, double small_margin, double sharp) noexcept nogil:
    """The size of a split that stands out, or 0. A few jumps can swamp all but the smooth half."""
    if stands_out(&survey.all, small_margin, sharp):
        return survey.all.split
    return survey.smooth.split if stands_out(&survey.smooth, small_margin, sharp) else 0


cdef bint rises_above_noise(
    const Signal* signal, const Candidate* candidate, int64_t parts, const Survey* survey
) noexcept nogil:
    """Whether the split is a smooth curve under white noise or rounding, which cannot fake one."""
    cdef double margin = chance_gain(candidate, parts), split = survey.all.split
    return (
        split > max(TINY_SPLIT, margin * survey.all.scatter)
        and survey.smooth.split > margin * survey.smooth.scatter
        and smooth_in_noise(signal, candidate, parts)
        and (split > SMALL_SPLIT or not made_by_solver(signal, candidate, parts, split))
    )


cdef Finding cause(
    const Signal* signal, const Candidate* candidate, int64_t parts, const Survey* survey,
    double split,
) noexcept nogil:
    """Whether a split that stands out with that size is a transient's, a solver's or real."""
    if split > TINY_SPLIT and survey.smooth.scatter < ROUNDING:
        return REAL  # only a formula repeats so exactly
    if fades_on_fold(signal[0], candidate[0], parts, survey):
        return FALSE
    if survey.all.split < min(TINY_SPLIT, OVERWHELMING * survey.all.scatter):
        return SOLVER
    if survey.all.split < SMALL_SPLIT and made_by_solver(signal, candidate, parts, split):
        return SOLVER
    return REAL


cdef bint is_noise(const Survey* survey, const Candidate* candidate, double error) noexcept nogil:
    """Whether a split that does not stand out is shown to be of a piece with the scatter."""
    cdef double split = survey.all.split, scatter = survey.all.scatter
    cdef double large = CLEARLY * SMALL_SPLIT
    cdef const Residuals* smooth = &survey.smooth
    if smooth.scatter < ROUNDING:
        return False  # there is no noise, and all the scatter is from interpolating jumps
    if split < SMALL_SPLIT / CLEARLY:
        return True
    if split < SMALL_SPLIT and smooth.scatter > CLEARLY * smooth.blur:
        return True  # the scatter is the series' own, and not from interpolation
    if (
        is_coarse(candidate) and split < large
        and error + TINY_SPLIT < smooth.scatter < SMALL_SPLIT
    ):
        return True  # slow growth or modulation, which so coarse a fold lets pass
    return (
        scatter < max(large, error) and split < CLEARLY * scatter
        and smooth.split < CLEARLY * smooth.scatter
    )


cdef Finding judge_on_fold(
    const Signal* signal, Candidate candidate, int64_t parts, double* size
) noexcept nogil:
    cdef Survey survey
    cdef bint seen_twice = signal.n < LEAST_REPEATS * candidate.period
    cdef double margin = max(REAL_SMALL_SPLIT, min(chance_gain(&candidate, parts), MOST_CHANCE))
    cdef double split
    settle(signal, &candidate)
    survey = survey_of(signal, &candidate, parts)
    size[0] = survey.all.split
    split = plain_split(&survey, OVERWHELMING if seen_twice else margin, BEYOND)
    if split > 0:
        if survey.smooth.scatter < ROUNDING:
            return REAL
        return cause(signal, &candidate, parts, &survey, split)
    if not seen_twice and rises_above_noise(signal, &candidate, parts, &survey):
        return REAL
    if survey.smooth.split > max(TINY_SPLIT, OVERWHELMING * survey.smooth.scatter):
        return REAL  # even if jumps blur it
    if is_noise(&survey, &candidate, signal.error):
        return FALSE
    return BLURRED if survey.all.split > SMALL_SPLIT else ALIKE


cdef Finding judge_split(
    const Signal* signal, const Candidate* candidate, int64_t parts, double* size
) noexcept nogil:
    """What a member says about the period over `parts`, and the `size` of its split."""
    cdef double fraction = candidate.period / parts, chance = chance_gain(candidate, parts)
    cdef double[3] splits, scatters
    cdef double split = mismatch_at_end(signal, candidate, fraction, True), scatter, drift
    cdef double blur = ROUNDING
    cdef Finding finding
    size[0] = split
    # Most true splits are so far beyond the drift that they can neither fade nor be chance.
    if split > max(SMALL_SPLIT, max(CLEARLY / FADING, chance) * candidate.drift, candidate.blur):
        return REAL

    if not candidate.discrete:
        blur += blur_of(signal, candidate, False)
    split = mismatch_along(signal, candidate, fraction, splits)
    drift = drift_of(signal, candidate, False)
    if split < chance * (sqrt(max(drift * drift - blur * blur, 0.0)) - signal.error):
        return FALSE
    scatter = mismatch_along(signal, candidate, candidate.period, scatters)
    if fades(splits, max(scatter, blur / BEYOND) if blur > SMALL_SPLIT else scatter):
        return FALSE
    if max(scatter, drift) < ROUNDING:
        # The period is exact. A split that is missing from some row is a stray sample.
        return REAL if min(splits[0], splits[1], splits[2]) > CLEARLY * ROUNDING else FALSE
    if candidate.discrete:
        return REAL if split > BEYOND * scatter else FALSE
    if split > max(CLEARLY * scatter, blur, SMALL_SPLIT):
        return REAL
    if scatter > max(blur, split / CLEARLY):
        return FALSE
    finding = judge_on_fold(signal, candidate[0], parts, size)
    if (finding == ALIKE or finding == BLURRED) and split < min(SMALL_SPLIT, drift):
        return FALSE  # sampled too coarsely to be sure, but what can be seen favours the fraction
    # The rows of a smooth series repeat after the fraction, so only a few stray samples elsewhere
    # keep it from complying.
    return FALSE if finding == ALIKE and max(split, blur) < SMALL_SPLIT else finding
