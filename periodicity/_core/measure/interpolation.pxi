# Values, extrema and crossings between the samples, each with an estimate of its error.
#
# The polynomial is used only where the samples' steps are `resolved` times their roughness. At a
# spike, a jump or in noise, the samples themselves are the better estimate.

cdef enum:
    TERMS = 2 * REACH + 1


cdef double fit_polynomial(const double* x, double* terms) noexcept nogil:
    """Stirling's polynomial around x[0], less that value. Returns the roughness of the samples.

    That is their highest differences, scaled to the deviation of white noise that would give them.
    It is about a third of a jump, and far below the error of any solver for a smooth signal.
    """
    cdef double[REACH + 1] even, odd
    cdef double d1, d2, d3, d4, d5, d6, d7, d8
    cdef int i
    for i in range(1, REACH + 1):
        even[i], odd[i] = (x[i] - x[0]) + ((x - i)[0] - x[0]), (x[i] - (x - i)[0]) / 2
    d1, d2 = odd[1], even[1]
    d3, d4 = odd[2] - 2 * odd[1], even[2] - 4 * even[1]
    d5, d6 = odd[3] - 4 * odd[2] + 5 * odd[1], even[3] - 6 * even[2] + 15 * even[1]
    d7 = odd[4] - 6 * odd[3] + 14 * odd[2] - 14 * odd[1]
    d8 = even[4] - 8 * even[3] + 28 * even[2] - 56 * even[1]
    terms[0] = 0
    terms[1] = d1 - d3 * (1.0 / 6) + d5 * (1.0 / 30) - d7 * (1.0 / 140)
    terms[2] = d2 / 2 - d4 * (1.0 / 24) + d6 * (1.0 / 180) - d8 * (1.0 / 1120)
    terms[3] = d3 * (1.0 / 6) - d5 * (1.0 / 24) + d7 * (7.0 / 720)
    terms[4] = d4 * (1.0 / 24) - d6 * (1.0 / 144) + d8 * (7.0 / 5760)
    terms[5] = d5 * (1.0 / 120) - d7 * (1.0 / 360)
    terms[6] = d6 * (1.0 / 720) - d8 * (1.0 / 2880)
    terms[7] = d7 * (1.0 / 5040)
    terms[8] = d8 * (1.0 / 40320)
    return max(fabs(d8) * (1.0 / 113), fabs(d7) * (1.0 / 60))


cdef inline void evaluate(const double* terms, double s, double* out) noexcept nogil:
    """The polynomial's value, slope, and half its curvature.

    The terms are summed in pairs, since each of Horner's steps would wait for the one before.
    """
    cdef const double* c = terms
    cdef double s2 = s * s, s4 = s2 * s2
    out[0] = (c[0] + c[1] * s) + s2 * (c[2] + c[3] * s)
    out[0] += s4 * ((c[4] + c[5] * s) + s2 * (c[6] + c[7] * s) + s4 * c[8])
    out[1] = (c[1] + 2 * c[2] * s) + s2 * (3 * c[3] + 4 * c[4] * s)
    out[1] += s4 * ((5 * c[5] + 6 * c[6] * s) + s2 * (7 * c[7] + 8 * c[8] * s))
    out[2] = (c[2] + 3 * c[3] * s) + s2 * (6 * c[4] + 10 * c[5] * s)
    out[2] += s4 * ((15 * c[6] + 21 * c[7] * s) + s2 * 28 * c[8])


cdef inline bint has_room(Series series, int64_t sample) noexcept nogil:
    return REACH <= sample < series.n - REACH


cdef Estimate value_at(Series series, double time) noexcept nogil:
    cdef int64_t sample = <int64_t>rint(time)
    cdef const double* x = series.x
    cdef double[TERMS] terms
    cdef double[3] local
    cdef double roughness
    if sample == time or not has_room(series, sample):
        sample = checked(min(<int64_t>time, series.n - 2), series.n - 1)
        return Estimate(x[sample] + (time - sample) * (x[sample + 1] - x[sample]), 0)
    roughness = fit_polynomial(x + sample, terms)
    evaluate(terms, time - sample, local)
    return Estimate(x[sample] + local[0], roughness)


cdef Estimate extremum_at(
    Series series, int64_t sample, double resolved, double* time
) noexcept nogil:
    cdef const double* x = series.x + sample - 2
    cdef double[TERMS] terms
    cdef double[3] local
    cdef double roughness, flatter_side, s, step
    time[0] = sample
    if not has_room(series, sample):
        return Estimate(series.x[checked(sample, series.n)], 0)
    roughness = fit_polynomial(x + 2, terms)
    flatter_side = min(fabs(x[2] - x[1]) + fabs(x[1] - x[0]), fabs(x[2] - x[3]) + fabs(x[3] - x[4]))
    if not resolved * roughness < flatter_side:
        return Estimate(x[2], min(roughness, flatter_side))
    s = max(-1, min(-terms[1] / (2 * terms[2]), 1))
    for _ in range(2):  # Newton's steps. The value moves along the parabola that they assume
        evaluate(terms, s, local)
        step = max(-1, min(s - local[1] / (2 * local[2]), 1)) - s
        s += step
    local[0] += step * (local[1] + step * local[2])
    if not local[0] * (x[2] - x[1] + x[2] - x[3]) >= 0:
        return Estimate(x[2], roughness)
    time[0] += s
    return Estimate(x[2] + local[0], roughness)


cdef Estimate crossing_after(
    Series series, int64_t sample, double level, double resolved
) noexcept nogil:
    """The time at which the series passes a level. Of a jump, only the step is known."""
    cdef const double* x = series.x + checked(sample, series.n - 1)
    cdef double[TERMS] terms
    cdef double[3] local
    cdef double step = x[1] - x[0], s = max(0, min((level - x[0]) / step, 1))
    cdef double error = fit_polynomial(x, terms) / fabs(step), excess
    if resolved * error < 1:
        for _ in range(2):  # Halley's steps
            evaluate(terms, s, local)
            excess = local[0] - (level - x[0])
            s = max(0, min(s - excess * local[1] / (local[1] ** 2 - excess * local[2]), 1))
    return Estimate(sample + s, error)
