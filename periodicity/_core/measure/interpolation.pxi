# Values, extrema and crossings between the samples, each with an estimate of its error.
#
# The polynomial is used only where the samples' steps are `resolved` times their roughness. At a
# spike, a jump or in noise, the samples themselves are the better estimate.
#
# Each of Newton's steps waits for the one before, so a group of places takes them together.

cdef enum:
    TERMS = 2 * REACH + 1


# Stirling's polynomials around some samples of a series, each less the value there.
cdef struct Polynomials:
    Series series
    int64_t count
    int64_t places[GROUP]
    double terms[TERMS][GROUP]  # the first is that value, and does not count
    # The highest differences, scaled to the deviation of white noise that would give them. That is
    # about a third of a jump, and far below the error of any solver for a smooth signal.
    double roughness[GROUP]


cdef struct Local:
    Vector value, slope, half_curvature


cdef inline void add_place(Polynomials* group, int64_t sample) noexcept nogil:
    checked(sample - REACH, group.series.n - 2 * REACH)
    group.places[checked(group.count, GROUP)] = sample
    group.places[group.count | (WIDTH - 1)] = sample  # so that the last vector is full
    group.count += 1


cdef inline Vector beside(const Polynomials* group, int64_t k, int offset) noexcept nogil:
    return gather(group.series.x + offset, group.places + k)


cdef inline Vector within(double low, Vector values, double high) noexcept nogil:
    return greater(all_of(low), lesser(values, all_of(high)))


cdef void fit_polynomials(Polynomials* group) noexcept nogil:
    cdef Vector[REACH + 1] even, odd
    cdef Vector d1, d2, d3, d4, d5, d6, d7, d8, before, middle, after
    cdef int64_t k
    cdef int i
    for k from 0 <= k < group.count by WIDTH:
        middle = beside(group, k, 0)
        for i in range(1, REACH + 1):
            before, after = beside(group, k, -i), beside(group, k, i)
            even[i], odd[i] = (after - middle) + (before - middle), (after - before) / 2
        d1, d2 = odd[1], even[1]
        d3, d4 = odd[2] - 2 * odd[1], even[2] - 4 * even[1]
        d5, d6 = odd[3] - 4 * odd[2] + 5 * odd[1], even[3] - 6 * even[2] + 15 * even[1]
        d7 = odd[4] - 6 * odd[3] + 14 * odd[2] - 14 * odd[1]
        d8 = even[4] - 8 * even[3] + 28 * even[2] - 56 * even[1]
        store(&group.terms[0][k], middle)
        store(&group.terms[1][k], d1 - d3 * (1.0 / 6) + d5 * (1.0 / 30) - d7 * (1.0 / 140))
        store(&group.terms[2][k], d2 / 2 - d4 * (1.0 / 24) + d6 * (1.0 / 180) - d8 * (1.0 / 1120))
        store(&group.terms[3][k], d3 * (1.0 / 6) - d5 * (1.0 / 24) + d7 * (7.0 / 720))
        store(&group.terms[4][k], d4 * (1.0 / 24) - d6 * (1.0 / 144) + d8 * (7.0 / 5760))
        store(&group.terms[5][k], d5 * (1.0 / 120) - d7 * (1.0 / 360))
        store(&group.terms[6][k], d6 * (1.0 / 720) - d8 * (1.0 / 2880))
        store(&group.terms[7][k], d7 * (1.0 / 5040))
        store(&group.terms[8][k], d8 * (1.0 / 40320))
        store(&group.roughness[k], greater(size_of(d8) * (1.0 / 113), size_of(d7) * (1.0 / 60)))


cdef inline Local evaluate(const Polynomials* group, int64_t k, Vector s) noexcept nogil:
    """The terms are summed in pairs, since each of Horner's steps would wait for the one before."""
    cdef Vector[TERMS] c
    cdef Vector s2 = s * s, s4 = s2 * s2, value, slope, half_curvature
    cdef int i
    for i in range(1, TERMS):
        c[i] = load(&group.terms[i][k])
    value = c[1] * s + s2 * (c[2] + c[3] * s)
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
    cdef double[WIDTH] gain
    if sample == time or not has_room(series, sample):
        sample = checked(min(<int64_t>time, series.n - 2), series.n - 1)
        return Estimate(x[sample] + (time - sample) * (x[sample + 1] - x[sample]), 0)
    one.series, one.count = series, 0
    add_place(&one, sample)
    fit_polynomials(&one)
    store(gain, evaluate(&one, 0, all_of(time - sample)).value)
    return Estimate(x[sample] + gain[0], one.roughness[0])


