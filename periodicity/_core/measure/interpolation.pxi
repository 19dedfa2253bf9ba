# Values, extrema and crossings between the samples, each with an estimate of its error.
#
# The polynomial is used only where the samples' steps are `resolved` times their roughness. At a
# spike, a jump or in noise, the samples themselves are the better estimate.
#
# Each of Newton's steps waits for the one before, so a group of places takes them together.

cdef enum:
    TERMS = 2 * REACH + 1


# Stirling's polynomials around some samples, each less the value there.
cdef struct Polynomials:
    int count
    double samples[TERMS][GROUP]  # the one in the middle is at REACH
    double terms[TERMS][GROUP]
    # The highest differences, scaled to the deviation of white noise that would give them. That is
    # about a third of a jump, and far below the error of any solver for a smooth signal.
    double roughness[GROUP]


cdef struct Local:
    double value, slope, half_curvature


cdef inline void add_place(Polynomials* group, Series series, int64_t sample) noexcept nogil:
    cdef int i
    for i in range(TERMS):
        group.samples[i][checked(group.count, GROUP)] = series.x[
            checked(sample - REACH + i, series.n)
        ]
    group.count += 1


cdef inline double beside(const Polynomials* group, int k, int offset) noexcept nogil:
    return group.samples[REACH + offset][k]


cdef inline void fit_polynomials(Polynomials* group) noexcept nogil:
    cdef double[REACH + 1] even, odd
    cdef double d1, d2, d3, d4, d5, d6, d7, d8, before, after
    cdef int i, k
    for k in range(group.count):
        for i in range(1, REACH + 1):
            before, after = beside(group, k, -i), beside(group, k, i)
            even[i] = (after - beside(group, k, 0)) + (before - beside(group, k, 0))
            odd[i] = (after - before) / 2
        d1, d2 = odd[1], even[1]
        d3, d4 = odd[2] - 2 * odd[1], even[2] - 4 * even[1]
        d5, d6 = odd[3] - 4 * odd[2] + 5 * odd[1], even[3] - 6 * even[2] + 15 * even[1]
        d7 = odd[4] - 6 * odd[3] + 14 * odd[2] - 14 * odd[1]
        d8 = even[4] - 8 * even[3] + 28 * even[2] - 56 * even[1]
        group.terms[0][k] = 0
        group.terms[1][k] = d1 - d3 * (1.0 / 6) + d5 * (1.0 / 30) - d7 * (1.0 / 140)
        group.terms[2][k] = d2 / 2 - d4 * (1.0 / 24) + d6 * (1.0 / 180) - d8 * (1.0 / 1120)
        group.terms[3][k] = d3 * (1.0 / 6) - d5 * (1.0 / 24) + d7 * (7.0 / 720)
        group.terms[4][k] = d4 * (1.0 / 24) - d6 * (1.0 / 144) + d8 * (7.0 / 5760)
        group.terms[5][k] = d5 * (1.0 / 120) - d7 * (1.0 / 360)
        group.terms[6][k] = d6 * (1.0 / 720) - d8 * (1.0 / 2880)
        group.terms[7][k] = d7 * (1.0 / 5040)
        group.terms[8][k] = d8 * (1.0 / 40320)
        group.roughness[k] = max(fabs(d8) * (1.0 / 113), fabs(d7) * (1.0 / 60))


cdef inline Local evaluate(const Polynomials* group, int k, double s) noexcept nogil:
    """The terms are summed in pairs, since each of Horner's steps would wait for the one before."""
    cdef double[TERMS] c
    cdef double s2 = s * s, s4 = s2 * s2, value, slope, half_curvature
    cdef int i
    for i in range(TERMS):
        c[i] = group.terms[i][k]
    value = (c[0] + c[1] * s) + s2 * (c[2] + c[3] * s)
    value += s4 * ((c[4] + c[5] * s) + s2 * (c[6] + c[7] * s) + s4 * c[8])
    slope = (c[1] + 2 * c[2] * s) + s2 * (3 * c[3] + 4 * c[4] * s)
    slope += s4 * ((5 * c[5] + 6 * c[6] * s) + s2 * (7 * c[7] + 8 * c[8] * s))
    half_curvature = (c[2] + 3 * c[3] * s) + s2 * (6 * c[4] + 10 * c[5] * s)
    half_curvature += s4 * ((15 * c[6] + 21 * c[7] * s) + s2 * 28 * c[8])
    return Local(value, slope, half_curvature)


