# Where an amplitude is heading.
#
# Beside a bifurcation, a small amplitude obeys A' = μA − cA³. So the steps of log A lie on a line
# against A², which gives μ, and tells a slow decay from one that levels off. The same holds for the
# size of an oscillation and for the difference between two periods.

cdef double BRISK = 0.8  # steps that shrink less than this are too alike to extrapolate a limit


cdef inline Trend no_trend() noexcept nogil:
    return Trend(0, NAN, NAN, NAN, NAN, 0)


cdef Trend trend_of(const double* amplitudes, int64_t spacing) noexcept nogil:
    cdef double[WINDOWS - 1] steps, squares
    cdef double count = WINDOWS - 1, middle = 0, spread = 0, slope = 0, misfit = 0
    cdef double largest = max(amplitudes[0], amplitudes[WINDOWS - 1])
    cdef Trend trend = Trend(0, NAN, NAN, NAN, amplitudes[WINDOWS - 1], spacing)
    cdef int i
    for i in range(WINDOWS - 1):
        steps[i] = log(amplitudes[i + 1] / amplitudes[i])
        squares[i] = amplitudes[i] / largest * amplitudes[i + 1] / largest
        if not (isfinite(steps[i]) and steps[i] * steps[0] > 0):
            return trend
    for i in range(WINDOWS - 1):
        trend.pace += steps[i] / count
        middle += squares[i] / count
    for i in range(WINDOWS - 1):
        spread += (squares[i] - middle) ** 2
        slope += (squares[i] - middle) * steps[i]
    slope /= spread
    for i in range(WINDOWS - 1):
        misfit += (steps[i] - trend.pace - slope * (squares[i] - middle)) ** 2
    trend.rate, trend.waver = trend.pace - slope * middle, sqrt(misfit / (count - 2))
    trend.doubt = trend.waver * sqrt(1 / count + middle * middle / spread)
    return trend


cdef Trend envelope_of(Series series, double noise, int64_t multiple) noexcept nogil:
    """The trend of a series' deviation from its local mean, less that of its noise.

    The windows overlap by half, and their spacing is a multiple of the given number.
    """
    cdef int64_t spacing = series.n // ((WINDOWS + 1) * multiple) * multiple, i
    cdef const double* x = series.x + series.n - (WINDOWS + 1) * spacing
    cdef double[WINDOWS + 1] firsts, seconds, origins  # one more, to fill the last vector
    cdef int64_t[WINDOWS + 1] starts
    cdef double[WINDOWS] amplitudes
    cdef double[GROUP] weights
    cdef double value, total = 0
    cdef Vector values, weighted
    cdef int window, k
    if spacing < 2:
        return no_trend()
    for window in range(WINDOWS + 1):
        starts[window] = window % WINDOWS * spacing
        firsts[window], seconds[window], origins[window] = 0, 0, x[starts[window] + spacing]
    for i from 0 <= i < 2 * spacing by GROUP:
        if halted(series.runtime):
            return no_trend()
        for k in range(GROUP):
            weights[k] = taper((i + 0.5 + k) / (2 * spacing))
        for k in range(min(2 * spacing - i, <int64_t>GROUP)):
            total += weights[k]
            for window from 0 <= window < WINDOWS by WIDTH:
                values = gather(x + i + k, starts + window) - load(origins + window)
                weighted = weights[k] * values
                add_to(firsts + window, weighted)
                add_to(seconds + window, weighted * values)
    series.runtime.work += 2 * WINDOWS * spacing
    for window in range(WINDOWS):
        value = seconds[window] / total - (firsts[window] / total) ** 2
        amplitudes[window] = sqrt(max(value - noise * noise, 0))
    return trend_of(amplitudes, spacing)


cdef inline double extrapolated(double earlier, double later, double ratio) noexcept nogil:
    """The limit of a value whose distance from it has shrunk by `ratio`."""
    return later + (later - earlier) * ratio / (1 - ratio)


cdef double limit_of(double first, double second, double third) noexcept nogil:
    """Aitken's extrapolation, where the values close in briskly enough for it to be safe."""
    cdef double ratio = (third - second) / (second - first)
    return extrapolated(second, third, ratio) if 0 < ratio < BRISK else third
