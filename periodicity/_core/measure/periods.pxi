# Precise periods and frequencies, and the split. The numbers in this file decide no regime.

# Periods under the window that refines one.
cdef enum:
    FEWEST_PERIODS = 24  # with fewer, the harmonics leak into each other
    MOST_PERIODS = 128  # more would only cost time

cdef double WEAK_HARMONIC = 1e-3  # of the range; a weaker one has no reliable phase


cdef double mean_interval(const Returns* returns, int64_t first, int64_t lag) noexcept nogil:
    """The time that `lag` returns take, from `first` on.

    With these weights, which fade faster than any power, errors that depend on where the samples
    fall cancel almost entirely: a weighted Birkhoff average.
    """
    cdef int64_t count = returns.count - first - lag, k
    cdef double total = 0, weights = 0, share, weight
    if returns.times == NULL:
        return lag
    for k in range(count):
        if interrupted(returns.runtime, k + 1):
            break
        share = (k + 1.0) / (count + 1)
        weight = exp(-1 / (share * (1 - share)))
        weights += weight
        total += weight * (time_of(returns, first + k + lag) - time_of(returns, first + k))
    return total / weights


cdef double limit_of_period(Returns returns, int64_t first, int64_t lag) noexcept nogil:
    """Extrapolate the period of a cycle that is being approached, from thirds of the returns."""
    cdef int64_t third = max((returns.count - first - lag) // (3 * lag), 1) * lag, i
    cdef double[3] periods
    for i in range(3):
        periods[i] = mean_interval(&returns, returns.count - third - lag, lag)
        returns.count -= third
    return limit_of(periods[2], periods[1], periods[0])


# A harmonic's sums over the samples, weighed by a smooth window and by the slope of that.
cdef struct Harmonic:
    double real, imaginary, slope_real, slope_imaginary


cdef Harmonic harmonic_of(Series series, double pace) noexcept nogil:
    """The window is symmetric, so each sample is taken with its mirror image, from the centre on.

    The outermost two, which weigh next to nothing, may be left out.
    """
    cdef int64_t half = (series.n + 1) // 2 // PAIR * PAIR, start = 0, i, lane
    cdef int64_t stop = chunk_end(series.runtime, 0, half)
    cdef const double* right = series.x + series.n // 2
    cdef const double* left = series.x + (series.n - 1) // 2
    cdef int64_t[PAIR] backwards = [0, -1]
    cdef double[PAIR] distances, reals, imaginaries
    cdef double[4][PAIR] sums
    cdef double along = cos(PAIR * pace), across = sin(PAIR * pace), scale = 2.0 / series.n
    cdef Vector share, parabola, power, even, odd, real, imaginary
    memset(sums, 0, sizeof(sums))
    if left == right:  # that sample is its own image
        sums[0][0] = -left[0]
    for lane in range(PAIR):
        distances[lane] = lane + (right - left) / 2.0
        reals[lane], imaginaries[lane] = cos(distances[lane] * pace), -sin(distances[lane] * pace)
    while start < stop:
        for i from start <= i < stop by PAIR:
            for lane from 0 <= lane < PAIR by WIDTH:
                share = load(distances + lane) * scale
                parabola = 1 - squared(share)
                power = squared(squared(parabola)) * (squared(parabola) * parabola)
                even = load(right + i + lane) + gather(left - i, backwards + lane)
                odd = load(right + i + lane) - gather(left - i, backwards + lane)
                real, imaginary = load(reals + lane), load(imaginaries + lane)
                add_to(&sums[0][lane], power * parabola * (even * real))
                add_to(&sums[1][lane], power * parabola * (odd * imaginary))
                add_to(&sums[2][lane], power * share * (odd * real))
                add_to(&sums[3][lane], power * share * (even * imaginary))
                store(reals + lane, real * along + imaginary * across)
                store(imaginaries + lane, imaginary * along - real * across)
                add_to(distances + lane, all_of(PAIR))
        start, stop = stop, chunk_end(series.runtime, stop, half)
    return Harmonic(
        sums[0][0] + sums[0][1], sums[1][0] + sums[1][1],
        -32 * (sums[2][0] + sums[2][1]), -32 * (sums[3][0] + sums[3][1]),
    )


cdef double refined_period(Series series, double period, int64_t cycles) noexcept nogil:
    """Correct a period by how the phase of its main harmonic turns under a smooth window.

    That rests on all samples, and so beats the times of flanks that the samples hardly resolve.
    """
    cdef int64_t count = <int64_t>min(series.n, MOST_PERIODS * period)
    cdef double pace = 2 * M_PI * cycles / period, square
    cdef Harmonic sums
    if count < FEWEST_PERIODS * period:
        return period
    sums = harmonic_of(since(series, series.n - count), pace)
    square = sums.real * sums.real + sums.imaginary * sums.imaginary
    if square < (WEAK_HARMONIC * count) ** 2:
        return period
    pace -= (sums.slope_imaginary * sums.real - sums.slope_real * sums.imaginary) / (square * count)
    return 2 * M_PI * cycles / pace


cdef int64_t cycles_in(Series series, double period, double swing) noexcept nogil:
    """Oscillations over `swing` in the last period, followed round from its highest sample."""
    cdef int64_t length = max(1, min(<int64_t>ceil(period), series.n))
    return count_peaks(Samples(series.runtime, series.x + series.n - length, length, swing))


cdef double split_of(Series series, double period, int64_t cycles, bint discrete) noexcept nogil:
    """The largest difference over the last period, after the whole fraction that makes it least."""
    cdef int64_t stop = series.n - (0 if discrete else REACH), parts, rest = cycles, i
    cdef double least = INFINITY, largest, shift
    for parts in range(2, cycles + 1):
        # A fraction can be good only if those of its prime factors are.
        if rest % parts:
            continue
        while rest % parts == 0:
            rest //= parts
        shift, largest = period / parts, 0
        if discrete and shift != floor(shift):
            continue
        for i in range(max(stop - <int64_t>ceil(period), <int64_t>ceil(shift)), stop):
            largest = max(largest, fabs(series.x[i] - value_at(series, i - shift).value))
            if largest >= least or interrupted(series.runtime, i):
                break
        least = min(least, largest)
    return least if isfinite(least) else NAN


cdef double modulation_of(const Returns* returns, int64_t first) noexcept nogil:
    """The frequency of the strongest line in the returns' spectrum, in cycles for each return."""
    cdef int64_t count = min(returns.count - first, <int64_t>LONGEST_LAG), line, best = 1, k
    cdef double[LONGEST_LAG] tapered
    cdef double[LONGEST_LAG + 2] powers  # at twice the frequencies that the returns resolve
    cdef double mean, weights, turn, now, before, below, above
    cdef int feature
    if count < 2 * CONTEXT:
        return NAN
    memset(powers, 0, sizeof(powers))
    for feature in range(returns.features):
        mean = weights = 0
        for k in range(count):
            tapered[k] = row_of(returns, returns.count - count + k)[feature]
            mean += taper((k + 0.5) / count) * tapered[k]
            weights += taper((k + 0.5) / count)
        for k in range(count):
            tapered[k] = (tapered[k] - mean / weights) * taper((k + 0.5) / count)
        for line in range(count + 2):  # Goertzel's recurrence
            turn, now, before = 2 * cos(M_PI * line / count), 0, 0
            for k in range(count):
                now, before = tapered[k] + turn * now - before, now
            powers[line] += now * now + before * before - turn * now * before
    for line in range(1, count + 1):
        if powers[line] > powers[best]:
            best = line
    below, above = log(powers[best - 1] / powers[best]), log(powers[best + 1] / powers[best])
    turn = (below - above) / (2 * (below + above))
    return (best + (turn if fabs(turn) <= 1 else 0)) / (2 * count)