cdef inline bint has_room(Series series, int64_t sample) noexcept nogil:
    return REACH <= sample < series.n - REACH


cdef Estimate value_at(Series series, double time) noexcept nogil:
    cdef int64_t sample = <int64_t>rint(time)
    cdef const double* x = series.x
    cdef Polynomials one
    if sample == time or not has_room(series, sample):
        sample = checked(min(<int64_t>time, series.n - 2), series.n - 1)
        return Estimate(x[sample] + (time - sample) * (x[sample + 1] - x[sample]), 0)
    one.count = 0
    add_place(&one, series, sample)
    fit_polynomials(&one)
    return Estimate(x[sample] + evaluate(&one, 0, time - sample).value, one.roughness[0])


cdef void refine_extrema(
    Polynomials* group, double resolved, Estimate* extrema, double* shifts
) noexcept nogil:
    """The values of the extrema at a group's places, and how far from those places they lie."""
    cdef double[GROUP] s, gains
    cdef double step, top, left, right, flatter_side
    cdef Local local
    cdef int k
    fit_polynomials(group)
    for k in range(group.count):
        s[k] = max(-1, min(-group.terms[1][k] / (2 * group.terms[2][k]), 1))
    for _ in range(2):  # Newton's steps. The value moves along the parabola that they assume
        for k in range(group.count):
            local = evaluate(group, k, s[k])
            step = max(-1, min(s[k] - local.slope / (2 * local.half_curvature), 1)) - s[k]
            s[k] += step
            gains[k] = local.value + step * (local.slope + step * local.half_curvature)
    for k in range(group.count):
        left, top, right = beside(group, k, -1), beside(group, k, 0), beside(group, k, 1)
        flatter_side = min(
            fabs(top - left) + fabs(left - beside(group, k, -2)),
            fabs(top - right) + fabs(right - beside(group, k, 2)),
        )
        extrema[k], shifts[k] = Estimate(top, group.roughness[k]), 0
        if not resolved * group.roughness[k] < flatter_side:
            extrema[k].error = min(group.roughness[k], flatter_side)
        elif gains[k] * (top - left + top - right) >= 0:
            extrema[k].value, shifts[k] = top + gains[k], s[k]


cdef Estimate extremum_at(
    Series series, int64_t sample, double resolved, double* time
) noexcept nogil:
    cdef Estimate extremum = Estimate(series.x[checked(sample, series.n)], 0)
    cdef Polynomials one
    cdef double shift = 0
    if has_room(series, sample):
        one.count = 0
        add_place(&one, series, sample)
        refine_extrema(&one, resolved, &extremum, &shift)
    time[0] = sample + shift
    return extremum


cdef void find_crossings(
    Polynomials* group, const double* levels, double resolved, Estimate* shifts
) noexcept nogil:
    """How long after each place the series passes its level. Of a jump, only the step is known."""
    cdef double[GROUP] s, rises, errors
    cdef double step, excess, better
    cdef Local local
    cdef int k
    fit_polynomials(group)
    for k in range(group.count):
        step, rises[k] = beside(group, k, 1) - beside(group, k, 0), levels[k] - beside(group, k, 0)
        s[k], errors[k] = max(0, min(rises[k] / step, 1)), group.roughness[k] / fabs(step)
    for _ in range(2):  # Halley's steps
        for k in range(group.count):
            local = evaluate(group, k, s[k])
            excess = local.value - rises[k]
            better = s[k] - excess * local.slope / (
                local.slope ** 2 - excess * local.half_curvature
            )
            s[k] = max(0, min(better, 1)) if resolved * errors[k] < 1 else s[k]
    for k in range(group.count):
        shifts[k] = Estimate(s[k], errors[k])
