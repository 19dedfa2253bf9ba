# The numbers of an attractor that oscillates.

# Periods under the window that refines one.
cdef enum:
    FEWEST_PERIODS = 24  # with fewer, the harmonics leak into each other
    MOST_PERIODS = 128  # more would only cost time


cdef double extreme_value(const Run* run, int64_t start, double sign) noexcept nogil:
    """The largest value from `start` on, or with `sign` -1 the least, between the samples too."""
    cdef int64_t block = start, best = start
    cdef double value = sign * run.x[start], reached, unused
    cdef Extent extent
    while block < run.n and not halted(run.runtime):
        extent = extent_between(run, block, min(block + BATCH, run.n))
        reached = extent.high if sign > 0 else -extent.low
        if reached > value:
            best, value = block, reached
        block += BATCH
    while sign * run.x[best] != value:
        best += 1
    if 0 < best < run.n - 1 and sign * run.x[best - 1] <= value:
        return extremum_at(run, best, &unused).value
    return run.x[best]


cdef Levels levels_since(const Run* run, double start) noexcept nogil:
    cdef double low = extreme_value(run, <int64_t>start, -1)
    cdef double high = extreme_value(run, <int64_t>start, 1)
    return Levels(low, high, mean_since(run, start), high / 2 - low / 2)


cdef Levels levels_of_periods(const Run* run, double start, double period) noexcept nogil:
    """Over the whole periods that fit after `start`, or over the last one."""
    cdef double end = run.n if run.discrete else run.n - 1
    return levels_since(run, max(end - period * max(floor((end - start) / period), 1), 0))


cdef Levels limit_of_levels(Run run, double start, double period) noexcept nogil:
    """Extrapolate the levels of a cycle that is being approached, from three of its periods."""
    cdef int64_t spacing = <int64_t>rint(period * floor((run.n - start) / (3 * period))), i
    cdef Levels[3] levels
    cdef double[3] middles, inverses
    cdef double middle, amplitude
    for i in range(2, -1, -1):
        levels[i] = levels_of_periods(&run, run.n - 2.5 * period, period)
        middles[i] = levels[i].minimum + levels[i].amplitude
        inverses[i] = (levels[2].amplitude / levels[i].amplitude) ** 2
        run.n -= spacing
    middle = limit_of(middles[0], middles[1], middles[2])
    amplitude = levels[2].amplitude / sqrt(max(limit_of(inverses[0], inverses[1], 1), 0.25))
    return Levels(
        middle - amplitude, middle + amplitude,
        limit_of(levels[0].average, levels[1].average, levels[2].average), amplitude,
    )


cdef double limit_of(double first, double second, double third) noexcept nogil:
    """Aitken's extrapolation, where the values close in briskly enough for it to be safe."""
    cdef double ratio = (third - second) / (second - first)
    return extrapolated(second, third, ratio) if 0 < ratio < BRISK else third