# The extrema at a group's places.
cdef struct Extrema:
    double values[GROUP]
    double errors[GROUP]
    double shifts[GROUP]  # from those places


cdef void refine_extrema(Polynomials* group, double resolved, Extrema* extrema) noexcept nogil:
    cdef Local[GROUP] nearby
    cdef Local local
    cdef Vector zero = all_of(0), s, step, gain, top, left, right, flatter_side, rough, trusted
    cdef double* shifts = extrema.shifts
    cdef int64_t k
    fit_polynomials(group)
    for k from 0 <= k < group.count by WIDTH:
        store(shifts + k, within(-1, load(&group.terms[1][k]) / (-2 * load(&group.terms[2][k])), 1))
    for _ in range(2):  # Newton's steps. The value moves along the parabola that they assume
        for k from 0 <= k < group.count by WIDTH:
            nearby[k] = evaluate(group, k, load(shifts + k))
        for k from 0 <= k < group.count by WIDTH:
            local, s = nearby[k], load(shifts + k)
            step = within(-1, s - local.slope / (2 * local.half_curvature), 1) - s
            store(shifts + k, s + step)
            nearby[k].value = local.value + step * (local.slope + step * local.half_curvature)
    for k from 0 <= k < group.count by WIDTH:
        left, top, right = beside(group, k, -1), load(&group.terms[0][k]), beside(group, k, 1)
        gain, rough = nearby[k].value, load(&group.roughness[k])
        flatter_side = lesser(
            size_of(top - left) + size_of(left - beside(group, k, -2)),
            size_of(top - right) + size_of(right - beside(group, k, 2)),
        )
        # It is negative unless the polynomial is resolved, and goes beyond the sample.
        trusted = if_less(
            resolved * rough, flatter_side, gain * (top - left + top - right), all_of(-1)
        )
        trusted = greater(all_of(-1), trusted)  # for a NaN
        store(&extrema.values[k], if_less(trusted, zero, top, top + gain))
        store(shifts + k, if_less(trusted, zero, zero, load(shifts + k)))
        store(&extrema.errors[k], if_less(
            resolved * rough, flatter_side, rough, lesser(rough, flatter_side)
        ))


cdef Estimate extremum_at(
    Series series, int64_t sample, double resolved, double* time
) noexcept nogil:
    cdef Polynomials one
    cdef Extrema extrema
    time[0] = sample
    if not has_room(series, sample):
        return Estimate(series.x[checked(sample, series.n)], 0)
    one.series, one.count = series, 0
    add_place(&one, sample)
    refine_extrema(&one, resolved, &extrema)
    time[0] += extrema.shifts[0]
    return Estimate(extrema.values[0], extrema.errors[0])


cdef void find_crossings(
    Polynomials* group, const double* levels, double resolved, double* shifts, double* errors
) noexcept nogil:
    """How long after each place the series passes its level. Of a jump, only the step is known."""
    cdef Local[GROUP] nearby
    cdef Vector[GROUP] rises
    cdef Local local
    cdef Vector s, step, excess, better
    cdef int64_t k
    fit_polynomials(group)
    for k from 0 <= k < group.count by WIDTH:
        step = beside(group, k, 1) - load(&group.terms[0][k])
        rises[k] = load(levels + k) - load(&group.terms[0][k])
        store(shifts + k, within(0, rises[k] / step, 1))
        store(errors + k, load(&group.roughness[k]) / size_of(step))
    for _ in range(2):  # Halley's steps
        for k from 0 <= k < group.count by WIDTH:
            nearby[k] = evaluate(group, k, load(shifts + k))
        for k from 0 <= k < group.count by WIDTH:
            local, s = nearby[k], load(shifts + k)
            excess = local.value - rises[k]
            better = within(0, s - excess * local.slope / (
                local.slope * local.slope - excess * local.half_curvature
            ), 1)
            store(shifts + k, if_less(resolved * load(errors + k), all_of(1), better, s))
