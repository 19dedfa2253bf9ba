# Measure scatter and split on the fold.
#
# Interpolation errs at sharp features, and the fold is sampled more finely than the series.


cdef enum:
    LEVELS = 22  # of blur, each a quarter of the one before, down to rounding


# The errors of predicting samples by their own phase in the fold, and by the phase a fraction on.
cdef struct Residuals:
    double count
    double scatter, split, blur
    double overlap  # the mean product of scatter and split


cdef struct Survey:
    Residuals all
    Residuals smooth  # over the half of the samples at which the fold is smoothest
    int64_t clear  # samples at which the split is beyond scatter and blur
    double age  # the mean lag of the samples that predict their own phase


# What Residuals are made from.
cdef struct Sums:
    Mismatch scatter, split
    double blur, overlap


cdef void merge_sums(Sums* total, const Sums* part) noexcept nogil:
    merge(&total.scatter, &part.scatter)
    merge(&total.split, &part.split)
    total.blur += part.blur
    total.overlap += part.overlap


cdef inline int64_t level_of(double blur) noexcept nogil:
    """Read the exponent directly, as `frexp` would take much of a survey's time."""
    cdef int64_t bits
    memcpy(&bits, &blur, sizeof(double))
    return max(0, min((1022 - (bits >> 52)) // 2, LEVELS - 1))


cdef Residuals residuals_of(const Sums* sums) noexcept nogil:
    cdef double count = max(sums.split.count, 1.0)
    return Residuals(
        sums.split.count, least_rms(&sums.scatter), least_rms(&sums.split), sqrt(sums.blur / count),
        sums.overlap / count,
    )


cdef void settle(const Signal* signal, Candidate* candidate) noexcept nogil:
    """Move the period, within its interval, to where the fold predicts the last row best."""
    cdef Stencil own
    cdef Mismatch mismatch
    cdef bint at_end
    for _ in range(2):
        own = folded(signal.n, candidate.period, candidate.repeats, 0)
        mismatch = measure(signal, &own, Row(signal.n - candidate.row, signal.n, True))
        move_period(candidate, best_shift(&mismatch, JITTER))
    at_end = not candidate.lower < candidate.period < candidate.upper
    if at_end and least_rms(&mismatch) > TINY_SPLIT:
        # Jumps have misled the fit. At an end of the interval, one phase has samples of both sides.
        candidate.period = (candidate.lower + candidate.upper) / 2


cdef Survey survey_of(
    const Signal* signal, const Candidate* candidate, int64_t parts
) noexcept nogil:
    """Go through the last row. Both residuals are scaled to give white noise the same size."""
    cdef Survey survey
    cdef double period = candidate.period
    cdef Stencil own = folded(signal.n, period, candidate.repeats, 0)
    cdef Stencil other = folded(signal.n, period, candidate.repeats, period / parts)
    cdef Sums[LEVELS] levels
    cdef Sums total
    cdef Sums* level
    cdef double[BLOCK] owns, own_drifts, own_blurs, others, other_drifts, other_blurs
    cdef int64_t first = max(signal.n - candidate.row, own.first, other.first), block = first
    cdef int64_t stop = min(own.stop, other.stop)
    cdef double own_scale = 1 / noise_gain(&own), other_scale = 1 / noise_gain(&other)
    cdef double value, scatter, split
    cdef int count, i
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
            level = &levels[level_of(fabs(own_blurs[i]) + fabs(other_blurs[i]) + ROUNDING)]
            add(&level.scatter, scatter, own_scale * own_drifts[i])
            add(&level.split, split, other_scale * other_drifts[i])
            level.overlap += scatter * split
            level.blur += (other_scale * other_blurs[i]) ** 2
            survey.clear += fabs(split) > max(fabs(scatter), fabs(other_blurs[i]), ROUNDING)
        block += BLOCK
    for i in range(NODES):
        survey.age += own.weights[i] * own.lags[i]
    memset(&total, 0, sizeof(Sums))
    for i in range(LEVELS - 1, -1, -1):
        merge_sums(&total, &levels[i])
        if survey.smooth.count == 0 and 2 * total.split.count >= stop - first:
            survey.smooth = residuals_of(&total)
    survey.all = residuals_of(&total)
    return survey


cdef bint stands_out(const Residuals* residuals, double small_margin, double sharp) noexcept nogil:
    """Whether the split is beyond the scatter, and `sharp` times what interpolation may miss."""
    cdef double margin = CLEARLY if residuals.split > SMALL_SPLIT else small_margin
    return residuals.split > max(margin * max(residuals.scatter, ROUNDING), sharp * residuals.blur)