cdef double limit_of_period(Returns returns, int64_t first, int64_t lag) noexcept nogil:
    """The same for the period, from the three thirds of the returns."""
    cdef int64_t third = max((returns.count - first - lag) // (3 * lag), 1) * lag, i
    cdef double[3] periods
    for i in range(3):
        periods[i] = mean_interval(&returns, returns.count - third - lag, lag)
        returns.count -= third
    return limit_of(periods[2], periods[1], periods[0])


cdef double large_frequency(const Run* run, int64_t start, double size) noexcept nogil:
    """Large oscillations per sample, by counting them."""
    cdef Turns turns = turning_points(run, start, run.n, LARGE * size)
    cdef int64_t cycles = (turns.count - 1) // 2
    return cycles / <double>(turns.at[2 * cycles] - turns.at[0]) if cycles > 0 else NAN


cdef int64_t large_cycles(const Run* run, double period, double size) noexcept nogil:
    """Large oscillations in the last period, which is followed round from its highest sample."""
    cdef int64_t length = max(1, min(<int64_t>ceil(period), run.n)), start = run.n - length
    cdef int64_t top = start, cycles = 0, i
    cdef double sign = 1, best, value
    for i in range(start, run.n):
        if run.x[i] > run.x[top]:
            top = i
        if interrupted(run, i):
            return 0
    best = run.x[top]
    for i in range(top, top + length + 1):
        value = sign * run.x[i if i < run.n else i - length]
        if value > best:
            best = value
        elif best - value > LARGE * size:
            cycles += sign > 0
            sign, best = -sign, -value
        if interrupted(run, i):
            return 0
    return max(cycles, 1)


cdef double shifted_value(const Run* run, double time) noexcept nogil:
    cdef int64_t sample = <int64_t>rint(time)
    cdef double[TERMS] terms
    cdef double[3] local
    if sample == time or not has_room(run, sample):
        sample = min(<int64_t>time, run.n - 2)
        return run.x[sample] + (time - sample) * (run.x[sample + 1] - run.x[sample])
    fit_polynomial(run.x + sample, terms)
    evaluate(terms, time - sample, local)
    return run.x[sample] + local[0]


cdef double split_of(const Run* run, double period, int64_t cycles, double size) noexcept nogil:
    """The largest difference over the last period, after the whole fraction that makes it least."""
    cdef int64_t stop = run.n - (0 if run.discrete else REACH), parts, rest = cycles, i
    cdef double least = INFINITY, largest, shift
    for parts in range(2, cycles + 1):
        # A fraction can be good only if those of its prime factors are.
        if rest % parts:
            continue
        while rest % parts == 0:
            rest //= parts
        shift, largest = period / parts, 0
        if run.discrete and shift != floor(shift):
            continue
        for i in range(max(stop - <int64_t>ceil(period), <int64_t>ceil(shift)), stop):
            largest = max(largest, fabs(run.x[i] - shifted_value(run, i - shift)))
            if largest >= least or interrupted(run, i):
                break
        least = min(least, largest)
    return least / size if isfinite(least) else NAN


cdef bint differs_beyond_jitter(const Run* run, double shift, double length) noexcept nogil:
    """Whether the last samples differ from those `shift` before, give or take a few steps.

    Returns miss a small wave between them. One sample proves nothing: it may be a spike's tip.
    """
    cdef int64_t lag = <int64_t>rint(shift), streak = 0, i, j
    cdef double margin = max(2 * MOST_SOLVER_ERROR * run.range, run.allowance), low, high
    for i in range(max(run.n - <int64_t>length, lag + REACH), run.n - REACH):
        low = high = run.x[i - lag]
        if fabs(run.x[i] - low) > margin:
            for j in range(i - lag - REACH, i - lag + REACH + 1):
                low, high = min(low, run.x[j]), max(high, run.x[j])
        streak = 0 if low - margin <= run.x[i] <= high + margin else streak + 1
        if streak > 2 or interrupted(run, i):
            return True
    return False


cdef double refined_period(
    const Run* run, int64_t start, double period, int64_t cycles
) noexcept nogil:
    """Correct a period by how the phase of its main harmonic turns under a smooth window.

    That rests on all samples, and so beats the times of flanks that the samples hardly resolve.
    """
    cdef int64_t count = <int64_t>min(run.n - start, MOST_PERIODS * period), i
    cdef double pace = 2 * M_PI * cycles / period, across = sin(pace), along = cos(pace)
    cdef double real = 1, imaginary = 0, share, parabola, power, value, weight, slope
    cdef double sum_real = 0, sum_imaginary = 0, slope_real = 0, slope_imaginary = 0, square
    cdef double origin = run.x[run.n - 1], scale = 1 / run.range, step = 1.0 / count
    if count < FEWEST_PERIODS * period:
        return period
    for i in range(count):
        if interrupted(run, i):
            return period
        share = (i + 0.5) * step
        parabola, value = 4 * share * (1 - share), (run.x[run.n - count + i] - origin) * scale
        power = taper(share) * taper(share) * parabola * value
        weight, slope = power * parabola, power * 32 * (1 - 2 * share)
        sum_real, sum_imaginary = sum_real + weight * real, sum_imaginary + weight * imaginary
        slope_real, slope_imaginary = slope_real + slope * real, slope_imaginary + slope * imaginary
        real, imaginary = real * along + imaginary * across, imaginary * along - real * across
    run.runtime.work += count
    square = sum_real * sum_real + sum_imaginary * sum_imaginary
    if square < (SETTLED * count) ** 2:  # the harmonic is too weak
        return period
    pace -= (slope_imaginary * sum_real - slope_real * sum_imaginary) / (square * count)
    return 2 * M_PI * cycles / pace
